use outgrow_text::{Font, FontError};

#[test]
fn width_is_the_sum_of_advances_without_kerning() {
    let font = Font::default();
    assert_eq!(font.measure("A").width, 1309.0 / 2048.0);
    assert_eq!(
        font.measure("AV").width,
        font.measure("A").width + font.measure("V").width
    );
    assert_eq!(font.measure("A\u{301}\u{200d}\u{fe0f}"), font.measure("A"));
}

#[test]
fn line_breaks_stack_trimmed_lines() {
    let lines = |text| Font::lines(text).collect::<Vec<_>>();
    assert_eq!(lines(" a \r\nb\rc\n\nd\n"), ["a", "b", "c", "", "d"]);
    assert!(lines(" \n ").is_empty());
    let font = Font::default();
    let extent = font.measure("Port \n Louis");
    assert_eq!(
        (extent.width, extent.height),
        (font.measure("Louis").width, 2.4)
    );
}

#[test]
fn missing_characters_get_an_em_and_emoji_more() {
    let font = Font::default();
    let extent = font.measure("東京都");
    assert_eq!((extent.width, extent.has_missing_glyphs), (3.0, true));
    assert!(font.measure("🗼").width > 1.3);
    assert!(!font.measure("Ελλάς\tМосква Łódź").has_missing_glyphs);
}

#[test]
fn font_file_brings_its_own_widths_name_and_notice() {
    let (regular, bold) = (
        Font::default(),
        Font::from_bytes(notosans::BOLD_TTF.to_vec()).unwrap(),
    );
    assert!(bold.measure("Paris").width > regular.measure("Paris").width);
    assert_eq!(
        [regular.name(), bold.name()],
        ["Noto Sans Regular", "Noto Sans Bold"]
    );
    assert!(
        bold.notice().contains("Copyright") && regular.notice().contains("SIL OPEN FONT LICENSE")
    );
}

#[test]
fn other_files_are_refused_by_kind() {
    let error = |bytes: &[u8]| Font::from_bytes(bytes.to_vec()).unwrap_err();
    assert_eq!(error(b""), FontError::NotAFont);
    assert_eq!(error(b"name,lon,lat\n"), FontError::NotAFont);
    assert_eq!(error(b"wOF2\0\x01\0\0"), FontError::Truncated);
    assert_eq!(error(&notosans::REGULAR_TTF[..300]), FontError::Truncated);
}
