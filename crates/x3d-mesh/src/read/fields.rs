//! The values of fields, with X3D's defaults and the file's units.

use std::borrow::Cow;

use deltapack_core::Budget;
use deltapack_core::message::excerpt;
use foldhash::{HashMap, HashSet};
use glam::{DQuat, DVec3};
use x3d_fi_encoders::{Node, Scene, Value};

use super::kinds;
use crate::geometry::Points;
use crate::list::{List, Rows};
use crate::omitted::{Omitted, Role};
use crate::{Error, Result, placement};

/// Reads fields, and keeps count of what is left out.
pub(super) struct Reader<'a> {
    pub(super) scene: &'a Scene,
    pub(super) budget: Budget,
    pub(super) omitted: Omitted,
    /// Metres in the file's unit of length. Lengths stay in that unit, and the root scales them.
    pub(super) metres: f64,
    /// Radians in the file's unit of angle.
    pub(super) radians: f64,
    /// By their nodes, which many geometries may use. A binary file can hold any list as text.
    pub(super) points: HashMap<usize, Points<'a>>,
    pub(super) rows: HashMap<usize, Rows<'a>>,
    counted: HashSet<usize>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(scene: &'a Scene, budget: Budget) -> Self {
        let mut reader = Self {
            scene,
            budget,
            omitted: Omitted::default(),
            metres: 1.0,
            radians: 1.0,
            points: HashMap::default(),
            rows: HashMap::default(),
            counted: HashSet::default(),
        };
        let heads = scene.root().children().filter(|child| child.is("head"));
        for unit in heads.flat_map(Node::children).filter(|it| it.is("unit")) {
            match (
                text(unit, "category"),
                reader.number(unit, "conversionFactor", 1.0),
            ) {
                (_, ..=0.0) => reader.misfit(unit, "conversionFactor"),
                (Some("length"), factor) => reader.metres = factor,
                (Some("angle"), factor) => reader.radians = factor,
                _ => {}
            }
        }
        reader
    }

    /// The node that `written` stands for. A `USE` may come before its `DEF`.
    pub(super) fn resolve(&mut self, written: Node<'a>) -> Option<Node<'a>> {
        let node = written.resolve();
        let Some(name) = (node == written).then(|| text(written, "USE")).flatten() else {
            return Some(node);
        };
        let later = self.scene.find_def(name).filter(|&it| it != written);
        if later.is_none() {
            self.omitted.add(Role::Content, "undefined USE node", 1);
        }
        later
    }

    /// The nodes inside `parent`, each as it is written and as what it stands for.
    pub(super) fn children(&mut self, parent: Node<'a>) -> Vec<(Node<'a>, Node<'a>)> {
        let children = parent.children();
        Vec::from_iter(children.filter_map(|written| Some((written, self.resolve(written)?))))
    }

    pub(super) fn omit(&mut self, node: Node<'a>) {
        if self.counted.insert(node.index())
            && let Some((role, noun)) = kinds::omitted_kind(node)
        {
            self.omitted.add(role, &noun, 1);
        }
    }

    /// A player takes the default for a single value that it cannot read, and so do we.
    fn misfit(&mut self, node: Node<'_>, field: &str) {
        let noun = format!("unreadable {}.{field} value", excerpt(node.name()));
        self.omitted.add(Role::Content, &noun, 1);
    }

    /// A single value that the file gives.
    fn given<const N: usize>(&mut self, node: Node<'_>, field: &str) -> Option<[f64; N]> {
        let numbers = match node.get(field)?.doubles() {
            Some(numbers) if numbers.is_empty() => return None,
            numbers => numbers.and_then(|numbers| <[f64; N]>::try_from(&*numbers).ok()),
        };
        let numbers = numbers.filter(|all| all.iter().all(|&it| (it as f32).is_finite()));
        if numbers.is_none() {
            self.misfit(node, field);
        }
        numbers
    }

    pub(super) fn numbers<const N: usize>(
        &mut self,
        node: Node<'_>,
        field: &str,
        default: [f64; N],
    ) -> [f64; N] {
        self.given(node, field).unwrap_or(default)
    }

    pub(super) fn number(&mut self, node: Node<'_>, field: &str, default: f64) -> f64 {
        self.numbers(node, field, [default])[0]
    }

    /// The default is in metres, whatever the file's unit.
    pub(super) fn lengths<const N: usize>(
        &mut self,
        node: Node<'_>,
        field: &str,
        default: [f64; N],
    ) -> [f32; N] {
        let default = default.map(|length| length / self.metres);
        self.numbers(node, field, default).map(|it| it as f32)
    }

    /// In radians; 0 by default.
    pub(super) fn angle(&mut self, node: Node<'_>, field: &str) -> f32 {
        (self.number(node, field, 0.0) * self.radians) as f32
    }

    pub(super) fn rotation(&mut self, node: Node<'_>, field: &str) -> DQuat {
        let [x, y, z, angle] = self.numbers(node, field, [0.0; 4]);
        placement::rotation(DVec3::new(x, y, z), angle * self.radians)
    }

    /// VRML's `TRUE` and Python's `True` are common, and players take them.
    pub(super) fn switch(&mut self, node: Node<'_>, field: &str, default: bool) -> bool {
        let Some(value) = node.get(field) else {
            return default;
        };
        let word = value.as_str().map(str::trim_ascii);
        let is = |spelled| word.is_some_and(|word| word.eq_ignore_ascii_case(spelled));
        match value.bools().as_deref() {
            Some(&[given]) => given,
            Some([]) => default,
            _ if is("true") || is("false") => is("true"),
            _ => {
                self.misfit(node, field);
                default
            }
        }
    }

    /// A list of tuples, which is empty by default. A last one that is not whole is left out.
    pub(super) fn tuples<T: Number>(
        &mut self,
        node: Node<'a>,
        field: &str,
        width: usize,
    ) -> Result<Rows<'a, T>> {
        let Some(value) = node.get(field) else {
            let numbers = List::default();
            return Ok(Rows { numbers, width });
        };
        let mut numbers = T::all_of(value).ok_or_else(|| {
            Error::invalid(format!(
                "{}.{field} is not a list of {}",
                excerpt(node.name()),
                T::NOUN
            ))
        })?;
        if !numbers.len().is_multiple_of(width) {
            self.misfit(node, field);
            numbers = numbers[..numbers.len() / width * width].to_vec().into();
        }
        if let Cow::Owned(numbers) = &numbers {
            self.budget.charge_len(size_of_val(&numbers[..]))?;
        }
        let numbers = numbers.into();
        Ok(Rows { numbers, width })
    }

    pub(super) fn indices(&mut self, node: Node<'a>, field: &str) -> Result<List<'a, i32>> {
        Ok(self.tuples(node, field, 1)?.numbers)
    }
}

/// What a list can be made of.
pub(super) trait Number: Copy + 'static {
    const NOUN: &str = "numbers";
    fn all_of(value: &Value) -> Option<Cow<'_, [Self]>>;
}

impl Number for f32 {
    fn all_of(value: &Value) -> Option<Cow<'_, [Self]>> {
        value.floats()
    }
}

impl Number for f64 {
    fn all_of(value: &Value) -> Option<Cow<'_, [Self]>> {
        value.doubles()
    }
}

impl Number for i32 {
    const NOUN: &str = "whole numbers";
    fn all_of(value: &Value) -> Option<Cow<'_, [Self]>> {
        value.ints()
    }
}

/// A string that `node` has itself, and not by way of a `USE`. Some writers leave empty ones on every node.
pub(super) fn text<'a>(node: Node<'a>, field: &str) -> Option<&'a str> {
    let mut attributes = node.element().attributes.iter();
    let found = attributes.find(|it| it.name.as_str().eq_ignore_ascii_case(field))?;
    found.value.as_str().filter(|text| !text.is_empty())
}

/// The field of its parent that `written` goes into, if the file says.
pub(super) fn container(written: Node<'_>) -> Option<&str> {
    text(written, "containerField")
}

/// Whether `node` has its parent's name. VTK names a block so, and so do we what a `DEF` cannot hold.
pub(super) fn holds_name(node: Node<'_>) -> bool {
    node.is("MetadataString") && text(node, "name") == Some("name")
}

/// That of a group or a shape.
pub(super) fn name(node: Node<'_>) -> Option<Cow<'_, str>> {
    let holder = node.children().find(|&child| holds_name(child));
    let held = holder.and_then(|it| it.element().get("value")?.strings()?.pop());
    held.map(Cow::from).or(text(node, "DEF").map(Cow::from))
}

/// How an error names `node`, so that it can be found even without a `DEF`.
pub(super) fn describe(scene: &Scene, node: Node<'_>) -> String {
    let kind = node.name();
    if let Some(name) = text(node, "DEF") {
        return format!("{kind} `{name}`");
    }
    let number = 1 + scene.find_all(kind).take_while(|&it| it != node).count();
    let mut around = std::iter::successors(node.parent(), |it| it.parent());
    match around.find_map(|it| text(it, "DEF")) {
        Some(name) => format!("{kind} number {number}, in `{name}`"),
        None => format!("{kind} number {number}"),
    }
}
