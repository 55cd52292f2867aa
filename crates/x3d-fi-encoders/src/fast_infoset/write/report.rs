//! What the writer tells its caller.

use std::collections::BTreeSet;
use std::fmt;

/// What writing a document cost it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The farthest that any number moved under [`tolerance`](crate::WriteOptions::tolerance).
    pub largest_error: f64,
    /// Like `largest_error`, but counted from the digits of the XML that the document was read from.
    ///
    /// It includes the rounding to single precision, and exceeds the tolerance only where that does.
    pub largest_total_error: f64,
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
