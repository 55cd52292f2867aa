//! Raw inflate by zlib-rs.

use std::sync::Mutex;

use zlib_rs::{Inflate, InflateFlush, Status};

use super::Step;

/// The states of ended streams, for later ones.
///
/// A state is 47 kB, aligned to 64 bytes. glibc before 2.38 cannot put one into the hole that another
/// left, so the heap would grow with each stream while small results are kept between the holes.
/// Nobody waits for the lock, which a fork may have left held.
static SPARES: Mutex<Vec<Inflate>> = Mutex::new(Vec::new());
const MAX_SPARES: usize = 16;

/// Has a state until it is dropped.
pub(super) struct Inflater(Option<Inflate>);

impl Inflater {
    pub(super) fn new() -> Self {
        let mut inflater = Self(SPARES.try_lock().ok().and_then(|mut spares| spares.pop()));
        inflater.reset();
        inflater
    }

    pub(super) fn reset(&mut self) {
        match &mut self.0 {
            Some(state) => state.reset(false),
            None => self.0 = Some(Inflate::new(false, 15)),
        }
    }

    /// `None` if the data is corrupt.
    pub(super) fn step(&mut self, input: &[u8], output: &mut [u8]) -> Option<Step> {
        let state = self.0.as_mut()?;
        let (read, written) = (state.total_in(), state.total_out());
        let status = state.decompress(input, output, InflateFlush::NoFlush);
        Some(Step {
            finished: status.ok()? == Status::StreamEnd,
            read: (state.total_in() - read) as usize,
            written: (state.total_out() - written) as usize,
        })
    }
}

impl Drop for Inflater {
    fn drop(&mut self) {
        if let Ok(mut spares) = SPARES.try_lock()
            && spares.len() < MAX_SPARES
        {
            spares.extend(self.0.take());
        }
    }
}
