//! Telling the two formats apart by content.

/// The two forms of a CIF file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// BinaryCIF, usually `.bcif`.
    Binary,
    /// CIF 1.1 text, usually `.cif` or `.mmcif`.
    Text,
}

/// Recognizes a format by the first bytes of a file, after any gunzipping. 4 KiB is plenty, unless
/// text opens with comments that are longer.
pub fn sniff(head: &[u8]) -> Option<Format> {
    let has = |key: &str| memchr::memmem::find(head, key.as_bytes()).is_some();
    if starts_with_map(head) && (has("dataBlocks") || has("version") && has("encoder")) {
        return Some(Format::Binary);
    }
    opens_data_block(head).then_some(Format::Text)
}

/// Whether a file that starts with `head` is read as BinaryCIF, if `expected` is its format.
pub(crate) fn is_binary(head: &[u8], expected: Option<Format>) -> bool {
    expected.map_or(starts_with_map(head), |format| format == Format::Binary)
}

/// Whether the first byte is a MessagePack map's marker, which no CIF text starts with.
fn starts_with_map(bytes: &[u8]) -> bool {
    matches!(bytes.first(), Some(0x80..=0x8f | 0xde | 0xdf))
}

fn opens_data_block(head: &[u8]) -> bool {
    deltapack_core::text::decode_head(head)
        .split(['\n', '\r'])
        .map(str::trim_ascii_start)
        .find(|line| !line.is_empty() && !line.starts_with('#'))
        .is_some_and(|line| {
            let is_keyword = |keyword: &str| {
                line.get(..keyword.len())
                    .is_some_and(|start| start.eq_ignore_ascii_case(keyword))
            };
            is_keyword("data_")
                || is_keyword("global_")
                    && line.as_bytes().get(7).is_none_or(u8::is_ascii_whitespace)
        })
}
