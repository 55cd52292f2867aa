//! Prints the number of atoms and the centre of each chain of a structure.
//!
//!     cargo run --example chain_centres 1aki.bcif.gz

use std::collections::BTreeMap;
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("usage: chain_centres FILE")?;
    let bytes = std::fs::read(path)?;
    let file = binarycif::decode(&bytes)?;
    let column = |name: &str| {
        let tag = format!("_atom_site.{name}");
        file.column(&tag).ok_or(format!("the file has no {tag}"))
    };
    // Of BinaryCIF, only these four columns are decoded.
    let chains = column("label_asym_id")?.to_strings()?;
    let x = column("Cartn_x")?.to_f64()?;
    let y = column("Cartn_y")?.to_f64()?;
    let z = column("Cartn_z")?.to_f64()?;

    let mut sums = BTreeMap::<&str, (u32, [f64; 3])>::new();
    for (chain, ((x, y), z)) in chains.iter().zip(x.iter().zip(&y).zip(&z)) {
        let (count, sum) = sums.entry(chain).or_default();
        *count += 1;
        *sum = [sum[0] + x, sum[1] + y, sum[2] + z];
    }
    for (chain, (count, sum)) in sums {
        let [x, y, z] = sum.map(|sum| sum / f64::from(count));
        println!(
            "{}: {count} atoms around {x:.3} {y:.3} {z:.3}",
            chain.escape_debug()
        );
    }
    Ok(())
}
