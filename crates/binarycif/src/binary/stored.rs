//! Columns that are still their maps in the file.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use deltapack_core::memory::with_capacity;

use super::demand::Demand;
use super::maps::{read_parts, vetted_parts};
use super::msgpack::{Map, read_sound};
use super::vet::vet;
use crate::columns::{AnyHome, Home};
use crate::encoded::Encoded;
use crate::shared::{Shared, as_text};
use crate::tag::tag;
use crate::{Error, Result};

/// What the columns of a block share.
pub(crate) struct Maps<'a> {
    bytes: Shared<'a>,
    entries: Vec<Entry>,
    tables: Tables,
    /// For each entry, what [`Stored::lend`] has read. Only that gives them their true lifetime.
    lent: OnceLock<Vec<OnceLock<Option<Box<Encoded<'static>>>>>>,
}

/// Where a column lies. Its map has been found sound.
#[derive(Clone)]
pub(super) struct Entry {
    pub(super) map: Range<usize>,
    pub(super) name: Name,
    /// That of the map in the file.
    pub(super) offset: usize,
    /// The position of its category in [`Tables`].
    pub(super) table: usize,
}

#[derive(Clone)]
pub(super) enum Name {
    /// Counted from the start of the map.
    Within(Range<u32>),
    /// One that only rmpv could read.
    Read(Box<str>),
}

impl Entry {
    /// `bytes` are those that [`map`](Self::map) is a range of.
    pub(super) fn name<'e>(&'e self, bytes: &'e [u8]) -> &'e str {
        match &self.name {
            Name::Within(name) => {
                as_text(&bytes[self.map.start..][name.start as usize..name.end as usize])
            }
            Name::Read(name) => name,
        }
    }
}

/// The categories that columns were read in.
#[derive(Default)]
pub(super) struct Tables {
    names: String,
    /// Where each has its name, and its number of rows.
    sizes: Vec<(Range<usize>, usize)>,
}

impl Tables {
    pub(super) fn len(&self) -> usize {
        self.sizes.len()
    }

    pub(super) fn reserve(&mut self, count: usize) {
        self.names.reserve(24 * count);
        self.sizes.reserve(count);
    }

    pub(super) fn push(&mut self, name: &str, row_count: usize) {
        let start = self.names.len();
        self.names.push_str(name);
        self.sizes.push((start..self.names.len(), row_count));
    }

    fn get(&self, position: usize) -> (&str, usize) {
        let (name, row_count) = self.sizes[position].clone();
        (&self.names[name], row_count)
    }
}

impl<'a> Maps<'a> {
    pub(super) fn home(bytes: &Shared<'a>, entries: Vec<Entry>, tables: Tables) -> AnyHome<'a> {
        match bytes.owned() {
            Some(bytes) => AnyHome::Owned(Home::Binary(Maps::new(bytes, entries, tables).into())),
            None => AnyHome::Borrowed(Home::Binary(
                Self::new(bytes.clone(), entries, tables).into(),
            )),
        }
    }

    fn new(bytes: Shared<'a>, entries: Vec<Entry>, tables: Tables) -> Self {
        Self {
            bytes,
            entries,
            tables,
            lent: OnceLock::new(),
        }
    }

    /// Copies of `columns`, in their order.
    pub(crate) fn copy(columns: &[&Stored<'_>]) -> Result<Maps<'static>> {
        let mut bytes = with_capacity(columns.iter().map(|it| it.entry().map.len()).sum())?;
        let (mut entries, mut tables) = (with_capacity(columns.len())?, Tables::default());
        let mut last = None;
        for column in columns {
            let entry = column.entry();
            let table = Some((Arc::as_ptr(&column.maps).addr(), entry.table));
            if std::mem::replace(&mut last, table) != table {
                let (name, row_count) = column.maps.tables.get(entry.table);
                tables.push(name, row_count);
            }
            entries.push(Entry {
                map: bytes.len()..bytes.len() + entry.map.len(),
                table: tables.len() - 1,
                ..entry.clone()
            });
            bytes.extend_from_slice(column.map());
        }
        Ok(Maps::new(Shared::own(bytes), entries, tables))
    }
}

/// A column of BinaryCIF whose chains are read each time it is asked for.
#[derive(Clone)]
pub(crate) struct Stored<'a> {
    pub(crate) maps: Arc<Maps<'a>>,
    pub(crate) entry: usize,
}

impl<'a> Stored<'a> {
    fn entry(&self) -> &Entry {
        &self.maps.entries[self.entry]
    }

    fn map(&self) -> &[u8] {
        &self.maps.bytes[self.entry().map.clone()]
    }

    pub(crate) fn name(&self) -> &str {
        self.entry().name(&self.maps.bytes)
    }

    pub(crate) fn row_count(&self) -> usize {
        self.maps.tables.sizes[self.entry().table].1
    }

    /// The rest of a map that starts with its name. Where that is equal, so are the cells.
    pub(crate) fn after_name(&self) -> Option<&[u8]> {
        /// The map's marker, the key `name`, and a string's marker and length.
        const MAX_BEFORE: u32 = 8;
        match &self.entry().name {
            Name::Within(name) if name.start <= MAX_BEFORE => {
                Some(&self.map()[name.end as usize..])
            }
            _ => None,
        }
    }

    pub(crate) fn read(&self) -> Result<Encoded<'_>> {
        let (map, row_count) = (self.map(), self.row_count());
        let was_vetted = matches!(self.entry().name, Name::Within(_));
        match was_vetted
            .then(|| vet(map, &mut Demand::default()))
            .flatten()
        {
            Some(vetted) => vetted_parts(vetted, row_count),
            None => read_parts(Map::new(&read_sound(map)?)?, row_count),
        }
    }

    /// Like [`read`](Self::read), but the result is kept. `None` if there is no memory for that.
    ///
    /// A cell that named `'a` would keep a `Column<'static>` from passing for a `Column<'a>`.
    #[allow(unsafe_code)]
    pub(crate) fn lend(&self) -> Option<&Encoded<'a>> {
        let read = || {
            let encoded = self.read().ok()?;
            Some(Box::new(match self.maps.bytes {
                Shared::Owned(..) => encoded.try_into_owned().ok()?,
                // SAFETY: it borrows only the caller's input, which outlives `'a`. The cell is
                // private to this function, which gives it out for `'a` and no longer.
                Shared::Borrowed(_) => unsafe {
                    std::mem::transmute::<Encoded<'_>, Encoded<'static>>(encoded)
                },
            }))
        };
        let cells = || self.maps.entries.iter().map(|_| OnceLock::new()).collect();
        self.maps.lent.get_or_init(cells)[self.entry]
            .get_or_init(read)
            .as_deref()
    }

    /// Says where the column of that `name` was read, for the errors that only decoding finds.
    pub(crate) fn locate(&self, error: Error, name: &str) -> Error {
        let (category, _) = self.maps.tables.get(self.entry().table);
        (error.within(tag(category, name))).at_index(self.entry().offset)
    }
}

impl fmt::Debug for Stored<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {:?}", self.name(), self.read())
    }
}
