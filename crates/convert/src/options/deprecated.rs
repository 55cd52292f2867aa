//! Options and advice as text, for programs that were written that way.

use deltapack_core::message::excerpt;

use super::common::{Settings, Task};
use super::value::{Kind, Value};
use crate::error::{Error, Result};
use crate::wording::FlagValue;

impl Settings {
    /// Sets an option from text, or adds to one that is a list. A switch takes `true` or `false`.
    ///
    /// # Errors
    /// If the task has no such option, or the option no such value.
    #[deprecated = "use `Task::option` and `Settings::apply`, which take typed values"]
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let unknown = || Error::usage(format_args!("there is no option `{}` here", excerpt(name)));
        let option = self.task.option(name).filter(|_| self.takes(name));
        self.apply(option.ok_or_else(unknown)?, &Value::Text(value.into()))
    }
}

/// `message`, with each flag that it names, and the flag's value, as `spell` writes them.
#[deprecated = "use `Wording::spell`, which does not take a file's own words for flags"]
pub fn respell_flags(message: &str, spell: impl Fn(&str, FlagValue<'_>) -> String) -> String {
    let (mut words, mut respelled) = (message.split(' ').peekable(), Vec::new());
    while let Some(word) = words.next() {
        let Some(option) = (word.strip_prefix("--")).and_then(|name| Task::Convert.option(name))
        else {
            respelled.push(word.to_owned());
            continue;
        };
        let value = match option.kind {
            _ if words.next_if_eq(&"X").is_some() => FlagValue::Any,
            Kind::Switch => FlagValue::On,
            Kind::Word(choices) => (words.next_if(|next| choices.contains(next)))
                .map_or(FlagValue::None, FlagValue::Word),
            _ => FlagValue::None,
        };
        respelled.push(spell(option.name, value));
    }
    respelled.join(" ")
}
