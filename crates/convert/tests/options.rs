//! Options by name, and advice as data.

use deltapack_convert::options::{FlagValue, Kind, Settings, Task, Value};
use deltapack_convert::{Input, ReadOptions, Source};

fn text(text: &str) -> Value {
    Value::Text(text.into())
}

#[test]
fn an_item_of_a_list_may_hold_a_comma() {
    let (mut settings, block) = (
        Settings::new(Task::Read),
        Task::Read.option("block").unwrap(),
    );
    settings
        .apply(block, &Value::List(vec![text("a,b")]))
        .unwrap();
    settings.apply(block, &text("c, d")).unwrap();
    assert_eq!(settings.reading.cif.blocks, ["a,b", "c", "d"]);
    assert!(settings.apply(block, &Value::List(Vec::new())).is_err());
}

#[test]
fn each_task_has_a_name_once_and_each_default_word_is_a_choice() {
    for task in [Task::Read, Task::Write, Task::Convert, Task::Diff] {
        for option in task.options() {
            assert!(
                std::ptr::eq(task.option(option.name).unwrap(), option),
                "{option:?}"
            );
            if matches!(option.kind, Kind::Word(_)) && !option.default.contains(' ') {
                option.check(&text(option.default)).unwrap();
            }
        }
    }
}

#[test]
fn a_file_that_is_named_like_a_flag_keeps_its_name() {
    let mut options = ReadOptions::default();
    options.voxels.swap_up = true;
    let error = Input::open(Source::bytes("my --level a.cif", b"data_A"), &options).unwrap_err();
    let wording = error.wording();
    assert_eq!(
        Vec::from_iter(wording.advice().map(|it| it.option)),
        ["swap-up"]
    );
    let spelled = wording.spell(|advice| advice.option.to_uppercase());
    assert!(
        spelled.starts_with("my --level a.cif: SWAP-UP applies to flvc"),
        "{spelled}"
    );
}

#[test]
#[allow(deprecated)]
fn options_and_advice_as_text_still_work() {
    let mut settings = Settings::new(Task::Convert);
    for (name, value) in [("only", "a, b"), ("level", "3"), ("reduce-colors", "true")] {
        settings.set(name, value).unwrap();
    }
    assert_eq!(settings.reading.cif.only, ["a", "b"]);
    assert!(settings.writing.level == Some(3) && settings.writing.voxels.reduce_colours);
    assert!(!settings.takes("threads") && settings.set("threads", "2").is_err());
    assert!(settings.set("levle", "3").is_err() && settings.set("level", "10").is_err());

    let spell = |name: &str, value: FlagValue<'_>| format!("{name}={value:?}");
    assert_eq!(
        deltapack_convert::options::respell_flags("--hidden skip or --swap-up or --x", spell),
        "hidden=Word(\"skip\") or swap-up=On or --x"
    );
}
