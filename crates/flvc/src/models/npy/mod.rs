//! NumPy's `.npy`: a header that gives a type and a shape, then the array as it lies in memory.

mod dtype;
mod header;
mod literal;
mod position;

use self::dtype::Dtype;
use self::header::{CONTEXT as HEADER, Field, Header, Item};
use super::cursor::Cursor;
use super::findings::Findings;
use super::table::{AXES, Columns, Rows, admit_columns, find};
use super::warning::Warning;
use crate::error::Context;
use crate::quota::Quota;
use crate::{Error, Npy, ReadOptions, Result, Type, Volume};

const DATA: &str = "npy data";

pub(super) fn read(
    bytes: &[u8],
    quota: &Quota,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Volume> {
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

    let array = Array {
        data,
        start,
        quota,
        options,
    };
    // The data is there, so unless the array is empty, its sides fit in `usize`.
    let rows = match (item, &shape[..], options.npy) {
        (Item::Plain(dtype), &[x, y, z], None | Some(Npy::Grid)) => {
            if options.npy.is_none() && could_be_points(dtype.ty, [x, y, z], options) {
                findings.warn(Warning::NpyGridGuessed);
            }
            array.grid(dtype, [x, y, z], fortran_order)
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
                name: AXES
                    .get(column)
                    .map_or_else(|| format!("column{column}"), |&it| it.to_owned()),
                dtype,
                offset: column * column_step,
            };
            array.table((0..columns).map(field).collect(), rows, row_step)
        }
        (Item::Structured { fields, size }, [_] | [_, _], None)
        | (Item::Structured { fields, size }, _, Some(Npy::Points))
            if !fields.is_empty() =>
        {
            array.table(fields, count as usize, size)
        }
        (.., wanted) => {
            let shape = &shape[..shape.len().min(8)];
            let rule = match wanted {
                Some(Npy::Grid) => "a grid has three dimensions, and one number in each cell",
                Some(Npy::Points) => "points are records, or have x, y and z along the last axis",
                None => {
                    "voxels are N rows that start with x, y and z, \
                     a list of records, or a grid of three dimensions"
                }
            };
            Err(Error::unsupported(format!(
                "the shape is {shape:?}; {rule}"
            )))
        }
    };
    rows.context(HEADER)?.finish(findings)
}

/// Whether an array of three dimensions looks like a depth camera's image of points.
fn could_be_points(ty: Type, [height, width, last]: [u64; 3], options: &ReadOptions) -> bool {
    /// A position, a colour with alpha, and a normal.
    const MAX_COLUMNS: u64 = 10;
    let is_cube = height == last && width == last;
    match last {
        _ if ty == Type::Bool => false,
        ..3 => false,
        3 => true,
        _ => options.cell_size.is_some() || !ty.is_integer() && last <= MAX_COLUMNS && !is_cube,
    }
}

struct Array<'a> {
    data: &'a [u8],
    /// Where the data is in the file.
    start: usize,
    quota: &'a Quota,
    options: &'a ReadOptions,
}

impl<'a> Array<'a> {
    fn rows(&self, names: &[String], types: &[Type], count: usize) -> Result<Rows<'a>> {
        let columns = Columns::group(names, |a, b| types[a] == types[b])?;
        let mut rows = Rows::new(columns, types, self.quota, self.options)?;
        rows.reserve(count).context(DATA)?;
        Ok(rows)
    }

    fn push(&self, rows: &mut Rows, row: &[u64], offset: usize) -> Result<()> {
        rows.push(row)
            .map_err(|error| error.within(DATA).at_index(self.start + offset))
    }

    /// `count` rows that start `step` bytes apart.
    fn table(&self, fields: Vec<Field>, count: usize, step: usize) -> Result<Rows<'a>> {
        let types: Vec<_> = fields.iter().map(|field| field.dtype.ty).collect();
        let mut names: Vec<_> = fields.iter().map(|field| field.name.clone()).collect();
        if AXES.iter().all(|axis| find(&names, axis).is_none()) {
            let cause =
                "no field is plainly the position; name three fields x, y and z, or one `position`";
            let columns = position::columns(&names, &types).ok_or_else(|| Error::invalid(cause))?;
            for (column, axis) in columns.into_iter().zip(AXES) {
                names[column] = axis.to_owned();
            }
        }
        let mut rows = self.rows(&names, &types, count)?;
        let mut row = Vec::new();
        for start in (0..count).map(|index| index * step) {
            row.clear();
            row.extend(
                fields
                    .iter()
                    .map(|it| it.dtype.load(&self.data[start + it.offset..])),
            );
            self.push(&mut rows, &row, start)?;
        }
        Ok(rows)
    }

    /// A voxel for each cell that is not 0. It has the cell's value, unless that can only be true.
    fn grid(&self, dtype: Dtype, [x, y, z]: [u64; 3], fortran_order: bool) -> Result<Rows<'a>> {
        let cells = self
            .data
            .chunks_exact(dtype.size)
            .map(|bytes| dtype.load(bytes));
        let filled = (0u64..)
            .zip(cells)
            .filter(|&(_, bits)| dtype.ty.number(bits).to_f64() != 0.0);
        let names = [AXES[0], AXES[1], AXES[2], "value"].map(str::to_owned);
        let names = &names[..if dtype.ty == Type::Bool { 3 } else { 4 }];
        let types = [Type::U64, Type::U64, Type::U64, dtype.ty];
        let mut rows = self.rows(names, &types, filled.clone().count())?;
        for (cell, bits) in filled {
            let row = match fortran_order {
                true => [cell % x, cell / x % y, cell / x / y, bits],
                false => [cell / z / y, cell / z % y, cell % z, bits],
            };
            self.push(&mut rows, &row, cell as usize * dtype.size)?;
        }
        Ok(rows)
    }
}
