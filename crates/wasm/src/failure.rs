//! Errors and messages in JavaScript's terms.

use std::fmt::Display;

use deltapack_convert::options::{FlagValue, respell_flags};
use deltapack_convert::{Error, ErrorKind, Place};
use serde_json::json;
use wasm_bindgen::JsValue;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// It is thrown as a string of JSON, of which `errors.ts` makes an `Error`.
pub struct Failure(serde_json::Value);

impl Failure {
    pub(crate) fn usage(cause: impl Display) -> Self {
        let cause = cause.to_string();
        Self(json!({ "message": cause, "kind": ErrorKind::Usage.name(), "cause": cause }))
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error = error.into();
        let mut facts = json!({
            "message": in_options(&error),
            "kind": error.kind().name(),
            "file": error.file(),
            "context": error.context(),
            "place": error.place().map(|place| place.to_string()),
            "cause": in_options(error.cause()),
        });
        match error.place() {
            Some(Place::Byte(offset)) => facts["offset"] = offset.into(),
            Some(Place::Line { line, column }) => {
                facts["line"] = line.into();
                facts["column"] = column.into();
            }
            _ => {}
        }
        Self(facts)
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        failure.0.to_string().into()
    }
}

/// `message`, with the names of options in the place of flags.
pub(crate) fn in_options(message: impl Display) -> String {
    let message = message.to_string();
    let message = message.replace("convert its members with --out-dir", "unpack it first");
    respell_flags(&message, |flag, value| {
        let mut words = flag.split('-');
        let first = words.next().unwrap_or_default().to_owned();
        let name = words.fold(first, |name, word| {
            name + &word[..1].to_ascii_uppercase() + &word[1..]
        });
        match value {
            FlagValue::None | FlagValue::On => format!("the option {name}"),
            FlagValue::Word(word) => format!("{name}: {word:?}"),
            FlagValue::Any => format!("{name}: X"),
        }
    })
}
