//! The binary's reader of pasted hex and hex dumps.

#![no_main]

#[path = "../../../crates/cli/src/rdp/hex_text/mod.rs"]
mod hex_text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = hex_text::parse(&String::from_utf8_lossy(bytes));

    // Any bytes come back from a dump in the layout of xxd.
    let mut dump = String::new();
    for (index, row) in bytes.chunks(16).take(4).enumerate() {
        let groups: Vec<_> = row.chunks(2).map(hex::encode).collect();
        let shown = |&byte: &u8| {
            if matches!(byte, b' '..=b'~') {
                char::from(byte)
            } else {
                '.'
            }
        };
        let text: String = row.iter().map(shown).collect();
        dump += &format!("{:08x}: {:39}  {text}\n", 16 * index, groups.join(" "));
    }
    assert_eq!(
        hex_text::parse(&dump).unwrap(),
        bytes[..bytes.len().min(64)]
    );
});
