//! BinaryCIF: a map that is vetted gives what rmpv gives.

#![no_main]

mod cif_shortcuts;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cif_shortcuts::check(bytes, binarycif::Format::Binary));
