//! Everything that computes elimination times of disks, behind one interface.

use std::hint::black_box;

use outgrow_benches::{
    Input, Outcome, as_squares, event_driven_times, solver_named, typical_seconds,
};
use outgrow_geometry::Disk;
use outgrow_solvers::{Catalog, RangeTree, SolveError, Solver};

pub(crate) enum Contender {
    Solver(Box<dyn Solver<Disk>>),
    /// It takes no disks, so it is given the squares with the same centres and rates.
    RangeTree,
    EventQueue,
}

impl Contender {
    pub(crate) fn all() -> Vec<Self> {
        let solvers = Disk::solvers().into_iter().map(Self::Solver);
        solvers.chain([Self::RangeTree, Self::EventQueue]).collect()
    }

    pub(crate) fn named(name: &str) -> Outcome<Self> {
        Ok(Self::Solver(solver_named(name)?))
    }

    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Solver(solver) => solver.name(),
            Self::RangeTree => "range-tree (squares)",
            Self::EventQueue => "event queue on rstar",
        }
    }

    pub(crate) fn input(&self, disks: Vec<Disk>) -> Input {
        match self {
            Self::RangeTree => Input::Squares(as_squares(&disks)),
            _ => Input::Disks(disks),
        }
    }

    /// Solves what [`input`](Self::input) returned.
    pub(crate) fn run(&self, input: &Input) -> Result<(), SolveError> {
        match (self, input) {
            (Self::Solver(solver), Input::Disks(disks)) => drop(black_box(solver.solve(disks)?)),
            (Self::RangeTree, Input::Squares(squares)) => {
                drop(black_box(RangeTree::new().solve(squares)?))
            }
            (Self::EventQueue, Input::Disks(disks)) => drop(black_box(event_driven_times(disks))),
            _ => unreachable!("the input is another contender's"),
        }
        Ok(())
    }

    /// The seconds that it takes, or `None` if it refuses for want of memory.
    pub(crate) fn time(&self, disks: Vec<Disk>, patience: f64) -> Outcome<Option<f64>> {
        let input = self.input(disks);
        match typical_seconds(patience, || self.run(&input)) {
            Err(SolveError::MemoryLimit { .. }) => Ok(None),
            time => Ok(Some(time?)),
        }
    }
}
