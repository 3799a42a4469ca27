use outgrow_text::{Font, FontError};

use crate::samples::{file, font};

#[test]
fn file_cut_anywhere_is_refused() {
    let names = [
        "malayalam.ttf",
        "collection.ttc",
        "arabic.woff2",
        "thai.woff",
    ];
    for bytes in names
        .map(file)
        .into_iter()
        .chain([notosans::REGULAR_TTF.to_vec()])
    {
        // The last three bytes may be padding.
        for length in (4..bytes.len() - 3)
            .step_by(bytes.len() / 97)
            .chain([20, bytes.len() - 4])
        {
            let refusal = Font::from_bytes(bytes[..length].to_vec()).err();
            assert_eq!(
                refusal,
                Some(FontError::Truncated),
                "{length} of {}",
                bytes.len()
            );
        }
    }
}

#[test]
fn damaged_file_is_refused_or_measures_without_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    for name in [
        "malayalam.ttf",
        "variable.ttf",
        "collection.ttc",
        "arabic.woff2",
        "thai.woff",
    ] {
        for _ in 0..60 {
            let mut bytes = file(name);
            for _ in 0..4 {
                let at = rng.usize(..bytes.len().min(1 << rng.clone().usize(6..14)));
                bytes[at] = rng.u8(..);
            }
            if let Ok(font) = Font::from_bytes(bytes) {
                assert!(font.measure("a കൊച്ചി سلام ที่").width.is_finite());
                assert!(!font.faces()[0].bytes().is_empty());
            }
        }
    }
}

#[test]
fn variable_font_is_measured_and_named_at_regular_weight() {
    let font = font("variable.ttf");
    assert_eq!(
        (font.measure("a").width, font.name()),
        (0.65, "Test Regular")
    );
}

#[test]
fn browsers_get_the_first_font_of_a_collection() {
    let collection = font("collection.ttc");
    let first = Font::from_bytes(collection.faces()[0].bytes().into()).unwrap();
    assert_eq!(collection.bytes(), file("collection.ttc"));
    assert!(first.bytes().starts_with(b"\0\x01\0\0") && first.bytes().len() < 10_000);
    assert_eq!(
        first.measure("കൊച്ചി"),
        font("malayalam.ttf").measure("കൊച്ചി")
    );
}

#[test]
#[cfg(feature = "woff")]
fn web_fonts_are_read_and_stay_compressed() {
    for (name, media_type) in [("arabic.woff2", "font/woff2"), ("thai.woff", "font/woff")] {
        let font = font(name);
        let face = &font.faces()[0];
        assert_eq!(
            (face.bytes().into_owned(), face.media_type()),
            (file(name), media_type)
        );
        assert!(
            face.name().starts_with("Noto Sans ") && face.notice().contains("Open Font License")
        );
    }
}

#[test]
fn built_in_table_is_the_built_in_file() {
    let built_in = Font::default();
    let read = Font::from_bytes(built_in.bytes().to_vec()).unwrap();
    assert_eq!(built_in.name(), read.name());
    assert!(
        built_in.faces()[0]
            .unicode_ranges()
            .eq(read.faces()[0].unicode_ranges())
    );
    for character in read.faces()[0]
        .unicode_ranges()
        .flatten()
        .filter_map(char::from_u32)
    {
        let text = format!("a{character}a");
        assert_eq!(built_in.measure(&text), read.measure(&text));
    }
}
