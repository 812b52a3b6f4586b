//! Numbers and values are ordered by what they are worth.
//!
//! Neither keeps trailing zeros, so the order agrees with their derived equality. An infinity is the extreme whole
//! number of its type, and needs no case of its own.

use std::cmp::Ordering;

use super::{Number, Total, Value};

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        let places = self.places.max(other.places);
        self.units_at(places).cmp(&other.units_at(places))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        // Scaling the coarser one up could overflow, so the finer one is cut at the coarser's last place.
        let places = self.places.min(other.places);
        let cut = |value: &Self| match value.places - places {
            0 => (value.units, Total::ZERO),
            finer => value.units.div_rem_euclid(Total::new(10).pow(finer.into())),
        };
        cut(self).cmp(&cut(other))
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use std::fmt::Display;

    use super::*;

    /// Compares the printed digits, lined up at the point.
    fn order_of_texts(left: &str, right: &str) -> Ordering {
        let size = |text: &str| {
            let digits = text.trim_start_matches('-');
            let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
            (digits == "inf", whole.len(), whole.to_owned(), fraction.to_owned())
        };
        match (left.starts_with('-'), right.starts_with('-')) {
            (false, false) => size(left).cmp(&size(right)),
            (true, true) => size(right).cmp(&size(left)),
            (left_is_negative, right_is_negative) => right_is_negative.cmp(&left_is_negative),
        }
    }

    fn assert_ordered_as_printed<T: Ord + Display>(items: &[T]) {
        let printed = Vec::from_iter(items.iter().map(|item| (item, item.to_string())));
        for (left, left_text) in &printed {
            for (right, right_text) in &printed {
                let expected = order_of_texts(left_text, right_text);
                let found = (left.cmp(right), left.partial_cmp(right), left == right);
                assert_eq!(found, (expected, Some(expected), expected.is_eq()), "{left} and {right}");
            }
        }
    }

    #[test]
    fn numbers_are_ordered_as_they_print() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20 {
            let mut numbers = vec![Number::INFINITY];
            for units in [i64::MIN, i64::MAX, 0, random.i64(..), random.i64(-999..999)] {
                for _ in 0..12 {
                    // Dropping digits along with their places makes near ties.
                    let dropped = random.u8(..=18);
                    let near = (units / 10i64.pow(dropped.into())).saturating_add(random.i64(-1..=1));
                    numbers.extend([18 - dropped, 0].map(|places| Number::decimal(near, places).unwrap()));
                    numbers.push(Number::decimal(units, dropped).unwrap());
                }
            }
            assert_ordered_as_printed(&numbers);
        }
    }

    #[test]
    fn values_are_ordered_as_they_print() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..20 {
            let mut values = vec![Value::INFINITY, Value::NEG_INFINITY];
            let large = Total::from_words(random.i128(..), random.i128(..));
            for units in [Total::MIN + 1, Total::MAX - 1, Total::ZERO, large, large >> random.u32(..256)] {
                for _ in 0..12 {
                    let dropped = random.u8(..=36);
                    let near = units / Total::new(10).pow(dropped.into()) + random.i128(-1..=1);
                    values.extend([Value::new(near, 36 - dropped), Value::new(near, 0), Value::new(units, dropped)]);
                }
            }
            assert_ordered_as_printed(&values);
        }
    }
}
