//! The formats and the options, as the page's `table.ts` reads them.

use anyhow::{Result, ensure};
use deltapack_convert::options::{Kind, Setting, Stage, Task, camel_case};
use deltapack_convert::{Family, Format};
use serde_json::{Value, json};

use super::default_in_javascript;

const PLACE: &str = "<!-- the table of options -->";

/// The page's `html`, with the table in its place.
pub(crate) fn with_form(html: &str) -> Result<String> {
    ensure!(html.contains(PLACE), "the page lacks {PLACE}");
    // The target has a control of its own, and the module has one thread.
    let is_offered = |it: &&Setting| it.name != "to" && it.stage != Stage::Running;
    let mut options = Vec::from_iter(Task::Convert.options().filter(is_offered));
    // Those for any file are seldom needed.
    options.sort_by_key(|it| it.formats.is_empty());
    let table = json!({
        "formats": Value::from_iter(Format::all().map(format)),
        "options": Value::from_iter(options.into_iter().map(option)),
    });
    // It stands in a script element, which `</` could end.
    Ok(html.replace(PLACE, &table.to_string().replace('<', "\\u003c")))
}

fn format(format: Format) -> Value {
    json!({
        "name": format.to_string(),
        "family": format.family().to_string().to_lowercase(),
        "isWritable": format.is_writable(),
        "up": format.up_axis().map(|axis| ["x", "y", "z"][axis]),
    })
}

fn option(option: &Setting) -> Value {
    let readable = names(|it| it.is_readable() && it == it.as_input());
    let others = |words: &[&str]| {
        let others = words.iter().filter(|&&word| word != option.default);
        Vec::from_iter(others.map(ToString::to_string))
    };
    let (kind, words) = match option.kind {
        Kind::Switch => ("switch", Vec::new()),
        Kind::Word(words) => ("word", others(words)),
        Kind::FileType => ("word", readable),
        Kind::Whole | Kind::Number => ("number", Vec::new()),
        Kind::Names => ("names", Vec::new()),
        _ => ("text", Vec::new()),
    };
    let is_written = option.stage != Stage::Limiting && Task::Write.option(option.name).is_some();
    let mut writes = names(|it| is_written && matters(option, it));
    writes.extend((option.name == "level").then(|| "gz".into()));
    let default = default_in_javascript(option);
    json!({
        "flag": option.name,
        "name": camel_case(option.name),
        "label": option.label,
        "help": option.help,
        "kind": kind,
        "words": words,
        "hint": if default.is_empty() { option.placeholder } else { default },
        "isLimit": option.stage == Stage::Limiting,
        "reads": names(|it| option.stage != Stage::Writing && matters(option, it)),
        "writes": writes,
    })
}

/// Some options go with any format, so that a batch can be mixed, but do something only in a few.
fn matters(option: &Setting, format: Format) -> bool {
    match option.name {
        "level" => matches!(format, Format::X3db | Format::Flvc),
        "max-voxels" => format.family() == Family::Voxel,
        "max-depth" => format.family() == Family::X3d || format == Format::Bcif,
        _ => option.formats.is_empty() || option.formats.contains(&format.as_input()),
    }
}

fn names(wanted: impl Fn(Format) -> bool) -> Vec<String> {
    let formats = Format::all().filter(|&it| wanted(it));
    formats.map(|it| it.to_string()).collect()
}
