use std::f64::consts::TAU;

use outgrow_geo::Surface::{Mercator, Plane};
use outgrow_geo::{Geometry, Surface};

use crate::parsed;

fn label(text: &str, surface: Surface) -> [f64; 2] {
    parsed(text).label_point(surface).unwrap()
}

#[track_caller]
pub(crate) fn assert_near(found: [f64; 2], expected: [f64; 2]) {
    let away = (found[0] - expected[0]).hypot(found[1] - expected[1]);
    assert!(away < 0.05, "{found:?} is not {expected:?}");
}

/// The distance to a ring's edges, negative outside, by the winding angle.
pub(crate) fn depth(ring: &[[f64; 2]], [x, y]: [f64; 2]) -> f64 {
    let (mut angle, mut nearest) = (0.0, f64::INFINITY);
    for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let [ax, ay, bx, by] = [a[0] - x, a[1] - y, b[0] - x, b[1] - y];
        let (cross, dot) = (ax * by - ay * bx, ax * bx + ay * by);
        angle += cross.atan2(dot);
        nearest = nearest.min(ax.hypot(ay));
        if dot < (ax * ax + ay * ay).min(bx * bx + by * by) {
            nearest = nearest.min(cross.abs() / (ax - bx).hypot(ay - by));
        }
    }
    if f64::abs(angle) > 3.0 {
        nearest
    } else {
        -nearest
    }
}

fn pole(ring: &[[f64; 2]]) -> [f64; 2] {
    let polygon = Geometry::Polygon(vec![ring.iter().map(|&xy| xy.into()).collect()]);
    polygon.label_point(Plane).unwrap()
}

#[test]
fn no_point_of_a_grid_is_deeper_than_the_label() {
    let mut random = fastrand::Rng::with_seed(2);
    for corners in (4..100).step_by(3) {
        let corner = |step| {
            let (angle, radius) = (
                TAU * f64::from(step) / f64::from(corners),
                0.05 + random.f64(),
            );
            [radius * angle.cos(), radius * angle.sin()]
        };
        let ring: Vec<_> = (0..corners).map(corner).collect();
        let grid = (0..3600).map(|at| [at % 60, at / 60].map(|step| f64::from(step) / 30.0 - 1.0));
        let deepest = grid.map(|point| depth(&ring, point)).fold(0.0, f64::max);
        assert!(depth(&ring, pole(&ring)) * 1.001 >= deepest, "{ring:?}");
    }
}

#[test]
fn a_rectangle_is_labelled_at_its_centre_at_any_scale() {
    for scale in [1e-300, 1.0, 1e300] {
        let ring = [[0.0, 0.0], [10.0, 0.0], [10.0, 2.0], [0.0, 2.0]];
        let found = pole(&ring.map(|xy| xy.map(|value| value * scale)));
        assert_near(found.map(|value| value / scale), [5.0, 1.0]);
    }
}

#[test]
fn the_label_of_a_bent_sliver_is_inside_it() {
    let ring = [[0.0, 0.0], [1.0, 1.0], [2.0, 0.0], [1.0, 1.0 + 1e-9]];
    assert!(depth(&ring, pole(&ring)) > 0.0);
}

#[test]
fn the_largest_part_is_measured_without_its_holes() {
    let frame = "((0 0,10 0,10 10,0 10),(1 1,9 1,9 9,1 9))";
    let both = format!("MULTIPOLYGON ({frame},((20 0,28 0,28 8,20 8)))");
    assert_near(label(&both, Plane), [24.0, 4.0]);
}

#[test]
fn sizes_and_distances_are_those_on_the_map() {
    let both = "MULTIPOLYGON (((0 -6,10 -6,10 6,0 6)),((0 70,10 70,10 80,0 80)))";
    assert_near(label(both, Plane), [5.0, 0.0]);
    assert_near(label(both, Mercator), [5.0, 75.84]);
    assert_near(label("LINESTRING (0 0,0 80)", Mercator), [0.0, 57.05]);
}

#[test]
fn shapes_may_cross_the_antimeridian() {
    for (text, expected) in [
        ("POLYGON ((175 -5,-165 -5,-165 5,175 5))", [-175.0, 0.0]),
        ("POLYGON ((175 -5,195 -5,195 5,175 5))", [-175.0, 0.0]),
        (
            "POLYGON ((175 -5,180 -5,-180 -5,-165 -5,-165 5,-180 5,180 5,175 5))",
            [-175.0, 0.0],
        ),
        (
            "POLYGON ((170 -5,-170 -5,-170 5,170 5),(-171 -4,-171 4,180 4,180 -4))",
            [175.0, 0.0],
        ),
        ("LINESTRING (178 0,-176 0)", [-179.0, 0.0]),
        ("MULTIPOINT (170 0,-179 0,-170 0)", [-179.0, 0.0]),
    ] {
        assert_near(label(text, Mercator), expected);
    }
}

#[test]
fn wide_shapes_are_not_taken_to_cross_it() {
    assert_near(
        label("POLYGON ((-180 -90,180 -90,180 90,-180 90))", Mercator),
        [0.0, 0.0],
    );
    assert_near(
        label("POLYGON ((-30 -5,170 -5,170 5,-30 5))", Mercator),
        [70.0, 0.0],
    );
    assert_near(label("LINESTRING (-180 23,180 23)", Mercator), [0.0, 23.0]);
}

#[test]
fn a_ring_around_a_pole_encloses_it() {
    let cut = "POLYGON ((-180 -70,0 -70,180 -70,180 -90,-180 -90))";
    assert_near(label(cut, Mercator), [0.0, -80.03]);
    assert_near(
        label("POLYGON ((-180 -70,-90 -70,0 -70,90 -70))", Mercator),
        [0.0, -80.03],
    );
}

#[test]
fn what_is_off_the_map_keeps_its_place() {
    assert_near(
        label("POLYGON ((0 86,2 86,2 88,0 88))", Mercator),
        [1.0, 87.0],
    );
    assert_near(label("LINESTRING (0 5000,0 7000)", Mercator), [0.0, 6000.0]);
}

#[test]
fn the_highest_dimension_that_has_a_size_decides() {
    for (text, expected) in [
        ("MULTILINESTRING ((9 9,9 8),(0 0,1 0,1 3))", [1.0, 1.0]),
        (
            "GEOMETRYCOLLECTION (POINT (9 9),LINESTRING (0 0,99 0),POLYGON ((0 0,2 0,2 2,0 2)))",
            [1.0, 1.0],
        ),
        (
            "GEOMETRYCOLLECTION (POINT (9 9),LINESTRING (0 0,8 0))",
            [4.0, 0.0],
        ),
        ("POLYGON ((0 0,4 0,0 0))", [4.0, 0.0]),
        ("POLYGON ((3 3,3 3,3 3))", [3.0, 3.0]),
        ("MULTIPOINT (0 0,4 0,9 0)", [4.0, 0.0]),
    ] {
        assert_near(label(text, Plane), expected);
    }
}
