//! Finding the separator and the header in the first rows of delimited text.
//!
//! Each usual separator is tried. The header is the row with the most expected or guessable names, if one has
//! two. Otherwise the shape of the table decides: the separator that gives most rows one width,
//! and the first row that fills it.

use std::cmp::Reverse;

use bumpalo::Bump;
use outgrow_columns::names::folded;
use outgrow_columns::{Axes, guess_geometry, guess_point, guess_text};

use crate::cell::Cell;
use crate::limits::MAX_TITLE_ROWS;
use crate::syntax::lines::empty_lines;
use crate::syntax::record::{Dialect, filled_width};

/// The columns of the dumps at download.geonames.org, which have no header.
const GEONAMES: &str = "geonameid name asciiname alternatenames latitude longitude feature_class \
    feature_code country_code cc2 admin1_code admin2_code admin3_code admin4_code population \
    elevation dem timezone modification_date";

/// The dialect and the names, if `sample` is such a dump.
pub(super) fn of_geonames(sample: &str) -> Option<(Dialect, Vec<String>)> {
    let line = sample.trim_start().split(['\n', '\r']).next()?;
    let cells = Vec::from_iter(line.split('\t'));
    let names = Vec::from_iter(GEONAMES.split(' ').map(String::from));
    let is_dump = cells.len() == names.len()
        && cells[0].parse::<u64>().is_ok()
        && cells[4..6]
            .iter()
            .all(|degrees| degrees.parse::<f64>().is_ok());
    let (separator, quoting) = (b'\t', false);
    is_dump.then_some((Dialect { separator, quoting }, names))
}

/// The dialect of `sample`, and the offset of its header.
pub(super) fn locate(sample: &str, at_end: bool, expected: &[String]) -> (Dialect, usize) {
    let (dialects, start) = dialects(sample);
    let candidates = dialects.into_iter().filter_map(|dialect| {
        let (score, offset) = best_row(&outline(&sample[start..], at_end, dialect, expected))?;
        Some((score, dialect, start + offset))
    });
    let best = candidates.min_by_key(|&(score, ..)| Reverse(score));
    best.map_or((COMMAS, start), |(_, dialect, at)| (dialect, at))
}

/// The dialect of a `sample` that has no header, the offset of its first row, and its usual width.
pub(super) fn measure(sample: &str, at_end: bool) -> (Dialect, usize, usize) {
    let (dialects, start) = dialects(sample);
    let candidates = dialects.into_iter().map(|dialect| {
        let rows = outline(&sample[start..], at_end, dialect, &[]);
        let (count, width) = usual_width(&rows).unwrap_or((0, 0));
        // Decimal commas give every row one width too.
        ((width > 1, count, dialect != COMMAS, width), dialect)
    });
    let best = candidates.max_by_key(|&(score, _)| score);
    best.map_or((COMMAS, start, 0), |((.., width), dialect)| {
        (dialect, start, width)
    })
}

const COMMAS: Dialect = Dialect {
    separator: b',',
    quoting: true,
};

/// The dialects to try, and where to start.
fn dialects(sample: &str) -> (Vec<Dialect>, usize) {
    let dialect = |separator| Dialect {
        separator,
        ..COMMAS
    };
    match declared_separator(sample) {
        Some((separator, line)) => (vec![dialect(separator)], line),
        None => (b",;\t|".map(dialect).to_vec(), 0),
    }
}

/// Excel's first line `sep=;`, and its length.
fn declared_separator(sample: &str) -> Option<(u8, usize)> {
    let line = sample.split(['\n', '\r']).next()?;
    let (key, value) = line.trim_matches('"').split_at_checked(4)?;
    let separator = *value.as_bytes().first()?;
    let usable = separator == b'\t' || (separator.is_ascii_punctuation() && separator != b'"');
    (key.eq_ignore_ascii_case("sep=") && usable).then_some((separator, line.len()))
}

pub(crate) struct RowOutline {
    offset: usize,
    width: usize,
    filled: usize,
    numbers: usize,
    expected: usize,
}

/// Greater is likelier, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    expected: usize,
    several_columns: bool,
    /// Decimal commas give every row one width too, but not the header.
    all_names: bool,
    rows_of_its_width: usize,
    width: usize,
}

impl RowOutline {
    pub(crate) fn new(offset: usize, record: &[Cell<'_>], expected: &[String]) -> Self {
        let texts = Vec::from_iter(record.iter().map(|cell| cell.text()));
        let cells = Vec::from_iter(texts.iter().map(|text| text.trim()));
        let numbers = cells
            .iter()
            .filter(|cell| cell.parse::<f64>().is_ok())
            .count();
        let expected = Vec::from_iter(expected.iter().map(|name| folded(name)));
        let mut known = Vec::from_iter(cells.iter().map(|cell| folded(cell)));
        known.retain(|name| expected.contains(name));
        if numbers == 0 && cells.len() > 1 {
            known.extend(guessable(&cells));
        }
        known.sort_unstable();
        known.dedup();
        Self {
            offset,
            width: cells.len(),
            filled: cells.iter().filter(|cell| !cell.is_empty()).count(),
            numbers,
            expected: known.len(),
        }
    }
}

fn outline(sample: &str, at_end: bool, dialect: Dialect, expected: &[String]) -> Vec<RowOutline> {
    let (arena, mut record, mut rows, mut offset) = (Bump::new(), Vec::new(), Vec::new(), 0);
    while offset < sample.len() && rows.len() <= MAX_TITLE_ROWS {
        offset += empty_lines(&sample.as_bytes()[offset..], dialect.separator);
        // A first row longer than the sample is judged by its beginning.
        let at_end = at_end || rows.is_empty();
        let Ok(Some(len)) = dialect.split(&sample[offset..], at_end, &mut record, &arena) else {
            break;
        };
        rows.extend(
            (filled_width(&record) > 0).then(|| RowOutline::new(offset, &record, expected)),
        );
        offset += len;
    }
    rows
}

/// The names of a position, and of a text beside it.
fn guessable(names: &[&str]) -> Vec<String> {
    let pair = |axes| match guess_point(names, axes) {
        Ok([Some(x), Some(y)]) => Some(vec![x, y]),
        _ => None,
    };
    let geometry = || Some(vec![guess_geometry(names).ok()??]);
    let position = pair(Axes::Globe)
        .or_else(|| pair(Axes::Plane))
        .or_else(geometry);
    let Some(position) = position else {
        return Vec::new();
    };
    let text = guess_text(names)
        .ok()
        .flatten()
        .filter(|&text| !names[text].is_empty());
    position
        .into_iter()
        .chain(text)
        .map(|column| folded(names[column]))
        .collect()
}

/// The number of rows that have the most frequent width, and that width.
fn usual_width(rows: &[RowOutline]) -> Option<(usize, usize)> {
    let count = |width| rows.iter().filter(|row| row.width == width).count();
    rows.iter().map(|row| (count(row.width), row.width)).max()
}

/// The likeliest header, by its offset.
pub(crate) fn best_row(rows: &[RowOutline]) -> Option<(Score, usize)> {
    let count = |width| rows.iter().filter(|row| row.width == width).count();
    let (_, width) = usual_width(rows)?;
    let by_names = rows
        .iter()
        .filter(|row| row.expected >= 2)
        .min_by_key(|row| Reverse(row.expected));
    // A header has no numbers, and may be one name wider or narrower than the rows.
    let is_header = |row: &&RowOutline| row.filled > width / 2 && row.numbers == 0;
    let by_shape = || {
        rows.iter()
            .take_while(|row| row.numbers < 2)
            .find(is_header)
    };
    let header = by_names
        .or_else(by_shape)
        .or(rows.iter().find(|row| row.width == width))?;
    let score = Score {
        expected: by_names.map_or(0, |row| row.expected),
        several_columns: header.width > 1,
        all_names: header.numbers == 0,
        rows_of_its_width: count(header.width),
        width: header.width,
    };
    Some((score, header.offset))
}
