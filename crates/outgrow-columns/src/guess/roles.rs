//! The columns of a label's text, of a geometry, and of a likely priority.

use super::parts::{best, is_among, parts};
use crate::message::quoted;
use crate::names::{NameError, find};

const SYNONYMS: &str = "label title text caption nom nombre nome naam namn navn nazwa bezeichnung";
const PLACES: &str = "city town village place locality municipality station stop site airport";
/// With these, a name is that of something else: what contains the place, or who recorded it.
const OTHERS: &str = "admin adm country state region province county district continent parent \
    file user layer dataset source owner type class category alt alternate old ascii verbatim";

/// The column of the texts to show.
///
/// In this order: `name`; a synonym such as `label`; a name of something, such as `stop_name`; a
/// kind of place, such as `city`; a name of what surrounds it, such as `admin_name`; and a first
/// column without a name, which is how a data frame's index is saved. Fewer words go first.
///
/// ```
/// assert_eq!(outgrow_columns::guess_text(&["admin_name", "city"]), Ok(Some(1)));
/// ```
///
/// # Errors
///
/// Two candidates are equally likely.
pub fn guess_text(names: &[&str]) -> Result<Option<usize>, NameError> {
    if let Some(column) = find(names, "name")? {
        return Ok(Some(column));
    }
    let rank = |column: usize| {
        let mut words = parts(names[column]);
        words.retain(|word| !word.starts_with(char::is_numeric));
        let has_name = words
            .iter()
            .any(|word| word.ends_with("name") || word == "names");
        let is_other = |word: &String| is_among(word.strip_suffix("name").unwrap_or(word), OTHERS);
        let class = match &words[..] {
            [only] if only == "name" => 0,
            [only] if is_among(only, SYNONYMS) => 1,
            _ if has_name && !words.iter().any(is_other) => 2,
            [only] if is_among(only, PLACES) => 3,
            _ if has_name => 4,
            _ if column == 0 && matches!(names[0], "" | "Unnamed: 0" | "column_1") => 5,
            _ => return None,
        };
        Some(((class, words.len()), column))
    };
    best((0..names.len()).filter_map(rank), "text", |&column| {
        quoted(names[column])
    })
}

/// The column of geometries as text or bytes: `WKT`, `geometry`, `the_geom` and the like.
///
/// # Errors
///
/// Two candidates are equally likely.
pub fn guess_geometry(names: &[&str]) -> Result<Option<usize>, NameError> {
    let rank = |column: usize| {
        let mut words = parts(names[column]);
        words.retain(|word| !is_among(word, "the st as text feature"));
        let class = match &words[..] {
            _ if words.iter().any(|word| is_among(word, "wkt ewkt wkb")) => 0,
            [only] if is_among(only, "geometry geom geog geography") => 0,
            [only] if is_among(only, "point georeference") => 1,
            _ => return None,
        };
        Some(((class, words.len()), column))
    };
    best((0..names.len()).filter_map(rank), "geometry", |&column| {
        quoted(names[column])
    })
}

/// A column in which a larger value probably means a more important row. It serves as a hint.
pub fn guess_priority(names: &[&str]) -> Option<usize> {
    const WORDS: [&str; 3] = [
        "priority importance",
        "population pop inhabitants einwohner",
        "weight score",
    ];
    let rank = |column: usize| {
        let words = parts(names[column]);
        let has = |list: &str| words.iter().any(|word| is_among(word, list));
        let class = WORDS.iter().position(|list| has(list))?;
        (!has("rank date source year")).then_some((class, words.len(), column))
    };
    (0..names.len())
        .filter_map(rank)
        .min()
        .map(|(.., column)| column)
}
