//! What a batch says at its end.

use anyhow::Result;
use deltapack_core::message::counted;

use super::batch::Fate;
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
    /// Counts a file, and prints its warnings or its error.
    pub(super) fn add(&mut self, fate: Fate) {
        match fate {
            Fate::Converted { conversion, .. } => {
                terminal::remark(conversion.outcome);
                self.converted += 1;
                self.read += conversion.read.unwrap_or(0);
                self.written += conversion.written;
            }
            Fate::Existing { .. } => self.existing += 1,
            Fate::Skipped => self.skipped += 1,
            Fate::Failed { name, error } => {
                terminal::error(&error);
                self.failed.push(format!("failed: {}", name.display()));
            }
        }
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
