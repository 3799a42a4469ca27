//! Choosing a solver by name, for shapes whose type is known only at run time.

use outgrow_geometry::{Bounds, Shape};
use outgrow_solvers::{Catalog, Claim, Elimination, Fault, Monitor, SolveError, Solver};

use crate::error::Error;
use crate::options::Options;

type Solved = Result<Elimination, SolveError>;

/// Shapes of one type, most important first.
pub(crate) trait Shapes: Send {
    /// The outer error is that of the options.
    fn solve(&self, options: &Options, monitor: &Monitor<'_>) -> Result<Solved, Error>;

    fn verify(&self, claims: &[Claim]) -> Vec<Fault>;
}

pub(super) struct Typed<S> {
    pub(super) shapes: Vec<S>,
    /// What to call them in a message.
    pub(super) kind: String,
}

impl<S: Catalog + Shape<Bounds = Bounds<D>> + Send, const D: usize> Shapes for Typed<S> {
    fn solve(&self, options: &Options, monitor: &Monitor<'_>) -> Result<Solved, Error> {
        #[cfg(not(feature = "all-solvers"))]
        let solvers = [outgrow_solvers::Fast::new()];
        #[cfg(feature = "all-solvers")]
        let solvers = match options.bucket_size {
            Some(size) => {
                vec![Box::new(outgrow_solvers::Bucketed::new().with_bucket_size(size)) as _]
            }
            None => S::solvers(),
        };
        let names: Vec<&str> = solvers.iter().map(Solver::<S>::name).collect();
        let chosen = choose(options, &names, &self.kind)?;
        Ok(solvers[chosen].solve_with(&self.shapes, monitor))
    }

    fn verify(&self, claims: &[Claim]) -> Vec<Fault> {
        outgrow_solvers::verify(&self.shapes, claims)
    }
}

/// The place among the `able` of the solver that the options name. The first is the default.
fn choose(options: &Options, able: &[&str], kind: &str) -> Result<usize, Error> {
    let wanted = options.solver.map_or(able[0], |solver| solver.name());
    able.iter().position(|&name| name == wanted).ok_or_else(|| {
        let able = able.join(", ");
        Error::usage(format!(
            "the {wanted} solver can't take {kind}; these can: {able}"
        ))
    })
}
