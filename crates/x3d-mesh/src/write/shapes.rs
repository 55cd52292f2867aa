//! One mesh as shapes, in the nodes that the most programs read.

use std::ptr;

use deltapack_core::memory;
use glam::Vec3;
use x3d_fi_encoders::NodeBuilder;

use super::names::Names;
use crate::geometry::{END, is_unit};
use crate::{Colors, Mesh, Result, Texture};

/// A node that holds a list, and its type.
pub(super) type Property = (&'static str, NodeBuilder);

pub(super) fn property(
    kind: &'static str,
    field: &str,
    list: impl Into<x3d_fi_encoders::Value>,
) -> Property {
    (kind, NodeBuilder::new(kind).with_field(field, list))
}

/// One shape, or two that share their points and colours if the mesh has both triangles and lines.
pub(super) fn of(mesh: &Mesh, points: Property, names: &mut Names) -> Result<Vec<NodeBuilder>> {
    let (mut geometry, mut outline) = match (&mesh.triangles[..], &mesh.lines[..]) {
        ([], []) => (NodeBuilder::new("PointSet"), None),
        ([], lines) => (line_set(lines)?, None),
        (_, []) => (face_set(mesh)?, None),
        (_, lines) => (face_set(mesh)?, Some(line_set(lines)?)),
    };
    let shape = names.shape(&mesh.name);
    let colors = mesh.colors.as_ref().map(color_node).transpose()?;
    for (kind, mut node) in [points].into_iter().chain(colors) {
        if let Some(lines) = outline.take() {
            let name = names.take(&format!("{}_{kind}", mesh.name));
            node = node.with_field("DEF", name.as_str());
            outline = Some(lines.with_child(NodeBuilder::new(kind).with_field("USE", name)));
        }
        geometry = geometry.with_child(node);
    }
    let normals = mesh.normals.as_deref().map(normal_node).transpose()?;
    let is_lit = normals.is_some() || !mesh.triangles.is_empty();
    let appearance = appearance(mesh, is_lit).with_children(
        mesh.texture
            .as_deref()
            .map(|it| texture_node(it, names))
            .transpose()?,
    );
    let mut shapes = vec![
        shape
            .with_child(appearance)
            .with_child(geometry.with_children(normals)),
    ];
    if let Some(lines) = outline {
        shapes.push(
            names
                .shape(&mesh.name)
                .with_child(self::appearance(mesh, false))
                .with_child(lines),
        );
    }
    Ok(shapes)
}

fn face_set(mesh: &Mesh) -> Result<NodeBuilder> {
    let faces = mesh
        .triangles
        .iter()
        .map(|&[a, b, c]| [a as i32, b as i32, c as i32, END]);
    let mut set = NodeBuilder::new("IndexedFaceSet")
        .with_field("solid", mesh.solid)
        .with_field("coordIndex", memory::collect(faces)?);
    if let Some(colors) = &mesh.face_colors {
        set = set
            .with_field("colorPerVertex", false)
            .with_child(color_node(colors)?.1);
    }
    if let Some(uv) = &mesh.uv {
        let places = memory::collect(uv.iter().copied())?;
        set = set.with_child(NodeBuilder::new("TextureCoordinate").with_field("point", places));
    }
    Ok(set)
}

/// Pieces that follow one another become one line.
fn line_set(lines: &[[u32; 2]]) -> Result<NodeBuilder> {
    let mut index = memory::with_capacity(3 * lines.len())?;
    for line in lines.chunk_by(|before, after| before[1] == after[0]) {
        index.push(line[0][0] as i32);
        index.extend(line.iter().map(|piece| piece[1] as i32).chain([END]));
    }
    Ok(NodeBuilder::new("IndexedLineSet").with_field("coordIndex", index))
}

fn color_node(colors: &Colors) -> Result<Property> {
    let kind = if colors.width() == 3 {
        "Color"
    } else {
        "ColorRGBA"
    };
    Ok(property(
        kind,
        "color",
        memory::collect(colors.channels().iter().copied())?,
    ))
}

fn normal_node(normals: &[[f32; 3]]) -> Result<NodeBuilder> {
    let unit = |&normal: &[f32; 3]| match is_unit(&normal) {
        true => normal,
        false => Vec3::from_array(normal).normalize_or_zero().into(),
    };
    let vectors = memory::collect(normals.iter().map(unit))?;
    Ok(NodeBuilder::new("Normal").with_field("vector", vectors))
}

/// What is not lit shows only the colour that it gives off.
fn appearance(mesh: &Mesh, is_lit: bool) -> NodeBuilder {
    let grey = if mesh.texture.is_some() { 1.0 } else { 0.8 };
    let [red, green, blue, opacity] = mesh.color.unwrap_or([grey, grey, grey, 1.0]);
    let color = [red, green, blue];
    let mut material = NodeBuilder::new("Material").with_field("diffuseColor", color);
    let emissive = if is_lit || mesh.emissive != [0.0; 3] {
        mesh.emissive
    } else {
        color
    };
    if emissive != [0.0; 3] {
        material = material.with_field("emissiveColor", emissive);
    }
    if opacity < 1.0 {
        material = material.with_field("transparency", 1.0 - opacity);
    }
    NodeBuilder::new("Appearance").with_child(material)
}

fn texture_node(texture: &Texture, names: &mut Names) -> Result<NodeBuilder> {
    let node = NodeBuilder::new("PixelTexture");
    if let Some(name) = names.textures.get(&ptr::from_ref(texture)) {
        return Ok(node.with_field("USE", name.as_str()));
    }
    let name = names.take("Texture");
    names.textures.insert(texture, name.clone());
    let (width, height) = (texture.width(), texture.height());
    let mut image = memory::with_capacity(3 + width * height)?;
    image.extend([width, height, texture.channels()].map(|size| size as i32));
    let packed = |pixel: &[u8]| {
        pixel
            .iter()
            .fold(0, |bits, &channel| bits << 8 | u32::from(channel)) as i32
    };
    image.extend(texture.pixels_upwards().map(packed));
    let [across, up] = texture.repeats();
    Ok(node
        .with_field("DEF", name)
        .with_field("image", image)
        .with_field("repeatS", across)
        .with_field("repeatT", up))
}
