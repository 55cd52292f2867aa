//! PLY, CSV and `.npy`.

#![cfg(feature = "models")]

mod common;

use common::{convert, fixture, gzip_of, message, npy, sample, shown, write};
use flvc::models::{self, Model, Warning};
use flvc::{
    Attribute, DiffOptions, ErrorKind, Format, Limits, Npy, PlyEncoding, ReadOptions, Scalar,
    Schema, Type, Volume, WriteOptions,
};
use insta::assert_snapshot;

fn read(bytes: impl AsRef<[u8]>, format: Format) -> flvc::Result<Model> {
    models::decode(bytes.as_ref(), format)
}

/// The extremes of each type that PLY has.
fn extremes() -> flvc::Result<Volume> {
    Volume::from_positions(vec![[i32::MIN, 0, 5], [1, -2, (1 << 24) + 1]])
        .with_attribute("color", 4, &[1u8, 2, 3, 4, 255, 0, 9, 8])?
        .with_attribute("a", 1, &[i8::MIN, i8::MAX])?
        .with_attribute("b", 2, &[i16::MIN, i16::MAX, -1, 0])?
        .with_attribute("c", 1, &[0, u16::MAX])?
        .with_attribute("d", 1, &[i32::MIN, i32::MAX])?
        .with_attribute("e", 1, &[7, u32::MAX])?
        .with_attribute("f", 2, &[0.1f32, -0.0, f32::NAN, 1e-45])?
        .with_attribute("g", 2, &[0.1f64, f64::MAX, f64::NEG_INFINITY, 1.234])
}

#[test]
fn ply_keeps_every_bit_in_each_encoding() {
    let volume = extremes().unwrap();
    for encoding in [
        PlyEncoding::Ascii,
        PlyEncoding::LittleEndian,
        PlyEncoding::BigEndian,
    ] {
        let (mut file, options) = (
            Vec::new(),
            WriteOptions::default().with_ply_encoding(encoding),
        );
        assert_eq!(
            models::write(&volume, Format::Ply, &mut file, &options).unwrap(),
            []
        );
        assert_eq!(read(&file, Format::Ply).unwrap().volume, volume);
        if encoding == PlyEncoding::Ascii {
            assert_snapshot!(String::from_utf8(file).unwrap());
        }
    }
}

#[test]
fn ply_says_what_it_cannot_spell_or_hold() {
    let one = |name, value: i64| {
        Volume::from_positions(vec![[0; 3]])
            .with_attribute(name, 1, &[value])
            .unwrap()
    };
    let written = |volume: Volume| {
        let mut file = Vec::new();
        let warnings =
            models::write(&volume, Format::Ply, &mut file, &WriteOptions::default()).unwrap();
        (
            shown(&read(file, Format::Ply).unwrap().volume),
            warnings.len(),
        )
    };
    assert_eq!(
        written(one("a b\nend_header", -5)),
        ("i32\nx,y,z,a_b_end_header\n0,0,0,-5\n".into(), 2)
    );
    assert_eq!(
        written(one("id", 1 << 40)),
        ("f64\nx,y,z,id\n0,0,0,1099511627776.0\n".into(), 1)
    );
    assert_snapshot!(message(write(&one("id", i64::MAX), Format::Ply)), @r#"writing PLY: no type of PLY holds 9223372036854775807, a value of "id" (1 × i64)"#);
    assert_snapshot!(message(write(&one("x", 0), Format::Ply)), @r#"writing PLY: two properties would be named "x""#);
}

const MESH: &str = "ply\nformat ascii 1.0\ncomment by hand\nelement face 1\nproperty list uchar int vertex_indices\n\
    element vertex 2\nproperty uint8 blue\nproperty float32 z\nproperty double y\nproperty short x\n\
    property list uchar float seen\nproperty uchar red\nproperty uchar green\nelement edge 0\nproperty int a\nend_header\n";

#[test]
fn ply_gives_its_vertices_however_it_is_saved() {
    let text = format!("{MESH}3 0 1 0\n3 3.0 2 1 2 0.5 0.5 1.000 2\n\n30 4e0 2 1 0 10 20\n");
    let vertex = |z: f32, list: &[u8], [r, g, b]: [u8; 3]| {
        [
            &[b][..],
            &z.to_be_bytes(),
            &2f64.to_be_bytes(),
            &[0, 1],
            list,
            &[r, g],
        ]
        .concat()
    };
    let binary = [
        MESH.replace("ascii", "binary_big_endian").into_bytes(),
        vec![1, 0, 0, 0, 9],
        vertex(3.0, &[1, 9, 9, 9, 9], [1, 2, 3]),
        vertex(4.0, &[0], [10, 20, 30]),
    ];
    for file in [
        text.replace('\n', "\r\n").into_bytes(),
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        text.trim_end().replace(' ', " \t").into_bytes(),
        gzip_of(text.as_bytes()),
        binary.concat(),
    ] {
        let model = read(file, Format::Ply).unwrap();
        assert_eq!(
            shown(&model.volume),
            "u8\nx,y,z,color[0],color[1],color[2]\n1,2,3,1,2,3\n1,2,4,10,20,30\n"
        );
        assert_eq!(
            model.warnings,
            [
                Warning::ElementDropped("face".into()),
                Warning::ListDropped("seen".into())
            ]
        );
    }
}

#[test]
fn ply_faults_have_a_place() {
    let sound = format!("{MESH}3 0 1 0\n3 3 2 1 0 1 2\n3 4 2 1 0 1 2\n");
    let edits = [
        ("ascii", "binary"),
        ("short x", "half x"),
        ("short x", "short w"),
        ("uchar green", "uchar red"),
        ("vertex 2", "vertex 3"),
        ("vertex 2", "vertex 99999999999"),
        ("vertex 2", "point 2"),
        ("4 2 1 0 1 2", "4 2 1 0 1"),
        ("4 2 1 0 1 2", "4 2 1 0 1 2 3"),
        ("4 2 1 0 1 2", "4 2 1 0 1 256"),
        ("3 4 2", "3 4.1 2"),
        ("3 4 2", "3 3e9 2"),
    ];
    assert_snapshot!(
        edits
            .map(|(from, to)| message(read(sound.replace(from, to), Format::Ply)))
            .join("\n")
    );
}

#[test]
fn a_cell_size_snaps_points_and_reports_the_cost() {
    let snap = |csv: &str, size| {
        models::decode_with(
            csv.as_bytes(),
            Format::Csv,
            &ReadOptions::default().with_cell_size(size),
        )
    };
    let points = "x,y,z,id\n0.1,0,0,1\n-0.15,0.2,0,2\n1.1,-1,0,3\n";
    assert!(matches!(
        read(points, Format::Csv).unwrap_err().kind(),
        ErrorKind::OffGrid(0.1)
    ));
    let model = snap(points, 0.5).unwrap();
    assert_eq!(shown(&model.volume), "u8\nx,y,z,id\n0,0,0,2\n2,-2,0,3\n");
    assert!(
        matches!(model.warnings[..], [Warning::Snapped { largest_move, merged: 1, .. }] if (largest_move - 0.25).abs() < 1e-12)
    );
    assert!(snap(points, 0.0).is_err());

    let centres: String = (-50..50)
        .map(|cell| format!("{:.2},0,0\n", (f64::from(cell) + 0.5) / 10.0))
        .collect();
    assert_eq!(
        snap(&format!("x,y,z\n{centres}"), 0.1)
            .unwrap()
            .volume
            .len(),
        100
    );
    assert_eq!(
        read("x,y,z\n1,1,1\n1,1,1\n", Format::Csv).unwrap().warnings,
        [Warning::Repeated(1)]
    );
}

#[test]
fn our_csv_reads_back_to_the_same_values() {
    let wide = extremes()
        .and_then(|it| it.with_attribute("=sum", 1, &[u64::MAX, 0]))
        .and_then(|it| it.with_attribute("a;\"b\",\nc", 1, &[i64::MIN, 1]))
        .and_then(|it| it.with_attribute("x", 1, &[true, false]));
    for volume in [
        wide.unwrap(),
        common::decode(&sample("attributes.flvc")).unwrap(),
    ] {
        let csv = write(&volume, Format::Csv).unwrap();
        let back = read(&csv, Format::Csv).unwrap().volume;
        let diff = |other| {
            flvc::diff(
                &volume,
                other,
                &DiffOptions::default().with_ignore_types(true),
            )
            .unwrap()
        };
        assert_eq!(diff(&back).listed, []);
        assert_eq!(write(&back, Format::Csv).unwrap(), csv);
        let changed = read([csv.trim_ascii_end(), b"1"].concat(), Format::Csv)
            .unwrap()
            .volume;
        assert_eq!(diff(&changed).count, 1);
    }
    let (_, warnings) = convert(&sample("attributes.flvc"), Format::Flvc, Format::Csv).unwrap();
    assert_eq!(warnings, [Warning::AlphaLastDropped]);
}

#[test]
fn csv_is_read_as_spreadsheets_save_it() {
    let clean = "x,y,z,Höhe\n-1,2,3,0.5\n4,5,6,1234.125\n";
    let german = clean.replace(',', ";").replace('.', ",");
    let texts = [
        german.clone(),
        german.replace("1234", "1.234"),
        german.replace("1234", "1\u{a0}234").replace('-', "−"),
        german.replace(';', "\t").replace('\n', "\r"),
        format!("sep=;\r\n{}", clean.replace(',', ";")),
        format!(
            "\u{feff}Scan 7, east;;;\n;;;\n\n{}\n;;;\n",
            german.replace("\n4", "\n;;;\n4")
        ),
        clean.replace("x,y,z", "\"X\", Y ,Z"),
        clean
            .replace("1234.125", "\"1,234.125\"")
            .replace("4,5", "4.0,5e0"),
        clean
            .replace("0.5", "\"0,5\"")
            .replace("1234.125", "\"1234,125\""),
        format!("# {}", clean.trim_end()),
        clean.lines().map(|line| format!(",{line},,\r\n")).collect(),
        "Höhe,z,y,x\n0.5,3,2,-1\n1234.125,6,5,4\n".into(),
    ];
    let utf16 = german.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = german.chars().map(|c| c as u8).collect();
    for file in texts
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16, latin1])
    {
        let found = read(&file, Format::Csv).map(|model| shown(&model.volume));
        assert_eq!(
            found.map_err(|it| it.to_string()),
            Ok(format!("f64\n{clean}")),
            "{}",
            file.escape_ascii()
        );
    }
}

#[test]
fn csv_columns_get_the_smallest_type_and_colours_are_found() {
    let csv = ",X,Y,Z,R,G,B,ok,v[1],v[0],t\n0,0,0,0,1,2,3,TRUE,-1,200,\"1,234.0\"\n1,0,0,1,4,5,6,false,0,0,\"1,234\"\n";
    assert_snapshot!(shown(&read(csv, Format::Csv).unwrap().volume), @"
    u8 u8 bool i16 f64
    x,y,z,column0,color[0],color[1],color[2],ok,v[0],v[1],t
    0,0,0,0,1,2,3,1,200,-1,1234.0
    0,0,1,1,4,5,6,0,0,0,1234.0
    ");
}

#[test]
fn whole_colour_channels_are_bytes_even_with_a_decimal_point() {
    let shown = |rgb| {
        shown(
            &read(format!("x,y,z,r,g,b\n0,0,0,{rgb}"), Format::Csv)
                .unwrap()
                .volume,
        )
    };
    let expected = |ty, rgb| format!("{ty}\nx,y,z,color[0],color[1],color[2]\n0,0,0,{rgb}\n");
    assert_eq!(shown("200.0,0.0,7"), expected("u8", "200,0,7"));
    assert_eq!(shown("1.0,0.0,0.0"), expected("f64", "1.0,0.0,0.0"));
    assert_eq!(shown("200.5,0.0,7"), expected("f64", "200.5,0.0,7.0"));
}

#[test]
fn what_is_ambiguous_or_faulty_in_csv_has_its_line() {
    let files = [
        "east,north,up\n1,2,3\n",
        "x;y;z;a\n0;0;0;7\n0;0;1;1.234\n",
        "x\ty\tz\ta\n0\t0\t0\t1,234\n",
        "x,y,z,a\n0,0,0,\"1,234\"\n",
        "x;y;z;a\n0;0;0;1.5\n\n0;0;1;1,5\n",
        "x,y,z,a\n0,0,0,1,5\n",
        "x,y,z,a\r\n0,0,0,1\r\n0,0,1\r\n",
        "x,y,z,a\n0,0,0,1.2.2024\n",
        "x,y,z,a\n0,0,0,\x1b[2J\n",
        "x,y,z,a\n0,0,0,1e999\n",
        "x,y,z,a\n0,0,0,0.5\n0,0,1,9007199254740993\n",
        "x,y,z,a,a\n",
    ];
    assert_snapshot!(
        files
            .map(|file| message(read(file, Format::Csv)))
            .join("\n")
    );
}

/// The files were written by NumPy 2.4.
#[test]
fn npy_is_read_in_each_shape_and_order() {
    let read = |name: &str| {
        shown(
            &read(fixture(&format!("numpy/{name}.npy")), Format::Npy)
                .unwrap()
                .volume,
        )
    };
    let rows = "x,y,z,column3,column4\n-1,2,3,7,-300\n1,2,4,9,5\n";
    assert_eq!(read("rows"), format!("i64 i64\n{rows}"));
    assert_eq!(read("rows-fortran-big-endian"), format!("i16 i16\n{rows}"));
    assert_eq!(
        read("rows-half"),
        "f32\nx,y,z,column3\n1,2,3,-0.5\n1,2,4,5.9604645e-8\n1,2,5,inf\n"
    );
    let grid = "u16\nx,y,z,value\n0,1,2,5\n1,0,0,600\n1,2,3,7\n";
    assert_eq!([read("grid"), read("grid-fortran")], [grid; 2]);
    assert_eq!(read("grid-bool"), "\nx,y,z\n0,1,2\n1,0,0\n1,2,3\n");
    assert_eq!(
        read("records-aligned"),
        "bool f64 i8\nx,y,z,solid,Wärme,flow[0],flow[1]\n1,2,3,1,0.1,-1,2\n"
    );
    assert_eq!(read("records-unnamed"), "u8\nx,y,z,inner.id\n1,2,3,9\n");
}

#[test]
fn a_depth_cameras_image_is_read_as_points_without_its_holes() {
    let pixels = [
        [0.1, 0.2, 0.3],
        [f32::NAN; 3],
        [0.45, 0.0, f32::INFINITY],
        [-0.1, 0.0, 2.0],
    ];
    let by_row = pixels.as_flattened().iter().flat_map(|it| it.to_le_bytes());
    let by_row: Vec<_> = by_row.collect();
    let by_column = (0..3).flat_map(|axis| [0, 2, 1, 3].map(|pixel| pixels[pixel][axis]));
    let by_column: Vec<_> = by_column.flat_map(f32::to_le_bytes).collect();
    let record = "[('x', '<f4'), ('y', '<f4'), ('z', '<f4')]";
    let options = ReadOptions::default()
        .with_npy(Npy::Points)
        .with_cell_size(0.1);
    for file in [
        npy("'<f4'", false, "(2, 2, 3)", &by_row),
        npy("'<f4'", true, "(2, 2, 3)", &by_column),
        npy("'<f4'", false, "(1, 2, 2, 3)", &by_row),
        npy("'<f4'", false, "(4, 3)", &by_row),
        npy(record, false, "(2, 2)", &by_row),
    ] {
        let model = models::decode_with(&file, Format::Npy, &options).unwrap();
        assert_eq!(shown(&model.volume), "\nx,y,z\n-1,0,20\n1,2,3\n");
        assert!(matches!(
            model.warnings[..],
            [
                Warning::PointsDropped(2),
                Warning::Snapped { merged: 0, .. }
            ]
        ));
    }
}

#[test]
fn a_point_without_a_position_is_left_out_of_any_table() {
    let ply = format!("{MESH}3 0 1 0\n3 3 2 1 0 1 2\n3 nan 2 1 0 1 2\n");
    for (file, format) in [
        (&*ply, Format::Ply),
        ("x,y,z\n0.5,nan,0\n1,2,3\n", Format::Csv),
    ] {
        let model = read(file, format).unwrap();
        assert_eq!(model.volume.positions(), [[1, 2, 3]]);
        assert!(model.warnings.contains(&Warning::PointsDropped(1)));
    }
}

#[test]
fn a_grid_that_could_be_points_gets_a_warning_unless_it_was_asked_for() {
    let is_guess = |descr, size: usize, [x, y, z]: [usize; 3], options: &ReadOptions| {
        let file = npy(
            descr,
            false,
            &format!("({x}, {y}, {z})"),
            &vec![1; x * y * z * size],
        );
        let model = models::decode_with(&file, Format::Npy, options).unwrap();
        assert_eq!(model.volume.len(), x * y * z);
        model.warnings.contains(&Warning::NpyGridGuessed)
    };
    let unset = ReadOptions::default();
    assert!(is_guess("'<f4'", 4, [2, 2, 3], &unset));
    assert!(is_guess("'<i2'", 2, [4, 5, 3], &unset));
    assert!(is_guess("'<f4'", 4, [4, 5, 6], &unset));
    assert!(is_guess(
        "'<i2'",
        2,
        [4, 5, 4],
        &unset.clone().with_cell_size(1.0)
    ));
    assert!(!is_guess(
        "'<f4'",
        4,
        [2, 2, 3],
        &unset.clone().with_npy(Npy::Grid)
    ));
    assert!(!is_guess("'<f4'", 4, [8, 8, 8], &unset));
    assert!(!is_guess("'<f4'", 4, [3, 3, 2], &unset));
    assert!(!is_guess("'|u1'", 1, [4, 5, 6], &unset));
    assert!(!is_guess("'|b1'", 1, [2, 2, 3], &unset));
}

#[test]
fn an_array_that_is_not_what_was_asked_for_is_an_error() {
    let read = |shape, wanted| {
        let options = ReadOptions::default().with_npy(wanted);
        message(models::decode_with(
            &npy("'|u1'", false, shape, &[1; 12]),
            Format::Npy,
            &options,
        ))
    };
    assert_snapshot!(read("(4, 3)", Npy::Grid), @"npy header: the shape is [4, 3]; a grid has x, y and z, and perhaps an axis for the numbers of each cell");
    assert_snapshot!(read("(2, 3, 2)", Npy::Points), @"npy header: the shape is [2, 3, 2]; points are records, or have x, y and z along the last axis");
}

#[test]
fn a_records_position_never_takes_a_part_of_a_field() {
    let position = |fields: &str| {
        let descr = format!("[{}]", fields.replace('B', "'|u1'"));
        let file = npy(&descr, false, "(1,)", &[0, 1, 2, 3, 4, 5, 6]);
        read(file, Format::Npy).map(|model| model.volume.positions()[0])
    };
    for (fields, expected) in [
        ("('id', B), ('pos', B, (3,))", [1, 2, 3]),
        ("('id', B), ('t', B), ('p', B, (3,))", [2, 3, 4]),
        (
            "('a', B), ('b', B), ('c', B), ('Position', B, (3,))",
            [3, 4, 5],
        ),
        ("('flow', B, (3,)), ('xyz', B, (3,))", [3, 4, 5]),
        ("('rgb', B, (3,)), ('p', B, (3,))", [3, 4, 5]),
        (
            "('red', B), ('green', B), ('blue', B), ('p', B, (3,))",
            [3, 4, 5],
        ),
        (
            "('id', B), ('p', [('z', B), ('y', B), ('x', B)])",
            [3, 2, 1],
        ),
        ("('p', B, (3,)), ('q', B, (3,))", [0, 1, 2]),
        ("('p', B, (4,))", [0, 1, 2]),
        ("('i', B), ('j', B), ('k', B), ('flow', B, (3,))", [0, 1, 2]),
    ] {
        assert_eq!(position(fields).unwrap(), expected, "{fields}");
    }
    for fields in [
        "('id', B), ('p', B, (3,)), ('q', B, (3,))",
        "('id', B), ('t', B), ('uv', B, (2,))",
        "('id', B), ('normal', B, (3,))",
    ] {
        assert_eq!(
            message(position(fields)),
            "npy header: no field is plainly the position; name three fields x, y and z, or one `position`"
        );
    }
}

#[test]
fn a_position_is_taken_from_columns_of_one_letter_case() {
    let names = ["x", "y", "X", "Y", "Z"];
    let properties = names.map(|name| format!("property int {name}\n")).concat();
    let ply =
        format!("ply\nformat ascii 1.0\nelement vertex 1\n{properties}end_header\n8 9 1 2 3\n");
    let csv = format!("{}\n8,9,1,2,3\n", names.join(","));
    for (file, format) in [(ply, Format::Ply), (csv, Format::Csv)] {
        assert_eq!(read(file, format).unwrap().volume.positions(), [[1, 2, 3]]);
    }
}

#[test]
fn csv_refuses_columns_that_a_reader_could_not_tell_apart() {
    let refusal = |single, pair| {
        let volume = Volume::from_positions(vec![[0; 3]])
            .with_attribute(single, 1, &[1u8])
            .and_then(|it| it.with_attribute(pair, 2, &[2u8, 3]));
        message(write(&volume.unwrap(), Format::Csv))
    };
    assert_snapshot!(refusal("a[0]", "a"), @r#"writing CSV: two columns would be named "a[0]""#);
    assert_snapshot!(refusal(" a[1]", "a"), @r#"writing CSV: two columns would be named "a[1]""#);
    assert_snapshot!(refusal("'=a[0]", "=a"), @r#"writing CSV: two columns would be named "'=a[0]""#);
}

#[test]
fn alpha_last_holds_for_a_colour_of_any_type() {
    fn check<T: Scalar>(ty: Type, [r, g, b, a]: [T; 4]) {
        let colored = |modifiers, channels: [T; 4]| {
            let color = Attribute::new("color", ty, 4).with_modifiers(modifiers);
            let schema = Schema::new([Attribute::position(), color]).unwrap();
            let mut volume = Volume::new(schema, vec![[0; 3]]);
            volume.set("color", &channels).unwrap();
            volume
        };
        let differences = |pair: [&Volume; 2], ignore_types| {
            let options = DiffOptions::default().with_ignore_types(ignore_types);
            [[0, 1], [1, 0]].map(|[a, b]| flvc::diff(pair[a], pair[b], &options).unwrap().count)
        };
        let rgba = colored(Attribute::ALPHA_LAST, [r, g, b, a]);
        assert_eq!(
            differences([&rgba, &colored(0, [a, r, g, b])], false),
            [0; 2]
        );
        assert_eq!(
            differences([&rgba, &colored(0, [r, g, b, a])], false),
            [1; 2]
        );
        assert_eq!(
            differences([&rgba, &colored(0, [a, r, b, g])], true),
            [1; 2]
        );
        for (format, expected) in [
            (Format::Ply, None),
            (Format::Csv, Some(Warning::AlphaLastDropped)),
        ] {
            let mut file = Vec::new();
            let warnings = models::write(&rgba, format, &mut file, &WriteOptions::default());
            assert_eq!(warnings.unwrap(), Vec::from_iter(expected));
            let back = read(file, format).unwrap().volume;
            assert_eq!(differences([&rgba, &back], true), [0; 2]);
        }
    }
    check(Type::U8, [1u8, 2, 3, 4]);
    check(Type::U16, [1u16, 2, 3, 4]);
    check(Type::U16, [1000u16, 2000, 3000, 65535]);
    check(Type::F32, [0.1f32, 0.2, 0.3, 1.0]);
}

#[test]
fn npy_faults_are_named_and_no_pickle_is_loaded() {
    let file = |descr: &str, shape: &str| npy(descr, false, shape, &[1; 12]);
    let files = [
        file("'|O'", "(1, 3)"),
        file("[('x', '<i4'), ('y', '|O')]", "(1,)"),
        file("'<U1'", "(1, 3)"),
        file("'|u1'", "(6, 2)"),
        file("'|u1'", "(1, 1, 1, 1, 12)"),
        file("'<f4'", "(1, 3)"),
        file("'|u1'", "(4294967296, 4294967296, 4294967296)"),
        file("'|u1'", "(0, 4294967296)"),
        file("[('x', '|u1', (65536, 65536))]", "(0,)"),
        file("[('x', '|u1'), ('y', '|u1'), ('label', '|u1')]", "(4,)"),
        file(&"[".repeat(100_000), "()"),
    ];
    assert_snapshot!(
        files
            .map(|file| message(read(file, Format::Npy)))
            .join("\n")
    );
}

#[test]
fn the_voxels_of_a_table_count_towards_both_limits() {
    let row = Volume::from_positions((0..5000).map(|x| [x, 0, 0]).collect());
    for format in [Format::Ply, Format::Csv] {
        let file = write(&row, format).unwrap();
        let within = |limits| {
            models::decode_with(&file, format, &ReadOptions::default().with_limits(limits))
        };
        assert!(within(Limits::default().with_max_voxels(5000)).is_ok());
        let error = within(Limits::default().with_max_voxels(4999)).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::VoxelLimit { .. }),
            "{error}"
        );
        let error =
            within(Limits::default().with_max_memory(file.len() as u64 + 40_000)).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::MemoryLimit { .. }),
            "{error}"
        );
    }
}
