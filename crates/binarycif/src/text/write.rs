//! Writing text, laid out as in the files of the PDB, or of RELION where tags have no dot.

use std::io::{self, BufWriter, Write};

use deltapack_core::{Budget, parallel};

use super::grid::Grid;
use super::groups::{Group, groups};
use super::layout::{Layout, Lines};
use super::quote::{MAX_LINE, check_name};
use super::seen::Seen;
use crate::column::Body;
use crate::frames::Section;
use crate::number::Speller;
use crate::threads::map_if;
use crate::{Block, Category, Column, Dialect, Error, File, Result};

/// Bytes of rows that one thread sets at a time.
const CHUNK: usize = 1 << 18;
/// A value moves to the line below its tag if it would pass this column.
const MAX_PAIR_LINE: usize = 132;

pub(crate) fn write(file: &File<'_>, out: &mut dyn Write, dialect: Dialect) -> Result<()> {
    let budget = Budget::for_file(Some(file.max_text_len.unwrap_or(u64::MAX)), 0);
    let mut out = BufWriter::with_capacity(1 << 16, out);
    for block in &file.blocks {
        write_block(block, &mut out, dialect, &budget)?;
    }
    Ok(out
        .into_inner()
        .map(drop)
        .map_err(io::IntoInnerError::into_error)?)
}

/// Writes one block, and charges its text to `budget`. No block depends on another.
pub(crate) fn write_block(
    block: &Block<'_>,
    out: &mut impl Write,
    dialect: Dialect,
    budget: &Budget,
) -> Result<()> {
    check_name(&block.name)?;
    block.refuse_nested_frames()?;
    if let Some(version) = block.star_version {
        writeln!(out, "# version {version}\n")?;
    }
    let keyword = if block.is_global { "global_" } else { "data_" };
    writeln!(out, "{keyword}{}", block.name)?;
    let setter = Setter::new(block, dialect, budget);
    out.write_all(setter.rule.as_bytes())?;
    let sections = Vec::from_iter(block.sections().map(|section| match section {
        Section::Categories(own) => (None, groups(own, dialect, false)),
        Section::Frame(frame) => (Some(frame), groups(&frame.categories, dialect, true)),
    }));
    let all_tags = all_tags(sections.iter().flat_map(|(_, groups)| groups), budget)?;
    let mut tags = all_tags.split_terminator('\n');
    let columns = block.categories.iter().map(|it| it.columns.len()).sum();
    let mut seen = Seen::with_capacity(columns);
    for (frame, groups) in &sections {
        let Some(frame) = frame else {
            setter.write_groups(groups, &mut tags, &mut seen, out)?;
            continue;
        };
        check_name(&frame.name)?;
        if frame.name.is_empty() {
            return Err(Error::unrepresentable(
                "in text, a save frame must have a name",
            ));
        }
        writeln!(out, "save_{}", frame.name)?;
        setter.write_groups(groups, &mut tags, &mut Seen::with_capacity(0), out)?;
        out.write_all(b"save_\n\n")?;
    }
    Ok(())
}

/// How the items of one block are set.
struct Setter<'s> {
    dialect: Dialect,
    /// The line after each group.
    rule: &'static str,
    max_line: usize,
    max_pair_line: usize,
    budget: &'s Budget,
}

impl<'s> Setter<'s> {
    fn new(block: &Block<'_>, dialect: Dialect, budget: &'s Budget) -> Self {
        let is_mmcif =
            block.frames.is_empty() && !block.categories.iter().any(Category::is_dotless);
        // RELION takes `#` for a row of the loop above, and finds a value only on the line of its tag.
        let (rule, max_line, max_pair_line) = match dialect {
            Dialect::Cif if is_mmcif => ("# \n", MAX_LINE, MAX_PAIR_LINE),
            Dialect::Cif => ("\n", MAX_LINE, MAX_LINE),
            Dialect::Star | Dialect::NmrStar => ("\n", usize::MAX, usize::MAX),
        };
        Self {
            dialect,
            rule,
            max_line,
            max_pair_line,
            budget,
        }
    }

    /// `tags` has those of all their columns, and `seen` those that must not come again.
    fn write_groups<'t>(
        &self,
        groups: &'t [Group<'t, '_>],
        tags: &mut impl Iterator<Item = &'t str>,
        seen: &mut Seen<'t>,
        out: &mut impl Write,
    ) -> Result<()> {
        for group in groups.iter().filter(|it| !it.is_left_out) {
            let columns = group.categories.iter().flat_map(Category::columns);
            let tagged = Vec::from_iter(columns.zip(&mut *tags));
            seen.add(tagged.iter().map(|&(_, tag)| tag), group.row_count())?;
            self.write_group(group, &tagged, out)?;
        }
        Ok(())
    }

    fn write_group(
        &self,
        group: &Group<'_, '_>,
        tagged: &[Tagged<'_>],
        out: &mut impl Write,
    ) -> Result<()> {
        let (row_count, dialect) = (group.row_count(), self.dialect);
        let (distinct, positions) = distinct(tagged);
        let measured = map_if(row_count >= 1024, distinct, |(column, tag)| {
            Layout::new(column, dialect).map_err(|error| error.within(tag))
        })?;
        let layouts = Vec::from_iter(positions.into_iter().map(|at| &measured[at]));
        for (layout, (_, tag)) in layouts.iter().zip(tagged) {
            (self.budget.charge(layout.total_len))
                .map_err(|error| Error::from(error).within(tag))?;
        }
        let tags = tagged.iter().map(|&(_, tag)| tag);
        if group.is_loop {
            out.write_all(b"loop_\n")?;
            for (index, tag) in tags.enumerate() {
                out.write_all(tag.as_bytes())?;
                match dialect {
                    Dialect::Star => writeln!(out, " #{}", index + 1)?,
                    _ => out.write_all(b" \n")?,
                }
            }
            write_rows(&layouts, row_count, self.max_line, out)?;
        } else {
            write_pairs(tags, &layouts, self.max_pair_line, out)?;
        }
        if group.has_stop {
            out.write_all(b"stop_\n")?;
        }
        Ok(out.write_all(self.rule.as_bytes())?)
    }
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

/// The tags of the `groups` that are written, a line for each.
fn all_tags<'g>(
    groups: impl Iterator<Item = &'g Group<'g, 'g>>,
    budget: &Budget,
) -> Result<String> {
    let mut tags = String::new();
    for category in groups
        .filter(|it| !it.is_left_out)
        .flat_map(|it| it.categories)
    {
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
fn write_rows(
    layouts: &[&Layout<'_>],
    row_count: usize,
    max_line: usize,
    out: &mut impl Write,
) -> Result<()> {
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
                layout.put(row, &mut lines, max_line, &mut speller);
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
