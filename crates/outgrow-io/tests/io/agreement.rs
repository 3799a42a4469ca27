//! Files that other libraries wrote, long enough to span several blocks, read back cell for cell.

use csv::{QuoteStyle, Terminator};
use outgrow_columns::Columns;
use outgrow_io::{Format, Selection, Writer};
use serde_json::json;

use crate::laws::{cells, open};

/// Rows of a number and two texts that are full of separators, quotes and line ends.
fn awkward_rows(seed: u64) -> Vec<Vec<String>> {
    const PIECES: [&str; 11] = [
        "a", "é", "東", "\"", ",", ";", "\t", "\n", "\r\n", " ", "\\",
    ];
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = || {
        let pieces = (0..random.usize(..24)).map(|_| random.choice(PIECES).unwrap());
        pieces.collect::<String>().trim().to_owned()
    };
    (0..9000)
        .map(|row| vec![row.to_string(), text(), text()])
        .collect()
}

#[test]
fn any_dialect_of_the_csv_crate_reads_back_and_is_written_back() {
    let styles = [QuoteStyle::Necessary, QuoteStyle::Always];
    let line_ends = [Terminator::Any(b'\n'), Terminator::CRLF];
    for (seed, separator) in (0..).zip(*b",;\t|") {
        let rows = awkward_rows(seed as u64);
        let mut writer = csv::WriterBuilder::new()
            .delimiter(separator)
            .quote_style(styles[seed % 2])
            .terminator(line_ends[seed / 2])
            .from_writer(Vec::new());
        writer.write_record(["lon", "name", "note"]).unwrap();
        rows.iter()
            .try_for_each(|row| writer.write_record(row))
            .unwrap();
        let mut table = open("input", &writer.into_inner().unwrap()).unwrap();
        assert!(cells(&mut table) == rows);

        let mut output = Vec::new();
        Writer::new(&table, Format::Csv).write(&mut output).unwrap();
        let mut reader = csv::Reader::from_reader(&output[..]);
        assert!(reader.records().map(Result::unwrap).eq(rows));
    }
}

#[test]
fn a_pretty_collection_reads_back_and_is_written_back() {
    let rows = awkward_rows(4);
    let feature = |row: &Vec<String>| {
        let properties = json!({"a": row[0], "b": row[1], "c": row[2]});
        let geometry = json!({"type": "Point", "coordinates": [1.5, -2]});
        json!({"type": "Feature", "properties": properties, "geometry": geometry})
    };
    let features: Vec<_> = rows.iter().map(feature).collect();
    let collection = json!({"type": "FeatureCollection", "features": features});
    let text = serde_json::to_string_pretty(&collection).unwrap();
    let mut table = open("input", text.as_bytes()).unwrap();
    let read = cells(&mut table);
    assert!(read.iter().map(|row| &row[..3]).eq(&rows));
    assert!(read.iter().all(|row| row[3..] == ["1.5", "-2"]));

    let mut output = Vec::new();
    let writer = Writer::new(&table, Format::GeoJson);
    writer.write(&mut output).unwrap();
    assert!(serde_json::from_slice::<serde_json::Value>(&output).unwrap() == collection);
}

#[test]
fn lines_are_counted_across_blocks_for_every_line_end() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("lon,name{end}") + &format!("1,\"two{end}lines\"{end}").repeat(20_000);
        let table = open("input", text.as_bytes()).unwrap();
        for row in [0, 2047, 2048, 9999, 19_999] {
            assert_eq!(table.line(row).unwrap(), 2 + 2 * row as u64);
        }
    }
}

#[test]
fn a_file_that_changes_between_passes_is_an_error() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "lon,lat\n1,2\n").unwrap();
    let mut table = outgrow_io::Table::open(&file, &Default::default()).unwrap();
    std::fs::write(&file, "lon,lat\n1,3\n").unwrap();
    let error = table.read(&Selection::new()).unwrap_err();
    assert!(error.to_string().contains("changed"), "{error}");
}
