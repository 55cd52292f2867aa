//! Leaving out attributes and columns, as `only` and `drop` ask.

use std::ops::Range;

use super::findings::Findings;
use super::table::{AXES, CHANNELS, Group, column_name};
use super::warning::Warning;
use crate::schema::{COLOR, POSITION};
use crate::{Attribute, ReadOptions, Result, Schema, Volume};

/// What is left of the attributes in `groups`, whose columns have `names`. A colour has alpha first.
pub(super) fn select(
    groups: Vec<Group>,
    names: &[String],
    options: &ReadOptions,
    findings: &mut Findings,
) -> Vec<Group> {
    if options.only.is_empty() && options.drop.is_empty() {
        return groups;
    }
    let mut kept = vec![options.only.is_empty(); names.len()];
    for (list, keep) in [(&options.only, true), (&options.drop, false)] {
        for wanted in list {
            let columns = columns_named(wanted, &groups, names);
            let is_position = || {
                AXES.iter()
                    .chain([&POSITION])
                    .any(|it| it.eq_ignore_ascii_case(wanted))
            };
            if columns.is_empty() && !(keep && is_position()) {
                findings.warn_if_few(Warning::NoSuchAttribute(wanted.clone()));
            }
            columns.into_iter().for_each(|column| kept[column] = keep);
        }
    }
    let mut left = Vec::new();
    for group @ (name, columns) in &groups {
        let rest: Vec<_> = columns.iter().copied().filter(|&it| kept[it]).collect();
        let is_whole = match channel(group, 0) {
            Some(_) => rest.ends_with(&columns[columns.len() - 3..]),
            None => rest == *columns || rest.len() > 1 && columns.starts_with(&rest),
        };
        if is_whole {
            left.push((name.clone(), rest));
            continue;
        }
        for (element, &column) in columns.iter().enumerate().filter(|(_, it)| kept[**it]) {
            let name = channel(group, element).unwrap_or(&names[column]);
            left.push((name.to_owned(), vec![column]));
        }
    }
    left
}

/// The columns of this name or of the attribute of this name; or else those that it can also mean.
fn columns_named(wanted: &str, groups: &[Group], names: &[String]) -> Vec<usize> {
    let matching = |is_it: &dyn Fn(&Group, usize) -> bool| {
        let mut columns = Vec::new();
        for group in groups {
            let elements = (0..group.1.len()).filter(|&element| is_it(group, element));
            columns.extend(elements.map(|element| group.1[element]));
        }
        columns
    };
    let exact =
        matching(&|(name, columns), element| name == wanted || names[columns[element]] == wanted);
    if !exact.is_empty() {
        return exact;
    }
    let is = |name: &str| name.eq_ignore_ascii_case(wanted);
    matching(&|group @ (name, columns), element| {
        is(name)
            || is(&names[columns[element]])
            || channel(group, element).is_some_and(|it| is(it) || is(&it[..1]) || is("colour"))
    })
}

/// What an element of a colour is called.
fn channel((name, columns): &Group, element: usize) -> Option<&'static str> {
    let is_colour = name == COLOR && matches!(columns.len(), 3 | 4);
    is_colour.then(|| CHANNELS[(element + 7 - columns.len()) % 4])
}

/// The same for voxels whose attributes are known before they are read.
pub(super) struct Projection {
    pub(super) schema: Schema,
    /// The bytes of a record that are kept.
    spans: Vec<Range<usize>>,
}

impl Projection {
    /// `None` if all is kept.
    pub(super) fn new(
        schema: &Schema,
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> Result<Option<Self>> {
        if options.only.is_empty() && options.drop.is_empty() {
            return Ok(None);
        }
        let (mut groups, mut names, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for field in schema.fields() {
            let (attribute, width) = (field.attribute, field.attribute.ty().width());
            let mut columns = Vec::new();
            for element in 0..attribute.cardinality() {
                columns.push(names.len());
                names.push(column_name(attribute, element));
                let start = field.offset + usize::from(element) * width;
                places.push((attribute, start..start + width));
            }
            columns.rotate_right(attribute.is_rgba().into());
            groups.push((attribute.name().to_owned(), columns));
        }
        let mut attributes = Vec::from_iter(
            schema
                .attributes()
                .iter()
                .filter(|it| it.is_position())
                .cloned(),
        );
        let mut spans = Vec::new();
        for (name, mut columns) in select(groups, &names, options, findings) {
            let (source, count) = (places[columns[0]].0, columns.len() as u8);
            columns.rotate_left((source.is_rgba() && count == 4).into());
            attributes.push(match count == source.cardinality() {
                true => source.clone(),
                false => Attribute::new(name, source.ty(), count),
            });
            spans.extend(columns.into_iter().map(|column| places[column].1.clone()));
        }
        let is_all = spans.len() == names.len();
        let schema = Schema::new(attributes)?;
        Ok((!is_all).then_some(Self { schema, spans }))
    }

    pub(super) fn apply(&self, voxels: &Volume) -> Volume {
        let mut kept = Volume::empty(self.schema.clone());
        kept.positions.clone_from(&voxels.positions);
        for record in (0..voxels.len()).map(|index| voxels.record(index)) {
            for span in &self.spans {
                kept.records.extend_from_slice(&record[span.clone()]);
            }
        }
        kept
    }
}
