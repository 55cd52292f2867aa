//! How each value is written: as text, as its dialect demands, or in its smallest form.

use std::collections::hash_map::Entry;

use deltapack_core::Budget;
use foldhash::HashMap;

use super::contest;
use super::form::{Choice, Form};
use super::rules::Rules;
use crate::batch::{self, InOrder};
use crate::encoding::built_in;
use crate::field::{Scalar, parse, print};
use crate::tolerance::Quantity;
use crate::{Array, FieldType, Result, Value};

/// A longer list of integers is seldom repeated.
const MAX_REMEMBERED: usize = 1024;

/// A value to be written, with what is known of its field.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) value: &'a Value,
    pub(super) field_type: Option<FieldType>,
    pub(super) quantity: Quantity,
    /// The value of a `field` declaration, which Xj3D reads only as text.
    pub(super) is_declaration: bool,
    /// The farthest that its numbers have moved already, on their way from text.
    pub(super) rounding: f64,
}

/// How to write each of `fields`, worked out on all threads.
pub(super) fn choose_all<'a>(fields: Vec<Field<'a>>, rules: &Rules) -> InOrder<Result<Choice<'a>>> {
    let size = |field: &Field<'_>| match field.value {
        Value::Text(text) => text.len(),
        Value::Array(array) => array.len(),
    };
    batch::in_groups(fields, size, |group| {
        // The small meshes of a CAD export have the same few lists of indices again and again.
        let mut known = HashMap::<_, Choice<'a>>::default();
        let mut last = None;
        let choose_once = |field: Field<'a>| {
            let key = match field.value {
                Value::Array(Array::Int(values)) if values.len() <= MAX_REMEMBERED => {
                    (values, field.field_type, field.is_declaration)
                }
                _ => return choose(field, rules),
            };
            // Comparing with the last one is quicker than hashing.
            if let Some((_, choice)) = last.as_ref().filter(|(last, _)| *last == key) {
                return Ok(Choice::clone(choice));
            }
            let choice = match known.entry(key) {
                Entry::Occupied(entry) => entry.get().clone(),
                Entry::Vacant(entry) => entry.insert(choose(field, rules)?).clone(),
            };
            last = Some((key, choice.clone()));
            Ok(choice)
        };
        group.into_iter().map(choose_once).collect()
    })
}

fn choose<'a>(mut field: Field<'a>, rules: &Rules) -> Result<Choice<'a>> {
    let text = match field.value {
        Value::Array(array) => return choose_for_array(array, field, rules),
        Value::Text(text) => &**text,
    };
    let Some(field_type) = field.field_type else {
        return Ok(Choice::of(Form::Text(text.into())));
    };
    if rules.is_standard()
        && field_type.is_string_list()
        && let Some(strings) = parse::strings(text)
    {
        // The spec's clause 5 asks for the canonical form of an MFString.
        return Ok(Choice::of(Form::Text(print::quoted(strings).into())));
    }
    match parse::field(text, field_type, &Budget::unlimited())? {
        // Where floats would spoil the numbers, the text that a binary file has stays as it is.
        Some((array, rounding)) if !rounding.shows => {
            field.rounding = rounding.change;
            choose_for_array(&array, field, rules)
        }
        _ => Ok(Choice::of(Form::Text(text.into()))),
    }
}

fn choose_for_array(array: &Array, field: Field<'_>, rules: &Rules) -> Result<Choice<'static>> {
    let field_type = field.field_type.filter(|field_type| field_type.fits(array));
    let choice = if array.is_empty() || needs_text(array, field_type, field.is_declaration, rules) {
        Choice::of(Form::Text(print::to_string(array, field_type)?.into()))
    } else if rules.is_standard() && field_type.is_some_and(needs_built_in) {
        Choice::of(Form::Encoded(
            built_in::algorithm(array),
            built_in::encode(array)?,
        ))
    } else {
        // Rounding to single precision has used up a part of the allowance, or all of it.
        let tolerance = rules
            .tolerance
            .and_then(|whole| field.quantity.allowance(whole))
            .map(|whole| (whole - field.rounding).max(0.0));
        contest::smallest(
            array,
            field_type,
            &Rules {
                tolerance,
                ..*rules
            },
        )?
    };
    Ok(Choice {
        rounding: field.rounding,
        ..choice
    })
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
