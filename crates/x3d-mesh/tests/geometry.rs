//! Each kind of geometry. `cargo xtask readers x3d` compares the same kinds with X_ITE.

mod common;

use std::f64::consts::{PI, TAU};

use common::{SQUARE, area, assert_near, fronts, mesh, meshes, omitted, volume};
use glam::{DQuat, DVec3};
use x3d_mesh::Mesh;

const FOUR_COLORS: &str = "<Color color='1 0 0, 0 1 0, 0 0 1, 1 1 1'/>";
/// Two faces at a right angle.
const ROOF: &str = "coordIndex='0 1 4 3 -1 1 2 5 4'><Coordinate point='0 0 0, 1 0 1, 2 0 0, 0 1 0, 1 1 1, 2 1 0'/>";

/// A letter for the colour of each corner, with a space after each triangle or piece of line.
fn painted(mesh: &Mesh) -> String {
    let colors = mesh.colors.as_ref().unwrap().channels().as_chunks::<3>().0;
    let letter = |&vertex: &u32| match colors[vertex as usize] {
        [1.0, 1.0, 1.0] => 'w',
        [1.0, ..] => 'r',
        [_, 1.0, _] => 'g',
        _ => 'b',
    };
    let triangles = mesh.triangles.iter().map(|it| &it[..]);
    let all = triangles.chain(mesh.lines.iter().map(|it| &it[..]));
    Vec::from_iter(all.map(|it| String::from_iter(it.iter().map(letter)))).join(" ")
}

#[test]
fn each_set_deals_out_its_points_and_colours() {
    let by_face = "colorPerVertex='false'";
    for (kind, fields, expected) in [
        ("IndexedFaceSet", "coordIndex='0 1 2 3'", "rgb rbw"),
        (
            "IndexedFaceSet",
            "coordIndex='0 1 2 3' ccw='FALSE'",
            "rbg rwb",
        ),
        (
            "IndexedFaceSet",
            "coordIndex='0 1 2 -1 0 2 3' colorIndex='3 3 0 -1 1 1 2'",
            "wwr ggb",
        ),
        (
            "IndexedFaceSet",
            &format!("coordIndex='0 1 2 -1 0 1 -1 0 2 3' {by_face}"),
            "rrr bbb",
        ),
        (
            "IndexedFaceSet",
            &format!("coordIndex='0 1 2 -1 0 2 3' colorIndex='3 1' {by_face}"),
            "www ggg",
        ),
        ("TriangleSet", "", "rgb"),
        ("QuadSet", "", "rgb rbw"),
        ("TriangleStripSet", "stripCount='4'", "rgb bgw"),
        ("TriangleFanSet", "fanCount='4'", "rgb rbw"),
        ("IndexedTriangleSet", "index='3 2 1 0'", "wbg"),
        ("IndexedQuadSet", "index='1 2 3 0'", "gbw gwr"),
        (
            "IndexedTriangleStripSet",
            "index='0 1 3 2 -1 0 1 2'",
            "rgw wgb rgb",
        ),
        ("IndexedTriangleFanSet", "index='1 2 3 0 -1'", "gbw gwr"),
        ("LineSet", "vertexCount='2 2'", "rg bw"),
        (
            "IndexedLineSet",
            "coordIndex='0 1 2 -1 3 -1 3 0'",
            "rg gb wr",
        ),
        (
            "IndexedLineSet",
            &format!("coordIndex='0 1 2 -1 2 3' {by_face}"),
            "rr rr gg",
        ),
    ] {
        let geometry = format!("<{kind} {fields}>{SQUARE}{FOUR_COLORS}</{kind}>");
        assert_eq!(painted(&mesh(&geometry)), expected, "{geometry}");
    }
}

#[test]
fn vertices_keep_their_order_and_unused_ones_go() {
    let part = mesh(&format!(
        "<IndexedFaceSet coordIndex='3 0 2'>{SQUARE}</IndexedFaceSet>"
    ));
    assert_eq!(part.positions, [[0.0; 3], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]]);
    assert_eq!((part.triangles, part.solid), (vec![[2, 0, 1]], true));
    let cloud = mesh(&format!("<PointSet>{SQUARE}</PointSet>"));
    assert_eq!(
        (
            cloud.positions.len(),
            cloud.triangles.len(),
            cloud.lines.len()
        ),
        (4, 0, 0)
    );
}

#[test]
fn a_concave_face_keeps_its_area_and_its_front_in_any_plane() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let corners = random.usize(4..40);
        let turn = DQuat::from_scaled_axis(DVec3::from([(); 3].map(|()| 6.0 * random.f64())));
        let radii = Vec::from_iter((0..corners).map(|_| 0.2 + random.f64()));
        let step = TAU / corners as f64;
        let point = |at| turn * DQuat::from_rotation_z(at as f64 * step) * (DVec3::X * radii[at]);
        let points = String::from_iter(
            (0..corners)
                .map(point)
                .map(|it| format!("{} {} {} ", it.x, it.y, it.z)),
        );
        let index = String::from_iter((0..corners).map(|at| format!("{at} ")));
        let star = mesh(&format!(
            "<IndexedFaceSet convex='false' coordIndex='{index}'><Coordinate point='{points}'/></IndexedFaceSet>"
        ));
        let wedges =
            (0..corners).map(|at| radii[at] * radii[(at + 1) % corners] * step.sin() / 2.0);
        let facing = fronts(&star).sum::<DVec3>().dot(turn * DVec3::Z);
        assert_near(&[area(&star), facing], &[wedges.sum(); 2]);
    }
}

#[test]
fn the_crease_angle_decides_which_edges_are_smooth() {
    let roof = |angle| {
        mesh(&format!(
            "<IndexedFaceSet creaseAngle='{angle}' {ROOF}</IndexedFaceSet>"
        ))
    };
    assert_eq!((roof(0.0).normals, roof(0.0).positions.len()), (None, 6));
    let (creased, half) = (roof(1.5), 0.5_f64.sqrt());
    assert_eq!(creased.positions.len(), 8);
    assert_near(&creased.normals.unwrap()[1], &[-half, 0.0, half]);
    for smooth in [roof(1.6), roof(3.2)] {
        assert_eq!(smooth.positions.len(), 6);
        assert_near(&smooth.normals.unwrap()[1], &[0.0, 0.0, 1.0]);
    }
}

#[test]
fn normals_and_texture_coordinates_follow_their_own_indices() {
    let face = mesh(&format!(
        "<IndexedFaceSet coordIndex='0 1 2' normalIndex='1 0 2' texCoordIndex='1 1 0'>{SQUARE}\
         <Normal vector='0 5 0, 1 0 0, 0 0 0'/><TextureCoordinate point='0 1, 0.5 0.25'/></IndexedFaceSet>"
    ));
    assert_eq!(
        face.normals.unwrap(),
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
    );
    assert_eq!(face.uv.unwrap(), [[0.5, 0.25], [0.5, 0.25], [0.0, 1.0]]);
}

#[test]
fn solids_have_their_size_and_look_outwards() {
    for (geometry, surface, content, share) in [
        ("<Box/>", 24.0, 8.0, 1e-6),
        ("<Box size='1 2 3'/>", 22.0, 6.0, 1e-6),
        ("<Extrusion/>", 16.0, 4.0, 1e-6),
        (
            "<Extrusion spine='0 0 0, 3 0 0, 3 0 0, 5 0 0' scale='0.5 1'/>",
            34.0,
            10.0,
            1e-6,
        ),
        ("<Sphere radius='2'/>", 16.0 * PI, 32.0 / 3.0 * PI, 0.02),
        ("<Cylinder/>", 6.0 * PI, 2.0 * PI, 0.01),
        (
            "<Cone bottomRadius='3' height='4'/>",
            24.0 * PI,
            12.0 * PI,
            0.01,
        ),
    ] {
        let solid = mesh(geometry);
        let shares = [area(&solid) / surface, volume(&solid) / content];
        assert!(
            shares.iter().all(|it| (it - 1.0).abs() < share),
            "{geometry}: {shares:?}"
        );
    }
    let lid = mesh("<Cylinder side='false' bottom='false'/>");
    assert!(lid.positions.iter().all(|it| it[1] == 1.0) && fronts(&lid).all(|it| it.y > 0.0));
}

#[test]
fn a_grid_has_its_heights_in_rows_along_x() {
    let grid = mesh(&format!(
        "<ElevationGrid xDimension='3' zDimension='2' xSpacing='2' height='0 1 2 3 4 5' colorPerVertex='false'>{FOUR_COLORS}</ElevationGrid>"
    ));
    assert_eq!(grid.positions[2..4], [[4.0, 2.0, 0.0], [0.0, 3.0, 1.0]]);
    assert_eq!(painted(&grid), "rrr rrr ggg ggg");
    assert!(fronts(&grid).all(|front| front.y > 0.0));
}

#[test]
fn doubles_keep_every_digit() {
    let point = "<PointSet><CoordinateDouble point='500000.123456 6000000.654321 1'/></PointSet>";
    assert_eq!(
        mesh(point).positions,
        [[500_000.123_456, 6_000_000.654_321, 1.0]]
    );
}

#[test]
fn a_point_that_is_nowhere_takes_its_faces_with_it() {
    let shape = "<Shape><IndexedFaceSet coordIndex='0 1 2 -1 1 2 3'>\
                 <Coordinate point='NaN 0 0, 1 0 0, 1 1 0, 0 1 0'/></IndexedFaceSet></Shape>";
    assert_eq!(meshes(shape)[0].triangles, [[0, 1, 2]]);
    assert_eq!(omitted(shape), "1 NaN or infinite point");
}
