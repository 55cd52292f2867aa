//! The subfolders that a batch makes.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::error::{Error, Result};

#[derive(Default)]
pub(super) struct Folders(Mutex<BTreeSet<PathBuf>>);

impl Folders {
    /// Creates `folder` and those above it, as far as they are missing.
    pub(super) fn create(&self, folder: &Path) -> Result<()> {
        let missing = folder.ancestors().take_while(|it| !it.is_dir());
        let missing = Vec::from_iter(missing.map(Path::to_owned));
        if !missing.is_empty() {
            fs::create_dir_all(folder).map_err(Error::of(folder.display()))?;
            (self.0.lock().unwrap_or_else(PoisonError::into_inner)).extend(missing);
        }
        Ok(())
    }

    pub(super) fn remove_empty(self) {
        let made = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        for folder in made.iter().rev() {
            // This fails for one that is not empty.
            let _ = fs::remove_dir(folder);
        }
    }
}
