//! Every solver reports its progress, and stops when it is told to.

use std::ops::ControlFlow;
use std::sync::Mutex;

use outgrow_benches::{as_squares, uniform_disks};
use outgrow_solvers::{Catalog, Elimination, Fast, Monitor, SolveError, Solver};

/// Solves, cancelling from report number `cancel_at` on, and returns the reports too.
fn watch<S>(
    solver: &dyn Solver<S>,
    shapes: &[S],
    cancel_at: usize,
) -> (Result<Elimination, SolveError>, Vec<f64>) {
    let reports = Mutex::new(Vec::new());
    let result = solver.solve_with(
        shapes,
        &Monitor::new().on_progress(|fraction| {
            let mut reports = reports.lock().unwrap();
            reports.push(fraction);
            if reports.len() > cancel_at {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        }),
    );
    (result, reports.into_inner().unwrap())
}

/// Returns the reports of a whole run.
fn check<S>(solver: &dyn Solver<S>, shapes: &[S]) -> Vec<f64> {
    let context = format!("{} on {} shapes", solver.name(), shapes.len());
    let (result, reports) = watch(solver, shapes, usize::MAX);
    assert!(
        result == solver.solve(shapes),
        "{context}: watching changed the result"
    );
    assert!(
        reports.is_sorted() && reports.iter().all(|&fraction| fraction >= 0.0),
        "{context}: {reports:?}"
    );
    assert_eq!(reports.last(), Some(&1.0), "{context}");
    for cancel_at in [0, reports.len() / 2] {
        let (result, seen) = watch(solver, shapes, cancel_at);
        assert_eq!(result.err(), Some(SolveError::Cancelled), "{context}");
        // Each other thread may have one report on its way.
        assert!(
            seen.len() <= cancel_at + rayon::current_num_threads(),
            "{context}: it went on"
        );
    }
    reports
}

fn check_every_solver<S: Catalog>(shapes: &[S]) {
    for solver in S::solvers() {
        for n in [0, 1, 30, shapes.len()] {
            check(solver.as_ref(), &shapes[..n]);
        }
    }
}

#[test]
fn progress_rises_to_one_and_a_break_cancels() {
    let disks = uniform_disks(600);
    check_every_solver(&disks);
    check_every_solver(&as_squares(&disks));
}

#[test]
fn long_run_of_fast_reports_along_the_way() {
    let reports = check(&Fast::new(), &uniform_disks(60_000));
    let between = reports
        .iter()
        .filter(|&&fraction| 0.0 < fraction && fraction < 1.0);
    assert!(between.count() >= 3, "{reports:?}");
}
