//! Running solvers, and comparing what they return bit for bit.

use outgrow_solvers::{Elimination, SolveError, Solver};

use crate::contenders::Contenders;

pub(crate) fn solve<S>(solver: &dyn Solver<S>, shapes: &[S]) -> Elimination {
    solver
        .solve(shapes)
        .unwrap_or_else(|error| panic!("{} refused: {error}", solver.name()))
}

/// The result of each solver that takes these `shapes`, with its name and settings.
pub(crate) fn of_every_solver<S: Contenders>(shapes: &[S]) -> Vec<(String, Elimination)> {
    let solvers = S::contenders();
    assert!(
        solvers.len() >= 3,
        "simulation, quadratic and fast take every shape"
    );
    solvers
        .iter()
        .filter_map(|solver| match solver.solve(shapes) {
            // That this refusal is right has a test of its own.
            Err(SolveError::NoCommonPoint { .. }) => None,
            result => Some((format!("{solver:?}"), result.unwrap())),
        })
        .collect()
}

#[track_caller]
pub(crate) fn assert_same(found: &Elimination, expected: &Elimination, context: &str) {
    assert_eq!(found.len(), expected.len(), "{context}");
    for i in 0..expected.len() {
        let fate = |of: &Elimination| (of.time(i), of.time(i).to_bits(), of.eliminator(i));
        assert_eq!(
            fate(found),
            fate(expected),
            "{context}: the fate of shape {i}"
        );
    }
    for i in 0..expected.len() {
        assert_eq!(
            found.rank(i),
            expected.rank(i),
            "{context}: the rank of shape {i}"
        );
    }
}
