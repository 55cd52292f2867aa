//! A model as binary glTF 2.0.

mod data;
mod json;
mod materials;
mod meshes;
mod nodes;

use std::io::{self, Write};

use deltapack_core::Budget;
use foldhash::HashMap;

use crate::{Error, Model, Result};
use data::Data;

const HEADER_LEN: usize = 12;
const CHUNK_HEADER_LEN: usize = 8;

impl Model<'_> {
    /// The bytes of a `.glb` file. See [`write_glb`](Self::write_glb).
    pub fn to_glb(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.write_glb(&mut bytes)?;
        Ok(bytes)
    }

    /// Writes a `.glb` file to `out`, which should be buffered.
    ///
    /// It has a node for each group and shape that is shown. A shape that is used twice is one mesh.
    ///
    /// # Errors
    ///
    /// If the model [is empty](Self::is_empty), if its nodes exceed the [`Limits`](crate::Limits), or
    /// if the file would pass glTF's 4 GiB. Nothing has been written then.
    pub fn write_glb(&self, mut out: impl Write) -> Result<()> {
        if self.is_empty() {
            return Err(Error::unrepresentable(match self.omitted.content() {
                none if none.is_empty() => "the scene shows no mesh".into(),
                kinds => format!("the scene shows no mesh, once these are left out: {kinds}"),
            }));
        }
        let mut gltf = Gltf {
            model: self,
            budget: self.budget_after_visits(nodes::cost)?,
            root: json::Root::default(),
            data: Vec::new(),
            known: HashMap::default(),
            materials: HashMap::default(),
        };
        gltf.add_nodes()?;
        gltf.write(&mut out)
    }
}

/// A file that is being put together.
struct Gltf<'m> {
    model: &'m Model<'m>,
    budget: Budget,
    root: json::Root<'m>,
    /// One for each view.
    data: Vec<Data<'m>>,
    /// The number of each item in its list of `root`.
    known: HashMap<Item, usize>,
    /// The same for materials, by their JSON. Many files repeat one material for every shape.
    materials: HashMap<Vec<u8>, usize>,
}

/// What is stored once, however often it is used. An array goes by the number of its geometry.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Positions(usize),
    Normals(usize),
    Indices(usize),
    Colors {
        geometry: usize,
        is_linear: bool,
    },
    Uv {
        geometry: usize,
        transform: [u32; 6],
    },
    Texture {
        node: usize,
    },
    Material {
        geometry: usize,
        look: usize,
    },
    Mesh {
        node: usize,
        material: usize,
        uv: Option<usize>,
    },
}

impl<'m> Gltf<'m> {
    fn once(&mut self, item: Item, add: &dyn Fn(&mut Self) -> Result<usize>) -> Result<usize> {
        /// The item in its list and in the JSON, and its key.
        const COST: usize = 640;
        if let Some(&known) = self.known.get(&item) {
            return Ok(known);
        }
        self.budget.charge_len(COST)?;
        let added = add(self)?;
        self.known.insert(item, added);
        Ok(added)
    }

    fn add_view(&mut self, data: Data<'m>, target: Option<usize>) -> Result<usize> {
        let (byte_offset, byte_length) = (self.root.buffers[0].byte_length, data.byte_len());
        let end = within_4_gib(byte_offset as u64 + byte_length.next_multiple_of(4) as u64)?;
        self.root.buffers[0].byte_length = end as usize;
        self.data.push(data);
        let view = json::View {
            buffer: 0,
            byte_offset,
            byte_length,
            target,
        };
        Ok(push(&mut self.root.buffer_views, view))
    }

    fn write(&self, out: &mut dyn Write) -> Result<()> {
        let mut text = to_json(&self.root)?;
        text.resize(text.len().next_multiple_of(4), b' ');
        let data_len = self.root.buffers[0].byte_length;
        let file_len = within_4_gib(
            (HEADER_LEN + 2 * CHUNK_HEADER_LEN + text.len()) as u64 + data_len as u64,
        )?;
        let [version, file_len, text_len, data_len] =
            [2, file_len, text.len() as u32, data_len as u32].map(u32::to_le_bytes);
        out.write_all([*b"glTF", version, file_len, text_len, *b"JSON"].as_flattened())?;
        out.write_all(&text)?;
        out.write_all([data_len, *b"BIN\0"].as_flattened())?;
        Ok(self.data.iter().try_for_each(|data| data.write(out))?)
    }
}

fn to_json(value: &impl serde::Serialize) -> Result<Vec<u8>> {
    Ok(serde_json::to_vec(value).map_err(io::Error::from)?)
}

fn within_4_gib(len: u64) -> Result<u32> {
    u32::try_from(len).map_err(|_| Error::unrepresentable("a .glb cannot be larger than 4 GiB"))
}

/// Returns the item's number.
fn push<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}

/// What a name can take as JSON, where a control character has six bytes.
fn name_len(name: Option<&str>) -> usize {
    name.map_or(0, |name| name.len().saturating_mul(6))
}
