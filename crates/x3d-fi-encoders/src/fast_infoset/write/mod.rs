//! Writes a document as Fast Infoset.

mod choice;
mod contest;
mod form;
mod report;
mod rounding;
mod rules;
mod serializer;
mod strings;

use std::io::Write;

pub use report::{Omission, Report};
use rules::Rules;

use crate::gzip::gzip_if_asked;
use crate::{Document, Error, Result, WriteOptions};

/// Writes `document`, each field with the smallest encoder that the dialect allows it.
///
/// `out` needs no buffer of its own. The bytes do not depend on the number of threads.
///
/// # Errors
///
/// [`Unrepresentable`](crate::ErrorKind::Unrepresentable) if the `vtk` dialect meets a name in a
/// foreign namespace or a reference to an external entity, or if one value takes over 4 GiB.
/// [`Invalid`](crate::ErrorKind::Invalid) if the tolerance is negative.
pub fn write(document: &Document, out: impl Write, options: &WriteOptions) -> Result<Report> {
    if options
        .tolerance
        .is_some_and(|tolerance| tolerance < 0.0 || tolerance.is_nan())
    {
        return Err(Error::invalid("the tolerance must be zero or more"));
    }
    let rules = Rules::new(document, options);
    gzip_if_asked(out, options, |out| serializer::write(document, out, &rules))
}
