use outgrow_text::Font;

fn width(text: &str) -> f64 {
    Font::default().measure(text).width
}

#[test]
fn marks_take_no_width() {
    assert_eq!(width("ที่นี่"), width("ทน"));
    assert_eq!(width("שָׁלוֹם"), width("שלום"));
    assert_eq!(width("か\u{3099}"), 1.0);
    assert_eq!(width("\u{1112}\u{1161}\u{11ab}"), width("한"));
}

#[test]
fn arabic_vowels_take_the_room_that_maplibre_gives_them() {
    assert!(width("سَر عِين") > width("سر عين") + 0.54);
}

#[test]
fn what_maplibre_draws_apart_gets_room_apart() {
    assert!((width("অ্যা") - width("অ্") - width("যা")).abs() < 1e-9);
    assert!((width("ကာ") - width("က") - width("ာ")).abs() < 1e-9);
}

#[test]
fn estimates_hold_what_noto_draws_with_little_to_spare() {
    // Chromium's widths in the Noto fonts.
    for (text, drawn) in [
        ("المدينة", 2.736),
        ("ที่นี่น้ำพุ", 2.936),
        ("അൽ ഐൻ", 6.052),
        ("കൊച്ചി", 3.626),
    ] {
        assert!(
            (1.0..1.4).contains(&(width(text) / drawn)),
            "{text}: {}",
            width(text)
        );
    }
}

#[test]
fn emoji_sequence_is_one_picture() {
    for sequence in ["‼️", "1\u{fe0f}\u{20e3}", "🇳🇴", "👩🏽‍🍳", "☝🏽", "❤️‍🔥"]
    {
        assert_eq!(width(sequence), width("🗼"), "{sequence}");
    }
    assert!(width("‼") < 0.6);
}

#[test]
fn deep_letters_get_height() {
    let extent = Font::default().measure("سلام");
    assert!(extent.overhang > 0.1);
    assert_eq!(extent.height, Font::LINE_HEIGHT + 2.0 * extent.overhang);
    assert!(Font::default().measure("ស្នួល").overhang > 0.2 + Font::default().measure("ស្នល").overhang);
    assert_eq!(Font::default().measure("Ågjy 東京").overhang, 0.0);
}

#[test]
fn estimated_scripts_are_named() {
    let coverage = Font::default()
        .measure("Oslo 東京 とう ກ 🗼 𞤀 ★ 한")
        .coverage;
    let names: Vec<_> = coverage.estimated_scripts().collect();
    assert_eq!(
        names,
        [
            "Han",
            "Hangul",
            "Kana",
            "Lao",
            "emoji",
            "symbols",
            "other scripts"
        ]
    );
}
