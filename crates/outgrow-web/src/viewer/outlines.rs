//! The input's lines and polygons, simplified, as `page/outlines.js` reads them.
//!
//! All shapes share one budget of vertices, which goes to the heaviest, so one tolerance holds for
//! the whole map. However small a shape is, its widest path keeps a few. Vertices are rounded to a
//! grid and written as steps. It takes O(n log n) time for n vertices.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::packing::{rank_or_nobody, write_column};
use super::simplify::weights;

/// The budget of vertices, beyond those that every shape keeps.
const BUDGET: usize = 200_000;

/// The vertices that every shape keeps: a ring of four corners.
const LEAST: usize = 5;

/// The steps across all shapes. On a whole globe one is 15 cm.
const STEPS: f64 = (1 << 28) as f64;

/// The rings of one row, or its lines, in the tile of zoom 0.
pub(super) struct Shape {
    /// The first label of the row.
    pub(super) label: Option<usize>,
    pub(super) is_area: bool,
    pub(super) paths: Vec<Vec<[f64; 2]>>,
}

/// Shapes within the budget.
pub(super) struct Outlines {
    paths: Vec<Path>,
    origin: [f64; 2],
    step: f64,
}

struct Path {
    label: Option<usize>,
    role: Role,
    vertices: Vec<Vertex>,
}

/// What a path is to its shape.
#[derive(Clone, Copy)]
enum Role {
    FirstLine,
    FirstRing,
    Further,
}

#[derive(Clone, Copy)]
struct Vertex {
    at: [f64; 2],
    weight: f64,
}

impl Outlines {
    pub(super) fn new(shapes: impl Iterator<Item = Shape>) -> Self {
        let mut paths: Vec<Path> = shapes.flat_map(weigh).collect();
        let mut spare: Vec<f64> = (paths.iter().flat_map(|path| &path.vertices))
            .map(|vertex| vertex.weight)
            .filter(|weight| weight.is_finite())
            .collect();
        let tolerance = match spare.len() > BUDGET {
            true => {
                *spare
                    .select_nth_unstable_by(BUDGET, |a, b| b.total_cmp(a))
                    .1
            }
            false => 0.0,
        };
        paths.retain_mut(|path| {
            path.vertices.retain(|vertex| vertex.weight > tolerance);
            !path.vertices.is_empty()
        });
        let kept = paths.iter().flat_map(|path| &path.vertices);
        let (origin, side) = bounding_square(kept.map(|vertex| vertex.at));
        Self {
            paths,
            origin,
            step: (side / STEPS).max(f64::MIN_POSITIVE),
        }
    }

    /// What the page must know to read the columns.
    pub(super) fn grid(&self) -> Value {
        json!({
            "origin": self.origin,
            "step": self.step,
            "paths": self.paths.len(),
            "vertices": self.vertices().count(),
        })
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let paths = &self.paths;
        write_column(out, paths, |path| {
            (path.vertices.len() as u32).to_le_bytes()
        })?;
        write_column(out, paths, |path| rank_or_nobody(path.label))?;
        write_column(out, paths, |path| [path.role as u8])?;
        for axis in 0..2 {
            let mut before = 0;
            write_column(out, self.vertices(), |vertex| {
                let steps = ((vertex.at[axis] - self.origin[axis]) / self.step).round() as i32;
                let change = steps - std::mem::replace(&mut before, steps);
                // With the sign in the lowest bit, the high bytes of short steps are all 0.
                ((change << 1) ^ (change >> 31)).to_le_bytes()
            })?;
        }
        write_column(out, self.vertices(), |vertex| {
            [(vertex.weight / self.step).log2().ceil() as u8]
        })
    }

    fn vertices(&self) -> impl Iterator<Item = &Vertex> {
        self.paths.iter().flat_map(|path| &path.vertices)
    }
}

/// The paths of a shape, the widest first. The ends of each other one weigh as much as it is wide,
/// so that a small island goes as a whole.
fn weigh(shape: Shape) -> impl Iterator<Item = Path> {
    let measured = |path: Vec<[f64; 2]>| (bounding_square(path.iter().copied()).1, path);
    let paths = shape.paths.into_iter().filter(|path| path.len() > 1);
    let mut paths: Vec<_> = paths.map(measured).collect();
    paths.sort_by(|a, b| b.0.total_cmp(&a.0));
    (paths.into_iter().enumerate()).map(move |(place, (width, path))| {
        let mut weights = weights(&path);
        let role = match (place, shape.is_area) {
            (0, true) => Role::FirstRing,
            (0, false) => Role::FirstLine,
            _ => Role::Further,
        };
        if place == 0 {
            let mut heaviest: Vec<usize> = (0..path.len()).collect();
            heaviest.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
            (heaviest.iter().take(LEAST)).for_each(|&vertex| weights[vertex] = f64::INFINITY);
        } else {
            weights.iter_mut().for_each(|own| *own = own.min(width));
        }
        let vertices = path.into_iter().zip(weights);
        Path {
            label: shape.label,
            role,
            vertices: vertices.map(|(at, weight)| Vertex { at, weight }).collect(),
        }
    })
}

/// The top left corner and the side.
fn bounding_square(points: impl Iterator<Item = [f64; 2]>) -> ([f64; 2], f64) {
    let [low, high] = bounds(points).unwrap_or_default();
    (low, (high[0] - low[0]).max(high[1] - low[1]))
}

/// The least and the most on each axis, if there is a point.
pub(super) fn bounds(points: impl Iterator<Item = [f64; 2]>) -> Option<[[f64; 2]; 2]> {
    points
        .map(|point| [point; 2])
        .reduce(|[low, high], [at, _]| {
            let axes = [0, 1];
            [
                axes.map(|i| low[i].min(at[i])),
                axes.map(|i| high[i].max(at[i])),
            ]
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rough_coast_is_cut_to_the_budget_and_loses_its_islet_while_a_pond_keeps_its_corners() {
        let mut random = fastrand::Rng::with_seed(1);
        let coast = (0..BUDGET + 20_000).map(|i| [i as f64, 1e3 * random.f64()]);
        let speck = [
            [0.0, 0.0],
            [1e-6, 0.0],
            [1e-6, 1e-6],
            [0.0, 1e-6],
            [0.0, 0.0],
        ];
        let shape = |paths| Shape {
            label: None,
            is_area: true,
            paths,
        };
        let shapes = [vec![speck.to_vec(), coast.collect()], vec![speck.to_vec()]];
        let Outlines { paths, .. } = Outlines::new(shapes.into_iter().map(shape));
        let [coast, pond] = &paths[..] else {
            panic!("{} paths are left", paths.len());
        };
        assert!((BUDGET - 100..=BUDGET + LEAST).contains(&coast.vertices.len()));
        assert!(pond.vertices.iter().map(|vertex| vertex.at).eq(speck));
    }
}
