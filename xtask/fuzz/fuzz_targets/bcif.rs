//! BinaryCIF: whatever is read keeps its content through text and through BinaryCIF.

#![no_main]

mod cif_round_trip;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cif_round_trip::check(bytes, binarycif::Format::Binary));
