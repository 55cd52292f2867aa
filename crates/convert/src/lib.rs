#![doc = include_str!("../README.md")]

#[cfg(feature = "tar")]
mod archive;
mod commands;
mod content;
pub mod data;
mod detect;
mod error;
mod family;
mod format;
mod input;
pub mod options;
mod outcome;
#[cfg(feature = "rdp")]
#[doc(hidden)]
pub mod rdp;
mod source;
mod stop;
mod target;
mod wording;
#[cfg(feature = "zstd")]
mod zstd;

#[cfg(feature = "tar")]
pub use archive::{Archive, Member};
pub use commands::{check, convert, diff, inspect, inspect_with_preview};
pub use content::read_to_end;
pub use deltapack_core::Place;
pub use detect::foreign_kind;
pub use error::{Error, ErrorKind, Result};
pub use format::{Compression, Family, FileType, Format};
pub use input::Input;
pub use options::{DiffOptions, Limits, ReadOptions, WriteOptions};
pub use outcome::{Message, Outcome, Report};
pub use source::{Loaded, Source};
pub use stop::Stop;
pub use target::Target;
pub use wording::{Advice, Wording};
