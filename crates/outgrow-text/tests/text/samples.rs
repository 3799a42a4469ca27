//! The fonts of `tests/fonts`, and texts made of what is hard to measure.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use outgrow_text::Font;

pub(crate) fn file(name: &str) -> Vec<u8> {
    fs::read(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("tests/fonts")
            .join(name),
    )
    .unwrap()
}

pub(crate) fn font(name: &str) -> Font {
    Font::from_bytes(file(name)).unwrap()
}

/// The built-in font alone, and after some others.
pub(crate) fn stacks() -> [Font; 2] {
    let others = font("malayalam.ttf").with_fallback(&font("emoji.ttf"));
    [Font::default(), others.with_fallback(&Font::default())]
}

pub(crate) fn tangle(rng: &mut Rng) -> String {
    let pieces: Vec<_> = "a|Wide|i|é|e\u{301}|\u{301}|-|/|(|)|\"|.|1|$| | | |  |\t|\n|\r\n|\u{a0}|\u{ad}|\u{200b}|\u{200d}|\u{200f}\
        |\u{2028}|\u{3000}|東京|。|ー|한|\u{1161}|سلام|ل|ا|\u{64e}|שלום|അൽ|കൊച്ചി|്|অ্যা|ที่|မြို့|ာ|‼|\u{fe0f}|\u{20e3}|👩|🏽|🍳|🇳|𞤀"
        .split('|')
        .collect();
    (0..rng.usize(..14))
        .map(|_| pieces[rng.usize(..pieces.len())])
        .collect()
}
