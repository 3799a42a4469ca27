//! The formats, and what survives the way from one to another.

use std::fs;

use serde_json::json;

use crate::run::{BOXES, outgrow, outgrow_in};

const PLACES: &str = "id,name,lon,lat,zip,people\n\
    a,\"Köln, \"\"Dom\"\"\",0,0,007,18446744073709551615\n\
    b,\"two\nlines\",5.625,0,50667,\n\
    c,Twin,0,0,,3\n";

#[test]
fn any_format_converts_to_any_other_and_back() {
    let folder = tempfile::tempdir().unwrap();
    let run = |args: String| outgrow_in(&folder, &args, PLACES).ok();
    let reference = run("labels -".into());
    let extensions = [
        "csv",
        "tsv",
        "geojson",
        "geojsonl",
        "geojsons",
        "csv.gz",
        "ndjson.gz",
    ];
    for from in extensions {
        run(format!("labels - -o a.{from}"));
        for to in extensions {
            run(format!("labels a.{from} --replace -o b.{to}"));
            run(format!("verify b.{to}"));
            let back = run(format!("labels b.{to} --replace --format csv"));
            for name in ["id", "name", "lon", "zip", "people", "minzoom", "hidden_by"] {
                assert_eq!(back.column(name), reference.column(name), "{from} to {to}");
            }
        }
    }
    for (extension, start) in [
        ("tsv", &b"id\tname"[..]),
        ("geojsonl", b"{\"type\":\"Feature\","),
        ("geojsons", b"\x1e{"),
        ("csv.gz", b"\x1f\x8b"),
    ] {
        let bytes = fs::read(folder.path().join(format!("a.{extension}"))).unwrap();
        assert!(bytes.starts_with(start), "{extension}");
    }
}

#[test]
fn a_row_becomes_a_point_with_typed_properties() {
    let features = &outgrow(&format!("{BOXES} --format geojson"), PLACES).json()["features"];
    let properties = json!({
        "id": "b", "name": "two\nlines", "lon": 5.625, "lat": 0, "zip": "50667", "people": null,
        "minzoom": 3, "hidden_by": "a",
    });
    assert_eq!(features[1]["properties"], properties);
    assert_eq!(features[1]["geometry"]["coordinates"], json!([5.625, 0]));
    assert_eq!(features[0]["properties"]["people"], u64::MAX);
    assert_eq!(features[2]["properties"].get("minzoom"), Some(&json!(null)));
}

#[test]
fn thousands_points_do_not_become_decimal_points_in_json() {
    let csv = "lon;lat;people;area\n1,5;2,5;1.234;2.500\n";
    let run = outgrow(&format!("{BOXES} --priority people --format geojsonl"), csv);
    assert_eq!(run.json()["geometry"]["coordinates"], json!([1.5, 2.5]));
    assert_eq!(run.json()["properties"]["people"], 1234);
    assert_eq!(run.json()["properties"]["area"], 2500);
}

#[test]
fn geojson_keeps_everything_in_any_order() {
    let geojson = r#"{"features": [
        {"properties": {"big": 123456789012345678901234567890, "tags": {"a": [1.50, null]}},
         "geometry": {"coordinates": [0.00, 0, 812.5], "type": "Point"},
         "id": 9007199254740993, "source": "survey", "type": "Feature"},
        {"type": "Feature", "id": "b", "properties": null,
         "geometry": {"type": "Point", "coordinates": [5.625, 0]}}
        ], "title": "Peaks", "type": "FeatureCollection", "bbox": [0, 0, 6, 0]}"#;
    let expected = r#"{"type":"FeatureCollection","title":"Peaks","bbox":[0,0,6,0],"features":[
{"type":"Feature","id":9007199254740993,"source":"survey","geometry":{"coordinates":[0.00,0,812.5],"type":"Point"},"properties":{"big":123456789012345678901234567890,"tags":{"a":[1.50,null]},"minzoom":0,"hidden_by":null}},
{"type":"Feature","id":"b","geometry":{"type":"Point","coordinates":[5.625,0]},"properties":{"minzoom":3,"hidden_by":9007199254740993}}
]}
"#;
    assert_eq!(outgrow(BOXES, geojson).ok().stdout, expected);

    let run = outgrow(&format!("{BOXES} --format csv"), geojson).says(&["\"title\", \"bbox\""]);
    let expected = r#"id,big,tags,lon,lat,altitude,source,minzoom,hidden_by
9007199254740993,123456789012345678901234567890,"{""a"":[1.50,null]}",0.00,0,812.5,survey,0,
b,,,5.625,0,,,3,9007199254740993
"#;
    assert_eq!(run.stdout, expected);
}

#[test]
fn a_feature_that_is_no_point_passes_through_without_a_minzoom() {
    let line = json!({"type": "LineString", "coordinates": [[0, 0], [1, 1]]});
    let point = json!({"type": "Point", "coordinates": [0, 0]});
    let feature = |geometry| json!({"type": "Feature", "geometry": geometry, "properties": {}});
    let features = [line, json!(null), point.clone(), point].map(feature);
    let collection = json!({"type": "FeatureCollection", "features": features}).to_string();
    let run = outgrow(BOXES, &collection).says(&["2 features without a point"]);
    let output = &run.json()["features"];
    assert_eq!([&output[0], &output[1]], [&features[0], &features[1]]);
    assert_eq!(output[3]["properties"]["hidden_by"], 3);

    let table = outgrow(&format!("{BOXES} --format csv"), &collection);
    assert_eq!(table.column("minzoom"), ["", "", "0", "inf"]);
    assert!(table.column("geometry")[0].contains("LineString"));
    for output in [run.stdout, table.stdout] {
        outgrow(&BOXES.replace("labels", "verify"), output).ok();
    }
}

#[test]
fn a_declared_system_that_is_unknown_is_refused_by_name() {
    let declaring = |name: &str| {
        let crs = json!({"type": "name", "properties": {"name": name}});
        let collection = format!(r#"{{"type":"FeatureCollection","features":[],"crs":{crs}}}"#);
        outgrow("labels -", collection)
    };
    declaring("urn:ogc:def:crs:EPSG::999999").refuses(&["999999", "--override-crs"]);
    for name in ["urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4326"] {
        assert_eq!(declaring(name).json()["features"], json!([]));
    }
}

#[test]
fn a_geonames_dump_is_read_as_downloaded() {
    let row = |id, name, lon, people| {
        format!(
            "{id}\t{name}\t\ta,b\t0\t{lon}\tP\tPPL\tXX\t\t01\t\t\t\t{people}\t\t5\tUTC\t2024-01-01\n"
        )
    };
    let dump = row(7, "\"Old Town", 0.0, 10) + &row(8, "New\" Town", 5.625, 20);
    let run = outgrow(
        &format!("{BOXES} --priority population --id geonameid"),
        dump,
    );
    assert_eq!(run.column("name"), ["\"Old Town", "New\" Town"]);
    assert_eq!(run.column("hidden_by"), ["8", ""]);
    assert_eq!(run.minzooms(), [3.0, 0.0]);
}

#[test]
fn shapes_keep_their_dimension_through_geojson() {
    for csv in ["x,rate\n0,1\n4,1\n", "x,y,z,rate\n0,0,0,1\n0,0,4,1\n"] {
        let geojson = outgrow("solve - --format geojson", csv).ok().stdout;
        outgrow("verify -", &geojson).ok();
        let run = outgrow("solve - --replace --format csv", geojson);
        assert_eq!(run.column("time"), ["inf", "2"]);
    }
    let disk = |y| {
        let point = json!({"type": "Point", "coordinates": [0, y, 99 * y]});
        json!({"type": "Feature", "geometry": point, "properties": {"rate": 1}})
    };
    let run = outgrow(
        "solve - --format csv",
        format!("{}\n{}\n", disk(0), disk(4)),
    );
    assert_eq!(run.column("time"), ["inf", "2"]);
}
