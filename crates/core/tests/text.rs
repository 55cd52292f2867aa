//! Text decoding and places in text.

use deltapack_core::{Budget, Place, text};

fn decode(bytes: &[u8]) -> Result<String, String> {
    text::decode(bytes, &Budget::for_file(None, 0))
        .map(String::from)
        .map_err(|error| error.to_string())
}

#[test]
fn every_unicode_form_gives_the_same_text() {
    let clean = "data Å 😀\n";
    for text in [clean.to_owned(), format!("\u{feff}{clean}")] {
        let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let forms: [Vec<u8>; 3] = [
            text.clone().into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for bytes in forms {
            assert_eq!(decode(&bytes).unwrap(), clean);
            assert!(text::decode_head(&bytes[..13]).starts_with("data "));
        }
    }
}

#[test]
fn broken_text_is_refused_at_its_place() {
    assert_eq!(
        decode(b"a\r\n\xc3\x85\xe9").unwrap_err(),
        "at line 2, column 2: the text is not valid UTF-8; save it as UTF-8"
    );
    for broken in [&b"\xff\xfea\0\0\xd8"[..], b"\xff\xfea\0b"] {
        assert_eq!(
            decode(broken).unwrap_err(),
            "at line 1, column 2: the text is not valid UTF-16"
        );
    }
}

#[test]
fn each_kind_of_line_end_counts_once() {
    let place = Place::in_text(b"a\nb\r\nc\rde", 8);
    assert_eq!(place, Place::Line { line: 4, column: 2 });
}

#[test]
fn an_excerpt_is_one_short_line() {
    assert_eq!(deltapack_core::message::excerpt("a\n\x1bé"), r"a\n\u{1b}é");
    assert_eq!(
        deltapack_core::message::excerpt(&"é".repeat(101)),
        "é".repeat(100) + "..."
    );
}
