//! The names of areas and lines.

use crate::run::{Run, labelled, numbers, outgrow, outgrow_in};

/// Labels rows of `name,geometry`, and checks that the result verifies.
#[track_caller]
fn shapes(rows: &[(&str, &str)], flags: &str) -> Run {
    let rows = rows.iter().map(|(name, wkt)| format!("{name},\"{wkt}\"\n"));
    let run = outgrow(
        &format!("labels - {flags}"),
        format!("name,geometry\n{}", String::from_iter(rows)),
    )
    .ok();
    outgrow(&format!("verify - {flags}"), &run.stdout).ok();
    run
}

#[test]
fn pond_is_named_once_its_name_fits_and_leaves_the_lake_alone() {
    let run = labelled("polygon-label-must-fit.geojson", "").says(&["--priority outgrow:area"]);
    let zooms = run.minzooms();
    assert!(
        (zooms[0] - 12.8).abs() < 0.05 && zooms[1] < 5.2,
        "{zooms:?}"
    );
    assert_eq!(run.column("hidden_by"), ["", ""]);
    let halved = labelled("polygon-label-must-fit.geojson", "--fit 0.5").minzooms();
    assert!((zooms[0] - halved[0] - 1.0).abs() < 1e-9);
    assert_eq!(
        labelled("polygon-label-must-fit.geojson", "--fit 0").minzooms()[0],
        0.0
    );
}

#[test]
fn area_and_length_are_columns_to_rank_and_size_by() {
    let flags =
        "--fit 0 --priority outgrow:area --show-from outgrow:length>=100:1,2 --text {outgrow:area}";
    let run = labelled("polygon-label-must-fit.geojson", flags);
    assert_eq!(
        (run.column("hidden_by")[0].as_str(), run.minzooms()[1]),
        ("2", 1.0)
    );
    assert_eq!(numbers(&run.stdout, "label_text")[1].round(), 49_234.0);
}

#[test]
fn parts_that_meet_at_the_antimeridian_are_one_polygon() {
    let run = labelled("country-across-180.geojson", "");
    assert!(
        numbers(&run.stdout, "label_lon")
            .iter()
            .all(|lon| lon.abs() > 179.0)
    );
    let whole = shapes(
        &[("Splitland", "POLYGON ((0 -1, 3.9 -1, 3.9 1, 0 1, 0 -1))")],
        "",
    );
    assert!((run.minzooms()[0] - whole.minzooms()[0]).abs() < 1e-9);
}

#[test]
fn name_of_a_country_steps_aside_for_its_capital() {
    let rows = [
        ("MIDLAND", "POLYGON ((0 -10, 20 -10, 20 10, 0 10, 0 -10))"),
        ("Capital", "POINT (10 0)"),
    ];
    let flags = "--geometry all --anchor name=MIDLAND:auto,center --show-from 3";
    let [plain, ahead] = ["", "--look-ahead"].map(|more| shapes(&rows, &format!("{flags} {more}")));
    assert!(plain.minzooms()[1] > 9.0);
    assert_eq!(ahead.minzooms(), [3.0; 2]);
    assert_ne!(plain.column("label_lat"), ahead.column("label_lat"));
}

#[test]
fn features_for_tiles_keep_what_verify_needs_of_their_polygons() {
    let rows = [
        ("Heron Pond,HP", 1.0),
        ("Grey Heron Lake,GHL", 1.5),
        ("Mere,M", 0.1),
    ];
    let rows = String::from_iter(rows.map(|(names, side)| {
        format!("{names},\"POLYGON ((0 0, {side} 0, {side} {side}, 0 {side}, 0 0))\"\n")
    }));
    for flags in [
        "--priority outgrow:area --fit 0.1",
        "--short-text short",
        "--ties fill --anchor auto",
    ] {
        let table = format!("name,short,geometry\n{rows}");
        let run = outgrow(&format!("labels - --format tippecanoe {flags}"), table).ok();
        outgrow(&format!("verify - {flags}"), &run.stdout).ok();
        outgrow(
            &format!("verify - {} --fit 3", flags.replace("--fit 0.1", "")),
            &run.stdout,
        )
        .exits(1);
    }
}

#[test]
fn avenues_side_by_side_are_named_along_their_course() {
    assert!((labelled("streets-north-south.geojson", "").minzooms()[1] - 16.45).abs() < 0.01);
    let run = labelled("streets-north-south.geojson", "--lines along");
    let (rows, zooms) = (run.column("label_row"), run.minzooms());
    let second = rows.iter().position(|row| row == "2").unwrap();
    assert!(
        zooms[0] < 13.0 && (13.5..13.8).contains(&zooms[second]),
        "{zooms:?}"
    );
    assert!(rows.len() > 20 && run.column("label_angle").iter().all(|angle| angle == "-90"));

    // Wherever two labels of an avenue are shown, they are 250 pixels apart.
    let lats = numbers(&run.stdout, "label_lat");
    for (a, b) in (0..second).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let pixels = (lats[a] - lats[b]).abs() / 360.0 * 512.0 * zooms[a].max(zooms[b]).exp2();
        assert!(pixels > 249.999, "{pixels}");
    }
    let early = labelled(
        "streets-north-south.geojson",
        "--lines along --repeat-until 16",
    )
    .minzooms();
    assert!(early.len() < zooms.len() && early.iter().all(|&zoom| zoom <= 16.0));
}

#[test]
fn a_row_for_each_label_is_one_line_again_in_a_rerun() {
    let first = labelled("streets-north-south.geojson", "--lines along");
    let rerun = |flags: &str| {
        outgrow(
            &format!("labels - --replace --lines along {flags}"),
            &first.stdout,
        )
        .ok()
    };
    let again = rerun("");
    assert_eq!(again.stdout, first.stdout);
    assert!(!again.stderr.contains("warning"), "{}", again.stderr);
    let early = labelled(
        "streets-north-south.geojson",
        "--lines along --repeat-until 15",
    );
    assert_eq!(rerun("--repeat-until 15").stdout, early.stdout);
}

#[test]
fn segments_of_one_name_and_class_are_joined() {
    let [west, east] = ["LINESTRING (0 0, 1 1)", "LINESTRING (3 3, 1 1)"];
    let flags = "--lines along --repeat-until 0";
    let joined = shapes(&[("High Street", west), ("High Street", east)], flags);
    assert_eq!(joined.column("label_row"), ["1", "2"]);
    let (zooms, angles) = (joined.column("minzoom"), joined.column("label_angle"));
    assert_eq!(zooms[0], "");
    assert!((angles[1].parse::<f64>().unwrap() + 45.0).abs() < 0.1);
    let apart = shapes(&[("Low Street", west), ("High Street", east)], flags).minzooms();
    assert!(apart[1] > zooms[1].parse::<f64>().unwrap() + 0.5);
}

#[test]
fn shield_along_a_line_stays_level_and_repeats() {
    let run = shapes(
        &[("A7", "LINESTRING (0 0, 1 1)")],
        "--lines along --icon 20 --repeat-until 10",
    );
    let angles = run.column("label_angle");
    assert!(
        angles.len() > 3 && angles.iter().all(|angle| angle == "0"),
        "{angles:?}"
    );
}

#[test]
fn odd_lines_give_a_result() {
    let rows = [
        ("Dot", "LINESTRING (5 5, 5 5)"),
        ("Ring", "LINESTRING (0 0, 1 0, 1 1, 0 1, 0 0)"),
        ("Seam", "LINESTRING (179 20, -179 20)"),
        ("Place", "POINT (50 50)"),
    ];
    for flags in [
        "--lines along --repeat-until 9",
        "--lines along --projection plane --look-ahead --ties fill",
    ] {
        let run = shapes(&rows, flags);
        let (names, zooms) = (run.column("name"), run.column("minzoom"));
        for (name, zoom) in names.iter().zip(zooms) {
            assert_eq!(
                zoom.parse::<f64>().is_ok_and(f64::is_finite),
                name != "Dot",
                "{name}"
            );
        }
    }
    let seam = shapes(&rows[2..3], "--lines along --repeat-until 9");
    assert!(
        numbers(&seam.stdout, "label_lon")
            .iter()
            .all(|lon| lon.abs() >= 179.0)
    );
    outgrow(
        "labels - --lines along --repeat-until 30",
        "name,geometry\nA,\"LINESTRING (0 0, 90 0)\"\n",
    )
    .refuses(&["--repeat-until 30", "limit"]);
}

#[test]
fn every_format_holds_all_that_verify_needs() {
    let folder = tempfile::tempdir().unwrap();
    let csv = "id,name,short,geometry\n\
        a,Long Lane,L,\"LINESTRING (0 0, 1 1)\"\n\
        b,Long Lane,L,\"LINESTRING (1 1, 1.1 1.1)\"\n\
        c,Mere,,\"POLYGON ((0 0, 1 0, 1 1, 0 0))\"\n\
        d,Mill House,M,POINT (0.5 0.5)\n\
        e,Shop,,POINT (0.5 0.5)\n";
    for flags in [
        "--lines along --repeat-until 10 --anchor auto --look-ahead --priority outgrow:length",
        "--lines along --repeat-until 10 --short-text short --icon 4 --icons first --fan",
    ] {
        for output in ["a.tsv", "a.geojson", "a.geojsonl", "a.parquet", "a.fgb"] {
            outgrow_in(&folder, &format!("labels - {flags} -o {output}"), csv).ok();
            outgrow_in(&folder, &format!("verify {output} {flags}"), "").ok();
        }
    }
}

#[test]
fn verify_misses_no_label_that_is_moved_or_left_out() {
    let right = labelled(
        "streets-north-south.geojson",
        "--lines along --repeat-until 16",
    )
    .stdout;
    let verify = |csv: String| outgrow("verify - --lines along --repeat-until 16", csv).exits(1);
    let mut lines = Vec::from_iter(right.lines());
    lines.remove(2);
    verify(lines.join("\n")).says(&["lacks a row for a label"]);
    verify(right.replacen(",-90", ",-80", 1)).says(&["label_angle"]);
}

#[test]
fn sites_that_a_stated_point_cannot_tell_apart_verify() {
    let flags = "--lines along --projection plane --extent 0,0,512,512 --repeat-until 3 --repeat 799.9999999999";
    assert_eq!(
        shapes(&[("Aa", "LINESTRING (100 9, 400 9)")], flags)
            .minzooms()
            .len(),
        3
    );
}
