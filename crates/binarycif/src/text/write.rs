//! Writing text, laid out as in the files of the PDB, or of RELION where tags have no dot.

use std::io::{self, BufWriter, Write};

use deltapack_core::{Budget, parallel};
use foldhash::HashSet;

use super::caseless::Caseless;
use super::grid::Grid;
use super::layout::{Layout, Lines};
use super::quote::{MAX_LINE, check_name};
use crate::column::Body;
use crate::number::Speller;
use crate::threads::map_if;
use crate::{Block, Category, Column, Error, File, Result};

/// Bytes of rows that one thread sets at a time.
const CHUNK: usize = 1 << 18;
/// A value moves to the line below its tag if it would pass this column.
const MAX_PAIR_LINE: usize = 132;

pub(crate) fn write(file: &File<'_>, out: &mut dyn Write) -> Result<()> {
    let budget = Budget::for_file(Some(file.max_text_len.unwrap_or(u64::MAX)), 0);
    let mut out = BufWriter::with_capacity(1 << 16, out);
    for block in &file.blocks {
        write_block(block, &mut out, &budget)?;
    }
    Ok(out
        .into_inner()
        .map(drop)
        .map_err(io::IntoInnerError::into_error)?)
}

/// Writes one block, and charges its text to `budget`. No block depends on another.
pub(crate) fn write_block(block: &Block<'_>, out: &mut impl Write, budget: &Budget) -> Result<()> {
    check_name(&block.name)?;
    let keyword = if block.is_global { "global_" } else { "data_" };
    writeln!(out, "{keyword}{}", block.name)?;
    // RELION takes `#` for a row of the loop above, and finds a value only on the line of its tag.
    let (rule, max_pair_line) = match block.categories.iter().any(Category::is_dotless) {
        true => ("\n", MAX_LINE),
        false => ("# \n", MAX_PAIR_LINE),
    };
    out.write_all(rule.as_bytes())?;
    let all_tags = all_tags(block, budget)?;
    let mut all_tags = all_tags.split_terminator('\n');
    let mut seen = HashSet::with_capacity_and_hasher(block.totals().columns, Default::default());
    for group in groups(block) {
        let row_count = group[0].row_count;
        let columns = group.iter().flat_map(Category::columns);
        let tagged = Vec::from_iter(columns.zip(&mut all_tags));
        if let Some((_, tag)) = tagged.iter().find(|(_, tag)| !seen.insert(Caseless(tag))) {
            let cause = "text cannot hold a tag twice in a block";
            return Err(Error::unrepresentable(cause).within(tag));
        }
        let (distinct, positions) = distinct(&tagged);
        let measured = map_if(row_count >= 1024, distinct, |(column, tag)| {
            Layout::new(column).map_err(|error| error.within(tag))
        })?;
        let layouts = Vec::from_iter(positions.into_iter().map(|at| &measured[at]));
        for (layout, (_, tag)) in layouts.iter().zip(&tagged) {
            (budget.charge(layout.total_len)).map_err(|error| Error::from(error).within(tag))?;
        }
        let tags = tagged.iter().map(|&(_, tag)| tag);
        if row_count == 1 {
            write_pairs(tags, &layouts, max_pair_line, out)?;
        } else {
            out.write_all(b"loop_\n")?;
            for part in tags.flat_map(|tag| [tag, " \n"]) {
                out.write_all(part.as_bytes())?;
            }
            write_rows(&layouts, row_count, out)?;
        }
        out.write_all(rule.as_bytes())?;
    }
    Ok(())
}

/// A column and its tag.
type Tagged<'t> = (&'t Column<'t>, &'t str);

/// Those of `columns`, which are equally long, that must be decoded; and for each, the position of
/// the one with its cells. A third of the columns of a `.bcif` have the bytes of a neighbour.
fn distinct<'t>(columns: &[Tagged<'t>]) -> (Vec<Tagged<'t>>, Vec<usize>) {
    const MAX_COMPARED: usize = 32;
    let mut distinct = Vec::with_capacity(columns.len());
    let mut contents = Vec::with_capacity(columns.len());
    let position = |&(column, tag): &Tagged<'t>| {
        let content = match &column.body {
            Body::Stored(stored) => stored.after_name(),
            _ => None,
        };
        let mut latest = (0..contents.len()).rev().take(MAX_COMPARED);
        let twin = content.and_then(|_| latest.find(|&at| contents[at] == content));
        twin.unwrap_or_else(|| {
            distinct.push((column, tag));
            contents.push(content);
            distinct.len() - 1
        })
    };
    let positions = columns.iter().map(position).collect();
    (distinct, positions)
}

/// The categories that are written together.
fn groups<'b>(block: &'b Block<'_>) -> impl Iterator<Item = &'b [Category<'b>]> {
    // Tags without a dot are a category each, and neighbours of one length were one loop.
    let same_loop = |a: &Category<'_>, b: &Category<'_>| {
        a.is_dotless() && b.is_dotless() && a.row_count == b.row_count
    };
    // Text has no form for a loop without values.
    let has_values =
        |group: &&[Category<'_>]| group[0].row_count > 0 && !group[0].columns.is_empty();
    block.categories.chunk_by(same_loop).filter(has_values)
}

/// The tags of all [`groups`], a line for each.
fn all_tags(block: &Block<'_>, budget: &Budget) -> Result<String> {
    let mut tags = String::new();
    for category in groups(block).flatten() {
        // A long name is repeated for each column, here and in the text.
        budget.charge(2 * category.name.len() as u64 * category.columns.len() as u64)?;
        for column in category.columns() {
            let (start, name) = (tags.len(), column.name());
            tags.push_str(&category.name);
            tags.extend((!name.is_empty()).then_some('.'));
            budget.push_str(&mut tags, name)?;
            check_name(&tags[start..])?;
            tags.push('\n');
        }
    }
    Ok(tags)
}

fn write_pairs<'t>(
    tags: impl Iterator<Item = &'t str> + Clone,
    layouts: &[&Layout<'_>],
    max_line: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    let tag_width = tags
        .clone()
        .map(str::len)
        .filter(|&len| len < MAX_PAIR_LINE)
        .max()
        .unwrap_or(0);
    let (mut lines, mut speller) = (Lines::default(), Speller::default());
    for (tag, layout) in tags.zip(layouts) {
        lines.bytes.extend_from_slice(tag.as_bytes());
        lines.pad(tag_width.saturating_sub(tag.len()) + 3);
        layout.put(0, &mut lines, max_line, &mut speller);
        lines.end();
    }
    out.write_all(&lines.bytes)
}

/// Sets chunks of rows on several threads, a few at a time.
fn write_rows(layouts: &[&Layout<'_>], row_count: usize, out: &mut impl Write) -> Result<()> {
    let grid = Grid::new(layouts)?;
    let max_row_len = match &grid {
        Some(grid) => grid.stride,
        None => 1 + layouts.iter().map(|it| it.max_cell_len).sum::<usize>(),
    };
    let chunk_rows = (CHUNK / max_row_len).max(1);
    let set_chunk = |first: usize| {
        let rows = first..row_count.min(first + chunk_rows);
        if let Some(grid) = &grid {
            return grid.set(rows);
        }
        let mut lines = Lines::with_capacity(rows.len() * max_row_len)?;
        let mut speller = Speller::default();
        for row in rows {
            for layout in layouts {
                layout.put(row, &mut lines, MAX_LINE, &mut speller);
            }
            lines.end();
        }
        Ok(lines.bytes)
    };
    // One thread writes each chunk while that is in its cache.
    let round_len = 4 * parallel::threads() - 3;
    let mut firsts = (0..row_count).step_by(chunk_rows).peekable();
    while firsts.peek().is_some() {
        let round = firsts.by_ref().take(round_len).collect();
        for chunk in map_if(row_count > chunk_rows, round, set_chunk)? {
            out.write_all(&chunk)?;
        }
    }
    Ok(())
}
