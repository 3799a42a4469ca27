//! From any encoding to UTF-8.
//!
//! A byte-order mark decides, then the caller's choice. Otherwise the file is taken as UTF-8, and
//! only if that fails is a code page guessed. No byte is ever replaced: one that does not decode
//! is an error.

use std::io::{self, BufRead, BufReader, Read};
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, UTF_8, UTF_16BE, UTF_16LE};
use outgrow_columns::quoted;

use crate::error::{Error, ErrorKind};
use crate::input::Input;
use crate::syntax::lines::count_lines;

/// A text encoding, parsed from a usual name such as `utf-8`, `windows-1252`, `cp932` or `gbk`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let lower = name.to_ascii_lowercase();
        // The WHATWG labels lack these names, which Windows and Python use.
        let label = match lower.as_str() {
            "cp874" => "windows-874",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "mac-roman" | "macroman" => "macintosh",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .map(Self)
            .ok_or_else(|| {
                let cause = format!(
                    "{} is not an encoding such as utf-8, windows-1252 or gbk",
                    quoted(name)
                );
                Error::new(ErrorKind::Encoding, cause)
            })
    }
}

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        self.0.name()
    }

    /// `None` if any byte does not decode.
    #[cfg(feature = "shapefile")]
    pub(crate) fn decode_exactly(self, bytes: &[u8]) -> Option<std::borrow::Cow<'_, str>> {
        self.0
            .decode_without_bom_handling_and_without_replacement(bytes)
    }

    /// The encoding that the first bytes show: by a byte-order mark, or by the zeros of UTF-16.
    pub(crate) fn marked(input: &mut Input<'_>) -> Result<Option<Self>, Error> {
        let head = input.head(4)?;
        Ok(match head[..] {
            [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
                return Err(Error::syntax("the file is UTF-32; save it as UTF-8"));
            }
            [1..128, 0, 1..128, 0] => Some(Self(UTF_16LE)),
            [0, 1..128, 0, 1..128] => Some(Self(UTF_16BE)),
            _ => encoding_rs::Encoding::for_bom(&head).map(|(encoding, _)| Self(encoding)),
        })
    }

    /// The likely code page of a file that is not UTF-8, or `None` if it is UTF-8 with a flaw.
    pub(crate) fn guess(input: &mut Input<'_>) -> io::Result<Option<Self>> {
        // The detector is slow, and learns nothing from ASCII.
        const EVIDENCE: usize = 256 << 10;
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let (mut fed, mut sound, mut flawed) = (0, 0, 0);
        let mut line = Vec::new();
        input.return_to(0)?;
        let mut reader = BufReader::new(input);
        while fed < EVIDENCE && (&mut reader).take(1 << 20).read_until(b'\n', &mut line)? > 0 {
            if !line.is_ascii() {
                detector.feed(&line, false);
                fed += line.len();
                for word in line
                    .split(|&byte| byte < b'@')
                    .filter(|word| !word.is_ascii())
                {
                    *if str::from_utf8(word).is_ok() {
                        &mut sound
                    } else {
                        &mut flawed
                    } += 1;
                }
            }
            line.clear();
        }
        Ok((flawed > sound).then(|| Self(detector.guess(None, Utf8Detection::Deny))))
    }

    /// The input as UTF-8.
    pub(crate) fn decode(self, mut input: Input<'_>) -> io::Result<Input<'_>> {
        input.return_to(0)?;
        Ok(if self.0 == UTF_8 {
            input
        } else {
            Input::from_reader(
                &input.name.clone(),
                BufReader::new(Transcoder {
                    bytes: BufReader::with_capacity(64 << 10, input),
                    decoder: Some(self.0.new_decoder_with_bom_removal()),
                    line: 1,
                }),
            )
        })
    }
}

/// Needs room for a whole character in each read, which the [`BufReader`] around it gives.
struct Transcoder<'a> {
    bytes: BufReader<Input<'a>>,
    decoder: Option<Decoder>,
    line: u64,
}

impl Read for Transcoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = self.bytes.fill_buf()?;
            let last = bytes.is_empty();
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(bytes, buffer, last);
            self.bytes.consume(read);
            // A CRLF may be split between two reads, and must count once.
            let text = &buffer[..written];
            self.line += count_lines(text.strip_suffix(b"\r").unwrap_or(text));
            if let DecoderResult::Malformed(..) = result {
                let cause = format!("the text is not valid {}", decoder.encoding().name());
                self.decoder = None;
                return Err(io::Error::other(
                    Error::new(ErrorKind::Encoding, cause).at_line(self.line),
                ));
            }
            if last {
                self.decoder = None;
            }
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}
