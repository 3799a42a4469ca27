//! The encoding of a dBASE table: that of the `.cpg` file, or else UTF-8 if the text is that, or else
//! the one that the header's language byte names, or else a guess.

use std::borrow::Cow;

use outgrow_columns::quoted;

use crate::encoding::Encoding;
use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::note::Note;

/// The usual code pages of DOS that `encoding_rs` lacks, with their characters from 128 on.
const DOS: [(u16, &str); 3] = [
    (
        437,
        "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
         └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}",
    ),
    (
        850,
        "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
         └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}",
    ),
    (
        852,
        "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐\
         └┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u{ad}˝˛ˇ˘§÷¸°¨˙űŘř■\u{a0}",
    ),
];

/// The language byte for "the writer's own Windows code page", which GDAL gives to Latin-1.
const ANSI: u8 = 0x57;

const MAX_SAMPLE: usize = 1 << 18;

pub(super) enum CodePage {
    Web(Encoding),
    Dos(u16, Vec<char>),
}

impl CodePage {
    /// From the text of a `.cpg` file, such as `UTF-8`, `1252`, `ANSI 1251` or `88591`.
    fn named(name: &str) -> Option<Self> {
        let number = name.trim_start_matches(|c: char| !c.is_ascii_digit());
        if let Some(&(page, high)) = DOS.iter().find(|(page, _)| number.parse() == Ok(*page)) {
            let low = (0..128_u8).map(char::from);
            return Some(Self::Dos(page, low.chain(high.chars()).collect()));
        }
        let part = number
            .strip_prefix("8859")
            .map(|part| part.trim_start_matches(['-', '_']));
        let iso = part.map(|part| format!("iso-8859-{part}"));
        let utf8 = (number == "65001").then(|| "utf-8".into());
        let spellings = [Some(name.into()), iso, utf8, Some(format!("cp{number}"))];
        let mut spellings = spellings.into_iter().flatten();
        spellings.find_map(|name: String| name.parse().ok().map(Self::Web))
    }

    /// That of a language byte that names one for certain.
    fn of_language(byte: u8) -> Option<Self> {
        Self::named(match byte {
            0x01 => "437",
            0x02 => "850",
            0x03 | 0x58 | 0x59 => "1252",
            0x13 | 0x7b => "932",
            0x26 | 0x65 => "866",
            0x4d | 0x7a => "936",
            0x4e | 0x79 => "949",
            0x4f | 0x78 => "950",
            0x50 | 0x7c => "874",
            0x64 => "852",
            0xc8 => "1250",
            0xc9 => "1251",
            0xca => "1254",
            0xcb => "1253",
            0xcc => "1257",
            _ => return None,
        })
    }

    pub(super) fn name(&self) -> String {
        match self {
            Self::Web(encoding) => encoding.name().into(),
            Self::Dos(page, _) => format!("code page {page}"),
        }
    }

    /// `None` if any byte does not decode.
    pub(super) fn decode<'a>(&self, bytes: &'a [u8]) -> Option<Cow<'a, str>> {
        match self {
            Self::Web(encoding) => encoding.decode_exactly(bytes),
            Self::Dos(_, all) => Some(bytes.iter().map(|&byte| all[usize::from(byte)]).collect()),
        }
    }
}

/// What the texts beyond ASCII say about their encoding.
#[derive(Default)]
pub(super) struct Evidence {
    sample: Vec<u8>,
    denies_utf8: bool,
}

impl Evidence {
    #[inline]
    pub(super) fn see(&mut self, text: &[u8]) {
        if !text.is_ascii() {
            // A writer may have cut the last character of a long text in two.
            let is_flawed =
                |flaw: std::str::Utf8Error| text.len() <= 32 || flaw.error_len().is_some();
            self.denies_utf8 |= str::from_utf8(text).is_err_and(is_flawed);
            if self.sample.len() < MAX_SAMPLE {
                self.sample.extend(text.iter().chain(b"\n"));
            }
        }
    }

    /// `declared` is the text of the `.cpg` file.
    pub(super) fn code_page(
        &self,
        declared: Option<&str>,
        language: u8,
        notes: &mut Vec<Note>,
    ) -> Result<CodePage, Error> {
        let declared = declared.map(|name| name.trim_start_matches('\u{feff}').trim());
        if let Some(name) = declared.filter(|name| !name.is_empty() && !self.sample.is_empty()) {
            let cause = format!("the .cpg file names the unknown encoding {}", quoted(name));
            return CodePage::named(name).ok_or_else(|| Error::new(ErrorKind::Encoding, cause));
        }
        let utf8 = || "utf-8".parse().map(CodePage::Web);
        if !self.denies_utf8 {
            return utf8();
        }
        if let Some(named) = CodePage::of_language(language) {
            return Ok(named);
        }
        // A few names are too little to tell one Latin code page from another.
        let beyond_ascii = self.sample.iter().filter(|byte| !byte.is_ascii()).count();
        let guess = match language == ANSI && 3 * beyond_ascii < self.sample.len() {
            true => Some("windows-1252".parse()?),
            false => Encoding::guess(&mut Input::from_reader("", &self.sample[..]))?,
        };
        notes.extend(guess.map(|guess| Note::GuessedEncoding(guess.name())));
        guess.map(CodePage::Web).map_or_else(utf8, Ok)
    }
}
