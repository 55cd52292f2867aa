//! The commands on mmCIF and BinaryCIF.

mod common;

use common::Scratch;
use insta::assert_snapshot;

const DIPEPTIDE: [&str; 2] = [
    "binarycif/samples/dipeptide.cif",
    "binarycif/samples/dipeptide.bcif",
];

#[test]
fn text_comes_back_from_binary() {
    let scratch = Scratch::with(&["binarycif/helix.cif"]);
    for binary in ["helix.bcif", "helix.bcif.gz"] {
        scratch.run(&format!("convert helix.cif {binary}")).ok();
        scratch.run(&format!("convert {binary} back.mmcif")).ok();
        assert!(scratch.read("back.mmcif") == scratch.read("helix.cif"));
        assert_eq!(scratch.run(&format!("diff helix.cif {binary}")).ok(), "");
    }
    assert!(scratch.read("helix.bcif").len() < scratch.read("helix.cif").len() * 2 / 5);
}

#[test]
fn output_does_not_depend_on_threads() {
    let scratch = Scratch::new();
    let rows =
        (0..200_000u64).map(|row| format!("{row} name{} {}.5\n", row * row % 1009, row % 77));
    scratch.write(
        "long.cif",
        format!(
            "data_X\nloop_ _t.id _t.name _t.x\n{}",
            String::from_iter(rows)
        ),
    );
    for extension in ["bcif", "cif"] {
        let [one, three] = [1, 3].map(|threads| {
            scratch
                .run(&format!(
                    "convert long.cif out.{extension} --threads {threads}"
                ))
                .ok();
            scratch.read(&format!("out.{extension}"))
        });
        assert!(one == three);
    }
}

#[test]
fn check_and_inspect() {
    let scratch = Scratch::with(&DIPEPTIDE);
    let commands = [
        "check dipeptide.bcif",
        "inspect dipeptide.bcif",
        "inspect dipeptide.cif",
    ];
    assert_snapshot!(commands.map(|command| scratch.run(command).ok()).join("\n"));
}

#[test]
fn inspect_as_json() {
    assert_snapshot!(
        Scratch::with(&["binarycif/samples/bin-keys.bcif"]).run("inspect --json bin-keys.bcif")
    );
}

#[test]
fn inspect_does_not_list_without_end() {
    let scratch = Scratch::new();
    scratch.write("many.cif", "data_X\n".repeat(200_001));
    let listing = scratch.run("inspect many.cif").ok();
    assert_eq!(listing.matches("data_X").count(), 200_000);
    assert!(listing.ends_with("would pass 200000 lines\n"));
}

#[test]
fn inflated_text_counts_towards_the_memory_limit() {
    let scratch = Scratch::new();
    let text = format!("data_X\nloop_ _t.v\n{}", "1234567\n".repeat(2000));
    scratch.write("plain.cif", &text);
    scratch.run("convert plain.cif packed.cif.gz").ok();
    let inflated = scratch.run("convert packed.cif.gz - --to cif").ok().len();
    let limit = inflated + 4000;
    scratch
        .run(&format!("check plain.cif --max-memory {limit}"))
        .ok();
    let message = scratch
        .run(&format!(
            "convert packed.cif.gz out.bcif --max-memory {limit}"
        ))
        .error();
    assert!(
        message.contains(&format!("over the limit of {limit};")),
        "{message}"
    );
}

#[test]
fn diff_names_cells() {
    let scratch = Scratch::with(&DIPEPTIDE);
    let text = String::from_utf8(scratch.read("dipeptide.cif")).unwrap();
    scratch.write(
        "moved.cif",
        text.replace("1.458", "1.459").replace("10.280", "10.28"),
    );
    assert_snapshot!(scratch.run("diff dipeptide.bcif moved.cif"));
    scratch
        .run("diff dipeptide.bcif moved.cif --tolerance 0.002")
        .ok();
}

#[test]
fn odd_spellings_stay_numbers_and_come_back() {
    let scratch = Scratch::new();
    let rows = String::from_iter((0..1000).map(|row| format!("{row}.125\n")));
    scratch.write(
        "in.cif",
        format!("data_X\nloop_ _atom_site.Cartn_x\n-0.000\n{rows}"),
    );
    for (numbers, first) in [("exact", "\n-0.000 "), ("value", "\n0.000 ")] {
        let run = scratch.run(&format!("convert in.cif out.bcif --numbers {numbers}"));
        assert!(!run.to_string().contains("warning"), "{run}");
        assert!(
            scratch
                .run("inspect out.bcif")
                .ok()
                .contains("FixedPoint(1000)")
        );
        assert!(
            scratch
                .run("convert out.bcif - --to cif")
                .ok()
                .contains(first)
        );
        scratch.run("diff in.cif out.bcif").ok();
    }
}

#[test]
fn text_as_people_have_it_is_recognized_and_warned_of() {
    let scratch = Scratch::new();
    let comment = "# a line of a long licence\n".repeat(400);
    scratch.write("comment.dic", format!("{comment}data_X _entry.id a"));
    scratch.write("global.lib", "global_\n_lib_name mine\ndata_X _entry.id a");
    scratch.write("plain.mcif", "#\\#CIF_2.0\ndata_X _entry.id a");
    scratch.write("latin1.cif", b"data_X _entry.id '18 \xb0C'");
    scratch.write("cut.cif", "data_X\nloop_ _a.b\n");
    scratch.write("shifted.cif", "data_X\nloop_ _atom_site.group_PDB _atom_site.label_alt_id _atom_site.Cartn_x\nATOM 1.5\nATOM 2.5\nATOM 3.5");
    let commands = [
        "check comment.dic",
        "inspect global.lib",
        "check plain.mcif",
        "check latin1.cif",
        "check cut.cif",
        "check shifted.cif",
    ];
    assert_snapshot!(
        commands
            .map(|command| scratch.run(command).to_string())
            .join("\n")
    );
}

#[test]
fn lost_layout_is_a_warning() {
    let scratch = Scratch::new();
    scratch.write(
        "in.cif",
        "data_X\n_a.x 1\nloop_ _empty.x\nloop_ _b.x 2\n_a.y 3\n",
    );
    assert_snapshot!(scratch.run("convert in.cif out.cif"));
}

#[test]
fn errors_name_the_file_the_place_and_the_flag() {
    let scratch = Scratch::with(&DIPEPTIDE);
    scratch.write("frames.cif", "data_X\nsave_frame\ndata_Y\n");
    scratch.write("empty.bcif", "");
    scratch.write("cut.bcif", &scratch.read("dipeptide.bcif")[..700]);
    scratch.write(
        "deep.bcif",
        [b"\x81\xa1x".as_slice(), &[0x91; 1000]].concat(),
    );
    let commands = [
        "convert frames.cif out.bcif",
        "convert empty.bcif out.cif",
        "diff dipeptide.cif cut.bcif",
        "convert deep.bcif out.cif",
    ];
    assert_snapshot!(
        commands
            .map(|command| scratch.run(command).error())
            .join("\n")
    );
    let over_limit = scratch
        .run("convert dipeptide.bcif out.cif --max-memory 100")
        .error();
    assert!(over_limit.contains("--max-memory"), "{over_limit}");
}

#[test]
fn decimals_round_the_named_items_and_say_how_much() {
    let scratch = Scratch::new();
    let atoms = "loop_ _atom_site.Cartn_x _atom_site.occupancy _atom_site.mine";
    scratch.write("a.cif", format!("data_A {atoms} 1.23456 0.3333 0.3333"));
    scratch.write("b.cif", format!("data_A {atoms} 1.235 0.3 0.3333"));
    let flags = "--decimals pdb,atom_site.typo=1 --decimals atom_site.occupancy=1";
    let run = scratch.run(&format!("convert a.cif a.bcif {flags}"));
    let told = String::from_utf8([run.0.stdout, run.0.stderr].concat()).unwrap();
    assert!(told.contains("no item `atom_site.typo` is there to round"));
    let report =
        "the largest change is 0.0333 in _atom_site.occupancy, 0.00044 in _atom_site.Cartn_x";
    assert!(told.contains(report));
    assert_eq!(scratch.run("diff a.bcif b.cif").ok(), "");
    for wrong in ["3", "atom_site.Cartn_x=10", "=2", "pdb,"] {
        let run = scratch.run(&format!("convert a.cif c.bcif --decimals {wrong}"));
        assert_eq!(run.0.status.code(), Some(2));
        assert!(run.to_string().contains("expected pdb, or items"), "{run}");
    }
}
