//! The verifier finds a single overlooked touch, even in a result that is otherwise consistent.

use outgrow_geometry::{Bounds, Shape, TouchTime};
use outgrow_solvers::{Claim, Elimination, verify};

/// What a solver would claim if it never looked at `victim` together with its true eliminator.
fn forge<S: Shape>(shapes: &[S], truth: &Elimination, victim: usize) -> Vec<Claim> {
    let mut fates: Vec<Option<(TouchTime<'_, S>, usize)>> = Vec::new();
    for (i, shape) in shapes.iter().enumerate() {
        let touches = (0..i)
            .filter(|&j| (i, Some(j)) != (victim, truth.eliminator(victim)))
            .map(|j| (TouchTime::new(shape, &shapes[j]), j));
        let first = touches
            .filter(|(time, j)| {
                time.value().is_finite() && fates[*j].as_ref().is_none_or(|(end, _)| time < end)
            })
            .min();
        fates.push(first);
    }
    let claims = fates
        .into_iter()
        .map(|fate| fate.map(|(time, j)| Claim::new(time.value(), Some(j))));
    claims
        .map(|claim| claim.unwrap_or(Claim::new(f64::INFINITY, None)))
        .collect()
}

pub(crate) fn assert_caught<S: Shape<Bounds = Bounds<D>>, const D: usize>(
    shapes: &[S],
    truth: &Elimination,
) {
    let victims = (0..shapes.len())
        .rev()
        .filter(|&i| truth.eliminator(i).is_some());
    for victim in victims.step_by(11) {
        let faults = verify(shapes, &forge(shapes, truth, victim));
        let pairs: Vec<_> = faults
            .iter()
            .map(|fault| (fault.shape(), fault.other()))
            .collect();
        assert_eq!(pairs, [(victim, truth.eliminator(victim))]);
    }
}
