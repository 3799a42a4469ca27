//! Settles the figures one by one, with most of the searching done ahead on all threads.
//!
//! A batch of figures is *drafted* against those settled so far, in the order of their slots. When a
//! figure's turn comes, its draft stands unless one of the few settled since then touches the
//! alternative that it chose: they can only make the other alternatives worse. So the batches and
//! the threads change the cost and never the result.

use std::ops::Range;

use fearless_simd::Level;
use outgrow_solvers::{Monitor, SolveError};
use outgrow_threads as threads;
use prefetch_index::prefetch_index;

use crate::cast::{Frames, Role};
use crate::fate::{Fate, NOBODY};
use crate::figure::MAX_PARTS;
use crate::fill::{Band, Queue, Turn};
use crate::kept;
use crate::moment::MARGIN;
use crate::part::Frame;
use crate::search::Search;
use crate::stage::Stage;
use crate::standing::Standing;
use crate::tree::{Extent, Member, Tree};

/// A batch is this many times smaller than all before it, so about that few drafts fall.
const BATCH_SHARE: usize = 16;

/// The figures that a thread drafts at a time. Smaller batches are not drafted ahead.
const CHUNK: usize = 64;

/// How many figures ahead memory is fetched.
const LOOKAHEAD: usize = 4;

/// A fate against the first `seen` members of the tree.
#[derive(Clone, Copy)]
struct Draft {
    fate: Fate,
    seen: u32,
    slot: u32,
}

impl Draft {
    const UNSEEN: u32 = u32::MAX;
}

pub(crate) fn solve(
    stage: &Stage<'_>,
    roles: &[Role],
    monitor: &Monitor<'_>,
) -> Result<Vec<Fate>, SolveError> {
    monitor.report(0.0)?;
    let mut run = Run::new(stage, roles, monitor);
    let mut start = 0;
    while start < roles.len() {
        let tied = roles[start + 1..]
            .iter()
            .take_while(|role| role.is_tied)
            .count();
        run.settle_tier(start..start + tied + 1)?;
        start += tied + 1;
    }
    monitor.report(1.0)?;
    drop(run.tree);
    Ok(run.drafts.into_iter().map(|draft| draft.fate).collect())
}

struct Run<'a> {
    stage: &'a Stage<'a>,
    roles: &'a [Role],
    monitor: &'a Monitor<'a>,
    level: Level,
    are_boxes: bool,
    tree: Tree,
    drafts: Vec<Draft>,
    /// The figures before this one have been in a batch.
    batched: usize,
    settled: usize,
}

impl<'a> Run<'a> {
    /// Settles the kept figures.
    fn new(stage: &'a Stage<'a>, roles: &'a [Role], monitor: &'a Monitor<'a>) -> Self {
        let fate = Fate {
            time: f64::INFINITY,
            eliminator: NOBODY,
            alternative: 0,
            parts: [0; 2],
            lives: true,
        };
        let mut drafts = vec![
            Draft {
                fate,
                seen: Draft::UNSEEN,
                slot: 0
            };
            roles.len()
        ];
        for (slot, figure) in (0..).zip(stage.cast.curve_order()) {
            drafts[figure as usize].slot = slot;
        }
        for figure in (0..roles.len()).filter(|&figure| roles[figure].is_kept) {
            drafts[figure].fate = stage.full_life(&stage.cast.head(figure), 0);
        }
        let mut run = Self {
            stage,
            roles,
            monitor,
            level: Level::new(),
            are_boxes: roles.is_empty() || !stage.cast.piece(0, 0).0.part.is_disk(),
            tree: Tree::new(roles.len()),
            drafts,
            batched: 0,
            settled: 0,
        };
        for figure in kept::uncovered(stage.cast, roles) {
            run.settle(figure);
        }
        run
    }

    fn settle_tier(&mut self, tier: Range<usize>) -> Result<(), SolveError> {
        let (roles, cast) = (self.roles, self.stage.cast);
        let figures = tier.clone().filter(|&figure| !roles[figure].is_kept);
        if tier.len() == 1 {
            for figure in figures {
                self.prepare(figure)?;
                self.confirm(figure);
                self.settle(figure);
            }
            return Ok(());
        }
        // Nobody outlasts the latest death, so those who reach it go first, in their order.
        let latest = figures
            .clone()
            .map(|figure| cast.head(figure).death)
            .fold(0.0, f64::max);
        let mut queue = Queue::default();
        for figure in figures {
            self.prepare(figure)?;
            let leads = |run: &Self| {
                run.drafts[figure].fate.eliminator == NOBODY && cast.head(figure).death == latest
            };
            if self.drafts[figure].seen == Draft::UNSEEN || leads(self) {
                self.confirm(figure);
            }
            if leads(self) {
                self.settle(figure);
            } else {
                self.put_back(figure, None, &mut queue);
            }
        }
        while let Some(turn) = queue.next() {
            match turn {
                Turn::Figure(figure) if self.confirm(figure) => self.settle(figure),
                Turn::Figure(figure) => self.put_back(figure, None, &mut queue),
                Turn::Band(band, figures) => {
                    self.draft(&figures)?;
                    for figure in figures {
                        self.put_back(figure as usize, Some(band), &mut queue);
                    }
                }
            }
        }
        Ok(())
    }

    /// Queues a figure that was taken out with `band`, or alone.
    fn put_back(&mut self, figure: usize, band: Option<Band>, queue: &mut Queue) {
        let fate = self.drafts[figure].fate;
        if !fate.lives {
            self.settle(figure);
        } else if band.is_some_and(|band| Band::of(fate.time) >= band) {
            queue.line_up(figure, self.stage.end(figure, &fate));
        } else {
            queue.defer(figure, fate.time);
        }
    }

    /// Drafts the next batch if `figure` is the first of it.
    fn prepare(&mut self, figure: usize) -> Result<(), SolveError> {
        if figure >= self.batched {
            self.batched = self.roles.len().min(figure + 1 + figure / BATCH_SHARE);
            let batch = (figure..self.batched).filter(|&figure| !self.roles[figure].is_kept);
            self.draft(&batch.map(|figure| figure as u32).collect::<Vec<_>>())?;
        }
        if let Some(draft) = self.drafts.get(figure + LOOKAHEAD) {
            self.tree.prefetch(draft.slot as usize);
        }
        Ok(())
    }

    fn draft(&mut self, figures: &[u32]) -> Result<(), SolveError> {
        if figures.len() < CHUNK {
            return Ok(());
        }
        self.monitor
            .report(self.settled as f64 / self.roles.len() as f64)?;
        let key =
            |&figure: &u32| u64::from(self.drafts[figure as usize].slot) << 32 | u64::from(figure);
        let mut keys: Vec<u64> = figures.iter().map(key).collect();
        outgrow_bvh::radix_sort(&mut keys);
        let split = |key: u64| (key as u32 as usize, (key >> 32) as usize);
        let fates = threads::map(keys.chunks(CHUNK), |keys| {
            let fate = |at: usize| {
                if let Some((figure, slot)) = keys.get(at + 1).copied().map(split) {
                    self.stage.cast.prefetch(figure);
                    self.tree.prefetch(slot);
                }
                let (figure, slot) = split(keys[at]);
                self.evaluate(figure, slot)
            };
            (0..keys.len()).map(fate).collect::<Vec<_>>()
        });
        for (at, fate) in fates.into_iter().flatten().enumerate() {
            if let Some(&key) = keys.get(at + 4 * LOOKAHEAD) {
                prefetch_index(&self.drafts, split(key).0);
            }
            let draft = &mut self.drafts[split(keys[at]).0];
            (draft.fate, draft.seen) = (fate, self.tree.len);
        }
        Ok(())
    }

    fn search(&self, standing: &mut Standing, slot: usize, since: u32) {
        let search = Search {
            stage: self.stage,
            tree: &self.tree,
            fate_of: &|figure| self.drafts[figure].fate,
            level: self.level,
            are_boxes: self.are_boxes,
        };
        search.run(standing, slot, since);
    }

    /// The fate of `figure` if it were settled now.
    fn evaluate(&self, figure: usize, slot: usize) -> Fate {
        let mut standing = Standing::new(self.stage, figure, None);
        if standing.head.death > standing.head.birth.max(self.stage.truce) {
            self.search(&mut standing, slot, 0);
        }
        standing.fate(self.stage)
    }

    /// Brings a draft up to date. Returns whether it was found to stand without a new one.
    fn confirm(&mut self, figure: usize) -> bool {
        let Draft { fate, seen, slot } = self.drafts[figure];
        let stands = seen != Draft::UNSEEN
            && (seen == self.tree.len || !fate.lives || {
                let mut standing = Standing::new(self.stage, figure, Some(fate.alternative()));
                standing.horizon = fate.time;
                self.search(&mut standing, slot as usize, seen);
                !standing.has_rival()
            });
        if !stands {
            self.drafts[figure].fate = self.evaluate(figure, slot as usize);
        }
        self.drafts[figure].seen = self.tree.len;
        stands
    }

    /// Makes the draft final, and the figure a rival of all later ones if it outlasts its debut.
    fn settle(&mut self, figure: usize) {
        self.settled += 1;
        let (stage, Draft { fate, slot, .. }) = (self.stage, self.drafts[figure]);
        let truce = stage.moment(stage.truce);
        let is_near_truce = fate.time <= truce.value() * MARGIN;
        if !fate.lives || is_near_truce && stage.end(figure, &fate) <= truce {
            return;
        }
        let mut frames: Frames = [Frame::EMPTY; MAX_PARTS];
        let head = stage
            .cast
            .load(figure, Some(fate.alternative()), &mut frames);
        let extent = Extent {
            anchors: Frame::point(head.anchor),
            outline: frames[..head.parts(0).count()]
                .iter()
                .copied()
                .fold(Frame::EMPTY, Frame::union),
            birth: stage.moment(head.birth).value(),
            end: fate.time,
        };
        let member = Member {
            figure: figure as u32,
            alternative: fate.alternative,
        };
        self.tree.insert(slot as usize, member, &extent);
    }
}
