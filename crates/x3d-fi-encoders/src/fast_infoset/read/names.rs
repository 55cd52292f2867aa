//! The tables of element and attribute names, and which of X3D's numberings they follow.

use std::sync::Arc;

use deltapack_core::Budget;

use super::strings::{Identifier, Strings, Table, missing_entry};
use crate::fast_infoset::vocabulary::{self, Vocabulary};
use crate::fast_infoset::wire;
use crate::{Name, Result};

/// Xj3D pads the table of local names to this size.
const PADDED_LOCAL_NAMES: usize = 1536;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Element,
    Attribute,
}

impl Kind {
    fn preloaded(self, vocabulary: &Vocabulary) -> &[Name] {
        match self {
            Self::Element => &vocabulary.elements,
            Self::Attribute => &vocabulary.attributes,
        }
    }

    /// The index of the first name that Xj3D's writer adds: it pads its tables, and skips one more.
    fn first_padded(self) -> usize {
        match self {
            Self::Element => 514,
            Self::Attribute => 1026,
        }
    }
}

/// Which tables a document's indexes refer to, as far as it has shown.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Numbering {
    /// There is no external vocabulary.
    #[default]
    None,
    /// Edition 3.2, or Xj3D's variants, which go by the same URIs.
    Edition3_2,
    Edition3_3,
    Xj3d,
    Xj3dShifted,
}

impl Numbering {
    pub(super) fn of(uri: &str) -> Option<Self> {
        match uri {
            vocabulary::URI_OLD | vocabulary::URI_3_2 => Some(Self::Edition3_2),
            vocabulary::URI_3_3 | vocabulary::URI_4_0 => Some(Self::Edition3_3),
            _ => None,
        }
    }

    fn names(self, kind: Kind) -> &'static [Name] {
        kind.preloaded(match self {
            Self::None => return &[],
            Self::Edition3_2 => &vocabulary::EDITION_3_2,
            Self::Edition3_3 => &vocabulary::EDITION_3_3,
            Self::Xj3d => &vocabulary::XJ3D,
            Self::Xj3dShifted => &vocabulary::XJ3D_SHIFTED,
        })
    }

    /// The numbering to assume once an index makes sense only as Xj3D's.
    fn as_xj3d(self) -> Option<Self> {
        match self {
            Self::None | Self::Edition3_3 => None,
            Self::Edition3_2 => Some(Self::Xj3d),
            xj3d => Some(xj3d),
        }
    }
}

#[derive(Default)]
pub(super) struct Names {
    pub(super) numbering: Numbering,
    /// Whether an attribute was indexed that the two generations of Xj3D number differently.
    pub(super) depends_on_shift: bool,
    added: [Table<Name>; 2],
}

impl Names {
    /// Looks for the shifted numbering in the index of an attribute of the root.
    pub(super) fn detect_shift(&mut self, index: usize) {
        if self.numbering.as_xj3d().is_some() && vocabulary::SHIFT_MARKERS.contains(&index) {
            self.numbering = Numbering::Xj3dShifted;
        }
    }

    pub(super) fn get(&mut self, kind: Kind, index: usize, budget: &Budget) -> Result<Name> {
        self.depends_on_shift |=
            kind == Kind::Attribute && index > vocabulary::UNSHIFTED_ATTRIBUTES;
        let added = &self.added[kind as usize].0;
        let preloaded = self.numbering.names(kind);
        let found = preloaded
            .get(index - 1)
            .or_else(|| added.get(index - 1 - preloaded.len()));
        let found = found.or_else(|| {
            self.numbering = self.numbering.as_xj3d()?;
            match index.checked_sub(kind.first_padded()) {
                Some(position) => added.get(position),
                None => self.numbering.names(kind).get(index - 1),
            }
        });
        let name = found.ok_or_else(|| missing_entry(index))?;
        budget.charge_len(name.weight())?;
        Ok(name.clone())
    }

    /// Reads a name that is spelled out, with the parts that the low bits of `flags` announce.
    pub(super) fn literal(
        &mut self,
        kind: Kind,
        flags: u8,
        strings: &mut Strings<'_>,
    ) -> Result<Name> {
        let prefix = strings.identifier_if(flags & wire::FIRST_PART, Identifier::Prefix)?;
        let namespace = strings.identifier_if(flags & wire::SECOND_PART, Identifier::Namespace)?;
        let local = match strings.identifier_index()? {
            Some(index) => self.local_name(index, strings)?,
            None => strings.literal_identifier(Identifier::LocalName)?,
        };
        self.add(kind, prefix, namespace, &local, &strings.budget)
    }

    /// Reads a name of the initial vocabulary, whose parts are all indexes.
    pub(super) fn surrogate(&mut self, kind: Kind, strings: &mut Strings<'_>) -> Result<()> {
        let flags = strings.input.octet()?;
        let mut part = |flag: u8, table| {
            let index = (flags & flag != 0).then(|| strings.input.number(&wire::INDEX_7));
            index
                .map(|index| strings.identifier_at(table, index?))
                .transpose()
        };
        let prefix = part(wire::FIRST_PART, Identifier::Prefix)?;
        let namespace = part(wire::SECOND_PART, Identifier::Namespace)?;
        let index = strings.input.number(&wire::INDEX_7)?;
        let local = self.local_name(index, strings)?;
        self.add(kind, prefix, namespace, &local, &strings.budget)
            .map(drop)
    }

    fn add(
        &mut self,
        kind: Kind,
        prefix: Option<Arc<str>>,
        namespace: Option<Arc<str>>,
        local: &str,
        budget: &Budget,
    ) -> Result<Name> {
        let namespace = namespace.unwrap_or_default();
        let name = match prefix {
            Some(prefix) => Name::in_namespace(&format!("{prefix}:{local}"), namespace)?,
            None => Name::in_namespace(local, namespace)?,
        };
        budget.charge_len(Name::COST + name.weight())?;
        self.added[kind as usize].add(name.clone(), budget)?;
        Ok(name)
    }

    /// The standard gives no order to the preloaded local names. Xj3D, the one writer known to
    /// index them, has the elements, the attributes, then padding.
    fn local_name(&self, index: usize, strings: &Strings<'_>) -> Result<Arc<str>> {
        let xj3d = self.numbering.as_xj3d();
        let [elements, attributes] =
            [Kind::Element, Kind::Attribute].map(|kind| xj3d.unwrap_or(self.numbering).names(kind));
        if let Some(name) = elements.iter().chain(attributes).nth(index - 1) {
            return Ok(strings.budget.share(name.as_str())?);
        }
        let skipped = match xj3d {
            Some(_) if index > PADDED_LOCAL_NAMES => PADDED_LOCAL_NAMES,
            _ => elements.len() + attributes.len(),
        };
        strings.identifier_at(Identifier::LocalName, index - skipped)
    }
}
