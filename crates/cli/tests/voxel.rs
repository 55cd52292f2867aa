//! The commands on voxel files.

mod common;

use common::Scratch;
use insta::assert_snapshot;

fn scratch(names: &[&str]) -> Scratch {
    let paths: Vec<_> = names
        .iter()
        .map(|name| format!("flvc/samples/{name}"))
        .collect();
    Scratch::with(&paths.iter().map(String::as_str).collect::<Vec<_>>())
}

#[test]
fn a_model_goes_through_every_written_format() {
    let scratch = scratch(&["lighthouse.flvc"]);
    let chain = ["lighthouse.flvc", "a.vox", "b.vl32.gz", "c.FLVC", "d.flvc"];
    for pair in chain.windows(2) {
        scratch
            .run(&format!("convert {} {}", pair[0], pair[1]))
            .ok();
        assert_eq!(
            scratch
                .run(&format!("diff lighthouse.flvc {}", pair[1]))
                .ok(),
            ""
        );
    }
    let moved = scratch.run("convert d.flvc e.qef").0.stderr;
    assert_snapshot!(String::from_utf8(moved).unwrap(), @"warning: d.flvc: the target has no negative coordinates; the model is moved by (20, 20, 0)");
}

#[test]
fn pipes_carry_voxels() {
    let scratch = scratch(&["flag.vl32"]);
    let flvc = scratch.pipe(
        "convert - - --from vl32 --to flvc",
        scratch.read("flag.vl32"),
    );
    assert_snapshot!(scratch.pipe("convert - - --to csv", flvc.0.stdout).ok(), @"
    x,y,z,color[0],color[1],color[2],color[3]
    0,0,0,255,255,0,0
    0,1,0,255,0,255,0
    1,0,0,255,255,0,0
    2,0,0,255,255,0,0
    2,1,3,255,0,0,255
    ");
}

#[test]
fn bounds_and_level_reach_the_encoder_and_threads_change_nothing() {
    let scratch = scratch(&["flag.qef"]);
    let stored = scratch
        .run("convert flag.qef - --to flvc --bounds centred --level 0")
        .0
        .stdout;
    assert_eq!(
        stored[10..26],
        [-4i32, -4, -4, 8].map(i32::to_le_bytes).concat()
    );
    assert_eq!(stored[68], 1, "one stored block");

    let record = |index: u32| {
        [
            index / 512,
            index % 512,
            index % 3,
            !(index.wrapping_mul(2_654_435_761) >> 12),
        ]
    };
    scratch.write(
        "large.vl32",
        (0..300_000)
            .flat_map(record)
            .flat_map(u32::to_be_bytes)
            .collect::<Vec<_>>(),
    );
    for threads in [1, 3] {
        scratch
            .run(&format!(
                "convert large.vl32 {threads}.flvc --threads {threads}"
            ))
            .ok();
    }
    assert!(scratch.read("1.flvc") == scratch.read("3.flvc"));
    scratch.run("diff large.vl32 3.flvc").ok();
}

#[test]
fn check_counts_and_warns() {
    let scratch = scratch(&["flag.vl32", "flag-animation.vox", "empty.flvc"]);
    let runs = scratch
        .list()
        .into_iter()
        .map(|name| scratch.run(&format!("check {name}")).to_string());
    assert_snapshot!(runs.collect::<Vec<_>>().join("\n"), @"
    empty.flvc: ok, flvc, 0 voxels
    [exit 0]
    flag-animation.vox: ok, vox, 5 voxels
    warning: flag-animation.vox: this is an animation; only its first frame is read
    [exit 0]
    flag.vl32: ok, vl32, 5 voxel records
    [exit 0]
    ");
}

#[test]
fn inspect_shows_bounds_attributes_and_density() {
    let scratch = scratch(&["attributes.flvc", "flag.qb", "empty.flvc"]);
    let runs = scratch
        .list()
        .into_iter()
        .map(|name| scratch.run(&format!("inspect {name}")).ok());
    assert_snapshot!("inspect", runs.collect::<String>());
    assert_snapshot!(
        "inspect_json",
        scratch.run("inspect attributes.flvc --json").ok()
    );
}

/// The opaque pixels of a preview, row by row.
fn preview(scratch: &Scratch, model: &str) -> Vec<[u8; 3]> {
    scratch
        .run(&format!("inspect {model} --preview out.png"))
        .ok();
    let mut reader = png::Decoder::new(std::io::Cursor::new(scratch.read("out.png")))
        .read_info()
        .unwrap();
    assert!(reader.info().width.max(reader.info().height) < 1400);
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    let opaque = pixels
        .as_chunks::<4>()
        .0
        .iter()
        .filter(|[.., alpha]| *alpha == 255);
    opaque.map(|&[r, g, b, _]| [r, g, b]).collect()
}

#[test]
fn the_preview_shows_the_colours_of_a_model_of_any_extent() {
    let scratch = scratch(&["flag.vox", "empty.flvc"]);
    let pixels = preview(&scratch, "flag.vox");
    assert_eq!(pixels[0], [0, 0, 255], "the blue voxel is on top");
    assert!(pixels.contains(&[255, 0, 0]) && pixels.contains(&[0, 255, 0]));
    assert!(preview(&scratch, "empty.flvc").is_empty());

    let corners = [
        i32::MIN,
        i32::MIN,
        i32::MIN,
        -1,
        i32::MAX,
        i32::MAX,
        i32::MAX,
        -1,
    ];
    scratch.write("far.vl32", corners.map(i32::to_be_bytes).concat());
    assert!(preview(&scratch, "far.vl32").contains(&[255; 3]));
}

#[test]
fn diff_lists_the_first_differences() {
    let scratch = scratch(&["flag.cub", "flag-scene.vox", "geometry.flvc"]);
    assert_eq!(scratch.run("diff flag.cub flag-scene.vox").ok(), "");
    assert_snapshot!(scratch.run("diff flag.cub geometry.flvc"));
}

#[test]
fn errors_name_the_file_the_cause_and_the_flag() {
    let scratch = scratch(&["attributes.flvc", "geometry.flvc", "flag.qb"]);
    let mut cube = scratch.read("geometry.flvc")[..56].to_vec();
    cube[22..34].copy_from_slice(&[1u32 << 21; 3].map(u32::to_le_bytes).concat());
    cube.extend(zlib::compress(
        &[0],
        &zlib::Options::new(zlib::Container::Zlib, 6),
    ));
    scratch.write("cube.flvc", cube);
    let commands = [
        "convert attributes.flvc out.vox",
        "convert cube.flvc out.vl32",
        "diff flag.qb cube.flvc",
        "check flag.qb --max-voxels 4",
        "convert flag.qb out.flvc --max-memory 200",
    ];
    assert_snapshot!(
        commands
            .map(|command| scratch.run(command).error())
            .join("\n")
    );
    assert!(scratch.list().iter().all(|name| !name.contains("out")));
}

#[test]
fn warnings_and_errors_name_the_flags_that_answer_them() {
    let scratch = scratch(&["flag.qb", "flag-hidden.vox"]);
    scratch.write("tall.binvox", b"#binvox 1\ndim 1 2 3\ndata\n\0\x05\x01\x01");
    let shades = (0..300).map(|at| format!("{at},0,0,{},{},0\n", at % 256, at / 256));
    scratch.write(
        "shades.csv",
        format!("x,y,z,r,g,b\n{}", shades.collect::<String>()),
    );
    scratch.write("points.csv", "X;Y;Z\n0,1;0;0\n0;0;0\n1;0;0\n");
    let commands = [
        "convert flag.qb out.vox",
        "convert flag.qb out.vox --swap-up",
        "diff flag.qb out.vox --swap-up",
        "check tall.binvox",
        "convert tall.binvox - --to csv --binvox-order xyz",
        "check flag-hidden.vox",
        "diff flag-hidden.vox flag.qb --hidden skip",
        "convert shades.csv out.vox",
        "convert shades.csv out.vox --reduce-colours",
        "convert points.csv out.flvc",
        "convert points.csv - --to ply --ply-encoding ascii --cell-size 0.5",
    ];
    let run = |command| format!("$ {command}\n{}", scratch.run(command));
    assert_snapshot!(commands.map(run).join("\n"));
}

#[test]
fn attributes_and_palette_indices_go_through_other_formats() {
    let scratch = scratch(&["attributes.flvc", "flag.vox", "flag.npy"]);
    for command in [
        "convert attributes.flvc a.ply",
        "diff attributes.flvc a.ply",
        "convert attributes.flvc a.csv.gz",
        "diff a.csv.gz attributes.flvc",
        "diff flag.npy flag.vox",
        "convert flag.vox indexed.flvc --palette-index",
        "diff flag.vox indexed.flvc",
    ] {
        let run = scratch.run(command);
        assert!(run.0.status.success(), "{command}: {run}");
    }
    assert!(
        scratch
            .run("inspect indexed.flvc")
            .ok()
            .contains("palette_index")
    );
}

#[test]
fn swap_up_turns_the_preview() {
    let scratch = scratch(&["flag.vox", "flag.flvc"]);
    for name in ["flag.vox", "flag.flvc"] {
        assert!(preview(&scratch, name) != preview(&scratch, &format!("{name} --swap-up")));
    }
}

#[test]
fn a_cloud_goes_to_cells_and_back_by_the_flags_that_are_named() {
    let scratch = scratch(&[]);
    scratch.write(
        "scan.csv",
        "x,y,z,nx,r,g,b\n-10.02,5000000.5,30,0.5,1,0.5,0\n-10,5000000.75,30.001,1,0,0,1\n",
    );
    let commands = [
        "inspect scan.csv",
        "convert scan.csv scan.flvc --cell-size 0.001",
        "convert scan.csv scan.flvc --cell-size 0.001 --origin -10,5000001,30",
        "convert scan.flvc - --to csv --to-units 0.001 --origin -10,5000001,30 --only nx",
        "convert scan.flvc - --to csv --region -20,-500,0:0,0,1 --drop color",
        "convert scan.csv out.ply --origin 1,2,3",
        "convert scan.flvc out.vox",
        "convert scan.flvc out.vox --drop nx",
        "convert scan.flvc out.vox --drop nx --reduce-colours",
        "convert scan.flvc out.npy --npy grid",
        "convert scan.flvc out.npy --npy grid --only nx",
        "inspect out.npy --npy grid",
        "convert out.npy points.npy --npy points",
        "check points.npy",
        "check scan.flvc --region 0,0,0:1,1,-1",
    ];
    let run = |command| format!("$ {command}\n{}", scratch.run(command));
    assert_snapshot!(commands.map(run).join("\n"));
}
