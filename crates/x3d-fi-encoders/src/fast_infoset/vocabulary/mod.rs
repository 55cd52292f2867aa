//! The names and algorithms that X3D's external vocabularies preload (ISO/IEC 19776-3, annex A).

use std::sync::LazyLock;

use crate::encoding::Algorithm;
use crate::{Element, Name};

/// The first URI of the 3.2 tables, and the only one that XIOT knows.
pub(super) const URI_OLD: &str = "urn:external-vocabulary";
pub(super) const URI_3_2: &str = "urn:web3d:x3d:fi-vocabulary-3.2";
pub(super) const URI_3_3: &str = "urn:web3d:x3d:fi-vocabulary-3.3";
pub(super) const URI_4_0: &str = "urn:web3d:x3d:fi-vocabulary-4.0";

pub(super) const VALUES: [&str; 2] = ["false", "true"];

pub(super) const ALGORITHMS: [Algorithm; 8] = [
    Algorithm::QuantizedFloat,
    Algorithm::DeltazlibInt,
    Algorithm::QuantizedzlibFloat,
    Algorithm::ZlibFloat,
    Algorithm::QuantizedDouble,
    Algorithm::ZlibDouble,
    Algorithm::QuantizedzlibDouble,
    Algorithm::RangeInt,
];

/// Later Xj3D inserts `bboxDisplay` after this many attributes, which moves all the others.
pub(super) const UNSHIFTED_ATTRIBUTES: usize = 53;

/// The indexes of `profile` and `version` once they have moved. On the root they give the shift away.
pub(super) const SHIFT_MARKERS: [usize; 2] = [241, 316];

/// The elements and attributes of edition 3.2 that XIOT knows.
pub(super) const XIOT_NAMES: (usize, usize) = (171, 346);

/// XIOT misreads the third form of a value's index, and has only been seen to read a chunk's first.
pub(super) const XIOT_ENTRIES: (usize, usize) = (8256, 16);

/// This crate adds every string up to this length to its table. A longer one is seldom repeated.
pub(super) const MAX_SHARED_LEN: usize = 1024;

/// An early Xj3D has only this many attributes, and numbers the names that a file adds from there.
pub(super) const EARLY_XJ3D_ATTRIBUTES: usize = 328;

/// The version of X3D that a scene declares; empty if it has none.
pub(super) fn version(root: &Element) -> &str {
    let version = root.get("version").and_then(|value| value.as_str());
    version.unwrap_or_default().trim()
}

/// Whether the scene is of X3D 4 or later.
pub(super) fn is_too_new_for_early_xj3d(root: &Element) -> bool {
    version(root).starts_with(|major| ('4'..='9').contains(&major))
}

/// The names of one vocabulary. An index on the wire is one more than a position here.
pub(super) struct Vocabulary {
    pub(super) elements: Vec<Name>,
    pub(super) attributes: Vec<Name>,
}

/// Edition 3.2 as published.
pub(super) static EDITION_3_2: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::edition(1));

/// Edition 3.3, which the draft of 4.0 leaves as it is.
pub(super) static EDITION_3_3: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut vocabulary = Vocabulary::edition(2);
    rename(
        &mut vocabulary.elements,
        "TexCoordDamper",
        "TexCoordDamper2D",
    );
    rename(&mut vocabulary.attributes, "mustOutput", "forceOutput");
    vocabulary
});

/// Xj3D up to 2022.
pub(super) static XJ3D: LazyLock<Vocabulary> = LazyLock::new(Vocabulary::xj3d);

/// Later Xj3D, and Web3D's archive of examples.
pub(super) static XJ3D_SHIFTED: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut vocabulary = Vocabulary::xj3d();
    vocabulary
        .attributes
        .insert(UNSHIFTED_ATTRIBUTES, name("bboxDisplay"));
    vocabulary
});

impl Vocabulary {
    /// Each list has a paragraph for edition 3.2, and one for what 3.3 adds.
    fn edition(paragraphs: usize) -> Self {
        let names = |list: &str| {
            let lines = list.lines().collect::<Vec<_>>();
            let lines = lines
                .split(|line| line.is_empty())
                .take(paragraphs)
                .flatten();
            lines.flat_map(|line| line.split(' ')).map(name).collect()
        };
        Self {
            elements: names(include_str!("elements.txt")),
            attributes: names(include_str!("attributes.txt")),
        }
    }

    fn xj3d() -> Self {
        let mut vocabulary = Self::edition(1);
        vocabulary.elements.push(name("MatrixTransform"));
        rename(
            &mut vocabulary.attributes,
            "entitySubCategory",
            "entitySubcategory",
        );
        vocabulary
    }
}

fn name(text: &str) -> Name {
    Name::new(text).expect("the lists hold valid names")
}

fn rename(names: &mut [Name], from: &str, to: &str) {
    let known = names.iter_mut().find(|known| known.as_str() == from);
    *known.expect("the lists hold the name") = name(to);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_landmarks_are_as_published() {
        let expected = [
            (&EDITION_3_2, 233, 516, [240, 315]),
            (&EDITION_3_3, 252, 546, [240, 315]),
            (&XJ3D, 234, 516, [240, 315]),
            (&XJ3D_SHIFTED, 234, 517, SHIFT_MARKERS),
        ];
        for (vocabulary, elements, attributes, [profile, version]) in expected {
            assert_eq!(vocabulary.elements.len(), elements);
            assert_eq!(vocabulary.attributes.len(), attributes);
            assert_eq!(vocabulary.elements[138].as_str(), "X3D");
            assert_eq!(vocabulary.attributes[profile - 1].as_str(), "profile");
            assert_eq!(vocabulary.attributes[version - 1].as_str(), "version");
        }
    }
}
