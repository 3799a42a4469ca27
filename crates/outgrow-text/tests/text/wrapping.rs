use std::borrow::Cow;

use outgrow_text::Font;

use crate::samples::{stacks, tangle};

fn wrap(text: &str, ems: f64) -> Cow<'_, str> {
    Font::default().wrap(text, ems)
}

#[test]
fn lines_are_few_and_even() {
    let name = "National Museum of Natural History and Science";
    assert_eq!(
        wrap(name, 20.0),
        "National Museum of\nNatural History and Science"
    );
    assert_eq!(
        wrap(name, 10.0),
        "National Museum\nof Natural History\nand Science"
    );
    assert_eq!(wrap("東京国立近代美術館", 8.0), "東京国立近\n代美術館");
}

#[test]
fn breaks_fall_only_where_unicode_allows() {
    assert_eq!(
        wrap("Saint-Rémy (Nord) 1\u{a0}km", 0.0),
        "Saint-\nRémy\n(Nord)\n1\u{a0}km"
    );
    assert_eq!(wrap("東京。👩🏽‍🍳🇳🇴", 0.0), "東\n京。\n👩🏽‍🍳\n🇳🇴");
    assert_eq!(wrap("Donau\u{ad}insel", 0.0), "Donau\u{ad}insel");
}

#[test]
fn given_breaks_stay() {
    assert_eq!(wrap("A\r\n\nPort  Louis \n", 3.0), "A\r\n\nPort\nLouis \n");
}

#[test]
fn text_that_fits_or_has_no_break_is_borrowed() {
    let exactly = Font::default().measure("Port Louis").width;
    for (text, ems) in [
        ("Port Louis", exactly),
        ("Port Louis", f64::NAN),
        ("Port Louis", f64::INFINITY),
        ("Port", -1.0),
        ("", 1.0),
    ] {
        assert!(matches!(wrap(text, ems), Cow::Borrowed(same) if same == text));
    }
    assert_eq!(wrap("Port Louis", exactly.next_down()), "Port\nLouis");
}

#[test]
fn widest_line_is_the_least_of_any_with_as_few_lines() {
    let (font, mut rng) = (Font::default(), fastrand::Rng::with_seed(3));
    for _ in 0..200 {
        let words: Vec<_> = (0..7).map(|_| "n".repeat(rng.usize(1..6))).collect();
        let limit = 3.2 + 10.0 * rng.f64();
        let rank = |text: &str| (text.lines().count(), font.measure(text).width);
        let broken = |breaks: usize| -> String {
            let parts = words.iter().enumerate();
            parts
                .flat_map(|(at, word)| [word, [" ", "\n"][breaks >> at & 1]])
                .collect()
        };
        let fitting = (0..64)
            .map(|breaks| rank(&broken(breaks)))
            .filter(|rank| rank.1 <= limit);
        let best = fitting.min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap();
        assert_eq!(rank(&font.wrap(&words.join(" "), limit)), best);
    }
}

#[test]
fn wrapping_again_changes_nothing_and_only_white_space_is_lost() {
    let mut rng = fastrand::Rng::with_seed(4);
    let ink = |text: &str| text.replace(char::is_whitespace, "");
    let blank_lines = |text: &str| Font::lines(text).filter(|line| line.is_empty()).count();
    for font in stacks() {
        for _ in 0..3000 {
            let (text, limit) = (tangle(&mut rng), 6.0 * rng.f64());
            let wrapped = font.wrap(&text, limit);
            assert_eq!(font.wrap(&wrapped, limit), wrapped, "{text:?} at {limit}");
            assert_eq!(
                (ink(&wrapped), blank_lines(&wrapped)),
                (ink(&text), blank_lines(&text))
            );
        }
    }
}

#[test]
fn ruler_decides_where_lines_break() {
    let font = Font::from_ruler(|line| [line.chars().count() as f64, f64::NAN, -1.0]);
    assert_eq!(font.wrap("ill ill ill ill", 7.0), "ill ill\nill ill");
    let extent = font.measure("กรุงเทพ");
    assert_eq!((extent.width, extent.height), (7.0, Font::LINE_HEIGHT));
    assert!(!extent.has_missing_glyphs);
}
