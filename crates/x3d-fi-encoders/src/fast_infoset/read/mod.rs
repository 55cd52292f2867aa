//! Reads Fast Infoset: as a stream of events, as a whole document, or only its outline.

mod early_xj3d;
mod header;
mod names;
mod parser;
mod strings;
mod summary;

use deltapack_core::{Budget, parallel};
pub(crate) use header::{is_fast_infoset, may_be_fast_infoset};
use parser::Parser;
use strings::Encoded;
pub use summary::{ArraySummary, Origin, Summary, inspect};

use crate::document::Slot;
use crate::{Document, Event, Limits, ReadOptions, Result, Totals, Warning, vtk};

/// The events of a Fast Infoset document, one at a time. After an error there are no more.
///
/// Arrays arrive typed, without going through text. The input must not be gzipped. Only
/// [`decode`](crate::decode) mends a file in which VTK has left a `PointSet` open.
///
/// ```
/// use x3d_fi_encoders::fast_infoset::Reader;
/// use x3d_fi_encoders::{Event, ReadOptions};
///
/// # let scene = x3d_fi_encoders::decode(b"<X3D><Scene/></X3D>")?;
/// # let bytes = x3d_fi_encoders::encode(&scene)?;
/// for event in Reader::new(&bytes, &ReadOptions::default())? {
///     if let Event::Start(element) = event? {
///         println!("{} has {} fields", element.name, element.attributes.len());
///     }
/// }
/// # Ok::<(), x3d_fi_encoders::Error>(())
/// ```
pub struct Reader<'a> {
    parser: Parser<'a>,
    has_failed: bool,
}

impl<'a> Reader<'a> {
    /// Reads the header, and detects the vocabulary.
    pub fn new(bytes: &'a [u8], options: &ReadOptions) -> Result<Self> {
        let budget = options.limits.budget(bytes);
        Parser::new(bytes, &options.limits, budget).map(|parser| Self {
            parser,
            has_failed: false,
        })
    }

    /// Where the events so far may differ from what the file meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.parser.evidence.warnings
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Event>;

    fn next(&mut self) -> Option<Self::Item> {
        let parser = (!self.has_failed).then_some(&mut self.parser)?;
        let event = parser.next(0).transpose()?.and_then(|mut event| {
            decode_arrays(parser, std::slice::from_mut(&mut event))?;
            Ok(event)
        });
        self.has_failed = event.is_err();
        Some(event)
    }
}

impl std::fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reader").finish_non_exhaustive()
    }
}

pub(crate) fn read_document(bytes: &[u8], limits: &Limits, budget: Budget) -> Result<Document> {
    let mut parser = Parser::new(bytes, limits, budget)?;
    let mut events = parser.read_to_end()?;
    decode_arrays(&mut parser, &mut events)?;
    vtk::name_colors(&mut events, &parser.evidence.warnings);
    Ok(Document::from_checked(events, parser.evidence.warnings))
}

/// Like [`read_document`], but only counts what the arrays hold.
pub(crate) fn check_document(
    bytes: &[u8],
    limits: &Limits,
    budget: Budget,
) -> Result<(Totals, Vec<Warning>)> {
    let mut parser = Parser::new(bytes, limits, budget)?;
    let mut events = parser.read_to_end()?;
    let mut totals = Totals::of(&events);
    each_array(&mut parser, &mut events, Encoded::count, |_, _, count| {
        totals.values += count
    })?;
    Ok((totals, parser.evidence.warnings))
}

/// Decodes the arrays that the parser has left out of `events`.
fn decode_arrays(parser: &mut Parser<'_>, events: &mut [Event]) -> Result<()> {
    each_array(parser, events, Encoded::decode, |events, slot, array| {
        slot.fill(events, array.into())
    })
}

/// Does `work` on the parser's arrays side by side, and hands each result to `keep` in order.
fn each_array<'a, T: Send>(
    parser: &mut Parser<'a>,
    events: &mut [Event],
    work: fn(&Encoded<'a>, &Budget) -> Result<T>,
    mut keep: impl FnMut(&mut [Event], Slot, T),
) -> Result<()> {
    /// Enough to keep threads busy, and few enough that the results take little room.
    const BATCH: usize = 4096;
    let budget = parser.budget();
    for batch in parser.arrays.chunks(BATCH) {
        let results = parallel::map(batch.iter().collect(), |(_, array)| work(array, budget));
        for (&(slot, _), result) in batch.iter().zip(results) {
            let result = result.map_err(|error| error.within(slot.describe(events)))?;
            keep(events, slot, result);
        }
    }
    parser.arrays.clear();
    Ok(())
}
