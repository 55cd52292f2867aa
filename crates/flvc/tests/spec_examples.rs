//! The worked examples of "FLVC Data Stream" and "Full Example".

mod common;

use common::{fixture, inflate, message, sorted};
use flvc::encoding::{container, delta, interleave, octree, planes};
use flvc::{Bounds, Color, Header, Schema, Type, Volume, Voxel};
use insta::assert_snapshot;
use serde_json::Value;

fn example(file: &str) -> Value {
    serde_json::from_slice(&fixture(&format!("spec/{file}.json"))).unwrap()
}

/// The bytes of the rows of hex at `pointer` in the full example.
fn printed(pointer: &str) -> Vec<u8> {
    let example = example("full-example");
    let rows = example.pointer(pointer).unwrap().as_array().unwrap().iter();
    rows.flat_map(|row| hex::decode(row.as_str().unwrap().replace(' ', "")).unwrap())
        .collect()
}

fn model() -> Volume {
    let bytes = printed("/vl32");
    let voxel = |&[x, y, z, [a, r, g, b]]: &[[u8; 4]; 4]| {
        Voxel::new([x, y, z].map(i32::from_be_bytes), Color::rgba(r, g, b, a))
    };
    bytes
        .as_chunks()
        .0
        .as_chunks()
        .0
        .iter()
        .map(voxel)
        .collect()
}

/// The minima and the delta records of the colours, as the spec's figures have them.
fn deltas(colors: &[[u8; 4]]) -> ([u8; 4], Vec<u8>) {
    let channels = [0, 1, 2, 3].map(|channel| {
        let values: Vec<_> = colors.iter().map(|color| color[channel]).collect();
        delta::encode(&values).unwrap()
    });
    let record = |child: usize| channels.each_ref().map(|(_, deltas)| deltas[child] as u8);
    (
        channels.each_ref().map(|it| it.0),
        (0..colors.len()).flat_map(record).collect(),
    )
}

/// The colours of one octant of the model, in the order of their own octants.
fn octant(corner: [i32; 3]) -> Vec<[u8; 4]> {
    let model = sorted(model());
    let inside = model
        .voxels()
        .filter(|it| it.position.map(|at| at & !1) == corner);
    inside
        .map(|Voxel { color, .. }| [color.a, color.r, color.g, color.b])
        .collect()
}

fn voxels_of(header: &Header, stream: &[u8]) -> flvc::Result<Volume> {
    octree::decode(header, stream, &Default::default()).map(sorted)
}

/// The printed header, with the byte that its last modifier field lacks.
fn completed_header() -> Vec<u8> {
    let mut bytes = [printed("/header"), printed("/definitions")].concat();
    bytes.insert(bytes.len() - 1, 0);
    bytes
}

#[test]
fn delta_coding_against_the_minimum() {
    let example = example("delta-coding");
    let children: Vec<u8> = serde_json::from_value(example["children"].clone()).unwrap();
    let (parent, deltas) = delta::encode(&children).unwrap();
    assert_eq!(example["parent"], parent);
    assert_eq!(example["deltas"], Value::from(deltas.clone()));
    assert_eq!(delta::decode(parent, &deltas), children);
    assert_snapshot!(format!("{parent} + {deltas:?}"), @"200 + [0, 5, 10, 15]");

    // The binary forms of 215 and of 5 are misprinted; the decimal values hold.
    let binary = |key: &str| -> Vec<u8> {
        let digits = example[key].as_array().unwrap().iter();
        digits
            .map(|it| u8::from_str_radix(it.as_str().unwrap(), 2).unwrap())
            .collect()
    };
    assert_eq!(binary("children_printed_in_binary"), [200, 205, 210, 210]);
    assert_eq!(binary("deltas_printed_in_binary"), [0, 9, 10, 15]);
}

#[test]
#[cfg(feature = "models")]
fn vl32_of_the_test_model() {
    let (bytes, format) = (printed("/vl32"), flvc::Format::Vl32);
    assert_eq!(common::write(&model(), format).unwrap(), bytes);
    let read = flvc::models::decode(&bytes, format).unwrap().volume;
    assert_eq!(read, sorted(model()));
    let csv = common::write(&read, flvc::Format::Csv).unwrap();
    assert_snapshot!(String::from_utf8(csv).unwrap());
}

#[test]
fn header_and_attribute_definitions() {
    // As printed, the modifiers of `color` have one byte where the format has two.
    let as_printed = [printed("/header"), printed("/definitions")].concat();
    assert_snapshot!(message(container::decode(&as_printed[..])), @"FLVC header at byte 0x41: the input ends early");

    let header = container::decode(&completed_header()[..]).unwrap();
    assert_eq!((header.offset(), header.size()), ([-2; 3], [4; 3]));
    assert_eq!(
        (header.is_empty(), header.schema()),
        (false, &Schema::color())
    );
    assert_eq!(container::encode(&header), completed_header());
}

#[test]
fn attribute_deinterleaving_of_the_red_octant() {
    let (nodes, expected) = (printed("/red_octant/nodes"), printed("/red_octant/planes"));
    assert_eq!(deltas(&octant([0, 0, 0])).1, nodes);
    let found = planes::encode(&nodes, &[Type::U8; 4]).unwrap();
    assert_eq!(found, expected);
    assert_eq!(planes::decode(&expected, &[Type::U8; 4]).unwrap(), nodes);
    assert_snapshot!(hex::encode(found), @"00000000000000000000000000008b00008b000029000029");
}

#[test]
fn attribute_deinterleaving_of_the_root() {
    let (nodes, expected) = (printed("/root/nodes"), printed("/root/planes"));
    let minima =
        [[0, 0, 0], [0, 0, 2], [2, 0, 0], [2, 2, 2]].map(|corner| deltas(&octant(corner)).0);
    let without_masks: Vec<_> = nodes
        .chunks(5)
        .flat_map(|node| &node[1..])
        .copied()
        .collect();
    assert_eq!(deltas(&minima).1, without_masks);
    let found = planes::encode(&nodes, &[Type::U8; 5]).unwrap();
    assert_eq!(found, expected);
    assert_eq!(planes::decode(&expected, &[Type::U8; 5]).unwrap(), nodes);
    assert_snapshot!(hex::encode(found), @"b7ff408100000000cc31cc000064ff73005af542");
}

#[test]
fn bit_interleaving_of_the_green_and_blue_octant() {
    let nodes = printed("/green_and_blue_octant/nodes");
    assert_eq!(deltas(&octant([2, 2, 2])).1, nodes);
    let planes = planes::encode(&nodes, &[Type::U8; 4]).unwrap();
    let found: Vec<_> = planes
        .chunks(2)
        .flat_map(|it| interleave::encode(it).unwrap())
        .collect();
    assert_eq!(found, printed("/green_and_blue_octant/interleaved"));
    let back: Vec<u8> = found
        .chunks(2)
        .flat_map(|it| interleave::decode::<u8>(it).unwrap())
        .collect();
    assert_eq!(back, planes);
    assert_snapshot!(hex::encode(found), @"0000000050400a8a");
}

#[test]
fn complete_branch_of_the_gray_octant() {
    // The text gives it the mask ff, but the printed stream and every real file have 00.
    assert_eq!(printed("/root/planes")[..4], [0xb7, 0xff, 0x40, 0x81]);
    let (header, mut stream) = octree::encode(&model(), Bounds::Centred).unwrap();
    assert_snapshot!(hex::encode(&stream[10..14]), @"b7004081");
    stream[11] = 0xff;
    assert_eq!(voxels_of(&header, &stream).unwrap(), sorted(model()));
}

#[test]
fn serialization_in_accelerated_depth_first_order() {
    let (header, stream) = octree::encode(&model(), Bounds::Centred).unwrap();
    assert_eq!(stream, printed("/stream"));
    assert_eq!(
        voxels_of(&header, &printed("/stream")).unwrap(),
        sorted(model())
    );

    // The stream belongs to this header. The printed one is a level short of it.
    assert_eq!((header.offset(), header.size()), ([-4; 3], [8; 3]));
    let as_printed = container::decode(&completed_header()[..]).unwrap();
    assert_snapshot!(message(voxels_of(&as_printed, &stream)), @"inflated FLVC stream at byte 0x1a: data follows the end of the tree");
}

#[test]
fn single_octant_optimization() {
    // The text finds nothing to reduce, yet its stream opens with a root of one child.
    let (header, stream) = octree::encode(&model(), Bounds::Tight).unwrap();
    assert_eq!((header.offset(), header.size()), ([0; 3], [4; 3]));
    assert_eq!(stream[5..], printed("/stream")[10..]);
    assert_snapshot!(hex::encode(&stream[..5]), @"93ff33000a");
    assert_eq!(voxels_of(&header, &stream).unwrap(), sorted(model()));
}

#[test]
fn compression() {
    // Deflaters differ, so streams are compared inflated.
    assert_eq!(inflate(&printed("/compressed")), printed("/stream"));
    let ours = common::encode(&model(), Bounds::Centred).unwrap();
    let (header, stream) = ours.split_at(completed_header().len());
    assert_eq!(inflate(stream), printed("/stream"));
    let theirs = [header, &printed("/compressed")].concat();
    assert_eq!(common::decode(&theirs).unwrap(), sorted(model()));
    assert_eq!(printed("/compressed")[..2], [0x78, 0xda]);
    assert_snapshot!(hex::encode(header), @"ff1133cc666c76630001fcfffffffcfffffffcffffff080000000800000008000000002864656629020008706f736974696f6e1403000005636f6c6f72210400007c");
}
