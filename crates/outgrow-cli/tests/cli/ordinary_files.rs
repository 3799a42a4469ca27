//! Files as programs and public sources write them give the result of the plainest spelling.

use crate::run::{labelled, outgrow, outgrow_in, plain, root};

const TOWNS: &str = "Alder,8,50\nBirch,8.1,50";
const AIRPORTS: &str = "Meadow Strip,8,50\nGrand International,8.1,50";

#[test]
fn each_ordinary_file_gives_the_minzooms_of_its_plain_form() {
    for (file, flags, rows) in [
        ("priority-NA-from-R.csv", "--priority pop", TOWNS),
        ("python-NaN-in-unused-property.geojson", "", "Alder,8,50"),
        ("gtfs-stops.txt", "", "Market,8,50\nHarbour,8.01,50"),
        ("latitude_deg-columns.csv", "", AIRPORTS),
        ("city-column-not-name.csv", "", TOWNS),
        (
            "overpass-csv-at-columns.tsv",
            "",
            "Old Mill,8,50\n@home Cafe,8.1,50",
        ),
        (
            "overpass-csv-at-columns.tsv",
            "--lon @lon --lat @lat --id @id",
            "Old Mill,8,50\n@home Cafe,8.1,50",
        ),
        (
            "pandas-index-is-label.csv",
            "",
            "apple,1.5,2\npear,1.6,2.1\nplum,9,-3",
        ),
        ("json-array-of-records.json", "", TOWNS),
        ("jsonl-plain-records.jsonl", "", TOWNS),
        ("wkt-column.csv", "", TOWNS),
        (
            "multipoint-single-member.geojson",
            "",
            "Old Mill,8,50\nChapel,8.01,50",
        ),
        (
            "no-header.csv",
            "--no-header --text 2 --lat 3 --lon 4",
            &format!("{AIRPORTS}\nHill Field,8.3,50.2"),
        ),
        (
            "trailing-spaces.csv",
            "",
            "Hamburg,10.5,48\nHannover,8.45,48",
        ),
        (
            "nested-name-overture.geojson",
            "--text names.primary",
            "Corner Bakery,8,50\nBike Shop,8.001,50",
        ),
    ] {
        assert_eq!(labelled(file, flags).minzooms(), plain(rows), "{file}");
        // The same in the format that the file leads to.
        let folder = root().join("tests/inputs");
        let own = outgrow_in(&folder, &format!("labels {file} {flags}"), "").ok();
        outgrow_in(&folder, &format!("verify - {flags}"), own.stdout).ok();
    }
}

#[test]
fn degrees_minutes_and_seconds_are_read() {
    let csv = "name,lon,lat\nA,8°30′E,50°15′N\nB,8°45′00″E,50°15′00″N\n";
    assert_eq!(
        outgrow("labels -", csv).minzooms(),
        plain("A,8.5,50.25\nB,8.75,50.25")
    );
}

#[test]
fn a_row_without_coordinates_passes_through_and_is_counted() {
    let run = labelled("empty-coordinates.csv", "").says(&["1 row without coordinates"]);
    assert_eq!(
        run.column("minzoom"),
        ["0", "", &plain(TOWNS)[1].to_string()]
    );
}

#[test]
fn a_place_may_be_named_like_a_missing_value() {
    // Without a name, the first label would rank last.
    assert_eq!(plain("NA,8,50\nBirch,8.1,50")[0], 0.0);
    assert_eq!(plain(",8,50\nBirch,8.1,50")[1], 0.0);
}

#[test]
fn equally_likely_columns_are_both_named() {
    let csv = "name,pickup_lon,pickup_lat,dropoff_lon,dropoff_lat\nA,1,2,3,4\n";
    outgrow("labels -", csv).refuses(&["pickup_lon", "dropoff_lon", "--lon"]);
}

#[test]
fn half_a_font_is_refused() {
    let (folder, font) = (tempfile::tempdir().unwrap(), outgrow_map::Font::default());
    std::fs::write(
        folder.path().join("half.ttf"),
        &font.bytes()[..font.bytes().len() / 2],
    )
    .unwrap();
    outgrow_in(&folder, "labels - --font half.ttf", "name,lon,lat\nA,0,0\n").refuses(&["half.ttf"]);
}
