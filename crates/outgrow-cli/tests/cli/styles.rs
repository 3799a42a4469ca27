//! The style, and what is written beside it.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::run::{Run, outgrow_in};

const PLACES: &str = "code,name,lon,lat\nsecret-1,Ely,0.26,52.4\nsecret-2,Αθήνα,0.34,52.33\n";

fn publish(folder: &TempDir, flags: &str) -> Run {
    outgrow_in(
        folder,
        &format!("labels - -o a.pmtiles --style s.json {flags}"),
        PLACES,
    )
}

fn style(folder: &TempDir) -> Value {
    serde_json::from_slice(&fs::read(folder.path().join("s.json")).unwrap()).unwrap()
}

fn listing(folder: &TempDir, inner: &str) -> Vec<String> {
    let entries = folder.path().join(inner).read_dir().unwrap();
    let mut names =
        Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
    names.sort();
    names
}

#[test]
fn the_glyphs_in_use_and_the_sprite_go_beside_the_style() {
    let folder = tempfile::tempdir().unwrap();
    for _rerun in 0..2 {
        publish(&folder, "--icon 6")
            .ok()
            .says(&["tiles to zoom 14", "MB", "at most"]);
    }
    let style = style(&folder);
    assert_eq!(
        [&style["glyphs"], &style["sprite"]],
        ["s.glyphs/{fontstack}/{range}.pbf", "s.sprite"]
    );
    assert_eq!(
        listing(&folder, "s.glyphs/Noto Sans Regular"),
        ["0-255.pbf", "768-1023.pbf"]
    );
    assert_eq!(
        listing(&folder, ".")[3..],
        [
            "s.sprite.json",
            "s.sprite.png",
            "s.sprite@2x.json",
            "s.sprite@2x.png"
        ]
    );
}

#[test]
fn a_server_of_glyphs_takes_the_place_of_the_files() {
    let (folder, url) = (
        tempfile::tempdir().unwrap(),
        "/fonts/{fontstack}/{range}.pbf",
    );
    publish(&folder, &format!("--glyph-url {url}")).ok();
    assert_eq!(style(&folder)["glyphs"], url);
    assert_eq!(listing(&folder, "."), ["a.pmtiles", "s.json"]);
    publish(&folder, "--glyph-url /fonts")
        .exits(2)
        .says(&["{range}", "--glyph-url"]);
}

#[test]
fn a_file_that_is_not_ours_stops_the_run_before_anything_is_replaced() {
    for theirs in [
        "s.sprite.png",
        "s.glyphs/Noto Sans Regular/768-1023.pbf",
        "s.glyphs",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let files = ["a.pmtiles", "s.json", theirs].map(|name| folder.path().join(name));
        for file in &files {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, "earlier").unwrap();
        }
        publish(&folder, "--icon 6").exits(1).says(&[theirs]);
        assert!(
            files
                .iter()
                .all(|file| fs::read(file).unwrap() == b"earlier")
        );
        assert_eq!(listing(&folder, ".").len(), 3, "{theirs}");
    }
}

#[test]
fn no_id_is_left_behind_without_properties() {
    let feature = |id, lon| {
        let geometry = json!({ "type": "Point", "coordinates": [lon, 0] });
        json!({ "type": "Feature", "id": id, "properties": { "name": "Ely" }, "geometry": geometry })
    };
    let features = format!("{}\n{}\n", feature("secret-1", 0), feature("secret-2", 1));
    for (input, flags) in [(PLACES, "--id code"), (&features, "")] {
        let written = |more| {
            let folder = tempfile::tempdir().unwrap();
            outgrow_in(
                &folder,
                &format!("labels - --format tippecanoe {flags} {more}"),
                input,
            )
            .ok()
            .stdout
        };
        assert!(written("").contains(r#""hidden_by":"secret-1""#));
        let bare = written("--properties none");
        assert!(
            bare.contains(r#""hidden_by":1"#) && !bare.contains("secret"),
            "{bare}"
        );
    }
}

#[test]
fn names_along_lines_lie_on_pieces_only_in_tiles_that_no_map_clips() {
    let road = "name,wkt\nLong Road,\"LINESTRING (8 50, 8.01 50.01)\"\n";
    for (flags, depth, placement) in [
        ("", 18, json!("line-center")),
        ("--max-zoom 12", 12, Value::Null),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let args =
            format!("labels - -o a.pmtiles --style s.json --lines along --properties all {flags}");
        outgrow_in(&folder, &args, road)
            .ok()
            .says(&[&format!("tiles to zoom {depth},")]);
        assert_eq!(
            style(&folder)["layers"][0]["layout"]["symbol-placement"],
            placement
        );
    }
}
