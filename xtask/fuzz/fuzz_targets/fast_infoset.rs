//! Fast Infoset documents, in every dialect.

#![no_main]

mod x3d_common;

use x3d_fi_encoders::fast_infoset::{Reader, inspect};
use x3d_fi_encoders::{Warning, check, decode_with};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = x3d_common::small_limits();
    let Ok(mut reader) = Reader::new(bytes, &options) else {
        return;
    };
    let streamed = reader.try_fold(0, |count, event| event.map(|_| count + 1));
    let (_, totals) = (inspect(bytes, 2, &options), check(bytes, &options));
    if let Ok(document) = decode_with(bytes, &options) {
        // A stream cannot mend a file, so it must refuse it.
        let mut warnings = document.warnings().iter();
        let is_mended = warnings.any(|it| matches!(it, Warning::UnclosedPointSets { .. }));
        let expected = (!is_mended).then_some(document.events().len());
        assert_eq!(streamed.ok(), expected);
        assert_eq!(totals.unwrap().elements, document.elements().count());
        x3d_common::assert_survives(&document, bytes.len());
    }
});
