//! Short ways to open, read and write.

use outgrow_columns::{Cells, Columns, Notation, Request};
use outgrow_io::{Format, ReadOptions, Table, Writer};
use serde_json::Value;

pub(crate) fn table(name: &str, text: &str) -> Table {
    Table::from_reader(name, text.as_bytes(), &ReadOptions::new()).unwrap()
}

pub(crate) fn refusal(name: &str, text: &str) -> String {
    let options = ReadOptions::new();
    Table::from_reader(name, text.as_bytes(), &options)
        .unwrap_err()
        .to_string()
}

pub(crate) fn collection(members: &str, features: &[&str]) -> String {
    let feature = |rest: &&str| format!(r#"{{"type":"Feature",{rest}}}"#);
    let features: Vec<String> = features.iter().map(feature).collect();
    format!(
        r#"{{"type":"FeatureCollection",{members}"features":[{}]}}"#,
        features.join(",\n")
    )
}

pub(crate) fn read(
    table: &mut Table,
    numbers: &[(&str, Notation)],
    texts: &[&str],
) -> Cells<'static> {
    let mut column = |name: &str| {
        let plain = table.find(name).unwrap().map(|column| column.index());
        plain.or_else(|| table.nested(name)).unwrap()
    };
    let request = Request {
        numbers: numbers
            .iter()
            .map(|&(name, notation)| (column(name), notation))
            .collect(),
        texts: texts.iter().map(|name| column(name)).collect(),
        ..Request::default()
    };
    Columns::read(table, &request).unwrap()
}

pub(crate) fn texts(table: &mut Table, name: &str) -> Vec<String> {
    read(table, &[], &[name]).texts[0]
        .iter()
        .map(String::from)
        .collect()
}

/// The message about the first flaw.
pub(crate) fn complaint(table: &Table, cells: &Cells<'_>) -> String {
    let (row, flaw) = &cells.invalid[0];
    Columns::row_error(table, *row as usize, flaw.column(), &flaw.to_string())
}

pub(crate) fn output(writer: Writer<'_>) -> String {
    let mut bytes = Vec::new();
    writer.write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub(crate) fn converted(table: &Table, format: Format) -> String {
    output(Writer::new(table, format))
}

pub(crate) fn json(writer: Writer<'_>) -> Value {
    serde_json::from_str(&output(writer)).unwrap()
}
