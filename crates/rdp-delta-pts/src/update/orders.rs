//! The iterator over an update.

use core::iter::FusedIterator;

use nom::number::complete::{le_u16, u8 as byte};

use super::any_order::{AnyOrder, Class};
use super::{alternate, layout, primary, secondary};
use crate::error::{Error, ErrorKind, Result};
use crate::order::header::{SECONDARY, STANDARD};
use crate::order::wire::Reader;
use crate::order::{Decoder, OrderType};

impl Decoder {
    /// The orders of one update, of every class and type, up to the end of `order_data`.
    ///
    /// Orders inherit from those before them, so pass each update of a connection to the same
    /// decoder, in turn, and run each iterator to its end.
    pub fn orders<'a>(&mut self, order_data: &'a [u8]) -> Orders<'_, 'a> {
        Orders {
            decoder: self,
            rest: order_data,
            len: order_data.len(),
            delivered: 0,
            count: None,
        }
    }

    /// As [`orders`](Self::orders), for the payload of a fast-path update, which starts with its
    /// 16-bit `numberOrders`. Offsets in errors count from the start of `payload`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Truncated`] if `payload` is too short to hold the count.
    pub fn counted_orders<'a>(&mut self, payload: &'a [u8]) -> Result<Orders<'_, 'a>> {
        let mut input = Reader::new(payload);
        let count = input.read("numberOrders", le_u16)?;
        Ok(Orders {
            rest: &payload[input.offset()..],
            ..self.orders(payload).with_count(count)
        })
    }
}

/// The iterator of [`Decoder::orders`].
///
/// # Errors
///
/// An error is the last item, since nothing tells where the next order starts. It has the order's
/// [number](Error::order_number) and [offset](Error::order_offset), and leaves the decoder as the
/// order before it did.
///
/// - [`ErrorKind::UnknownClass`], [`ErrorKind::UnknownPrimary`] or [`ErrorKind::UnknownAlternate`]
///   for an order that no specification has. Often the decoder has missed an earlier update, and so
///   took some order for one of another type.
/// - [`ErrorKind::Truncated`] or [`ErrorKind::LengthTooShort`] for a length that runs past the end,
///   or backwards.
/// - [`ErrorKind::ListTooShort`] for a shape, as from [`Decoder::decode`].
/// - [`ErrorKind::MissingOrders`] or [`ErrorKind::ExtraBytes`] if a count does not match.
#[derive(Debug)]
#[must_use = "the decoder's state follows only the orders that are read"]
pub struct Orders<'d, 'a> {
    decoder: &'d mut Decoder,
    rest: &'a [u8],
    /// The size of the whole input.
    len: usize,
    delivered: usize,
    count: Option<u16>,
}

impl<'a> Orders<'_, 'a> {
    /// Requires exactly `count` orders. A slow-path update has its `numberOrders` apart from them.
    pub fn with_count(mut self, count: u16) -> Self {
        self.count = Some(count);
        self
    }

    #[inline(always)]
    fn read(&mut self) -> Result<AnyOrder<'a>> {
        let mut input = Reader::new(self.rest);
        let control = input.read("controlFlags", byte)?;
        let (class, code, len, bounds) = match (control & STANDARD != 0, control & SECONDARY != 0) {
            (true, false) => {
                let shared = self.decoder.shared_state_mut();
                let (code, flags_at) = primary::type_of(self.rest, control, shared);
                let Some(layout) = layout::to_step_over(code) else {
                    return self.read_shape(code);
                };
                let (len, bounds) =
                    primary::skip(self.rest, control, code, layout, flags_at, shared)?;
                (Class::Primary, code, len, bounds)
            }
            (true, true) => {
                let (code, len) = secondary::skip(self.rest)?;
                (Class::Secondary, code, len, None)
            }
            (false, true) => (
                Class::Alternate,
                alternate::skip(&mut input, control)?,
                input.offset(),
                None,
            ),
            (false, false) => {
                let kind = ErrorKind::UnknownClass {
                    control_flags: control,
                };
                return Err(Error::new(kind, "order").at(0));
            }
        };
        Ok(AnyOrder {
            class,
            code,
            bytes: self.deliver(len),
            bounds,
            shape: None,
        })
    }

    #[inline(always)]
    fn read_shape(&mut self, code: u8) -> Result<AnyOrder<'a>> {
        if OrderType::from_number(code).is_none() {
            return Err(Error::new(ErrorKind::UnknownPrimary { code }, "order").at(0));
        }
        let (shape, len) = self.decoder.decode_shape(self.rest)?;
        Ok(AnyOrder {
            class: Class::Primary,
            code,
            bytes: self.deliver(len),
            bounds: shape.bounds,
            shape: Some(shape),
        })
    }

    /// Moves past an order of `len` bytes, and returns them.
    #[inline(always)]
    fn deliver(&mut self, len: usize) -> &'a [u8] {
        let (bytes, rest) = self.rest.split_at(len);
        self.rest = rest;
        self.delivered += 1;
        bytes
    }

    /// Ends the iteration with `error`, which is in the next order.
    #[inline(always)]
    fn fail(&mut self, error: Error) -> Error {
        let offset = self.len - self.rest.len();
        (self.rest, self.count) = (&[], None);
        error.in_order(self.delivered + 1, offset)
    }
}

impl<'a> Iterator for Orders<'_, 'a> {
    type Item = Result<AnyOrder<'a>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let complete = |count| self.delivered >= usize::from(count);
        let mismatch = match (self.rest, self.count) {
            ([], Some(count)) if !complete(count) => ErrorKind::MissingOrders { count },
            ([], _) => return None,
            (_, Some(count)) if complete(count) => ErrorKind::ExtraBytes { count },
            _ => return Some(self.read().map_err(|error| self.fail(error))),
        };
        Some(Err(self.fail(Error::new(mismatch, "order").at(0))))
    }
}

impl FusedIterator for Orders<'_, '_> {}
