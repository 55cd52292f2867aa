//! What the voxel targets share.

use flvc::{ErrorKind, Format, ReadOptions, WriteOptions, models};

/// Reads `bytes`, and checks that what they hold survives each format that can hold it.
pub fn check(bytes: &[u8], format: Format) {
    let mut options = ReadOptions::default();
    (options.limits.max_memory, options.limits.max_voxels) = (Some(4 << 20), 1 << 12);
    // The length picks the options, so that the bytes stay a file.
    options.swap_up = bytes.len() % 5 == 0;
    options.palette_index = bytes.len() % 3 == 0;
    options.cell_size = (bytes.len() % 2 == 0).then_some(0.3);
    flvc::sniff(bytes);
    let Ok(model) = models::decode_with(bytes, format, &options) else {
        return;
    };
    // One target for each input keeps the runs quick.
    let targets = [
        Format::Flvc,
        Format::Flvc,
        Format::Vl32,
        Format::Vox,
        Format::Qef,
        Format::Csv,
        Format::Ply,
    ];
    let to = targets[(bytes.len() + model.volume.len()) % targets.len()];
    let (mut file, mut writing) = (Vec::new(), WriteOptions::default());
    writing.level = 0;
    // A table takes names such as `red` or `a[0]` for parts of a larger attribute.
    let is_table = matches!(to, Format::Csv | Format::Ply);
    let is_plain = |name: &str| {
        let is_word = name.len() > 1
            && name
                .bytes()
                .all(|it| it.is_ascii_lowercase() || it.is_ascii_digit());
        is_word && !["red", "green", "blue", "alpha"].contains(&name)
    };
    let has_plain_names = model
        .volume
        .schema()
        .attributes()
        .iter()
        .all(|it| is_plain(it.name()));
    match models::write(&model.volume, to, &mut file, &writing) {
        Err(error) => assert!(
            matches!(error.kind(), ErrorKind::Unrepresentable(_)),
            "{error}"
        ),
        Ok(warnings) if !warnings.is_empty() || is_table && !has_plain_names => {}
        Ok(_) => {
            let attributes = model.volume.schema().attributes();
            let has_index = attributes.iter().any(|it| it.name() == "palette_index");
            let reading = ReadOptions::default().with_palette_index(has_index);
            let reader = models::Reader::new(&file[..], to, &reading).unwrap();
            let back = reader.read_to_end().unwrap().volume;
            let comparing = flvc::DiffOptions::default().with_ignore_types(is_table);
            let diff = flvc::diff(&model.volume, &back, &comparing).unwrap();
            assert_eq!(diff.listed, []);
        }
    }
}
