//! From a start tag to an element with typed fields.

use std::borrow::Cow;
use std::sync::Arc;

use deltapack_core::Budget;
use foldhash::{HashMap, HashSet};

use super::dtd::{AttributeRules, Dtd};
use super::entities::Entities;
use super::syntax::{Attributes, WHITE_SPACE};
use crate::document::{Checker, Slot};
use crate::error::excerpt;
use crate::field::{Rounding, parse};
use crate::scope::Scope;
use crate::{Attribute, Element, FieldType, Name, Namespace, Result, Value};

/// A typed value of this length is worth handing to another thread.
const DEFERRED_LEN: usize = 12;

/// A field that is not parsed yet.
#[derive(PartialEq)]
pub(super) struct RawField<'a> {
    text: Cow<'a, str>,
    /// Whether `text` still has its tabs and line ends. Between numbers they do no harm.
    has_line_ends: bool,
    field_type: Option<FieldType>,
}

impl RawField<'_> {
    pub(super) fn len(&self) -> usize {
        self.text.len()
    }

    /// An array if the text fits the field's type, and else the text; and what it has lost.
    pub(super) fn parse(&self, budget: &Budget) -> Result<(Value, Rounding)> {
        if let Some(field_type) = self.field_type
            && let Some((array, rounding)) = parse::field(&self.text, field_type, budget)?
        {
            budget.charge_len(Budget::ALLOCATION_OVERHEAD)?;
            return Ok((Value::Array(array), rounding));
        }
        Ok((Value::Text(self.to_text(budget)?), Rounding::default()))
    }

    fn to_text(&self, budget: &Budget) -> Result<Arc<str>> {
        if self.has_line_ends && self.text.bytes().any(|byte| byte < b' ') {
            return Ok(budget.share(&Entities::default().attribute_value(&self.text, budget)?)?);
        }
        Ok(budget.share(&self.text)?)
    }
}

/// Reads the start tags of one document.
pub(super) struct Tags<'a> {
    budget: &'a Budget,
    scope: Scope,
    names: HashMap<&'a str, Name>,
    no_namespace: Arc<str>,
    /// The bytes of the current tag's names that have not been charged yet.
    owed: usize,
    /// The current tag's attributes; kept for its allocation.
    fields: Vec<(&'a str, RawField<'a>)>,
    /// The fields that lost digits.
    pub(super) roundings: Vec<(Slot, Rounding)>,
}

impl<'a> Tags<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        Self {
            budget,
            scope: Scope::default(),
            names: HashMap::default(),
            no_namespace: Arc::default(),
            owed: 0,
            fields: Vec::new(),
            roundings: Vec::new(),
        }
    }

    /// Reads what lies between `<` and `>` or `/>`. It is to be event number `event`. Long fields
    /// are left empty and passed to `defer`.
    pub(super) fn start(
        &mut self,
        tag: &'a str,
        event: usize,
        dtd: Option<&'a Dtd>,
        checker: &mut Checker,
        mut defer: impl FnMut(Slot, RawField<'a>),
    ) -> Result<Element> {
        let is_space = |byte: u8| WHITE_SPACE.contains(&byte.into());
        let (name, rest) = tag.split_at(tag.bytes().position(is_space).unwrap_or(tag.len()));
        let mut fields = std::mem::take(&mut self.fields);
        for attribute in Attributes(rest) {
            let raw = attribute.map_err(|error| error.within(excerpt(name)))?;
            let context = || format!("{}.{}", excerpt(name), excerpt(raw.name));
            let value = self
                .expand(raw.value, raw.is_plain, dtd)
                .map_err(|error| error.within(context()))?;
            self.budget.push(&mut fields, (raw.name, value))?;
        }
        if let Some(rules) = dtd.and_then(|dtd| dtd.rules.get(name)) {
            self.apply(rules, dtd, &mut fields)?;
        }
        let namespaces = self.take_namespaces(&mut fields)?;
        checker.open(&namespaces)?;
        let name = self.name(name, true, checker)?;
        let types = self.scope.enter_with(&name, |wanted| {
            Some(
                &*fields
                    .iter()
                    .find(|field| field.0.eq_ignore_ascii_case(wanted))?
                    .1
                    .text,
            )
        });
        let mut attributes = self.budget.vec(fields.len())?;
        for (name, mut field) in fields.drain(..) {
            field.field_type = types.get(name);
            let slot = Slot {
                event,
                attribute: attributes.len(),
            };
            let value = if field.len() < DEFERRED_LEN || field.field_type.is_none() {
                self.keep(slot, field.parse(self.budget)?)?
            } else {
                defer(slot, field);
                Value::empty()
            };
            let name = self.name(name, false, checker)?;
            attributes.push(Attribute { name, value });
        }
        self.fields = fields;
        self.budget
            .charge_len(std::mem::take(&mut self.owed) + Budget::ALLOCATION_OVERHEAD)?;
        let element = Element {
            name,
            namespaces,
            attributes,
        };
        checker.check_names(&element)?;
        Ok(element)
    }

    /// The value of a parsed field. What it has lost is noted.
    pub(super) fn keep(
        &mut self,
        slot: Slot,
        (value, rounding): (Value, Rounding),
    ) -> Result<Value> {
        if rounding.change > 0.0 {
            self.budget.push(&mut self.roundings, (slot, rounding))?;
        }
        Ok(value)
    }

    pub(super) fn end(&mut self) {
        self.scope.leave();
    }

    fn expand(&self, raw: &'a str, is_plain: bool, dtd: Option<&Dtd>) -> Result<RawField<'a>> {
        let text = match dtd {
            _ if is_plain => raw.into(),
            Some(dtd) => dtd.entities.attribute_value(raw, self.budget)?.into(),
            None => Entities::default()
                .attribute_value(raw, self.budget)?
                .into(),
        };
        Ok(RawField {
            text,
            has_line_ends: is_plain,
            field_type: None,
        })
    }

    /// Adds the defaults of the internal subset, and tidies the values that it calls tokens.
    fn apply(
        &self,
        rules: &'a AttributeRules,
        dtd: Option<&Dtd>,
        fields: &mut Vec<(&'a str, RawField<'a>)>,
    ) -> Result<()> {
        let given: HashSet<_> = fields.iter().map(|field| field.0).collect();
        for (name, default) in rules
            .defaults
            .iter()
            .filter(|rule| !given.contains(&*rule.0))
        {
            self.budget.charge_len(default.len())?;
            self.budget
                .push(fields, (name, self.expand(default, false, dtd)?))?;
        }
        for (_, field) in fields
            .iter_mut()
            .filter(|field| rules.is_tokenized(field.0))
        {
            // In a value that was expanded, a tab or a line end came from a reference, and stays.
            let is_space = |c| c == ' ' || (field.has_line_ends && WHITE_SPACE.contains(&c));
            let tokens = field.text.split(is_space).filter(|token| !token.is_empty());
            self.budget.charge_len(field.text.len())?;
            let mut tidy: String = tokens.flat_map(|token| [token, " "]).collect();
            tidy.pop();
            field.text = tidy.into();
        }
        Ok(())
    }

    fn take_namespaces(&self, fields: &mut Vec<(&'a str, RawField<'a>)>) -> Result<Vec<Namespace>> {
        let prefix_of = |name: &'a str| match name.strip_prefix("xmlns")? {
            "" => Some(""),
            rest => rest.strip_prefix(':').filter(|prefix| !prefix.is_empty()),
        };
        let mut namespaces = Vec::new();
        if !fields.iter().any(|field| field.0.starts_with("xmlns")) {
            return Ok(namespaces);
        }
        for (name, field) in fields.extract_if(.., |field| prefix_of(field.0).is_some()) {
            let prefix = self.budget.share(prefix_of(name).unwrap_or_default())?;
            let uri = field.to_text(self.budget)?;
            self.budget
                .push(&mut namespaces, Namespace { prefix, uri })?;
        }
        Ok(namespaces)
    }

    /// An element without a prefix takes the default namespace; an attribute takes none.
    fn name(&mut self, qualified: &'a str, is_element: bool, checker: &Checker) -> Result<Name> {
        // In most scenes no name has a namespace, and one that is known needs no second look.
        if !checker.has_declarations()
            && let Some(name) = self
                .names
                .get(qualified)
                .filter(|name| name.namespace().is_empty())
        {
            self.owed += qualified.len();
            return Ok(name.clone());
        }
        let namespace = match qualified.bytes().position(|byte| byte == b':') {
            Some(colon) => checker.resolve(&qualified[..colon])?,
            None if is_element => checker.resolve("")?,
            None => &self.no_namespace,
        };
        self.owed += qualified.len();
        if !namespace.is_empty() {
            self.budget.charge_len(namespace.len())?;
        }
        if let Some(name) = self
            .names
            .get(qualified)
            .filter(|name| name.namespace() == &**namespace)
        {
            return Ok(name.clone());
        }
        self.budget.charge_len(Name::COST)?;
        let name = Name::in_namespace(qualified, namespace.clone())?;
        self.names.insert(qualified, name.clone());
        Ok(name)
    }
}
