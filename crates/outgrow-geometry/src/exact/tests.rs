use super::dyadic::Dyadic;
use super::estimate::Estimate;
use super::expansion::Expansion;
use super::refined::Refined;
use super::unrounded::Unrounded;
use super::*;

/// `((a - b)(c + d))² - ((e - f)(g + h))²`, the form of a comparison between balls.
struct Quartic([f64; 8]);

impl Predicate for Quartic {
    fn evaluate<N: Number>(&self) -> N {
        let [a, b, c, d, e, f, g, h] = self.0.map(N::from);
        let (left, right) = ((a - b) * (c + d), (e - f) * (g + h));
        left.clone() * left - right.clone() * right
    }
}

#[test]
fn every_stage_that_is_certain_agrees_with_big_integers() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut certain = [0; 4];
    for _ in 0..30_000 {
        let scale = [1.0, 1.0, 0.1, 1e-75, 1e-81, 1e76, 1e-160, 1e150][rng.usize(..8)];
        let [a, b, c, d] = [(); 4].map(|()| match rng.u8(..8) {
            0 => rng.f64() * 1e-30,
            1 | 2 => rng.f64() * scale,
            _ => f64::from(rng.i8(-4..5)) * scale,
        });
        let mut values = [a, b, c, d, c, -d, a, -b];
        let changed = &mut values[rng.usize(..8)];
        *changed = [*changed, changed.next_up(), *changed * 1.5][rng.usize(..3)];
        let quartic = Quartic(values);
        let truth = quartic.evaluate::<Dyadic>().cmp_zero();
        let stages = [
            quartic.evaluate::<Estimate>().sign(),
            quartic.evaluate::<Unrounded>().sign(),
            quartic.evaluate::<Refined>().sign(),
            quartic.evaluate::<Expansion>().sign(),
        ];
        for (stage, answer) in stages.into_iter().enumerate() {
            assert!(
                answer.is_none_or(|answer| answer == truth),
                "stage {stage}: {values:?}"
            );
            certain[stage] += usize::from(answer.is_some());
        }
        assert_eq!(sign(&quartic), truth);
    }
    assert!(certain.iter().all(|&count| count > 500), "{certain:?}");
}

#[test]
fn a_difference_of_one_last_place_needs_no_expansion() {
    for step in 2..500 {
        let [a, b, c, d] = [step, 1, 3, 2 * step].map(|k| f64::from(k) * 0.1);
        let near_tie = Quartic([a, b, c, d, c, -d, a.next_up(), -b]);
        assert_eq!(near_tie.evaluate::<Refined>().sign(), Some(Ordering::Less));
    }
}

#[test]
fn ties_on_a_decimal_lattice_need_no_big_integers() {
    for step in 1..500 {
        let [a, b, c, d] = [step, 1, 3, 2 * step].map(|k| f64::from(k) * 0.1);
        let tie = Quartic([a, b, c, d, c, -d, a, -b]);
        assert_eq!(tie.evaluate::<Expansion>().sign(), Some(Ordering::Equal));
    }
}

#[test]
fn big_integers_keep_the_smallest_and_largest_f64() {
    let [tiny, huge] = [f64::from_bits(1), f64::MAX].map(Dyadic::from);
    assert!(
        (huge.clone() + tiny.clone() - huge.clone())
            .cmp_zero()
            .is_gt()
    );
    assert!((huge.clone() - tiny - huge).cmp_zero().is_lt());
}
