//! One call each way, for both formats and for gzip.

use std::{borrow::Cow, io::Write};

use deltapack_core::Budget;

use crate::format::is_binary;
use crate::selection::Filter;
use crate::text::{Origin, Text};
use crate::{Blocks, Error, File, Format, ReadOptions, Result, Totals, WriteOptions, binary, text};

/// Reads BinaryCIF or CIF text, gzipped or not.
///
/// Of BinaryCIF only the structure is read: each column stays encoded, borrowing `bytes`, until it
/// is asked for. [`File::check`] decodes them all. For a file of very many blocks, use [`Blocks`].
///
/// # Errors
///
/// Besides broken input and input past the [`Limits`](crate::Limits), text is refused if it has
/// what categories cannot hold: save frames, the lists and tables of CIF 2.0, a tag twice in a block, or a category whose tags
/// differ in length.
pub fn decode(bytes: &[u8]) -> Result<File<'_>> {
    decode_with(bytes, &ReadOptions::default())
}

/// Like [`decode`], with options.
pub fn decode_with<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<File<'a>> {
    let budget = Budget::for_file(options.limits.max_memory, bytes.len() as u64);
    let max_text_len = budget.remaining();
    let plain = zlib::gunzip_if_needed(bytes, &budget);
    let mut file = match plain.map_err(|error| Error::from(error).within("gzip"))? {
        Cow::Borrowed(plain) => read(plain, options, &budget)?,
        Cow::Owned(plain) => read(&plain, options, &budget)?.try_into_owned()?,
    };
    file.max_text_len = Some(max_text_len);
    Ok(file)
}

/// Decodes every value of BinaryCIF or CIF text, gzipped or not, and counts what the file holds.
pub fn check(bytes: &[u8], options: &ReadOptions) -> Result<Totals> {
    Blocks::new(bytes, options)?
        .with_len(bytes.len() as u64)
        .check()
}

fn read<'a>(bytes: &'a [u8], options: &ReadOptions, budget: &Budget) -> Result<File<'a>> {
    let filter = Filter::new(&options.selection);
    let mut file = match is_binary(bytes, options.format) {
        true => binary::read(bytes, options.limits.max_depth, &filter, budget)?,
        false => read_text(bytes, &filter, budget)?,
    };
    file.warnings.extend(filter.warnings());
    Ok(file)
}

fn read_text(bytes: &[u8], filter: &Filter, budget: &Budget) -> Result<File<'static>> {
    let text = Text::decode(bytes, Origin::of_file(bytes), budget)?;
    let (mut parser, mut file) = (text.parser(filter, budget), File::default());
    while let Some(block) = parser.next_block()? {
        budget.push(&mut file.blocks, block.try_into_owned()?)?;
    }
    file.warnings.extend(parser.into_notes().messages());
    Ok(file)
}

/// Writes BinaryCIF, choosing the smallest lossless encoding of each column.
pub fn encode(file: &File<'_>) -> Result<Vec<u8>> {
    encode_with(file, &WriteOptions::default())
}

/// Like [`encode`], with options: text, gzip, or numbers by value.
///
/// # Errors
///
/// If a column that was read from BinaryCIF does not decode. Text also has no form for a name with
/// white space, a tag twice in a block, or a value with a carriage return or with a line that starts
/// with `;`.
pub fn encode_with(file: &File<'_>, options: &WriteOptions) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    write(file, &mut out, options)?;
    Ok(out)
}

/// Like [`encode_with`], into a writer, which needs no buffer of its own.
pub fn write(file: &File<'_>, out: impl Write, options: &WriteOptions) -> Result<()> {
    let mut out = options.sink(out);
    match options.format {
        Format::Binary => binary::write(file, &mut out, options)?,
        Format::Text => text::write(file, &mut out)?,
    }
    out.finish()?;
    Ok(())
}
