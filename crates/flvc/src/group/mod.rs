//! The values of one node's children: delta coding, de-interleaving and bit interleaving in one step.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod block;
mod four_bytes;

use std::array::from_fn;

use bitstream::interleave;

use self::four_bytes::Kernel;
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

/// The bytes that the stream has below a complete node which spans 2^`height` voxels.
#[inline]
pub(crate) fn complete_len(height: u32, stride: usize) -> u64 {
    // 8 + 64 + … + 8^height.
    let records = ((1u64 << (3 * height)) - 1) / 7 * 8;
    records.saturating_mul(stride as u64)
}

/// Converts between up to eight records and their bytes in the stream.
#[derive(Debug)]
pub(crate) struct GroupCodec {
    runs: Vec<Run>,
    stride: usize,
    /// The fast path, if a record is four unsigned bytes.
    four_bytes: Option<Kernel>,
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
        let all_bytes = runs.iter().all(|it| matches!(it.ty, Type::U8 | Type::Bool));
        Self {
            four_bytes: (stride == 4 && all_bytes).then(Kernel::detect),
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
        if let Some(kernel) = self.four_bytes {
            *head_mut(parent) = kernel.encode(head(children), count, head_mut(out));
        } else if self.stride > 0 {
            self.encode_any(children, count, bounds, parent, out);
        }
    }

    /// Writes the `count` records that `deltas` and `parent` stand for to `children`, which has room for eight.
    #[inline(always)]
    pub(crate) fn decode(&self, deltas: &[u8], count: usize, parent: &[u8], children: &mut [u8]) {
        if let Some(kernel) = self.four_bytes {
            kernel.decode(head(deltas), count, *head(parent), head_mut(children));
        } else if self.stride == 1 {
            let deltas = interleave::decode_bytes(u64::from_le_bytes(*head(deltas)), count);
            let parents = u64::from_le_bytes([parent[0]; 8]);
            *head_mut(children) = four_bytes::add_bytes(deltas, parents).to_le_bytes();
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
        self.for_each_component(|offset, &Run { ty, .. }| {
            // The last child stands in for the absent ones, so that no loop depends on the count.
            let mut values: [u64; 8] =
                from_fn(|child| ty.load(&children[child.min(count - 1) * self.stride + offset..]));
            // The reference starts from all ones, so its signed minima are never above -1.
            let ceiling = match bounds {
                Bounds::Centred => ty.mask(),
                Bounds::Tight => values[0],
            };
            let minimum = delta::subtract_minimum(&mut values, ty, ceiling);
            ty.store(minimum, &mut parent[offset..]);
            for place in 0..ty.width() {
                let bytes = u64::from_le_bytes(values.map(|it| (it >> (8 * place)) as u8));
                *head_mut(&mut out[(offset + place) * count..]) =
                    interleave::encode_bytes(bytes, count).to_le_bytes();
            }
        });
    }

    fn decode_any(&self, deltas: &[u8], count: usize, parent: &[u8], children: &mut [u8]) {
        self.for_each_component(|offset, &Run { ty, coding, .. }| {
            let (base, plane) = (ty.load(&parent[offset..]), &deltas[offset * count..]);
            let values: [u64; 8] = match coding {
                Coding::Interleaved => {
                    let mut deltas = [0; 8];
                    for place in 0..ty.width() {
                        let bytes = interleave::decode_bytes(
                            u64::from_le_bytes(*head(&plane[place * count..])),
                            count,
                        );
                        for (delta, byte) in deltas.iter_mut().zip(bytes.to_le_bytes()) {
                            *delta |= u64::from(byte) << (8 * place);
                        }
                    }
                    from_fn(|child| delta::add(base, deltas[child], ty))
                }
                Coding::PlainFloat => from_fn(|child| {
                    add_floats(
                        base,
                        ty.load(&plane[child.min(count - 1) * ty.width()..]),
                        ty,
                    )
                }),
            };
            for (child, value) in values.into_iter().enumerate() {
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

const ALWAYS_SLACK: &str = "every buffer ends in slack";

#[inline]
fn head<const N: usize>(bytes: &[u8]) -> &[u8; N] {
    bytes.first_chunk().expect(ALWAYS_SLACK)
}

#[inline]
fn head_mut<const N: usize>(bytes: &mut [u8]) -> &mut [u8; N] {
    bytes.first_chunk_mut().expect(ALWAYS_SLACK)
}
