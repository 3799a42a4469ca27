//! Dates and times as people write them, turned into numbers of the same order.
//!
//! `13/1/2024` allows one order of day and month, which is evidence for its whole column.
//! `1/2/2024` allows both, and is never guessed. Nor is the century of a year with two digits.

use chrono::format::{Parsed, StrftimeItems, parse};
use chrono::{Datelike, NaiveDate, NaiveTime, Timelike};

use crate::number::is_missing;
use crate::numbers::Numbers;
use crate::texts::Texts;

/// Between semicolons. `%B` and `%A` also take the short names of months and weekdays.
const DATES: &str = "%Y-%m-%d;%Y/%m/%d;%Y.%m.%d;%d. %m. %Y;%d %B %Y;%d. %B %Y;%d-%B-%Y;%d/%B/%Y;\
    %B %d, %Y;%B %d %Y;%A, %d %B %Y;%A, %B %d, %Y;%A %B %d %Y";
const DAY_FIRST: &str = "%d/%m/%Y;%d-%m-%Y";
const MONTH_FIRST: &str = "%m/%d/%Y;%m-%d-%Y";
const TIMES: [&str; 4] = ["%I:%M:%S%.f %p", "%I:%M %p", "%H:%M:%S%.f", "%H:%M"];

/// A column of dates, or of times of day.
///
/// ```
/// use outgrow_columns::{Dates, Texts};
///
/// let texts = Texts::from(&["2 Jan 1970", "1970-01-02T01:00:00.5+01:00", "soon"][..]);
/// let dates = Dates::read(&texts).unwrap().unwrap();
/// assert_eq!(dates.seconds[..2], [86_400.0; 2]);
/// assert_eq!((dates.seconds.remainders(), dates.invalid), (&[0.0, 0.5][..], vec![2]));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Dates {
    /// Whole seconds since 1970, with their fractions as the remainders. A time without a zone
    /// counts as UTC, and a year or a month as its start. NaN where a cell is missing or invalid.
    pub seconds: Numbers<'static>,
    /// The rows that hold something else.
    pub invalid: Vec<u32>,
}

impl Dates {
    /// `None` unless the first cell that is neither missing nor a year is a date or a time.
    ///
    /// # Errors
    ///
    /// The first row whose day and month nothing in the column tells apart.
    pub fn read(texts: &Texts<'_>) -> Result<Option<Self>, usize> {
        let is_year = |text: &str| text.len() == 4 && text.parse::<u16>().is_ok();
        let first = texts
            .iter()
            .find(|text| !is_missing(text) && !is_year(text));
        let first = first.and_then(|text| moment(text, DAY_FIRST).or(moment(text, MONTH_FIRST)));
        let Some((has_date, ..)) = first else {
            return Ok(None);
        };
        let [by_day, by_month] = [DAY_FIRST, MONTH_FIRST].map(|order| {
            let mut dates = Self::default();
            for (row, text) in (0..).zip(texts.iter()) {
                let found = moment(text, order).filter(|found| found.0 == has_date);
                let (_, seconds, fraction) = found.unwrap_or((has_date, f64::NAN, 0.0));
                dates.seconds.push(seconds, fraction);
                dates
                    .invalid
                    .extend((found.is_none() && !is_missing(text)).then_some(row));
            }
            dates
        });
        let differs = |&row: &usize| {
            by_day.seconds[row]
                .total_cmp(&by_month.seconds[row])
                .is_ne()
        };
        match (0..texts.len()).find(differs) {
            Some(row) if by_day.invalid.len() == by_month.invalid.len() => Err(row),
            _ if by_month.invalid.len() < by_day.invalid.len() => Ok(Some(by_month)),
            _ => Ok(Some(by_day)),
        }
    }
}

/// Whether the text has a date, its whole seconds, and their fraction.
fn moment(text: &str, order: &str) -> Option<(bool, f64, f64)> {
    let hour = |colon| {
        text[..colon]
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .len()
    };
    let (day, time) = text.split_at(text.find(':').map_or(text.len(), hour));
    let day = day
        .trim_end_matches(['T', ' ', ','])
        .trim_end_matches(" at");
    let (time, offset) = match time {
        "" if !day.is_empty() => (NaiveTime::MIN, 0),
        _ => TIMES.iter().find_map(|format| {
            let (time, zone) = NaiveTime::parse_and_remainder(time, format).ok()?;
            Some((time, offset(zone.trim())?))
        })?,
    };
    let date = if day.is_empty() {
        NaiveDate::default()
    } else {
        date(day, order)?
    };
    let seconds = date.and_time(time).and_utc().timestamp() - i64::from(offset);
    Some((
        !day.is_empty(),
        seconds as f64,
        f64::from(time.nanosecond()) / 1e9,
    ))
}

fn date(text: &str, order: &str) -> Option<NaiveDate> {
    let year = text
        .split(|c: char| !c.is_ascii_digit())
        .find(|digits| digits.len() == 4)?;
    let whole = DATES
        .split(';')
        .chain(order.split(';'))
        .map(|format| ("", format));
    let starts = [
        ("-01", "%Y-%m-%d"),
        ("-01-01", "%Y-%m-%d"),
        (" 1", "%B %Y %d"),
    ];
    whole.chain(starts).find_map(|(end, format)| {
        let date = NaiveDate::parse_from_str(&[text, end].concat(), format).ok()?;
        (year.parse() == Ok(date.year())).then_some(date)
    })
}

/// The seconds east of Greenwich.
fn offset(zone: &str) -> Option<i32> {
    let mut parsed = Parsed::new();
    match zone.trim_start_matches("UTC").trim_start_matches("GMT") {
        "" => Some(0),
        zone => parse(&mut parsed, zone, StrftimeItems::new("%#z"))
            .ok()
            .and(parsed.offset()),
    }
}
