//! The fields of X3D's own nodes.

use std::sync::{LazyLock, OnceLock};

use foldhash::HashMap;

use super::types::FieldType;

/// A line for each node of X3D 4.1: its name, then `Type:field,field` for each type.
///
/// Single strings and nodes are left out, as nothing is done with their type.
const TABLE: &str = include_str!("nodes.txt");

/// A node's fields, by name.
pub(crate) type NodeFields = [(&'static str, FieldType)];

/// A line is parsed when a scene first uses its node.
struct Node {
    name: &'static str,
    line: &'static str,
    fields: OnceLock<Box<NodeFields>>,
}

/// By their names in lower case: x3dom takes any case, so its scenes have `indexedFaceSet`.
static NODES: LazyLock<HashMap<Vec<u8>, Node>> = LazyLock::new(|| {
    let lines = TABLE.lines().filter_map(|line| line.split_once(' '));
    let fields = OnceLock::new;
    let nodes = lines.map(|(name, line)| {
        (
            name.to_ascii_lowercase().into_bytes(),
            Node {
                name,
                line,
                fields: fields(),
            },
        )
    });
    nodes.collect()
});

impl FieldType {
    /// The type of a field of one of X3D's own nodes, unless it is a single string or a node.
    ///
    /// Both names may be in any letter case.
    pub fn of(node: &str, field: &str) -> Option<Self> {
        type_in(fields_of(node)?, field)
    }
}

pub(crate) fn type_in(fields: &NodeFields, field: &str) -> Option<FieldType> {
    // Most are spelled as in the standard, which is the quicker test.
    let exact = fields.iter().find(|known| known.0 == field);
    let found = exact.or_else(|| {
        fields
            .iter()
            .find(|known| known.0.eq_ignore_ascii_case(field))
    });
    Some(found?.1)
}

pub(crate) fn fields_of(name: &str) -> Option<&'static NodeFields> {
    let node = find(name)?;
    Some(node.fields.get_or_init(|| parse_line(node.line)))
}

/// Whether `name` is that of a node, in the standard's own letter case.
pub(crate) fn is_exact_name(name: &str) -> bool {
    find(name).is_some_and(|node| node.name == name)
}

fn find(node: &str) -> Option<&'static Node> {
    /// Longer than any node's name.
    const ROOM: usize = 40;
    let mut buffer = [0; ROOM];
    let name = buffer.get_mut(..node.len())?;
    name.copy_from_slice(node.as_bytes());
    name.make_ascii_lowercase();
    NODES.get(&*name)
}

fn parse_line(line: &'static str) -> Box<NodeFields> {
    let groups = line.split(' ').flat_map(|group| {
        let (name, fields) = group.split_once(':').expect("each group has a type");
        let field_type = FieldType::from_name(name).expect("the table names known types");
        fields.split(',').map(move |field| (field, field_type))
    });
    groups.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_parses() {
        assert_eq!(NODES.len(), TABLE.lines().count());
        for Node { name, .. } in NODES.values() {
            assert!(!fields_of(name).unwrap().is_empty(), "{name}");
        }
    }
}
