//! Each item has the dictionary's type in BinaryCIF, and text still comes back as it was spelled.

mod common;

use binarycif::encoding::{Encoding, Step, interval_quantization::Interval};
use binarycif::{
    Block, Category, Column, DiffOptions, File, ItemType, Numbers, Values, WriteOptions,
};
use common::*;
use proptest::prelude::*;
use serde_json::{Value, json};

fn text(tag: &str, cells: &str) -> String {
    format!("data_X\nloop_\n{tag}\n{cells}\n")
}

/// The values as another program sees them, without our own key, but for the sign of a zero.
fn stored(binary: &[u8], tag: &str) -> Values {
    let file = binarycif::decode(binary).unwrap();
    file.column(tag).unwrap().decode().unwrap().values
}

fn typed(bytes: &[u8], tag: &str) -> Values {
    let file = binarycif::decode(bytes).unwrap();
    file.column(tag)
        .unwrap()
        .decode_as(ItemType::of(tag))
        .unwrap()
        .values
}

fn has_key(binary: &[u8]) -> bool {
    memchr::memmem::find(binary, b"spellings").is_some()
}

fn differences(a: &[u8], b: &[u8]) -> usize {
    let [a, b] = [a, b].map(|bytes| binarycif::decode(bytes).unwrap());
    binarycif::diff(&a, &b, &DiffOptions::default())
        .unwrap()
        .len()
}

#[test]
fn the_dictionary_is_asked_in_any_letter_case() {
    use ItemType::*;
    for (tag, expected) in [
        ("_ATOM_SITE.cartn_X", Float),
        ("_atom_site.label_seq_id", Integer),
        ("_atom_site.label_asym_id", Text),
        ("_Atom_Site.ID", Serial),
        ("_atom_site_anisotrop.id", Serial),
        ("_struct_conn.ptnr1_auth_seq_id", Serial),
        ("_entity.id", Text),
        ("_pdbx_poly_seq_scheme.pdb_seq_num", Text),
        ("_ma_qa_metric_local.metric_value", Float),
        ("_ma_qa_metric_dihedral.metric_value", Float),
        ("_ihm_sphere_obj_site.object_radius", Float),
        ("_flr_fret_distance_restraint.distance", Float),
        ("_pdbx_modification_feature.ordinal", Integer),
        ("_struct_conf.pdbx_end_PDB_ins_code", Text),
        ("_atom_site.my_own", Inferred),
        ("_cell_length_a", Inferred),
        ("", Inferred),
        (&"_atom_site.x".repeat(20), Inferred),
    ] {
        assert_eq!(ItemType::of(tag), expected, "{tag}");
    }
}

#[test]
fn children_join_to_their_parents() {
    for (child, parent) in [
        ("_ihm_sphere_obj_site.entity_id", "_entity.id"),
        ("_ihm_sphere_obj_site.model_id", "_ihm_model_list.model_id"),
        (
            "_pdbx_modification_feature.label_asym_id",
            "_struct_asym.id",
        ),
        ("_struct_conf.beg_label_entity_id", "_entity.id"),
        ("_ma_qa_metric_dihedral.atom_id_1", "_atom_site.id"),
        (
            "_pdbx_modification_feature.auth_seq_id",
            "_atom_site.auth_seq_id",
        ),
    ] {
        let text = format!("data_X loop_ {child} 1 2 loop_ {parent} 1 2").into_bytes();
        for bytes in [to_binary(&text, Numbers::Exact), text] {
            assert_eq!(typed(&bytes, child), typed(&bytes, parent), "{child}");
        }
    }
}

#[test]
fn a_zero_keeps_its_sign() {
    for (tag, spelled) in [
        ("_atom_site.Cartn_x", "-0.000 0.000 1.250 -2.500"),
        ("_atom_site.Cartn_x", "-0 0 1 -2"),
        ("_atom_site.Cartn_x", "-0.0e0 +0.0 1.25 -2.5"),
        ("_own.x", "-0.0 0.0 1.5 -2.5"),
        ("_atom_site.pdbx_formal_charge", "-0 0 1 -2"),
    ] {
        for repeats in [1, 100] {
            let text = text(tag, &format!("{spelled} ").repeat(repeats)).into_bytes();
            let exact = to_binary(&text, Numbers::Exact);
            let rewritten = to_binary(&exact, Numbers::Exact);
            let value = to_binary(&text, Numbers::Value);
            for (bytes, first) in [
                (text, true),
                (exact, true),
                (rewritten, true),
                (value, false),
            ] {
                let file = binarycif::decode(&bytes).unwrap();
                let column = file.column(tag).unwrap();
                let rows = file.blocks()[0].categories()[0].rows().unwrap();
                let mut readings = vec![
                    column.to_f64().unwrap(),
                    Vec::from_iter(column.to_f32().unwrap().into_iter().map(f64::from)),
                    Vec::from_iter(rows.iter().flat_map(|row| row.cells().next()?.to_f64())),
                ];
                let as_types = [ItemType::Float, ItemType::of(tag)].map(|t| column.decode_as(t));
                for array in as_types.into_iter().chain([column.decode()]) {
                    if let Values::Float64(floats) = array.unwrap().values {
                        readings.push(floats);
                    }
                }
                assert!(readings.len() > 3);
                for floats in readings {
                    let signs = Vec::from_iter(floats.iter().map(|x| x.is_sign_negative()));
                    assert_eq!(
                        signs,
                        [first, false, false, true].repeat(repeats),
                        "{spelled}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_stale_key_gives_no_sign() {
    let data = json!({ "data": "0x04000000", "encoding": [byte_array(4)] });
    let spellings = "0:-0 0:-1 0:-0.0 5:-0";
    let column = json!({ "name": "v", "data": data, "mask": null, "spellings": spellings });
    let binary = binary_file(json!([{ "name": "_t", "rowCount": 4, "columns": [column] }]));
    let file = binarycif::decode(&binary).unwrap();
    let floats = file.column("_t.v").unwrap().to_f64().unwrap();
    assert_eq!(format!("{floats:?}"), "[4.0, 0.0, -0.0, 0.0]");
}

#[test]
fn items_are_stored_as_their_type_and_come_back_as_spelled() {
    const X: &str = "_atom_site.Cartn_x";
    let cases: [(&str, &str, Values); 23] = [
        ("_chem_comp.id", "742 742 007", ["742", "742", "007"].into()),
        (
            "_atom_site.label_asym_id",
            "1 1 ? 0 2",
            ["1", "1", "", "0", "2"].into(),
        ),
        ("_software.version", "1.10 5.38", ["1.10", "5.38"].into()),
        ("_atom_site.label_alt_id", ". .", ["", ""].into()),
        ("_struct_conf.pdbx_beg_PDB_ins_code", "? ?", ["", ""].into()),
        ("_atom_site.id", "1 2", [1, 2].into()),
        ("_atom_site.id", "1 02", ["1", "02"].into()),
        ("_atom_site.auth_seq_id", "7 7A", ["7", "7A"].into()),
        (
            "_atom_site.pdbx_formal_charge",
            "+1 -0 ? 02",
            [1, 0, 0, 2].into(),
        ),
        ("_atom_site.label_seq_id", "1 1.5", ["1", "1.5"].into()),
        (
            "_atom_site.label_seq_id",
            "1 2147483648",
            ["1", "2147483648"].into(),
        ),
        (X, "1 2", [1.0, 2.0].into()),
        (X, "? ?", [0.0, 0.0].into()),
        (X, "-0.000 1.362 . 0.000", [0.0, 1.362, 0.0, 0.0].into()),
        (X, "4.0 2.612 1.25", [4.0, 2.612, 1.25].into()),
        (
            X,
            "51.64440152334281 50.0",
            [51.64440152334281, 50.0].into(),
        ),
        (X, "1E3 .5 +2. 0070", [1000.0, 0.5, 2.0, 70.0].into()),
        (
            X,
            "0.10000000000000001 -Infinity",
            [0.1, f64::NEG_INFINITY].into(),
        ),
        (X, "1.2(3) 1", ["1.2(3)", "1"].into()),
        (X, "'' 1 ?", ["", "1", ""].into()),
        (X, "1e999 1", ["1e999", "1"].into()),
        ("_own.x", "-0.000 1.5", [0.0, 1.5].into()),
        ("_own.x", "NAN 1E10 0070", ["NAN", "1E10", "0070"].into()),
    ];
    for (tag, spelled, expected) in cases {
        let text = text(tag, spelled).into_bytes();
        let [exact, value] =
            [Numbers::Exact, Numbers::Value].map(|numbers| to_binary(&text, numbers));
        let rewritten = to_binary(&exact, Numbers::Exact);
        for binary in [&exact, &value, &rewritten] {
            assert_eq!(stored(binary, tag), expected, "{spelled}");
            assert_eq!(typed(binary, tag), expected, "{spelled}");
            assert_eq!(differences(&text, binary), 0, "{spelled}");
        }
        assert_eq!(typed(&text, tag), expected, "{spelled}");
        assert_eq!(cells(&exact, tag), cells(&text, tag));
        assert_eq!(rewritten, exact, "{spelled}");
        assert!(!has_key(&value));
    }
}

#[test]
fn nan_is_a_number_in_a_float_item() {
    let tag = "_atom_site.Cartn_x";
    let binary = to_binary(text(tag, "nan 2.610"), Numbers::Exact);
    assert_eq!(
        format!("{:?}", stored(&binary, tag)),
        "Float64([NaN, 2.61])"
    );
    assert_eq!(cells(binary, tag), ["nan", "2.610"]);
}

#[test]
fn subnormal_numbers_equal_their_text() {
    let text = text_column("1e+21 1e-7 5e-324 2.5e-310");
    let binary = to_binary(&text, Numbers::Exact);
    assert_eq!(
        stored(&binary, "_t.v"),
        [1e21, 1e-7, 5e-324, 2.5e-310].into()
    );
    assert_eq!(differences(text.as_bytes(), &binary), 0);
    let other = text.replace("5e-324", "2e-323");
    assert_eq!(differences(other.as_bytes(), &binary), 1);
}

#[test]
fn the_key_lists_only_what_the_numbers_do_not_give_back() {
    let binary = |cells| to_binary(text("_atom_site.Cartn_x", cells), Numbers::Exact);
    assert!(!has_key(&binary("1.500 2.250")) && !has_key(&binary("1.5 2.25 3")));
    assert!(
        binary("1.500 -0.000 +4.000 ? 2.000 .5")
            .ends_with(b"\xa9spellings\xb61:-0.000 0:+4.000 2:.5")
    );
    assert!(binary("1.25 2.612 4.0").ends_with(b"\xa9spellings\xa52:4.0"));
}

#[test]
fn a_stale_or_malformed_key_changes_no_value() {
    let read = |spellings: Value| {
        let data = json!({ "data": "0x00040700", "encoding": [byte_array(4)] });
        let mask = json!({ "data": "0x00000002", "encoding": [byte_array(4)] });
        let column = json!({ "name": "v", "data": data, "mask": mask, "spellings": spellings });
        let binary = binary_file(json!([{ "name": "_t", "rowCount": 4, "columns": [column] }]));
        cells(round_trip(binary), "_t.v").join(" ")
    };
    assert_eq!(read("0:-0 1:+7".into()), "-0 4 +7 ");
    assert_eq!(read("0:1 0:4.0 0:7.01 0:0.0".into()), "0 4.0 7 ");
    for bad in [
        "",
        " ",
        "1",
        "1:",
        ":4",
        "-1:4",
        "1:4(1)",
        "1:4\n_a.b",
        "1:nan",
        "9:4",
        "18446744073709551615:0 1:+4",
    ] {
        assert_eq!(read(bad.into()), "0 4 7 ", "{bad}");
    }
    for bad in [
        json!(7),
        json!(["-0"]),
        json!({ "0": "-0" }),
        json!("0xff"),
        Value::Null,
    ] {
        assert_eq!(read(bad), "0 4 7 ");
    }
}

#[test]
fn a_user_overrides_a_type() {
    let text = "data_X loop_ _own.code _atom_site.label_asym_id _own.x  1 1 1  2 2 2";
    let options = WriteOptions::default()
        .with_item_type("_own.code", ItemType::Float)
        .with_item_type("_OWN.Code", ItemType::Text)
        .with_item_type("_atom_site.label_asym_id", ItemType::Integer);
    let binary =
        binarycif::encode_with(&binarycif::decode(text.as_bytes()).unwrap(), &options).unwrap();
    assert_eq!(stored(&binary, "_own.code"), ["1", "2"].into());
    assert_eq!(stored(&binary, "_atom_site.label_asym_id"), [1, 2].into());
    assert_eq!(stored(&binary, "_own.x"), [1u8, 2].into());
    // Outside the dictionary, a binary file's strings stay strings.
    assert_eq!(
        stored(&to_binary(binary, Numbers::Exact), "_own.code"),
        ["1", "2"].into()
    );
}

#[test]
fn arrays_and_other_writers_files_get_the_dictionarys_types() {
    let columns = [
        Column::new("label_asym_id", [1u8]),
        Column::new("Cartn_x", ["1.50"]),
        Column::new("Cartn_y", [0.1f32]),
        Column::new("label_seq_id", [7.0]),
    ];
    let expected: [Values; 4] = [["1"].into(), [1.5].into(), [0.1].into(), [7].into()];
    for (column, expected) in columns.into_iter().zip(expected) {
        let column = column.unwrap();
        let tag = format!("_atom_site.{}", column.name());
        // A named chain is written as it is, as another program would.
        for column in [column.clone().with_chain(&[]).unwrap(), column] {
            let category = Category::new("atom_site", vec![column]).unwrap();
            let binary =
                binarycif::encode(&File::new(vec![Block::new("X", vec![category])])).unwrap();
            assert_eq!(typed(&binary, &tag), expected);
            let rewritten = stored(&to_binary(binary, Numbers::Exact), &tag);
            assert!(
                rewritten == expected || rewritten == [0.1f32].into(),
                "{tag}"
            );
        }
    }
}

#[test]
fn rewriting_keeps_a_quantized_column() {
    let interval = Interval {
        min: -1.0,
        max: 1.5,
        num_steps: 255,
    };
    let steps = hex::encode(Vec::from_iter((0..5000u32).map(|at| (at * at % 255) as u8)));
    for (rounding, kind) in [
        (
            json!({ "kind": "IntervalQuantization", "min": -1, "max": 1.5, "numSteps": 255, "srcType": 32 }),
            "IntervalQuantization(255)",
        ),
        (
            json!({ "kind": "FixedPoint", "factor": 3, "srcType": 33 }),
            "FixedPoint(3)",
        ),
    ] {
        let original = binary_column(
            5000,
            &format!("0x{steps}"),
            json!([rounding, byte_array(4)]),
            Value::Null,
        );
        let rewritten = to_binary(&original, Numbers::Exact);
        assert_eq!(
            chain(&rewritten),
            format!("{kind} > IntegerPacking > ByteArray(Uint8)")
        );
        assert_eq!(stored(&rewritten, "_t.v"), stored(&original, "_t.v"));
        assert!(rewritten.len() < original.len() + 100);
    }
    let column = Column::new("v", [0.3, 1.1])
        .unwrap()
        .with_chain(&[Step::IntervalQuantization(interval)])
        .unwrap();
    let file = File::new(vec![Block::new(
        "X",
        vec![Category::new("t", vec![column]).unwrap()],
    )]);
    let rewritten = to_binary(binarycif::encode(&file).unwrap(), Numbers::Value);
    let file = binarycif::decode(&rewritten).unwrap();
    let first = &file
        .column("_t.v")
        .unwrap()
        .encoded_data()
        .unwrap()
        .encodings()[0];
    assert!(
        matches!(first, Encoding::IntervalQuantization { interval: kept, .. } if *kept == interval)
    );
}

#[test]
fn strings_beyond_ascii_come_last_in_the_table() {
    let binary = to_binary(text_column("é a Å b"), Numbers::Exact);
    assert!(memchr::memmem::find(&binary, "abéÅ".as_bytes()).is_some());
    assert_eq!(cells(binary, "_t.v"), ["é", "a", "Å", "b"]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_numerals_are_floats_in_a_float_item(
        words in prop::collection::vec(r"[-+]?([0-9]{1,11}\.?|[0-9]{0,3}\.[0-9]{1,3}|0\.0{0,9}[0-9]{1,9})([eE][-+]?[0-9])?|-?[0-9]\.[0-9]{3}", 1..6),
        picks in prop::collection::vec(any::<prop::sample::Index>(), 1..200),
    ) {
        let tag = "_atom_site.Cartn_x";
        let rows = Vec::from_iter(picks.iter().map(|pick| pick.get(&words).clone()));
        let binary = to_binary(text(tag, &rows.join(" ")), Numbers::Exact);
        let values = Vec::from_iter(rows.iter().map(|row| row.parse::<f64>().unwrap()));
        prop_assert_eq!(stored(&binary, tag), values.into());
        prop_assert_eq!(cells(binary, tag), rows);
    }
}
