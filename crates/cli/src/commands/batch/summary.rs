//! What a batch says at its end.

use anyhow::Result;
use deltapack_core::message::counted;

use super::task::Step;
use crate::commands::conversion::Sizes;
use crate::status::Status;
use crate::terminal;

#[derive(Default)]
pub(super) struct Summary {
    converted: usize,
    read: u64,
    written: u64,
    existing: usize,
    skipped: usize,
    failed: Vec<String>,
}

impl Summary {
    pub(super) fn new(skipped: usize) -> Self {
        Self {
            skipped,
            ..Self::default()
        }
    }

    /// Counts a file, and prints its error if it has one.
    pub(super) fn add(&mut self, step: Step<Option<Sizes>>) {
        match step {
            Step::Next(Some(sizes)) => {
                self.converted += 1;
                self.read += sizes.read.unwrap_or(0);
                self.written += sizes.written;
            }
            Step::Next(None) => self.existing += 1,
            Step::Skipped => self.skipped += 1,
            Step::Failed { name, error } => {
                terminal::error(&error);
                self.failed.push(format!("failed: {}", name.display()));
            }
        }
    }

    /// Whether there was nothing to convert.
    pub(super) fn is_empty(&self) -> bool {
        self.converted + self.existing + self.failed.len() == 0
    }

    pub(super) fn print(&self) -> Result<Status> {
        let (converted, failed) = (counted(self.converted, "file"), self.failed.len());
        let (read, written) = (self.read, self.written);
        let mut line =
            format!("converted {converted} ({read} -> {written} bytes), {failed} failed");
        if self.existing > 0 {
            line += &format!(", {} already there", self.existing);
        }
        if self.skipped > 0 {
            line += &format!(", skipped {} of another kind", self.skipped);
        }
        terminal::print_lines([line].iter().chain(&self.failed))?;
        Ok(if failed == 0 {
            Status::Success
        } else {
            Status::Failure
        })
    }
}
