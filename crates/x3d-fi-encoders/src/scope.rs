//! The type of each attribute, as a scene is walked.

use foldhash::HashMap;

use crate::document::Recent;
use crate::field::nodes::{self, NodeFields};
use crate::{Element, FieldType, Name};

/// Prototypes and their fields are followed up to this many, which bounds the memory that it takes.
/// After that every `fieldValue` stays text, which loses nothing.
const MAX_DECLARATIONS: usize = 1 << 18;

/// The elements of X3D that hold typed values or nodes, and are not nodes themselves.
const STATEMENTS: [&str; 8] = [
    "Scene",
    "ProtoDeclare",
    "ExternProtoDeclare",
    "ProtoInterface",
    "ProtoBody",
    "ProtoInstance",
    "field",
    "fieldValue",
];

/// The types of one element's attributes.
#[derive(Clone, Copy)]
pub(crate) enum Fields {
    Unknown,
    Node(&'static NodeFields),
    /// `field` and `fieldValue`, whose `value` has the type that a declaration gives.
    Value(FieldType),
}

impl Fields {
    /// The type of the attribute with this qualified name.
    pub(crate) fn get(self, attribute: &str) -> Option<FieldType> {
        match self {
            Self::Unknown => None,
            Self::Node(fields) => nodes::type_in(fields, attribute),
            Self::Value(field_type) => attribute
                .eq_ignore_ascii_case("value")
                .then_some(field_type),
        }
    }
}

/// What an open element means to its children. A number is an index into `Scope::interfaces`.
#[derive(Clone, Copy)]
enum Role {
    Other,
    Declaration(usize),
    Instance(usize),
    /// The prototypes declared inside a body, from this many on, end with it.
    Body(usize),
}

/// Follows prototype declarations through a document.
#[derive(Default)]
pub(crate) struct Scope {
    /// The root's name, if it is X3D's. No other document has typed attributes.
    root: Option<Name>,
    open: Vec<Role>,
    /// The fields of built-in nodes.
    nodes: Recent<&'static NodeFields>,
    declarations: usize,
    interfaces: Vec<HashMap<String, FieldType>>,
    visible: HashMap<String, usize>,
    /// Each visible prototype's name, with the one that it hides.
    declared: Vec<(String, Option<usize>)>,
}

impl Scope {
    /// Whether a document with this root is an X3D scene, or a piece of one.
    ///
    /// Only `X3D` counts in any letter case: `<text>` or `<group>` is the root of much other XML.
    pub(crate) fn is_x3d(root: &Name) -> bool {
        let name = root.local();
        name.eq_ignore_ascii_case("X3D")
            || (STATEMENTS.contains(&name) && !["ProtoInterface", "ProtoBody"].contains(&name))
            || nodes::is_exact_name(name)
    }

    pub(crate) fn enter(&mut self, element: &Element) -> Fields {
        self.enter_with(&element.name, |name| element.field(name)?.as_str())
    }

    /// Like [`Self::enter`], for an element whose attributes are not built yet.
    pub(crate) fn enter_with<'a>(
        &mut self,
        name: &Name,
        attribute: impl Fn(&str) -> Option<&'a str>,
    ) -> Fields {
        if self.open.is_empty() {
            self.root = Self::is_x3d(name).then(|| name.clone());
        }
        let (role, fields) = match (self.is_own(name), self.nodes.get(name)) {
            (false, _) => (Role::Other, Fields::Unknown),
            (true, Some(fields)) => (Role::Other, Fields::Node(fields)),
            (true, None) => self.classify(name, attribute),
        };
        self.open.push(role);
        fields
    }

    /// Whether this element of the scene has the source of a script or a shader as its text.
    pub(crate) fn holds_source(&self, name: &Name) -> bool {
        self.is_one_of(name, &["Script", "ShaderPart", "ShaderProgram"])
    }

    /// Whether X3D allows this element of the scene no content, not even white space.
    pub(crate) fn must_be_empty(&self, element: &Element) -> bool {
        const EMPTY: [&str; 7] = [
            "meta",
            "component",
            "unit",
            "connect",
            "ROUTE",
            "IMPORT",
            "EXPORT",
        ];
        self.is_one_of(&element.name, &EMPTY)
            || (self.is_own(&element.name) && element.field("USE").is_some())
    }

    fn is_one_of(&self, name: &Name, names: &[&str]) -> bool {
        let is_named = |known: &&str| known.eq_ignore_ascii_case(name.local());
        names.iter().any(is_named) && self.is_own(name)
    }

    /// Whether the document is a scene, and `name` is not in a foreign namespace.
    fn is_own(&self, name: &Name) -> bool {
        let namespace = name.namespace();
        let is_in = |root: &Name| namespace.is_empty() || namespace == root.namespace();
        self.root.as_ref().is_some_and(is_in)
    }

    pub(crate) fn leave(&mut self) {
        let Some(Role::Body(first)) = self.open.pop() else {
            return;
        };
        for (name, hidden) in self.declared.drain(first..).rev() {
            match hidden {
                Some(interface) => self.visible.insert(name, interface),
                None => self.visible.remove(&name),
            };
        }
    }

    fn classify<'a>(
        &mut self,
        element: &Name,
        attribute: impl Fn(&str) -> Option<&'a str>,
    ) -> (Role, Fields) {
        let parent = self.open.last().copied().unwrap_or(Role::Other);
        let name = || attribute("name").unwrap_or_default();
        let value =
            |known: Option<FieldType>| (Role::Other, known.map_or(Fields::Unknown, Fields::Value));
        let statement = STATEMENTS
            .into_iter()
            .find(|known| known.eq_ignore_ascii_case(element.local()));
        let role = match (statement.unwrap_or_default(), parent) {
            ("ProtoDeclare" | "ExternProtoDeclare" | "ProtoInstance", _)
                if self.declarations >= MAX_DECLARATIONS =>
            {
                Role::Other
            }
            ("ProtoDeclare" | "ExternProtoDeclare", _) => Role::Declaration(self.declare(name())),
            ("ProtoInterface", Role::Declaration(_)) => parent,
            ("ProtoBody", _) => Role::Body(self.declared.len()),
            ("ProtoInstance", _) => self
                .visible
                .get(name())
                .copied()
                .map_or(Role::Other, Role::Instance),
            ("field", _) => {
                let declared = attribute("type").and_then(FieldType::from_name);
                if let (Role::Declaration(interface), Some(declared)) = (parent, declared)
                    && self.declarations < MAX_DECLARATIONS
                {
                    self.declarations += 1;
                    self.interfaces[interface].insert(name().into(), declared);
                }
                return value(declared);
            }
            ("fieldValue", Role::Instance(interface)) => {
                return value(self.interfaces[interface].get(name()).copied());
            }
            ("", _) => {
                // A node such as `Appearance` has no typed field, and so no line in the table.
                let fields = nodes::fields_of(element.local()).unwrap_or_default();
                self.nodes.insert(element, fields);
                return (Role::Other, Fields::Node(fields));
            }
            _ => Role::Other,
        };
        (role, Fields::Unknown)
    }

    fn declare(&mut self, name: &str) -> usize {
        self.declarations += 1;
        let interface = self.interfaces.len();
        self.interfaces.push(HashMap::default());
        let hidden = self.visible.insert(name.into(), interface);
        self.declared.push((name.into(), hidden));
        interface
    }
}
