//! What the voxel targets share.

use flvc::{ErrorKind, Format, ReadOptions, WriteOptions, models};

/// Reads `bytes`, and checks that what they hold survives each format that can hold it.
pub fn check(bytes: &[u8], format: Format) {
    let mut options = ReadOptions::default();
    (options.limits.max_memory, options.limits.max_voxels) = (Some(4 << 20), 1 << 12);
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
    ];
    let to = targets[(bytes.len() + model.volume.len()) % targets.len()];
    let (mut file, mut writing) = (Vec::new(), WriteOptions::default());
    writing.level = 0;
    match models::write(&model.volume, to, &mut file, &writing) {
        Err(error) => assert!(
            matches!(error.kind(), ErrorKind::Unrepresentable(_)),
            "{error}"
        ),
        Ok(warnings) if to == Format::Csv || !warnings.is_empty() => {}
        Ok(_) => {
            let reader = models::Reader::new(&file[..], to, &ReadOptions::default()).unwrap();
            let back = reader.read_to_end().unwrap().volume;
            let diff = flvc::diff(&model.volume, &back, &Default::default()).unwrap();
            assert_eq!(diff.listed, []);
        }
    }
}
