use fastrand::Rng;
use outgrow_map::{Anchor, Label, LabelError, Layout, MapError, Projection, Ties};
use outgrow_solvers::{Priority, Ranking};

/// Enough for several tasks.
const ROWS: usize = 10_000;

fn ranking(rng: &mut Rng) -> Ranking {
    let worth = Vec::from_iter((0..ROWS).map(|_| rng.usize(..3000)));
    Ranking::of(ROWS, |row| row % 7 > 0).then_by(|row| Priority::place(worth[row]))
}

#[test]
fn rows_with_a_ranking_are_placed_as_if_they_had_been_sorted() {
    let mut rng = Rng::with_seed(1);
    let ranking = ranking(&mut rng);
    let mut rows = Vec::from_iter((0..ROWS).map(|row| {
        match row % 7 {
            // These take no part, so they are neither refused nor fitted to.
            0 => Label::text([f64::NAN, 1e9], ""),
            _ => (Label::text(
                [0; 2].map(|_| 80.0 * rng.f64()),
                &"Ash\ngrove"[..rng.usize(1..9)],
            ))
            .with_font_size(9.0)
            .with_offset([rng.f64(), 0.0])
            .with_group(rng.u32(..2)),
        }
    }));
    let plane = Layout::new().with_projection(Projection::Plane);
    let fill = Layout::new().with_ties(Ties::Fill);
    for (layout, is_kept) in [(plane, false), (fill, false), (Layout::new(), true)] {
        let last = ranking.item(ranking.len() - 1);
        rows[last] = rows[last].with_keep(is_kept);
        let sorted = |rank| rows[ranking.item(rank)].with_tie(ranking.ties_with_previous(rank));
        let expected = layout.place_with(ranking.len(), sorted).unwrap();
        let labels = layout.place_ranked(&ranking, |row| rows[row]).unwrap();
        assert_eq!(format!("{labels:?}"), format!("{expected:?}"));
    }
}

#[test]
fn first_invalid_row_is_named_whatever_its_rank() {
    let ranking = Ranking::new(ROWS).then_by(|row| Priority::larger_first(row as f64));
    let label = |row| Label::disk([0.0; 2], if row % 3000 == 5 { -1.0 } else { 1.0 });
    let refusal = Layout::new().place_ranked(&ranking, label).unwrap_err();
    let is_expected = matches!(
        refusal,
        MapError::Label {
            index: 5,
            cause: LabelError::Radius(_),
            ..
        }
    );
    assert!(is_expected, "{refusal}");
}

#[test]
fn last_label_alone_may_be_off_centre_and_changes_no_other() {
    let mut rng = Rng::with_seed(3);
    let point = |_| [f64::from(rng.i16(-180..180)), f64::from(rng.i8(-80..80))];
    let mut labels = Vec::from_iter((0..ROWS).map(point).map(|at| Label::rect(at, 30.0, 8.0)));
    let centred = Layout::new().place(&labels).unwrap().minzooms().unwrap();
    labels.push(Label::rect([0.5; 2], 30.0, 8.0).with_offset([100.0, 0.0]));
    let placed = Layout::new().place(&labels).unwrap();
    assert_eq!(
        placed.text_box(ROWS, Anchor::Center),
        Some([83.0, -6.0, 117.0, 6.0])
    );
    let general = placed.minzooms().unwrap();
    assert_eq!(general.as_slice()[..ROWS], *centred.as_slice());
    assert!((0..ROWS).all(|label| general.hidden_by(label) == centred.hidden_by(label)));
}
