//! The features and the style as files. Real tippecanoe and MapLibre read them in `tests/maps`.

use serde_json::{Value, json};

use crate::run::{BOXES, outgrow, outgrow_in};

fn tile_zooms(flags: &str) -> Vec<Value> {
    // Minzooms 0, 3, 13.2, 18.8 and never.
    let csv = "lon,lat\n0,0\n5.625,0\n0.00478,0\n-0.0001,0\n0,0\n";
    let run = outgrow(&format!("{BOXES} --format tippecanoe {flags}"), csv).ok();
    let features = run
        .stdout
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    features
        .map(|feature| feature["tippecanoe"].clone())
        .collect()
}

#[test]
fn tile_zoom_is_the_minzoom_rounded_down_and_capped() {
    let from = |zoom: u8| json!({ "minzoom": zoom });
    let nowhere = json!({ "minzoom": 14, "maxzoom": 0 });
    assert_eq!(
        tile_zooms(""),
        [from(0), from(3), from(13), from(14), nowhere]
    );
    assert_eq!(tile_zooms("--max-zoom 20")[3], from(18));
    assert_eq!(tile_zooms("--max-zoom 0"), vec![from(0); 5]);
}

/// The features of a file in `tests/inputs`.
fn features(args: &str) -> Vec<Value> {
    let run = outgrow(
        &format!("labels tests/inputs/{args} --format tippecanoe"),
        "",
    )
    .ok();
    let lines = run.stdout.lines();
    lines.map(|line| line.parse().unwrap()).collect()
}

#[test]
fn feature_carries_what_was_measured_however_the_file_spelled_it() {
    for (args, text) in [
        ("names-that-look-numeric.csv", "1e9"),
        ("outer-line-breaks.csv", "Hamburg"),
        ("trailing-spaces.csv", "Hamburg"),
        ("text-from-feature-id.geojsonl --text id", "Alpha"),
        ("guarded-formulas.csv --replace", "@home"),
    ] {
        let has_it = |feature: &Value| feature["properties"]["outgrow:text"] == text;
        assert!(features(args).iter().any(has_it), "{args}");
    }
    let sized = features("size-with-decimal-comma.csv --font-size size");
    assert_eq!(sized[0]["properties"]["outgrow:font_size"], 9.5);
    assert_eq!(
        features("polygons-with-label-xy.geojson --lon label_x --lat label_y")[0]["geometry"],
        json!({ "type": "Point", "coordinates": [9.5, 51.5] })
    );
}

#[test]
fn style_points_at_the_tiles_and_warns_of_what_no_map_reaches() {
    let folder = tempfile::tempdir().unwrap();
    let flags = "labels - --format tippecanoe --style s.json --radius 30 --max-zoom 9 --tile-url /t/{z}/{x}/{y}";
    let csv = "lon,lat\n0,0\n5.625,0\n0.00478,0\n1e-9,0\n";
    outgrow_in(&folder, flags, csv)
        .ok()
        .says(&["1 label with a minzoom above"]);
    let style: Value =
        serde_json::from_slice(&std::fs::read(folder.path().join("s.json")).unwrap()).unwrap();
    let source = json!({ "type": "vector", "tiles": ["/t/{z}/{x}/{y}"], "maxzoom": 9 });
    assert_eq!(style["sources"]["labels"], source);
}

#[test]
fn what_tiles_or_a_style_cannot_show_is_refused_before_any_output() {
    let folder = tempfile::tempdir().unwrap();
    for (flags, status, phrase) in [
        ("--max-zoom 9", 2, "--format tippecanoe"),
        ("--style s.json", 2, "--format tippecanoe"),
        ("--format tippecanoe --max-zoom 25", 2, "--max-zoom"),
        ("--format tippecanoe --projection plane", 2, "mercator"),
        (
            "--format tippecanoe --style s.json --tile-size 256",
            2,
            "512",
        ),
        (
            "--format tippecanoe --style s.json --width 9 --height 9",
            2,
            "boxes",
        ),
        (
            "--format tippecanoe --style s.json --radius 9 --anchor top",
            2,
            "disks",
        ),
        (
            "--format tippecanoe --style absent/s.json",
            1,
            "cannot write",
        ),
    ] {
        let run = outgrow_in(&folder, &format!("labels - {flags}"), "name,x,y\nA,0,0\n");
        assert_eq!(run.exits(status).says(&[phrase]).stdout, "");
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}
