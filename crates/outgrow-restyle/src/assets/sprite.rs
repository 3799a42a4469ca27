//! The sizes of a style's icons, from the index of each sprite. The pictures are never read.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::Value as Json;

use super::{local, named};
use crate::error::Error;
use crate::files;

const DEFAULT: &str = "default";

const HINT: &str = "`sprite` names the sprite's JSON file";

#[derive(Debug, Default)]
pub(crate) struct Sprite {
    /// In pixels on the screen.
    sizes: BTreeMap<String, [f64; 2]>,
    pub(crate) files: Vec<PathBuf>,
}

impl Sprite {
    /// Reads the sprites of a style in `folder`. Each of `given` is `FILE` or `ID=FILE`, and stands in
    /// for the style's own.
    pub(crate) fn read(style: &Json, folder: &Path, given: &[String]) -> Result<Self, Error> {
        let mut urls = BTreeMap::from_iter(style["sprite"].as_str().map(|url| (DEFAULT, url)));
        for sprite in style["sprite"].as_array().into_iter().flatten() {
            urls.extend(sprite["id"].as_str().zip(sprite["url"].as_str()));
        }
        let only = urls
            .keys()
            .next()
            .filter(|_| urls.len() == 1)
            .map_or(DEFAULT, |id| id);
        let given = given.iter().map(|entry| named(entry));
        let mut paths: BTreeMap<_, _> = given
            .map(|(id, file)| (id.unwrap_or(only), file.to_owned()))
            .collect();
        for (id, url) in urls {
            if !paths.contains_key(id) {
                let path = local("sprite", url, folder).map_err(|error| error.with_hint(HINT))?;
                paths.insert(id, path);
            }
        }
        if paths.is_empty() {
            return Err(Error::data("it has icons, but the style has no sprite").with_hint(HINT));
        }
        let mut sprite = Self::default();
        for (id, path) in paths {
            sprite.add(id, index_of(path))?;
        }
        Ok(sprite)
    }

    pub(crate) fn size(&self, name: &str) -> Option<[f64; 2]> {
        self.sizes.get(name).copied()
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.sizes.keys().cloned().collect()
    }

    fn add(&mut self, id: &str, path: PathBuf) -> Result<(), Error> {
        let index =
            files::read_json("read the sprite", &path).map_err(|error| error.with_hint(HINT))?;
        let invalid = || {
            Error::data("this is no sprite: each icon needs a width and a height").in_file(&path)
        };
        for (name, icon) in index.as_object().ok_or_else(invalid)? {
            let ratio = icon["pixelRatio"]
                .as_f64()
                .filter(|ratio| *ratio > 0.0)
                .unwrap_or(1.0);
            let side = |key: &str| {
                icon[key]
                    .as_f64()
                    .filter(|it| *it >= 0.0)
                    .ok_or_else(invalid)
            };
            let name = if id == DEFAULT {
                name.clone()
            } else {
                format!("{id}:{name}")
            };
            self.sizes
                .insert(name, [side("width")? / ratio, side("height")? / ratio]);
        }
        self.files.extend([path.with_extension("png"), path]);
        Ok(())
    }
}

/// A style names a sprite without an extension, and a user by either of its files.
fn index_of(mut path: PathBuf) -> PathBuf {
    match path
        .extension()
        .is_some_and(|it| it == "json" || it == "png")
    {
        true => drop(path.set_extension("json")),
        false => path.as_mut_os_string().push(".json"),
    }
    path
}
