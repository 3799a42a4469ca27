//! A flat polygon, which may have been put together from parts that meet at ±180°.
//!
//! The seam is the meridian x = 180. Parts east of it are moved to the next copy of the map. Where
//! two parts share a stretch of the seam their edges cancel, and the rest is the shore of their
//! union. Finding the parts that meet takes one sort of the edges on the seam.

use crate::flat::mercator::SLACK;
use crate::flat::path::{Point, area_and_centroid, bounds};

const SEAM: f64 = 180.0;

/// All rings are closed.
#[derive(Default)]
pub(super) struct Polygon {
    /// One, or several that meet at the seam.
    outlines: Vec<Vec<Point>>,
    pub(super) holes: Vec<Vec<Point>>,
}

impl Polygon {
    /// The first ring is the outline.
    pub(super) fn new(mut outlines: Vec<Vec<Point>>) -> Self {
        let holes = outlines.split_off(1);
        Self { outlines, holes }
    }

    pub(super) fn area(&self) -> f64 {
        let sum = |rings: &[Vec<Point>]| -> f64 {
            rings.iter().map(|ring| area_and_centroid(ring).0).sum()
        };
        sum(&self.outlines) - sum(&self.holes)
    }

    pub(super) fn bounds(&self) -> [Point; 2] {
        bounds(&Vec::from_iter(
            self.outlines.iter().flat_map(|ring| bounds(ring)),
        ))
    }

    /// Holes are left aside. It is not finite if there is no area.
    pub(super) fn centroid(&self) -> Point {
        let parts = self.outlines.iter().map(|ring| area_and_centroid(ring));
        let whole = parts.reduce(|(a, p), (b, q)| {
            (
                a + b,
                [0, 1].map(|axis| (a * p[axis] + b * q[axis]) / (a + b)),
            )
        });
        whole.map_or([f64::NAN; 2], |(_, centroid)| centroid)
    }

    /// The edges of the outlines, without the stretches of the seam that two of them share.
    pub(super) fn shore(&self) -> impl Iterator<Item = [Point; 2]> {
        let edges = || self.outlines.iter().flat_map(|ring| ring.windows(2));
        let is_joined = self.outlines.len() > 1;
        let on_seam = move |edge: &&[Point]| is_joined && edge.iter().all(|end| end[0] == SEAM);
        // An odd number of edges covers the stretch from each even end to the next.
        let mut ends = Vec::from_iter(edges().filter(on_seam).flatten().map(|end| end[1]));
        ends.sort_by(f64::total_cmp);
        let unshared = (0..ends.len() / 2)
            .map(move |pair| [0, 1].map(|end| [SEAM, ends[2 * pair + end]]))
            .filter(|[low, high]| low != high);
        let others = edges().filter(move |edge| !on_seam(edge));
        others.map(|edge| [edge[0], edge[1]]).chain(unshared)
    }

    /// Whether it lies east of the seam, and its x there, if it ends at the seam on just one side.
    fn side(&self) -> Option<(bool, f64)> {
        let on_seam = |[x, _]: Point| ((x.abs() - SEAM).abs() < SLACK).then(|| SEAM.copysign(x));
        match self.bounds().map(on_seam) {
            [Some(x), None] => Some((true, x)),
            [None, Some(x)] => Some((false, x)),
            _ => None,
        }
    }

    /// Adds a part that ends at the seam.
    fn absorb(&mut self, mut part: Self) {
        let shift = part.side().map_or(0.0, |(_, x)| SEAM - x);
        for [x, _] in part.outlines.iter_mut().chain(&mut part.holes).flatten() {
            *x += shift;
            if (*x - SEAM).abs() < SLACK {
                *x = SEAM;
            }
        }
        self.outlines.extend(part.outlines);
        self.holes.extend(part.holes);
    }
}

/// An edge on the seam.
struct Contact {
    ys: [f64; 2],
    is_east: bool,
    part: usize,
}

fn contacts(parts: &[Polygon]) -> Vec<Contact> {
    let mut contacts = Vec::new();
    for (part, polygon) in parts.iter().enumerate() {
        let Some((is_east, x)) = polygon.side() else {
            continue;
        };
        for [a, b] in polygon.shore() {
            if (a[0] - x).abs().max((b[0] - x).abs()) < SLACK && a[1] != b[1] {
                let ys = [a[1].min(b[1]), a[1].max(b[1])];
                contacts.push(Contact { ys, is_east, part });
            }
        }
    }
    contacts.sort_by(|a, b| a.ys[0].total_cmp(&b.ys[0]));
    contacts
}

/// For each part, the first of those that it is joined to across the seam, or itself.
fn leaders(parts: &[Polygon]) -> Vec<usize> {
    fn find(leaders: &mut [usize], mut part: usize) -> usize {
        while leaders[part] != part {
            leaders[part] = leaders[leaders[part]];
            part = leaders[part];
        }
        part
    }
    let mut leaders = Vec::from_iter(0..parts.len());
    // The contacts of one side are disjoint, so only the latest of the other can reach a new one.
    let mut latest: [Option<Contact>; 2] = [None, None];
    for contact in contacts(parts) {
        let side = usize::from(contact.is_east);
        if let Some(other) = latest[1 - side]
            .as_ref()
            .filter(|other| other.ys[1] > contact.ys[0])
        {
            let [a, b] = [other.part, contact.part].map(|part| find(&mut leaders, part));
            leaders[a.max(b)] = a.min(b);
        }
        latest[side] = Some(contact);
    }
    (0..parts.len())
        .map(|part| find(&mut leaders, part))
        .collect()
}

/// Makes one polygon of the parts that share a stretch of the seam. Others stay as they are.
pub(super) fn joined_at_seam(mut parts: Vec<Polygon>) -> Vec<Polygon> {
    for (part, leader) in leaders(&parts).into_iter().enumerate() {
        if part == leader {
            continue;
        }
        if parts[leader].outlines.len() == 1 {
            let first = std::mem::take(&mut parts[leader]);
            parts[leader].absorb(first);
        }
        let follower = std::mem::take(&mut parts[part]);
        parts[leader].absorb(follower);
    }
    parts.retain(|part| !part.outlines.is_empty());
    parts
}
