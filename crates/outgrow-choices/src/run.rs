//! Settles the figures one by one, with most of the searching done ahead on all threads.
//!
//! A batch of figures is *drafted* against those settled so far, in the order of their slots. When a
//! figure's turn comes, its draft stands unless one of the few settled since then touches the
//! alternative that it chose: they can only make the other alternatives worse. So the batches and
//! the threads change the cost and never the result.

use std::mem;
use std::ops::Range;

use outgrow_solvers::SolveError;
use outgrow_threads as threads;
use smallvec::SmallVec;

use crate::extent::Extent;
use crate::fate::Fate;
use crate::fill::{Band, Queue, Ticket, Turn};
use crate::moment::Moment;
use crate::part::Layer;
use crate::pile::{Core, can_pile_up};
use crate::search::{Scene, Search};
use crate::seating::Seating;
use crate::stage::Stage;
use crate::tree::{Member, Tree};

/// A batch is this many times smaller than all before it, so about that few drafts fall.
const BATCH_SHARE: usize = 16;

/// The figures that a thread drafts at a time. Smaller batches are not drafted ahead.
const CHUNK: usize = 64;

/// One search saves about what it costs to pack this many members of a sparse tree.
const PACKING_SHARE: usize = 10;

/// How many figures ahead memory is fetched.
const PREFETCH: usize = 4;

/// Is told what share of the work is done, and may cancel it.
pub(crate) type Report<'a> = &'a (dyn Fn(f64) -> Result<(), SolveError> + Sync);

pub(crate) struct Solution {
    pub(crate) fates: Vec<Fate>,
    /// The figures in the order of settling.
    pub(crate) order: Vec<u32>,
}

/// How far the fate of a figure is known.
#[derive(Clone, Copy, PartialEq)]
enum Draft {
    Missing,
    /// It holds against the figures up to this rank.
    Against(u32),
    Settled,
}

pub(crate) fn solve(
    stage: &Stage<'_>,
    seating: &Seating,
    report: Report<'_>,
) -> Result<Solution, SolveError> {
    report(0.0)?;
    let count = stage.cast.count();
    let mut run = Run {
        stage,
        seating,
        report,
        tree: Tree::empty(seating.len),
        fates: threads::tabulate(count, |_| Fate::natural(stage.moment(f64::INFINITY), 0)),
        drafts: vec![Draft::Missing; count],
        order: Vec::with_capacity(count),
        search: Search::default(),
        reached: 0,
        batched: 0,
    };
    for tier in stage.schedule.tiers() {
        if let [leader] = *tier {
            run.advance()?;
            run.settle_run(leader as usize);
        } else {
            run.settle_tier(tier)?;
        }
    }
    report(1.0)?;
    let Run { fates, order, .. } = run;
    Ok(Solution { fates, order })
}

struct Run<'a> {
    stage: &'a Stage<'a>,
    seating: &'a Seating,
    report: Report<'a>,
    tree: Tree,
    fates: Vec<Fate>,
    drafts: Vec<Draft>,
    order: Vec<u32>,
    search: Search,
    /// How many leaders of the schedule have come up, and how many have been in a batch.
    reached: usize,
    batched: usize,
}

/// The leaders of a tier that are not yet settled.
#[derive(Default)]
struct Waiting {
    queue: Queue,
    can_pile_up: bool,
    /// Those that never live.
    last: Vec<usize>,
}

impl Run<'_> {
    fn settle_tier(&mut self, leaders: &[u32]) -> Result<(), SolveError> {
        let stage = self.stage;
        let deaths = leaders
            .iter()
            .map(|&leader| stage.cast.head(leader as usize).death);
        let latest = stage.moment(deaths.fold(0.0, f64::max));
        let mut waiting = Waiting {
            can_pile_up: can_pile_up(stage, leaders),
            ..Waiting::default()
        };
        // Nobody outlasts the latest death, so those who reach it go first, in their order.
        for &leader in leaders {
            self.advance()?;
            self.take_turn(leader as usize, &latest, &mut waiting);
        }
        while let Some(turn) = waiting.queue.next() {
            match turn {
                Turn::Figure(leader, time) => self.take_turn(leader, &time, &mut waiting),
                Turn::Band(band, tickets) => self.revise(band, tickets, &mut waiting)?,
            }
        }
        waiting.last.sort_unstable();
        for leader in waiting.last {
            self.settle_run(leader);
        }
        Ok(())
    }

    /// Settles `leader` if it lasts until `time`, which no other in its tier can beat.
    fn take_turn(&mut self, leader: usize, time: &Moment, waiting: &mut Waiting) {
        let leads = |run: &Self| run.fates[leader].lives && run.fates[leader].end >= *time;
        if self.drafts[leader] == Draft::Missing || leads(self) {
            self.confirm(leader);
        }
        if !leads(self) {
            return self.put_back(leader, waiting);
        }
        self.settle_run(leader);
        let rival = self.fates[leader].eliminator;
        if waiting.queue.has_pile(rival)
            && let Some(core) = Core::of(self.stage, leader)
        {
            let debut = self.stage.life_among(leader, &self.fates).debut;
            waiting.queue.hand_over(rival, leader, core, debut);
        }
    }

    /// Queues a leader by its draft.
    fn put_back(&self, leader: usize, waiting: &mut Waiting) {
        let (fate, queue) = (&self.fates[leader], &mut waiting.queue);
        if !fate.lives {
            waiting.last.push(leader);
        } else if !queue.is_due(fate.time()) {
            queue.defer(self.ticket(leader), Band::of(fate.time()));
        } else if let Some(rival) = fate.eliminator().filter(|_| waiting.can_pile_up)
            && fate.end == self.stage.life_among(rival, &self.fates).debut
            && let [Some(core), Some(other)] = [leader, rival].map(|it| Core::of(self.stage, it))
            && core.meets(&other, &fate.end)
        {
            queue.pile_up(leader, core, fate.eliminator, fate.end.clone());
        } else {
            queue.line_up(leader, fate.end.clone());
        }
    }

    /// Drafts the leaders that stay in `band`. A search stops as soon as it shows that one does not.
    fn revise(
        &mut self,
        band: Band,
        mut tickets: Vec<u64>,
        waiting: &mut Waiting,
    ) -> Result<(), SolveError> {
        let outcomes = self.search_each(&mut tickets, |search, scene, leader| {
            let life = scene.stage.life_among(leader, scene.fates);
            search.fate_within(scene, leader, &life, band.times())
        })?;
        for (outcome, ticket) in outcomes.zip(tickets.into_iter().map(Ticket)) {
            match outcome {
                Ok(fate) => {
                    self.redraft(ticket.figure(), fate);
                    self.put_back(ticket.figure(), waiting);
                }
                Err(time) => waiting.queue.defer(ticket, Band::of(time)),
            }
        }
        Ok(())
    }

    /// Moves on to the next leader, and drafts a batch if it is the first of one.
    fn advance(&mut self) -> Result<(), SolveError> {
        let (leaders, at) = (&self.stage.schedule.leaders, self.reached);
        self.reached += 1;
        if at == self.batched {
            self.batched = leaders.len().min(at + 1 + at / BATCH_SHARE);
            if self.batched - at >= CHUNK {
                self.draft(&leaders[at..self.batched])?;
            }
        }
        if let Some(&leader) = leaders.get(at + PREFETCH) {
            self.tree
                .prefetch(self.seating.slot(leader as usize) as usize);
        }
        Ok(())
    }

    fn draft(&mut self, leaders: &[u32]) -> Result<(), SolveError> {
        let ticket = |&leader: &u32| self.ticket(leader as usize).0;
        let (mut tickets, drafts): (Vec<_>, _) =
            (leaders.iter().map(ticket).collect(), &self.drafts);
        let runs = self.search_each(&mut tickets, |search, scene, leader| {
            draft_run(search, scene, scene.stage.schedule.run(leader), drafts)
        })?;
        let (runs, seen) = (Vec::from_iter(runs), self.order.len() as u32);
        for (run, ticket) in runs.into_iter().zip(tickets.into_iter().map(Ticket)) {
            for (figure, fate) in (ticket.figure()..).zip(run) {
                (self.fates[figure], self.drafts[figure]) = (fate, Draft::Against(seen));
            }
        }
        Ok(())
    }

    fn ticket(&self, figure: usize) -> Ticket {
        Ticket::new(figure, self.seating.slot(figure))
    }

    fn scene(&self) -> Scene<'_> {
        Scene {
            stage: self.stage,
            seating: self.seating,
            tree: &self.tree,
            packing: None,
            fates: &self.fates,
        }
    }

    /// Sorts `tickets`, and runs `job` on all threads for each figure.
    fn search_each<T: Send, F: Fn(&mut Search, &Scene<'_>, usize) -> T + Sync>(
        &self,
        tickets: &mut [u64],
        job: F,
    ) -> Result<std::iter::Flatten<std::vec::IntoIter<Vec<T>>>, SolveError> {
        if tickets.len() >= CHUNK {
            (self.report)(self.order.len() as f64 / self.fates.len() as f64)?;
        }
        threads::radix_sort(tickets);
        // In a tree that is still mostly empty, each member lies at the end of a path of its own.
        let is_sparse = self.tree.len <= (self.seating.len / 4).min(PACKING_SHARE * tickets.len());
        let packed = is_sparse.then(|| self.tree.packed());
        let mut scene = self.scene();
        if let Some((tree, slots)) = &packed {
            (scene.tree, scene.packing) = (tree, Some(&slots[..]));
        }
        let results = threads::map(tickets.chunks(CHUNK), |chunk| {
            let mut search = Search::default();
            let ahead = |at: usize| chunk.get(at).copied().map(Ticket);
            let result = |at: usize| {
                if let Some(ticket) = ahead(at + PREFETCH) {
                    scene.stage.cast.prefetch(ticket.figure());
                }
                if let Some(ticket) = ahead(at + 1).filter(|_| packed.is_none()) {
                    scene.tree.prefetch(ticket.slot() as usize);
                }
                job(&mut search, &scene, Ticket(chunk[at]).figure())
            };
            (0..chunk.len()).map(result).collect()
        });
        Ok(results.into_iter().flatten())
    }

    /// Notes a fate that holds against all who are settled. The next draft may have rested on the
    /// old one.
    fn redraft(&mut self, figure: usize, fate: Fate) {
        (self.fates[figure], self.drafts[figure]) = (fate, Draft::Against(self.order.len() as u32));
        for follower in self.stage.schedule.run(figure).skip(1) {
            if mem::replace(&mut self.drafts[follower], Draft::Missing) == Draft::Missing {
                break;
            }
        }
    }

    /// Brings a draft up to date.
    fn confirm(&mut self, figure: usize) {
        let (mut search, rank) = (mem::take(&mut self.search), self.order.len() as u32);
        let (scene, fate) = (self.scene(), &self.fates[figure]);
        let horizon = match self.drafts[figure] {
            Draft::Against(seen)
                if seen == rank || !search.is_upset(&scene, figure, fate, seen) =>
            {
                None
            }
            Draft::Against(_) => Some(fate.time()),
            _ => Some(f64::INFINITY),
        };
        if let Some(horizon) = horizon {
            let life = self.stage.life_among(figure, &self.fates);
            let fate = search.fate(&scene, figure, &life, horizon);
            self.redraft(figure, fate);
        }
        (self.drafts[figure], self.search) = (Draft::Against(rank), search);
    }

    /// Makes the fates of a run final. Those who outlast their debut become rivals of all later ones.
    fn settle_run(&mut self, leader: usize) {
        let stage = self.stage;
        for figure in stage.schedule.run(leader) {
            self.confirm(figure);
            self.drafts[figure] = Draft::Settled;
            self.order.push(figure as u32);
            let (fate, life) = (&self.fates[figure], stage.life_among(figure, &self.fates));
            if !fate.lives || fate.end <= life.debut {
                continue;
            }
            let (outlines, chosen) = (&mut self.search.outlines, fate.alternative());
            stage.cast.sketch(figure, chosen..chosen + 1, outlines);
            let (birth, rank) = (stage.birth_bound(figure, &life), self.order.len() as u32);
            let is_plain = outlines.iter().all(|outline| outline.is_plain)
                && stage.moment(birth.max(stage.truce)) == life.debut;
            for &layer in stage.layers(figure) {
                let seat = self.seating.seat(figure, layer);
                let member = Member {
                    figure: figure as u32,
                    is_plain: is_plain && layer == Layer::Common,
                    extent: Extent::new(outlines, layer, birth, fate.time(), rank),
                };
                if !seat.range.is_empty() {
                    self.tree.insert(seat.slot as usize, &member);
                }
            }
        }
    }
}

/// The drafts of a `run`, up to the first figure that depends on a fate which is not known.
fn draft_run(
    search: &mut Search,
    scene: &Scene<'_>,
    run: Range<usize>,
    drafts: &[Draft],
) -> SmallVec<[Fate; 1]> {
    let mut own = SmallVec::<[Fate; 1]>::new();
    for figure in run.clone() {
        let fate_of = |other: usize| match other.checked_sub(run.start).and_then(|at| own.get(at)) {
            None => (drafts[other] == Draft::Settled).then(|| &scene.fates[other]),
            drafted => drafted,
        };
        let role = scene.stage.cast.role(figure);
        if ![role.ends_with, role.starts_after]
            .into_iter()
            .flatten()
            .all(|it| fate_of(it).is_some())
        {
            break;
        }
        let life = (scene.stage).life(figure, |other| {
            fate_of(other).filter(|it| it.lives).map(|it| &it.end)
        });
        own.push(search.fate(scene, figure, &life, f64::INFINITY));
    }
    own
}
