//! The commands that work on files of any family.

use deltapack_convert::options::Task;
use deltapack_convert::{Family, Format, Target};
use serde_json::json;
use wasm_bindgen::prelude::*;

use crate::call::{Answer, Call, Given};
use crate::failure::{Failure, Result};

/// The answer's bytes are the target.
#[wasm_bindgen]
pub fn convert(name: &str, bytes: &[u8], options: Vec<Given>) -> Result<Answer> {
    let call = Call::new(Task::Convert, &options)?;
    let to =
        (call.settings.to).ok_or_else(|| Failure::usage("the option to must name the format"))?;
    let (input, mut out) = (call.open(name, bytes)?, call.output());
    let outcome =
        deltapack_convert::convert(input, Target::new(&mut out, to), &call.settings.writing)?;
    let stem = deltapack_convert::FileType::split(name.as_ref())
        .0
        .display();
    Ok(Answer::new(
        &outcome,
        json!({ "name": format!("{stem}.{to}") }),
        out.bytes,
    ))
}

/// Decodes every value.
#[wasm_bindgen]
pub fn check(name: &str, bytes: &[u8], options: Vec<Given>) -> Result<Answer> {
    let outcome = deltapack_convert::check(Call::new(Task::Read, &options)?.open(name, bytes)?)?;
    Ok(Answer::new(
        &outcome,
        json!({ "summary": outcome.value }),
        Vec::new(),
    ))
}

/// The answer's bytes are the picture of a voxel model, if a `preview` is asked for.
#[wasm_bindgen]
pub fn inspect(name: &str, bytes: &[u8], options: Vec<Given>, preview: bool) -> Result<Answer> {
    let call = Call::new(Task::Read, &options)?;
    let (input, mut picture) = (call.open(name, bytes)?, call.output());
    let family = input.format().family();
    let mut outcome = match preview && family == Family::Voxel {
        true => deltapack_convert::inspect_with_preview(input, &mut picture)?,
        false => deltapack_convert::inspect(input)?,
    };
    let targets = Format::all().filter(|format| format.family() == family && format.is_writable());
    let mut facts = outcome.value.json.take();
    facts["family"] = family.to_string().to_ascii_lowercase().into();
    facts["targets"] = targets.map(|format| format.to_string()).collect();
    facts["lines"] = std::mem::take(&mut outcome.value.lines).into();
    Ok(Answer::new(&outcome, facts, picture.bytes))
}

/// Compares the content of two files.
#[wasm_bindgen]
pub fn diff(name_a: &str, a: &[u8], name_b: &str, b: &[u8], options: Vec<Given>) -> Result<Answer> {
    let call = Call::new(Task::Diff, &options)?;
    let (a, b) = (call.open(name_a, a)?, call.open(name_b, b)?);
    let outcome = deltapack_convert::diff(a, b, &call.settings.comparing)?;
    Ok(Answer::new(
        &outcome,
        json!({ "differences": outcome.value }),
        Vec::new(),
    ))
}
