//! An input as a stream of blocks.

use std::io::Read;

use binarycif::{Blocks, ReadOptions, Selection};

use crate::error::Result;
use crate::format::Format;
use crate::input::Input;

pub(super) fn blocks(input: &mut Input) -> Result<Blocks<impl Read + Send>> {
    let (options, free) = (read_options(input), input.free_len());
    Ok(Blocks::new(input.stream(), &options)?.with_len(free))
}

pub(crate) fn read_options(input: &Input) -> ReadOptions {
    let asked = input.options.cif.clone();
    let selection = Selection::default()
        .with_blocks(asked.blocks)
        .with_only(asked.only)
        .with_drop(asked.drop);
    let mut options = ReadOptions::default()
        .with_format(library_format(input.format))
        .with_selection(selection);
    let limits = &mut options.limits;
    limits.max_memory = Some(input.memory_left());
    limits.max_depth = input.options.limits.max_depth.unwrap_or(limits.max_depth);
    options
}

pub(super) fn library_format(format: Format) -> binarycif::Format {
    match format {
        Format::Bcif => binarycif::Format::Binary,
        _ => binarycif::Format::Text,
    }
}
