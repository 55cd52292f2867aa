//! A scene put together in code.

use std::collections::VecDeque;
use std::mem;

use deltapack_core::Budget;

use crate::document::Slot;
use crate::field::{Rounding, parse};
use crate::scope::Scope;
use crate::{Document, Element, Event, Name, Result, Value};

/// A node with its fields and its children, from which a [`Document`] is built.
///
/// ```
/// use x3d_fi_encoders::{NodeBuilder, encode};
///
/// let points = vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
/// let triangle = NodeBuilder::new("IndexedFaceSet")
///     .with_field("coordIndex", [0, 1, 2, -1])
///     .with_child(NodeBuilder::new("Coordinate").with_field("point", points));
/// let shape = NodeBuilder::new("Shape").with_child(triangle);
/// let document = NodeBuilder::new("X3D")
///     .with_field("profile", "Interchange")
///     .with_field("version", "3.3")
///     .with_child(NodeBuilder::new("Scene").with_child(shape))
///     .build()?;
/// let x3db = encode(&document)?;
/// # Ok::<(), x3d_fi_encoders::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct NodeBuilder {
    tag: Tag,
    /// Flat, so that cloning or dropping a deep tree does not recurse.
    content: VecDeque<Item>,
}

/// A start tag whose names are not checked yet.
#[derive(Clone, Debug)]
struct Tag {
    name: String,
    fields: Vec<(String, Value)>,
}

#[derive(Clone, Debug)]
enum Item {
    Start(Tag),
    Text(Value),
    End,
}

impl NodeBuilder {
    /// A node with no fields and no children.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            tag: Tag {
                name: name.into(),
                fields: Vec::new(),
            },
            content: VecDeque::new(),
        }
    }

    /// Sets a field, or another attribute such as `DEF` or `USE`.
    pub fn with_field(mut self, name: impl Into<String>, value: impl Into<Value>) -> Self {
        let name = name.into();
        self.tag.fields.retain(|field| field.0 != name);
        self.tag.fields.push((name, value.into()));
        self
    }

    /// Appends a child.
    pub fn with_child(mut self, child: Self) -> Self {
        let mut items = child.into_items();
        // Moving the shorter list keeps it cheap to wrap a large tree again and again.
        if items.len() > self.content.len() {
            let earlier = mem::replace(&mut self.content, items);
            for item in earlier.into_iter().rev() {
                self.content.push_front(item);
            }
        } else {
            self.content.append(&mut items);
        }
        self
    }

    /// Appends each of `children`.
    pub fn with_children(self, children: impl IntoIterator<Item = Self>) -> Self {
        children.into_iter().fold(self, Self::with_child)
    }

    /// Appends text, such as a `Script`'s source.
    pub fn with_text(mut self, text: &str) -> Self {
        self.content.push_back(Item::Text(text.into()));
        self
    }

    /// The document that has this node as its root.
    ///
    /// Numbers take the type of their field, as when XML is read: `[0, 0, 1]` in a `translation`
    /// becomes floats. A value that does not fit its field is kept as it is. If doubles
    /// lose too much as floats, [`Document::warnings`] says so.
    ///
    /// # Errors
    ///
    /// If a name is not a valid XML name, or has a prefix. [`Document::new`] takes namespaces.
    pub fn build(self) -> Result<Document> {
        let mut scope = Scope::default();
        let mut roundings = Vec::new();
        let events = self
            .into_items()
            .into_iter()
            .enumerate()
            .map(|(event, item)| {
                let note =
                    |attribute, rounding| roundings.push((Slot { event, attribute }, rounding));
                Ok(match item {
                    Item::Start(tag) => Event::Start(tag.into_element(&mut scope, note)?),
                    Item::Text(text) => Event::Text(text),
                    Item::End => {
                        scope.leave();
                        Event::End
                    }
                })
            });
        Ok(Document::new(events.collect::<Result<_>>()?)?.with_roundings(roundings))
    }

    fn into_items(mut self) -> VecDeque<Item> {
        self.content.push_front(Item::Start(self.tag));
        self.content.push_back(Item::End);
        self.content
    }
}

impl Tag {
    fn into_element(
        self,
        scope: &mut Scope,
        mut note: impl FnMut(usize, Rounding),
    ) -> Result<Element> {
        let mut element = Element::new(Name::new(&self.name)?);
        for (name, value) in self.fields {
            element = element.with(Name::new(&name)?, value);
        }
        let types = scope.enter(&element);
        for (position, attribute) in element.attributes.iter_mut().enumerate() {
            if let Some(field_type) = types.get(attribute.name.as_str())
                && !matches!(&attribute.value, Value::Array(array) if field_type.fits(array))
                && let Some((array, rounding)) = parse::field(
                    &attribute.value.to_text()?,
                    field_type,
                    &Budget::unlimited(),
                )?
            {
                attribute.value = array.into();
                note(position, rounding);
            }
        }
        Ok(element)
    }
}
