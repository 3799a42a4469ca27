//! What the gaps between anchors alone say about when boxes can meet.

use super::pairs::Body;

/// Clusters are this many times narrower than the gaps between them, and fewer than this.
const CONTRAST: f64 = 1024.0;

/// The anchors along one axis.
struct Line {
    axis: usize,
    /// Ascending.
    places: Vec<f64>,
    /// No two boxes close a gap faster.
    speed: f64,
}

pub(super) struct Spacing<const D: usize>([Line; D]);

/// Tight clusters that lie far apart.
pub(super) struct Clusters<const D: usize> {
    pub(super) members: Vec<Vec<Body<D>>>,
    /// No box meets one of another cluster by this time, nor soon after.
    pub(super) apart_until: f64,
}

impl<const D: usize> Spacing<D> {
    pub(super) fn of(bodies: &[Body<D>]) -> Self {
        Self(std::array::from_fn(|axis| {
            let mut places = Vec::from_iter(bodies.iter().map(|body| body.sides.anchor[axis]));
            places.sort_unstable_by(f64::total_cmp);
            let reaches = bodies.iter().map(|body| body.sides.reach(axis));
            Line {
                axis,
                places,
                speed: 2.0 * reaches.fold(0.0, f64::max),
            }
        }))
    }

    /// A time before which no two boxes on different anchors meet, unless it is too small to compute
    /// with. Boxes on one anchor overlap always or never, so the first slab need not start at 0.
    pub(super) fn quiet_until(&self) -> Option<f64> {
        let times = self
            .0
            .iter()
            .map(|line| line.least_gap_above(0.0) / line.speed);
        Some(times.fold(1e250, f64::min)).filter(|&time| time > 1e-250)
    }

    /// The clusters of the same `bodies`, if some axis shows two or more.
    pub(super) fn clusters(&self, bodies: &[Body<D>]) -> Option<Clusters<D>> {
        self.0.iter().find_map(|line| line.clusters(bodies))
    }
}

impl Line {
    fn gaps(&self) -> impl Iterator<Item = f64> {
        self.places.windows(2).map(|pair| pair[1] - pair[0])
    }

    fn least_gap_above(&self, limit: f64) -> f64 {
        (self.gaps().filter(|&gap| gap > limit)).fold(f64::INFINITY, f64::min)
    }

    fn clusters<const D: usize>(&self, bodies: &[Body<D>]) -> Option<Clusters<D>> {
        let wide = (self.places.last()? - self.places.first()?) / CONTRAST;
        let between = self.least_gap_above(wide);
        let within: f64 = self.gaps().filter(|&gap| gap <= wide).sum();
        if between == f64::INFINITY || CONTRAST * within > between {
            return None;
        }
        let after_gaps = self.gaps().zip(&self.places[1..]);
        let starts = Vec::from_iter(after_gaps.filter(|&(gap, _)| gap > wide).map(|(_, &at)| at));
        let mut members = vec![Vec::new(); starts.len() + 1];
        for body in bodies {
            let place = body.sides.anchor[self.axis];
            members[starts.partition_point(|&start| start <= place)].push(*body);
        }
        Some(Clusters {
            members,
            apart_until: (between / (2.0 * self.speed)).min(1e250),
        })
    }
}
