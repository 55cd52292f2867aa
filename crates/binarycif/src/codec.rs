//! One call each way, for both formats and for gzip.

use std::{borrow::Cow, io::Write};

use deltapack_core::Budget;

use crate::format::is_binary;
use crate::selection::Filter;
use crate::shared::Shared;
use crate::text::{Origin, Plan, Text};
use crate::{
    Block, Blocks, Error, File, Format, ReadOptions, Result, Totals, WriteOptions, binary, text,
};

/// Reads BinaryCIF or CIF text, gzipped or not.
///
/// The syntax is checked and the structure is read, but each column stays a range of `bytes` until it
/// is asked for. [`File::check`] decodes them all. For a file of very many blocks, use [`Blocks`].
///
/// # Errors
///
/// Besides broken input and input past the [`Limits`](crate::Limits), text is refused if it has
/// what categories cannot hold: the lists and tables of CIF 2.0, a tag twice with other values, or a category whose tags
/// differ in length.
pub fn decode(bytes: &[u8]) -> Result<File<'_>> {
    decode_with(bytes, &ReadOptions::default())
}

/// Like [`decode`], with options.
pub fn decode_with<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<File<'a>> {
    read(Shared::Borrowed(bytes), options, true)
}

/// Like [`decode_with`], for a file that keeps its bytes alive itself. They are not copied.
///
/// Any one of its columns keeps them all. But with a [`Selection`](crate::Selection), only what was
/// selected is kept, or at most twice that.
///
/// ```
/// fn open(bytes: Vec<u8>) -> binarycif::Result<binarycif::File<'static>> {
///     binarycif::decode_owned(bytes, &Default::default())
/// }
/// let file = open(b"data_A _cell.length_a 59.06".to_vec())?;
/// assert_eq!(file.column("_cell.length_a").unwrap().to_f64()?, [59.06]);
/// # Ok::<(), binarycif::Error>(())
/// ```
pub fn decode_owned(
    bytes: impl AsRef<[u8]> + Send + Sync + 'static,
    options: &ReadOptions,
) -> Result<File<'static>> {
    read(Shared::own(bytes), options, true)
}

/// Like [`decode_with`], but every row of text goes through the lexer, and every map through rmpv.
pub fn decode_without_shortcuts<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<File<'a>> {
    read(Shared::Borrowed(bytes), options, false)
}

/// Decodes every value of BinaryCIF or CIF text, gzipped or not, and counts what the file holds.
pub fn check(bytes: &[u8], options: &ReadOptions) -> Result<Totals> {
    Blocks::new(bytes, options)?
        .with_len(bytes.len() as u64)
        .check()
}

fn read<'a>(stored: Shared<'a>, options: &ReadOptions, takes_shortcuts: bool) -> Result<File<'a>> {
    let budget = Budget::for_file(options.limits.max_memory, stored.len() as u64);
    let plain = zlib::gunzip_if_needed(&stored, &budget);
    let bytes = match plain.map_err(|error| Error::from(error).within("gzip"))? {
        Cow::Borrowed(_) => stored,
        Cow::Owned(plain) => Shared::own(plain),
    };
    let (filter, max_depth) = (Filter::new(&options.selection), options.limits.max_depth);
    let mut file = match is_binary(&bytes, options.format) {
        true => binary::read(&bytes, max_depth, &filter, takes_shortcuts, &budget)?,
        false => read_text(&bytes, &filter, takes_shortcuts, &budget)?,
    };
    file.warnings.extend(filter.warnings());
    file.unmatched = filter.warnings().count();
    file.max_text_len = Some(budget.limit());
    match bytes {
        Shared::Owned(..) if !filter.keeps_all() => file.try_into_owned(),
        _ => Ok(file),
    }
}

fn read_text<'a>(
    bytes: &Shared<'a>,
    filter: &Filter,
    finds_aligned: bool,
    budget: &Budget,
) -> Result<File<'a>> {
    let plan = Plan {
        builds_long_loops: false,
        finds_aligned,
        limit: budget.limit(),
    };
    let text = Text::decode(bytes, Origin::of_file(bytes), budget)?;
    let (mut parser, mut file) = (text.parser(filter, plan, budget)?, File::default());
    while let Some(block) = parser.next_block()? {
        budget.push(&mut file.blocks, block)?;
    }
    file.warnings.extend(parser.into_notes().messages());
    match text.is_copy() && !filter.keeps_all() {
        true => file.try_into_owned(),
        false => Ok(file),
    }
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
    let mut file = Cow::Borrowed(file);
    if !options.decimals.is_empty() || file.blocks.iter().any(Block::has_joined) {
        for block in &mut file.to_mut().blocks {
            block.split_loops();
            block.round(&options.decimals)?;
        }
    }
    let mut out = options.sink(out);
    match options.format {
        Format::Binary => binary::write(&file, &mut out, options)?,
        Format::Text => text::write(&file, &mut out, options.dialect)?,
    }
    out.finish()?;
    Ok(())
}
