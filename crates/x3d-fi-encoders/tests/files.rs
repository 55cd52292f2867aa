//! What is around a document: options, gzip, empty files and I/O errors.

#![cfg(feature = "document")]

mod common;

use std::io;

use common::{read, sample};
use x3d_fi_encoders::fast_infoset::{self, Reader};
use x3d_fi_encoders::{
    Dialect, DiffOptions, Document, Error, ErrorKind, Gzip, Limits, Place, ReadOptions,
    WriteOptions, check, decode, encode, encode_with, xml,
};

fn gunzip(bytes: &[u8]) -> Vec<u8> {
    zlib::decompress(bytes, zlib::Container::Gzip, &zlib::Budget::unlimited()).unwrap()
}

#[test]
fn each_builder_sets_its_field() {
    let limits = Limits::default().with_max_memory(5).with_max_depth(6);
    let limits = ReadOptions::default().with_limits(limits).limits;
    assert_eq!((limits.max_memory, limits.max_depth), (Some(5), 6));
    let write = WriteOptions::default()
        .with_level(1)
        .with_dialect(Dialect::Vtk)
        .with_tolerance(0.5)
        .with_gzip(Gzip::Yes);
    assert_eq!(
        (write.level, write.dialect, write.tolerance, write.gzip),
        (1, Dialect::Vtk, Some(0.5), Gzip::Yes)
    );
    assert_eq!(DiffOptions::default().with_tolerance(0.25).tolerance, 0.25);
}

#[test]
fn both_encodings_are_gzipped_when_asked_and_read_back() {
    let document = read(sample("scene.x3d"));
    let options = WriteOptions::default().with_gzip(Gzip::Yes);
    let binary = encode_with(&document, &options).unwrap();
    assert_eq!(gunzip(&binary), encode(&document).unwrap());
    let mut text = Vec::new();
    xml::write_with(&document, &mut text, &options).unwrap();
    assert_eq!(gunzip(&text), xml::encode(&document).unwrap().as_bytes());
    for bytes in [&binary, &text] {
        assert_eq!(read(bytes), read(gunzip(bytes)));
        let totals = check(bytes, &ReadOptions::default()).unwrap();
        assert_eq!(totals.elements, document.elements().count());
    }
    let error = Reader::new(&binary, &ReadOptions::default()).unwrap_err();
    insta::assert_snapshot!(error, @"Fast Infoset header at byte 0x0: the input is gzipped, and must be unpacked first");
}

#[test]
fn an_empty_file_is_called_so() {
    let options = ReadOptions::default();
    let gzipped = zlib::compress(b"", &zlib::Options::new(zlib::Container::Gzip, 6));
    for bytes in [
        &b""[..],
        b" \r\n\t",
        b"\xef\xbb\xbf\n",
        b"\xff\xfe\n\0",
        &gzipped,
    ] {
        assert_eq!(decode(bytes).unwrap_err().to_string(), "the file is empty");
        assert_eq!(
            check(bytes, &options).unwrap_err().to_string(),
            "the file is empty"
        );
    }
    for bytes in [&b""[..], b"\n"] {
        let errors = [
            fast_infoset::inspect(bytes, 1, &options).unwrap_err(),
            Reader::new(bytes, &options).unwrap_err(),
        ];
        assert_eq!(
            errors.map(|error| error.to_string()),
            ["the file is empty"; 2]
        );
    }
}

#[test]
fn the_question_mark_works_in_a_function_that_returns_an_io_result() {
    fn copy(bytes: &[u8], out: &mut [u8]) -> io::Result<Document> {
        let document = decode(bytes)?;
        xml::write(&document, out)?;
        Ok(document)
    }
    let error = copy(b"<a>", &mut []).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::InvalidData);
    let inner = error.downcast::<Error>().unwrap();
    assert!(matches!(inner.kind(), ErrorKind::Truncated));
    assert_eq!(inner.place(), Some(Place::Line { line: 1, column: 4 }));
    assert_eq!(
        copy(b"<a/>", &mut []).unwrap_err().kind(),
        io::ErrorKind::WriteZero
    );
}
