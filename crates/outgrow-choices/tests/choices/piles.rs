//! Many figures on few anchors, at any scale, with several fixed parts.

use fastrand::Rng;
use outgrow_choices::{Composite, Part, Rules};

use crate::verified;

fn figure(rng: &mut Rng, scale: f64, reach: i8, disks: bool) -> Composite {
    let part = |rng: &mut Rng| {
        let [x, y, width, height] =
            [-6..6, -6..6, 0..5, 0..5].map(|range| f64::from(rng.i8(range)));
        if disks {
            Part::disk([x, y], width + 0.5)
        } else {
            Part::rect([x, y], [x + width, y + height])
        }
    };
    let mut figure = Composite::new([(); 2].map(|()| scale * f64::from(rng.i8(-reach..=reach))));
    let count = rng.usize(1..=12);
    let fixed = rng.usize(..=count.min(3));
    for index in 0..count {
        let add = if index < fixed {
            Composite::with_part
        } else {
            Composite::with_alternative
        };
        figure = add(figure, part(rng));
    }
    let time = scale * f64::from(rng.u8(..6)) / 4.0;
    match rng.u8(..8) {
        0 => figure.with_birth(time),
        1 => figure.with_death(time),
        2 => figure.with_keep(true).with_death(time),
        _ => figure,
    }
}

#[test]
fn ties_at_extreme_scales_pass_the_verifier() {
    for seed in 0..240 {
        let mut rng = Rng::with_seed(seed);
        let scale = [1.0, 0.1, 1e-90, 3e90][rng.usize(..4)];
        let (reach, disks, tier_len) = (
            [0, 2, 20][rng.usize(..3)],
            rng.u8(..4) == 0,
            [1, 7, 1000][rng.usize(..3)],
        );
        let figures: Vec<_> = (0..150)
            .map(|index| figure(&mut rng, scale, reach, disks).with_tier(index / tier_len))
            .collect();
        let rules = if rng.bool() {
            Rules::new().with_period(scale * 41.0)
        } else {
            Rules::new()
        };
        verified(
            rules.with_truce(scale * [0.0, 0.25][rng.usize(..2)]),
            &figures,
        );
    }
}

#[test]
fn first_of_a_kept_pile_eliminates_unless_a_later_one_reaches_further() {
    let square =
        |x: f64, half: f64| Composite::new([x, 0.0]).with_part(Part::rect([-half; 2], [half; 2]));
    let mut figures = vec![square(0.0, 1.0).with_keep(true); 100];
    figures[60] = square(0.0, 3.0).with_keep(true);
    figures.extend([square(0.0, 1.0), square(8.0, 1.0)]);
    let fates = verified(Rules::new(), &figures);
    assert!(fates[..100].iter().all(|fate| fate.time() == f64::INFINITY));
    assert_eq!(
        (fates[100].lives(), fates[100].eliminator()),
        (false, Some(0))
    );
    assert_eq!(
        (fates[101].time(), fates[101].eliminator()),
        (2.0, Some(60))
    );
}
