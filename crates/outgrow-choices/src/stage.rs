//! The figures and the settings together: the exact times that the definition speaks of.

use std::ops::Range;

use smallvec::SmallVec;

use crate::cast::{Cast, Outline};
use crate::contact::first_contact;
use crate::fate::Fate;
use crate::figures::Role;
use crate::moment::{MARGIN, Moment};
use crate::part::{Kind, Layer, Part};
use crate::schedule::Schedule;
use crate::sides::{self, least, most, opposite};

pub(crate) struct Stage<'a> {
    pub(crate) cast: &'a dyn Cast,
    pub(crate) schedule: Schedule,
    pub(crate) period: Option<f64>,
    pub(crate) truce: f64,
    pub(crate) divisor: f64,
}

/// When a figure may exist, given the fates of those that it depends on.
#[derive(Clone)]
pub(crate) struct Life {
    birth: Moment,
    /// No later than the birth, and still to be divided. It is the birth if that was given.
    pub(crate) birth_bound: f64,
    /// The time after which it can meet others.
    pub(crate) debut: Moment,
    pub(crate) death: Moment,
    pub(crate) must_reach: f64,
}

/// Some parts on their anchor.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    pub(crate) anchor: [f64; 2],
    pub(crate) parts: &'a [Part],
}

/// A first contact. The least counts.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Contact {
    pub(crate) time: Moment,
    /// The rival's place in the order of settling.
    pub(crate) rank: u32,
    pub(crate) layer: Layer,
    pub(crate) rival: u32,
}

impl Stage<'_> {
    /// A birth, a death or the truce as a time.
    #[inline]
    pub(crate) fn moment(&self, time: f64) -> Moment {
        Moment::quotient(time, self.divisor)
    }

    pub(crate) fn kind(&self, layer: Layer) -> Kind {
        match layer {
            Layer::Common => self.schedule.kind,
            Layer::Keyed => Kind::CentredDisks,
        }
    }

    /// The layers in which `figure` can have parts.
    #[inline]
    pub(crate) fn layers(&self, figure: usize) -> &'static [Layer] {
        match self.schedule.cues[figure].makeup.key {
            None => &[Layer::Common],
            Some(_) => &[Layer::Common, Layer::Keyed],
        }
    }

    /// The role of `figure`, as far as its life depends on it.
    #[inline]
    pub(crate) fn links(&self, figure: usize) -> Role {
        match self.schedule.cues[figure].is_linked {
            true => self.cast.role(figure),
            false => Role::default(),
        }
    }

    /// `end_of` gives the end of another figure, if that lives.
    #[inline]
    pub(crate) fn life<'a>(
        &self,
        figure: usize,
        end_of: impl Fn(usize) -> Option<&'a Moment>,
    ) -> Life {
        let (head, role) = (self.cast.head(figure), self.links(figure));
        let mut life = Life {
            birth: self.moment(head.birth),
            birth_bound: head.birth,
            debut: self.moment(most(head.birth, self.truce)),
            death: self.moment(head.death),
            must_reach: role.must_reach,
        };
        if let Some(end) = role.starts_after.and_then(&end_of) {
            life.birth_bound = most(
                head.birth,
                least(end.value() * self.divisor / MARGIN, 1e280),
            );
            life.birth = life.birth.max(end.clone());
            life.debut = life.debut.max(end.clone());
        }
        if let Some(other) = role.ends_with {
            life.death = end_of(other).map_or(self.moment(0.0), |end| life.death.min(end.clone()));
        }
        life
    }

    /// The life of `figure`, if `fates` are final for those that it depends on.
    #[inline]
    pub(crate) fn life_among(&self, figure: usize, fates: &[Fate]) -> Life {
        self.life(figure, |other| {
            fates[other].lives.then_some(&fates[other].end)
        })
    }

    /// The death of a figure that takes the alternative with `outline`.
    #[inline]
    pub(crate) fn death(&self, life: &Life, outline: &Outline) -> Moment {
        self.moment(outline.death).min(life.death.clone())
    }

    /// The fate of a figure that takes `alternative`, before it is [concluded](Self::conclude).
    #[inline]
    pub(crate) fn prospect(death: Moment, first: Option<&Contact>, alternative: usize) -> Fate {
        match first {
            Some(first) if first.time < death => Fate {
                eliminator: first.rival,
                is_by_key: first.layer == Layer::Keyed,
                ..Fate::natural(first.time.clone(), alternative)
            },
            _ => Fate::natural(death, alternative),
        }
    }

    /// Turns the `best` prospect of a figure, which has `outline`, into its fate.
    #[inline]
    pub(crate) fn conclude(
        &self,
        figure: usize,
        life: &Life,
        outline: &Outline,
        best: Fate,
    ) -> Fate {
        let mut fate = best;
        if self.schedule.cues[figure].is_kept {
            fate = Fate::natural(self.death(life, outline), fate.alternative());
        }
        fate.lives = fate.end > life.birth && fate.end >= self.moment(life.must_reach);
        fate
    }

    /// The first contact after `after` between parts of two groups in `layer`. It is of interest
    /// only if it lies within the rounded `times`, and it is known not to lie before them.
    pub(crate) fn contact(
        &self,
        groups: [Group<'_>; 2],
        layer: Layer,
        after: &Moment,
        times: Range<f64>,
    ) -> Option<Moment> {
        if after.value() == f64::INFINITY {
            return None;
        }
        let start = times.start * self.divisor / MARGIN;
        let mut end = times.end * self.divisor * MARGIN;
        let [mut own, others] = groups.map(|group| {
            let matters = |part: &&Part| {
                part.death >= start
                    && part.birth <= end
                    && part.key.is_some() == (layer == Layer::Keyed)
            };
            group
                .parts
                .iter()
                .filter(matters)
                .collect::<SmallVec<[_; 8]>>()
        });
        // The first contact found then rules out most others.
        own.sort_by(|a, b| a.birth.total_cmp(&b.birth));
        let (anchors, mut first) = (groups.map(|group| group.anchor), None::<Moment>);
        for (a, b) in own.iter().flat_map(|a| others.iter().map(move |b| (a, b))) {
            let (birth, death) = (most(a.birth, b.birth), least(a.death, b.death));
            if birth >= death
                || birth > end
                || a.key != b.key
                || self.are_apart(anchors, [a, b], least(death, end))
            {
                continue;
            }
            let birth = self.moment(birth);
            if let Some(time) =
                first_contact(anchors, [&a.form, &b.form], after.max(&birth), self.period)
                && time < self.moment(death)
                && first.as_ref().is_none_or(|first| time < *first)
            {
                end = least(end, time.value() * self.divisor * MARGIN);
                first = Some(time);
            }
        }
        first
    }

    /// Whether the boxes around two parts clearly stay apart until `time`, which is still to be divided.
    fn are_apart(&self, anchors: [[f64; 2]; 2], parts: [&Part; 2], time: f64) -> bool {
        let ([from, to], [own, other]) = (anchors.map(sides::of_point), parts.map(Part::reach));
        let time = time / self.divisor * MARGIN;
        let is_open = |side: usize, further: f64| {
            to[side] - from[side] + further > time * most(0.0, own[side] + other[opposite(side)])
        };
        let is_unwound = |period: f64| is_open(0, period * 0.99) && is_open(1, period * 0.99);
        is_open(2, 0.0)
            || is_open(3, 0.0)
            || (is_open(0, 0.0) || is_open(1, 0.0)) && self.period.is_none_or(is_unwound)
    }
}
