//! Bad data is refused with its place and cause, or skipped on request.

use std::io::Write;

use crate::run::{BOXES, command, outgrow, outgrow_in, root};

#[test]
fn an_error_names_the_file_line_column_and_value() {
    let folder = tempfile::tempdir().unwrap();
    let csv = "Title\n\nname,lon,lat\n\"two\nlines\",1,2\nb,3,north\n";
    std::fs::write(folder.path().join("towns.csv"), csv).unwrap();
    let run = outgrow_in(&folder, "labels towns.csv", "");
    run.refuses(&[
        "towns.csv, line 6, column \"lat\": \"north\"",
        "--skip-invalid",
    ]);
    outgrow_in(&folder, "labels absent.csv", "").refuses(&["absent.csv"]);
}

#[test]
fn each_kind_of_bad_row_is_refused_and_the_first_is_the_one_named() {
    for (row, phrase) in [
        ("1,,1,1", "the empty value"),
        ("NaN,1,1,1", "\"NaN\""),
        ("1,inf,1,1", "\"inf\""),
        ("1,91,1,1", "from -90 to 90"),
        ("1,1,many,1", "\"many\""),
        ("1,1,1,-4", "column \"r\": \"-4\""),
        ("1,1,1,1,1", "5 cells"),
        ("1,1,\"1,1\n2,2,2,2", "quote"),
    ] {
        let csv = format!("lon,lat,p,r\n0,0,1,1\n{row}\n0,99,9,1\n0,x,9,1\n");
        outgrow("labels - --priority p --radius r", csv).refuses(&["line 3", phrase]);
    }
}

#[test]
fn a_missing_column_lists_those_present_and_suggests_the_nearest() {
    let csv = "title,lon,lat,population\n";
    outgrow(&format!("{BOXES} --priority populaton"), csv)
        .refuses(&["did you mean \"population\"", "\"title\", \"lon\", \"lat\""]);
    outgrow("labels -", "lon,lat,population\n").refuses(&["no column \"name\"", "--text"]);
    outgrow(BOXES, "east,north\n1,2\n").refuses(&["\"longitude\"", "--lon"]);
    outgrow(BOXES, "lon,lat,lat\n1,2,3\n").refuses(&["two columns"]);
}

#[test]
fn coordinates_that_look_swapped_or_projected_get_a_hint() {
    outgrow(BOXES, "lon,lat\n35.68,139.69\n").refuses(&["swapped"]);
    outgrow(BOXES, "x,y\n1491681,6893050\n").refuses(&["projected", "--projection plane"]);
}

#[test]
fn skipped_rows_keep_their_place_and_number_and_hide_nobody() {
    let csv = "lon,lat,p\n0,95,9\n0,0,high\n0,0,2\n0,0,9,stray\n5.625,0,1\n";
    let run = outgrow(&format!("{BOXES} --priority p --skip-invalid"), csv);
    let run = run.ok().says(&["3 invalid rows", "line 2"]);
    let expected = "lon,lat,p,minzoom,hidden_by\n\
        0,95,9,,\n0,0,high,,\n0,0,2,0,\n0,0,9,,,stray\n5.625,0,1,3,3\n";
    assert_eq!(run.stdout, expected);
    outgrow(
        "verify - --width 60 --height 20 --priority p --skip-invalid",
        run.stdout,
    )
    .ok();

    let run = outgrow("solve - --skip-invalid", "x,rate\n0,-1\n0,1\n2,1\n");
    assert_eq!(run.column("rank"), ["", "2", "1"]);
}

#[test]
fn a_file_that_is_no_table_says_what_it_is() {
    let feature = r#"{"type":"Feature","geometry":{"type":"Point","coordinates":[1,"N"]}}"#;
    let second_line = format!("{feature}\n{{\"type\":\"Feature\",}}\n");
    for (bytes, phrase) in [
        (&b""[..], "empty"),
        (b"PK\x03\x04....", "zip"),
        (b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x4b", "gzip"),
        (b"{\"type\":\"Topology\"}", "TopoJSON"),
        (feature.as_bytes(), "column \"lat\": \"N\""),
        (second_line.as_bytes(), "line 2"),
    ] {
        outgrow(BOXES, bytes).refuses(&[phrase]);
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    let feature = format!(r#"{{"type":"Feature","properties":{{"a":{deep}}}}}"#);
    outgrow(BOXES, feature).refuses(&["nested", "200"]);
    outgrow(BOXES, format!("lon,lat\n1,2{}\n", ",".repeat(70_000))).refuses(&["65536 columns"]);
    let ring: Vec<String> = (0..10_001).map(|x| format!("{x} {}", x * x)).collect();
    let csv = format!("x,y,outline\n0,0,\"POLYGON(({}))\"\n", ring.join(","));
    outgrow("solve - --shape polygon", csv).refuses(&["line 2", "10000 vertices"]);
}

#[test]
fn an_endless_record_is_refused_at_the_limit() {
    for start in ["lon,lat\n1,\"", "{\"type\":\"Feature\",\"id\":\""] {
        let mut child = command(root(), BOXES).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(start.as_bytes()).unwrap();
        let mebibyte = vec![b'a'; 1 << 20];
        assert!((0..70).any(|_| stdin.write_all(&mebibyte).is_err()));
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains("64 MiB"));
    }
}
