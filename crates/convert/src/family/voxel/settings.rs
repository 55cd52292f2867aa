//! Our options as those of `flvc`.

use crate::error::{Error, ErrorKind, Result};
use crate::format::Format;
use crate::input::Input;
use crate::options::{ReadOptions, WriteOptions};
use crate::wording::{Advice, Wording};

/// Whether `format` holds points with columns of numbers, whose types may not be the voxels' own.
pub(super) fn is_table(format: Format) -> bool {
    matches!(format, Format::Ply | Format::Csv | Format::Npy)
}

pub(super) fn library_format(format: Format) -> Result<flvc::Format> {
    (format.as_voxels()).ok_or_else(|| Error::usage(format!("{format} holds no voxels")))
}

pub(super) fn read_options(reading: &ReadOptions) -> flvc::ReadOptions {
    let voxels = reading.voxels.clone();
    let mut options = flvc::ReadOptions::default()
        .with_swap_up(voxels.swap_up)
        .with_hidden(voxels.hidden)
        .with_palette_index(voxels.palette_index)
        .with_cell_size(voxels.cell_size)
        .with_binvox_order(voxels.binvox_order)
        .with_npy(voxels.npy)
        .with_origin(voxels.origin)
        .with_region(voxels.region)
        .with_only(voxels.only)
        .with_drop(voxels.drop);
    let limits = &mut options.limits;
    limits.max_memory = reading.limits.max_memory;
    limits.max_voxels = reading.limits.max_voxels.unwrap_or(limits.max_voxels);
    options
}

pub(super) fn write_options(writing: &WriteOptions) -> flvc::WriteOptions {
    let voxels = &writing.voxels;
    let mut options = flvc::WriteOptions::default()
        .with_bounds(voxels.bounds.unwrap_or_default())
        .with_reduce_colours(voxels.reduce_colours)
        .with_ply_encoding(voxels.ply_encoding.unwrap_or_default())
        .with_npy(voxels.npy)
        .with_to_units(voxels.to_units)
        .with_origin(voxels.origin);
    options.level = writing.level.unwrap_or(options.level);
    options
}

/// The options of both sides of a conversion. An option that either side could take goes where it is meant.
pub(super) fn of_conversion(
    input: &mut Input,
    to: Format,
    writing: &WriteOptions,
) -> Result<(flvc::ReadOptions, flvc::WriteOptions)> {
    let (reading, mut writing) = (&mut input.options.voxels, write_options(writing));
    if reading.origin.is_some() && reading.origin == writing.origin {
        let (on_reading, on_writing) =
            match (reading.cell_size.is_some(), writing.to_units.is_some()) {
                (false, false) if is_table(input.format) && is_table(to) => {
                    return Err(origin_is_unclear());
                }
                (false, false) => (!is_table(to), is_table(to)),
                sides => sides,
            };
        reading.origin.take_if(|_| !on_reading);
        writing.origin.take_if(|_| !on_writing);
    }
    let mut reading = read_options(&input.options);
    reading.npy_if_unclear = reading
        .npy
        .take_if(|npy| to == Format::Npy && writing.npy == Some(*npy));
    Ok((reading, writing))
}

fn origin_is_unclear() -> Error {
    let cause = Wording::new("both files hold points, so ")
        .advise(Advice::of("origin"), " needs ")
        .advise(Advice::of("cell-size"), " to be taken off, or ")
        .advise(Advice::of("to-units"), " to be added");
    Error::worded(ErrorKind::Usage, cause)
}

pub(crate) fn warn_of_unused_options(input: &mut Input) {
    let voxels = &input.options.voxels;
    let given = (voxels.cell_size.map(|_| "cell-size")).or(voxels.origin.map(|_| "origin"));
    if let Some(option) = given.filter(|_| !is_table(input.format)) {
        let rest = format!(
            " is for ply, csv and npy; {} has whole positions",
            input.format
        );
        input.advise(Wording::default().advise(Advice::of(option), rest));
    }
}
