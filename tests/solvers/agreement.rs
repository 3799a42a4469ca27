//! One answer: on awkward inputs of every shape, every solver returns what the simulation does, and
//! the verifier accepts that and nothing else.

use outgrow_geometry::{Ball, Bounds, Cap, Cube, Ellipse, Polygon, Rect, Shape, WrappedRect};
use outgrow_solvers::{Claim, Quadratic, Simulation, verify};

use crate::contenders::{Contenders, every_fast};
use crate::forgeries;
use crate::outcome::{assert_same, of_every_solver, solve};
use crate::strategies::{Drawn, Palette, for_inputs};

fn check<S: Drawn + Contenders + Shape<Bounds = Bounds<D>>, const D: usize>(cases: u32) {
    for_inputs(Palette::awkward(), 0..40, cases, |shapes: &[S]| {
        let oracle = solve(&Simulation::new(), shapes);
        assert_eq!(verify(shapes, &Claim::all(&oracle)), []);
        forgeries::assert_caught(shapes, &oracle);
        for (solver, result) in of_every_solver(shapes) {
            assert_same(&result, &oracle, &solver);
        }
    });
    // Small inputs never reach the trees and kernels of `fast`.
    for_inputs(Palette::awkward(), 200..900, cases / 6, |shapes: &[S]| {
        let expected = solve(&Quadratic::new(), shapes);
        assert_eq!(verify(shapes, &Claim::all(&expected)), []);
        for fast in every_fast() {
            assert_same(&solve(&fast, shapes), &expected, &format!("{fast:?}"));
        }
    });
}

macro_rules! solvers_agree_on {
    ($($name:ident: $shape:ty, $cases:literal;)*) => {
        mod solvers_agree_on {
            use super::*;
            $(#[test] fn $name() { check::<$shape, _>($cases) })*
        }
    };
}

solvers_agree_on! {
    balls_in_1d: Ball<1>, 60;
    disks: Ball<2>, 200;
    balls_in_3d: Ball<3>, 60;
    balls_in_4d: Ball<4>, 30;
    balls_in_5d: Ball<5>, 30;
    cubes_in_1d: Cube<1>, 60;
    squares: Cube<2>, 200;
    cubes_in_3d: Cube<3>, 60;
    cubes_in_4d: Cube<4>, 30;
    boxes_in_1d: Rect<1>, 60;
    boxes_in_2d: Rect<2>, 200;
    boxes_in_3d: Rect<3>, 60;
    wrapped_boxes: WrappedRect, 120;
    caps: Cap, 120;
    ellipses: Ellipse, 48;
    polygons: Polygon, 30;
}
