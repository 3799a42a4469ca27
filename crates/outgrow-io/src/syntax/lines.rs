//! Line ends and runs of blank bytes.

/// The number of line ends: LF, CRLF or CR.
pub(crate) fn count_lines(text: &[u8]) -> u64 {
    let lone = memchr::memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n'));
    (memchr::memchr_iter(b'\n', text).count() + lone.count()) as u64
}

/// The length of the run of line ends, spaces and `also` at the start of `text`.
#[inline]
pub(crate) fn blank_run(text: &[u8], also: [u8; 2]) -> usize {
    let is_blank = |byte: &&u8| matches!(byte, b'\n' | b'\r' | b' ') || also.contains(byte);
    text.iter().take_while(is_blank).count()
}

/// The length of the whole lines at the start of `text` that hold only spaces, or tabs unless
/// those separate cells. A last CR waits for its LF.
#[inline]
pub(crate) fn empty_lines(text: &[u8], separator: u8) -> usize {
    let tab = if separator == b'\t' { b' ' } else { b'\t' };
    let run = &text[..blank_run(text, [tab; 2])];
    let run = run
        .strip_suffix(b"\r")
        .filter(|_| run.len() == text.len())
        .unwrap_or(run);
    run.iter()
        .rposition(|byte| matches!(byte, b'\n' | b'\r'))
        .map_or(0, |last| last + 1)
}
