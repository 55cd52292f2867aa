//! Every file that a release wrote still opens whole.

mod common;

use common::{Run, Scratch, fixture};

/// A folder of `fixtures/released`. Each pair is a file and what it is checked against.
struct Release {
    commit: &'static str,
    /// Its source, which `diff` reads with today's code too.
    lossless: &'static [(&'static str, &'static str)],
    /// Its content as a release gave it in text, and so owing nothing to today's code.
    cif: &'static [(&'static str, &'static str)],
    x3d: &'static [(&'static str, &'static str)],
    voxels: &'static [(&'static str, &'static str)],
    rdp: &'static [(&'static str, &'static str)],
}

const RELEASES: [Release; 2] = [
    Release {
        commit: "7592e7c",
        lossless: &[
            ("exact.bcif", "source.cif"),
            ("exact.bcif.gz", "source.cif"),
            ("value.bcif", "source.cif"),
            ("text.cif", "source.cif"),
            ("portable.x3db", "source.x3d"),
            ("portable.x3db.gz", "source.x3d"),
            ("vtk.x3db", "source.x3d"),
            ("standard.x3db", "source.x3d"),
            ("scene.x3d", "source.x3d"),
            ("order.finf", "source.xml"),
            ("tight.flvc", "source.vl32"),
            ("centred.flvc", "source.vl32"),
            ("model.vl32", "source.vl32"),
            ("model.vox", "source.vl32"),
            ("model.qef", "source.vl32"),
        ],
        cif: &[("exact.bcif", "text.cif"), ("exact.bcif.gz", "text.cif")],
        x3d: &[
            ("portable.x3db", "scene.x3d"),
            ("vtk.x3db", "scene.x3d"),
            ("standard.x3db", "scene.x3d"),
            ("portable-quantized.x3db", "portable-quantized.x3d"),
            ("vtk-quantized.x3db", "vtk-quantized.x3d"),
            ("standard-quantized.x3db", "standard-quantized.x3d"),
        ],
        voxels: &[
            ("tight.flvc", "model.csv"),
            ("centred.flvc", "model.csv"),
            ("attributes.flvc", "attributes.csv"),
        ],
        rdp: &[("orders.hex", "source.jsonl")],
    },
    Release {
        commit: "32ff0cc",
        lossless: &[
            ("exact.bcif", "source.cif"),
            ("exact.bcif.gz", "source.cif"),
            ("value.bcif", "source.cif"),
            ("text.cif", "source.cif"),
            ("portable.x3db", "source.x3d"),
            ("vtk.x3db", "source.x3d"),
            ("standard.x3db", "source.x3d"),
            // No number had to move in these two.
            ("portable-quantized.x3db", "source.x3d"),
            ("vtk-quantized.x3db", "source.x3d"),
            ("scene.x3d", "source.x3d"),
            ("palette.vox", "source.vox"),
            ("model.ply", "source.vox"),
            ("model.csv", "source.vox"),
            ("ascii.ply", "source.flvc"),
            ("little-endian.ply", "source.flvc"),
            ("big-endian.ply", "source.flvc"),
        ],
        cif: &[("exact.bcif", "text.cif"), ("exact.bcif.gz", "text.cif")],
        x3d: &[
            ("portable.x3db", "scene.x3d"),
            ("standard.x3db", "scene.x3d"),
            ("portable-quantized.x3db", "scene.x3d"),
            ("standard-quantized.x3db", "standard-quantized.x3d"),
        ],
        voxels: &[
            ("palette.vox --palette-index", "indexed.csv"),
            ("indexed.flvc", "indexed.csv"),
            ("model.ply", "model.csv"),
            ("ascii.ply", "attributes.csv"),
            ("little-endian.ply", "attributes.csv"),
            ("big-endian.ply", "attributes.csv"),
        ],
        rdp: &[],
    },
];

impl Release {
    fn run(&self, args: &str) -> String {
        let scratch = Scratch::new();
        let mut command = scratch.command(args.split(' '));
        let folder = fixture("released").join(self.commit);
        Run(command.current_dir(folder).output().unwrap()).ok()
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(fixture("released").join(self.commit).join(name)).unwrap()
    }
}

#[test]
fn each_file_has_the_content_of_its_source() {
    for release in RELEASES {
        for (name, source) in release.lossless {
            release.run(&format!("diff {source} {name}"));
        }
    }
}

#[test]
fn no_file_is_left_out() {
    for folder in fixture("released").read_dir().unwrap() {
        let folder = folder.unwrap().path();
        let Ok(entries) = folder.read_dir() else {
            continue;
        };
        let release = RELEASES.iter().find(|it| folder.ends_with(it.commit));
        let it = release.unwrap_or_else(|| panic!("{folder:?} is not listed"));
        let pairs = [it.lossless, it.cif, it.x3d, it.voxels, it.rdp].concat();
        for entry in entries {
            let name = entry.unwrap().file_name().into_string().unwrap();
            let is_listed = pairs.iter().any(|&(a, b)| a == name || b == name);
            // The Python package's tests open the pickles.
            assert!(is_listed || name == "pickles", "{name} in {folder:?}");
        }
    }
}

#[test]
fn cif_keeps_every_spelling() {
    // The empty comments between categories are layout.
    let content = |text: String| text.replace("\n# \n", "\n");
    for release in RELEASES {
        for (name, text) in release.cif {
            let now = content(release.run(&format!("convert {name} - --to cif")));
            let then = content(release.text(text));
            assert!(now.split_whitespace().eq(then.split_whitespace()), "{now}");
        }
    }
}

#[test]
fn x3d_keeps_every_field() {
    let fields = |xml: String| Vec::from_iter(xml.split('"').map(str::to_owned).skip(1).step_by(2));
    for release in RELEASES {
        for (name, text) in release.x3d {
            let now = release.run(&format!("convert {name} - --to x3d"));
            assert_eq!(fields(now), fields(release.text(text)), "{name}");
        }
    }
}

#[test]
fn voxels_keep_every_attribute() {
    for release in RELEASES {
        for (input, table) in release.voxels {
            let now = release.run(&format!("convert {input} - --to csv"));
            assert_eq!(now, release.text(table), "{input}");
        }
    }
}

#[test]
fn rdp_orders_keep_every_field() {
    for release in RELEASES {
        for (name, lines) in release.rdp {
            let now = release.run(&format!("rdp decode {name}"));
            assert_eq!(now, release.text(lines));
        }
    }
}
