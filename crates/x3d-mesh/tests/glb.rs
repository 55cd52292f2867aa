//! What a `.glb` holds. `cargo xtask readers x3d` has Khronos's validator look at it.

mod common;

use common::{DOT, SQUARE, assert_near, scene};
use serde_json::{Value, json};
use x3d_mesh::Model;

/// The linear light of an sRGB channel of 0.5.
const HALF: f64 = 0.214_041;

struct Glb {
    json: Value,
    data: Vec<u8>,
}

impl Glb {
    fn of(nodes: &str) -> Self {
        let bytes = Model::new(&scene(nodes)).unwrap().to_glb().unwrap();
        let word = |at: usize| u32::from_le_bytes(bytes.as_chunks().0[at]) as usize;
        assert_eq!(
            (&bytes[..4], word(1), word(2)),
            (&b"glTF"[..], 2, bytes.len())
        );
        let (text, rest) = bytes[20..].split_at(word(3));
        let (json, data) = (serde_json::from_slice(text).unwrap(), rest[8..].into());
        Self { json, data }
    }

    /// Of a shape with this appearance and this geometry.
    fn of_shape(appearance: &str, geometry: &str) -> Self {
        Self::of(&format!(
            "<Shape><Appearance>{appearance}</Appearance>{geometry}</Shape>"
        ))
    }

    fn view(&self, owner: &Value) -> &[u8] {
        let view = &self.json["bufferViews"][number(&owner["bufferView"])];
        &self.data[number(&view["byteOffset"])..][..number(&view["byteLength"])]
    }

    fn primitive(&self) -> &Value {
        &self.json["meshes"][0]["primitives"][0]
    }

    fn attribute(&self, name: &str) -> Vec<f32> {
        let accessor = &self.json["accessors"][number(&self.primitive()["attributes"][name])];
        self.view(accessor)
            .as_chunks()
            .0
            .iter()
            .map(|&it| f32::from_le_bytes(it))
            .collect()
    }

    fn material(&self) -> &Value {
        &self.json["materials"][0]
    }

    fn base_color(&self) -> Vec<f64> {
        serde_json::from_value(self.material()["pbrMetallicRoughness"]["baseColorFactor"].clone())
            .unwrap()
    }
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

#[test]
fn the_hierarchy_keeps_its_names_and_shares_a_mesh() {
    let glb = Glb::of(
        "<Group DEF='a &quot;b&quot;'><Shape DEF='s'><Box/></Shape>\
         <Transform DEF='t' translation='1 2 3'><Shape USE='s'/></Transform><Group DEF='empty'/></Group>",
    );
    let nodes = json!([
        {"name": "a \"b\"", "children": [1, 2]},
        {"name": "s", "mesh": 0},
        {"name": "t", "translation": [1.0, 2.0, 3.0], "children": [3]},
        {"name": "s", "mesh": 0},
    ]);
    assert_eq!(glb.json["nodes"], nodes);
    assert_eq!(glb.json["meshes"].as_array().unwrap().len(), 1);
}

#[test]
fn a_geometry_in_two_colours_has_its_arrays_once() {
    let glb = Glb::of(
        "<Shape><Box DEF='b'/></Shape><Shape><Appearance><Material/></Appearance><Box USE='b'/></Shape>",
    );
    let [first, second] = [0, 1].map(|at| &glb.json["meshes"][at]["primitives"][0]);
    assert_eq!(first["attributes"], second["attributes"]);
    assert_ne!(first["material"], second["material"]);
}

#[test]
fn colours_become_linear_and_opacity_stays() {
    let glb = Glb::of_shape(
        "<Material diffuseColor='0.5 1 0' transparency='0.25'/>",
        "<Box solid='false'/>",
    );
    assert_near(&glb.base_color(), &[HALF, 1.0, 0.0, 0.75]);
    assert_eq!(
        [&glb.material()["alphaMode"], &glb.material()["doubleSided"]],
        [&json!("BLEND"), &json!(true)]
    );

    let colors = "<ColorRGBA color='0.5 0.2 2 0.5'/>";
    let face = format!(
        "<IndexedFaceSet coordIndex='0 1 2' colorPerVertex='false'>{SQUARE}{colors}</IndexedFaceSet>"
    );
    let glb = Glb::of_shape("<Material diffuseColor='1 0 0'/>", &face);
    assert_near(&glb.attribute("COLOR_0")[..4], &[HALF, 0.033_105, 1.0, 0.5]);
    assert_near(&glb.base_color(), &[1.0; 4]);
    assert_eq!(glb.material()["alphaMode"], "BLEND");
    assert_ne!(glb.material()["doubleSided"], true);
}

#[test]
fn lines_and_points_show_the_light_that_they_give_off() {
    for (kind, mode) in [("PointSet", 0), ("LineSet", 1)] {
        let geometry = format!("<{kind} vertexCount='4'>{SQUARE}</{kind}>");
        let glb = Glb::of_shape("<Material emissiveColor='0 0.5 0'/>", &geometry);
        assert_eq!(glb.primitive()["mode"], mode);
        assert_near(&glb.base_color(), &[0.0, HALF, 0.0, 1.0]);
        assert_eq!(
            glb.material()["extensions"],
            json!({"KHR_materials_unlit": {}})
        );
    }
}

#[test]
fn a_texture_stays_the_right_way_up() {
    let texture = "<PixelTexture image='1 2 3 0xFF0000 0x0000FF' repeatT='false'/>";
    let glb = Glb::of_shape(texture, &format!("<QuadSet>{SQUARE}</QuadSet>"));
    let png = std::io::Cursor::new(glb.view(&glb.json["images"][0]));
    let mut pixels = [0; 6];
    png::Decoder::new(png)
        .read_info()
        .unwrap()
        .next_frame(&mut pixels)
        .unwrap();
    assert_eq!(pixels, [0, 0, 255, 255, 0, 0]);
    assert_eq!(
        glb.attribute("TEXCOORD_0"),
        [0.0, 1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0]
    );
    let sampler = &glb.json["samplers"][0];
    assert_eq!([&sampler["wrapS"], &sampler["wrapT"]], [10497, 33071]);
    assert_eq!(sampler["magFilter"], 9728);
}

#[test]
fn survey_coordinates_are_counted_from_their_middle() {
    let points = "<CoordinateDouble point='500000.125 6000000 0, 500000.375 6000000.5 0'/>";
    let glb = Glb::of_shape("", &format!("<PointSet>{points}</PointSet>"));
    assert_eq!(
        glb.json["nodes"][1]["translation"],
        json!([500_000.25, 6_000_000.25, 0.0])
    );
    assert_eq!(
        glb.attribute("POSITION"),
        [-0.125, -0.25, 0.0, 0.125, 0.25, 0.0]
    );
}

#[test]
fn indices_are_short_while_they_fit() {
    for (depth, component_type) in [(255, 5123), (256, 5125)] {
        let glb = Glb::of_shape(
            "",
            &format!("<ElevationGrid xDimension='256' zDimension='{depth}'/>"),
        );
        let accessor = &glb.json["accessors"][number(&glb.primitive()["indices"])];
        assert_eq!(accessor["componentType"], component_type);
    }
}

#[test]
fn a_scene_with_no_mesh_is_an_error() {
    let refusal = |nodes: &str| {
        Model::new(&scene(nodes))
            .unwrap()
            .to_glb()
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        refusal(&format!("<Viewpoint/><Switch>{DOT}</Switch>")),
        "the scene shows no mesh"
    );
    assert_eq!(
        refusal("<Shape><Text/></Shape>"),
        "the scene shows no mesh, once these are left out: 1 text"
    );
}
