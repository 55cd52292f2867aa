//! How each value is written: as text, as its dialect demands, or in its smallest form.

use std::borrow::Cow;

use deltapack_core::Budget;

use super::contest;
use super::form::{Choice, Form};
use super::rules::Rules;
use crate::encoding::built_in;
use crate::field::{Scalar, parse, print};
use crate::{Array, FieldType, Result, Value};

/// A value to be written, with what is known of its field.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) value: &'a Value,
    pub(super) field_type: Option<FieldType>,
    /// The value of a `field` declaration, which Xj3D reads only as text.
    pub(super) is_declaration: bool,
}

pub(super) fn choose<'a>(field: Field<'a>, rules: &Rules) -> Result<Choice<'a>> {
    let exact = |form| Ok(Choice { form, error: 0.0 });
    let parsed;
    let array = match (field.value, field.field_type) {
        (Value::Array(array), _) => array,
        (Value::Text(text), None) => return exact(Form::Text(Cow::Borrowed(text))),
        (Value::Text(text), Some(field_type)) => {
            parsed = parse::field(text, field_type, &Budget::unlimited())?;
            match &parsed {
                Some(array) => array,
                None => return exact(Form::Text(Cow::Borrowed(text))),
            }
        }
    };
    let field_type = field.field_type.filter(|field_type| field_type.fits(array));
    if array.is_empty() || needs_text(array, field_type, field.is_declaration, rules) {
        return exact(Form::Text(print::to_string(array, field_type)?.into()));
    }
    if rules.is_standard() && field_type.is_some_and(needs_built_in) {
        return exact(Form::Encoded(
            built_in::algorithm(array),
            built_in::encode(array)?,
        ));
    }
    contest::smallest(array, field_type, rules)
}

fn needs_text(
    array: &Array,
    field_type: Option<FieldType>,
    is_declaration: bool,
    rules: &Rules,
) -> bool {
    let single = field_type.filter(|known| !known.is_multiple() && known.scalar() != Scalar::Image);
    if rules.is_bare() {
        return is_declaration
            || single.is_some()
            || !matches!(array, Array::Int(_) | Array::Float(_));
    }
    // Xj3D drops arrays of booleans, and takes a lone number for an array of one.
    let is_lone = single.is_some_and(|single| single.components() == 1);
    rules.is_deployed() && (is_declaration || is_lone || matches!(array, Array::Boolean(_)))
}

/// The types for which the spec's clause 5 names one encoder.
fn needs_built_in(field_type: FieldType) -> bool {
    match field_type.scalar() {
        Scalar::Bool | Scalar::Time => true,
        scalar => scalar == Scalar::Int && !field_type.is_multiple(),
    }
}
