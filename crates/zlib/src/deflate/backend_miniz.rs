//! Raw deflate by miniz_oxide.

use miniz_oxide::deflate::core::{
    CompressionStrategy, CompressorOxide, TDEFLFlush, compress_to_output,
    create_comp_flags_from_zip_params,
};

use super::{Options, Strategy};

/// Deflates `data`, which follows `window`, up to a byte boundary or the end of the stream.
pub(super) fn deflate(window: &[u8], data: &[u8], last: bool, options: &Options) -> Vec<u8> {
    let strategy = match options.strategy {
        Strategy::Default | Strategy::Sparse | Strategy::SparseLong | Strategy::Short => {
            CompressionStrategy::Default
        }
        Strategy::Filtered => CompressionStrategy::Filtered,
        Strategy::Rle | Strategy::LongRuns => CompressionStrategy::RLE,
        Strategy::HuffmanOnly => CompressionStrategy::HuffmanOnly,
    };
    let flags = create_comp_flags_from_zip_params(options.level().into(), -15, strategy as i32);
    let mut compressor = CompressorOxide::new(flags);
    if !window.is_empty() {
        // miniz_oxide takes no dictionary: compress the window and drop what comes out.
        compress_to_output(&mut compressor, window, TDEFLFlush::Sync, |_| true);
    }
    let flush = if last {
        TDEFLFlush::Finish
    } else {
        TDEFLFlush::Sync
    };
    let mut out = Vec::new();
    let (_, read) = compress_to_output(&mut compressor, data, flush, |bytes| {
        out.extend_from_slice(bytes);
        true
    });
    assert_eq!(read, data.len(), "the output callback never refuses");
    out
}
