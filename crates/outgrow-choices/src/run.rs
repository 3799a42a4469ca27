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

use crate::cast::Role;
use crate::fate::{Fate, NOBODY};
use crate::figure::MAX_PARTS;
use crate::fill::{Band, Queue, Ticket, Turn};
use crate::kept;
use crate::moment::MARGIN;
use crate::node::Member;
use crate::search::Search;
use crate::stage::Stage;
use crate::standing::Standing;
use crate::tree::Tree;

/// A batch is this many times smaller than all before it, so about that few drafts fall.
const BATCH_SHARE: usize = 16;

/// The figures that a thread drafts at a time. Smaller batches are not drafted ahead.
const CHUNK: usize = 64;

/// One search saves about what it costs to pack this many members of a sparse tree.
const PACKING_SHARE: usize = 10;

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
    for tier in roles.chunk_by(|_, next| next.is_tied) {
        if tier.len() > 1 {
            run.settle_tier(start..start + tier.len())?;
        } else if !tier[0].is_kept {
            run.prepare(start)?;
            run.confirm(start);
            run.settle(start);
        }
        start += tier.len();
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
        let order = stage.cast.curve_order();
        let mut drafts = threads::tabulate(roles.len(), |figure| Draft {
            fate: if roles[figure].is_kept {
                stage.full_life(&stage.cast.head(figure), 0)
            } else {
                Fate::ENDLESS
            },
            seen: Draft::UNSEEN,
            slot: 0,
        });
        for (slot, figure) in (0..).zip(order) {
            drafts[figure as usize].slot = slot;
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
        let figures = tier.filter(|&figure| !roles[figure].is_kept);
        // Nobody outlasts the latest death, so those who reach it go first, in their order.
        let deaths = figures.clone().map(|figure| cast.head(figure).death);
        let latest = deaths.fold(0.0, f64::max);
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
                self.put_back(figure, &mut queue);
            }
        }
        while let Some(turn) = queue.next() {
            match turn {
                Turn::Figure(figure) if self.confirm(figure) => self.settle(figure),
                Turn::Figure(figure) => self.put_back(figure, &mut queue),
                Turn::Band(band, tickets) => self.revise(band, tickets, &mut queue)?,
            }
        }
        Ok(())
    }

    /// Queues a figure by its draft.
    fn put_back(&mut self, figure: usize, queue: &mut Queue) {
        let Draft { fate, slot, .. } = self.drafts[figure];
        if !fate.lives {
            self.settle(figure);
        } else if queue.is_due(fate.time) {
            queue.line_up(figure, self.stage.end(figure, &fate));
        } else {
            queue.defer(Ticket::new(figure, slot), Band::of(fate.time));
        }
    }

    /// Drafts the figures that stay in `band`. A search stops as soon as it shows that one does not.
    fn revise(
        &mut self,
        band: Band,
        mut tickets: Vec<u64>,
        queue: &mut Queue,
    ) -> Result<(), SolveError> {
        let Range { start, end } = band.times();
        let outcomes = self.search_each(&mut tickets, |search, figure, slot| {
            let mut standing = Standing::new(self.stage, figure, 0..MAX_PARTS, end);
            standing.enough = MARGIN * MARGIN / start;
            search.run(&mut standing, slot, 0);
            if standing.has_enough() {
                Err(Band::of(1.0 / standing.floor))
            } else {
                Ok(standing.fate(self.stage))
            }
        })?;
        for (outcome, ticket) in outcomes.zip(tickets.into_iter().map(Ticket)) {
            match outcome {
                Ok(fate) => {
                    self.record(ticket.figure(), fate);
                    self.put_back(ticket.figure(), queue);
                }
                Err(later) => queue.defer(ticket, later),
            }
        }
        Ok(())
    }

    /// Drafts the next batch if `figure` is the first of it.
    fn prepare(&mut self, figure: usize) -> Result<(), SolveError> {
        if figure >= self.batched {
            self.batched = self.roles.len().min(figure + 1 + figure / BATCH_SHARE);
            if self.batched - figure >= CHUNK {
                self.draft(figure..self.batched)?;
            }
        }
        if let Some(draft) = self.drafts.get(figure + LOOKAHEAD) {
            self.tree.prefetch(draft.slot as usize);
        }
        Ok(())
    }

    fn draft(&mut self, batch: Range<usize>) -> Result<(), SolveError> {
        let figures = batch.filter(|&figure| !self.roles[figure].is_kept);
        let ticket = |figure| Ticket::new(figure, self.drafts[figure].slot).0;
        let mut tickets: Vec<_> = figures.map(ticket).collect();
        let fates = self.search_each(&mut tickets, |search, figure, slot| {
            search.fate(figure, slot, f64::INFINITY)
        })?;
        for (fate, ticket) in fates.zip(tickets.into_iter().map(Ticket)) {
            self.record(ticket.figure(), fate);
        }
        Ok(())
    }

    /// Sorts `tickets`, and runs `job` on all threads for each figure and the slot to start from.
    fn search_each<T: Send, F: Fn(&Search<'_>, usize, usize) -> T + Sync>(
        &self,
        tickets: &mut [u64],
        job: F,
    ) -> Result<impl Iterator<Item = T> + use<T, F>, SolveError> {
        if tickets.len() >= CHUNK {
            self.monitor
                .report(self.settled as f64 / self.roles.len() as f64)?;
        }
        outgrow_bvh::radix_sort(tickets);
        // In a tree that is still mostly empty, each member lies at the end of a path of its own.
        let members = self.tree.len as usize;
        let is_sparse = members <= (self.roles.len() / 4).min(PACKING_SHARE * tickets.len());
        let packed = (is_sparse && members > 0).then(|| self.tree.packed());
        let tree = packed.as_ref().map_or(&self.tree, |(tree, _)| tree);
        let start = |ticket: Ticket| match &packed {
            Some((_, slots)) => slots[1..].partition_point(|&slot| slot <= ticket.slot()),
            None => ticket.slot() as usize,
        };
        let results = threads::map(tickets.chunks(CHUNK), |chunk| {
            let ahead = |at: usize| chunk.get(at).copied().map(Ticket);
            let result = |at: usize| {
                if let Some(ticket) = ahead(at + LOOKAHEAD) {
                    self.stage.cast.prefetch(ticket.figure());
                }
                if let Some(ticket) = ahead(at + 1).filter(|_| packed.is_none()) {
                    tree.prefetch(ticket.slot() as usize);
                }
                let ticket = Ticket(chunk[at]);
                self.searching(tree, |search| job(search, ticket.figure(), start(ticket)))
            };
            (0..chunk.len()).map(result).collect::<Vec<_>>()
        });
        Ok(results.into_iter().flatten())
    }

    #[inline]
    fn searching<T>(&self, tree: &Tree, job: impl FnOnce(&Search<'_>) -> T) -> T {
        job(&Search {
            stage: self.stage,
            tree,
            fate_of: &|figure| self.drafts[figure].fate,
            level: self.level,
            are_boxes: self.are_boxes,
        })
    }

    /// Notes a fate that holds against all who are settled.
    fn record(&mut self, figure: usize, fate: Fate) {
        let draft = &mut self.drafts[figure];
        (draft.fate, draft.seen) = (fate, self.tree.len);
    }

    /// Brings a draft up to date. Returns whether it was found to stand without a new one.
    fn confirm(&mut self, figure: usize) -> bool {
        let Draft { fate, seen, slot } = self.drafts[figure];
        let (stands, fate) = self.searching(&self.tree, |search| {
            let is_current = seen == self.tree.len || !fate.lives;
            if seen != Draft::UNSEEN
                && (is_current || !search.is_upset(figure, slot as usize, &fate, seen))
            {
                (true, fate)
            } else {
                (false, search.fate(figure, slot as usize, fate.time))
            }
        });
        self.record(figure, fate);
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
        self.tree
            .insert(slot as usize, &Member::new(stage, figure, &fate));
    }
}
