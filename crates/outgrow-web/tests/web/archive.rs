use std::collections::{BTreeMap, BTreeSet};
use std::io;

use outgrow_job::{Frame, Job, LabelMap};
use outgrow_web::{Archive, TileRules};
use serde_json::json;

use crate::decoded::{Feature, File};
use crate::maps::{options, solve};

fn file(map: &LabelMap, max_zoom: u8) -> File {
    File::of(&Archive::new(&TileRules::new(map, max_zoom)))
}

/// Places at all scales, with duplicates, on tile edges and on the edges of the world.
fn crowd(count: usize) -> LabelMap {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut table = String::from("name,lon,lat,from,until");
    for row in 0..count {
        let scale = 0.5f64.powi(rng.i32(0..22));
        let (lon, lat) = ((rng.f64() - 0.5) * 360.0, (rng.f64() - 0.5) * 168.0);
        let (lon, lat) = match row % 8 {
            0 => (45.0 * f64::from(rng.i8(-4..=4)), lat.round()),
            1 => (180.0 + lon * scale, lat * scale),
            2 => (lon * scale, lat * scale),
            _ => (lon, lat),
        };
        let (from, until) = [
            (0.0, 99.0),
            (2.5, 7.0),
            (4.0, 9.2),
            (0.0, 99.0),
            (16.0, 18.0),
        ][row % 5];
        table += &format!(
            ";{},{lon},{lat},{from},{until}",
            "Ab".repeat(rng.usize(1..9))
        );
    }
    solve(&table, "show-from=from show-until=until icon=6 anchor=auto")
}

/// A point in tiles of a zoom, by the textbook formula.
fn project([lon, lat]: [f64; 2], zoom: u8) -> [f64; 2] {
    let y = 0.5 - lat.to_radians().tan().asinh() / std::f64::consts::TAU;
    [(lon / 360.0 + 0.5).rem_euclid(1.0), y].map(|share| share * f64::from(1 << zoom))
}

#[test]
fn each_zoom_holds_each_label_that_it_shows_once_and_where_it_was_solved() {
    let map = crowd(3000);
    for max_zoom in [0, 7, 14, 24] {
        let file = file(&map, max_zoom);
        assert!(
            file.number(40) > 0,
            "`pmtiles verify` wants an offset for the leaves"
        );
        assert!(
            max_zoom < 24 || file.number(48) > 0,
            "some archive has leaves"
        );
        let mut found = Vec::new();
        for feature in file.features().into_iter().filter(Feature::is_home) {
            let label = map.label(map.rank(feature.row).unwrap());
            assert_eq!(
                feature.json()["outgrow:minzoom"].as_f64(),
                Some(label.minzoom)
            );
            assert_eq!(feature.json()["outgrow:text"], label.text);
            // Points are rounded to the deepest grid, and down from there.
            let most = if feature.zoom == max_zoom { 0.5 } else { 1.0 };
            let world = 8192.0 * f64::from(1 << feature.zoom);
            for (axis, exact) in project(label.point, feature.zoom).into_iter().enumerate() {
                let error = (f64::from(feature.tile[axis]) + feature.within[axis] - exact) * 8192.0;
                let error = error - (error / world).round() * world;
                assert!(
                    error.abs() < most + 1e-3,
                    "{feature:?} is {error} steps off"
                );
            }
            found.push((feature.zoom, feature.row));
        }
        found.sort_unstable();

        let is_shown = |&(zoom, row): &(u8, usize)| {
            let label = map.label(map.rank(row).unwrap());
            let end = if zoom == max_zoom {
                f64::INFINITY
            } else {
                f64::from(zoom + 1)
            };
            label.minzoom.max(zoom.into()) < label.until.min(end)
        };
        let all = (0..=max_zoom).flat_map(|zoom| (0..map.rows()).map(move |row| (zoom, row)));
        assert!(
            found.len() > 2000 && found.into_iter().eq(all.filter(is_shown)),
            "down to zoom {max_zoom}"
        );
    }
}

#[test]
fn every_tile_that_a_label_covers_has_a_copy_at_the_same_place() {
    let map = crowd(1000);
    let features = file(&map, 9).features();
    let mut places = BTreeMap::<_, BTreeSet<_>>::new();
    for feature in &features {
        let world = f64::from(1 << feature.zoom);
        let [x, y] = [0, 1].map(|axis| f64::from(feature.tile[axis]) + feature.within[axis]);
        places
            .entry((feature.zoom, feature.row))
            .or_default()
            .insert([x.rem_euclid(world), y].map(f64::to_bits));
    }
    assert!(places.values().all(|places| places.len() == 1));

    let held = BTreeSet::from_iter(
        features
            .iter()
            .map(|feature| (feature.zoom, feature.row, feature.tile)),
    );
    let mut across_the_seam = 0;
    for &(zoom, row) in places.keys() {
        let rank = map.rank(row).unwrap();
        let (label, world) = (map.label(rank), f64::from(1 << zoom));
        let [left, top, right, bottom] = map.labels().text_box(rank, label.anchor).unwrap();
        let [x, y] = project(label.point, zoom);
        // The ink is within the padding.
        for (dx, dy) in [left + 2.2, right - 2.2, -2.8, 2.8].into_iter().zip([
            top + 2.2,
            bottom - 2.2,
            2.8,
            -2.8,
        ]) {
            let (x, y) = (x + dx / 512.0, y + dy / 512.0);
            let tile = [x.rem_euclid(world) as u32, y as u32];
            assert!(
                y >= world || held.contains(&(zoom, row, tile)),
                "row {row} in {zoom}/{tile:?}"
            );
            across_the_seam += usize::from(!(0.0..world).contains(&x));
        }
    }
    assert!(across_the_seam > 10);
    assert!(
        features.len() < 2 * places.len(),
        "tiles that a label does not reach have no copy"
    );
}

#[test]
fn labels_beyond_the_poles_stay_within_the_world() {
    let features = file(&solve("name,lon,lat;N,10,90;S,10,-90", ""), 3).features();
    let on_maplibres_grid =
        |feature: &&Feature| (0.0..8192.0).contains(&(feature.within[1] * 8192.0).round());
    assert_eq!(
        features
            .iter()
            .filter(|feature| feature.is_home())
            .filter(on_maplibres_grid)
            .count(),
        8
    );
}

#[test]
fn chosen_columns_keep_their_values_and_types() {
    let long = "é".repeat(20_000);
    let (name, note) = (["1", "=B"], [long.as_str(), ""]);
    let (lon, big, open) = ([10.0, 10.5], [u64::MAX, 7], [true, false]);
    let (zip, count, stale, id) = (["007", "12"], ["-3", "2.5"], ["9", "9"], ["a", "b"]);
    let mut frame = Frame::new();
    for (key, cells) in [
        ("name", &name),
        ("note", &note),
        ("zip", &zip),
        ("count", &count),
        ("minzoom", &stale),
        ("outgrow:radius", &stale),
        ("code", &id),
    ] {
        frame = frame.with_column(key, &cells[..]).unwrap();
    }
    frame = frame
        .with_column("big", &big[..])
        .unwrap()
        .with_column("open", &open[..])
        .unwrap();
    frame = frame
        .with_column("lon", &lon[..])
        .unwrap()
        .with_column("lat", &lon[..])
        .unwrap();
    let map = Job::new(&options("id=code"))
        .label_map(&mut frame, false)
        .unwrap();
    let rules = TileRules::new(&map, 0);
    let archive = Archive::new(&rules)
        .with_columns(&mut frame, &[0, 1, 2, 3, 4, 5, 7, 8, 9, 0])
        .unwrap();
    let file = File::of(&archive.with_attribution("<b> & c"));

    let features = Vec::from_iter(file.features().iter().map(Feature::json));
    let minzoom = map.label(1).minzoom;
    let expected = json!([
        {"name": "1", "note": long, "zip": "007", "count": "-3", "big": u64::MAX, "open": true, "lon": 10,
         "outgrow:from": 0, "outgrow:minzoom": 0, "outgrow:text": "1", "outgrow:font_size": 12},
        {"name": "=B", "zip": "12", "count": "2.5", "big": 7, "open": false, "lon": 10.5,
         "outgrow:from": minzoom.ceil() as u8, "outgrow:minzoom": minzoom, "outgrow:text": "=B", "outgrow:font_size": 12},
    ]);
    assert_eq!(json!(features), expected);
    let metadata = file.metadata();
    let fields = metadata["vector_layers"][0]["fields"].as_object().unwrap();
    let types = ["zip", "big", "open", "outgrow:text"].map(|key| fields[key].clone());
    assert_eq!(
        (fields.len(), json!(types)),
        (11, json!(["String", "Number", "Boolean", "String"]))
    );
    assert_eq!(metadata["attribution"], "&lt;b> &amp; c");

    assert!(
        Archive::new(&rules)
            .with_columns(&mut frame, &[11])
            .is_err()
    );
    assert!(
        Archive::new(&rules)
            .with_columns(&mut Frame::new(), &[])
            .is_err()
    );
}

#[test]
fn the_header_spans_the_labels_that_are_shown() {
    let table = "name,lon,lat,from,until;A,10,50,3.5,99;B,12,47,6,99;Never,-100,0,1,1";
    let file = file(&solve(table, "show-from=from show-until=until"), 12);
    assert_eq!(file.zooms(), [3, 12]);
    let layer = &file.metadata()["vector_layers"][0];
    assert_eq!(
        json!([layer["id"], layer["minzoom"], layer["maxzoom"]]),
        json!(["labels", 3, 12])
    );
    let [west, south, east, north] = file.bounds();
    assert_eq!(
        file.0[118], 6,
        "the map opens at the closest zoom that holds both"
    );
    for margin in [10.0 - west, 47.0 - south, east - 12.0, north - 50.0] {
        assert!(margin > 0.0 && margin < 1e-4, "{:?}", file.bounds());
    }
}

#[test]
fn the_header_ends_with_the_last_tiles() {
    let file = file(&solve("name,lon,lat;A,10,50", "show-until=6"), 14);
    assert_eq!(file.zooms(), [0, 5]);
    assert_eq!(
        file.features().iter().map(|feature| feature.zoom).max(),
        Some(5)
    );
}

#[test]
fn the_disks_of_each_whole_zoom_count_every_place_once() {
    let mut rng = fastrand::Rng::with_seed(2);
    let rows =
        (0..300).map(|_| format!(";{},{}", rng.f64().powi(4) * 40.0, rng.f64().powi(4) * 40.0));
    let map = solve(&format!("lon,lat{}", rows.collect::<String>()), "radius=20");
    let features = file(&map, 6).features();
    for zoom in 0..=24 {
        let held = features
            .iter()
            .filter(|it| it.is_home() && it.zoom == zoom.min(6));
        let is_drawn = |it: &serde_json::Value| {
            let zoom = Some(f64::from(zoom));
            it["outgrow:from"].as_f64() <= zoom
                && it["outgrow:until"]
                    .as_f64()
                    .is_none_or(|end| zoom < Some(end))
        };
        let drawn = held.map(Feature::json).filter(is_drawn);
        let counts = Vec::from_iter(drawn.map(|it| it["point_count"].as_u64().unwrap()));
        let due = map
            .minzooms()
            .as_slice()
            .iter()
            .filter(|&&from| from <= zoom.into());
        assert_eq!(
            (counts.len(), counts.iter().sum()),
            (due.count(), 300u64),
            "zoom {zoom}"
        );
    }
}

#[test]
fn a_map_that_shows_nothing_is_a_valid_archive() {
    let file = file(
        &solve("name,lon,lat;A,10,50", "show-from=2 show-until=2"),
        14,
    );
    assert!(file.features().is_empty());
    assert_eq!(file.number(72), 1, "the format asks for one tile");
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let map = crowd(6000);
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| file(&map, 10).0)
    };
    assert!(on(1) == on(5));
}

#[test]
fn a_plane_and_a_full_disk_are_errors() {
    let kind = |map: &LabelMap| {
        let rules = TileRules::new(map, 5);
        Archive::new(&rules)
            .write(&mut [0; 20_000][..])
            .unwrap_err()
            .kind()
    };
    assert_eq!(
        kind(&solve("name,x,y;A,1,2", "projection=plane")),
        io::ErrorKind::InvalidInput
    );
    assert_eq!(kind(&crowd(500)), io::ErrorKind::WriteZero);
}
