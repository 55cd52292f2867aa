//! Taking rows, assigning columns and rounding.

mod common;

use binarycif::{Blocks, Column, Decimals, File, Format, Numbers, WriteOptions, Writer};
use common::{seeded, to_binary, try_text};
use proptest::prelude::*;

const TAG: &str = "_atom_site.Cartn_x";

fn text_of(cells: &str) -> String {
    format!("data_A\nloop_\n{TAG}\n{cells}\n")
}

/// The cells of the one column, which both encodings must keep.
fn spelled(file: &File<'_>) -> String {
    let cells = |file: &File<'_>| {
        let rows = file.blocks()[0].categories()[0].rows().unwrap();
        Vec::from_iter(
            rows.iter()
                .flat_map(|row| row.cells())
                .map(|it| it.to_string()),
        )
        .join(" ")
    };
    for bytes in [
        try_text(file).unwrap().into_bytes(),
        binarycif::encode(file).unwrap(),
    ] {
        assert_eq!(cells(&binarycif::decode(&bytes).unwrap()), cells(file));
    }
    cells(file)
}

/// The file of `cells`, from text and from binary.
fn both(cells: &str) -> [File<'static>; 2] {
    let text = text_of(cells);
    [to_binary(&text, Numbers::Exact), text.into_bytes()]
        .map(|bytes| binarycif::decode_owned(bytes, &Default::default()).unwrap())
}

fn cell() -> impl Strategy<Value = String> {
    prop_oneof![
        8 => "-?[1-9]?[0-9]\\.[0-9]{3}",
        1 => "[-+]?[0-9]{1,2}(\\.[0-9]{0,6})?",
        1 => "-0\\.000|nan|1e3|1\\.2\\(3\\)|4000000000|\\.|\\?",
    ]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn rows_keep_their_cells(
        cells in prop::collection::vec(cell(), 1..12),
        picks in prop::collection::vec(any::<prop::sample::Index>(), 1..20),
    ) {
        let rows = Vec::from_iter(picks.iter().map(|it| it.index(cells.len())));
        let expected = Vec::from_iter(rows.iter().map(|&row| &*cells[row])).join(" ");
        for mut file in both(&cells.join(" ")) {
            let category = &mut file.blocks_mut()[0].categories_mut()[0];
            *category = category.take_rows(&rows).unwrap();
            prop_assert_eq!(&spelled(&file), &expected);
        }
    }

    #[test]
    fn one_new_value_changes_one_cell(
        cells in prop::collection::vec(cell(), 1..12),
        pick in any::<prop::sample::Index>(),
        new in prop_oneof![Just(123.5), Just(123.456789), Just(1e30), 100.0..200.0],
    ) {
        let row = pick.index(cells.len());
        for mut file in both(&cells.join(" ")) {
            let column = file.column(TAG).unwrap();
            let mut values = column.to_f64().unwrap();
            let present = vec![binarycif::Mask::Present; cells.len()];
            let mut mask = column.mask().unwrap().unwrap_or(present.clone());
            (values[row], mask[row]) = (new, present[row]);
            let column = Column::masked("cartn_x", values, mask).unwrap();
            file.blocks_mut()[0].categories_mut()[0].assign(column).unwrap();
            let found = spelled(&file);
            let mut found = Vec::from_iter(found.split(' '));
            prop_assert_eq!(found[row].parse(), Ok(new));
            found[row] = &cells[row];
            prop_assert_eq!(found, cells.clone());
        }
    }

    #[test]
    fn rounding_is_that_of_printf(digits in prop::collection::vec(-999_999..999_999, 1..40), places in 0..4u8) {
        let values = Vec::from_iter(digits.iter().map(|&it| f64::from(it) / 1e4));
        let text = Vec::from_iter(values.iter().map(|it| format!("{it:.4}")));
        let rounded = |it: &f64| format!("{it:.*}", places.into()).parse::<f64>().unwrap();
        let expected = Vec::from_iter(values.iter().map(rounded));
        let change = values.iter().map(|it| (rounded(it) - it).abs()).fold(0.0, f64::max);
        for mut file in both(&text.join(" ")) {
            let rounding = file.blocks_mut()[0].round(&Decimals::default().with_item(TAG, places));
            let rounding = rounding.unwrap();
            prop_assert_eq!(Vec::from_iter(rounding.changes()), [(TAG, change)]);
            prop_assert_eq!(file.column(TAG).unwrap().to_f64().unwrap(), expected.clone());
        }
    }
}

#[test]
fn a_row_that_is_not_there_is_an_error() {
    let [file, _] = both("1 2");
    let error = file.blocks()[0].categories()[0]
        .take_rows(&[0, 2])
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "_atom_site: there is no row of index 2 among 2"
    );
}

#[test]
fn rounding_leaves_what_is_short_enough() {
    for (cells, expected, report) in [
        ("1.5 2.5", "1.5 2.5", "0"),
        ("-0.000 1.250 4.0 nan ?", "-0.000 1.250 4.0 nan ?", "0"),
        ("1.2500 . 2.0000", "1.250 . 2.000", "0"),
        (
            "-0.0004 1.5 1e-2 inf",
            "0.000 1.500 0.010 inf",
            "0.0004 in _atom_site.Cartn_x",
        ),
        (
            "4000000.12341 1",
            "4000000.123 1.000",
            "0.00041 in _atom_site.Cartn_x",
        ),
        (
            "1.23456(7) 1.23456",
            "1.23456(7) 1.235",
            "0.00044 in _atom_site.Cartn_x",
        ),
    ] {
        let [_, mut file] = both(cells);
        let pdb = Decimals::default().with_pdb();
        let rounding = file.blocks_mut()[0].round(&pdb).unwrap();
        assert_eq!(spelled(&file), expected);
        assert_eq!(
            rounding.to_string(),
            format!("the largest change is {report}")
        );
        assert_eq!(
            rounding.warnings(&pdb).len(),
            usize::from(cells.contains('('))
        );
    }
}

#[test]
fn every_way_to_write_rounds_alike() {
    let block = |number| format!("data_{number}\n{TAG} 1.0{number:04}\n_atom_site.mine 1.23456\n");
    let text = String::from_iter((0..5000).map(block));
    for format in [Format::Text, Format::Binary] {
        let decimals = Decimals::default()
            .with_pdb()
            .with_item("ATOM_SITE.cartn_x", 1);
        let options = WriteOptions::default()
            .with_format(format)
            .with_decimals(decimals);
        let whole =
            binarycif::encode_with(&binarycif::decode(text.as_bytes()).unwrap(), &options).unwrap();
        let mut writer = Writer::new(Vec::new(), &options);
        let mut blocks = Blocks::new(text.as_bytes(), &Default::default()).unwrap();
        writer.write(&blocks.next().unwrap().unwrap()).unwrap();
        blocks.write_to(&mut writer).unwrap();
        assert_eq!(
            writer.rounding().to_string(),
            format!("the largest change is 0.05 in {TAG}")
        );
        assert_eq!(writer.warnings(), [""; 0]);
        assert!(writer.finish().unwrap() == whole);
        assert_eq!(common::cells(&whole, TAG), ["1.0"]);
        assert_eq!(common::cells(&whole, "_atom_site.mine"), ["1.23456"]);
    }
}

#[test]
fn a_name_that_comes_again_after_many_blocks_gets_a_warning() {
    let names = (0..20_000)
        .map(|number| format!("b{number}"))
        .chain(["B7".into()]);
    let text =
        String::from_iter(names.map(|name| format!("data_{name}\n_a.b 1\nglobal_\n_a.b 1\n")));
    let options = WriteOptions::default().with_format(Format::Text);
    let mut writer = Writer::new(Vec::new(), &options);
    let mut blocks = Blocks::new(text.as_bytes(), &Default::default()).unwrap();
    blocks.write_to(&mut writer).unwrap();
    let warning = "two blocks are named `B7`, which CIF 1.1 forbids, so gemmi refuses this text";
    assert_eq!(writer.warnings(), [warning]);
}
