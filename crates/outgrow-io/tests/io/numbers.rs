//! Numbers as people write them.

use outgrow_io::{Error, ErrorKind, Notation, Selection};

use crate::laws::open;

fn read(column: &[&str]) -> Result<Vec<f64>, Error> {
    let rows: String = column.iter().map(|cell| format!("a;{cell}\n")).collect();
    let mut table = open("input", format!("name;lon\n{rows}").as_bytes())?;
    let mut selection = Selection::new();
    let key = selection.numbers(table.require("lon")?, Notation::Finite);
    Ok(table.read(&selection)?[key].to_vec())
}

#[test]
fn a_number_that_allows_one_reading_gets_it() {
    for (cell, value) in [
        ("1.234", 1.234),
        (" +1e3 ", 1e3),
        ("−2,5", -2.5),
        ("0,234", 0.234),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1_234_567.0),
        ("1.234.567", 1_234_567.0),
        ("12,34,567", 1_234_567.0),
        ("1\u{202f}234", 1234.0),
        ("1'234.5", 1234.5),
        ("1,5E-3", 0.0015),
    ] {
        assert_eq!(read(&[cell]).unwrap(), [value], "{cell}");
    }
}

#[test]
fn one_clear_number_settles_its_column() {
    assert_eq!(read(&["1,234", "2,5"]).unwrap(), [1.234, 2.5]);
    assert_eq!(read(&["1,234", "2.5"]).unwrap(), [1234.0, 2.5]);
    assert_eq!(read(&["1.234", "1.234.567"]).unwrap()[0], 1234.0);
}

#[test]
fn an_ambiguous_or_mixed_column_is_refused() {
    for column in [["7", "1,234"], ["2.5", "2,5"]] {
        let error = read(&column).unwrap_err();
        assert_eq!(
            (error.kind(), error.line()),
            (ErrorKind::DecimalMark, Some(3))
        );
    }
}

#[test]
fn misplaced_separators_and_words_are_no_numbers() {
    for cell in [
        "1,2,3", "1 2", "1.2.3", "--1", "+-1", "NaN", "inf", "1e999", "0x10", "5 km",
    ] {
        assert!(read(&[cell]).unwrap()[0].is_nan(), "{cell}");
    }
}
