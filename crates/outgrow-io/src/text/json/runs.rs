//! The first pass over the rows in a window, on all threads.
//!
//! Only a scan from the start can know where a row begins. So each further thread starts where one
//! seems to, and its work counts only if the run before it ends exactly there. Otherwise that text
//! is scanned again, so the outcome, and any error, is that of one thread.

use super::survey::Survey;
use crate::error::Error;
use crate::syntax::lines::blank_run;
use crate::syntax::pattern::Parser;
use crate::syntax::scanner::{Fault, Scanner};

/// Less text is not worth a thread.
const SHORTEST_RUN: usize = 64 << 10;

/// The length of the white space at the start, with the RS that starts each text of a sequence.
#[inline]
pub(super) fn blanks(text: &str) -> usize {
    blank_run(text.as_bytes(), [b'\t', 0x1e])
}

/// Consecutive rows.
#[derive(Default)]
pub(super) struct Run {
    /// The length of each gap and row in turn, and whether it is a row.
    pub(super) found: Vec<(usize, bool)>,
    end: usize,
    /// Where the next row must start, unless the rows end here.
    pub(super) next: Option<usize>,
    /// What is wrong with that row.
    pub(super) stop: Option<Stop>,
}

pub(super) enum Stop {
    /// With its offset in the row.
    Malformed(Fault, usize),
    Refused(Error),
}

/// Scans rows from the start of `text`, and adds them to `survey`.
pub(super) fn scan(survey: &mut Survey, text: &str, has_commas: bool) -> Run {
    let starts = likely_starts(
        text,
        if survey.is_settled() {
            outgrow_threads::count()
        } else {
            1
        },
    );
    let mut others: Vec<Survey> = starts[1..].iter().map(|_| survey.fork()).collect();
    let surveys = [&mut *survey].into_iter().chain(&mut others);
    let limits = starts[1..].iter().copied().chain([text.len()]);
    let mut runs = outgrow_threads::map(
        surveys.zip(&starts).zip(limits),
        |((survey, &start), limit)| scan_from(survey, text, start, limit, has_commas),
    );
    let mut whole = runs.remove(0);
    for ((mut run, other), &start) in runs.into_iter().zip(others).zip(&starts[1..]) {
        let is_sound = !run.found.is_empty() && !matches!(run.stop, Some(Stop::Refused(_)));
        if !(is_sound && whole.next == Some(start) && whole.stop.is_none() && survey.join(other)) {
            break;
        }
        run.found[0].0 = start - whole.end;
        whole.found.append(&mut run.found);
        whole = Run {
            found: whole.found,
            ..run
        };
    }
    whole
}

/// Stops before the first row that starts at `limit` or later.
fn scan_from(survey: &mut Survey, text: &str, start: usize, limit: usize, has_commas: bool) -> Run {
    let mut parser = Parser::default();
    let mut run = Run {
        end: start,
        next: Some(start),
        ..Run::default()
    };
    while let Some(start) = run
        .next
        .filter(|&next| next < limit && text[next..].starts_with('{'))
    {
        let mut scanner = Scanner::new(&text[start..]);
        run.stop = match survey.scan(&mut parser, &mut scanner) {
            Ok(()) => survey
                .add(&parser.feature, scanner.non_finite)
                .err()
                .map(Stop::Refused),
            Err(fault) => Some(Stop::Malformed(fault, scanner.at)),
        };
        if run.stop.is_some() {
            break;
        }
        run.found
            .extend([(start - run.end, false), (scanner.at, true)]);
        run.end = start + scanner.at;
        let after = run.end + blanks(&text[run.end..]);
        run.next = match text[after..].strip_prefix(',') {
            _ if !has_commas => Some(after),
            rest => rest.map(|rest| after + 1 + blanks(rest)),
        };
    }
    run
}

/// 0, and at even distances the places after a closing brace that begin as the first row does.
fn likely_starts(text: &str, threads: usize) -> Vec<usize> {
    let bytes = text.as_bytes();
    let runs = threads.min(bytes.len() / SHORTEST_RUN);
    let later = (1..runs).filter_map(|run| {
        let [from, to] = [run, run + 1].map(|run| run * bytes.len() / runs);
        let follows_object = |&at: &usize| {
            let mut before = bytes[..at].iter().rev();
            before.find(|&&byte| byte > b' ' && byte != b',') == Some(&b'}')
        };
        memchr::memmem::find_iter(&bytes[from..to], &bytes[..8])
            .map(|at| from + at)
            .find(follows_object)
    });
    [0].into_iter().chain(later).collect()
}
