//! Aligned rows, vetted maps and odd spellings give just what the general ways do.

mod common;

use binarycif::{
    Block, Blocks, Category, Column, File, ItemType, Mask, Numbers, ReadOptions, Selection, Values,
    WriteOptions, decode_without_shortcuts,
};
use common::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// All that can be seen of a file, or of its error.
fn outcome(file: binarycif::Result<File<'_>>) -> String {
    let describe = |file: File<'_>| {
        let categories = file.blocks().iter().flat_map(Block::categories);
        let columns = categories.flat_map(|category| {
            (category.columns().iter()).map(|it| {
                (
                    category.tag(it),
                    it.encoded_data(),
                    it.encoded_mask(),
                    it.decode(),
                )
            })
        });
        format!("{:?} {:?}", Vec::from_iter(columns), file.warnings())
    };
    file.map_or_else(|error| error.to_string(), describe)
}

#[track_caller]
fn assert_same_both_ways(bytes: &[u8]) {
    let options = ReadOptions::default();
    let general = outcome(decode_without_shortcuts(bytes, &options));
    assert_eq!(outcome(binarycif::decode(bytes)), general);
    assert_eq!(
        outcome(binarycif::decode_owned(bytes.to_vec(), &options)),
        general
    );
}

/// Tokens of up to eleven bytes, each with its value.
const VALUES: [(&str, &str); 24] = [
    ("1", "1"),
    ("-12.500", "-12.500"),
    ("-123.456", "-123.456"),
    ("-1234.567", "-1234.567"),
    ("12345678", "12345678"),
    ("123456789", "123456789"),
    ("-0.000", "-0.000"),
    ("nan", "nan"),
    (".", ""),
    ("?", ""),
    ("'.'", "."),
    ("CA", "CA"),
    ("'CA'", "CA"),
    ("O5'", "O5'"),
    ("\"O5'\"", "O5'"),
    ("''", ""),
    ("'a b'", "a b"),
    ("'a c'", "a c"),
    ("'a'\x01b'", "a'\x01b"),
    ("'a'", "a"),
    ("1_555", "1_555"),
    ("loop_x", "loop_x"),
    ("global_x", "global_x"),
    ("Å#;", "Å#;"),
];

/// What may be written over a part of a row.
const DAMAGE: [&str; 22] = [
    " ", "x", "\n", "\r", "\t", "\0", "\x1f", "#", ";", "\n;", "'", "\"", " ' ", "_", "_a.b ",
    "loop_ ", "LOOP_", "data_", "save_", "stop_ ", "global_ ", "\n\n",
];

/// Columns that each choose among a few values, and the rows' choices.
fn tables() -> impl Strategy<Value = Vec<Vec<(&'static str, &'static str)>>> {
    let columns = prop::collection::vec(prop::collection::vec(select(&VALUES[..]), 1..4), 1..14);
    let rows = prop::collection::vec(any::<[Index; 14]>(), 1..300);
    (columns, rows).prop_map(|(columns, rows)| {
        let row = |picks: [Index; 14]| {
            columns
                .iter()
                .zip(picks)
                .map(|(of, at)| *at.get(of))
                .collect()
        };
        rows.into_iter().map(row).collect()
    })
}

/// The text of a loop, and where its values start. Its first three items are numeric.
fn aligned(table: &[Vec<(&str, &str)>], line_end: &str) -> (Vec<u8>, usize) {
    let names = ["Cartn_x", "Cartn_y", "label_seq_id"].map(String::from);
    let names = names.into_iter().chain((3..).map(|at| format!("c{at}")));
    let tags = names
        .take(table[0].len())
        .map(|it| format!("_atom_site.{it}\n"));
    let mut text = format!("data_A\nloop_\n{}", String::from_iter(tags)).into_bytes();
    let start = text.len();
    for row in table {
        for (position, (token, _)) in row.iter().enumerate() {
            let width = table.iter().map(|row| row[position].0.len()).max().unwrap();
            text.extend(token.bytes().chain([b' '; 12]).take(width + 1));
        }
        text.extend(line_end.bytes());
    }
    (text, start)
}

fn spelled_floats() -> impl Strategy<Value = Vec<String>> {
    let odd = "-0\\.000|\\+1\\.500|1e3|1E10|nan|-inf|007|\\.5|5\\.|4\\.0|2|0\\.12345|3000000\\.1|1\\.5\\(2\\)";
    let cell = prop_oneof![40 => "-?[1-9]\\.[0-9]{3}", 2 => "[.?]", 3 => odd];
    prop::collection::vec(cell, 1..60)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn aligned_rows_have_their_values(table in tables(), line_end in "\n|\r\n|\r||\n\n| # c\n") {
        let (text, _) = aligned(&table, &line_end);
        assert_same_both_ways(&text);
        let file = binarycif::decode(&text).unwrap();
        let written = try_text(&file).unwrap();
        for file in [file, binarycif::decode(written.as_bytes()).unwrap()] {
            for (position, column) in file.blocks()[0].categories()[0].columns().iter().enumerate() {
                let expected = table.iter().map(|row| row[position].1);
                prop_assert!(column.to_strings().unwrap().iter().eq(expected));
                prop_assert_eq!(column.mask().unwrap(), column.decode().unwrap().mask);
            }
        }
    }

    #[test]
    fn rows_that_break_the_pattern_fare_as_in_the_lexer(
        table in tables(),
        damage in prop::collection::vec((any::<Index>(), select(&DAMAGE[..]), any::<bool>()), 8),
    ) {
        let (mut clean, start) = aligned(&table, "\n");
        clean.extend(format!("#{:600}\n_cell.a 1", "").bytes());
        for (at, damage, is_at_value) in damage {
            let (mut text, mut at) = (clean.clone(), start + at.index(clean.len() - start - 610));
            while is_at_value && text[at - 1] > b' ' {
                at -= 1;
            }
            text[at..at + damage.len()].copy_from_slice(damage.as_bytes());
            assert_same_both_ways(&text);
        }
    }

    #[test]
    fn odd_spellings_fare_as_strings_do(words in spelled_floats(), item_type in select(&[ItemType::Float, ItemType::Inferred, ItemType::Integer, ItemType::Text][..])) {
        let text = text_column(&words.join(" "));
        let listed = binarycif::decode(text.as_bytes()).unwrap();
        // Filtering makes strings of a column that has odd rows.
        let mut strings = listed.clone();
        strings.blocks_mut()[0].categories_mut()[0].retain_rows(|_| true).unwrap();
        let uses = |file: &File<'_>| {
            let column = file.column("_t.v").unwrap();
            let written = [Numbers::Exact, Numbers::Value].map(|numbers| {
                let options = WriteOptions::default().with_numbers(numbers).with_item_type("_t.v", item_type);
                binarycif::encode_with(file, &options).unwrap()
            });
            let floats = column.to_f64().map_err(|error| error.to_string());
            let typed = column.decode_as(item_type).unwrap();
            (format!("{floats:?} {typed:?} {}", column.is_text_by_spelling()), try_text(file).unwrap(), written)
        };
        let (_, as_text, [binary, _]) = uses(&strings);
        prop_assert_eq!(uses(&listed), uses(&strings));
        prop_assert_eq!(try_text(&binarycif::decode(&binary).unwrap()).unwrap(), as_text);
    }
}

#[test]
fn any_change_of_a_map_fares_as_in_rmpv() {
    let rows = (0..60).map(|row| format!("{row} {}.500 {} -0.0\n", row * 7, ["é", "?"][row / 50]));
    let text = format!(
        "data_A loop_ _t.a _t.x _t.s _t.z {}",
        String::from_iter(rows)
    );
    let ours = to_binary(text, Numbers::Exact);
    for clean in [ours, fixture("samples/offset-units.bcif")] {
        for at in 0..clean.len() {
            let others = [0, 0x21, 0xc0, 0xcb, 0xcf, 0xff];
            for byte in [clean[at] ^ 1, clean[at] ^ 2].into_iter().chain(others) {
                let mut bytes = clean.clone();
                bytes[at] = byte;
                assert_same_both_ways(&bytes);
            }
        }
    }
}

#[test]
fn a_column_keeps_its_values_across_the_rounds_of_a_long_loop() {
    const ROWS: usize = 200_000;
    let x = |row| match row {
        150_000 => "-0.000".into(),
        _ => format!("{}.{:03}", row % 977, row % 1000),
    };
    let late = |row| if row == ROWS - 2 { "x" } else { "7" };
    for width in [0, 9] {
        let rows =
            (0..ROWS).map(|row| format!("{row:<width$} {:width$} {} ? \n", x(row), late(row)));
        let text = format!(
            "data_A loop_ _t.n _t.x _t.late _t.none\n{}",
            String::from_iter(rows)
        );
        let mut blocks = Blocks::new(text.as_bytes(), &ReadOptions::default()).unwrap();
        let streamed = File::new(vec![blocks.next().unwrap().unwrap()]);
        let few = ReadOptions::default().with_selection(Selection::default().with_only(["t.x"]));
        let selected = binarycif::decode_with(text.as_bytes(), &few).unwrap();
        let whole = binarycif::decode(text.as_bytes()).unwrap();
        let strings = |file: &File<'_>, tag| file.column(tag).unwrap().to_strings().unwrap();
        for file in [&streamed, &selected, &whole] {
            assert!(strings(file, "_t.x").iter().eq((0..ROWS).map(x)));
        }
        for file in [&streamed, &whole] {
            let [numbers, none] =
                ["_t.n", "_t.none"].map(|it| file.column(it).unwrap().decode().unwrap());
            assert_eq!(numbers.values, Values::Int32((0..ROWS as i32).collect()));
            assert_eq!(none.mask, Some(vec![Mask::Unknown; ROWS]));
            assert!(strings(file, "_t.late").iter().eq((0..ROWS).map(late)));
        }
    }
}

#[test]
fn runs_of_one_value_keep_it_when_their_column_turns_to_strings() {
    let runs = ["5", "0", "?", "-0.000", "5", "x", "5", "0", "?", "x"];
    for len in [1, 128, 300, 512] {
        for count in 1..=runs.len() {
            let rows = Vec::from_iter(runs[..count].iter().flat_map(|&run| vec![run; len]));
            let expected = Vec::from_iter(rows.iter().map(|row| row.replace('?', "")));
            assert_eq!(cells(text_column(&rows.join("\n")), "_t.v"), expected);
        }
    }
}

#[test]
fn a_word_deep_in_aligned_numbers_gets_its_warning() {
    for word in ["ABC", "'A'", "Å1"] {
        let rows = (0..500).map(|row| format!("C {} \n", if row == 400 { word } else { "1.5" }));
        let text = format!(
            "data_A loop_ _atom_site.id _atom_site.Cartn_x\n{}",
            String::from_iter(rows)
        );
        let file = binarycif::decode(text.as_bytes()).unwrap();
        assert!(file.warnings()[0].contains("holds words"), "{word}");
    }
}

#[test]
fn a_tag_twice_is_found_in_a_category_of_any_width() {
    for (width, twice) in [(2, 0), (63, 5), (64, 63), (65, 0), (65, 64), (3000, 70)] {
        let pairs =
            String::from_iter((0..width).map(|at| format!("_t.name_{at}_of_many 1\n_u.v{at} 2\n")));
        let text = format!("data_A\n{pairs}");
        let file = binarycif::decode(text.as_bytes()).unwrap();
        let names = file.blocks()[0].categories()[1]
            .columns()
            .iter()
            .map(Column::name);
        assert!(names.eq((0..width).map(|at| format!("v{at}"))));
        let message = error(format!("{text}_T.NAME_{twice}_of_many 2"));
        let (first, second) = (2 * twice + 2, 2 * width + 2);
        let lines = format!("line {second}, column 1: this tag also stands at line {first},");
        assert!(message.contains(&lines), "{message}");
        let again = format!("{text}_T.NAME_{twice}_of_many 1 _t.new 1 _t.NEW 1");
        let file = binarycif::decode(again.as_bytes()).unwrap();
        assert_eq!(file.totals().columns, 2 * width + 1);
    }
}

#[test]
fn columns_of_the_same_bytes_are_each_written() {
    let column = |name, values: [i32; 2]| Column::new(name, values).unwrap();
    let columns = vec![
        column("a", [1, 20]),
        column("b", [1, 21]),
        column("c", [1, 20]),
    ];
    let file = File::new(vec![Block::new(
        "A",
        vec![Category::new("t", columns).unwrap()],
    )]);
    let text = round_trip(binarycif::encode(&file).unwrap());
    assert!(
        text.ends_with("_t.a\n_t.b\n_t.c\n1  1  1 \n20 21 20\n#\n"),
        "{text}"
    );
}
