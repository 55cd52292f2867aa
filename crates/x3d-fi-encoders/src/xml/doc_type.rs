//! The DOCTYPE that a document is written with.

use foldhash::HashMap;

use super::syntax::{self, allowed};
use crate::error::excerpt;
use crate::{Declaration, Document, Error, Event, ExternalId, Result};

/// What goes between `<!DOCTYPE` and `>`, if the document has or needs one.
pub(super) fn text(document: &Document) -> Result<Option<String>> {
    let id = document.prolog().find_map(|event| match event {
        Event::DocType(id) => Some(id),
        _ => None,
    });
    let subset = internal_subset(document)?;
    if id.is_none() && subset.is_empty() {
        return Ok(None);
    }
    let mut text = document.root().name.to_string();
    if let Some(id) = id.filter(|&id| *id != ExternalId::default()) {
        text += &external_id(id, true)?;
    }
    if !subset.is_empty() {
        text += &format!(" [\n{subset}]");
    }
    Ok(Some(text))
}

/// The declarations of the document's notations and external entities.
fn internal_subset(document: &Document) -> Result<String> {
    let mut subset = String::new();
    let mut entities = HashMap::<&str, &Declaration>::default();
    for event in document.events() {
        match event {
            Event::Notation(notation) => {
                subset += &format!(
                    "<!NOTATION {}{}>\n",
                    notation.name,
                    external_id(&notation.id, false)?
                );
            }
            Event::UnparsedEntity(entity) | Event::EntityReference(entity) => {
                match entities.insert(&entity.name, entity) {
                    None => subset += &entity_declaration(entity)?,
                    Some(earlier) if earlier == &**entity => {}
                    Some(_) => return Err(unwritable_entity(entity, "has two meanings")),
                }
            }
            _ => {}
        }
    }
    Ok(subset)
}

fn entity_declaration(entity: &Declaration) -> Result<String> {
    if syntax::character_reference(&entity.name)?.is_some() {
        return Err(unwritable_entity(entity, "is one of XML's own"));
    }
    let id = external_id(&entity.id, true)?;
    let notation = entity
        .notation
        .as_ref()
        .map(|name| format!(" NDATA {name}"));
    Ok(format!(
        "<!ENTITY {}{id}{}>\n",
        entity.name,
        notation.unwrap_or_default()
    ))
}

fn unwritable_entity(entity: &Declaration, cause: &str) -> Error {
    Error::unrepresentable(format!("the entity `{}` {cause}", excerpt(&entity.name)))
}

/// The identifiers after a space. Only a notation may have a public one alone.
fn external_id(id: &ExternalId, needs_system: bool) -> Result<String> {
    let unwritable = |text| {
        Error::unrepresentable(format!(
            "XML cannot hold the identifier `{}`",
            excerpt(text)
        ))
    };
    let system = match id.system.as_deref().map(allowed).transpose()? {
        Some(uri) if !uri.contains('"') => format!(" \"{uri}\""),
        Some(uri) if !uri.contains('\'') => format!(" '{uri}'"),
        Some(uri) => return Err(unwritable(uri)),
        None if needs_system || id.public.is_none() => " \"\"".into(),
        None => String::new(),
    };
    match id.public.as_deref() {
        Some(public) if syntax::is_public_id(public) => Ok(format!(" PUBLIC \"{public}\"{system}")),
        Some(public) => Err(unwritable(public)),
        None => Ok(format!(" SYSTEM{system}")),
    }
}
