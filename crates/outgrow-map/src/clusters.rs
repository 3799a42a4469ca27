//! Which hidden labels each shown one stands for.
//!
//! `hidden_by` makes the labels a forest in which every child appears later than its parent. So at
//! any zoom a shown label stands for the whole subtrees of those of its children that have yet to
//! appear. With the children in the order of appearing and the sizes of their subtrees summed, one
//! binary search gives the count. Building takes O(n log n) time and 20 bytes a label.

use crate::minzooms::NOBODY;

#[derive(Clone, Debug)]
pub(crate) struct Forest {
    /// The children of label `i` are `children[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    children: Vec<Child>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Child {
    minzoom: f64,
    label: u32,
    /// The labels in the subtrees of this child and of its later siblings.
    weight: u32,
}

impl Forest {
    pub(crate) fn new(zooms: &[f64], hiders: &[u32]) -> Self {
        let edges = || {
            hiders
                .iter()
                .zip(0..)
                .filter(|&(&hider, _)| hider != NOBODY)
        };
        let mut starts = vec![0; zooms.len() + 1];
        for (&hider, _) in edges() {
            starts[hider as usize] += 1;
        }
        let mut waiting = starts.clone();
        let mut total = 0;
        for end in &mut starts {
            total += *end;
            *end = total;
        }
        let mut children = vec![Child::default(); total as usize];
        for (&hider, label) in edges() {
            starts[hider as usize] -= 1;
            let minzoom = zooms[label as usize];
            children[starts[hider as usize] as usize] = Child {
                minzoom,
                label,
                weight: 0,
            };
        }

        // A label is finished once its children are. Mostly they come later, but not under `fill`.
        let mut sizes = vec![0; zooms.len()];
        for first in (0..zooms.len()).rev() {
            let mut label = first;
            while label >= first && waiting[label] == 0 && sizes[label] == 0 {
                let own = &mut children[starts[label] as usize..starts[label + 1] as usize];
                own.sort_unstable_by(|a, b| a.minzoom.total_cmp(&b.minzoom));
                let mut weight = 0;
                for child in own.iter_mut().rev() {
                    weight += sizes[child.label as usize];
                    child.weight = weight;
                }
                sizes[label] = weight + 1;
                if hiders[label] != NOBODY {
                    label = hiders[label] as usize;
                    waiting[label] -= 1;
                }
            }
        }
        Self { starts, children }
    }

    #[inline]
    fn children(&self, label: usize) -> &[Child] {
        &self.children[self.starts[label] as usize..self.starts[label + 1] as usize]
    }

    #[inline]
    pub(crate) fn cluster(&self, label: usize, zoom: f64) -> Cluster<'_> {
        self.all_below(label).at(zoom)
    }

    /// The cluster of a label before any of its children has appeared.
    #[inline]
    fn all_below(&self, label: usize) -> Cluster<'_> {
        Cluster {
            forest: self,
            hidden: self.children(label),
        }
    }
}

/// The labels that a shown label stands for at some zoom: those that have yet to appear, and whose
/// chain of [`hidden_by`](crate::Minzooms::hidden_by) reaches it before any other that has appeared.
///
/// ```
/// use outgrow_map::{Label, LabelIndex, Layout};
///
/// let labels = Layout::new().place(&[0.0, 11.25, 12.0].map(|lon| Label::disk([lon, 0.0], 30.0)))?;
/// let index = LabelIndex::new(&labels, &labels.minzooms()?);
/// let cluster = index.cluster(0, 1.0);
/// assert_eq!((cluster.len(), cluster.labels(), cluster.next_zoom()), (2, vec![1, 2], Some(2.0)));
/// assert!(index.cluster(0, 2.0).is_empty());
/// # Ok::<(), outgrow_map::MapError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Cluster<'a> {
    forest: &'a Forest,
    hidden: &'a [Child],
}

impl Cluster<'_> {
    /// What is left of the cluster at `zoom`.
    #[inline]
    fn at(self, zoom: f64) -> Self {
        let shown = self.hidden.partition_point(|child| child.minzoom <= zoom);
        let hidden = &self.hidden[shown..];
        Self { hidden, ..self }
    }

    /// The number of hidden labels, in O(1) time. The shown one is not among them.
    #[inline]
    pub fn len(&self) -> usize {
        self.hidden.first().map_or(0, |child| child.weight as usize)
    }

    /// Whether the shown label stands for itself alone.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.hidden.is_empty()
    }

    /// The zoom at which the next of them appears; `None` if none ever does.
    #[inline]
    pub fn next_zoom(&self) -> Option<f64> {
        self.hidden
            .first()
            .map(|child| child.minzoom)
            .filter(|zoom| zoom.is_finite())
    }

    /// The hidden labels, in the order in which they were given.
    pub fn labels(&self) -> Vec<usize> {
        let label = |child: &Child| child.label as usize;
        let mut labels = Vec::with_capacity(self.len());
        labels.extend(self.hidden.iter().map(label));
        for at in 0..self.len() {
            labels.extend(self.forest.children(labels[at]).iter().map(label));
        }
        labels.sort_unstable();
        labels
    }
}

impl std::fmt::Debug for Cluster<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.labels()).finish()
    }
}
