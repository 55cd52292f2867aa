//! Steps over a subtree. The stream has no offsets, but the masks alone say how long one is.

use super::input::Input;
use crate::group::{COMPLETE, complete_len};

#[derive(Default)]
pub(super) struct Skip {
    /// The level and mask of each node whose group is still to come, the next one last.
    nodes: Vec<(usize, u8)>,
    /// The bytes of values before that group.
    values: u64,
}

impl Skip {
    /// Starts on all that lies below a node which spans 2^`level` voxels.
    pub(super) fn start(&mut self, level: usize, mask: u8) {
        self.nodes.push((level, mask));
    }

    /// Goes on as far as the input reaches, and tells whether nothing is left to step over.
    pub(super) fn resume(&mut self, input: &mut Input, stride: usize) -> bool {
        loop {
            let passed = self.values.min(input.available() as u64);
            input.take(passed as usize);
            self.values -= passed;
            let (0, Some(&(level, mask))) = (self.values, self.nodes.last()) else {
                return self.values == 0;
            };
            let children = mask.count_ones() as usize;
            let masks = if level > 1 { children } else { 0 };
            let Some(bytes) = input.take(masks) else {
                return false;
            };
            self.nodes.pop();
            let below = bytes[..masks].iter().rev();
            self.nodes.extend(below.map(|&mask| (level - 1, mask)));
            self.values = match mask {
                COMPLETE => complete_len(level as u32, stride),
                _ => (children * stride) as u64,
            };
        }
    }
}
