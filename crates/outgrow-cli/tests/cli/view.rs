//! What the command adds to the page. `outgrow-web` tests its data, and `tests/maps` what it does.

use crate::run::outgrow;

#[test]
fn title_names_the_files_without_their_folders() {
    let files = "tests/inputs/layer-cities.csv tests/inputs/layer-airports.csv";
    let page = outgrow(&format!("view {files}"), "").ok().stdout;
    assert!(page.contains("<title>layer-cities.csv, layer-airports.csv</title>"));
    assert!(!page.contains("tests/inputs"));
}

#[test]
fn page_from_stdin_has_a_plain_title_and_the_credit() {
    let run = outgrow("view - --attribution Survey", "name,lon,lat\nEly,0,52\n").ok();
    assert!(run.stdout.contains("<title>Labels</title>") && run.stdout.contains(">Survey</span>"));
}

#[test]
fn plot_that_collapses_to_a_line_points_to_the_flags_that_mend_it() {
    let warns = |flags: &str, y: &str| {
        let plot = format!("name,x,y\nA,0,0\nB,50000,{y}\n");
        let run = outgrow(&format!("view - --projection plane {flags}"), &plot).ok();
        run.stderr.contains("--size 800,600") && run.stderr.contains("--extent")
    };
    assert!(warns("", "0.9"));
    assert!(!warns("--size 800,600", "0.9") && !warns("", "9000") && !warns("", "0"));
}
