use fastrand::Rng;
use outgrow_map::{Label, LabelIndex, Layout, Projection, Viewport};

use crate::oracle::RandomMap;

#[test]
fn index_finds_what_a_scan_of_the_screen_finds() {
    let mut found = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let map = RandomMap::new(seed, [1, 16, 17, 33, 49, 600][seed as usize % 6]);
        let zooms = map.labels.minzooms().unwrap();
        let index = LabelIndex::new(&map.labels, &zooms);
        for _ in 0..30 {
            let (center, zoom) = (rng.usize(..zooms.len()), 16.0 * rng.f64().powi(2));
            let size = [0; 2].map(|_| 600.0 * rng.f64());
            let middle =
                map.labels.position(center) * map.labels.layout().tile_size() * zoom.exp2();
            let meets = |(at, half): &([f64; 2], [f64; 2])| {
                (0..2).all(|a| (at[a] - middle[a]).abs() <= half[a] + size[a] / 2.0)
            };
            let expected: Vec<_> = (0..zooms.len())
                .filter(|&i| zooms.minzoom(i) <= zoom && map.on_screen(i, zoom).iter().any(meets))
                .collect();
            assert_eq!(
                index.visible(&Viewport::new(map.points[center], zoom, size).unwrap()),
                expected,
                "seed {seed}"
            );
            found += expected.len();
        }
    }
    assert!(found > 5000);
}

#[test]
fn box_that_only_reaches_in_across_the_antimeridian_is_visible() {
    let labels = Layout::new()
        .place(&[Label::rect([179.0, 0.0], 200.0, 10.0)])
        .unwrap();
    let index = LabelIndex::new(&labels, &labels.minzooms().unwrap());
    // At zoom 5 the box ends 2.24° east of its point, and the viewport starts 1.1° west of its centre.
    let visible =
        |longitude| index.visible(&Viewport::new([longitude, 0.0], 5.0, [100.0, 100.0]).unwrap());
    assert_eq!(
        [visible(-177.7), visible(-177.6), visible(542.3)],
        [vec![0], vec![], vec![0]]
    );
}

#[test]
fn label_is_listed_once_from_its_minzoom_on() {
    let labels = Layout::new()
        .place(&[0.0, 1.0, 0.0].map(|x| Label::text([x, 0.0], "Ely")))
        .unwrap();
    let zooms = labels.minzooms().unwrap();
    let index = LabelIndex::new(&labels, &zooms);
    let visible = |zoom| index.visible(&Viewport::new([0.0, 0.0], zoom, [1e6, 1e6]).unwrap());
    assert_eq!(visible(zooms.minzoom(1)), [0, 1]);
    assert_eq!(
        [
            visible(zooms.minzoom(1).next_down()),
            visible(1e300),
            visible(-1e300)
        ],
        [vec![0], vec![0], vec![]]
    );
}

#[test]
fn empty_map_shows_nothing() {
    let labels = Layout::new().place(&[]).unwrap();
    let index = LabelIndex::new(&labels, &labels.minzooms().unwrap());
    assert!(
        index
            .visible(&Viewport::new([0.0, 0.0], 3.0, [100.0, 100.0]).unwrap())
            .is_empty()
    );
}

#[test]
fn bounds_find_what_the_viewport_between_them_finds() {
    let mut found = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let map = RandomMap::new(seed, 300);
        let index = LabelIndex::new(&map.labels, &map.labels.minzooms().unwrap());
        for center in (0..300).filter(|&at| (0.1..0.9).contains(&map.labels.position(at).y)) {
            let (zoom, half) = (3.0 + 9.0 * rng.f64(), 0.8 * rng.f64());
            let tile = map.labels.layout().tile_size();
            let (at, reach) = (map.labels.position(center), half / zoom.exp2());
            let low = map.labels.coordinates([at.x - reach, at.y + reach]);
            let high = map.labels.coordinates([at.x + reach, at.y - reach]);
            let viewport = Viewport::new(map.points[center], zoom, [2.0 * half * tile; 2]);
            let within = index.within([low.x, low.y, high.x, high.y], zoom..=zoom);
            assert_eq!(within, Ok(index.visible(&viewport.unwrap())), "seed {seed}");
            found += within.unwrap().len();
        }
    }
    assert!(found > 5000);
}

#[test]
fn bounds_take_a_span_of_zooms_and_cross_the_antimeridian() {
    let places = [
        Label::text([179.0, 0.0], "Early").with_show_until(5.0),
        Label::text([-179.0, 0.0], "Late").with_show_from(6.0),
        Label::text([0.0, 0.0], "Far"),
    ];
    let labels = Layout::new().place(&places).unwrap();
    let index = LabelIndex::new(&labels, &labels.minzooms().unwrap());
    let within = |zooms| index.within([170.0, -1.0, -170.0, 1.0], zooms);
    assert_eq!(within(4.9..=6.0), Ok(vec![0, 1]));
    assert_eq!(within(5.0..=5.9), Ok(vec![]));
    assert!(within(6.0..=5.0).is_err() && within(f64::NAN..=5.0).is_err());
}

#[test]
fn labels_on_one_line_or_point_or_at_tiny_gaps_are_all_found() {
    let layout = Layout::new().with_projection(Projection::Plane);
    type Abscissa = fn(usize) -> f64;
    let crowds: [(Layout, Abscissa); 3] = [
        (layout.clone(), |at| (at % 50 * at) as f64),
        (layout.clone().with_show_all(3.0), |at| (at / 290) as f64),
        (layout, |at| (-0.4 * at as f64).exp2()),
    ];
    for (layout, x) in crowds {
        let labels = (layout.place_with(300, |at| Label::disk([x(at), 0.0], 9.0))).unwrap();
        let zooms = labels.minzooms().unwrap();
        let index = LabelIndex::new(&labels, &zooms);
        let finite = zooms.as_slice().iter().filter(|zoom| zoom.is_finite());
        for zoom in finite.flat_map(|&zoom| [zoom, zoom.next_down()]) {
            let shown = Vec::from_iter((0..300).filter(|&at| zooms.minzoom(at) <= zoom));
            let found = index.within([-1.0, -1.0, 1e5, 1.0], zoom..=zoom).unwrap();
            assert_eq!(found, shown, "zoom {zoom}");
        }
    }
}
