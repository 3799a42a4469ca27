use outgrow_columns::{Columns, Request};
use outgrow_io::{Format, Value, Writer};
use serde_json::json;

use crate::{bytes, features, open, options, read, written};

#[test]
fn every_type_has_its_value() {
    let features = features(&open("typed.parquet"));
    let expected = json!({
        "names": {"primary": "Wien", "common": {"en": "Vienna"}},
        "sources": [{"ids": [1, null]}, null, {"ids": []}],
        "class": "city", "large": u64::MAX, "single": 0.1, "half": -1.5, "price": -0.05,
        "day": "1969-07-20", "hour": "20:17:00", "moment": "2020-02-29T12:00:00Z",
        "key": "00000000-0000-0000-0000-0000000000ff", "open": true, "note": "a,b",
    });
    assert_eq!(features[0]["properties"], expected);
    assert_eq!(features[0]["geometry"]["coordinates"], json!([16.5, 48.25]));
    assert_eq!(
        features[1]["properties"]["names"],
        json!({"primary": "Graz", "common": null})
    );
    assert_eq!(features[1]["properties"]["sources"], json!([]));
}

#[test]
fn a_path_reaches_into_structs_and_maps() {
    let mut table = open("typed.parquet");
    let texts = ["names.primary", "names.common.en"]
        .map(|path| table.nested(path).unwrap())
        .to_vec();
    let cells = Columns::read(
        &mut table,
        &Request {
            texts,
            ..Request::default()
        },
    )
    .unwrap();
    let found: Vec<Vec<&str>> = cells
        .texts
        .iter()
        .map(|texts| texts.iter().collect())
        .collect();
    assert_eq!(found, [["Wien", "Graz"], ["Vienna", ""]]);
}

#[test]
fn old_columns_are_copied_as_they_are_stored() {
    let table = open("typed.parquet");
    let out = written(
        Writer::new(&table, Format::Parquet)
            .column("minzoom", |row| Value::Number(row as f64 + 0.5)),
    );
    assert_eq!(out[..500], bytes("typed.parquet")[..500]);
    assert!(out.windows(3).any(|text| text == b"CC0"));

    let mut expected = features(&table);
    for (feature, minzoom) in expected.iter_mut().zip([0.5, 1.5]) {
        feature["properties"]["minzoom"] = json!(minzoom);
    }
    assert_eq!(features(&read(out, &options()).unwrap()), expected);
}

#[test]
fn an_error_names_the_row() {
    let table = open("typed.parquet");
    let error = table.row_error(0, Some(table.require("class").unwrap().index()), "is bad");
    assert!(
        error.ends_with("typed.parquet, row 1, column \"class\": \"city\" is bad"),
        "{error}"
    );
}

#[test]
fn a_long_value_repeated_without_end_is_refused() {
    let (table, long) = (
        read("a\n".repeat(2000), &options()).unwrap(),
        "x".repeat(20_000),
    );
    let out = written(Writer::new(&table, Format::Parquet).text_column("b", |_| Some(&long)));
    let table = read(out, &options()).unwrap();
    let error = Writer::new(&table, Format::Csv)
        .write(std::io::sink())
        .unwrap_err();
    assert_eq!(error.kind(), outgrow_io::ErrorKind::Limit);
}
