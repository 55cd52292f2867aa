//! What comes before a document's children.

use std::sync::Arc;

use super::names::{Kind, Names, Numbering};
use super::strings::{Codec, Content, Entry, Identifier, Strings};
use crate::encoding::quantized_zlib_float::URI_V2;
use crate::error::excerpt;
use crate::fast_infoset::vocabulary;
use crate::fast_infoset::wire::{self, part};
use crate::{Declaration, Error, ErrorKind, Event, ExternalId, Result};

/// Whether `head` starts a Fast Infoset document.
pub(crate) fn is_fast_infoset(head: &[u8]) -> bool {
    head[declaration_len(head)..].starts_with(&wire::MAGIC)
}

/// Whether `bytes` is nearer to Fast Infoset than to XML, so that a fault is reported as its own.
pub(crate) fn may_be_fast_infoset(bytes: &[u8]) -> bool {
    declaration_len(bytes) > 0 || bytes.first() == wire::MAGIC.first()
}

/// The length of a leading `<?xml encoding='finf'?>`, in any of its forms.
fn declaration_len(bytes: &[u8]) -> usize {
    const LONGEST: usize = "<?xml version='1.0' encoding='finf' standalone='yes'?>".len();
    let end = bytes.iter().take(LONGEST).position(|&byte| byte == b'>');
    let declaration = &bytes[..end.map_or(0, |end| end + 1)];
    let is_finf =
        declaration.starts_with(b"<?xml ") && memchr::memmem::find(declaration, b"finf").is_some();
    if is_finf { declaration.len() } else { 0 }
}

/// What the header holds besides table entries.
#[derive(Default)]
pub(super) struct Header {
    pub(super) vocabulary: Option<Arc<str>>,
    /// Its notations and unparsed entities.
    pub(super) events: Vec<Event>,
}

pub(super) fn read(strings: &mut Strings<'_>, names: &mut Names) -> Result<Header> {
    let input = &mut strings.input;
    input.take(declaration_len(input.rest()))?;
    if !input.rest().starts_with(&wire::MAGIC) {
        return Err(match wire::MAGIC.starts_with(input.rest()) {
            true => ErrorKind::Truncated.into(),
            false if zlib::is_gzip(input.rest()) => {
                Error::invalid("the input is gzipped, and must be unpacked first")
            }
            false => Error::invalid("this is not version 1 of Fast Infoset"),
        });
    }
    input.take(wire::MAGIC.len())?;
    let parts = input.octet()?;
    let has = |part| parts & part != 0;
    let mut header = Header::default();
    if has(part::ADDITIONAL_DATA) {
        for _ in 0..2 * input.number(&wire::COUNT)? {
            input.string()?;
        }
    }
    if has(part::VOCABULARY) {
        header.vocabulary = initial_vocabulary(strings, names)?;
    }
    if has(part::NOTATIONS) {
        declarations(strings, &mut header.events, notation)?;
    }
    if has(part::UNPARSED_ENTITIES) {
        declarations(strings, &mut header.events, unparsed_entity)?;
    }
    // The rest repeats the XML declaration of the source, which says nothing of the content.
    if has(part::SOURCE_ENCODING) {
        strings.input.string()?;
    }
    if has(part::STANDALONE) {
        strings.input.octet()?;
    }
    if has(part::VERSION) {
        strings.other()?;
    }
    Ok(header)
}

/// The lists of an initial vocabulary.
#[derive(Clone, Copy)]
enum List {
    Alphabets,
    Algorithms,
    Identifiers(Identifier),
    Contents(Content),
    Names(Kind),
}

/// In the order of their flags, from the highest.
const LISTS: [List; 12] = [
    List::Alphabets,
    List::Algorithms,
    List::Identifiers(Identifier::Prefix),
    List::Identifiers(Identifier::Namespace),
    List::Identifiers(Identifier::LocalName),
    List::Identifiers(Identifier::OtherName),
    List::Identifiers(Identifier::OtherUri),
    List::Contents(Content::Attribute),
    List::Contents(Content::Chunk),
    List::Contents(Content::Other),
    List::Names(Kind::Element),
    List::Names(Kind::Attribute),
];

/// Fills the tables, and returns the URI of the external vocabulary.
fn initial_vocabulary(strings: &mut Strings<'_>, names: &mut Names) -> Result<Option<Arc<str>>> {
    let flags = u16::from_be_bytes([strings.input.octet()?, strings.input.octet()?]);
    let uri = (flags & wire::EXTERNAL_VOCABULARY != 0)
        .then(|| strings.plain())
        .transpose()?;
    if let Some(uri) = &uri {
        names.numbering = Numbering::of(uri).ok_or_else(|| {
            Error::unsupported(format!(
                "the external vocabulary `{}` is not known",
                excerpt(uri)
            ))
        })?;
        let values = vocabulary::VALUES.map(|value| Entry::Text(value.into()));
        strings.contents[Content::Attribute as usize]
            .0
            .extend(values);
        strings
            .algorithms
            .extend(vocabulary::ALGORITHMS.map(Codec::Algorithm).map(Ok));
    }
    for (list, shift) in LISTS.into_iter().zip(1..) {
        if flags & (wire::EXTERNAL_VOCABULARY >> shift) != 0 {
            for _ in 0..strings.input.number(&wire::COUNT)? {
                list_item(list, strings, names)?;
            }
        }
    }
    Ok(uri)
}

fn list_item(list: List, strings: &mut Strings<'_>, names: &mut Names) -> Result<()> {
    match list {
        List::Alphabets => {
            let characters = strings.plain()?;
            let mut alphabet = strings.budget.vec(characters.len())?;
            alphabet.extend(characters.chars());
            Ok(strings.budget.push(&mut strings.alphabets, alphabet)?)
        }
        List::Algorithms => {
            let uri = strings.plain()?;
            let known = vocabulary::ALGORITHMS
                .into_iter()
                .find(|known| known.uri() == Some(&uri));
            let codec = known
                .map(Codec::Algorithm)
                .or((&*uri == URI_V2).then_some(Codec::DeployedV2));
            Ok(strings
                .budget
                .push(&mut strings.algorithms, codec.ok_or(uri))?)
        }
        List::Identifiers(table) => strings.literal_identifier(table).map(drop),
        List::Contents(table) => {
            let first = strings.input.octet()?;
            let entry = strings.literal(first, &wire::VALUE)?;
            strings.contents[table as usize].add(entry, &strings.budget)
        }
        List::Names(kind) => names.surrogate(kind, strings),
    }
}

fn declarations(
    strings: &mut Strings<'_>,
    events: &mut Vec<Event>,
    read: fn(u8, &mut Strings<'_>) -> Result<Event>,
) -> Result<()> {
    loop {
        let event = match strings.input.octet()? {
            wire::TERMINATOR => return Ok(()),
            first => read(first, strings)?,
        };
        strings.budget.push(events, event)?;
    }
}

fn notation(first: u8, strings: &mut Strings<'_>) -> Result<Event> {
    if first & !wire::BOTH_PARTS != wire::NOTATION {
        return Err(wire::unexpected(first));
    }
    declaration(first, strings).map(Event::Notation)
}

fn unparsed_entity(first: u8, strings: &mut Strings<'_>) -> Result<Event> {
    if first & !wire::SECOND_PART != wire::UNPARSED_ENTITY {
        return Err(wire::unexpected(first));
    }
    let mut entity = declaration(first | wire::FIRST_PART, strings)?;
    entity.notation = Some(strings.identifier(Identifier::OtherName)?);
    Ok(Event::UnparsedEntity(entity))
}

/// A name, then the identifiers that the low bits of `flags` announce.
pub(super) fn declaration(flags: u8, strings: &mut Strings<'_>) -> Result<Box<Declaration>> {
    strings.budget.charge_len(2 * size_of::<Declaration>())?;
    Ok(Box::new(Declaration {
        name: strings.identifier(Identifier::OtherName)?,
        id: external_id(flags, strings)?,
        notation: None,
    }))
}

pub(super) fn external_id(flags: u8, strings: &mut Strings<'_>) -> Result<ExternalId> {
    let system = strings.identifier_if(flags & wire::FIRST_PART, Identifier::OtherUri)?;
    let public = strings.identifier_if(flags & wire::SECOND_PART, Identifier::OtherUri)?;
    Ok(ExternalId { public, system })
}
