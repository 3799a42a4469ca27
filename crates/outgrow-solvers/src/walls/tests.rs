//! Slabs of every size against the recurrence, on inputs full of ties.

use fastrand::Rng;
use outgrow_geometry::{Rect, WrappedRect};

use super::*;
use crate::Quadratic;

/// Each shape's eliminator with slabs of this `size`.
fn eliminators<S: Shape<Bounds = Bounds<2>>>(shapes: &[S], size: usize) -> Vec<Option<usize>> {
    let boxes = Boxes::of(&shapes, 0..shapes.len() as u32).unwrap();
    let (mut found, meter) = (vec![None; shapes.len()], Meter::unlimited());
    let outcome = remove_victims(boxes, size, &meter, &mut |[victim, by]| {
        assert_eq!(found[victim as usize].replace(by as usize), None);
        Ok(())
    });
    assert!(outcome.is_ok());
    found
}

fn assert_agrees<S: Shape<Bounds = Bounds<2>> + std::fmt::Debug>(shapes: &[S]) {
    let expected = Quadratic::new().solve(shapes).unwrap();
    let by_definition = Vec::from_iter((0..shapes.len()).map(|it| expected.eliminator(it)));
    for size in [1, 4, 16, 128] {
        assert!(
            eliminators(shapes, size) == by_definition,
            "{size}: {shapes:?}"
        );
    }
    assert_eq!(Walls::new().solve(shapes).unwrap(), expected);
}

const CASES: usize = 1000;

/// The half sides that the boxes of one input choose from: equal, whole, flat, needles and near ties.
const PALETTES: [&[f64]; 7] = [
    &[1.0],
    &[1.0, 2.0, 3.0],
    &[0.0, 1.0, 2.0],
    &[0.0, 0.0, 0.0, 1.0],
    &[1e-9, 1e-9, 1.0, 3.0, 1e9],
    &[0.1, 0.2, 0.3, 0.7],
    &[1e-100, 1.0, 1e100],
];

/// Boxes on a lattice within ±`side` steps, which is often so small that they share anchors.
fn lattice_boxes(rng: &mut Rng, side: i32, step: f64) -> Vec<Rect<2>> {
    let (palette, height) = (
        rng.choice(PALETTES).unwrap(),
        rng.choice([0, 2, side, 99]).unwrap(),
    );
    let offset = [0; 2].map(|_| rng.choice([0.0, 0.0, 4.0, -0.3]).unwrap());
    let are_needles = rng.bool();
    let count = rng.choice([2, 8, 30, 30, 150]).unwrap();
    let draw = |_| {
        let anchor = [side, height].map(|side| step * f64::from(rng.i32(-side..=side)));
        let thin = [rng.bool(); 2];
        let thin = [are_needles && thin[0], are_needles && !thin[1]];
        let [min, max] = [-1.0, 1.0].map(|sign: f64| {
            let mut half = |is_thin| {
                palette[if is_thin {
                    0
                } else {
                    rng.usize(..palette.len())
                }]
            };
            [0, 1].map(|axis| offset[axis] + sign * half(thin[axis]))
        });
        Rect::new(anchor, min, max).unwrap()
    };
    (0..count).map(draw).collect()
}

#[test]
fn lattices_twins_flat_boxes_needles_and_offsets_get_the_fates_of_the_recurrence() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..CASES {
        let (side, step) = (rng.choice([0, 1, 3, 8, 99]), rng.choice([1.0, 0.1, 1e90]));
        assert_agrees(&lattice_boxes(&mut rng, side.unwrap(), step.unwrap()));
    }
}

#[test]
fn boxes_on_a_cylinder_meet_across_its_seam() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..CASES {
        let (side, step) = (
            rng.choice([1, 3, 8, 99]).unwrap(),
            rng.choice([1.0, 0.1]).unwrap(),
        );
        let period = step * f64::from(2 * side + rng.i32(0..2));
        let boxes = lattice_boxes(&mut rng, side, step).into_iter();
        assert_agrees(&Vec::from_iter(
            boxes.map(|it| WrappedRect::new(it, period).unwrap()),
        ));
    }
}

#[test]
fn outlines_without_a_common_point_are_refused_by_a_disjoint_pair() {
    let spanning = |low, high| Rect::new([0.0; 2], [-1.0, low], [1.0, high]).unwrap();
    let error = Walls::new().solve(&[spanning(-9.0, 9.0), spanning(2.0, 3.0), spanning(0.0, 1.0)]);
    assert_eq!(error, Err(SolveError::NoCommonPoint { indices: [1, 2] }));
    assert!(
        Walls::new()
            .solve(&[spanning(1.0, 3.0), spanning(0.0, 1.0)])
            .is_ok()
    );
}

#[test]
fn other_shapes_are_refused() {
    let disk = outgrow_geometry::Disk::new([0.0; 2], 1.0).unwrap();
    assert_eq!(
        Walls::new().solve(&[disk]),
        Err(SolveError::NotABox { index: 0 })
    );
}
