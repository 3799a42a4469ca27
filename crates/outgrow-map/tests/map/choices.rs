//! Icons, sides, ranges, kept labels and ties.

use std::ops::ControlFlow;

use fastrand::Rng;
use outgrow_map::{
    Anchor, Anchors, Label, Labels, Layout, MapError, Minzooms, Projection, Statement, Ties,
};

use crate::definition::Sheet;
use crate::oracle::RandomMap;

fn statements(labels: &Labels, minzooms: &Minzooms) -> Vec<Statement> {
    (0..minzooms.len())
        .map(|label| labels.statement(minzooms, label))
        .collect()
}

pub(crate) fn faults(labels: &Labels, stated: &[Statement]) -> Vec<String> {
    let faults = labels.verify_statements(&|label| stated[label]);
    faults.iter().map(ToString::to_string).collect()
}

/// The minzooms, which the verifier has accepted.
pub(crate) fn verified(labels: &Labels) -> Minzooms {
    let minzooms = labels.minzooms().unwrap();
    assert_eq!(faults(labels, &statements(labels, &minzooms)).first(), None);
    minzooms
}

/// One unit of the data is one pixel at zoom 0.
pub(crate) fn screen() -> Layout {
    let plane = Layout::new()
        .with_projection(Projection::Plane)
        .with_padding(0.0);
    plane.with_extent([0.0, 0.0, 512.0, 512.0])
}

fn solve(layout: &Layout, labels: &[Label<'_>]) -> Vec<(f64, Option<usize>)> {
    let labels = layout.place(labels).unwrap();
    let minzooms = verified(&labels);
    (0..labels.len())
        .map(|label| (minzooms.minzoom(label), minzooms.hidden_by(label)))
        .collect()
}

#[test]
fn mixed_choices_agree_with_rational_brute_force() {
    for seed in 0..600 {
        let sheet = Sheet::random_with_pieces(seed, 2 + seed as usize % 17);
        let labels = sheet.place();
        let minzooms = verified(&labels);
        for (label, answers) in sheet.answers().iter().enumerate() {
            assert_eq!(labels.pieces(&minzooms, label).count(), answers.len());
            for (piece, answer) in labels.pieces(&minzooms, label).zip(answers) {
                let zoom = piece.zooms.start;
                let is_close =
                    zoom == answer.minzoom || (-1e-14..1e-12).contains(&(zoom - answer.minzoom));
                let is_on_its_side = answer
                    .anchor
                    .is_none_or(|anchor| anchor == piece.position.anchor);
                assert!(
                    is_close
                        && is_on_its_side
                        && (piece.kind, piece.hidden_by) == (answer.kind, answer.hidden_by),
                    "seed {seed}, label {label}: {piece:?}, not {answer:?}"
                );
            }
        }
    }
}

#[test]
fn maps_large_enough_for_batches_pass_the_verifier() {
    for seed in 0..20 {
        verified(&Sheet::random_with_pieces(seed, 3000).place());
    }
}

#[test]
fn verifier_refuses_any_one_wrong_value() {
    let mut rng = Rng::with_seed(1);
    for seed in 0..1500 {
        let labels = Sheet::random_with_pieces(seed, 16).place();
        let right = statements(&labels, &labels.minzooms().unwrap());
        let (mut stated, label) = (right.clone(), rng.usize(..16));
        let own = &mut stated[label];
        let mut other =
            |zoom: f64| [zoom + 1e-8, zoom - 1e-10, 0.0, f64::INFINITY, f64::NAN][rng.usize(..5)];
        match seed % 5 {
            0 => own.minzoom = other(own.minzoom),
            1 => own.text_minzoom = own.text_minzoom.map(other),
            2 => own.short_minzoom = own.short_minzoom.map(other),
            3 if own.text_minzoom < Some(f64::INFINITY) => {
                own.position = Some(rng.usize(..labels.get(label).positions()))
            }
            _ => own.hidden_by = rng.bool().then(|| rng.usize(..17)),
        }
        assert_eq!(
            faults(&labels, &stated).is_empty(),
            stated == right,
            "seed {seed}: {:?}, not {:?}",
            stated[label],
            right[label]
        );
        assert_eq!(
            labels.verify(|label| (right[label].minzoom, right[label].hidden_by)),
            []
        );
    }
}

#[test]
fn verifier_refuses_a_consistent_result_in_the_wrong_order_of_ties() {
    let twin = |x: f64| Label::rect([x, 0.0], 16.0, 16.0).with_tie(true);
    let labels = screen()
        .with_ties(Ties::Fill)
        .place(&[twin(0.0), twin(4.0)])
        .unwrap();
    let stated = |minzoom, hidden_by| Statement {
        minzoom,
        hidden_by,
        ..Statement::default()
    };
    assert_eq!(
        faults(&labels, &[stated(0.0, None), stated(2.0, Some(0))]),
        [""; 0]
    );
    assert_eq!(
        faults(&labels, &[stated(2.0, Some(1)), stated(0.0, None)]),
        ["label 0 should be settled before label 1, which has its priority, and have minzoom 0"]
    );
}

#[test]
fn a_choice_that_changes_nothing_gives_the_minzooms_of_plain_labels() {
    for seed in 0..60 {
        let [plain, chosen] = [false, true].map(|show_all| {
            RandomMap::with_layout(seed, 200, |layout| {
                if show_all {
                    layout.with_show_all(500.0)
                } else {
                    layout
                }
            })
        });
        assert!(chosen.labels.has_choices() && !plain.labels.has_choices());
        let [plain, chosen] = [plain, chosen].map(|map| map.labels.minzooms().unwrap());
        for label in 0..plain.len() {
            let expected = (plain.minzoom(label).min(500.0), plain.hidden_by(label));
            assert_eq!(
                (chosen.minzoom(label), chosen.hidden_by(label)),
                expected,
                "seed {seed}"
            );
        }
    }
}

/// The second box overlaps the first from zoom 0.68 to zoom 1.42, and is clear of it on both sides.
fn passing() -> [Label<'static>; 2] {
    let small = |x: f64| Label::rect([x, 0.0], 8.0, 8.0);
    [small(0.0), small(-15.0).with_offset([32.0, 0.0])]
}

#[test]
fn overlap_that_ends_again_hides_a_label_only_within_its_range() {
    let [senior, junior] = passing();
    let junior_until = |until: f64| solve(&screen(), &[senior, junior.with_show_until(until)])[1];
    assert_eq!(junior_until(0.5), (0.0, None));
    assert_eq!(junior_until(1.0), (f64::INFINITY, Some(0)));
    assert!((1.41..1.42).contains(&junior_until(2.0).0));
}

#[test]
fn range_may_start_or_end_inside_an_overlap() {
    let [senior, junior] = passing();
    assert_eq!(
        solve(&screen(), &[senior.with_show_until(1.1), junior])[1],
        (1.1, Some(0))
    );
    assert_eq!(
        solve(&screen(), &[senior.with_show_until(0.5), junior])[1],
        (0.0, None)
    );
    assert_eq!(
        solve(&screen(), &[senior.with_show_from(1.5), junior]),
        [(1.5, None), (0.0, None)]
    );
    assert_eq!(
        solve(&screen(), &[senior, junior.with_show_from(1.0)])[1].1,
        Some(0)
    );
}

#[test]
fn disks_take_ranges_keep_and_show_all() {
    let disk = Label::disk([5.0, 5.0], 4.0);
    assert_eq!(
        solve(&screen(), &[disk.with_show_until(7.3), disk])[1],
        (7.3, Some(0))
    );
    assert_eq!(
        solve(&screen().with_show_all(17.1), &[disk; 3])[2],
        (17.1, Some(0))
    );
    assert_eq!(
        solve(
            &screen(),
            &[
                disk,
                disk.with_keep(true),
                disk.with_keep(true).with_show_from(2.0)
            ]
        ),
        [(f64::INFINITY, Some(1)), (0.0, None), (2.0, None)]
    );
}

#[test]
fn fill_shows_the_ends_of_a_row_before_its_middle() {
    let row = [10.0, 22.0, 16.0, 30.0].map(|x| Label::rect([x, 0.0], 16.0, 16.0).with_tie(true));
    let zooms = |ties| {
        solve(&screen().with_ties(ties), &row)
            .into_iter()
            .map(|(_, hider)| hider)
            .collect::<Vec<_>>()
    };
    assert_eq!(zooms(Ties::Row), [None, Some(0), Some(0), Some(1)]);
    assert_eq!(zooms(Ties::Fill), [None, Some(3), Some(0), None]);
}

#[test]
fn extent_and_size_stretch_the_plane_and_turn_y_down() {
    let plane = screen()
        .with_extent([-4.0, 300.0, 4.0, 0.0])
        .with_size([1024.0, 256.0]);
    let labels = plane.place(&[Label::rect([2.0, 75.0], 1.0, 1.0)]).unwrap();
    assert_eq!(
        (labels.position(0), labels.size()),
        ([1.5, 0.125].into(), [1024.0, 256.0])
    );
    assert_eq!(labels.coordinates([1.5, 0.125]), [2.0, 75.0].into());

    let fitted = Layout::new()
        .with_projection(Projection::Plane)
        .with_size([1024.0, 256.0]);
    let corners = fitted
        .place(&[[1.0, 5e7], [3.0, 9e7]].map(|at| Label::disk(at, 1.0)))
        .unwrap();
    assert_eq!(
        [corners.position(0), corners.position(1)],
        [[0.0, 0.5].into(), [2.0, 0.0].into()]
    );
    let alone = fitted.place(&[Label::disk([3.0, 4.0], 1.0)]).unwrap();
    assert_eq!(alone.position(0), [1.0, 0.25].into());
}

#[test]
fn a_late_label_with_choices_is_not_overlooked() {
    let label = |index: usize| {
        Label::disk([index as f64, 0.0], 0.1).with_show_from(if index == 9999 { 3.0 } else { 0.0 })
    };
    let minzooms = screen()
        .place_with(10_000, label)
        .unwrap()
        .minzooms()
        .unwrap();
    assert_eq!((minzooms.minzoom(9998), minzooms.minzoom(9999)), (0.0, 3.0));
}

#[test]
fn progress_can_cancel_a_solve_with_choices() {
    let labels = screen().with_anchors(Anchors::AUTO);
    let labels = labels
        .place_with(5000, |index| Label::rect([index as f64, 0.0], 9.0, 9.0))
        .unwrap();
    let halfway = |share: f64| {
        if (0.5..1.0).contains(&share) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    assert!(matches!(
        labels.minzooms_with(halfway),
        Err(MapError::Solve(_))
    ));
}

#[test]
fn lists_of_anchors_keep_their_order_and_drop_repeats() {
    let list: Anchors = "top-right, center,top-right".parse().unwrap();
    assert_eq!(
        (list.to_string().as_str(), list.len()),
        ("top-right,center", 2)
    );
    assert!(
        Anchors::new(Anchor::ALL.iter().copied())
            .unwrap()
            .iter()
            .eq(Anchor::ALL.iter().copied())
    );
    assert_eq!(
        "left,right,bottom,top,bottom-left,top-left,bottom-right,top-right".parse(),
        Ok(Anchors::AUTO)
    );
    assert!(
        "left,north"
            .parse::<Anchors>()
            .unwrap_err()
            .to_string()
            .starts_with("`north`")
    );
    assert!("".parse::<Anchors>().is_err());
}

#[cfg(feature = "serde")]
#[test]
fn stored_choices_come_back_and_circles_of_hiders_are_refused() {
    for seed in 0..50 {
        let minzooms = Sheet::random_with_pieces(seed, 20)
            .place()
            .minzooms()
            .unwrap();
        let stored = serde_json::to_string(&minzooms).unwrap();
        assert_eq!(serde_json::from_str::<Minzooms>(&stored).unwrap(), minzooms);
        let stored = postcard::to_allocvec(&minzooms).unwrap();
        assert_eq!(postcard::from_bytes::<Minzooms>(&stored).unwrap(), minzooms);
    }
    let released =
        postcard::to_allocvec(&[(Some(0.0), None), (Some(2.5), Some(0_u32))][..]).unwrap();
    assert_eq!(
        postcard::from_bytes::<Minzooms>(&released)
            .unwrap()
            .minzoom(1),
        2.5
    );
    let circle = r#"[{"minzoom":1,"hidden_by":1,"anchor":"top"},{"minzoom":1,"hidden_by":0,"anchor":"top"}]"#;
    assert!(serde_json::from_str::<Minzooms>(circle).is_err());
}
