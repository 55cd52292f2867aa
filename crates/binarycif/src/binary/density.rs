//! VolumeServer's density maps, in the only chains that Jmol reads.
//!
//! Jmol 14.32 looks at a chain's first step alone. It takes a number of the header for a bare Int32
//! or Float64, and each byte of the values for a step of IntervalQuantization, whatever lies between.

use std::borrow::Cow;

use deltapack_core::memory::{collect, with_capacity};

use crate::cells::{Cells, Store};
use crate::encoding::integer_packing::Packing;
use crate::encoding::interval_quantization::{self, Interval};
use crate::encoding::{Data, DataType, Encoding, IntegerChain, Request};
use crate::number::{Speller, parse_float};
use crate::opened::Opened;
use crate::{ItemType, Numbers, Result, spellings};

pub(super) const HEADER: &str = "_volume_data_3d_info";
const VALUES: &str = "_volume_data_3d";
/// VolumeServer rounds a map to this many steps, from its least value to its greatest.
const SERVER_STEPS: u32 = 255;

/// The data and the spellings of a column of a map; `None` if the usual choice must do.
pub(super) fn encode(
    category: &str,
    column: &Opened<'_>,
    cells: &Cells,
    item_type: ItemType,
    numbers: Numbers,
) -> Result<Option<(Data<'static>, String)>> {
    if cells.mask.is_some() || ![HEADER, VALUES].contains(&category) {
        return Ok(None);
    }
    let cells = Cells::without_odd(Cow::Borrowed(cells))?;
    match (category, item_type) {
        (HEADER, ItemType::Float) if cells.store.len() == 1 => header_float(&cells.store, numbers),
        (VALUES, ItemType::Float | ItemType::Inferred) => {
            Ok(values(column, &cells.store)?.map(|data| (data, String::new())))
        }
        _ => Ok(None),
    }
}

fn header_float(store: &Store, numbers: Numbers) -> Result<Option<(Data<'static>, String)>> {
    let mut speller = Speller::default();
    let text = store.spell(0, &mut speller);
    let Some(value) = parse_float(text) else {
        return Ok(None);
    };
    let is_odd = numbers == Numbers::Exact && Speller::default().float(value) != text;
    let spellings = spellings::list(is_odd.then_some((0, text)).into_iter())?;
    Ok(Some((Data::encode([value], &[])?, spellings)))
}

fn values(column: &Opened<'_>, store: &Store) -> Result<Option<Data<'static>>> {
    let quantized = match (store, column.column.is_built()) {
        (Store::Integers(..), _) | (Store::Doubles(_), true) => None,
        (Store::Strings(_), _) => recover_steps(store)?,
        _ => match stored_steps(column)? {
            None => recover_steps(store)?,
            stored => stored,
        },
    };
    let Some((rounding, steps)) = quantized else {
        return Ok(None);
    };
    let chain = IntegerChain::new(&steps).after(Some(rounding));
    // Packing leaves the bytes below 255 as they are, and ciftools-java needs its Int32.
    match steps.iter().map(|&step| step as u32).max() {
        Some(..255) => (chain.into_packed(Packing::Uint8, steps.len() as u64)).map(Some),
        Some(255) => chain.into_bytes(DataType::Uint8).map(Some),
        _ => Ok(None),
    }
}

/// An IntervalQuantization, and the step of each row.
type Quantized = (Encoding<'static>, Vec<i32>);

fn stored_steps(column: &Opened<'_>) -> Result<Option<Quantized>> {
    let Some((rounding @ Encoding::IntervalQuantization { .. }, steps)) = column.quantized() else {
        return Ok(None);
    };
    Ok(match steps.decode_store(Request::default())? {
        Store::Integers(steps, _) => Some((rounding, steps)),
        _ => None,
    })
}

/// The server's steps of a map that has been text, if they give back every cell as it is spelled.
fn recover_steps(store: &Store) -> Result<Option<Quantized>> {
    let mut speller = Speller::default();
    let mut singles = with_capacity(store.len())?;
    for row in 0..store.len() {
        match store.spell(row, &mut speller).parse::<f32>() {
            Ok(single) if single.is_finite() => singles.push(f64::from(single)),
            _ => return Ok(None),
        }
    }
    let Some(&first) = singles.first() else {
        return Ok(None);
    };
    let interval = Interval {
        min: singles.iter().copied().fold(first, f64::min),
        max: singles.iter().copied().fold(first, f64::max),
        num_steps: SERVER_STEPS,
    };
    let steps = interval_quantization::encode(&singles, interval)?;
    let levels = interval_quantization::decode(&collect(0..SERVER_STEPS as i32)?, interval)?;
    let spelled =
        Vec::from_iter((levels.into_iter()).map(|level| speller.float(level as f32).to_owned()));
    let is_exact = (steps.iter().enumerate())
        .all(|(row, &step)| store.spell(row, &mut speller) == spelled[step as usize]);
    let src_type = DataType::Float32;
    Ok(is_exact.then_some((Encoding::IntervalQuantization { interval, src_type }, steps)))
}
