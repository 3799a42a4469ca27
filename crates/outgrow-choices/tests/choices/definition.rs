//! The solver and the verifier against the oracle, on mixtures of all rules.

use fastrand::Rng;
use outgrow_choices::{Claim, Fate, Head, Role};
use outgrow_threads as threads;

use crate::rational::Time;
use crate::world::{Figure, Form, Shape, World};
use crate::{oracle, verified};

/// `OUTGROW_SEEDS=100` tries a hundred times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("OUTGROW_SEEDS").map_or(1, |times| times.parse().unwrap())
}

fn agrees_with_oracle(world: &World, seed: u64) -> Vec<Fate> {
    let (rules, figures) = (world.rules(), world.composites());
    let fates = rules.solve(&figures).unwrap();
    for (figure, (fate, truth)) in fates.iter().zip(oracle::solve(world)).enumerate() {
        let cause = fate.eliminator().map(|rival| (rival, fate.is_by_key()));
        let case = format!("seed {seed}, figure {figure}");
        assert_eq!(
            (fate.lives(), fate.alternative(), cause),
            (truth.lives, truth.alternative, truth.cause),
            "{case}"
        );
        let is_turned = |shape: &Shape| matches!(shape.form, Form::Turned(..));
        let shapes = |it: &Figure| {
            it.alternatives
                .iter()
                .flat_map(|it| &it.1)
                .chain(&it.fixed)
                .any(is_turned)
        };
        let error = if world.figures.iter().any(shapes) {
            1e-11
        } else {
            4.0 * f64::EPSILON
        };
        let [low, high] = [1.0 - error, 1.0 + error].map(|it| Time::given(fate.time() * it, 1.0));
        assert!(low <= truth.end && truth.end <= high, "{case}");
        let near = fate.time() * world.divisor;
        assert_eq!(
            rules.cmp_end(fate, near),
            truth.end.cmp(&Time::given(near, world.divisor)),
            "{case}"
        );
    }
    let claims: Vec<Claim> = fates.iter().map(Claim::from).collect();
    assert_eq!(rules.verify(&figures, &claims).unwrap(), [], "seed {seed}");
    fates
}

#[test]
fn small_worlds_agree_with_brute_force() {
    let fates = threads::map(seeds(500), |seed| {
        agrees_with_oracle(
            &World::random(seed, 8, [0, 1, 3, 6][seed as usize % 4]),
            seed,
        )
    });
    let count = |is: fn(&Fate) -> bool| fates.iter().flatten().filter(|fate| is(fate)).count();
    assert!(count(|fate| fate.lives() && fate.is_by_key()) > 20);
    assert!(count(|fate| fate.lives() && fate.alternative() > 7) > 10);
    assert!(count(|fate| !fate.lives()) > 400);
}

#[test]
fn worlds_that_fill_a_tree_agree_with_brute_force() {
    threads::map(seeds(12), |seed| {
        agrees_with_oracle(&World::random(seed, 70, [1, 12][seed as usize % 2]), seed)
    });
}

#[test]
fn tied_piles_that_are_born_in_turn_agree_with_brute_force() {
    threads::map(seeds(60), |seed| {
        let mut rng = Rng::with_seed(seed);
        let (jitter, disorder) = ([0.0, 0.3][rng.usize(..2)], [1, 3, 12][rng.usize(..3)]);
        let mut world = World::random(seed, 24, 0);
        world.period = None;
        for (index, figure) in (0_u8..).zip(&mut world.figures) {
            let name = |side: f64| {
                Shape::plain(Form::Rect([side, 0.0], [side + f64::from(index % 3), 1.0]))
            };
            *figure = Figure {
                head: Head {
                    anchor: [jitter * f64::from(rng.u8(..3)), f64::from(rng.u8(..8) / 7)],
                    birth: 0.8_f64.powi((index + rng.u8(..disorder)).into()),
                    death: [2.0, 2.0, 2.0, 0.5][rng.usize(..4)],
                    alternatives: 2,
                },
                role: Role {
                    tier: Some(0),
                    owner: (seed % 5 == 0).then_some(u32::from(index / 2)),
                    ..Role::default()
                },
                fixed: vec![Shape::plain(Form::Rect([-1.0; 2], [1.0; 2]))],
                alternatives: [1.0, -4.0]
                    .map(|side| (Default::default(), vec![name(side)]))
                    .into(),
            };
        }
        agrees_with_oracle(&world, seed);
        assert_other_orders_are_caught(&world, &mut rng);
    });
}

/// Large enough for drafts, packed trees and bands.
#[test]
fn large_worlds_pass_the_verifier_and_do_not_depend_on_the_threads() {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(3)
        .build()
        .unwrap();
    for seed in seeds(10) {
        let world = World::random(seed, 2_000, [8, 40][seed as usize % 2]);
        let (rules, figures) = (world.rules(), world.composites());
        let times = |fates: &[Fate]| {
            fates
                .iter()
                .map(|fate| fate.time().to_bits())
                .collect::<Vec<_>>()
        };
        let (fates, again) = (
            verified(rules, &figures),
            pool.install(|| rules.solve(&figures).unwrap()),
        );
        assert!(
            fates == again && times(&fates) == times(&again),
            "seed {seed}"
        );
    }
}

#[test]
fn any_forged_claim_is_caught() {
    threads::map(seeds(300), |seed| {
        let (world, mut rng) = (World::random(seed, 10, 3), Rng::with_seed(seed));
        let (rules, figures) = (world.rules(), world.composites());
        let fates = rules.solve(&figures).unwrap();
        for (figure, fate) in fates.iter().enumerate() {
            let at = |time: f64| Some(time..=time);
            let end = at(fate.time()).filter(|_| fate.lives());
            let (rival, alternative) = (fate.eliminator(), fate.alternative());
            let anytime = Some(0.0..=f64::INFINITY);
            let forged = match rng.u8(..6) {
                0 => Claim::new(end.xor(anytime), rival, alternative),
                1 => Claim::new(
                    at(fate.time().min(1e300) * (1.0 + 1e-10)),
                    rival,
                    alternative,
                ),
                2 => Claim::new(anytime, rival.xor(Some(rng.usize(..11))), alternative),
                3 => Claim::new(
                    end,
                    Some((rival.unwrap_or(0) + rng.usize(1..11)) % 11),
                    alternative,
                ),
                _ => Claim::new(anytime, rival, if alternative > 0 { 0 } else { 1 }),
            };
            let mut claims: Vec<Claim> = fates.iter().map(Claim::from).collect();
            claims[figure] = forged;
            assert_ne!(
                rules.verify(&figures, &claims).unwrap(),
                [],
                "seed {seed}, figure {figure}"
            );
        }
        assert_other_orders_are_caught(&world, &mut rng);
    });
}

/// The result for tiers that are cut in two is consistent in itself, but may have turns wrong.
fn assert_other_orders_are_caught(world: &World, rng: &mut Rng) {
    let (rules, mut cut) = (world.rules(), world.clone());
    for figure in &mut cut.figures[rng.usize(1..world.figures.len())..] {
        figure.role.tier = figure.role.tier.map(|tier| tier + 100);
    }
    let [truth, other] = [world, &cut].map(|world| rules.solve(&world.composites()).unwrap());
    let claims: Vec<Claim> = other.iter().map(Claim::from).collect();
    let faults = rules.verify(&world.composites(), &claims).unwrap();
    let shown = |fates: &[Fate]| {
        fates
            .iter()
            .map(|it| it.lives().then(|| it.clone()))
            .collect::<Vec<_>>()
    };
    assert!(!faults.is_empty() || shown(&truth) == shown(&other));
}

#[test]
fn claim_that_a_figure_never_lives_need_not_say_why() {
    let world = World::random(2, 40, 1);
    let (rules, figures) = (world.rules(), world.composites());
    let fates = rules.solve(&figures).unwrap();
    assert!(
        fates
            .iter()
            .any(|fate| !fate.lives() && fate.eliminator().is_some())
    );
    let claim = |fate: &Fate| {
        if fate.lives() {
            fate.into()
        } else {
            Claim::new(None, None, 63)
        }
    };
    assert_eq!(
        rules
            .verify(&figures, &Vec::from_iter(fates.iter().map(claim)))
            .unwrap(),
        []
    );
}
