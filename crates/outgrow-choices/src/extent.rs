//! Bounds on settled figures, and the exact time before which nothing within them can be met.
//!
//! Rounded bounds can't prune a pile, where thousands of rivals are met at the very same time and
//! only the earliest counts. The bounds are minima and maxima of the inputs, so they have an exact
//! contact of their own, and a subtree that can at best tie is pruned by its oldest rank.

use crate::cast::Outline;
use crate::contact::{first_contact, upright};
use crate::moment::Moment;
use crate::part::{Form, Kind, Layer};
use crate::sides::{self, NOWHERE, Sides, least};
use crate::stage::Stage;

/// At time t the figures lie within `anchors + t·reach`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub(crate) anchors: Sides,
    /// Of the fixed parts, and of the chosen ones. One box around both would have empty corners.
    pub(crate) reach: [Sides; 2],
    /// None is born before this time, which is still to be divided.
    pub(crate) birth: f64,
    /// The reciprocal of the last end, rounded.
    pub(crate) end_scale: f64,
    /// The least rank and the greatest.
    pub(crate) oldest: u32,
    pub(crate) newest: u32,
}

impl Extent {
    pub(crate) const EMPTY: Self = Self {
        anchors: NOWHERE,
        reach: [NOWHERE; 2],
        birth: f64::INFINITY,
        end_scale: f64::INFINITY,
        oldest: u32::MAX,
        newest: 0,
    };

    /// Of one figure in `layer`, which has the fixed and the chosen `outlines` until `end`.
    #[inline]
    pub(crate) fn new(outlines: &[Outline], layer: Layer, birth: f64, end: f64, rank: u32) -> Self {
        Self {
            anchors: sides::of_point(outlines[1].anchor),
            reach: [outlines[0].reach(layer), outlines[1].reach(layer)],
            birth,
            end_scale: 1.0 / end,
            oldest: rank,
            newest: rank,
        }
    }

    /// Around all alternatives among the `outlines` of one figure, for its parts with no key.
    pub(crate) fn around(outlines: &[Outline], birth: f64, end: f64, rank: u32) -> Self {
        let mut extent = Self::new(outlines, Layer::Common, birth, end, rank);
        for outline in &outlines[2..] {
            extent.anchors = sides::union(extent.anchors, sides::of_point(outline.anchor));
            extent.reach[1] = sides::union(extent.reach[1], outline.reach(Layer::Common));
        }
        extent
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            anchors: sides::union(self.anchors, other.anchors),
            reach: [0, 1].map(|half| sides::union(self.reach[half], other.reach[half])),
            birth: least(self.birth, other.birth),
            end_scale: least(self.end_scale, other.end_scale),
            oldest: self.oldest.min(other.oldest),
            newest: self.newest.max(other.newest),
        }
    }

    #[inline]
    pub(crate) fn hull(&self) -> Sides {
        sides::union(self.reach[0], self.reach[1])
    }

    /// The anchor of a single figure.
    #[inline]
    pub(crate) fn anchor(&self) -> [f64; 2] {
        [self.anchors[0], self.anchors[2]]
    }
}

/// Parts within `anchor + t·reach` that meet others after their `debut`.
pub(crate) struct Seeker<'a> {
    pub(crate) anchor: [f64; 2],
    pub(crate) reach: Sides,
    pub(crate) debut: &'a Moment,
    pub(crate) layer: Layer,
}

impl Stage<'_> {
    /// No part in one `half` of `extent` is met sooner, and none at all if this is `None`. Between
    /// plain boxes it is their contact.
    pub(crate) fn earliest(
        &self,
        seeker: &Seeker<'_>,
        extent: &Extent,
        half: usize,
    ) -> Option<Moment> {
        let (birth, reach) = (self.moment(extent.birth), &extent.reach[half]);
        let after = seeker.debut.max(&birth);
        if *reach == NOWHERE {
            return None;
        }
        match self.kind(seeker.layer) {
            Kind::UprightBoxes | Kind::Boxes => {
                let anchors = [&sides::of_point(seeker.anchor), &extent.anchors];
                upright::first_contact(anchors, [&seeker.reach, reach], after, self.period)
            }
            Kind::CentredDisks => {
                let center = [0.0; 2];
                let [a, b] =
                    [seeker.reach[0], reach[0]].map(|radius| Form::Disk { center, radius });
                let ([min, max], [x, y]) = (sides::corners(extent.anchors), seeker.anchor);
                let is_far =
                    |edge: &f64| self.period.is_some_and(|it| (edge - x).abs() > 0.49 * it);
                let across = [min[0], max[0]].into_iter().filter(is_far);
                (across.chain([x.clamp(min[0], max[0])]))
                    .map(|x| [seeker.anchor, [x, y.clamp(min[1], max[1])]])
                    .filter_map(|anchors| first_contact(anchors, [&a, &b], after, self.period))
                    .min()
            }
            Kind::Disks => Some(after.clone()),
        }
    }
}
