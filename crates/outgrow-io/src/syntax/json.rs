//! JSON values kept as written, so that large integers and the spelling of numbers survive.

use std::borrow::Cow;

use super::scanner::{Fault, Scanner};

/// The text of a value that the [`Scanner`] accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Json<'a>(pub(crate) &'a str);

impl<'a> Json<'a> {
    /// `text`, if it is one value with nothing but white space around it.
    pub(crate) fn checked(text: &'a str) -> Option<Self> {
        let mut scanner = Scanner::new(text);
        let value = scanner.value().ok()?;
        scanner.peek().is_err().then_some(Self(value))
    }

    #[inline]
    pub(crate) fn is_null(self) -> bool {
        self.0 == "null"
    }

    #[inline]
    pub(crate) fn is_string(self) -> bool {
        matches!(self.0.as_bytes(), [b'"', ..])
    }

    #[inline]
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
    /// and with `null` for `NaN` and `Infinity`.
    pub(crate) fn push_compact(self, out: &mut Vec<u8>) {
        if matches!(self.0.as_bytes(), [b'"' | b'0'..=b'9', ..]) {
            return out.extend_from_slice(self.0.as_bytes());
        }
        let (bytes, mut copied, mut at) = (self.0.as_bytes(), 0, 0);
        let is_special = |byte: &u8| matches!(byte, 0..=b'"' | b'N' | b'I');
        while let Some(plain) = bytes[at..].iter().position(is_special) {
            let start = at + plain;
            at = match bytes[start] {
                ..=b' ' => start + 1,
                _ => (Scanner::new(&self.0[start..]).value())
                    .map_or(bytes.len(), |token| start + token.len()),
            };
            if bytes[start] != b'"' {
                out.extend_from_slice(&bytes[std::mem::replace(&mut copied, at)..start]);
                if bytes[start] > b' ' {
                    out.pop_if(|sign| *sign == b'-');
                    out.extend_from_slice(b"null");
                }
            }
        }
        out.extend_from_slice(&bytes[copied..]);
    }

    /// The members of an object, or the items of an array under their indices from 0.
    fn children(self) -> Vec<(Cow<'a, str>, Self)> {
        let (mut scanner, mut children) = (Scanner::new(self.0), Vec::new());
        // The value has been checked. Of an object past the limit, the first members are enough.
        let _ = match self.0.as_bytes() {
            [b'{', ..] => scanner.object(|scanner, key, _| {
                scanner
                    .value()
                    .map(|value| children.push((Self(key).text(), Self(value))))
            }),
            [b'[', ..] => scanner.array(|scanner| {
                let index = children.len().to_string();
                scanner
                    .value()
                    .map(|value| children.push((index.into(), Self(value))))
            }),
            _ => Ok(()),
        };
        children
    }

    /// The value at a dotted path such as `names.0.value`. A name may itself contain dots.
    pub(crate) fn at(self, path: &str) -> Option<Self> {
        self.children().into_iter().rev().find_map(|(name, child)| {
            match path.strip_prefix(&*name)? {
                "" => Some(child),
                rest => child.at(rest.strip_prefix('.')?),
            }
        })
    }

    /// The path of the first string inside.
    pub(crate) fn path_to_text(self) -> Option<String> {
        self.children()
            .into_iter()
            .find_map(|(name, child)| match child.is_string() {
                true => Some(name.into_owned()),
                false => Some(format!("{name}.{}", child.path_to_text()?)),
            })
    }
}

/// The name of a member, in its quotes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Key<'a> {
    pub(crate) written: &'a str,
    has_escapes: bool,
}

impl<'a> Key<'a> {
    pub(crate) fn name(self) -> Cow<'a, str> {
        Json(self.written).text()
    }

    #[inline(always)]
    pub(crate) fn is(self, name: &str) -> bool {
        match self.written.as_bytes() {
            [_, inner @ .., _] if !self.has_escapes => inner == name.as_bytes(),
            _ => self.name() == name,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member<'a> {
    pub(crate) key: Key<'a>,
    pub(crate) value: Json<'a>,
}

/// The members of an object in their order.
#[derive(Debug, Default)]
pub(crate) struct Object<'a>(pub(crate) Vec<Member<'a>>);

impl<'a> Object<'a> {
    /// Takes the members of the object that starts at the scanner, in place of its own. `value`
    /// gets each key, and must pass the value.
    #[inline(always)]
    pub(crate) fn scan_with(
        &mut self,
        scanner: &mut Scanner<'a>,
        mut value: impl FnMut(&mut Scanner<'a>, Key<'a>) -> Result<&'a str, Fault>,
    ) -> Result<(), Fault> {
        self.0.clear();
        scanner.object(|scanner, written, has_escapes| {
            let key = Key {
                written,
                has_escapes,
            };
            let value = Json(value(scanner, key)?);
            self.0.push(Member { key, value });
            Ok(())
        })
    }

    pub(crate) fn scan(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Fault> {
        // A copy of its own can stay in registers.
        let mut own = scanner.clone();
        let scanned = self.scan_with(&mut own, |scanner, _| scanner.value());
        *scanner = own;
        scanned
    }

    /// Of members with one name the last counts, as in JavaScript.
    #[inline(always)]
    pub(crate) fn get(&self, name: &str) -> Option<Json<'a>> {
        self.0
            .iter()
            .rfind(|member| member.key.is(name))
            .map(|member| member.value)
    }

    /// Whether the `type` member is this word, in any letter case.
    #[inline(always)]
    pub(crate) fn is_of_type(&self, kind: &str) -> bool {
        self.get("type").is_some_and(|own| {
            own.0.get(1..own.0.len() - 1) == Some(kind) || own.text().eq_ignore_ascii_case(kind)
        })
    }
}

/// Appends `text` as a JSON string.
pub(crate) fn push_string(out: &mut Vec<u8>, text: &str) {
    serde_json::to_writer(out, text).expect("a vector takes every write");
}
