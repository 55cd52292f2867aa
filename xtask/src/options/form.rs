//! The options as the controls of the page's form.

use anyhow::{Result, ensure};
use deltapack_convert::Family;
use deltapack_convert::options::{Kind, Setting, Stage, Task, camel_case};

use super::default_in_javascript;

const PLACE: &str = "<!-- the table of options -->";
const FAMILIES: [Family; 3] = [Family::Cif, Family::X3d, Family::Voxel];
/// The options that are for just these families stand together.
const GROUPS: [(&[Family], &str); 5] = [
    (&[Family::Cif], "Structures"),
    (&[Family::X3d], "Scenes"),
    (&[Family::Voxel], "Voxels"),
    (&[Family::Cif, Family::Voxel], "Parts"),
    (&FAMILIES, "Any file"),
];

/// The page's `html`, with the controls in their place.
pub(crate) fn with_form(html: &str) -> Result<String> {
    ensure!(html.contains(PLACE), "the page lacks {PLACE}");
    Ok(html.replace(PLACE, &GROUPS.map(fieldset).concat()))
}

fn fieldset((families, legend): (&[Family], &str)) -> String {
    // The target has a control of its own, and the module has one thread.
    let is_offered = |it: &&Setting| it.name != "to" && it.stage != Stage::Running;
    let is_its = |it: &&Setting| {
        FAMILIES
            .iter()
            .filter(|&&family| it.applies_to(family))
            .eq(families)
    };
    let controls = Task::Convert.options().filter(is_offered).filter(is_its);
    let controls = String::from_iter(controls.map(control));
    let names = Vec::from_iter(families.iter().map(|it| it.to_string().to_lowercase())).join(" ");
    format!(
        "<fieldset data-family=\"{names}\">\n<legend>{legend}</legend>\n{controls}</fieldset>\n"
    )
}

fn control(option: &Setting) -> String {
    let (name, default) = (
        camel_case(option.name),
        escaped(default_in_javascript(option)),
    );
    let reads = if option.stage == Stage::Writing {
        ""
    } else {
        " data-reads"
    };
    // As a `name`, `hidden` would shadow that property of the form.
    let marks = format!(r#"data-option="{name}"{reads}"#);
    let label = format!("<span>{} <code>{name}</code></span>", escaped(option.label));
    let help = escaped(option.help);
    let field = match option.kind {
        Kind::Switch => {
            return format!(
                "<label title=\"{help}\"><input type=\"checkbox\" {marks}> {label}</label>\n"
            );
        }
        Kind::Word(words) => {
            let others = words.iter().filter(|&&word| word != option.default);
            let others = String::from_iter(others.map(|word| format!("<option>{word}</option>")));
            format!(r#"<select {marks}><option value="">{default}</option>{others}</select>"#)
        }
        Kind::Whole | Kind::Number => {
            format!(r#"<input {marks} inputmode="decimal" placeholder="{default}">"#)
        }
        _ => format!(r#"<input {marks} placeholder="{default}">"#),
    };
    format!("<label class=\"row\" title=\"{help}\">{label} {field}</label>\n")
}

fn escaped(text: &str) -> String {
    (text.replace('&', "&amp;").replace('<', "&lt;")).replace('"', "&quot;")
}
