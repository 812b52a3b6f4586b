//! The envelope of a saved graph, and the few kinds of item inside it.
//!
//! | bytes | content |
//! | --- | --- |
//! | 8 | `\x89incgr\r\n` |
//! | 4 | the version |
//! | 8 | the length of the body |
//! | any | the body |
//! | 4 | the CRC-32 of all before it |
//!
//! These are little-endian. In the body, integers are LEB128, and signed ones zigzag-coded first.

use crate::{Error, Number, Result, Value};

const MAGIC: [u8; 8] = *b"\x89incgr\r\n";
/// The version that is written. Every one from 1 on is read.
const VERSION: u32 = 4;
const HEADER_BYTES: usize = 20;

pub(super) fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::format(None, format!("the saved graph is damaged: {reason}"))
}

pub(super) struct Writer(Vec<u8>);

impl Writer {
    pub fn new() -> Self {
        Self([&MAGIC[..], &VERSION.to_le_bytes(), &[0; 8]].concat())
    }

    pub fn finish(mut self) -> Vec<u8> {
        let length = (self.0.len() - HEADER_BYTES) as u64;
        self.0[HEADER_BYTES - 8..HEADER_BYTES].copy_from_slice(&length.to_le_bytes());
        self.0.extend(crc32fast::hash(&self.0).to_le_bytes());
        self.0
    }

    pub fn unsigned(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    pub fn count(&mut self, count: usize) {
        self.unsigned(count as u64);
    }

    /// 0 for none, or else one more than the count.
    pub fn optional(&mut self, count: Option<usize>) {
        self.count(count.map_or(0, |count| count.saturating_add(1).min(usize::MAX - 1)));
    }

    pub fn signed(&mut self, value: i64) {
        self.unsigned(((value << 1) ^ (value >> 63)) as u64);
    }

    /// The places, then the units; infinity is 255 places alone.
    pub fn number(&mut self, number: Number) {
        if number == Number::INFINITY {
            return self.count(255);
        }
        self.count(number.places.into());
        self.signed(number.units);
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.0.extend(bytes);
    }

    /// As decimal text, which is empty for none.
    pub fn value(&mut self, value: Option<Value>) {
        self.bytes(value.map(|value| value.to_string()).unwrap_or_default().as_bytes());
    }

    pub fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.count(items.len());
        items.iter().for_each(|item| write(self, item));
    }
}

/// The part of the body that is still to be read.
pub(super) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    /// Also returns the version.
    pub fn new(saved: &'a [u8]) -> Result<(Self, u32)> {
        let cut_short = || damaged("it is cut short");
        let rest = saved.strip_prefix(&MAGIC).ok_or_else(|| Error::format(None, "this is not a saved graph"))?;
        let (&version, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
        let version = u32::from_le_bytes(version);
        if !(1..=VERSION).contains(&version) {
            let advice = if version > VERSION { "a later release of incgraph saved it, or " } else { "" };
            let message = format!("the graph has format version {version}, not 1 to {VERSION}: {advice}it is damaged");
            return Err(Error::format(None, message));
        }
        let (&length, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
        let (body, &checksum) = rest.split_last_chunk().ok_or_else(cut_short)?;
        if (body.len() as u64) < u64::from_le_bytes(length) {
            return Err(cut_short());
        }
        if crc32fast::hash(&saved[..HEADER_BYTES + body.len()]) != u32::from_le_bytes(checksum) {
            return Err(damaged("its checksum is wrong"));
        }
        Ok((Self(body), version))
    }

    pub fn finish(self) -> Result<()> {
        if self.0.is_empty() { Ok(()) } else { Err(damaged("bytes follow its end")) }
    }

    pub fn unsigned(&mut self) -> Result<u64> {
        let last =
            self.0.iter().take(10).position(|&byte| byte < 0x80).ok_or_else(|| damaged("a number has no end"))?;
        let (digits, rest) = self.0.split_at(last + 1);
        self.0 = rest;
        Ok(digits.iter().rev().fold(0, |value, &byte| value << 7 | u64::from(byte & 0x7f)))
    }

    pub fn below(&mut self, limit: usize) -> Result<usize> {
        let count = usize::try_from(self.unsigned()?).ok().filter(|&count| count < limit);
        count.ok_or_else(|| damaged("an index is out of range"))
    }

    /// The number of items that follow. Each takes a byte at least.
    pub fn count(&mut self) -> Result<usize> {
        let count = self.below(usize::MAX)?;
        if count <= self.0.len() { Ok(count) } else { Err(damaged("a list is longer than the file")) }
    }

    pub fn optional(&mut self, limit: usize) -> Result<Option<usize>> {
        Ok(self.below(limit.saturating_add(1))?.checked_sub(1))
    }

    pub fn choice<T: Copy>(&mut self, choices: &[T]) -> Result<T> {
        Ok(choices[self.below(choices.len())?])
    }

    pub fn signed(&mut self) -> Result<i64> {
        let value = self.unsigned()?;
        Ok((value >> 1) as i64 ^ -((value & 1) as i64))
    }

    pub fn number(&mut self) -> Result<Number> {
        match self.below(256)? as u8 {
            255 => Ok(Number::INFINITY),
            places => Number::decimal(self.signed()?, places),
        }
    }

    pub fn bytes(&mut self) -> Result<&'a [u8]> {
        let length = self.count()?;
        let (bytes, rest) = self.0.split_at(length);
        self.0 = rest;
        Ok(bytes)
    }

    pub fn optional_value(&mut self) -> Result<Option<Value>> {
        let text = self.bytes()?;
        let value = || str::from_utf8(text).ok()?.parse().ok();
        (!text.is_empty()).then(|| value().ok_or_else(|| damaged("a value is no number"))).transpose()
    }

    pub fn value(&mut self) -> Result<Value> {
        self.optional_value()?.ok_or_else(|| damaged("a value is missing"))
    }

    pub fn flag(&mut self) -> Result<bool> {
        self.choice(&[false, true])
    }
}
