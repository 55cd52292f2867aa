//! The names of elements and attributes.

use std::fmt;
use std::sync::Arc;

use crate::error::excerpt;
use crate::{Error, Result};

/// The namespace of the prefix `xml`, which needs no declaration.
pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// A valid XML name with its namespace, cheap to clone. It prints as written, with its prefix.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Name(Arc<Parts>);

#[derive(PartialEq, Eq, Hash)]
struct Parts {
    qualified: Box<str>,
    local_start: usize,
    namespace: Arc<str>,
}

impl Name {
    /// What a new name takes in memory, with its place in a table, beyond its characters.
    pub(crate) const COST: usize = 192;

    /// A name in no namespace, as X3D's are.
    ///
    /// # Errors
    ///
    /// Unless `name` is an XML name, which has no spaces and does not start with a digit.
    pub fn new(name: &str) -> Result<Self> {
        Self::in_namespace(name, Arc::<str>::default())
    }

    /// A name, with or without a prefix, in the namespace with this URI.
    pub fn in_namespace(qualified: &str, namespace: impl Into<Arc<str>>) -> Result<Self> {
        let local_start = qualified.find(':').map_or(0, |colon| colon + 1);
        let has_valid_prefix = local_start == 0 || is_local_name(&qualified[..local_start - 1]);
        if !has_valid_prefix || !is_local_name(&qualified[local_start..]) {
            return Err(invalid_name(qualified));
        }
        Ok(Self(Arc::new(Parts {
            qualified: qualified.into(),
            local_start,
            namespace: namespace.into(),
        })))
    }

    /// The name with its prefix.
    pub fn as_str(&self) -> &str {
        &self.0.qualified
    }

    /// What comes before the colon; empty if there is none.
    pub fn prefix(&self) -> &str {
        &self.as_str()[..self.0.local_start.saturating_sub(1)]
    }

    /// The name without its prefix.
    pub fn local(&self) -> &str {
        &self.as_str()[self.0.local_start..]
    }

    /// The namespace's URI; empty if there is none.
    pub fn namespace(&self) -> &str {
        &self.0.namespace
    }

    /// The same for all clones of a name, and for no other while one of them lives.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// What a use of the name is charged: writing or checking it takes that long.
    pub(crate) fn weight(&self) -> usize {
        self.as_str().len() + self.namespace().len()
    }

    /// Whether this attribute only says where to find a schema.
    pub(crate) fn is_schema_hint(&self) -> bool {
        // The namespace is `http://www.w3.org/2001/XMLSchema-instance`. Real files also have it
        // with `https`, and with the years of its drafts.
        matches!(self.local(), "schemaLocation" | "noNamespaceSchemaLocation")
            && ["w3.org/", "/XMLSchema"]
                .iter()
                .all(|part| self.namespace().contains(part))
    }

    /// `Node.field`, for messages.
    pub(crate) fn dot(&self, attribute: &Self) -> String {
        format!("{}.{}", excerpt(self.as_str()), excerpt(attribute.as_str()))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.namespace() {
            "" => write!(f, "{self}"),
            namespace => write!(f, "{{{namespace}}}{self}"),
        }
    }
}

/// Fails unless `name` is an XML name without a colon.
pub(crate) fn check_local_name(name: &str) -> Result<()> {
    if is_local_name(name) {
        Ok(())
    } else {
        Err(invalid_name(name))
    }
}

fn invalid_name(name: &str) -> Error {
    Error::invalid(format!("`{}` is not a valid name", excerpt(name)))
}

fn is_local_name(name: &str) -> bool {
    name.starts_with(is_name_start) && name.chars().all(is_name_char)
}

/// XML 1.0, production 4, without the colon.
fn is_name_start(c: char) -> bool {
    matches!(c,
        'A'..='Z' | '_' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}'
        | '\u{f8}'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}'
        | '\u{200c}'..='\u{200d}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}'
        | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}'
        | '\u{10000}'..='\u{effff}')
}

/// XML 1.0, production 4a, without the colon.
pub(crate) fn is_name_char(c: char) -> bool {
    is_name_start(c)
        || matches!(c, '-' | '.' | '0'..='9' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}'..='\u{2040}')
}
