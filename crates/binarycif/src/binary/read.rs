//! Reading the structure of a file ("Data Layout"). Each column stays its map.

use std::borrow::Cow;
use std::mem;
use std::num::NonZeroU32;

use deltapack_core::Budget;
use rmpv::ValueRef;

use super::demand::Demand;
use super::maps::read_parts;
use super::msgpack::{Map, Reader, required};
use super::outline::{BLOCK_DEPTH, Next, Outline};
use super::stored::{Entry, Maps, Name, Tables};
use super::vet::{self, Vetted};
use crate::encoded::Encoded;
use crate::loops::Form;
use crate::selection::Filter;
use crate::shared::Shared;
use crate::tag::tag;
use crate::{Block, Category, Column, Error, File, Result};

/// What a column takes besides its map, once its chains are read too.
const COLUMN_LEN: usize = size_of::<Column<'_>>() + size_of::<Encoded<'_>>();

/// What a save frame takes besides its categories.
const FRAME_LEN: usize = 512;

/// Reads blocks from some bytes of a file.
pub(crate) struct BlockReader<'r, 'a> {
    input: &'r Shared<'a>,
    /// Where in the file `input` starts.
    offset: usize,
    filter: &'r Filter,
    /// False only to test that rmpv alone has the same outcome.
    vets: bool,
    /// The columns of the block so far.
    entries: Vec<Entry>,
    tables: Tables,
    /// Where the entries of each category end.
    ends: Vec<usize>,
    /// The names of those that were stepped over.
    left_out: Vec<Cow<'r, str>>,
    /// The position in the file of each category.
    positions: Vec<usize>,
    /// Those of the columns of the last category.
    demands: Vec<Demand>,
}

pub(crate) fn read<'a>(
    input: &Shared<'a>,
    max_depth: usize,
    filter: &Filter,
    vets: bool,
    budget: &Budget,
) -> Result<File<'a>> {
    let mut reader = Reader::new(input, 0, max_depth, budget);
    let mut block_reader = BlockReader {
        vets,
        ..BlockReader::new(input, 0, filter)
    };
    let (mut outline, mut blocks) = (Outline::default(), Vec::new());
    while let Next::Blocks(count) = outline.step(&mut reader)? {
        for _ in 0..count {
            if let Some(block) = block_reader.read(&mut reader)? {
                budget.push(&mut blocks, block)?;
            }
        }
    }
    Ok(File {
        version: outline.version,
        encoder: outline.encoder,
        ..File::new(blocks)
    })
}

impl<'r, 'a> BlockReader<'r, 'a> {
    pub(crate) fn new(input: &'r Shared<'a>, offset: usize, filter: &'r Filter) -> Self {
        Self {
            input,
            offset,
            filter,
            vets: true,
            entries: Vec::new(),
            tables: Tables::default(),
            ends: Vec::new(),
            left_out: Vec::new(),
            positions: Vec::new(),
            demands: Vec::new(),
        }
    }

    /// Reads the next block of the input, or steps over it if the filter leaves it out.
    pub(crate) fn read(&mut self, reader: &mut Reader<'r, '_>) -> Result<Option<Block<'a>>> {
        reader.depth = BLOCK_DEPTH;
        let (start, filter) = (reader.offset(), self.filter);
        let is_left_out = !filter.keeps_every_block()
            && (reader.peek_string("header")).is_some_and(|name| !filter.keeps_block(&name));
        let block = match is_left_out {
            true => reader.skip().map(|()| None),
            false => self.whole_block(reader, false).map(Some),
        };
        block.map_err(|error| error.within("data block").at_index(start))
    }

    fn whole_block(&mut self, reader: &mut Reader<'r, '_>, is_frame: bool) -> Result<Block<'a>> {
        let (mut frames, mut place, mut star_version) = (Vec::new(), None, None);
        let (mut header, mut categories, mut is_global) = (None, None, false);
        reader.map(|reader, key| {
            match key {
                b"header" => header = Some(reader.string("header")?),
                b"global" => is_global = reader.value()? == ValueRef::Boolean(true),
                b"frames" if !is_frame => {
                    let read = reader.wrapped()?.map(|mut inner| self.frames(&mut inner));
                    frames = read.transpose()?.unwrap_or_default();
                }
                b"place" if is_frame => place = whole(reader)?,
                b"starVersion" => star_version = whole(reader)?,
                b"categories" => categories = Some(self.categories(reader)?),
                _ => drop(reader.value()?),
            }
            Ok(())
        })?;
        let header = required(header, "header")?.into_owned();
        let mut categories = required(categories, "categories")?;
        self.hand_out(&mut categories);
        // A place counts the categories that were stepped over too.
        for place in frames
            .iter_mut()
            .filter_map(|it: &mut Block<'_>| it.place.as_mut())
        {
            *place = self.positions.partition_point(|kept| kept < place);
        }
        let mut block = Block {
            frames,
            place,
            star_version,
            is_global: is_global && header.is_empty() && !is_frame,
            ..Block::new(header, categories)
        };
        self.filter.settle(&mut block, &self.left_out);
        Ok(block)
    }

    fn frames(&self, reader: &mut Reader<'r, '_>) -> Result<Vec<Block<'a>>> {
        let (len, mut frames) = (reader.array_len()?, Vec::new());
        reader.members(len, |reader| {
            let is_all = self.filter.keeps_every_column();
            let name = (!is_all).then(|| reader.peek_string("header")).flatten();
            let Some(filter) = self.filter.within_frame(&name.unwrap_or_default()) else {
                return reader.skip();
            };
            let mut own = Self {
                vets: self.vets,
                ..Self::new(self.input, self.offset, filter)
            };
            let frame = (own.whole_block(reader, true)).map_err(|it| it.within("save frame"))?;
            if !frame.categories.is_empty() || filter.keeps_empty_frames() {
                reader.budget.charge_len(FRAME_LEN + frame.name.len())?;
                reader.budget.push(&mut frames, frame)?;
            }
            Ok(())
        })?;
        match reader.is_at_end() {
            true => Ok(frames),
            false => Err(Error::invalid("more bytes follow the save frames")),
        }
    }

    /// The categories get their columns only when the block is whole.
    fn categories(&mut self, reader: &mut Reader<'r, '_>) -> Result<Vec<Category<'a>>> {
        /// Growing step by step would take longer than filling.
        const USUAL_WIDTH: usize = 14;
        (self.entries, self.tables) = Default::default();
        let len = reader.array_len()?;
        let expected = match self.filter.keeps_every_column() {
            true => (len as usize)
                .min(128)
                .min(reader.budget.remaining() as usize >> 16),
            false => 0,
        };
        self.ends.clear();
        self.left_out.clear();
        self.positions.clear();
        let mut position = 0;
        let mut categories = reader.budget.vec(expected)?;
        (reader.budget).reserve(&mut self.entries, USUAL_WIDTH * expected)?;
        self.tables.reserve(expected);
        reader.members(len, |reader| {
            if let Some(category) = self.select_category(reader)? {
                self.tables.push(&category.name, category.row_count);
                reader.budget.push(&mut self.ends, self.entries.len())?;
                reader.budget.push(&mut self.positions, position)?;
                reader.budget.push(&mut categories, category)?;
            }
            position += 1;
            Ok(())
        })?;
        Ok(categories)
    }

    fn hand_out(&mut self, categories: &mut [Category<'a>]) {
        let (entries, tables) = (mem::take(&mut self.entries), mem::take(&mut self.tables));
        let (home, mut start) = (Maps::home(self.input, entries, tables), 0);
        for (category, &end) in categories.iter_mut().zip(&self.ends) {
            category.columns = home.columns(mem::replace(&mut start, end)..end);
        }
    }

    /// Reads the columns of the next category that the filter keeps, and steps over the others.
    fn select_category(&mut self, reader: &mut Reader<'r, '_>) -> Result<Option<Category<'a>>> {
        let (filter, before) = (self.filter, self.entries.len());
        let name = (!filter.keeps_every_column()).then(|| reader.peek_string("name"));
        match name.flatten() {
            Some(name) if filter.splits(&name) => {
                let keeps = |column: &str| filter.keeps_column(&name, column);
                let category = self.category(reader, Some(&keeps))?;
                if self.entries.len() > before {
                    return Ok(Some(category));
                }
                reader.budget.push(&mut self.left_out, name)?;
                Ok(None)
            }
            Some(name) if !filter.keeps_column(&name, "") => {
                reader.skip().map_err(|error| error.within(&name))?;
                reader.budget.push(&mut self.left_out, name)?;
                Ok(None)
            }
            _ => self.category(reader, None).map(Some),
        }
    }

    fn category(
        &mut self,
        reader: &mut Reader<'r, '_>,
        keeps: Option<&dyn Fn(&str) -> bool>,
    ) -> Result<Category<'a>> {
        let (mut name, mut row_count, mut columns) = (None, None, None);
        let (first, mut form) = (self.entries.len(), Form::default());
        let walk = reader.map(|reader, key| {
            match key {
                b"name" => name = Some(reader.string("name")?),
                b"rowCount" => row_count = Some(reader.count("rowCount")?),
                b"loop" => form.number = whole(reader)?.and_then(NonZeroU32::new),
                b"stop" => form.has_stop = reader.value()? == ValueRef::Boolean(true),
                b"columns" => {
                    // Of a key that stands twice, the last counts.
                    self.entries.truncate(first);
                    self.demands.clear();
                    let (len, category) =
                        (reader.array_len()?, name.as_deref().unwrap_or_default());
                    columns = Some(reader.members(len, |reader| match keeps {
                        Some(keeps) if reader.peek_string("name").is_some_and(|it| !keeps(&it)) => {
                            reader.skip()
                        }
                        _ => self.column(reader, category),
                    })?);
                }
                _ => drop(reader.value()?),
            }
            Ok(())
        });
        let assemble = |()| {
            let name = required(name.as_deref(), "name")?.to_owned();
            let mut category = Category::new(name, Vec::new())?;
            category.row_count = required(row_count, "rowCount")?;
            category.form = form;
            required(columns, "columns")?;
            self.charge(&category, first, reader.budget)?;
            Ok(category)
        };
        (walk.and_then(assemble))
            .map_err(|error: Error| error.within(name.as_deref().unwrap_or("category")))
    }

    #[inline]
    fn column(&mut self, reader: &mut Reader<'r, '_>, category: &str) -> Result<()> {
        let offset = reader.offset();
        let can_vet = self.vets && reader.levels_left() >= vet::DEPTH;
        reader.budget.push(&mut self.demands, Demand::default())?;
        let last = self.demands.len() - 1;
        let demand = &mut self.demands[last];
        let name = match can_vet.then(|| vet::vet(reader.rest, demand)).flatten() {
            Some(Vetted { len, name, .. }) => {
                reader.rest = &reader.rest[len..];
                Name::Within(name)
            }
            None => unusual_column(reader, category, demand)?,
        };
        let entry = Entry {
            map: offset - self.offset..reader.offset() - self.offset,
            name,
            offset,
            table: self.tables.len(),
        };
        Ok(reader.budget.push(&mut self.entries, entry)?)
    }

    /// Charges all that the columns from the `first` on declare. A file that would expand past the
    /// limit thus fails before any of it is decoded.
    fn charge(&self, category: &Category<'_>, first: usize, budget: &Budget) -> Result<()> {
        // The chains take about the room of their maps, and the payload may be copied.
        let costs = (self.entries[first..].iter().zip(&self.demands)).map(|(entry, demand)| {
            let own = (COLUMN_LEN + entry.map.len()) as u64;
            own.saturating_add(demand.bytes(category.row_count))
        });
        let names = 2 * (category.name.len() + Budget::ALLOCATION_OVERHEAD);
        if (budget.charge(costs.clone().fold(names as u64, u64::saturating_add))).is_ok() {
            return Ok(());
        }
        for (entry, cost) in self.entries[first..].iter().zip(costs) {
            budget.charge(cost).map_err(|error| {
                let error = Error::from(error).at_index(entry.offset);
                error.within(tag(&category.name, entry.name(self.input)))
            })?;
        }
        Ok(budget.charge_len(names)?)
    }
}

/// The value of a key of our own. Another program may mean something else by it.
fn whole<T: TryFrom<u64>>(reader: &mut Reader<'_, '_>) -> Result<Option<T>> {
    Ok(reader.value()?.as_u64().and_then(|it| it.try_into().ok()))
}

#[cold]
fn unusual_column(
    reader: &mut Reader<'_, '_>,
    category: &str,
    demand: &mut Demand,
) -> Result<Name> {
    let value = reader.value()?;
    let map = Map::new(&value)?;
    let name = map.get("name")?.string()?;
    let parts = read_parts(map, 0).map_err(|error| error.within(tag(category, &name)))?;
    reader.budget.charge_len(name.len())?;
    *demand = Demand::of(&parts);
    Ok(Name::Read(name.into()))
}
