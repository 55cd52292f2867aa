//! What a reader learns besides the voxels.

use super::table::Cloud;
use super::warning::Warning;
use crate::grid::{Form, Window};
use crate::{Color, Region};

/// More warnings than a real file has. Each element of a PLY file can bring one of its own.
const MAX_WARNINGS: usize = 32;

#[derive(Default)]
pub(super) struct Findings {
    pub(super) warnings: Vec<Warning>,
    /// The palette of a `.vox` file, unused colours included.
    pub(super) palette: Option<Box<[Color; 256]>>,
    /// The box of a grid, or the one that a model file declares. It may be larger
    /// than the voxels'.
    pub(super) canvas: Option<Region>,
    /// The array that the voxels come from.
    pub(super) form: Option<Form>,
    pub(super) cloud: Option<Cloud>,
}

impl Findings {
    pub(super) fn set_form(&mut self, form: Option<Form>) {
        (self.form, self.canvas) = (form, form.map(Form::region));
    }

    /// Notes the box of a format that is a dense grid. Its sides fit in 31 bits.
    pub(super) fn declare(&mut self, size: [u32; 3]) {
        let (min, max) = ([0; 3], size.map(|side| side as i32 - 1));
        self.canvas = (!size.contains(&0)).then_some(Region { min, max });
    }

    /// The cells of a grid of the `wanted` voxels, if those are known without the voxels.
    pub(super) fn window(&self, wanted: Option<Region>) -> Option<Window> {
        Window::of(self.form.and(self.canvas), wanted)
    }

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
