//! A scene of many small meshes, as CAD programs export, beside `gzip -6`.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::bench::{Bench, Report};
use crate::workspace;

const BOXES: u32 = 50_000;

/// The six faces of a box. Bit n of a corner's number says which end of axis n it is at.
const FACES: &str = "0 2 3 1 -1 4 5 7 6 -1 0 1 5 4 -1 2 6 7 3 -1 0 4 6 2 -1 1 3 7 5 -1";

pub(super) fn run(bench: &Bench, report: &mut Report) -> Result<()> {
    let [xml, binary, gzipped] =
        ["boxes.x3d", "boxes.x3db", "boxes.x3d.gz"].map(|name| bench.path(name));
    write_scene(&xml)?;
    let task = format!("XML to .x3db, {BOXES} boxes");
    let ours = bench.convert(&xml, &binary, &[])?;
    workspace::output(&mut bench.deltapack("diff", &[&xml, &binary]))?;
    let gzip = bench.measure(
        Command::new("gzip").args(["-6", "-k"]).arg(&xml),
        Some(&gzipped),
    )?;
    report.row(&task, "deltapack", ours);
    report.row(
        &task,
        "deltapack, one thread",
        bench.convert(&xml, &binary, &["--threads", "1"])?,
    );
    report.row(&task, "gzip -6", gzip);
    report.at_least(
        "boxes to .x3db: speed against gzip -6",
        gzip.seconds / ours.seconds,
        2.0,
    );
    Ok(())
}

/// Each box is a named part with a place, a size and a colour of its own.
fn write_scene(path: &Path) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(14);
    let mut triple = |from: f64, to: f64| [(); 3].map(|()| from + (to - from) * random.f64());
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, r#"<X3D profile="Interchange" version="3.3"><Scene>"#)?;
    for part in 0..BOXES {
        let (low, size) = (triple(-500.0, 500.0), triple(1.0, 20.0));
        let corners: [String; 8] = std::array::from_fn(|corner| {
            let [x, y, z] =
                [0, 1, 2].map(|axis| low[axis] + size[axis] * (corner >> axis & 1) as f64);
            format!("{x:.3} {y:.3} {z:.3}")
        });
        let (points, [red, green, blue]) = (corners.join(", "), triple(0.0, 1.0));
        writeln!(out, r#"<Shape DEF="Part{part}">"#)?;
        writeln!(
            out,
            r#"  <Appearance><Material diffuseColor="{red:.2} {green:.2} {blue:.2}"/></Appearance>"#
        )?;
        writeln!(
            out,
            r#"  <IndexedFaceSet coordIndex="{FACES}"><Coordinate point="{points}"/></IndexedFaceSet>"#
        )?;
        writeln!(out, "</Shape>")?;
    }
    writeln!(out, "</Scene></X3D>")?;
    Ok(out.flush()?)
}
