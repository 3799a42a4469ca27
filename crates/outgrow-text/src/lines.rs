//! The lines of a text, as renderers split and trim them.

/// Each line and the byte at which it starts.
#[inline]
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = if text.trim_start().is_empty() {
        ""
    } else {
        text
    };
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let end = rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
        let (line, tail) = rest.split_at(end.unwrap_or(rest.len()));
        rest = tail.strip_prefix("\r\n").or(tail.get(1..)).unwrap_or("");
        let line = line.trim_start();
        Some((text.len() - tail.len() - line.len(), line.trim_end()))
    })
}

/// Whether a text neither is empty nor starts or ends with white space.
#[inline]
pub(crate) fn is_trimmed(text: &str) -> bool {
    let is_printed = |character: char| !character.is_whitespace();
    text.starts_with(is_printed) && text.ends_with(is_printed)
}
