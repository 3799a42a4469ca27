//! Jobs on columns in memory. The tests of the command run them on files.

use std::ops::ControlFlow;

use outgrow_geometry::Rect;
use outgrow_job::{ErrorKind, Frame, Job, Note, Options, Outcome, Spelling, Stage};
use outgrow_solvers::{Fast, Solver};

fn frame<'a>(columns: &[(&str, &'a [f64])]) -> Frame<'a> {
    let add = |frame: Frame<'a>, &(name, values): &(&str, &'a [f64])| {
        frame.with_column(name, values).unwrap()
    };
    columns.iter().fold(Frame::new(), add)
}

fn options(json: &str) -> Options {
    serde_json::from_str(json).unwrap()
}

const BOXES: &str = r#"{"width": 60, "height": 20, "priority": "p"}"#;

#[test]
fn results_come_in_row_order_with_gaps_for_rows_without_a_position() {
    let mut places = frame(&[
        ("lon", &[5.625, f64::NAN, 0.0]),
        ("lat", &[0.0, f64::NAN, 0.0]),
        ("p", &[1.0, 9.0, 2.0]),
    ]);
    let options = options(BOXES);
    let mut job = Job::new(&options);
    let outcome = job.minzooms(&mut places).unwrap();
    assert!(matches!(outcome.numbers("minzoom").unwrap(), &[3.0, gap, 0.0] if gap.is_nan()));
    assert_eq!(
        outcome.rows("hidden_by").unwrap(),
        [2, Outcome::NO_ROW, Outcome::NO_ROW]
    );
    assert_eq!(
        [0, 1, 2].map(|row| outcome.has_result(row)),
        [true, false, true]
    );
    assert!(job.notes().contains(&Note::NoCoordinates(1)));
}

#[test]
fn a_result_in_memory_verifies_by_positions() {
    let options = options(BOXES);
    let verify = |hider: f64| {
        let stated = [hider, -1.0];
        let mut places = frame(&[
            ("lon", &[5.625, 0.0]),
            ("lat", &[0.0; 2]),
            ("p", &[1.0, 2.0]),
            ("minzoom", &[3.0, 0.0]),
            ("hidden_by", &stated),
        ]);
        Job::new(&options)
            .with_row_positions()
            .verify(&mut places, None)
            .unwrap()
    };
    assert!(verify(1.0).is_ok());
    for wrong in [-1.0, 0.0, 2.0] {
        assert!(verify(wrong).faults()[0].starts_with("row 0 "));
    }
}

#[test]
fn an_error_gives_its_row_and_can_name_options_as_keywords() {
    let mut places = frame(&[("lon", &[0.0; 2]), ("lat", &[0.0, 95.0]), ("p", &[0.0; 2])]);
    let error = Job::new(&options(BOXES)).minzooms(&mut places).unwrap_err();
    assert_eq!((error.kind(), error.row()), (ErrorKind::Data, Some(1)));
    assert!(
        Spelling::Camel
            .apply(&error.to_string())
            .contains("`skipInvalid` passes")
    );
}

#[test]
fn a_watcher_cancels_a_job_at_any_stage() {
    let options = Options::new();
    for last in [Stage::Read, Stage::Solving(1.0), Stage::Solved] {
        let watcher = |stage| match stage == last {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let mut disks = frame(&[("x", &[0.0, 2.0]), ("rate", &[1.0; 2])]);
        let result = Job::new(&options).with_watcher(&watcher).solve(&mut disks);
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
    }
}

#[test]
fn every_option_comes_back_from_its_serde_form() {
    let mut all = Options::new();
    for option in Options::ALL {
        let mut texts =
            (option.choices)()
                .into_iter()
                .chain(["true", "7", "-1,0.1,2,3", "4,5", "4:1,9:1.5"]);
        assert!(
            texts.any(|text| all.set(option.name, text).is_ok()),
            "{}",
            option.name
        );
    }
    let json = serde_json::to_value(&all).unwrap();
    assert_eq!(json.as_object().unwrap().len(), Options::ALL.len());
    assert_eq!(serde_json::from_value::<Options>(json).unwrap(), all);
}

#[test]
fn options_are_read_in_any_spelling_and_from_any_type() {
    let read = options(
        r#"{"fontSize": 9.5, "show-from": "floor", "size": [4, 3], "text": ["a", "b"], "icon": null}"#,
    );
    let set = [
        ("font_size", "9.5"),
        ("show_from", "floor"),
        ("size", "4,3"),
        ("text", "a"),
        ("text", "b"),
    ];
    assert_eq!(
        read,
        set.iter().fold(Options::new(), |all, (name, text)| all
            .with(name, text)
            .unwrap())
    );
    for (json, phrase) in [
        (r#"{"colour": 1}"#, "colour"),
        (r#"{"ties": "any"}"#, "row, fill"),
    ] {
        assert!(
            serde_json::from_str::<Options>(json)
                .unwrap_err()
                .to_string()
                .contains(phrase)
        );
    }
}

#[test]
fn boxes_get_the_same_fates_whether_or_not_all_are_centred() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (count, is_last_off) in [(40, false), (40, true), (20_000, false), (20_000, true)] {
        // Small integers make ties, duplicates and boxes without width or height.
        let mut draw = |end: u32| Vec::from_iter((0..count).map(|_| f64::from(rng.u32(..end))));
        let side = 2 * (count as u32).isqrt();
        let [x, y, xmax, ymax] = [side, side, 4, 3].map(&mut draw);
        let [xmin, mut ymin] = [&xmax, &ymax].map(|max| Vec::from_iter(max.iter().map(|max| -max)));
        ymin[count - 1] -= if is_last_off { 50.0 } else { 0.0 };
        let names = ["x", "y", "xmin", "ymin", "xmax", "ymax"];
        let columns = [&x, &y, &xmin, &ymin, &xmax, &ymax].map(Vec::as_slice);
        let mut boxes = frame(&Vec::from_iter(names.into_iter().zip(columns)));
        let outcome = (Job::new(&options(r#"{"shape": "box"}"#)).solve(&mut boxes)).unwrap();

        let rect = |i: usize| Rect::new([x[i], y[i]], [xmin[i], ymin[i]], [xmax[i], ymax[i]]);
        let rects = Vec::from_iter((0..count).map(|row| rect(row).unwrap()));
        let expected = Fast::new().solve(&rects).unwrap();
        let times = outcome.numbers("time").unwrap();
        for (row, &by) in outcome.rows("eliminated_by").unwrap().iter().enumerate() {
            let by = (by != Outcome::NO_ROW).then_some(by as usize);
            assert_eq!(by, expected.eliminator(row), "row {row} of {count}");
            assert_eq!(times[row].to_bits(), expected.time(row).to_bits());
        }
    }
}
