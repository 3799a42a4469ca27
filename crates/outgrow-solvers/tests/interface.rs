//! What all solvers share: names, refusals, the ledger and the stored result.

use outgrow_geometry::{Bounds, Disk, Shape, Square};
use outgrow_solvers::{
    Bucketed, Catalog, Fast, Ledger, Quadratic, SOLVER_NAMES, Simulation, SolveError, Solver,
};

/// An interval whose bounds are whatever it is told.
struct Span(Bounds<1>);

impl Shape for Span {
    type Bounds = Bounds<1>;

    fn bounds(&self) -> Bounds<1> {
        self.0
    }

    fn touch_time(&self, other: &Self) -> f64 {
        (self.0.anchor() - other.0.anchor()).norm() / 2.0
    }
}

fn row_of_disks() -> [Disk; 3] {
    [0.0, 2.0, 5.0].map(|x| Disk::new([x, 0.0], 1.0).unwrap())
}

#[test]
fn every_solver_refuses_the_same_input_with_the_same_error() {
    let at = |x: f64| Bounds::ball([x], 1.0);
    let refusal = |bounds: [Bounds<1>; 3]| {
        let solvers: [&dyn Solver<Span>; 4] = [
            &Fast::new(),
            &Simulation::new(),
            &Quadratic::new(),
            &Bucketed::new(),
        ];
        let errors = solvers.map(|solver| solver.solve(&bounds.map(Span)).unwrap_err());
        assert!(
            errors
                .iter()
                .all(|error| error.to_string() == errors[0].to_string())
        );
        errors[0].clone()
    };
    let error = refusal([at(0.0), at(f64::NAN), at(f64::INFINITY)]);
    assert!(matches!(error, SolveError::InvalidBounds { index: 1, .. }));
    for last in [at(2.0), at(2.0).wrapped(20.0)] {
        let error = refusal([at(0.0).wrapped(10.0), at(1.0).wrapped(10.0), last]);
        assert!(matches!(error, SolveError::MixedPeriods { index: 2, .. }));
    }
}

#[test]
fn the_list_of_names_is_that_of_the_solvers() {
    let solvers = Square::solvers();
    assert_eq!(
        Vec::from_iter(solvers.iter().map(Solver::name)),
        SOLVER_NAMES
    );
    for &name in SOLVER_NAMES {
        assert_eq!(Square::solver_named(name).unwrap().name(), name);
    }
    assert!(Square::solver_named("Fast").is_none());
}

#[test]
fn boxes_and_references_are_solvers() {
    fn last_time(solver: impl Solver<Disk>) -> f64 {
        solver.solve(&row_of_disks()).unwrap().time(2)
    }
    let boxed: Box<dyn Solver<Disk>> = Box::new(Quadratic::new());
    assert_eq!([last_time(&*boxed), last_time(boxed)], [2.5; 2]);
}

#[test]
#[should_panic(expected = "more important")]
fn ledger_refuses_a_lesser_rival() {
    Ledger::new(&row_of_disks()).unwrap().offer(0, 1);
}

#[test]
#[should_panic(expected = "eliminator of shape 2 was offered before")]
fn ledger_refuses_an_eliminator_that_was_gone() {
    let disks = row_of_disks();
    let mut ledger = Ledger::new(&disks).unwrap();
    ledger.offer(2, 1);
    ledger.offer(1, 0);
    ledger.finish();
}

#[cfg(feature = "serde")]
mod stored {
    use outgrow_solvers::Elimination;
    use serde_json::json;

    use super::*;

    /// Time and eliminator unless it survives, and rank.
    type Entry = (Option<(f64, u32)>, u32);

    fn read(entries: &[Entry]) -> Result<Elimination, String> {
        let entry = |&(fate, rank): &Entry| {
            let (time, eliminator) = fate.unzip();
            json!({"time": time, "eliminator": eliminator, "rank": rank})
        };
        serde_json::from_value(entries.iter().map(entry).collect())
            .map_err(|error| error.to_string())
    }

    #[test]
    fn ranks_that_contradict_the_fates_are_refused() {
        let by = |time, eliminator| Some((time, eliminator));
        let cases: [(&[Entry], &str); 6] = [
            (
                &[(None, 0), (by(1.0, 0), 1)],
                "shape 1 ranks after a shape that lasts longer",
            ),
            (
                &[(None, 2), (by(2.0, 0), 0), (by(1.0, 0), 1)],
                "shape 2 ranks after a shape that lasts longer",
            ),
            (
                &[(None, 1), (None, 0)],
                "shape 0 ranks after a less important",
            ),
            (
                &[(None, 2), (by(0.0, 0), 1), (by(0.0, 0), 0)],
                "shape 1 ranks after a less important",
            ),
            (
                &[(None, 2), (by(1.0, 0), 0), (by(2.0, 1), 1)],
                "shape 2 ranks after its eliminator",
            ),
            (
                &[(None, 2), (by(0.0, 0), 0), (by(0.0, 1), 1)],
                "shape 2 ranks after its eliminator",
            ),
        ];
        for (entries, cause) in cases {
            let error = read(entries).unwrap_err();
            assert!(error.starts_with(cause), "{error}");
        }
    }

    #[test]
    fn true_results_with_near_ties_come_back_equal() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut tenth = || f64::from(rng.u8(1..30)) / 10.0;
        for count in [0, 1, 2, 500] {
            let disk = |_| Disk::new([tenth(), tenth()], tenth()).unwrap();
            let result = Quadratic::new()
                .solve(&Vec::from_iter((0..count).map(disk)))
                .unwrap();
            let stored = serde_json::to_value(&result).unwrap();
            assert_eq!(
                serde_json::from_value::<Elimination>(stored).unwrap(),
                result
            );
        }
    }
}
