//! No output of a batch may replace another output, or an input other than its own.
//!
//! Names cannot tell: a link, or a file system that ignores letter case, gives one file several.
//! So each output is checked against the files themselves, just before it is put in place.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::error::{Error, Refusal, Result};
use crate::identity::Identity;

pub(super) struct Claims(HashMap<Identity, Owner>);

/// The input that a file is, or is the output of.
struct Owner {
    name: PathBuf,
    /// Its index among the batch's inputs. A member of an archive has none.
    input: Option<usize>,
}

impl Claims {
    pub(super) fn new(inputs: &[PathBuf]) -> Self {
        let claim = |(index, name): (usize, &PathBuf)| {
            let (name, input) = (name.clone(), Some(index));
            Some((Identity::of(&name)?, Owner { name, input }))
        };
        // In reverse, so that the first of two names for one input stays.
        Self(inputs.iter().enumerate().rev().filter_map(claim).collect())
    }

    /// Runs `replace`, which puts the output of `name` at `output`, unless that is taken.
    pub(super) fn take<T>(
        &mut self,
        name: &Path,
        input: Option<usize>,
        output: &Path,
        replace: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let owner = Identity::of(output).and_then(|old| self.0.get(&old));
        if let Some(owner) = owner.filter(|owner| input.is_none() || owner.input != input) {
            let (output, by) = (output.to_owned(), owner.name.clone());
            let refusal = Refusal::Taken { output, by };
            return Err(Error::Refused(name.display().to_string(), refusal));
        }
        let result = replace()?;
        let name = name.to_owned();
        (self.0).extend(Identity::of(output).map(|new| (new, Owner { name, input })));
        Ok(result)
    }

    /// Lets another input take `output`.
    pub(super) fn release(&mut self, output: &Path) {
        if let Some(identity) = Identity::of(output) {
            self.0.remove(&identity);
        }
    }
}
