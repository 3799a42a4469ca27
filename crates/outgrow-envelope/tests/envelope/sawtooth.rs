//! A hard input for ray shooting, shared by the tests and the benchmark.

use outgrow_envelope::{Abscissa, Line, Segment, SegmentEnvelope};

/// `count` segments (an even number) whose envelope has `count` edges, every second of which ends
/// in a jump.
///
/// Tooth k spans `4k ≤ x < 4k + 4` and is made of two steep segments that cross in its middle. The
/// teeth reach down to a parabola, roughened so that only some are on the convex hull. So [`ray`]
/// can hit anywhere, and passes above and below the envelope many times.
pub(crate) fn segments(count: usize) -> Vec<Segment> {
    let mut rng = fastrand::Rng::with_seed(1);
    let teeth = count / 2;
    // Steep enough for each tooth to start above the tips before it. All numbers are integers below
    // 2^53.
    let steepness = 4.0 * teeth as f64 + 2.0 * ROUGHNESS;
    let mut segments = Vec::with_capacity(count);
    for tooth in 0..teeth {
        let end = 4.0 * (tooth + 1) as f64;
        let tip = (tooth * tooth) as f64 + (rng.f64() * ROUGHNESS).floor();
        for (x, y, slope) in [
            (end - 2.0, tip + 2.0 * (steepness + 1.0), -steepness),
            (end, tip, -steepness - 1.0),
        ] {
            let line = Line::new(y - slope * x, slope).unwrap();
            segments.push(Segment::new(
                segments.len(),
                line,
                Abscissa::new(end).unwrap(),
            ));
        }
    }
    rng.shuffle(&mut segments);
    segments
}

const ROUGHNESS: f64 = 4096.0;

/// A ray from below that grazes the tips around a random tooth.
pub(crate) fn ray(count: usize, rng: &mut fastrand::Rng) -> Line {
    let tooth = rng.usize(..count / 2) as f64;
    let (x, y, slope) = (
        4.0 * (tooth + 1.0),
        tooth * tooth + rng.f64() * ROUGHNESS / 2.0,
        tooth / 2.0,
    );
    Line::new(y - slope * x, slope).unwrap()
}

/// The number of edges that no other edge continues from.
pub(crate) fn jumps(envelope: &SegmentEnvelope) -> usize {
    let edges = envelope.edges();
    let bends = edges
        .windows(2)
        .filter(|pair| Abscissa::of_crossing(pair[0].line(), pair[1].line()) == pair[0].end());
    edges.len() - bends.count()
}
