//! Copies a structure without its water and its anisotropic displacements, as gzipped BinaryCIF.
//!
//!     cargo run --example strip_water 1aki.cif dry.bcif.gz

use std::{env, fs, io};

use binarycif::{Gzip, WriteOptions};

fn main() -> io::Result<()> {
    let paths = Vec::from_iter(env::args_os().skip(1));
    let [input, output] = &paths[..] else {
        return Err(io::Error::other("usage: strip_water IN OUT.bcif.gz"));
    };
    let bytes = fs::read(input)?;
    let mut file = binarycif::decode(&bytes)?;
    for block in file.blocks_mut() {
        block.retain(|category| !category.name().eq_ignore_ascii_case("_atom_site_anisotrop"));
        if let Some(atoms) = block.category_mut("atom_site")
            && let Some(residues) = atoms.column("label_comp_id")
        {
            let residues = residues.to_strings()?;
            atoms.retain_rows(|row| residues.get(row) != Some("HOH"))?;
            println!("kept {} of {} atoms", atoms.row_count(), residues.len());
        }
    }
    let options = WriteOptions::default().with_gzip(Gzip::Yes);
    fs::write(output, binarycif::encode_with(&file, &options)?)
}
