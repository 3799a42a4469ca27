//! A static kd-tree over the figures as they are claimed to be, searched for one part at a time.

use outgrow_threads as threads;

use crate::moment::MARGIN;
use crate::part::{Frame, least, most};

/// One figure, or bounds on several: at time t they lie within `anchors + t·outline`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) anchors: Frame,
    pub(super) outline: Frame,
    pub(super) birth: f64,
    pub(super) end: f64,
    /// The least rank.
    pub(super) rank: u32,
}

impl Span {
    fn union(self, other: Self) -> Self {
        Self {
            anchors: self.anchors.union(other.anchors),
            outline: self.outline.union(other.outline),
            birth: least(self.birth, other.birth),
            end: most(self.end, other.end),
            rank: self.rank.min(other.rank),
        }
    }

    /// No sooner than this does `probe` meet a figure of the span. Infinite if it never does.
    fn entry(&self, probe: &Probe) -> f64 {
        let (from, until) = self.window(probe, 1, (most(self.birth, probe.debut), self.end));
        let opening = |(from, until): (f64, f64)| {
            if from <= until * MARGIN && until > 0.0 {
                from
            } else {
                f64::INFINITY
            }
        };
        let direct = opening(self.window(probe, 0, (from, until)));
        let Some(period) = probe.period else {
            return direct;
        };
        // To meet any other copy, one side must get across the nearest.
        let turn = period * (1.0 - 8.0 * f64::EPSILON);
        let sides = self.sides(probe, 0).into_iter();
        let latest = least(direct, until) * MARGIN;
        sides
            .filter(|&(gap, speed)| speed <= 0.0 || gap + turn <= latest * speed * MARGIN)
            .map(|(gap, speed)| opening(narrowed((from, until), gap + turn, speed)))
            .fold(direct, least)
    }

    /// The gaps on `axis` that the probe must close upward and downward, with its speeds.
    fn sides(&self, probe: &Probe, axis: usize) -> [(f64, f64); 2] {
        let (at, frame) = (probe.anchor[axis], &probe.frame);
        [
            (
                self.anchors.min[axis] - at,
                frame.max[axis] - self.outline.min[axis],
            ),
            (
                at - self.anchors.max[axis],
                self.outline.max[axis] - frame.min[axis],
            ),
        ]
    }

    fn window(&self, probe: &Probe, axis: usize, window: (f64, f64)) -> (f64, f64) {
        let sides = self.sides(probe, axis).into_iter();
        sides.fold(window, |window, (gap, speed)| narrowed(window, gap, speed))
    }
}

/// Keeps the times t with `gap ≤ t · speed`.
fn narrowed((from, until): (f64, f64), gap: f64, speed: f64) -> (f64, f64) {
    if speed < 0.0 {
        (from, least(until, gap / speed))
    } else {
        (most(from, gap / speed), until)
    }
}

/// A part in search of contacts.
pub(super) struct Probe {
    pub(super) anchor: [f64; 2],
    pub(super) frame: Frame,
    pub(super) debut: f64,
    pub(super) period: Option<f64>,
}

/// What a search still wants: contacts up to `time` with figures of a rank below `rank`.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) time: f64,
    pub(super) rank: u32,
}

/// In preorder. A subtree of k figures has 2k − 1 spans, and k / 2 figures on its left.
pub(super) struct KdTree(Vec<Span>);

impl KdTree {
    pub(super) fn new(mut figures: Vec<Span>) -> Self {
        let mut spans = figures
            .first()
            .map_or(Vec::new(), |&any| vec![any; 2 * figures.len() - 1]);
        if !figures.is_empty() {
            build(&mut figures, &mut spans);
        }
        Self(spans)
    }

    /// Shows `visit` the rank of every figure within the limits, which it may lower.
    pub(super) fn search(
        &self,
        probe: &Probe,
        limits: &mut Limits,
        visit: &mut dyn FnMut(u32, &mut Limits),
    ) {
        if !self.0.is_empty() {
            descend(&self.0, probe, limits, visit);
        }
    }
}

fn left_len(spans: usize) -> usize {
    2 * (spans.div_ceil(2) / 2) - 1
}

fn build(figures: &mut [Span], spans: &mut [Span]) {
    if let [only] = figures {
        spans[0] = *only;
        return;
    }
    let anchors = figures
        .iter()
        .fold(Frame::EMPTY, |all, figure| all.union(figure.anchors));
    let axis = usize::from(anchors.max[1] - anchors.min[1] > anchors.max[0] - anchors.min[0]);
    let (middle, is_large) = (figures.len() / 2, figures.len() > 1 << 12);
    figures.select_nth_unstable_by(middle, |a, b| {
        let by_place = a.anchors.min[axis].total_cmp(&b.anchors.min[axis]);
        by_place.then(a.rank.cmp(&b.rank))
    });
    let (lower, upper) = figures.split_at_mut(middle);
    let split = left_len(spans.len());
    let (left, right) = spans[1..].split_at_mut(split);
    if is_large {
        threads::join(|| build(lower, left), || build(upper, right));
    } else {
        build(lower, left);
        build(upper, right);
    }
    spans[0] = spans[1].union(spans[1 + split]);
}

fn descend(
    spans: &[Span],
    probe: &Probe,
    limits: &mut Limits,
    visit: &mut dyn FnMut(u32, &mut Limits),
) {
    if let [figure] = spans {
        if figure.rank < limits.rank {
            visit(figure.rank, limits);
        }
        return;
    }
    let (left, right) = spans[1..].split_at(left_len(spans.len()));
    let rank = limits.rank;
    let entry = |child: &[Span]| {
        if child[0].rank < rank {
            child[0].entry(probe)
        } else {
            f64::INFINITY
        }
    };
    let mut children = [(entry(left), left), (entry(right), right)];
    if children[1].0 < children[0].0 {
        children.reverse();
    }
    for (entry, child) in children {
        if entry < f64::INFINITY && entry <= limits.time * MARGIN && child[0].rank < limits.rank {
            descend(child, probe, limits, visit);
        }
    }
}
