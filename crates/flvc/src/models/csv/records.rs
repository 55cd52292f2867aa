//! The rows of a text, cut into cells.

use csv_core::{ReadRecordResult, ReaderBuilder};
use deltapack_core::Lease;

use crate::quota::Quota;
use crate::{Place, Result};

pub(super) struct Records<'a> {
    text: &'a [u8],
    parser: csv_core::Reader,
    /// Where the latest row starts, and where the next is looked for.
    pub(super) start: usize,
    pub(super) next: usize,
    /// The cells of the latest row without their quotes, and where each ends. Then room.
    bytes: Vec<u8>,
    ends: Vec<usize>,
    len: usize,
    memory: Lease<'a>,
}

impl<'a> Records<'a> {
    /// The rows of `text` from `offset` on.
    pub(super) fn new(text: &'a [u8], offset: usize, delimiter: char, quota: &'a Quota) -> Self {
        Self {
            text,
            parser: ReaderBuilder::new().delimiter(delimiter as u8).build(),
            start: offset,
            next: offset,
            bytes: Vec::new(),
            ends: Vec::new(),
            len: 0,
            memory: Lease::new(&quota.budget),
        }
    }

    /// Goes to the next row that has something in it, and tells whether there is one.
    pub(super) fn advance(&mut self) -> Result<bool> {
        while self.read()? {
            if self.cells().any(|cell| !cell.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn read(&mut self) -> Result<bool> {
        let line_ends = self.text[self.next..]
            .iter()
            .take_while(|byte| matches!(byte, b'\r' | b'\n'));
        self.start = self.next + line_ends.count();
        let mut written = 0;
        self.len = 0;
        loop {
            let (input, bytes) = (&self.text[self.next..], &mut self.bytes[written..]);
            let (result, read, more, cells) =
                self.parser
                    .read_record(input, bytes, &mut self.ends[self.len..]);
            (self.next, written, self.len) = (self.next + read, written + more, self.len + cells);
            match result {
                ReadRecordResult::Record => return Ok(true),
                ReadRecordResult::End => return Ok(false),
                // The empty input of the next turn tells the parser that the text has ended.
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull => grow(&mut self.bytes, &mut self.memory)?,
                ReadRecordResult::OutputEndsFull => grow(&mut self.ends, &mut self.memory)?,
            }
        }
    }

    /// The number of cells in the row.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// A cell without the blanks around it. Past the row's end it is empty.
    #[inline]
    pub(super) fn cell(&self, column: usize) -> &[u8] {
        let Some(&end) = self.ends[..self.len].get(column) else {
            return &[];
        };
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.bytes[start..end].trim_ascii()
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.len).map(|column| self.cell(column))
    }

    pub(super) fn place(&self) -> Place {
        Place::in_text(self.text, self.start)
    }
}

fn grow<T: Copy + Default>(buffer: &mut Vec<T>, memory: &mut Lease) -> Result<()> {
    memory.reserve(buffer, 16)?;
    buffer.resize(buffer.capacity(), T::default());
    Ok(())
}
