use outgrow_text::Font;

use crate::samples::font;

#[test]
fn widths_are_those_that_chromium_draws() {
    for (name, text, drawn) in [
        ("arabic.woff2", "المدينة", 2.736),
        ("arabic.woff2", "سلام", 1.867),
        ("thai.woff", "ที่นี่น้ำพุ", 2.936),
        ("malayalam.ttf", "അൽ ഐൻ", 6.052),
        ("malayalam.ttf", "കൊച്ചി", 3.626),
        ("emoji.ttf", "‼️", 1.248),
        ("emoji.ttf", "👩🏽‍🍳", 1.248),
    ] {
        let extent = font(name).measure(text);
        assert!((extent.width - drawn).abs() < 0.005, "{text}: {extent:?}");
        assert!(!extent.has_missing_glyphs);
    }
}

#[test]
fn height_grows_by_what_ink_needs_beyond_latin() {
    // In Chromium the first reaches 0.395 em below the baseline, and the second 0.195 em.
    let arabic = font("arabic.woff2");
    assert!((arabic.measure("سلام").overhang - 0.145).abs() < 0.01);
    assert_eq!(arabic.measure("المدينة").height, Font::LINE_HEIGHT);
}

#[test]
fn mixed_directions_add_up() {
    let stack = Font::default().with_fallback(&font("arabic.woff2"));
    let parts: f64 = ["سلام", "(A12)", "المدينة"]
        .iter()
        .map(|part| stack.measure(part).width)
        .sum();
    assert!((stack.measure("سلام(A12)\u{200f}المدينة").width - parts).abs() < 1e-9);
}

#[test]
fn threads_that_share_a_font_agree() {
    let stack = font("arabic.woff2").with_fallback(&font("malayalam.ttf"));
    let measure = || stack.measure("سلام കൊച്ചി");
    let [first, second] = std::thread::scope(|scope| {
        [scope.spawn(measure), scope.spawn(measure)].map(|job| job.join().unwrap())
    });
    assert_eq!([first, second], [measure(); 2]);
}
