//! The pieces of a label, and look-ups.

use crate::run::{BOXES, assert_near, labelled, numbers, outgrow, outgrow_in, root};

#[track_caller]
fn assert_zoom(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() < 0.005,
        "{found} is not {expected}"
    );
}

#[test]
fn icon_comes_first_and_its_name_when_there_is_room() {
    let of = |icons: &str| {
        let run = labelled(
            "icon-stays-text-optional.csv",
            &format!("--icon 16 --anchor top --icons {icons}"),
        );
        (run.minzooms()[1], numbers(&run.stdout, "text_minzoom")[1])
    };
    let (first, always) = (of("first"), of("always"));
    assert_zoom(first.0, 10.46);
    assert_zoom(first.1, 13.30);
    assert_eq!(always, (0.0, first.1));
    // With a smaller gap, the padding of the first name reaches the second icon.
    assert_zoom(of("first --gap 2").0, 12.49);
}

#[test]
fn every_text_avoids_an_icon_that_is_always_shown() {
    let csv = "lon,lat\n0,0\n1.40625,0\n";
    let run = outgrow(&format!("{BOXES} --icon 4 --icons always"), csv);
    // Half the box and half the icon, each with its padding.
    assert_near(
        numbers(&run.stdout, "text_minzoom")[0],
        (36.0_f64 / 2.0).log2(),
    );
}

#[test]
fn shops_in_one_building_fan_out() {
    for (flags, lines) in [
        ("--fan", [0.0, 20.0, -20.0, 40.0]),
        ("--fan --icon 6 --anchor auto", [0.0, 0.0, 20.0, 20.0]),
    ] {
        let run = labelled("four-on-one-point.csv", flags);
        assert_eq!(run.minzooms(), [0.0; 4]);
        assert_eq!(numbers(&run.stdout, "label_offset_y"), lines, "{flags}");
    }
}

#[test]
fn no_name_stands_twice_in_one_glance() {
    assert_zoom(labelled("same-name-twice.csv", "").minzooms()[1], 13.66);
    let zooms = labelled("same-name-twice.csv", "--repeat 250").minzooms();
    assert_zoom(zooms[1], 17.42);
    assert_zoom(zooms[2], 12.66);
}

#[test]
fn short_name_stands_in_until_the_long_one_fits() {
    let run = labelled(
        "short-name-fallback.csv",
        "--priority population --short-text short_name",
    );
    let short = run.column("short_minzoom");
    assert_eq!(short[0], "");
    assert_zoom(short[1].parse().unwrap(), 4.98);
    assert_zoom(run.minzooms()[1], 6.38);
    labelled(
        "short-name-fallback.csv",
        "--short-text {short_name} --icon 6 --icons first --anchor auto",
    );
}

#[test]
fn pin_stands_on_its_tip() {
    let flags = "--icon pin --icon-height 36 --icon-anchor bottom --anchor top";
    // The name 0.01° further north hangs from its point, and must clear the whole pin.
    let pixels: f64 = 36.0 + 2.0 + 14.4 + 2.0;
    assert_zoom(
        labelled("pin-anchored-at-tip.csv", flags).minzooms()[1],
        (pixels * 36_000.0 / 512.0).log2(),
    );
}

#[test]
fn text_counts_with_its_larger_size_within_a_whole_zoom() {
    let zoom = |flags: &str| labelled("size-by-zoom.csv", flags).minzooms()[1];
    assert_eq!(zoom("--text-scale 3:2"), zoom("--font-size 24"));
    // They part between zooms 5 and 6, where the factor grows from 1.25 to 1.5.
    assert_near(zoom("--text-scale 4:1,8:2"), zoom("--font-size 18"));
}

#[test]
fn pattern_joins_columns_and_leaves_out_a_blank_line() {
    let run = labelled("name-and-height.csv", r"--text {name}\n{ele}m");
    assert_eq!(
        run.column("label_text"),
        ["Grauhorn\n3012m", "Rotspitz\n2800m"]
    );
    let csv = "name,ele,lon,lat\nA,,0,0\n,9.0,9,0\n,,50,0\n";
    assert_eq!(
        outgrow(r"labels - --text {name}\n{ele}m", csv).column("label_text"),
        ["A", "9m", ""]
    );
    outgrow("labels - --text {height}m", csv).refuses(&["no column \"height\""]);
}

#[test]
fn one_class_has_a_font_of_its_own() {
    let font = "../../crates/outgrow-text/tests/fonts/variable.ttf";
    let zoom = |flags: &str| labelled("bold-for-one-class.csv", flags).minzooms()[1];
    let [none, all] = [zoom(""), zoom(&format!("--font {font}"))];
    let [capital, town] =
        ["kind=capital", "kind=town"].map(|class| zoom(&format!("--font {class}:{font}")));
    assert!(capital != none && town != none);
    // The pixels between two centred names add up.
    assert_near(capital.exp2() + town.exp2(), none.exp2() + all.exp2());
    assert_eq!(zoom(&format!("--font weight>=700:{font}")), capital);
}

#[test]
fn every_measure_takes_a_look_up_by_class_or_by_thresholds() {
    let header = "name,kind,people,own,lon,lat";
    for (flag, large, small) in [
        ("font-size", "16", "11"),
        ("padding", "9", "1"),
        ("max-width", "3", "30"),
        ("anchor", "left", "right"),
        ("icon 9 --icon-anchor", "left", "right"),
        ("repeat", "400", "200"),
    ] {
        let csv =
            format!("{header}\nMill Road,city,1000,{large},8,0\nMill Road,town,999,{small},9,0\n");
        let zooms = |value: &str| outgrow(&format!("labels - --{flag} {value}"), &csv).minzooms();
        assert_ne!(zooms("own"), zooms(small), "{flag}");
        assert_eq!(
            zooms(&format!("kind=city:{large},{small}")),
            zooms("own"),
            "{flag}"
        );
        assert_eq!(
            zooms(&format!("people>=5000:{small},1000:{large},{small}")),
            zooms("own"),
            "{flag}"
        );
    }
    let csv = "name,kind,lon,lat\nA,city,8,0\nB,town,7,0\n";
    assert_eq!(
        outgrow("labels - --anchor kind=city:left,town:left+right", csv).column("label_anchor"),
        ["left", "right"]
    );
}

#[test]
fn look_up_or_font_that_does_next_to_nothing_draws_a_warning() {
    let run = |flags: &str| outgrow(&format!("labels docs/places.csv {flags}"), "").ok();
    run("--font-size population=1000000:16,11")
        .says(&["warning: the look-up of --font-size", "COL>="]);
    run("--font-size population>=1000:13,1000000:16,11")
        .says(&["warning: the thresholds of --font-size"]);
    run("--priority country=France,Spain")
        .says(&["warning: the look-up of --priority matches 0 rows"]);
    assert!(
        !run("--font-size name=Berlin:16,11")
            .stderr
            .contains("look-up")
    );
    let fonts = "--font crates/outgrow-text/tests/fonts/variable.ttf --font crates/outgrow-text/tests/fonts/thai.woff";
    let told = outgrow(&format!("labels - {fonts}"), "name,lon,lat\naa,0,0\n")
        .ok()
        .says(&["drawn in the font", "thai.woff"]);
    assert!(!told.stderr.contains("variable.ttf"));
}

#[test]
fn letter_case_tells_classes_apart_only_if_both_are_listed() {
    let zooms = |flags: &str, [a, b]: [&str; 2]| {
        let table = format!("name,kind,lon,lat\naa,{a},0,0\naa,{b},1,0\n");
        outgrow(&format!("labels - {flags}"), &table)
            .ok()
            .minzooms()
    };
    let flags = "--priority kind=city,town --font-size kind=city:30,Town:20,5";
    let clean = zooms(flags, ["town", "city"]);
    assert!(clean[0] > 0.0 && zooms(flags, ["TOWN", "City"]) == clean);
    assert!(zooms("--priority kind=a,A", ["A", "a"])[0] > 0.0);
}

#[test]
fn kept_label_takes_a_free_side() {
    let flags =
        "--projection plane --lon fold --lat logp --text gene --keep force --anchor auto --gap 4";
    let run = labelled("forced-genes.csv", flags);
    let sides = run.column("label_anchor");
    assert_eq!((&run.minzooms()[..2], &*sides[0]), (&[0.0; 2][..], "left"));
    assert_ne!(sides[1], "left");
}

#[test]
fn indented_line_and_label_points_beside_coordinates_verify() {
    assert_eq!(
        labelled("verify-indented-line.csv", "--max-width 14").column("label_text"),
        ["Upper\nOrchard"]
    );
    assert_eq!(
        labelled("stops.csv", "--geometry all").column("label_lon"),
        ["8", "8.1"]
    );
}

#[test]
fn verify_finds_a_wrong_zoom_or_place_of_any_piece() {
    let flags = "--short-text short_name --icon 6 --icons first --fan";
    let right = labelled("short-name-fallback.csv", flags);
    for (name, told) in [
        ("text_minzoom", "for its text"),
        ("short_minzoom", "for its short text"),
        ("label_offset_y", "label_offset_y"),
    ] {
        let mut rows = Vec::from_iter(
            right
                .stdout
                .lines()
                .map(|line| Vec::from_iter(line.split(','))),
        );
        let column = rows[0].iter().position(|&own| own == name).unwrap();
        rows[2][column] = "7.5";
        let wrong = Vec::from_iter(rows.iter().map(|row| row.join(","))).join("\n");
        outgrow_in(root(), &format!("verify - {flags}"), wrong)
            .exits(1)
            .says(&["row 2", told]);
    }
}
