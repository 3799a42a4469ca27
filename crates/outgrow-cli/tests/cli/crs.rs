//! Coordinate systems. The expected places are those that GDAL gives.

use serde_json::Value;
use tempfile::TempDir;

use crate::run::{Run, outgrow, outgrow_in, root};

/// The first row of `national-grid.*`.
const LONDON: [f64; 2] = [-0.128_354, 51.503_991];

/// The point of `srid-4301*.csv`.
const TOKYO: [f64; 2] = [139.696_778, 35.703_231];

/// A folder with the files of `tests/inputs` that start so.
fn folder(starts: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in root().join("tests/inputs").read_dir().unwrap() {
        let (file, name) = file.map(|file| (file.path(), file.file_name())).unwrap();
        if starts
            .iter()
            .any(|start| name.to_string_lossy().starts_with(start))
        {
            std::fs::copy(file, folder.path().join(name)).unwrap();
        }
    }
    folder
}

#[track_caller]
fn assert_at(feature: &Value, expected: [f64; 2]) {
    let found = &feature["geometry"]["coordinates"];
    let is_near = |axis: usize| (found[axis].as_f64().unwrap() - expected[axis]).abs() < 2e-5;
    assert!(is_near(0) && is_near(1), "{found} is not {expected:?}");
}

fn lines(folder: &TempDir, args: &str) -> Run {
    outgrow_in(
        folder,
        &format!("labels {args} --replace --format geojsonl"),
        "",
    )
}

#[test]
fn old_definitions_of_web_mercator_are_honoured_and_others_refused() {
    let folder = folder(&["old-web", "proj4-", "esri-"]);
    for file in ["old-web-mercator.shp", "proj4-extension.shp"] {
        assert_at(&lines(&folder, file).features()[0], [10.0, 50.0]);
    }
    for flags in ["", "--crs EPSG:3857"] {
        lines(&folder, &format!("esri-stereographic.shp {flags}")).refuses(&[
            "World_Stereographic",
            "--override-crs",
            "ogr2ogr",
        ]);
    }
}

#[test]
fn the_srid_of_a_geometry_holds_in_every_output() {
    let folder = folder(&["srid-"]);
    for (file, place) in [
        ("srid-4301.csv", TOKYO),
        ("srid-4301-hex.csv", TOKYO),
        ("srid-3857.csv", [10.0, 50.0]),
    ] {
        for output in ["a.csv", "a.geojson", "a.parquet", "a.fgb"] {
            outgrow_in(&folder, &format!("labels {file} -o {output}"), "")
                .ok()
                .says(&["transformed"]);
            assert_at(&lines(&folder, output).features()[0], place);
        }
    }
}

#[test]
fn rows_may_differ_in_their_srid() {
    let csv = "name,geom\nA,SRID=4301;POINT(139.7 35.7)\nB,\nC,SRID=4326;POINT(8 50)\nD,POINT(530000 180000)\n";
    let features = outgrow("labels - --crs EPSG:27700 --format geojsonl", csv).features();
    for (row, place) in [(0, TOKYO), (2, [8.0, 50.0]), (3, LONDON)] {
        assert_at(&features[row], place);
    }
    outgrow(
        "labels -",
        "name,geom\nA,POINT(1 2)\nB,SRID=999999;POINT(1 2)\n",
    )
    .refuses(&["line 3", "EPSG:999999"]);
}

#[test]
fn a_declared_wgs_84_holds_against_the_flag() {
    let folder = folder(&["national-grid.csv"]);
    for file in ["g.parquet", "g.fgb", "g.geojson"] {
        let run = |input: &str| {
            outgrow_in(
                &folder,
                &format!("labels {input} --crs EPSG:27700 --replace -o {file}"),
                "",
            )
            .ok()
        };
        run("national-grid.csv");
        run(file).says(&["--crs has no effect", "--override-crs"]);
        assert_at(&lines(&folder, file).features()[0], LONDON);
    }
}

#[test]
fn points_in_wkt_take_part_beside_a_file_of_coordinates() {
    let folder = folder(&["national-grid", "srid-4301.csv"]);
    for output in ["a.csv", "a.geojson", "a.parquet"] {
        outgrow_in(
            &folder,
            &format!("labels national-grid.shp srid-4301.csv -o {output}"),
            "",
        )
        .ok()
        .says(&["placed 3 labels"]);
        outgrow_in(&folder, &format!("verify {output}"), "").ok();
        assert_at(&lines(&folder, output).features()[2], TOKYO);
    }
}

#[test]
fn each_of_several_inputs_keeps_its_own_system() {
    let folder = folder(&["national-grid", "old-web", "srid-4301.csv"]);
    let plain = r#"{"type":"Feature","properties":{"name":"P"},"geometry":{"type":"Point","coordinates":[8,47]}}"#;
    std::fs::write(folder.path().join("plain.geojson"), plain).unwrap();
    std::fs::write(folder.path().join("web.csv"), "name,x,y\nW,0,6446275.841\n").unwrap();
    let inputs = "plain.geojson web.csv national-grid.shp --crs EPSG:3857";
    for output in ["a.geojson", "a.parquet", "a.fgb"] {
        outgrow_in(&folder, &format!("labels {inputs} -o {output}"), "").ok();
        outgrow_in(&folder, &format!("verify {output} --crs EPSG:3857"), "").ok();
        let features = lines(&folder, output).features();
        for (feature, place) in features.iter().zip([[8.0, 47.0], [0.0, 50.0], LONDON]) {
            assert_at(feature, place);
        }
    }
    let features = lines(&folder, "srid-4301.csv national-grid.shp").features();
    assert_at(&features[0], TOKYO);
    assert_at(&features[1], LONDON);
    outgrow_in(
        &folder,
        "labels national-grid.shp old-web-mercator.shp --projection plane",
        "",
    )
    .refuses(&[
        "old-web-mercator.shp",
        "national-grid.shp",
        "coordinate system",
    ]);
}

#[test]
fn a_wrong_declaration_is_corrected_on_request() {
    let folder = folder(&[]);
    let declaring = |code: u32, point: [f64; 2]| {
        let feature = format!(
            r#"{{"type":"Feature","properties":{{"name":"A"}},"geometry":{{"type":"Point","coordinates":{point:?}}}}}"#
        );
        let crs = format!(r#"{{"type":"name","properties":{{"name":"EPSG:{code}"}}}}"#);
        format!(r#"{{"type":"FeatureCollection","crs":{crs},"features":[{feature}]}}"#)
    };
    for (wrong, right, point) in [
        (4326, 27700, [530e3, 180e3]),
        (3857, 27700, [530e3, 180e3]),
        (27700, 4326, LONDON),
    ] {
        for output in ["a.geojson", "a.parquet", "a.fgb", "a.csv"] {
            let flag = format!("--override-crs EPSG:{right}");
            outgrow_in(
                &folder,
                &format!("labels - {flag} -o {output}"),
                declaring(wrong, point),
            )
            .ok();
            outgrow_in(&folder, &format!("verify {output} {flag}"), "").ok();
            assert_at(&lines(&folder, output).features()[0], LONDON);
        }
    }
}

#[test]
fn parquet_is_corrected_in_place() {
    let folder = folder(&[]);
    let csv = "name,wkt\nA,POINT (530000 180000)\n";
    outgrow_in(&folder, "labels - --crs EPSG:3857 -o a.parquet", csv).ok();
    outgrow_in(
        &folder,
        "labels a.parquet --override-crs EPSG:27700 --replace -o a.parquet",
        "",
    )
    .ok();
    assert_at(&lines(&folder, "a.parquet").features()[0], LONDON);
}

#[test]
fn geojson_from_another_format_is_in_wgs_84() {
    let written = outgrow("labels tests/inputs/national-grid.shp", "").json();
    assert!(written.get("crs").is_none());
    assert_at(&written["features"][0], LONDON);
}
