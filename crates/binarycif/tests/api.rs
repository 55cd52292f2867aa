//! The library as a program uses it: options, casts, rows and edits.

mod common;

use std::io;

use binarycif::{
    Category, Column, DiffOptions, ErrorKind, File, Format, Gzip, Limits, Mask, Numbers,
    ReadOptions, Strings, Values, WriteOptions,
};
use common::*;

const TEXT: &str = "data_A _entry.id A
    loop_ _t.name _t.n _t.x _t.b  N 1 1.50 1.5  HOH . -0.000 2.25  'C A' 300 ? 3
    data_B _entry.id B";

/// Runs `test` on the text and on its BinaryCIF.
fn in_both_formats(test: impl Fn(File<'_>)) {
    for bytes in [TEXT.into(), to_binary(TEXT, Numbers::Exact)] {
        test(binarycif::decode(&bytes).unwrap());
    }
}

#[test]
fn errors_pass_through_io_results() {
    fn first_x(bytes: &[u8]) -> io::Result<f64> {
        let file = binarycif::decode(bytes)?;
        Ok(file.column("_t.x").unwrap().to_f64()?[0])
    }
    assert_eq!(first_x(TEXT.as_bytes()).unwrap(), 1.5);
    let error = first_x(b"data_A _t.x").unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::InvalidData);
    let error = error.downcast::<binarycif::Error>().unwrap();
    assert!(matches!(error.kind(), ErrorKind::Truncated));
}

#[test]
fn builders_take_effect() {
    let file = binarycif::decode(TEXT.as_bytes()).unwrap();
    let write = |options: WriteOptions| binarycif::encode_with(&file, &options).unwrap();
    let text = WriteOptions::default().with_format(Format::Text);
    let stored = write(text.clone().with_gzip(Gzip::Yes).with_level(0));
    assert!(zlib::is_gzip(&stored) && memchr::memmem::find(&stored, &write(text)).is_some());
    let by_value = write(WriteOptions::default().with_numbers(Numbers::Value));
    assert_eq!(cells(by_value, "_t.x"), ["1.5", "0", ""]);

    let binary = write(WriteOptions::default());
    let refusal = |options| binarycif::check(&binary, &options).unwrap_err().into_kind();
    let limited = |limits| refusal(ReadOptions::default().with_limits(limits));
    assert!(matches!(
        limited(Limits::default().with_max_memory(9)),
        ErrorKind::MemoryLimit { limit: 9, .. }
    ));
    assert!(matches!(
        limited(Limits::default().with_max_depth(3)),
        ErrorKind::DepthLimit { limit: 3 }
    ));
    assert!(matches!(
        refusal(ReadOptions::default().with_format(Format::Text)),
        ErrorKind::Invalid(_)
    ));

    let moved = TEXT.replace("2.25", "2.26");
    let moved = binarycif::decode(moved.as_bytes()).unwrap();
    let count = |tolerance| {
        binarycif::diff(
            &file,
            &moved,
            &DiffOptions::default().with_tolerance(tolerance),
        )
        .unwrap()
        .len()
    };
    assert_eq!([0.001, 0.1].map(count), [1, 0]);
}

#[test]
fn check_counts_and_decodes() {
    let gzip = WriteOptions::default().with_gzip(Gzip::Yes);
    let gzipped =
        binarycif::encode_with(&binarycif::decode(TEXT.as_bytes()).unwrap(), &gzip).unwrap();
    for bytes in [TEXT.as_bytes(), &gzipped] {
        let totals = binarycif::check(bytes, &ReadOptions::default()).unwrap();
        assert_eq!(
            [
                totals.blocks,
                totals.categories,
                totals.columns,
                totals.cells
            ],
            [2, 3, 6, 14]
        );
    }
    let short = binary_column(2, "0x01", serde_json::json!([byte_array(4)]), ().into());
    assert!(binarycif::decode(&short).is_ok());
    assert!(binarycif::check(&short, &ReadOptions::default()).is_err());
}

#[test]
fn casts_and_masks() {
    in_both_formats(|file| {
        let column = |tag| file.column(tag).unwrap();
        assert_eq!(column("_t.n").to_i32().unwrap(), [1, 0, 300]);
        assert_eq!(
            format!("{:?}", column("_t.n").to_f32().unwrap()),
            "[1.0, NaN, 300.0]"
        );
        assert_eq!(column("_t.b").to_f32().unwrap(), [1.5, 2.25, 3.0]);
        assert_eq!(
            column("_t.n").mask().unwrap().unwrap(),
            [Mask::Present, Mask::Inapplicable, Mask::Present]
        );
        assert_eq!(column("_t.b").mask().unwrap(), None);
        let cause = |tag| column(tag).to_i32().unwrap_err().kind().to_string();
        assert_eq!(
            cause("_t.b"),
            "row 1 holds `1.5`, which is not a 32-bit integer"
        );
        assert_eq!(cause("_t.name"), "row 1 holds `N`, which is not a number");
    });
    let to_i32 = |values: Values| Column::new("v", values).unwrap().to_i32().ok();
    assert_eq!(to_i32(["007", "2.0"].into()), Some(vec![7, 2]));
    assert_eq!(to_i32([1u32 << 31].into()), None);
    assert_eq!(to_i32([f32::NAN].into()), None);
}

#[test]
fn rows_are_the_same_from_text_and_binary() {
    in_both_formats(|file| {
        let rows = file.blocks()[0].category("t").unwrap().rows().unwrap();
        let lines = rows
            .iter()
            .map(|row| Vec::from_iter(row.cells().map(|cell| cell.to_string())).join("|"));
        assert_eq!(
            Vec::from_iter(lines),
            ["N|1|1.50|1.5", "HOH|.|-0.000|2.25", "C A|300|?|3"]
        );
        let last = rows.get(2).unwrap();
        let cell = |name| last.get(name).unwrap();
        assert_eq!(
            ["NAME", "n", "x", "b"].map(|name| cell(name).to_i32()),
            [None, Some(300), None, Some(3)]
        );
        assert_eq!(
            (cell("x").mask(), cell("x").to_str()),
            (Mask::Unknown, None)
        );
        assert!(last.get("y").is_none() && rows.get(3).is_none());
    });
}

#[test]
fn values_from_strings_and_slices() {
    let strings = Values::Strings(Strings::new(["a", "b"]).unwrap());
    let owned = vec![String::from("a"), String::from("b")];
    let forms: [Values; 5] = [
        ["a", "b"].into(),
        vec!["a", "b"].into(),
        owned[..].into(),
        (&owned).into(),
        owned.into(),
    ];
    assert!(forms.iter().all(|form| *form == strings));
    assert_eq!(Values::from(&[1u8, 2, 3][1..]), Values::Uint8(vec![2, 3]));
    // Literals without a suffix still take Rust's default types.
    assert_eq!(Values::from(vec![1]), Values::Int32(vec![1]));
    assert_eq!(Values::from([0.5]), Values::Float64(vec![0.5]));
}

#[test]
fn a_file_is_edited_in_place() {
    in_both_formats(|mut file| {
        file.retain(|block| block.name() == "A");
        let block = file.block_mut("a").unwrap();
        block.set_name("C");
        block.retain(|category| category.name() != "_entry");
        let table = block.category_mut("T").unwrap();
        table.retain_rows(|row| row != 0).unwrap();
        table.retain(|column| column.name() != "n");
        let old = table
            .insert(Column::new("NAME", ["u", "v"]).unwrap())
            .unwrap()
            .unwrap();
        assert_eq!(old.into_array().unwrap().values, ["HOH", "C A"].into());
        assert!(
            table
                .insert(Column::new("y", [7, 8]).unwrap())
                .unwrap()
                .is_none()
        );
        let error = table.insert(Column::new("z", [1]).unwrap()).unwrap_err();
        assert_eq!(error.to_string(), "_t.z: expected 2 values, found 1");
        let moved = Category::new("u", vec![table.remove("B").unwrap()]).unwrap();
        block.categories_mut().push(moved);
        assert_eq!(
            round_trip(binarycif::encode(&file).unwrap()),
            "data_C\n#\nloop_\n_t.NAME\n_t.x\n_t.y\nu -0.000 7\nv ?      8\n#\nloop_\n_u.b\n2.25\n3   \n#\n"
        );
    });
}

#[test]
fn what_is_taken_out_still_borrows_the_input() {
    let bytes = to_binary(TEXT, Numbers::Exact);
    let block = binarycif::decode(&bytes).unwrap().into_blocks().remove(0);
    let column = block.into_categories().remove(1).into_columns().remove(1);
    assert!(
        bytes
            .as_ptr_range()
            .contains(&column.encoded_data().unwrap().bytes().as_ptr())
    );
}
