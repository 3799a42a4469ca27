//! The settings that all figures share, and the ways in.

use std::cmp::Ordering;

use outgrow_geometry::{MAX_MAGNITUDE, MIN_MAGNITUDE};
use outgrow_solvers::Monitor;
use outgrow_threads as threads;

use crate::cast::{Cast, Troupe, is_valid_time};
use crate::error::ChoiceError;
use crate::fate::Fate;
use crate::figures::Figures;
use crate::look_ahead;
use crate::moment::Moment;
use crate::run;
use crate::schedule::Schedule;
use crate::seating::Seating;
use crate::stage::Stage;
use crate::verifier::audit;
use crate::verifier::claim::{Claim, Fault};

/// The ground that figures stand on and the clock that they share. Solves and verifies them.
///
/// ```
/// use outgrow_choices::{Composite, Part, Rules};
///
/// let disks = [179.0, -179.0].map(|x| Composite::new([x, 0.0]).with_part(Part::disk([0.0, 0.0], 1.0)));
/// assert_eq!(Rules::new().with_period(360.0).solve(&disks)?[1].time(), 1.0);
/// assert_eq!(Rules::new().with_period(360.0).with_truce(5.0).solve(&disks)?[1].time(), 5.0);
/// # Ok::<(), outgrow_choices::ChoiceError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Rules {
    period: Option<f64>,
    truce: f64,
    divisor: f64,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            period: None,
            truce: 0.0,
            divisor: 1.0,
        }
    }
}

impl Rules {
    /// The plane, with no truce.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes `x` and `x + period` the same place. Anchors must be within half a period of 0.
    pub fn with_period(self, period: f64) -> Self {
        Self {
            period: Some(period),
            ..self
        }
    }

    /// Ignores all overlaps up to the time `truce`.
    pub fn with_truce(self, truce: f64) -> Self {
        Self { truce, ..self }
    }

    /// Divides every birth, every death and the truce by `divisor`, from 1e-20 to 1e20, without
    /// rounding. So a figure can be born at exactly one third.
    pub fn with_divisor(self, divisor: f64) -> Self {
        Self { divisor, ..self }
    }

    /// The fate of each of `figures`, which are given most important first.
    ///
    /// # Errors
    ///
    /// [`ChoiceError`] for an invalid setting or figure.
    pub fn solve(&self, figures: &(impl Figures + ?Sized)) -> Result<Vec<Fate>, ChoiceError> {
        self.solve_with(figures, &Monitor::new())
    }

    /// Like [`solve`](Self::solve), with reports of progress.
    ///
    /// # Errors
    ///
    /// Also [`ChoiceError::Solve`] if `monitor` cancels the run.
    pub fn solve_with(
        &self,
        figures: &(impl Figures + ?Sized),
        monitor: &Monitor<'_>,
    ) -> Result<Vec<Fate>, ChoiceError> {
        self.staged(&Troupe(figures), &|stage| {
            Ok(run::solve(stage, &Seating::new(stage), &|done| monitor.report(done))?.fates)
        })
    }

    /// An alternative for each figure, chosen with regard to the figures after it. Solve the
    /// [`Pinned`](crate::Pinned) figures to get their fates.
    ///
    /// A figure weighs the logarithm of its own end against those of the ends that its later
    /// neighbours could still reach. That is an estimate, but the same on every machine.
    ///
    /// ```
    /// use outgrow_choices::{Composite, Part, Pinned, Rules};
    /// use outgrow_solvers::Monitor;
    ///
    /// let [right, left] = [1.0, -9.0].map(|x| Part::rect([x, -1.0], [x + 8.0, 1.0]));
    /// let figures = [
    ///     Composite::new([0.0, 0.0]).with_alternative(right).with_alternative(left).with_death(9.0),
    ///     Composite::new([20.0, 0.0]).with_part(Part::rect([-1.0, -1.0], [1.0, 1.0])).with_death(9.0),
    /// ];
    /// let rules = Rules::new();
    /// assert_eq!(rules.solve(&figures)?[1].time(), 2.0);
    ///
    /// // It costs the first nothing to step aside.
    /// let choices = rules.look_ahead(&figures, &Monitor::new())?;
    /// assert_eq!(rules.solve(&Pinned::new(&figures, &choices))?[1].time(), 9.0);
    /// # Ok::<(), outgrow_choices::ChoiceError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve_with`](Self::solve_with).
    pub fn look_ahead(
        &self,
        figures: &(impl Figures + ?Sized),
        monitor: &Monitor<'_>,
    ) -> Result<Vec<u8>, ChoiceError> {
        self.staged(&Troupe(figures), &|stage| {
            Ok(look_ahead::choices(stage, &|done| monitor.report(done))?)
        })
    }

    /// Checks a result against the definition, with a search of its own. Faults come in the order
    /// of the figures, and with none the claims are the one solution.
    ///
    /// # Errors
    ///
    /// [`ChoiceError`] for an invalid setting or figure, or the wrong number of claims.
    pub fn verify(
        &self,
        figures: &(impl Figures + ?Sized),
        claims: &[Claim],
    ) -> Result<Vec<Fault>, ChoiceError> {
        self.staged(&Troupe(figures), &|stage| {
            if claims.len() != figures.count() {
                return Err(ChoiceError::ClaimCount);
            }
            Ok(audit::faults(stage, claims))
        })
    }

    /// Compares exactly the end of a `fate` with a `time` that is given as a birth or death is.
    pub fn cmp_end(&self, fate: &Fate, time: f64) -> Ordering {
        fate.end.cmp(&Moment::quotient(time, self.divisor))
    }

    /// Checks the settings and the figures, and runs `job` on them.
    fn staged<T: Send>(
        &self,
        cast: &dyn Cast,
        job: &(dyn Fn(&Stage<'_>) -> Result<T, ChoiceError> + Sync),
    ) -> Result<T, ChoiceError> {
        self.check()?;
        let run = || {
            job(&Stage {
                cast,
                schedule: Schedule::new(cast, self.period)?,
                period: self.period,
                truce: self.truce,
                divisor: self.divisor,
            })
        };
        if cast.count() > 1 << 10 {
            threads::in_pool(run)
        } else {
            run()
        }
    }

    fn check(&self) -> Result<(), ChoiceError> {
        let period = self.period.unwrap_or(1.0);
        let settings = [
            (
                "period",
                period,
                (MIN_MAGNITUDE..=MAX_MAGNITUDE).contains(&period),
            ),
            ("truce", self.truce, is_valid_time(self.truce)),
            (
                "divisor",
                self.divisor,
                (1e-20..=1e20).contains(&self.divisor),
            ),
        ];
        match settings.into_iter().find(|setting| !setting.2) {
            Some((item, value, _)) => Err(ChoiceError::Setting { item, value }),
            None => Ok(()),
        }
    }
}
