//! The mesh builder: from any scene to `.glb` and to meshes, and from those to a scene again.

#![no_main]

use x3d_fi_encoders::{Scene, decode_with};
use x3d_mesh::{Limits, Model, ReadOptions, to_document};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = Limits::default().with_max_memory(4 << 20);
    let decoding = x3d_fi_encoders::ReadOptions::default().with_limits(limits.clone());
    let Ok(scene) = decode_with(bytes, &decoding).map(Scene::new) else {
        return;
    };
    let Ok(model) = Model::new_with(&scene, &ReadOptions::default().with_limits(limits)) else {
        return;
    };
    if let Ok(glb) = model.to_glb() {
        let word = |at: usize| u32::from_le_bytes(glb.as_chunks().0[at]) as usize;
        assert_eq!(word(2), glb.len());
        // A number that is not finite would be written as `null`.
        let json = str::from_utf8(&glb[20..][..word(3)]).unwrap();
        assert!(!json.contains("null") || format!("{:?}", scene.document()).contains("null"));
    }
    let Ok(meshes) = model.meshes() else {
        return;
    };
    // The writer checks every index, length and range.
    let written = Scene::new(to_document(&meshes).unwrap());
    let sizes = |mesh: &x3d_mesh::Mesh| (mesh.triangles.len(), mesh.lines.len());
    let mut numbers = meshes.iter().flat_map(|mesh| mesh.positions.as_flattened());
    if numbers.all(|number| (*number as f32).is_finite()) {
        let again = Model::new(&written).unwrap().meshes().unwrap();
        assert!(again.iter().map(sizes).eq(meshes.iter().map(sizes)));
    }
});
