//! Numbers as people and spreadsheets write them: `1.5`, `1,5`, `1'000`, `$1,200.00`, `(3)`, `2e3`, `inf`.

use super::Options;
use super::lines::{Line, quoted};
use super::output::Output;
use crate::store::MAX_ITEMS;
use crate::{Number, Result};

const CURRENCIES: [char; 4] = ['$', '€', '£', '¥'];
/// What groups thousands besides a point or a comma.
const SPACERS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];
/// Digits past these only break ties in rounding.
const KEPT_DIGITS: i128 = 10i128.pow(30);

/// `digits * 10^exponent`.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Numeral {
    Finite { digits: i128, exponent: i64 },
    Infinite { is_negative: bool },
}

impl Numeral {
    /// Rounded to `places` with ties to even, in units of the last place.
    fn units(self, places: u8) -> Option<i128> {
        let Self::Finite { digits, exponent } = self else { return None };
        let shift = exponent + i64::from(places);
        let power = 10i128.pow(shift.unsigned_abs().min(38) as u32);
        if shift >= 0 {
            return digits.checked_mul(power).filter(|_| digits == 0 || shift <= 38);
        }
        let (floor, rest) = (digits.div_euclid(power), digits.rem_euclid(power));
        Some(floor + i128::from((rest, floor & 1) > (power / 2, 0)))
    }

    /// With as many of `places` as fit into a number's 18 digits.
    fn number(self, places: u8) -> Option<Number> {
        let Self::Finite { exponent, .. } = self else { return None };
        let own_places = (-exponent).clamp(0, places.min(Number::MAX_PLACES).into()) as u8;
        (0..=own_places).rev().find_map(|places| {
            let units = self.units(places).filter(|units| units.unsigned_abs() <= Number::MAX_UNITS as u128)?;
            Some(Number::reduced(units as i64, places))
        })
    }
}

/// The text as a numeral, if it is one with this decimal mark.
fn numeral(text: &str, mark: char) -> Option<Numeral> {
    let text = text.trim_matches(CURRENCIES).trim();
    let in_brackets = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let negated = in_brackets.or(text.strip_prefix(['-', '−']));
    let is_negative = negated.is_some();
    let text = negated.or(text.strip_prefix('+')).unwrap_or(text).trim_start_matches(CURRENCIES);
    if ["inf", "infinity", "∞"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Some(Numeral::Infinite { is_negative });
    }
    let (text, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let is_grouping = |c: char| c == other_mark(mark) || SPACERS.contains(&c);
    if whole.contains(is_grouping) {
        let mut groups = whole.split(is_grouping);
        let leads = groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
        (leads && groups.all(|group| group.len() == 3)).then_some(())?;
    }
    let (mut digits, mut exponent) = (0i128, i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64);
    for character in whole.chars().filter(|&c| !is_grouping(c)).chain(fraction.chars()) {
        let digit = i128::from(character.to_digit(10)?);
        if digits < KEPT_DIGITS {
            digits = 10 * digits + digit;
        } else {
            (digits, exponent) = (digits + i128::from(digit != 0 && digits % 5 == 0), exponent + 1);
        }
    }
    let digits = if is_negative { -digits } else { digits };
    (whole.len() + fraction.len() > 0).then_some(Numeral::Finite { digits, exponent })
}

fn other_mark(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

pub(super) fn is_numeral(text: &str) -> bool {
    // Most text shows itself by its first letter.
    let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic() && !c.eq_ignore_ascii_case(&'i'));
    !is_word && numeral(text, '.').or_else(|| numeral(text, ',')).is_some()
}

/// A size that a file declares, within the limit of a graph.
pub(super) fn declared_size(line: Line, what: &str, text: &str) -> Result<usize> {
    match text.parse() {
        Ok(size) if size <= MAX_ITEMS => Ok(size),
        _ if text.bytes().all(|byte| byte.is_ascii_digit()) => {
            Err(line.error(format!("{} {what} are more than the limit of {MAX_ITEMS}", quoted(text))))
        }
        _ => Err(line.error(format!("the number of {what} must be a whole number, got {}", quoted(text)))),
    }
}

/// A vertex of a file that numbers them from 1 to `count`.
pub(super) fn numbered_vertex(line: Line, text: &str, count: usize) -> Result<i64> {
    let vertex = text.parse().ok().filter(|vertex| (1..=count as i64).contains(vertex));
    vertex.ok_or_else(|| line.error(format!("expected a vertex from 1 to {count}, got {}", quoted(text))))
}

/// Reads one file's numbers. `1.234` and `1,234` can each mean two things, which the file's other
/// numbers or its delimiter settle.
pub(super) struct Numerals {
    decimals: u8,
    /// The caller's decimal mark.
    given: Option<char>,
    /// The one that the file's numbers have shown, or have been read with.
    shown: Option<char>,
    /// The one that goes with the delimiter.
    usual: char,
    /// The one with which an ambiguous number was read.
    relied_on: Option<char>,
}

impl Numerals {
    pub fn new(options: &Options, usual: char) -> Self {
        Self { decimals: options.decimals, given: options.decimal, shown: None, usual, relied_on: None }
    }

    /// Looks ahead at a number that is still to be read.
    pub fn preview(&mut self, text: &str) {
        match ['.', ','].map(|mark| numeral(text, mark).is_some()) {
            [true, false] => self.shown = Some('.'),
            [false, true] => self.shown = Some(','),
            _ => {}
        }
    }

    /// A short cut for `-12`, and for `12.5` and `1.5e-7` with the known mark, of up to 18 digits.
    #[inline]
    fn plain(&mut self, text: &str) -> Option<Number> {
        let body = text.strip_prefix('-').unwrap_or(text);
        let (mark, mut units, mut point) = (self.given.or(self.shown), 0i64, None);
        let (mut end, mut exponent) = (body.len(), 0);
        for (at, byte) in body.bytes().enumerate() {
            match byte {
                b'0'..=b'9' if units < Number::MAX_UNITS / 10 => units = 10 * units + i64::from(byte - b'0'),
                b'e' | b'E' => {
                    (end, exponent) = (at, body[at + 1..].parse::<i32>().ok()?);
                    break;
                }
                _ if Some(char::from(byte)) == mark && point.is_none() => point = Some(at),
                _ => return None,
            }
        }
        let (whole, places) = point.map_or((end, 0), |point| (point, end - point - 1));
        if places == 3 && whole <= 3 && !body.starts_with('0') {
            self.relied_on = mark;
        }
        let units = if body.len() < text.len() { -units } else { units };
        let exponent = i64::from(exponent) - places as i64;
        match -exponent {
            _ if whole == 0 => None,
            places @ 0..=18 if places <= self.decimals.into() => Some(Number::reduced(units, places as u8)),
            _ => Numeral::Finite { digits: units.into(), exponent }
                .number(self.decimals)
                .filter(|number| !number.is_zero()),
        }
    }

    fn read(&mut self, line: Line, role: &str, text: &str) -> Result<Numeral> {
        let no_number = || match text {
            "" => line.error(format!("the {role} is missing")),
            _ => line.error(format!("the {role} must be a number, got {}", quoted(text))),
        };
        if let Some(mark) = self.given {
            return numeral(text, mark).ok_or_else(no_number);
        }
        let unclear =
            |what: &str| line.error(format!("the {role} {} {what}; pass decimal='.' or decimal=','", quoted(text)));
        let (mark, found) = match (numeral(text, '.'), numeral(text, ',')) {
            (None, None) => return Err(no_number()),
            (Some(with_point), Some(with_comma)) if with_point == with_comma => return Ok(with_point),
            (Some(with_point), Some(with_comma)) => {
                let mark = self.shown.or(text.contains(self.usual).then_some(self.usual));
                self.relied_on = Some(mark.ok_or_else(|| unclear("could have decimals or thousands"))?);
                self.shown = mark;
                return Ok(if mark == Some('.') { with_point } else { with_comma });
            }
            (Some(found), None) => ('.', found),
            (None, Some(found)) => (',', found),
        };
        if self.relied_on == Some(other_mark(mark)) {
            return Err(unclear("has another decimal mark than numbers before it"));
        }
        self.shown = Some(mark);
        Ok(found)
    }

    fn rounded(&self, line: Line, role: &str, text: &str, numeral: Numeral, output: &mut Output) -> Result<Number> {
        let Numeral::Finite { digits, .. } = numeral else {
            return Err(line.error(format!("the {role} must not be {}", quoted(text))));
        };
        let number = numeral.number(self.decimals);
        let number = number.ok_or_else(|| line.error(format!("the {role} {} is beyond 10^18", quoted(text))))?;
        if number.is_zero() && digits != 0 {
            output.warn("zero", line.number, || format!("the {role} {} is rounded to 0", quoted(text)));
        }
        Ok(number)
    }

    #[inline]
    pub fn finite(&mut self, line: Line, role: &str, text: &str, output: &mut Output) -> Result<Number> {
        match self.plain(text) {
            Some(number) => Ok(number),
            None => self.read(line, role, text).and_then(|numeral| self.rounded(line, role, text, numeral, output)),
        }
    }

    #[inline]
    pub fn capacity(&mut self, line: Line, text: &str, output: &mut Output) -> Result<Number> {
        if let Some(number) = self.plain(text).filter(|number| number.units >= 0) {
            return Ok(number);
        }
        match self.read(line, "capacity", text)? {
            Numeral::Infinite { is_negative: false } => Ok(Number::INFINITY),
            numeral @ Numeral::Finite { digits: 0.., .. } => self.rounded(line, "capacity", text, numeral, output),
            _ => Err(line.error(format!("the capacity must not be negative, got {}", quoted(text)))),
        }
    }

    /// A lower bound, which must not exceed the capacity last read.
    pub fn lower(&mut self, line: Line, text: &str, output: &mut Output) -> Result<Number> {
        let lower = self.finite(line, "lower bound", text, output)?;
        let in_units = |number: Number| number.units_at(Number::MAX_PLACES);
        match output.rows.capacity.last() {
            Some(&capacity) if in_units(lower) > in_units(capacity) => {
                Err(line.error(format!("the lower bound {lower} exceeds the capacity {capacity}")))
            }
            _ => Ok(lower),
        }
    }

    /// The number in units of 10^-18, if it is finite and that fits.
    pub fn finest_units(&mut self, line: Line, role: &str, text: &str) -> Result<Option<i128>> {
        Ok(self.read(line, role, text)?.units(Number::MAX_PLACES))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cut_agrees_with_the_general_reader() {
        let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..100_000 {
            let text: String = (0..random.usize(..22))
                .filter_map(|_| random.choice("00112345567899.-e".chars().collect::<Vec<_>>()))
                .collect();
            let options = Options { decimal: Some('.'), decimals: random.u8(..=18), ..Options::default() };
            if let Some(number) = Numerals::new(&options, '.').plain(&text) {
                assert_eq!(
                    numeral(&text, '.').and_then(|numeral| numeral.number(options.decimals)),
                    Some(number),
                    "{text}"
                );
                taken += 1;
            }
        }
        assert!(taken > 10_000);
    }
}
