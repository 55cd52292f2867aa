//! What a column keeps alive.

mod common;

use std::sync::{Arc, Weak};

use binarycif::{Category, Column, File, Limits, Numbers, ReadOptions, Selection};
use common::*;

/// A header of a few bytes, and atoms of many.
fn inputs() -> [Vec<u8>; 2] {
    let rows = String::from_iter((0..5000).map(|row| format!("{row} {}.5 C\n", row * row % 991)));
    let text =
        format!("data_A _cell.a 1.5 loop_ _atom.id _atom.x _atom.name\n{rows}data_B _cell.a 2");
    [to_binary(&text, Numbers::Exact), text.into_bytes()]
}

/// The file, and a way to tell whether it still has its input.
fn read(bytes: &[u8], selection: Selection) -> (File<'static>, Weak<[u8]>) {
    let (bytes, options) = (Arc::<[u8]>::from(bytes), ReadOptions::default());
    let input = Arc::downgrade(&bytes);
    let file = binarycif::decode_owned(bytes, &options.with_selection(selection));
    (file.unwrap(), input)
}

#[test]
fn the_last_column_frees_the_input() {
    for bytes in inputs() {
        let (file, input) = read(&bytes, Selection::default());
        let column = file.column("_cell.a").unwrap().clone();
        drop(file);
        assert_eq!(
            (input.strong_count(), column.to_f64().unwrap()),
            (1, vec![1.5])
        );
        drop(column);
        assert_eq!(input.strong_count(), 0);
    }
}

#[test]
fn a_small_selection_keeps_none_of_the_input() {
    let all = Selection::default;
    for bytes in inputs() {
        for (selection, tag, first) in [
            (all().with_only(["cell"]), "_cell.a", 1.5),
            (all().with_drop(["atom"]), "_cell.a", 1.5),
            (all().with_only(["atom.x"]), "_atom.x", 0.5),
            (all().with_blocks(["B"]), "_cell.a", 2.0),
        ] {
            let (file, input) = read(&bytes, selection);
            let values = file.column(tag).unwrap().to_f64().unwrap();
            assert_eq!((input.strong_count(), values[0]), (0, first));
        }
    }
}

#[test]
fn an_edited_file_can_let_go_of_its_inputs() {
    let [(binary, first), (text, second)] = inputs().map(|it| read(&it, Selection::default()));
    let mut file = binary;
    file.blocks_mut().truncate(1);
    let categories = file.blocks_mut()[0].categories_mut();
    categories.truncate(1);
    for (name, block) in ["b", "c"].into_iter().zip(text.into_blocks()) {
        let mut column = block.column("_cell.a").unwrap().clone();
        column.set_name(name);
        categories[0].insert(column).unwrap();
    }
    let file = file.try_into_owned().unwrap();
    assert_eq!((first.strong_count(), second.strong_count()), (0, 0));
    let text = try_text(&file).unwrap();
    assert_eq!(
        text,
        "data_A\n# \n_cell.a   1.5 \n_cell.b   1.5 \n_cell.c   2 \n# \n"
    );
}

#[test]
fn a_copy_of_a_broken_column_still_names_its_place_in_the_file() {
    let bytes = binary_column(3, "0x0102", [byte_array(4)].into(), ().into());
    let copy = binarycif::decode(&bytes).unwrap().try_into_owned().unwrap();
    assert_eq!(copy.check().unwrap_err().to_string(), error(&bytes));
}

#[test]
fn encoded_data_outlives_a_file_that_owns_its_bytes() {
    let [bytes, _] = inputs();
    let (file, _) = read(&bytes, Selection::default());
    let data = file
        .column("_atom.name")
        .unwrap()
        .encoded_data()
        .unwrap()
        .clone();
    drop(file);
    assert_eq!(data.decode().unwrap(), vec!["C"; 5000].into());
}

#[test]
fn parts_of_any_lifetime_go_together() {
    fn beside<'a>(own: Category<'static>, name: &'a str) -> binarycif::Result<Category<'a>> {
        let mut category: Category<'a> = own;
        category.insert(Column::new(name, [7])?).map(|_| category)
    }
    let (file, _) = read(b"data_A _cell.a 1", Selection::default());
    let (cell, name) = (file.blocks()[0].categories()[0].clone(), String::from("b"));
    assert_eq!(beside(cell, &name).unwrap().columns().len(), 2);
}

#[test]
fn one_column_of_a_wide_loop_needs_no_room_for_the_others() {
    let tags = String::from_iter((0..20).map(|at| format!("_t.c{at} ")));
    let rows = (0..10_000).map(|row| format!("{} ", row % 11 * 7).repeat(20));
    let text = format!("data_A loop_ {tags}{}", String::from_iter(rows));
    let tight = ReadOptions::default().with_limits(Limits::default().with_max_memory(200_000));
    assert!(binarycif::decode_with(text.as_bytes(), &tight).is_err());
    let one = tight.with_selection(Selection::default().with_only(["t.c3"]));
    let file = binarycif::decode_with(text.as_bytes(), &one).unwrap();
    let values = file.column("_t.c3").unwrap().to_i32().unwrap();
    assert!(values.into_iter().eq((0..10_000).map(|row| row % 11 * 7)));
}
