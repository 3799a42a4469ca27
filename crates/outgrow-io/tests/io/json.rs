//! JSON records, Python's numbers, and nested values.

use outgrow_columns::{Columns, Kind, Notation};
use outgrow_io::{Format, Note, ReadOptions, Table, Value, Writer};

use crate::support::{collection, complaint, converted, output, read, refusal, table, texts};

#[test]
fn records_come_back_as_records() {
    let rows = [
        r#"{"name":"Alder","type":"Point","lon":8.0,"features":["pool"]}"#,
        r#"{"name":null,"lon":8.1}"#,
    ];
    let added = rows.map(|row| format!("{},\"z\":1}}", &row[..row.len() - 1]));
    for (name, text, expected) in [
        (
            "a.json",
            format!("[{}]", rows.join(" ,\n")),
            format!("[\n{}\n]\n", added.join(",\n")),
        ),
        ("a.jsonl", rows.join("\r\n"), added.join("\n") + "\n"),
    ] {
        let mut table = table(name, &text);
        assert_eq!(
            read(&mut table, &[("lon", Notation::Degrees)], &[]).numbers[0][..],
            [8.0, 8.1]
        );
        assert_eq!(
            [0, 2, 3].map(|column| table.kind(column)),
            [Kind::Text, Kind::Number, Kind::Nested]
        );
        assert_eq!(
            (table.format_for(name), table.geometry()),
            (Some(table.format()), None)
        );
        assert_eq!(table.format_for("b.geojson"), Some(Format::GeoJson));
        assert_eq!(
            output(Writer::new(&table, table.format()).column("z", |_| Value::Integer(1))),
            expected
        );
    }
}

#[test]
fn a_bad_record_is_named_and_records_do_not_mix_with_features() {
    let mut records = table("a.json", r#"[{"lon":1},{"lon":"east"}]"#);
    let cells = read(&mut records, &[("lon", Notation::Degrees)], &[]);
    assert!(
        complaint(&records, &cells)
            .starts_with(r#"a.json, line 1, record 2, column "lon": "east""#)
    );
    let (record, feature) = (r#"{"lon":1}"#, r#"{"type":"Feature","geometry":null}"#);
    assert!(refusal("a", &format!("{record}\n{feature}")).contains("line 2"));
    assert!(refusal("a", &format!("{feature}\n{record}")).contains("line 2"));
}

#[test]
fn nan_and_infinity_are_read_and_written_as_strict_json() {
    let properties =
        r#""properties":{"name":NaN,"pop":NaN,"all":[-Infinity,"NaN -I", -1,Infinity]}"#;
    let mut table = table("a.geojson", &collection("", &[properties]));
    let cells = read(&mut table, &[("pop", Notation::Optional)], &["name"]);
    assert!(
        cells.invalid.is_empty() && cells.numbers[0][0].is_nan() && cells.texts[0][0].is_empty()
    );
    let mut bytes = Vec::new();
    let notes = Writer::new(&table, Format::GeoJsonLines)
        .write(&mut bytes)
        .unwrap();
    let expected = r#"{"type":"Feature","geometry":null,"properties":{"name":null,"pop":null,"all":[null,"NaN -I",-1,null]}}"#;
    assert_eq!(
        (str::from_utf8(&bytes).unwrap().trim(), notes),
        (expected, vec![Note::NonFiniteAsNull(4)])
    );
}

#[test]
fn a_dotted_path_reaches_what_is_never_taken_as_text() {
    let rows = [
        r#""properties":{"names":{"primary":"Bakery","a.b":[{"n":2}]}}"#,
        r#""properties":{"names":null}"#,
    ];
    let mut features = table("a.geojson", &collection("", &rows));
    let cells = read(&mut features, &[], &["names"]);
    assert!(cells.invalid.len() == 1 && complaint(&features, &cells).contains("\"names.primary\""));
    let before = converted(&features, Format::Csv);
    for table in [&mut table("a.csv", &before), &mut features] {
        assert_eq!(texts(table, "Names.primary"), ["Bakery", ""]);
        assert_eq!(
            read(table, &[("names.a.b.0.n", Notation::Optional)], &[]).numbers[0][0],
            2.0
        );
        assert_eq!(table.nested("names.other"), None);
        assert_eq!(converted(table, Format::Csv), before);
    }
}

#[test]
fn the_scanner_accepts_what_serde_json_accepts() {
    const PIECES: [&str; 24] = [
        "[",
        "]",
        "{",
        "}",
        ",",
        ":",
        "\"",
        "\"k\":",
        "\"é long enough\"",
        "\\",
        "\\u00e9",
        "\\n",
        "\t",
        " ",
        "0",
        "123456789",
        "-",
        ".",
        "e",
        "E+",
        "true",
        "null",
        "/",
        "9",
    ];
    let mut random = fastrand::Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let value: String = (0..random.usize(1..6))
            .map(|_| random.choice(PIECES).unwrap())
            .collect();
        let text = format!("{{\"a\":{value}}}");
        let is_valid = serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok();
        let table = Table::from_reader("a", text.as_bytes(), &ReadOptions::new());
        assert_eq!(
            table.is_ok_and(|table| table.len() == 1),
            is_valid,
            "{text}"
        );
        accepted += usize::from(is_valid);
    }
    assert!(accepted > 1000, "{accepted}");
}

#[test]
fn rows_that_look_like_starts_elsewhere_change_neither_the_table_nor_an_error() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut row = |row: usize| {
        let inner = vec![r#"{"number":0}"#; random.usize(..3)].join(",");
        format!(
            r#"{{"number":{row},"inner":[{inner}],"key {}":"}},{{"}}"#,
            row / 5000
        )
    };
    let mut rows: Vec<String> = (0..30_000).map(&mut row).collect();
    let mut whole = table("a.json", &format!("[{}]", rows.join(" ,\n")));
    let numbers = read(&mut whole, &[("number", Notation::Finite)], &[])
        .numbers
        .remove(0);
    assert!(numbers.iter().copied().eq((0..30_000).map(f64::from)));
    assert_eq!(
        Columns::names(&whole)[2..],
        ["key 0", "key 1", "key 2", "key 3", "key 4", "key 5"]
    );
    for bad in [29_000, 21_000, 13_000, 9_000] {
        rows[bad - 1] = r#"{"number":01}"#.into();
        let error = refusal("a.jsonl", &rows.join("\n"));
        assert!(
            error.starts_with(&format!("a.jsonl, line {bad}, record {bad}:")),
            "{error}"
        );
    }
}
