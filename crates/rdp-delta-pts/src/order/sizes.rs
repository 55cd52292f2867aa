//! How large an order can be.

use super::style::Paint;

/// Control flags, type, two bytes of field flags, and bounds with their flag byte.
const MAX_HEADER_LEN: usize = 1 + 1 + 2 + 9;
/// A count and a list's length have one byte each.
pub(super) const MAX_LIST: usize = u8::MAX as usize;
/// The start, the paint, the count, and the list with its length.
const MAX_BODY_LEN: usize = 4 + size_of::<Paint>() + 2 + MAX_LIST;

/// A buffer of this size holds any order.
pub const MAX_LEN: usize = MAX_HEADER_LEN + MAX_BODY_LEN;
