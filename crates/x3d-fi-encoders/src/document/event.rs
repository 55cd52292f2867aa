//! The items of a document.

use std::sync::Arc;

use super::name::Name;
use super::value::Value;

/// One item of a document.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// The start of an element.
    Start(Element),
    /// The end of the innermost open element.
    End,
    /// Character data. Neighbouring runs are one text.
    Text(Value),
    /// Character data in a CDATA section.
    CData(Arc<str>),
    /// A comment.
    Comment(Arc<str>),
    /// A processing instruction.
    Instruction {
        /// The name after `<?`.
        target: Arc<str>,
        /// What follows it.
        content: Arc<str>,
    },
    /// The document type declaration. Its name is the root's.
    DocType(ExternalId),
    /// A notation that the document type declares.
    Notation(Box<Declaration>),
    /// An entity that the document type declares and that is not XML.
    UnparsedEntity(Box<Declaration>),
    /// A reference to an external entity, which a Fast Infoset writer left unexpanded.
    EntityReference(Box<Declaration>),
}

/// An element's start tag.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Element {
    /// Its name.
    pub name: Name,
    /// The namespaces that it declares.
    pub namespaces: Vec<Namespace>,
    /// Its other attributes.
    pub attributes: Vec<Attribute>,
}

impl Element {
    /// An element with no attributes.
    pub fn new(name: Name) -> Self {
        Self {
            name,
            namespaces: Vec::new(),
            attributes: Vec::new(),
        }
    }

    /// Adds an attribute.
    #[must_use]
    pub fn with(mut self, name: Name, value: impl Into<Value>) -> Self {
        let value = value.into();
        self.attributes.push(Attribute { name, value });
        self
    }

    /// The value of the attribute called `name`, prefix included.
    pub fn get(&self, name: &str) -> Option<&Value> {
        let mut attributes = self.attributes.iter();
        Some(
            &attributes
                .find(|attribute| attribute.name.as_str() == name)?
                .value,
        )
    }

    /// Like [`Self::get`], in any letter case if no name matches exactly.
    pub(crate) fn field(&self, name: &str) -> Option<&Value> {
        self.get(name).or_else(|| {
            let mut attributes = self.attributes.iter();
            let found = attributes.find(|each| each.name.as_str().eq_ignore_ascii_case(name));
            Some(&found?.value)
        })
    }
}

/// An attribute; in X3D, a field.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    /// Its name.
    pub name: Name,
    /// Its value.
    pub value: Value,
}

/// A namespace declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Namespace {
    /// Empty for the default namespace.
    pub prefix: Arc<str>,
    /// Empty where the default namespace is taken back.
    pub uri: Arc<str>,
}

/// Where something outside the document is found. It is never fetched.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ExternalId {
    /// The public identifier.
    pub public: Option<Arc<str>>,
    /// The system identifier, a URI.
    pub system: Option<Arc<str>>,
}

/// A notation or an external entity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// Its name.
    pub name: Arc<str>,
    /// Where it is found.
    pub id: ExternalId,
    /// The notation of an unparsed entity.
    pub notation: Option<Arc<str>>,
}
