//! Save frames, `stop_`, and loops of tags without a dot.

mod common;

use binarycif::{
    Block, Category, Column, Dialect, File, Format, Numbers, ReadOptions, Selection, WriteOptions,
    Writer,
};
use common::*;
use proptest::prelude::*;

#[test]
fn empty_lines_end_loops_and_values_stay_beside_their_tags() {
    let path = "a/".repeat(100);
    let text = format!("data_job _rlnMask {path} loop_ _rlnA _rlnB 1 2 3 4 data_X _a.b 1");
    let expected = format!(
        "data_job\n\n_rlnMask   {path}\n\nloop_\n_rlnA\n_rlnB\n1 2\n3 4\n\ndata_X\n#\n_a.b   1\n#\n"
    );
    assert_eq!(round_trip(text), expected);
}

/// The tokens of `file` as text, with a space between them.
fn tokens(file: &File<'_>, dialect: Dialect) -> String {
    let options = WriteOptions::default()
        .with_format(Format::Text)
        .with_dialect(dialect);
    let text = String::from_utf8(binarycif::encode_with(file, &options).unwrap()).unwrap();
    let words = text.split_ascii_whitespace().filter(|word| *word != "#");
    Vec::from_iter(words).join(" ")
}

/// What is selected of `text`, which must be the same from our BinaryCIF of it.
fn selected(text: &str, selection: Selection, dialect: Dialect) -> String {
    let options = ReadOptions::default().with_selection(selection);
    let [direct, packed] = [text.into(), to_binary(text, Numbers::Exact)].map(|bytes: Vec<u8>| {
        let file = binarycif::decode_owned(bytes, &options).unwrap();
        assert_eq!(file.warnings(), [""; 0]);
        tokens(&file, dialect)
    });
    assert_eq!(direct, packed);
    direct
}

const FRAMED: &str = "data_A _a.x 1 save_one _a.x 2 loop_ _b.x _b.y 3 4 stop_ save_ \
    loop_ _c.x 5 6 save_two loop_ _b.x 7 save_ save_empty save_ _d.x 8";

#[test]
fn frames_loops_and_stops_stay_as_they_were() {
    for text in [
        FRAMED,
        "data_A save_f loop_ _a.x _a.y stop_ _b.x 1 save_ save_f _a.x 2 save_",
        "data_A loop_ _a.x 1 stop_ loop_ _b.x 1 2 stop_ loop_ _c.x 1 2",
        "data_optics _a 1 loop_ _b _c 2 3 loop_ _d 4 _e 5 _f 6",
        "data_ loop_ _a _b 1 2 3 4 loop_ _c 5 6",
        "data_A loop_ _a _b.x _b.y _c 1 2 3 4 5 6 7 8",
    ] {
        assert_eq!(selected(text, Selection::default(), Dialect::Cif), text);
    }
}

#[test]
fn each_dialect_is_what_its_programs_read() {
    let both = r#"5'-end, "a" b"#;
    for (text, dialect, expected) in [
        (
            "# version 50001\ndata_a _x 1 data_b loop_ _y 2",
            Dialect::Star,
            "version 50001 data_a _x 1 version 50001 data_b loop_ _y #1 2",
        ),
        (
            "# version 2\ndata_a loop_ _x _y data_b _z 1",
            Dialect::Star,
            "data_a loop_ _x #1 _y #2 data_b _z 1",
        ),
        (
            "data_a loop_ _x data_b _z 1",
            Dialect::Cif,
            "data_a data_b _z 1",
        ),
        (
            &format!("data_a _x\n;{both}\n;"),
            Dialect::Star,
            &*format!("data_a _x '{both}'"),
        ),
        (
            "data_A save_f _a.x $f _b.x 1 save_",
            Dialect::NmrStar,
            "data_A save_f _a.x $f loop_ _b.x 1 stop_ save_",
        ),
        (
            "data_A save_f _a.x $f _b.x 1 save_",
            Dialect::Cif,
            "data_A save_f _a.x '$f' _b.x 1 save_",
        ),
    ] {
        assert_eq!(selected(text, Selection::default(), dialect), expected);
    }
}

#[test]
fn a_stream_finds_the_version_within_any_limit() {
    let text = format!("#{}\n# version 30001\ndata_a _x 1", "-".repeat(200));
    for limit in [1 << 14, 1 << 30] {
        let limits = binarycif::Limits::default().with_max_memory(limit);
        let blocks =
            binarycif::Blocks::new(text.as_bytes(), &ReadOptions::default().with_limits(limits));
        let file = File::new(blocks.unwrap().collect::<Result<_, _>>().unwrap());
        assert_eq!(tokens(&file, Dialect::Star), "version 30001 data_a _x 1");
    }
}

#[test]
fn a_row_of_a_star_file_is_one_line() {
    let columns =
        (0..300).map(|at| Column::new(format!("_c{at}"), ["a/long/path.mrc", "é"]).unwrap());
    let table = Category::new_loop(columns.collect()).unwrap();
    let options = WriteOptions::default()
        .with_format(Format::Text)
        .with_dialect(Dialect::Star);
    let text = binarycif::encode_with(&File::new(vec![Block::new("A", vec![table])]), &options);
    let text = String::from_utf8(text.unwrap()).unwrap();
    assert_eq!(
        text.lines()
            .filter(|it| it.starts_with(['a', '\'']))
            .count(),
        2
    );
}

#[test]
fn a_selection_reaches_into_frames_and_takes_whole_ones() {
    let only = |names: &[&str]| Selection::default().with_only(names.to_vec());
    let drop = |names: &[&str]| Selection::default().with_drop(names.to_vec());
    for (selection, expected) in [
        (
            only(&["b.x", "d"]),
            "save_one loop_ _b.x 3 stop_ save_ save_two loop_ _b.x 7 save_ _d.x 8",
        ),
        (
            only(&["SAVE_one", "c"]).with_drop(["b"]),
            "save_one _a.x 2 save_ loop_ _c.x 5 6",
        ),
        (
            drop(&["a", "one", "empty"]),
            "loop_ _c.x 5 6 save_two loop_ _b.x 7 save_ _d.x 8",
        ),
    ] {
        assert_eq!(
            selected(FRAMED, selection, Dialect::Cif),
            format!("data_A {expected}")
        );
    }
}

#[test]
fn a_category_stands_for_its_kin_without_a_dot() {
    let (cell, atoms) = (
        "_cell_a 1 _cell_b 2",
        "loop_ _atom_site_label _atom_site_x C 1",
    );
    let (aniso, dotted) = (
        "loop_ _atom_site_aniso_label _atom_site_aniso_u C 2",
        "_atom_site.id 1",
    );
    for (parts, name, named, rest) in [
        ([cell, atoms, aniso], "atom_site", atoms, [cell, aniso]),
        (
            [cell, atoms, aniso],
            "_atom_site_aniso",
            aniso,
            [cell, atoms],
        ),
        ([cell, atoms, aniso], "CELL", cell, [atoms, aniso]),
        (
            [atoms, dotted, "_atom_site_more.id 1"],
            "atom_site",
            dotted,
            [atoms, "_atom_site_more.id 1"],
        ),
    ] {
        let text = format!("data_A {}", parts.join(" "));
        let [only, drop] = [
            Selection::default().with_only([name]),
            Selection::default().with_drop([name]),
        ];
        assert_eq!(
            selected(&text, only, Dialect::Cif),
            format!("data_A {named}")
        );
        assert_eq!(
            selected(&text, drop, Dialect::Cif),
            format!("data_A {}", rest.join(" "))
        );
    }
}

#[test]
fn a_loop_is_one_table_and_can_be_put_back() {
    let text =
        "data_A _p 1 _q 2 loop_ _x _y 1 a 2 b save_f save_ loop_ _z 3 4 loop_ _m.n 5 6 _r.s 7";
    let mut file = binarycif::decode(text.as_bytes()).unwrap();
    let block = &mut file.blocks_mut()[0];
    let tags =
        |it: Category<'_>| Vec::from_iter(it.columns().iter().map(|own| it.tag(own))).join(" ");
    assert_eq!(
        Vec::from_iter(block.loops().map(tags)),
        ["_x _y", "_z", "_m.n"]
    );
    let found = ["Q", "_y", "_m.n", "m", "m.o"].map(|name| block.find_loop(name).map(tags));
    assert_eq!(
        found.each_ref().map(Option::as_deref),
        [
            Some("_p _q"),
            Some("_x _y"),
            Some("_m.n"),
            Some("_m.n"),
            None
        ]
    );

    let mut table = block.find_loop("x").unwrap().take_rows(&[1]).unwrap();
    table.assign(Column::new("w", [9]).unwrap()).unwrap();
    block.splice(block.loop_span("x").unwrap(), vec![table]);
    assert_eq!(
        tokens(&file, Dialect::Cif),
        text.replace("1 a 2 b", "_w 2 b 9")
    );
}

#[test]
fn frames_are_compared_by_name() {
    let other = FRAMED
        .replace("3 4", "3 5")
        .replace("save_empty", "save_new");
    let [a, b] = [FRAMED, &other].map(|text| binarycif::decode(text.as_bytes()).unwrap());
    let differences = binarycif::diff(&a, &b, &Default::default()).unwrap();
    assert_eq!(
        Vec::from_iter(differences.iter().map(ToString::to_string)),
        [
            "data_A save_empty: only in the first file",
            "data_A save_new: only in the second file",
            "data_A save_one _b.y: row 1: 4 against 5",
        ]
    );
}

#[test]
fn binary_warns_that_other_programs_see_no_frames() {
    let mut writer = Writer::new(Vec::new(), &WriteOptions::default());
    writer
        .write(&binarycif::decode(FRAMED.as_bytes()).unwrap().blocks()[0])
        .unwrap();
    assert!(
        writer
            .warnings()
            .concat()
            .starts_with("BinaryCIF has no save frames")
    );
}

#[test]
fn a_frame_that_text_or_binary_cannot_hold_is_an_error() {
    let framed = |name: &'static str, inner: Block<'static>| {
        let mut block = Block::new(name, Vec::new());
        block.insert_frame(inner);
        block
    };
    let empty = |name| Block::new(name, Vec::new());
    let nested = File::new(vec![framed("A", framed("b", empty("c")))]);
    assert!(binarycif::encode(&nested).is_err() && try_text(&nested).is_err());
    assert!(try_text(&File::new(vec![framed("A", empty(""))])).is_err());
}

#[test]
fn categories_that_text_would_take_for_one_must_be_equally_long() {
    for name in ["a.b", "A"] {
        let short = Category::new(name, vec![Column::new("x", [1]).unwrap()]).unwrap();
        let long = Category::new("a", vec![Column::new("y", [1, 2]).unwrap()]).unwrap();
        let error = try_text(&File::new(vec![Block::new("B", vec![short, long])])).unwrap_err();
        assert_eq!(
            error.to_string(),
            "_a.y: text cannot hold a category whose tags have 1 and 2 values"
        );
    }
}

#[test]
fn odd_text_is_read_with_a_warning() {
    for (text, expected, warning) in [
        (
            "_a.x 1 _b.x 2 _A.X '1'",
            "_a.x 1 _b.x 2",
            "stands twice with one value",
        ),
        (
            "loop_ _a.x _a.y _b.x 10 _c.x 1",
            "_b.x 10 _c.x 1",
            "is read as empty",
        ),
        ("loop_\n_x\n_y 10\n_z 1", "_y 10 _z 1", "is read as empty"),
    ] {
        let text = format!("data_A {text}");
        let file = binarycif::decode(text.as_bytes()).unwrap();
        assert_eq!(tokens(&file, Dialect::Cif), format!("data_A {expected}"));
        assert!(matches!(file.warnings(), [only] if only.contains(warning)));
    }
}

#[test]
fn errors_of_frames_and_of_tags_that_stand_twice() {
    for (text, expected) in [
        (
            "_a.x ?\n\n_a.x '?'",
            "_a.x at line 4, column 1: this tag also stands at line 2, column 1",
        ),
        (
            "_a.x 1 save_f\n_a.x 1\nloop_ _a.x 1",
            "_a.x at line 4, column 7: this tag also stands at line 3, column 1",
        ),
        (
            "save_f _a.x 1",
            "save_f at line 2, column 14: the input ends early",
        ),
        (
            "save_f save_g save_ save_",
            "save_f at line 2, column 8: expected `save_` to end the frame",
        ),
        (
            "save_f data_B save_",
            "save_f at line 2, column 8: expected `save_` to end the frame",
        ),
        (
            "save_",
            "at line 2, column 1: `save_` ends no save frame here",
        ),
        (
            "loop_ _x _y 1",
            "_x at line 2, column 13: the loop's last row has 1 of 2 values",
        ),
    ] {
        let found = error(format!("data_A\n{text}"));
        assert!(found.starts_with(expected), "{found}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    /// A column of text has a way of its own for these, and one that has been built does not.
    #[test]
    fn ragged_floats_are_those_of_the_general_way(
        usual in prop::collection::vec("-?(0|[1-9][0-9]{0,8})\\.[0-9]{1,9}", 300),
        odd in "-?[0-9]{0,17}\\.?[0-9]{1,17}(e-?[0-9]{1,2})?|-0\\.00|5\\.|nan|'1\\.5'|1\\.5x|\\.|\\?",
        row in 0..300usize,
    ) {
        let mut cells = usual;
        cells[row] = odd;
        let text = text_column(&cells.join("\n"));
        let file = binarycif::decode(text.as_bytes()).unwrap();
        let category = &file.blocks()[0].categories()[0];
        let built = category.take_rows(&Vec::from_iter(0..300)).unwrap();
        for item_type in [binarycif::ItemType::Float, binarycif::ItemType::Inferred] {
            let [direct, general] = [category, &built].map(|it| {
                let array = it.columns()[0].decode_as(item_type).unwrap();
                match array.values {
                    binarycif::Values::Strings(it) => Vec::from_iter(it.iter()).join(" "),
                    floats => format!("{floats:?} {:?}", array.mask),
                }
            });
            prop_assert_eq!(direct, general);
        }
    }
}
