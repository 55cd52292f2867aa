//! Puts functions that are alike side by side, where gzip's window sees them together. That takes
//! about 4% off the download, and changes nothing that runs.

use std::collections::HashMap;
use std::convert::Infallible;

use anyhow::{Result, anyhow};
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{CodeSectionReader, FunctionSectionReader, Parser, Payload, TypeRef};

/// Functions are alike as far as they share runs of this many bytes.
const RUN_LEN: usize = 4;
/// A run that more functions have tells nothing.
const MAX_SHARERS: usize = 400;
/// How much less each earlier function counts than the one after it.
const FADING: f32 = 0.75;

pub(crate) fn reordered(module: &[u8]) -> Result<Vec<u8>> {
    let (mut imported, mut bodies) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(module) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => bodies.push(&module[body.range()]),
            _ => {}
        }
    }
    let order = by_likeness(&bodies);
    let mut indices = Vec::from_iter(0..imported + order.len() as u32);
    for (index, &function) in (imported..).zip(&order) {
        indices[imported as usize + function] = index;
    }
    let mut out = Module::new();
    let written = Reordering { order, indices }.parse_core_module(&mut out, Parser::new(0), module);
    written.map_err(|error| anyhow!("cannot reorder the functions: {error}"))?;
    Ok(out.finish())
}

/// Starts with the first body, and goes on each time with the one that is most like the latest few.
fn by_likeness(bodies: &[&[u8]]) -> Vec<usize> {
    let runs = Vec::from_iter(bodies.iter().map(|body| {
        let mut runs = Vec::from_iter(body.windows(RUN_LEN));
        runs.sort_unstable();
        runs.dedup();
        runs
    }));
    let mut sharers = HashMap::<&[u8], Vec<usize>>::new();
    for (function, runs) in runs.iter().enumerate() {
        runs.iter()
            .for_each(|run| sharers.entry(run).or_default().push(function));
    }
    sharers.retain(|_, functions| functions.len() <= MAX_SHARERS);
    let weights = Vec::from_iter(
        runs.iter()
            .map(|runs| (runs.len() as f32 + 1.0).sqrt().recip()),
    );

    let (mut order, mut scores) = (Vec::new(), vec![0f32; bodies.len()]);
    let mut left = Vec::from_iter((0..bodies.len()).rev());
    while let Some(at) =
        (0..left.len()).max_by(|&a, &b| scores[left[a]].total_cmp(&scores[left[b]]))
    {
        let next = left.remove(at);
        order.push(next);
        scores.iter_mut().for_each(|score| *score *= FADING);
        for &other in runs[next]
            .iter()
            .filter_map(|run| sharers.get(run))
            .flatten()
        {
            scores[other] += weights[next] * weights[other];
        }
    }
    order
}

struct Reordering {
    /// The module's own functions in their new order.
    order: Vec<usize>,
    /// The new index of each function, the imported ones first.
    indices: Vec<u32>,
}

impl Reencode for Reordering {
    type Error = Infallible;

    fn function_index(&mut self, function: u32) -> Result<u32, Error> {
        Ok(self.indices[function as usize])
    }

    fn parse_function_section(
        &mut self,
        out: &mut FunctionSection,
        section: FunctionSectionReader<'_>,
    ) -> Result<(), Error> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for &function in &self.order {
            out.function(types[function]);
        }
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        out: &mut CodeSection,
        section: CodeSectionReader<'_>,
    ) -> Result<(), Error> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        let mut order = self.order.clone().into_iter();
        order.try_for_each(|function| self.parse_function_body(out, bodies[function].clone()))
    }
}
