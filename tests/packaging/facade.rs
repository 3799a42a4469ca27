//! A program whose only dependency is the facade.

use outgrow::{Claim, Disk, Label, minzooms, solve, verify};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let disks = [Disk::new([0.0, 0.0], 1.0)?, Disk::new([6.0, 0.0], 2.0)?];
    let elimination = solve(&disks)?;
    assert_eq!(elimination.times(), [f64::INFINITY, 2.0]);
    assert_eq!(verify(&disks, &Claim::all(&elimination)), []);

    let paris = Label::text([2.35, 48.86], "Paris");
    let versailles = Label::text([2.13, 48.80], "Versailles");
    assert_eq!(minzooms(&[paris, versailles])?.hidden_by(1), Some(0));
    Ok(())
}
