//! X_ITE loads our XML of each binary scene, and must find the scene's shapes and scripts in it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use x3d_fi_encoders::{self as x3d, Dialect, Document, Node, Scene, WriteOptions};

use crate::corpus::x3d::{BINARY_FOLDERS, XML_FOLDERS, files, read};
use crate::peers::Peers;
use crate::{table, workspace};

/// A file of the corpus, and our XML of it.
struct Case {
    name: String,
    scene: Scene,
    xml: PathBuf,
}

pub(super) fn run(corpus: &Path, peers: &Peers) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut cases = Vec::new();
    for (index, (name, document)) in binary_scenes(&corpus.join("x3d"))?.into_iter().enumerate() {
        let xml = scratch.path().join(format!("{index}.x3d"));
        x3d::xml::write(&document, File::create(&xml)?)?;
        let scene = Scene::new(document);
        cases.push(Case { name, scene, xml });
    }
    let mut command = peers.x_ite("load").context("X_ITE needs --x-ite DIR")?;
    let refused = workspace::output(command.args(cases.iter().map(|case| &case.xml)))?;

    let (mut shapes, mut scripts, mut failed) = (0, 0, 0);
    for case in &cases {
        match compare(case) {
            Ok(found) => (shapes, scripts) = (shapes + found.0, scripts + found.1),
            Err(error) => {
                println!("FAILED X_ITE on {}: {error:#}", case.name);
                failed += 1;
            }
        }
    }
    let counts = [
        cases.len(),
        shapes,
        scripts,
        refused.trim().parse()?,
        failed,
    ];
    table::print(
        [
            "scenes in X_ITE",
            "shapes found",
            "sources found",
            "outside requests refused",
            "failed",
        ],
        &[counts.map(|count| count.to_string())],
    );
    ensure!(failed == 0, "{failed} scenes were misread");
    ensure!(
        shapes > 0 && scripts > 0,
        "the corpus has no shapes or no scripts"
    );
    Ok(())
}

/// Each `.x3db` of the corpus, and each `.x3d` with a script by way of `vtk`, which has no CDATA.
fn binary_scenes(dir: &Path) -> Result<Vec<(String, Document)>> {
    let mut scenes = Vec::new();
    for path in files(dir, &BINARY_FOLDERS, "x3db")? {
        scenes.push((path.display().to_string(), read(&path)?));
    }
    let vtk = WriteOptions::default().with_dialect(Dialect::Vtk);
    for path in files(dir, &XML_FOLDERS, "x3d")? {
        let original = Scene::new(read(&path)?);
        if !sources(&original).is_empty() {
            let copy = x3d::decode(&x3d::encode_with(original.document(), &vtk)?)?;
            scenes.push((format!("{} as vtk", path.display()), copy));
        }
    }
    Ok(scenes)
}

/// Returns how many shapes and sources X_ITE has found, which must be all.
fn compare(case: &Case) -> Result<(usize, usize)> {
    let json = fs::read(format!("{}.json", case.xml.display()))?;
    let seen: serde_json::Value = serde_json::from_slice(&json)?;
    let Some(xml) = seen["xml"].as_str() else {
        bail!("{}", seen["error"]);
    };
    let seen = Scene::new(x3d::decode(xml.as_bytes())?);
    Ok((
        same(shapes(&case.scene), shapes(&seen)).context("shapes")?,
        same(sources(&case.scene), sources(&seen)).context("sources")?,
    ))
}

/// X_ITE writes a node's children in the order of its fields, so the lists are sorted first.
fn same(mut ours: Vec<String>, mut seen: Vec<String>) -> Result<usize> {
    ours.sort();
    seen.sort();
    ensure!(
        ours.len() == seen.len(),
        "it has {} of {}",
        seen.len(),
        ours.len()
    );
    match ours.iter().zip(&seen).find(|(ours, seen)| ours != seen) {
        Some((ours, seen)) => bail!("it has {seen:.200}, not {ours:.200}"),
        None => Ok(ours.len()),
    }
}

/// For each shape that is not a `USE`: its geometry's name, number of points and indices.
fn shapes(scene: &Scene) -> Vec<String> {
    let describe = |shape: Node<'_>| {
        let is_geometry = |node: &Node<'_>| {
            !["Appearance", "IS", "ProtoInstance"].contains(&node.name())
                && !node.name().starts_with("Metadata")
        };
        let geometry = shape.children().find(is_geometry).map(Node::resolve);
        geometry.map_or_else(String::new, |geometry| {
            let points = geometry.children().filter(|child| child.is("Coordinate"));
            let numbers: usize = points
                .filter_map(|node| Some(node.array("point")?.len()))
                .sum();
            let indices = geometry.get("coordIndex").and_then(|value| value.ints());
            let indices = indices.unwrap_or_default();
            // X_ITE closes the last face.
            let indices = indices.strip_suffix(&[-1]).unwrap_or(&indices);
            format!(
                "{} of {} points {:?}",
                geometry.name(),
                numbers / 3,
                indices
            )
        })
    };
    let written = scene
        .find_all("Shape")
        .filter(|&shape| shape.resolve() == shape);
    written.map(describe).collect()
}

/// The source inside each script and shader.
fn sources(scene: &Scene) -> Vec<String> {
    let nodes = ["Script", "ShaderPart", "ShaderProgram"].map(|name| scene.find_all(name));
    let texts = nodes
        .into_iter()
        .flatten()
        .map(|node| node.text().trim().replace("\r\n", "\n"));
    texts.filter(|text| !text.is_empty()).collect()
}
