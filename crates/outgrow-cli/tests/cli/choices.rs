//! Icons, sides, classes, ranges and layers, in the situations that map makers meet.

use crate::run::{BOXES, assert_near, labelled, outgrow, plain};

/// The zoom at which so many degrees of longitude span so many pixels.
fn zoom(degrees: f64, pixels: f64) -> f64 {
    (pixels / 512.0 * 360.0 / degrees).log2()
}

#[test]
fn an_icon_and_its_name_come_together_on_the_best_side() {
    let flags = "--icon 6 --width 60 --height 6 --anchor";
    let fixed = labelled("radius-with-text.csv", &format!("{flags} left"));
    // Half an icon, the gap and the text of one; half an icon of the other; and the padding of each.
    assert_near(
        fixed.minzooms()[1],
        zoom(0.01, 3.0 + 2.0 + 60.0 + 3.0 + 4.0),
    );
    assert!(!fixed.stdout.contains("label_anchor"));

    let free = labelled("radius-with-text.csv", "--icon 6 --anchor right,left");
    assert_eq!(free.column("label_anchor"), ["right", "left"]);
    assert_near(free.minzooms()[1], zoom(0.01, 6.0 + 4.0));
}

#[test]
fn a_column_gives_each_label_its_side_and_verify_checks_it() {
    let run = labelled("anchor-per-label.csv", "--anchor side");
    assert_eq!(run.column("label_anchor"), ["right", "left"]);
    assert_near(run.minzooms()[1], zoom(0.1, 4.0));
    let wrong = run.stdout.replace(",1,left", ",1,top");
    outgrow("verify - --anchor side", wrong)
        .exits(1)
        .says(&["row 2"]);
}

#[test]
fn class_decides_before_population() {
    for class in ["kind=state,city", "kind_rank:asc"] {
        let flags = format!("--priority {class} --priority population");
        let run = labelled("priority-kind-then-population.csv", &flags);
        assert_eq!(run.column("hidden_by"), ["2", "3", ""]);
    }
}

#[test]
fn a_lone_bus_stop_waits_for_its_zoom() {
    for floor in ["minzoom", "kind=stop:16,2"] {
        let run = labelled(
            "floor-per-class.csv",
            &format!("--show-from {floor} --replace"),
        );
        assert_eq!(run.minzooms(), [2.0, 16.0]);
        assert_eq!(run.column("hidden_by"), ["", ""]);
    }
}

#[test]
fn a_child_takes_over_when_its_parents_range_ends() {
    let flags = "--projection plane --font-size size --show-until size=22:3,99";
    let run = labelled("hierarchy-child-on-parent-point.csv", flags);
    assert_eq!(run.minzooms(), [0.0, 3.0, 0.0]);
}

#[test]
fn two_shops_on_one_point_both_show_from_some_zoom() {
    assert_eq!(
        labelled("same-point-two-shops.csv", "").minzooms(),
        [0.0, f64::INFINITY]
    );
    assert_eq!(
        labelled("same-point-two-shops.csv", "--show-all 18").minzooms(),
        [0.0, 18.0]
    );
}

#[test]
fn a_missing_translation_falls_back_to_the_local_name() {
    let run = labelled(
        "translation-missing-no-fallback.csv",
        "--text name_zh --text name",
    );
    assert_eq!(run.column("label_text"), run.column("name"));
    assert_eq!(
        run.minzooms(),
        plain("North Harbour Town,8,50\nSouth Harbour Town,8.1,50")
    );
}

#[test]
fn two_layers_avoid_each_other() {
    let run = labelled(
        "layer-airports.csv layer-cities.csv",
        "--priority layer=layer-cities",
    );
    assert_eq!(run.column("layer"), ["layer-airports", "layer-cities"]);
    assert_eq!(
        run.minzooms()[0],
        plain("Baytown,-121.89,37.34\nBTX,-121.93,37.36")[1]
    );
}

#[test]
fn a_plot_has_a_scale_for_each_axis_and_y_may_point_down() {
    let plot = "--projection plane --width 60 --height 20 --extent -400,0,400,300 --size 800,600";
    assert_near(
        labelled("volcano-unequal-axes.csv", plot).minzooms()[1],
        (24.0f64 / 4.0).log2(),
    );

    // Each box stands above its point, so the higher one on the screen must clear the other's height.
    let image = |extent| {
        let flags = "--projection plane --width 99 --height size --anchor bottom --size 1000,1000";
        labelled("game-map-y-down.csv", &format!("{flags} --extent {extent}")).minzooms()[1]
    };
    assert_near(image("0,1000,1000,0"), (44.0f64 / 30.0).log2());
    assert_eq!(image("0,0,1000,1000"), 0.0);
}

#[test]
fn kept_rows_show_even_over_each_other() {
    let csv = "lon,lat,pin\n0,0,no\n0,0,yes\n0,0,TRUE\n";
    let run = outgrow(&format!("{BOXES} --keep pin"), csv);
    assert_eq!(run.minzooms(), [f64::INFINITY, 0.0, 0.0]);
}

#[test]
fn among_equals_fill_takes_what_fits_first() {
    let csv = "lon,lat,rank\n0,0,1\n40,0,1\n50,0,1\n";
    let hiders =
        |ties| outgrow(&format!("{BOXES} --priority rank --ties {ties}"), csv).column("hidden_by");
    assert_eq!(hiders("row"), ["", "1", "2"]);
    assert_eq!(hiders("fill"), ["", "3", ""]);
}

#[test]
fn long_names_wrap_into_the_lines_that_are_measured() {
    let run = labelled("long-name-wraps.csv", "--max-width 12");
    let [first, second] = run.column("label_text").try_into().unwrap();
    assert_eq!(first, "National Museum\nof Natural History\nand Science");
    assert_eq!(
        run.minzooms(),
        plain(&format!("\"{first}\",8,50\n\"{second}\",8,50.001"))
    );
}

#[test]
fn a_script_that_no_font_covers_is_estimated_and_named() {
    for (file, script) in [
        ("arabic-names.csv", "Arabic"),
        ("thai-marks.csv", "Thai"),
        ("malayalam.csv", "Malayalam"),
    ] {
        labelled(file, "").says(&["estimated", script, "--font"]);
    }
}

#[test]
fn bad_values_name_their_row() {
    let csv = "name,lon,lat,side,kind,from\nA,0,0,top,city,1\nB,9,9,north,farm,7\n";
    for (flags, cause) in [
        ("--anchor side", "north"),
        ("--show-from from --show-until 5", "before"),
        ("--font-size kind=city:16", "farm"),
    ] {
        outgrow(&format!("labels - {flags}"), csv).refuses(&["line 3", cause]);
    }
}
