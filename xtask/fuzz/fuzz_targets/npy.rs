//! NumPy's arrays.

#![no_main]

mod voxels;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| voxels::check(bytes, flvc::Format::Npy));
