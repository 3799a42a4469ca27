//! Chooses alternatives with regard to the figures that come later.
//!
//! A *level* is the logarithm of a scale, as a zoom is. Each figure keeps the level that each of its
//! alternatives could still reach. In the order of the greedy solution, a figure takes the
//! alternative with the least sum of its own level and of what it would add to the best levels of
//! its later neighbours, each weighted by 0.7 · √(its rank / theirs).
//!
//! The greedy solution says who is a neighbour: nothing counts far beyond a figure's greedy end. That
//! leaves each a few, which are found and measured on all threads, just ahead of their turn. All of this is
//! an estimate from boxes around the parts, in operations that round alike on every machine.

mod clashes;

use std::array;

use outgrow_solvers::SolveError;
use outgrow_threads as threads;
use prefetch_index::prefetch_index;

use crate::fate::Fate;
use crate::figures::MAX_ALTERNATIVES;
use crate::node::WIDTH;
use crate::run::{self, Report};
use crate::seating::Seating;
use crate::sides::{least, most};
use crate::stage::Stage;
use clashes::{Clashes, Levels, Neighbourhood, Outlook, level};

/// How many times its greedy end a figure may hope to last, and how many if it is ended by one that
/// can move to another anchor.
const HOPES: [f64; 2] = [1.75, 16.0];

/// A neighbour's loss counts up to this many levels, so that a lost one does not outweigh all.
const MAX_LOSS: f32 = 4.0;

/// The figures that a thread takes at a time.
const CHUNK: usize = 64;

pub(crate) fn choices(stage: &Stage<'_>, report: Report<'_>) -> Result<Vec<u8>, SolveError> {
    let seating = Seating::new(stage);
    let greedy = run::solve(stage, &seating, &|done| report(done / 4.0))?;
    let mut outlooks = threads::tabulate(greedy.order.len(), |figure| {
        outlook(stage, &greedy.fates, figure)
    });
    for (rank, &figure) in (1..).zip(&greedy.order) {
        outlooks[figure as usize].rank = rank;
    }
    let mut choices: Vec<u8> = greedy
        .fates
        .into_iter()
        .map(|fate| fate.alternative)
        .collect();
    let mut prospects = Prospects::new(stage, &mut outlooks);
    let neighbourhood = Neighbourhood::new(stage, &seating, &outlooks);
    let (runs, mut done) = (Vec::from_iter(greedy.order.chunks(CHUNK)), 0);
    threads::stream(
        &runs,
        |&figures| (figures, neighbourhood.survey(figures)),
        |(figures, survey)| {
            report(0.25 + 0.75 * done as f64 / choices.len() as f64)?;
            done += figures.len();
            for (&figure, clashes) in figures.iter().zip(survey.iter()) {
                let (choice, outlook) = (&mut choices[figure as usize], &outlooks[figure as usize]);
                if outlook.chooses {
                    *choice = prospects.best(outlook, &clashes) as u8;
                }
                prospects.settle(outlook, (*choice).into(), &clashes);
            }
            Ok(())
        },
    )?;
    report(1.0)?;
    Ok(choices)
}

fn outlook(stage: &Stage<'_>, fates: &[Fate], figure: usize) -> Outlook {
    let (fate, life) = (&fates[figure], stage.life_among(figure, fates));
    let can_move = |rival: usize| {
        let mut outlines = Vec::new();
        stage.cast.sketch(rival, 0..2, &mut outlines);
        outlines.last().map(|it| it.anchor) != Some(outlines[1].anchor)
    };
    // Keyed parts are left out of the estimate, so there is no hope beyond them.
    let rival = fate.eliminator().filter(|_| !fate.is_by_key());
    let is_kept = stage.schedule.cues[figure].is_kept;
    let hope = match rival {
        Some(rival) => HOPES[usize::from(can_move(rival))],
        None => 1.0,
    };
    let horizon = least(life.death.value(), hope * fate.time());
    let start = most(life.debut.value(), life.must_reach / stage.divisor);
    Outlook {
        rank: 0,
        alternatives: 0..0,
        debut: life.debut.value(),
        horizon,
        last_level: level(1.0 / start),
        chooses: !is_kept && horizon > life.debut.value(),
    }
}

/// The level that each alternative of each figure could still reach.
struct Prospects(Vec<f32>);

impl Prospects {
    /// Tells each of the `outlooks` where its alternatives are.
    fn new(stage: &Stage<'_>, outlooks: &mut [Outlook]) -> Self {
        let (mut levels, mut outlines) = (Vec::new(), Vec::new());
        for (figure, outlook) in outlooks.iter_mut().enumerate() {
            stage
                .cast
                .sketch(figure, 0..MAX_ALTERNATIVES, &mut outlines);
            let ends = outlines[1..]
                .iter()
                .map(|it| least(outlook.horizon, it.death / stage.divisor));
            let start = levels.len();
            levels.extend(ends.map(|end| level(1.0 / end)));
            outlook.alternatives = start..levels.len();
        }
        Self(levels)
    }

    fn best(&self, outlook: &Outlook, clashes: &Clashes<'_>) -> usize {
        for (neighbour, _) in clashes.in_block(0) {
            prefetch_index(self.0.as_slice(), neighbour.alternatives.start);
        }
        let (own, mut best) = (&self.0[outlook.alternatives.clone()], (f32::INFINITY, 0));
        let lowest = own.iter().copied().fold(f32::INFINITY, f32::min);
        for (block, own) in own.chunks(WIDTH).enumerate() {
            let ends: Levels =
                array::from_fn(|lane| own.get(lane).copied().unwrap_or(f32::INFINITY));
            let mut costs = ends.map(|end| end - lowest);
            for (neighbour, rows) in clashes.in_block(block) {
                let (mut before, mut after) = (f32::INFINITY, [f32::INFINITY; WIDTH]);
                for (&prospect, row) in self.0[neighbour.alternatives.clone()].iter().zip(rows) {
                    before = if prospect < before { prospect } else { before };
                    for lane in 0..WIDTH {
                        let is_hit = (row[lane] > ends[lane]) & (row[lane] > prospect);
                        let level = if is_hit { row[lane] } else { prospect };
                        after[lane] = if level < after[lane] {
                            level
                        } else {
                            after[lane]
                        };
                    }
                }
                for lane in 0..WIDTH {
                    costs[lane] += neighbour.weight * (after[lane] - before).min(MAX_LOSS);
                }
            }
            for (alternative, cost) in (block * WIDTH..).zip(costs) {
                best = if cost < best.0 {
                    (cost, alternative)
                } else {
                    best
                };
            }
        }
        best.1
    }

    fn settle(&mut self, outlook: &Outlook, choice: usize, clashes: &Clashes<'_>) {
        let end = self.0[outlook.alternatives.start + choice];
        if end > outlook.last_level {
            return;
        }
        for (neighbour, rows) in clashes.in_block(choice / WIDTH) {
            for (prospect, row) in self.0[neighbour.alternatives.clone()].iter_mut().zip(rows) {
                let level = row[choice % WIDTH];
                *prospect = if (level > end) & (level > *prospect) {
                    level
                } else {
                    *prospect
                };
            }
        }
    }
}
