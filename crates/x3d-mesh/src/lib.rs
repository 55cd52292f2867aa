#![doc = include_str!("../README.md")]

mod color;
mod error;
mod geometry;
mod glb;
mod list;
mod look;
mod mesh;
mod model;
mod omitted;
mod options;
mod placement;
mod read;
mod world;
mod write;

pub use color::to_linear;
pub use error::{Error, ErrorKind, Result};
pub use mesh::{Colors, Mesh, Texture};
pub use model::Model;
pub use omitted::Omitted;
pub use options::{ReadOptions, WriteOptions};
pub use write::{Built, to_document, to_document_with};
pub use x3d_fi_encoders::{self, Limits};
