//! BinaryCIF, block by block and with a selection.

#![no_main]

mod cif_stream;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cif_stream::check(bytes, binarycif::Format::Binary));
