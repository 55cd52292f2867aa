//! Raw inflate by miniz_oxide.

use miniz_oxide::inflate::stream::{InflateState, inflate};
use miniz_oxide::{DataFormat, MZError, MZFlush, MZStatus};

use super::Step;

pub(super) struct Inflater(Box<InflateState>);

impl Inflater {
    pub(super) fn new() -> Self {
        Self(InflateState::new_boxed(DataFormat::Raw))
    }

    pub(super) fn reset(&mut self) {
        self.0.reset(DataFormat::Raw);
    }

    /// `None` if the data is corrupt.
    pub(super) fn step(&mut self, input: &[u8], output: &mut [u8]) -> Option<Step> {
        let result = inflate(&mut self.0, input, output, MZFlush::None);
        matches!(result.status, Ok(_) | Err(MZError::Buf)).then_some(Step {
            read: result.bytes_consumed,
            written: result.bytes_written,
            finished: result.status == Ok(MZStatus::StreamEnd),
        })
    }
}
