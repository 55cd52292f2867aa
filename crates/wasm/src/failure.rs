//! Errors and messages in JavaScript's terms.

use std::fmt::Display;

use deltapack_convert::options::FlagValue;
use deltapack_convert::{Advice, Error, ErrorKind, Place};
use serde_json::json;
use wasm_bindgen::prelude::*;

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
            "message": error.wording().spell(as_option),
            "kind": error.kind().name(),
            "file": error.file(),
            "context": error.context(),
            "place": error.place().map(|place| place.to_string()),
            "cause": error.cause_wording().spell(as_option),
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

pub(crate) fn as_option(advice: Advice) -> String {
    if advice.option == "out-dir" {
        return "the deltapack command".into();
    }
    let mut words = advice.option.split('-');
    let first = words.next().unwrap_or_default().to_owned();
    let name = words.fold(first, |name, word| {
        name + &word[..1].to_ascii_uppercase() + &word[1..]
    });
    match advice.value {
        FlagValue::None | FlagValue::On => format!("the option {name}"),
        FlagValue::Word(word) => format!("{name}: {word:?}"),
        FlagValue::Any => format!("{name}: X"),
    }
}

/// Has a panic throw its message. It would trap otherwise, just as a failed allocation does.
#[wasm_bindgen(start)]
fn throw_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        // No allocation is that large.
        if !message.ends_with("capacity overflow") {
            wasm_bindgen::throw_str(&message);
        }
    }));
}
