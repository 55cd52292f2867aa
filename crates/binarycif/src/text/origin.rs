//! Where a piece of text lies in its file.

use deltapack_core::Place;

use super::{charset, cif2};

/// What a piece cannot tell by itself. It starts a line.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    lines_before: u64,
    /// Whether the file says that it is Unicode, so that it is never taken for Latin-1.
    pub(super) is_unicode: bool,
    pub(super) is_cif2: bool,
    /// RELION gives it in a comment before each block, and it is the same for all.
    pub(super) star_version: Option<u32>,
    /// Any other piece ends with the keyword that opens the next. Its last block then ends, or
    /// fails, just as in the whole file.
    pub(crate) is_last: bool,
}

impl Origin {
    /// How much of a file tells all this.
    pub(crate) const HEAD_LEN: usize = 256;

    /// That of a whole file, which starts with `head`.
    pub(crate) fn of_file(head: &[u8]) -> Self {
        let start = deltapack_core::text::decode_head(&head[..head.len().min(Self::HEAD_LEN)]);
        Self {
            lines_before: 0,
            is_unicode: charset::is_declared_unicode(head),
            is_cif2: cif2::is_declared(&start),
            star_version: star_version(&start),
            is_last: true,
        }
    }

    /// Moves on past `lines`, which are whole.
    pub(crate) fn advance(&mut self, lines: &[u8]) {
        let is_alone = |&at: &usize| lines.get(at + 1) != Some(&b'\n');
        let returns = memchr::memchr_iter(b'\r', lines).filter(is_alone).count();
        self.lines_before += (memchr::memchr_iter(b'\n', lines).count() + returns) as u64;
    }

    /// The place in the file of one in the piece.
    pub(super) fn locate(&self, place: Place) -> Place {
        match place {
            Place::Line { line, column } => Place::Line {
                line: self.lines_before + line,
                column,
            },
            other => other,
        }
    }
}

fn star_version(start: &str) -> Option<u32> {
    /// That of RELION 3.0. Another program's comment is likely to have a smaller number.
    const FIRST: u32 = 30_000;
    let lines = start.split(['\n', '\r']).map(str::trim_ascii);
    let mut comments = lines.take_while(|line| line.is_empty() || line.starts_with('#'));
    let version = comments.find_map(|line| line.strip_prefix("# version ")?.parse().ok());
    version.filter(|&version| version >= FIRST)
}
