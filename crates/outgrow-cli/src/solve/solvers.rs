//! Choosing a solver by name, for shapes whose type is known only at run time.

use std::num::NonZeroUsize;

use clap::Args;
use outgrow::{Bounds, Bucketed, Catalog, Claim, Elimination, Fault, Monitor, Shape, Solver};

use crate::failure::Failure;

const SOLVERS: [&str; 7] = [
    "fast",
    "simulation",
    "quadratic",
    "bucketed",
    "range-tree",
    "quadtree",
    "compressed-quadtree",
];

#[derive(Args, Default)]
pub(crate) struct SolverArgs {
    /// The algorithm; all give the same result [default: fast]
    #[arg(long, value_parser = SOLVERS, help_heading = "Shapes")]
    solver: Option<String>,

    /// Shapes in each bucket of the bucketed solver [default: a root of their number]
    #[arg(long, value_name = "N", help_heading = "Shapes")]
    bucket_size: Option<NonZeroUsize>,
}

impl SolverArgs {
    pub(super) fn check(&self) -> Result<(), Failure> {
        if self.bucket_size.is_some() && self.name() != "bucketed" {
            return Err(Failure::usage("--bucket-size needs --solver bucketed"));
        }
        Ok(())
    }

    pub(crate) fn is_given(&self) -> bool {
        self.solver.is_some()
    }

    fn name(&self) -> &str {
        self.solver.as_deref().unwrap_or(SOLVERS[0])
    }
}

/// Shapes of one type, most important first.
pub(crate) trait Shapes {
    fn solve(&self, args: &SolverArgs, monitor: &Monitor<'_>) -> Result<Elimination, Failure>;

    fn verify(&self, claims: &[Claim]) -> Vec<Fault>;
}

pub(super) struct Typed<S> {
    pub(super) shapes: Vec<S>,
    /// What to call them in a message.
    pub(super) kind: String,
}

impl<S: Catalog + Shape<Bounds = Bounds<D>>, const D: usize> Shapes for Typed<S> {
    fn solve(&self, args: &SolverArgs, monitor: &Monitor<'_>) -> Result<Elimination, Failure> {
        if let Some(size) = args.bucket_size {
            return Ok(Bucketed::new()
                .with_bucket_size(size)
                .solve_with(&self.shapes, monitor)?);
        }
        let solvers = S::solvers();
        let Some(solver) = solvers.iter().find(|solver| solver.name() == args.name()) else {
            let able: Vec<&str> = solvers.iter().map(|solver| solver.name()).collect();
            return Err(Failure::usage(format!(
                "the {} solver can't take {}; these can: {}",
                args.name(),
                self.kind,
                able.join(", ")
            )));
        };
        Ok(solver.solve_with(&self.shapes, monitor)?)
    }

    fn verify(&self, claims: &[Claim]) -> Vec<Fault> {
        outgrow::verify(&self.shapes, claims)
    }
}
