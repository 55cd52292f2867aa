//! The DOCTYPE, with as much of its internal subset as a reader that does not validate must honour.

use std::collections::hash_map::Entry;
use std::rc::Rc;
use std::sync::Arc;

use deltapack_core::Budget;
use foldhash::HashMap;

use super::entities::{Entities, MAX_NESTING, external, too_deep, undeclared};
use super::syntax::{self, WHITE_SPACE};
use crate::document::{check_local_name, is_name_char};
use crate::error::excerpt;
use crate::{Declaration, Error, Event, ExternalId, Result};

/// What a declaration or a parameter entity costs beyond its text.
const DECLARATION_COST: usize = 1024;

/// The types of attribute, besides `CDATA` and lists of choices (XML 1.0, production 56).
const TOKENIZED_TYPES: [&str; 7] = [
    "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS",
];

/// What the `ATTLIST`s say of one element's attributes. The first rule for an attribute holds.
#[derive(Default)]
pub(super) struct AttributeRules {
    /// For each declared name, whether its type is other than `CDATA`.
    tokenized: HashMap<String, bool>,
    /// The names that have a default, and that as it is written, with its references.
    pub(super) defaults: Vec<(String, String)>,
}

impl AttributeRules {
    /// Whether this attribute has its spaces trimmed and merged.
    pub(super) fn is_tokenized(&self, name: &str) -> bool {
        self.tokenized.get(name) == Some(&true)
    }
}

/// The declarations that change how the rest of the document reads.
#[derive(Default)]
pub(super) struct Dtd {
    pub(super) entities: Entities,
    /// By the element's name.
    pub(super) rules: HashMap<String, AttributeRules>,
}

/// Reads a DOCTYPE from its `<!` to its `>`, with the events that stand for it.
pub(super) fn parse(text: &str, budget: &Budget) -> Result<(Dtd, Vec<Event>)> {
    let text = syntax::normalize_line_ends(text);
    let mut tokens = Tokens(&text);
    let mut parser = Parser {
        dtd: Dtd::default(),
        parameters: HashMap::default(),
        events: Vec::new(),
        instructions: Vec::new(),
        budget,
    };
    if !tokens.keyword("<!DOCTYPE")? {
        return Err(tokens.expected("`<!DOCTYPE` in capitals"));
    }
    tokens.name()?;
    let id = tokens.external_id(true)?;
    if tokens.eat("[") {
        parser.declarations(&mut tokens, 0)?;
        tokens.expect("]")?;
    }
    tokens.expect(">")?;
    tokens.finish()?;
    parser.events.push(Event::DocType(id));
    parser.events.append(&mut parser.instructions);
    Ok((parser.dtd, parser.events))
}

struct Parser<'a> {
    dtd: Dtd,
    parameters: HashMap<String, Option<Rc<str>>>,
    events: Vec<Event>,
    instructions: Vec<Event>,
    budget: &'a Budget,
}

impl Parser<'_> {
    fn declarations(&mut self, tokens: &mut Tokens<'_>, nesting: usize) -> Result<()> {
        loop {
            self.budget.charge_len(DECLARATION_COST)?;
            if tokens.eat("<!--") {
                let (comment, rest) = tokens
                    .0
                    .split_once("-->")
                    .ok_or_else(|| tokens.expected("-->"))?;
                syntax::check_comment(comment).map_err(Error::invalid)?;
                tokens.0 = rest;
            } else if tokens.eat("<?") {
                self.instructions
                    .push(instruction(tokens.until("?>")?, self.budget)?);
            } else if tokens.keyword("<!ELEMENT")? {
                tokens.until(">")?;
            } else if tokens.keyword("<!ATTLIST")? {
                self.attribute_list(tokens)?;
            } else if tokens.keyword("<!ENTITY")? {
                self.entity(tokens, nesting)?;
            } else if tokens.keyword("<!NOTATION")? {
                let (name, id) = (tokens.name()?.into(), tokens.external_id(false)?);
                let notation = None;
                self.events.push(Event::Notation(Box::new(Declaration {
                    name,
                    id,
                    notation,
                })));
                tokens.expect(">")?;
            } else if tokens.eat("%") {
                self.parameter_reference(tokens.until(";")?, nesting)?;
            } else {
                return Ok(());
            }
        }
    }

    /// An external or unknown parameter entity is passed over, as the external subset is.
    fn parameter_reference(&mut self, name: &str, nesting: usize) -> Result<()> {
        let Some(text) = self.parameters.get(name).cloned().flatten() else {
            return Ok(());
        };
        if nesting == MAX_NESTING {
            return Err(too_deep().within(format!("entity `{}`", excerpt(name))));
        }
        self.budget.charge_len(text.len())?;
        let mut tokens = Tokens(&text);
        self.declarations(&mut tokens, nesting + 1)?;
        tokens.finish()
    }

    fn entity(&mut self, tokens: &mut Tokens<'_>, nesting: usize) -> Result<()> {
        let is_parameter = tokens.keyword("%")?;
        let name = tokens.name()?;
        check_local_name(name)?;
        let id = tokens.external_id(true)?;
        let text = match id.system {
            Some(_) => None,
            None => {
                let mut text = String::new();
                self.append_replacement(tokens.quoted()?, nesting, &mut text)?;
                Some(text)
            }
        };
        if tokens.keyword("NDATA")? {
            let (name, notation) = (name.into(), Some(tokens.name()?.into()));
            self.events
                .push(Event::UnparsedEntity(Box::new(Declaration {
                    name,
                    id,
                    notation,
                })));
        }
        if is_parameter {
            self.parameters
                .entry(name.into())
                .or_insert(text.map(Rc::from));
        } else {
            self.dtd.entities.declare(name, text);
        }
        tokens.expect(">")
    }

    /// Appends what an entity's `literal` stands for. References to characters and to parameter
    /// entities are expanded here, those to other entities where this one is used (XML 1.0, 4.5).
    fn append_replacement(
        &self,
        mut literal: &str,
        nesting: usize,
        text: &mut String,
    ) -> Result<()> {
        while let Some(at) = literal.find(['&', '%']) {
            self.budget.push_str(text, &literal[..at])?;
            let is_parameter = literal[at..].starts_with('%');
            if is_parameter && nesting == 0 {
                return Err(Error::invalid(
                    "`%` is not allowed in an entity's value; write `&#37;`",
                ));
            }
            let (name, rest) = syntax::split_reference(&literal[at + 1..])?;
            if is_parameter {
                let within = |error: Error| error.within(format!("entity `{}`", excerpt(name)));
                let value = match self.parameters.get(name) {
                    Some(Some(value)) if nesting < MAX_NESTING => Ok(value),
                    Some(Some(_)) => Err(too_deep()),
                    Some(None) => Err(external()),
                    None => Err(undeclared()),
                };
                self.budget.charge_len(DECLARATION_COST)?;
                self.append_replacement(value.map_err(within)?, nesting + 1, text)?;
            } else if name.starts_with('#') {
                text.extend(syntax::character_reference(name)?);
            } else {
                self.budget
                    .push_str(text, &literal[at..literal.len() - rest.len()])?;
            }
            literal = rest;
        }
        Ok(self.budget.push_str(text, literal)?)
    }

    fn attribute_list(&mut self, tokens: &mut Tokens<'_>) -> Result<()> {
        let rules = self.dtd.rules.entry(tokens.name()?.into()).or_default();
        while !tokens.eat(">") {
            self.budget.charge_len(DECLARATION_COST)?;
            let name = tokens.name()?;
            let kind = tokens.name().ok();
            match kind {
                None | Some("NOTATION") => {
                    tokens.expect("(")?;
                    tokens.until(")")?;
                }
                Some(kind) if kind == "CDATA" || TOKENIZED_TYPES.contains(&kind) => {}
                Some(kind) => {
                    return Err(Error::invalid(format!(
                        "`{}` is not a type of attribute",
                        excerpt(kind)
                    )));
                }
            }
            let default = if tokens.eat("#REQUIRED") || tokens.eat("#IMPLIED") {
                None
            } else {
                tokens.keyword("#FIXED")?;
                Some(tokens.quoted()?.into())
            };
            if let Entry::Vacant(entry) = rules.tokenized.entry(name.into()) {
                entry.insert(kind != Some("CDATA"));
                rules
                    .defaults
                    .extend(default.map(|default| (name.into(), default)));
            }
        }
        Ok(())
    }
}

/// A processing instruction, from what lies between `<?` and `?>`.
pub(super) fn instruction(text: &str, budget: &Budget) -> Result<Event> {
    let (target, content) = text.split_once(WHITE_SPACE).unwrap_or((text, ""));
    Ok(Event::Instruction {
        target: budget.share(target)?,
        content: budget.share(content.trim_ascii_start())?,
    })
}

/// What is left of a declaration. Each method skips white space first.
struct Tokens<'a>(&'a str);

impl<'a> Tokens<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.0 = self.0.trim_ascii_start();
        let rest = self.0.strip_prefix(token);
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    /// Like [`Self::eat`], for a word that white space must follow.
    fn keyword(&mut self, word: &str) -> Result<bool> {
        match self.eat(word) {
            true if !self.0.starts_with(WHITE_SPACE) => {
                Err(self.expected(&format!("a space after `{word}`")))
            }
            found => Ok(found),
        }
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{token}`")))
        }
    }

    fn take(
        &mut self,
        what: &str,
        split: impl Fn(&'a str) -> Option<(&'a str, &'a str)>,
    ) -> Result<&'a str> {
        self.0 = self.0.trim_ascii_start();
        let (token, rest) = split(self.0).ok_or_else(|| self.expected(what))?;
        self.0 = rest;
        Ok(token)
    }

    fn until(&mut self, end: &str) -> Result<&'a str> {
        self.take(end, |text| text.split_once(end))
    }

    fn name(&mut self) -> Result<&'a str> {
        self.take("a name", |text| {
            let end = text
                .find(|c| !is_name_char(c) && c != ':')
                .unwrap_or(text.len());
            (end > 0).then(|| text.split_at(end))
        })
    }

    fn quoted(&mut self) -> Result<&'a str> {
        self.take("a quoted string", syntax::split_quoted)
    }

    /// Only a notation may have a public identifier alone.
    fn external_id(&mut self, needs_system: bool) -> Result<ExternalId> {
        let mut id = ExternalId::default();
        if self.keyword("SYSTEM")? {
            id.system = Some(self.quoted()?.into());
        } else if self.keyword("PUBLIC")? {
            let public = self.quoted()?;
            if !syntax::is_public_id(public) {
                return Err(Error::invalid(format!(
                    "`{}` is not a public identifier",
                    excerpt(public)
                )));
            }
            id.public = Some(public.into());
            id.system = match self.quoted() {
                Err(error) if needs_system => return Err(error),
                system => system.ok().map(Arc::from),
            };
        }
        Ok(id)
    }

    fn finish(&self) -> Result<()> {
        match self.0.trim_ascii() {
            "" => Ok(()),
            _ => Err(self.expected("a declaration")),
        }
    }

    fn expected(&self, what: &str) -> Error {
        Error::invalid(format!("expected {what}, found `{}`", excerpt(self.0)))
    }
}
