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

use crate::{Document, Error, Result, WriteOptions};

/// Writes `document`, each field with the smallest encoder that the dialect allows it.
///
/// `out` needs no buffer of its own. The bytes do not depend on the number of threads.
pub fn write(document: &Document, mut out: impl Write, options: &WriteOptions) -> Result<Report> {
    if options
        .tolerance
        .is_some_and(|tolerance| tolerance < 0.0 || tolerance.is_nan())
    {
        return Err(Error::invalid("the tolerance must be zero or more"));
    }
    serializer::write(document, &mut out, &Rules::new(document, options))
}
