//! What a user may not expect is explained on stderr.

use crate::run::{labelled, outgrow};

#[test]
fn the_summary_says_what_decided_priority() {
    let file = "row-order-ignores-population.csv";
    labelled(file, "").says(&["row order", "--priority \"population\""]);
    let run = labelled(file, "--priority population").says(&["priority: ", "population"]);
    assert!(!run.stderr.contains("row order"));
}

#[test]
fn a_flag_without_effect_draws_a_warning() {
    for (flags, idle) in [
        ("--radius 6 --text name", "--text"),
        ("--width 6 --height 6 --font-size 9", "--font-size"),
        ("--extent -1,-1,1,1", "--extent"),
        ("--attribution us", "--attribution"),
    ] {
        labelled("radius-with-text.csv", flags).says(&[&format!("warning: {idle} has no effect")]);
    }
    assert!(
        !labelled("radius-with-text.csv", "--text name")
            .stderr
            .contains("no effect")
    );
}

#[test]
fn a_plot_that_is_taken_for_a_map_or_written_as_one_draws_a_hint() {
    labelled("scatter-y-above-85.csv", "").says(&["--projection plane"]);
    let args = "labels tests/inputs/game-map-y-down.csv --projection plane --format geojson";
    outgrow(args, "").ok().says(&["WGS 84", "3 features"]);
}

#[test]
fn a_blank_text_ranks_below_every_name() {
    let run = labelled("unnamed-outranks-named.geojson", "--priority ele");
    assert_eq!(run.says(&["had no text"]).column("hidden_by"), ["2", ""]);
}

#[test]
fn an_object_is_never_measured_as_text() {
    let saved = r#"[{"names":{"common":"Bakery"},"lon":8,"lat":50}]"#;
    outgrow("labels - --text names", saved).refuses(&["names.common"]);
}

#[test]
fn a_header_of_numbers_draws_a_hint() {
    outgrow("labels tests/inputs/no-header.csv", "").refuses(&["--no-header"]);
}

#[test]
fn tiles_are_not_taken_for_a_table() {
    outgrow("verify -", "PMTiles\x03lon,lat\n").refuses(&["archive of tiles"]);
}
