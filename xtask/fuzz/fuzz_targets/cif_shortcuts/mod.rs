//! What the two targets for shortcuts assert: with them and without, a file gives the same.

use binarycif::{Block, ErrorKind, File, Format, Limits, ReadOptions};

pub fn check(bytes: &[u8], format: Format) {
    let options = ReadOptions::default()
        .with_format(format)
        .with_limits(Limits::default().with_max_memory(1 << 20));
    let quick = outcome(binarycif::decode_with(bytes, &options));
    let general = outcome(binarycif::decode_without_shortcuts(bytes, &options));
    if let (Some(quick), Some(general)) = (quick, general) {
        assert_eq!(quick, general);
    }
}

/// All that can be seen of a file or its error. `None` past the limit, as the ways differ in memory.
fn outcome(file: binarycif::Result<File<'_>>) -> Option<String> {
    let file = match file {
        Ok(file) => file,
        Err(error) if matches!(error.kind(), ErrorKind::MemoryLimit { .. }) => return None,
        Err(error) => return Some(error.to_string()),
    };
    let mut seen = format!("{:?}", file.warnings());
    for category in file.blocks().iter().flat_map(Block::categories) {
        for column in category.columns() {
            let chains = (column.encoded_data(), column.encoded_mask());
            seen += &format!("{:?}", (category.tag(column), chains, column.decode()));
        }
    }
    Some(seen)
}
