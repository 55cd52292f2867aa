//! What must hold for any X3D document that was read.

use x3d_fi_encoders::{
    Dialect, DiffOptions, Document, ErrorKind, ReadOptions, Result, WriteOptions, decode, diff,
    encode_with, xml,
};

pub fn small_limits() -> ReadOptions {
    let mut options = ReadOptions::default();
    options.limits.max_memory = Some(1 << 20);
    options.limits.max_depth = 64;
    options
}

/// Each output is either refused as one that cannot hold the document, or reads back the same.
pub fn assert_survives(document: &Document, variant: usize) {
    let mut options = WriteOptions::default();
    options.level = 1;
    options.dialect = [Dialect::Portable, Dialect::Vtk, Dialect::Standard][variant % 3];
    options.tolerance = (variant % 2 == 1).then_some(0.01);
    assert_same(
        document,
        encode_with(document, &options),
        options.tolerance.unwrap_or(0.0),
    );
    match xml::encode(document).map(|text| decode(text.as_bytes())) {
        // We write references to external entities, and refuse to read them.
        Ok(Err(error)) => assert!(matches!(error.kind(), ErrorKind::Unsupported(_)), "{error}"),
        Ok(Ok(_)) => {}
        Err(error) => assert!(
            matches!(error.kind(), ErrorKind::Unrepresentable(_)),
            "{error}"
        ),
    }
}

pub fn assert_same(document: &Document, written: Result<Vec<u8>>, tolerance: f64) {
    match written {
        Ok(bytes) => {
            let mut options = DiffOptions::default();
            options.tolerance = tolerance;
            assert_eq!(
                diff(document, &decode(&bytes).unwrap(), &options).next(),
                None
            );
        }
        Err(error) => assert!(
            matches!(error.kind(), ErrorKind::Unrepresentable(_)),
            "{error}"
        ),
    }
}
