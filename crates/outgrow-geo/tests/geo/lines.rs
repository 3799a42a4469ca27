use std::f64::consts::TAU;

use outgrow_geo::Surface::{Mercator, Plane};
use outgrow_geo::{Courses, Geometry, Network, Site, Surface};

use crate::labels::assert_near;
use crate::parsed;

type Point = [f64; 2];

fn line(points: impl IntoIterator<Item = Point>) -> Geometry {
    Geometry::LineString(points.into_iter().map(Into::into).collect())
}

fn joined(surface: Surface, lines: impl IntoIterator<Item = Geometry>) -> Courses {
    let mut network = Network::new(surface);
    for (row, line) in (0..).zip(lines) {
        network.add(row, 0, &line);
    }
    network.join()
}

fn of_texts(surface: Surface, texts: &[&str]) -> Courses {
    joined(
        surface,
        texts
            .iter()
            .map(|text| parsed(&format!("LINESTRING ({text})"))),
    )
}

fn rows(courses: &Courses) -> Vec<Vec<u32>> {
    courses
        .iter()
        .map(|course| course.rows().collect())
        .collect()
}

fn river(random: &mut fastrand::Rng, vertices: usize, bend: f64) -> Vec<Point> {
    let (mut at, mut heading) = ([0.0; 2], random.f64() * TAU);
    let next = |_| {
        heading += bend * (random.f64() - 0.5);
        let length = 0.1 + random.f64();
        at = [
            at[0] + length * heading.cos(),
            at[1] + length * heading.sin(),
        ];
        at
    };
    (0..vertices).map(next).collect()
}

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The edge that a point is on, and the point's distance from the start.
fn find(points: &[Point], point: Point) -> (usize, f64) {
    let is_on =
        |e: &[Point]| distance(e[0], point) + distance(point, e[1]) - distance(e[0], e[1]) < 1e-12;
    let edge = points
        .windows(2)
        .position(is_on)
        .expect("the point is on the line");
    let before: f64 = points[..=edge]
        .windows(2)
        .map(|e| distance(e[0], e[1]))
        .sum();
    (edge, before + distance(points[edge], point))
}

/// The length of the span around a point in this direction, by small steps along the line.
fn span_by_steps(points: &[Point], centre: Point, direction: Point, slope: f64) -> f64 {
    let (edge, _) = find(points, centre);
    let [ux, uy] = direction.map(|value| value / distance(direction, [0.0; 2]));
    let reach = |vertices: Vec<&Point>| {
        let (mut before, mut farthest) = (centre, 0.0_f64);
        for &vertex in vertices {
            for step in 1..=200 {
                let at = |axis: usize| {
                    before[axis] + (vertex[axis] - before[axis]) * f64::from(step) / 200.0
                };
                let [x, y] = [at(0) - centre[0], at(1) - centre[1]];
                let along = (x * ux + y * uy).abs();
                if (y * ux - x * uy).abs() > slope * along + 1e-9 {
                    return farthest;
                }
                farthest = farthest.max(along);
            }
            before = vertex;
        }
        farthest
    };
    2.0 * reach(points[edge + 1..].iter().collect())
        .min(reach(points[..=edge].iter().rev().collect()))
}

fn length(site: &Site) -> f64 {
    distance(site.span, [0.0; 2])
}

#[test]
fn shuffled_and_reversed_segments_make_one_course() {
    let mut random = fastrand::Rng::with_seed(1);
    let points = river(&mut random, 201, 1.0);
    let mut order = Vec::from_iter(0..100);
    random.shuffle(&mut order);
    let segments = order.iter().map(|&at| {
        let mut segment = points[2 * at..=2 * at + 2].to_vec();
        if random.bool() {
            segment.reverse();
        }
        line(segment)
    });
    let courses = joined(Plane, segments);
    assert_eq!(courses.len(), 1);
    assert!((courses.get(0).length() - line(points.clone()).length(Plane)).abs() < 1e-9);
    for site in courses
        .get(0)
        .stations(0.2, 2.0)
        .iter()
        .flat_map(|station| &station.sites)
    {
        assert_eq!(order[site.row as usize], find(&points, site.point).0 / 2);
    }
}

#[test]
fn the_straightest_pair_continues_at_a_fork() {
    let fork = ["0 0,1 1", "-1 0,0 0", "0 0,0 -1", "1 0.1,0 0"];
    assert_eq!(rows(&of_texts(Plane, &fork)), [[2, 0], [1, 3]]);
    assert_eq!(rows(&of_texts(Plane, &["0 0,5 0", "5 0,0 0"])), [[0], [1]]);
}

#[test]
fn lines_of_different_keys_are_not_joined() {
    let mut network = Network::new(Plane);
    network.add(0, 7, &parsed("MULTILINESTRING ((0 0,1 0),(1 0,2 0))"));
    network.add(1, 8, &parsed("LINESTRING (2 0,3 0)"));
    let courses = network.join();
    let found = courses.iter().map(|course| (course.key(), course.length()));
    assert_eq!(Vec::from_iter(found), [(7, 2.0), (8, 1.0)]);
}

#[test]
fn a_junction_of_very_many_lines_joins_opposite_ones() {
    let spokes =
        (1..=20_000).flat_map(|y| [1.0, -1.0].map(|sign| [sign * 9e3, sign * f64::from(y)]));
    let courses = joined(Plane, spokes.map(|end| line([[0.0; 2], end])));
    assert!(
        rows(&courses)
            .iter()
            .all(|rows| rows.len() == 2 && rows[0] ^ rows[1] == 1)
    );
}

#[test]
fn a_course_runs_on_across_the_antimeridian() {
    for texts in [
        &["178 0,180 0", "-176 0,-180 0"][..],
        &["178 0,-177 0", "-177 0,-176 0"],
    ] {
        let courses = of_texts(Mercator, texts);
        let best = courses.get(0).stations(0.1, 9.0)[0].sites[0];
        assert_near(best.point, [-179.0, 0.0]);
        assert_near(best.span, [6.0, 0.0]);
    }
}

#[test]
fn a_ring_is_one_course_with_names_on_its_sides() {
    for texts in [
        &["0 0,4 0,4 4,0 4,0 0"][..],
        &["0 0,4 0,4 4", "0 0,0 4,4 4"],
    ] {
        let courses = of_texts(Plane, texts);
        assert_eq!((courses.len(), courses.get(0).length()), (1, 16.0));
        assert_eq!(
            length(&courses.get(0).stations(0.001, 99.0)[0].sites[0]),
            4.0
        );
    }
}

#[test]
fn what_has_no_length_gives_no_course() {
    let mut network = Network::new(Mercator);
    for text in [
        "LINESTRING (1 1,1 1)",
        "LINESTRING (1 1)",
        "POINT (1 1)",
        "POLYGON ((0 0,1 0,1 1))",
    ] {
        assert!(!network.add(0, 0, &parsed(text)));
    }
    assert!(network.join().is_empty());
}

#[test]
fn a_short_street_has_one_upright_station_with_sites_to_both_sides() {
    for (text, span) in [
        ("0 8,0 0", [0.0, 8.0]),
        ("0 0,0 8", [0.0, 8.0]),
        ("4 4,-4 4", [8.0, 0.0]),
    ] {
        let stations = of_texts(Plane, &[text]).get(0).stations(0.1, 100.0);
        let [station] = &stations[..] else {
            panic!("{stations:?}")
        };
        assert_eq!(
            (station.sites[0].point, station.sites[0].span),
            ([0.0, 4.0], span)
        );
        assert_eq!(station.sites.len(), 7);
    }
}

#[test]
fn every_span_is_the_stretch_that_stays_within_its_cone() {
    let mut random = fastrand::Rng::with_seed(4);
    for round in 0..40 {
        let slope = 0.05 + 0.3 * random.f64();
        let points = river(&mut random, 3 + 3 * round, [0.1, 0.6, 2.5][round % 3]);
        for station in joined(Plane, [line(points.clone())])
            .get(0)
            .stations(slope, 3.0)
        {
            for site in &station.sites {
                let expected = span_by_steps(&points, site.point, site.span, slope);
                assert!(site.span[0] >= 0.0 && length(site) > 0.0);
                assert!(length(site) <= expected + 0.02, "{site:?} {expected}");
                // Later stations stop at their neighbours.
                assert!(
                    station.level > 0 || length(site) >= expected - 1e-6,
                    "{site:?} {expected}"
                );
            }
        }
    }
}

#[test]
fn the_first_station_is_about_as_straight_as_any_edge_near_the_middle() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..10 {
        let points = river(&mut random, 200, 1.5);
        let straightest = points[60..140].windows(2).map(|edge| {
            let middle = [0, 1].map(|axis| edge[0][axis].midpoint(edge[1][axis]));
            span_by_steps(
                &points,
                middle,
                [0, 1].map(|axis| edge[1][axis] - edge[0][axis]),
                0.2,
            )
        });
        let found = joined(Plane, [line(points.clone())])
            .get(0)
            .stations(0.2, 999.0)[0]
            .sites[0];
        assert!(length(&found) > 0.7 * straightest.fold(0.0, f64::max));
    }
}

#[test]
fn a_finer_spacing_fills_the_gaps_level_by_level() {
    let points = river(&mut fastrand::Rng::with_seed(6), 500, 0.8);
    let courses = joined(Plane, [line(points.clone())]);
    for spacing in [40.0, 11.0, 2.0] {
        let stations = courses.get(0).stations(0.2, spacing);
        assert!(stations.is_sorted_by_key(|station| station.level));
        let mut places = Vec::from_iter(
            stations
                .iter()
                .map(|own| find(&points, own.sites[0].point).1),
        );
        places.sort_by(f64::total_cmp);
        for gap in places.windows(2).map(|pair| (pair[1] - pair[0]) / spacing) {
            assert!((0.999..2.001).contains(&gap), "{gap}");
        }
        assert!(places[0].max(courses.get(0).length() - places[places.len() - 1]) <= 1.5 * spacing);
    }
}

#[test]
fn names_repeat_by_default_until_a_line_has_a_hundred() {
    let courses = of_texts(Plane, &["0 0,1000 0", "0 1,10 1"]);
    // At zoom 7 there is room for 129 and 2 labels, and at zoom 8 for 257 and 3.
    assert_eq!(courses.repeat_until(1000.0), 7);
    assert_eq!(
        [1e12, 1e-3].map(|spacing| courses.repeat_until(spacing)),
        [18, 0]
    );
}

#[test]
fn lines_of_very_many_vertices_get_their_stations() {
    let shapes: [fn(f64) -> Point; 3] = [
        |t| [t, 0.0],
        |t| [t, t % 2.0],
        |t| [3e4 * (t / 3e4).cos(), 3e4 * (t / 3e4).sin()],
    ];
    for shape in shapes {
        let courses = joined(Plane, [line((0..100_000).map(|t| shape(f64::from(t))))]);
        let stations = courses.get(0).stations(0.2, courses.get(0).length() / 16.0);
        assert!((8..=17).contains(&stations.len()));
    }
}
