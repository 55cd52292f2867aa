//! What the values of an attribute are called where each has a column of its own.

use crate::schema::COLOR;
use crate::{Attribute, Schema};

pub(crate) const CHANNELS: [&str; 4] = ["red", "green", "blue", "alpha"];

/// The name of the column of one of an attribute's values.
pub(crate) fn column_name(attribute: &Attribute, element: u8) -> String {
    match attribute.cardinality() {
        1 => attribute.name().to_owned(),
        _ => format!("{}[{element}]", attribute.name()),
    }
}

/// Each channel from red on, with its place among the attribute's values, if that is a colour.
pub(crate) fn channel_places(
    attribute: &Attribute,
) -> Option<impl Iterator<Item = (&'static str, u8)> + use<>> {
    let count = attribute.cardinality();
    let red = u8::from(count == 4 && !attribute.is_rgba());
    let places = (0..count).map(move |channel| (red + channel) % 4);
    (attribute.name() == COLOR && matches!(count, 3 | 4)).then(|| CHANNELS.into_iter().zip(places))
}

/// The same records with an attribute for each value, so that it does not matter how a table's
/// columns were grouped. `None` if two would have one name.
pub(crate) fn ungrouped(schema: &Schema) -> Option<Schema> {
    let has = |name: &str| {
        schema
            .attributes()
            .iter()
            .any(|it| it.name().eq_ignore_ascii_case(name))
    };
    let has_initials =
        CHANNELS[..3].iter().all(|it| has(&it[..1])) && !has(COLOR) && !has(CHANNELS[0]);
    let mut attributes = vec![Attribute::position()];
    for attribute in schema.fields().map(|field| field.attribute) {
        for element in 0..attribute.cardinality() {
            let name = column_name(attribute, element);
            let is_it = |channel: &&str| {
                name.eq_ignore_ascii_case(channel)
                    || has_initials && name.eq_ignore_ascii_case(&channel[..1])
            };
            let channel = match channel_places(attribute) {
                Some(mut places) => places.find(|it| it.1 == element).map(|it| it.0),
                None => CHANNELS.into_iter().find(is_it),
            };
            attributes.push(Attribute::new(
                channel.map_or(name, str::to_owned),
                attribute.ty(),
                1,
            ));
        }
    }
    Schema::new(attributes).ok()
}
