//! The chain for each kind of column.

use deltapack_core::memory::collect;

use super::floats;
use super::integers::{Goal, choose};
use crate::cells::Store;
use crate::encoding::{Data, Encoding, Request};
use crate::mask::fill_masked;
use crate::number::Speller;
use crate::{Mask, Numbers, Result, Strings};

/// What a column's chain must do.
pub(crate) struct Chooser<'m> {
    pub(crate) goal: Goal,
    pub(crate) numbers: Numbers,
    /// Whether floats must come out as the same text.
    pub(crate) keep_spelling: bool,
    /// Whether integers may decode to fewer than 32 bits.
    pub(crate) allow_narrow: bool,
    pub(crate) mask: &'m [Mask],
}

impl Chooser<'_> {
    /// `store` must be tidy, and its integers must fit Int32.
    pub(crate) fn encode(&self, store: &Store) -> Result<Data<'static>> {
        let floats = floats::Encoder {
            goal: self.goal,
            numbers: self.numbers,
            keep_spelling: self.keep_spelling,
            mask: self.mask,
        };
        match store {
            Store::Integers(values, _) => encode_integers(values, self.allow_narrow, self.goal),
            &Store::Decimals {
                ref digits,
                places,
                float_type,
            } => floats.decimals(digits, places, float_type),
            Store::Doubles(values) => floats.doubles(values),
            Store::Singles(values) => {
                let mut speller = Speller::default();
                let decimals = collect(values.iter().map(|&value| speller.widen(value)))?;
                floats.singles(values, &decimals)
            }
            Store::Strings(strings) => self.strings(strings),
        }
    }

    /// Keeps `rounding` and the `steps` that it made of the floats in `store`, under a new chain.
    /// VolumeServer's own, a bare Uint8, is one that PyMOL and ciftools-java do not take.
    pub(crate) fn requantize(
        &self,
        rounding: Encoding<'static>,
        steps: &Data<'_>,
        store: &Store,
    ) -> Result<Data<'static>> {
        let steps = steps.decode_store(Request::default())?;
        let fits = !steps.passes_int32() && !matches!(store, Store::Strings(_));
        match steps {
            Store::Integers(mut steps, _) if fits => {
                fill_masked(&mut steps, self.mask, 0);
                choose(&steps, false, self.goal)?.build(Some(rounding))
            }
            _ => self.encode(store),
        }
    }

    fn strings(&self, strings: &Strings) -> Result<Data<'static>> {
        // PyMOL takes offsets and indices only as Int32.
        let encode = |values: &[i32]| encode_integers(values, false, self.goal);
        if strings.table.text.is_ascii() {
            return Data::of_strings(strings, encode, encode);
        }
        // Readers count offsets in bytes, UTF-16 units or code points, which agree up to the first
        // character beyond ASCII.
        Data::of_strings(&strings.with_ascii_first()?, encode, encode)
    }
}

pub(crate) fn encode_mask(mask: Option<&[Mask]>, goal: Goal) -> Result<Option<Data<'static>>> {
    let encode = |mask: &[Mask]| {
        encode_integers(&collect(mask.iter().map(|&code| code as i32))?, true, goal)
    };
    mask.map(encode).transpose()
}

fn encode_integers(values: &[i32], allow_narrow: bool, goal: Goal) -> Result<Data<'static>> {
    choose(values, allow_narrow, goal)?.build(None)
}
