//! The segment envelope against brute force in integer arithmetic, which shares no code with it.

use outgrow_envelope::{Abscissa, Line, Segment, SegmentEnvelope};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::sawtooth;

/// Intercept and slope.
type IntLine = (i64, i64);
/// Numerator and denominator. 1/0 is infinity.
type Ratio = (i64, i64);

fn is_less(a: Ratio, b: Ratio) -> bool {
    a.0 * b.1 < b.0 * a.1
}

fn lowest_by_scan(segments: &[(IntLine, Ratio)], x: Ratio) -> Option<usize> {
    let height = |&id: &usize| segments[id].0.0 * x.1 + segments[id].0.1 * x.0;
    (0..segments.len())
        .filter(|&id| is_less(x, segments[id].1))
        .min_by_key(height)
}

fn hit_by_scan(segments: &[(IntLine, Ratio)], ray: IntLine) -> Option<(usize, Ratio)> {
    let hits = segments.iter().filter_map(|&(line, end)| {
        let x = if line.0 <= ray.0 {
            (0, 1)
        } else {
            (line.0 - ray.0, (ray.1 - line.1).max(0))
        };
        is_less(x, end).then_some(x)
    });
    let x = hits.reduce(|a, b| if is_less(b, a) { b } else { a })?;
    Some((lowest_by_scan(segments, x)?, x))
}

/// An exact change of coordinates: heights are scaled and then shifted, and slopes scaled.
#[derive(Clone, Copy, Debug)]
struct Frame {
    height: f64,
    shift: f64,
    slope: f64,
}

impl Frame {
    fn any() -> impl Strategy<Value = Self> {
        let scale =
            || prop_oneof![4 => Just(1.0), 1 => Just(2f64.powi(-300)), 1 => Just(2f64.powi(270))];
        (
            scale(),
            prop_oneof![Just(0.0), Just(2f64.powi(52))],
            scale(),
        )
            .prop_map(|(height, shift, slope)| Self {
                height,
                shift,
                slope,
            })
    }

    fn line(self, (intercept, slope): IntLine) -> Line {
        Line::new(
            (intercept as f64 + self.shift) * self.height,
            slope as f64 * self.slope,
        )
        .unwrap()
    }

    fn abscissa(self, (numerator, denominator): Ratio) -> Abscissa {
        Abscissa::of_crossing(self.line((numerator, 0)), self.line((0, denominator)))
    }
}

fn check(
    frame: Frame,
    segments: &[(IntLine, Ratio)],
    rays: &[IntLine],
    positions: &[Ratio],
) -> usize {
    let placed = segments.iter().enumerate();
    let mut placed: Vec<_> = placed
        .map(|(id, &(line, end))| Segment::new(id, frame.line(line), frame.abscissa(end)))
        .collect();
    fastrand::Rng::with_seed(1).shuffle(&mut placed);
    let envelope = SegmentEnvelope::new(placed);
    let edges = envelope.edges();
    assert!(edges.len() <= (2 * segments.len()).saturating_sub(1));
    assert!(
        edges
            .windows(2)
            .all(|pair| pair[0].end() < pair[1].end() && pair[0].id() != pair[1].id())
    );

    for &x in positions.iter().chain(segments.iter().map(|(_, end)| end)) {
        let lowest = envelope.lowest_at(frame.abscissa(x));
        assert_eq!(
            lowest.map(|point| point.id()),
            lowest_by_scan(segments, x),
            "at {x:?}"
        );
    }
    for &ray in rays {
        let hit = envelope
            .shoot(frame.line(ray))
            .map(|point| (point.id(), point.x()));
        assert_eq!(
            hit,
            hit_by_scan(segments, ray).map(|(id, x)| (id, frame.abscissa(x))),
            "ray {ray:?}"
        );
    }
    edges.len()
}

proptest! {
    #![proptest_config(Config {
        cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn queries_agree_with_a_scan_on_a_coarse_lattice(
        frame in Frame::any(),
        segments in vec(((0..9i64, -4..4i64), prop_oneof![9 => (0..9i64, 1..4i64), 1 => Just((1, 0))]), 0..24),
        rays in vec((-6..3i64, -4..6i64), 40),
        positions in vec((0..13i64, 1..7i64), 20),
    ) {
        check(frame, &segments, &rays, &positions);
    }

    /// Bundles of steep segments through lattice points give long envelopes with crowded vertices
    /// and collinear tips.
    #[test]
    fn queries_agree_with_a_scan_on_long_envelopes(
        frame in Frame::any(),
        teeth in vec((0..6i64, vec((0..3i64, 0..3i64), 1..4)), 20..50),
        bend in 0..2i64,
        aims in vec((any::<prop::sample::Index>(), -1..2i64, -1..2i64), 40),
    ) {
        let (mut segments, mut pivots) = (Vec::new(), Vec::new());
        for ((lift, bundle), x) in teeth.iter().zip(1..) {
            let y = lift + bend * x * x / 8;
            pivots.push((x, y));
            for &(tilt, overhang) in bundle {
                let slope = -30 - tilt;
                segments.push(((y - slope * x, slope), (32 * x + overhang, 32)));
            }
        }
        fastrand::Rng::with_seed(2).shuffle(&mut segments);
        let rays: Vec<_> = aims.iter().map(|(pivot, lift, tilt)| {
            let &(x, y) = pivot.get(&pivots);
            let slope = bend * x / 4 + tilt;
            (y + lift - slope * x, slope)
        }).collect();
        let positions: Vec<_> = pivots.iter().map(|&(x, _)| (x, 1)).collect();
        prop_assert!(check(frame, &segments, &rays, &positions) >= teeth.len());
    }
}

fn line(intercept: f64, slope: f64) -> Line {
    Line::new(intercept, slope).unwrap()
}

#[test]
fn segment_that_touches_only_a_vertex_wins_the_tie_there() {
    let through_one_point = [line(2.0, -2.0), line(1.0, -1.0), line(3.0, -3.0)];
    let envelope: SegmentEnvelope = (0..3)
        .map(|id| Segment::new(id, through_one_point[id], Abscissa::INFINITY))
        .collect();
    assert_eq!(
        envelope
            .edges()
            .iter()
            .map(|edge| edge.id())
            .collect::<Vec<_>>(),
        [1, 2]
    );
    assert_eq!(envelope.shoot(line(-1.0, 1.0)).unwrap().id(), 0);
}

#[test]
fn ray_through_the_exact_end_of_a_segment_misses_it() {
    let third = Abscissa::of_crossing(line(1.0, 0.0), line(0.0, 3.0));
    let envelope = SegmentEnvelope::new([Segment::new(0, line(2.0, 0.0), third)]);
    assert!(envelope.shoot(line(0.0, 6.0)).is_none());
    // This hit and the end round to neighbouring or equal floats.
    assert!(envelope.shoot(line(1e-100, 6.0)).is_some());
}

#[test]
fn nested_segments_reach_the_bound_on_edges() {
    // Each segment dips below the one before it, and ends before that does.
    let segment = |k: usize| {
        let x = k as f64;
        Segment::new(k, line(x * x, -x), Abscissa::new(1000.0 - x).unwrap())
    };
    assert_eq!(
        (0..100)
            .map(segment)
            .collect::<SegmentEnvelope>()
            .edges()
            .len(),
        199
    );
}

#[test]
fn numbers_out_of_range_are_refused_by_name() {
    for bad in [f64::NAN, f64::INFINITY, -1e101, 1e-101] {
        assert!(
            Line::new(bad, 1.0)
                .unwrap_err()
                .to_string()
                .starts_with("the intercept")
        );
        assert!(
            Line::new(1.0, bad)
                .unwrap_err()
                .to_string()
                .starts_with("the slope")
        );
        assert!(Abscissa::new(bad).is_err());
    }
    assert_eq!(Abscissa::new(-1.0).unwrap_err().value(), -1.0);
}

#[test]
fn negative_zero_ties_with_zero() {
    let lines = [line(0.0, 0.0), line(-0.0, -0.0)];
    let envelope: SegmentEnvelope = (0..2)
        .map(|id| Segment::new(id, lines[id], Abscissa::INFINITY))
        .collect();
    assert_eq!(
        envelope
            .lowest_at(Abscissa::new(-0.0).unwrap())
            .unwrap()
            .id(),
        0
    );
}

#[test]
fn shots_at_a_sawtooth_take_logarithmically_many_steps() {
    let mut rng = fastrand::Rng::with_seed(3);
    for log in [6, 10, 14] {
        let count = 1 << log;
        let envelope = SegmentEnvelope::new(sawtooth::segments(count));
        let edges = envelope.edges();
        assert_eq!(edges.len(), count);
        assert_eq!(sawtooth::jumps(&envelope), count / 2);
        for _ in 0..100 {
            let ray = sawtooth::ray(count, &mut rng);
            assert!(envelope.steps_to_shoot(ray) <= 4 * log + 1);
            let by_walking = edges
                .iter()
                .find(|edge| Abscissa::of_crossing(edge.line(), ray) < edge.end());
            assert_eq!(
                envelope.shoot(ray).map(|hit| hit.id()),
                by_walking.map(|edge| edge.id())
            );
        }
    }
}
