//! Delimited text as other programs save it.

use outgrow_columns::{Axes, Columns, Notation, guess_point, guess_text};
use outgrow_io::{Format, Note, ReadOptions, Table, Value, Writer};
use serde_json::json;

use crate::support::{converted, json, output, read, table, texts};

#[test]
fn missing_values_are_empty_among_numbers_and_words_among_words() {
    let mut table = table(
        "r.csv",
        "\"name\",\"pop\",\"continent\"\n\"NA\",1200,NA\n\"None\",NA,NA\nc,\\N,NA\n",
    );
    let cells = read(&mut table, &[("pop", Notation::Optional)], &["name"]);
    assert!(cells.invalid.is_empty() && cells.numbers[0][0] == 1200.0);
    assert!(cells.numbers[0][1..].iter().all(|number| number.is_nan()));
    assert!(cells.texts[0].iter().eq(["NA", "None", "c"]));
    let features = &json(Writer::new(&table, Format::GeoJson))["features"];
    assert_eq!(
        features[0]["properties"],
        json!({"name": "NA", "pop": 1200, "continent": "NA"})
    );
    assert_eq!(features[1]["properties"]["pop"], json!(null));
    assert!(converted(&table, Format::Csv).contains("\"None\",NA,NA"));
}

#[test]
fn degrees_with_minutes_or_padding_become_the_right_points() {
    let mut table = table(
        "a.csv",
        "name,lon,lat\nHamburg   , 10.5 ,48  \nb,2°21'W,\"48°51'36\"\"N\"\nc,,NA\n",
    );
    let degrees = ["lon", "lat"].map(|name| (name, Notation::OptionalDegrees));
    assert!(read(&mut table, &degrees, &[]).invalid.is_empty());
    let position = ["lon", "lat"].map(|name| table.require(name).unwrap());
    let features =
        &json(Writer::new(&table, Format::GeoJson).with_position(Some(position)))["features"];
    assert_eq!(features[0]["geometry"]["coordinates"], json!([10.5, 48]));
    assert_eq!(
        features[1]["geometry"]["coordinates"],
        json!([-2.35, 48.86])
    );
    assert_eq!(features[2]["geometry"], json!(null));
}

#[test]
fn the_header_below_titles_is_found_by_the_names_that_can_be_guessed() {
    for (header, row) in [
        ("stop_name,stop_lat,stop_lon", "Market,50,8"),
        ("WKT,name,kind", "POINT (8 50),Market,x"),
    ] {
        let table = table(
            "stops.csv",
            &format!("Stops,of the,city\nexported,by,us\n{header}\n{row}\n"),
        );
        assert_eq!(
            (Columns::names(&table).join(","), table.len()),
            (header.to_owned(), 1)
        );
        assert_eq!(table.notes(), [Note::TitleLines(2)]);
        assert_eq!(
            Writer::new(&table, Format::Csv).loss().unwrap(),
            "the lines above the header"
        );
    }
}

#[test]
fn a_table_without_a_header_keeps_its_first_row_and_reads_back_alike() {
    let options = ReadOptions::new().with_header(false);
    let open = |text: &str| Table::from_reader("a.csv", text.as_bytes(), &options).unwrap();
    for text in [
        "1,\"Meadow Strip\",50.5,8\n2,Hill,50.25,8\n",
        "1;Meadow Strip;50,5;8,0\n2;Hill;50,25;8,0\n",
    ] {
        let first = open(text);
        let second = open(&converted(&first, Format::Csv));
        for mut table in [first, second] {
            let cells = read(&mut table, &[("3", Notation::Degrees)], &["field_2"]);
            assert_eq!(
                (&cells.numbers[0][..], &cells.texts[0][0]),
                (&[50.5, 50.25][..], "Meadow Strip")
            );
        }
    }
}

#[test]
fn guarded_names_and_cells_read_back_as_they_were() {
    let written = converted(
        &table("a.tsv", "@id\t@lat\t@lon\tname\n2\t50\t8.1\t@home Cafe\n"),
        Format::Tsv,
    );
    assert!(written.starts_with("'@id\t'@lat"));
    let mut back = table("b.tsv", &written);
    let names = Columns::names(&back);
    assert_eq!(names, ["@id", "@lat", "@lon", "name"]);
    assert_eq!(
        (guess_point(&names, Axes::Globe), guess_text(&names)),
        (Ok([Some(2), Some(1)]), Ok(Some(3)))
    );
    assert_eq!(back.find("'@lon").unwrap(), back.column(2));
    assert_eq!(texts(&mut back, "name"), ["@home Cafe"]);
    assert_eq!(
        json(Writer::new(&back, Format::JsonLines)),
        json!({"@id": 2, "@lat": 50, "@lon": 8.1, "name": "@home Cafe"})
    );
}

#[test]
fn long_runs_of_empty_lines_are_left_out_and_counted() {
    for end in ["\n", "\r\n", "\r", " \n"] {
        let gap = end.repeat(300_001);
        let mut table = table(
            "a.csv",
            &format!("{gap}name,lon,lat{end}{gap}a,1,2{end}{gap}b,3,4{end}{gap}"),
        );
        assert_eq!(texts(&mut table, "name"), ["a", "b"]);
        assert_eq!(
            [0, 1].map(|row| Columns::line(&table, row).unwrap()),
            [600_004, 900_006]
        );
        assert!(table.notes().is_empty());
    }
}

#[test]
fn new_texts_are_strings_in_json_and_guarded_in_csv() {
    let table = table("a.csv", "k\n1\n2\n3\n");
    let write = |format| {
        let texts = |row: usize| [Some("12"), Some("=a,\nb"), None][row];
        output(
            Writer::new(&table, format)
                .text_column("t", texts)
                .column("at", |_| Value::Text("top")),
        )
    };
    assert_eq!(
        write(Format::Csv),
        "k,t,at\n1,12,top\n2,\"'=a,\nb\",top\n3,,top\n"
    );
    let expected = r#"{"k":1,"t":"12","at":"top"}
{"k":2,"t":"=a,\nb","at":"top"}
{"k":3,"at":"top"}
"#;
    assert_eq!(write(Format::JsonLines), expected);
}
