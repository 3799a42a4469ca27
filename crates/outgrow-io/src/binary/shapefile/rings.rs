//! Sorts a shapefile's rings into polygons.
//!
//! The format says only that outlines run clockwise and holes the other way. A hole belongs to the
//! smallest outline around it, and one with none around it is an outline that was drawn backwards.

use outgrow_geo::Position;

/// Boxes and edges to try for one shape. The holes that remain go to the outline before them,
/// which is where writers put them.
const MAX_STEPS: usize = 1 << 28;

type Ring = Vec<Position>;

struct Measured {
    /// Twice the area, positive for an outline.
    area: f64,
    low: [f64; 2],
    high: [f64; 2],
}

fn edges(ring: &Ring) -> impl Iterator<Item = [[f64; 2]; 2]> {
    ring.iter()
        .zip(ring.iter().cycle().skip(1))
        .map(|(a, b)| [a.xy, b.xy])
}

fn measure(ring: &Ring) -> Measured {
    let origin = ring[0].xy;
    let mut found = Measured {
        area: 0.0,
        low: origin,
        high: origin,
    };
    for [a, b] in edges(ring) {
        found.area += (b[0] - a[0]) * ((a[1] - origin[1]) + (b[1] - origin[1]));
        found.low = [0, 1].map(|axis| found.low[axis].min(a[axis]));
        found.high = [0, 1].map(|axis| found.high[axis].max(a[axis]));
    }
    found
}

/// A hole may touch its outline at a vertex, so the middle of an edge is tried.
fn encloses(outline: &Ring, hole: &Ring) -> bool {
    let [x, y] = [0, 1].map(|axis| hole[0].xy[axis].midpoint(hole[1 % hole.len()].xy[axis]));
    let is_right = |[a, b]: &[[f64; 2]; 2]| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    edges(outline).filter(is_right).count() % 2 == 1
}

/// No ring may be empty.
pub(super) fn polygons(rings: Vec<Ring>) -> Vec<Vec<Ring>> {
    let measures: Vec<_> = rings.iter().map(measure).collect();
    let mut outlines: Vec<_> = (0..rings.len())
        .filter(|&ring| measures[ring].area >= 0.0)
        .collect();
    outlines.sort_by(|&a, &b| measures[a].area.total_cmp(&measures[b].area));

    let (mut steps, mut before) = (0, None);
    let mut owner = |ring: usize| {
        let hole = &measures[ring];
        if hole.area >= 0.0 {
            before = Some(ring);
            return None;
        }
        if steps > MAX_STEPS {
            return before;
        }
        steps += outlines.len();
        outlines.iter().copied().find(|&outline| {
            let Measured { low, high, .. } = measures[outline];
            (0..2).all(|axis| low[axis] <= hole.low[axis] && hole.high[axis] <= high[axis]) && {
                steps += rings[outline].len();
                encloses(&rings[outline], &rings[ring])
            }
        })
    };
    let owners: Vec<_> = (0..rings.len()).map(&mut owner).collect();

    let mut polygons = vec![Vec::new(); rings.len()];
    for (index, (ring, owner)) in rings.into_iter().zip(owners).enumerate() {
        match owner {
            Some(owner) => polygons[owner].push(ring),
            None => polygons[index].insert(0, ring),
        }
    }
    polygons.retain(|polygon| !polygon.is_empty());
    polygons
}
