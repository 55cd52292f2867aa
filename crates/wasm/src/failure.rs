//! Errors and messages in JavaScript's terms.

use std::fmt::Display;

use deltapack_convert::options::{FlagValue, camel_case};
use deltapack_convert::{Advice, Error, ErrorKind};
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

    fn of(error: &Error) -> Self {
        let mut facts = error.facts(as_option);
        facts["pieces"] = error.wording().pieces();
        Self(facts)
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::of(&error.into())
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        failure.0.to_string().into()
    }
}

pub(crate) fn as_option(advice: Advice) -> String {
    let name = camel_case(advice.option);
    match advice.value {
        _ if advice.option == "out-dir" => "the deltapack command".into(),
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
