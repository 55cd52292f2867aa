//! Which shapes are shown, where, and under what name.

mod common;

use common::{DOT, assert_near, fixture, meshes, meshes_of, omitted, volume};
use glam::{DMat3, DMat4, DVec3};
use x3d_mesh::Model;

fn names(nodes: &str) -> Vec<String> {
    meshes(nodes).into_iter().map(|mesh| mesh.name).collect()
}

fn boxes(names: &str) -> String {
    String::from_iter(
        names
            .chars()
            .map(|name| format!("<Shape DEF='{name}'><Box/></Shape>")),
    )
}

#[test]
fn a_transform_applies_its_fields_in_order() {
    let quarter = "0 0 2 1.5707963";
    for (fields, expected) in [
        (format!("rotation='{quarter}'"), [-2.0, 1.0, 3.0]),
        (
            format!("rotation='{quarter}' center='1 0 0'"),
            [-1.0, 0.0, 3.0],
        ),
        (
            format!("rotation='{quarter}' scale='2 1 1' translation='10 0 0'"),
            [8.0, 2.0, 3.0],
        ),
        (
            format!("scale='2 1 1' scaleOrientation='{quarter}'"),
            [1.0, 4.0, 3.0],
        ),
        (
            "scale='2 1 1' scaleOrientation='0 0 1 0.7853982'".into(),
            [2.5, 3.5, 3.0],
        ),
        ("rotation='0 0 0 1'".into(), [1.0, 2.0, 3.0]),
    ] {
        let found = meshes(&format!("<Transform {fields}>{DOT}</Transform>"));
        assert_near(&found[0].positions[0], &expected);
    }
}

#[test]
fn any_matrix_moves_a_point_as_it_says() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..500 {
        // Small whole numbers give many flat, mirrored and tied matrices.
        let matrix = DMat3::from_cols_array(&[(); 9].map(|()| random.i8(-2..3).into()));
        let numbers = DMat4::from_mat3(matrix)
            .to_cols_array()
            .map(|it| it.to_string())
            .join(" ");
        let found = meshes(&format!(
            "<MatrixTransform matrix='{numbers}'>{DOT}</MatrixTransform>"
        ));
        assert_near(
            &found[0].positions[0],
            &(matrix * DVec3::new(1.0, 2.0, 3.0)).to_array(),
        );
    }
}

#[test]
fn a_mirror_leaves_fronts_and_normals_outwards() {
    let found = &meshes("<Transform scale='-1 3 1'><Shape><Box/></Shape></Transform>")[0];
    assert_near(&[volume(found)], &[24.0]);
    for (position, normal) in found.positions.iter().zip(found.normals.as_ref().unwrap()) {
        assert!(DVec3::from(*position).dot(normal.map(f64::from).into()) >= 1.0);
    }
}

#[test]
fn only_what_a_player_shows_is_there() {
    let two = boxes("ab");
    assert_eq!(
        names(&format!(
            "<Switch whichChoice='1'><MetadataSet/>{two}</Switch>"
        )),
        ["b"]
    );
    assert_eq!(
        names(&format!("<Switch>{two}</Switch><Shape USE='b'/>")),
        ["b"]
    );
    assert_eq!(
        names(&format!("<Switch whichChoice='2'>{two}</Switch>")),
        [""; 0]
    );
    assert_eq!(names(&format!("<LOD range='5'>{two}</LOD>")), ["a"]);
    assert_eq!(
        names(&format!("<Group visible='false'>{two}</Group>")),
        [""; 0]
    );
    assert_eq!(
        names(&format!("<anchor><Billboard>{two}</Billboard></anchor>")),
        ["a", "b"]
    );
    let proxy = "<Shape containerField='proxy'><Box/></Shape>";
    assert_eq!(
        names(&format!("<Collision>{proxy}{two}</Collision>")),
        ["a", "b"]
    );
    let prototype = format!("<ProtoDeclare name='P'><ProtoBody>{two}</ProtoBody></ProtoDeclare>");
    assert_eq!(names(&prototype), [""; 0]);
}

#[test]
fn a_mesh_has_the_nearest_name() {
    let nodes = "<Group DEF='g'><Group><Shape DEF='s'><Box DEF='b'/></Shape>\
                 <Shape><Box USE='b'/></Shape><Shape><Box/></Shape></Group></Group>";
    assert_eq!(names(nodes), ["s", "b", "g"]);
}

#[test]
fn units_become_metres_and_radians() {
    let found = meshes(&format!(
        "<X3D><head><unit category='length' conversionFactor='0.001'/>\
         <unit category='angle' conversionFactor='0.0174532925'/></head>\
         <Scene><Transform translation='1000 0 0' rotation='0 0 1 90'>{DOT}</Transform></Scene></X3D>"
    ));
    assert_near(&found[0].positions[0], &[0.998, 0.001, 0.003]);
}

#[test]
fn what_is_left_out_is_counted_by_kind() {
    let nodes = "<Viewpoint/><TimeSensor/><PositionInterpolator/><ProtoInstance name='P'/><Inline url='a'/>\
                 <Shape><Text/></Shape><Shape><Disk2D/></Shape><Group USE='none'/>\
                 <Group DEF='loop'><Group USE='loop'/></Group><Transform scale='2'/>\
                 <Shape><Appearance><ImageTexture url='b'/></Appearance><Box/></Shape>";
    assert_eq!(
        omitted(nodes),
        "1 Disk2D node, 1 circular USE node, 1 linked scene, 1 linked texture, 1 prototype instance, 1 text, \
         1 undefined USE node, 1 unreadable Transform.scale value, 2 animation nodes, 1 viewpoint"
    );
}

#[test]
fn vtks_blocks_and_vertex_cells_have_their_places_names_and_colours() {
    for name in ["vtk/vertices.x3db", "vtk/vertices.x3d"] {
        let scene = fixture(name);
        let found = meshes_of(&scene);
        let facts =
            (found.iter()).map(|it| (it.name.as_str(), it.positions[0][0], it.colors.is_some()));
        assert_eq!(
            Vec::from_iter(facts),
            [
                ("ROOT", 10.0, true),
                ("ROOT", 20.0, true),
                ("particles", 30.0, false),
                ("inlet wall", 30.0, false),
                ("ROOT", 40.0, true),
                ("ROOT", 40.0, false),
            ]
        );
        assert_eq!(
            Model::new(&scene).unwrap().omitted().content().to_string(),
            "1 Color node"
        );
    }
}
