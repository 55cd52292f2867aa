//! What PLY, CSV and `.npy` share: named columns of numbers, with a row for each point.

mod columns;
mod grid;
mod rows;

pub(super) use columns::{AXES, CHANNELS, Columns, admit_columns, column_name, decode_name, find};
pub(super) use rows::Rows;
