//! A JSON scanner that checks every byte and converts nothing.
//!
//! It is ours because `serde_json` refuses the `NaN` and `Infinity` that Python writes, and can
//! hand out a value's text or its parts but not both, which costs a second scan for each level.
//! Time is linear, and the recursion is bounded by the limit on nesting.

use crate::limits::{MAX_COLUMNS, MAX_NESTING};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The text ends inside the value.
    End,
    Expected(&'static str),
    TooDeep,
    TooWide,
}

#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    /// After a fault, its place.
    pub(crate) at: usize,
    depth: usize,
    /// Whether white space has been passed.
    pub(crate) has_spaces: bool,
    /// The number of `NaN` and `Infinity` passed.
    pub(crate) non_finite: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            depth: 0,
            has_spaces: false,
            non_finite: 0,
        }
    }

    /// A copy that is this many arrays and objects deep.
    #[inline(always)]
    pub(crate) fn at_depth(&self, depth: usize) -> Self {
        Self { depth, ..*self }
    }

    /// Passes `text`, if that comes next.
    #[inline(always)]
    pub(crate) fn literal(&mut self, text: &str) -> Option<()> {
        let is_next = self.text.as_bytes()[self.at..].starts_with(text.as_bytes());
        is_next.then(|| self.at += text.len())
    }

    #[inline(always)]
    fn byte(&self) -> Result<u8, Fault> {
        self.text.as_bytes().get(self.at).copied().ok_or(Fault::End)
    }

    /// Passes white space, and returns the byte after it.
    #[inline(always)]
    pub(crate) fn peek(&mut self) -> Result<u8, Fault> {
        loop {
            match self.byte()? {
                byte @ b'!'.. => return Ok(byte),
                b' ' | b'\n' | b'\r' | b'\t' => (self.at, self.has_spaces) = (self.at + 1, true),
                byte => return Ok(byte),
            }
        }
    }

    /// The text from `start` up to here.
    #[inline(always)]
    pub(crate) fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    /// Passes any value, and returns its text.
    #[inline(always)]
    pub(crate) fn value(&mut self) -> Result<&'a str, Fault> {
        let first = self.peek()?;
        let start = self.at;
        match first {
            b'"' => drop(self.string()?),
            b'-' | b'0'..=b'9' => self.number()?,
            _ => self.rare_value(first)?,
        }
        Ok(self.since(start))
    }

    /// Works on a copy, so that the caller's scanner can stay in registers.
    #[inline(always)]
    fn rare_value(&mut self, first: u8) -> Result<(), Fault> {
        let mut copy = self.clone();
        let passed = copy.word_or_list(first);
        *self = copy;
        passed
    }

    fn word_or_list(&mut self, first: u8) -> Result<(), Fault> {
        match first {
            b'{' => self.list(b'}', |scanner| {
                scanner.key().and_then(|_| scanner.value().map(drop))
            }),
            b'[' => self.array(|scanner| scanner.value().map(drop)),
            b't' => self.word("true"),
            b'f' => self.word("false"),
            b'n' => self.word("null"),
            _ => {
                self.non_finite += 1;
                self.word(if first == b'N' { "NaN" } else { "Infinity" })
            }
        }
    }

    /// Passes the object that starts here. `member` gets each key in its quotes and whether it has
    /// escapes, and must pass the value.
    #[inline(always)]
    pub(crate) fn object(
        &mut self,
        mut member: impl FnMut(&mut Self, &'a str, bool) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut members = 0;
        self.list(b'}', |scanner| {
            members += 1;
            if members > MAX_COLUMNS {
                return Err(Fault::TooWide);
            }
            let (key, has_escapes) = scanner.key()?;
            member(scanner, key, has_escapes)
        })
    }

    /// Passes the array that starts here. `item` must pass one value.
    #[inline(always)]
    pub(crate) fn array(
        &mut self,
        item: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.list(b']', item)
    }

    #[inline(always)]
    fn list(
        &mut self,
        close: u8,
        mut item: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        (self.at, self.depth) = (self.at + 1, self.depth + 1);
        if self.depth > MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        if self.peek()? != close {
            loop {
                item(self)?;
                match self.peek()? {
                    b',' => self.at += 1,
                    byte if byte == close => break,
                    _ if close == b'}' => return Err(Fault::Expected("`,` or `}`")),
                    _ => return Err(Fault::Expected("`,` or `]`")),
                }
            }
        }
        (self.at, self.depth) = (self.at + 1, self.depth - 1);
        Ok(())
    }

    /// Passes a key and its colon.
    #[inline(always)]
    fn key(&mut self) -> Result<(&'a str, bool), Fault> {
        if self.peek()? != b'"' {
            return Err(Fault::Expected("the name of a member in double quotes"));
        }
        let start = self.at;
        let has_escapes = self.string()?;
        let key = self.since(start);
        if self.peek()? != b':' {
            return Err(Fault::Expected("`:`"));
        }
        self.at += 1;
        Ok((key, has_escapes))
    }

    /// Returns whether the string has escapes.
    #[inline(always)]
    fn string(&mut self) -> Result<bool, Fault> {
        self.at += 1;
        let mut has_escapes = false;
        loop {
            self.at += plain_run(&self.text.as_bytes()[self.at..]);
            match self.byte()? {
                b'"' => {
                    self.at += 1;
                    return Ok(has_escapes);
                }
                b'\\' => self.escape()?,
                _ => {
                    return Err(Fault::Expected(
                        "a closing quote before the control character",
                    ));
                }
            }
            has_escapes = true;
        }
    }

    #[inline(always)]
    fn escape(&mut self) -> Result<(), Fault> {
        self.at += 1;
        let digits = match self.byte()? {
            b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => 0,
            b'u' => 4,
            _ => return Err(Fault::Expected("an escape such as \\n or \\\\")),
        };
        self.at += 1;
        for _ in 0..digits {
            if !self.byte()?.is_ascii_hexdigit() {
                return Err(Fault::Expected("four hexadecimal digits after \\u"));
            }
            self.at += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn number(&mut self) -> Result<(), Fault> {
        if self.accept(b"-") && self.byte()? == b'I' {
            return self.rare_value(b'I');
        }
        if !self.accept(b"0") {
            self.digits()?;
        }
        if self.accept(b".") {
            self.digits()?;
        }
        if self.accept(b"eE") {
            self.accept(b"+-");
            self.digits()?;
        }
        Ok(())
    }

    #[inline(always)]
    #[expect(
        clippy::manual_contains,
        reason = "`contains` calls memchr, which is slow for so few bytes"
    )]
    fn accept<const N: usize>(&mut self, any: &[u8; N]) -> bool {
        let found = self
            .byte()
            .is_ok_and(|byte| any.iter().any(|&wanted| wanted == byte));
        self.at += usize::from(found);
        found
    }

    #[inline(always)]
    fn digits(&mut self) -> Result<(), Fault> {
        let run = digit_run(&self.text.as_bytes()[self.at..]);
        self.at += run;
        match run {
            0 => self.byte().and(Err(Fault::Expected("a digit"))),
            _ => Ok(()),
        }
    }

    fn word(&mut self, word: &str) -> Result<(), Fault> {
        let rest = &self.text.as_bytes()[self.at..];
        if rest.starts_with(word.as_bytes()) {
            self.at += word.len();
            Ok(())
        } else if word.as_bytes().starts_with(rest) {
            Err(Fault::End)
        } else {
            Err(Fault::Expected("a value"))
        }
    }
}

const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The number of bytes before the first whose top bit `stops` sets, eight at a time. A borrow or
/// carry may also set the bits of later bytes, which does not matter.
#[inline(always)]
fn run(bytes: &[u8], stops: impl Fn(u64) -> u64) -> usize {
    let mut passed = 0;
    loop {
        let word = bytes[passed..].first_chunk().copied().unwrap_or_else(|| {
            // A zero stops every run.
            let mut padded = [0; 8];
            padded[..bytes.len() - passed].copy_from_slice(&bytes[passed..]);
            padded
        });
        match stops(u64::from_le_bytes(word)) & each(0x80) {
            0 => passed += 8,
            found => return passed + found.trailing_zeros() as usize / 8,
        }
    }
}

/// Up to a quote, a backslash or a control character.
#[inline(always)]
fn plain_run(bytes: &[u8]) -> usize {
    let below = |word: u64, bound| word.wrapping_sub(each(bound)) & !word;
    run(bytes, |word| {
        below(word ^ each(b'"'), 1) | below(word ^ each(b'\\'), 1) | below(word, b' ')
    })
}

#[inline(always)]
fn digit_run(bytes: &[u8]) -> usize {
    run(bytes, |word| {
        let values = word ^ each(b'0');
        values.wrapping_add(each(0x80 - 10)) | values
    })
}
