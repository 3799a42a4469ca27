//! The input that the algorithm takes: boxes whose outlines have a point in common.

use super::body::Body;
use super::body::Heading::{East, North};
use crate::SolveError;
use crate::referee::Referee;

pub(crate) struct Boxes {
    pub(super) bodies: Vec<Body>,
    /// The x of a point of every outline. Seen from a place that moves with it, the boxes only grow.
    pub(super) drift: f64,
    pub(super) period: Option<f64>,
}

impl Boxes {
    /// Takes O(n) time.
    ///
    /// # Errors
    ///
    /// If one of the `members` is not a box in the plane, or two have disjoint outlines. Boxes that meet
    /// in pairs all share a point.
    pub(crate) fn of<const D: usize>(
        referee: &dyn Referee<D>,
        members: impl Iterator<Item = u32>,
    ) -> Result<Self, SolveError> {
        let mut members = members.peekable();
        let period = (members.peek()).and_then(|&first| referee.bounds(first).period());
        let body = |shape: u32| {
            let (rect, index) = (referee.as_rect(shape), shape as usize);
            let rect = rect.ok_or(SolveError::NotABox { index })?;
            Ok(Body::new(shape, &rect, period))
        };
        Self::new(members.map(body).collect::<Result<_, _>>()?, period)
    }

    fn new(bodies: Vec<Body>, period: Option<f64>) -> Result<Self, SolveError> {
        let [drift, other] = [East, North].map(|heading| {
            let lower = |body: &Body| body.front(heading).speed;
            let highest = bodies.iter().max_by(|a, b| lower(a).total_cmp(&lower(b)));
            let Some(highest) = highest else {
                return Ok(0.0);
            };
            let falls_short = |body: &&Body| body.ray(heading).front.speed < lower(highest);
            bodies
                .iter()
                .find(falls_short)
                .map_or(Ok(lower(highest)), |body| {
                    let [a, b] = [body, highest].map(|it| it.shape as usize);
                    let indices = [a.min(b), a.max(b)];
                    Err(SolveError::NoCommonPoint { indices })
                })
        });
        Ok(Self {
            drift: other.and(drift)?,
            bodies,
            period,
        })
    }

    /// Sorts the boxes by x, and leaves only the most important one on each anchor. Returns the others,
    /// each with that one, which eliminates it at time 0.
    pub(super) fn remove_twins(&mut self) -> Vec<[u32; 2]> {
        outgrow_threads::sort_unstable_by(&mut self.bodies, |a, b| {
            let along = |axis: usize| a.anchor[axis].total_cmp(&b.anchor[axis]);
            (along(0).then_with(|| along(1))).then(a.shape.cmp(&b.shape))
        });
        let mut twins = Vec::new();
        self.bodies.dedup_by(|later, first| {
            let is_twin = later.anchor == first.anchor;
            twins.extend(is_twin.then_some([later.shape, first.shape]));
            is_twin
        });
        twins
    }
}
