//! Choosing each column's chain by size, among those that every reader accepts.
//!
//! Integers, masks, and the indices and offsets of strings take Delta or not, RunLength or not, then
//! IntegerPacking or a ByteArray. Floats take FixedPoint and then the same where that is exact, or a
//! bare ByteArray. Each step's map counts too: its 22 to 57 bytes outweigh the data of most columns.
//!
//! Other readers each refuse something that the specification allows, so the writer keeps to these:
//!
//! | rule | for |
//! |---|---|
//! | `version` is `0.3.0` | Mol*, ciftools-java |
//! | `mask` is always there, and nil if nothing is masked | biotite, py-mmcif, Mol* |
//! | masks decode to Uint8 or Int32; no Uint32 anywhere | python-ihm |
//! | factors are integers up to 10^9 | python-ihm, ciftools-java |
//! | string offsets, string indices and the input of every other step are Int32 or IntegerPacking | PyMOL, ciftools-java |
//! | Delta has an `origin`, starts with a difference of 0, and never wraps | PyMOL, biotite, py-mmcif, python-ihm |
//! | Delta is followed by RunLength or IntegerPacking, never by a bare ByteArray | Biopython |
//! | a density map's header is bare Int32 and Float64, and each quantized value is one byte | Jmol |
//! | 0 or the empty string lies under a masked cell | PyMOL, Biopython, Mol* |
//! | string offsets count code points, and strings beyond ASCII come last in the table | biotite and py-mmcif; PyMOL and python-ihm count bytes, and so misread only those |

mod chooser;
mod floats;
mod gzipped;
mod integers;
mod plan;
mod survey;

pub(crate) use chooser::{Chooser, encode_mask};
pub(crate) use integers::Goal;
