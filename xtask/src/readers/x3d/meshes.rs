//! Each scene's `.glb` must be valid, and have in trimesh what X_ITE builds of the scene.
//! So must its meshes, shape by shape, and a scene that is written of them.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;
use x3d_fi_encoders::{self as x3d, Document, Scene};
use x3d_mesh::Model;

use super::measures::Measures;
use crate::corpus::x3d::{BINARY_FOLDERS, XML_FOLDERS, files, read};
use crate::peers::Peers;
use crate::{table, workspace};

struct Case {
    name: String,
    xml: PathBuf,
    /// `None` if the scene has no mesh.
    glb: Option<PathBuf>,
    meshes: Vec<Measures>,
}

pub(super) fn run(corpus: &Path, peers: &Peers) -> Result<()> {
    let (scratch, mut cases) = (tempfile::tempdir()?, Vec::new());
    let mut add = |name: String, document: Document| {
        let case = Case::new(
            &name,
            document,
            &scratch.path().join(cases.len().to_string()),
        );
        case.map(|case| cases.push(case)).context(name)
    };
    let dir = corpus.join("x3d");
    for path in [
        files(&dir, &BINARY_FOLDERS, "x3db")?,
        files(&dir, &XML_FOLDERS, "x3d")?,
    ]
    .concat()
    {
        add(path.display().to_string(), read(&path)?)?;
    }
    // The corpus lacks most kinds of geometry.
    for path in files(&workspace::root().join("fixtures/x3d"), &["meshes"], "x3d")? {
        let scene = Scene::new(read(&path)?);
        let written = x3d::encode(&x3d_mesh::to_document(&Model::new(&scene)?.meshes()?)?)?;
        add(
            format!("{}, by way of its meshes", path.display()),
            x3d::decode(&written)?,
        )?;
        add(path.display().to_string(), scene.into_document())?;
    }

    let glbs = Vec::from_iter(cases.iter().filter_map(|case| case.glb.as_ref()));
    let mut validator = peers
        .gltf_validator()
        .context("the validator needs --gltf-validator DIR")?;
    workspace::run(validator.args(&glbs))?;
    workspace::run(peers.script("read_glb.py").args(&glbs))?;
    let mut x_ite = peers.x_ite("measure").context("X_ITE needs --x-ite DIR")?;
    workspace::output(x_ite.args(cases.iter().map(|case| &case.xml)))?;

    let (mut largest, mut failed) = ([0.0; 2], 0);
    for case in &cases {
        if let Err(error) = case.compare(&mut largest) {
            println!("FAILED meshes of {}: {error:#}", case.name);
            failed += 1;
        }
    }
    let shapes = || cases.iter().flat_map(|case| &case.meshes);
    let count = |size: fn(&Measures) -> f64| shapes().filter(|it| size(it) > 0.0).count();
    let kinds = [
        count(|it| it.area),
        count(|it| it.length),
        count(|it| it.points),
    ];
    let [flat, curved] = largest.map(|share| format!("{:.3}%", 100.0 * share));
    let [scenes, with_mesh, failures] = [cases.len(), glbs.len(), failed].map(|it| it.to_string());
    let [surfaces, lines, clouds] = kinds.map(|it| it.to_string());
    table::print(
        [
            "scenes",
            "as .glb",
            "surfaces",
            "line sets",
            "point sets",
            "largest difference",
            "if curved",
            "failed",
        ],
        &[[
            scenes, with_mesh, surfaces, lines, clouds, flat, curved, failures,
        ]],
    );
    ensure!(failed == 0, "the meshes of {failed} scenes are wrong");
    ensure!(
        !kinds.contains(&0),
        "the corpus has no surfaces, no lines or no points"
    );
    Ok(())
}

impl Case {
    fn new(name: &str, document: Document, stem: &Path) -> Result<Self> {
        let xml = stem.with_extension("x3d");
        x3d::xml::write(&document, File::create(&xml)?)?;
        let scene = Scene::new(document);
        let model = Model::new(&scene)?;
        let glb = (!model.is_empty()).then(|| stem.with_extension("glb"));
        if let Some(glb) = &glb {
            fs::write(glb, model.to_glb()?)?;
        }
        let meshes = model.meshes()?.iter().map(Measures::of).collect();
        Ok(Self {
            name: name.into(),
            xml,
            glb,
            meshes,
        })
    }

    /// `largest` has the largest difference so far, without and with a curved primitive.
    fn compare(&self, largest: &mut [f64; 2]) -> Result<()> {
        let mut seen: serde_json::Value = beside(&self.xml, "json")?;
        ensure!(seen["error"].is_null(), "X_ITE: {}", seen["error"]);
        let shapes: Vec<Measures> = serde_json::from_value(seen["shapes"].take())?;
        ensure!(
            shapes.len() == self.meshes.len(),
            "we have {} shapes, and X_ITE {}",
            self.meshes.len(),
            shapes.len()
        );
        let mut compare = |ours: &Measures, theirs: &Measures| {
            let largest = &mut largest[usize::from(theirs.is_curved)];
            ours.compare(theirs)
                .map(|difference| *largest = largest.max(difference))
        };
        for (number, (ours, theirs)) in self.meshes.iter().zip(&shapes).enumerate() {
            compare(ours, theirs).with_context(|| format!("shape {number}"))?;
        }
        let Some(glb) = &self.glb else {
            return Ok(());
        };
        let faults: Vec<String> = beside(glb, "faults.json")?;
        ensure!(faults.is_empty(), "the validator: {}", faults.join("; "));
        let loaded: Vec<Measures> = beside(glb, "trimesh.json")?;
        ensure!(
            loaded.len() == shapes.len(),
            "trimesh has {} shapes of {}",
            loaded.len(),
            shapes.len()
        );
        compare(&Measures::total(&loaded), &Measures::total(&shapes)).context("in trimesh")
    }
}

/// What a peer has written about `file`.
fn beside<T: DeserializeOwned>(file: &Path, ending: &str) -> Result<T> {
    let path = format!("{}.{ending}", file.display());
    Ok(serde_json::from_slice(&workspace::read(path.as_ref())?)?)
}
