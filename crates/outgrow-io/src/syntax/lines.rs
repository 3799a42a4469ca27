//! Line ends and runs of blank bytes, found by loops without branches that the compiler vectorizes.

/// The number of line ends: LF, CRLF or CR.
pub(crate) fn count_lines(text: &[u8]) -> u64 {
    let Some((&last, head)) = text.split_last() else {
        return 0;
    };
    let ends_line =
        |(&byte, &next): (&u8, &u8)| (byte == b'\n') | (byte == b'\r') & (next != b'\n');
    // Short enough for a sum in one byte.
    let chunks = head.chunks(224).zip(text[1..].chunks(224));
    let sums = chunks.map(|(bytes, nexts)| {
        let ends = bytes.iter().zip(nexts).map(ends_line);
        u64::from(ends.fold(0u8, |sum, ends| sum.wrapping_add(ends.into())))
    });
    sums.sum::<u64>() + u64::from(ends_line((&last, &0)))
}

/// The length of the run of line ends, spaces and `also` at the start of `text`.
#[inline]
pub(crate) fn blank_run(text: &[u8], also: [u8; 2]) -> usize {
    let is_blank = |byte: &u8| {
        let blanks = [b'\n', b'\r', b' ', also[0], also[1]];
        blanks
            .iter()
            .fold(false, |found, blank| found | (blank == byte))
    };
    if !text.first().is_some_and(is_blank) {
        return 0;
    }
    let is_all_blank =
        |chunk: &&[u8; 32]| chunk.iter().fold(true, |all, byte| all & is_blank(byte));
    let whole = 32 * text.as_chunks().0.iter().take_while(is_all_blank).count();
    whole
        + text[whole..]
            .iter()
            .take_while(|byte| is_blank(byte))
            .count()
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
