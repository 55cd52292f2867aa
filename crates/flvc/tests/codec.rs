//! FLVC round trips: attributes, positions, order and size.

mod common;

use std::collections::BTreeMap;
use std::io::Read;

use common::{BLUE, FLAG, RED, decode, encode, gzip_of, message, sample, sorted};
use flvc::encoding::{container, delta, interleave, octree, planes};
use flvc::{Attribute, Bounds, Color, Decoder, Encoder, Scalar, Schema, Type, Volume, Voxel};
use insta::assert_snapshot;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const TYPES: [Type; 11] = {
    use Type::*;
    [Bool, I8, I16, I32, I64, U8, U16, U32, U64, F32, F64]
};

/// Random bits for every attribute, so floats take in NaNs with payloads and both zeros.
fn randomize(volume: &mut Volume, rng: &mut fastrand::Rng) {
    fn set<T: Scalar>(volume: &mut Volume, attribute: &Attribute, mut value: impl FnMut() -> T) {
        let count = volume.len() * usize::from(attribute.cardinality());
        let values: Vec<_> = (0..count).map(|_| value()).collect();
        volume.set(attribute.name(), &values).unwrap();
    }
    let schema = volume.schema().clone();
    for it in schema
        .attributes()
        .iter()
        .filter(|it| it.name() != "position")
    {
        match it.ty() {
            Type::Bool => set(volume, it, || rng.bool()),
            Type::I8 => set(volume, it, || rng.i8(..)),
            Type::I16 => set(volume, it, || rng.i16(..)),
            Type::I32 => set(volume, it, || rng.i32(..)),
            Type::I64 => set(volume, it, || rng.i64(..)),
            Type::U8 => set(volume, it, || rng.u8(..)),
            Type::U16 => set(volume, it, || rng.u16(..)),
            Type::U32 => set(volume, it, || rng.u32(..)),
            Type::U64 => set(volume, it, || rng.u64(..)),
            Type::F32 => set(volume, it, || f32::from_bits(rng.u32(..))),
            _ => set(volume, it, || f64::from_bits(rng.u64(..))),
        }
    }
}

fn geometry(positions: &[[i32; 3]]) -> Volume {
    Volume::new(Schema::geometry(), positions.to_vec())
}

fn cube(corner: i32, side: i32) -> Vec<[i32; 3]> {
    let cell =
        |index| [index / side / side, index / side % side, index % side].map(|it| it + corner);
    (0..side.pow(3)).map(cell).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_attributes_come_back_bit_for_bit(
        kinds in prop::collection::vec((prop::sample::select(&TYPES[..]), 1u8..5, 0u16..4), 0..4),
        position_at in 0usize..4,
        spread in prop::sample::select(&[1, 2, 5, 40, 1 << 19][..]),
        count in 0usize..200,
        seed: u64,
    ) {
        let named = |(index, &(ty, cardinality, modifiers))| {
            Attribute::new(format!("a{index}"), ty, cardinality).with_modifiers(modifiers)
        };
        let mut attributes: Vec<_> = kinds.iter().enumerate().map(named).collect();
        attributes.insert(position_at.min(kinds.len()), Attribute::position());
        let mut rng = fastrand::Rng::with_seed(seed);
        let centre = [(); 3].map(|()| rng.i32(-100..100));
        let positions = (0..count).map(|_| centre.map(|it| it + rng.i32(-spread..spread))).collect();
        let mut volume = Volume::new(Schema::new(attributes).unwrap(), positions);
        randomize(&mut volume, &mut rng);
        for bounds in [Bounds::Tight, Bounds::Centred] {
            prop_assert_eq!(decode(&encode(&volume, bounds).unwrap()).unwrap(), sorted(volume.clone()));
        }
    }

    #[test]
    fn the_single_steps_undo_themselves(values in prop::collection::vec(any::<i16>(), 1..=8)) {
        let (parent, deltas) = delta::encode(&values).unwrap();
        prop_assert_eq!(Some(&parent), values.iter().min());
        prop_assert_eq!(&delta::decode(parent, &deltas), &values);
        prop_assert_eq!(interleave::decode::<i16>(&interleave::encode(&values).unwrap()).unwrap(), values);
    }
}

#[test]
fn the_single_steps_refuse_what_is_not_whole() {
    let layout = [Type::U16, Type::U8];
    assert_eq!(
        planes::encode(&[1, 2, 3, 4, 5, 6], &layout).unwrap(),
        [1, 2, 4, 5, 3, 6]
    );
    assert_snapshot!(message(planes::decode(&[0; 4], &layout)), @"attribute de-interleaving: 4 bytes are not whole records of 3");
    assert_snapshot!(message(interleave::encode(&[0u8; 9])), @"bit interleaving: 9 bytes are not 1 to 8 values of 1");
    assert_snapshot!(message(interleave::decode::<u16>(&[0; 3])), @"bit interleaving: 3 bytes are not 1 to 8 values of 2");
    assert_eq!(delta::encode::<u8>(&[]), None);
}

#[test]
fn a_large_shuffled_model_keeps_the_last_voxel_at_each_position() {
    // Several blocks and subtrees: a solid, a cloud around it, and many repeats of both.
    let mut rng = fastrand::Rng::with_seed(1);
    let mut positions = cube(-32, 64);
    positions.extend((0..60_000).map(|_| [(); 3].map(|()| rng.i32(-300..300))));
    positions.extend_from_within(200_000..);
    positions.extend(std::iter::repeat_n([5, 5, 5], 40_000));
    rng.shuffle(&mut positions);
    let mut color = || Color::rgb(rng.u8(..8), rng.u8(100..108), rng.u8(..));
    let voxels: Vec<_> = positions
        .iter()
        .map(|&at| Voxel::new(at, color()))
        .collect();

    let last: BTreeMap<_, _> = voxels.iter().map(|it| (it.position, *it)).collect();
    let file = flvc::encode(&voxels).unwrap();
    let mut found = flvc::decode(&file).unwrap();
    found.sort();
    assert!(found.iter().eq(last.values()));

    let mut decoder = Decoder::new(&file[..], &Default::default()).unwrap();
    let mut sizes = Vec::new();
    while let Some(batch) = decoder.next_batch().unwrap() {
        sizes.push(batch.len());
    }
    assert_eq!(sizes.iter().sum::<usize>(), last.len());
    assert!(sizes.iter().all(|size| (1..20_000).contains(size)));
}

#[test]
fn records_longer_than_a_batch_come_back() {
    let wide = (0..150).map(|index| Attribute::new(format!("a{index}"), Type::U64, 255));
    let schema = Schema::new(wide.chain([Attribute::position()])).unwrap();
    let mut volume = Volume::new(schema, cube(1, 2));
    randomize(&mut volume, &mut fastrand::Rng::with_seed(1));
    assert!(decode(&encode(&volume, Bounds::Tight).unwrap()).unwrap() == volume);
}

#[test]
fn a_solid_cube_is_one_mask() {
    let solid = geometry(&cube(64, 64));
    let (header, stream) = octree::encode(&solid, Bounds::Tight).unwrap();
    assert_eq!(
        (header.offset(), header.depth(), &stream[..]),
        ([64; 3], 6, &[0][..])
    );
    assert!(decode(&encode(&solid, Bounds::Tight).unwrap()).unwrap() == solid);
}

#[test]
fn tight_bounds_leave_the_grid_when_that_is_smaller() {
    let file = encode(&geometry(&cube(-3, 16)), Bounds::Tight).unwrap();
    let header = container::decode(&file[..]).unwrap();
    assert_eq!((header.offset(), header.size()), ([-3; 3], [16; 3]));
}

#[test]
fn one_voxel_gets_a_tree_that_the_reference_reads() {
    let (header, stream) = octree::encode(&geometry(&[[7, -8, 9]]), Bounds::Tight).unwrap();
    assert_eq!(
        (header.offset(), header.size(), stream),
        ([7, -8, 9], [2; 3], vec![1])
    );
}

#[test]
fn positions_span_all_of_i32() {
    const SPAN: i32 = (1 << 21) - 1;
    let (min, max) = (i32::MIN, i32::MAX);
    for positions in [
        vec![[max; 3]],
        vec![[min; 3]],
        vec![[min, max, 0], [min + SPAN, max - SPAN, SPAN]],
        vec![[-12_345, 1, max - 2], [SPAN - 12_345, 2, max]],
    ] {
        let volume = geometry(&positions);
        assert_eq!(
            decode(&encode(&volume, Bounds::Tight).unwrap()).unwrap(),
            volume
        );
    }
    let corners = geometry(&[[-(1 << 20); 3], [(1 << 20) - 1; 3]]);
    assert_eq!(
        decode(&encode(&corners, Bounds::Centred).unwrap()).unwrap(),
        corners
    );
}

#[test]
fn what_no_tree_holds_is_refused() {
    let refusal = |volume, bounds| message(encode(&volume, bounds));
    assert_snapshot!(refusal(geometry(&[[0, -1, 0], [0, (1 << 21) - 1, 0]]), Bounds::Tight), @"writing FLVC: y runs from -1 to 2097151, but a tree spans at most 2^21 = 2097152 cells");
    assert_snapshot!(refusal(geometry(&[[i32::MIN; 3], [i32::MAX; 3]]), Bounds::Tight), @"writing FLVC: x runs from -2147483648 to 2147483647, but a tree spans at most 2^21 = 2097152 cells");
    assert_snapshot!(refusal(geometry(&[[0, 0, 1 << 20]]), Bounds::Centred), @"writing FLVC: z runs from 1048576 to 1048576, but centred bounds reach only 2^20 from the origin; tight bounds can hold it");
    let bytes = Schema::new([Attribute::new("position", Type::U8, 3)]).unwrap();
    assert_snapshot!(refusal(Volume::new(bytes, vec![[-1, 0, 0]]), Bounds::Tight), @"writing FLVC: x runs from -1 to -1, but the position's type is u8");
}

#[test]
fn centred_bounds_start_signed_minima_at_minus_one() {
    let schema = Schema::new([Attribute::position(), Attribute::new("a", Type::I8, 1)]).unwrap();
    let mut volume = Volume::new(schema, vec![[0; 3]]);
    volume.set("a", &[5i8]).unwrap();
    let stream = |bounds| octree::encode(&volume, bounds).unwrap().1;
    assert_eq!(stream(Bounds::Centred), [0x80, 0xff, 0x01, 0, 6]);
    assert_eq!(stream(Bounds::Tight), [0x01, 5, 0]);
}

#[test]
fn an_empty_volume_is_a_header() {
    let file = flvc::encode(&[]).unwrap();
    assert!(file.ends_with(b"|") && container::decode(&file[..]).unwrap().is_empty());
    assert_eq!(flvc::decode(&file).unwrap(), []);
    assert_eq!(flvc::decode(&sample("empty.flvc")).unwrap(), []);
}

#[test]
fn attributes_are_read_by_name_and_type() {
    let volume = decode(&sample("attributes.flvc")).unwrap();
    assert_eq!(volume.positions(), [[-1, 5, 0], [0, 6, 1]]);
    assert_eq!(volume.get::<bool>("solid").unwrap(), [true, false]);
    assert_eq!(volume.get::<i16>("flow").unwrap(), [-300, 7, 300, 7]);
    assert_eq!(volume.get::<f32>("density").unwrap(), [0.25, 1.5]);
    let colors: Vec<_> = volume.voxels().map(|it| it.color).collect();
    assert_eq!(
        colors,
        [Color::rgb(10, 20, 33), Color::rgba(11, 22, 30, 128)]
    );

    assert_snapshot!(message(volume.get::<u16>("flow")), @r#"voxels: "flow" (2 × i16) does not hold u16"#);
    assert_snapshot!(message(volume.get::<u8>("speed")), @r#"voxels: no attribute besides the position is named "speed""#);
    assert_snapshot!(message(volume.clone().set("density", &[1f32])), @r#"voxels: "density" (1 × f32) needs 2 values, not 1"#);
    assert_snapshot!(message(flvc::decode(&sample("attributes.flvc"))), @r#"coloured voxels: only an 8-bit colour fits, not the attribute "solid" (1 × bool)"#);
    assert_snapshot!(message(Encoder::new(Schema::color(), &Default::default()).push(&volume)), @"writing FLVC: the voxels have other attributes than the encoder");
}

#[test]
fn the_references_floats_are_read_and_ours_written() {
    let volume = decode(&sample("plain-floats.flvc")).unwrap();
    assert_eq!(volume.get::<f32>("heat").unwrap(), [2.0, 7.0]);
    assert_eq!(volume.get::<f64>("mass").unwrap(), [-7.0, -8.0]);
    let file = encode(&volume, Bounds::Tight).unwrap();
    let has = |definition: &[u8]| file.windows(5).any(|it| it == definition);
    assert!(has(b"heat\x41") && has(b"mass\x42"));
}

#[test]
fn a_schema_is_checked() {
    let with = |extra| message(Schema::new([Attribute::position(), extra]));
    assert_snapshot!(with(Attribute::new("list", Type::U8, 0)), @r#"attribute definitions: "list" is a variable-length array (cardinality 0), which has no defined encoding"#);
    assert_snapshot!(with(Attribute::position()), @r#"attribute definitions: "position" is defined twice"#);
    assert!(with(Attribute::new("n".repeat(256), Type::U8, 1)).ends_with("longer than 255 bytes"));
    assert_snapshot!(message(Schema::new([Attribute::color()])), @r#"attribute definitions: none is named "position""#);
    assert_snapshot!(message(Schema::new([Attribute::new("position", Type::F32, 3)])), @r#"attribute definitions: "position" (3 × f32) is not three integers"#);
}

#[test]
fn the_input_may_be_gzipped_or_arrive_a_byte_at_a_time() {
    struct Trickle<'a>(&'a [u8]);
    impl Read for Trickle<'_> {
        fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut out[..1])
        }
    }
    let file = sample("flag.flvc");
    let decoder = Decoder::new(Trickle(&file), &Default::default()).unwrap();
    assert!(sorted(decoder.read_to_end().unwrap()).voxels().eq(FLAG));
    assert_eq!(
        flvc::decode(&gzip_of(&file)).unwrap(),
        flvc::decode(&file).unwrap()
    );
}

#[test]
fn diff_compares_sets_and_names_what_differs() {
    let diff = |a: &Volume, b: &Volume, tolerance| {
        let mut options = flvc::DiffOptions::default();
        options.tolerance = tolerance;
        let diff = flvc::diff(a, b, &options).unwrap();
        diff.listed
            .iter()
            .map(|it| format!("{it}\n"))
            .collect::<String>()
    };
    let flag = Volume::from_iter(FLAG);
    let repainted = [Voxel::new([0; 3], BLUE)]
        .into_iter()
        .chain(FLAG.into_iter().rev());
    assert_eq!(diff(&flag, &repainted.collect(), 0.0), "");
    let edits = [Voxel::new([-9, 0, 0], RED), Voxel::new([1, 0, 0], BLUE)];
    assert_snapshot!(diff(&flag, &FLAG[1..].iter().copied().chain(edits).collect(), 0.0), @"
    voxel (-9, 0, 0): only in the second
    voxel (0, 0, 0): only in the first
    voxel (1, 0, 0): colour #ff0000ff against #0000ffff
    ");

    let first = decode(&sample("attributes.flvc")).unwrap();
    let mut second = first.clone();
    second.set("density", &[0.25f32, 1.75]).unwrap();
    assert_snapshot!(diff(&first, &second, 0.2), @r#"voxel (0, 6, 1): "density"[0] is 1.5 against 1.75"#);
    assert_eq!(diff(&first, &second, 0.25), "");
    assert_snapshot!(diff(&geometry(first.positions()), &first, 255.0), @r#"
    attribute "solid" (1 × bool): only in the second
    attribute "flow" (2 × i16): only in the second
    attribute "density" (1 × f32): only in the second
    "#);
}

#[test]
fn the_deflate_strategy_follows_the_data() {
    // How the file compares with plain deflate of its stream, when colours repeat with `period`.
    let ratio = |period: i32| {
        let voxel = |position: [i32; 3]| {
            let seed = position
                .iter()
                .fold(0, |seed, at| seed * period + at % period);
            let mut rng = fastrand::Rng::with_seed(seed as u64);
            Voxel::new(
                position,
                Color::rgb(rng.u8(..16), rng.u8(..16), rng.u8(..16)),
            )
        };
        let plate = (0..512 * 512).map(|index| voxel([index / 512, index % 512, 0]));
        let volume = Volume::from_iter(plate);
        let plain = common::zlib_of(&octree::encode(&volume, Bounds::Tight).unwrap().1);
        encode(&volume, Bounds::Tight).unwrap().len() as f64 / plain.len() as f64
    };
    let (noise, tiles) = (ratio(512), ratio(64));
    // The gain is smaller against zlib-rs, which already passes over the shortest matches.
    assert!(noise < 0.99, "noise is better without matches: {noise}");
    assert!(tiles < 1.05, "tiles of noise repeat from far back: {tiles}");
}
