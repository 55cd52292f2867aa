//! What PLY, CSV and `.npy` share: named columns of numbers, with a row for each point.

mod cells;
mod cloud;
mod columns;
mod rows;

pub use cloud::Cloud;
pub(super) use columns::{AXES, Columns, Group, admit_columns, decode_name, find, unnamed_column};
pub use rows::snap;
pub(super) use rows::{Rows, snap_within};

pub(super) use crate::column::{CHANNELS, channel_places, column_name};
