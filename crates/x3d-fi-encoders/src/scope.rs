//! The type of each attribute, as a scene is walked.

use foldhash::HashMap;

use crate::field::nodes::{self, NodeFields};
use crate::{Element, FieldType, Name};

/// Prototypes and their fields are followed up to this many, which bounds the memory that it takes.
/// After that every `fieldValue` stays text, which loses nothing.
const MAX_DECLARATIONS: usize = 1 << 18;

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
            Self::Value(field_type) => (attribute == "value").then_some(field_type),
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
    declarations: usize,
    interfaces: Vec<HashMap<String, FieldType>>,
    visible: HashMap<String, usize>,
    /// Each visible prototype's name, with the one that it hides.
    declared: Vec<(String, Option<usize>)>,
}

impl Scope {
    /// Whether a document with this root is an X3D scene, or a piece of one.
    pub(crate) fn is_x3d(root: &Name) -> bool {
        const STATEMENTS: [&str; 7] = [
            "X3D",
            "Scene",
            "ProtoDeclare",
            "ExternProtoDeclare",
            "ProtoInstance",
            "field",
            "fieldValue",
        ];
        STATEMENTS.contains(&root.local()) || nodes::fields_of(root.local()).is_some()
    }

    pub(crate) fn enter(&mut self, element: &Element) -> Fields {
        self.enter_with(&element.name, |name| element.get(name)?.as_str())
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
        let is_x3d =
            |root: &Name| name.namespace().is_empty() || name.namespace() == root.namespace();
        let (role, fields) = match &self.root {
            Some(root) if is_x3d(root) => self.classify(name.local(), attribute),
            _ => (Role::Other, Fields::Unknown),
        };
        self.open.push(role);
        fields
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
        element: &str,
        attribute: impl Fn(&str) -> Option<&'a str>,
    ) -> (Role, Fields) {
        let parent = self.open.last().copied().unwrap_or(Role::Other);
        let name = || attribute("name").unwrap_or_default();
        let value =
            |known: Option<FieldType>| (Role::Other, known.map_or(Fields::Unknown, Fields::Value));
        let role = match (element, parent) {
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
            _ => {
                let fields = nodes::fields_of(element);
                return (Role::Other, fields.map_or(Fields::Unknown, Fields::Node));
            }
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
