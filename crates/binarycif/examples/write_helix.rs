//! Builds the Cα trace of an ideal α-helix from arrays, and writes it as BinaryCIF.
//!
//!     cargo run --example write_helix helix.bcif

use std::{env, fs, io};

use binarycif::encoding::Step;
use binarycif::{Block, Category, Column, File};

const RESIDUES: usize = 30;

fn main() -> io::Result<()> {
    let path =
        (env::args_os().nth(1)).ok_or_else(|| io::Error::other("usage: write_helix OUT.bcif"))?;
    let numbers = Vec::from_iter(1..=RESIDUES as i32);
    let coordinate = |name, of_residue: fn(f64) -> f64| {
        let values = Vec::from_iter(numbers.iter().map(|&number| of_residue(number.into())));
        // Without a chain, every digit is kept. This one rounds to 0.001 Å, as the PDB does.
        Column::new(name, values)?.with_chain(&[
            Step::FixedPoint(1000.0),
            Step::Delta,
            Step::IntegerPacking,
        ])
    };
    let atoms = vec![
        Column::new("group_PDB", ["ATOM"; RESIDUES])?,
        Column::new("id", &numbers)?,
        Column::new("type_symbol", ["C"; RESIDUES])?,
        Column::new("label_atom_id", ["CA"; RESIDUES])?,
        Column::new("label_comp_id", ["ALA"; RESIDUES])?,
        Column::new("label_asym_id", ["A"; RESIDUES])?,
        Column::new("label_seq_id", &numbers)?,
        coordinate("Cartn_x", |n| 2.3 * (100.0 * n).to_radians().cos())?,
        coordinate("Cartn_y", |n| 2.3 * (100.0 * n).to_radians().sin())?,
        coordinate("Cartn_z", |n| 1.5 * n)?,
    ];
    let block = Block::new("HELIX", vec![Category::new("atom_site", atoms)?]);
    fs::write(path, binarycif::encode(&File::new(vec![block]))?)
}
