//! The settings that all figures share, and the ways in.

use std::cmp::Ordering;

use outgrow_geometry::{MAX_MAGNITUDE, MIN_MAGNITUDE};
use outgrow_solvers::Monitor;
use outgrow_threads as threads;

use crate::cast::{Cast, Role, is_valid_time};
use crate::error::ChoiceError;
use crate::fate::Fate;
use crate::figure::Figure;
use crate::run;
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
    pub fn solve(&self, figures: &[impl Figure]) -> Result<Vec<Fate>, ChoiceError> {
        self.solve_with(figures, &Monitor::new())
    }

    /// Like [`solve`](Self::solve), with reports of progress.
    ///
    /// # Errors
    ///
    /// Also [`ChoiceError::Solve`] if `monitor` cancels the run.
    pub fn solve_with(
        &self,
        figures: &[impl Figure],
        monitor: &Monitor<'_>,
    ) -> Result<Vec<Fate>, ChoiceError> {
        self.solve_cast(&figures, figures.len(), monitor)
    }

    fn solve_cast(
        &self,
        cast: &dyn Cast,
        len: usize,
        monitor: &Monitor<'_>,
    ) -> Result<Vec<Fate>, ChoiceError> {
        let solve = || {
            Ok(run::solve(
                &self.stage(cast),
                &self.roles(cast, len)?,
                monitor,
            )?)
        };
        if len > 1 << 10 {
            threads::in_pool(solve)
        } else {
            solve()
        }
    }

    /// Checks a result against the definition, with a search of its own. Faults come in the order
    /// of the figures, and with none the claims are the one solution.
    ///
    /// # Errors
    ///
    /// [`ChoiceError`] for an invalid setting or figure, or the wrong number of claims.
    pub fn verify(
        &self,
        figures: &[impl Figure],
        claims: &[Claim],
    ) -> Result<Vec<Fault>, ChoiceError> {
        let roles = self.roles(&figures, figures.len())?;
        if claims.len() != figures.len() {
            return Err(ChoiceError::ClaimCount);
        }
        Ok(audit::faults(&self.stage(&figures), &roles, claims))
    }

    /// Compares exactly the end of `figures[index]`, whose fate is `fate`, with a `time` that is
    /// given as a birth or death is.
    ///
    /// # Panics
    ///
    /// May panic if `fate` did not come from these figures.
    pub fn cmp_end(
        &self,
        figures: &[impl Figure],
        index: usize,
        fate: &Fate,
        time: f64,
    ) -> Ordering {
        let stage = self.stage(&figures);
        stage.end(index, fate).cmp(&stage.moment(time))
    }

    fn stage<'a>(&self, cast: &'a dyn Cast) -> Stage<'a> {
        let Self {
            period,
            truce,
            divisor,
        } = *self;
        Stage {
            cast,
            period,
            truce,
            divisor,
        }
    }

    fn roles(&self, cast: &dyn Cast, len: usize) -> Result<Vec<Role>, ChoiceError> {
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
        if let Some((item, value, _)) = settings.into_iter().find(|setting| !setting.2) {
            return Err(ChoiceError::Setting { item, value });
        }
        if i32::try_from(len).is_err() {
            return Err(ChoiceError::TooManyFigures(len));
        }
        cast.roles(self.period)
    }
}
