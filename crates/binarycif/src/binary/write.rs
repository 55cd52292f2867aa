//! Writing a file ("Data Layout").

use std::io::{self, BufWriter, Write};

use rmp::encode::{write_array_len, write_map_len, write_str};
use rmpv::{ValueRef, encode::write_value_ref};

use super::maps::{data_value, map};
use crate::choose::{Goal, encode_cells};
use crate::column::Body;
use crate::encoding::Data;
use crate::{Column, Error, File, Gzip, Numbers, Result, WriteOptions};

/// Mol* and ciftools-java refuse other versions.
const VERSION: &str = "0.3.0";
const ENCODER: &str = "deltapack";

pub(crate) fn write(file: &File<'_>, out: &mut dyn Write, options: &WriteOptions) -> Result<()> {
    let goal = match options.gzip {
        Gzip::No => Goal::Plain,
        Gzip::Yes | Gzip::Later => Goal::Gzipped,
    };
    let categories = file.blocks.iter().flat_map(|block| &block.categories);
    let columns = categories
        .flat_map(|category| (category.columns.iter()).map(move |column| (category, column)));
    let maps = deltapack_core::parallel::map(columns.collect(), |(category, column)| {
        column_map(column, goal, options).map_err(|error| error.within(category.tag(column)))
    });
    let maps = maps.into_iter().collect::<Result<Vec<_>>>()?;
    let mut out = BufWriter::with_capacity(1 << 16, out);
    write_tree(file, &maps, &mut out)?;
    Ok(out
        .into_inner()
        .map(drop)
        .map_err(io::IntoInnerError::into_error)?)
}

/// A column as MessagePack.
fn column_map(column: &Column<'_>, goal: Goal, options: &WriteOptions) -> Result<Vec<u8>> {
    if let Some(named) = column.encoded().filter(|encoded| encoded.source.is_none()) {
        return serialize(column.name(), &named.data, named.mask.as_ref());
    }
    let numbers = options.numbers;
    // The user's floats have no spelling to keep; a file's floats are spelled as text would show them.
    let keep_spelling = numbers == Numbers::Exact && !matches!(column.body, Body::Built(_));
    let may_convert = numbers == Numbers::Value || matches!(column.body, Body::Parsed(_));
    let cells = column.tidy_cells()?;
    let (data, mask) = encode_cells(&cells, goal, numbers, keep_spelling, may_convert)?;
    serialize(column.name(), &data, mask.as_ref())
}

fn serialize(name: &str, data: &Data<'_>, mask: Option<&Data<'_>>) -> Result<Vec<u8>> {
    const MAPS_LEN: usize = 256;
    let payload_len = data.payload_len() + mask.map_or(0, Data::payload_len);
    if u32::try_from(payload_len).is_err() {
        return Err(Error::unrepresentable(
            "MessagePack holds no column of 4 GiB",
        ));
    }
    let value = map([
        ("name", name.into()),
        ("data", data_value(data)),
        ("mask", mask.map_or(ValueRef::Nil, data_value)),
    ]);
    let mut bytes = deltapack_core::memory::with_capacity(payload_len + MAPS_LEN)?;
    write_value_ref(&mut bytes, &value).map_err(io::Error::from)?;
    Ok(bytes)
}

fn write_tree(file: &File<'_>, column_maps: &[Vec<u8>], out: &mut impl Write) -> io::Result<()> {
    let mut column_maps = column_maps.iter();
    let labels = [("version", VERSION.into()), ("encoder", ENCODER.into())];
    open_map(out, &labels, "dataBlocks", file.blocks.len())?;
    for block in &file.blocks {
        open_map(
            out,
            &[("header", block.name().into())],
            "categories",
            block.categories.len(),
        )?;
        for category in &block.categories {
            let labels = [
                ("name", category.name().into()),
                ("rowCount", category.row_count.into()),
            ];
            open_map(out, &labels, "columns", category.columns.len())?;
            for column_map in column_maps.by_ref().take(category.columns.len()) {
                out.write_all(column_map)?;
            }
        }
    }
    Ok(())
}

/// Starts a map whose last entry is an array of `len` items, which the caller writes.
fn open_map(
    out: &mut impl Write,
    labels: &[(&str, ValueRef<'_>)],
    array_key: &str,
    len: usize,
) -> io::Result<()> {
    write_map_len(out, labels.len() as u32 + 1)?;
    for (key, value) in labels {
        write_str(out, key)?;
        write_value_ref(out, value)?;
    }
    write_str(out, array_key)?;
    write_array_len(out, len as u32)?;
    Ok(())
}
