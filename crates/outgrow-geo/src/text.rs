//! What WKT and GeoJSON share: both are bracketed lists of numbers.

use crate::Position;
use crate::allowance::Allowance;

/// A place in a text. Every method first skips white space.
pub(crate) struct Cursor<'a> {
    pub(crate) text: &'a [u8],
    pub(crate) at: usize,
    allowance: Allowance,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a [u8]) -> Self {
        Self {
            text,
            at: 0,
            allowance: Allowance::default(),
        }
    }

    pub(crate) fn peek(&mut self) -> Option<u8> {
        while self.text.get(self.at)?.is_ascii_whitespace() {
            self.at += 1;
        }
        Some(self.text[self.at])
    }

    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    pub(crate) fn expected(&self, what: &str) -> String {
        format!("expected {what} at byte {}", self.at + 1)
    }

    pub(crate) fn expect(&mut self, byte: u8) -> Result<(), String> {
        if !self.eat(byte) {
            return Err(self.expected(&format!("\"{}\"", char::from(byte))));
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<(), String> {
        self.peek()
            .map_or(Ok(()), |_| Err(self.expected("the end")))
    }

    /// A keyword or a number, or nothing.
    pub(crate) fn word(&mut self) -> &'a str {
        self.peek();
        let rest = &self.text[self.at..];
        let inside = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-._".contains(byte);
        let len = rest.iter().take_while(inside).count();
        self.at += len;
        str::from_utf8(&rest[..len]).unwrap_or_default()
    }

    /// Two numbers and up to two more, for as long as `another` finds one to come.
    pub(crate) fn position(&mut self, another: fn(&mut Self) -> bool) -> Result<Position, String> {
        let mut numbers = [None; 4];
        for (index, slot) in numbers.iter_mut().enumerate() {
            if index > 0 && !another(self) {
                break;
            }
            let word = self.word();
            *slot = word.parse::<f64>().ok();
            if slot.is_none() {
                self.at -= word.len();
                return Err(self.expected("a number"));
            }
        }
        let [Some(x), Some(y), z, m] = numbers else {
            return Err(self.expected("a second coordinate"));
        };
        let [z, m] = [z, m].map(|extra| extra.filter(|value| !value.is_nan()));
        Ok(Position { xy: [x, y], z, m })
    }

    pub(crate) fn list<T>(
        &mut self,
        [open, close]: [u8; 2],
        mut item: impl FnMut(&mut Self) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        self.expect(open)?;
        let mut items = Vec::new();
        if self.eat(close) {
            return Ok(items);
        }
        loop {
            self.allowance.spend(1)?;
            items.push(item(self)?);
            if !self.eat(b',') {
                return self.expect(close).map(|()| items);
            }
        }
    }
}

/// Appends the shortest texts that read back as these numbers.
pub(crate) fn push_numbers(out: &mut Vec<u8>, numbers: impl Iterator<Item = f64>, between: u8) {
    let mut buffer = zmij::Buffer::new();
    for (index, number) in numbers.enumerate() {
        out.extend((index > 0).then_some(between));
        let digits = buffer.format(number);
        out.extend(digits.strip_suffix(".0").unwrap_or(digits).as_bytes());
    }
}

pub(crate) fn push_list<T>(
    out: &mut Vec<u8>,
    [open, close]: [u8; 2],
    items: &[T],
    push: impl Fn(&mut Vec<u8>, &T),
) {
    out.push(open);
    for (index, item) in items.iter().enumerate() {
        out.extend((index > 0).then_some(b','));
        push(out, item);
    }
    out.push(close);
}
