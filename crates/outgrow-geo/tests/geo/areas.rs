use std::f64::consts::TAU;

use outgrow_geo::Surface::{Mercator, Plane};
use outgrow_geo::{Geometry, Region};

use crate::labels::{assert_near, depth};
use crate::parsed;

fn region(ring: &[[f64; 2]]) -> Region {
    let polygon = Geometry::Polygon(vec![ring.iter().map(|&xy| xy.into()).collect()]);
    polygon.region(Plane).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!(
        (found / expected - 1.0).abs() < 1e-5,
        "{found} is not {expected}"
    );
}

#[test]
fn the_globe_has_the_published_measures_of_wgs_84() {
    let world = parsed("POLYGON ((-180 -90,180 -90,180 90,-180 90))");
    assert_close(world.area(Mercator), 510_065_621.7);
    let north = parsed("POLYGON ((-180 0,-90 0,0 0,90 0))");
    assert_close(north.area(Mercator), 510_065_621.7 / 2.0);
    assert_close(
        parsed("LINESTRING (-180 0,180 0)").length(Mercator),
        40_075.017,
    );
    assert_close(parsed("LINESTRING (7 0,7 90)").length(Mercator), 10_001.966);
}

#[test]
fn measures_are_the_same_across_the_antimeridian() {
    let here = parsed("POLYGON ((-1 50,2 50,1 53),(0 51,1 51,1 52))");
    let there = parsed("POLYGON ((179 50,-178 50,-179 53),(180 51,-179 51,-179 52))");
    assert_close(there.area(Mercator), here.area(Mercator));
    assert_close(there.length(Mercator), here.length(Mercator));
}

#[test]
fn parts_add_up_and_holes_do_not_count() {
    let all = parsed(
        "GEOMETRYCOLLECTION (POINT (9 9),LINESTRING (0 0,3 4),\
         MULTIPOLYGON (((0 0,4 0,4 4,0 4),(1 1,2 1,2 2,1 2)),((5 0,5 1,6 1,6 0))))",
    );
    assert_eq!([all.area(Plane), all.length(Plane)], [16.0, 29.0]);
    let point = parsed("POINT (1 2)");
    assert_eq!([point.area(Mercator), point.length(Mercator)], [0.0; 2]);
}

#[test]
fn the_size_is_that_of_the_labelled_part_on_the_map() {
    let both = parsed("MULTIPOLYGON (((0 0,1 0,1 1,0 1)),((10 59,12 59,12 61,10 61)))");
    assert_near(both.region(Mercator).unwrap().size(), [2.0, 4.0]);
    assert_eq!(both.region(Plane).unwrap().size(), [2.0, 2.0]);
    for flat in [
        "LINESTRING (0 0,1 1)",
        "POLYGON ((0 0,4 0,0 0))",
        "POINT (1 2)",
    ] {
        assert!(parsed(flat).region(Plane).is_none());
    }
}

#[test]
fn parts_that_meet_at_the_antimeridian_are_one_polygon() {
    let island = "((0 0,3 0,3 2,0 2))";
    let west = "((178 -1,180 -1,180 1,178 1))";
    let east = "((-179.9999999 -1,-178 -1,-178 1,-179.9999999 1))";
    let region = parsed(&format!("MULTIPOLYGON ({island},{east},{west})")).region(Mercator);
    let region = region.unwrap();
    assert_near(region.size(), [4.0, 2.0]);
    assert_near(region.pole().map(f64::abs), [180.0, 0.0]);

    let apart = "((-180 1,-178.5 1,-178.5 2,-180 2))";
    let region = parsed(&format!("MULTIPOLYGON ({apart},{west})")).region(Mercator);
    assert_near(region.unwrap().pole(), [179.0, 0.0]);
}

#[test]
fn a_polygon_that_is_cut_at_the_antimeridian_is_labelled_as_the_whole() {
    // A comb, whose teeth are parts of their own, and whose back has a shore on the seam.
    let whole = "POLYGON ((177 0,186 0,186 2,180 2,180 5,183 5,183 9,177 9))";
    let cut = "MULTIPOLYGON (((-180 0,-174 0,-174 2,-180 2)),((-180 5,-177 5,-177 9,-180 9)),\
               ((177 0,180 0,180 9,177 9)))";
    let [whole, cut] = [whole, cut].map(|text| parsed(text).region(Mercator).unwrap());
    assert_eq!(cut.size(), whole.size());
    assert_near(cut.pole(), whole.pole());
}

#[test]
fn inner_points_have_room_and_lie_apart() {
    let mut random = fastrand::Rng::with_seed(3);
    for corners in (4..80).step_by(3) {
        let corner = |step| {
            let (angle, radius) = (
                TAU * f64::from(step) / f64::from(corners),
                0.3 + random.f64(),
            );
            [radius * angle.cos(), radius * angle.sin()]
        };
        let ring: Vec<_> = (0..corners).map(corner).collect();
        let region = region(&ring);
        let (points, deepest) = (region.inner_points(), depth(&ring, region.pole()));
        assert!((6..=12).contains(&points.len()), "{}", points.len());
        assert_eq!(points[0].room, region.size());
        for (index, inner) in points.iter().enumerate() {
            assert!(depth(&ring, inner.point) > 0.299 * deepest);
            assert!(
                (0..2)
                    .all(|axis| 0.0 < inner.room[axis] && inner.room[axis] <= region.size()[axis])
            );
            for other in &points[..index] {
                let [dx, dy] = [0, 1].map(|axis| inner.point[axis] - other.point[axis]);
                assert!(dx.hypot(dy) > 0.249 * deepest);
            }
        }
    }
}

#[test]
fn a_central_point_goes_before_a_remote_pole_only_if_it_has_comparable_room() {
    let boot = |leg: f64| {
        let ring = [[-leg, 0.0], [leg, 0.0], [leg, 26.0], [2.0, 26.0]];
        region(
            &[
                &ring[..],
                &[[2.0, 30.0], [-2.0, 30.0], [-2.0, 26.0], [-leg, 26.0]],
            ]
            .concat(),
        )
    };
    let wide = boot(1.5);
    assert!(wide.pole()[1] > 27.0 && (wide.inner_points()[0].point[1] - 15.5).abs() < 1.5);
    let thin = boot(0.7);
    assert_eq!(thin.inner_points()[0].point, thin.pole());
}

#[test]
fn paths_run_on_across_the_antimeridian_and_rings_are_closed() {
    let all = "GEOMETRYCOLLECTION (POINT (1 1),LINESTRING (179 0,-179 0),POLYGON ((0 0,1 0,1 60)))";
    let [line, ring] = &parsed(all).paths(Mercator)[..] else {
        panic!("not two paths")
    };
    assert_eq!(
        (&line.points[..], line.is_ring),
        (&[[179.0, 0.0], [181.0, 0.0]][..], false)
    );
    assert_eq!((ring.points[3], ring.is_ring), ([0.0; 2], true));
    assert_near(ring.points[2], [1.0, 75.46]);
}
