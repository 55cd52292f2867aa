//! Dense grids in FLVC.

mod common;

use common::{decode, inflate, message, sample, zlib_of};
use flvc::encoding::container;
use flvc::{
    Bounds, ErrorKind, Grid, GridView, Limits, ReadOptions, Region, Scalar, Volume, WriteOptions,
};
use insta::assert_snapshot;

fn write<T: Scalar>(values: &[T], shape: &[usize]) -> Vec<u8> {
    write_view(&GridView::new(values, shape).unwrap())
}

fn write_view(view: &GridView) -> Vec<u8> {
    flvc::write_grid(view, Vec::new(), &WriteOptions::default().with_level(1)).unwrap()
}

fn read(file: &[u8], region: impl Into<Option<Region>>) -> flvc::Result<Grid> {
    flvc::read_grid(file, &ReadOptions::default().with_region(region))
}

/// The header's bytes and the inflated stream.
fn split(file: &[u8]) -> (&[u8], Vec<u8>) {
    let mut stream = file;
    container::decode(&mut stream).unwrap();
    (&file[..file.len() - stream.len()], inflate(stream))
}

fn cells([x, y, z]: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    (0..x * y * z).map(move |at| [at / z / y, at / z % y, at % z])
}

/// Boxes of one label, of none and of noise, so that there are complete subtrees of each kind.
fn labels(size: [usize; 3], rng: &mut fastrand::Rng) -> Vec<u8> {
    let (side, kinds) = (1 << rng.u8(1..6), [(); 27].map(|()| rng.u8(..6)));
    let label = |cell: [usize; 3]| match kinds[cell.iter().fold(0, |at, it| 3 * at + it / side % 3)]
    {
        4 => rng.u8(..3),
        5 => rng.u8(1..),
        kind => kind * 80,
    };
    cells(size).map(label).collect()
}

/// Checks the file with the decoder of voxels, which shares no code with that of grids, and slices it.
fn check<T: Scalar + PartialEq + std::fmt::Debug>(
    channels: Option<usize>,
    value: impl Fn(u8, usize) -> T,
) {
    let (mut rng, count) = (fastrand::Rng::with_seed(1), channels.unwrap_or(1));
    for round in 0..24 {
        let size = [(); 3].map(|()| rng.usize(1..if round < 4 && count < 9 { 72 } else { 18 }));
        let labels = labels(size, &mut rng);
        let values_of = |label: u8| (0..count).map(|at| value(label, at)).collect::<Vec<_>>();
        let values = Vec::from_iter(labels.iter().copied().flat_map(values_of));
        let shape = Vec::from_iter(size.into_iter().chain(channels));
        let file = write(&values, &shape);

        let filled = cells(size).zip(&labels).filter(|(_, label)| **label != 0);
        let positions = Vec::from_iter(filled.map(|(cell, _)| cell.map(|it| it as i32)));
        assert_eq!(decode(&file).unwrap().positions(), positions);
        let grid = read(&file, None).unwrap();
        assert_eq!((grid.shape(), grid.values().unwrap()), (shape, &values[..]));

        let min = size.map(|side| rng.i32(-2..side as i32));
        let region = Region {
            min,
            max: min.map(|it| it + rng.i32(-1..40)),
        };
        let inside = cells(size)
            .zip(&labels)
            .filter(|(cell, _)| region.contains(cell.map(|it| it as i32)));
        let expected = Vec::from_iter(inside.flat_map(|(_, &label)| values_of(label)));
        assert_eq!(
            read(&file, region).unwrap().values::<T>().unwrap(),
            expected,
            "{size:?} {region:?}"
        );
    }
}

#[test]
fn a_grid_of_any_type_comes_back_whole_and_in_slices() {
    check(None, |label, _| label != 0);
    check(None, |label, _| label);
    check(None, |label, _| i16::from(label.cast_signed()) * 200);
    check(None, |label, _| u32::from(label) << 20);
    check(None, |label, _| f64::from(label) / 3.0);
    check(Some(1), |label, _| label != 0);
    check(Some(3), |label, at| label.rotate_left(at as u32));
    check(Some(4), |label, at| label.rotate_left(at as u32));
    check(Some(2), |label, at| f32::from(label) * at as f32);
    check(Some(300), |label, at| u16::from(label) * (at as u16 % 7));
}

#[test]
fn the_stream_is_that_of_the_same_voxels() {
    let size = [70, 33, 128];
    let mut labels = labels(size, &mut fastrand::Rng::with_seed(7));
    // With a voxel in two corners, their own tree lies where the grid's does.
    (labels[0], labels[70 * 33 * 128 - 1]) = (1, 1);
    let values = Vec::from_iter(labels.iter().map(|&it| i32::from(it.cast_signed()) << 9));
    let file = write(&values, &size);
    let of_voxels = common::encode(&decode(&file).unwrap(), Bounds::Tight).unwrap();
    assert_eq!(split(&file).1, split(&of_voxels).1);
}

#[test]
fn the_header_has_the_shape_and_a_tree_that_the_reference_reads() {
    for (shape, size) in [
        ([3, 9, 2], [3, 9, 2]),
        ([1, 1, 1], [2, 2, 2]),
        ([2, 2, 2], [2, 2, 2]),
        ([4, 0, 5], [4, 0, 5]),
    ] {
        for first in [0u8, 7] {
            let values = Vec::from_iter(
                (0..shape.iter().product()).map(|at: usize| first * u8::from(at == 0)),
            );
            let file = write(&values, &shape);
            let header = container::decode(&file[..]).unwrap();
            assert_eq!((header.offset(), header.size()), ([0; 3], size));
            assert_eq!(header.schema().attributes()[0], flvc::Attribute::position());
            let grid = read(&file, None).unwrap();
            assert_eq!((grid.shape(), grid.bytes()), (shape.to_vec(), &values[..]));
        }
    }
}

#[test]
fn every_bit_of_a_float_is_kept() {
    let singles = [0, 1 << 31, 0x7fc0_0001, 0xff80_0001, 1, 0x7f80_0000].map(f32::from_bits);
    let grid = read(&write(&singles, &[1, 2, 3]), None).unwrap();
    assert_eq!(grid.bytes(), bytemuck::cast_slice(&singles));

    let halves = Vec::from_iter(0..=u16::MAX);
    let bytes = Vec::from_iter(halves.iter().flat_map(|it| it.to_be_bytes()));
    let file = write_view(
        &GridView::from_bytes(&bytes, ">f2", &[16, 64, 64], 0, &[8192, 128, 2]).unwrap(),
    );
    let grid = read(&file, None).unwrap();
    assert_eq!(
        (&grid.dtype()[1..], grid.values().unwrap()),
        ("f2", &halves[..])
    );
    assert_eq!(
        decode(&file).unwrap().get::<f32>("value").unwrap()[0x3c00 - 1],
        1.0
    );
}

#[test]
fn strides_do_not_change_the_file() {
    let labels = labels([40; 3], &mut fastrand::Rng::with_seed(3));
    let layouts: [(&[usize], usize, &[isize]); 5] = [
        (&[40, 40, 40], 0, &[1, 40, 1600]),
        (&[40, 40, 40], 63_999, &[-1600, -40, -1]),
        (&[20, 40, 13], 39, &[3200, 40, -3]),
        (&[40, 9, 40], 0, &[1600, 0, 1]),
        (&[10, 40, 40, 4], 0, &[1600, 40, 1, 16_000]),
    ];
    for (shape, first, strides) in layouts {
        let offsets =
            shape
                .iter()
                .zip(strides)
                .fold(vec![first as isize], |offsets, (&side, step)| {
                    let along = |start: isize| (0..side as isize).map(move |at| start + at * step);
                    offsets.into_iter().flat_map(along).collect()
                });
        let packed = Vec::from_iter(offsets.into_iter().map(|at| labels[at as usize]));
        let view = GridView::strided(&labels, shape, first, strides).unwrap();
        assert_eq!(write_view(&view), write(&packed, shape));
    }
}

#[test]
fn four_bytes_are_rgba_in_the_array_and_argb_in_the_file() {
    let file = write(&[10u8, 20, 30, 255], &[1, 1, 1, 4]);
    assert_eq!(
        flvc::decode(&file).unwrap()[0].color,
        flvc::Color::rgb(10, 20, 30)
    );
}

#[test]
fn other_files_are_indexed_by_position() {
    let model = |positions| {
        Volume::from_positions(positions)
            .with_attribute("heat", 1, &[5u8, 0])
            .unwrap()
    };
    for bounds in [Bounds::Tight, Bounds::Centred] {
        let file = common::encode(&model(vec![[2, 1, 1], [2, 1, 0]]), bounds).unwrap();
        let grid = read(&file, None).unwrap();
        assert_eq!(
            (grid.shape(), grid.zero_voxels(), grid.bytes()[11]),
            (vec![3, 2, 2], 1, 5)
        );

        let file = common::encode(&model(vec![[-2, 0, 0], [1, 0, 0]]), bounds).unwrap();
        let grid = read(&file, None).unwrap();
        assert_eq!(
            (grid.offset(), grid.bytes()),
            ([-2, 0, 0], &[5, 0, 0, 0][..])
        );
        let part = read(
            &file,
            Region {
                min: [-4, 0, 0],
                max: [-2, 0, 0],
            },
        )
        .unwrap();
        assert_eq!(part.bytes(), [0, 0, 5]);
    }
}

#[test]
fn a_region_without_cells_gives_an_empty_array() {
    let file = write(&[9u8; 512], &[8; 3]);
    let region = Region {
        min: [1, 1, 3],
        max: [4, 4, 2],
    };
    assert_eq!(read(&file, region).unwrap().shape(), [4, 4, 0]);
}

#[test]
fn a_full_grid_needs_no_more_memory_than_its_own() {
    let file = write(&vec![9u32; 1 << 21], &[128; 3]);
    let within = |limits| flvc::read_grid(&file, &ReadOptions::default().with_limits(limits));
    let grid = within(Limits::default().with_max_memory(10 << 20)).unwrap();
    assert!(grid.values::<u32>().unwrap().iter().all(|&it| it == 9));
    let error = within(Limits::default().with_max_memory(7 << 20)).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::MemoryLimit { .. }));
    let error = within(Limits::default().with_max_voxels((1 << 21) - 1)).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::VoxelLimit { .. }));
}

#[test]
fn what_is_no_grid_is_refused() {
    let file = write(&[1u8, 2, 3, 4, 5, 6, 7, 8, 9], &[1, 3, 3]);
    let (header, stream) = split(&file);
    let mut narrower = file.clone();
    narrower[30] = 2;
    let long = GridView::strided(&[1u8], &[1, 1, 3_000_000], 0, &[0; 3]).unwrap();
    let messages = [
        message(GridView::new(&[1u8; 6], &[2, 3])),
        message(GridView::new(&[1u8; 6], &[2, 3, 2])),
        message(GridView::strided(&[1u8; 6], &[1, 2, 3], 0, &[0, 3, -1])),
        message(GridView::from_bytes(&[0; 8], "<c8", &[1; 3], 0, &[8; 3])),
        message(flvc::write_grid(
            &long,
            Vec::new(),
            &WriteOptions::default(),
        )),
        message(read(&sample("attributes.flvc"), None)),
        message(read(&narrower, None)),
        message(read(
            &[header, &zlib_of(&stream[..stream.len() - 1])].concat(),
            None,
        )),
        message(read(
            &[header, &zlib_of(&[&stream[..], &[0]].concat())].concat(),
            None,
        )),
        message(read(&file[..file.len() - 1], None)),
        message(read(&file, None).unwrap().values::<i8>()),
    ];
    assert_snapshot!(messages.join("\n"));
}
