//! GeoJSON: the first pass, and the features of a block.
//!
//! Only the punctuation of the outermost object and of its `features` array is read here. Every
//! value inside goes to `serde_json`, one at a time, so a collection of any size is streamed and
//! its members may come in any order.

mod columns;
mod feature;
mod json;

pub(crate) use feature::{Feature, Slot};
pub(crate) use json::{Json, Object, push_string};

use serde::Deserialize;

use crate::error::quoted;
use crate::limits::{MAX_COLUMNS, MAX_NESTING, MAX_RECORD_BYTES};
use crate::table::{Index, Syntax};
use crate::window::Window;
use crate::{Error, ErrorKind, Format, ReadOptions};
use columns::Columns;

/// White space, and the RS character that starts each text of a sequence.
const BLANK: [char; 5] = [' ', '\t', '\n', '\r', '\u{1e}'];

/// What a GeoJSON file has besides its features' text.
#[derive(Debug, Default)]
pub(crate) struct Frame {
    pub(crate) slots: Vec<Slot>,
    /// The name and value of each member of the collection except `type` and `features`.
    pub(crate) members: Vec<(String, String)>,
}

pub(crate) fn is_geojson(sample: &str) -> bool {
    let mut tokens = sample.chars().filter(|c| !BLANK.contains(c));
    matches!(
        (tokens.next(), tokens.next()),
        (Some('{'), _) | (Some('['), Some('{' | ']'))
    )
}

pub(crate) fn index(window: Window<'_>, options: &ReadOptions) -> Result<Index, Error> {
    let has_rs = window.rest().trim_start().starts_with('\u{1e}');
    let mut indexer = Indexer {
        window,
        columns: Columns::default(),
        members: Vec::new(),
    };
    let format = match indexer.peek()? {
        Some('[') => indexer.features().map(|()| Format::GeoJson)?,
        Some(_) if indexer.is_collection()? => indexer.collection().map(|()| Format::GeoJson)?,
        _ => {
            while indexer.peek()?.is_some() {
                indexer.feature()?;
            }
            if has_rs {
                Format::GeoJsonSeq
            } else {
                Format::GeoJsonLines
            }
        }
    };
    if indexer.peek()?.is_some() {
        return Err(indexer.unexpected("the end of the file after the collection"));
    }
    let (names, slots) = indexer.columns.finish(&options.coordinate_names);
    let syntax = Syntax::GeoJson(Frame {
        slots,
        members: indexer.members,
    });
    Ok(Index {
        syntax,
        format,
        names,
        blocks: indexer.window.finish(),
        notes: Vec::new(),
    })
}

struct Indexer<'a> {
    window: Window<'a>,
    columns: Columns,
    members: Vec<(String, String)>,
}

impl Indexer<'_> {
    /// Whether the first object has `features` or the type of a collection. Consumes nothing.
    fn is_collection(&mut self) -> Result<bool, Error> {
        let mut offset = 0;
        loop {
            // Each turn passes `{` or `,`, a key, `:` and a value. Faults are left to the real pass.
            let Some(key_at) = self.after(offset, ['{', ','])? else {
                return Ok(false);
            };
            let Some(key_end) = self.value_end(key_at).ok() else {
                return Ok(false);
            };
            let key = Json(self.window.rest()[key_at..key_end].trim())
                .text()
                .into_owned();
            if key == "features" {
                return Ok(true);
            }
            let Some(value_at) = self.after(key_end, [':'])? else {
                return Ok(false);
            };
            offset = self.value_end(value_at)?;
            if key == "type" {
                let kind = Json(self.window.rest()[value_at..offset].trim()).text();
                return Ok(kind.eq_ignore_ascii_case("FeatureCollection"));
            }
        }
    }

    fn collection(&mut self) -> Result<(), Error> {
        let mut has_features = false;
        let mut kept_bytes = 0;
        self.expect(&['{'])?;
        loop {
            if self.peek()? != Some('"') {
                return Err(self.unexpected("the name of a member in double quotes"));
            }
            let name = Json(&self.value()?).text().into_owned();
            self.expect(&[':'])?;
            if name == "features" {
                has_features = true;
                self.features()?;
            } else {
                self.peek()?;
                let line = self.window.line_at(0);
                let value = self.value()?;
                kept_bytes += name.len() + value.len();
                if kept_bytes > MAX_RECORD_BYTES || self.members.len() == MAX_COLUMNS {
                    let cause = "the collection's own members pass the limits for one record";
                    return Err(Error::new(ErrorKind::Limit, cause).at_line(line));
                }
                self.member(name, value)
                    .map_err(|error| error.at_line(line))?;
            }
            if self.expect(&[',', '}'])? == '}' {
                let missing = || Error::syntax("the FeatureCollection has no \"features\"");
                return has_features.then_some(()).ok_or_else(missing);
            }
        }
    }

    fn member(&mut self, name: String, value: String) -> Result<(), Error> {
        if name == "crs" {
            feature::check_crs(Json(&value))?;
        }
        if name != "type" {
            self.members.push((name, value));
        } else if !Json(&value)
            .text()
            .eq_ignore_ascii_case("FeatureCollection")
        {
            let kind = quoted(&Json(&value).text());
            return Err(Error::syntax(format!(
                "expected a FeatureCollection, but its \"type\" is {kind}"
            )));
        }
        Ok(())
    }

    fn features(&mut self) -> Result<(), Error> {
        self.expect(&['['])?;
        while self.peek()? != Some(']') {
            self.feature()?;
            match self.peek()? {
                Some(',') => self.window.take_gap(1),
                Some(']') => {}
                _ => return Err(self.unexpected("\",\" or \"]\" after a feature")),
            }
        }
        self.window.skip(1);
        Ok(())
    }

    fn feature(&mut self) -> Result<(), Error> {
        if self.peek()? != Some('{') {
            return Err(self.unexpected("a GeoJSON Feature"));
        }
        let row = self.window.rows();
        loop {
            let found =
                next::<Object<'_>>(&self.window, 0).map_err(|error| error.in_feature(row))?;
            let Some((members, len)) = found else {
                self.window.extend()?;
                continue;
            };
            Feature::new(members)
                .and_then(|feature| {
                    feature
                        .check_crs()
                        .and_then(|()| self.columns.add(&feature))
                })
                .map_err(|error| error.at_line(self.window.line_at(0)).in_feature(row))?;
            self.window.take_row(len);
            return Ok(());
        }
    }

    /// Consumes a value that is not a feature.
    fn value(&mut self) -> Result<String, Error> {
        let len = self.value_end(0)?;
        let value = self.window.rest()[..len].to_owned();
        self.window.skip(len);
        Ok(value)
    }

    fn value_end(&mut self, offset: usize) -> Result<usize, Error> {
        loop {
            match next::<Json<'_>>(&self.window, offset)? {
                Some((_, len)) => return Ok(offset + len),
                None => self.window.extend()?,
            }
        }
    }

    /// The offset after the next token from `offset`, if that is one of `tokens`.
    fn after<const N: usize>(
        &mut self,
        offset: usize,
        tokens: [char; N],
    ) -> Result<Option<usize>, Error> {
        loop {
            let rest = self.window.rest()[offset..].trim_start_matches(BLANK);
            if !rest.is_empty() || self.window.at_end() {
                return Ok(rest
                    .strip_prefix(tokens)
                    .map(|rest| self.window.rest().len() - rest.len()));
            }
            self.window.extend()?;
        }
    }

    /// Consumes white space, and returns the character after it.
    fn peek(&mut self) -> Result<Option<char>, Error> {
        loop {
            let rest = self.window.rest().trim_start_matches(BLANK);
            let next = rest.chars().next();
            if next.is_some() || self.window.at_end() {
                self.window.take_gap(self.window.rest().len() - rest.len());
                return Ok(next);
            }
            // A last CR waits for its LF, or the pair would count as two lines.
            self.window.take_gap(
                self.window
                    .rest()
                    .strip_suffix('\r')
                    .unwrap_or(self.window.rest())
                    .len(),
            );
            self.window.extend()?;
        }
    }

    fn expect(&mut self, tokens: &[char]) -> Result<char, Error> {
        match self.peek()? {
            Some(token) if tokens.contains(&token) => {
                self.window.skip(1);
                Ok(token)
            }
            _ => {
                let tokens: Vec<String> =
                    tokens.iter().map(|token| format!("\"{token}\"")).collect();
                Err(self.unexpected(&tokens.join(" or ")))
            }
        }
    }

    fn unexpected(&self, expected: &str) -> Error {
        let found = self
            .window
            .rest()
            .lines()
            .next()
            .map_or("the end of the file".into(), quoted);
        Error::syntax(format!("expected {expected}, found {found}")).at_line(self.window.line_at(0))
    }
}

/// The value at `offset` in the window and its length, or `None` if it may run past the window.
fn next<'a, T: Deserialize<'a>>(
    window: &'a Window<'_>,
    offset: usize,
) -> Result<Option<(T, usize)>, Error> {
    let text = &window.rest()[offset..];
    let mut stream = serde_json::Deserializer::from_str(text).into_iter();
    let (cause, at) = match stream.next() {
        Some(Ok(_)) if stream.byte_offset() == text.len() && !window.at_end() => return Ok(None),
        Some(Ok(_)) if Json(&text[..stream.byte_offset()]).is_nested_deeper_than(MAX_NESTING) => {
            let cause =
                format!("the value is nested deeper than the limit of {MAX_NESTING} levels");
            return Err(Error::new(ErrorKind::Limit, cause).at_line(window.line_at(offset)));
        }
        Some(Ok(value)) => return Ok(Some((value, stream.byte_offset()))),
        Some(Err(error)) if !error.is_eof() => {
            let lines = text
                .split_inclusive('\n')
                .take(error.line().saturating_sub(1));
            (
                json::cause(&error),
                text.len()
                    .min(lines.map(str::len).sum::<usize>() + error.column()),
            )
        }
        _ => ("the file ends in the middle of a value".into(), text.len()),
    };
    // A number cut off by the window looks malformed, not unfinished.
    if at == text.len() && !window.at_end() {
        return Ok(None);
    }
    let context = text
        [text.floor_char_boundary(at.saturating_sub(30))..text.ceil_char_boundary(at + 10)]
        .trim();
    let cause = format!("invalid JSON: {cause}, near {}", quoted(context));
    Err(Error::syntax(cause).at_line(window.line_at(offset + at.saturating_sub(1))))
}

/// Visits each feature of a block with its offset.
pub(crate) fn for_each_feature(
    text: &str,
    mut visit: impl FnMut(usize, &Feature<'_>),
) -> Result<(), Error> {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c| c == ',' || BLANK.contains(&c));
        let mut stream = serde_json::Deserializer::from_str(rest).into_iter();
        let Some(members) = stream.next() else {
            return Ok(());
        };
        visit(
            text.len() - rest.len(),
            &Feature::new(members.map_err(|_| Error::changed())?)?,
        );
        rest = &rest[stream.byte_offset()..];
    }
}
