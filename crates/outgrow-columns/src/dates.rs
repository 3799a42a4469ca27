//! Dates and times as people write them, turned into numbers of the same order.
//!
//! `13/1/2024` allows one order of day and month, which is evidence for its whole column.
//! `1/2/2024` allows both, and is never guessed. Nor is the century of a year with two digits.

use std::fmt;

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
const SHORT_DATES: &str = "%d/%m/%y;%m/%d/%y;%d.%m.%y;%d-%m-%y;%d-%B-%y;%d %B %y";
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

/// A cell that could be one of several dates, by its row. It is shown as what follows the cell's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AmbiguousDate {
    /// Nothing in the column tells its day from its month.
    Order(usize),
    /// Its year has two digits.
    Century(usize),
}

impl AmbiguousDate {
    /// The cell's row.
    pub fn row(self) -> usize {
        let (Self::Order(row) | Self::Century(row)) = self;
        row
    }
}

impl fmt::Display for AmbiguousDate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match self {
            Self::Order(_) => "may have the day or the month first",
            Self::Century(_) => "has a year without its century",
        };
        write!(f, "{cause}; write dates as 2024-03-01")
    }
}

impl std::error::Error for AmbiguousDate {}

impl Dates {
    /// `None` unless the first cell that is neither missing nor a year is a date or a time.
    ///
    /// # Errors
    ///
    /// If that cell's year has two digits, or nothing in the column tells some cell's day from its month.
    pub fn read(texts: &Texts<'_>) -> Result<Option<Self>, AmbiguousDate> {
        let is_year = |text: &str| text.len() == 4 && text.parse::<u16>().is_ok();
        let Some(first) = texts
            .iter()
            .position(|text| !is_missing(text) && !is_year(text))
        else {
            return Ok(None);
        };
        let text = &texts[first];
        let Some((has_date, ..)) = moment(text, DAY_FIRST).or(moment(text, MONTH_FIRST)) else {
            let starts_with = |format| {
                NaiveDate::parse_and_remainder(text, format)
                    .is_ok_and(|(_, rest)| !rest.starts_with(char::is_numeric))
            };
            return match SHORT_DATES.split(';').any(starts_with) {
                true => Err(AmbiguousDate::Century(first)),
                false => Ok(None),
            };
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
            Some(row) if by_day.invalid.len() == by_month.invalid.len() => {
                Err(AmbiguousDate::Order(row))
            }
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
