//! The source inside a `Script` or a shader, which players find only in a CDATA section.

use crate::{Event, Result};

/// Whether `event` is text, in a CDATA section or not.
pub(super) fn is_character_data(event: &Event) -> bool {
    matches!(event, Event::Text(_) | Event::CData(_))
}

/// The section to write in place of `run`, the character data between two tags of a script.
///
/// X_ITE takes each section for a script of its own. So a run that has source in plain text, whole
/// or in pieces, becomes one section. `None` if it has only white space outside its sections.
pub(super) fn as_one_section(run: &[Event]) -> Result<Option<String>> {
    let (mut source, mut has_plain_source) = (String::new(), false);
    for event in run {
        match event {
            Event::Text(value) => {
                has_plain_source |= !value.is_blank();
                source += &value.to_text()?;
            }
            Event::CData(section) => source += section,
            _ => {}
        }
    }
    Ok(has_plain_source.then_some(source))
}
