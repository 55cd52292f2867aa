//! Files as people save and name them, and files of other kinds.

mod common;

use common::{CIF, QEF, Scratch, X3D, gzip};

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    vec![
        text.replace('\n', "\r\n").into(),
        text.trim_end().into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        gzip(text),
        gzip(utf16(&marked, u16::to_le_bytes)),
    ]
}

#[test]
fn every_saved_form_gives_the_result_of_the_clean_one() {
    let scratch = Scratch::new();
    for (text, extension, command) in [
        (CIF, "CIF", &["convert", "--to=bcif", "-"][..]),
        (X3D, "X3D", &["convert", "--to=x3db", "-"]),
        (QEF, "QEF", &["convert", "--to=flvc", "-"]),
        (
            "0000  09 16 64 0d  ..d.\n0004  01 03 00 01 02\n",
            "TXT",
            &["rdp", "decode"],
        ),
        (
            "{\"points\":[[1,2]]}\n{\"points\":[]}\n",
            "JSONL",
            &["rdp", "encode"],
        ),
    ] {
        let run = |name: &str, bytes: &[u8]| {
            scratch.write(name, bytes);
            let args = command[..2].iter().chain([&name]).chain(&command[2..]);
            let run = common::Run(scratch.command(args.copied()).output().unwrap());
            run.ok();
            run.0.stdout
        };
        let clean = run("clean", text.as_bytes());
        assert!(!clean.is_empty());
        for (index, form) in saved_forms(text).iter().enumerate() {
            for name in [&format!("mon modèle.{extension}"), "no extension"] {
                assert_eq!(
                    run(name, form),
                    clean,
                    "{extension}, form {index}, as {name}"
                );
            }
        }
    }
}

#[test]
fn content_counts_before_the_extension_and_from_before_both() {
    let scratch = Scratch::new();
    scratch.write("scene.cif", X3D);
    assert!(
        scratch
            .run("check scene.cif")
            .ok()
            .starts_with("scene.cif: ok, x3d,")
    );
    scratch.run("check scene.cif --from bcif").error();
}

#[test]
fn an_output_name_in_any_case_sets_the_format_and_gzip() {
    let scratch = Scratch::new();
    scratch.write("in.x3d", X3D);
    for (name, expected) in [
        ("A.X3DB", "x3db, "),
        ("b.x3dz", "x3d, gzipped"),
        ("c.X3db.GZ", "x3db, gzipped"),
    ] {
        scratch.run(&format!("convert in.x3d {name}")).ok();
        assert!(
            scratch
                .run(&format!("inspect {name}"))
                .ok()
                .starts_with(&format!("{name}: {expected}"))
        );
    }
}

#[test]
fn a_vl32_file_may_start_like_gzip() {
    let scratch = Scratch::new();
    scratch.write(
        "far.vl32",
        b"\x1f\x8b\x08\0\0\0\0\x01\0\0\0\x02\xff\x01\x02\x03",
    );
    assert!(
        scratch
            .run("convert far.vl32 - --to csv")
            .ok()
            .contains("\n529205248,1,2,")
    );
}

#[test]
fn a_cut_gzip_is_not_taken_for_vl32() {
    let scratch = Scratch::new();
    let voxels = (0..200_u32).flat_map(|index| [index, 7 * index, 1, index * index]);
    let whole = gzip(Vec::from_iter(voxels.flat_map(u32::to_be_bytes)));
    for len in [whole.len() / 32 * 16, (whole.len() - 1) / 16 * 16] {
        scratch.write("half.vl32", &whole[..len]);
        assert!(scratch.run("check half.vl32").error().contains(" ends "));
    }
}

#[test]
fn a_gzip_header_may_be_long() {
    let scratch = Scratch::new();
    let mut packed = gzip(CIF);
    // The flags for an extra field and a name, and those two after the fixed ten bytes.
    packed[3] = 0x0c;
    let fields = [
        &20_000_u16.to_le_bytes()[..],
        &[7; 20_000],
        &[b'n'; 300_000],
        &[0],
    ];
    packed.splice(10..10, fields.concat());
    scratch.write("a.cif", CIF);
    scratch.pipe("diff a.cif -", packed).ok();
}

#[test]
fn bytes_after_the_last_gzip_member_are_named() {
    let scratch = Scratch::with(&["flvc/samples/lighthouse.flvc"]);
    for content in [
        CIF.as_bytes(),
        X3D.as_bytes(),
        &scratch.read("lighthouse.flvc"),
    ] {
        for more in ["\n", "<html>", "\0\0x"] {
            let error = scratch
                .pipe("check -", [gzip(content), more.into()].concat())
                .error();
            assert!(
                error.ends_with("more bytes follow the end of the gzip data"),
                "{error}"
            );
        }
    }
}

#[test]
fn an_empty_file_is_called_empty() {
    let scratch = Scratch::new();
    for content in [vec![], gzip(""), "\u{feff}\r\n".into()] {
        scratch.write("a.cif", &content);
        for command in ["check a.cif", "convert a.cif a.bcif"] {
            let run = scratch.run(command);
            run.ok();
            assert_eq!(run.0.stderr, b"warning: a.cif: the file is empty\n");
        }
    }
    for name in ["a.x3db", "a.x3d", "a.bcif", "a.flvc", "a.vox"] {
        scratch.write(name, "");
        let error = scratch.run(&format!("check {name}")).error();
        assert_eq!(error, format!("error: {name}: the file is empty"));
    }
}

#[test]
fn a_long_opening_comment_does_not_hide_the_format() {
    let scratch = Scratch::new();
    let filler = "# A line of the licence.\n".repeat(4000);
    for (text, format) in [
        (format!("{filler}{CIF}"), "cif"),
        (format!("<!--{filler}-->{X3D}"), "x3d"),
    ] {
        let line = scratch.pipe("check -", text).ok();
        assert!(line.starts_with(&format!("standard input: ok, {format},")));
    }
}

#[test]
fn inflated_bytes_and_what_is_built_of_them_share_one_limit() {
    let scratch = Scratch::new();
    // As text, and again as floats, the points take 600,000 bytes.
    let scene = X3D.replace("2.5", &"2.5 ".repeat(150_001));
    scratch.write("a.x3d", &scene);
    scratch.write("a.x3dz", gzip(&scene));
    scratch.run("check a.x3d --max-memory 1M").ok();
    let error = scratch.run("check a.x3dz --max-memory 1M").error();
    assert!(error.contains("over the limit of 1048576;"), "{error}");
}

#[test]
fn a_gzip_bomb_names_the_flag_that_raises_the_limit() {
    let scratch = Scratch::new();
    scratch.write("big.cif.gz", gzip(format!("{CIF}{}", "\n".repeat(3 << 20))));
    let error = scratch.run("check big.cif.gz --max-memory 1M").error();
    assert!(
        error.ends_with("over the limit of 1048576; --max-memory raises the limit"),
        "{error}"
    );
    scratch.run("check big.cif.gz --max-memory 64M").ok();
}

#[cfg(unix)]
#[test]
fn a_name_cannot_control_the_terminal() {
    let scratch = Scratch::new();
    let name = "a\x1b[2J\n\u{9b}\u{202e}.cif";
    scratch.write(name, CIF);
    let run = |args: &[&str]| common::Run(scratch.command(args.iter().copied()).output().unwrap());
    let escaped = r"a\u{1b}[2J\n\u{9b}\u{202e}.cif";
    assert!(run(&["check", name]).ok().starts_with(escaped));
    assert!(
        run(&["check", name, "--from=flvc"])
            .error()
            .contains(escaped)
    );
    let json = run(&["inspect", name, "--json"]).ok();
    assert!(json.is_ascii() && !json.contains('\x1b'));
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&json).unwrap()["file"],
        name
    );
}

#[test]
fn messages() {
    let scratch = Scratch::new();
    let files: [(&str, &[u8]); 9] = [
        ("picture.vox", b"\x89PNG\r\n\x1a\n"),
        ("1abc.cif", b"\n<!DOCTYPE HTML><html>404</html>"),
        ("1abc.ent.gz", &gzip("HEADER    HYDROLASE")),
        ("scene.wrl", b"#VRML V2.0 utf8"),
        ("reply.bcif", b"{ \"status\": 404 }"),
        ("notes.txt", b"Dear all,"),
        ("blob", b"\x01\0\0\x02"),
        ("empty", b""),
        ("cut.cif.gz", &gzip(CIF)[..12]),
    ];
    let mut messages = Vec::new();
    for (name, bytes) in files {
        scratch.write(name, bytes);
        messages.push(scratch.run(&format!("check {name}")).error());
    }
    scratch.write("a.cif", CIF);
    scratch.write("a.qef", QEF);
    let misuses = [
        "check .",
        "convert a.cif",
        "convert a.cif out.txt",
        "convert a.cif out.flvc",
        "convert a.qef out.qb",
        "convert a.cif out.bcif --tolerance 0.1",
        "inspect a.cif --preview out.png",
        "diff a.cif a.qef",
        "diff - -",
    ];
    messages.extend(misuses.map(|args| scratch.run(args).error()));
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
fn any_xml_goes_to_fast_infoset_and_back() {
    let scratch = Scratch::new();
    scratch.write("order.xml", "<order id=\"007\">tea</order>");
    scratch.run("convert order.xml order.finf").ok();
    scratch.run("convert order.finf back.xml").ok();
    assert!(
        scratch
            .read("back.xml")
            .trim_ascii_end()
            .ends_with(&scratch.read("order.xml"))
    );
}

#[test]
fn a_large_file_reads_the_same_as_a_pipe() {
    let scratch = Scratch::new();
    let rows: String = (0..700_000).map(|row| format!("{row}\n")).collect();
    scratch.write("large.cif", format!("{CIF}{rows}"));
    assert!(scratch.read("large.cif").len() > 4 << 20);
    scratch
        .pipe("diff large.cif -", scratch.read("large.cif"))
        .ok();
}
