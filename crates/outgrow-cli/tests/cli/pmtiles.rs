//! The flags of an archive. `outgrow-web` decodes its tiles, and MapLibre draws them in `tests/maps`.

use std::fs;
use std::io::Read;
use std::path::Path;

use flate2::read::GzDecoder;
use serde_json::{Value, json};

use crate::run::{command, outgrow_in};

const PLACES: &str = "name,lon,lat,zip,pop\nEly,0.26,52.4,007,20\nSoham,0.34,52.33,012,11\n";

fn metadata(archive: &Path) -> Value {
    let bytes = fs::read(archive).unwrap();
    assert!(bytes.starts_with(b"PMTiles\x03"));
    let number = |at: usize| u64::from_le_bytes(bytes[at..at + 8].try_into().unwrap());
    let packed = bytes[number(24) as usize..].take(number(32));
    serde_json::from_reader(GzDecoder::new(packed)).unwrap()
}

/// What the archive of `table` says about its layer.
fn layer(flags: &str, table: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    outgrow_in(&folder, &format!("labels - -o a.pmtiles {flags}"), table).ok();
    metadata(&folder.path().join("a.pmtiles"))["vector_layers"][0].take()
}

#[test]
fn properties_and_max_zoom_choose_what_goes_in() {
    let types = |layer: &Value| {
        json!(["zip", "pop", "minzoom", "outgrow:text"].map(|key| &layer["fields"][key]))
    };
    let plain = layer("", PLACES);
    assert_eq!(types(&plain), json!([null, null, null, "String"]));
    assert_eq!(plain["maxzoom"], 14);
    assert_eq!(layer("--properties none", PLACES), plain);
    let some = layer("--properties zip,pop --max-zoom 9", PLACES);
    assert_eq!(types(&some), json!(["String", "Number", null, "String"]));
    assert_eq!(some["maxzoom"], 9);
    let all = layer("--properties all --id zip", PLACES);
    assert_eq!(types(&all), json!(["String", "Number", "Number", "String"]));
    assert_eq!(all["fields"]["hidden_by"], "String");
}

#[test]
fn nothing_but_what_is_drawn_is_published_unasked() {
    let fields = layer("--id zip --icon 6 --anchor auto", PLACES)["fields"].take();
    let keys = fields.as_object().unwrap().keys();
    assert!(keys.len() > 4 && { keys }.all(|key| key.starts_with("outgrow:")));
}

#[test]
fn earlier_result_needs_replace_unless_it_stays_out() {
    let table = "name,lon,lat,minzoom\nEly,0,52,high\n";
    let folder = tempfile::tempdir().unwrap();
    outgrow_in(&folder, "labels - -o a.pmtiles --properties minzoom", table)
        .refuses(&["--replace"]);
    for flags in ["", "--properties name"] {
        assert_eq!(layer(flags, table)["fields"]["minzoom"], Value::Null);
    }
}

#[test]
fn style_points_at_the_archive_and_both_give_credit() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("www")).unwrap();
    for (flags, url) in [
        ("", "pmtiles://../a.pmtiles"),
        ("--tile-url /data/b.pmtiles", "pmtiles:///data/b.pmtiles"),
    ] {
        let args = format!("labels - -o a.pmtiles --style www/s.json --attribution Survey {flags}");
        outgrow_in(&folder, &args, PLACES).ok();
        let style = fs::read(folder.path().join("www/s.json")).unwrap();
        assert_eq!(
            serde_json::from_slice::<Value>(&style).unwrap()["sources"]["labels"],
            json!({ "type": "vector", "url": url, "attribution": "Survey" })
        );
    }
    let archive = folder.path().join("a.pmtiles");
    assert_eq!(metadata(&archive)["attribution"], "Survey");
}

#[test]
fn bytes_depend_on_neither_the_run_nor_its_threads() {
    let folder = tempfile::tempdir().unwrap();
    let rows = (0..5000).map(|i| format!("P{i},{},{}\n", i % 179, f64::from(i).sqrt()));
    let table = String::from("name,lon,lat\n") + &rows.collect::<String>();
    let [one, three] = [1, 3].map(|threads| {
        let args = format!("labels - -o a.pmtiles --max-zoom 8 --threads {threads}");
        outgrow_in(&folder, &args, &table).ok();
        fs::read(folder.path().join("a.pmtiles")).unwrap()
    });
    assert!(one == three);
}

#[test]
fn a_pipe_gets_the_same_bytes_as_a_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.csv"), PLACES).unwrap();
    outgrow_in(&folder, "labels a.csv -o a.pmtiles", "").ok();
    let piped = command(folder.path(), "labels a.csv --format pmtiles").output();
    assert!(piped.unwrap().stdout == fs::read(folder.path().join("a.pmtiles")).unwrap());
}

#[test]
fn refused_run_leaves_the_earlier_archive_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let archive = folder.path().join("a.pmtiles");
    fs::write(&archive, "earlier").unwrap();
    for (flags, status, phrase) in [
        ("--properties name,absent", 1, "absent"),
        ("--projection plane", 2, "mercator"),
        ("--style a.pmtiles", 2, "a.pmtiles"),
        ("--style absent/s.json", 1, "cannot write"),
        ("--font-size name", 1, "Ely"),
    ] {
        let run = outgrow_in(&folder, &format!("labels - -o a.pmtiles {flags}"), PLACES);
        run.exits(status).says(&[phrase]);
        assert_eq!(fs::read(&archive).unwrap(), b"earlier", "{flags}");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
