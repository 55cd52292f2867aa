//! Messages in which an option is data, so that each front end can spell it its own way.

use std::fmt;

/// An option that a message names, with the value that it advises.
///
/// It prints as on the command line, such as `--hidden skip`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    /// The option's name, such as `max-memory`. Besides those of the
    /// [table](crate::options::Task::options), `out-dir` stands for a batch, `types` for those of a
    /// scan, and `preview` for [`inspect_with_preview`](crate::inspect_with_preview).
    pub option: &'static str,
    /// What to set it to.
    pub value: FlagValue<'static>,
}

/// The value that a message gives an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlagValue<'a> {
    /// It names the option alone.
    None,
    /// The option is a switch.
    On,
    /// A word such as `skip`.
    Word(&'a str),
    /// `X`, which stands for any number.
    Any,
}

impl Advice {
    /// Names `option` alone.
    pub fn of(option: &'static str) -> Self {
        let value = FlagValue::None;
        Self { option, value }
    }

    pub(crate) fn to(self, value: FlagValue<'static>) -> Self {
        Self { value, ..self }
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--{}", self.option)?;
        match self.value {
            FlagValue::None | FlagValue::On => Ok(()),
            FlagValue::Word(word) => write!(f, " {word}"),
            FlagValue::Any => f.write_str(" X"),
        }
    }
}

/// The words of a message, and the options among them. It prints with the command line's flags.
///
/// ```
/// use deltapack_convert::{Advice, Wording};
///
/// let wording = Wording::new("--a.cif is large; ").advise(Advice::of("max-memory"), " raises the limit");
/// assert_eq!(wording.to_string(), "--a.cif is large; --max-memory raises the limit");
/// let keyword = |advice: Advice| advice.option.replace('-', "_");
/// assert_eq!(wording.spell(keyword), "--a.cif is large; max_memory raises the limit");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wording {
    start: String,
    /// Each option, with what takes the place of its `X` if anything does, and the words after it.
    rest: Vec<(Advice, Option<String>, String)>,
}

impl Wording {
    /// Words that name no option.
    pub fn new(words: impl fmt::Display) -> Self {
        let (start, rest) = (words.to_string(), Vec::new());
        Self { start, rest }
    }

    /// Adds an option, and the words after it.
    #[must_use]
    pub fn advise(mut self, advice: Advice, words: impl fmt::Display) -> Self {
        self.rest.push((advice, None, words.to_string()));
        self
    }

    /// Like [`advise`](Self::advise), with a value that is known only now and needs no escapes. An
    /// [`Advice`] can hold none, so it has `X`, and the value takes that place once it is spelled.
    pub(crate) fn advise_value(mut self, option: &'static str, value: String, words: &str) -> Self {
        let stand_in = match value.parse::<f64>() {
            Ok(_) => FlagValue::Any,
            Err(_) => FlagValue::Word("X"),
        };
        self.rest
            .push((Advice::of(option).to(stand_in), Some(value), words.into()));
        self
    }

    /// Adds what the user can do about it.
    pub(crate) fn answered(self, advice: Advice, effect: &str) -> Self {
        self.then(Self::new("; ").advise(advice, format_args!(" {effect}")))
    }

    /// Adds all of `more`.
    #[must_use]
    pub fn then(mut self, more: Self) -> Self {
        let last = self.rest.last_mut().map(|(.., words)| words);
        last.unwrap_or(&mut self.start).push_str(&more.start);
        self.rest.extend(more.rest);
        self
    }

    /// The options that it names, in order.
    pub fn advice(&self) -> impl Iterator<Item = Advice> {
        self.rest.iter().map(|(advice, ..)| *advice)
    }

    /// The message, with each option as `spell` writes it.
    pub fn spell(&self, spell: impl Fn(Advice) -> String) -> String {
        let mut text = self.start.clone();
        for (advice, value, words) in &self.rest {
            let option = spell(*advice);
            match value.as_ref().zip(option.rsplit_once('X')) {
                Some((value, (before, after))) => text.extend([before, value, after, words]),
                None => text.extend([&*option, words]),
            }
        }
        text
    }

    /// The words, with `[option, value]` in the place of each option, for a front end that makes
    /// a control of it. The value is empty if none is advised.
    #[doc(hidden)]
    pub fn pieces(&self) -> serde_json::Value {
        let mut pieces = vec![self.start.as_str().into()];
        for (advice, value, words) in &self.rest {
            let value = value.as_deref().unwrap_or(match advice.value {
                FlagValue::None | FlagValue::On => "",
                FlagValue::Word(word) => word,
                FlagValue::Any => "X",
            });
            pieces.push(serde_json::Value::Array(vec![
                advice.option.into(),
                value.into(),
            ]));
            pieces.push(words.as_str().into());
        }
        serde_json::Value::Array(pieces)
    }
}

impl fmt::Display for Wording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.spell(|advice| advice.to_string()))
    }
}
