//! All that a player needs.

use deltapack_convert::data::x3d;
use deltapack_convert::options::Task;
use wasm_bindgen::prelude::*;

use crate::call::{Answer, Call, Given};
use crate::failure::Result;

/// A scene as XML.
#[wasm_bindgen]
pub fn to_xml(name: &str, bytes: &[u8], options: Vec<Given>) -> Result<Answer> {
    let call = Call::new(Task::Read, &options)?;
    let (outcome, mut xml) = (x3d::read(call.open(name, bytes)?)?, call.output());
    x3d_fi_encoders::xml::write(&outcome.value, &mut xml)?;
    Ok(Answer::new(&outcome, serde_json::json!({}), xml.bytes))
}
