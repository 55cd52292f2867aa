//! Names for `DEF`, which are unique and have few characters to choose from.

use foldhash::HashMap;
use x3d_fi_encoders::NodeBuilder;

use crate::Texture;

#[derive(Default)]
pub(super) struct Names {
    /// Each with the last number that was put after it.
    taken: HashMap<String, usize>,
    /// Those that are written already.
    pub(super) textures: HashMap<*const Texture, String>,
}

impl Names {
    /// A new name, as near to `wanted` as XML and X3D allow.
    pub(super) fn take(&mut self, wanted: &str) -> String {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-';
        let mut stem =
            String::from_iter(wanted.chars().map(|c| if is_allowed(c) { c } else { '_' }));
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            stem.insert(0, '_');
        }
        let mut name = stem.clone();
        while self.taken.contains_key(&name) {
            let number = self.taken.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}");
        }
        self.taken.insert(name.clone(), 1);
        name
    }

    /// A `Shape` called `name`. What its `DEF` cannot hold is kept as metadata.
    pub(super) fn shape(&mut self, name: &str) -> NodeBuilder {
        let shape = NodeBuilder::new("Shape");
        if name.is_empty() {
            return shape;
        }
        let def = self.take(name);
        let whole = (def != name).then(|| {
            NodeBuilder::new("MetadataString")
                .with_field("containerField", "metadata")
                .with_field("name", "name")
                .with_field("value", [name])
        });
        shape.with_field("DEF", def).with_children(whole)
    }
}
