//! The DOCTYPE, with as much of its internal subset as a reader that does not validate must honour.

use std::rc::Rc;
use std::sync::Arc;

use deltapack_core::Budget;
use foldhash::HashMap;

use super::entities::{Entities, MAX_NESTING, too_deep};
use super::syntax::{self, WHITE_SPACE};
use crate::document::{check_local_name, is_name_char};
use crate::error::excerpt;
use crate::{Declaration, Error, Event, ExternalId, Result};

/// What a declaration or a parameter entity costs beyond its text.
const DECLARATION_COST: usize = 1024;

/// What an `ATTLIST` says of one attribute.
pub(super) struct AttributeRule {
    pub(super) name: String,
    /// Any type but `CDATA` has its spaces trimmed and merged.
    pub(super) is_tokenized: bool,
    /// As written, with its references.
    pub(super) default: Option<String>,
}

/// The declarations that change how the rest of the document reads.
#[derive(Default)]
pub(super) struct Dtd {
    pub(super) entities: Entities,
    /// By the element's name.
    pub(super) rules: HashMap<String, Vec<AttributeRule>>,
}

/// Reads what lies between `<!DOCTYPE` and its `>`, with the events that stand for it.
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
    tokens.name()?;
    let id = tokens.external_id()?;
    if tokens.eat("[") {
        parser.declarations(&mut tokens, 0)?;
        tokens.expect("]")?;
    }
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
                tokens.until("-->")?;
            } else if tokens.eat("<?") {
                self.instructions
                    .push(instruction(tokens.until("?>")?, self.budget)?);
            } else if tokens.eat("<!ELEMENT") {
                tokens.until(">")?;
            } else if tokens.eat("<!ATTLIST") {
                self.attribute_list(tokens)?;
            } else if tokens.eat("<!ENTITY") {
                self.entity(tokens)?;
            } else if tokens.eat("<!NOTATION") {
                let (name, id) = (tokens.name()?.into(), tokens.external_id()?);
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

    fn entity(&mut self, tokens: &mut Tokens<'_>) -> Result<()> {
        let is_parameter = tokens.eat("%");
        let name = tokens.name()?;
        check_local_name(name)?;
        let id = tokens.external_id()?;
        let text = match id.system {
            Some(_) => None,
            None => Some(replacement_text(tokens.quoted()?)?),
        };
        if tokens.eat("NDATA") {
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

    fn attribute_list(&mut self, tokens: &mut Tokens<'_>) -> Result<()> {
        let rules = self.dtd.rules.entry(tokens.name()?.into()).or_default();
        while !tokens.eat(">") {
            self.budget.charge_len(DECLARATION_COST)?;
            let name = tokens.name()?.into();
            let kind = tokens.name().ok();
            if kind.is_none_or(|kind| kind == "NOTATION") {
                tokens.expect("(")?;
                tokens.until(")")?;
            }
            let default = if tokens.eat("#REQUIRED") || tokens.eat("#IMPLIED") {
                None
            } else {
                tokens.eat("#FIXED");
                Some(tokens.quoted()?.into())
            };
            let is_tokenized = kind != Some("CDATA");
            rules.push(AttributeRule {
                name,
                is_tokenized,
                default,
            });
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

/// Character references are expanded where an entity is declared, the others where it is used.
fn replacement_text(literal: &str) -> Result<String> {
    let mut parts = literal.split("&#");
    let mut text = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let (number, rest) = syntax::split_reference(part)?;
        text.extend(syntax::character_reference(&format!("#{number}"))?);
        text += rest;
    }
    Ok(text)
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

    fn external_id(&mut self) -> Result<ExternalId> {
        let mut id = ExternalId::default();
        if self.eat("SYSTEM") {
            id.system = Some(self.quoted()?.into());
        } else if self.eat("PUBLIC") {
            let public = self.quoted()?;
            if !syntax::is_public_id(public) {
                return Err(Error::invalid(format!(
                    "`{}` is not a public identifier",
                    excerpt(public)
                )));
            }
            id.public = Some(public.into());
            id.system = self.quoted().ok().map(Arc::from);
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
