//! JSON values kept as written, so that large integers and the spelling of numbers survive.
//!
//! `jiter` checks the syntax, with the `NaN` and `Infinity` that Python writes.

use std::borrow::Cow;

use jiter::{Jiter, JiterResult, Peek};

/// The text of a value that a [`Scanner`] accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Json<'a>(pub(crate) &'a str);

/// A place in a text, from which values are taken as slices of it.
pub(crate) struct Scanner<'a> {
    text: &'a str,
    jiter: Jiter<'a>,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let jiter = Jiter::new(text.as_bytes()).with_allow_inf_nan();
        Self { text, jiter }
    }

    pub(crate) fn offset(&self) -> usize {
        self.jiter.current_index()
    }

    #[inline]
    pub(crate) fn value(&mut self) -> JiterResult<Json<'a>> {
        let (first, start) = (self.jiter.peek()?, self.offset());
        match first {
            Peek::String => self.jiter.known_bytes().map(drop),
            _ if first.is_num() => self.jiter.known_number_bytes(first).map(drop),
            _ => self.jiter.known_skip(first),
        }?;
        Ok(Json(&self.text[start..self.offset()]))
    }

    /// As [`value`](Self::value). If that is an object, `member` gets each key and must pass its value.
    #[inline]
    pub(crate) fn members(
        &mut self,
        mut member: impl FnMut(&mut Self, Json<'a>) -> JiterResult<()>,
    ) -> JiterResult<Json<'a>> {
        if self.jiter.peek()? != Peek::Object {
            return self.value();
        }
        let (text, start) = (self.text, self.offset());
        let with_quotes = |key: &[u8]| {
            let at = key.as_ptr().addr() - text.as_ptr().addr();
            Json(&text[at - 1..at + key.len() + 1])
        };
        let mut next = self.jiter.next_object_bytes()?.map(with_quotes);
        while let Some(key) = next {
            member(self, key)?;
            next = self.jiter.next_key_bytes()?.map(with_quotes);
        }
        Ok(Json(&text[start..self.offset()]))
    }

    /// As [`value`](Self::value). If that is an array, `item` gets each of its values.
    #[inline]
    pub(crate) fn items(&mut self, mut item: impl FnMut(Json<'a>)) -> JiterResult<Json<'a>> {
        if self.jiter.peek()? != Peek::Array {
            return self.value();
        }
        let (start, mut next) = (self.offset(), self.jiter.known_array()?);
        while next.is_some() {
            item(self.value()?);
            next = self.jiter.array_step()?;
        }
        Ok(Json(&self.text[start..self.offset()]))
    }
}

impl<'a> Json<'a> {
    /// `text`, if it is one value with nothing but white space around it.
    pub(crate) fn checked(text: &'a str) -> Option<Self> {
        let mut scanner = Scanner::new(text);
        let value = scanner.value().ok()?;
        scanner.jiter.finish().ok().map(|()| value)
    }

    pub(crate) fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub(crate) fn is_string(self) -> bool {
        self.0.starts_with('"')
    }

    pub(crate) fn is_nested(self) -> bool {
        matches!(self.0.as_bytes(), [b'[' | b'{', ..])
    }

    /// A string's content, nothing for `null`, and any other value as written.
    #[inline]
    pub(crate) fn text(self) -> Cow<'a, str> {
        match self
            .0
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            // Half a surrogate pair is no character, so such a string keeps its escapes.
            Some(inner) if inner.bytes().any(|byte| byte == b'\\') => {
                serde_json::from_str::<String>(self.0).map_or(inner.into(), Cow::Owned)
            }
            Some(inner) => inner.into(),
            None if self.is_null() => "".into(),
            None => self.0.into(),
        }
    }

    /// Appends the value as strict JSON on one line: without the white space between its tokens,
    /// and with `null` for `NaN` and `Infinity`, whose number it returns.
    pub(crate) fn push_compact(self, out: &mut Vec<u8>) -> usize {
        let (mut rest, mut non_finite) = (self.0, 0);
        let is_special = |byte| matches!(byte, 0..=b'"' | b'N' | b'I');
        while let Some(plain) = (!self.is_string())
            .then(|| rest.bytes().position(is_special))
            .flatten()
        {
            out.extend_from_slice(&rest.as_bytes()[..plain]);
            rest = rest[plain..].trim_ascii_start();
            if rest.starts_with(['"', 'N', 'I']) {
                let token = Scanner::new(rest).value().unwrap_or(Json(rest));
                rest = &rest[token.0.len()..];
                if token.is_string() {
                    out.extend_from_slice(token.0.as_bytes());
                } else {
                    out.pop_if(|sign| *sign == b'-');
                    out.extend_from_slice(b"null");
                    non_finite += 1;
                }
            }
        }
        out.extend_from_slice(rest.as_bytes());
        non_finite
    }

    /// The number of `NaN` and `Infinity` in the value.
    #[inline]
    pub(crate) fn non_finite(self) -> usize {
        match self.0.as_bytes() {
            [b'"' | b'0'..=b'9', ..] => 0,
            bytes if memchr::memchr2(b'N', b'I', bytes).is_none() => 0,
            _ => self.push_compact(&mut Vec::new()),
        }
    }

    /// The members of an object, or the items of an array under their indices from 0.
    fn children(self) -> Vec<(Cow<'a, str>, Self)> {
        let (mut scanner, mut children) = (Scanner::new(self.0), Vec::new());
        // The value has been checked.
        let _ = match self.0.starts_with('[') {
            true => scanner.items(|item| children.push((children.len().to_string().into(), item))),
            false => scanner.members(|scanner, key| {
                (scanner.value()).map(|value| children.push((key.text(), value)))
            }),
        };
        children
    }

    /// The value at a dotted path such as `names.0.value`. A name may itself contain dots.
    pub(crate) fn at(self, path: &str) -> Option<Self> {
        let mut children = self.children().into_iter().rev();
        children.find_map(|(name, child)| match path.strip_prefix(&*name)? {
            "" => Some(child),
            rest => child.at(rest.strip_prefix('.')?),
        })
    }

    /// The path of the first string inside.
    pub(crate) fn path_to_text(self) -> Option<String> {
        (self.children().into_iter()).find_map(|(name, child)| match child.is_string() {
            true => Some(name.into_owned()),
            false => Some(format!("{name}.{}", child.path_to_text()?)),
        })
    }
}

/// Appends `text` as a JSON string.
pub(crate) fn push_string(out: &mut Vec<u8>, text: &str) {
    serde_json::to_writer(out, text).expect("a vector takes every write");
}
