//! Situations that labelling tools are known to get wrong, with the right values.

use crate::run::{BOXES, assert_near, outgrow};

#[test]
fn a_city_ringed_by_villages_keeps_its_label_wherever_they_have_one() {
    let mut csv = String::from("name,lon,lat,population\nCapital,11,0,9000000\n");
    for village in 0..12 {
        let (sin, cos) = (f64::from(village) * 30.0).to_radians().sin_cos();
        csv += &format!("Village,{},{},300\n", 10.0 + 0.05 * cos, 0.05 * sin);
    }
    csv += "City,10,0,500000\n";
    let run = outgrow(&format!("{BOXES} --priority population"), csv);
    let zooms = run.minzooms();
    assert_near(zooms[13], 45f64.log2());
    assert!(zooms[1..13].iter().all(|&village| village > zooms[13]));
    assert_eq!(run.column("hidden_by")[13], "1");
}

#[test]
fn a_vanished_label_does_not_take_its_neighbour_with_it() {
    let run = outgrow(BOXES, "id,lon,lat\nA,0,0\nB,1.40625,0\nC,5.625,0\n");
    assert_eq!(run.minzooms(), [0.0, 5.0, 3.0]);
    assert_eq!(run.column("hidden_by"), ["", "A", "A"]);
}

#[test]
fn priorities_that_barely_differ_are_told_apart() {
    for (smaller, larger) in [
        ("1", "1.000000001"),
        ("9007199254740992", "9007199254740993"),
        ("9223372036854775806", "9223372036854775807"),
        ("18446744073709551614", "18446744073709551615"),
        ("-9223372036854775808", "-9223372036854775807"),
    ] {
        let csv = format!("lon,lat,p\n0,0,{smaller}\n0,0,{larger}\n");
        let run = outgrow(&format!("{BOXES} --priority p"), &csv);
        assert_eq!(run.column("hidden_by"), ["2", ""], "{larger}");
        let csv = format!("lon,lat,p\n0,0,{larger}\n0,0,{smaller}\n");
        let run = outgrow(&format!("{BOXES} --priority p --ascending"), &csv);
        assert_eq!(run.column("hidden_by"), ["2", ""], "{larger}");
    }
}

#[test]
fn equal_priorities_keep_row_order_on_any_number_of_threads() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut csv = String::from("lon,lat,p\n");
    for _ in 0..5000 {
        let zero = random.choice(["0", "-0", "0.0"]).unwrap();
        csv += &format!("{},{},{zero}\n", random.i8(..), random.i8(-60..60));
    }
    let by_row = outgrow(BOXES, &csv).ok().stdout;
    for flags in ["--threads 1", "--threads 2 --ascending", "--threads 5"] {
        assert!(outgrow(&format!("{BOXES} --priority p {flags}"), &csv).stdout == by_row);
    }
}

#[test]
fn sides_and_filled_ties_are_the_same_on_any_number_of_threads() {
    let mut random = fastrand::Rng::with_seed(2);
    let row = |_| {
        format!(
            "{},{},{}\n",
            random.i8(..),
            random.i8(-60..60),
            random.u8(..)
        )
    };
    let csv = String::from("lon,lat,p\n") + &String::from_iter((0..9000).map(row));
    let [one, three] = [1, 3].map(|threads| {
        let flags = "--priority p --icon 6 --anchor auto --ties fill";
        outgrow(&format!("{BOXES} {flags} --threads {threads}"), &csv)
            .ok()
            .stdout
    });
    assert!(one == three);
}

#[test]
fn labels_collide_across_the_antimeridian() {
    let run = outgrow(BOXES, "lon,lat\n179.99,10\n-179.99,10\n");
    assert_near(run.minzooms()[1], (45.0 / 0.02f64).log2());
}

#[test]
fn longitude_190_means_minus_170() {
    let run = outgrow(BOXES, "lon,lat\n-170,10\n190,10\n191.40625,10\n");
    assert_eq!(run.minzooms(), [0.0, f64::INFINITY, 5.0]);
    assert_eq!(run.column("lon")[1], "190");
}

#[test]
fn a_lifted_box_collides_where_it_is_drawn() {
    // The points are 1 apart and 512 pixels span them, so they are 512 · 2^zoom pixels apart.
    let minzoom = |lift: i32| {
        let flags = "--projection plane --width 10 --height 1000 --padding 0 --offset-y lift";
        let csv = format!("x,y,lift\n0,1,0\n0,0,{lift}\n");
        outgrow(&format!("labels - {flags}"), csv).minzooms()[1]
    };
    assert_eq!(minzoom(-24), 1.0);
    assert_near(minzoom(0), (1000.0 / 512f64).log2());
    assert_near(minzoom(24), (976.0 / 512f64).log2());

    let one_spot = "lon,lat,lift\n5,5,0\n5,5,-24.5\n5,5,-12\n";
    let run = outgrow(&format!("{BOXES} --offset-y lift"), one_spot);
    assert_eq!(run.minzooms(), [0.0, 0.0, f64::INFINITY]);
}

#[test]
fn of_several_rows_at_one_spot_the_most_important_of_each_group_is_shown() {
    let csv = "lon,lat,p,kind\n5,5,1,bus\n5,5,4,bus\n5,5,3,tram\n5,5,2,tram\n";
    let run = outgrow(&format!("{BOXES} --priority p"), csv).says(&["3 labels can never be shown"]);
    assert_eq!(run.column("minzoom"), ["inf", "0", "inf", "inf"]);
    assert_eq!(run.column("hidden_by"), ["2", "", "2", "2"]);
    let run = outgrow(&format!("{BOXES} --priority p --group kind"), csv);
    assert_eq!(run.column("minzoom"), ["inf", "0", "0", "inf"]);
    assert_eq!(run.column("hidden_by"), ["2", "", "", "3"]);
}

#[test]
fn a_regular_grid_thins_out_step_by_step() {
    // Neighbours are 32 pixels apart at zoom 0, so each zoom halves the grid's lines.
    let cells = || (0..17u32).flat_map(|y| (0..17u32).map(move |x| (x, y)));
    let rows: String = cells().map(|(x, y)| format!("{x},{y}\n")).collect();
    let flags = "--projection plane --width 256 --height 256 --padding 0";
    let run = outgrow(&format!("labels - {flags}"), format!("x,y\n{rows}"));
    let expected = cells().map(|(x, y)| f64::from(3 - (x | y | 8).trailing_zeros()));
    assert_eq!(run.minzooms(), expected.collect::<Vec<_>>());
}

#[test]
fn flush_boxes_are_shown_and_one_ulp_of_overlap_is_not() {
    let minzoom = |lon: f64| outgrow(BOXES, format!("lon,lat\n0,0\n{lon},0\n")).minzooms()[1];
    for (flush, zoom) in [(45.0f64, 0.0), (5.625, 3.0)] {
        assert_eq!(minzoom(flush), zoom);
        assert_eq!(minzoom(flush.next_up()), zoom);
        assert!(minzoom(flush.next_down()) > zoom);
        assert_near(minzoom(flush.next_down()), zoom);
    }
}

#[test]
fn a_box_that_vanishes_at_a_touch_eliminates_nobody_but_one_ulp_later_it_does() {
    let eliminator = |x: f64| {
        let rows = [0.0, 2.0, x].map(|x| format!("{x},0,-1,-1,1,1\n")).concat();
        let csv = format!("x,y,xmin,ymin,xmax,ymax\n{rows}");
        outgrow("solve - --shape box", csv).column("eliminated_by")[2].clone()
    };
    assert_eq!(
        [4.0f64.next_down(), 4.0, 4.0f64.next_up()].map(eliminator),
        ["2", "1", "1"]
    );
}

#[test]
fn tiles_of_256_pixels_add_exactly_one_zoom() {
    let minzooms = |size| {
        let flags = format!("--priority population --tile-size {size}");
        outgrow(&format!("labels docs/places.csv {flags}"), "").minzooms()
    };
    let pairs = minzooms(512).into_iter().zip(minzooms(256));
    let (above_zero, at_zero): (Vec<_>, Vec<_>) = pairs.partition(|&(large, _)| large > 0.0);
    assert!(above_zero.len() > 4000);
    assert!(
        above_zero
            .iter()
            .all(|&(large, small)| small == large + 1.0)
    );
    assert!(at_zero.iter().all(|&(_, small)| small <= 1.0));
}
