//! What the voxel targets share.

use flvc::{
    ErrorKind, Format, Grid, GridView, Npy, ReadOptions, Region, Volume, WriteOptions, models,
};

/// Reads `bytes`, and checks that what they hold survives each format that can hold it.
pub fn check(bytes: &[u8], format: Format) {
    let mut options = ReadOptions::default();
    (options.limits.max_memory, options.limits.max_voxels) = (Some(4 << 20), 1 << 12);
    // The length picks the options, so that the bytes stay a file.
    options.swap_up = bytes.len() % 5 == 0;
    options.palette_index = bytes.len() % 3 == 0;
    options.cell_size = (bytes.len() % 2 == 0).then_some(0.3);
    options.origin = (bytes.len() % 14 == 0).then_some([-1.5, 2.0, 1e6]);
    options.survey = bytes.len() % 4 == 1;
    options.region = (bytes.len() % 7 == 1).then_some(Region {
        min: [1, -3, 0],
        max: [(bytes.len() % 9) as i32, 2, 4],
    });
    match bytes.len() % 11 {
        0 => options.drop = ["alpha", "name", "value[1]"].map(String::from).into(),
        1 => options.only = ["red", "nx", "value", "flow[1]"].map(String::from).into(),
        _ => {}
    }
    flvc::sniff(bytes);
    let grid = models::Reader::new(bytes, format, &options).and_then(models::Reader::read_grid);
    let Ok(model) = models::decode_with(bytes, format, &options) else {
        return;
    };
    if let Ok((grid, _)) = grid {
        check_grid(&grid, &model.volume);
    }
    convert(bytes, format, &options);
    // One target for each input keeps the runs quick.
    let targets = [
        Format::Flvc,
        Format::Flvc,
        Format::Vl32,
        Format::Vox,
        Format::Qef,
        Format::Csv,
        Format::Ply,
        Format::Npy,
    ];
    let to = targets[(bytes.len() + model.volume.len()) % targets.len()];
    let (mut file, mut writing) = (Vec::new(), WriteOptions::default());
    writing.level = 0;
    // A table takes names such as `red` or `a[0]` for parts of a larger attribute.
    let is_table = matches!(to, Format::Csv | Format::Ply | Format::Npy);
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

/// Checks that `grid` has a cell for each voxel of the same file, and survives FLVC.
fn check_grid(grid: &Grid, volume: &Volume) {
    let (shape, mut strides) = (grid.shape(), vec![grid.ty().width() as isize]);
    for &side in shape[1..].iter().rev() {
        strides.insert(0, strides[0].saturating_mul(side as isize));
    }
    let is_filled = |cell: &[u8]| cell.iter().any(|&byte| byte != 0);
    let cells = Vec::from_iter(grid.bytes().chunks(strides[2] as usize).map(is_filled));
    let cell_of = |position: &[i32; 3]| {
        let index = |axis: usize| position[axis].abs_diff(grid.offset()[axis]) as usize;
        let is_inside =
            (0..3).all(|axis| position[axis] >= grid.offset()[axis] && index(axis) < shape[axis]);
        is_inside.then(|| cells[(index(0) * shape[1] + index(1)) * shape[2] + index(2)])
    };
    let found = Vec::from_iter(volume.positions().iter().filter_map(cell_of));
    let filled = found.iter().filter(|&&it| it).count();
    assert_eq!(filled, cells.iter().filter(|&&it| it).count());
    assert_eq!((found.len() - filled) as u64, grid.zero_voxels());

    let view = GridView::from_bytes(grid.bytes(), &grid.dtype(), &shape, 0, &strides);
    let writing = WriteOptions::default().with_level(0);
    // A long and thin grid would make the runs slow.
    if shape.iter().all(|&side| side <= 1 << 10) && cells.len() <= 1 << 16 {
        let file = flvc::write_grid(&view.unwrap(), Vec::new(), &writing).unwrap();
        let back = flvc::read_grid(&file, &ReadOptions::default()).unwrap();
        assert_eq!(
            (back.shape(), back.dtype(), back.bytes()),
            (shape, grid.dtype(), grid.bytes())
        );
    }
}

/// Converts from file to file, which has ways of its own. It may fail, but what it writes must open.
fn convert(bytes: &[u8], from: Format, reading: &ReadOptions) {
    let to = [Format::Flvc, Format::Npy, Format::Vox, Format::Vl32][bytes.len() / 3 % 4];
    let writing = WriteOptions::default()
        .with_level(0)
        .with_reduce_colours(true)
        .with_npy((bytes.len() % 13 < 4).then_some(Npy::Grid));
    let mut file = Vec::new();
    let reader = models::Reader::new(bytes, from, reading);
    if reader
        .and_then(|it| it.convert(to, &mut file, &writing))
        .is_ok()
        && to != Format::Npy
    {
        let reader = models::Reader::new(&file[..], to, &ReadOptions::default());
        reader.unwrap().summarize().unwrap();
    }
}
