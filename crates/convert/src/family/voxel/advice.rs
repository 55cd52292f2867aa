//! The options that answer the warnings and errors of `flvc`.

use flvc::models::Warning;
use flvc::{ErrorKind, Remedy};

use crate::error::Error;
use crate::input::Input;
use crate::options::VoxelReading;
use crate::outcome::{Message, Outcome};
use crate::wording::FlagValue::{Any, On, Word};
use crate::wording::{Advice, Wording};

/// More names would bury the message.
const MAX_LIST_LEN: usize = 200;

pub(super) fn tell(input: &mut Input, warnings: &[Warning]) {
    input.tell(remarks(&input.name, warnings, &input.options.voxels));
}

/// What there is to say of the input `name`, which was read as `reading` says.
pub(super) fn remarks(name: &str, warnings: &[Warning], reading: &VoxelReading) -> Outcome<()> {
    let mut outcome = Outcome::new(());
    for warning in warnings {
        let plain = || Wording::new(warning);
        let answered =
            |option, value, effect| plain().answered(Advice::of(option).to(value), effect);
        let wording = match warning {
            Warning::HiddenKept => answered("hidden", Word("skip"), "leaves them out"),
            Warning::OtherAxisUp => answered("swap-up", On, "turns it upright"),
            Warning::BinvoxOrderGuessed => answered(
                "binvox-order",
                Word("xyz"),
                "reads files from trimesh and cuda_voxelizer",
            ),
            Warning::NpyGridGuessed => answered("npy", Word("points"), "reads it as points"),
            Warning::Snapped { .. } => plain().then(way_back(reading)),
            _ => plain(),
        };
        let list = match warning {
            // The user has asked for these.
            Warning::Snapped { .. }
            | Warning::ColoursReduced { .. }
            | Warning::ColoursRounded { .. } => &mut outcome.notes,
            _ => &mut outcome.warnings,
        };
        list.push(Message::new(name, wording));
    }
    outcome
}

/// The options that turn the cells into points again.
fn way_back(reading: &VoxelReading) -> Wording {
    const EFFECT: &str = " turns the cells into points again";
    let size = reading.cell_size.unwrap_or(1.0).to_string();
    let Some([x, y, z]) = reading.origin else {
        return Wording::new("; ").advise_value("to-units", size, EFFECT);
    };
    let origin = if reading.swap_up {
        [0.0 - x, z, y]
    } else {
        [x, y, z]
    };
    (Wording::new("; ").advise_value("to-units", size, " ")).advise_value(
        "origin",
        point(origin),
        EFFECT,
    )
}

fn point([x, y, z]: [f64; 3]) -> String {
    format!("{x},{y},{z}")
}

/// `names` as an option's value, if that can be typed as it is in a shell and in code.
fn list(names: &[String]) -> String {
    let is_plain = |name: &String| {
        name.starts_with(char::is_alphabetic)
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || "_-.:".contains(c))
    };
    match names.join(",") {
        list if list.len() <= MAX_LIST_LEN && names.iter().all(is_plain) => list,
        _ => "NAME".into(),
    }
}

pub(super) fn explain(error: flvc::Error) -> Error {
    let (option, value, effect) = match error.remedy() {
        Some(Remedy::Drop(names)) if names.len() == 1 => ("drop", list(names), "leaves it out"),
        Some(Remedy::Drop(names)) => ("drop", list(names), "leaves out all such"),
        Some(Remedy::Only(name)) => ("only", list(std::slice::from_ref(name)), "reads one"),
        Some(&Remedy::Origin(near)) => (
            "origin",
            point(near),
            "counts the cells from near the points",
        ),
        _ => return explain_plainly(error),
    };
    Error::from(error).with_advised_value(option, value, effect)
}

/// For the options whose value does not come from the input.
fn explain_plainly(error: flvc::Error) -> Error {
    let (option, value, effect) = match error.kind() {
        ErrorKind::OffGrid(_) => (
            "cell-size",
            Any,
            "snaps the points to a grid with cells of size X",
        ),
        _ if error.is_too_many_colours() => ("reduce-colours", On, "merges similar ones"),
        _ if error.remedy() == Some(&Remedy::RoundColours) => {
            ("reduce-colours", On, "rounds it to bytes")
        }
        _ => return error.into(),
    };
    Error::from(error).with_advice(Advice::of(option).to(value), effect)
}
