//! Every type is stepped over exactly.

use rdp_delta_pts::ErrorKind;
use rdp_delta_pts::update::Class;

use super::*;

#[derive(Clone, Copy)]
enum Field {
    Bytes(usize),
    Coordinate,
    /// Data after its size, which has this many bytes.
    Data(usize),
}
use Field::{Bytes as B, Coordinate as C, Data};

const RECT: &[Field] = &[C; 4];
const COLORS: &[Field] = &[B(3); 2];
const BRUSH: &[Field] = &[B(1), B(1), B(1), B(1), B(7)];
const RECT_LIST: &[Field] = &[B(1), Data(2)];
const ROP: &[Field] = &[B(1)];
const FAST_TEXT: &[&[Field]] = &[&[B(1), B(2)], COLORS, &[C; 10], &[Data(1)]];

/// Each primary type but the shapes: its code, its name, the specification's "number of field
/// encoding bytes" and "maximum encoded field length", and its fields.
type Primary = (u8, &'static str, usize, usize, &'static [&'static [Field]]);
#[rustfmt::skip]
const PRIMARY: [Primary; 19] = [
    (0, "dst_blt", 1, 9, &[RECT, ROP]),
    (1, "pat_blt", 2, 26, &[RECT, ROP, COLORS, BRUSH]),
    (2, "scr_blt", 1, 13, &[RECT, ROP, &[C, C]]),
    (7, "draw_nine_grid", 1, 10, &[RECT, &[B(2)]]),
    (8, "multi_draw_nine_grid", 1, 396, &[RECT, &[B(2)], RECT_LIST]),
    (9, "line_to", 2, 19, &[&[B(2)], RECT, &[B(3)], ROP, &[B(1), B(1), B(3)]]),
    (10, "opaque_rect", 1, 11, &[RECT, &[B(1); 3]]),
    (11, "save_bitmap", 1, 13, &[&[B(4)], RECT, &[B(1)]]),
    (13, "mem_blt", 2, 17, &[&[B(2)], RECT, ROP, &[C, C, B(2)]]),
    (14, "mem3_blt", 3, 34, &[&[B(2)], RECT, ROP, &[C, C], COLORS, BRUSH, &[B(2)]]),
    (15, "multi_dst_blt", 1, 395, &[RECT, ROP, RECT_LIST]),
    (16, "multi_pat_blt", 2, 412, &[RECT, ROP, COLORS, BRUSH, RECT_LIST]),
    (17, "multi_scr_blt", 2, 399, &[RECT, ROP, &[C, C], RECT_LIST]),
    (18, "multi_opaque_rect", 2, 397, &[RECT, &[B(1); 3], RECT_LIST]),
    (19, "fast_index", 2, 285, FAST_TEXT),
    (24, "fast_glyph", 2, 285, FAST_TEXT),
    (25, "ellipse_sc", 1, 13, &[RECT, ROP, &[B(1), B(3)]]),
    (26, "ellipse_cb", 2, 27, &[RECT, ROP, &[B(1)], COLORS, BRUSH]),
    (27, "glyph_index", 3, 297, &[&[B(1); 4], COLORS, &[B(2); 8], BRUSH, &[B(2), B(2), Data(1)]]),
];

/// The fields in `flags`, filled with `0xff`. Any data has the most bytes that are allowed.
fn body(fields: &[&[Field]], flags: u32, delta_coordinates: bool) -> Vec<u8> {
    let mut body = Vec::new();
    for (index, field) in fields.concat().into_iter().enumerate() {
        let len = match field {
            _ if flags >> index & 1 == 0 => 0,
            B(len) => len,
            C => 2 - usize::from(delta_coordinates),
            Data(size_len) => {
                let size: usize = [255, 383][size_len - 1];
                body.extend(&size.to_le_bytes()[..size_len]);
                size
            }
        };
        body.resize(body.len() + len, 0xff);
    }
    body
}

/// Asserts that `order` is one whole order, alone and before another, and that no part of it is.
#[track_caller]
fn is_one_order(order: &[u8], class: Class, code: u8, name: &str) {
    let followed = [order, &bytes(&[LINE])].concat();
    let orders = walk(&mut Decoder::new(), &followed);
    assert_eq!(lengths(&orders), [order.len(), 16], "{name}");
    assert_eq!(
        (orders[0].class, orders[0].code, orders[0].type_name()),
        (class, code, name)
    );
    assert_eq!(walk(&mut Decoder::new(), order), orders[..1]);
    for len in 1..order.len() {
        let error = Decoder::new()
            .orders(&order[..len])
            .next()
            .unwrap()
            .unwrap_err();
        assert_eq!(*error.kind(), ErrorKind::Truncated, "{name} cut at {len}");
    }
}

#[test]
fn a_primary_order_with_every_field_has_the_specified_length() {
    for (code, name, flags_len, most, fields) in PRIMARY {
        let body = body(fields, u32::MAX, false);
        assert_eq!(body.len(), most, "{name}");
        let header = [0x0d, code].into_iter().chain(vec![0xff; flags_len]);
        let order: Vec<_> = header
            .chain(bytes(&["0f 0100 0200 0300 0400"]))
            .chain(body)
            .collect();
        is_one_order(&order, Class::Primary, code, name);
    }
}

#[test]
fn any_header_and_choice_of_fields_is_stepped_over() {
    let mut rng = fastrand::Rng::with_seed(15);
    let mut decoder = Decoder::new();
    let (mut current, mut sides) = (PRIMARY[1], [0_i16; 4]);
    for _ in 0..2000 {
        let (mut update, mut expected) = (Vec::new(), Vec::new());
        for _ in 0..rng.usize(1..8) {
            let control = rng.u8(..) & !0x02 | 0x01;
            let mut order = vec![control];
            if control & 0x08 != 0 {
                current = PRIMARY[rng.usize(..PRIMARY.len())];
                order.push(current.0);
            }
            let (code, _, flags_len, _, fields) = current;
            let flags_len = flags_len.saturating_sub(usize::from(control >> 6));
            let flags = rng.u32(..1 << (8 * flags_len));
            order.extend(&flags.to_le_bytes()[..flags_len]);
            if control & 0x24 == 0x04 {
                let side_flags = rng.u8(..);
                order.push(side_flags);
                for (index, side) in sides.iter_mut().enumerate() {
                    if side_flags & 0x10 << index != 0 {
                        let step = rng.i8(..);
                        *side = side.wrapping_add(step.into());
                        order.push(step as u8);
                    } else if side_flags & 0x01 << index != 0 {
                        *side = rng.i16(..);
                        order.extend(side.to_le_bytes());
                    }
                }
            }
            order.extend(body(fields, flags, control & 0x10 != 0));
            expected.push((
                code,
                order.len(),
                (control & 0x04 != 0).then_some(sides.into()),
            ));
            update.extend(order);
        }
        let orders = walk(&mut decoder, &update).into_iter();
        let found: Vec<_> = orders
            .map(|order| (order.code, order.bytes.len(), order.bounds))
            .collect();
        assert_eq!(found, expected);
    }
}

#[test]
fn a_secondary_order_of_any_type_is_as_long_as_it_says() {
    for (order, code, name) in [
        ("03 0100 0000 07 ffffffffffffffff", 7, "cache_brush"),
        (
            "03 ffff 0000 05 ffffffffffff",
            5,
            "cache_bitmap_v2_compressed",
        ),
        ("03 f9ff 0000 03", 3, "cache_glyph"),
        ("ff faff ffff 16 ff", 0x16, "unknown"),
    ] {
        is_one_order(&bytes(&[order]), Class::Secondary, code, name);
    }
}

#[test]
fn every_alternate_secondary_order_is_stepped_over() {
    let nine_grid = "12 20 0100 0800 0900 05000000 0100 0200 0300 0400 ffffff00";
    for (order, code, name) in [
        ("02 ffff", 0, "switch_surface"),
        ("06 ff7f 4000 2000", 1, "create_offscreen_bitmap"),
        (
            "06 0180 4000 2000 0200 0500 0600",
            1,
            "create_offscreen_bitmap",
        ),
        (
            "0a 03 20 0100 0800 0900 0010 0300 aabbcc",
            2,
            "stream_bitmap_first",
        ),
        (
            "0a 04 20 0100 0800 0900 00100100 0300 aabbcc",
            2,
            "stream_bitmap_first",
        ),
        ("0e 01 0100 0300 aabbcc", 3, "stream_bitmap_next"),
        (nine_grid, 4, "create_nine_grid_bitmap"),
        ("16 ff 0300 09000000 09000000 aabbcc", 5, "gdiplus_first"),
        ("1a ff 0300 aabbcc", 6, "gdiplus_next"),
        ("1e ff 0300 09000000 09000000 aabbcc", 7, "gdiplus_end"),
        (
            "22 01 0400 0500 0300 09000000 aabbcc",
            8,
            "gdiplus_cache_first",
        ),
        ("26 01 0400 0500 0300 aabbcc", 9, "gdiplus_cache_next"),
        (
            "2a 01 0400 0500 0300 09000000 aabbcc",
            10,
            "gdiplus_cache_end",
        ),
        ("2e 0b00 00000021 2a000000", 11, "window"),
        ("2e 0700 01000004", 11, "window"),
        ("32 06 0400 2a000000", 12, "desktop_composition"),
        (FRAME_MARKER, 13, "frame_marker"),
    ] {
        is_one_order(&bytes(&[order]), Class::Alternate, code, name);
    }
}
