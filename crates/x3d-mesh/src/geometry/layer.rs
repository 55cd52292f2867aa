//! Colours, normals or texture coordinates, and how X3D deals them out.

use deltapack_core::message::counted;

use crate::list::{List, Rows};
use crate::{Error, Result};

pub(crate) struct Layer<'a> {
    pub(crate) rows: Rows<'a>,
    /// What a row is, for messages.
    pub(crate) noun: &'static str,
    pub(crate) by: By<'a>,
}

/// Which row a corner of a face has. An index comes with the name of its field.
pub(crate) enum By<'a> {
    /// The one with its point's number.
    Point,
    /// The one with its face's number.
    Face,
    /// The one that this index has at the corner's place.
    Corner(List<'a, i32>, &'static str),
    /// The one that this index has for its face.
    FaceIndex(List<'a, i32>, &'static str),
}

impl<'a> Layer<'a> {
    /// For rows of our own making, of which no message can speak.
    pub(crate) fn by_point(rows: Rows<'a>) -> Self {
        let (noun, by) = ("value", By::Point);
        Self { rows, noun, by }
    }

    /// The row for the corner at place `corner` of the index.
    #[inline]
    pub(super) fn row_of(&self, face: usize, corner: usize, point: u32) -> Result<u32> {
        let row = match &self.by {
            By::Point => Some(point),
            By::Face => Some(face as u32),
            By::Corner(index, _) => index.get(corner).map(|&row| row as u32),
            By::FaceIndex(index, _) => index.get(face).map(|&row| row as u32),
        };
        let is_there =
            |&row: &u32| (u64::from(row) * self.rows.width as u64) < self.rows.numbers.len() as u64;
        row.filter(is_there)
            .ok_or_else(|| self.fault(face, corner, point))
    }

    #[cold]
    fn fault(&self, face: usize, corner: usize, point: u32) -> Error {
        let (noun, rows) = (self.noun, counted(self.rows.len(), self.noun));
        let (index, field, at) = match &self.by {
            By::Point => {
                return Error::invalid(format!(
                    "point {point} needs a {noun}, but the node has {rows}"
                ));
            }
            By::Face => {
                return Error::invalid(format!(
                    "face {face} needs a {noun}, but the node has {rows}"
                ));
            }
            By::Corner(index, field) => (index, field, corner),
            By::FaceIndex(index, field) => (index, field, face),
        };
        Error::invalid(match index.get(at) {
            Some(row) => format!("{field}[{at}] is {row}, but the node has {rows}"),
            None => format!(
                "{field}[{at}] is needed, but it has only {}",
                counted(index.len(), "value")
            ),
        })
    }
}
