//! The flags of `outgrow labels`.

use crate::run::{BOXES, assert_near, outgrow};

#[test]
fn the_output_is_the_input_plus_two_columns() {
    let run = outgrow(BOXES, "lat,zip,lon\n0.0,007,+0\n0,\"a,b\",5.625e0\n").ok();
    let expected = "lat,zip,lon,minzoom,hidden_by\n0.0,007,+0,0,\n0,\"a,b\",5.625e0,3,1\n";
    assert_eq!(run.stdout, expected);
}

#[test]
fn the_summary_names_the_columns_that_were_guessed() {
    let csv = "ID,Name,LNG,Latitude,east\n1,a,0,0,0\n";
    outgrow("labels -", csv).says(&["\"ID\"", "\"Name\"", "\"LNG\"", "\"Latitude\""]);
    assert!(
        !outgrow("labels - --lon east", csv)
            .ok()
            .stderr
            .contains("LNG")
    );
}

#[test]
fn a_text_is_as_wide_as_its_advances_and_as_tall_as_its_lines() {
    // A digit of Noto Sans is 0.572 em wide, to the three digits given here.
    let width = |flags: &str, name: &str| {
        let csv = format!("title,lon,lat,size\n\"{name}\",0,0,24\n\"{name}\",0.703125,0,24\n");
        let run = outgrow(&format!("labels - --text title {flags}"), csv);
        run.minzooms()[1].exp2()
    };
    assert!((width("", "2024") - (4.0 * 0.572 * 12.0 + 4.0)).abs() < 0.03);
    assert_near(width("--font-size size", "20"), width("", "2024"));
    assert_near(
        width("--font-size 6 --padding 0", "2024\n1"),
        width("--padding 0", "20"),
    );
    assert_near(width("--padding 0", "東京"), 24.0);

    let stacked = "name,x,y\n\"a\nb\",0,0\nc,0,1\n";
    let run = outgrow("labels - --projection plane --tile-size 1", stacked);
    assert_near(run.minzooms()[1].exp2(), 1.5 * 1.2 * 12.0 + 4.0);
}

#[test]
fn anchors_and_offsets_go_in_maplibres_directions() {
    // The second label is to the east, and 100 pixels wider than the first.
    let reach = |flags: &str| {
        let csv = "lon,lat,w,shift\n0,0,20,0\n0.703125,0,120,10\n";
        let run = outgrow(
            &format!("labels - --width w --height 9 --padding 0 {flags}"),
            csv,
        );
        run.minzooms()[1].exp2()
    };
    assert_near(reach(""), 70.0);
    assert_near(reach("--anchor left"), 20.0);
    assert_near(reach("--anchor top-right"), 120.0);
    assert_near(reach("--offset-x shift"), 60.0);
    assert_near(reach("--offset-x -7 --offset-y -7"), 70.0);
}

#[test]
fn disks_collide_by_distance() {
    let flags = "--projection plane --radius r --tile-size 4";
    let run = outgrow(&format!("labels - {flags}"), "x,y,r\n0,0,8\n3,4,28\n");
    assert_near(run.minzooms()[1], 3.0);
}

#[test]
fn empty_priorities_come_last_in_both_directions() {
    let csv = "lon,lat,p\n0,0,\n0,0,-5\n0,0,7\n";
    let run =
        outgrow(&format!("{BOXES} --priority p"), csv).says(&["1 row with an empty priority"]);
    assert_eq!(run.column("hidden_by"), ["3", "3", ""]);
    let run = outgrow(&format!("{BOXES} --priority p --ascending"), csv);
    assert_eq!(run.column("hidden_by"), ["2", "", "2"]);
}

#[test]
fn doubtful_labels_are_placed_and_counted() {
    let csv = "name,lon,lat\nPole,0,90\nNear,0,86\n東京,140,36\n,1,1\nFar,500000,45\n";
    let run = outgrow("labels -", csv).says(&[
        "2 latitudes beyond Mercator's limit",
        "1 label had a character that the font lacks",
        "1 label had no text",
        "1 longitude beyond ±360°",
    ]);
    assert_eq!(run.minzooms()[1], f64::INFINITY);
}

#[test]
fn a_file_that_is_no_font_is_refused_by_name() {
    let run = outgrow("labels docs/places.csv --font Cargo.toml", "");
    run.refuses(&["Cargo.toml", "not a TrueType or OpenType font"]);
}

#[test]
fn a_table_without_rows_gets_its_header_back() {
    let run = outgrow("labels -", "name,lon,lat\n").ok();
    assert_eq!(run.stdout, "name,lon,lat,minzoom,hidden_by\n");
}
