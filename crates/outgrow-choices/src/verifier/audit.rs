//! Checks each claim against the claims about the figures before it. By induction on the order,
//! claims that all pass are the solution.
//!
//! A claim's exact time follows from its eliminator. The order within a tier follows from those
//! times, since a tier is settled from the longest life to the shortest. That order must also be the
//! greedy one: at no turn may a waiting figure have lasted longer than the one that was taken.

use std::cmp::{Ordering, Reverse};

use outgrow_threads as threads;

use crate::cast::{Head, Role};
use crate::fate::Fate;
use crate::kept;
use crate::moment::Moment;
use crate::part::Frame;
use crate::stage::Stage;
use crate::verifier::claim::{Claim, Fault, FaultKind};
use crate::verifier::kd_tree::{KdTree, Limits, Probe, Span};

/// A time, the rank of the rival, and the two parts: in the order in which contacts count.
type Contact = (Moment, u32, [usize; 2]);

pub(crate) fn faults(stage: &Stage<'_>, roles: &[Role], claims: &[Claim]) -> Vec<Fault> {
    const CHUNK: usize = 256;
    let audit = Audit::new(stage, roles, claims);
    let mut ranks = vec![0; claims.len()];
    for (rank, &figure) in (0_u32..).zip(&audit.order) {
        ranks[figure as usize] = rank;
    }
    // Neighbours search the same part of the tree, which then stays in the cache.
    let faults = threads::map(stage.cast.curve_order().chunks(CHUNK), |figures| {
        let ranks = figures.iter().map(|&figure| ranks[figure as usize]);
        ranks
            .filter_map(|rank| audit.fault(rank as usize))
            .collect::<Vec<_>>()
    });
    let mut faults = faults.concat();
    faults.sort_unstable_by_key(|fault| fault.figure);
    faults
}

struct Audit<'a> {
    stage: &'a Stage<'a>,
    roles: &'a [Role],
    claims: &'a [Claim],
    /// The claimed end of each figure that is claimed to exist.
    ends: Vec<Option<Moment>>,
    /// The figures in the order of settling, and for each place the first of its tier.
    order: Vec<u32>,
    tier_starts: Vec<u32>,
    tree: KdTree,
}

impl<'a> Audit<'a> {
    fn new(stage: &'a Stage<'a>, roles: &'a [Role], claims: &'a [Claim]) -> Self {
        let mut audit = Self {
            stage,
            roles,
            claims,
            ends: Vec::new(),
            order: Vec::new(),
            tier_starts: Vec::new(),
            tree: KdTree::new(Vec::new()),
        };
        audit.ends = threads::tabulate(claims.len(), |figure| audit.claimed_end(figure));

        let figures: Vec<u32> = (0..claims.len() as u32).collect();
        let is_kept = |figure: &&u32| roles[**figure as usize].is_kept;
        let mut order: Vec<u32> = figures.iter().filter(is_kept).copied().collect();
        audit.tier_starts = (0..order.len() as u32).collect();
        for tier in figures.chunk_by(|_, &next| roles[next as usize].is_tied) {
            let start = order.len();
            order.extend(tier.iter().filter(|figure| !is_kept(figure)));
            threads::sort_unstable_by(&mut order[start..], |&a, &b| {
                audit.turn(a).cmp(&audit.turn(b))
            });
            audit.tier_starts.resize(order.len(), start as u32);
        }
        audit.order = order;

        let uncovered = kept::uncovered(stage.cast, roles);
        let spans = (0..).zip(&audit.order).filter_map(|(rank, &figure)| {
            let figure = figure as usize;
            let is_covered = roles[figure].is_kept && uncovered.binary_search(&figure).is_err();
            audit.span(figure, rank).filter(|_| !is_covered)
        });
        audit.tree = KdTree::new(spans.collect());
        audit
    }

    /// Earlier turns are less.
    fn turn(&self, figure: u32) -> (Reverse<Option<&Moment>>, u32) {
        (Reverse(self.ends[figure as usize].as_ref()), figure)
    }

    /// The parts that a figure is claimed to have.
    fn parts(&self, figure: usize) -> impl Iterator<Item = usize> + use<> {
        let head = self.stage.cast.head(figure);
        head.parts(
            self.claims[figure]
                .alternative
                .min(head.alternatives.saturating_sub(1)),
        )
    }

    /// The exact time that the claim implies, or the stated one if the two disagree.
    fn claimed_end(&self, figure: usize) -> Option<Moment> {
        let (claim, stage) = (&self.claims[figure], self.stage);
        let stated = claim.end.as_ref()?;
        let implied = match claim.eliminator {
            None => Some(stage.moment(stage.cast.head(figure).death)),
            Some(other) if other >= self.claims.len() => None,
            Some(other) => (self.parts(figure))
                .flat_map(|own| self.parts(other).map(move |part| [own, part]))
                .filter_map(|parts| stage.contact([figure, other], parts))
                .min(),
        };
        let implied = implied.filter(|time| is_within(time.value(), claim));
        Some(implied.unwrap_or(Moment::quotient(stated.start().max(0.0), 1.0)))
    }

    fn span(&self, figure: usize, rank: u32) -> Option<Span> {
        let (cast, head) = (self.stage.cast, self.stage.cast.head(figure));
        let end = self.ends[figure].filter(|end| *end > self.stage.debut(&head))?;
        let frames = self
            .parts(figure)
            .map(|part| cast.piece(figure, part).0.part.frame());
        Some(Span {
            anchors: Frame::point(head.anchor),
            outline: frames.fold(Frame::EMPTY, Frame::union),
            birth: self.stage.moment(head.birth).value(),
            end: end.value(),
            rank,
        })
    }

    fn fault(&self, rank: usize) -> Option<Fault> {
        let figure = self.order[rank] as usize;
        let (claim, expected) = (&self.claims[figure], self.fate(figure, rank));
        let is_on_time = if expected.lives {
            is_within(expected.time, claim)
        } else {
            claim.end.is_none()
        };
        let kind = if !is_on_time {
            FaultKind::Time
        } else if claim.alternative != expected.alternative() {
            FaultKind::Alternative
        } else if claim.eliminator != expected.eliminator() {
            FaultKind::Eliminator
        } else {
            return self.missed_turn(rank);
        };
        Some(Fault {
            figure,
            kind,
            expected,
        })
    }

    /// Follows the figure's prospects through its tier. They only fall, so from each turn it is safe
    /// to skip those who outlast the prospect at that turn.
    fn missed_turn(&self, rank: usize) -> Option<Fault> {
        let figure = self.order[rank] as usize;
        let mut turn = self.tier_starts[rank] as usize;
        while turn < rank {
            let expected = self.fate(figure, turn);
            let end = expected.lives.then(|| self.stage.end(figure, &expected));
            let own = (Reverse(end.as_ref()), figure as u32);
            match self.order[turn..rank].partition_point(|&other| self.turn(other) < own) {
                0 => {
                    let kind = FaultKind::OutOfTurn {
                        before: self.order[turn] as usize,
                    };
                    return Some(Fault {
                        figure,
                        kind,
                        expected,
                    });
                }
                skipped => turn += skipped,
            }
        }
        None
    }

    /// The definition: the fate of `figure` against the first `seniors` in the order.
    fn fate(&self, figure: usize, seniors: usize) -> Fate {
        let (stage, head) = (self.stage, self.stage.cast.head(figure));
        if self.roles[figure].is_kept {
            return stage.full_life(&head, 0);
        }
        let query = Query {
            figure,
            head,
            seniors: seniors as u32,
        };
        let shared =
            (0..head.fixed).fold(None, |first, part| self.first(&query, part, first, None));
        let mut best: Option<(Contact, usize)> = None;
        for alternative in 0..head.alternatives.max(1) {
            let to_beat = best.map(|(contact, _)| contact.0);
            let first = match head.alternatives {
                0 => shared,
                _ => self.first(&query, head.fixed + alternative, shared, to_beat),
            };
            let Some(first) = first else {
                return stage.full_life(&head, alternative);
            };
            if to_beat < Some(first.0) {
                best = Some((first, alternative));
            }
            if first.2[0] < head.fixed {
                break;
            }
        }
        let ((time, rank, parts), alternative) = best.expect("there is at least one alternative");
        Fate {
            time: time.value(),
            eliminator: self.order[rank as usize],
            alternative: alternative as u8,
            parts: parts.map(|part| part as u8),
            lives: time > stage.moment(head.birth),
        }
    }

    /// The first contact before the figure's death, of `part` or else `first`. Any contact that is
    /// no later than `enough` will do.
    fn first(
        &self,
        query: &Query,
        part: usize,
        mut first: Option<Contact>,
        enough: Option<Moment>,
    ) -> Option<Contact> {
        let (stage, figure) = (self.stage, query.figure);
        let (debut, death) = (stage.debut(&query.head), stage.moment(query.head.death));
        let probe = Probe {
            anchor: query.head.anchor,
            frame: stage.cast.piece(figure, part).0.part.frame(),
            debut: debut.value(),
            period: stage.period,
        };
        let mut limits = Limits {
            time: first.map_or(death, |first| first.0).value(),
            rank: query.seniors,
        };
        self.tree.search(&probe, &mut limits, &mut |rank, limits| {
            let other = self.order[rank as usize] as usize;
            for parts in self.parts(other).map(|theirs| [part, theirs]) {
                let contact = stage.contact([figure, other], parts);
                let Some(time) =
                    contact.filter(|time| *time < death && Some(*time) < self.ends[other])
                else {
                    continue;
                };
                if first.is_none_or(|first| (time, rank, parts) < first) {
                    first = Some((time, rank, parts));
                    limits.time = time.value();
                    if Some(time) <= enough {
                        limits.rank = 0;
                    } else if time.cmp(&debut) == Ordering::Equal {
                        limits.rank = limits.rank.min(rank);
                    }
                }
            }
        });
        first
    }
}

struct Query {
    figure: usize,
    head: Head,
    seniors: u32,
}

/// Equal times may round differently when they come from different parts.
fn is_within(time: f64, claim: &Claim) -> bool {
    const ROUNDING: f64 = 1.0 + 8.0 * f64::EPSILON;
    (claim.end.as_ref())
        .is_some_and(|end| *end.start() <= time * ROUNDING && time <= end.end() * ROUNDING)
}
