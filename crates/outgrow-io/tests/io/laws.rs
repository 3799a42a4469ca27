//! What must hold for any bytes at all. A fuzzer can call [`check`] as it is.

use std::io::Cursor;

use outgrow_io::{Error, Format, Notation, ReadOptions, Selection, Table, Value, Writer};

pub(crate) fn open(name: &str, bytes: &[u8]) -> Result<Table, Error> {
    let options = ReadOptions::new().with_expected_columns(["lon", "lat", "name", "added"]);
    Table::from_reader(name, Cursor::new(bytes.to_vec()), &options)
}

/// Every cell as text, row by row.
pub(crate) fn cells(table: &mut Table) -> Vec<Vec<String>> {
    let mut selection = Selection::new();
    let keys = Vec::from_iter(table.columns().map(|column| selection.texts(column)));
    let values = table.read(&selection).unwrap();
    let row = |row| {
        keys.iter()
            .map(|&key| values[key][row].to_owned())
            .collect()
    };
    (0..table.len()).map(row).collect()
}

fn written(table: &Table, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    Writer::new(table, format)
        .column("added", |row| Value::Integer(row as u64))
        .column("reference", Value::Row)
        .with_ids(table.columns().next())
        .with_position(table.columns().next().map(|column| [column; 2]))
        .with_verbatim(true)
        .write(&mut bytes)
        .unwrap();
    bytes
}

/// The bytes are refused, or else every row can be read, and comes out once in every format in a
/// form that another parser accepts. Returns whether they were accepted.
pub(crate) fn check(bytes: &[u8]) -> bool {
    let Ok(mut table) = open("input", bytes) else {
        return false;
    };
    let before = cells(&mut table);
    let notations = [Notation::Optional, Notation::Degrees, Notation::Finite];
    let mut selection = Selection::new();
    for (column, notation) in table.columns().zip(notations) {
        selection.numbers(column, notation);
    }
    if let Ok(values) = table.read(&selection) {
        assert!(
            values
                .numbers
                .iter()
                .all(|numbers| numbers.len() == table.len())
        );
        assert!(values.invalid.is_sorted_by(|a, b| a.0 < b.0));
    }
    check_csv(&table, &before);
    check_geojson(&table);
    true
}

fn check_csv(table: &Table, before: &[Vec<String>]) {
    let bytes = written(table, Format::Csv);
    let mut reader = csv::ReaderBuilder::new()
        .flexible(true)
        .from_reader(&bytes[..]);
    let header = reader.headers().unwrap().clone();
    let added = header.iter().position(|name| name == "added").unwrap();
    let records: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!(records.len(), table.len());
    let is_delimited = matches!(table.format(), Format::Csv | Format::Tsv);
    let keeps_all = header.len() == table.columns().len() + 2 && is_delimited;
    for (row, (record, before)) in records.iter().zip(before).enumerate() {
        assert_eq!(record[added], row.to_string());
        for (cell, before) in record.iter().zip(before).filter(|_| keeps_all) {
            // Reading takes off outer spaces and a formula's guard, and nothing else.
            let unguarded = cell.trim().strip_prefix('\'').map(str::trim);
            assert!(
                cell.trim() == before || unguarded == Some(before),
                "{cell:?}"
            );
        }
    }
}

fn check_geojson(table: &Table) {
    let collection = written(table, Format::GeoJson);
    serde_json::from_slice::<serde::de::IgnoredAny>(&collection).unwrap();
    assert_eq!(open("out.geojson", &collection).unwrap().len(), table.len());
    let lines = written(table, Format::GeoJsonLines);
    let line_ends = lines.iter().filter(|&&byte| byte == b'\n').count();
    assert_eq!(line_ends, table.len());
    assert_eq!(open("out.ndjson", &lines).unwrap().len(), table.len());
}
