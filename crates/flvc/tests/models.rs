//! VL32, QB, QEF, binvox, CUB and CSV.

#![cfg(feature = "models")]

mod common;

use common::{BLUE, FLAG, RED, convert, gzip_of, message, read, sample, words, write};
use flvc::models::Warning;
use flvc::{Attribute, Color, ErrorKind, Format, ReadOptions, Schema, Type, Volume, Voxel};
use insta::assert_snapshot;

const SAMPLES: [(&str, Format); 12] = [
    ("flag.ply", Format::Ply),
    ("flag.npy", Format::Npy),
    ("flag.flvc", Format::Flvc),
    ("flag-centred.flvc", Format::Flvc),
    ("flag.vl32", Format::Vl32),
    ("flag.vox", Format::Vox),
    ("flag-scene.vox", Format::Vox),
    ("flag.qb", Format::Qb),
    ("flag-run-length.qb", Format::Qb),
    ("flag.qef", Format::Qef),
    ("flag.binvox", Format::Binvox),
    ("flag.cub", Format::Cub),
];

const WRITTEN: [Format; 6] = [
    Format::Flvc,
    Format::Vl32,
    Format::Vox,
    Format::Qef,
    Format::Ply,
    Format::Csv,
];

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

#[test]
fn every_format_gives_the_same_model_and_converts_to_every_other() {
    for (name, format) in SAMPLES {
        let file = sample(name);
        let paint = |voxel: Voxel| match format {
            Format::Binvox => Voxel::new(voxel.position, Color::WHITE),
            _ => voxel,
        };
        let expected = (FLAG.map(paint).to_vec(), Vec::new());
        assert_eq!(read(&file, format).unwrap(), expected, "{name}");
        assert_eq!(read(&gzip_of(&file), format).unwrap(), expected, "{name}");
        for to in WRITTEN {
            let (converted, _) = convert(&file, format, to).unwrap();
            assert_eq!(read(&converted, to).unwrap(), expected, "{name} as {to}");
        }
        let signed = !matches!(format, Format::Vl32 | Format::Cub);
        assert_eq!(flvc::sniff(&file), signed.then_some(format), "{name}");
    }
}

#[test]
fn no_truncation_passes_where_the_format_can_tell() {
    for (name, format) in SAMPLES.into_iter().filter(|it| it.1 != Format::Qef) {
        let whole = sample(name);
        for len in (0..whole.len()).filter(|len| format != Format::Vl32 || len % 16 != 0) {
            assert!(read(&whole[..len], format).is_err(), "{name}, {len}");
        }
    }
}

#[test]
fn vl32_skips_alpha_zero_and_keeps_the_last_voxel() {
    let record = |x: i32, argb: u32| [x as u32, 0, 0, argb].map(u32::to_be_bytes).concat();
    // The first coordinate spells gzip's signature.
    let far = 0x1f8b_08ff;
    let file = [
        record(far, 0xff00_00ff),
        record(1, 0x00ff_ffff),
        record(far, 0xffff_0000),
    ]
    .concat();
    assert_eq!(
        read(&file, Format::Vl32).unwrap().0,
        [Voxel::new([far, 0, 0], RED)]
    );
    assert_eq!(
        convert(&file, Format::Vl32, Format::Vl32).unwrap().0,
        file[32..]
    );
    assert_snapshot!(message(convert(&file[..40], Format::Vl32, Format::Flvc)), @"VL32 voxel at byte 0x20: the input ends early");
}

#[test]
fn a_long_vl32_streams_through_flvc() {
    let voxel = |index: i32| {
        Voxel::new(
            [index / 256, index % 256, index % 7],
            Color::rgb(index as u8, 0, 9),
        )
    };
    let voxels: Vec<_> = (0..1 << 16).map(voxel).collect();
    let file = write(&voxels.iter().copied().collect(), Format::Vl32).unwrap();
    let (flvc, _) = convert(&file, Format::Vl32, Format::Flvc).unwrap();
    let (back, _) = convert(&flvc, Format::Flvc, Format::Vl32).unwrap();
    assert!(read(&back, Format::Vl32).unwrap().0 == voxels);
}

#[test]
fn what_a_target_cannot_hold_is_an_error() {
    let with_alpha =
        |alpha| Volume::from_iter([Voxel::new([1, 2, 3], Color::rgba(9, 9, 9, alpha))]);
    let faults = [
        message(convert(
            &sample("attributes.flvc"),
            Format::Flvc,
            Format::Vl32,
        )),
        message(convert(
            &sample("attributes.flvc"),
            Format::Flvc,
            Format::Vox,
        )),
        message(convert(
            &sample("plain-floats.flvc"),
            Format::Flvc,
            Format::Qef,
        )),
        message(write(&with_alpha(0), Format::Vl32)),
        message(write(&with_alpha(0), Format::Vox)),
        message(write(&with_alpha(254), Format::Qef)),
        message(write(
            &Volume::from_iter([Voxel::new([i32::MAX; 3], RED)]),
            Format::Qef,
        )),
        message(write(&with_alpha(255), Format::Qb)),
    ];
    assert_snapshot!(faults.join("\n"));
}

#[test]
fn other_colour_layouts_and_bare_geometry_are_written_as_colours() {
    let rgba = Attribute::color().with_modifiers(Attribute::ALPHA_LAST);
    let rgb = Attribute::new("color", Type::U8, 3);
    for (attribute, values, expected) in [
        (Some(rgba), &[1u8, 2, 3, 4][..], Color::rgba(1, 2, 3, 4)),
        (Some(rgb), &[1, 2, 3], Color::rgb(1, 2, 3)),
        (None, &[], Color::WHITE),
    ] {
        let schema = Schema::new(attribute.into_iter().chain([Attribute::position()])).unwrap();
        let mut volume = Volume::new(schema, vec![[0; 3]]);
        assert_eq!(volume.set("color", values).is_ok(), !values.is_empty());
        for to in [Format::Vl32, Format::Vox] {
            let found = read(&write(&volume, to).unwrap(), to).unwrap().0;
            assert_eq!(found, [Voxel::new([0; 3], expected)]);
        }
    }
}

#[test]
fn an_empty_model_survives_every_format() {
    for to in WRITTEN {
        let (file, _) = convert(&sample("empty.flvc"), Format::Flvc, to).unwrap();
        assert_eq!(read(&file, to).unwrap().0, []);
    }
}

#[test]
fn csv_has_a_column_for_each_value_and_names_stay_text() {
    assert_snapshot!(text(convert(&sample("attributes.flvc"), Format::Flvc, Format::Csv).unwrap().0), @"
    x,y,z,solid,color[0],color[1],color[2],color[3],flow[0],flow[1],density
    -1,5,0,1,10,20,33,255,-300,7,0.25
    0,6,1,0,11,22,30,128,300,7,1.5
    ");
    let names = ["=1+1", "a,\"b\"\n"].map(|name| Attribute::new(name, Type::U8, 1));
    let schema = Schema::new(names.into_iter().chain([Attribute::position()])).unwrap();
    let csv = write(&Volume::new(schema, Vec::new()), Format::Csv).unwrap();
    assert_eq!(text(csv), "x,y,z,'=1+1,\"a,\"\"b\"\"\n\"\n");
}

#[test]
fn qef_is_read_as_people_save_it() {
    let clean = text(sample("flag.qef"));
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for variant in [
        format!("\u{feff}{clean}").into_bytes(),
        utf16(&format!("\u{feff}{clean}")),
        utf16(&clean),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.replace('\n', " \t\n\n").into(),
        clean.trim_end().into(),
        clean.to_uppercase().into(),
        clean.replace(" 126", "").into(),
        clean.replace(".0", ",0").into(),
        clean.replace("www.minddesk.com", "").into(),
    ] {
        assert_eq!(flvc::sniff(&variant), Some(Format::Qef));
        assert_eq!(read(&variant, Format::Qef).unwrap().0, FLAG);
    }
}

#[test]
fn qef_faults_have_a_line() {
    let fault = |(from, to)| {
        message(read(
            text(sample("flag.qef")).replace(from, to).as_bytes(),
            Format::Qef,
        ))
    };
    let edits = [
        ("Qubicle", "Cubicle"),
        ("3 2 4\n", "3 2\n"),
        ("4\n3\n", "4\n4000000000\n"),
        ("0.0 1.0", "0.0 255"),
        ("2 1 3 2", "2 1 3 3"),
        ("3 2 126\n", ""),
    ];
    assert_snapshot!(edits.map(fault).join("\n"));
}

#[test]
fn qef_keeps_every_channel_value_and_moves_negative_positions() {
    let grays = |start| {
        (0..=255).map(move |it| Voxel::new([start + i32::from(it), 4, 0], Color::rgb(it, it, it)))
    };
    let vl32 = write(&grays(-5).collect(), Format::Vl32).unwrap();
    let (qef, warnings) = convert(&vl32, Format::Vl32, Format::Qef).unwrap();
    assert_eq!(warnings, [Warning::Moved([5, 0, 0])]);
    assert!(grays(0).eq(read(&qef, Format::Qef).unwrap().0));
    assert_snapshot!(text(write(&Volume::from_iter(FLAG), Format::Qef).unwrap()));
}

#[test]
fn binvox_takes_other_writers_headers_and_boxes() {
    // The value of the first run is a line feed.
    let header =
        "#binvox 2\r\n# a comment\r\ndim 1 2 3\r\ntranslate -0.5 0 1e2\r\nscale 2\r\ndata\r\n";
    let (voxels, warnings) = read(
        &[header.as_bytes(), &[10, 1, 0, 0, 0, 4, 1, 1]].concat(),
        Format::Binvox,
    )
    .unwrap();
    assert_eq!(
        voxels,
        [[0, 0, 0], [0, 2, 1]].map(|at| Voxel::new(at, Color::WHITE))
    );
    assert_eq!(
        warnings,
        [
            Warning::TransformDropped,
            Warning::LabelsDropped,
            Warning::BinvoxOrderGuessed
        ]
    );
}

#[test]
fn binvox_faults_have_a_place() {
    let files = [
        "#binvox 3\ndim 1 1 1\ndata\n",
        "#binvox 1\ndata\n\x01\x01",
        "#binvox 1\ndim 1 1\ndata\n",
        "#binvox 1\ndim 1 1 1\ndata\n\x01\x02",
        "#binvox 1\ndim 2097152 2097152 2097152\ndata\n\x01\x7f",
    ];
    assert_snapshot!(
        files
            .map(|file| message(read(file.as_bytes(), Format::Binvox)))
            .join("\n")
    );
}

/// A run-length file of one matrix without a name.
fn qb(size: [u32; 3], x: i32, slices: &[u32]) -> Vec<u8> {
    let matrix = [&size, &[x as u32, 0, 0], slices].concat();
    [words(&[257, 0, 0, 1, 0, 1]), vec![0], words(&matrix)].concat()
}

const QB_BLUE: u32 = 0xffff_0000;

#[test]
fn qb_slices_may_end_early_and_keep_their_alpha() {
    let file = qb([9, 9, 2], -4, &[2, 10, 0, QB_BLUE, 6, 0x8000_00ff, 6, 0]);
    let (voxels, warnings) = read(&file, Format::Qb).unwrap();
    assert_eq!(
        voxels,
        [
            Voxel::new([-4, 0, 1], Color::rgba(255, 0, 0, 128)),
            Voxel::new([-3, 1, 0], BLUE)
        ]
    );
    assert_eq!(warnings, [Warning::TrailingBytes(4)]);
}

#[test]
fn qb_bombs_are_refused_before_their_first_voxel() {
    let slice = [2, 1 << 31, QB_BLUE, 6];
    let files = [
        qb([1 << 16, 1 << 16, 3], 0, &slice.repeat(3)),
        qb([1 << 16, 1 << 16, 1], 0, &slice),
        qb([2, 2, 1], 0, &slice),
        qb([2, 1, 1], i32::MAX, &[6]),
        qb([0, 0, 1 << 31], 0, &[6]),
        words(&[257, 7, 0, 0, 0, 1]),
    ];
    assert_snapshot!(
        files
            .map(|file| message(convert(&file, Format::Qb, Format::Flvc)))
            .join("\n")
    );
}

#[test]
fn a_cub_must_hold_what_it_declares() {
    let error = read(&words(&[1 << 21; 4]), Format::Cub).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Truncated));
    assert_eq!(
        read(&words(&[0, 1 << 30, 1 << 30]), Format::Cub).unwrap().0,
        []
    );
}

#[test]
fn every_reader_obeys_both_limits() {
    for (name, format) in SAMPLES {
        let (file, mut options) = (sample(name), ReadOptions::default());
        options.limits.max_voxels = 4;
        let error = flvc::models::decode_with(&file, format, &options).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::VoxelLimit { limit: 4 }),
            "{name}: {error}"
        );
        (options.limits.max_voxels, options.limits.max_memory) = (5, Some(64));
        let error = flvc::models::decode_with(&file, format, &options).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::MemoryLimit { limit: 64, .. }),
            "{name}: {error}"
        );
    }
}

fn positions(file: &[u8], format: Format, options: &ReadOptions) -> (Vec<[i32; 3]>, Vec<Warning>) {
    let model = flvc::models::decode_with(file, format, options).unwrap();
    (
        common::sorted(model.volume).positions().to_vec(),
        model.warnings,
    )
}

#[test]
fn a_right_handed_qb_is_mirrored_as_a_whole() {
    // Each part is a row of cells along z.
    let scene = |parts: &[(i32, &[u32])]| {
        let mut file = words(&[257, 0, 1, 0, 0, parts.len() as u32]);
        for &(z, cells) in parts {
            file.push(0);
            file.extend(words(
                &[&[1, 1, cells.len() as u32, 0, 0, z as u32], cells].concat(),
            ));
        }
        read(&file, Format::Qb).unwrap().0
    };
    let red = 0xff00_00ff;
    // The boxes run from -2 to 3, though the last cell is empty; a part without cells has no box.
    let expected = [Voxel::new([0, 0, -1], BLUE), Voxel::new([0, 0, 3], RED)];
    assert_eq!(scene(&[(-2, &[red, 0, 0, 0, QB_BLUE, 0])]), expected);
    assert_eq!(
        scene(&[(2, &[QB_BLUE, 0]), (90, &[]), (-2, &[red])]),
        expected
    );
    let ends = [
        Voxel::new([0, 0, i32::MIN], BLUE),
        Voxel::new([0, 0, i32::MAX], RED),
    ];
    assert_eq!(scene(&[(i32::MIN, &[red]), (i32::MAX, &[QB_BLUE])]), ends);
}

#[test]
fn binvox_has_two_orders_and_says_when_they_differ() {
    use flvc::BinvoxOrder::{Xyz, Xzy};
    let read = |dim: &str, runs: &[u8], order: Option<flvc::BinvoxOrder>| {
        let file = [format!("#binvox 1\ndim {dim}\ndata\n").as_bytes(), runs].concat();
        positions(
            &file,
            Format::Binvox,
            &ReadOptions::default().with_binvox_order(order),
        )
    };
    let last = [0, 5, 1, 1];
    assert_eq!(
        read("1 2 3", &last, None),
        (vec![[0, 2, 1]], vec![Warning::BinvoxOrderGuessed])
    );
    assert_eq!(read("1 2 3", &last, Some(Xzy)), (vec![[0, 2, 1]], vec![]));
    assert_eq!(read("1 2 3", &last, Some(Xyz)), (vec![[0, 1, 2]], vec![]));
    assert_eq!(read("1 2 3", &[1, 2, 0, 4], None).1, []);
    assert_eq!(read("6 1 1", &last, None).1, []);
}

#[test]
fn swapping_up_turns_every_format_and_comes_before_the_region() {
    let swap = ReadOptions::default().with_swap_up(true);
    let tip = swap.clone().with_region(flvc::Region {
        min: [-2, 3, 1],
        max: [-1, 9, 9],
    });
    for (name, format) in SAMPLES {
        let turned = [[-2, 0, 0], [-2, 3, 1], [-1, 0, 0], [0, 0, 0], [0, 0, 1]];
        assert_eq!(positions(&sample(name), format, &swap).0, turned, "{name}");
        assert_eq!(
            positions(&sample(name), format, &tip).0,
            [[-2, 3, 1]],
            "{name}"
        );
    }
    let warnings = |name, from, to| convert(&sample(name), from, to).unwrap().1;
    assert_eq!(
        warnings("flag.qb", Format::Qb, Format::Vox),
        [Warning::OtherAxisUp]
    );
    assert_eq!(
        warnings("flag.vox", Format::Vox, Format::Qef),
        [Warning::OtherAxisUp]
    );
    assert_eq!(warnings("flag.qb", Format::Qb, Format::Qef), []);

    let unsigned = Schema::new([Attribute::new("position", Type::U8, 3)]).unwrap();
    let file = write(&Volume::new(unsigned, vec![[200, 1, 2]]), Format::Flvc).unwrap();
    let turned = flvc::models::decode_with(&file, Format::Flvc, &swap)
        .unwrap()
        .volume;
    assert_eq!(
        common::decode(&write(&turned, Format::Flvc).unwrap())
            .unwrap()
            .positions(),
        [[-200, 2, 1]]
    );
}
