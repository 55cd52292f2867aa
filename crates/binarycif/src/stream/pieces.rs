//! Cutting a stream into pieces, and taking a round of them.

use std::io::Read;

use deltapack_core::{Budget, parallel};

use super::buffer::{Allowance, Buffer, STEP};
use super::piece::{Form, Piece};
use crate::binary::{Next, Outline, Reader, Skipper};
use crate::format::is_binary;
use crate::text::{Cutter, Origin, is_utf16};
use crate::{ErrorKind, Format, ReadOptions, Result};

/// A round ends at this many bytes. Two rounds are in memory at once, beside what they become.
const MAX_ROUND_LEN: u64 = 8 << 20;
/// Pieces for each thread, so that one slow piece does not leave the others idle for long.
const PIECES_FOR_A_THREAD: usize = 4;

pub(super) struct Pieces<R> {
    pub(super) buffer: Buffer<R>,
    pub(super) allowance: Allowance,
    pub(super) outline: Outline,
    max_depth: usize,
    state: State,
}

#[derive(Clone, Copy)]
enum State {
    Start(Option<Format>),
    Text(Origin),
    /// With the blocks that are left before the outline goes on.
    Binary(u32),
    Ended,
}

/// Pieces that are worked on together.
pub(super) struct Round {
    pub(super) pieces: Vec<Piece>,
    /// How the stream ends after them, if it does.
    pub(super) end: Option<Result<()>>,
}

impl<R: Read> Pieces<R> {
    pub(super) fn new(buffer: Buffer<R>, allowance: Allowance, options: &ReadOptions) -> Self {
        Self {
            buffer,
            allowance,
            outline: Outline::default(),
            max_depth: options.limits.max_depth,
            state: State::Start(options.format),
        }
    }

    pub(super) fn round(&mut self) -> Round {
        let most = match parallel::threads() {
            1 => 1,
            threads => PIECES_FOR_A_THREAD * threads,
        };
        let max_len = MAX_ROUND_LEN.min(self.allowance.limit / 8).max(1);
        let (mut pieces, mut len, mut end) = (Vec::new(), 0, None);
        while end.is_none() && pieces.len() < most && len < max_len {
            match self.next() {
                Ok(Some(piece)) => {
                    len += piece.bytes.len() as u64;
                    pieces.push(piece);
                }
                result => end = Some(result.map(drop)),
            }
        }
        Round { pieces, end }
    }

    fn next(&mut self) -> Result<Option<Piece>> {
        loop {
            self.state = match self.state {
                State::Start(format) => self.start(format)?,
                State::Text(origin) => return self.text(origin).map(Some),
                State::Binary(0) => self.outline_step()?,
                State::Binary(left) => return self.binary(left).map(Some),
                State::Ended => return Ok(None),
            }
        }
    }

    fn fill(&mut self) -> Result<bool> {
        self.buffer.fill(self.allowance)
    }

    /// A piece ends with the first block that reaches this far.
    fn min_piece_len(&self) -> usize {
        (self.allowance.limit / 16).min(STEP as u64 * 7 / 8) as usize
    }

    fn start(&mut self, format: Option<Format>) -> Result<State> {
        while self.buffer.bytes().len() < Origin::HEAD_LEN && self.fill()? {}
        let head = self.buffer.bytes();
        Ok(match is_binary(head, format) {
            true => State::Binary(0),
            false => State::Text(Origin::of_file(head)),
        })
    }

    fn text(&mut self, origin: Origin) -> Result<Piece> {
        // The search knows only ASCII, so UTF-16 is one piece.
        let can_cut = !is_utf16(self.buffer.bytes());
        let mut cutter = Cutter::default();
        let cut = loop {
            let cut = can_cut
                .then(|| cutter.next(self.buffer.bytes(), self.min_piece_len()))
                .flatten();
            if cut.is_some() || !self.fill()? {
                break cut;
            }
        };
        let (mut own, mut following) = (origin, origin);
        own.is_last = cut.is_none();
        let (len, advance) = match cut {
            Some(cut) => {
                following.advance(&self.buffer.bytes()[..cut.line_start]);
                self.state = State::Text(following);
                (cut.keyword_end, cut.line_start)
            }
            None => {
                self.state = State::Ended;
                (self.buffer.bytes().len(), self.buffer.bytes().len())
            }
        };
        Ok(Piece {
            bytes: self.buffer.take(len, advance)?,
            form: Form::Text(own),
        })
    }

    fn outline_step(&mut self) -> Result<State> {
        let budget = Budget::for_file(Some(self.allowance.limit), 0);
        if self.buffer.bytes().is_empty() {
            self.fill()?;
        }
        loop {
            let offset = self.buffer.offset;
            let mut reader = Reader::new(self.buffer.bytes(), offset, self.max_depth, &budget);
            let (next, len) = (self.outline.step(&mut reader), reader.offset() - offset);
            match next {
                Err(error) if matches!(error.kind(), ErrorKind::Truncated) && self.fill()? => {}
                Ok(Next::Blocks(count)) => {
                    self.buffer.skip(len);
                    return Ok(State::Binary(count));
                }
                end => return end.map(|_| State::Ended),
            }
        }
    }

    fn binary(&mut self, left: u32) -> Result<Piece> {
        let (mut len, mut count) = (0, 0);
        let mut is_whole = true;
        while is_whole && count < left && len <= self.min_piece_len() {
            let mut skipper = Skipper::new(len);
            len = loop {
                if let Some(end) = skipper.end(self.buffer.bytes()) {
                    break end;
                }
                if !self.fill()? {
                    // The parser will say what was being read when the input ended.
                    is_whole = false;
                    break self.buffer.bytes().len();
                }
            };
            count += 1;
        }
        self.state = if is_whole {
            State::Binary(left - count)
        } else {
            State::Ended
        };
        let form = Form::Binary {
            offset: self.buffer.offset,
            count,
            max_depth: self.max_depth,
        };
        let bytes = self.buffer.take(len, len)?;
        Ok(Piece { bytes, form })
    }
}
