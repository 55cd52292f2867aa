//! Point clouds as other programs write them: their units, their columns and their quirks.

#![cfg(feature = "models")]

mod common;

use common::{message, npy, shown, write};
use flvc::models::{self, Reader, Warning};
use flvc::{
    Attribute, DiffOptions, Format, PlyEncoding, ReadOptions, Remedy, Schema, Type, Volume,
    WriteOptions,
};

fn ply(properties: &str, count: usize, body: &str) -> Vec<u8> {
    let all = format!("float x,float y,float z,{properties}");
    let lines = String::from_iter(
        all.split_terminator(',')
            .map(|it| format!("property {it}\n")),
    );
    format!("ply\nformat ascii 1.0\nelement vertex {count}\n{lines}end_header\n{body}").into()
}

fn read(file: impl AsRef<[u8]>, format: Format) -> (String, Vec<Warning>) {
    read_with(file, format, ReadOptions::default())
}

fn read_with(
    file: impl AsRef<[u8]>,
    format: Format,
    options: ReadOptions,
) -> (String, Vec<Warning>) {
    let model = models::decode_with(file.as_ref(), format, &options).unwrap();
    (shown(&model.volume), model.warnings)
}

fn names(list: &str) -> Vec<String> {
    list.split_terminator(',').map(str::to_owned).collect()
}

#[test]
fn a_survey_comes_back_to_the_millimetre() {
    let csv = "x,y,z\n512345.671,5412345.002,-0.3\n512346.0,5412340.999,12.125\n";
    let snapping = ReadOptions::default().with_cell_size(0.001);
    let error = models::decode_with(csv.as_bytes(), Format::Csv, &snapping).unwrap_err();
    let origin = [512_346.0, 5_412_345.0, 0.0];
    assert_eq!(error.remedy(), Some(&Remedy::Origin(origin)));

    let snapping = snapping.with_origin(origin);
    let cells = models::decode_with(csv.as_bytes(), Format::Csv, &snapping)
        .unwrap()
        .volume;
    assert_eq!(cells.positions(), [[-329, 2, -300], [0, -4001, 12_125]]);
    let in_units = WriteOptions::default()
        .with_to_units(0.001)
        .with_origin(origin);
    for (to, encoding) in [
        (Format::Csv, PlyEncoding::Ascii),
        (Format::Ply, PlyEncoding::Ascii),
        (Format::Ply, PlyEncoding::BigEndian),
        (Format::Npy, PlyEncoding::Ascii),
    ] {
        let mut file = Vec::new();
        models::write(
            &cells,
            to,
            &mut file,
            &in_units.clone().with_ply_encoding(encoding),
        )
        .unwrap();
        assert!(to != Format::Csv || file == csv.as_bytes());
        let back = models::decode_with(&file, to, &snapping).unwrap();
        assert_eq!(back.volume, cells);
        assert!(matches!(
            back.warnings[..],
            [Warning::Snapped {
                largest_move: ..1e-9,
                ..
            }]
        ));
    }
    assert_eq!(
        models::write(&cells, Format::Flvc, Vec::new(), &in_units).unwrap(),
        [Warning::UnitsUnused]
    );
}

#[test]
fn a_look_at_a_cloud_needs_no_cell_size() {
    let look = |body| {
        let reader = Reader::new(
            std::io::Cursor::new(ply("", 3, body)),
            Format::Ply,
            &ReadOptions::default().with_survey(true),
        );
        reader
            .unwrap()
            .cloud()
            .map(|it| (it.points, it.min, it.max))
    };
    assert_eq!(
        look("9 0 0\n0.5 -2 3e12\nnan 0 0\n"),
        Some((2, [0.5, -2.0, 0.0], [9.0, 0.0, 3e12]))
    );
    assert_eq!(look("9 0 0\n0 1 2\n0 1 3\n"), None);
}

#[test]
fn only_and_drop_take_attributes_and_columns_of_every_format() {
    let rgba = Attribute::new("color", Type::U8, 4).with_modifiers(Attribute::ALPHA_LAST);
    let mut volume = Volume::new(
        Schema::new([Attribute::position(), rgba]).unwrap(),
        vec![[1, 2, 3]],
    );
    volume.set("color", &[10u8, 20, 30, 40]).unwrap();
    let volume = (volume.with_attribute("wind", 3, &[5u8, 6, 7]))
        .and_then(|it| it.with_attribute("g", 1, &[9u8]))
        .unwrap();
    for (only, drop, expected) in [
        ("g", "", "x,y,z,g\n1,2,3,9"),
        ("x,y,z", "", "x,y,z\n1,2,3"),
        (
            "COLOR",
            "alpha",
            "x,y,z,color[0],color[1],color[2]\n1,2,3,10,20,30",
        ),
        ("blue,wind[2]", "", "x,y,z,blue,wind[2]\n1,2,3,30,7"),
        ("", "colour,g,wind[2]", "x,y,z,wind[0],wind[1]\n1,2,3,5,6"),
    ] {
        for format in [Format::Flvc, Format::Ply, Format::Npy] {
            let options = ReadOptions::default()
                .with_only(names(only))
                .with_drop(names(drop));
            let (table, warnings) = read_with(write(&volume, format).unwrap(), format, options);
            assert_eq!(
                (table.split_once('\n').unwrap().1.trim_end(), warnings),
                (expected, vec![])
            );
        }
    }
    let options = ReadOptions::default().with_drop(names("color,nope"));
    let (table, warnings) = read_with(common::sample("flag.vox"), Format::Vox, options);
    assert!(table.starts_with("\nx,y,z\n0,0,0\n"));
    assert_eq!(warnings, [Warning::NoSuchAttribute("nope".into())]);
}

#[test]
fn columns_that_hold_no_numbers_are_named_and_can_be_dropped() {
    let csv = b"name;x;y;z;heat;note\nP1.a;1;2;3;0,5;\n".to_vec();
    let fields = "[('name', '<U2'), ('pos', '|u1', (3,)), ('heat', '<f2'), ('note', '<M8[s]')]";
    let records = npy(
        fields,
        false,
        "(1,)",
        b"P\0\0\0Q\0\0\0\x01\x02\x03\0\x38........",
    );
    for (file, format) in [(csv, Format::Csv), (records, Format::Npy)] {
        let error = models::decode(&file, format).unwrap_err();
        assert_eq!(error.remedy(), Some(&Remedy::Drop(names("name,note"))));
        let (table, _) = read_with(
            file,
            format,
            ReadOptions::default().with_drop(names("name,note")),
        );
        assert!(table.ends_with("x,y,z,heat\n1,2,3,0.5\n"), "{table}");
    }
}

#[test]
fn the_nans_and_infinities_of_windows_are_read() {
    let nans = [
        "-1.#IND",
        "-1.#IND00",
        "1.#QNAN",
        "1.#SNAN0",
        "1.#R",
        "-nan(ind)",
        "nan(snan)",
    ];
    let others = [
        ("1.#INF", "inf"),
        ("-1.#INF00e+000", "-inf"),
        ("1.#J", "inf"),
    ];
    for (word, value) in nans.map(|it| (it, "NaN")).into_iter().chain(others) {
        let expected = format!("f64\nx,y,z,nx\n1,2,3,{value}\n");
        assert_eq!(
            read(ply("double nx", 1, &format!("1 2 3 {word}")), Format::Ply).0,
            expected
        );
        assert_eq!(
            read(format!("x,y,z,nx\n1,2,3,{word}"), Format::Csv).0,
            expected
        );
    }
}

#[test]
fn rows_of_ply_need_not_be_lines_if_no_value_is_missing() {
    let file = |body| ply("bool keep", 2, body);
    for body in [
        "1 2 3\n1\n4 5 6 \r\nfalse \r\n",
        "1 2 3 true 4 5 6 0",
        "1 2\n3 1 4\n5 6 0\n",
    ] {
        assert_eq!(
            read(file(body), Format::Ply),
            ("bool\nx,y,z,keep\n1,2,3,1\n4,5,6,0\n".into(), vec![])
        );
    }
    assert!(
        message(models::decode(&file("1 2 3\n1 5 6 0\n"), Format::Ply))
            .contains("the line ends before")
    );
    assert!(
        message(models::decode(&file("1 2 3 1 0\n4 5 6 0 0\n"), Format::Ply))
            .contains("more values")
    );
}

#[test]
fn csv_has_its_position_under_paraviews_names_or_under_none() {
    for header in [
        "\"t\",\"Points:0\",\"Points:1\",\"Points:2\"",
        "t,Points_0,Points_1,Points_2",
    ] {
        let csv = format!("{header}\n20,1,2,3\n");
        assert_eq!(flvc::sniff(csv.as_bytes()), Some(Format::Csv));
        assert_eq!(
            read(csv, Format::Csv),
            ("u8\nx,y,z,t\n1,2,3,20\n".into(), vec![])
        );
    }
    let with_height = read("z,Points:0,Points:1,Points:2\n20,1,2,3\n", Format::Csv);
    assert_eq!(with_height.0, "u8\nx,y,z,Z\n1,2,3,20\n");
    for row in [
        "1,2,3,0.5,",
        "\u{feff}1;2;3;0,5\r\n",
        "1,0\t2,0\t3,0\t0,5",
        "1.0e+00 2 3 0.5\n",
    ] {
        let expected = "f64\nx,y,z,column3\n1,2,3,0.5\n".into();
        assert_eq!(
            read(row, Format::Csv),
            (expected, vec![Warning::HeaderMissing]),
            "{row}"
        );
    }
}

#[test]
fn a_table_equals_its_csv_however_its_columns_were_grouped() {
    for properties in [
        "uchar red,uchar green,char blue,uchar n",
        "uchar Red,uchar Green,uchar Blue,float Alpha",
        "uchar r,uchar g,uchar b,uchar a",
        "uchar n,uchar w[0],short w[1],float w[2]",
    ] {
        let volume = |body| {
            models::decode(&ply(properties, 1, body), Format::Ply)
                .unwrap()
                .volume
        };
        let csv = write(&volume("1 2 3 10 20 30 40"), Format::Csv).unwrap();
        let (back, options) = (
            models::decode(&csv, Format::Csv).unwrap().volume,
            DiffOptions::default().with_ignore_types(true),
        );
        let differences = |body| flvc::diff(&volume(body), &back, &options).unwrap().count;
        assert_eq!(
            ["1 2 3 10 20 30 40", "1 2 3 10 20 31 40"].map(differences),
            [0, 1],
            "{properties}"
        );
    }
}
