//! The options as TypeScript's interfaces.

use deltapack_convert::Family;
use deltapack_convert::options::{Kind, Setting, Stage, camel_case};

use super::{default_in_javascript, is_for, is_for_all, of_stage};

const HEAD: &str =
    "// The options, which are the command's flags. `cargo xtask options` writes this file.\n";
const NAME: &str = "  /** What messages call the input. Its extension tells the format when the content does not. */
  name?: string;
";
const NAMES: &str = "  /** The names of the two inputs. */
  names?: readonly [string, string];
";
const PREVIEW: &str = "  /** Also draw a voxel model. Other files ignore this. */
  preview?: boolean;
";

pub(super) fn types() -> String {
    let reading = || of_stage(Stage::Reading);
    let for_all = keys(reading().filter(|it| is_for_all(it)));
    let for_cif = keys(reading().filter(|it| is_for(Family::Cif, it)));
    let for_others = keys(reading().filter(|it| !it.applies_to(Family::Cif)));
    let comparing = keys(of_stage(Stage::Comparing));
    let interfaces = [
        ("Limits", keys(of_stage(Stage::Limiting))),
        ("InputOptions extends Limits", NAME.to_owned() + &for_all),
        ("CifOptions extends InputOptions", for_cif),
        ("ReadOptions extends CifOptions", for_others),
        (
            "ConvertOptions extends ReadOptions",
            keys(of_stage(Stage::Writing)),
        ),
        ("InspectOptions extends ReadOptions", PREVIEW.to_owned()),
        (
            "DiffOptions extends Omit<ReadOptions, \"name\">",
            NAMES.to_owned() + &comparing,
        ),
    ];
    let declared =
        interfaces.map(|(name, keys)| format!("\nexport interface {name} {{\n{keys}}}\n"));
    HEAD.to_owned() + &declared.concat()
}

fn keys(options: impl Iterator<Item = &'static Setting>) -> String {
    options.map(key).collect()
}

fn key(option: &Setting) -> String {
    let annotation = match option.kind {
        Kind::Switch => "boolean",
        Kind::Whole | Kind::Number => "number",
        Kind::Size => "number | string",
        Kind::Names => "string | readonly string[]",
        Kind::Decimals => "string | Readonly<Record<string, number>>",
        Kind::Point => "string | ArrayLike<number>",
        Kind::Region => "string | readonly [ArrayLike<number>, ArrayLike<number>]",
        Kind::Word(words) => &Vec::from_iter(words.iter().map(|it| format!("{it:?}"))).join(" | "),
        // Text does for any type.
        _ => "string",
    };
    let default = match default_in_javascript(option) {
        "" => String::new(),
        default => format!(" Default: {default}."),
    };
    // An output has no name here to tell its format.
    let mark = if option.name == "to" { "" } else { "?" };
    let (help, name) = (option.help, camel_case(option.name));
    format!("  /** {help}.{default} */\n  {name}{mark}: {annotation};\n")
}
