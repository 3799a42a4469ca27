//! The encoding that a dBASE table declares, by a `.cpg` file or by the language byte in its header.

use crate::encoding::Encoding;
use crate::error::{Error, ErrorKind};

/// Each code page with the language bytes that stand for it. 87 is "the writer's own Windows code
/// page", which GDAL writes and reads as Latin-1.
const LANGUAGES: [(u16, &[u8]); 25] = [
    (437, &[1, 9, 11, 13, 15, 17, 21, 24, 25, 27]),
    (737, &[106, 134]),
    (850, &[2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55]),
    (852, &[31, 34, 35, 64, 100, 135]),
    (857, &[107, 136]),
    (860, &[36]),
    (861, &[103]),
    (863, &[28, 108]),
    (865, &[8, 23, 102]),
    (866, &[38, 101]),
    (874, &[80, 124]),
    (932, &[19, 123]),
    (936, &[77, 122]),
    (949, &[78, 121]),
    (950, &[79, 120]),
    (1250, &[200]),
    (1251, &[201]),
    (1252, &[3, 87, 88, 89]),
    (1253, &[203]),
    (1254, &[202]),
    (1255, &[125]),
    (1256, &[126]),
    (1257, &[204]),
    (10000, &[4]),
    (10007, &[150]),
];

/// Programs write UTF-8 under any language byte, so that counts only for text that is not.
pub(super) fn declared(cpg: Option<&str>, language: u8, is_utf8: bool) -> Result<Encoding, Error> {
    let cpg = cpg.map(|name| name.trim_start_matches('\u{feff}').trim());
    let page = LANGUAGES
        .iter()
        .find(|(_, bytes)| bytes.contains(&language));
    match (cpg.filter(|name| !name.is_empty()), page) {
        (Some(name), _) => (name.parse())
            .map_err(|error| Error::new(ErrorKind::Encoding, format!("in the .cpg file, {error}"))),
        (_, Some((page, _))) if !is_utf8 => page.to_string().parse(),
        _ => Ok(Encoding::UTF_8),
    }
}

/// A writer may have cut the last character of a long text in two.
pub(super) fn is_utf8(text: &[u8]) -> bool {
    !str::from_utf8(text).is_err_and(|flaw| text.len() <= 32 || flaw.error_len().is_some())
}
