//! What a reader learns besides the voxels.

use super::warning::Warning;
use crate::{Color, Region};

/// More warnings than a real file has. Each element of a PLY file can bring one of its own.
const MAX_WARNINGS: usize = 32;

#[derive(Default)]
pub(super) struct Findings {
    pub(super) warnings: Vec<Warning>,
    /// The palette of a `.vox` file, unused colours included.
    pub(super) palette: Option<Box<[Color; 256]>>,
    /// The box that the models of a `.vox` file declare, which may be larger than their voxels'.
    pub(super) canvas: Option<Region>,
}

impl Findings {
    pub(super) fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Like [`warn`](Self::warn), for a kind that one file can give any number of.
    pub(super) fn warn_if_few(&mut self, warning: Warning) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warn(warning);
        }
    }

    /// Notes the bytes that follow the model, if there are any.
    pub(super) fn ignore(&mut self, rest: &[u8]) {
        if !rest.is_empty() {
            self.warn(Warning::TrailingBytes(rest.len() as u64));
        }
    }
}
