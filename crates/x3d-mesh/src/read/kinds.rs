//! What a node is, by its name in any letter case.

use deltapack_core::message::excerpt;
use x3d_fi_encoders::Node;

use crate::omitted::Role::{self, Content, Surroundings};

/// The nodes that have the fields of a `Transform`.
pub(super) const TRANSFORMS: [&str; 6] = [
    "Transform",
    "CADPart",
    "EspduTransform",
    "HAnimHumanoid",
    "HAnimJoint",
    "HAnimSite",
];

/// The other nodes whose children are shown. `MatrixTransform` is Xj3D's and x3dom's own.
pub(super) const GROUPS: [&str; 16] = [
    "Group",
    "Switch",
    "LOD",
    "X3D",
    "Scene",
    "Anchor",
    "Billboard",
    "CADAssembly",
    "CADFace",
    "CADLayer",
    "Collision",
    "HAnimSegment",
    "MatrixTransform",
    "PickableGroup",
    "StaticGroup",
    "Viewport",
];

/// The elements that are no nodes, and so no choice of a `Switch`.
pub(super) const STATEMENTS: [&str; 7] = [
    "ROUTE",
    "head",
    "IS",
    "IMPORT",
    "EXPORT",
    "ProtoDeclare",
    "ExternProtoDeclare",
];

/// The fields of groups whose nodes are not shown, or only repeat what is.
pub(super) const UNSHOWN_FIELDS: [&str; 8] = [
    "proxy",
    "joints",
    "segments",
    "sites",
    "viewpoints",
    "coord",
    "skinCoord",
    "skinNormal",
];

/// What is left out is counted by the end of its name, and otherwise by the whole of it.
const OMITTED_KINDS: [(&[&str], Role, &str); 13] = [
    (&["ProtoInstance"], Content, "prototype instance"),
    (&["Text"], Content, "text"),
    (&["ImageTexture", "MovieTexture"], Content, "linked texture"),
    (&["Inline"], Content, "linked scene"),
    (&["Shader"], Content, "shader"),
    (
        &[
            "Interpolator",
            "Interpolator2D",
            "Sequencer",
            "Chaser",
            "Damper",
            "TimeSensor",
        ],
        Surroundings,
        "animation node",
    ),
    (&["Script"], Surroundings, "script"),
    (&["Light"], Surroundings, "light"),
    (&["Viewpoint", "ViewpointGroup"], Surroundings, "viewpoint"),
    (&["Background", "Fog"], Surroundings, "background"),
    (
        &["Sensor", "Trigger", "Toggle", "BooleanFilter"],
        Surroundings,
        "sensor",
    ),
    (&["Sound"], Surroundings, "sound"),
    (
        &["LineProperties", "PointProperties"],
        Surroundings,
        "line or point style",
    ),
];

pub(super) fn is_any(node: Node<'_>, names: &[&str]) -> bool {
    names.iter().any(|name| node.is(name))
}

pub(super) fn is_metadata(node: Node<'_>) -> bool {
    (node.name().get(..8)).is_some_and(|start| start.eq_ignore_ascii_case("Metadata"))
}

/// What `node` is counted as when it is left out. Some are not worth a word.
pub(super) fn omitted_kind(node: Node<'_>) -> Option<(Role, String)> {
    if is_any(node, &STATEMENTS) || node.is("NavigationInfo") {
        return None;
    }
    if is_metadata(node) || node.is("WorldInfo") {
        return Some((Surroundings, "metadata node".into()));
    }
    let name = node.name().as_bytes();
    let ends_with = |end: &&str| {
        let start = name.len().checked_sub(end.len());
        start.is_some_and(|start| name[start..].eq_ignore_ascii_case(end.as_bytes()))
    };
    let known = OMITTED_KINDS
        .iter()
        .find(|kind| kind.0.iter().any(ends_with));
    Some(match known {
        Some(&(_, role, noun)) => (role, noun.into()),
        None => (Content, format!("{} node", excerpt(node.name()))),
    })
}
