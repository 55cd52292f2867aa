//! The type that a program's values get as a column.

use binarycif::{Column, Mask, Values};
use deltapack_convert::data::cif::{Cell, NewColumn};

fn new(nulls: &[bool], codes: Option<&[u8]>) -> deltapack_convert::Result<NewColumn> {
    NewColumn::new("v".into(), "_c.v".into(), nulls, codes)
}

fn type_of(column: &Column<'_>) -> &'static str {
    match column.decode().unwrap().values {
        Values::Int32(_) => "int32",
        Values::Uint32(_) => "uint32",
        Values::Float32(_) => "float32",
        Values::Float64(_) => "float64",
        Values::Strings(_) => "strings",
        _ => "other",
    }
}

#[test]
fn cells_get_a_type_that_holds_them_all() {
    use Cell::{Bool, Double, Integer, Nothing, Single, Text};
    for (cells, expected) in [
        ([Integer(-1), Bool(true)], "int32"),
        ([Integer(1 << 31), Nothing], "uint32"),
        ([Integer(1 << 31), Integer(-1)], "strings"),
        ([Single(0.1), Integer(2)], "float32"),
        ([Single(0.1), Integer((1 << 24) + 1)], "float64"),
        ([Double(0.1), Integer((1 << 53) + 1)], "strings"),
        ([Double(f64::NAN), Integer(1)], "int32"),
        ([Double(0.1), Text("a")], "strings"),
    ] {
        let column = new(&[false; 2], None).unwrap();
        let column = column.of_cells(&cells, |row| row.to_string()).unwrap();
        assert_eq!(type_of(&column), expected, "{cells:?}");
    }
}

#[test]
fn a_null_is_masked_and_has_no_say_in_the_type() {
    let column = new(&[false, true, true], Some(&[0, 0, 1])).unwrap();
    let column = column.of_integers(&[7, i64::MAX, i64::MIN]).unwrap();
    assert_eq!(type_of(&column), "int32");
    let expected = [Mask::Present, Mask::Unknown, Mask::Inapplicable];
    assert_eq!(column.mask().unwrap().unwrap(), expected);
}

#[test]
fn a_wrong_mask_or_length_is_an_error() {
    for codes in [&[0, 3][..], &[0]] {
        let error = new(&[false; 2], Some(codes)).unwrap_err();
        let expected = "_c.v: the mask must hold 0, 1 or 2 for each value";
        assert_eq!(error.to_string(), expected);
    }
    let error = new(&[false; 2], None).unwrap().of_truths(&[false]);
    assert_eq!(error.unwrap_err().to_string(), "_c.v: 2 rows have 1 values");
}
