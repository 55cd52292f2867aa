//! A CIF file, whose columns JavaScript names by their positions.

use std::ptr;
use std::sync::Arc;

use binarycif::{Block, Category, Column, File, Values};
use deltapack_convert::data::cif::{self, Wanted};
use deltapack_convert::options::Task;
use deltapack_convert::{Input, Outcome, Source};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use crate::call::{Answer, Call, Given};
use crate::failure::{Failure, Result};

/// A file that has been read.
#[wasm_bindgen]
pub struct Cif(Outcome<File<'static>>, Kept);

/// The input, which the file may share.
#[derive(Clone)]
struct Kept(Arc<Vec<u8>>);

impl AsRef<[u8]> for Kept {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

#[wasm_bindgen]
impl Cif {
    /// Reads text or BinaryCIF.
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, bytes: Vec<u8>, options: Vec<Given>) -> Result<Self> {
        let (call, kept) = (Call::new(Task::Read, &options)?, Kept(bytes.into()));
        let input = Input::open(Source::owned(name, kept.clone()), &call.settings.reading)?;
        Ok(Self(cif::read_owned(input)?, kept))
    }

    /// Where in the module's memory the input lies, as long as this is not freed.
    pub fn input_address(&self) -> usize {
        self.1.0.as_ptr().addr()
    }

    /// The names of all that it holds, and about how many bytes it takes.
    pub fn outline(&self) -> Answer {
        let of_category = |category: &Category<'_>| {
            let columns = Value::from_iter(category.columns().iter().map(Column::name));
            json!([category.name(), category.row_count(), columns])
        };
        let of_block = |block: &Block<'_>| {
            json!([
                block.name(),
                Value::from_iter(block.categories().iter().map(of_category))
            ])
        };
        let (file, totals) = (&self.0.value, self.0.value.totals());
        let weight = 4 * totals.cells as u64 + 256 * totals.columns as u64;
        let mut facts = json!({ "weight": weight });
        facts["blocks"] = file.blocks().iter().map(of_block).collect();
        Answer::new(&self.0, facts, Vec::new())
    }

    /// The position of what `name` names among the blocks, or else in the block or category `at`.
    pub fn find(&self, at: &[usize], name: &str) -> Option<usize> {
        let file = &self.0.value;
        let [block, rest @ ..] = at else {
            return position(file.blocks(), file.block(name)?);
        };
        let block = &file.blocks()[*block];
        let Some(&category) = rest.first() else {
            return position(block.categories(), block.category(name)?);
        };
        let category = &block.categories()[category];
        position(category.columns(), category.column(name)?)
    }

    /// The positions of the first column with that tag, in `block` or else in any.
    pub fn find_tag(&self, block: Option<usize>, tag: &str) -> Option<Vec<usize>> {
        let blocks = self.0.value.blocks();
        let mut searched = block.map_or(0..blocks.len(), |at| at..at + 1);
        let (at, column) = searched.find_map(|at| Some((at, blocks.get(at)?.column(tag)?)))?;
        let mut categories = blocks[at].categories().iter().enumerate();
        categories.find_map(|(own, it)| Some(vec![at, own, position(it.columns(), column)?]))
    }

    /// A column as the [`Wanted`] of that name: a typed array, or a table of strings and codes.
    pub fn cells(&self, at: &[usize], wanted: &str) -> Result<JsValue> {
        let (category, column) = self.column(at);
        Ok(match wanted.parse::<Wanted>()?.decode(category, column)? {
            Values::Float64(values) => values.into(),
            Values::Float32(values) => values.into(),
            Values::Int32(values) => values.into(),
            Values::Strings(strings) => {
                let table = Vec::from_iter(strings.table().map(JsValue::from));
                let codes: JsValue = match strings.into_indices() {
                    codes if table.len() > 256 => codes.into(),
                    codes => Vec::from_iter(codes.iter().map(|&code| code as u8)).into(),
                };
                vec![table.into(), codes].into()
            }
            _ => return Err(Failure::usage("the column has no typed array")),
        })
    }

    /// A code for each cell, unless all have a value.
    pub fn mask(&self, at: &[usize]) -> Result<Option<Vec<u8>>> {
        let mask = self.column(at).1.mask()?;
        Ok(mask.map(|mask| mask.into_iter().map(|cell| cell as u8).collect()))
    }
}

impl Cif {
    fn column(&self, at: &[usize]) -> (&Category<'static>, &Column<'static>) {
        let category = &self.0.value.blocks()[at[0]].categories()[at[1]];
        (category, &category.columns()[at[2]])
    }
}

/// The memory of this instance of the module.
#[wasm_bindgen]
pub fn own_memory() -> JsValue {
    wasm_bindgen::memory()
}

fn position<T>(all: &[T], found: &T) -> Option<usize> {
    all.iter().position(|own| ptr::eq(own, found))
}
