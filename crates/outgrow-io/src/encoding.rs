//! The encodings that a file or a caller can name: those of `encoding_rs`, and the DOS code pages
//! of `oem_cp`. None is guessed, and no byte is replaced: one that does not decode is an error.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use oem_cp::code_table::DECODING_TABLE_CP_MAP as DOS;
use outgrow_columns::quoted;

use crate::error::{Error, ErrorKind};

/// A text encoding, parsed from a usual name such as `utf-8`, `windows-1252`, `cp850` or `gbk`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Family);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Web(&'static encoding_rs::Encoding),
    Dos(u16),
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let labelled = |label: &str| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Family::Web)
        };
        // Windows, Python and `.cpg` files have names that the WHATWG's labels lack.
        let number = name.trim_start_matches(|c: char| !c.is_ascii_digit());
        let by_number = || match (number.parse(), number.strip_prefix("8859")) {
            (_, Some(part)) => labelled(&format!("iso-8859-{}", part.trim_matches(['-', '_']))),
            (Ok(932), _) => labelled("shift_jis"),
            (Ok(936), _) => labelled("gbk"),
            (Ok(949), _) => labelled("euc-kr"),
            (Ok(950), _) => labelled("big5"),
            (Ok(10000), _) => labelled("macintosh"),
            (Ok(10007), _) => labelled("x-mac-cyrillic"),
            (Ok(65001), _) => labelled("utf-8"),
            (Ok(page), _) if DOS.contains_key(&page) => Some(Family::Dos(page)),
            _ => labelled(&format!("windows-{number}")),
        };
        let plain = name.to_ascii_lowercase().replace(['-', '_'], "");
        let found = labelled(name).or_else(|| labelled(&plain.replace("macroman", "mac")));
        found.or_else(by_number).map(Self).ok_or_else(|| {
            let cause = "is not an encoding such as utf-8, windows-1252, cp850 or gbk";
            Error::new(ErrorKind::Encoding, format!("{} {cause}", quoted(name)))
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Family::Web(encoding) => f.write_str(encoding.name()),
            Family::Dos(page) => write!(f, "cp{page}"),
        }
    }
}

impl Encoding {
    pub(crate) const UTF_8: Self = Self(Family::Web(UTF_8));

    /// The encoding that the first four bytes show: by a byte-order mark, or by the zeros of UTF-16.
    pub(crate) fn marked(head: &[u8]) -> Result<Option<Self>, Error> {
        let found = match head {
            [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
                return Err(Error::syntax("the file is UTF-32; save it as UTF-8"));
            }
            [1..128, 0, 1..128, 0] => Some(UTF_16LE),
            [0, 1..128, 0, 1..128] => Some(UTF_16BE),
            _ => encoding_rs::Encoding::for_bom(head).map(|(encoding, _)| encoding),
        };
        Ok(found.map(|encoding| Self(Family::Web(encoding))))
    }

    /// Whether its texts may be valid UTF-8 and mean something else.
    pub(crate) fn mimics_ascii(self) -> bool {
        matches!(self.0, Family::Web(encoding) if !encoding.is_ascii_compatible())
    }

    /// The text, or else the part of it before the first bad byte.
    pub(crate) fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, String> {
        let (text, is_flawed) = match self.0 {
            Family::Web(encoding) => encoding.decode_without_bom_handling(bytes),
            Family::Dos(page) => {
                let text = DOS[&page].decode_string_lossy(bytes);
                let is_flawed = text.contains(char::REPLACEMENT_CHARACTER);
                (text.into(), is_flawed)
            }
        };
        match text.split_once(char::REPLACEMENT_CHARACTER) {
            Some((before, _)) if is_flawed => Err(before.into()),
            _ => Ok(text),
        }
    }
}
