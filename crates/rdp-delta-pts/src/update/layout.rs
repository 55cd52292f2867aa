//! The fields of the 22 primary orders (MS-RDPEGDI 2.2.2.2.1.1.2.1 to 22).

use crate::order::OrderType;

/// Each type's code, name and fields. A digit is a field of that many bytes, and `c` a coordinate.
/// `v` and `w` are data after a length of one and of two bytes; they only come last.
/// `11117` is a brush, and spaces only help the eye.
const TYPES: [(u8, &str, &str); 22] = [
    (0x00, "dst_blt", "cccc 1"),
    (0x01, "pat_blt", "cccc 133 11117"),
    (0x02, "scr_blt", "cccc 1 cc"),
    (0x07, "draw_nine_grid", "cccc 2"),
    (0x08, "multi_draw_nine_grid", "cccc 2 1w"),
    (0x09, "line_to", "2 cccc 31113"),
    (0x0a, "opaque_rect", "cccc 111"),
    (0x0b, "save_bitmap", "4 cccc 1"),
    (0x0d, "mem_blt", "2 cccc 1 cc 2"),
    (0x0e, "mem3_blt", "2 cccc 1 cc 33 11117 2"),
    (0x0f, "multi_dst_blt", "cccc 1 1w"),
    (0x10, "multi_pat_blt", "cccc 133 11117 1w"),
    (0x11, "multi_scr_blt", "cccc 1 cc 1w"),
    (0x12, "multi_opaque_rect", "cccc 111 1w"),
    (0x13, "fast_index", "1233 cccc cccc cc v"),
    (0x14, "polygon_sc", "cc 113 1v"),
    (0x15, "polygon_cb", "cc 1133 11117 1v"),
    (0x16, "polyline", "cc 123 1v"),
    (0x18, "fast_glyph", "1233 cccc cccc cc v"),
    (0x19, "ellipse_sc", "cccc 113"),
    (0x1a, "ellipse_cb", "cccc 1133 11117"),
    (0x1b, "glyph_index", "111133 2222 2222 11117 22 v"),
];

/// The field flags have three bytes at most.
const FLAG_BYTES: usize = 3;

/// A row of [`TYPES`], arranged so that an order's length takes no loop over its fields.
pub(super) struct Layout {
    /// By how many bytes of them an order leaves out, the field flags that it has.
    pub(super) sent_flags: [SentFlags; 4],
    /// The flag of a `v` or `w` field, or 0.
    pub(super) data_flag: u32,
    /// The bytes that give that field's size.
    pub(super) data_size_len: u8,
    /// For each byte of flags, for two-byte and for one-byte coordinates, and for each value of the byte:
    /// the bytes that the flagged fields take together.
    sums: [[[u8; 256]; 2]; FLAG_BYTES],
}

/// The bytes of field flags that an order has, as a mask and as a number.
#[derive(Clone, Copy)]
pub(super) struct SentFlags {
    pub(super) mask: u32,
    pub(super) len: u8,
}

static LAYOUTS: [Layout; TYPES.len()] = {
    let (mut layouts, mut row) = ([const { Layout::new(&[]) }; TYPES.len()], 0);
    while row < TYPES.len() {
        layouts[row] = Layout::new(TYPES[row].2.as_bytes());
        row += 1;
    }
    layouts
};

pub(super) fn name(code: u8) -> Option<&'static str> {
    TYPES.iter().find(|row| row.0 == code).map(|row| row.1)
}

/// `None` for the three shapes, which are decoded, and for an unknown type. All other orders then
/// take a single test.
#[inline(always)]
pub(super) fn to_step_over(code: u8) -> Option<&'static Layout> {
    static BY_CODE: [Option<&Layout>; 256] = {
        let (mut by_code, mut row) = ([None; 256], 0);
        while row < TYPES.len() {
            let code = TYPES[row].0;
            if OrderType::from_number(code).is_none() {
                by_code[code as usize] = Some(&LAYOUTS[row]);
            }
            row += 1;
        }
        by_code
    };
    BY_CODE[usize::from(code)]
}

impl Layout {
    const fn new(mut fields: &[u8]) -> Self {
        let mut layout = Self {
            sent_flags: [SentFlags { mask: 0, len: 0 }; 4],
            data_flag: 0,
            data_size_len: 0,
            sums: [[[0; 256]; 2]; FLAG_BYTES],
        };
        let mut count = 0;
        while let [field, later @ ..] = fields {
            fields = later;
            match field {
                b' ' => continue,
                b'v' => (layout.data_flag, layout.data_size_len) = (1 << count, 1),
                b'w' => (layout.data_flag, layout.data_size_len) = (1 << count, 2),
                b'c' => layout.add(count, [2, 1]),
                digit => layout.add(count, [*digit - b'0'; 2]),
            }
            count += 1;
        }
        // The specification leaves room for one flag more than there are fields.
        let all = (count + 1).div_ceil(8);
        let mut len = 1;
        while len <= all {
            layout.sent_flags[all - len] = SentFlags {
                mask: !(u32::MAX << (8 * len)),
                len: len as u8,
            };
            len += 1;
        }
        layout
    }

    /// Adds a field's size, under each form of coordinate, to every sum that has its flag.
    const fn add(&mut self, field: usize, sizes: [u8; 2]) {
        let mut flags = 0;
        while flags < 256 {
            if flags >> (field % 8) & 1 != 0 {
                self.sums[field / 8][0][flags] += sizes[0];
                self.sums[field / 8][1][flags] += sizes[1];
            }
            flags += 1;
        }
    }

    /// The bytes of the fields in `flags & mask`, without any `v` or `w`. Flags past the last field
    /// add none. The mask keeps or drops whole bytes, so the look-ups need not wait for it.
    #[inline(always)]
    pub(super) fn fixed_len(&self, flags: u32, mask: u32, delta_coordinates: bool) -> usize {
        let of_byte = |index: usize| {
            let sums = &self.sums[index][usize::from(delta_coordinates)];
            sums[usize::from(flags.to_le_bytes()[index])] & mask.to_le_bytes()[index]
        };
        let mut len = of_byte(0) + of_byte(1);
        // Only GlyphIndex has more than 16 fields.
        if (flags & mask) >> 16 != 0 {
            len += of_byte(2);
        }
        len.into()
    }
}
