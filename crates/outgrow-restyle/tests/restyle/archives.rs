//! Points from PMTiles and MBTiles.

use pmtiles::TileType;
use serde_json::{Value as Json, json};

use crate::site::{Site, Solved, layer, style};
use crate::tiles::{Tile, tile, write_mbtiles, write_pmtiles};

/// The result, which is the same from both kinds of archive.
#[track_caller]
fn solve(layers: &[Json], tiles: &[Tile]) -> Solved {
    let site = Site::new();
    write_pmtiles(&site.path("base.pmtiles"), TileType::Mvt, tiles);
    write_mbtiles(&site.path("other.mbtiles"), "pbf", tiles);
    let run = |input| {
        site.run(&site.restyle(&style(layers.to_vec()), &[input]))
            .unwrap()
    };
    let [solved, other] = ["base.pmtiles", "other.mbtiles"].map(run);
    assert_eq!(
        (&solved.features, &solved.style),
        (&other.features, &other.style)
    );
    solved
}

#[test]
fn point_is_taken_once_where_the_deepest_tile_has_it() {
    // Ids and ranks change from zoom to zoom, and a neighbouring tile has the point in its buffer.
    let town = |id, rank, point| tile(&[(id, &[("rank", rank), ("name", "aaaa")], &[point])]);
    let tiles = [
        ((1, 1, 0), town(1, "low", [4, 1000])),
        ((1, 0, 0), town(2, "low", [4100, 1000])),
        ((2, 2, 0), town(3, "low", [7, 2001])),
        ((3, 4, 0), town(4, "high", [15, 4001])),
    ];
    let solved = solve(
        &[layer(
            "names",
            json!({ "symbol-sort-key": ["length", ["get", "rank"]] }),
        )],
        &tiles,
    );
    let [label] = &solved.features[..] else {
        panic!("{:?}", solved.features)
    };
    assert_eq!(
        [&label["x"], &label["y"]],
        [(4.0 + 15.0 / 4096.0) / 8.0, 4001.0 / 4096.0 / 8.0]
    );
    assert!(label["id"] == 4 && label["rank"] == "high");
    assert!(label["outgrow:from"] == 1.0 && label["outgrow:until"].is_null());
    assert_eq!(
        solved.style["sources"]["outgrow"]["attribution"],
        "<b>Surveyors</b>"
    );
}

#[test]
fn range_is_from_the_first_zoom_that_holds_a_point_to_the_last() {
    let sea = |at| tile(&[(1, &[("name", "sea")], &[[at, at]])]);
    let tiles = [
        ((0, 0, 0), sea(100)),
        ((2, 0, 0), sea(400)),
        ((3, 7, 7), tile(&[])),
    ];
    let solved = solve(&[layer("names", json!({}))], &tiles);
    assert_eq!(solved.features.len(), 1);
    assert_eq!(
        [
            &solved.label(1)["outgrow:from"],
            &solved.label(1)["outgrow:until"]
        ],
        [0.0, 3.0]
    );
}

#[test]
fn namesakes_that_a_shallow_tile_puts_on_one_point_stay_two() {
    let name = &[("name", "aaaa")];
    let tiles = [
        (
            (0, 0, 0),
            tile(&[(1, name, &[[1, 1]]), (2, name, &[[1, 1]])]),
        ),
        (
            (9, 0, 0),
            tile(&[(1, name, &[[400, 512]]), (2, name, &[[700, 512]])]),
        ),
    ];
    let solved = solve(&[layer("names", json!({}))], &tiles);
    assert_eq!(solved.summary.layers()[0].labels, 2);
    solved.assert_minzoom(1, 0.0);
}

#[test]
fn tiles_that_share_their_bytes_each_have_their_own_points() {
    let bytes = tile(&[(1, &[("name", "aaaa")], &[[2000, 2000]])]);
    let tiles = [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(x, y)| ((1, x, y), bytes.clone()));
    assert_eq!(
        solve(&[layer("names", json!({}))], &tiles).summary.layers()[0].labels,
        4
    );
}

#[test]
fn layer_is_left_if_it_names_a_line_of_the_tiles() {
    let marks = tile(&[
        (1, &[("name", "aaaa")], &[[100, 100]]),
        (2, &[("ref", "A1")], &[[100, 100], [900, 900]]),
    ]);
    let layers = [
        layer("names", json!({})),
        layer(
            "roads",
            json!({ "text-field": "{ref}", "symbol-placement": "line" }),
        ),
        layer("shops", json!({ "source-layer": "shops" })),
    ];
    let summary = solve(&layers, &[((0, 0, 0), marks)]).summary;
    let [shops, roads, names] = summary.layers() else {
        panic!("{summary}")
    };
    assert!(roads.left.as_ref().unwrap().contains("cut up in tiles") && roads.can_hide);
    assert!(shops.left.is_some() && !shops.can_hide);
    assert_eq!(names.labels, 1);
}

#[test]
fn archive_serves_the_source_that_names_it_and_is_never_guessed() {
    let (site, tiles) = (
        Site::new(),
        [((0, 0, 0), tile(&[(1, &[("name", "aaaa")], &[[9, 9]])]))],
    );
    let mut two = style([
        layer("ours", json!({})),
        layer("theirs", json!({ "source": "other" })),
    ]);
    two["sources"]["other"] = json!({ "type": "vector", "tiles": ["/other/{z}/{x}/{y}.pbf"] });
    ["unnamed.pmtiles", "base.pmtiles"]
        .into_iter()
        .for_each(|name| write_pmtiles(&site.path(name), TileType::Mvt, &tiles));
    site.refuses(
        &site.restyle(&two, &["unnamed.pmtiles"]),
        &["unnamed.pmtiles", "\"base\"", "\"other\""],
    );
    let summary = site
        .run(&site.restyle(&two, &["base.pmtiles"]))
        .unwrap()
        .summary;
    assert!(summary.layers()[0].can_hide && summary.layers()[1].labels == 1);
}
