//! FLVC files.

#![no_main]

mod voxels;

use flvc::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    voxels::check(bytes, Format::Flvc);

    // Few mutations keep a checksum right, so what follows the header is also tried as the tree.
    let mut tree = bytes;
    if flvc::encoding::container::decode(&mut tree).is_ok() {
        let mut file = bytes[..bytes.len() - tree.len()].to_vec();
        let mut options = zlib::Options::new(zlib::Container::Zlib, 1);
        options.strategy = zlib::Strategy::LongRuns;
        zlib::compress_into(tree, &options, &mut file);
        voxels::check(&file, Format::Flvc);
    }
});
