//! A balanced tree over a row of fronts, with the lower envelope of its fronts in each node.
//!
//! Invariant: a node lists the fronts that are its lowest for some time after 0, in that order. Their
//! positions rise and their speeds fall. Fronts are named by their *grade*, their place in the order of
//! falling speed, so every list is ascending.
//!
//! A ray first meets the envelope at the least of its arrivals, and along a list these fall and then
//! rise. A front that is removed leaves a hole between its two neighbours, which stay. The children's
//! fronts of the grades between them fill it.

use std::ops::Range;

use super::{Arrival, Front, Ray, Span};

/// Finds the first front that a [`Ray`] reaches in a [`Span`] of a row, while fronts are removed.
///
/// For m fronts it takes O(m log m) space, and as long to build. A search takes O(log m) time, and a
/// removal O(m) at worst.
///
/// ```
/// use outgrow_envelope::{Front, FrontTree, Span};
///
/// let front = |position, speed, rank| Front { position, speed, rank };
/// let mut cyclists = FrontTree::new(&[front(10.0, 20.0, 1), front(30.0, 5.0, 2), front(4.0, 26.0, 3)]);
/// let car = front(0.0, 25.0, 0).into();
///
/// let first = |tree: &FrontTree| tree.first(Span::root(3), &car).map(|(item, at)| (item, at.value()));
/// assert_eq!(first(&cyclists), Some((1, 1.5)));
/// cyclists.remove(1);
/// assert_eq!(first(&cyclists), Some((0, 2.0)));
/// ```
#[derive(Clone, Debug)]
pub struct FrontTree {
    /// By grade, each with its place in the row.
    fronts: Vec<(Front, u32)>,
    root: Span,
    /// A row for each height, in which a span has the room of its items for its envelope.
    grades: Vec<u32>,
    /// The lengths of the envelopes, from the root down, as in a binary heap.
    lengths: Vec<u32>,
    /// Where an envelope is put together.
    hull: Vec<u32>,
}

impl FrontTree {
    /// The tree over `fronts`, whose ranks must differ.
    ///
    /// # Panics
    ///
    /// If their number does not fit in 32 bits.
    pub fn new(fronts: &[Front]) -> Self {
        let count = u32::try_from(fronts.len()).expect("an item must fit in 32 bits");
        let mut graded = Vec::from_iter(fronts.iter().copied().zip(0..count));
        // Of two parallel fronts the lower comes later, so that it replaces the other.
        graded.sort_unstable_by(|(a, _), (b, _)| {
            let by = |key: fn(&Front) -> f64| (key(b) + 0.0).total_cmp(&(key(a) + 0.0));
            (by(|it| it.speed).then_with(|| by(|it| it.position))).then(b.rank.cmp(&a.rank))
        });
        let root = Span::root(fronts.len());
        let width = root.items().len();
        let mut tree = Self {
            root,
            grades: vec![0; width * (root.height as usize + 1)],
            lengths: vec![0; 2 * width],
            hull: Vec::new(),
            fronts: graded,
        };
        for (grade, &(_, item)) in (0..).zip(&tree.fronts) {
            (
                tree.grades[item as usize],
                tree.lengths[width + item as usize],
            ) = (grade, 1);
        }
        for height in 1..=root.height {
            for start in (0..fronts.len()).step_by(1 << height) {
                tree.fill(Span { start, height }, 0..0);
            }
        }
        tree
    }

    /// The item of `span` that `ray` reaches first, and when, unless it reaches none. If it reaches several
    /// at time 0, this is one of those.
    ///
    /// # Panics
    ///
    /// If `span` is not within the [root](Span::root).
    #[inline]
    pub fn first(&self, span: Span, ray: &Ray) -> Option<(usize, Arrival)> {
        let (grade, first) = self.descend(span, ray, |arrival| arrival.value() == 0.0)?;
        let item = self.fronts[grade as usize].1 as usize;
        (first.value() < f64::INFINITY).then_some((item, first))
    }

    /// Whether `ray` reaches a front of `span` before `deadline`. This is often quicker than
    /// [`first`](Self::first), and panics as that does.
    #[inline]
    pub fn is_reached(&self, span: Span, ray: &Ray, deadline: &Arrival) -> bool {
        let first = self.descend(span, ray, |arrival| arrival < deadline);
        first.is_some_and(|(_, arrival)| arrival < *deadline)
    }

    /// The grade that `ray` reaches first, or one on the way there that `is_soon_enough`.
    #[inline]
    fn descend(
        &self,
        span: Span,
        ray: &Ray,
        is_soon_enough: impl Fn(&Arrival) -> bool,
    ) -> Option<(u32, Arrival)> {
        let envelope = self.envelope(span);
        let arrival = |at: usize| ray.arrival(self.front(envelope[at]));
        let (mut low, mut high) = (0, envelope.len().checked_sub(1)?);
        // A ray that starts beyond some front starts beyond this one, and so needs no search.
        let mut first = arrival(low);
        while low < high && !is_soon_enough(&first) {
            let middle = low.midpoint(high);
            let next = arrival(middle + 1);
            // Those that it never reaches are the first on the envelope.
            if arrival(middle) < next {
                high = middle;
            } else {
                (low, first) = (middle + 1, next);
            }
        }
        Some((envelope[low], first))
    }

    /// The least speed of the fronts that are left, if any are.
    #[inline]
    pub fn least_speed(&self) -> Option<f64> {
        let &grade = self.envelope(self.root).last()?;
        Some(self.front(grade).speed)
    }

    /// Removes the front of `item`, if it is still there. Returns how many fronts that took a look at.
    ///
    /// # Panics
    ///
    /// If there is no such item.
    pub fn remove(&mut self, item: usize) -> usize {
        assert!(item < self.fronts.len(), "there is no such item");
        let (grade, leaf) = (self.grades[item], self.node(Span::around(item, 0)));
        self.lengths[leaf] = 0;
        let mut seen = 1;
        for span in (1..=self.root.height).map(|height| Span::around(item, height)) {
            // What is not on one envelope is on none above it.
            let Ok(at) = self.envelope(span).binary_search(&grade) else {
                break;
            };
            seen += self.fill(span, at..at + 1);
        }
        seen
    }

    /// Replaces the `hole` in the envelope of `span` from those of its halves. Returns the fronts seen.
    fn fill(&mut self, span: Span, hole: Range<usize>) -> usize {
        let mut hull = std::mem::take(&mut self.hull);
        let old = self.envelope(span);
        let (before, after) = (old[..hole.start].last(), old.get(hole.end));
        let [mut lower, mut upper] = span.halves().expect("a leaf has no hole").map(|half| {
            let grades = self.envelope(half);
            let start = grades.partition_point(|grade| Some(grade) <= before);
            &grades[start..grades.partition_point(|grade| after.is_none_or(|it| grade < it))]
        });
        let seen = 1 + lower.len() + upper.len();
        let merged = std::iter::from_fn(|| match (lower.first(), upper.first()) {
            (Some(a), Some(b)) if b < a => upper.split_off_first(),
            _ => lower.split_off_first().or_else(|| upper.split_off_first()),
        });
        hull.clear();
        for &grade in before.into_iter().chain(merged).chain(after) {
            while self.hides_last(&hull, self.front(grade)) {
                hull.pop();
            }
            hull.push(grade);
        }

        let (room, node) = (self.room(span), self.node(span));
        let start = room + hole.start - usize::from(before.is_some());
        let rest = room + hole.end + usize::from(after.is_some())..room + old.len();
        let end = start + hull.len();
        self.lengths[node] = (end + rest.len() - room) as u32;
        self.grades.copy_within(rest, end);
        self.grades[start..end].copy_from_slice(&hull);
        self.hull = hull;
        seen
    }

    /// Whether the last front of `hull` is never the lowest once `next`, of a higher grade, is added.
    fn hides_last(&self, hull: &[u32], next: Front) -> bool {
        match *hull {
            [.., last] if next.position <= self.front(last).position => true,
            [.., earlier, last] => {
                let (earlier, last) = (self.front(earlier), self.front(last));
                let begins = Ray::from(earlier).arrival(last);
                let ends = Ray::from(last).arrival(next);
                // Where three meet in a point, the middle one shows only if its pad is the thickest.
                let padding = last.rank.cmp(&earlier.rank.min(next.rank));
                begins.cmp_unpadded(&ends).then(padding).is_ge()
            }
            _ => false,
        }
    }

    #[inline]
    fn front(&self, grade: u32) -> Front {
        self.fronts[grade as usize].0
    }

    #[inline]
    fn envelope(&self, span: Span) -> &[u32] {
        &self.grades[self.room(span)..][..self.lengths[self.node(span)] as usize]
    }

    #[inline]
    fn room(&self, span: Span) -> usize {
        ((span.height as usize) << self.root.height) + span.start
    }

    #[inline]
    fn node(&self, span: Span) -> usize {
        ((1 << self.root.height) + span.start) >> span.height
    }
}
