//! Reading the structure of a file ("Data Layout"). Columns stay encoded.

use std::{borrow::Cow, sync::Arc};

use deltapack_core::Budget;
use rmpv::ValueRef;

use super::maps::read_data;
use super::msgpack::{Field, Map, Reader, required};
use super::outline::{BLOCK_DEPTH, Next, Outline};
use crate::column::{Body, Encoded, Source};
use crate::encoding::Data;
use crate::selection::Filter;
use crate::tag::tag;
use crate::{Block, Category, Column, Error, File, Result, spellings};

pub(crate) fn read<'a>(
    bytes: &'a [u8],
    max_depth: usize,
    filter: &Filter,
    budget: &Budget,
) -> Result<File<'a>> {
    let mut reader = Reader::new(bytes, 0, max_depth, budget);
    let (mut outline, mut blocks) = (Outline::default(), Vec::new());
    while let Next::Blocks(count) = outline.step(&mut reader)? {
        for _ in 0..count {
            if let Some(block) = read_block(&mut reader, filter)? {
                budget.push(&mut blocks, block)?;
            }
        }
    }
    Ok(File {
        version: outline.version,
        encoder: outline.encoder,
        ..File::new(blocks)
    })
}

/// Reads the next block, or steps over it if `filter` leaves it out.
pub(crate) fn read_block<'a>(
    reader: &mut Reader<'a, '_>,
    filter: &Filter,
) -> Result<Option<Block<'a>>> {
    reader.depth = BLOCK_DEPTH;
    let start = reader.offset();
    let is_left_out = !filter.keeps_every_block()
        && (reader.peek_string("header")).is_some_and(|name| !filter.keeps_block(&name));
    let block = match is_left_out {
        true => reader.skip().map(|()| None),
        false => read_whole_block(reader, filter).map(Some),
    };
    block.map_err(|error| error.within("data block").at_index(start))
}

fn read_string<'a>(reader: &mut Reader<'a, '_>, key: &'static str) -> Result<Cow<'a, str>> {
    let value = &reader.value()?;
    Field { key, value }.string()
}

fn read_whole_block<'a>(reader: &mut Reader<'a, '_>, filter: &Filter) -> Result<Block<'a>> {
    let (mut header, mut categories, mut is_global) = (None, None, false);
    reader.map(|reader, key| {
        match key {
            b"header" => header = Some(read_string(reader, "header")?),
            b"global" => is_global = reader.value()? == ValueRef::Boolean(true),
            b"categories" => {
                categories = Some(reader.array(|reader| select_category(reader, filter))?)
            }
            _ => drop(reader.value()?),
        }
        Ok(())
    })?;
    let block = Block::new(
        required(header, "header")?,
        required(categories, "categories")?,
    );
    Ok(Block {
        is_global: is_global && block.name.is_empty(),
        ..block
    })
}

/// Reads the columns of the next category that `filter` keeps, and steps over the others.
fn select_category<'a>(
    reader: &mut Reader<'a, '_>,
    filter: &Filter,
) -> Result<Option<Category<'a>>> {
    let name = (!filter.keeps_every_column()).then(|| reader.peek_string("name"));
    match name.flatten() {
        Some(name) if filter.splits(&name) => {
            let keeps = |column: &str| filter.keeps_column(&name, column);
            let category = read_category(reader, Some(&keeps))?;
            Ok(Some(category).filter(|category| !category.columns.is_empty()))
        }
        Some(name) if !filter.keeps_column(&name, "") => {
            (reader.skip().map(|()| None)).map_err(|error| error.within(name))
        }
        _ => read_category(reader, None).map(Some),
    }
}

/// A column whose category may not have given its name and size yet.
struct PendingColumn<'a> {
    name: Cow<'a, str>,
    data: Data<'a>,
    mask: Option<Data<'a>>,
    spellings: Cow<'a, str>,
    offset: usize,
}

fn read_category<'a>(
    reader: &mut Reader<'a, '_>,
    keeps: Option<&dyn Fn(&str) -> bool>,
) -> Result<Category<'a>> {
    let (mut name, mut row_count, mut columns) = (None, None, None);
    let walk = reader.map(|reader, key| {
        match key {
            b"name" => name = Some(read_string(reader, "name")?),
            b"rowCount" => {
                let (key, value) = ("rowCount", &reader.value()?);
                row_count = Some(Field { key, value }.integer()?);
            }
            b"columns" => {
                let category = name.as_deref().unwrap_or_default();
                columns = Some(reader.array(|reader| match keeps {
                    Some(keeps) if reader.peek_string("name").is_some_and(|name| !keeps(&name)) => {
                        reader.skip().map(|()| None)
                    }
                    _ => read_column(reader, category).map(Some),
                })?);
            }
            _ => drop(reader.value()?),
        }
        Ok(())
    });
    let context = name.clone().unwrap_or("category".into());
    let assemble = |()| {
        let mut category = Category::new(required(name, "name")?, Vec::new())?;
        category.row_count = required(row_count, "rowCount")?;
        adopt(&mut category, required(columns, "columns")?, reader.budget)?;
        Ok(category)
    };
    walk.and_then(assemble)
        .map_err(|error: Error| error.within(&context))
}

fn read_column<'a>(reader: &mut Reader<'a, '_>, category: &str) -> Result<PendingColumn<'a>> {
    let offset = reader.offset();
    let value = reader.value()?;
    // The chains take about the room of their maps, and the payload may be copied.
    reader
        .budget
        .charge(size_of::<Encoded<'_>>() as u64 + (reader.offset() - offset) as u64)?;
    let map = Map::new(&value)?;
    let name = map.get("name")?.string()?;
    let read_parts = || {
        let mask = map.find("mask").map(Field::map).transpose()?;
        let mask = mask.filter(|mask| !mask.is_empty()).map(read_data);
        Ok((read_data(map.get("data")?.map()?)?, mask.transpose()?))
    };
    let (data, mask) = read_parts().map_err(|error: Error| error.within(tag(category, &name)))?;
    // Whatever else is under this key is not ours, and no fault.
    let spellings = map.find("spellings").and_then(|field| field.string().ok());
    Ok(PendingColumn {
        name,
        data,
        mask,
        spellings: spellings.unwrap_or_default(),
        offset,
    })
}

/// Gives `category` its columns, and charges all that they declare. A file that would expand past
/// the limit thus fails before any of it is decoded.
fn adopt<'a>(
    category: &mut Category<'a>,
    columns: Vec<PendingColumn<'a>>,
    budget: &Budget,
) -> Result<()> {
    let row_count = category.row_count;
    let category_name = Arc::<str>::from(category.name());
    category.columns = budget.vec(columns.len())?;
    budget.refund((columns.capacity() * size_of::<PendingColumn<'_>>()) as u64);
    for PendingColumn {
        name,
        data,
        mask,
        spellings,
        offset,
    } in columns
    {
        let parts = [&data].into_iter().chain(&mask);
        let respelled = (!spellings.is_empty()).then(|| spellings::footprint(row_count));
        for bytes in parts.map(|part| part.footprint(row_count)).chain(respelled) {
            budget.charge(bytes).map_err(|error| {
                Error::from(error)
                    .at_index(offset)
                    .within(tag(&category_name, &name))
            })?;
        }
        let category_name = Arc::clone(&category_name);
        let body = Body::Encoded(Box::new(Encoded {
            data,
            mask,
            spellings,
            row_count,
            source: Some(Source {
                category: category_name,
                offset,
            }),
        }));
        category.columns.push(Column {
            name,
            body,
            was_in_loop: false,
        });
    }
    Ok(())
}
