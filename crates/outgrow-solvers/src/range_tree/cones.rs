//! Simplicial cones around a query, within each of which one axis decides the touch time.
//!
//! Let Δ be the offset of another centre from the query's. For every order a, b, …, z of the axes,
//!
//! ```text
//! Δa ≥ Δb ≥ … ≥ Δz ≥ −Δa
//! ```
//!
//! is a cone with D facets in which Δa is the largest of all |Δ|. These and their mirror images,
//! 2 · D! in all, cover space. They are closed, so a centre on a border lies in several, which does
//! no harm to a minimum.
//!
//! Each facet compares a sum or difference of two coordinates, its *key*, between the two centres.
//! So a cone is an orthant in D keys. All D(D − 1) keys are sorted once, exactly, and replaced by
//! ranks that keep their ties.

use std::array;
use std::cmp::Ordering;
use std::collections::BTreeMap;

use outgrow_geometry::Cube;
use outgrow_geometry::exact::{Number, Predicate, sign};

#[derive(Clone, Copy, Debug)]
pub(super) struct Cone<const D: usize> {
    /// The dominant axis comes first.
    axes: [usize; D],
    mirrored: bool,
}

impl<const D: usize> Cone<D> {
    /// D!, saturating.
    pub(super) fn orders() -> usize {
        (1..=D).fold(1, usize::saturating_mul)
    }

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..Self::orders()).flat_map(|mut code| {
            // The digits of `code` in the factorial number system are the swaps of a shuffle.
            let mut axes = array::from_fn(|axis| axis);
            for place in 0..D {
                axes.swap(place, place + code % (D - place));
                code /= D - place;
            }
            [false, true].map(|mirrored| Self { axes, mirrored })
        })
    }

    /// A cube's coordinate along the dominant axis, growing in the direction that the cone opens.
    pub(super) fn height(&self, cube: &Cube<D>) -> f64 {
        let coordinate = cube.center()[self.axes[0]];
        if self.mirrored {
            -coordinate
        } else {
            coordinate
        }
    }
}

/// A linear function of a centre. The smaller axis comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Sum(usize, usize),
    Difference(usize, usize),
}

/// The rank of every cube by every key.
pub(super) struct KeyRanks(BTreeMap<Key, Vec<u32>>);

impl KeyRanks {
    /// Takes O(D² n log n) time.
    pub(super) fn new<const D: usize>(cubes: &[Cube<D>]) -> Self {
        Self(Key::all(D).map(|key| (key, key.ranks(cubes))).collect())
    }

    pub(super) fn bytes_per_cube(dimension: usize) -> usize {
        Key::all(dimension).count() * size_of::<u32>()
    }

    /// Maps cubes to keys such that j is in the cone around q if and only if no key of j is less
    /// than that of q.
    pub(super) fn in_cone<const D: usize>(
        &self,
        cone: Cone<D>,
    ) -> impl Fn(usize) -> [u32; D] + Sync {
        let facets: [_; D] = array::from_fn(|facet| {
            let (a, b) = (cone.axes[facet], cone.axes[(facet + 1) % D]);
            let (key, negated) = if facet + 1 == D {
                (Key::Sum(a.min(b), a.max(b)), false)
            } else {
                (Key::Difference(a.min(b), a.max(b)), a > b)
            };
            (self.0[&key].as_slice(), negated != cone.mirrored)
        });
        move |cube| {
            facets.map(|(ranks, reversed)| if reversed { !ranks[cube] } else { ranks[cube] })
        }
    }
}

impl Key {
    fn all(dimension: usize) -> impl Iterator<Item = Self> {
        let pairs = (0..dimension).flat_map(|b| (0..b).map(move |a| (a, b)));
        // On a line, the only facet is Δa ≥ −Δa.
        let alone = (dimension == 1).then_some(Self::Sum(0, 0));
        pairs
            .flat_map(|(a, b)| [Self::Sum(a, b), Self::Difference(a, b)])
            .chain(alone)
    }

    fn ranks<const D: usize>(self, cubes: &[Cube<D>]) -> Vec<u32> {
        let terms = |cube: &Cube<D>| match self {
            Self::Sum(a, b) => [cube.center()[a], cube.center()[b]],
            Self::Difference(a, b) => [cube.center()[a], -cube.center()[b]],
        };
        let mut sorted: Vec<_> = cubes.iter().map(terms).zip(0..).collect();
        sorted.sort_unstable_by(|a, b| cmp_sums(a.0, b.0));
        let mut ranks = vec![0; cubes.len()];
        for (ties, rank) in sorted.chunk_by(|a, b| cmp_sums(a.0, b.0).is_eq()).zip(0..) {
            ties.iter().for_each(|&(_, cube)| ranks[cube] = rank);
        }
        ranks
    }
}

fn cmp_sums(left: [f64; 2], right: [f64; 2]) -> Ordering {
    struct Gap([f64; 2], [f64; 2]);
    impl Predicate for Gap {
        fn evaluate<N: Number>(&self) -> N {
            let ([a, b], [c, d]) = (self.0.map(N::from), self.1.map(N::from));
            (a - c) + (b - d)
        }
    }
    sign(&Gap(left, right))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every point of a small lattice, seen from its middle. Most lie on borders between cones.
    fn check_cones<const D: usize>() {
        let count = 5usize.pow(D as u32);
        let center = |i: usize| -> [f64; D] {
            array::from_fn(|axis| (i / 5usize.pow(axis as u32) % 5) as f64 - 2.0)
        };
        let cubes: Vec<_> = (0..count)
            .map(|i| Cube::new(center(i), 1.0).unwrap())
            .collect();
        let ranks = KeyRanks::new(&cubes);
        let mut covered = vec![false; count];
        for cone in Cone::<D>::all() {
            let keys = ranks.in_cone(cone);
            let apex = keys(count / 2);
            for i in
                (0..count).filter(|&i| keys(i).iter().zip(&apex).all(|(key, apex)| key >= apex))
            {
                let distance = center(i).map(f64::abs).into_iter().fold(0.0, f64::max);
                assert_eq!(cone.height(&cubes[i]), distance);
                covered[i] = true;
            }
        }
        assert!(!covered.contains(&false));
    }

    #[test]
    fn cones_cover_space_and_their_height_is_the_distance() {
        check_cones::<1>();
        check_cones::<2>();
        check_cones::<3>();
        check_cones::<4>();
        check_cones::<5>();
    }

    #[test]
    fn keys_that_round_to_one_float_keep_their_order() {
        let cubes = [2e-50, 0.0, 1e-50, 0.0].map(|y| Cube::new([1.0, y], 1.0).unwrap());
        assert_eq!(Key::Sum(0, 1).ranks(&cubes), [2, 0, 1, 0]);
    }
}
