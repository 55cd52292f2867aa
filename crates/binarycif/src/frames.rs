//! Save frames, which are blocks within a block.

use crate::names::NameOf;
use crate::{Block, Category};

/// What a block or a frame has, in the order of its text.
pub(crate) enum Section<'b, 'a> {
    Categories(&'b [Category<'a>]),
    Frame(&'b Block<'a>),
}

impl<'a> Block<'a> {
    /// The save frames, in order. Each is like a block, whose name is without `save_`.
    ///
    /// ```
    /// let file = binarycif::decode(b"data_A _a.b 1 save_first _a.b 2 save_")?;
    /// let frame = file.blocks()[0].frame("FIRST").unwrap();
    /// assert_eq!(frame.column("_a.b").unwrap().to_i32()?, [2]);
    /// # Ok::<(), binarycif::Error>(())
    /// ```
    pub fn frames(&self) -> &[Block<'a>] {
        &self.frames
    }

    /// The save frame of that name, in any letter case, with or without `save_`.
    pub fn frame(&self, name: &str) -> Option<&Block<'a>> {
        let position = NameOf::Frame.find(self.frames.iter().map(Block::name), name)?;
        Some(&self.frames[position])
    }

    /// The save frames, to add, remove, reorder or change them. A new one is written after the
    /// block's own categories. Frames cannot be nested, so one that has frames cannot be written.
    pub fn frames_mut(&mut self) -> &mut Vec<Block<'a>> {
        &mut self.frames
    }

    /// Puts `frame` in the place of the one of its name, or else last.
    pub fn insert_frame(&mut self, mut frame: Block<'a>) {
        let is_same = |own: &&mut Block<'_>| own.name.eq_ignore_ascii_case(&frame.name);
        match self.frames.iter_mut().find(is_same) {
            Some(own) => {
                frame.place = own.place;
                *own = frame;
            }
            None => {
                frame.place = None;
                self.frames.push(frame);
            }
        }
    }

    /// Its own categories, and then those of its frames.
    pub(crate) fn all_categories(&self) -> impl Iterator<Item = &Category<'a>> {
        let framed = self.frames.iter().flat_map(Block::categories);
        self.categories.iter().chain(framed)
    }

    /// Keeps the categories for whose position `keep` is true. Each frame stays among the same ones.
    pub(crate) fn retain_at(&mut self, mut keep: impl FnMut(usize, &Category<'a>) -> bool) {
        let mut kept_before = vec![0];
        self.categories.retain(|category| {
            let is_kept = keep(kept_before.len() - 1, category);
            kept_before.push(kept_before[kept_before.len() - 1] + usize::from(is_kept));
            is_kept
        });
        for frame in &mut self.frames {
            frame.place = frame
                .place
                .and_then(|place| kept_before.get(place).copied());
        }
    }

    pub(crate) fn sections(&self) -> impl Iterator<Item = Section<'_, 'a>> {
        let (categories, mut start) = (&self.categories[..], 0);
        let frames = self.frames.iter().map(Some).chain([None]);
        frames.flat_map(move |frame| {
            let place = frame.and_then(|it| it.place).unwrap_or(usize::MAX);
            let end = place.clamp(start, categories.len());
            let before = &categories[std::mem::replace(&mut start, end)..end];
            [Some(Section::Categories(before)), frame.map(Section::Frame)]
                .into_iter()
                .flatten()
        })
    }

    pub(crate) fn refuse_nested_frames(&self) -> crate::Result<()> {
        let cause = "a save frame cannot hold save frames";
        match self.frames.iter().find(|it| !it.frames.is_empty()) {
            Some(frame) => Err(crate::Error::unrepresentable(cause).within(&frame.name)),
            None => Ok(()),
        }
    }
}
