use fastrand::Rng;
use outgrow_map::{Label, LabelError, Layout, MapError, Projection, Ties};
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
    let model = Label::text([0.0; 2], "").with_font_size(9.0);
    let mut rows = Vec::from_iter((0..ROWS).map(|row| {
        match row % 7 {
            // These take no part, so they are neither refused nor fitted to.
            0 => model.for_place([f64::NAN, 1e9], ""),
            _ => (model.for_place(
                [0; 2].map(|_| 80.0 * rng.f64()),
                &"Ash\ngrove"[..rng.usize(1..9)],
            ))
            .with_offset([rng.f64(), 0.0])
            .with_group(rng.u32(..2)),
        }
    }));
    let plane = Layout::new().with_projection(Projection::Plane);
    let fill = Layout::new().with_ties(Ties::Fill);
    for (layout, is_kept) in [(plane, false), (fill, false), (Layout::new(), true)] {
        // One choice far down the ranks makes the pass start over.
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
fn model_gives_all_but_the_point_and_the_text() {
    let dressed = |label: Label<'static>| label.with_offset([1.0, 2.0]).with_group(3).with_gap(4.0);
    let text = dressed(Label::text([0.0; 2], "Ash")).for_place([5.0, 6.0], "Elm");
    assert_eq!(text, dressed(Label::text([5.0, 6.0], "Elm")));
    let disk = dressed(Label::disk([0.0; 2], 7.0)).for_place([5.0, 6.0], "Elm");
    assert_eq!(disk, dressed(Label::disk([5.0, 6.0], 7.0)));
}
