//! Raw inflate by zlib-rs.

use zlib_rs::{Inflate, InflateFlush, Status};

use super::Step;

pub(super) struct Inflater(Inflate);

impl Inflater {
    pub(super) fn new() -> Self {
        Self(Inflate::new(false, 15))
    }

    pub(super) fn reset(&mut self) {
        self.0.reset(false);
    }

    /// `None` if the data is corrupt.
    pub(super) fn step(&mut self, input: &[u8], output: &mut [u8]) -> Option<Step> {
        let (read, written) = (self.0.total_in(), self.0.total_out());
        let status = self.0.decompress(input, output, InflateFlush::NoFlush);
        Some(Step {
            finished: status.ok()? == Status::StreamEnd,
            read: (self.0.total_in() - read) as usize,
            written: (self.0.total_out() - written) as usize,
        })
    }
}
