//! Comparing two CIF inputs, a few blocks at a time.

use std::io::Read;

use binarycif::{Block, Blocks, Category, DiffOptions, Difference, File};
use deltapack_core::message::counted;
use deltapack_core::parallel;

use super::open::blocks;
use crate::error::{Error, Result};
use crate::input::Input;

/// The differences that are listed.
const MAX_LISTED: usize = 20;
/// Pairs of blocks are compared side by side until they have about this many cells.
const BATCH_CELLS: usize = 1 << 20;
/// What a block or a column costs by itself, counted in cells.
const CELLS_FOR_A_PART: usize = 64;

/// A block of each input, as far as they have one.
type Pair = [Option<Block<'static>>; 2];

pub(super) fn diff(a: &mut Input, b: &mut Input, tolerance: f64) -> Result<Vec<String>> {
    let names = [a.name.clone(), b.name.clone()];
    let options = DiffOptions::default().with_tolerance(tolerance);
    let (mut lines, mut unlisted) = (Vec::new(), 0);
    let warnings = {
        let mut first = blocks(a).map_err(blame(&names[0]))?;
        let mut second = blocks(b).map_err(blame(&names[1]))?;
        while let pairs = batch(&mut first, &mut second, &names)?
            && !pairs.is_empty()
        {
            for differences in parallel::map(pairs, |pair| compare(pair, &names, &options)) {
                let differences = differences?;
                let listed = differences.len().min(MAX_LISTED - lines.len());
                lines.extend(differences[..listed].iter().map(ToString::to_string));
                unlisted += differences.len() - listed;
            }
        }
        (first.warnings(), second.warnings())
    };
    a.warn_all(warnings.0);
    b.warn_all(warnings.1);
    lines.extend((unlisted > 0).then(|| format!("and {}", counted(unlisted, "more difference"))));
    Ok(lines)
}

fn batch(
    first: &mut Blocks<impl Read>,
    second: &mut Blocks<impl Read>,
    names: &[String; 2],
) -> Result<Vec<Pair>> {
    let (mut pairs, mut cells) = (Vec::new(), 0);
    while cells < BATCH_CELLS {
        let pair = [
            first.next().transpose().map_err(blame(&names[0]))?,
            second.next().transpose().map_err(blame(&names[1]))?,
        ];
        if pair.iter().all(Option::is_none) {
            break;
        }
        for totals in pair.iter().flatten().map(Block::totals) {
            cells += totals.cells.min(BATCH_CELLS)
                + (1 + totals.categories + totals.columns) * CELLS_FOR_A_PART;
        }
        pairs.push(pair);
    }
    Ok(pairs)
}

fn compare(pair: Pair, names: &[String; 2], options: &DiffOptions) -> Result<Vec<Difference>> {
    let files = pair.map(|block| File::new(Vec::from_iter(block)));
    // A column that does not decode is then reported with its file's name.
    for (file, name) in files.iter().zip(names).filter(|(file, _)| is_binary(file)) {
        file.check().map_err(blame(name))?;
    }
    Ok(binarycif::diff(&files[0], &files[1], options)?)
}

/// Text has no fault left once it has been read.
fn is_binary(file: &File<'_>) -> bool {
    let frames = file.blocks().iter().flat_map(Block::frames);
    let categories = file
        .blocks()
        .iter()
        .chain(frames)
        .flat_map(Block::categories);
    let first = categories.flat_map(Category::columns).next();
    first.is_some_and(|column| column.encoded_data().is_some())
}

fn blame<E: Into<Error>>(name: &str) -> impl FnOnce(E) -> Error {
    move |error| error.into().about(name)
}
