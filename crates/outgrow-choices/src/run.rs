//! Settles the figures one by one, with most of the searching done ahead on all threads.
//!
//! Figures are [drafted](crate::batch) in batches. When a figure's turn comes, its draft stands unless
//! one of the few settled since then touches the alternative that it chose: they can only make the
//! other alternatives worse. So the batches and the threads change the cost and never the result.

use std::mem;

use outgrow_solvers::SolveError;
use outgrow_threads as threads;
use prefetch_index::prefetch_index;

use crate::batch::{self, CHUNK, Draft, PREFETCH};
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
const BATCH_SHARE: usize = 32;

/// Is told what share of the work is done, and may cancel it.
pub(crate) type Report<'a> = &'a (dyn Fn(f64) -> Result<(), SolveError> + Sync);

pub(crate) struct Solution {
    pub(crate) fates: Vec<Fate>,
    /// The figures in the order of settling.
    pub(crate) order: Vec<u32>,
}

/// How far the fate of a figure is known.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Missing,
    /// It holds against the figures up to this rank.
    Drafted(u32),
    /// Nor can those before it in its batch change it. With the place of its draft.
    Safe(u32, [u32; 2]),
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
        batch: Vec::new(),
        progress: vec![Progress::Missing; count],
        order: Vec::with_capacity(count),
        search: Search::default(),
        reached: 0,
        batched: 0,
    };
    for tier in stage.schedule.tiers() {
        if let [leader] = *tier {
            run.advance(false)?;
            run.settle_run(leader as usize, false);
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
    progress: Vec<Progress>,
    batch: Vec<Vec<Draft>>,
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
            self.advance(true)?;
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
            self.settle_run(leader, true);
        }
        Ok(())
    }

    /// Settles `leader` if it lasts until `time`, which no other in its tier can beat.
    fn take_turn(&mut self, leader: usize, time: &Moment, waiting: &mut Waiting) {
        let leads = |run: &Self| run.fates[leader].lives && run.fates[leader].end >= *time;
        if self.progress[leader] == Progress::Missing || leads(self) {
            self.confirm(leader);
        }
        if !leads(self) {
            return self.put_back(leader, waiting);
        }
        self.settle_run(leader, true);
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
        self.report()?;
        let outcomes = batch::search_each(
            self.scene(),
            &mut tickets,
            |search, scene, leader, outcomes| {
                let life = scene.stage.life_among(leader, scene.fates);
                outcomes.push(search.fate_within(scene, leader, &life, band.times()));
            },
        );
        for (outcome, ticket) in outcomes
            .into_iter()
            .flatten()
            .zip(tickets.into_iter().map(Ticket))
        {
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
    fn advance(&mut self, is_in_tier: bool) -> Result<(), SolveError> {
        let (leaders, at) = (&self.stage.schedule.leaders, self.reached);
        self.reached += 1;
        if at == self.batched {
            self.batched = leaders.len().min(at + 1 + at / BATCH_SHARE);
            if self.batched - at >= CHUNK {
                self.draft(&leaders[at..self.batched], is_in_tier)?;
            }
        }
        if let Some(&leader) = leaders.get(at + PREFETCH) {
            self.tree
                .prefetch(self.seating.slot(leader as usize) as usize);
            match self.progress[leader as usize] {
                Progress::Safe(_, [list, at]) if !is_in_tier => {
                    prefetch_index(self.batch[list as usize].as_slice(), at as usize)
                }
                _ => self.stage.cast.prefetch(leader as usize),
            }
        }
        Ok(())
    }

    fn draft(&mut self, leaders: &[u32], is_in_tier: bool) -> Result<(), SolveError> {
        self.report()?;
        self.batch.clear();
        let tickets = leaders.iter().map(|&leader| self.ticket(leader as usize).0);
        let is_settled = |figure: usize| self.progress[figure] == Progress::Settled;
        let mut drafts = batch::draft(self.scene(), tickets.collect(), &is_settled);
        // Within a tier the order is not known, and earlier batches are still waiting.
        if !is_in_tier {
            batch::mark_safe(self.stage, &mut drafts);
        }
        let seen = self.order.len() as u32;
        for (list, drafts) in (0..).zip(&mut drafts) {
            for (at, draft) in (0..).zip(drafts) {
                let Some(fate) = draft.fate.take() else {
                    continue;
                };
                let figure = draft.member.figure as usize;
                self.fates[figure] = fate;
                self.progress[figure] = match draft.is_safe {
                    true => Progress::Safe(seen, [list, at]),
                    false => Progress::Drafted(seen),
                };
            }
        }
        self.batch = drafts;
        Ok(())
    }

    fn report(&self) -> Result<(), SolveError> {
        (self.report)(self.order.len() as f64 / self.fates.len() as f64)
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

    /// Notes a fate that holds against all who are settled. The next draft may have rested on the
    /// old one.
    fn redraft(&mut self, figure: usize, fate: Fate) {
        (self.fates[figure], self.progress[figure]) =
            (fate, Progress::Drafted(self.order.len() as u32));
        for follower in self.stage.schedule.run(figure).skip(1) {
            if mem::replace(&mut self.progress[follower], Progress::Missing) == Progress::Missing {
                break;
            }
        }
    }

    /// Brings a draft up to date.
    fn confirm(&mut self, figure: usize) {
        let (mut search, rank) = (mem::take(&mut self.search), self.order.len() as u32);
        let (scene, fate) = (self.scene(), &self.fates[figure]);
        let horizon = match self.progress[figure] {
            Progress::Drafted(seen) | Progress::Safe(seen, _)
                if seen == rank || !search.is_upset(&scene, figure, fate, seen) =>
            {
                None
            }
            Progress::Drafted(_) | Progress::Safe(..) => Some(fate.time()),
            _ => Some(f64::INFINITY),
        };
        if let Some(horizon) = horizon {
            let life = self.stage.life_among(figure, &self.fates);
            let fate = search.fate(&scene, figure, &life, horizon);
            self.redraft(figure, fate);
        }
        (self.progress[figure], self.search) = (Progress::Drafted(rank), search);
    }

    /// Makes the fates of a run final. Those who outlast their debut become rivals of all later ones.
    fn settle_run(&mut self, leader: usize, is_in_tier: bool) {
        for figure in self.stage.schedule.run(leader) {
            match self.progress[figure] {
                Progress::Safe(_, [list, at]) if !is_in_tier => {
                    self.insert(self.batch[list as usize][at as usize].member, Layer::Common)
                }
                _ => {
                    self.confirm(figure);
                    let (life, chosen) = (
                        self.stage.life_among(figure, &self.fates),
                        self.fates[figure].alternative(),
                    );
                    self.stage
                        .cast
                        .sketch(figure, chosen..chosen + 1, &mut self.search.outlines);
                    for &layer in self.stage.layers(figure) {
                        let (outlines, fate) = (&self.search.outlines, &self.fates[figure]);
                        self.insert(
                            self.stage.member(figure, &life, fate, outlines, layer),
                            layer,
                        );
                    }
                }
            }
            self.progress[figure] = Progress::Settled;
            self.order.push(figure as u32);
        }
    }

    /// Gives `member` the next rank, unless it can meet nobody.
    fn insert(&mut self, mut member: Member, layer: Layer) {
        let (seat, rank) = (
            self.seating.seat(member.figure as usize, layer),
            self.order.len() as u32 + 1,
        );
        (member.extent.oldest, member.extent.newest) = (rank, rank);
        if member.can_block && !seat.range.is_empty() {
            self.tree.insert(seat.slot as usize, &member);
        }
    }
}
