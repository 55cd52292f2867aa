//! A scene as XML, as Fast Infoset or as glTF.

use std::io::Write;

use x3d_fi_encoders::{self as x3d, Document, Scene, fast_infoset};
use x3d_mesh::{Limits, Model, Omitted, ReadOptions};

use crate::error::Result;
use crate::format::Format;
use crate::options::WriteOptions;
use crate::target::Target;

/// What there is to say about a file that was written.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Written {
    /// What the target has no place for.
    pub warning: Option<String>,
    /// What a tolerance has cost.
    pub note: Option<String>,
}

/// Writes `.x3d` or `.x3db`. `rounding` is how far its positions have moved already.
pub(crate) fn document(
    document: &Document,
    rounding: f64,
    target: Target,
    writing: &WriteOptions,
) -> Result<Written> {
    if target.to.format == Format::X3d {
        x3d::xml::write(document, target.out)?;
        return Ok(Written::default());
    }
    let options = x3d::WriteOptions::default();
    let level = writing.level.unwrap_or(options.level);
    let options = options
        .with_level(level)
        .with_tolerance(writing.x3d.tolerance.map(|it| it - rounding))
        .with_dialect(writing.x3d.dialect.unwrap_or_default());
    let report = fast_infoset::write(document, target.out, &options)?;
    let omitted = Vec::from_iter(report.omitted.iter().map(ToString::to_string)).join(", ");
    let error = report.largest_total_error + rounding;
    Ok(Written {
        warning: (!omitted.is_empty())
            .then(|| format!("the {} dialect leaves out {omitted}", options.dialect)),
        note: (options.tolerance).map(|_| format!("the largest error is {error}")),
    })
}

pub(crate) fn glb(scene: &Scene, max_memory: Option<u64>, out: &mut dyn Write) -> Result<Written> {
    let model = model(scene, max_memory)?;
    model.write_glb(out)?;
    Ok(Written {
        warning: left_out("the .glb leaves", model.omitted()),
        note: None,
    })
}

pub(crate) fn model(scene: &Scene, max_memory: Option<u64>) -> Result<Model<'_>> {
    let limits = Limits::default().with_max_memory(max_memory);
    Ok(Model::new_with(
        scene,
        &ReadOptions::default().with_limits(limits),
    )?)
}

pub(crate) fn left_out(subject: &str, omitted: &Omitted) -> Option<String> {
    (!omitted.is_empty()).then(|| format!("{subject} out {omitted}"))
}
