//! Writing BinaryCIF: nothing is lost, and only chains that every reader accepts are chosen.

mod common;

use binarycif::encoding::{Data, DataType, Encoding, Step};
use binarycif::{Block, Category, Column, File, Gzip, Mask, Strings, Values, WriteOptions};
use common::*;
use proptest::prelude::*;

fn encode(column: Column<'_>, gzip: Gzip) -> Vec<u8> {
    let file = File::new(vec![Block::new(
        "X",
        vec![Category::new("t", vec![column]).unwrap()],
    )]);
    let mut options = WriteOptions::default();
    options.gzip = gzip;
    binarycif::encode_with(&file, &options).unwrap()
}

/// Whether PyMOL, Biopython, Mol*, biotite, py-mmcif, python-ihm and ciftools-java all take this chain.
fn is_portable(chain: &[Encoding<'_>]) -> bool {
    use {DataType::*, Encoding::*};
    let step_is_portable = |step: &Encoding<'_>| match step {
        FixedPoint { factor, .. } => factor.fract() == 0.0 && *factor <= 1e9,
        Delta { src_type, .. } | RunLength { src_type, .. } => *src_type == Int32,
        other => !matches!(other, IntervalQuantization { .. }),
    };
    match chain {
        [
            StringArray {
                data_encoding,
                offsets,
                ..
            },
        ] => [data_encoding, offsets.encodings()].iter().all(|part| {
            is_portable(part) && !matches!(part, [ByteArray(data_type)] if *data_type != Int32)
        }),
        [ByteArray(data_type)] => *data_type != Uint32,
        [.., Delta { .. }, ByteArray(_)] => false,
        [.., ByteArray(Int32)] | [.., IntegerPacking { .. }, ByteArray(_)] => {
            chain.iter().all(step_is_portable)
        }
        _ => false,
    }
}

/// Walks with steps and runs of every size, so that each chain gets to win.
fn integers() -> impl Strategy<Value = Vec<i32>> {
    (0..32u32, 1..200usize, any::<bool>(), any::<bool>()).prop_flat_map(
        |(shift, longest, sums, signed)| {
            prop::collection::vec((any::<i32>(), 1..=longest.pow(2) / 200 + 1), 0..150).prop_map(
                move |runs| {
                    let step = |value: i32| {
                        if signed {
                            value >> shift
                        } else {
                            (value as u32 >> shift) as i32
                        }
                    };
                    let steps = runs
                        .into_iter()
                        .flat_map(|(value, count)| vec![step(value); count]);
                    Vec::from_iter(steps.scan(0i32, |total, step| {
                        *total = if sums { total.wrapping_add(step) } else { step };
                        Some(*total)
                    }))
                },
            )
        },
    )
}

fn values() -> impl Strategy<Value = Values> {
    (integers(), 0..8, 0..10).prop_map(|(values, kind, places)| {
        let values = values.into_iter();
        let decimal = |value| f64::from(value) / 10f64.powi(places);
        match kind {
            0 => Vec::from_iter(values.map(|value| value as u32)).into(),
            1 => Vec::from_iter(values.map(|value| value as i8)).into(),
            2 => Vec::from_iter(values.map(decimal)).into(),
            3 => Vec::from_iter(values.map(|value| decimal(value) as f32)).into(),
            4 => Vec::from_iter(values.map(|value| -decimal(value))).into(),
            5 => Strings::new(values.map(|value| value.to_string()))
                .unwrap()
                .into(),
            _ => Vec::from_iter(values).into(),
        }
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn chosen_chains_are_lossless_and_portable(values in values(), is_masked: bool, for_gzip: bool) {
        let mask = (0..values.len()).map(|row| if is_masked && row % 90 > 70 { Mask::Unknown } else { Mask::Present });
        let column = Column::masked("v", values, mask.collect()).unwrap();
        let bytes = encode(column.clone(), if for_gzip { Gzip::Later } else { Gzip::No });
        let file = binarycif::decode(&bytes).unwrap();
        let read = file.column("_t.v").unwrap();
        let bits = |column: &Column<'_>| Vec::from_iter(column.to_f64().unwrap().into_iter().map(f64::to_bits));
        prop_assert_eq!(bits(read), bits(&column));
        for data in read.encoded_data().into_iter().chain(read.encoded_mask()) {
            prop_assert!(is_portable(data.encodings()), "{}", data);
        }
        let mask = read.encoded_mask().map(|mask| mask.decode().unwrap());
        prop_assert!(matches!(mask, None | Some(Values::Uint8(_) | Values::Int32(_))));
    }

    #[test]
    fn no_named_chain_is_smaller_than_the_chosen_one(
        runs in prop::collection::vec((prop_oneof![0..3, -300..300, -70_000..70_000], prop_oneof![9 => 1..3usize, 1 => 1..1500usize]), 1..40),
    ) {
        use Step::{Delta, IntegerPacking, RunLength};
        let values = Vec::from_iter(runs.into_iter().flat_map(|(value, count)| vec![value; count]));
        let column = Column::new("v", values).unwrap();
        let chosen = encode(column.clone(), Gzip::No).len();
        let chains: [&[Step]; 7] = [
            &[], &[IntegerPacking], &[RunLength], &[RunLength, IntegerPacking],
            &[Delta, IntegerPacking], &[Delta, RunLength], &[Delta, RunLength, IntegerPacking],
        ];
        for steps in chains {
            let named = encode(column.clone().with_chain(steps).unwrap(), Gzip::No).len();
            prop_assert!(chosen <= named, "{:?}: {} against {}", steps, named, chosen);
        }
    }

    #[test]
    fn named_chains_are_lossless_for_integers(
        values in prop::collection::vec(prop_oneof![-2..2, 126..129, -129..-126, 254..257, 32766..32769, -32769..-32766, 65534..65537], 0..1500),
        steps in prop::collection::vec(prop::sample::select(vec![Step::Delta, Step::RunLength]), 0..3),
        is_unsigned: bool,
    ) {
        let values = Vec::from_iter(values.into_iter().map(|value: i32| if is_unsigned { value.abs() } else { value }));
        let data = Data::encode(values.clone(), &[&steps[..], &[Step::IntegerPacking]].concat()).unwrap();
        prop_assert_eq!(data.decode().unwrap(), values.into());
    }
}

#[test]
fn a_value_equal_to_a_limit_has_a_closing_zero() {
    let data = Data::encode(vec![127, -128, 0], &[Step::IntegerPacking]).unwrap();
    assert_eq!(data.bytes(), [0x7f, 0, 0x80, 0, 0]);
}

#[test]
fn a_gzipped_target_gets_the_chain_that_gzips_best() {
    let helix = fixture("helix.cif");
    let file = binarycif::decode(&helix).unwrap();
    let mut options = WriteOptions::default();
    let plain = binarycif::encode_with(&file, &options).unwrap();
    options.gzip = Gzip::Yes;
    let gzipped = binarycif::encode_with(&file, &options).unwrap();
    assert!(
        gzipped.len() < zlib::compress(&plain, &zlib::Options::new(zlib::Container::Gzip, 6)).len()
    );
    assert_eq!(round_trip(gzipped), round_trip(plain));
}

#[test]
fn chains_that_do_not_fit_their_values_are_refused() {
    let message =
        |values: Values, steps: &[Step]| Data::encode(values, steps).unwrap_err().to_string();
    insta::assert_snapshot!(
        [
            message(vec![1.5].into(), &[Step::Delta]),
            message(vec![1].into(), &[Step::FixedPoint(10.0)]),
            message(vec![1].into(), &[Step::IntegerPacking, Step::Delta]),
            message(vec![f64::NAN].into(), &[Step::FixedPoint(10.0)]),
            message(vec![3e8].into(), &[Step::FixedPoint(10.0)]),
            message(vec![i32::MIN, i32::MAX].into(), &[Step::Delta]),
            message(vec![u32::MAX].into(), &[Step::RunLength]),
        ]
        .join("\n")
    );
}

#[test]
fn lengths_must_agree() {
    assert!(Column::masked("v", vec![1, 2], vec![Mask::Present]).is_err());
    let columns = vec![
        Column::new("a", vec![1]).unwrap(),
        Column::new("b", vec![1, 2]).unwrap(),
    ];
    assert_eq!(
        Category::new("t", columns).unwrap_err().to_string(),
        "_t.b: expected 1 values, found 2"
    );
}
