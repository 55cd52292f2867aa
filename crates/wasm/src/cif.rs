//! A CIF file, whose columns JavaScript names by their positions.

use binarycif::{Block, Category, Column, File, Values};
use deltapack_convert::Outcome;
use deltapack_convert::data::cif;
use deltapack_convert::options::Task;
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use crate::call::{Answer, Call, Given};
use crate::failure::{Failure, Result};

/// A file that has been read.
#[wasm_bindgen]
pub struct Cif(Outcome<File<'static>>);

#[wasm_bindgen]
impl Cif {
    /// Reads text or BinaryCIF.
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, bytes: &[u8], options: Vec<Given>) -> Result<Self> {
        Ok(Self(cif::read(
            Call::new(Task::Read, &options)?.open(name, bytes)?,
        )?))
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

    /// A column as `wanted`, which is `float64`, `float32`, `int32`, `strings`, or else its item's type.
    pub fn cells(&self, at: &[usize], wanted: &str) -> Result<Cells> {
        let (category, column) = self.column(at)?;
        Ok(Cells(match wanted {
            "float64" => column.to_f64()?.into(),
            "float32" => column.to_f32()?.into(),
            "int32" => column.to_i32()?.into(),
            "strings" => column.to_strings()?.into(),
            _ => cif::values(category, column)?.values,
        }))
    }

    /// A code for each cell, unless all have a value.
    pub fn mask(&self, at: &[usize]) -> Result<Option<Vec<u8>>> {
        let mask = self.column(at)?.1.mask()?;
        Ok(mask.map(|mask| mask.into_iter().map(|cell| cell as u8).collect()))
    }
}

impl Cif {
    fn column(&self, at: &[usize]) -> Result<(&Category<'static>, &Column<'static>)> {
        let find = || {
            let &[block, category, column] = at.first_chunk()?;
            let category = self
                .0
                .value
                .blocks()
                .get(block)?
                .categories()
                .get(category)?;
            Some((category, category.columns().get(column)?))
        };
        find().ok_or_else(|| Failure::usage("there is no such column"))
    }
}

/// A decoded column. Each method that takes an array frees it.
#[wasm_bindgen]
pub struct Cells(Values);

#[wasm_bindgen]
impl Cells {
    /// `float64`, `float32`, `int32` or `strings`.
    pub fn kind(&self) -> String {
        String::from(match self.0 {
            Values::Float64(_) => "float64",
            Values::Float32(_) => "float32",
            Values::Strings(_) => "strings",
            _ => "int32",
        })
    }

    /// The values, if they are of this kind.
    pub fn into_float64(self) -> Vec<f64> {
        if let Values::Float64(values) = self.0 {
            values
        } else {
            Vec::new()
        }
    }

    /// The values, if they are of this kind.
    pub fn into_float32(self) -> Vec<f32> {
        if let Values::Float32(values) = self.0 {
            values
        } else {
            Vec::new()
        }
    }

    /// The values, if they are of this kind.
    pub fn into_int32(self) -> Vec<i32> {
        if let Values::Int32(values) = self.0 {
            values
        } else {
            Vec::new()
        }
    }

    /// The distinct strings.
    pub fn table(&self) -> Vec<String> {
        match &self.0 {
            Values::Strings(strings) => strings.table().map(String::from).collect(),
            _ => Vec::new(),
        }
    }

    /// Each row's position in a table of up to 256 strings.
    pub fn into_short_codes(self) -> Vec<u8> {
        self.into_codes().iter().map(|&code| code as u8).collect()
    }

    /// Each row's position in the table.
    pub fn into_codes(self) -> Vec<u32> {
        if let Values::Strings(strings) = self.0 {
            strings.into_indices()
        } else {
            Vec::new()
        }
    }
}
