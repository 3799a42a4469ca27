//! Files that are easily misread, damaged or lost.

mod round_trips;

use std::fs;

use tempfile::TempDir;

use crate::run::{Run, outgrow, outgrow_in, root};

const TOWNS: &str = "name,lon,lat,pop\nAlder Town Centre,8,50,10\nBirch,8.1,50,5\n";

/// A scratch folder with copies of files from `tests/inputs`.
struct Folder(TempDir);

impl Folder {
    fn with(names: &[&str]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for name in names {
            folder.put(
                name,
                fs::read(root().join("tests/inputs").join(name)).unwrap(),
            );
        }
        folder
    }

    fn holding(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::with(&[]);
        folder.put(name, content);
        folder
    }

    fn put(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.bytes(name)).into()
    }

    fn run(&self, args: &str) -> Run {
        outgrow_in(&self.0, args, "")
    }

    /// A column after another run on a file.
    fn again(&self, args: &str, column: &str) -> Vec<String> {
        self.run(&format!("labels {args} --replace --format csv"))
            .column(column)
    }
}

#[test]
fn a_true_number_in_a_sheet_takes_no_decimal_mark_from_the_texts_beside_it() {
    let folder = Folder::with(&["numbers-beside-text.xlsx"]);
    for flags in ["--priority rank", "--priority rank --decimal comma"] {
        for out in ["a.csv", "a.geojson", "a.parquet"] {
            folder
                .run(&format!("labels numbers-beside-text.xlsx {flags} -o {out}"))
                .ok();
            folder.run(&format!("verify {out} {flags}")).ok();
            assert_eq!(
                folder.again(&format!("{out} {flags}"), "hidden_by"),
                ["2", ""]
            );
        }
    }
}

#[test]
fn points_between_thousands_read_back_alike_also_in_a_column_that_was_not_used() {
    let folder = Folder::holding(
        "a.csv",
        "name;lon;lat;pop\nBig;6,95;50,94;80.000\nSmall;7,1;50,73;330\n",
    );
    for flags in ["--priority pop", ""] {
        for out in ["g.geojson", "g.parquet", "g.fgb", "g.csv"] {
            folder.run(&format!("labels a.csv {flags} -o {out}")).ok();
            assert_eq!(
                folder.again(&format!("{out} --priority pop"), "hidden_by"),
                ["", "1"]
            );
        }
    }
    assert!(folder.text("g.geojson").contains(r#""pop":80000"#));
}

#[test]
fn no_value_changes_on_its_way_through_a_typed_format() {
    let saved =
        "name,lon,lat,ref,code,ver\nA,8,50,9007199254740993,1E5,1.10\nB,8.1,50,0.5,2E3,1.1\n";
    let folder = Folder::holding("a.csv", saved);
    for out in ["n.parquet", "n.fgb", "n.geojson"] {
        folder.run(&format!("labels a.csv -o {out}")).ok();
        assert_eq!(folder.again(out, "ref"), ["9007199254740993", "0.5"]);
        assert_eq!(folder.again(out, "code"), ["1E5", "2E3"]);
        assert_eq!(folder.again(out, "ver"), ["1.10", "1.1"]);
    }
}

#[test]
fn dates_and_times_are_priorities() {
    let run = |old: &str, new: &str, key: &str| {
        let saved = format!("name;time;lon;lat\nOld;{old};8;0\nNew;{new};8.01;0\n");
        outgrow(&format!("labels - --priority {key}"), saved)
    };
    for [old, new] in [
        ["2024-03-01T08:00:00Z", "2025-11-20T09:30:00Z"],
        ["2024-03-01 09:00+02:00", "2024-03-01 08:00Z"],
        [
            "2024-03-01T08:00:00.000000001",
            "2024-03-01T08:00:00.000000002",
        ],
        ["31.12.1969", "01.01.1970"],
        ["12/31/2023 11:00 PM", "1/1/2024 1:00 AM"],
        ["9:30", "10:00"],
    ] {
        assert_eq!(
            run(old, new, "time").column("hidden_by"),
            ["2", ""],
            "{old}"
        );
        assert_eq!(run(old, new, "time:asc").column("hidden_by"), ["", "1"]);
    }
    assert_eq!(
        run("NA", "1960-01-01", "time").column("hidden_by"),
        ["2", ""]
    );
    run("1/2/2024", "2/1/2024", "time").refuses(&["line 2", "day or the month first"]);
    run("2024-03-01", "17", "time").refuses(&["line 3", "\"17\" is not a date"]);
}

#[test]
fn an_encoding_is_never_guessed_and_never_applied_twice() {
    let folder = Folder::holding("a.csv", b"name,lon,lat\nK\xf6ln,6.95,50.94\n");
    folder
        .run("labels a.csv")
        .refuses(&["line 2", "--encoding windows-1252"]);
    for _ in 0..2 {
        folder
            .run("labels a.csv --encoding windows-1252 --replace -o a.csv")
            .ok();
        assert!(folder.text("a.csv").contains("\nKöln,"));
    }
    let dos = outgrow("labels - --encoding cp850", b"name,lon,lat\nK\x94ln,7,51\n");
    assert_eq!(dos.column("name"), ["Köln"]);
    outgrow(
        "labels - --encoding gbk",
        b"name,lon,lat\na,1,1\n\xff,7,51\n",
    )
    .refuses(&["line 3", "GBK"]);
}

#[test]
fn a_shapefile_is_read_in_the_code_page_of_its_language_byte() {
    let files = ["shp", "shx", "dbf"].map(|end| format!("language-byte-66.{end}"));
    let folder = Folder::with(&files.each_ref().map(String::as_str));
    let mut dbf = folder.bytes(&files[2]);
    for (byte, name) in [
        (0x66, "Tromsø Århus"),
        (0x10, "Tromsø Århus"),
        (0x1f, "TromsŤ Ćrhus"),
    ] {
        dbf[29] = byte;
        folder.put(&files[2], &dbf);
        assert_eq!(folder.again(&files[0], "name"), [name]);
    }
}

#[test]
fn an_extension_of_a_format_that_is_not_written_is_refused() {
    let folder = Folder::holding("a.csv", TOWNS);
    for (out, flags) in [
        ("b.gpkg", ""),
        ("b.XLSX", ""),
        ("b.shp", "--format geojson"),
        ("b.mbtiles", "--format tippecanoe"),
        ("b.dxf.gz", ""),
    ] {
        folder.put(out, "precious");
        folder
            .run(&format!("labels a.csv -o {out} {flags}"))
            .exits(2)
            .says(&["outgrow"]);
        assert_eq!(folder.text(out), "precious");
    }
}

#[test]
fn no_output_takes_the_name_of_another_kind_of_data() {
    let folder = Folder::holding("a.csv", TOWNS);
    folder.put("old.json", r#"{"version": 8, "sources": {}, "layers": []}"#);
    for (out, command) in [
        ("b.csv", "view a.csv -o"),
        ("b.json", "view a.csv -o"),
        ("b.parquet", "labels a.csv --format pmtiles -o"),
        ("b.pmtiles", "labels a.csv --format csv -o"),
        ("b.geojson", "labels a.csv -o c.pmtiles --style"),
        ("b.gpkg", "restyle old.json a.csv -o c.pmtiles --style"),
        ("b.csv.gz", "restyle old.json a.csv -o c.pmtiles --style"),
    ] {
        folder.put(out, "precious");
        let run = folder.run(&format!("{command} {out}"));
        run.exits(2).says(&[out, "what its name says"]);
        assert_eq!(folder.text(out), "precious");
    }
}

#[test]
fn a_file_is_replaced_by_its_own_kind_only_if_nothing_is_lost() {
    let folder = Folder::with(&[
        "meta.fgb",
        "python-NaN-in-unused-property.geojson",
        "crs-3857.geojson",
    ]);
    for (file, flags, loss) in [
        ("meta.fgb", "--priority pop", "spatial index"),
        ("python-NaN-in-unused-property.geojson", "", "NaN"),
        ("crs-3857.geojson", "--format csv", "would be lost"),
    ] {
        let before = folder.bytes(file);
        folder
            .run(&format!("labels {file} {flags} -o {file}"))
            .exits(2)
            .says(&[loss]);
        assert_eq!(folder.bytes(file), before);
    }
    folder.run("labels meta.fgb -o b.fgb").ok();
    folder.run("labels b.fgb --replace -o b.fgb").ok();
    assert!(
        ["My towns", "CC-BY-4.0"]
            .iter()
            .all(|text| folder.text("b.fgb").contains(text))
    );
}

#[test]
fn pandas_is_not_told_the_old_type_of_a_replaced_column() {
    let folder = Folder::with(&["pandas.parquet"]);
    let lists = |name| {
        folder
            .text("pandas.parquet")
            .replace(' ', "")
            .contains(&format!(r#""field_name":"{name}""#))
    };
    assert!(lists("minzoom"));
    folder
        .run("labels pandas.parquet --priority pop --replace -o pandas.parquet")
        .ok();
    assert!(lists("pop") && !lists("minzoom"));
}

#[test]
fn the_results_of_an_earlier_run_go_as_a_whole() {
    let folder = Folder::holding("a.csv", TOWNS);
    for (first, format) in [
        ("csv", "csv"),
        ("parquet", "parquet"),
        ("fgb", "fgb"),
        ("tippecanoe", "geojsonl"),
    ] {
        folder
            .run(&format!("labels a.csv --format {format} -o fresh"))
            .ok();
        folder
            .run(&format!(
                "labels a.csv --icon 6 --anchor auto --max-width 4 --format {first} -o b"
            ))
            .ok();
        assert!(folder.text("b").contains("label_anchor"));
        folder.run("labels b --replace -o b").ok();
        let [rerun, fresh] = ["b", "fresh"].map(|name| folder.text(name));
        for stale in ["label_anchor", "label_text", "outgrow:", "tippecanoe"] {
            assert!(!rerun.contains(stale), "{stale} in {first}");
        }
        assert!(rerun == fresh || first == "parquet", "{first}");
    }
}

#[test]
fn a_rerun_keeps_what_is_the_users_own() {
    let own = r#"{"type":"Feature","tippecanoe":{"layer":"poi"},"geometry":{"type":"Point","coordinates":[8,50]},"properties":{"name":"A","label_text":"mine"}}"#;
    let tiled = outgrow("labels - --format tippecanoe", own).ok().stdout;
    let feature = &outgrow("labels - --replace", tiled).features()[0];
    assert_eq!(feature["tippecanoe"].to_string(), r#"{"layer":"poi"}"#);
    assert_eq!(feature["properties"]["label_text"], "mine");

    let wrapped = outgrow("labels - --max-width 4", TOWNS).ok();
    let rerun = outgrow("labels - --replace --text label_text", &wrapped.stdout);
    assert_eq!(rerun.column("label_text"), wrapped.column("label_text"));
}

#[test]
fn the_primary_of_an_object_of_names_is_the_text() {
    let file = "tests/inputs/nested-name-overture.geojson --format csv";
    let named = outgrow(&format!("labels {file} --text names.primary"), "")
        .ok()
        .stdout;
    let run = outgrow(&format!("labels {file}"), "").says(&["names.primary"]);
    assert_eq!(run.stdout, named);
    outgrow("verify -", named).ok();
}

#[test]
fn other_formats_are_named_with_the_command_that_converts_them() {
    for (saved, name) in [
        (
            "<?xml version=\"1.0\"?>\n<gpx version=\"1.1\"></gpx>",
            "GPX",
        ),
        (
            "\u{feff}<kml xmlns=\"http://www.opengis.net/kml/2.2\"></kml>",
            "KML",
        ),
        (r#"{"arcs":[],"type":"Topology","objects":{}}"#, "TopoJSON"),
    ] {
        outgrow("labels -", saved).refuses(&[name, "ogr2ogr"]);
    }
}
