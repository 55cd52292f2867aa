//! The worked examples of the BinaryCIF specification, in both directions.

mod common;

use binarycif::encoding::integer_packing::{self, Packing};
use binarycif::encoding::interval_quantization::{self, Interval};
use binarycif::encoding::{
    Data, DataType, Encoding, Step, delta, fixed_point, run_length, string_array,
};
use binarycif::{Numbers, Strings, Values};
use insta::assert_snapshot;
use serde_json::{Value, from_value, json};

fn example(name: &str) -> Value {
    serde_json::from_slice(&common::fixture(&format!("spec/{name}.json"))).unwrap()
}

fn integers(value: &Value) -> Vec<i32> {
    from_value(value.clone()).unwrap()
}

fn floats(value: &Value) -> Vec<f64> {
    from_value(value.clone()).unwrap()
}

fn size(value: &Value) -> usize {
    from_value(value.clone()).unwrap()
}

/// The example, and what a whole chain makes of its input.
fn report(example: &Value, input: impl Into<Values>, steps: &[Step]) -> String {
    let data = Data::encode(input, steps).unwrap();
    let (bytes, decoded) = (hex::encode(data.bytes()), data.decode().unwrap());
    let decoded = match decoded {
        Values::Strings(strings) => format!("{:?}", Vec::from_iter(strings.iter())),
        numbers => format!("{numbers:?}"),
    };
    format!("example: {example}\nchain: {data}\nbytes: {bytes}\ndecoded: {decoded}")
}

#[test]
fn fixed_point() {
    let example = example("fixed_point");
    let (input, output) = (floats(&example["input"]), integers(&example["output"]));
    let factor = example["factor"].as_f64().unwrap();
    assert_eq!(fixed_point::encode(&input, factor).unwrap(), output);
    assert_eq!(
        fixed_point::decode(&output, factor).unwrap(),
        [1.2, 1.23, 0.12]
    );
    assert_snapshot!(report(&example, input, &[Step::FixedPoint(factor)]));
}

#[test]
fn interval_quantization() {
    let example = example("interval_quantization");
    let (input, output) = (floats(&example["input"]), integers(&example["output"]));
    let interval = Interval {
        min: example["min"].as_f64().unwrap(),
        max: example["max"].as_f64().unwrap(),
        num_steps: size(&example["numSteps"]) as u32,
    };
    assert_eq!(
        interval_quantization::encode(&input, interval).unwrap(),
        output
    );
    assert_eq!(
        interval_quantization::decode(&output, interval).unwrap(),
        [1.0, 1.0, 1.5, 2.0, 2.0, 1.5]
    );
    assert_snapshot!(report(
        &example,
        input,
        &[Step::IntervalQuantization(interval)]
    ));
}

#[test]
fn run_length() {
    let example = example("run_length");
    let (input, output) = (integers(&example["input"]), integers(&example["output"]));
    assert_eq!(run_length::encode(&input).unwrap(), output);
    assert_eq!(
        run_length::decode(&output, size(&example["srcSize"])).unwrap(),
        input
    );
    assert_snapshot!(report(&example, input, &[Step::RunLength]));
}

#[test]
fn delta() {
    let example = example("delta");
    let (input, output) = (integers(&example["input"]), integers(&example["output"]));
    let origin = size(&example["origin"]) as i32;
    assert_eq!(delta::encode(&input, origin).unwrap(), output);
    assert_eq!(delta::decode(output, origin), input);
    let (data, src_type) = (
        Data::encode(input.clone(), &[Step::Delta]).unwrap(),
        DataType::Int32,
    );
    assert_eq!(data.encodings()[0], Encoding::Delta { origin, src_type });
    assert_eq!(example["srcType"], format!("{src_type:?}"));
    assert_snapshot!(report(&example, input, &[Step::Delta]));
}

#[test]
fn integer_packing() {
    let example = example("integer_packing");
    let (input, output) = (integers(&example["input"]), integers(&example["output"]));
    assert_eq!(
        (&example["byteCount"], &example["isUnsigned"]),
        (&json!(1), &json!(false))
    );
    assert_eq!(
        integer_packing::encode(&input, Packing::Int8).unwrap(),
        output
    );
    assert_eq!(
        integer_packing::decode(&output, Packing::Int8, size(&example["srcSize"])).unwrap(),
        input
    );
    assert_snapshot!(report(&example, input, &[Step::IntegerPacking]));
}

#[test]
fn string_array() {
    let example = example("string_array");
    let input = Strings::new(from_value::<Vec<String>>(example["input"].clone()).unwrap()).unwrap();
    let string_data = example["stringData"].as_str().unwrap();
    let (offsets, indices) = (integers(&example["offsets"]), integers(&example["output"]));
    assert_eq!(
        string_array::encode(&input).unwrap(),
        (string_data, offsets.clone(), &indices[..])
    );
    assert_eq!(
        string_array::decode(string_data, &offsets, indices).unwrap(),
        input
    );
    assert_snapshot!(report(&example, input, &[]));
}

/// As printed, Delta has no `origin` (its output implies 0), IntegerPacking no `isUnsigned`, and the
/// chain no ByteArray. Writers take the first value as the origin, which the snapshot shows.
#[test]
fn encoding_process() {
    let example = example("encoding_process");
    let input = integers(&example["input"]);
    let [differences, runs, words] =
        ["Delta", "RunLength", "IntegerPacking"].map(|step| integers(&example[step]["output"]));
    assert_eq!(delta::encode(&input, 0).unwrap(), differences);
    assert_eq!(run_length::encode(&differences).unwrap(), runs);
    assert_eq!(
        integer_packing::encode(&runs, Packing::Int8).unwrap(),
        words
    );

    assert_eq!(example["Delta"]["srcType"], "Int32");
    let packing = &example["IntegerPacking"];
    let mut chain = vec![
        json!({ "kind": "Delta", "srcType": 3 }),
        json!({ "kind": "RunLength", "srcSize": example["RunLength"]["srcSize"] }),
        json!({ "kind": "IntegerPacking", "byteCount": packing["byteCount"], "srcSize": packing["srcSize"] }),
    ];
    let bytes = format!(
        "0x{}",
        hex::encode(Vec::from_iter(words.iter().map(|&word| word as u8)))
    );
    let file = |chain: &[Value]| common::binary_column(4, &bytes, json!(chain), Value::Null);
    assert!(common::error(file(&chain)).ends_with("the chain does not end in a ByteArray"));
    chain.push(common::byte_array(1));
    assert_eq!(
        common::cells(file(&chain), "_t.v"),
        Vec::from_iter(input.iter().map(i32::to_string))
    );
    assert_snapshot!(report(
        &example,
        input,
        &[Step::Delta, Step::RunLength, Step::IntegerPacking]
    ));
}

/// The data is printed as `[1,0.2,0]`, a value short: its point should be a comma.
#[test]
fn masks() {
    let example = example("masks");
    assert_eq!(
        example["printedData"].to_string().replace('.', ","),
        example["data"].to_string()
    );
    let text = format!("data_X\n{}", example["text"].as_str().unwrap());
    let binary = common::to_binary(&text, Numbers::Exact);
    let file = binarycif::decode(&binary).unwrap();
    let column = &file.blocks()[0].categories()[0].columns()[0];
    assert_eq!(example["name"], column.name());
    assert_eq!(
        json!(column.encoded_data().unwrap().bytes()),
        example["data"]
    );
    assert_eq!(
        json!(column.encoded_mask().unwrap().bytes()),
        example["mask"]
    );
    assert_eq!(common::round_trip(&binary).replace("#\n", ""), text);
    assert_snapshot!(format!(
        "example: {example}\ndecoded: {:?}",
        column.decode().unwrap()
    ));
}
