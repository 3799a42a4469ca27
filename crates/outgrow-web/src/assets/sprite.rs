//! The sprite that holds the dot.

use serde_json::json;

use super::{Asset, MARK};
use crate::dot::Dot;

impl Asset {
    /// The index and the image of a sprite at `stem`, for plain and dense screens. A distance field
    /// is sharp on both, so they are the same.
    pub(crate) fn sprite(stem: &str) -> Vec<Self> {
        let place = json!({
            "x": 0, "y": 0, "width": Dot::SIDE, "height": Dot::SIDE,
            "pixelRatio": 1, "sdf": true, "comment": MARK,
        });
        let index = json!({ Dot::NAME: place }).to_string().into_bytes();
        let image = image().expect("the image has the size that it states");
        let files = [
            (".json", &index),
            ("@2x.json", &index),
            (".png", &image),
            ("@2x.png", &image),
        ];
        Vec::from(files.map(|(ending, bytes)| Self {
            path: format!("{stem}{ending}"),
            bytes: bytes.clone(),
        }))
    }
}

fn image() -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, Dot::SIDE, Dot::SIDE);
    encoder.set_color(png::ColorType::Rgba);
    encoder.add_text_chunk("Comment".into(), MARK.into())?;
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&Dot::pixels())?;
    writer.finish()?;
    Ok(bytes)
}
