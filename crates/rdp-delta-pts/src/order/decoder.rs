//! Reading orders.

use super::header::{Header, SharedState};
use super::shape::Shape;
use super::sizes::MAX_LIST;
use super::state::State;
use super::style::Style;
use super::value::Order;
use super::wire::Reader;
use crate::error::{Error, ErrorKind, Result};
use crate::field::decode_into;
use crate::point::Point;

/// Reads a connection's orders, and keeps their state. After an error the state is as it was.
#[derive(Clone, Debug)]
pub struct Decoder {
    shared: SharedState,
    state: State,
    /// What the last order borrows.
    points: [Point; MAX_LIST],
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decoder {
    /// A decoder in the state of a new connection.
    pub fn new() -> Self {
        Self {
            shared: SharedState::default(),
            state: State::default(),
            points: [Point::default(); MAX_LIST],
        }
    }

    /// The state that orders of other types also change.
    #[inline]
    pub fn shared_state_mut(&mut self) -> &mut SharedState {
        &mut self.shared
    }

    /// Reads the order at the start of `bytes`, and returns it with its size.
    ///
    /// # Errors
    ///
    /// - [`ErrorKind::UnsupportedType`] or [`ErrorKind::NotPrimary`] for any order but the three
    ///   shapes. Nothing is consumed; [`orders`](Self::orders) steps over such an order.
    /// - [`ErrorKind::Truncated`] if `bytes` ends inside the order.
    /// - [`ErrorKind::ListTooShort`] if the list holds fewer points than the count. Either of the
    ///   two may have come with an earlier order.
    pub fn decode(&mut self, bytes: &[u8]) -> Result<(Order<'_>, usize)> {
        let mut input = Reader::new(bytes);
        let header = Header::read(&mut input, &self.shared)?;
        self.read_body(&header, input)
    }

    /// Reads the fields at the start of `bytes`, which follow a header that the caller has read.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Truncated`] and [`ErrorKind::ListTooShort`], as from [`decode`](Self::decode).
    pub fn decode_body(&mut self, header: &Header, bytes: &[u8]) -> Result<(Order<'_>, usize)> {
        self.read_body(header, Reader::new(bytes))
    }

    /// As [`decode`](Self::decode), for a result that must outlive the next order.
    pub(crate) fn decode_shape(&mut self, bytes: &[u8]) -> Result<(Shape, usize)> {
        let (order, len) = self.decode(bytes)?;
        let (order_type, bounds) = (order.style.order_type(), order.bounds);
        let shape = Shape {
            order_type,
            bounds,
            fields: self.state.of(order_type).clone(),
        };
        Ok((shape, len))
    }

    fn read_body(&mut self, header: &Header, mut input: Reader<'_>) -> Result<(Order<'_>, usize)> {
        let stored = self.state.of(header.order_type);
        let mut fields = stored.clone();
        fields.read(header, &mut input)?;

        let start = fields.start_point();
        let count = usize::from(fields.count);
        let points = &mut self.points[..count];
        let too_short = |error: Error| {
            error
                .with_kind(ErrorKind::ListTooShort { count })
                .at(input.offset())
        };
        decode_into(fields.list(), start, points).map_err(too_short)?;

        let (rop2, style) = Style::from_paint(header.order_type, &fields.paint);
        *stored = fields;
        self.shared.advance(header);
        let order = Order {
            start,
            points,
            bounds: header.bounds,
            rop2,
            style,
        };
        Ok((order, input.offset()))
    }
}
