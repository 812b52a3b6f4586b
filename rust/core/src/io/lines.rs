//! Cuts pieces of text into numbered lines, which end in LF, CRLF or CR.

use crate::{Error, Result};

pub(super) const MAX_LINE_BYTES: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub fn error(self, message: impl Into<String>) -> Error {
        Error::format(Some(self.number), message)
    }

    /// The first words and their number. `N` should be more than any line has, so that a surplus shows.
    #[inline]
    pub fn words<const N: usize>(self) -> ([&'a str; N], usize) {
        let (mut words, mut count) = ([""; N], 0);
        for (slot, word) in words.iter_mut().zip(self.text.split_ascii_whitespace()) {
            (*slot, count) = (word, count + 1);
        }
        (words, count)
    }

    pub fn is_blank(self) -> bool {
        self.text.trim().is_empty()
    }

    /// Whether it starts as a comment does in most formats.
    pub fn is_remark(self) -> bool {
        self.text.trim_start().starts_with(['#', '%'])
    }
}

/// A file's text as Python would quote it, short enough for a message.
pub(super) fn quoted(text: &str) -> String {
    let end = text.char_indices().nth(40).map_or(text.len(), |(end, _)| end);
    let [quote, other] = if text.contains('\'') && !text.contains('"') { ["\"", "'"] } else { ["'", "\""] };
    let escaped = Vec::from_iter(text[..end].split(other).map(|part| part.escape_debug().to_string())).join(other);
    format!("{quote}{escaped}{}{quote}", if end < text.len() { "..." } else { "" })
}

#[derive(Default)]
pub(super) struct Lines {
    /// The lines handed out.
    pub count: usize,
    unfinished: String,
    /// A line feed that comes next belongs to the last line.
    after_return: bool,
}

impl Lines {
    pub fn feed(&mut self, mut text: &str, mut read: impl FnMut(Line) -> Result<()>) -> Result<()> {
        while !text.is_empty() {
            if std::mem::take(&mut self.after_return) {
                text = text.strip_prefix('\n').unwrap_or(text);
            }
            let end = memchr::memchr3(b'\n', b'\r', 0, text.as_bytes()).unwrap_or(text.len());
            if self.unfinished.len() + end > MAX_LINE_BYTES {
                return Err(self.error(format!("longer than the limit of {MAX_LINE_BYTES} bytes")));
            }
            match text.as_bytes().get(end) {
                None => break,
                Some(0) => return Err(self.error("a NUL byte, so this is not a text file".into())),
                Some(&ending) => self.after_return = ending == b'\r',
            }
            self.emit(&text[..end], &mut read)?;
            text = &text[end + 1..];
        }
        self.unfinished.push_str(text);
        Ok(())
    }

    pub fn finish(&mut self, mut read: impl FnMut(Line) -> Result<()>) -> Result<()> {
        // DOS programs end a file with Ctrl-Z.
        self.unfinished.truncate(self.unfinished.trim_end_matches('\x1a').len());
        if self.unfinished.is_empty() { Ok(()) } else { self.emit("", &mut read) }
    }

    #[inline]
    fn emit(&mut self, end: &str, read: &mut impl FnMut(Line) -> Result<()>) -> Result<()> {
        let joined = (!self.unfinished.is_empty()).then(|| std::mem::take(&mut self.unfinished) + end);
        let text = joined.as_deref().unwrap_or(end);
        self.count += 1;
        // Files that were joined end to end have a byte-order mark on later lines too.
        read(Line { number: self.count, text: text.trim_start_matches('\u{feff}') })
    }

    fn error(&self, message: String) -> Error {
        Error::format(Some(self.count + 1), message)
    }
}
