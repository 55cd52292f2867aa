//! An isometric picture of a voxel model.
//!
//! Cells are taken along three axes: one that runs down to the right, one that runs down to the
//! left, and one that runs up. Their sum is a cell's nearness to the eye.

use std::io::{self, Write};

use flvc::{Color, Format, Region, Volume};

/// The most pixels along a side of the picture, margins apart.
const MAX_SIDE: u64 = 1280;
const MARGIN: usize = 8;

/// Half the width of a cube in pixels. It is even, since edges slope by one in two.
const MIN_UNIT: u64 = 2;
const MAX_UNIT: u64 = 48;

/// The light on each face, out of 256.
const TOP: u16 = 256;
const LEFT: u16 = 200;
const RIGHT: u16 = 150;
/// What is left of it beside something much nearer, which outlines steps that face away.
const OUTLINE: u16 = 170;

/// Draws `volume`, which was read from `format`, as a PNG with a transparent background.
pub(super) fn write(
    volume: &Volume,
    format: Format,
    is_turned: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let canvas = match volume.region() {
        Some(region) => draw(
            volume,
            &View::new(region, is_z_up(volume, region, format, is_turned)),
        ),
        None => Canvas::new(0, 0),
    };
    let (width, pixels) = canvas.cropped();
    zlib::write_png(pixels.as_flattened(), width, 4, out)
}

/// Editors have their conventions. Other models are stood on the side that has more voxels.
///
/// If the model `is_turned`, the side is chosen as it was stored, or the choice would undo the turn.
fn is_z_up(volume: &Volume, region: Region, format: Format, is_turned: bool) -> bool {
    let on_floor = |axis: usize| {
        let positions = volume.positions().iter();
        positions.filter(|at| at[axis] == region.min[axis]).count()
    };
    let [y, z] = if is_turned { [2, 1] } else { [1, 2] };
    format
        .up_axis()
        .map_or_else(|| on_floor(z) >= on_floor(y), |axis| axis == 2)
}

struct View {
    region: Region,
    z_up: bool,
    /// How many voxels along each axis share a cell, so that a large model fits.
    reduction: u64,
    /// The cells along each axis of the view.
    size: [usize; 3],
    unit: usize,
}

impl View {
    fn new(region: Region, z_up: bool) -> Self {
        let [x, y, z] = region.size();
        let size = if z_up { [x, y, z] } else { [x, z, y] };
        let span =
            |[right, left, up]: [u64; 3]| (right + left).max((right + left).div_ceil(2) + up);
        let reduction = (span(size) * MIN_UNIT).div_ceil(MAX_SIDE);
        let size = size.map(|side| side.div_ceil(reduction));
        Self {
            region,
            z_up,
            reduction,
            size: size.map(|side| side as usize),
            unit: ((MAX_SIDE / span(size)) & !1).clamp(MIN_UNIT, MAX_UNIT) as usize,
        }
    }

    fn cell(&self, [x, y, z]: [i32; 3]) -> [usize; 3] {
        let Region { min, max } = self.region;
        let cell = match self.z_up {
            true => [x.abs_diff(min[0]), y.abs_diff(max[1]), z.abs_diff(min[2])],
            false => [x.abs_diff(min[0]), z.abs_diff(min[2]), y.abs_diff(min[1])],
        };
        cell.map(|it| (u64::from(it) / self.reduction) as usize)
    }
}

fn draw(volume: &Volume, view: &View) -> Canvas {
    let ([rights, lefts, ups], unit) = (view.size, view.unit);
    let width = (rights + lefts) * unit;
    let mut canvas = Canvas::new(width, width / 2 + ups * unit);
    let cube = cube(unit);
    for voxel in volume.voxels() {
        let [right, left, up] = view.cell(voxel.position);
        let x = (right + (lefts - 1 - left)) * unit;
        let y = (right + left) * unit / 2 + (ups - 1 - up) * unit;
        let nearness = (right + left + up + 1) as u32;
        for &(column, row, light) in &cube {
            canvas.plot(x + column, y + row, nearness, voxel.color, light);
        }
    }
    canvas.outline();
    canvas
}

/// The column, row and light of each pixel of a cube: a hexagon in a square of two units.
fn cube(unit: usize) -> Vec<(usize, usize, u16)> {
    let column = |column: usize| {
        let from_centre = if column < unit {
            unit - 1 - column
        } else {
            column - unit
        };
        let (top, edge) = (from_centre.div_ceil(2), unit - from_centre.div_ceil(2));
        let side = if column < unit { LEFT } else { RIGHT };
        (top..edge + unit).map(move |row| (column, row, if row < edge { TOP } else { side }))
    };
    (0..2 * unit).flat_map(column).collect()
}

struct Canvas {
    width: usize,
    pixels: Vec<[u8; 4]>,
    /// That of the cell which each pixel shows; 0 for the background.
    nearness: Vec<u32>,
}

impl Canvas {
    fn new(width: usize, height: usize) -> Self {
        let (width, height) = (width + 2 * MARGIN, height + 2 * MARGIN);
        Self {
            width,
            pixels: vec![[0; 4]; width * height],
            nearness: vec![0; width * height],
        }
    }

    fn plot(&mut self, x: usize, y: usize, nearness: u32, color: Color, light: u16) {
        let at = (y + MARGIN) * self.width + x + MARGIN;
        if nearness > self.nearness[at] {
            self.nearness[at] = nearness;
            self.pixels[at] = lit([color.r, color.g, color.b, u8::MAX], light);
        }
    }

    /// The width, height and pixels of the part that has been drawn on, with a margin.
    fn cropped(&self) -> (u32, Vec<[u8; 4]>) {
        let drawn = (0..self.pixels.len()).filter(|&at| self.nearness[at] > 0);
        let span = |coordinate: &dyn Fn(usize) -> usize| {
            let all = drawn.clone().map(coordinate);
            all.clone().min().unwrap_or(MARGIN) - MARGIN..all.max().unwrap_or(0) + MARGIN + 1
        };
        let (columns, rows) = (span(&|at| at % self.width), span(&|at| at / self.width));
        let row = |row: usize| &self.pixels[row * self.width..][columns.clone()];
        let pixels = rows.flat_map(row).copied().collect();
        (columns.len() as u32, pixels)
    }

    fn outline(&mut self) {
        for at in self.width..self.pixels.len() - self.width {
            let nearest = [at - 1, at + 1, at + self.width].map(|at| self.nearness[at]);
            if nearest.iter().any(|&other| other > self.nearness[at] + 2) {
                self.pixels[at] = lit(self.pixels[at], OUTLINE);
            }
        }
    }
}

fn lit([r, g, b, alpha]: [u8; 4], light: u16) -> [u8; 4] {
    let [r, g, b] = [r, g, b].map(|channel| ((u16::from(channel) * light) >> 8) as u8);
    [r, g, b, alpha]
}
