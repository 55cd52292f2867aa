//! What the two CIF targets assert.

use binarycif::{
    Dialect, DiffOptions, File, Format, Gzip, ItemType, Numbers, ReadOptions, Values, WriteOptions,
};

pub fn check(bytes: &[u8], format: Format) {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    options.limits.max_memory = Some(1 << 18);
    let Ok(file) = binarycif::decode_with(bytes, &options) else {
        return;
    };
    if file.check().is_err() {
        return;
    }
    // Ragged floats of text have a way of their own.
    for category in file
        .blocks()
        .iter()
        .flat_map(|it| it.categories())
        .filter(|_| format == Format::Text)
    {
        let built = category
            .take_rows(&Vec::from_iter(0..category.row_count()))
            .unwrap();
        for (column, built) in category.columns().iter().zip(built.columns()) {
            for item_type in [ItemType::Float, ItemType::Inferred] {
                let [direct, general] = [column, built].map(|it| it.decode_as(item_type).unwrap());
                if let (Values::Float64(_), _) | (_, Values::Float64(_)) =
                    (&direct.values, &general.values)
                {
                    assert_eq!(format!("{direct:?}"), format!("{general:?}"));
                }
            }
        }
    }
    // Not all of BinaryCIF has a form in text.
    let text = to_text(&file).ok();
    if let (Some(text), Format::Text) = (&text, format) {
        let again = binarycif::decode(text).unwrap();
        assert_eq!(
            binarycif::diff(&file, &again, &DiffOptions::default()).unwrap(),
            []
        );
    } else if let Some(text) = &text {
        binarycif::decode(text).unwrap();
    }
    for dialect in [Dialect::Star, Dialect::NmrStar] {
        let options = WriteOptions::default().with_format(Format::Text);
        let written = binarycif::encode_with(&file, &options.with_dialect(dialect));
        if let (Ok(written), Format::Text) = (written, format) {
            let again = binarycif::decode(&written).unwrap();
            assert_eq!(
                binarycif::diff(&file, &again, &DiffOptions::default()).unwrap(),
                []
            );
        }
    }
    for (gzip, numbers) in [
        (Gzip::No, Numbers::Exact),
        (Gzip::Later, Numbers::Exact),
        (Gzip::No, Numbers::Value),
    ] {
        let mut options = WriteOptions::default();
        (options.gzip, options.numbers) = (gzip, numbers);
        let binary = binarycif::encode_with(&file, &options).unwrap();
        let again = binarycif::decode(&binary).unwrap();
        assert_eq!(
            binarycif::diff(&file, &again, &DiffOptions::default()).unwrap(),
            []
        );
        if let (Some(text), Numbers::Exact) = (&text, numbers) {
            assert_eq!(&to_text(&again).unwrap(), text);
        }
    }
}

fn to_text(file: &File<'_>) -> binarycif::Result<Vec<u8>> {
    let mut options = WriteOptions::default();
    options.format = Format::Text;
    binarycif::encode_with(file, &options)
}
