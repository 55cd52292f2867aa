//! Whether two documents hold the same scene.

use std::collections::BTreeMap;
use std::iter::Peekable;
use std::{fmt, slice};

use deltapack_core::builders;
use foldhash::HashMap;

use crate::encoding::float::{Float, distance};
use crate::error::excerpt;
use crate::field::{Scalar, parse};
use crate::scope::{Fields, Scope};
use crate::tolerance::Quantity;
use crate::xml::normalize_line_ends;
use crate::{Array, Attribute, Document, Element, Event, FieldType, Name, Value};

/// How to compare documents.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DiffOptions {
    /// How far apart two numbers in a list of positions or heights may be and still be equal.
    ///
    /// Each other field is allowed what [`WriteOptions::tolerance`](crate::WriteOptions::tolerance)
    /// allows it.
    pub tolerance: f64,
}

impl DiffOptions {
    builders! {
        with_tolerance => tolerance: f64,
    }
}

/// One way in which two documents differ. It prints as a line: the path, then the detail.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// Where, such as `/X3D/Scene/Shape[2]/Box/@size`.
    pub path: String,
    /// What the first document has there, and what the second has.
    pub detail: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path, self.detail)
    }
}

/// The differences between two documents, in order, up to the first in their structure.
///
/// Fields are compared by their type, in any order. Comments, processing instructions, the DOCTYPE,
/// prefixes, schema locations, the white space around text and the kind of a script's line ends are
/// not part of the scene.
pub fn diff<'a>(
    first: &'a Document,
    second: &'a Document,
    options: &DiffOptions,
) -> impl Iterator<Item = Difference> + use<'a> {
    let mut walk = Walk {
        sides: [first, second].map(Side::new),
        tolerance: options.tolerance,
        scope: Scope::default(),
        open: Vec::new(),
        parted: false,
    };
    std::iter::from_fn(move || walk.step()).flatten()
}

/// One document's scene.
struct Side<'a> {
    events: Peekable<slice::Iter<'a, Event>>,
    /// X3D means the same with and without its namespace.
    own_namespace: &'a str,
}

impl<'a> Side<'a> {
    fn new(document: &'a Document) -> Self {
        let root = &document.root().name;
        Self {
            events: document.events().iter().peekable(),
            own_namespace: if Scope::is_x3d(root) {
                root.namespace()
            } else {
                ""
            },
        }
    }

    /// The text up to the next tag.
    fn text(&mut self) -> String {
        let mut text = String::new();
        while let Some(event) = self
            .events
            .next_if(|event| !matches!(event, Event::Start(_) | Event::End))
        {
            match event {
                Event::Text(value) => text += &value.to_string(),
                Event::CData(section) => text += section,
                Event::EntityReference(entity) => text += &format!("&{};", entity.name),
                _ => {}
            }
        }
        text
    }

    fn key(&self, name: &'a Name) -> (&'a str, &'a str) {
        let namespace = Some(name.namespace()).filter(|&uri| uri != self.own_namespace);
        (name.local(), namespace.unwrap_or_default())
    }
}

/// An open element.
struct Step<'a> {
    name: &'a str,
    /// Among the siblings of that name, from 1.
    position: usize,
    children: HashMap<&'a str, usize>,
    holds_source: bool,
}

struct Walk<'a> {
    sides: [Side<'a>; 2],
    tolerance: f64,
    scope: Scope,
    open: Vec<Step<'a>>,
    parted: bool,
}

impl<'a> Walk<'a> {
    /// Compares the next text and the tag after it.
    fn step(&mut self) -> Option<Vec<Difference>> {
        if self.parted {
            return None;
        }
        let mut found = Vec::new();
        let mut texts = self.sides.each_mut().map(Side::text);
        if self.open.last().is_some_and(|parent| parent.holds_source) {
            texts = texts.map(|text| normalize_line_ends(&text).into_owned());
        }
        let [first, second] = texts;
        if let Some(detail) = compare_text(first.trim_ascii(), second.trim_ascii()) {
            found.push(self.difference("/text()", detail));
        }
        let [one, other] = &mut self.sides;
        match (one.events.next()?, other.events.next()?) {
            (Event::End, Event::End) => {
                self.scope.leave();
                self.open.pop();
            }
            (Event::Start(first), Event::Start(second))
                if one.key(&first.name) == other.key(&second.name) =>
            {
                let fields = self.scope.enter(first);
                self.enter(&first.name);
                self.compare_attributes([first, second], fields, &mut found);
            }
            (first, second) => {
                self.parted = true;
                let [first, second] = [first, second].map(|event| match event {
                    Event::Start(element) => {
                        format!("<{}>", excerpt(&format!("{:?}", element.name)))
                    }
                    _ => "no more children".into(),
                });
                found.push(self.difference("", format!("{first} against {second}")));
            }
        }
        Some(found)
    }

    fn enter(&mut self, name: &'a Name) {
        let (name, holds_source) = (name.as_str(), self.scope.holds_source(name));
        let position = self.open.last_mut().map_or(1, |parent| {
            *parent
                .children
                .entry(name)
                .and_modify(|seen| *seen += 1)
                .or_insert(1)
        });
        let children = HashMap::default();
        self.open.push(Step {
            name,
            position,
            children,
            holds_source,
        });
    }

    fn compare_attributes(
        &self,
        elements: [&Element; 2],
        fields: Fields,
        found: &mut Vec<Difference>,
    ) {
        let mut pairs = BTreeMap::<_, [Option<&Attribute>; 2]>::new();
        for (side, element) in elements.into_iter().enumerate() {
            for attribute in element
                .attributes
                .iter()
                .filter(|each| !each.name.is_schema_hint())
            {
                let key = (attribute.name.local(), attribute.name.namespace());
                pairs.entry(key).or_default()[side] = Some(attribute);
            }
        }
        for ((name, _), pair) in pairs {
            let detail = match pair {
                [Some(first), Some(second)] if first.value == second.value => None,
                [Some(first), Some(second)] => {
                    let field_type = fields.get(first.name.as_str());
                    let quantity = Quantity::of(elements[0], first.name.as_str(), field_type);
                    compare_values(
                        &first.value,
                        &second.value,
                        field_type,
                        quantity,
                        self.tolerance,
                    )
                }
                [Some(_), None] => Some("only in the first".into()),
                [None, _] => Some("only in the second".into()),
            };
            found.extend(detail.map(|detail| self.difference(&format!("/@{name}"), detail)));
        }
    }

    fn difference(&self, leaf: &str, detail: String) -> Difference {
        let steps = self.open.iter().map(|step| match step.position {
            1 => format!("/{}", step.name),
            position => format!("/{}[{position}]", step.name),
        });
        let path = steps.collect::<String>() + leaf;
        let path = if path.is_empty() { "/".into() } else { path };
        Difference { path, detail }
    }
}

fn compare_values(
    first: &Value,
    second: &Value,
    field_type: Option<FieldType>,
    quantity: Quantity,
    tolerance: f64,
) -> Option<String> {
    let held = [first, second].map(|value| match value {
        Value::Array(array) => Scalar::of(array),
        Value::Text(_) => None,
    });
    for scalar in field_type
        .map(FieldType::scalar)
        .into_iter()
        .chain(held.into_iter().flatten())
    {
        if let Some((first, second)) = first.to_array(scalar).zip(second.to_array(scalar)) {
            return compare_arrays(&first, &second, quantity, tolerance);
        }
    }
    let [first, second] = [first, second].map(Value::to_string);
    let is_list = field_type.is_some_and(FieldType::is_string_list);
    if is_list && parse::strings(&first).is_some_and(|list| Some(list) == parse::strings(&second)) {
        return None;
    }
    compare_text(&first, &second)
}

fn compare_arrays(
    first: &Array,
    second: &Array,
    quantity: Quantity,
    tolerance: f64,
) -> Option<String> {
    match (first, second) {
        (Array::Float(a), Array::Float(b)) => compare_reals(a, b, quantity, tolerance),
        (Array::Double(a), Array::Double(b)) => compare_reals(a, b, quantity, tolerance),
        (Array::Int(a), Array::Int(b)) => compare_lists(a, b, |a, b| a == b),
        (Array::Boolean(a), Array::Boolean(b)) => compare_lists(a, b, |a, b| a == b),
        _ => unreachable!("both were read as the same scalar"),
    }
}

/// Names an allowance below the tolerance, or a difference within the tolerance would puzzle.
fn compare_reals<T: Float + fmt::Debug>(
    first: &[T],
    second: &[T],
    quantity: Quantity,
    tolerance: f64,
) -> Option<String> {
    let allowance = quantity.allowance(tolerance).unwrap_or(0.0);
    let detail = compare_lists(first, second, |a, b| distance(a, b) <= allowance)?;
    Some(if allowance >= tolerance || first.len() != second.len() {
        detail
    } else if allowance == 0.0 {
        format!("{detail}; the tolerance does not apply to this field")
    } else {
        format!("{detail}; this field may differ by {allowance} at most")
    })
}

fn compare_lists<T: Copy + fmt::Debug>(
    first: &[T],
    second: &[T],
    same: impl Fn(T, T) -> bool,
) -> Option<String> {
    let len = first.len();
    if len != second.len() {
        return Some(format!("a length of {len} against {}", second.len()));
    }
    let mut differing = (0..len).filter(|&at| !same(first[at], second[at]));
    let at = differing.next()?;
    let pair = format!("{:?} against {:?}", first[at], second[at]);
    Some(match (len, 1 + differing.count()) {
        (1, _) => pair,
        (_, count) => format!("{pair} at index {at} ({count} of {len} values differ)"),
    })
}

fn compare_text(first: &str, second: &str) -> Option<String> {
    /// The characters shown before the first that differs.
    const LEAD: usize = 20;
    if first == second {
        return None;
    }
    let common = first
        .chars()
        .zip(second.chars())
        .take_while(|(a, b)| a == b);
    let skipped = first.chars().take(common.count().saturating_sub(LEAD));
    let start: usize = skipped.map(char::len_utf8).sum();
    let cut = if start > 0 { "…" } else { "" };
    let [first, second] = [first, second].map(|text| excerpt(&text[start..]));
    Some(format!("`{cut}{first}` against `{cut}{second}`"))
}
