//! The order in which valid figures are settled, as far as it is known beforehand.
//!
//! A *run* is a figure, its *leader*, with those that follow it, and has consecutive indices. A
//! *tier* is one run, or several of equal priority. Building the schedule takes O(n) time.

use std::ops::Range;

use outgrow_threads as threads;

use crate::cast::{Cast, Makeup};
use crate::error::ChoiceError;
use crate::part::Kind;

/// What is often asked about a figure, in little memory.
#[derive(Clone, Copy)]
pub(crate) struct Cue {
    pub(crate) is_kept: bool,
    /// Whether it is in the run of the figure before it.
    pub(crate) follows: bool,
    /// Whether its life depends on its role.
    pub(crate) is_linked: bool,
    tier: Option<u32>,
    pub(crate) owner: Option<u32>,
    pub(crate) makeup: Makeup,
}

pub(crate) struct Schedule {
    pub(crate) cues: Vec<Cue>,
    /// The kept ones, then the others.
    pub(crate) leaders: Vec<u32>,
    /// Of the parts that have no key.
    pub(crate) kind: Kind,
}

impl Schedule {
    /// Checks every figure.
    pub(crate) fn new(cast: &dyn Cast, period: Option<f64>) -> Result<Self, ChoiceError> {
        let count = cast.count();
        if i32::try_from(count).is_err() {
            return Err(ChoiceError::TooManyFigures(count));
        }
        let cues = threads::tabulate(count, |figure| Cue::new(cast, figure, period).ok());
        let mut kind = None;
        let checked = cues.into_iter().enumerate().map(|(figure, cue)| {
            let cue = cue.map_or_else(|| Cue::new(cast, figure, period), Ok)?;
            if let Some(own) = cue.makeup.kind {
                let all = kind.unwrap_or(own).with(own);
                kind = Some(all.ok_or(ChoiceError::MixedParts(figure))?);
            }
            Ok(cue)
        });
        let cues = checked.collect::<Result<Vec<Cue>, ChoiceError>>()?;
        let leaders = |are_kept: bool| {
            let leads = move |cue: &Cue| !cue.follows && cue.is_kept == are_kept;
            (0..)
                .zip(&cues)
                .filter_map(move |(figure, cue)| leads(cue).then_some(figure))
        };
        let schedule = Self {
            leaders: leaders(true).chain(leaders(false)).collect(),
            cues,
            kind: kind.unwrap_or(Kind::UprightBoxes),
        };
        match schedule.first_bad_link(cast) {
            Some(figure) => Err(ChoiceError::Link(figure)),
            None => Ok(schedule),
        }
    }

    /// The leaders of each tier.
    pub(crate) fn tiers(&self) -> impl Iterator<Item = &[u32]> {
        let tier = |leader: u32| self.cues[leader as usize].tier;
        (self.leaders).chunk_by(move |&a, &b| tier(a).is_some() && tier(a) == tier(b))
    }

    /// `figure` and those that follow it.
    #[inline]
    pub(crate) fn run(&self, figure: usize) -> Range<usize> {
        let followers = self.cues[figure + 1..].iter().take_while(|cue| cue.follows);
        figure..figure + 1 + followers.count()
    }

    /// Whether two figures can collide.
    #[inline]
    pub(crate) fn are_strangers(&self, figure: usize, other: usize) -> bool {
        let owner = self.cues[figure].owner;
        owner.is_none() || owner != self.cues[other].owner
    }

    fn first_bad_link(&self, cast: &dyn Cast) -> Option<usize> {
        self.cues.iter().find(|cue| cue.is_linked)?;
        let runs = self.tiers().flat_map(|tier| {
            (tier.iter()).map(|&leader| (tier[0] as usize, self.run(leader as usize)))
        });
        let bad = runs.filter_map(|(tier, run)| {
            let is_earlier = |figure: usize, other: usize| {
                let is_kept = self.cues.get(other).map(|cue| cue.is_kept);
                if is_kept == Some(self.cues[figure].is_kept) {
                    other < tier || (run.start..figure).contains(&other)
                } else {
                    is_kept == Some(true)
                }
            };
            let linked = run.clone().filter(|&figure| self.cues[figure].is_linked);
            linked.into_iter().find(|&figure| {
                let role = cast.role(figure);
                let mut others = [role.ends_with, role.starts_after].into_iter().flatten();
                !others.all(|other| is_earlier(figure, other))
            })
        });
        bad.min()
    }
}

impl Cue {
    fn new(cast: &dyn Cast, figure: usize, period: Option<f64>) -> Result<Self, ChoiceError> {
        let role = cast.role(figure);
        Ok(Self {
            is_kept: role.is_kept,
            follows: role.follows && figure > 0 && cast.role(figure - 1).is_kept == role.is_kept,
            is_linked: role.ends_with.or(role.starts_after).is_some() || role.must_reach > 0.0,
            tier: role.tier.filter(|_| !role.is_kept),
            owner: role.owner,
            makeup: cast.check(figure, period)?,
        })
    }
}
