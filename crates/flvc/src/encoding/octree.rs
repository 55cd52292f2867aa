//! The data stream before zlib: the tree in accelerated depth-first order.
//!
//! The children of a node stand together, masks first, and are followed by the subtree of each in
//! turn. A complete branch has the mask 0 and no masks below it. [`Bounds::Tight`] applies the
//! single-octant optimization.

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
