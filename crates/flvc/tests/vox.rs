//! MagicaVoxel: scene graphs, other writers' habits, hostile files, and writing.

#![cfg(feature = "models")]

mod common;

use common::{FLAG, RED, convert, message, read, sample, words, write};
use flvc::models::{self, Warning};
use flvc::{Color, Format, Hidden, ReadOptions, Volume, Voxel, WriteOptions};
use insta::assert_snapshot;

/// The index of red in the default palette.
const RED_INDEX: u8 = 36;

fn chunk(id: &str, content: &[u8]) -> Vec<u8> {
    [id.as_bytes(), &words(&[content.len() as u32, 0]), content].concat()
}

fn file(chunks: &[Vec<u8>]) -> Vec<u8> {
    let children = chunks.concat();
    [
        &b"VOX \x96\0\0\0MAIN"[..],
        &words(&[0, children.len() as u32]),
        &children,
    ]
    .concat()
}

fn dictionary(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let string = |bytes: &[u8]| [&words(&[bytes.len() as u32]), bytes].concat();
    let pairs = entries
        .iter()
        .flat_map(|(key, value)| [string(key.as_bytes()), string(value)].concat());
    words(&[entries.len() as u32])
        .into_iter()
        .chain(pairs)
        .collect()
}

fn model(size: [u32; 3], voxels: &[[u8; 4]]) -> Vec<u8> {
    let list = [&words(&[voxels.len() as u32]), voxels.as_flattened()].concat();
    [chunk("SIZE", &words(&size)), chunk("XYZI", &list)].concat()
}

fn dot() -> Vec<u8> {
    model([1; 3], &[[0, 0, 0, RED_INDEX]])
}

/// Its name is not UTF-8.
fn transform(id: u32, child: u32, frame: &[(&str, &[u8])]) -> Vec<u8> {
    let name = dictionary(&[("_name", b"t\xeate")]);
    chunk(
        "nTRN",
        &[
            words(&[id]),
            name,
            words(&[child, u32::MAX, 0, 1]),
            dictionary(frame),
        ]
        .concat(),
    )
}

fn group(id: u32, children: &[u32]) -> Vec<u8> {
    chunk(
        "nGRP",
        &words(&[&[id, 0, children.len() as u32], children].concat()),
    )
}

fn shape(id: u32, model: u32) -> Vec<u8> {
    chunk("nSHP", &words(&[id, 0, 1, model, 0]))
}

fn voxels(file: &[u8]) -> Vec<Voxel> {
    read(file, Format::Vox).unwrap().0
}

#[test]
fn every_pair_of_rotations_follows_the_formula() {
    let rotations = || (0u8..128).filter(|bits| matches!(bits & 15, 1 | 2 | 4 | 6 | 8 | 9));
    let apply = |bits: u8, point: [f64; 3], translation: [f64; 3]| {
        let columns = [bits & 3, bits >> 2 & 3, 3 - (bits & 3) - (bits >> 2 & 3)];
        let sign = |row| {
            if bits >> (4 + row) & 1 == 0 {
                1.0
            } else {
                -1.0
            }
        };
        [0, 1, 2].map(|row| sign(row) * point[usize::from(columns[row])] + translation[row])
    };
    for (outer, inner) in rotations().flat_map(|outer| rotations().map(move |inner| (outer, inner)))
    {
        let scene = file(&[
            model([4, 7, 10], &[[3, 0, 9, RED_INDEX]]),
            transform(
                0,
                1,
                &[
                    ("_r", outer.to_string().as_bytes()),
                    ("_t", b"100 -200 300"),
                ],
            ),
            group(1, &[2]),
            transform(
                2,
                3,
                &[("_r", inner.to_string().as_bytes()), ("_t", b"10 20 -30")],
            ),
            shape(3, 0),
        ]);
        let centre = apply(
            inner,
            [3.5 - 2.0, 0.5 - 3.0, 9.5 - 5.0],
            [10.0, 20.0, -30.0],
        );
        let expected = apply(outer, centre, [100.0, -200.0, 300.0]).map(|it| it.floor() as i32);
        assert_eq!(
            voxels(&scene),
            [Voxel::new(expected, RED)],
            "{outer}, {inner}"
        );
    }
}

#[test]
fn nodes_go_by_id_and_later_instances_cover_earlier_ones() {
    let scene = file(&[
        shape(70, 0),
        shape(4_000_000_000, 1),
        transform(9, 70, &[("_t", b"5 0 0")]),
        group(0, &[4_000_000_000, 9, 70]),
        dot(),
        model([1; 3], &[[0, 0, 0, 1]]),
    ]);
    assert_eq!(
        voxels(&scene),
        [[0; 3], [5, 0, 0]].map(|at| Voxel::new(at, RED))
    );
}

#[test]
fn what_is_left_out_is_said() {
    assert_eq!(
        read(&sample("flag-animation.vox"), Format::Vox).unwrap(),
        (FLAG.to_vec(), vec![Warning::FirstFrameOnly])
    );
    let material = |kind| {
        chunk(
            "MATL",
            &[words(&[1]), dictionary(&[("_type", kind)])].concat(),
        )
    };
    let warnings = |extra| read(&file(&[dot(), extra]), Format::Vox).unwrap().1;
    assert_eq!(warnings(material(b"_diffuse")), []);
    assert_eq!(warnings(material(b"_glass")), [Warning::MaterialsDropped]);
    assert_eq!(
        warnings(chunk("nSHP", &words(&[0, 0, 2, 0, 0, 0, 0]))),
        [Warning::FirstFrameOnly]
    );
}

#[test]
fn other_writers_habits_are_read_through() {
    // A short palette without alpha, index 0, a voxel outside the size, and a chunk of their own.
    let chunks = [
        model([1; 3], &[[0, 0, 0, 0], [7, 0, 0, 1]]),
        chunk("mine", b"abc"),
        chunk("RGBA", &[255, 0, 0, 0]),
    ];
    let mut bytes = [file(&chunks), vec![b'\n']].concat();
    // MAIN declares no children.
    bytes[16..20].fill(0);
    let expected = (
        vec![Voxel::new([7, 0, 0], RED)],
        vec![Warning::TrailingBytes(1), Warning::TransparentPalette],
    );
    assert_eq!(read(&bytes, Format::Vox).unwrap(), expected);
}

#[test]
fn teardown_models_are_inflated() {
    assert_eq!(voxels(&sample("flag-teardown.vox")), FLAG);
    let fault = |size: [u32; 3]| {
        let content = [words(&size), common::zlib_of(&[1; 7])].concat();
        message(read(&file(&[chunk("TDCZ", &content)]), Format::Vox))
    };
    assert_snapshot!(fault([2; 3]), @"VOX chunk at byte 0x2c: the input ends early");
    assert_snapshot!(fault([1 << 21; 3]), @"VOX chunk at byte 0x20: a side of a TDCZ model is longer than 256");
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: u32 = 100_000;
    let chain = (0..DEPTH).map(|id| group(id, &[id + 1]));
    assert_eq!(
        voxels(&file(
            &chain.chain([shape(DEPTH, 0), dot()]).collect::<Vec<_>>()
        ))
        .len(),
        1
    );
    let nested = (0..DEPTH)
        .rev()
        .map(|inside| [&b"NEST"[..], &words(&[0, 12 * inside])].concat());
    assert_eq!(
        voxels(&file(&nested.chain([dot()]).collect::<Vec<_>>())).len(),
        1
    );
}

#[test]
fn hostile_files_are_refused_at_once() {
    let doubling = |model| {
        let groups = (0..80).map(|id| group(id, &[id + 1; 2]));
        file(&groups.chain([shape(80, 0), model]).collect::<Vec<_>>())
    };
    let placed = |key, value| {
        file(&[
            model([1; 3], &[[1, 0, 0, 1]]),
            transform(0, 1, &[(key, value)]),
            shape(1, 0),
        ])
    };
    let files = [
        doubling(dot()),
        doubling(model([1; 3], &[])),
        file(&[dot(), transform(0, 1, &[]), group(1, &[0])]),
        file(&[dot(), group(0, &[7])]),
        file(&[dot(), shape(1, 0)]),
        file(&[dot(), shape(0, 1)]),
        file(&[dot(), chunk("nGRP", &words(&[0, 0, u32::MAX]))]),
        file(&[dot(), chunk("nSHP", &words(&[0, u32::MAX]))]),
        placed("_r", b"0"),
        placed("_t", b"1 2"),
        placed("_t", b"2147483647 0 0"),
        file(&[
            chunk("SIZE", &words(&[1; 3])),
            chunk("XYZI", &words(&[1 << 31])),
        ]),
        file(&[chunk("XYZI", &words(&[0]))]),
        file(&[]),
        [words(&[1; 3]), vec![0; 1 + 768]].concat(),
    ];
    assert_snapshot!(
        files
            .map(|file| message(read(&file, Format::Vox)))
            .join("\n")
    );
}

#[test]
fn a_model_of_any_extent_is_written_in_place() {
    for (positions, models) in [
        (&[[3, 4, 5], [255, 0, 255]][..], 1),
        (&[[-1, 0, 0], [254, 1, 0]], 1),
        (
            &[[-300, 0, 7], [-299, 255, 8], [0, 256, 9], [700, -1, 1000]],
            4,
        ),
        (&[[i32::MIN; 3], [i32::MAX; 3]], 2),
    ] {
        let expected: Vec<_> = positions
            .iter()
            .map(|&at| Voxel::new(at, Color::rgba(1, 2, 3, 4)))
            .collect();
        let bytes = write(&expected.iter().copied().collect(), Format::Vox).unwrap();
        assert_eq!(voxels(&bytes), expected);
        assert_eq!(dot_vox::load_bytes(&bytes).unwrap().models.len(), models);
    }
}

#[test]
fn the_palette_holds_255_colours() {
    let grays = |last| {
        Volume::from_iter(
            (0..=last).map(|it| Voxel::new([it.into(), 0, 0], Color::rgb(it, it, it))),
        )
    };
    assert!(
        grays(254)
            .voxels()
            .eq(voxels(&write(&grays(254), Format::Vox).unwrap()))
    );
    assert_snapshot!(message(write(&grays(255), Format::Vox)), @"writing the VOX palette: the model has 256 colours, and the format holds 255");
    let error = write(&grays(255), Format::Vox).unwrap_err();
    assert!(error.is_too_many_colours());
    assert!(matches!(error.kind(), flvc::ErrorKind::Unrepresentable(_)));
    let clear = Volume::from_iter([Voxel::new([0; 3], Color::rgba(1, 2, 3, 0))]);
    assert!(
        !write(&clear, Format::Vox)
            .unwrap_err()
            .is_too_many_colours()
    );
}

#[test]
fn visible_voxels_win_over_hidden_ones() {
    let hidden = || dictionary(&[("_hidden", b"1")]);
    let node = |id, own: Vec<u8>, child, layer| {
        chunk(
            "nTRN",
            &[words(&[id]), own, words(&[child, u32::MAX, layer, 1, 0])].concat(),
        )
    };
    let layer = chunk(
        "LAYR",
        &[words(&[7]), hidden(), words(&[u32::MAX])].concat(),
    );
    // The second object is hidden by itself, or by its layer, and covers the first.
    for second in [node(4, hidden(), 5, 0), node(4, dictionary(&[]), 5, 7)] {
        let scene = file(&[
            dot(),
            model([1; 3], &[[0, 0, 0, 1], [1, 0, 0, 1]]),
            node(0, dictionary(&[]), 1, 7),
            group(1, &[2, 4]),
            node(2, dictionary(&[("_hidden", b"0")]), 3, 0),
            shape(3, 0),
            second,
            group(5, &[6]),
            shape(6, 1),
            layer.clone(),
        ]);
        let read = |hidden: Option<Hidden>| {
            let model = models::decode_with(
                &scene,
                Format::Vox,
                &ReadOptions::default().with_hidden(hidden),
            )
            .unwrap();
            (model.volume.voxels().collect::<Vec<_>>(), model.warnings)
        };
        let both = vec![Voxel::new([0; 3], RED), Voxel::new([1, 0, 0], Color::WHITE)];
        assert_eq!(read(None), (both.clone(), vec![Warning::HiddenKept]));
        assert_eq!(read(Some(Hidden::Skip)), (both[..1].to_vec(), vec![]));
        assert_eq!(read(Some(Hidden::Keep)), (both, vec![]));
    }
}

#[test]
fn indices_palette_and_size_are_kept() {
    // Entries 7 and 9 have one colour.
    let mut palette: Vec<_> = (0..=255).map(|it| [it, 1, 2, 255]).collect();
    palette[8] = palette[6];
    let list = [[0, 0, 0, 200], [1, 0, 0, 7], [2, 0, 0, 9], [3, 1, 0, 255]];
    let alone = vec![
        model([8, 9, 10], &list),
        chunk("RGBA", palette.as_flattened()),
    ];
    let in_a_scene = [
        alone.clone(),
        vec![transform(0, 1, &[("_t", b"-3 0 500")]), shape(1, 0)],
    ]
    .concat();
    let stored = |file: &[u8]| {
        let data = dot_vox::load_bytes(file).unwrap();
        (
            data.models[0].size,
            data.models[0].voxels.clone(),
            data.palette,
        )
    };
    for original in [file(&alone), file(&in_a_scene)] {
        let (copy, warnings) = convert(&original, Format::Vox, Format::Vox).unwrap();
        assert_eq!((stored(&copy), warnings), (stored(&original), vec![]));
        assert_eq!(voxels(&copy), voxels(&original));
    }

    let options = ReadOptions::default().with_palette_index(true);
    let indexed = models::decode_with(&file(&alone), Format::Vox, &options)
        .unwrap()
        .volume;
    assert_eq!(
        indexed.get::<u8>("palette_index").unwrap(),
        [200, 7, 9, 255]
    );
    let flvc = write(&indexed, Format::Flvc).unwrap();
    let (back, _) = convert(&flvc, Format::Flvc, Format::Vox).unwrap();
    assert_eq!(
        models::decode_with(&back, Format::Vox, &options)
            .unwrap()
            .volume,
        indexed
    );
    let (list, warnings) = convert(&flvc, Format::Flvc, Format::Vl32).unwrap();
    assert_eq!(warnings, [Warning::PaletteIndexDropped]);
    assert_eq!(read(&list, Format::Vl32).unwrap().0, voxels(&back));

    // One index with two colours is no palette, and the colours count for more.
    let mut clashing = indexed;
    clashing.set("palette_index", &[5u8; 4]).unwrap();
    assert_eq!(
        voxels(&write(&clashing, Format::Vox).unwrap()),
        voxels(&back)
    );
}

#[test]
fn too_many_colours_are_reduced_on_request_and_the_change_is_reported() {
    let color = |at: i32| Color::rgb((at % 50 * 5) as u8, (at / 50 * 6) as u8, 7);
    let eye = Voxel::new([99, 0, 0], Color::rgb(0, 0, 255));
    let original: Vec<_> = (0..2000)
        .map(|at| Voxel::new([at / 50, at % 50, 0], color(at)))
        .chain([eye])
        .collect();
    let (mut file, options) = (
        Vec::new(),
        WriteOptions::default().with_reduce_colours(true),
    );
    let warnings = models::write(
        &original.iter().copied().collect(),
        Format::Vox,
        &mut file,
        &options,
    )
    .unwrap();
    let reduced = voxels(&file);
    let change = |(a, b): (&Voxel, &Voxel)| {
        assert_eq!(
            (a.position, a.color.a, a.color.b),
            (b.position, b.color.a, b.color.b)
        );
        a.color
            .r
            .abs_diff(b.color.r)
            .max(a.color.g.abs_diff(b.color.g))
    };
    let largest = original.iter().zip(&reduced).map(change).max().unwrap();
    assert!(largest <= 12 && reduced.last() == Some(&eye), "{largest}");
    assert!(
        matches!(warnings[..], [Warning::ColoursReduced { from: 2001, largest_change, .. }] if largest_change == largest)
    );
}

#[test]
fn a_large_model_becomes_the_same_flvc_as_its_voxels() {
    // Some cells come twice, far apart in the list.
    let cell =
        |at: u32| [at % 67, at / 67 % 61, at / 67 / 61 % 64, 1 + at / 999 % 255].map(|it| it as u8);
    let large = file(&[model([67, 61, 64], &Vec::from_iter((0..270_000).map(cell)))]);
    let (flvc, _) = convert(&large, Format::Vox, Format::Flvc).unwrap();
    assert!(flvc == flvc::encode(&voxels(&large)).unwrap());
}
