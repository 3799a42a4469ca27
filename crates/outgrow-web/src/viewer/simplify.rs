//! How much each vertex matters to its path, by the method of Douglas and Peucker.
//!
//! A stretch is split at its farthest vertex, whose weight is that distance, or the weight of the
//! split before if that is less. So the vertices above any weight form a path that strays by no more
//! than it, and one pass serves every tolerance. Below a fixed depth stretches are halved instead,
//! which bounds the cost by O(n log n).

/// Spirals and zigzags would split off one vertex at a time.
const FREE_DEPTH: u32 = 32;

type Point = [f64; 2];

/// The weight of each vertex. Those of the ends are infinite.
pub(super) fn weights(path: &[Point]) -> Vec<f64> {
    let mut weights = vec![f64::INFINITY; path.len()];
    split(path, &mut weights, f64::INFINITY, 0);
    weights
}

fn split(path: &[Point], weights: &mut [f64], most: f64, depth: u32) {
    let &[first, ref inner @ .., last] = path else {
        return;
    };
    let distances = inner.iter().map(|&point| distance(point, first, last));
    let Some((farthest, distance)) = (1..).zip(distances).max_by(|a, b| a.1.total_cmp(&b.1)) else {
        return;
    };
    let at = if depth < FREE_DEPTH {
        farthest
    } else {
        path.len() / 2
    };
    let weight = distance.min(most);
    weights[at] = weight;
    split(&path[..=at], &mut weights[..=at], weight, depth + 1);
    split(&path[at..], &mut weights[at..], weight, depth + 1);
}

/// From a point to the segment between two others.
fn distance(point: Point, from: Point, to: Point) -> f64 {
    let [[x, y], [dx, dy]] = [point, to].map(|[x, y]| [x - from[0], y - from[1]]);
    let share = match dx * dx + dy * dy {
        0.0 => 0.0,
        square => ((x * dx + y * dy) / square).clamp(0.0, 1.0),
    };
    ((x - share * dx).powi(2) + (y - share * dy).powi(2)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vertices_above_a_weight_stray_by_no_more_than_it() {
        let mut random = fastrand::Rng::with_seed(1);
        let walk = (0..500).scan([0.0; 2], |at, _| {
            *at = at.map(|value| value + random.f64() - 0.5);
            Some(*at)
        });
        let spiral = (0..500).map(f64::from).map(|t| [t * t.cos(), t * t.sin()]);
        for path in [walk.collect::<Vec<_>>(), spiral.collect()] {
            let weights = weights(&path);
            for tolerance in [0.1, 1.0, 3.0, 100.0] {
                let kept: Vec<_> = (0..500).filter(|&i| weights[i] > tolerance).collect();
                for ends in kept.windows(2) {
                    let strays = |&point| distance(point, path[ends[0]], path[ends[1]]) > tolerance;
                    assert!(!path[ends[0]..ends[1]].iter().any(strays));
                }
            }
        }
    }

    #[test]
    fn corners_outweigh_what_lies_on_the_sides() {
        let ring = [[0, 0], [2, 0], [4, 0], [4, 3], [0, 0]].map(|point| point.map(f64::from));
        let ends = f64::INFINITY;
        assert_eq!(weights(&ring), [ends, 0.0, 2.4, 5.0, ends]);
    }
}
