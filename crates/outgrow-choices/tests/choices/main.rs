//! The solver through its public interface.

mod disks;
mod piles;
mod refusals;

use outgrow_choices::{Claim, Composite, Fate, Rules};

/// Solves, and has the verifier confirm it.
fn verified(rules: Rules, figures: &[Composite]) -> Vec<Fate> {
    let fates = rules.solve(figures).unwrap();
    let claims: Vec<Claim> = fates.iter().map(Claim::from).collect();
    assert_eq!(rules.verify(figures, &claims).unwrap(), []);
    fates
}
