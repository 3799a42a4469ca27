//! Labels sorted into the groups within which they collide, by one O(n log n) sort. Labels that are
//! all in one group cost nothing.

use std::borrow::Cow;

/// A label and its group, ordered by group and then by priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Member(u64);

impl Member {
    #[inline]
    pub(crate) fn label(self) -> usize {
        self.0 as u32 as usize
    }

    fn group(self) -> u64 {
        self.0 >> 32
    }
}

/// At least two groups.
#[derive(Clone, Debug)]
pub(crate) struct Groups(Vec<Member>);

impl Groups {
    /// `None` if every label is in the same group.
    pub(crate) fn new(group_of: Vec<u32>) -> Option<Self> {
        if group_of.iter().all(|&group| group == group_of[0]) {
            return None;
        }
        let mut members: Vec<Member> = group_of
            .into_iter()
            .zip(0..)
            .map(|(group, label)| Member(u64::from(group) << 32 | label))
            .collect();
        members.sort_unstable();
        Some(Self(members))
    }

    /// The members of each group, most important first.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &[Member]> {
        self.0.chunk_by(|a, b| a.group() == b.group())
    }
}

/// The items that belong to one group, or all of them.
pub(crate) fn gather<'a, T: Copy>(items: &'a [T], group: Option<&[Member]>) -> Cow<'a, [T]> {
    group.map_or(items.into(), |group| {
        group.iter().map(|member| items[member.label()]).collect()
    })
}
