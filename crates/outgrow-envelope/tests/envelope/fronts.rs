//! The tree of fronts against trying them all, and the order of arrivals against integers.

use fastrand::Rng;
use outgrow_envelope::{Arrival, Front, FrontTree, Ray, Span};

/// Small whole numbers, so that many fronts are parallel or meet in one point.
fn front(rng: &mut Rng, rank: u32) -> Front {
    Front {
        position: f64::from(rng.i8(0..7)),
        speed: f64::from(rng.i8(-4..3)),
        rank,
    }
}

#[test]
fn a_search_finds_the_least_arrival_while_fronts_are_removed() {
    let rng = &mut Rng::with_seed(1);
    for count in (0..40).cycle().take(400) {
        let mut ranks = Vec::from_iter(0..=count as u32);
        rng.shuffle(&mut ranks);
        let fronts = Vec::from_iter(ranks[1..].iter().map(|&rank| front(rng, rank)));
        let (mut tree, mut present) = (FrontTree::new(&fronts), vec![true; count]);
        for _ in 0..count {
            let (front, detour) = (front(rng, ranks[0]), rng.choice([0.0, 7.0]).unwrap());
            let (ray, mut spans) = (Ray { front, detour }, vec![Span::root(count)]);
            while let Some(span) = spans.pop() {
                spans.extend(span.halves().into_iter().flatten());
                let items = span.items().filter(|&item| item < count && present[item]);
                let least = items.map(|item| ray.arrival(fronts[item])).min();
                let found = tree.first(span, &ray);
                assert_eq!(
                    found.map(|it| it.1),
                    least.filter(|&it| it < Arrival::NEVER)
                );
                assert!(
                    found.is_none_or(|(item, at)| present[item] && ray.arrival(fronts[item]) == at)
                );
                let deadline = ray.arrival(fronts[rng.usize(..count)]);
                let is_reached = least.is_some_and(|it| it < deadline);
                assert_eq!(tree.is_reached(span, &ray, &deadline), is_reached);
            }
            let item = rng.usize(..count);
            tree.remove(item);
            present[item] = false;
        }
    }
}

#[test]
fn arrivals_order_as_if_lower_ranks_had_far_thicker_pads() {
    // No pad can outweigh a difference of the real times, or of two multiples of a thicker pad.
    const UNIT: i128 = 1 << 60;
    let pad = |front: Front| UNIT >> (12 * (front.rank + 1));
    let rng = &mut Rng::with_seed(2);
    let mut draw = || loop {
        let [chaser, target] = [rng.u32(..4), rng.u32(..4)].map(|rank| front(rng, rank));
        let (gap, speed) = (
            target.position - chaser.position,
            chaser.speed - target.speed,
        );
        if gap > 0.0 && speed > 0.0 && chaser.rank != target.rank {
            let padded = gap as i128 * UNIT - pad(chaser) - pad(target);
            break (Ray::from(chaser).arrival(target), padded, speed as i128);
        }
    };
    for _ in 0..20_000 {
        let [(a, a_gap, a_speed), (b, b_gap, b_speed)] = [draw(), draw()];
        assert_eq!(
            a.cmp(&b),
            (a_gap * b_speed).cmp(&(b_gap * a_speed)),
            "{a:?} {b:?}"
        );
    }
}
