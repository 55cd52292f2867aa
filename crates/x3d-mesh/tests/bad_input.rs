//! Scenes that contradict themselves, or multiply themselves.

mod common;

use common::{DOT, SQUARE, meshes, scene};
use x3d_mesh::{ErrorKind, Limits, Model, ReadOptions};

#[test]
fn a_fault_is_named_with_its_node() {
    let set =
        |kind: &str, fields: &str, more: &str| format!("<{kind} {fields}>{SQUARE}{more}</{kind}>");
    let red = "<Color color='1 0 0'/>";
    let faults = [
        set("IndexedFaceSet", "DEF='Lid' coordIndex='0 1 4'", ""),
        set("IndexedFaceSet", "coordIndex='0 1 -2'", ""),
        set("IndexedFaceSet", "coordIndex='0 1 x'", ""),
        set("IndexedFaceSet", "coordIndex='0 1 2'", red),
        set(
            "IndexedFaceSet",
            "coordIndex='0 1 2' colorIndex='0 0 1'",
            red,
        ),
        set("IndexedFaceSet", "coordIndex='0 1 2' colorIndex='0 0'", red),
        set(
            "IndexedFaceSet",
            "coordIndex='0 1 2 -1 0 2 3' colorPerVertex='false'",
            red,
        ),
        set(
            "IndexedFaceSet",
            "coordIndex='0 1 2' normalIndex='0 -1 0'",
            "<Normal vector='0 0 1'/>",
        ),
        set(
            "IndexedFaceSet",
            "coordIndex='0 1 2' texCoordIndex='0 7 0'",
            "<TextureCoordinate point='0 0'/>",
        ),
        set("IndexedTriangleSet", "index='0 1 2 -1'", ""),
        set("IndexedLineSet", "coordIndex='0 2147483647'", ""),
        set("TriangleStripSet", "stripCount='3 3'", ""),
        set("LineSet", "vertexCount='-2'", ""),
        set("PointSet", "", red),
        "<ElevationGrid xDimension='2' zDimension='2' height='1 2 3'/>".into(),
        "<Box/><Appearance><PixelTexture image='2 2 1 0'/></Appearance>".into(),
        "<Box/><Appearance><PixelTexture image='1 1 5 0'/></Appearance>".into(),
    ];
    let refusal = |content: String| {
        let scene = scene(&format!(
            "{DOT}<Group DEF='Hull'><Shape>{content}</Shape></Group>"
        ));
        Model::new(&scene).unwrap_err().to_string()
    };
    insta::assert_snapshot!(faults.map(refusal).join("\n"));
}

#[test]
fn what_multiplies_itself_is_refused_before_it_is_made() {
    let doubled = |leaf: &str, times| {
        let double = |inner, level| {
            format!(
                "<Group DEF='g{level}'>{inner}<Group USE='g{}'/></Group>",
                level - 1
            )
        };
        (1..=times).fold(format!("<Group DEF='g0'>{leaf}</Group>"), double)
    };
    let grid =
        |side| format!("<Shape><ElevationGrid xDimension='{side}' zDimension='{side}'/></Shape>");
    let many = "0 1 2 3 4 5 ".repeat(20_000);
    for nodes in [
        doubled(DOT, 100),
        grid(2_000_000_000),
        grid(40_000),
        grid(2000).repeat(100),
        format!("<Shape><Extrusion spine='{many}' crossSection='{many}'/></Shape>"),
    ] {
        let scene = scene(&nodes);
        let refusals = match Model::new(&scene) {
            Ok(model) => vec![model.meshes().unwrap_err(), model.to_glb().unwrap_err()],
            Err(error) => vec![error],
        };
        assert!(
            refusals
                .iter()
                .all(|it| matches!(it.kind(), ErrorKind::MemoryLimit { .. }))
        );
    }
    assert_eq!(meshes(&doubled("<Viewpoint/>", 100)), []);

    // A .glb has the mesh once, and the arrays have it each time.
    let scene = scene(&doubled(&grid(300), 12));
    let model = Model::new(&scene).unwrap();
    assert!(model.to_glb().unwrap().len() < 5_000_000 && model.meshes().is_err());
}

#[test]
fn the_limit_can_be_set() {
    let scene =
        scene("<Shape><ElevationGrid DEF='Hill' xDimension='100' zDimension='100'/></Shape>");
    let within = |bytes: u64| {
        let options = ReadOptions::default().with_limits(Limits::default().with_max_memory(bytes));
        Model::new_with(&scene, &options).map(drop)
    };
    assert!(
        within(100_000)
            .unwrap_err()
            .to_string()
            .starts_with("ElevationGrid `Hill`: needs")
    );
    within(1_000_000).unwrap();
}

#[test]
fn a_long_chain_of_uses_needs_no_stack() {
    let links = (1..50_000).map(|at| {
        format!(
            "<Transform DEF='t{at}' translation='1 0 0'><Transform USE='t{}'/></Transform>",
            at - 1
        )
    });
    let chain = format!(
        "<Switch><Transform DEF='t0'>{DOT}</Transform>{}</Switch><Transform USE='t49999'/>",
        String::from_iter(links)
    );
    let scene = scene(&chain);
    let model = Model::new(&scene).unwrap();
    assert_eq!(model.meshes().unwrap()[0].positions, [[50_000.0, 2.0, 3.0]]);
    model.to_glb().unwrap();
}

#[test]
fn a_face_that_could_take_minutes_is_refused() {
    let index = "0 1 2 3 ".repeat(15_000);
    let scene = scene(&format!(
        "<Shape><IndexedFaceSet convex='false' coordIndex='{index}'>{SQUARE}</IndexedFaceSet></Shape>"
    ));
    let refusal = Model::new(&scene).unwrap_err().to_string();
    assert!(
        refusal.contains("a concave face of 60000 corners"),
        "{refusal}"
    );
}
