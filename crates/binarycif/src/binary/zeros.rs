//! Floats with a few -0, which FixedPoint cannot hold. Their sign goes into the spellings.

use deltapack_core::memory::collect;

use crate::cells::Store;
use crate::choose::Chooser;
use crate::encoding::{Data, Encoding};
use crate::number::{negative_zero, places_of};
use crate::{Numbers, Result, spellings};

/// The data and the spellings of `store`, if it has a -0 and is smaller in this way.
pub(super) fn encode(
    store: &Store,
    chooser: &Chooser<'_>,
) -> Result<Option<(Data<'static>, String)>> {
    /// About the bytes of an entry of the spellings.
    const ENTRY_LEN: usize = 10;
    let is_negative_zero = |value: f64| value.to_bits() == (-0.0f64).to_bits();
    // Adding zero turns -0 into 0.
    let (unsigned, float_len) = match store {
        _ if chooser.numbers != Numbers::Exact => return Ok(None),
        Store::Doubles(values) if values.iter().any(|&it| is_negative_zero(it)) => (
            Store::Doubles(collect(values.iter().map(|it| it + 0.0))?),
            8,
        ),
        Store::Singles(values) if values.iter().any(|&it| is_negative_zero(it.into())) => (
            Store::Singles(collect(values.iter().map(|it| it + 0.0))?),
            4,
        ),
        _ => return Ok(None),
    };
    let rows = (0..store.len()).filter(|&row| match store {
        Store::Doubles(values) => is_negative_zero(values[row]),
        Store::Singles(values) => is_negative_zero(values[row].into()),
        _ => false,
    });
    let data = chooser.encode(&unsigned)?;
    let Some(&Encoding::FixedPoint { factor, .. }) = data.encodings().first() else {
        return Ok(None);
    };
    if data.bytes().len() + ENTRY_LEN * rows.clone().count() >= float_len * store.len() {
        return Ok(None);
    }
    let places = places_of(factor).filter(|_| !chooser.keep_spelling);
    let spelling = negative_zero(places.unwrap_or(0));
    let spellings = spellings::list(rows.map(|row| (row, spelling)))?;
    Ok(Some((data, spellings)))
}
