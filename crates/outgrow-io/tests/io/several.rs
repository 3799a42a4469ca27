//! Several files read as one table.

use outgrow_columns::{Columns, Notation};
use outgrow_io::{Format, ReadOptions, Table, Writer};
use serde_json::json;

use crate::support::{collection, complaint, converted, json, read, table, texts};

fn concat(files: &[(&str, &str)]) -> Result<Table, outgrow_io::Error> {
    Table::concat(
        files.iter().map(|(name, text)| table(name, text)).collect(),
        &ReadOptions::new(),
    )
}

#[test]
fn columns_are_united_by_name_and_each_row_names_its_file() {
    let files = [
        ("in/cities.csv", "name,lon,lat,layer\nAlder,8,50,1\n"),
        ("airports.tsv.gz", "Lat\tLon\tcode\n51\t9\tGRA\n"),
    ];
    let both = concat(&files).unwrap();
    assert_eq!(
        converted(&both, Format::Csv),
        "name,lon,lat,layer_2,code,layer\nAlder,8,50,1,,cities\n,9,51,,GRA,airports\n"
    );
    assert!(Writer::new(&both, Format::Csv).loss().is_some());
    assert_eq!(
        converted(&concat(&files[..1]).unwrap(), Format::Csv),
        files[0].1
    );
}

#[test]
fn positions_that_are_kept_in_different_ways_become_one() {
    let peak = r#""id":"p","geometry":{"type":"Point","coordinates":[7,46,4000]},"properties":{"name":"Peak"}"#;
    let mut all = concat(&[
        ("stops.csv", "name,stop_lat,stop_lon\nMarket,50,8\n"),
        ("peaks.geojson", &collection("", &[peak])),
        (
            "shops.jsonl",
            r#"{"name":"Shop","longitude":9.5,"latitude":51}"#,
        ),
    ])
    .unwrap();
    assert_eq!(
        read(&mut all, &[("lon", Notation::Degrees)], &[]).numbers[0][..],
        [8.0, 7.0, 9.5]
    );
    assert_eq!(texts(&mut all, "layer"), ["stops", "peaks", "shops"]);
    assert!(all.geometry().is_some());
    let features = &json(Writer::new(&all, all.format()))["features"];
    let coordinates = [0, 1, 2].map(|row| features[row]["geometry"]["coordinates"].clone());
    assert_eq!(
        coordinates,
        [json!([8, 50]), json!([7, 46, 4000]), json!([9.5, 51])]
    );
    assert_eq!(
        (&features[1]["id"], features[0].get("id")),
        (&json!("p"), None)
    );
    assert_eq!(
        features[0]["properties"],
        json!({"name": "Market", "layer": "stops"})
    );
}

#[test]
fn an_error_names_the_file_and_line_that_it_is_in() {
    let mut both = concat(&[
        ("a.csv", "lon,lat\n1,2\n3,4\n"),
        ("b.csv", "lon,lat\n5,north\n"),
    ])
    .unwrap();
    let cells = read(&mut both, &[("lat", Notation::Degrees)], &[]);
    assert_eq!(
        complaint(&both, &cells),
        r#"b.csv, line 2, column "lat": "north" is not a finite number"#
    );
}

#[test]
fn each_file_keeps_its_own_coordinate_system() {
    let at = |xy| format!(r#""geometry":{{"type":"LineString","coordinates":[{xy},[0,0]]}}"#);
    let grid = collection(
        r#""crs":{"properties":{"name":"EPSG:27700"}},"#,
        &[&at("[1,2]")],
    );
    let [degrees, metres] = ["[8,50]", "[530000,180000]"].map(|xy| collection("", &[&at(xy)]));
    let files = [
        ("a.csv", "lon,lat\n1,2\n"),
        ("b", &grid),
        ("c", &degrees),
        ("d", &metres),
    ];
    let all = concat(&files).unwrap();
    let systems = Vec::from_iter(
        all.systems()
            .into_iter()
            .map(|own| (own.rows.start, own.crs)),
    );
    assert_eq!(
        systems,
        [
            (0, None),
            (1, Some("EPSG:27700")),
            (2, Some("OGC:CRS84")),
            (3, None)
        ]
    );
    assert_eq!(all.crs(), None);
}
