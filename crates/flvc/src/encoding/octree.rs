//! The data stream before zlib: the tree in accelerated depth-first order.
//!
//! The children of a node stand together, masks first, and are followed by the subtree of each in
//! turn. A complete branch has the mask 0 and no masks below it. [`Bounds::Tight`] applies the
//! single-octant optimization.
//!
//! The stream opens with the root's mask and values. Octant `4x + 2y + z` is that bit of a mask, and
//! voxels have no masks. After a group's masks comes, for each element of each attribute, how far each
//! child is from the parent. Bit *b* of child *k* of *n* goes to bit `b·n + k`. A complete subtree of
//! one value is therefore only zeros, which a grid writes and reads as a fill.
//!
//! With centred bounds, signed minima stay at −1 or below, as in the reference codec.

use crate::decode::Walker;
use crate::quota::Quota;
use crate::{Bounds, Encoder, Header, ReadOptions, Result, Volume, WriteOptions};

/// The header and the uncompressed stream of `volume`.
pub fn encode(volume: &Volume, bounds: Bounds) -> Result<(Header, Vec<u8>)> {
    let options = WriteOptions::default().with_bounds(bounds);
    let mut encoder = Encoder::new(volume.schema().clone(), &options);
    encoder.push(volume)?;
    encoder.into_stream()
}

/// The voxels of an uncompressed stream, in its order.
pub fn decode(header: &Header, stream: &[u8], options: &ReadOptions) -> Result<Volume> {
    let quota = Quota::new(&options.limits, stream.len());
    Walker::new(header, quota, options.region)?.read_to_end(|walker| walker.feed_last(stream))
}
