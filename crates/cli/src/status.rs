//! How a command ended.

/// The exit status.
#[derive(Clone, Copy)]
pub(crate) enum Status {
    Success = 0,
    Different = 1,
    Failure = 2,
}
