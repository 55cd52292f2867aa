//! Lets a callback of the caller's stop a reader, or fail with an error of its own.

use std::ops::ControlFlow;

use crate::{Error, Result, Volume};

/// A callback as the readers take it.
type Visit<'a> = &'a mut (dyn FnMut(&Volume) -> Result<()> + Send);

/// Runs `read` with `visit` as its callback.
///
/// Readers stop only for an [`Error`], so they get a stand-in while the true outcome waits here.
pub(crate) fn until_stopped<E: From<Error> + Send>(
    mut visit: impl FnMut(&Volume) -> std::result::Result<ControlFlow<()>, E> + Send,
    read: impl FnOnce(Visit) -> Result<()>,
) -> std::result::Result<(), E> {
    let mut outcome = None;
    let read = read(&mut |batch| match visit(batch) {
        Ok(ControlFlow::Continue(())) => Ok(()),
        stop => {
            outcome = Some(stop.map(drop));
            Err(Error::invalid("the callback stopped"))
        }
    });
    outcome.unwrap_or_else(|| Ok(read?))
}
