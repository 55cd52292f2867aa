#![cfg_attr(feature = "document", doc = include_str!("../README.md"))]
#![cfg_attr(
    not(feature = "document"),
    doc = "The array encoders of X3D's compressed binary encoding: see [`encoding`]."
)]

mod array;
#[cfg(feature = "document")]
mod batch;
#[cfg(feature = "document")]
mod diff;
#[cfg(feature = "document")]
mod document;
pub mod encoding;
mod error;
#[cfg(feature = "document")]
pub mod fast_infoset;
#[cfg(feature = "document")]
mod field;
#[cfg(feature = "document")]
mod file;
#[cfg(feature = "document")]
mod gzip;
mod limits;
#[cfg(feature = "document")]
mod options;
#[cfg(feature = "document")]
mod scene;
#[cfg(feature = "document")]
mod scope;
#[cfg(feature = "document")]
mod tolerance;
#[cfg(feature = "document")]
mod vtk;
#[cfg(feature = "document")]
mod warning;
#[cfg(feature = "document")]
pub mod xml;

pub use array::Array;
pub use deltapack_core::Place;
pub use error::{Error, ErrorKind, Result};
pub use limits::Limits;
#[cfg(feature = "document")]
pub use {
    diff::{DiffOptions, Difference, diff},
    document::{
        Attribute, Declaration, Document, Element, Event, ExternalId, Name, Namespace, Totals,
        Value,
    },
    field::FieldType,
    file::{Format, check, check_with_warnings, decode, decode_with, encode, encode_with, sniff},
    options::{Dialect, Gzip, ReadOptions, WriteOptions},
    scene::{Node, NodeBuilder, Scene, Visit, Walk},
    warning::Warning,
};
