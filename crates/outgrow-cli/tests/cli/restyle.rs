//! `outgrow restyle`.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::run::{outgrow_in, root};

const OUTPUTS: &str = "-o labels.pmtiles --style new.json";

/// A folder with a spreadsheet's towns, a font, a sprite, and a style with these `glyphs`.
fn folder(glyphs: Option<&str>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let layer = |id, font| {
        let layout = json!({ "text-field": "{name}", "text-font": [font], "icon-image": "town" });
        json!({ "id": id, "type": "symbol", "source": "base", "source-layer": "towns", "layout": layout })
    };
    let mut style = json!({
        "version": 8,
        "sources": { "base": { "type": "vector", "url": "https://example.invalid/base.json" } },
        "layers": [layer("plain", "Noto Sans Regular"), layer("bold", "Heavy")],
    });
    glyphs
        .into_iter()
        .for_each(|url| style["glyphs"] = url.into());
    fs::write(folder.path().join("style.json"), style.to_string()).unwrap();
    fs::write(
        folder.path().join("towns.csv"),
        "Name;east;north\r\nBonn;7,1;50,7\r\nKöln;6,96;50,94\r\n",
    )
    .unwrap();
    for name in ["NotoSans-Bold.woff2", "dots.json"] {
        fs::copy(
            root().join("docs/tutorial").join(name),
            folder.path().join(name),
        )
        .unwrap();
    }
    folder
}

#[test]
fn flags_reach_the_library_and_the_summary_names_each_layer() {
    let folder = folder(None);
    let flags = "--lon east --lat north --layers bold --font Heavy=NotoSans-Bold.woff2 --sprite dots.json \
        --max-zoom 9 --tile-url /labels/{z}/{x}/{y}.pbf --attribution <Us>";
    let run = outgrow_in(
        &folder,
        &format!("restyle style.json towns.csv {flags} {OUTPUTS}"),
        "",
    )
    .ok();
    run.says(&[
        "layer \"bold\": 2 labels",
        "layer \"plain\": left to MapLibre, since it is not among --layers",
    ]);
    let style: Value =
        serde_json::from_slice(&fs::read(folder.path().join("new.json")).unwrap()).unwrap();
    let source = json!({ "type": "vector", "tiles": ["/labels/{z}/{x}/{y}.pbf"], "maxzoom": 9, "attribution": "&lt;Us>" });
    assert_eq!(style["sources"]["outgrow"], source);
    assert!(folder.path().join("new.glyphs/Heavy/0-255.pbf").exists());
}

#[test]
fn hints_name_flags_and_nothing_is_written() {
    let folder = folder(Some("https://example.invalid/{fontstack}/{range}.pbf"));
    let run = |flags| {
        outgrow_in(
            &folder,
            &format!("restyle style.json towns.csv --lon east --lat north {flags} {OUTPUTS}"),
            "",
        )
    };
    run("").refuses(&["layer \"bold\"", "--sprite"]);
    run("--sprite dots.json").refuses(&["https://example.invalid", "--glyphs", "--font"]);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
}

#[test]
fn outputs_that_make_no_sense_are_bad_usage() {
    let folder = folder(None);
    let run = |args| outgrow_in(&folder, &format!("restyle style.json {args}"), "").exits(2);
    run("towns.csv -o labels.pmtiles").says(&["--style"]);
    run("towns.csv -o labels.csv --style new.json").says(&[".pmtiles"]);
    run("towns.csv -o labels.pmtiles --style style.json").says(&["style.json is an input"]);
    run("- -o labels.pmtiles --style new.json").says(&["stdin"]);
    run("towns.csv --fit size -o labels.pmtiles --style new.json").says(&["--fit"]);
}
