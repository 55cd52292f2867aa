//! An archive as blocks.

use std::collections::VecDeque;
use std::path::PathBuf;

use binarycif::{Block, File};
use deltapack_convert::ReadOptions;
use deltapack_convert::data::cif;

use crate::ahead::{Ahead, Next, Poll};
use crate::error::Result;

/// The blocks of the CIF files among files, folders and tar archives.
///
/// They come in the order of the paths, of the names in a folder, and of the members of an archive.
/// A file gives all its blocks, or none.
pub struct Entries {
    files: Ahead<File<'static>>,
    ready: VecDeque<Next<Block<'static>>>,
    /// The warnings about the selection that every file so far has had.
    unmatched: Option<Vec<String>>,
}

impl Entries {
    /// Starts to read ahead.
    pub fn new(paths: Vec<PathBuf>, options: &ReadOptions) -> Result<Self> {
        Ok(Self {
            files: Ahead::start(paths, options, cif::read_entry)?,
            ready: VecDeque::new(),
            unmatched: None,
        })
    }

    /// `None` after the last block.
    ///
    /// # Errors
    /// That of `poll`; or if an archive turns out damaged after its blocks were given.
    pub fn next(&mut self, poll: Poll<'_>) -> Result<Option<Next<Block<'static>>>> {
        while self.ready.is_empty() {
            match self.files.next(poll)?.map(Next::into_read) {
                Some(Ok((name, file))) => self.add(name, file),
                Some(Err(remark)) => return Ok(Some(remark)),
                None => {
                    let unmatched = self.unmatched.take().into_iter().flatten();
                    self.ready.extend(unmatched.map(Next::Warning));
                    break;
                }
            }
        }
        Ok(self.ready.pop_front())
    }

    fn add(&mut self, name: PathBuf, file: File<'static>) {
        let (_, here) = file.warnings_apart();
        let everywhere = self.unmatched.get_or_insert_with(|| here.to_vec());
        everywhere.retain(|warning| here.contains(warning));
        let blocks = file.into_blocks().into_iter();
        (self.ready).extend(blocks.map(|block| Next::Read(name.clone(), block)));
    }
}
