//! What each dialect's readers accept.
//!
//! | | `portable` | `vtk` | `standard` |
//! |---|---|---|---|
//! | vocabulary | `urn:web3d:x3d:fi-vocabulary-3.2` | `urn:external-vocabulary` | `urn:web3d:x3d:fi-vocabulary-3.3` |
//! | names by index | 233 elements, 53 attributes | 171 elements, 346 attributes | all, and added names |
//! | integers | int, deployed DeltazlibInt | the same | int, RangeInt, DeltazlibInt |
//! | floats | float, QuantizedzlibFloat v1 | the same | float, zlibFloat |
//! | doubles | double | text | double, zlibDouble |
//! | with a tolerance | a narrower v1 | the same | the four quantized encoders |
//! | always text | booleans, lone numbers, `field` values | those, and every SF field but an image | only strings |
//!
//! Going by their tables and algorithms, XIOT reads no dialect but `vtk`, Xj3D of 2025 takes wrong
//! names from `vtk`, and no Xj3D reads `standard`.

use crate::fast_infoset::vocabulary::{self, EDITION_3_2, EDITION_3_3, XIOT_ENTRIES, XIOT_NAMES};
use crate::fast_infoset::wire::TABLE_SIZE;
use crate::scope::Scope;
use crate::{Dialect, Document, Name, WriteOptions};

pub(super) struct Rules {
    /// `None` for plain Fast Infoset.
    pub(super) dialect: Option<Dialect>,
    pub(super) level: u8,
    pub(super) tolerance: Option<f64>,
}

impl Rules {
    pub(super) fn new(document: &Document, options: &WriteOptions) -> Self {
        Self {
            dialect: Scope::is_x3d(&document.root().name).then_some(options.dialect),
            level: options.level,
            tolerance: options.tolerance,
        }
    }

    /// Whether the file is for Xj3D or XIOT.
    pub(super) fn is_deployed(&self) -> bool {
        matches!(self.dialect, Some(Dialect::Portable | Dialect::Vtk))
    }

    /// XIOT reads elements, attributes, UTF-8, ints and floats, and nothing else.
    pub(super) fn is_bare(&self) -> bool {
        self.dialect == Some(Dialect::Vtk)
    }

    pub(super) fn is_standard(&self) -> bool {
        self.dialect == Some(Dialect::Standard)
    }

    pub(super) fn vocabulary_uri(&self) -> Option<&'static str> {
        Some(match self.dialect? {
            Dialect::Portable => vocabulary::URI_3_2,
            Dialect::Vtk => vocabulary::URI_OLD,
            Dialect::Standard => vocabulary::URI_3_3,
        })
    }

    /// The elements and the attributes that may be written as an index.
    pub(super) fn indexed_names(&self) -> (&'static [Name], &'static [Name]) {
        match self.dialect {
            None => (&[], &[]),
            Some(Dialect::Standard) => (&EDITION_3_3.elements, &EDITION_3_3.attributes),
            Some(Dialect::Portable) => (
                &EDITION_3_2.elements,
                &EDITION_3_2.attributes[..vocabulary::UNSHIFTED_ATTRIBUTES],
            ),
            Some(Dialect::Vtk) => (
                &EDITION_3_2.elements[..XIOT_NAMES.0],
                &EDITION_3_2.attributes[..XIOT_NAMES.1],
            ),
        }
    }

    /// How many attribute values and how many chunks the tables may hold.
    pub(super) fn table_sizes(&self) -> (usize, usize) {
        if self.is_bare() {
            XIOT_ENTRIES
        } else {
            (TABLE_SIZE, TABLE_SIZE)
        }
    }
}
