//! Raw deflate by zlib-rs.

use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Status};

use super::{Options, Strategy};

/// Deflates `data`, which follows `window`, up to a byte boundary or the end of the stream.
pub(super) fn deflate(window: &[u8], data: &[u8], last: bool, options: &Options) -> Vec<u8> {
    let (window_bits, mem_level) = table_sizes(window.len() + data.len());
    let mut deflate = Deflate::new_with_config(DeflateConfig {
        level: options.level().into(),
        window_bits: -window_bits,
        mem_level,
        strategy: match options.strategy {
            Strategy::Default | Strategy::Sparse | Strategy::SparseLong | Strategy::Short => {
                zlib_rs::Strategy::Default
            }
            Strategy::Filtered => zlib_rs::Strategy::Filtered,
            Strategy::Rle | Strategy::LongRuns => zlib_rs::Strategy::Rle,
            Strategy::HuffmanOnly => zlib_rs::Strategy::HuffmanOnly,
        },
        ..DeflateConfig::default()
    });
    if !window.is_empty() {
        deflate
            .set_dictionary(window)
            .expect("a new raw stream takes a dictionary");
    }
    let flush = if last {
        DeflateFlush::Finish
    } else {
        DeflateFlush::SyncFlush
    };
    let growth = data.len() / 2 + 128;
    let mut out = vec![0; growth];
    loop {
        let (read, written) = (deflate.total_in() as usize, deflate.total_out() as usize);
        let status = deflate
            .compress(&data[read..], &mut out[written..], flush)
            .expect("deflate accepts any bytes");
        let written = deflate.total_out() as usize;
        if status == Status::StreamEnd || (!last && written < out.len()) {
            out.truncate(written);
            out.shrink_to_fit();
            return out;
        }
        out.resize(out.len() + growth, 0);
    }
}

/// The least `window_bits` and `mem_level` whose window and buffer of symbols hold all `len` bytes.
///
/// A new deflater clears both, which for a short input takes longer than the work. An old one is
/// not reused, as its window keeps earlier bytes that could sway the choice of matches.
fn table_sizes(len: usize) -> (i32, i32) {
    /// What zlib keeps free at the end of its window.
    const LOOKAHEAD: usize = 262;
    let default = DeflateConfig::default();
    let bits = (len + LOOKAHEAD).ilog2() as i32 + 1;
    (
        bits.min(default.window_bits),
        (bits - 6).min(default.mem_level),
    )
}
