//! Measuring and wrapping one name: by table, by estimate and by shaping.

use std::hint::black_box;
use std::time::Duration;

use criterion::Criterion;
use outgrow_text::Font;

const ARABIC: &str = "المدينة الجديدة";
const MALAYALAM: &str = "കൊച്ചി അൽ ഐൻ";

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .configure_from_args();
    let read = |file: &[u8]| Font::from_bytes(file.to_vec()).unwrap();
    let built_in = Font::default();
    let arabic = read(include_bytes!("../tests/fonts/arabic.woff2"));
    let malayalam = read(include_bytes!("../tests/fonts/malayalam.ttf"));
    for (case, font, text) in [
        ("Latin", &built_in, "Saint-Rémy-de-Provence"),
        ("Japanese", &built_in, "さいたま市"),
        ("Arabic, estimated", &built_in, ARABIC),
        ("Arabic, shaped", &arabic, ARABIC),
        ("Malayalam, estimated", &built_in, MALAYALAM),
        ("Malayalam, shaped", &malayalam, MALAYALAM),
    ] {
        criterion.bench_function(case, |b| b.iter(|| font.measure(black_box(text))));
    }
    let name = "National Museum of Natural History and Science";
    criterion.bench_function("wrap", |b| b.iter(|| built_in.wrap(black_box(name), 10.0)));
    criterion.final_summary();
}
