//! The fields that persist from one order of a type to the next, and the body that updates them.

use nom::bytes::complete::take;
use nom::multi::length_data;
use nom::number::complete::u8 as byte;

use super::header::Header;
use super::sizes::MAX_LIST;
use super::style::{OrderType, Paint};
use super::value::Order;
use super::wire::{Reader, Writer, small_step};
use crate::error::Result;
use crate::point::Point;

/// Each type's own fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct State([Fields; 3]);

impl State {
    pub(super) fn of(&mut self, order_type: OrderType) -> &mut Fields {
        &mut self.0[usize::from(order_type as u8 - OrderType::PolygonSc as u8)]
    }
}

/// The list is kept as bytes: the count and the start can each change without it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fields {
    pub(super) start: [i16; 2],
    pub(super) paint: Paint,
    pub(super) count: u8,
    pub(super) list_len: u8,
    pub(super) list: [u8; MAX_LIST],
}

impl Default for Fields {
    fn default() -> Self {
        Self {
            start: [0; 2],
            paint: Paint::default(),
            count: 0,
            list_len: 0,
            list: [0; MAX_LIST],
        }
    }
}

/// The name of each paint field, and its place in a [`Paint`].
fn paint_ranges(
    order_type: OrderType,
) -> impl Iterator<Item = (&'static str, core::ops::Range<usize>)> {
    order_type
        .paint_fields()
        .iter()
        .scan(0, |end, &(name, len)| {
            *end += len;
            Some((name, *end - len..*end))
        })
}

impl Fields {
    pub(super) fn start_point(&self) -> Point {
        Point::new(self.start[0].into(), self.start[1].into())
    }

    pub(super) fn list(&self) -> &[u8] {
        &self.list[..self.list_len.into()]
    }

    /// Takes in the fields that `header` announces.
    pub(super) fn read(&mut self, header: &Header, input: &mut Reader<'_>) -> Result<()> {
        let mut flags = header.field_flags;
        let mut next_is_present = || {
            let present = flags & 1 != 0;
            flags >>= 1;
            present
        };
        for (name, axis) in ["xStart", "yStart"].into_iter().zip(&mut self.start) {
            if next_is_present() {
                *axis = input.coordinate(name, *axis, header.delta_coordinates)?;
            }
        }
        for (name, range) in paint_ranges(header.order_type) {
            if next_is_present() {
                self.paint[range.clone()].copy_from_slice(input.read(name, take(range.len()))?);
            }
        }
        if next_is_present() {
            self.count = input.read("NumDeltaEntries", byte)?;
        }
        if next_is_present() {
            let list = input.read("CodedDeltaList", length_data(byte))?;
            self.list[..list.len()].copy_from_slice(list);
            self.list_len = list.len() as u8;
        }
        Ok(())
    }

    /// Writes the fields that differ from `last`, and returns the header that announces them.
    pub(super) fn write(&self, last: &Self, order: &Order<'_>, out: &mut Writer) -> Header {
        let (mut field_flags, mut next_flag) = (0, 1);
        let mut send_next = |changed: bool| {
            field_flags |= if changed { next_flag } else { 0 };
            next_flag <<= 1;
            changed
        };
        let axes = last.start.into_iter().zip(self.start);
        let delta_coordinates = self.start != last.start
            && axes
                .clone()
                .all(|(from, to)| small_step(from, to).is_some());
        for (from, to) in axes {
            if send_next(from != to) {
                out.coordinate(from, to, delta_coordinates);
            }
        }
        let order_type = order.style.order_type();
        for (_, range) in paint_ranges(order_type) {
            if send_next(self.paint[range.clone()] != last.paint[range.clone()]) {
                out.put(&self.paint[range]);
            }
        }
        if send_next(self.count != last.count) {
            out.put(&[self.count]);
        }
        // Peers disagree on a new count without a list, so the list goes along even if it is the
        // same; except for no points, where FreeRDP refuses one.
        if send_next(self.count > 0 && (self.count != last.count || self.list() != last.list())) {
            out.put(&[self.list_len]);
            out.put(self.list());
        }
        Header {
            order_type,
            field_flags,
            delta_coordinates,
            bounds: order.bounds,
        }
    }
}
