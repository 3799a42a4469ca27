//! Where a style finds its features.

use std::path::{Component, Path};

use serde_json::{Value, json};

use crate::markup::escape;

/// Where a style finds features that follow the [`TileRules`](crate::TileRules).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// Vector tiles, one a request.
    Tiles {
        /// With `{z}`, `{x}` and `{y}` in it.
        url: String,
        /// The zoom of the deepest tiles.
        max_zoom: u8,
    },
    /// A PMTiles archive. The page must add the protocol `pmtiles` to MapLibre.
    Archive {
        /// Whole, or relative to the page.
        url: String,
    },
    /// A GeoJSON feature collection.
    GeoJson {
        /// Whole, or relative to the page.
        url: String,
    },
}

impl Source {
    /// Where tiles usually are, if they are not in an archive.
    pub const TILE_URL: &str = "/tiles/{z}/{x}/{y}.pbf";

    /// The file `archive`, as a page beside the file `style` finds it. Both paths must start from the
    /// same folder. The files are not looked at.
    ///
    /// ```
    /// use outgrow_web::Source;
    ///
    /// let source = Source::archive_at("/site/data/my map.pmtiles".as_ref(), "/site/www/style.json".as_ref());
    /// assert_eq!(source, Source::Archive { url: "../data/my%20map.pmtiles".into() });
    /// ```
    pub fn archive_at(archive: &Path, style: &Path) -> Self {
        let (from, to) = (steps(style.parent().unwrap_or(style)), steps(archive));
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        let up = from[shared..].iter().map(|_| "..".to_owned());
        let down = to[shared..]
            .iter()
            .map(|step| percent_encode(step.as_os_str().as_encoded_bytes()));
        let url = up.chain(down).collect::<Vec<_>>().join("/");
        Self::Archive { url }
    }

    /// An archive at `url`, or its tiles as deep as `max_zoom` if `url` is the template of a server
    /// that unpacks it.
    ///
    /// ```
    /// use outgrow_web::Source;
    ///
    /// assert!(matches!(Source::archive_served_at("/map.pmtiles", 14), Source::Archive { .. }));
    /// assert!(matches!(Source::archive_served_at("/map/{z}/{x}/{y}.mvt", 14), Source::Tiles { .. }));
    /// ```
    pub fn archive_served_at(url: impl Into<String>, max_zoom: u8) -> Self {
        match url.into() {
            url if url.contains("{z}") => Self::Tiles { url, max_zoom },
            url => Self::Archive { url },
        }
    }

    /// The source as a style spells it, with a credit for the data in plain text, which may be empty.
    pub fn to_value(&self, attribution: &str) -> Value {
        let mut source = match self {
            Self::Tiles { url, max_zoom } => {
                json!({ "type": "vector", "tiles": [url], "maxzoom": max_zoom })
            }
            Self::Archive { url } => {
                let url = url.strip_prefix("pmtiles://").unwrap_or(url);
                json!({ "type": "vector", "url": format!("pmtiles://{url}") })
            }
            Self::GeoJson { url } => json!({ "type": "geojson", "data": url }),
        };
        if !attribution.is_empty() {
            source["attribution"] = escape(attribution).into();
        }
        source
    }
}

/// The parts of a path, with `.` and `..` resolved as in a URL.
fn steps(path: &Path) -> Vec<Component<'_>> {
    let mut steps = Vec::new();
    for step in path.components() {
        match (step, steps.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps
}

pub(super) fn percent_encode(name: &[u8]) -> String {
    let encode = |&byte: &u8| match byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    name.iter().map(encode).collect()
}
