//! How rows are put in order. Text is read as a number or a time, and never ordered by its letters.

use jiff::Timestamp;
use jiff::civil::DateTime;

use super::Output;
use super::lines::{Line, quoted};
use super::numerals::{Numerals, is_numeral};
use crate::Result;

/// Keys count in units of 10^-18, of a number or of a second.
const PER_NANOSECOND: i128 = 10i128.pow(9);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Number,
    Date,
    TimeOfDay,
}

/// Nanoseconds since 1970. A time without a zone is UTC, and a month is its first day.
fn date(text: &str) -> Option<i128> {
    let parse = |text: &str| {
        let in_utc = || jiff::tz::Offset::UTC.to_timestamp(text.parse::<DateTime>().ok()?).ok();
        text.parse().ok().or_else(in_utc).map(|time: Timestamp| time.as_nanosecond())
    };
    let respelled = || {
        let text = text.trim_end_matches(" UTC").replace('/', "-").replace(" +", "+").replace(" -", "-");
        if text.len() == "2024-03".len() { text + "-01" } else { text }
    };
    text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+').then_some(())?;
    parse(text).or_else(|| parse(&respelled()))
}

/// Nanoseconds since midnight, of `9:05` or `25:10:00.5`. Timetables count on past 24 hours.
fn time_of_day(text: &str) -> Option<i128> {
    let (hours, rest) = text.split_once(':').filter(|(hours, _)| hours.len() <= 3)?;
    let rest: jiff::civil::Time = format!("00:{rest}").parse().ok().filter(|_| !rest.contains(['+', '-']))?;
    Some(
        i128::from(hours.parse::<u16>().ok()?) * 3600 * 10i128.pow(9)
            + rest.duration_since(jiff::civil::Time::MIN).as_nanos(),
    )
}

pub(super) fn is_time(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit()) && date(text).or_else(|| time_of_day(text)).is_some()
}

/// Turns the cells of one column into keys to sort by.
#[derive(Default)]
pub(super) struct SortKeys {
    kind: Option<Kind>,
}

impl SortKeys {
    pub fn read(&mut self, line: Line, text: &str, numerals: &mut Numerals, output: &mut Output) -> Result<i128> {
        let found = if is_numeral(text) {
            numerals.finest_units(line, "time", text)?.map(|key| (Kind::Number, key))
        } else {
            let time = date(text).map(|key| (Kind::Date, key)).or_else(|| Some((Kind::TimeOfDay, time_of_day(text)?)));
            time.map(|(kind, nanoseconds)| (kind, nanoseconds * PER_NANOSECOND))
        };
        let (kind, key) = found.ok_or_else(|| {
            line.error(format!("to sort by, expected a number or a time like 2024-03-31 17:05, got {}", quoted(text)))
        })?;
        match [*self.kind.get_or_insert(kind), kind] {
            [first, _] if first == kind => {}
            kinds if kinds.contains(&Kind::TimeOfDay) => {
                return Err(line.error(format!("{} cannot be ordered with the cells before it", quoted(text))));
            }
            _ => output.warn("times", line.number, || {
                "numbers and dates are mixed, so the numbers count as seconds since 1970".into()
            }),
        }
        Ok(key)
    }
}
