//! Writing a file ("Data Layout"), block by block.

use std::io::Write;

use deltapack_core::parallel;

use super::packer::Packer;
use super::write_column::ColumnWriter;
use crate::threads::map_if;
use crate::{Block, Category, File, Result, WriteOptions};

/// Mol* and ciftools-java refuse other versions.
const VERSION: &str = "0.3.0";
const ENCODER: &str = "deltapack";
/// From this many cells, a category's columns repay being spread over threads.
const LARGE_CATEGORY: usize = 1 << 14;
/// The blocks that one thread encodes at a time.
const BLOCKS_IN_A_JOB: usize = 32;

/// What stands before the `block_count` blocks of a file. Nothing follows them.
pub(crate) fn head(block_count: usize) -> Vec<u8> {
    let mut head = Packer::default();
    head.map(3)
        .word("version")
        .word(VERSION)
        .word("encoder")
        .word(ENCODER);
    head.word("dataBlocks").array(block_count);
    head.into_bytes()
}

pub(crate) fn write(file: &File<'_>, out: &mut dyn Write, options: &WriteOptions) -> Result<()> {
    out.write_all(&head(file.blocks.len()))?;
    for round in file
        .blocks
        .chunks(4 * BLOCKS_IN_A_JOB * parallel::threads())
    {
        let jobs = round.chunks(BLOCKS_IN_A_JOB).collect();
        for bytes in map_if(true, jobs, |blocks| encode_blocks(blocks, options))? {
            out.write_all(&bytes)?;
        }
    }
    Ok(())
}

/// The bytes of `blocks` as items of the array `dataBlocks`. No block depends on another.
pub(crate) fn encode_blocks(blocks: &[Block<'_>], options: &WriteOptions) -> Result<Vec<u8>> {
    /// Most columns take fewer bytes. Growing to them step by step would copy each several times.
    const USUAL_COLUMN_LEN: usize = 256;
    let columns: usize = blocks.iter().map(|block| block.totals().columns).sum();
    let mut out = Packer::with_capacity(USUAL_COLUMN_LEN * columns.min(1 << 12));
    for block in blocks {
        block.refuse_nested_frames()?;
        write_block(block, None, &mut out, options)?;
    }
    Ok(out.into_bytes())
}

/// A frame has a `place` among the categories of its block.
fn write_block(
    block: &Block<'_>,
    place: Option<usize>,
    out: &mut Packer,
    options: &WriteOptions,
) -> Result<()> {
    let (is_global, has_frames) = (block.is_global && place.is_none(), !block.frames.is_empty());
    let extras = [
        is_global,
        block.star_version.is_some(),
        place.is_some(),
        has_frames,
    ];
    out.map(2 + extras.map(u8::from).iter().sum::<u8>());
    out.word("header").string(&block.name)?;
    if is_global {
        out.word("global").flag(true);
    }
    if let Some(version) = block.star_version {
        out.word("starVersion").integer(version.into());
    }
    if let Some(place) = place {
        out.word("place").integer(place as i64);
    }
    out.word("categories").array(block.categories.len());
    for category in &block.categories {
        write_category(category, out, options)?;
    }
    if has_frames {
        let (mut frames, count) = (Packer::default(), block.categories.len());
        frames.array(block.frames.len());
        for frame in &block.frames {
            let place = frame.place.unwrap_or(count).min(count);
            write_block(frame, Some(place), &mut frames, options)?;
        }
        // python-ihm crashes on an unknown key that has an array or a map.
        out.word("frames").binary(&frames.into_bytes())?;
    }
    Ok(())
}

fn write_category(category: &Category<'_>, out: &mut Packer, options: &WriteOptions) -> Result<()> {
    let (columns, form) = (category.columns(), category.form);
    out.map(3 + u8::from(form.number.is_some()) + u8::from(form.has_stop));
    out.word("name").string(&category.name)?;
    if let Some(number) = form.number {
        out.word("loop").integer(number.get().into());
    }
    if form.has_stop {
        out.word("stop").flag(true);
    }
    out.word("rowCount").integer(category.row_count as i64);
    out.word("columns").array(columns.len());
    let writer = ColumnWriter::new(category, options);
    if category.row_count.saturating_mul(columns.len()) < LARGE_CATEGORY || parallel::threads() == 1
    {
        return columns
            .iter()
            .try_for_each(|column| writer.write(column, out));
    }
    let encode = |column| {
        let mut out = Packer::default();
        writer.write(column, &mut out).map(|()| out.into_bytes())
    };
    for bytes in map_if(true, columns.iter().collect(), encode)? {
        out.raw(&bytes)?;
    }
    Ok(())
}
