//! The first pass over JSON.
//!
//! The punctuation of the outermost object and of its `features` array is read here, and every
//! value inside is scanned on its own. So a collection of any size is streamed, and its members
//! may come in any order.

use outgrow_columns::quoted;

use super::runs::{self, Stop, blanks};
use super::survey::Survey;
use crate::error::{Error, ErrorKind, Place};
use crate::format::Format;
use crate::limits::{MAX_COLUMNS, MAX_NESTING, MAX_RECORD_BYTES};
use crate::syntax::json::Json;
use crate::syntax::scanner::{Fault, Scanner};
use crate::text::window::Window;

pub(super) struct Indexer<'a> {
    pub(super) window: Window<'a>,
    pub(super) survey: Survey,
    /// The name and value of each member of the collection except `type` and `features`.
    pub(super) members: Vec<(String, String)>,
}

impl Indexer<'_> {
    /// Passes over the whole file, and returns its format.
    pub(super) fn run(&mut self) -> Result<Format, Error> {
        let has_rs = self.window.rest().trim_start().starts_with('\u{1e}');
        let (features, records) = match self.peek()? {
            Some('[') => self
                .array()
                .map(|()| (Format::GeoJson, Format::JsonRecords))?,
            Some(_) if self.is_collection()? => {
                self.survey.expect_features();
                self.collection()
                    .map(|()| (Format::GeoJson, Format::GeoJson))?
            }
            _ => {
                while self.peek()?.is_some() {
                    self.rows(false)?;
                }
                let features = if has_rs {
                    Format::GeoJsonSeq
                } else {
                    Format::GeoJsonLines
                };
                (features, Format::JsonLines)
            }
        };
        if self.peek()?.is_some() {
            return Err(self.unexpected("the end of the file after the collection"));
        }
        Ok(if self.survey.has_records() {
            records
        } else {
            features
        })
    }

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
            let Some(value_at) = self.after(key_end, [':'])? else {
                return Ok(false);
            };
            if key == "features" && !self.is_list_of_words(value_at)? {
                return Ok(true);
            }
            offset = self.value_end(value_at)?;
            if key == "type" {
                let kind = Json(self.window.rest()[value_at..offset].trim()).text();
                return Ok(kind.eq_ignore_ascii_case("FeatureCollection"));
            }
        }
    }

    /// A record may have "features" too, such as `["pool", "sauna"]`.
    fn is_list_of_words(&mut self, offset: usize) -> Result<bool, Error> {
        let first = self.after(offset, ['['])?.unwrap_or(offset);
        Ok(self.after(first, ['"'])?.is_some())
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
                self.array()?;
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
            self.survey.declare_crs(Json(&value))?;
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

    fn array(&mut self) -> Result<(), Error> {
        self.expect(&['['])?;
        while self.peek()? != Some(']') {
            self.rows(true)?;
            match self.peek()? {
                Some(',') => self.window.take_gap(1),
                Some(']') => {}
                _ => {
                    return Err(
                        self.unexpected(&format!("\",\" or \"]\" after a {}", self.survey.noun()))
                    );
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
        loop {
            let mut run = runs::scan(&mut self.survey, self.window.rest(), has_commas);
            let start = run.next.unwrap_or_default();
            let error = match run.stop {
                Some(Stop::Malformed(Fault::End, _)) if !self.window.at_end() => None,
                Some(Stop::Malformed(fault, at)) => Some(self.invalid(fault, start, at)),
                Some(Stop::Refused(error)) => Some(error.at_line(self.window.line_at(start))),
                None => None,
            };
            if let Some(error) = error {
                let row = self.window.rows() + run.found.len() / 2;
                return Err(error.at(Place::item(self.survey.noun(), row)));
            }
            if !run.found.is_empty() {
                self.window.take_all(&mut run.found);
                return Ok(());
            }
            self.window.extend()?;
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
            let text = &self.window.rest()[offset..];
            let mut scanner = Scanner::new(text);
            match scanner.value() {
                // A number may go on beyond the window.
                Ok(_) if scanner.at < text.len() || self.window.at_end() => {
                    return Ok(offset + scanner.at);
                }
                Err(fault) if fault != Fault::End || self.window.at_end() => {
                    return Err(self.invalid(fault, offset, scanner.at));
                }
                _ => self.window.extend()?,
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
            let rest = &self.window.rest()[offset..];
            let rest = &rest[blanks(rest)..];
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
            let rest = &self.window.rest()[blanks(self.window.rest())..];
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

    /// The error for a fault `at` bytes into the value at `offset`.
    fn invalid(&self, fault: Fault, offset: usize, at: usize) -> Error {
        let text = &self.window.rest().as_bytes()[offset..];
        let context =
            String::from_utf8_lossy(&text[at.saturating_sub(30)..text.len().min(at + 10)]);
        let near = quoted(context.trim_matches(char::REPLACEMENT_CHARACTER).trim());
        let (kind, cause) = match fault {
            Fault::End => (
                ErrorKind::Syntax,
                format!("invalid JSON: the file ends in the middle of a value, near {near}"),
            ),
            Fault::Expected(token) => (
                ErrorKind::Syntax,
                format!("invalid JSON: expected {token}, near {near}"),
            ),
            Fault::TooDeep => (
                ErrorKind::Limit,
                format!("the value is nested deeper than the limit of {MAX_NESTING} levels"),
            ),
            Fault::TooWide => (
                ErrorKind::Limit,
                format!("an object has more than the limit of {MAX_COLUMNS} members"),
            ),
        };
        let last = text.len().saturating_sub(1);
        Error::new(kind, cause).at_line(self.window.line_at(offset + at.min(last)))
    }
}
