//! The options that answer the warnings and errors of `flvc`.

use flvc::ErrorKind;
use flvc::models::Warning;

use crate::error::Error;
use crate::input::Input;
use crate::wording::FlagValue::{Any, On, Word};
use crate::wording::{Advice, Wording};

pub(super) fn tell(input: &mut Input, warnings: &[Warning]) {
    for warning in warnings {
        let (option, value, effect) = match warning {
            Warning::HiddenKept => ("hidden", Word("skip"), "leaves them out"),
            Warning::OtherAxisUp => ("swap-up", On, "turns it upright"),
            Warning::BinvoxOrderGuessed => (
                "binvox-order",
                Word("xyz"),
                "reads files from trimesh and cuda_voxelizer",
            ),
            Warning::NpyGridGuessed => ("npy", Word("points"), "reads it as points"),
            // The user has asked for these.
            Warning::Snapped { .. } | Warning::ColoursReduced { .. } => {
                input.note(warning);
                continue;
            }
            _ => {
                input.warn(warning);
                continue;
            }
        };
        input.advise(Wording::new(warning).answered(Advice::of(option).to(value), effect));
    }
}

pub(super) fn explain(error: flvc::Error) -> Error {
    let (option, value, effect) = match error.kind() {
        ErrorKind::OffGrid(_) => (
            "cell-size",
            Any,
            "snaps the points to a grid with cells of size X",
        ),
        _ if error.is_too_many_colours() => ("reduce-colours", On, "merges similar ones"),
        _ => return error.into(),
    };
    Error::from(error).with_advice(Advice::of(option).to(value), effect)
}
