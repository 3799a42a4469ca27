//! No output replaces a file whose content it does not hold.

use std::fs::{self, File};

use serde_json::json;
use tempfile::TempDir;

use crate::run::{command, outgrow, outgrow_in, root};

const PLACES: &str = "name,lon,lat\nAlder,8,50\nBirch,8.1,50\n";

/// A folder that holds `a.csv` and an empty folder `sub`.
fn folder_with(content: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.csv"), content).unwrap();
    fs::create_dir(folder.path().join("sub")).unwrap();
    folder
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_page_a_style_or_tiles_never_replace_an_input_however_it_is_named() {
    let folder = folder_with(PLACES);
    let at = |name| folder.path().join(name);
    let mut names = vec!["a.csv", "./sub/../a.csv", "hard"];
    fs::hard_link(at("a.csv"), at("hard")).unwrap();
    fs::write(at("b.csv"), PLACES).unwrap();
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("a.csv", at("soft")).unwrap();
        names.push("soft");
    }
    for name in names {
        for args in [
            "view a.csv -o",
            "view b.csv a.csv -o",
            "labels a.csv --format pmtiles -o",
            "labels a.csv --format tippecanoe --style",
            "labels a.csv --format tippecanoe --properties name -o",
        ] {
            let run = outgrow_in(&folder, &format!("{args} {name}"), "");
            assert_eq!(run.exits(2).says(&[name, "is an input"]).stdout, "");
            assert_eq!(read(&folder, "a.csv"), PLACES);
        }
    }
    let mut piped = command(folder.path(), "view - -o a.csv");
    let piped = piped.stdin(File::open(at("a.csv")).unwrap()).output();
    assert_eq!(piped.unwrap().status.code(), Some(2));
    assert_eq!(read(&folder, "a.csv"), PLACES);
}

#[test]
fn two_outputs_never_share_a_file() {
    let folder = folder_with(PLACES);
    let mut styles = vec!["x.json", "sub/../x.json"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("x.json", folder.path().join("dangling")).unwrap();
        styles.push("dangling");
    }
    for style in styles {
        let args = format!("labels a.csv --format tippecanoe -o x.json --style {style}");
        outgrow_in(&folder, &args, "")
            .exits(2)
            .says(&["two outputs"]);
        assert!(!folder.path().join("x.json").exists());
    }
    let mut piped = command(
        folder.path(),
        "labels a.csv --format tippecanoe --style x.json",
    );
    let piped = piped.stdout(File::create(folder.path().join("x.json")).unwrap());
    assert_eq!(piped.output().unwrap().status.code(), Some(2));
}

#[test]
fn no_output_replaces_a_font() {
    let folder = folder_with(PLACES);
    fs::write(folder.path().join("f.ttf"), "font").unwrap();
    for args in ["labels -o", "view -o", "labels --format tippecanoe --style"] {
        let run = outgrow_in(&folder, &format!("{args} f.ttf a.csv --font f.ttf"), "");
        run.exits(2).says(&["f.ttf is a font"]);
        assert_eq!(read(&folder, "f.ttf"), "font");
    }
}

#[test]
fn a_result_that_leaves_something_out_does_not_replace_its_input() {
    let titled = format!("Towns of 1900\n{PLACES}");
    let folder = folder_with(&titled);
    let run = outgrow_in(&folder, "labels a.csv -o a.csv", "");
    run.exits(2).says(&["above the header"]);
    assert_eq!(read(&folder, "a.csv"), titled);

    let lakes =
        fs::read_to_string(root().join("tests/inputs/named-polygons-only.geojson")).unwrap();
    let folder = folder_with(&lakes);
    let run = outgrow_in(&folder, "labels a.csv --format tippecanoe -o a.csv", "");
    run.exits(2).says(&["original geometries"]);
    assert_eq!(read(&folder, "a.csv"), lakes);
}

#[test]
fn verify_replaces_only_an_earlier_report() {
    let result = outgrow("labels -", PLACES).ok().stdout;
    let folder = folder_with(&result);
    fs::write(folder.path().join("copy.csv"), &result).unwrap();
    for input in ["copy.csv", "-"] {
        let run = outgrow_in(&folder, &format!("verify {input} -o a.csv"), &result);
        assert!(
            run.ok()
                .says(&["a.csv is no report"])
                .stdout
                .starts_with("ok")
        );
        assert_eq!(read(&folder, "a.csv"), result);
    }
    let wrong = result.replace("Birch", "Birchwood");
    outgrow_in(&folder, "verify - -o report", wrong).exits(1);
    assert!(read(&folder, "report").starts_with("row 2"));
    outgrow_in(&folder, "verify a.csv -o report", "").ok();
    assert!(read(&folder, "report").starts_with("ok"));
}

#[test]
fn a_features_own_tile_zooms_and_layer_are_kept_and_verified() {
    let flags = "--format tippecanoe";
    let file = "tests/inputs/existing-tippecanoe-member.geojson";
    let run = outgrow(&format!("labels {file} {flags}"), "");
    let members = |run: &crate::run::Run| -> Vec<_> {
        let member = |feature: serde_json::Value| {
            json!(["layer", "minzoom", "maxzoom"].map(|key| &feature["tippecanoe"][key]))
        };
        run.features().into_iter().map(member).collect()
    };
    let own_zoom = run.features()[1]["properties"]["minzoom"].as_f64().unwrap() as u8;
    assert!(own_zoom > 4);
    assert_eq!(
        members(&run),
        [json!(["poi", 12, 19]), json!(["place", own_zoom, 10])]
    );
    outgrow(&format!("verify - {flags}"), &run.stdout).ok();

    // A second run starts from the feature's own limits, and not from those of the first.
    let again = outgrow(
        &format!("labels - {flags} --replace --radius 0.01 --padding 0"),
        &run.stdout,
    );
    assert_eq!(members(&again)[1], json!(["place", 4, 10]));
    assert!(!again.stdout.contains("outgrow:text"));
}

#[test]
fn verify_finds_a_label_in_the_wrong_tiles() {
    let features = outgrow("labels - --format tippecanoe", PLACES).ok().stdout;
    let late = features.replace(r#"{"minzoom":0}"#, r#"{"minzoom":3}"#);
    for flags in ["--format tippecanoe", ""] {
        outgrow(&format!("verify - {flags}"), &features).ok();
        let run = outgrow(&format!("verify - {flags}"), &late);
        run.exits(1).says(&["row 1", "tippecanoe.minzoom is 3"]);
    }
}
