//! The elements of a document, linked to their parents, their children and their `DEF`s.

use std::borrow::Cow;
use std::sync::OnceLock;
use std::{fmt, iter, mem, ptr};

use foldhash::HashMap;

use crate::scope::{Fields, Scope};
use crate::{Array, Document, Element, Event, FieldType, Value};

/// A [`Document`] as a tree of [`Node`]s.
///
/// The names of nodes and fields are matched in any letter case, as x3dom's scenes need.
///
/// ```
/// use x3d_fi_encoders::{Scene, decode};
///
/// let scene = Scene::new(decode(
///     br#"<X3D><Scene>
///           <PointSet><Coordinate DEF="Ends" point="0 0 0, 1 2 3"/></PointSet>
///           <LineSet><Coordinate USE="Ends"/></LineSet>
///         </Scene></X3D>"#,
/// )?);
/// for coordinate in scene.find_all("Coordinate") {
///     let numbers = coordinate.get("point").and_then(|point| point.floats()).unwrap();
///     assert_eq!(numbers.as_chunks().0, [[0.0, 0.0, 0.0], [1.0, 2.0, 3.0]]);
/// }
/// # Ok::<(), x3d_fi_encoders::Error>(())
/// ```
#[derive(Clone)]
pub struct Scene {
    document: Document,
    /// One for each element, in the order of the start tags. A subtree is therefore a range.
    links: Vec<Links>,
    /// The first node with each `DEF`, listed when one is first asked for.
    defs: OnceLock<HashMap<Box<str>, usize>>,
}

#[derive(Clone)]
struct Links {
    /// The positions of the start tag and the end tag among the document's events.
    event: usize,
    end_event: usize,
    /// The first node after this one's subtree.
    end: usize,
    parent: Option<usize>,
    /// The node that its `USE` names, or else itself.
    resolved: usize,
    fields: Fields,
}

impl Scene {
    /// Links the elements of `document`. Nothing is copied.
    pub fn new(document: Document) -> Self {
        let links = link(document.events());
        Self {
            document,
            links,
            defs: OnceLock::new(),
        }
    }

    /// The document that the tree stands for.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The document, by value.
    pub fn into_document(self) -> Document {
        self.document
    }

    /// The outermost element; in a whole scene, `X3D`.
    pub fn root(&self) -> Node<'_> {
        self.at(0)
    }

    /// The node with this [`Node::index`].
    pub fn node(&self, index: usize) -> Option<Node<'_>> {
        (index < self.links.len()).then(|| self.at(index))
    }

    /// Every node called `name`, such as `"Coordinate"`, in the order of the file.
    pub fn find_all<'a>(&'a self, name: &str) -> impl Iterator<Item = Node<'a>> {
        self.root().find_all(name)
    }

    /// The first node in the file whose `DEF` is exactly `name`.
    pub fn find_def(&self, name: &str) -> Option<Node<'_>> {
        let defs = self.defs.get_or_init(|| {
            let mut defs = HashMap::default();
            for node in self.root().subtree() {
                if let Some(def) = label(node.element(), "DEF") {
                    defs.entry(def.into()).or_insert(node.index);
                }
            }
            defs
        });
        defs.get(name).map(|&index| self.at(index))
    }

    fn at(&self, index: usize) -> Node<'_> {
        Node { scene: self, index }
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Scene").field(&self.document).finish()
    }
}

fn link(events: &[Event]) -> Vec<Links> {
    let mut links: Vec<Links> = Vec::new();
    let mut scope = Scope::default();
    let mut parent = None;
    let mut defs = HashMap::default();
    // A prototype's body has names of its own. Those around it wait here, with the body's index.
    let mut outer_defs = Vec::new();
    for (event, item) in events.iter().enumerate() {
        let index = links.len();
        match (item, parent) {
            (Event::Start(element), _) => {
                let used = label(element, "USE");
                if let (None, Some(def)) = (&used, label(element, "DEF")) {
                    defs.insert(def, index);
                }
                links.push(Links {
                    event,
                    end_event: event,
                    end: index,
                    parent: parent.replace(index),
                    resolved: used.map_or(index, |name| *defs.get(&name).unwrap_or(&index)),
                    fields: scope.enter(element),
                });
                if element.name.local().eq_ignore_ascii_case("ProtoBody") {
                    outer_defs.push((index, mem::take(&mut defs)));
                }
            }
            (Event::End, Some(closed)) => {
                scope.leave();
                (links[closed].end, links[closed].end_event) = (index, event);
                parent = links[closed].parent;
                if let Some((_, outer)) = outer_defs.pop_if(|(body, _)| *body == closed) {
                    defs = outer;
                }
            }
            _ => {}
        }
    }
    links
}

/// The name in a `DEF` or a `USE`. Some writers leave an empty one on every node.
fn label<'a>(element: &'a Element, attribute: &str) -> Option<Cow<'a, str>> {
    let name = element.field(attribute)?.to_text().ok()?;
    (!name.is_empty()).then_some(name)
}

/// One element of a [`Scene`]: an X3D node, or a statement such as `ROUTE`.
///
/// Two are equal if they are the same element of the same scene.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    scene: &'a Scene,
    index: usize,
}

impl<'a> Node<'a> {
    /// Its name as written, without a prefix.
    pub fn name(self) -> &'a str {
        self.element().name.local()
    }

    /// Whether it is called `name`, in any letter case.
    pub fn is(self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name)
    }

    /// Its start tag, with all the attributes that it has itself.
    pub fn element(self) -> &'a Element {
        match &self.scene.document.events()[self.links().event] {
            Event::Start(element) => element,
            _ => unreachable!("links are made for start tags"),
        }
    }

    /// Its position among the scene's elements, from 0. [`Scene::node`] is the way back.
    pub fn index(self) -> usize {
        self.index
    }

    /// The value of `field` as the file has it. A `USE` node has the fields of its `DEF`.
    ///
    /// `None` if the file leaves the field at its default.
    pub fn get(self, field: &str) -> Option<&'a Value> {
        let mut holders = [self, self.resolve()].into_iter();
        holders.find_map(|node| node.element().field(field))
    }

    /// The type of `field`, unless it is unknown, a single string or a node.
    ///
    /// The `value` of a `field` or a `fieldValue` has the type that its declaration gives.
    pub fn field_type(self, field: &str) -> Option<FieldType> {
        self.resolve().links().fields.get(field)
    }

    /// The numbers or truth values of `field` in its own type, however the file stores them.
    ///
    /// The length is a multiple of [`FieldType::components`]. `None` if the field is absent, has no
    /// such type, or holds something else.
    pub fn array(self, field: &str) -> Option<Cow<'a, Array>> {
        let field_type = self.field_type(field)?;
        let array = self.get(field)?.to_array(field_type.scalar())?;
        field_type.fits(&array).then_some(array)
    }

    /// The text directly inside it, such as a `Script`'s source.
    pub fn text(self) -> String {
        let mut text = String::new();
        let mut start = self.links().event + 1;
        // The children are stepped over, or the text of every node would cost size times depth.
        let children = self
            .children()
            .map(|child| (child.links().event, child.links().end_event));
        let end = self.links().end_event;
        for (from, to) in children.chain([(end, end)]) {
            for event in &self.scene.document.events()[start..from] {
                match event {
                    Event::Text(value) => text += &value.to_string(),
                    Event::CData(section) => text += section,
                    _ => {}
                }
            }
            start = to + 1;
        }
        text
    }

    /// The node that its `USE` names: the last one before it with that `DEF`, in the same prototype
    /// body if it is in one. Without a `USE`, or if there is no such node, it is this node itself.
    #[must_use]
    pub fn resolve(self) -> Self {
        self.scene.at(self.links().resolved)
    }

    /// The element that it is written in; `None` for the root.
    pub fn parent(self) -> Option<Self> {
        Some(self.scene.at(self.links().parent?))
    }

    /// The elements written directly inside it. For a `USE` node, [`resolve`](Self::resolve) first.
    pub fn children(self) -> impl Iterator<Item = Self> {
        iter::successors(self.first_child(), |child| child.next_sibling())
    }

    /// Every node called `name` among this one and those written inside it, in the order of the file.
    pub fn find_all(self, name: &str) -> impl Iterator<Item = Self> {
        self.subtree().filter(move |node| node.is(name))
    }

    pub(super) fn first_child(self) -> Option<Self> {
        self.subtree().nth(1)
    }

    pub(super) fn next_sibling(self) -> Option<Self> {
        let next = self.scene.node(self.links().end)?;
        (next.links().parent == self.links().parent).then_some(next)
    }

    fn subtree(self) -> impl Iterator<Item = Self> {
        (self.index..self.links().end).map(|index| self.scene.at(index))
    }

    fn links(self) -> &'a Links {
        &self.scene.links[self.index]
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.scene, other.scene) && self.index == other.index
    }
}

impl Eq for Node<'_> {}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}> #{}", self.name(), self.index)
    }
}
