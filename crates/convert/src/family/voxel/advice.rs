//! The flags that answer the warnings and errors of `flvc`.

use flvc::ErrorKind;
use flvc::models::Warning;

use crate::error::Error;
use crate::input::Input;

/// What `flvc` says it was doing when a model has too many colours.
const TOO_MANY_COLOURS: &str = "writing the VOX palette";

pub(super) fn tell(input: &mut Input, warnings: &[Warning]) {
    for warning in warnings {
        let advice = match warning {
            Warning::HiddenKept => "--hidden skip leaves them out",
            Warning::OtherAxisUp => "--swap-up turns it upright",
            Warning::BinvoxOrderGuessed => {
                "--binvox-order xyz reads files from trimesh and cuda_voxelizer"
            }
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
        input.warn(format_args!("{warning}; {advice}"));
    }
}

pub(super) fn explain(error: flvc::Error) -> Error {
    let advice = match error.kind() {
        ErrorKind::OffGrid(_) => "--cell-size X snaps the points to a grid with cells of size X",
        ErrorKind::Unrepresentable(_) if error.context() == TOO_MANY_COLOURS => {
            "--reduce-colours merges similar ones"
        }
        _ => return error.into(),
    };
    Error::from(error).with_advice(advice)
}
