//! The rules of well-formedness that XML and Fast Infoset share.

use std::hash::Hash;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::event::{Declaration, Element, Event, Namespace};
use super::name::{Name, XML_NAMESPACE, check_local_name};
use crate::error::excerpt;
use crate::{Error, ErrorKind, Result};

const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

/// Checks a document's structure and namespaces, one event at a time.
pub(crate) struct Checker {
    max_depth: usize,
    depth: usize,
    has_root: bool,
    has_doc_type: bool,
    /// The empty URI.
    none: Arc<str>,
    bindings: HashMap<Arc<str>, Arc<str>>,
    /// For each declaration in force: its element's depth, its prefix and the URI that it hides.
    declared: Vec<(usize, Arc<str>, Option<Arc<str>>)>,
}

impl Checker {
    pub(crate) fn new(max_depth: usize) -> Self {
        Self {
            max_depth,
            depth: 0,
            has_root: false,
            has_doc_type: false,
            none: Arc::default(),
            bindings: HashMap::from_iter([("xml".into(), XML_NAMESPACE.into())]),
            declared: Vec::new(),
        }
    }

    /// Checks a whole document, of any depth.
    pub(crate) fn check_all(events: &[Event]) -> Result<()> {
        let mut checker = Self::new(usize::MAX);
        events.iter().try_for_each(|event| checker.check(event))?;
        checker.finish()
    }

    /// The number of open elements.
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    /// Whether an open element declares a namespace.
    pub(crate) fn has_declarations(&self) -> bool {
        !self.declared.is_empty()
    }

    pub(crate) fn check(&mut self, event: &Event) -> Result<()> {
        match event {
            Event::Start(element) => {
                self.open(&element.namespaces)?;
                self.check_names(element)
            }
            Event::End => self.close(),
            Event::Text(_) | Event::CData(_) => self.check_inside_root(),
            Event::Comment(_) => Ok(()),
            Event::Instruction { target, .. } if target.eq_ignore_ascii_case("xml") => Err(
                Error::invalid("a processing instruction cannot be called `xml`"),
            ),
            Event::Instruction { target, .. } => check_local_name(target),
            Event::DocType(_) => {
                if std::mem::replace(&mut self.has_doc_type, true) {
                    return Err(Error::invalid("there is a second DOCTYPE"));
                }
                self.check_before_root()
            }
            Event::Notation(declaration) => {
                self.check_before_root()?;
                check_declaration(declaration, false)
            }
            Event::UnparsedEntity(declaration) => {
                self.check_before_root()?;
                check_declaration(declaration, true)
            }
            Event::EntityReference(declaration) => {
                self.check_inside_root()?;
                check_declaration(declaration, false)
            }
        }
    }

    /// The first half of checking a start tag, after which its prefixes can be resolved.
    pub(crate) fn open(&mut self, namespaces: &[Namespace]) -> Result<()> {
        if self.depth == 0 && std::mem::replace(&mut self.has_root, true) {
            return Err(Error::invalid("there is a second root element"));
        }
        if self.depth == self.max_depth {
            let limit = self.max_depth;
            return Err(ErrorKind::DepthLimit { limit }.into());
        }
        self.depth += 1;
        if let Some(twice) = repeated(namespaces, |namespace| &namespace.prefix) {
            let prefix = excerpt(&twice.prefix);
            return Err(Error::invalid(format!(
                "the prefix `{prefix}` is declared twice"
            )));
        }
        for namespace in namespaces {
            check_namespace(namespace)?;
            let Namespace { prefix, uri } = namespace.clone();
            let hidden = self.bindings.insert(prefix.clone(), uri);
            self.declared.push((self.depth, prefix, hidden));
        }
        Ok(())
    }

    /// The second half of checking a start tag.
    pub(crate) fn check_names(&self, element: &Element) -> Result<()> {
        self.check_binding(&element.name)?;
        for attribute in &element.attributes {
            let name = &attribute.name;
            if !name.prefix().is_empty() {
                self.check_binding(name)?;
            } else if !name.namespace().is_empty() || name.as_str() == "xmlns" {
                return Err(undeclared_namespace(name));
            }
        }
        match repeated(&element.attributes, |each| {
            (each.name.local(), each.name.namespace())
        }) {
            Some(twice) => {
                Err(Error::invalid("the attribute appears twice")
                    .within(element.name.dot(&twice.name)))
            }
            None => Ok(()),
        }
    }

    /// The URI that `prefix` stands for; the empty prefix gives the default namespace.
    pub(crate) fn resolve(&self, prefix: &str) -> Result<&Arc<str>> {
        // Most scenes declare no namespace, and need not pay for a look-up on each element.
        let declared =
            (!prefix.is_empty() || !self.declared.is_empty()).then(|| self.bindings.get(prefix));
        declared
            .flatten()
            .or(prefix.is_empty().then_some(&self.none))
            .ok_or_else(|| {
                Error::invalid(format!("the prefix `{}` is not declared", excerpt(prefix)))
            })
    }

    pub(crate) fn check_inside_root(&self) -> Result<()> {
        match self.depth {
            0 => Err(Error::invalid("there is text outside the root element")),
            _ => Ok(()),
        }
    }

    pub(crate) fn finish(&self) -> Result<()> {
        match (self.has_root, self.depth) {
            (true, 0) => Ok(()),
            (true, _) => Err(ErrorKind::Truncated.into()),
            (false, _) => Err(Error::invalid("there is no root element")),
        }
    }

    fn close(&mut self) -> Result<()> {
        if self.depth == 0 {
            return Err(Error::invalid("an element ends that was not started"));
        }
        while let Some((_, prefix, hidden)) = self.declared.pop_if(|last| last.0 == self.depth) {
            match hidden {
                Some(uri) => self.bindings.insert(prefix, uri),
                None => self.bindings.remove(&prefix),
            };
        }
        self.depth -= 1;
        Ok(())
    }

    fn check_binding(&self, name: &Name) -> Result<()> {
        if **self.resolve(name.prefix())? == *name.namespace() {
            Ok(())
        } else {
            Err(undeclared_namespace(name))
        }
    }

    fn check_before_root(&self) -> Result<()> {
        if self.has_root {
            return Err(Error::invalid(
                "the DOCTYPE must come before the root element",
            ));
        }
        Ok(())
    }
}

fn undeclared_namespace(name: &Name) -> Error {
    let name = excerpt(name.as_str());
    Error::invalid(format!(
        "the namespace of `{name}` is not the one declared for it"
    ))
}

/// Namespaces in XML 1.0, section 3.
fn check_namespace(Namespace { prefix, uri }: &Namespace) -> Result<()> {
    if !prefix.is_empty() {
        check_local_name(prefix)?;
    }
    let is_reserved = &**prefix == "xmlns" || &**uri == XMLNS_NAMESPACE;
    let misuses_xml = (&**prefix == "xml") != (&**uri == XML_NAMESPACE);
    if is_reserved || misuses_xml || (uri.is_empty() && !prefix.is_empty()) {
        let (prefix, uri) = (excerpt(prefix), excerpt(uri));
        return Err(Error::invalid(format!(
            "the prefix `{prefix}` cannot stand for `{uri}`"
        )));
    }
    Ok(())
}

fn check_declaration(declaration: &Declaration, is_unparsed: bool) -> Result<()> {
    check_local_name(&declaration.name)?;
    match (&declaration.notation, is_unparsed) {
        (None, false) => Ok(()),
        (Some(notation), true) if declaration.id.system.is_some() => check_local_name(notation),
        _ => Err(Error::invalid(
            "an unparsed entity has a system identifier and a notation, and nothing else has both",
        )),
    }
}

/// The first item whose key an earlier one has.
fn repeated<'a, T, K: Eq + Hash>(items: &'a [T], key: impl Fn(&'a T) -> K) -> Option<&'a T> {
    /// Up to here, comparing every pair is faster than hashing.
    const FEW: usize = 12;
    if items.len() <= FEW {
        let is_repeat = |&at: &usize| {
            items[..at]
                .iter()
                .any(|earlier| key(earlier) == key(&items[at]))
        };
        return (1..items.len()).find(is_repeat).map(|at| &items[at]);
    }
    let mut seen = HashSet::default();
    items.iter().find(|item| !seen.insert(key(item)))
}
