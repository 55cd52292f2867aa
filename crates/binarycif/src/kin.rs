//! Selecting tags without a dot by the category that they would have with one.
//!
//! Small-molecule CIF has `_atom_site_label` for `_atom_site.label`.

use crate::loops::runs;
use crate::names::folded;
use crate::{Block, Category};

/// What `tag`, folded and without its underscore, begins with before each further underscore.
pub(crate) fn stems(tag: &str) -> impl Iterator<Item = &str> {
    tag.match_indices('_').map(|(at, _)| &tag[..at])
}

/// The positions of the categories of `block` that stand for the category `name`, which is folded.
///
/// A loop whose tags share just this name is taken alone, so `atom_site` leaves out the loop of
/// `_atom_site_aniso_label`. Without one, every tag that begins with the name is taken.
pub(crate) fn of(block: &Block<'_>, name: &str) -> Vec<usize> {
    if block.categories.iter().any(|it| it.is_named(name)) {
        return Vec::new();
    }
    let next_word = |category: &Category<'_>| {
        let tag = folded(category.bare_name());
        let rest = tag.strip_prefix(name)?.strip_prefix('_')?;
        let word = rest.split('_').next().filter(|_| category.is_dotless());
        word.map(str::to_owned)
    };
    let (mut exact, mut all, mut start) = (Vec::new(), Vec::new(), 0);
    for run in runs(&block.categories) {
        let words = (start..)
            .zip(run)
            .filter_map(|(at, it)| Some((at, next_word(it)?)));
        let words = Vec::from_iter(words);
        all.extend(words.iter().map(|(at, _)| at));
        if run[0].is_loop() && words.iter().any(|(_, word)| *word != words[0].1) {
            exact.extend(words.iter().map(|(at, _)| at));
        }
        start += run.len();
    }
    if exact.is_empty() { all } else { exact }
}
