//! One call each way, whatever the file is wrapped in.

use crate::gzip::gunzip;
use crate::scope::Scope;
use crate::{
    Document, Name, ReadOptions, Result, Totals, Warning, WriteOptions, fast_infoset, xml,
};

/// An encoding of a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// X3D's XML encoding, `.x3d`.
    Xml,
    /// Any Fast Infoset document, `.x3db` among them.
    FastInfoset,
}

/// Recognizes a file by its first few thousand bytes, once gunzipped.
///
/// XML counts only if its root or its DOCTYPE is seen to be X3D's.
pub fn sniff(head: &[u8]) -> Option<Format> {
    if fast_infoset::is_fast_infoset(head) {
        return Some(Format::FastInfoset);
    }
    let root = Name::new(xml::root_name(&deltapack_core::text::decode_head(head))?).ok()?;
    Scope::is_x3d(&root).then_some(Format::Xml)
}

/// Reads a document: Fast Infoset in any dialect or XML in any encoding, gzipped or not.
///
/// # Errors
///
/// If the file is empty, damaged or not well-formed, or exceeds the [`Limits`](crate::Limits).
/// [`Unsupported`](crate::ErrorKind::Unsupported) means that it needs something from outside: an
/// external entity, or a vocabulary, algorithm or character encoding that is not known. A field
/// whose value does not fit its type is no error, and stays text.
pub fn decode(bytes: &[u8]) -> Result<Document> {
    decode_with(bytes, &ReadOptions::default())
}

/// Like [`decode`], with options.
pub fn decode_with(bytes: &[u8], options: &ReadOptions) -> Result<Document> {
    let budget = options.limits.budget(bytes);
    let bytes = gunzip(bytes, &budget)?;
    if fast_infoset::may_be_fast_infoset(&bytes) {
        fast_infoset::read_document(&bytes, &options.limits, budget)
    } else {
        xml::read_document(&bytes, &options.limits, &budget)
    }
}

/// Decodes every value as [`decode_with`] does, and fails where it would, but keeps nothing.
///
/// A binary file's long arrays are never held in memory.
pub fn check(bytes: &[u8], options: &ReadOptions) -> Result<Totals> {
    Ok(check_with_warnings(bytes, options)?.0)
}

/// Like [`check`], and also gives what [`Document::warnings`] would.
pub fn check_with_warnings(bytes: &[u8], options: &ReadOptions) -> Result<(Totals, Vec<Warning>)> {
    let budget = options.limits.budget(bytes);
    let bytes = gunzip(bytes, &budget)?;
    if fast_infoset::may_be_fast_infoset(&bytes) {
        fast_infoset::check_document(&bytes, &options.limits, budget)
    } else {
        let document = xml::read_document(&bytes, &options.limits, &budget)?;
        Ok((Totals::of(document.events()), document.warnings().to_vec()))
    }
}

/// Writes a `.x3db` file in the portable dialect, losing nothing.
pub fn encode(document: &Document) -> Result<Vec<u8>> {
    encode_with(document, &WriteOptions::default())
}

/// Like [`encode`], with options. [`fast_infoset::write`] also reports what they cost.
pub fn encode_with(document: &Document, options: &WriteOptions) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fast_infoset::write(document, &mut bytes, options)?;
    Ok(bytes)
}
