//! Numbers the labels that are not plain integers, from `Vertex::MIN` upwards.

use rustc_hash::FxHashMap;

use crate::Vertex;

/// A name of up to 16 bytes as its own key. No name has a NUL, so zeros can pad it.
pub(super) type ShortName = [u8; 16];

/// The integer that prints as exactly this text, unlike `007`, `+7` and `-0`.
#[inline]
pub(super) fn plain_integer(text: &str) -> Option<Vertex> {
    let is_plain = text == "0" || matches!(text.as_bytes(), [b'1'..=b'9', ..] | [b'-', b'1'..=b'9', ..]);
    is_plain.then(|| text.parse().ok())?.filter(|&vertex| vertex >= Vertex::MIN / 2)
}

/// The integer that text such as `2.0` or `2e+00` stands for, as programs write ids among floats.
pub(super) fn whole_float(text: &str) -> Option<Vertex> {
    let could_be =
        text.starts_with(|c: char| c.is_ascii_digit() || c == '-') && (text.contains('.') || text.contains("e+"));
    let float: f64 = could_be.then(|| text.parse().ok())??;
    (float.fract() == 0.0 && float.abs() < 1e18).then_some(float as Vertex)
}

#[inline]
pub(super) fn short_name(text: &str) -> Option<ShortName> {
    let mut name = ShortName::default();
    name.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
    Some(name)
}

#[derive(Default)]
pub(super) struct Numbering {
    short: FxHashMap<ShortName, Vertex>,
    long: FxHashMap<Box<str>, Vertex>,
}

fn append(names: &mut Vec<String>, name: &str) -> Vertex {
    names.push(name.into());
    Vertex::MIN + (names.len() - 1) as Vertex
}

impl Numbering {
    #[inline]
    pub fn of_short(&mut self, name: ShortName, names: &mut Vec<String>) -> Vertex {
        *self.short.entry(name).or_insert_with(|| append(names, String::from_utf8_lossy(&name).trim_end_matches('\0')))
    }

    pub fn knows(&self, name: &str) -> bool {
        short_name(name).map_or_else(|| self.long.contains_key(name), |name| self.short.contains_key(&name))
    }

    pub fn of_label(&mut self, label: &str, names: &mut Vec<String>) -> Vertex {
        plain_integer(label).unwrap_or_else(|| match short_name(label) {
            Some(name) => self.of_short(name, names),
            None => self.of_long(label, names),
        })
    }

    pub fn of_long(&mut self, name: &str, names: &mut Vec<String>) -> Vertex {
        let known = self.long.get(name).copied();
        known.unwrap_or_else(|| *self.long.entry(name.into()).or_insert(append(names, name)))
    }
}
