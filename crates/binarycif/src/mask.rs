//! Which cells have a value ("Masks").

/// Whether a cell has a value. The discriminants are those of the file ("Masks").
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Mask {
    /// It has.
    Present = 0,
    /// No value applies: `.` in text.
    Inapplicable = 1,
    /// The value is unknown: `?` in text.
    Unknown = 2,
}

impl Mask {
    /// Codes past 2 must have been refused.
    pub(crate) fn from_code(code: u8) -> Self {
        match code {
            0 => Self::Present,
            1 => Self::Inapplicable,
            _ => Self::Unknown,
        }
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Present => "",
            Self::Inapplicable => ".",
            Self::Unknown => "?",
        }
    }
}

/// Whether `row` has a value. An empty `mask` hides nothing.
#[inline]
pub(crate) fn is_present(mask: &[Mask], row: usize) -> bool {
    mask.get(row).is_none_or(|&mask| mask == Mask::Present)
}

/// Whether no row of `mask` has a value.
pub(crate) fn hides_all(mask: &[Mask]) -> bool {
    // Without an early exit within them, the chunks are vectorized.
    let hides = |chunk: &[Mask]| {
        chunk
            .iter()
            .fold(true, |all, &it| all & (it != Mask::Present))
    };
    mask.chunks(256).all(hides)
}

pub(crate) fn fill_masked<T: Copy>(values: &mut [T], mask: &[Mask], filler: T) {
    for (value, &mask) in values.iter_mut().zip(mask) {
        *value = if mask == Mask::Present {
            *value
        } else {
            filler
        };
    }
}
