use std::ops::ControlFlow;
use std::sync::Mutex;

use outgrow_map::{Anchor, Label, Layout, MapError, Minzooms, Projection};
use outgrow_solvers::SolveError;

use crate::oracle::RandomMap;

fn bare() -> Layout {
    Layout::new().with_padding(0.0)
}

fn solve(layout: &Layout, labels: &[Label<'_>]) -> Minzooms {
    layout.place(labels).unwrap().minzooms().unwrap()
}

/// A box and a disk, each 32 pixels across.
const OUTLINES: [fn([f64; 2]) -> Label<'static>; 2] =
    [|at| Label::rect(at, 32.0, 32.0), |at| Label::disk(at, 16.0)];

#[test]
fn shown_labels_never_overlap_and_a_hidden_one_is_flush_with_its_hider() {
    for seed in 0..60 {
        let map = RandomMap::new(seed, 70);
        let zooms = map.labels.minzooms().unwrap();
        for a in 0..zooms.len() {
            let zoom = zooms.minzoom(a);
            assert_eq!(zooms.hidden_by(a).is_none(), zoom == 0.0);
            if let Some(hider) = zooms.hidden_by(a) {
                assert!(
                    hider < a
                        && map.groups[hider] == map.groups[a]
                        && zooms.minzoom(hider) <= zoom + 1e-12
                );
                let gap = map.gap(a, hider, zoom.min(20.0));
                assert!(
                    gap < 1e-5 && (zoom == f64::INFINITY || gap > -1e-5),
                    "seed {seed}, label {a}: gap {gap}"
                );
            }
            for b in (0..a).filter(|&b| map.groups[b] == map.groups[a]) {
                let both = zoom.max(zooms.minzoom(b));
                for zoom in [0.0, 0.01, 0.4, 1.3, 3.0]
                    .map(|step| both + step)
                    .into_iter()
                    .filter(|&zoom| zoom < 24.0)
                {
                    assert!(
                        map.gap(a, b, zoom) > -1e-5,
                        "seed {seed}: {a} and {b} overlap at zoom {zoom}"
                    );
                }
            }
        }
    }
}

#[test]
fn labels_flush_at_a_whole_zoom_get_that_zoom_and_one_ulp_closer_get_more() {
    for outline in OUTLINES {
        for zoom in [0.0, 3.0, 17.0] {
            let flush = 32.0 * 360.0 / 512.0 / f64::exp2(zoom);
            let minzoom =
                |x: f64| solve(&bare(), &[outline([0.0, 10.0]), outline([x, 10.0])]).minzoom(1);
            assert_eq!(minzoom(flush), zoom);
            assert_eq!(minzoom(flush.next_up()), zoom);
            assert!(minzoom(flush.next_down()) > zoom && minzoom(flush.next_down()) < zoom + 1e-12);
        }
    }
}

#[test]
fn minzoom_is_never_below_the_exact_value() {
    for width in 1..500 {
        // One pixel apart at zoom 0, so flush where 2^zoom = width.
        let labels = [0.0, 360.0 / 512.0].map(|x| Label::rect([x, 0.0], f64::from(width), 1.0));
        let (zoom, exact) = (solve(&bare(), &labels).minzoom(1), f64::from(width).log2());
        assert!(
            zoom < exact + 1e-12
                && if u32::is_power_of_two(width) {
                    zoom == exact
                } else {
                    zoom > exact
                }
        );
    }
}

#[test]
fn half_the_tile_size_adds_exactly_one() {
    let points = RandomMap::new(1, 300).points;
    let labels: Vec<_> = points
        .iter()
        .map(|&point| Label::text(point, "Ely"))
        .collect();
    let (large, small) = (
        solve(&Layout::new(), &labels),
        solve(&Layout::new().with_tile_size(256.0), &labels),
    );
    let hidden: Vec<_> = (0..labels.len())
        .filter(|&i| large.minzoom(i) > 0.0)
        .collect();
    assert!(
        hidden.len() > 200
            && hidden
                .iter()
                .all(|&i| small.minzoom(i) == large.minzoom(i) + 1.0)
    );
}

#[test]
fn labels_collide_across_the_antimeridian() {
    for outline in OUTLINES {
        let minzoom = |a, b| solve(&bare(), &[outline([a, 0.0]), outline([b, 0.0])]).minzoom(1);
        assert_eq!(minzoom(179.75, -179.5), minzoom(0.0, 0.75));
        assert_eq!(
            minzoom(180.0_f64.next_down(), -180.0),
            minzoom(0.0, 180.0 - 180.0_f64.next_down())
        );
        assert_eq!(
            [
                minzoom(190.0, -170.0),
                minzoom(180.0, -180.0),
                minzoom(-890.0, -170.0)
            ],
            [f64::INFINITY; 3]
        );
    }
}

#[test]
fn regular_row_thins_out_by_halves() {
    for outline in OUTLINES {
        let labels: Vec<_> = (0..9)
            .map(|i| outline([179.0 + f64::from(i) * 45.0 / 64.0, 0.0]))
            .collect();
        assert_eq!(
            solve(&bare(), &labels).as_slice(),
            [0.0, 5.0, 4.0, 5.0, 3.0, 5.0, 4.0, 5.0, 2.0]
        );
    }
}

#[test]
fn anchors_and_offsets_have_maplibres_directions() {
    let pixel_box = |anchor: &str, offset| {
        let layout = Layout::new().with_anchors(anchor.parse::<Anchor>().unwrap());
        layout
            .place(&[Label::rect([0.0, 0.0], 20.0, 10.0).with_offset(offset)])
            .unwrap()
            .pixel_box(0)
    };
    assert_eq!(pixel_box("center", [0.0, 0.0]), [-12.0, -7.0, 12.0, 7.0]);
    assert_eq!(
        pixel_box("bottom", [0.0, -24.0]),
        [-12.0, -36.0, 12.0, -22.0]
    );
    assert_eq!(pixel_box("top-left", [3.0, 0.0]), [1.0, -2.0, 25.0, 12.0]);
    assert_eq!(pixel_box("right", [0.0, 0.0]), [-22.0, -7.0, 2.0, 7.0]);
    let pin = Layout::new()
        .with_anchors(Anchor::Bottom)
        .place(&[Label::disk([0.0, 0.0], 5.0)])
        .unwrap();
    assert_eq!(pin.pixel_box(0), [-7.0, -12.0, 7.0, 2.0]);
}

#[test]
fn lifted_label_collides_with_its_northern_neighbour_only() {
    for outline in OUTLINES {
        let lifted = outline([0.0, 0.0]).with_offset([0.0, -40.0]);
        let zooms = solve(
            &bare(),
            &[
                lifted,
                outline([0.0, -9.0]),
                outline([0.0, 0.0]),
                outline([0.0, 1.0]),
            ],
        );
        assert_eq!(
            [1, 2, 3].map(|i| zooms.hidden_by(i)),
            [None, Some(1), Some(0)]
        );
    }
}

#[test]
fn each_group_shows_its_first_label_on_a_shared_point() {
    let zooms = solve(
        &Layout::new(),
        &[7, 2, 7, 9, 2].map(|group| Label::text([1.0, 1.0], "A").with_group(group)),
    );
    assert_eq!(
        [0, 1, 2, 3, 4].map(|i| zooms.hidden_by(i)),
        [None, None, Some(0), None, Some(1)]
    );
    assert_eq!(zooms.never_shown(), 2);
}

#[test]
fn plane_fills_one_tile_at_any_magnitude() {
    for unit in [1.0, 2.0_f64.powi(-1000), 2.0_f64.powi(1020), 5e-324] {
        let labels = [[-4.0, 0.0], [4.0, 2.0], [3.0, 2.0]]
            .map(|[x, y]| Label::rect([x * unit, y * unit], 256.0, 1.0));
        let placed = bare()
            .with_projection(Projection::Plane)
            .place(&labels)
            .unwrap();
        assert_eq!(
            placed.minzooms().unwrap().as_slice(),
            [0.0, 0.0, 2.0],
            "{unit:e}"
        );
        assert_eq!(
            [placed.position(0), placed.position(1)],
            [[0.0, 0.625].into(), [1.0, 0.375].into()]
        );
    }
}

#[test]
fn tiny_values_and_tiny_maps_are_ordinary() {
    for &projection in Projection::ALL {
        let layout = bare().with_projection(projection);
        assert!(solve(&layout, &[]).is_empty());
        assert_eq!(
            solve(&layout, &[Label::text([5.0, 5.0], "A"); 2]).as_slice(),
            [0.0, f64::INFINITY]
        );
        let boxes = [
            Label::rect([1e-300, -1e-300], 1e-300, 0.0).with_offset([1e-200, 0.0]),
            Label::rect([9.0, 0.0], 0.0, 0.0),
        ];
        let disks = [
            Label::disk([1e-300, 0.0], 0.0).with_offset([1e-200, 0.0]),
            Label::disk([9.0, 0.0], 1e-300),
        ];
        assert_eq!(
            [
                solve(&layout, &boxes).as_slice(),
                solve(&layout, &disks).as_slice()
            ],
            [[0.0; 2]; 2]
        );
    }
}

#[test]
fn mercator_matches_known_tiles_and_counts_what_it_adjusts() {
    let labels = [
        ([90.0, 66.513_260_443_111_86], "東京"),
        ([-180.0, 90.0], " "),
        ([0.0, -86.0], "Pole"),
    ];
    let placed = Layout::new()
        .place(&labels.map(|(point, text)| Label::text(point, text)))
        .unwrap();
    for (i, [x, y]) in [[0.75, 0.25], [0.0, 0.0], [0.5, 1.0]]
        .into_iter()
        .enumerate()
    {
        assert!(placed.position(i).x == x && (placed.position(i).y - y).abs() < 1e-13);
    }
    assert_eq!(
        [
            placed.clamped_latitudes(),
            placed.texts_missing_glyphs(),
            placed.blank_texts()
        ],
        [2, 1, 1]
    );
}

#[test]
fn coordinates_undo_position() {
    for &projection in Projection::ALL {
        let points = [[-73.5, 45.5], [151.2, -33.9]];
        let labels = points.map(|point| Label::disk(point, 1.0));
        let placed = bare().with_projection(projection).place(&labels).unwrap();
        for (i, [x, y]) in points.into_iter().enumerate() {
            let found = placed.coordinates(placed.position(i));
            assert!((found.x - x).hypot(found.y - y) < 1e-12);
        }
    }
}

#[test]
fn progress_rises_to_one_and_can_cancel() {
    for group_of in [|_| 0, |i| i / 3, |i| u32::from(i % 20 == 0)] as [fn(u32) -> u32; 3] {
        let label = |i: usize| {
            Label::disk([i as f64 * 0.618, (i as f64 * 0.377) % 60.0], 3.0)
                .with_group(group_of(i as u32))
        };
        let labels = Layout::new().place_with(70_000, label).unwrap();
        let reports = Mutex::new(Vec::new());
        let record = |share| {
            reports.lock().unwrap().push(share);
            ControlFlow::Continue(())
        };
        labels.minzooms_with(record).unwrap();
        let reports = reports.into_inner().unwrap();
        assert!(
            reports.len() > 1 && reports.is_sorted() && reports.last() == Some(&1.0),
            "{reports:?}"
        );
        assert_eq!(
            labels.minzooms_with(|_| ControlFlow::Break(())),
            Err(MapError::Solve(SolveError::Cancelled))
        );
    }
}

#[cfg(feature = "serde")]
#[test]
fn minzooms_survive_json_and_impossible_ones_are_refused() {
    let zooms = RandomMap::new(2, 300).labels.minzooms().unwrap();
    assert!(zooms.never_shown() > 0);
    assert_eq!(
        serde_json::from_str::<Minzooms>(&serde_json::to_string(&zooms).unwrap()).unwrap(),
        zooms
    );
    assert!(serde_json::from_str::<Minzooms>(r#"[{"minzoom":2.0,"hidden_by":0}]"#).is_err());
}
