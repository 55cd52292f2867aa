//! Fast Infoset documents, in every dialect.

#![no_main]

mod x3d_common;

use x3d_fi_encoders::fast_infoset::{Reader, inspect};
use x3d_fi_encoders::{check, decode_with};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = x3d_common::small_limits();
    let Ok(reader) = Reader::new(bytes, &options) else {
        return;
    };
    let streamed = reader.map_while(Result::ok).count();
    let (_, totals) = (inspect(bytes, 2, &options), check(bytes, &options));
    if let Ok(document) = decode_with(bytes, &options) {
        assert_eq!(streamed, document.events().len());
        assert_eq!(totals.unwrap().elements, document.elements().count());
        x3d_common::assert_survives(&document, bytes.len());
    }
});
