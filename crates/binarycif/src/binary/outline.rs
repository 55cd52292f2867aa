//! The outermost map of a file, read an entry at a time, so that it serves a stream too.

use std::borrow::Cow;

use super::msgpack::{Field, Reader, required};
use crate::{Error, Result};

/// How deep in the file a block lies: in an array, in this map.
pub(super) const BLOCK_DEPTH: usize = 2;

#[derive(Default)]
pub(crate) struct Outline {
    /// The entries still to come, once the map has begun.
    entries: Option<u32>,
    has_blocks: bool,
    pub(crate) version: Option<String>,
    pub(crate) encoder: Option<String>,
}

/// What follows a step.
pub(crate) enum Next {
    /// This many blocks, which the caller reads, and then another step.
    Blocks(u32),
    End,
}

impl Outline {
    /// Reads the start of the map, or one entry up to any blocks, or the end of the file.
    ///
    /// An error changes nothing, so a step that ran out of bytes can be taken again with more.
    pub(crate) fn step(&mut self, reader: &mut Reader<'_, '_>) -> Result<Next> {
        let start = reader.offset();
        self.read(reader)
            .map_err(|error| error.at_index(start).within("file"))
    }

    fn read(&mut self, reader: &mut Reader<'_, '_>) -> Result<Next> {
        reader.depth = self.entries.is_some().into();
        let entries = match self.entries {
            None => {
                self.entries = Some(reader.map_len()?);
                return Ok(Next::Blocks(0));
            }
            Some(0) => {
                required(self.has_blocks.then_some(()), "dataBlocks")
                    .map_err(|error| error.at_index(0))?;
                return match reader.is_at_end() {
                    true => Ok(Next::End),
                    false => Err(Error::invalid("more bytes follow the end of the file")),
                };
            }
            Some(entries) => entries,
        };
        let mut blocks = 0;
        match reader.key()? {
            b"version" => self.version = label(reader)?,
            b"encoder" => self.encoder = label(reader)?,
            b"dataBlocks" if self.has_blocks => {
                return Err(Error::invalid("the key `dataBlocks` stands twice"));
            }
            b"dataBlocks" => (blocks, self.has_blocks) = (reader.array_len()?, true),
            _ => drop(reader.value()?),
        }
        self.entries = Some(entries - 1);
        Ok(Next::Blocks(blocks))
    }
}

/// No file is refused for what it says of itself.
fn label(reader: &mut Reader<'_, '_>) -> Result<Option<String>> {
    let value = &reader.value()?;
    Ok(Field { key: "", value }.string().ok().map(Cow::into_owned))
}
