//! The flags that come from the table of options.

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches};
use deltapack_convert::options::{Kind, Setting, Settings, Stage, Task, Value, american};

/// `None` for a command that takes none of the options.
pub(super) fn task_of(command: &str) -> Option<Task> {
    match command {
        "convert" => Some(Task::Convert),
        "check" | "inspect" => Some(Task::Read),
        "diff" => Some(Task::Diff),
        _ => None,
    }
}

pub(super) fn flag(option: &'static Setting) -> Arg {
    let flag = Arg::new(option.name)
        .long(option.name)
        .aliases(american(option.name))
        .help(match option.default {
            "" => option.help.to_owned(),
            default => format!("{} [default: {default}]", option.help),
        })
        .help_heading((option.stage == Stage::Limiting).then_some("Limits"));
    let with_value = flag.clone().value_name(match option.placeholder {
        "" => option.name.to_uppercase(),
        placeholder => placeholder.to_owned(),
    });
    let checked = |text: &str| {
        let value = Value::Text(text.into());
        option.check(&value).map(|()| value)
    };
    match option.kind {
        Kind::Switch => flag.action(ArgAction::SetTrue),
        Kind::Word(words) => {
            let spellings = |word: &&'static str| PossibleValue::new(*word).aliases(american(word));
            let words = PossibleValuesParser::new(words.iter().map(spellings));
            with_value.value_parser(words.map(Value::Text))
        }
        Kind::Names | Kind::Decimals => with_value.action(ArgAction::Append).value_parser(checked),
        Kind::Point | Kind::Region => with_value.allow_hyphen_values(true).value_parser(checked),
        _ => with_value.value_parser(checked),
    }
}

pub(super) fn settings(task: Task, given: &ArgMatches) -> Result<Settings> {
    let mut settings = Settings::new(task);
    for option in task.options() {
        if option.kind == Kind::Switch {
            settings.apply(option, &Value::Switch(given.get_flag(option.name)))?;
        } else {
            let mut values = given.get_many(option.name).into_iter().flatten();
            values.try_for_each(|value| settings.apply(option, value))?;
        }
    }
    Ok(settings)
}
