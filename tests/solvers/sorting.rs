//! The reduction from sorting, by Ahn et al.
//!
//! A bottom row of slow shapes stands two units apart, and each number becomes the rate of a shape
//! one unit above its own. The faster that shape, the sooner it is eliminated.

use outgrow_geometry::{Disk, Square};

use crate::contenders::Contenders;
use crate::outcome;

fn check_sorts<S: Contenders>(shape: fn([f64; 2], f64) -> S) {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut numbers: Vec<f64> = (0..100).map(|_| 1.0 + rng.f64()).collect();
    // Neighbouring floats often have the same touch time in `f64`; the order must still part them.
    numbers.extend(numbers.clone().iter().map(|number| number.next_up()));
    rng.shuffle(&mut numbers);

    let n = numbers.len();
    let x = |i: usize| 2.0 * i as f64 + (i * i) as f64 / (10 * n.pow(3)) as f64;
    let bottom = (0..n).map(|i| shape([x(i), 0.0], 1.0));
    let top = (0..n).map(|i| shape([x(i), 1.0], numbers[i]));
    let shapes: Vec<S> = bottom.chain(top).collect();

    let mut descending = numbers.clone();
    descending.sort_by(|a, b| b.total_cmp(a));
    for (solver, result) in outcome::of_every_solver(&shapes) {
        for (i, number) in numbers.iter().enumerate() {
            assert_eq!(result.eliminator(n + i), Some(i), "{solver}");
            assert_eq!(descending.get(result.rank(n + i)), Some(number), "{solver}");
        }
    }
}

#[test]
fn elimination_order_of_disks_sorts_numbers() {
    check_sorts(|center, rate| Disk::new(center, rate).unwrap());
}

#[test]
fn elimination_order_of_squares_sorts_numbers() {
    check_sorts(|center, rate| Square::new(center, rate).unwrap());
}
