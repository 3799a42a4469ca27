//! The first pass over JSON.
//!
//! `jiter` needs all of a value in memory. So the punctuation of the outermost object and of its
//! `features` array is read here, and every value inside is scanned on its own. A collection of any
//! size is thus streamed, and its members may come in any order.

use jiter::{JiterError, JiterErrorType, JsonErrorType};
use outgrow_columns::quoted;

use super::survey::Survey;
use crate::error::{Error, ErrorKind, Place};
use crate::format::Format;
use crate::limits::{MAX_COLUMNS, MAX_RECORD_BYTES};
use crate::syntax::feature::Feature;
use crate::syntax::json::{Json, Scanner};
use crate::text::window::Window;

/// The name and value of each member of a collection except `type` and `features`.
type Members = Vec<(String, String)>;

pub(super) struct Indexer<'w, 'a> {
    window: &'w mut Window<'a>,
    survey: Survey,
}

impl<'w, 'a> Indexer<'w, 'a> {
    /// Passes over the whole file.
    pub(super) fn run(window: &'w mut Window<'a>) -> Result<(Format, Survey, Members), Error> {
        let has_rs = window.rest().trim_start().starts_with('\u{1e}');
        let (survey, mut members) = (Survey::default(), Vec::new());
        let mut indexer = Self { window, survey };
        let first = indexer.peek()?;
        let is_lines = first != Some('[') && !indexer.is_collection()?;
        match first {
            Some('[') => indexer.array()?,
            Some(_) if is_lines => {
                while indexer.peek()?.is_some() {
                    indexer.rows(false)?;
                }
            }
            Some(_) => members = indexer.collection()?,
            None => {}
        }
        if indexer.peek()?.is_some() {
            return Err(indexer.unexpected("the end of the file after the collection"));
        }
        let format = match (indexer.survey.has_records == Some(true), is_lines) {
            (true, true) => Format::JsonLines,
            (true, false) => Format::JsonRecords,
            (false, true) if has_rs => Format::GeoJsonSeq,
            (false, true) => Format::GeoJsonLines,
            (false, false) => Format::GeoJson,
        };
        Ok((format, indexer.survey, members))
    }

    /// Whether the first object has `features` or the type of a collection. Consumes nothing.
    fn is_collection(&mut self) -> Result<bool, Error> {
        loop {
            let (text, mut verdict) = (self.window.rest(), None);
            let scanned = Scanner::new(text).members(|scanner, key| {
                // A record may have "features" too, such as `["pool", "sauna"]`.
                let items =
                    after_blanks(after_blanks(&text[scanner.offset()..]).trim_start_matches('['));
                if key.text() == "features" && !items.is_empty() && !items.starts_with('"') {
                    verdict.get_or_insert(true);
                }
                let value = scanner.value()?;
                if key.text() == "type" {
                    verdict.get_or_insert(value.text().eq_ignore_ascii_case("FeatureCollection"));
                }
                Ok(())
            });
            match (verdict, scanned) {
                (None, Err(fault)) if self.needs_more(&fault, 0) => self.window.extend()?,
                // Faults are left to the real pass.
                _ => return Ok(verdict == Some(true)),
            }
        }
    }

    fn collection(&mut self) -> Result<Members, Error> {
        self.survey.has_records = Some(false);
        let (mut members, mut kept_bytes, mut has_features) = (Vec::new(), 0, false);
        let mut token = self.expect(&['{'])?;
        while token != '}' {
            if self.peek()? != Some('"') {
                return Err(self.unexpected("the name of a member in double quotes"));
            }
            let name = Json(&self.value()?).text().into_owned();
            self.expect(&[':'])?;
            if name == "features" {
                has_features = true;
                self.array()?;
            } else {
                self.peek()?;
                let (line, value) = (self.window.line_at(0), self.value()?);
                kept_bytes += name.len() + value.len();
                let checked = match (&*name, Json(&value).text()) {
                    _ if kept_bytes > MAX_RECORD_BYTES || members.len() == MAX_COLUMNS => {
                        let cause = "the collection's own members pass the limits for one record";
                        Err(Error::new(ErrorKind::Limit, cause))
                    }
                    ("type", kind) if !kind.eq_ignore_ascii_case("FeatureCollection") => {
                        let cause = "expected a FeatureCollection, but its \"type\" is";
                        Err(Error::syntax(format!("{cause} {}", quoted(&kind))))
                    }
                    ("crs", _) => self.survey.declare_crs(Json(&value)),
                    _ => Ok(()),
                };
                checked.map_err(|error| error.at_line(line))?;
                members.extend((name != "type").then_some((name, value)));
            }
            token = self.expect(&[',', '}'])?;
        }
        let missing = || Error::syntax("the FeatureCollection has no \"features\"");
        has_features.then_some(members).ok_or_else(missing)
    }

    fn array(&mut self) -> Result<(), Error> {
        self.expect(&['['])?;
        while self.peek()? != Some(']') {
            self.rows(true)?;
            match self.peek()? {
                Some(',') => self.window.take_gap(1),
                Some(']') => {}
                _ => {
                    let noun = self.survey.noun();
                    return Err(self.unexpected(&format!("\",\" or \"]\" after a {noun}")));
                }
            }
        }
        self.window.skip(1);
        Ok(())
    }

    /// Consumes one row, and as many more as the window holds.
    fn rows(&mut self, has_commas: bool) -> Result<(), Error> {
        if self.peek()? != Some('{') {
            return Err(self.unexpected("a GeoJSON Feature or a record, in braces"));
        }
        let mut found = Vec::new();
        while found.is_empty() {
            let (text, mut feature) = (self.window.rest(), Feature::default());
            let (mut rest, mut end) = (text, 0);
            while rest.starts_with('{') {
                let start = text.len() - rest.len();
                let len = match self.survey.scan(&mut feature, rest) {
                    Err(fault) if self.needs_more(&fault, start) => break,
                    Err(fault) => Err(self.invalid(&fault, start)),
                    Ok(len) => self.survey.add(&feature).map(|()| len),
                };
                let len = len.map_err(|error| {
                    let place =
                        Place::item(self.survey.noun(), self.window.rows() + found.len() / 2);
                    error.at_line(self.window.line_at(start)).at(place)
                })?;
                found.extend([(start - end, false), (len, true)]);
                (end, rest) = (start + len, after_blanks(&rest[len..]));
                if has_commas {
                    rest = rest.strip_prefix(',').map_or("", after_blanks);
                }
            }
            if found.is_empty() {
                self.window.extend()?;
            }
        }
        self.window.take_all(&mut found);
        Ok(())
    }

    /// Consumes a value that is not a feature.
    fn value(&mut self) -> Result<String, Error> {
        loop {
            match Scanner::new(self.window.rest()).value() {
                // A number may go on beyond the window.
                Ok(Json(value))
                    if value.len() < self.window.rest().len() || self.window.at_end() =>
                {
                    let value = value.to_owned();
                    self.window.skip(value.len());
                    return Ok(value);
                }
                Err(fault) if !self.needs_more(&fault, 0) => return Err(self.invalid(&fault, 0)),
                _ => self.window.extend()?,
            }
        }
    }

    /// Whether a fault in the value at `offset` may be only that the window ends.
    fn needs_more(&self, fault: &JiterError, offset: usize) -> bool {
        const LONGEST_TOKEN: usize = r"\ud83d\ude00".len();
        !self.window.at_end() && offset + fault.index + LONGEST_TOKEN >= self.window.rest().len()
    }

    /// Consumes white space, and returns the character after it.
    fn peek(&mut self) -> Result<Option<char>, Error> {
        loop {
            let text = self.window.rest();
            let next = after_blanks(text).chars().next();
            if next.is_some() || self.window.at_end() {
                self.window.take_gap(text.len() - after_blanks(text).len());
                return Ok(next);
            }
            // A last CR waits for its LF, or the pair would count as two lines.
            (self.window).take_gap(text.strip_suffix('\r').unwrap_or(text).len());
            self.window.extend()?;
        }
    }

    fn expect(&mut self, tokens: &[char]) -> Result<char, Error> {
        let token = self.peek()?.filter(|token| tokens.contains(token));
        let token = token.ok_or_else(|| {
            let tokens = Vec::from_iter(tokens.iter().map(|token| format!("\"{token}\"")));
            self.unexpected(&tokens.join(" or "))
        })?;
        self.window.skip(1);
        Ok(token)
    }

    fn unexpected(&self, expected: &str) -> Error {
        let found =
            (self.window.rest().lines().next()).map_or("the end of the file".into(), quoted);
        Error::syntax(format!("expected {expected}, found {found}")).at_line(self.window.line_at(0))
    }

    /// The error for a fault in the value at `offset`.
    fn invalid(&self, fault: &JiterError, offset: usize) -> Error {
        let text = &self.window.rest().as_bytes()[offset..];
        let at = fault.index.min(text.len().saturating_sub(1));
        let near = String::from_utf8_lossy(&text[at.saturating_sub(30)..text.len().min(at + 10)]);
        let near = quoted(near.trim_matches(char::REPLACEMENT_CHARACTER).trim());
        let error = match &fault.error_type {
            JiterErrorType::JsonError(JsonErrorType::RecursionLimitExceeded) => {
                let cause = "the value is nested deeper than the limit of 200 levels";
                Error::new(ErrorKind::Limit, cause)
            }
            _ if fault.index >= text.len() => Error::syntax(format!(
                "invalid JSON: the file ends in the middle of a value, near {near}"
            )),
            cause => Error::syntax(format!("invalid JSON: {cause}, near {near}")),
        };
        error.at_line(self.window.line_at(offset + at))
    }
}

/// `text` without the white space at its start, or the RS that starts each text of a sequence.
pub(super) fn after_blanks(text: &str) -> &str {
    &text[crate::syntax::lines::blank_run(text.as_bytes(), [b'\t', 0x1e])..]
}
