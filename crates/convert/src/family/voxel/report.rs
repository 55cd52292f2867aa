//! What `inspect` says of a voxel file.

use flvc::models::Cloud;
use flvc::{Attribute, Header, Region, Schema};
use serde_json::json;

use crate::outcome::Report;

pub(super) struct Facts {
    pub(super) schema: Schema,
    pub(super) header: Option<Header>,
    pub(super) voxels: u64,
    pub(super) region: Option<Region>,
    pub(super) grid: Option<[u32; 3]>,
    pub(super) cloud: Option<Cloud>,
    /// The file's size as stored, unless it is a pipe.
    pub(super) bytes: Option<u64>,
}

impl Facts {
    pub(super) fn report(&self) -> Report {
        Report {
            lines: self.lines(),
            json: self.json(),
        }
    }

    fn bits_per_voxel(&self) -> Option<f64> {
        let bytes = self.bytes.filter(|_| self.voxels > 0)?;
        Some(8.0 * bytes as f64 / self.voxels as f64)
    }

    fn lines(&self) -> Vec<String> {
        let point = |[x, y, z]: [i32; 3]| format!("({x}, {y}, {z})");
        let size = |[x, y, z]: [u64; 3]| format!("{x} × {y} × {z}");
        let mut lines = match self.cloud {
            None => vec![format!("voxels: {}", self.voxels)],
            Some(Cloud {
                points,
                min: [a, b, c],
                max: [x, y, z],
                ..
            }) => {
                // Single precision hides the noise of the subtraction.
                let [width, depth, height] = [x - a, y - b, z - c].map(|side| side as f32);
                vec![
                    format!("points: {points}, which lie on no grid"),
                    format!(
                        "extent: ({a}, {b}, {c}) to ({x}, {y}, {z}), {width} × {depth} × {height}"
                    ),
                ]
            }
        };
        lines.extend(
            self.bits_per_voxel()
                .map(|bits| format!("bits per voxel: {bits:.3}")),
        );
        lines.extend(self.region.map(|region| {
            let (min, max) = (point(region.min), point(region.max));
            format!("bounds: {min} to {max}, {}", size(region.size()))
        }));
        lines.extend(
            self.grid
                .map(|cells| format!("grid: {}", size(cells.map(u64::from)))),
        );
        lines.extend(self.header.as_ref().map(|header| {
            let (offset, size) = (point(header.offset()), size(header.size().map(u64::from)));
            format!(
                "tree: offset {offset}, size {size}, depth {}",
                header.depth()
            )
        }));
        lines.push("attributes:".into());
        lines.extend(self.schema.attributes().iter().map(|attribute| {
            let mut parts = vec![format!("  {attribute}")];
            parts.extend(modifiers(attribute).into_iter().map(String::from));
            parts.join(", ")
        }));
        lines
    }

    fn json(&self) -> serde_json::Value {
        let attribute = |attribute: &Attribute| {
            json!({
                "name": attribute.name(),
                "type": attribute.ty().to_string(),
                "cardinality": attribute.cardinality(),
                "modifiers": modifiers(attribute),
            })
        };
        let mut facts = json!({
            "voxels": self.voxels,
            "bits_per_voxel": self.bits_per_voxel(),
            "bounds": self.region.map(|it| json!({ "min": it.min, "max": it.max, "size": it.size() })),
            "tree": self.header.as_ref().map(|it| json!({ "offset": it.offset(), "size": it.size(), "depth": it.depth() })),
            "attributes": self.schema.attributes().iter().map(attribute).collect::<Vec<_>>(),
        });
        if let Some(cells) = self.grid {
            facts["grid"] = json!(cells);
        }
        if let Some(Cloud { min, max, .. }) = self.cloud {
            let size = [0, 1, 2].map(|axis| max[axis] - min[axis]);
            facts["extent"] = json!({ "min": min, "max": max, "size": size });
        }
        facts
    }
}

fn modifiers(attribute: &Attribute) -> Vec<&'static str> {
    let names = [
        (Attribute::NO_SPATIAL_LOCALITY, "no spatial locality"),
        (Attribute::ALPHA_LAST, "alpha last"),
    ];
    let set = names
        .iter()
        .filter(|(bit, _)| attribute.modifiers() & bit != 0);
    set.map(|&(_, name)| name).collect()
}
