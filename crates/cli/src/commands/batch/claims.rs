//! No output of a batch may replace another output, or an input other than its own.
//!
//! Names cannot tell: a link, or a file system that ignores letter case, gives one file several.
//! So each output is checked against the files themselves, just before it is put in place.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Result, bail};

use crate::files::Identity;

pub(super) struct Claims<'a> {
    inputs: &'a [&'a Path],
    /// The index of the input that each file is, or is the output of.
    owners: HashMap<Identity, usize>,
}

impl<'a> Claims<'a> {
    pub(super) fn new(inputs: &'a [&'a Path]) -> Self {
        // In reverse, so that the first of two names for one input stays.
        let owners = (inputs.iter().enumerate().rev())
            .filter_map(|(index, input)| Some((Identity::of(input)?, index)))
            .collect();
        Self { inputs, owners }
    }

    /// Runs `replace`, which puts the output of input `index` at `output`, unless that is taken.
    pub(super) fn take<T>(
        &mut self,
        index: usize,
        output: &Path,
        replace: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let owner = Identity::of(output).and_then(|old| self.owners.get(&old));
        if let Some(&owner) = owner.filter(|&&owner| owner != index) {
            let (input, other) = (self.inputs[index].display(), self.inputs[owner].display());
            let output = output.display();
            bail!("{input}: not converted: its output, {output}, is taken by {other}");
        }
        let result = replace()?;
        self.owners
            .extend(Identity::of(output).map(|new| (new, index)));
        Ok(result)
    }
}
