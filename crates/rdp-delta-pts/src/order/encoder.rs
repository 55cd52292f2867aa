//! Writing orders.

use super::header::{Header, SharedState};
use super::sizes::MAX_LIST;
use super::state::{Fields, State};
use super::value::Order;
use super::wire::Writer;
use crate::error::{Error, ErrorKind, Result};
use crate::field::encode_into;
use crate::point::Point;

/// Writes a connection's orders, each with only what changed. After an error the state and the
/// output are as they were.
#[derive(Clone, Debug, Default)]
pub struct Encoder {
    shared: SharedState,
    state: State,
    oversize: bool,
}

impl Encoder {
    /// An encoder in the state of a new connection.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to go past [`max_points`](super::OrderType::max_points), up to the 255 points and
    /// 255 bytes that the wire can hold. This is for passing on such orders as they came.
    pub fn allow_oversize(&mut self, allow: bool) {
        self.oversize = allow;
    }

    /// The encoder with [`allow_oversize`](Self::allow_oversize) set to `allow`.
    #[must_use]
    pub fn with_oversize(mut self, allow: bool) -> Self {
        self.allow_oversize(allow);
        self
    }

    /// The state that orders of other types also change.
    pub fn shared_state_mut(&mut self) -> &mut SharedState {
        &mut self.shared
    }

    /// Writes `order` to the start of `out`, and returns its size: [`MAX_LEN`](super::MAX_LEN) at
    /// most. [`Order::split`] cuts a polyline that is too long.
    ///
    /// # Errors
    ///
    /// - [`ErrorKind::TooManyPoints`] past the type's limit. With oversize orders allowed, it also
    ///   means that the points need more than the 255 bytes of a list.
    /// - [`ErrorKind::StartOutOfRange`] if the start leaves 16 bits.
    /// - [`ErrorKind::StepOutOfRange`] if two neighbouring vertices are too far apart.
    /// - [`ErrorKind::BufferTooSmall`] if the order does not fit in `out`.
    pub fn encode(&mut self, order: &Order<'_>, out: &mut [u8]) -> Result<usize> {
        let (fields, header, body) = self.prepare(order)?;
        let mut whole = Writer::new();
        header.write(&self.shared, &mut whole);
        whole.put(body.as_bytes());
        let len = whole.copy_to(out)?;
        self.commit(&header, fields);
        Ok(len)
    }

    /// Writes only the fields, and returns their size with the header that must go before them.
    ///
    /// # Errors
    ///
    /// Those of [`encode`](Self::encode).
    pub fn encode_body(&mut self, order: &Order<'_>, out: &mut [u8]) -> Result<(Header, usize)> {
        let (fields, header, body) = self.prepare(order)?;
        let len = body.copy_to(out)?;
        self.commit(&header, fields);
        Ok((header, len))
    }

    fn prepare(&mut self, order: &Order<'_>) -> Result<(Fields, Header, Writer)> {
        let order_type = order.style.order_type();
        let count = order.points.len();
        let too_many = |limit| Error::new(ErrorKind::TooManyPoints { count, limit }, "order");
        let limit = if self.oversize {
            MAX_LIST
        } else {
            order_type.max_points()
        };
        if count > limit {
            return Err(too_many(limit));
        }
        let Point { x, y } = order.start;
        let (Ok(start_x), Ok(start_y)) = (x.try_into(), y.try_into()) else {
            return Err(Error::new(ErrorKind::StartOutOfRange { x, y }, "start"));
        };

        let mut fields = Fields {
            start: [start_x, start_y],
            paint: order.style.to_paint(order.rop2),
            count: count as u8,
            ..Fields::default()
        };
        let list_len = encode_into(order.start, order.points, &mut fields.list);
        fields.list_len = list_len.map_err(|error| match (error.kind(), error.point()) {
            (ErrorKind::BufferTooSmall { .. }, Some(fitting)) => too_many(fitting),
            _ => error,
        })? as u8;

        let mut body = Writer::new();
        let header = fields.write(self.state.of(order_type), order, &mut body);
        Ok((fields, header, body))
    }

    fn commit(&mut self, header: &Header, fields: Fields) {
        *self.state.of(header.order_type) = fields;
        self.shared.advance(header);
    }
}
