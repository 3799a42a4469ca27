//! Measures each line of standard input in the font files that are named, and prints JSON: the
//! faces as MapLibre's `font-faces` lists them, and each text's extent in ems.
//!
//! `echo القاهرة | cargo run -p outgrow-text --example measure -- NotoSansArabic-Regular.ttf`

use std::error::Error;
use std::{env, fs, io};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use outgrow_text::{Coverage, Font};
use serde_json::{Value, json};

fn main() -> Result<(), Box<dyn Error>> {
    let mut font = Font::default();
    for path in env::args().skip(1).rev() {
        font = Font::from_bytes(fs::read(path)?)?.with_fallback(&font);
    }
    let (mut extents, mut coverage) = (Vec::new(), Coverage::default());
    for text in io::stdin().lines() {
        let extent = font.measure(&text?);
        coverage |= extent.coverage;
        extents.push(json!({ "width": extent.width, "height": extent.height }));
    }
    let faces = font.faces_used(coverage).map(|face| {
        let ranges = face
            .unicode_ranges()
            .map(|range| format!("U+{:X}-{:X}", range.start(), range.end()));
        let url = format!(
            "data:{};base64,{}",
            face.media_type(),
            STANDARD.encode(face.bytes())
        );
        json!({ "url": url, "unicode-range": ranges.collect::<Value>() })
    });
    let (faces, estimated): (Value, Value) =
        (faces.collect(), coverage.estimated_scripts().collect());
    println!(
        "{}",
        json!({ "faces": faces, "estimated": estimated, "extents": extents })
    );
    Ok(())
}
