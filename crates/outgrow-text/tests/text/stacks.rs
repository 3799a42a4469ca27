use std::panic::{RefUnwindSafe, UnwindSafe};

use outgrow_text::{Face, Font};

use crate::samples::{font, stacks, tangle};

fn used<'a>(font: &'a Font, text: &str) -> Vec<&'a str> {
    font.faces_used(font.measure(text).coverage)
        .map(Face::name)
        .collect()
}

#[test]
fn cluster_takes_the_first_face_that_has_all_of_it() {
    let stack = font("variable.ttf").with_fallback(&Font::default());
    assert_eq!(used(&stack, "a"), ["Test Regular"]);
    assert_eq!(used(&stack, "ab"), ["Test Regular", "Noto Sans Regular"]);
    assert_eq!(used(&stack, "a\u{301}"), ["Noto Sans Regular"]);
    assert!(used(&stack, "東").is_empty());
    assert!((stack.measure("ab").width - 0.65 - Font::default().measure("b").width).abs() < 1e-5);
}

#[test]
fn fallbacks_leave_the_first_face_exact() {
    let stack = Font::default().with_fallback(&font("malayalam.ttf"));
    assert_eq!(
        stack.measure("São Tomé"),
        Font::default().measure("São Tomé")
    );
}

#[test]
fn emoji_font_draws_pictures_and_no_digits() {
    let (emoji, text) = (font("emoji.ttf"), Font::default());
    let emoji_first = emoji.clone().with_fallback(&text);
    assert_eq!(used(&emoji_first, "1 1"), ["Noto Sans Regular"]);
    assert!(
        emoji.faces()[0]
            .unicode_ranges()
            .all(|range| *range.start() > 0xff)
    );
    let text_first = text.with_fallback(&emoji);
    assert_eq!(used(&text_first, "‼"), ["Noto Sans Regular"]);
    assert!(used(&text_first, "‼️").contains(&"Noto Color Emoji Regular"));
}

#[test]
fn face_beyond_the_sixty_fourth_is_still_used() {
    let variable = font("variable.ttf");
    let stack = (0..70).fold(Font::default(), |rest, _| {
        variable.clone().with_fallback(&rest)
    });
    assert_eq!(used(&stack, "b").last(), Some(&"Noto Sans Regular"));
}

#[test]
fn direction_mark_changes_no_extent() {
    // It sends a line past the table, so this compares the two ways to measure.
    let mut rng = fastrand::Rng::with_seed(2);
    for font in stacks() {
        for _ in 0..2000 {
            let text = tangle(&mut rng);
            let Some(line) = Font::lines(&text).find(|line| !line.is_empty()) else {
                continue;
            };
            let [plain, marked] =
                [line.into(), format!("{line}\u{200e}")].map(|text| font.measure(&text));
            assert_eq!(
                (plain.width, plain.height),
                (marked.width, marked.height),
                "{line:?}"
            );
        }
    }
}

#[test]
fn font_crosses_threads_and_panics() {
    fn check<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    check::<Font>();
}
