//! Labels sorted into the groups within which they collide, by one O(n log n) sort. Labels that are
//! all in one group cost nothing.

/// A label and its group, ordered by group and then by priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Member(u64);

impl Member {
    #[inline]
    fn label(self) -> usize {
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

    pub(crate) fn iter(&self) -> impl Iterator<Item = Group<'_>> {
        self.0
            .chunk_by(|a, b| a.group() == b.group())
            .map(Group::Of)
    }
}

/// Labels that collide, most important first. A *place* is an index among them.
#[derive(Clone, Copy)]
pub(crate) enum Group<'a> {
    All(usize),
    Of(&'a [Member]),
}

impl Group<'_> {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::All(len) => len,
            Self::Of(members) => members.len(),
        }
    }

    #[inline]
    pub(crate) fn label(self, place: usize) -> usize {
        match self {
            Self::All(_) => place,
            Self::Of(members) => members[place].label(),
        }
    }

    pub(crate) fn place(self, label: usize) -> Option<usize> {
        match self {
            Self::All(len) => (label < len).then_some(label),
            Self::Of(members) => members
                .binary_search_by_key(&label, |member| member.label())
                .ok(),
        }
    }
}
