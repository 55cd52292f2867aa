//! A first look at an archive, for a reader that cannot take back what it has handed on.

use std::collections::HashMap;
use std::fs::File;
use std::ops::ControlFlow;
use std::path::{Component, Path, PathBuf};

use deltapack_convert::{Archive, ErrorKind, ReadOptions};

use crate::error::Result;
use crate::input::{plain_len, source};

/// A compressed archive up to this size is unpacked twice, which then takes too little to notice.
const MAX_READ_TWICE: u64 = 16 << 20;

/// What is known of an archive before its members are read.
pub(crate) struct Survey {
    /// How many members are still to come of each name that several have.
    repeats: HashMap<PathBuf, usize>,
}

impl Survey {
    /// `None` if that would cost too much: the archive is a stream, or large and compressed.
    ///
    /// # Errors
    /// If it is compressed and damaged, so that none of its members can be trusted.
    pub(crate) fn of(path: &Path, options: &ReadOptions) -> Result<Option<Self>> {
        let Some(len) = plain_len(path) else {
            return Ok(None);
        };
        let Some(archive) = Archive::open(source(path, &options.stop)?, &options.limits)? else {
            return Ok(None);
        };
        let mut repeats = HashMap::<_, usize>::new();
        let mut count = |name: &Path| *repeats.entry(normal(name)).or_default() += 1;
        if archive.compression().is_none() {
            let mut archive = tar::Archive::new(File::open(path)?);
            // Whoever reads the members reports a fault.
            for entry in archive.entries_with_seek()?.map_while(Result::ok) {
                let is_whole = entry.raw_file_position().saturating_add(entry.size()) <= len;
                (entry.path().iter().filter(|_| is_whole)).for_each(|name| count(name));
            }
        } else if len <= MAX_READ_TWICE {
            let walked = archive.for_each(|member| {
                count(member.name());
                ControlFlow::Continue(())
            });
            if let Err(error) = walked
                && error.kind() == ErrorKind::Invalid
            {
                return Err(error.into());
            }
        } else {
            return Ok(None);
        }
        repeats.retain(|_, count| *count > 1);
        repeats.shrink_to_fit();
        Ok(Some(Self { repeats }))
    }

    /// Notes that a member has come, and returns whether a later one takes its place.
    pub(crate) fn is_superseded(&mut self, name: &Path) -> bool {
        self.repeats.get_mut(&normal(name)).is_some_and(|left| {
            *left = left.saturating_sub(1);
            *left > 0
        })
    }
}

fn normal(name: &Path) -> PathBuf {
    let counts = |part: &Component| !matches!(part, Component::CurDir | Component::RootDir);
    name.components().filter(counts).collect()
}
