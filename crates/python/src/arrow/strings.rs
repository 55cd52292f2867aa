//! Strings in Arrow's two layouts.
//!
//! Arrow would check every row again, which took as long as making it.

use std::sync::Arc;

use arrow_array::builder::make_view;
use arrow_array::{ArrayRef, StringArray, StringViewArray};
use arrow_buffer::{Buffer, NullBuffer, OffsetBuffer};
use deltapack_core::{ErrorKind, Result};

use super::columns::Columns;

/// Which string of a table each row has.
#[derive(Clone, Copy)]
pub(super) enum Rows<'i> {
    Each(&'i [u32]),
    /// So many have the first.
    Alike(usize),
}

impl Rows<'_> {
    fn len(self) -> usize {
        match self {
            Self::Each(indices) => indices.len(),
            Self::Alike(len) => len,
        }
    }
}

fn text_len(len: u64) -> Result<usize> {
    let too_long =
        |_| ErrorKind::Invalid("the strings of a column pass the 2 GiB that Arrow holds");
    Ok(i32::try_from(len).map_err(too_long)? as usize)
}

#[allow(unsafe_code)]
impl Columns<'_> {
    /// `Utf8View`, in which the rows share the bytes of the table.
    pub(super) fn viewed(
        &self,
        table: &[&str],
        rows: Rows<'_>,
        nulls: Option<NullBuffer>,
    ) -> Result<ArrayRef> {
        assert!(nulls.as_ref().is_none_or(|it| it.len() == rows.len()));
        let bytes = table.concat().into_bytes();
        text_len(bytes.len() as u64)?;
        let view = |start: &mut usize, text: &&str| {
            *start += text.len();
            Some(make_view(text.as_bytes(), 0, (*start - text.len()) as u32))
        };
        let known = Vec::from_iter(table.iter().scan(0, view));
        let views = self.buffer(rows.len(), |views| match rows {
            Rows::Each(indices) => {
                (views.iter_mut().zip(indices)).for_each(|(it, &at)| *it = known[at as usize]);
            }
            Rows::Alike(_) => views.fill(known[0]),
        })?;
        // SAFETY: each view is that of a whole `str`, which lies at its place in the one buffer.
        let array =
            unsafe { StringViewArray::new_unchecked(views, [Buffer::from(bytes)].into(), nulls) };
        Ok(Arc::new(array))
    }

    /// `Utf8`, in which the rows lie end to end.
    pub(super) fn plain(
        &self,
        table: &[&str],
        rows: Rows<'_>,
        nulls: Option<NullBuffer>,
    ) -> Result<ArrayRef> {
        assert!(nulls.as_ref().is_none_or(|it| it.len() == rows.len()));
        let len = text_len(match rows {
            Rows::Each(all) => all.iter().map(|&at| table[at as usize].len() as u64).sum(),
            Rows::Alike(count) => table[0].len() as u64 * count as u64,
        })?;
        let mut bytes = Ok(Vec::new().into());
        let offsets = self.buffer(rows.len() + 1, |offsets| {
            let ends = &mut offsets[1..];
            bytes = self.buffer(len + SHORT, |bytes| match rows {
                Rows::Each(indices) => lay_out(table, indices, bytes, ends),
                Rows::Alike(_) => repeat(table[0], &mut bytes[..len], ends),
            });
        })?;
        let bytes = bytes?.slice(0, len).into_inner();
        // SAFETY: the offsets start at 0, and each is the end of a whole `str` in `bytes`.
        let array = unsafe {
            StringArray::new_unchecked(OffsetBuffer::new_unchecked(offsets), bytes, nulls)
        };
        Ok(Arc::new(array))
    }
}

/// Names of atoms and residues are this short, and a copy of known length needs no call.
const SHORT: usize = 8;

/// `bytes` has [`SHORT`] to spare.
fn lay_out(table: &[&str], indices: &[u32], bytes: &mut [u8], ends: &mut [i32]) {
    let padded = |text: &&str| {
        let mut padded = [0; SHORT];
        (padded.get_mut(..text.len())?).copy_from_slice(text.as_bytes());
        Some((padded, text.len()))
    };
    let (rows, mut at) = (indices.iter().zip(ends), 0);
    if let Some(short) = table.iter().map(padded).collect::<Option<Vec<_>>>() {
        for (&index, end) in rows {
            let (padded, len) = short[index as usize];
            bytes[at..at + SHORT].copy_from_slice(&padded);
            at += len;
            *end = at as i32;
        }
    } else {
        for (&index, end) in rows {
            let text = table[index as usize].as_bytes();
            bytes[at..at + text.len()].copy_from_slice(text);
            at += text.len();
            *end = at as i32;
        }
    }
}

fn repeat(text: &str, bytes: &mut [u8], ends: &mut [i32]) {
    (ends.iter_mut().zip(1..)).for_each(|(end, row)| *end = (row * text.len()) as i32);
    let mut done = text.len().min(bytes.len());
    bytes[..done].copy_from_slice(&text.as_bytes()[..done]);
    while done < bytes.len() {
        let more = done.min(bytes.len() - done);
        bytes.copy_within(..more, done);
        done += more;
    }
}
