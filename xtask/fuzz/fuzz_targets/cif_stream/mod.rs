//! What the two streaming targets assert: a stream reads as the whole file does, selected or not.

use binarycif::{Blocks, ErrorKind, File, Format, Limits, ReadOptions, Selection, WriteOptions};

pub fn check(bytes: &[u8], format: Format) {
    let options = ReadOptions::default()
        .with_format(format)
        .with_limits(Limits::default().with_max_memory(1 << 20));
    let Some(file) = read_both_ways(bytes, &options) else {
        // What is stepped over may be broken in any way.
        let selection = Selection::default().with_drop(["atom_site", "t.a"]);
        read_both_ways(bytes, &options.clone().with_selection(selection));
        read_both_ways(
            bytes,
            &options.with_selection(Selection::default().with_blocks(["b"])),
        );
        return;
    };
    let Some(block) = file.blocks().last() else {
        return;
    };
    let same_name = |other: &&binarycif::Block<'_>| other.name().eq_ignore_ascii_case(block.name());
    if !block.name().to_ascii_lowercase().starts_with("data_") {
        let selection = Selection::default().with_blocks([block.name()]);
        if let Some(selected) = read_both_ways(bytes, &options.clone().with_selection(selection)) {
            let expected = File::new(file.blocks().iter().filter(same_name).cloned().collect());
            assert_eq!(content(&selected), content(&expected));
        }
    }
    let is_plain =
        |name: &str| name.len() > 1 && name[1..].bytes().all(|byte| byte.is_ascii_alphanumeric());
    if let Some(category) = block.categories().first().filter(|it| is_plain(it.name())) {
        let column = category.columns().last().map(|column| category.tag(column));
        for name in [Some(category.name().to_owned()), column]
            .into_iter()
            .flatten()
        {
            let [only, drop] = [
                Selection::default().with_only([&name]),
                Selection::default().with_drop([&name]),
            ]
            .map(|selection| read_both_ways(bytes, &options.clone().with_selection(selection)));
            if let (Some(only), Some(drop)) = (only, drop) {
                assert_eq!(
                    only.totals().cells + drop.totals().cells,
                    file.totals().cells
                );
            }
        }
    }
}

fn read_both_ways<'a>(bytes: &'a [u8], options: &ReadOptions) -> Option<File<'a>> {
    let stream = || -> binarycif::Result<_> {
        let mut blocks = Blocks::new(bytes, options)?;
        let file = File::new(blocks.by_ref().collect::<Result<_, _>>()?);
        Ok((file, blocks.warnings()))
    };
    let is_limit = |error: &binarycif::Error| matches!(error.kind(), ErrorKind::MemoryLimit { .. });
    match (binarycif::decode_with(bytes, options), stream()) {
        (Ok(whole), Ok((streamed, mut warnings))) => {
            assert_eq!(content(&whole), content(&streamed));
            let mut expected = whole.warnings().to_vec();
            expected.sort();
            warnings.sort();
            assert_eq!(warnings, expected);
            Some(whole)
        }
        (Err(_), Err(_)) => None,
        (Err(error), _) | (_, Err(error)) => {
            assert!(is_limit(&error), "only one way fails: {error}");
            None
        }
    }
}

fn content(file: &File<'_>) -> Option<Vec<u8>> {
    binarycif::encode_with(file, &WriteOptions::default()).ok()
}
