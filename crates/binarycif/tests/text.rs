//! Text: its syntax, and what survives the way through BinaryCIF.

mod common;

use std::fmt::Write;

use binarycif::{Block, Category, Column, ErrorKind, File, Format, Numbers, Strings};
use common::*;
use insta::assert_snapshot;
use proptest::prelude::*;

#[test]
fn every_kind_of_token() {
    assert_snapshot!(round_trip(fixture("samples/syntax.cif")));
}

#[test]
fn our_own_text_comes_back_byte_for_byte() {
    let text = fixture("helix.cif");
    let binary = to_binary(&text, Numbers::Exact);
    assert_eq!(
        try_text(&binarycif::decode(&binary).unwrap())
            .unwrap()
            .as_bytes(),
        text
    );
}

#[test]
fn files_as_people_save_them() {
    let clean = String::from_utf8(fixture("samples/syntax.cif")).unwrap();
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("\u{feff}{clean}").encode_utf16().flat_map(unit))
    };
    for saved in [
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        format!("\u{feff}{clean}").into_bytes(),
        clean.trim_end().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        assert_eq!(binarycif::sniff(&saved), Some(Format::Text));
        assert_eq!(round_trip(&saved), round_trip(&clean));
    }
    let gzipped = zlib::compress(
        clean.as_bytes(),
        &zlib::Options::new(zlib::Container::Gzip, 6),
    );
    assert_eq!(round_trip(gzipped), round_trip(&clean));
}

#[test]
fn numbers_keep_their_spelling_or_their_value() {
    let mut table = String::new();
    for column in [
        "1 -2",
        "1.50 2.50",
        "1.5 2.25",
        "1 1.5 -20",
        "1.50 1.5",
        "-0.000 1.000",
        "-0 1",
        "0070 1",
        "1e3 1E10",
        "1.5e-3 2",
        "+1 .5 5.",
        "1.2(3) 1",
        "0.0000001 0.0000002",
        "0.000001 1.5",
        "2147483647 -2147483648",
        "2147483648 1",
        "9007199254740993 1",
        "300000.1234 1.5",
        "0.30000000000000004 0.1",
        "nan inf",
        "- 1",
        "1.50 . ?",
        "'' 1",
        "1e999 1.0",
    ] {
        let text = text_column(&format!("{column}\n").repeat(40));
        let [exact, value] =
            [Numbers::Exact, Numbers::Value].map(|numbers| to_binary(&text, numbers));
        let spelled = column
            .split(' ')
            .map(|cell| cell.trim_matches(['\'', '?']))
            .map(|cell| if cell == "." { "" } else { cell });
        assert_eq!(
            cells(to_binary(&exact, Numbers::Exact), "_t.v"),
            Vec::from_iter(spelled).repeat(40)
        );
        let kind = |binary: &[u8]| {
            chain(binary)
                .split(" > ")
                .next()
                .unwrap()
                .replace("Delta", "integers")
        };
        let by_value = cells(&value, "_t.v")[..column.split(' ').count()].join(" ");
        let exact = kind(&exact);
        let exact = exact
            .strip_prefix("StringArray")
            .map_or(&*exact, |_| "StringArray");
        writeln!(
            table,
            "{column:24} {exact:24} by value: {}",
            by_value.trim_end()
        )
        .unwrap();
    }
    assert_snapshot!(table);
}

#[test]
fn spelling_alone_is_reported() {
    let is_spelling = |cells| {
        let text = text_column(cells);
        binarycif::decode(text.as_bytes())
            .unwrap()
            .column("_t.v")
            .unwrap()
            .is_text_by_spelling()
    };
    assert_eq!(
        ["-0.000 1.000 ?", "1.50 1.5", "1.5 2.25", "0070 1", "a 1.50"].map(is_spelling),
        [true, true, false, false, false]
    );
}

#[test]
fn tags_without_a_dot_keep_their_loops() {
    let text = fixture("samples/dotless.cif");
    assert_eq!(
        cells(to_binary(&text, Numbers::Exact), "_ATOM_SITE_LABEL"),
        ["Na1", "Cl1"]
    );
    assert_snapshot!(round_trip(text));
}

#[test]
fn odd_tags_and_empty_blocks() {
    let text = "data_\ndata_b\n_a. 1\n_.b 2\n_ 3\n_c.d.e 4\n_c._f 5\ndata_b\n";
    let expected =
        "data_\n#\ndata_b\n\n_a.   1\n\n_.b   2\n\n_   3\n\n_c.d.e   4\n_c._f    5\n\ndata_b\n#\n";
    assert_eq!(round_trip(text), expected);
    assert_eq!(round_trip("# no blocks\n"), "");
    assert_eq!(
        ["_a", "_a.b"].map(|tag| cells("data_X _a 1 _a.b 2", tag)),
        [["1"], ["2"]]
    );
}

#[test]
fn scattered_and_mixed_categories_are_gathered_with_a_warning() {
    let text = "data_X\n_a.x 1\n_b.y 2\n_A.z 3\nloop_ _c.i _d.j 1 2 3 4\nloop_ _c.k 5 6\n";
    let warnings = binarycif::decode(text.as_bytes())
        .unwrap()
        .warnings()
        .join("\n");
    assert_snapshot!(format!("{warnings}\n{}", round_trip(text)));
}

fn warnings(bytes: impl AsRef<[u8]>) -> Vec<String> {
    binarycif::decode(bytes.as_ref())
        .unwrap()
        .warnings()
        .to_vec()
}

#[test]
fn latin_1_is_read_with_a_warning() {
    // The first pair of bytes alone would be valid UTF-8.
    let text = b"data_X\n_a.b '\xc5\xb2 at 18 \xb0C \x96 \x80'\n";
    assert_eq!(cells(round_trip(text), "_a.b"), ["Å² at 18 °C – €"]);
    assert_eq!(
        warnings(text),
        ["at line 2, column 15: the text is not UTF-8, so it is read as Windows-1252 (Latin-1)"]
    );
    let comment = b"# M\xfcller\ndata_X _a.b 1";
    assert_eq!(binarycif::sniff(comment), Some(Format::Text));
    assert_eq!(
        (cells(comment, "_a.b"), warnings(comment).len()),
        (vec!["1".into()], 1)
    );
}

#[test]
fn plain_content_under_a_cif_2_line() {
    let plain = "data_X\n_a.b[1] '[x]' # {\n_a.c\n;\n[ '\x27'\n;\n";
    assert_eq!(
        round_trip(format!("\u{feff}#\\#CIF_2.0\n{plain}")),
        round_trip(plain)
    );
}

#[test]
fn global_blocks_have_no_name() {
    let text = "GLOBAL_\nloop_ _a.b 1 2\ndata_\n_a.b 3\nglobal_";
    assert_eq!(binarycif::sniff(text.as_bytes()), Some(Format::Text));
    assert_eq!(binarycif::sniff(b"global_x,y\n1,2"), None);
    assert_eq!(
        round_trip(text),
        "global_\n#\nloop_\n_a.b\n1\n2\n#\ndata_\n#\n_a.b   3\n#\nglobal_\n#\n"
    );
    let file = binarycif::decode(text.as_bytes()).unwrap();
    let blocks = file
        .blocks()
        .iter()
        .map(|block| (block.name(), block.is_global()));
    assert!(blocks.eq([("", true), ("", false), ("", true)]));
}

#[test]
fn an_empty_last_loop_may_be_a_cut() {
    let text = "data_X\n_a.b 1\nloop_\n_c.d\n_c.e\n#\n";
    let binary = to_binary(text, Numbers::Exact);
    let file = binarycif::decode(&binary).unwrap();
    let empty = file.blocks()[0].category("c").unwrap();
    assert_eq!((empty.row_count(), empty.columns().len()), (0, 2));
    assert_eq!(
        warnings(text),
        ["_c.d at line 4, column 1: the last loop has no values, so the file may be cut short"]
    );
    assert!(warnings(format!("{text}data_Y")).is_empty());
}

#[test]
fn words_in_a_numeric_item_are_a_sign_of_shifted_rows() {
    let head =
        "data_X\nloop_\n_atom_site.group_PDB\n_atom_site.pdbx_PDB_ins_code\n_atom_site.Cartn_x\n";
    let [warning] = &warnings(format!("{head}ATOM 1.5\nATOM 2.5\nATOM 3.5\n"))[..] else {
        panic!("expected one warning");
    };
    assert!(
        warning
            .starts_with("_atom_site.Cartn_x at line 5, column 1: this numeric item holds words")
    );
    assert!(warnings(format!("{head}ATOM ? nan\nATOM A 1.2(3)\nATOM B 6-7\n")).is_empty());
}

#[test]
fn errors_give_line_and_column() {
    let texts = [
        "_a.b 1",
        "data_X\n_a.b",
        "data_X\n_a.b\n_a.c 1",
        "data_X\n_a.b 1 2",
        "data_X\n_a.b 'x\n'",
        "data_X\n_a.b 'x",
        "data_X\n_a.b\n;x\n",
        "data_X\n_a.b\n;x\n;y",
        "data_X\n_a.b 1\n_A.B 2",
        "data_X\nloop_\n1",
        "data_X\nloop_ _a.b _a.c\n1 2\n3\n_d.e 1",
        "data_X\n_a.b 1\nloop_ _a.c 1 2",
        "data_X\nsave_f\n_a.b 1\nsave_g",
        "data_X\nstop_",
        "data_X\n_a.é x\0y",
        "#\\#CIF_2.0\ndata_X\n_a.b[1] '[x]'\n_a.c [1 2]",
        "#\\#CIF_2.0\ndata_X\nloop_ _a.b\n1 {'k':2}",
        "#\\#CIF_2.0\ndata_X\n_a.b '''x'''",
    ];
    let mut lines = Vec::from_iter(texts.map(|text| format!("{text:?}\n  {}", error(text))));
    lines.push(error(b"\xef\xbb\xbfdata_X\n_a.b \xc5"));
    assert_snapshot!(lines.join("\n"));
}

fn strings_file<'a>(name: &'a str, rows: &[String]) -> File<'a> {
    let column = |name| Column::new(name, Strings::new(rows).unwrap()).unwrap();
    let category = Category::new("t", vec![column("v"), column(name)]).unwrap();
    File::new(vec![Block::new("X", vec![category])])
}

#[test]
fn what_text_cannot_hold_is_an_error() {
    for (name, value) in [("w", "a\n;b"), ("w", "a\rb"), ("a b", "c"), ("V", "c")] {
        let error = try_text(&strings_file(name, &[value.into()])).unwrap_err();
        assert!(
            matches!(error.kind(), ErrorKind::Unrepresentable(_)),
            "{error}"
        );
    }
}

#[test]
fn lines_stay_within_2048_characters() {
    let rows = ["x".repeat(1500), "y".repeat(2046), "z".into()];
    let text = try_text(&strings_file("w", &rows)).unwrap();
    assert_eq!(text.lines().map(str::len).max(), Some(2047));
    assert_eq!(cells(text, "_t.w"), rows);
}

/// Loops of several megabytes are read in stretches, on a guess that these layouts defeat.
#[test]
fn long_loops_in_any_layout() {
    const ROWS: usize = 120_000;
    let id = |row: usize| {
        if row == ROWS - 9 {
            "last".into()
        } else {
            row.to_string()
        }
    };
    let x = |row: usize| {
        if row == 5 {
            "first".into()
        } else {
            format!("{}.{:02}", row % 977, row % 100)
        }
    };
    let field = "\n1 2 3\n4 5 6\n7 8 9";
    let quoted = format!("\n;{field}\n;\n");
    for (gap, note, expected) in [
        (
            " ",
            " plain_word_of_some_length\n",
            "plain_word_of_some_length",
        ),
        ("\n", "\n'a b'  # and a comment\n", "a b"),
        (" ", &quoted, field),
        (" ", " all-on-a-single-line ", "all-on-a-single-line"),
    ] {
        let mut text = String::from("data_X\nloop_ _t.id _t.x _t.note\n");
        for row in 0..ROWS {
            write!(text, "{}{gap}{}{note}", id(row), x(row)).unwrap();
        }
        let binary = to_binary(
            format!("{text}loop_ _u.a _u.b _u.c\n{}", "1 2 3\n".repeat(ROWS)),
            Numbers::Exact,
        );
        assert!(cells(&binary, "_t.id").into_iter().eq((0..ROWS).map(id)));
        assert!(cells(&binary, "_t.x").into_iter().eq((0..ROWS).map(x)));
        assert!(cells(&binary, "_t.note") == [expected; ROWS]);
        assert!(cells(&binary, "_u.c") == ["3"; ROWS]);
        let line = text.matches('\n').count() + 2;
        assert_eq!(
            error(text + "\n1"),
            format!("_t at line {line}, column 1: the loop's last row has 1 of 3 values")
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_strings_survive_text(rows in prop::collection::vec("(data_|LOOP_|[ \t\n'\";#_.?$\\[a0é\0]){0,5}", 1..80)) {
        let rows = Vec::from_iter(rows.iter().map(|row| row.replace("\n;", "\n ;")));
        let text = try_text(&strings_file("w", &rows)).unwrap();
        prop_assert!(binarycif::decode(text.as_bytes()).unwrap().column("_t.v").unwrap().decode().unwrap().mask.is_none());
        prop_assert_eq!(cells(to_binary(text, Numbers::Exact), "_t.w"), rows);
    }

    #[test]
    fn any_numerals_keep_their_spelling(
        words in prop::collection::vec("-?(0|[1-9][0-9]{0,9}|[1-9])(\\.[0-9]{1,3}|\\.0{0,7}[1-9])?", 1..4),
        picks in prop::collection::vec(any::<prop::sample::Index>(), 1..300),
    ) {
        let rows = Vec::from_iter(picks.iter().map(|pick| pick.get(&words).clone()));
        let binary = to_binary(text_column(&rows.join(" ")), Numbers::Exact);
        prop_assert_eq!(&cells(&binary, "_t.v"), &rows);
        prop_assert_eq!(cells(to_binary(binary, Numbers::Exact), "_t.v"), rows);
    }
}
