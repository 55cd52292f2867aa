//! Which columns are the position, and which make up each attribute.

use std::collections::HashMap;

use crate::column::CHANNELS;
use crate::error::Context;
use crate::models::findings::Findings;
use crate::models::selection::select;
use crate::quota::Quota;
use crate::schema::COLOR;
use crate::{Error, ReadOptions, Result};

pub(in crate::models) const AXES: [&str; 3] = ["x", "y", "z"];

const MAX_COLUMNS: u64 = 1 << 20;
/// A generous figure for what a column takes in all the lists that describe it, its name apart.
const BYTES_PER_COLUMN: usize = 256;

/// Checks that a file may have `count` columns, whose names are `name_len` bytes long in all.
pub(in crate::models) fn admit_columns(
    count: u64,
    name_len: usize,
    quota: &Quota,
    context: &str,
) -> Result<()> {
    if count > MAX_COLUMNS {
        return Err(
            Error::unsupported(format!("there are more than {MAX_COLUMNS} columns"))
                .within(context),
        );
    }
    let bytes = name_len
        .saturating_mul(3)
        .saturating_add(count as usize * BYTES_PER_COLUMN);
    quota.budget.afford(bytes).context(context)
}

/// The name of a column in a table that has no names.
pub(in crate::models) fn unnamed_column(column: usize) -> String {
    (AXES.get(column)).map_or_else(|| format!("column{column}"), |&axis| axis.to_owned())
}

/// A name in UTF-8, or else in Windows-1252, as older programs save it.
pub(in crate::models) fn decode_name(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(name) => name.to_owned(),
        Err(_) => bytes
            .iter()
            .copied()
            .map(deltapack_core::text::windows_1252)
            .collect(),
    }
}

/// The first column of this name, or else the first that has it in another letter case.
pub(in crate::models) fn find(names: &[String], wanted: &str) -> Option<usize> {
    let exact = names.iter().position(|name| name == wanted);
    exact.or_else(|| {
        names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(wanted))
    })
}

/// The name and the columns of an attribute.
pub(in crate::models) type Group = (String, Vec<usize>);

pub(in crate::models) struct Columns {
    pub(in crate::models) axes: [usize; 3],
    pub(in crate::models) attributes: Vec<Group>,
}

impl Columns {
    /// `name[0]`, `name[1]` and so on make one attribute, and `red`, `green`, `blue` and perhaps
    /// `alpha` make `color`, wherever the columns are `alike` enough to share a type.
    pub(in crate::models) fn group(
        names: &[String],
        alike: impl Fn(usize, usize) -> bool,
    ) -> Result<Self> {
        let axis =
            |axis| find(names, axis).ok_or_else(|| Error::invalid(format!("there is no {axis}")));
        // Beside `X`, `Y` and `Z`, a pixel's `x` and `y` are no part of the position.
        let spelled = |axes: [&str; 3]| {
            let [x, y, z] = axes.map(|axis| names.iter().position(|name| name == axis));
            Some([x?, y?, z?])
        };
        let axes = match spelled(AXES).or_else(|| spelled(["X", "Y", "Z"])) {
            Some(axes) => axes,
            None => [axis(AXES[0])?, axis(AXES[1])?, axis(AXES[2])?],
        };
        let by_name: HashMap<_, _> = names.iter().map(String::as_str).zip(0..).collect();
        let mut taken = vec![false; names.len()];
        axes.iter().for_each(|&column| taken[column] = true);

        let mut attributes = Vec::new();
        for (first, name) in names.iter().enumerate() {
            let Some(base) = name.strip_suffix("[0]") else {
                continue;
            };
            let later = (1..u8::MAX).map_while(|element| {
                let column = *by_name.get(&*format!("{base}[{element}]"))?;
                (!taken[column] && alike(first, column)).then_some(column)
            });
            let columns: Vec<_> = [first].into_iter().chain(later).collect();
            if columns.len() > 1 {
                columns.iter().for_each(|&column| taken[column] = true);
                let name = if base.eq_ignore_ascii_case(COLOR) {
                    COLOR
                } else {
                    base
                };
                attributes.push((name.to_owned(), columns));
            }
        }
        let has_color = by_name.contains_key(COLOR) || attributes.iter().any(|it| it.0 == COLOR);
        if !has_color && let Some(columns) = color(names, &alike) {
            columns.iter().for_each(|&column| taken[column] = true);
            attributes.push((COLOR.to_owned(), columns));
        }
        let single = (0..names.len()).filter(|&column| !taken[column]);
        attributes.extend(single.map(|column| (names[column].clone(), vec![column])));
        deltapack_core::sort::by_rank(&mut attributes, |(_, columns)| {
            columns.iter().min().map_or(0, |&first| first as u64)
        });
        Ok(Self { axes, attributes })
    }

    /// Without what the options leave out.
    pub(in crate::models) fn select(
        self,
        names: &[String],
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> Self {
        let attributes = select(self.attributes, names, options, findings);
        Self { attributes, ..self }
    }

    /// The columns of the position, then those of the attributes.
    pub(in crate::models) fn used(&self) -> impl Iterator<Item = usize> {
        let others = self.attributes.iter().flat_map(|(_, columns)| columns);
        self.axes.iter().chain(others).copied()
    }
}

/// The columns of a colour, alpha first as in FLVC.
fn color(names: &[String], alike: impl Fn(usize, usize) -> bool) -> Option<Vec<usize>> {
    let red = find(names, CHANNELS[0])?;
    let [_, green, blue, alpha] =
        CHANNELS.map(|name| find(names, name).filter(|&it| alike(red, it)));
    Some(alpha.into_iter().chain([red, green?, blue?]).collect())
}
