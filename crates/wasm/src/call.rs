//! One call from JavaScript: its options, its input and its answer.

use std::io::{self, Write};

use deltapack_convert::options::{self, Settings, Stage, Task};
use deltapack_convert::{Input, Message, Outcome, Source};
use deltapack_core::Budget;
use serde_json::Value;
use wasm_bindgen::prelude::*;

use crate::failure::{Failure, Result, as_option};

/// The input, what it expands into, and the output must all fit in a heap of 4 GiB.
const DEFAULT_MAX_MEMORY: u64 = 1 << 30;

#[wasm_bindgen]
extern "C" {
    /// An option, as `given.ts` makes it.
    pub type Given;
    #[wasm_bindgen(method, getter)]
    fn name(this: &Given) -> String;
    #[wasm_bindgen(method, getter)]
    fn value(this: &Given) -> JsValue;
    #[wasm_bindgen(method, getter)]
    fn items(this: &Given) -> Option<Vec<String>>;
    #[wasm_bindgen(method, getter)]
    fn keys(this: &Given) -> Option<Vec<String>>;
}

fn value_of(given: &Given) -> options::Value {
    use options::Value::{List, Number, Pair, Switch, Text};
    let value = given.value();
    let mut keys = given.keys().into_iter().flatten();
    let item = |text| match keys.next() {
        Some(key) => Pair(key, Text(text).into()),
        None => Text(text),
    };
    let list = (given.items()).map(|items| List(items.into_iter().map(item).collect()));
    let other = || (value.as_bool().map(Switch)).or_else(|| value.as_f64().map(Number));
    (list.or_else(other)).unwrap_or_else(|| Text(value.as_string().unwrap_or_default()))
}

pub(crate) struct Call {
    pub(crate) settings: Settings,
}

impl Call {
    pub(crate) fn new(task: Task, options: &[Given]) -> Result<Self> {
        let mut settings = Settings::new(task);
        settings.reading.limits.max_memory = Some(DEFAULT_MAX_MEMORY);
        for given in options {
            let (name, mut flag) = (given.name(), String::new());
            for c in name.chars() {
                flag.extend(c.is_ascii_uppercase().then_some('-'));
                flag.push(c.to_ascii_lowercase());
            }
            let option = task.option(&flag).filter(|it| it.stage != Stage::Running);
            let unknown = || Failure::usage(format_args!("there is no option {name:?} here"));
            settings.apply(option.ok_or_else(unknown)?, &value_of(given))?;
        }
        Ok(Self { settings })
    }

    pub(crate) fn open<'a>(&self, name: &str, bytes: &'a [u8]) -> Result<Input<'a>> {
        Ok(Input::open(
            Source::bytes(name, bytes),
            &self.settings.reading,
        )?)
    }

    pub(crate) fn output(&self) -> Output {
        Output {
            bytes: Vec::new(),
            budget: Budget::for_file(self.settings.reading.limits.max_memory, 0),
        }
    }
}

/// Bytes within the memory limit. A codec that streams would write any number of them.
pub(crate) struct Output {
    pub(crate) bytes: Vec<u8>,
    budget: Budget,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.budget.reserve(&mut self.bytes, bytes.len())?;
        self.bytes.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What a command gives back.
#[wasm_bindgen]
pub struct Answer {
    json: String,
    bytes: Vec<u8>,
}

impl Answer {
    /// The object `facts`, with the warnings and notes of `outcome`.
    pub(crate) fn new<T>(outcome: &Outcome<T>, mut facts: Value, bytes: Vec<u8>) -> Self {
        let mut pieces = Vec::new();
        for (key, messages) in [("warnings", &outcome.warnings), ("notes", &outcome.notes)] {
            let mut lines = Vec::new();
            for wording in messages.iter().map(Message::wording) {
                lines.push(wording.spell(as_option).into());
                pieces.push(wording.pieces());
            }
            facts[key] = Value::Array(lines);
        }
        facts["pieces"] = Value::Array(pieces);
        let json = facts.to_string();
        Self { json, bytes }
    }
}

#[wasm_bindgen]
impl Answer {
    /// All but the bytes.
    pub fn json(&self) -> String {
        self.json.clone()
    }

    /// The bytes. This frees the answer.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
}
