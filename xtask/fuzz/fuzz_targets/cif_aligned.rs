//! CIF text: rows at fixed offsets give what the lexer gives, and so do rows that break the pattern.

#![no_main]

mod cif_shortcuts;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    cif_shortcuts::check(bytes, binarycif::Format::Text);
    cif_shortcuts::check(&with_repeated_rows(bytes), binarycif::Format::Text);
});

/// Mutations would seldom make a pattern by themselves. So each line that ends with a space comes
/// five times, unless it starts with a tag, and the lines after it get to break that.
fn with_repeated_rows(bytes: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        let is_row = line.ends_with(b" \n") && !line.starts_with(b"_");
        text.extend(line.repeat(if is_row { 5 } else { 1 }));
    }
    // The last rows of a text are always left to the lexer.
    text.extend([b' '; 64]);
    text
}
