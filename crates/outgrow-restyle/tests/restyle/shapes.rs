//! Areas and lines of ordinary files.

use outgrow_job::Options;
use serde_json::{Value as Json, json};

use crate::site::{Site, Solved, layer, style};

/// Solves one layer on a GeoJSON source, whose features are all named `aaaa`.
fn solve(members: Json, geometries: &[Json], options: Options) -> Solved {
    let feature = |geometry| json!({ "type": "Feature", "properties": { "name": "aaaa" }, "geometry": geometry });
    let (site, features) = (Site::new(), Vec::from_iter(geometries.iter().map(feature)));
    site.write(
        "waters.geojson",
        json!({ "type": "FeatureCollection", "features": features }).to_string(),
    );
    let mut style = style([layer("names", members)]);
    style["sources"]["base"] = json!({ "type": "geojson", "data": "data/waters.geojson" });
    style["layers"][0]
        .as_object_mut()
        .unwrap()
        .remove("source-layer");
    site.run(
        &site
            .restyle(&style, &["waters.geojson"])
            .with_options(options),
    )
    .unwrap()
}

fn line(from: f64, to: f64) -> Json {
    json!({ "type": "LineString", "coordinates": [[from, 0], [to, 0]] })
}

#[test]
fn name_of_an_area_waits_until_it_fits() {
    let pond =
        [json!({ "type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]] })];
    solve(json!({}), &pond, Options::new()).assert_minzoom(1, (20.0_f64 * 360.0 / 512.0).log2());
    solve(json!({}), &pond, Options::new().with("fit", "0").unwrap()).assert_minzoom(1, 0.0);
}

#[test]
fn each_point_of_a_multipoint_is_a_label() {
    let points = [json!({ "type": "MultiPoint", "coordinates": [[0, 0], [1, 0]] })];
    assert_eq!(
        solve(json!({}), &points, Options::new()).summary.layers()[0].shown,
        2
    );
}

#[test]
fn segments_are_joined_and_named_again_as_the_map_grows() {
    let (river, until) = (
        [line(0.0, 5.0), line(10.0, 5.0)],
        Options::new().with("repeat_until", "7").unwrap(),
    );
    let once = solve(
        json!({ "symbol-placement": "line-center" }),
        &river,
        until.clone(),
    );
    assert_eq!(once.summary.layers()[0].labels, 1);
    // At zoom 7 the river is 1,820 pixels long.
    let often = solve(json!({ "symbol-placement": "line" }), &river, until);
    assert!(
        (3..=8).contains(&often.summary.layers()[0].shown),
        "{}",
        often.summary
    );
    assert_eq!(
        often.style["layers"][0]["layout"]["symbol-placement"],
        "line-center"
    );
    assert!(
        often
            .features
            .iter()
            .all(|it| it["x"].is_null() && it["outgrow:from"].as_f64() <= Some(7.0))
    );
}

#[test]
fn shield_along_a_line_stays_level_as_a_point() {
    let members = json!({
        "symbol-placement": "line-center", "icon-image": "dot",
        "text-rotation-alignment": "viewport", "icon-rotation-alignment": "viewport",
    });
    let solved = solve(members, &[line(0.0, 90.0)], Options::new());
    assert_eq!(
        solved.style["layers"][0]["layout"]["symbol-placement"],
        "point"
    );
    assert_eq!(solved.label(1)["x"], 0.625);
}
