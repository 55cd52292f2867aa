//! What a row of the table says of its option.

use std::fmt;

use super::cif::Decimals;
use super::common::{ReadOptions, Settings, Task, WriteOptions};
use super::value::{Kind, Parsed, Value};
use crate::format::{Family, Format};

/// An option. [`Task::options`] lists them.
#[non_exhaustive]
pub struct Setting {
    /// That of its flag, without the `--`.
    pub name: &'static str,
    /// Its type.
    pub kind: Kind,
    /// What it does, in a line.
    pub help: &'static str,
    /// A few words for its control in a form.
    pub label: &'static str,
    /// What stands for its value in the help; empty if that is its name.
    pub placeholder: &'static str,
    /// What holds without it, in words; empty if that is plain.
    pub default: &'static str,
    /// The formats that it is for, or none if it is for all. It is an error with another family.
    pub formats: &'static [Format],
    /// What it has a say in. A few options of reading have one in writing too.
    pub stage: Stage,
    pub(super) store: fn(&mut Settings, &Value) -> Parsed<()>,
    /// One for each field that it sets.
    pub(super) is_given: &'static [IsGiven],
}

/// A part of a command's work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Reading an input.
    Reading,
    /// Bounding what an input expands into.
    Limiting,
    /// Writing a target.
    Writing,
    /// Comparing two inputs.
    Comparing,
    /// Spreading the work over threads, which is left to the front end.
    Running,
}

/// Whether options that were set through their fields have this one.
pub(super) enum IsGiven {
    Reading(fn(&ReadOptions) -> bool),
    Writing(fn(&WriteOptions) -> bool),
    Elsewhere,
}

impl Setting {
    /// Whether it goes with the formats of `family`.
    pub fn applies_to(&self, family: Family) -> bool {
        self.formats.is_empty() || self.formats.iter().any(|it| it.family() == family)
    }

    /// Tries a value, for a front end that has its own way to report a misfit.
    ///
    /// # Errors
    /// What was expected instead.
    pub fn check(&self, value: &Value) -> Result<(), String> {
        (self.store)(&mut Settings::new(Task::Convert), value)
    }
}

impl fmt::Debug for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Setting")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

/// A field of the options that holds a `T`.
pub(super) trait Field<T> {
    fn store(&mut self, value: T);
}

impl<T> Field<T> for Option<T> {
    fn store(&mut self, value: T) {
        *self = Some(value);
    }
}

impl Field<Self> for bool {
    fn store(&mut self, value: Self) {
        *self = value;
    }
}

impl Field<Self> for f64 {
    fn store(&mut self, value: Self) {
        *self = value;
    }
}

impl Field<Self> for Vec<String> {
    fn store(&mut self, value: Self) {
        self.extend(value);
    }
}

impl Field<Self> for Decimals {
    fn store(&mut self, value: Self) {
        *self = std::mem::take(self).and(value);
    }
}

pub(super) fn is_set<T: Default + PartialEq>(field: &T) -> bool {
    *field != T::default()
}

/// The rows of a table. Each is `"name": type => field of Settings, "help", { other facts }`.
/// After `|` may come a second field, which gets the same value.
macro_rules! rows {
    ($($name:literal: $type:expr => $($field:ident).+ $(| $($twin:ident).+)?, $help:literal, { $($fact:ident: $value:expr),* $(,)? })*) => {
        &[$(Setting {
            $($fact: $value,)*
            ..Setting {
                name: $name,
                kind: $type.kind,
                help: $help,
                label: $help,
                placeholder: "",
                default: "",
                formats: &[],
                stage: rows!(@stage $($field)+),
                store: |settings, value| {
                    let value = ($type.parse)(value)?;
                    $(settings.$($twin).+.store(Clone::clone(&value));)?
                    settings.$($field).+.store(value);
                    Ok(())
                },
                is_given: &[rows!(@given $($field)+) $(, rows!(@given $($twin)+))?],
            }
        }),*]
    };
    (@stage reading limits $($rest:ident)+) => { Stage::Limiting };
    (@stage reading $($rest:ident)+) => { Stage::Reading };
    (@stage writing $($rest:ident)+) => { Stage::Writing };
    (@stage to) => { Stage::Writing };
    (@stage comparing $($rest:ident)+) => { Stage::Comparing };
    (@stage threads) => { Stage::Running };
    (@given reading $($rest:ident)+) => { IsGiven::Reading(|it| is_set(&it.$($rest).+)) };
    (@given writing $($rest:ident)+) => { IsGiven::Writing(|it| is_set(&it.$($rest).+)) };
    (@given $($other:ident)+) => { IsGiven::Elsewhere };
}
pub(super) use rows;
