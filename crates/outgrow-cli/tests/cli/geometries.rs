//! Polygons, coordinate systems and the binary formats, through the whole command.

use crate::run::{labelled, numbers, outgrow, outgrow_in, plain, root};

#[test]
fn polygons_get_a_label_point_if_there_is_no_point_or_if_asked() {
    let lakes = labelled("named-polygons-only.geojson", "");
    let lons = numbers(&lakes.stdout, "label_lon");
    assert!((lons[0] - 9.5).abs() < 0.01 && (lons[1] - 11.6).abs() < 0.01);

    let file = "points-and-polygons-mixed.geojson";
    assert_eq!(
        labelled(file, "")
            .says(&["--geometry all"])
            .column("minzoom"),
        ["", "0"]
    );
    assert_eq!(
        labelled(file, "--geometry all").column("hidden_by"),
        ["", "1"]
    );
}

#[test]
fn rows_of_which_none_can_be_placed_are_an_error() {
    let run = outgrow(
        "labels tests/inputs/named-polygons-only.geojson --geometry points",
        "",
    );
    run.refuses(&["no row can be placed", "--geometry all"]);
}

#[test]
fn a_declared_system_is_kept_where_the_format_can_name_it() {
    let args = "labels tests/inputs/crs-27700.geojson";
    let kept = outgrow(args, "").says(&["transformed"]).json();
    assert!(kept["crs"].to_string().contains("27700"));
    assert_eq!(kept["features"][0]["geometry"]["coordinates"][0], 530000);

    let moved = outgrow(&format!("{args} --format geojsonl"), "").features();
    let point = |axis: usize| moved[0]["geometry"]["coordinates"][axis].as_f64().unwrap();
    assert!((point(0) + 0.12835).abs() < 1e-4 && (point(1) - 51.50399).abs() < 1e-4);
    assert_eq!(moved[1]["properties"], kept["features"][1]["properties"]);
}

#[test]
fn every_output_of_every_kind_of_position_verifies_with_the_same_flags() {
    let folder = tempfile::tempdir().unwrap();
    let input = |name| std::fs::read_to_string(root().join("tests/inputs").join(name)).unwrap();
    for (input, flags) in [
        (input("crs-27700.geojson"), ""),
        (input("crs-3857.geojson"), "--projection plane"),
        (input("crs-nad83.geojson"), "--icon 6 --anchor auto"),
        (input("named-polygons-only.geojson"), ""),
        (
            input("polygons-with-label-xy.geojson"),
            "--lon label_x --lat label_y",
        ),
        (input("wkt-column.csv"), ""),
        (
            "name,x,y\nA,530000,180000\nB,531000,180000\n".into(),
            "--crs EPSG:27700",
        ),
        (
            "name,wkt\nA,POINT (530000 180000)\nB,POINT (531000 180000)\n".into(),
            "--crs EPSG:27700",
        ),
    ] {
        for output in [
            "a.csv",
            "a.geojson",
            "a.geojsonl",
            "a.parquet",
            "a.fgb",
            "a --format tippecanoe",
        ] {
            if output.contains("tippecanoe") && flags.contains("plane") {
                continue;
            }
            outgrow_in(&folder, &format!("labels - {flags} -o {output}"), &input).ok();
            let run = outgrow_in(&folder, &format!("verify {output} {flags}"), "");
            assert!(
                run.stdout.contains("2 labels"),
                "{input} {output}: {}",
                run.stderr
            );
            assert_eq!(run.status, Some(0), "{input} {output}: {}", run.stderr);
        }
    }
}

#[test]
fn a_binary_result_is_an_input_like_any_other() {
    let (folder, rows) = (tempfile::tempdir().unwrap(), "Alder,8,50\nBirch,8.1,50");
    for file in ["a.parquet", "a.fgb"] {
        let csv = format!("name,lon,lat\n{rows}\n");
        outgrow_in(&folder, &format!("labels - --radius 1 -o {file}"), csv).ok();
        outgrow_in(&folder, &format!("labels {file} --replace -o {file}"), "").ok();
        outgrow_in(&folder, &format!("verify {file}"), "").ok();
        let run = outgrow_in(
            &folder,
            &format!("labels {file} --replace --format csv"),
            "",
        );
        assert_eq!(run.minzooms(), plain(rows));
    }
}

#[test]
fn an_unknown_system_is_refused_by_name() {
    outgrow("labels - --crs EPSG:999999", "name,x,y\nA,0,0\n")
        .exits(2)
        .says(&["999999"]);
}
