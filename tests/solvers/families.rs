//! The benchmarks' input families, at sizes where `fast` recurses and splits work among threads.

use outgrow_benches::{FAMILIES, on_threads, with_shapes};
use outgrow_solvers::{Claim, Fast, Quadratic, verify};

use crate::contenders::every_fast;
use crate::outcome::{assert_same, solve};

#[test]
fn fast_matches_quadratic_on_every_family_with_every_instruction_set() {
    for family in FAMILIES {
        let input = family.generate(2500);
        let expected = with_shapes!(&input, |shapes| solve(&Quadratic::new(), shapes));
        for fast in every_fast() {
            let context = format!("{fast:?} on {}", family.name);
            assert_same(&input.solve(&fast), &expected, &context);
        }
    }
}

#[test]
fn large_inputs_have_one_verified_answer_on_any_threads_and_instruction_set() {
    for family in FAMILIES {
        let input = family.generate(30_000);
        let expected = on_threads(1, || input.solve(&Fast::new()));
        let faults = with_shapes!(&input, |shapes| verify(shapes, &Claim::all(&expected)));
        assert_eq!(faults.first(), None, "{}", family.name);
        for (fast, threads) in every_fast().iter().zip([2, 5, 3].into_iter().cycle()) {
            let context = format!("{fast:?} on {}, {threads} threads", family.name);
            assert_same(
                &on_threads(threads, || input.solve(fast)),
                &expected,
                &context,
            );
        }
    }
}
