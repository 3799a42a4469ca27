//! What a value becomes in another format, and which rows and columns are written.

use outgrow_columns::{Columns, Kind, Notation, Scalar};
use outgrow_io::{Format, Value, Writer};

use crate::support::{collection, converted, output, read, table};

#[test]
fn a_typed_column_is_numbers_only_if_every_value_survives() {
    for (cells, kind) in [
        ("1 -2 NA", Kind::Number),
        ("9007199254740993 1", Kind::Number),
        ("35.0 35.125 1e-05", Kind::Number),
        ("2.50 3.25 4", Kind::Number),
        ("0.10000000000000001 0.30000000000000004", Kind::Number),
        ("9007199254740993 0.5", Kind::Text),
        ("0.12345678901234567890", Kind::Text),
        ("18446744073709551615 -1", Kind::Text),
        ("123456789012345678901234567890", Kind::Text),
        ("1e-400", Kind::Text),
        ("1E5 2E3", Kind::Text),
        ("1.10 1.1", Kind::Text),
        ("007 8", Kind::Text),
    ] {
        let mut table = table("a.csv", &format!("n\n{}\n", cells.replace(' ', "\n")));
        assert_eq!(table.properties(&[0]).unwrap().kind(0), kind, "{cells}");
    }
}

#[test]
fn a_column_that_was_read_as_numbers_is_numbers_in_any_spelling() {
    let mut table = table("a.csv", "n\n1.10\n1.1\n1E5\n");
    read(&mut table, &[("n", Notation::Finite)], &[]);
    assert!(
        table
            .properties(&[0])
            .unwrap()
            .row(2)
            .eq([(0, Scalar::Float(1e5))])
    );
}

#[test]
fn numbers_beside_decimal_commas_are_restated_and_codes_are_not() {
    let saved = "lon;pop;zip;version;phone\n6,95;80.000;007;1.10;170 123 456\n7;330;1;1.200;1\n";
    let mut table = table("a.csv", saved);
    read(&mut table, &[("lon", Notation::Degrees)], &[]);
    let expected = r#"{"lon":6.95,"pop":80000,"zip":"007","version":"1.10","phone":"170 123 456"}
{"lon":7,"pop":330,"zip":"1","version":"1.200","phone":"1"}
"#;
    assert_eq!(converted(&table, Format::JsonLines), expected);
    assert!(converted(&table, Format::Tsv).contains("6,95\t80.000"));
}

#[test]
fn properties_hold_only_the_values_that_a_row_has() {
    let rows = [
        r#""properties":{"a":1,"b":null}"#,
        r#""properties":{"c":[true],"a":2.5,"b":true}"#,
    ];
    let properties = table("a", &collection("", &rows))
        .properties(&[2, 1, 0])
        .unwrap();
    assert!(properties.row(0).eq([(2, Scalar::Float(1.0))]));
    let second = [
        (0, Scalar::Text("[true]")),
        (2, Scalar::Float(2.5)),
        (1, Scalar::Boolean(true)),
    ];
    assert!(properties.row(1).eq(second));
}

#[test]
fn rows_can_be_repeated_and_left_out_across_blocks() {
    let rows: String = (0..5000)
        .map(|row| format!("r{row},{}\n", row % 90))
        .collect();
    let saved = table("a.csv", &format!("id,lat\n{rows}"));
    let sources = [0, 0, 4500, 4998, 4998];
    let binary = [
        ("parquet", Format::Parquet),
        ("flatgeobuf", Format::FlatGeobuf),
    ];
    let is_on = [cfg!(feature = "parquet"), cfg!(feature = "flatgeobuf")];
    let binary = binary
        .into_iter()
        .zip(is_on)
        .filter(|own| own.1)
        .map(|own| own.0.1);
    for format in [Format::Csv, Format::GeoJson, Format::JsonRecords]
        .into_iter()
        .chain(binary)
    {
        let writer = Writer::new(&saved, format)
            .with_rows(&sources)
            .with_ids(saved.column(0))
            .column("out", |row| Value::Integer(row as u64))
            .column("next", |row| Value::Row(sources[row] as usize + 1));
        assert!(writer.loss().is_some());
        let mut bytes = Vec::new();
        writer.write(&mut bytes).unwrap();
        let mut copy = crate::laws::open("b", &bytes).unwrap();
        let texts = read(&mut copy, &[], &["id", "out", "next"]).texts;
        assert!(
            texts[0].iter().eq(["r0", "r0", "r4500", "r4998", "r4998"]),
            "{format}"
        );
        assert!(texts[1].iter().eq(["0", "1", "2", "3", "4"]));
        assert!(texts[2].iter().eq(["r1", "r1", "r4501", "r4999", "r4999"]));
    }
}

#[test]
fn an_outdated_column_is_no_loss_and_an_emptied_one_is_not_written() {
    let table = table("a.csv", "a,b,c\n1,2,{}\n");
    let [b, c] = ["b", "c"].map(|name| table.require(name).unwrap());
    let writer = || Writer::new(&table, Format::Csv).without(b);
    assert_eq!(writer().loss(), None);
    assert_eq!(output(writer().with_edit(c, |_| None)), "a\n1\n");
    assert_eq!(
        output(writer().with_edit(c, |_| Some("[]".into()))),
        "a,c\n1,[]\n"
    );
}

#[test]
fn a_feature_keeps_the_order_of_its_own_properties_and_its_id_only_if_asked() {
    let rows = [
        r#""id":7,"properties":{"a":1,"b":2}"#,
        r#""properties":{"b":1.50,"":0,"a":4}"#,
    ];
    let table = table("a", &collection("", &rows));
    let writer = || Writer::new(&table, Format::GeoJsonLines);
    assert!(output(writer()).contains(r#""id":7"#) && output(writer()).contains(rows[1]));
    assert!(!output(writer().with_properties([])).contains("id"));
}
