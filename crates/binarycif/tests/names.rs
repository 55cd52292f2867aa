//! How names find things. The Python and JavaScript packages run the same table of cases.

mod common;

use binarycif::{
    Block, Category, Column, File, NameIndex, NameOf, Numbers, ReadOptions, Selection, plain_names,
};
use common::*;
use serde_json::Value;

fn table(key: &str) -> Vec<Value> {
    let all: Value = serde_json::from_slice(&fixture("names.json")).unwrap();
    all[key].as_array().unwrap().clone()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn both_formats() -> [Vec<u8>; 2] {
    let lines = Vec::from_iter(table("text").iter().map(|line| text(line).to_owned())).join("\n");
    [to_binary(&lines, Numbers::Exact), lines.into()]
}

fn word(column: &Column<'_>) -> String {
    column.to_strings().unwrap().get(0).unwrap().into()
}

fn words(file: &File<'_>) -> Vec<String> {
    let categories = file.blocks().iter().flat_map(Block::categories);
    categories.flat_map(Category::columns).map(word).collect()
}

#[test]
fn blocks_are_found() {
    for bytes in both_formats() {
        let mut file = binarycif::decode(&bytes).unwrap();
        let index = NameIndex::new(file.blocks().iter().map(Block::name));
        for case in table("blocks") {
            let (asked, expected) = (text(&case[0]), case[1].as_str());
            assert_eq!(file.block(asked).map(Block::name), expected, "{case}");
            assert_eq!(file.block_mut(asked).map(|it| it.name()), expected);
            let position = index.find(NameOf::Block, asked);
            assert_eq!(position.map(|at| file.blocks()[at].name()), expected);
        }
    }
}

#[test]
fn categories_and_their_columns_are_found() {
    for bytes in both_formats() {
        let mut block = binarycif::decode(&bytes).unwrap().into_blocks().remove(0);
        for case in table("columns") {
            let (name, asked, expected) = (text(&case[0]), text(&case[1]), case[2].as_str());
            let category = block.category(name);
            let found = category.and_then(|it| it.column(asked)).map(word);
            assert_eq!(found.as_deref(), expected, "{case}");
            let in_row = |it: &Category<'_>| Some(it.rows().ok()?.get(0)?.get(asked)?.to_string());
            assert_eq!(category.and_then(in_row), found, "{case}");
            let removed = (block.category_mut(name)).and_then(|it| it.clone().remove(asked));
            assert_eq!(removed.as_ref().map(word), found, "{case}");
        }
    }
}

#[test]
fn tags_are_found() {
    for bytes in both_formats() {
        let file = binarycif::decode(&bytes).unwrap();
        for case in table("tags") {
            let found = file.column(text(&case[0])).map(word);
            assert_eq!(found.as_deref(), case[1].as_str(), "{case}");
        }
    }
}

#[test]
fn a_selection_picks_all_that_matches() {
    for bytes in both_formats() {
        for case in table("selections") {
            let names = |key: &str| case[0][key].as_array().into_iter().flatten().map(text);
            let selection = Selection::default()
                .with_blocks(names("block"))
                .with_only(names("only"))
                .with_drop(names("drop"));
            let options = ReadOptions::default().with_selection(selection);
            let file = binarycif::decode_with(&bytes, &options).unwrap();
            assert_eq!(words(&file).join(" "), text(&case[1]), "{case}");
            assert!(!file.warnings().iter().any(|it| it.contains("matches")));
        }
    }
}

/// A search through all names for each column would take minutes.
#[test]
fn very_many_columns_can_be_picked() {
    const COUNT: usize = 100_000;
    let pairs = String::from_iter((0..COUNT).map(|n| format!("_t.c{n} v{n}\n")));
    let lines = format!("data_A\n{pairs}");
    let even = (0..COUNT).step_by(2);
    let selection = Selection::default().with_only(even.clone().map(|n| format!("T.C{n}")));
    let options = ReadOptions::default().with_selection(selection);
    let file = binarycif::decode_with(lines.as_bytes(), &options).unwrap();
    assert!(words(&file).into_iter().eq(even.map(|n| format!("v{n}"))));
}

#[test]
fn inserting_replaces_only_the_same_tag() {
    let column = |name| Column::new(name, [name]).unwrap();
    let mut category = Category::new("t", vec![column("id"), column("é")]).unwrap();
    for name in ["_id", "t.id", "É"] {
        assert!(category.insert(column(name)).unwrap().is_none(), "{name}");
    }
    assert_eq!(category.insert(column("ID")).unwrap().unwrap().name(), "id");
}

#[test]
fn keys_lose_only_the_parts_of_their_own_tag() {
    let keys = ["_T.id", "t.x", "_y", "u.z"];
    assert_eq!(
        plain_names("_t.", &keys),
        ("t", vec!["id", "x", "_y", "u.z"])
    );
    assert_eq!(plain_names("_end.", &[""]), ("end.", vec![""]));
}
