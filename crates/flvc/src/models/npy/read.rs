//! Reading: the shape tells a grid from a table of points.

use super::header::{self, CONTEXT as HEADER, Field, Header, Item};
use super::position;
use crate::error::Context;
use crate::grid::dtype::Dtype;
use crate::grid::packed_strides;
use crate::models::cursor::Cursor;
use crate::models::findings::Findings;
use crate::models::table::{AXES, Columns, Rows, admit_columns, find, unnamed_column};
use crate::models::warning::Warning;
use crate::quota::Quota;
use crate::{Error, GridView, Npy, ReadOptions, Remedy, Result, Type, Volume};

const DATA: &str = "npy data";

pub(in crate::models) enum Content {
    Points(Volume),
    Grid(Layout),
}

/// How a grid lies in its file.
pub(in crate::models) struct Layout {
    dtype: Dtype,
    shape: Vec<usize>,
    start: usize,
    fortran_order: bool,
}

impl Layout {
    pub(in crate::models) fn view<'a>(&self, file: &'a [u8]) -> Result<GridView<'a>> {
        let mut sides = self.shape.clone();
        if self.fortran_order {
            sides.reverse();
        }
        let mut steps = packed_strides(&sides, self.dtype.size);
        if self.fortran_order {
            steps.reverse();
        }
        GridView::of(file, self.dtype, &self.shape, self.start, &steps)
    }
}

pub(in crate::models) fn read(
    bytes: &[u8],
    quota: &Quota,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Content> {
    let mut cursor = Cursor::binary(bytes, HEADER);
    let Header {
        item,
        shape,
        fortran_order,
    } = header::read(&mut cursor, quota)?;
    cursor.context = DATA;
    let start = cursor.offset();
    let count = shape
        .iter()
        .fold(1u64, |count, &side| count.saturating_mul(side));
    let data = cursor.array(count.into(), item.size() as u128)?;
    findings.ignore(cursor.rest);

    let is_unclear = could_be_either(&item, &shape, options);
    let wanted = options
        .npy
        .or(options.npy_if_unclear.filter(|_| is_unclear));
    // The data is there, so unless the array is empty, its sides fit in `usize`.
    let (fields, rows, step) = match (item, &shape[..], wanted) {
        (Item::Plain(dtype), [_, _, _] | [_, _, _, _], None | Some(Npy::Grid)) => {
            if wanted.is_none() && is_unclear {
                findings.warn(Warning::NpyGridGuessed);
            }
            admit_columns(shape.get(3).copied().unwrap_or(1), 0, quota, HEADER)?;
            let shape = shape
                .iter()
                .map(|&side| side.try_into().unwrap_or(usize::MAX))
                .collect();
            return Ok(Content::Grid(Layout {
                dtype,
                shape,
                start,
                fortran_order,
            }));
        }
        (Item::Plain(dtype), &[_, columns @ 3..=u64::MAX], None)
        | (Item::Plain(dtype), &[.., columns @ 3..=u64::MAX], Some(Npy::Points)) => {
            admit_columns(columns, 0, quota, HEADER)?;
            let (rows, columns) = ((count / columns) as usize, columns as usize);
            let [row_step, column_step] = if fortran_order {
                [1, rows]
            } else {
                [columns, 1]
            }
            .map(|it| it * dtype.size);
            let field = |column: usize| Field {
                name: unnamed_column(column),
                dtype: Some(dtype),
                offset: column * column_step,
            };
            ((0..columns).map(field).collect(), rows, row_step)
        }
        (Item::Structured { fields, size }, [_] | [_, _], None)
        | (Item::Structured { fields, size }, _, Some(Npy::Points))
            if !fields.is_empty() =>
        {
            (fields, count as usize, size)
        }
        (.., wanted) => {
            let shape = &shape[..shape.len().min(8)];
            let rule = match wanted {
                Some(Npy::Grid) => {
                    "a grid has x, y and z, and perhaps an axis for the numbers of each cell"
                }
                Some(Npy::Points) => "points are records, or have x, y and z along the last axis",
                None => {
                    "voxels are N rows that start with x, y and z, \
                     a list of records, or a grid of three or four dimensions"
                }
            };
            return Err(
                Error::unsupported(format!("the shape is {shape:?}; {rule}")).within(HEADER),
            );
        }
    };
    let mut table = start_rows(&fields, quota, options, findings).context(HEADER)?;
    table.reserve(rows).context(DATA)?;
    let mut row = Vec::new();
    for at in (0..rows).map(|index| index * step) {
        let bits = |it: &Field| {
            it.dtype
                .map_or(0, |dtype| dtype.load(&data[at + it.offset..]))
        };
        row.clear();
        row.extend(fields.iter().map(bits));
        table
            .push(&row)
            .map_err(|error| error.within(DATA).at_index(start + at))?;
    }
    table.finish(findings).map(Content::Points)
}

/// Whether an array has the shape of a grid, and looks like a depth camera's image of points.
fn could_be_either(item: &Item, shape: &[u64], options: &ReadOptions) -> bool {
    /// A position, a colour with alpha, and a normal.
    const MAX_COLUMNS: u64 = 10;
    let (&Item::Plain(Dtype { ty, .. }), &[height, width, last]) = (item, shape) else {
        return false;
    };
    let is_cube = height == last && width == last;
    match last {
        _ if ty == Type::Bool => false,
        ..3 => false,
        3 => true,
        _ => options.cell_size.is_some() || !ty.is_integer() && last <= MAX_COLUMNS && !is_cube,
    }
}

fn start_rows<'a>(
    fields: &[Field],
    quota: &'a Quota,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Rows<'a>> {
    let known: Vec<_> = fields
        .iter()
        .map(|field| field.dtype.map(|it| it.ty))
        .collect();
    let mut names: Vec<_> = fields.iter().map(|field| field.name.clone()).collect();
    if AXES.iter().all(|axis| find(&names, axis).is_none()) {
        let cause =
            "no field is plainly the position; name three fields x, y and z, or one `position`";
        let columns = position::columns(&names, &known).ok_or_else(|| Error::invalid(cause))?;
        for (column, axis) in columns.into_iter().zip(AXES) {
            names[column] = axis.to_owned();
        }
    }
    let columns =
        Columns::group(&names, |a, b| known[a] == known[b])?.select(&names, options, findings);
    if let Some(column) = columns.used().find(|&column| known[column].is_none()) {
        let cause = format!(
            "the field {:?} is no integer, bool or float of up to 64 bits",
            fields[column].name
        );
        let others = columns
            .attributes
            .iter()
            .filter(|(_, columns)| known[columns[0]].is_none());
        return Err(match columns.axes.contains(&column) {
            true => Error::unsupported(cause),
            false => Error::unsupported(cause)
                .mended_by(Remedy::Drop(others.map(|it| it.0.clone()).collect())),
        });
    }
    let types: Vec<_> = known.iter().map(|ty| ty.unwrap_or(Type::U8)).collect();
    Rows::new(columns, &types, quota, options)
}
