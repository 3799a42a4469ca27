//! The fate that a figure would have against the members of a tree.
//!
//! Alternatives that share an anchor are searched together. Those on a further anchor are given up
//! as soon as they are seen to end before the best so far.

use std::ops::Range;

use prefetch_index::prefetch_index;

use crate::cast::Outline;
use crate::fate::Fate;
use crate::figures::MAX_ALTERNATIVES;
use crate::moment::MARGIN;
use crate::part::Layer;
use crate::seating::{Seat, Seating};
use crate::sides::{self, least, most};
use crate::stage::{Life, Stage};
use crate::standing::{Scratch, Standing};
use crate::subject::Subject;
use crate::tree::Tree;
use crate::walk::Probe;

/// The settled figures.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub(crate) stage: &'a Stage<'a>,
    pub(crate) seating: &'a Seating,
    pub(crate) tree: &'a Tree,
    /// If the tree is [packed](Tree::packed), the slots that its members came from.
    pub(crate) packing: Option<&'a [u32]>,
    /// Final for the members of the tree.
    pub(crate) fates: &'a [Fate],
}

impl Scene<'_> {
    /// Fetches what a search for `figure` starts from.
    #[inline]
    pub(crate) fn prefetch(&self, figure: usize) {
        prefetch_index(self.stage.schedule.cues.as_slice(), figure);
        self.seating.prefetch(figure);
        self.stage.cast.prefetch(figure);
    }

    #[inline]
    pub(crate) fn seat(&self, figure: usize, layer: Layer) -> Seat {
        let seat = self.seating.seat(figure, layer);
        match self.packing {
            Some(slots) => seat.among(slots),
            None => seat,
        }
    }
}

/// One thread's memory for searching.
#[derive(Default)]
pub(crate) struct Search {
    /// Of the last figure: the fixed parts, and the alternatives in question.
    pub(crate) outlines: Vec<Outline>,
    scratch: Scratch,
}

impl Search {
    /// The fate of `figure` if it were settled now. It is known to end by the time `horizon`.
    pub(crate) fn fate(
        &mut self,
        scene: &Scene<'_>,
        figure: usize,
        life: &Life,
        horizon: f64,
    ) -> Fate {
        let fate = self.fate_within(scene, figure, life, 0.0..horizon);
        fate.expect("no figure ends before time 0")
    }

    /// The fate of a figure that is known to end by the end of the rounded `times`. If it ends
    /// clearly before their start, the answer may be just an earlier time by which it does.
    pub(crate) fn fate_within(
        &mut self,
        scene: &Scene<'_>,
        figure: usize,
        life: &Life,
        times: Range<f64>,
    ) -> Result<Fate, f64> {
        let stage = scene.stage;
        stage
            .cast
            .sketch(figure, 0..MAX_ALTERNATIVES, &mut self.outlines);
        let best = if self.outlines.len() == 2 && stage.schedule.cues[figure].is_kept {
            Fate::natural(life.death.clone(), 0)
        } else {
            self.prospect(scene, figure, life, 0, 0, times)?
        };
        Ok(stage.conclude(figure, life, &self.outlines[1 + best.alternative()], best))
    }

    /// Whether a member of a rank above `since` touches the parts of `fate` before its end.
    pub(crate) fn is_upset(
        &mut self,
        scene: &Scene<'_>,
        figure: usize,
        fate: &Fate,
        since: u32,
    ) -> bool {
        let (stage, chosen) = (scene.stage, fate.alternative());
        let mut life = stage.life_among(figure, scene.fates);
        life.death = fate.end.clone();
        stage
            .cast
            .sketch(figure, chosen..chosen + 1, &mut self.outlines);
        let times = fate.time()..fate.time();
        let prospect = self.prospect(scene, figure, &life, chosen, since, times);
        !prospect.is_ok_and(|prospect| prospect.eliminator().is_none())
    }

    /// The best of the alternatives that were sketched, of which the first has the index `first`.
    fn prospect(
        &mut self,
        scene: &Scene<'_>,
        figure: usize,
        life: &Life,
        mut first: usize,
        since: u32,
        times: Range<f64>,
    ) -> Result<Fate, f64> {
        let (mut best, mut given_up) = (None::<Fate>, None::<f64>);
        for outlines in self.outlines[1..].chunk_by(|a, b| a.anchor == b.anchor) {
            let to_beat = best
                .as_ref()
                .map_or(times.start, |best| most(times.start, best.time()));
            let probe = Probe {
                origin: sides::of_point(outlines[0].anchor),
                debut: life.debut.scale(),
                floor: 1.0 / least(life.death.value(), times.end),
                enough: MARGIN * MARGIN / to_beat,
                ranks: since + 1..u32::MAX,
                divisor: scene.stage.divisor,
                ..Probe::default()
            };
            let subject = Subject {
                scene,
                figure,
                life,
                fixed: &self.outlines[0],
                outlines,
                first,
            };
            match Standing::new(subject, probe, &mut self.scratch).prospect() {
                Err(time) => given_up = Some(most(given_up.unwrap_or(0.0), time)),
                Ok(prospect) if best.as_ref().is_some_and(|best| prospect.end <= best.end) => {}
                Ok(prospect) => best = Some(prospect),
            }
            first += outlines.len();
        }
        match (best, given_up) {
            (Some(best), Some(time)) if best.time() <= time * MARGIN => {
                Err(most(time, best.time()))
            }
            (best, time) => best.ok_or(time.unwrap_or(0.0)),
        }
    }
}
