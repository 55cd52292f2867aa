//! Grids and points through `.npy` and the model formats.

#![cfg(feature = "models")]

mod common;

use common::{message, npy, sample, shown};
use flvc::models::{self, Reader, Warning};
use flvc::{Color, Format, Npy, ReadOptions, Region, Remedy, Volume, WriteOptions};

fn convert(
    file: &[u8],
    [from, to]: [Format; 2],
    reading: ReadOptions,
    writing: WriteOptions,
) -> flvc::Result<(Vec<u8>, Vec<Warning>)> {
    let mut out = Vec::new();
    let warnings = Reader::new(file, from, &reading)?.convert(to, &mut out, &writing)?;
    Ok((out, warnings))
}

/// The dictionary and the data of an array that we wrote.
fn parts(file: &[u8]) -> (&str, &[u8]) {
    let end = 1 + file.iter().position(|&byte| byte == b'}').unwrap();
    let start = file.iter().position(|&byte| byte == b'{').unwrap();
    (
        str::from_utf8(&file[start..end]).unwrap(),
        &file[(end + 1).next_multiple_of(64)..],
    )
}

fn dictionary(descr: &str, shape: &str) -> String {
    format!("{{'descr': {descr}, 'fortran_order': False, 'shape': {shape}, }}")
}

#[test]
fn an_array_comes_back_through_flvc_as_it_was() {
    let mut data = [0; 48];
    (data[5], data[6], data[23]) = (1, 1, 1);
    for (descr, shape) in [
        ("'|b1'", "(2, 4, 6, )"),
        ("'|u1'", "(2, 4, 6, )"),
        ("'|u1'", "(2, 2, 3, 4, )"),
        ("'<f2'", "(3, 4, 2, )"),
        ("'<i4'", "(2, 3, 2, 1, )"),
        ("'<f8'", "(3, 1, 2, )"),
        ("'<i4'", "(4, 3, )"),
        ("'<f4'", "(1, 12, )"),
    ] {
        let data = match shape {
            "(4, 3, )" => &common::words(&[0, 0, 0, 0, 0, 1, 0, 1, 0, 1, 0, 0])[..],
            "(1, 12, )" => &common::words(&[7f32.to_bits(); 12])[..],
            _ => &data,
        };
        let (file, warnings) =
            common::convert(&npy(descr, false, shape, data), Format::Npy, Format::Flvc).unwrap();
        // Also by way of a list of voxels.
        let (file, more) = common::convert(&file, Format::Flvc, Format::Flvc).unwrap();
        let (back, last) = common::convert(&file, Format::Flvc, Format::Npy).unwrap();
        assert_eq!(parts(&back), (&*dictionary(descr, shape), data));
        assert_eq!([warnings, more, last].concat(), []);
    }
}

#[test]
fn a_region_of_a_grid_is_a_slice_and_a_lost_shape_is_named() {
    let grid = npy("'|u1'", true, "(2, 2, 4)", &Vec::from_iter(0..16));
    let region = Region {
        min: [1, 0, 2],
        max: [9, 9, 9],
    };
    let cropping = ReadOptions::default().with_region(region);
    let (part, _) = convert(&grid, [Format::Npy; 2], cropping, WriteOptions::default()).unwrap();
    assert_eq!(
        parts(&part),
        (&*dictionary("'|u1'", "(1, 2, 2, )"), &[9, 13, 11, 15][..])
    );
    for to in [Format::Csv, Format::Ply] {
        assert_eq!(
            common::convert(&grid, Format::Npy, to).unwrap().1,
            [Warning::ShapeDropped([2, 2, 4])]
        );
    }
    let turning = ReadOptions::default().with_swap_up(true);
    let (turned, _) = Reader::new(&grid[..], Format::Npy, &turning)
        .unwrap()
        .read_grid()
        .unwrap();
    assert_eq!(
        (turned.shape(), &turned.bytes()[..4]),
        (vec![2, 4, 2], &[1, 3, 5, 7][..])
    );
}

#[test]
fn points_are_records_that_keep_every_attribute() {
    let volume = models::decode(&sample("attributes.flvc"), Format::Flvc)
        .unwrap()
        .volume;
    let named = volume
        .clone()
        .with_attribute("it's\\\nwärm", 1, &vec![3u8; volume.len()])
        .unwrap();
    let back = models::decode(&common::write(&named, Format::Npy).unwrap(), Format::Npy).unwrap();
    assert_eq!(
        flvc::diff(&named, &back.volume, &Default::default())
            .unwrap()
            .listed,
        []
    );

    let clash = Volume::from_positions(vec![[0; 3]])
        .with_attribute("x", 1, &[1u8])
        .unwrap();
    assert!(message(common::write(&clash, Format::Npy)).contains("a name of its own"));
}

#[test]
fn a_model_becomes_a_grid_on_request_and_what_that_costs_is_named() {
    let csv = b"x,y,z,heat\n-1,0,0,4\n1,0,0,0\n";
    let as_grid = WriteOptions::default().with_npy(Npy::Grid);
    let (file, warnings) = convert(
        csv,
        [Format::Csv, Format::Npy],
        ReadOptions::default(),
        as_grid,
    )
    .unwrap();
    assert_eq!(parts(&file).1, [4, 0, 0]);
    assert_eq!(
        warnings,
        [Warning::Moved([1, 0, 0]), Warning::ZerosDropped(1)]
    );
}

#[test]
fn a_dense_model_file_gives_a_grid_of_its_own_size() {
    let binvox = b"#binvox 1\ndim 2 3 4\ndata\n\x01\x01\0\x17".to_vec();
    let cub = [&common::words(&[2, 4, 3])[..], &[9; 3], &[0; 69]].concat();
    let mask = ReadOptions::default().with_drop(vec!["color".into()]);
    for (file, format) in [(binvox, Format::Binvox), (cub, Format::Cub)] {
        let (grid, _) = Reader::new(&file[..], format, &mask)
            .unwrap()
            .read_grid()
            .unwrap();
        assert_eq!(
            (grid.shape(), &grid.values().unwrap()[..2]),
            (vec![2, 4, 3], &[true, false][..])
        );
    }
}

#[test]
fn a_grid_of_rgba_has_colours_and_alpha_0_is_empty() {
    let grid = npy(
        "'|u1'",
        false,
        "(3, 1, 1, 4)",
        &[255, 0, 9, 200, 0, 0, 0, 0, 1, 2, 3, 0],
    );
    let (file, warnings) = common::convert(&grid, Format::Npy, Format::Vox).unwrap();
    assert_eq!(warnings, [Warning::InvisibleDropped(1)]);
    let (voxels, _) = common::read(&file, Format::Vox).unwrap();
    assert_eq!(
        voxels,
        [flvc::Voxel::new([0; 3], Color::rgba(255, 0, 9, 200))]
    );
}

#[test]
fn labels_become_palette_indices_and_come_back() {
    let labels = [0, 1, 255, 7, 0, 0, 0, 0];
    let wide = npy("'<u4'", false, "(2, 2, 2)", &common::words(&labels));
    let (file, warnings) = common::convert(&wide, Format::Npy, Format::Vox).unwrap();
    assert_eq!(warnings, [Warning::LabelsAsIndices]);
    let reading = ReadOptions::default()
        .with_palette_index(true)
        .with_only(vec!["palette_index".into()]);
    let (grid, _) = Reader::new(&file[..], Format::Vox, &reading)
        .unwrap()
        .read_grid()
        .unwrap();
    assert_eq!(
        (grid.shape(), grid.bytes()),
        (vec![2; 3], &labels.map(|it| it as u8)[..])
    );

    let high = npy("'<u4'", false, "(1, 1, 1)", &common::words(&[256]));
    assert!(
        message(common::convert(&high, Format::Npy, Format::Vox)).contains("has the label 256")
    );
}

#[test]
fn wide_colours_become_bytes_only_on_request() {
    for (channels, expected) in [
        ("1.0,0.5,0", "255,128,0"),
        ("200.5,2,0", "201,2,0"),
        ("65535,257,0", "255,1,0"),
    ] {
        let csv = format!("x,y,z,red,green,blue\n0,0,0,{channels}\n");
        for to in [Format::Vox, Format::Vl32, Format::Qef] {
            let error = common::convert(csv.as_bytes(), Format::Csv, to).unwrap_err();
            assert_eq!(error.remedy(), Some(&Remedy::RoundColours));
            let rounding = WriteOptions::default().with_reduce_colours(true);
            let (file, warnings) = convert(
                csv.as_bytes(),
                [Format::Csv, to],
                ReadOptions::default(),
                rounding,
            )
            .unwrap();
            assert!(matches!(warnings[..], [Warning::ColoursRounded { .. }]));
            let back = shown(&models::decode(&file, to).unwrap().volume);
            assert!(back.ends_with(&format!("0,0,0,255,{expected}\n")), "{back}");
        }
    }
}
