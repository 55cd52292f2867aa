//! Merging similar colours.
//!
//! The group of colours that is widest in some channel is halved there, again and again. This keeps
//! the largest change small: a colour that few voxels have, such as that of the eyes, stays apart.

use std::array::from_fn;
use std::collections::BinaryHeap;

use deltapack_core::{Budget, Result};

use super::palette::Palette;
use crate::Color;

/// Some colours. Groups sort by their width.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Group<'a> {
    /// How far the widest channel runs, which one that is, and where it starts.
    width: u8,
    channel: usize,
    low: u8,
    members: &'a mut [Member],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    argb: [u8; 4],
    /// Its number in the old palette.
    index: u32,
}

impl<'a> Group<'a> {
    fn new(members: &'a mut [Member]) -> Self {
        let (mut low, mut high) = ([u8::MAX; 4], [0; 4]);
        for Member { argb, .. } in &*members {
            low = from_fn(|at| low[at].min(argb[at]));
            high = from_fn(|at| high[at].max(argb[at]));
        }
        let widest = (0..4).map(|at| (high[at] - low[at], at)).max();
        let (width, channel) = widest.unwrap_or_default();
        Self {
            width,
            channel,
            low: low[channel],
            members,
        }
    }

    fn halve(self) -> [Self; 2] {
        let is_high = |member: &Member| member.argb[self.channel] > self.low + self.width / 2;
        self.members.sort_unstable_by_key(is_high);
        let middle = self.members.partition_point(|member| !is_high(member));
        <[_; 2]>::from(self.members.split_at_mut(middle)).map(Self::new)
    }
}

/// Leaves `count` of the palette's colours, which are more. Returns the largest change of a channel.
pub(super) fn reduce(palette: &mut Palette, count: usize, budget: &Budget) -> Result<u8> {
    let mut voxels: Vec<u64> = budget.filled(palette.colors.len())?;
    palette
        .indices
        .iter()
        .for_each(|&index| voxels[index as usize] += 1);
    let member = |(index, color): (usize, &Color)| Member {
        argb: color.argb(),
        index: index as u32,
    };
    let mut members = budget.collect(palette.colors.iter().enumerate().map(member))?;
    let mut new_indices = budget.filled(members.len())?;

    // The colours are distinct, so while there are fewer groups than colours, the widest has two.
    let mut groups = BinaryHeap::from([Group::new(&mut members)]);
    while groups.len() < count
        && let Some(widest) = groups.pop()
    {
        groups.extend(widest.halve());
    }

    let mut largest_change = 0;
    palette.colors.clear();
    for Group { members, .. } in groups.into_sorted_vec() {
        let weight = |member: &Member| voxels[member.index as usize];
        let total: u64 = members.iter().map(weight).sum();
        let mean = from_fn(|at| {
            let sum: u64 = members
                .iter()
                .map(|it| weight(it) * u64::from(it.argb[at]))
                .sum();
            ((sum + total / 2) / total) as u8
        });
        for Member { argb, index } in members {
            new_indices[*index as usize] = palette.colors.len() as u32;
            largest_change = (0..4)
                .map(|at| argb[at].abs_diff(mean[at]))
                .fold(largest_change, u8::max);
        }
        palette.colors.push(Color::from_argb(mean));
    }
    palette
        .indices
        .iter_mut()
        .for_each(|index| *index = new_indices[*index as usize]);
    Ok(largest_change)
}
