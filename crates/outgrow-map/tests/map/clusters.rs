//! The index on labels with choices, and the hidden labels that each shown one stands for.

use fastrand::Rng;
use outgrow_map::{LabelIndex, Projection, Viewport};

use crate::definition::Sheet;

#[test]
fn index_lists_labels_by_their_side_and_range() {
    let mut rng = Rng::with_seed(2);
    for seed in 0..60 {
        let labels = Sheet::random(seed, 300).place();
        let minzooms = labels.minzooms().unwrap();
        let index = LabelIndex::new(&labels, &minzooms);
        let turns = if labels.layout().projection() == Projection::Mercator {
            -4..=4
        } else {
            0..=0
        };
        for _ in 0..20 {
            let zoom = f64::from(rng.u8(..16)) / 2.0;
            let world = labels.layout().tile_size() * zoom.exp2();
            let center = labels
                .position(rng.usize(..300))
                .map(|at| at + rng.f64() * 20.0 / world);
            let half = [rng.f64() * 60.0, rng.f64() * 60.0];
            let is_visible = |&label: &usize| {
                let parts = [
                    labels.icon_box(label),
                    labels.text_box(label, labels.anchor(&minzooms, label)),
                ];
                let side = |side: usize, pick: fn(f64, f64) -> f64| {
                    parts
                        .iter()
                        .flatten()
                        .map(|part| part[side])
                        .reduce(pick)
                        .unwrap()
                };
                let way = (labels.position(label) - center) * world;
                let meets = |axis: usize, way: f64| {
                    way + side(axis, f64::min) <= half[axis]
                        && way + side(axis + 2, f64::max) >= -half[axis]
                };
                (minzooms.minzoom(label)..labels.zoom_range(label).end).contains(&zoom)
                    && meets(1, way.y)
                    && turns
                        .clone()
                        .any(|turn| meets(0, way.x + f64::from(turn) * world))
            };
            let viewport = Viewport::new(
                labels.coordinates(center),
                zoom,
                half.map(|half| 2.0 * half),
            )
            .unwrap();
            assert_eq!(
                index.visible(&viewport),
                (0..300).filter(is_visible).collect::<Vec<_>>(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn cluster_holds_the_hidden_labels_whose_chain_reaches_it_first() {
    for seed in 0..60 {
        let labels = Sheet::random(seed, 200).place();
        let minzooms = labels.minzooms().unwrap();
        let index = LabelIndex::new(&labels, &minzooms);
        for zoom in [0.0, 1.0, 2.5, 4.0, 9.0] {
            let is_hidden = |label: usize| minzooms.minzoom(label) > zoom;
            let mut expected = vec![Vec::new(); 200];
            for label in (0..200).filter(|&label| is_hidden(label)) {
                let mut chain =
                    std::iter::successors(Some(label), |&label| minzooms.hidden_by(label));
                if let Some(shown) = chain.find(|&label| !is_hidden(label)) {
                    expected[shown].push(label);
                }
            }
            for (label, expected) in expected
                .iter()
                .enumerate()
                .filter(|&(label, _)| !is_hidden(label))
            {
                let cluster = index.cluster(label, zoom);
                let zooms = expected.iter().map(|&label| minzooms.minzoom(label));
                assert_eq!(
                    (cluster.len(), &cluster.labels()),
                    (expected.len(), expected),
                    "seed {seed}"
                );
                assert_eq!(
                    cluster.next_zoom(),
                    zooms.filter(|zoom| zoom.is_finite()).reduce(f64::min)
                );
            }
        }
    }
}
