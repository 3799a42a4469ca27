//! Where a label's words come from: columns, or patterns such as `{name}\n{ele} m`.

use std::borrow::Cow;

use outgrow_map::Font;

use crate::error::Error;
use crate::priority::whole;
use crate::sheet::{Cells, Sheet, TextKey};

pub(crate) enum Wording {
    Column(TextKey),
    /// Line by line.
    Pattern(Vec<Vec<Token>>),
}

pub(crate) enum Token {
    Words(String),
    Cell(TextKey),
}

impl Wording {
    /// A text with `{COL}` in it is a pattern, unless a column has that name.
    pub(crate) fn select(text: &str, sheet: &mut Sheet<'_, '_>) -> Result<Self, Error> {
        if next_cell(text).is_none() || sheet.find(text)?.is_some() {
            return sheet
                .require(text)
                .map(|column| Self::Column(sheet.texts(column)));
        }
        let mut lines = Vec::new();
        for mut rest in text.replace("\\n", "\n").lines() {
            let mut tokens = Vec::new();
            while let Some([words, name, after]) = next_cell(rest) {
                let column = sheet.require(name)?;
                tokens.extend([Token::Words(words.into()), Token::Cell(sheet.texts(column))]);
                rest = after;
            }
            tokens.push(Token::Words(rest.into()));
            lines.push(tokens);
        }
        Ok(Self::Pattern(lines))
    }

    /// A line of a pattern whose cells are all blank is left out, and with no cell filled all are.
    pub(crate) fn of<'c>(&self, cells: &'c Cells<'_>, row: usize) -> Cow<'c, str> {
        let lines = match self {
            Self::Column(key) => return cells.text(*key, row).into(),
            Self::Pattern(lines) => lines,
        };
        let is_filled =
            |token: &Token| matches!(token, Token::Cell(key) if !cells.text(*key, row).is_empty());
        if !lines.iter().flatten().any(is_filled) {
            return "".into();
        }
        let spell = |line: &Vec<Token>| -> String {
            let words = line.iter().map(|token| match token {
                Token::Words(words) => words,
                Token::Cell(key) => match cells.text(*key, row) {
                    number if whole(number).parse::<i64>().is_ok() => whole(number),
                    text => text,
                },
            });
            words.collect()
        };
        let kept = lines
            .iter()
            .filter(|line| line.len() == 1 || line.iter().any(is_filled));
        Vec::from_iter(kept.map(spell)).join("\n").into()
    }
}

/// What stands before, within and after the first pair of braces.
fn next_cell(text: &str) -> Option<[&str; 3]> {
    let (before, rest) = text.split_once('{')?;
    let (name, after) = rest.split_once('}')?;
    Some([before, name, after])
}

/// The lines of a text as they are measured, joined by line feeds.
pub(crate) fn lines(text: &str) -> Cow<'_, str> {
    match Font::lines(text).next() {
        Some(first) if first.len() < text.len() => {
            Font::lines(text).collect::<Vec<_>>().join("\n").into()
        }
        first => first.unwrap_or("").into(),
    }
}

/// The [`lines`] of a text, after wrapping it at `max_width` if there is one.
pub(crate) fn set<'t>(text: Cow<'t, str>, font: &Font, max_width: Option<f64>) -> Cow<'t, str> {
    let wrapped = max_width.map_or((*text).into(), |ems| font.wrap(&text, ems));
    match lines(&wrapped) {
        same if same == text => text,
        other => other.into_owned().into(),
    }
}
