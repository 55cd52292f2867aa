//! XML: its encodings, its entities, and the text of fields.

#![no_main]

mod x3d_common;

use x3d_fi_encoders::{Format, decode_with, sniff, xml};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if sniff(bytes) == Some(Format::FastInfoset) {
        return;
    }
    if let Ok(document) = decode_with(bytes, &x3d_common::small_limits()) {
        x3d_common::assert_same(
            &document,
            xml::encode(&document).map(String::into_bytes),
            0.0,
        );
        x3d_common::assert_survives(&document, bytes.len());
    }
});
