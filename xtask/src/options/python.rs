//! The options as the keywords of Python's functions.

use deltapack_convert::Family;
use deltapack_convert::options::{Kind, Setting, Stage, Task};

use super::{is_for, is_for_all, of_stage};

const HEAD: &str = r#""""The keywords, which are the command's flags. `cargo xtask options` writes this file."""

from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias, TypedDict

Names: TypeAlias = str | Iterable[str]
Decimals: TypeAlias = str | Mapping[str, int]
Point: TypeAlias = str | Iterable[float]
Region: TypeAlias = str | Iterable[Iterable[int]]
"#;

pub(super) fn types() -> String {
    let reading = || of_stage(Stage::Reading).chain(of_stage(Stage::Limiting));
    // Each function has `to` as an argument of its own.
    let writing = || of_stage(Stage::Writing).filter(|it| it.name != "to");
    let is_for_cif = |it: &&Setting| it.applies_to(Family::Cif);
    let is_for_x3d = |it: &&Setting| it.applies_to(Family::X3d);
    let is_for_neither = |it: &&Setting| !is_for_cif(it) && !it.applies_to(Family::Voxel);
    [
        HEAD.to_owned(),
        class("Threads(TypedDict", of_stage(Stage::Running)),
        class("Reading(Threads", reading().filter(|it| is_for_all(it))),
        class(
            "CifReading(Reading",
            reading().filter(|it| is_for(Family::Cif, it)),
        ),
        class(
            "VoxelReading(Reading",
            reading().filter(|it| is_for(Family::Voxel, it)),
        ),
        class(
            "AnyReading(CifReading, VoxelReading",
            reading().filter(is_for_neither),
        ),
        class("CifWriting(Threads", writing().filter(is_for_cif)),
        class("X3dWriting(Threads", writing().filter(is_for_x3d)),
        class(
            "VoxelWriting(Threads",
            Task::Write
                .options()
                .filter(|it| !["to", "threads"].contains(&it.name) && it.applies_to(Family::Voxel)),
        ),
        class(
            "Converting(AnyReading, CifWriting, X3dWriting, VoxelWriting",
            writing().filter(|it| is_for_neither(it) && !is_for_x3d(it)),
        ),
    ]
    .join("\n\n")
}

fn class(name_and_bases: &str, options: impl Iterator<Item = &'static Setting>) -> String {
    let keys = String::from_iter(options.map(key));
    let body = if keys.is_empty() { "    pass\n" } else { &keys };
    format!("class {name_and_bases}, total=False):\n{body}")
}

fn key(option: &Setting) -> String {
    let keyword = match option.name {
        "from" => "from_".to_owned(),
        name => name.replace('-', "_"),
    };
    let annotation = match option.kind {
        Kind::Switch => "bool",
        Kind::Whole => "int",
        Kind::Number => "float",
        Kind::Size => "int | str",
        Kind::Names => "Names",
        Kind::Decimals => "Decimals",
        Kind::Point => "Point",
        Kind::Region => "Region",
        Kind::Word(words) => &format!("Literal{words:?}"),
        // Text does for any type.
        _ => "str",
    };
    format!("    {keyword}: {annotation} | None\n")
}
