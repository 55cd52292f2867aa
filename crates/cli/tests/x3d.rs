//! X3D through the binary.

mod common;

use common::Scratch;

fn scratch() -> Scratch {
    Scratch::with(&[
        "x3d/samples/scene.x3d",
        "x3d/samples/portable.x3db",
        "x3d/samples/xj3d-bbox.x3db",
    ])
}

#[test]
fn each_dialect_keeps_the_scene_and_is_named_by_inspect() {
    let scratch = scratch();
    for dialect in ["portable", "vtk", "standard"] {
        scratch
            .run(&format!("convert scene.x3d out.x3db --dialect {dialect}"))
            .ok();
        scratch.run("convert out.x3db back.x3dz").ok();
        scratch.run("diff scene.x3d back.x3dz").ok();
        assert!(
            scratch
                .run("inspect out.x3db")
                .ok()
                .contains(&format!("dialect: {dialect}\n"))
        );
    }
}

#[test]
fn binary_becomes_xml() {
    insta::assert_snapshot!(scratch().run("convert portable.x3db - --to x3d").ok());
}

#[test]
fn check_and_inspect_describe_both_encodings() {
    let scratch = scratch();
    let commands = [
        "check scene.x3d portable.x3db",
        "inspect scene.x3d",
        "inspect portable.x3db",
        "inspect xj3d-bbox.x3db --json",
    ];
    insta::assert_snapshot!(
        commands
            .map(|command| format!("$ {command}\n{}", scratch.run(command).ok()))
            .concat()
    );
}

#[test]
fn the_vtk_dialect_warns_of_what_it_leaves_out() {
    let run = scratch()
        .run("convert scene.x3d out.x3db --dialect vtk")
        .to_string();
    let warning = "warning: scene.x3d: the vtk dialect leaves out the DOCTYPE, comments, namespace declarations, the schema location\n";
    assert!(run.contains(warning), "{run}");
}

#[test]
fn a_tolerance_reports_its_largest_error_and_diff_agrees() {
    let scratch = Scratch::new();
    scratch.write(
        "scene.x3d",
        "<X3D><Transform scale='0.001 0.001 0.001'/>\
         <Coordinate point='-24.7275 15.3422 550.5 3.1416 2.7183 1.4142'/></X3D>",
    );
    let run = scratch
        .run("convert scene.x3d out.x3db --dialect standard --tolerance 0.01")
        .to_string();
    let (_, rest) = run
        .split_once("scene.x3d: the largest error is ")
        .expect(&run);
    let error = rest.lines().next().unwrap();
    assert!(
        (1e-4..=0.01).contains(&error.parse::<f64>().unwrap()),
        "{run}"
    );
    scratch
        .run(&format!("diff scene.x3d out.x3db --tolerance {error}"))
        .ok();
    insta::assert_snapshot!(scratch.run("diff scene.x3d out.x3db"));
}

#[test]
fn a_limit_names_the_flag_that_raises_it() {
    let scratch = scratch();
    scratch.write("deep.x3d", format!("<X3D>{}", "<Group>".repeat(1_000_000)));
    let errors = [
        "check deep.x3d",
        "check portable.x3db --max-depth 2",
        "check portable.x3db --max-memory 100",
    ];
    let [deep, shallow, small] = errors.map(|command| scratch.run(command).error());
    assert_eq!(
        deep,
        "error: deep.x3d: XML at line 1, column 28671: elements nest deeper than the limit of 4096; --max-depth raises the limit"
    );
    assert!(
        shallow.ends_with("limit of 2; --max-depth raises the limit"),
        "{shallow}"
    );
    assert!(
        small.ends_with("limit of 100; --max-memory raises the limit"),
        "{small}"
    );
}

#[test]
fn rounding_that_shows_is_a_warning_of_every_command_and_counts_as_error() {
    let scratch = scratch();
    scratch.write(
        "far.x3d",
        "<X3D><Transform center='0 4581002.625 0'/></X3D>",
    );
    let warning = "warning: far.x3d: Transform.center has single precision, which changes its values by up to 0.125\n";
    let convert = "convert far.x3d far.x3db --tolerance 0.001";
    for command in [
        convert,
        "convert far.x3d - --to x3d",
        "check far.x3d",
        "diff far.x3d far.x3db",
    ] {
        let run = scratch.run(command).to_string();
        assert!(run.contains(warning), "{run}");
        assert_eq!(
            run.contains("the largest error is 0.125\n"),
            command == convert
        );
    }
}

#[test]
fn a_scene_becomes_glb_with_one_warning() {
    let scratch = Scratch::with(&["x3d/samples/vtk-export.x3db"]);
    let run = scratch.run("convert vtk-export.x3db out.GLB").to_string();
    let warning = "warning: vtk-export.x3db: the .glb leaves out 1 background, 1 light, 1 sensor, 1 viewpoint\n";
    assert!(
        run.contains(warning) && run.matches("warning").count() == 1,
        "{run}"
    );
    assert!(scratch.read("out.GLB").starts_with(b"glTF"));
    scratch
        .run("convert vtk-export.x3db one.glb --threads 1")
        .ok();
    assert_eq!(scratch.read("one.glb"), scratch.read("out.GLB"));
}

#[test]
fn what_cannot_become_glb_leaves_no_file() {
    let scratch = Scratch::new();
    for (name, geometry) in [
        ("text.x3d", "<Text/>"),
        (
            "grid.x3d",
            "<ElevationGrid xDimension='99999' zDimension='99999'/>",
        ),
        (
            "index.x3d",
            "<IndexedLineSet DEF='a&#10;b' coordIndex='0 1'><Coordinate/></IndexedLineSet>",
        ),
    ] {
        scratch.write(
            name,
            format!("<X3D><Scene><Shape>{geometry}</Shape></Scene></X3D>"),
        );
    }
    scratch.write("given.glb", b"glTF\x02\0\0\0\x0c\0\0\0");
    let before = scratch.list();
    let refusal = |name: &String| scratch.run(&format!("convert {name} out.glb")).error();
    insta::assert_snapshot!(Vec::from_iter(before.iter().map(refusal)).join("\n"));
    assert_eq!(scratch.list(), before);
}

#[test]
fn a_folder_can_be_converted_again_beside_its_glb_files() {
    let scratch = Scratch::new();
    scratch.write("in/box.x3d", "<X3D><Shape><Box/></Shape></X3D>");
    scratch.run("convert in --to glb --out-dir in").ok();
    assert!(scratch.read("in/box.glb").starts_with(b"glTF"));
    scratch.run("convert in --to x3db --out-dir out").ok();
    scratch.run("diff in/box.x3d out/box.x3db").ok();
}
