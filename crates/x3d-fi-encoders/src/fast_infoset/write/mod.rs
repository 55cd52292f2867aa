//! Writes a document as Fast Infoset.

mod choice;
mod contest;
mod rounding;
mod rules;
mod serializer;
mod strings;

use std::collections::BTreeSet;
use std::fmt;
use std::io::Write;

use rules::Rules;

use crate::{Document, Error, Result, WriteOptions};

/// What writing a document cost it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The farthest that any number moved under [`WriteOptions::tolerance`].
    pub largest_error: f64,
    /// What the dialect has no place for, and is not part of the scene.
    pub omitted: BTreeSet<Omission>,
}

/// Something that the `vtk` dialect leaves out. It prints as a few words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Omission {
    /// The DOCTYPE, with its declarations.
    DocType,
    /// Comments.
    Comments,
    /// Processing instructions.
    Instructions,
    /// Namespace declarations, and X3D's own namespace on elements.
    Namespaces,
    /// `xsd:noNamespaceSchemaLocation` and `xsd:schemaLocation`.
    SchemaLocation,
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::DocType => "the DOCTYPE",
            Self::Comments => "comments",
            Self::Instructions => "processing instructions",
            Self::Namespaces => "namespace declarations",
            Self::SchemaLocation => "the schema location",
        })
    }
}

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
