//! The values of one node's children: delta coding, de-interleaving and bit interleaving in one step.

use bitstream::interleave;

use crate::encoding::container::Coding;
use crate::encoding::delta;
use crate::{Bounds, Header, Type};

/// Spare bytes after every buffer that is handed in, so that whole words can be loaded and stored
/// whatever the number of children.
pub(crate) const SLACK: usize = 32;

/// The mask of a node that has all eight children, all the way down.
pub(crate) const COMPLETE: u8 = 0;

/// Which octants a node has.
#[inline]
pub(crate) fn octants(mask: u8) -> u8 {
    if mask == COMPLETE { u8::MAX } else { mask }
}

/// Converts between up to eight records and their bytes in the stream.
#[derive(Debug)]
pub(crate) struct GroupCodec {
    runs: Vec<Run>,
    stride: usize,
    /// Whether a record is four unsigned bytes, as a colour is.
    four_bytes: bool,
}

/// The components of one attribute.
#[derive(Debug)]
struct Run {
    ty: Type,
    coding: Coding,
    cardinality: u8,
}

impl GroupCodec {
    pub(crate) fn new(header: &Header) -> Self {
        let stored = header.codings().filter(|(it, _)| !it.is_position());
        let runs: Vec<_> = stored
            .map(|(attribute, coding)| Run {
                ty: attribute.ty(),
                coding,
                cardinality: attribute.cardinality(),
            })
            .collect();
        let stride = header.schema().stride();
        Self {
            four_bytes: stride == 4 && runs.iter().all(|it| matches!(it.ty, Type::U8 | Type::Bool)),
            runs,
            stride,
        }
    }

    /// The bytes of a record.
    #[inline]
    pub(crate) fn stride(&self) -> usize {
        self.stride
    }

    /// Writes the minima of `count` records to `parent`, and their deltas to `out`.
    #[inline(always)]
    pub(crate) fn encode(
        &self,
        children: &[u8],
        count: usize,
        bounds: Bounds,
        parent: &mut [u8],
        out: &mut [u8],
    ) {
        if self.four_bytes {
            four_bytes::encode(children, count, parent, out);
        } else if self.stride > 0 {
            self.encode_any(children, count, bounds, parent, out);
        }
    }

    /// Writes the `count` records that `deltas` and `parent` stand for to `children`.
    #[inline(always)]
    pub(crate) fn decode(&self, deltas: &[u8], count: usize, parent: &[u8], children: &mut [u8]) {
        if self.four_bytes {
            four_bytes::decode(deltas, count, parent, children);
        } else if self.stride > 0 {
            self.decode_any(deltas, count, parent, children);
        }
    }

    fn for_each_component(&self, mut visit: impl FnMut(usize, &Run)) {
        let mut offset = 0;
        for run in &self.runs {
            for _ in 0..run.cardinality {
                visit(offset, run);
                offset += run.ty.width();
            }
        }
    }

    fn encode_any(
        &self,
        children: &[u8],
        count: usize,
        bounds: Bounds,
        parent: &mut [u8],
        out: &mut [u8],
    ) {
        let values = &mut [0; 8][..count];
        self.for_each_component(|offset, &Run { ty, .. }| {
            for (child, value) in values.iter_mut().enumerate() {
                *value = ty.load(&children[child * self.stride + offset..]);
            }
            // The reference starts from all ones, so its signed minima are never above -1.
            let ceiling = match bounds {
                Bounds::Centred => ty.mask(),
                Bounds::Tight => values[0],
            };
            let minimum = delta::subtract_minimum(values, ty, ceiling);
            ty.store(minimum, &mut parent[offset..]);
            let plane = &mut out[offset * count..][..ty.width() * count];
            interleave::encode(values, ty.width(), plane);
        });
    }

    fn decode_any(&self, deltas: &[u8], count: usize, parent: &[u8], children: &mut [u8]) {
        let values = &mut [0; 8][..count];
        self.for_each_component(|offset, &Run { ty, coding, .. }| {
            let base = ty.load(&parent[offset..]);
            let plane = &deltas[offset * count..][..ty.width() * count];
            match coding {
                Coding::Interleaved => {
                    interleave::decode(plane, ty.width(), values);
                    values
                        .iter_mut()
                        .for_each(|it| *it = delta::add(base, *it, ty));
                }
                Coding::PlainFloat => {
                    for (value, bytes) in values.iter_mut().zip(plane.chunks_exact(ty.width())) {
                        *value = add_floats(base, ty.load(bytes), ty);
                    }
                }
            }
            for (child, &value) in values.iter().enumerate() {
                ty.store(value, &mut children[child * self.stride + offset..]);
            }
        });
    }
}

fn add_floats(a: u64, b: u64, ty: Type) -> u64 {
    match ty {
        Type::F32 => (f32::from_bits(a as u32) + f32::from_bits(b as u32))
            .to_bits()
            .into(),
        _ => (f64::from_bits(a) + f64::from_bits(b)).to_bits(),
    }
}

/// Eight records of four bytes at a time, with no branch on how many are real.
mod four_bytes {
    use std::array::from_fn;

    use bitstream::interleave;
    use bytemuck::pod_read_unaligned;

    /// From byte `32 - 4n` on: zeros over `n` records, then ones.
    static ABSENT: [[u8; 32]; 2] = [[0; 32], [0xff; 32]];

    #[inline(always)]
    pub(super) fn encode(children: &[u8], count: usize, parent: &mut [u8], out: &mut [u8]) {
        let mut values = [0; 32];
        let absent = &ABSENT.as_flattened()[32 - 4 * count..];
        let minima = fill_and_minimize(&children[..32], &absent[..32], &mut values);
        parent[..4].copy_from_slice(&minima);

        // No byte is below its minimum, so none borrows from the next.
        let records: [[u8; 4]; 8] = bytemuck::cast(values);
        let deltas = records.map(|it| u32::from_le_bytes(it) - u32::from_le_bytes(minima));
        let pairs = from_fn(|at| u64::from(deltas[at]) | u64::from(deltas[at + 4]) << 32);
        let planes = transpose(pairs).map(|plane| interleave::encode_bytes(plane, count));
        let out = &mut out[..32];
        for (component, plane) in planes.into_iter().enumerate() {
            out[component * count..][..8].copy_from_slice(&plane.to_le_bytes());
        }
    }

    /// Sets `values` to the records with ones over the absent, and returns their minima.
    // Inlined, it is compiled a byte at a time.
    #[inline(never)]
    fn fill_and_minimize(children: &[u8], absent: &[u8], values: &mut [u8; 32]) -> [u8; 4] {
        let (children, absent) = (&children[..32], &absent[..32]);
        for at in 0..32 {
            values[at] = children[at] | absent[at];
        }
        let four: [u8; 16] = from_fn(|at| values[at].min(values[at + 16]));
        let two: [u8; 8] = from_fn(|at| four[at].min(four[at + 8]));
        from_fn(|at| two[at].min(two[at + 4]))
    }

    #[inline(always)]
    pub(super) fn decode(deltas: &[u8], count: usize, parent: &[u8], children: &mut [u8]) {
        let deltas = &deltas[..32];
        let planes: [u64; 4] = from_fn(|component| {
            u64::from_le_bytes(pod_read_unaligned(&deltas[component * count..][..8]))
        });
        let pairs = transpose(planes.map(|plane| interleave::decode_bytes(plane, count)));
        let records: [[u8; 4]; 8] =
            from_fn(|at| ((pairs[at % 4] >> (at / 4 * 32)) as u32).to_le_bytes());
        let deltas: [u8; 32] = bytemuck::cast(records);
        let parent: [u8; 32] = bytemuck::cast([pod_read_unaligned::<u32>(&parent[..4]); 8]);
        let values: [u8; 32] = from_fn(|at| deltas[at].wrapping_add(parent[at]));
        children[..32].copy_from_slice(&values);
    }

    /// Transposes two 4 × 4 matrices of bytes: the low halves of the words, and the high halves.
    #[inline(always)]
    fn transpose(mut rows: [u64; 4]) -> [u64; 4] {
        const BYTES: u64 = 0x00ff_00ff_00ff_00ff;
        const PAIRS: u64 = 0x0000_ffff_0000_ffff;
        for (a, b, distance, mask) in [
            (0, 1, 8, BYTES),
            (2, 3, 8, BYTES),
            (0, 2, 16, PAIRS),
            (1, 3, 16, PAIRS),
        ] {
            let difference = (rows[a] >> distance ^ rows[b]) & mask;
            rows[a] ^= difference << distance;
            rows[b] ^= difference;
        }
        rows
    }
}
