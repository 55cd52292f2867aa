//! Options by name, for front ends that take keywords.

use std::fmt::Display;

use deltapack_core::message::excerpt;

use super::cif::Numbers;
use super::common::{DiffOptions, ReadOptions, WriteOptions};
use super::parse;
use super::voxel::{BinvoxOrder, Bounds, Hidden, PlyEncoding};
use super::x3d::Dialect;
use crate::error::{Error, Result};
use crate::format::FileType;

/// The options of one command, set by the names and with the values of the command line.
///
/// ```
/// use deltapack_convert::options::{Settings, Task};
///
/// let mut settings = Settings::new(Task::Convert);
/// settings.set("max-memory", "512M")?;
/// assert_eq!(settings.reading.limits.max_memory, Some(512 << 20));
/// # Ok::<(), deltapack_convert::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Settings {
    task: Task,
    /// The type to write.
    pub to: Option<FileType>,
    /// How to read.
    pub reading: ReadOptions,
    /// How to write.
    pub writing: WriteOptions,
    /// How to compare.
    pub comparing: DiffOptions,
}

/// What a command does, which decides the options that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// It only reads.
    Read,
    /// It only writes.
    Write,
    /// It does both.
    Convert,
    /// It reads two inputs and compares them.
    Diff,
}

const READING: [&str; 12] = [
    "from",
    "only",
    "drop",
    "block",
    "swap-up",
    "hidden",
    "palette-index",
    "cell-size",
    "binvox-order",
    "max-memory",
    "max-voxels",
    "max-depth",
];
const WRITING: [&str; 8] = [
    "to",
    "level",
    "numbers",
    "dialect",
    "tolerance",
    "bounds",
    "reduce-colours",
    "ply-encoding",
];
const SWITCHES: [&str; 3] = ["swap-up", "palette-index", "reduce-colours"];

impl Settings {
    /// The defaults.
    pub fn new(task: Task) -> Self {
        Self {
            task,
            to: None,
            reading: ReadOptions::default(),
            writing: WriteOptions::default(),
            comparing: DiffOptions::default(),
        }
    }

    /// Whether the task has an option of this name, which is that of its flag without the `--`.
    pub fn takes(&self, name: &str) -> bool {
        let name = british(name);
        let (reads, writes) = (READING.contains(&name), WRITING.contains(&name));
        match self.task {
            Task::Read => reads,
            Task::Write => writes,
            Task::Convert => reads || writes,
            Task::Diff => reads || name == "tolerance",
        }
    }

    /// Sets an option, or adds to one that is a list. A switch takes `true` or `false`.
    ///
    /// # Errors
    /// If the task has no such option, or the option no such value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let (quoted, name) = (excerpt(value), british(name));
        if !self.takes(name) {
            let cause = format!("there is no option `{}` here", excerpt(name));
            return Err(Error::usage(cause));
        }
        (self.store(name, value))
            .map_err(|cause| Error::usage(format_args!("--{name} cannot be `{quoted}`: {cause}")))
    }

    fn store(&mut self, name: &str, text: &str) -> std::result::Result<(), String> {
        let (reading, writing) = (&mut self.reading, &mut self.writing);
        let file_type = || text.parse().map_err(|error: Error| error.to_string());
        let names = || text.split(',').map(parse::name);
        let names = || names().collect::<std::result::Result<Vec<_>, _>>();
        let switch = || choice(text, &[("true", true), ("false", false)]);
        let count = || text.parse().map_err(|_| "expected a whole number");
        match name {
            "from" => reading.format = Some(file_type()?),
            "only" => reading.cif.only.extend(names()?),
            "drop" => reading.cif.drop.extend(names()?),
            "block" => reading.cif.blocks.extend(names()?),
            "swap-up" => reading.voxels.swap_up = switch()?,
            "hidden" => {
                let choices = [("keep", Hidden::Keep), ("skip", Hidden::Skip)];
                reading.voxels.hidden = Some(choice(text, &choices)?);
            }
            "palette-index" => reading.voxels.palette_index = switch()?,
            "cell-size" => reading.voxels.cell_size = Some(parse::cell_size(text)?),
            "binvox-order" => {
                let choices = [("xzy", BinvoxOrder::Xzy), ("xyz", BinvoxOrder::Xyz)];
                reading.voxels.binvox_order = Some(choice(text, &choices)?);
            }
            "max-memory" => reading.limits.max_memory = Some(parse::size(text)?),
            "max-voxels" => reading.limits.max_voxels = Some(count()?),
            "max-depth" => {
                reading.limits.max_depth = Some(usize::try_from(count()?).unwrap_or(usize::MAX));
            }
            "to" => self.to = Some(file_type()?),
            "level" => {
                let level = text.parse().ok().filter(|&level| level <= 9);
                writing.level = Some(level.ok_or("expected a whole number from 0 to 9")?);
            }
            "numbers" => {
                let choices = [("exact", Numbers::Exact), ("value", Numbers::Value)];
                writing.cif.numbers = Some(choice(text, &choices)?);
            }
            "dialect" => {
                let all = [Dialect::Portable, Dialect::Vtk, Dialect::Standard];
                writing.x3d.dialect = Some(choice(text, &all.map(|it| (it, it)))?);
            }
            "tolerance" if self.task == Task::Diff => {
                self.comparing.tolerance = parse::tolerance(text)?;
            }
            "tolerance" => writing.x3d.tolerance = Some(parse::tolerance(text)?),
            "bounds" => {
                let choices = [("tight", Bounds::Tight), ("centred", Bounds::Centred)];
                writing.voxels.bounds = Some(choice(british(text), &choices)?);
            }
            "reduce-colours" => writing.voxels.reduce_colours = switch()?,
            "ply-encoding" => {
                let choices = [
                    ("ascii", PlyEncoding::Ascii),
                    ("little-endian", PlyEncoding::LittleEndian),
                    ("big-endian", PlyEncoding::BigEndian),
                ];
                writing.voxels.ply_encoding = Some(choice(text, &choices)?);
            }
            _ => unreachable!("`takes` has let {name} through"),
        }
        Ok(())
    }
}

fn british(word: &str) -> &str {
    match word {
        "reduce-colors" => "reduce-colours",
        "centered" => "centred",
        _ => word,
    }
}

fn choice<T: Copy>(text: &str, choices: &[(impl Display, T)]) -> std::result::Result<T, String> {
    let names = Vec::from_iter(choices.iter().map(|(name, _)| name.to_string()));
    match names.iter().position(|name| name == text) {
        Some(position) => Ok(choices[position].1),
        None => Err(format!("expected {}", names.join(" or "))),
    }
}

/// The value that a message gives a flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlagValue<'a> {
    /// It names the flag alone.
    None,
    /// The flag is a switch.
    On,
    /// A word such as `skip`.
    Word(&'a str),
    /// `X`, which stands for any number.
    Any,
}

/// `message`, with each flag that it names, and the flag's value, as `spell` writes them.
///
/// ```
/// use deltapack_convert::options::respell_flags;
///
/// let advice = respell_flags("--hidden skip leaves them out", |name, value| format!("{name}={value:?}"));
/// assert_eq!(advice, r#"hidden=Word("skip") leaves them out"#);
/// ```
pub fn respell_flags(message: &str, spell: impl Fn(&str, FlagValue<'_>) -> String) -> String {
    let mut words = message.split(' ').peekable();
    let mut respelled = Vec::new();
    while let Some(word) = words.next() {
        let is_option = |name: &&str| READING.contains(name) || WRITING.contains(name);
        let Some(name) = word.strip_prefix("--").filter(is_option) else {
            respelled.push(word.to_owned());
            continue;
        };
        let is_value = |next: &&str| matches!(*next, "X" | "skip" | "xyz");
        let value = match words.next_if(is_value) {
            Some("X") => FlagValue::Any,
            Some(word) => FlagValue::Word(word),
            None if SWITCHES.contains(&name) => FlagValue::On,
            None => FlagValue::None,
        };
        respelled.push(spell(name, value));
    }
    respelled.join(" ")
}
