//! Help and completions.

mod common;

use common::Scratch;

#[test]
fn every_command_has_an_example() {
    let commands = [
        "",
        "convert",
        "check",
        "inspect",
        "diff",
        "rdp",
        "rdp decode",
        "rdp encode",
        "completions",
    ];
    let pages = commands.map(|command| Scratch::new().run(&format!("{command} --help")).ok());
    for (command, page) in commands.iter().zip(&pages) {
        let (_, examples) = page.split_once("\nExample").unwrap();
        assert!(
            examples.contains(&format!("deltapack {command}")),
            "{command}"
        );
    }
    insta::assert_snapshot!(pages.join("\n-----\n"));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Scratch::new()
                .run(&format!("completions {shell}"))
                .ok()
                .contains("max-voxels")
        );
    }
}
