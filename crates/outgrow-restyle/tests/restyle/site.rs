//! A folder with a style's glyphs and sprite, in which runs take place.
//!
//! Every glyph of the font `Mono` is half an em wide. So `aaaa` at 10 pixels is 20 by 12 pixels, and 24 by
//! 16 with the usual padding. The icon `dot` is 10 pixels square.

use std::fs;
use std::path::PathBuf;

use outgrow_restyle::{Error, Restyle, Summary};
use outgrow_web::Symbol;
use prost::encoding::{bytes, uint32};
use serde_json::{Value as Json, json};
use tempfile::TempDir;

use crate::tiles;

pub(crate) struct Site(TempDir);

/// What a run wrote.
pub(crate) struct Solved {
    pub(crate) summary: Summary,
    pub(crate) style: Json,
    pub(crate) features: Vec<Json>,
}

impl Site {
    pub(crate) fn new() -> Self {
        let (site, mut stack, mut range) =
            (Self(tempfile::tempdir().unwrap()), Vec::new(), Vec::new());
        for id in 32..256 {
            let mut glyph = Vec::new();
            uint32::encode(1, &id, &mut glyph);
            uint32::encode(7, &12, &mut glyph);
            bytes::encode(3, &glyph, &mut stack);
        }
        bytes::encode(1, &stack, &mut range);
        site.write("fonts/Mono/0-255.pbf", range);
        site.write(
            "icons.json",
            r#"{"dot": {"width": 20, "height": 20, "pixelRatio": 2}}"#,
        );
        site
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn restyle(&self, style: &Json, inputs: &[&str]) -> Restyle<'static> {
        self.write("style.json", style.to_string());
        Restyle::new(
            self.path("style.json"),
            inputs.iter().map(|name| self.path(name)),
        )
    }

    pub(crate) fn run(&self, restyle: &Restyle<'_>) -> Result<Solved, Error> {
        Ok(Solved {
            summary: restyle.write(self.path("labels.pmtiles"), self.path("new.json"))?,
            style: serde_json::from_slice(&fs::read(self.path("new.json")).unwrap()).unwrap(),
            features: tiles::features(&self.path("labels.pmtiles")),
        })
    }

    /// The run fails with all these words, and writes nothing.
    #[track_caller]
    pub(crate) fn refuses(&self, restyle: &Restyle<'_>, words: &[&str]) {
        let message = self.run(restyle).err().expect("the run fails").to_string();
        words
            .iter()
            .for_each(|word| assert!(message.contains(word), "no {word:?} in {message}"));
        assert!(!self.path("labels.pmtiles").exists() && !self.path("new.json").exists());
    }
}

impl Solved {
    /// The feature that shows the label of this id whole.
    #[track_caller]
    pub(crate) fn label(&self, id: u64) -> &Json {
        let is_it = |it: &&Json| it["id"] == id && it.get("outgrow:icon_only").is_none();
        self.features
            .iter()
            .find(is_it)
            .expect("the label is shown")
    }

    #[track_caller]
    pub(crate) fn assert_minzoom(&self, id: u64, expected: f64) {
        let found = self.label(id)["outgrow:minzoom"].as_f64().unwrap();
        assert!((found - expected).abs() < 1e-6, "{found} is not {expected}");
    }
}

/// A symbol layer on `places` that shows `name` in `Mono` at 10 pixels, with these `members` on top.
pub(crate) fn layer(id: &str, members: Json) -> Json {
    let mut layer = json!({
        "id": id, "type": "symbol", "source": "base", "source-layer": "places",
        "layout": { "text-field": "{name}", "text-font": ["Mono"], "text-size": 10 },
    });
    for (name, value) in members.as_object().unwrap() {
        let is_layout = ["text-", "icon-", "symbol-", "visibility"]
            .iter()
            .any(|it| name.starts_with(it));
        *(if is_layout {
            &mut layer["layout"][name]
        } else {
            &mut layer[name]
        }) = value.clone();
    }
    layer
}

pub(crate) fn style(layers: impl IntoIterator<Item = Json>) -> Json {
    json!({
        "version": 8, "glyphs": "fonts/{fontstack}/{range}.pbf", "sprite": "icons",
        "sources": { "base": { "type": "vector", "url": "pmtiles://base.pmtiles" } },
        "layers": Vec::from_iter(layers),
    })
}

/// Solves `layers` on rows of `name,kind,lon,lat`, whose ids count from 1.
#[track_caller]
pub(crate) fn solve(layers: impl IntoIterator<Item = Json>, rows: &str) -> Solved {
    let site = Site::new();
    site.write("places.csv", format!("name,kind,lon,lat\n{rows}\n"));
    site.run(&site.restyle(&style(layers), &["places.csv"]))
        .unwrap()
}

/// The zoom at which two points that are `degrees` of longitude apart have room for boxes that reach
/// so many `pixels` towards each other.
pub(crate) fn parting(pixels: f64, degrees: f64) -> f64 {
    ((pixels + 2.0 * Symbol::SLACK) * 360.0 / 512.0 / degrees).log2()
}
