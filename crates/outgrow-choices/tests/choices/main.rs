//! The solver through its public interface.

mod definition;
mod disks;
mod oracle;
mod piles;
mod rational;
mod refusals;
mod world;

use outgrow_choices::{Claim, Composite, Fate, Rules};

/// Solves, and has the verifier confirm it.
fn verified(rules: Rules, figures: &[Composite]) -> Vec<Fate> {
    let fates = rules.solve(figures).unwrap();
    let claims: Vec<Claim> = fates.iter().map(Claim::from).collect();
    assert_eq!(rules.verify(figures, &claims).unwrap(), []);
    fates
}
