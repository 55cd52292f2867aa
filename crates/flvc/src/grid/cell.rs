//! The values of one cell, and the attributes that stand for them.

use super::CONTEXT;
use crate::schema::{COLOR, VALUE};
use crate::{Attribute, Error, Remedy, Result, Schema, Type};

const MAX_CARDINALITY: usize = u8::MAX as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) ty: Type,
    /// The length of the fourth axis, if there is one.
    pub(crate) channels: Option<usize>,
    /// Whether its voxel has no attribute: the cell only says that there is one.
    pub(crate) is_bare: bool,
    /// Whether its voxel is ARGB, as the reference takes colours, while the cell is RGBA.
    is_argb: bool,
}

impl Cell {
    /// The cell of an array that is to be written.
    pub(super) fn new(ty: Type, channels: Option<usize>) -> Self {
        Self {
            ty,
            channels,
            is_bare: ty == Type::Bool && channels.is_none(),
            is_argb: ty == Type::U8 && channels == Some(4),
        }
    }

    pub(super) fn schema(self) -> Result<Schema> {
        let count = self.channels.unwrap_or(1);
        let values: Vec<_> = match (self.ty, count) {
            _ if self.is_bare => Vec::new(),
            (Type::U8, 3 | 4) => vec![Attribute::new(COLOR, Type::U8, count as u8)],
            _ => value_attributes(self.ty, count)
                .take(u16::MAX.into())
                .collect(),
        };
        Schema::new([Attribute::position()].into_iter().chain(values))
    }

    /// The cell that holds a voxel of `schema`.
    pub(super) fn of(schema: &Schema, has_fourth_axis: bool) -> Result<Self> {
        let attributes = || schema.fields().map(|field| field.attribute);
        let Some(first) = attributes().next() else {
            return Ok(Self::new(Type::Bool, None));
        };
        let (ty, count) = (
            first.ty(),
            attributes().map(|it| usize::from(it.cardinality())).sum(),
        );
        if let Some(second) = attributes().nth(1)
            && !attributes().cloned().eq(value_attributes(ty, count))
        {
            let cause = format!("it holds one attribute, not both {first} and {second}");
            let remedy = Remedy::Only(first.name().to_owned());
            return Err(Error::unrepresentable(cause)
                .within(CONTEXT)
                .mended_by(remedy));
        }
        Ok(Self {
            ty,
            channels: (count > 1 || has_fourth_axis).then_some(count),
            is_bare: false,
            is_argb: first.name() == COLOR && count == 4 && !first.is_rgba(),
        })
    }

    /// Its bytes.
    #[inline]
    pub(crate) fn len(self) -> usize {
        self.ty.width() * self.channels.unwrap_or(1)
    }

    /// Makes a voxel's `record` of the `cell`, which is as long as that.
    #[inline(always)]
    pub(crate) fn load(self, cell: &[u8], record: &mut [u8]) {
        record.copy_from_slice(cell);
        if self.is_argb {
            let (alpha, colour) = record.split_at_mut(cell.len() / 4);
            colour.copy_from_slice(&cell[..colour.len()]);
            alpha.copy_from_slice(&cell[colour.len()..]);
        }
    }

    /// A voxel's `record`, or what stands for it if it has none.
    #[inline]
    pub(crate) fn or_true(self, record: &[u8]) -> &[u8] {
        if self.is_bare { &[1] } else { record }
    }

    /// Fills `cell` from the record that `records` start with.
    #[inline(always)]
    pub(crate) fn store(self, records: &[u8], cell: &mut [u8]) {
        if self.is_argb {
            let (alpha, colour) = records[..cell.len()].split_at(cell.len() / 4);
            cell[..colour.len()].copy_from_slice(colour);
            cell[colour.len()..].copy_from_slice(alpha);
        } else {
            cell.copy_from_slice(&records[..cell.len()]);
        }
    }
}

/// `value`; and `value255`, `value510` and so on for more values than one attribute can have.
fn value_attributes(ty: Type, count: usize) -> impl Iterator<Item = Attribute> {
    (0..count).step_by(MAX_CARDINALITY).map(move |first| {
        let name = match first {
            0 => VALUE.to_owned(),
            _ => format!("{VALUE}{first}"),
        };
        Attribute::new(name, ty, (count - first).min(MAX_CARDINALITY) as u8)
    })
}
