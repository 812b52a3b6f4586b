//! Tables with lines drawn in them, as Markdown, psql and MySQL have. Each row is handed on as a plain one.

use crate::Result;
use crate::io::lines::Line;
use crate::io::{Format, Grammar, Options, Output};

use super::header::MAX_TITLE_ROWS;

/// What stands between the cells of the rows that are handed on. Unlike a bar, no cell holds it.
const UNIT_SEPARATOR: char = '\x1f';

const BOX_BARS: [char; 4] = ['│', '┃', '║', '┆'];

fn is_bar(c: char) -> bool {
    c == '|' || BOX_BARS.contains(&c)
}

/// Whether the line holds strokes and joints alone.
fn is_drawn(text: &str) -> bool {
    let is_stroke = |c: char| matches!(c, '-' | '=') || (('─'..='╿').contains(&c) && !is_bar(c));
    text.chars().all(|c| is_stroke(c) || is_bar(c) || matches!(c, '+' | ':' | ' ' | '\t')) && text.contains(is_stroke)
}

/// Unlike `| - | - |`, it could be no row.
fn is_rule(text: &str) -> bool {
    is_drawn(text) && (["---", "===", "+-", "-+"].iter().any(|part| text.contains(part)) || !text.contains(['-', '=']))
}

/// The number of `2 rows in set (0.00 sec)`, or of `(2 rows)` in any language.
fn row_count(text: &str) -> Option<usize> {
    let (count, rest) = text.trim().trim_start_matches('(').split_once(' ')?;
    let is_bracketed = text.trim().starts_with('(') && rest.ends_with(')');
    count.parse().ok().filter(|_| (is_bracketed || rest.starts_with("row")) && !rest.contains(is_bar))
}

#[derive(Clone, Copy)]
pub(in crate::io) struct Borders {
    /// The line of the first row.
    top: usize,
    /// The line that sets that row off as a header.
    underline: Option<usize>,
    has_box_bars: bool,
    has_outer_bars: bool,
    /// MySQL's frame, in which `NULL` is an empty cell.
    has_corners: bool,
}

impl Borders {
    pub fn find(sample: &[Line], options: &Options) -> Option<Self> {
        let is_allowed = options.delimiter.is_none_or(|delimiter| delimiter == '|')
            && options.format.is_none_or(|format| format == Format::Csv);
        let lines = Vec::from_iter(sample.iter().filter(|line| is_allowed && !line.is_blank()));
        let drawn = |at: usize| lines.get(at).filter(|line| is_drawn(line.text) && line.text.trim().len() > 2);
        let ruled = |at: usize| drawn(at).filter(|line| is_rule(line.text));
        let is_row = |at: usize| lines[at].text.contains(is_bar) && drawn(at).is_none();
        let frame =
            |at: usize| at.checked_sub(1).and_then(ruled).filter(|line| !line.text.trim().starts_with(['-', '=']));
        let is_top = |at: usize| {
            let follows_row = at > 0 && is_row(at - 1) && lines[at - 1].number + 1 == lines[at].number;
            let has_joint = |line: &&&Line| at == 0 || line.text.contains(|c| !matches!(c, '-' | '=' | ' '));
            is_row(at) && !follows_row && drawn(at + 1).filter(has_joint).or(frame(at)).is_some()
        };
        let top = (0..lines.len().min(MAX_TITLE_ROWS)).find(|&at| is_top(at))?;
        let (first, below) = (lines[top].text.trim(), drawn(top + 1));
        // In a grid, a line follows each row.
        let is_grid = ruled(top + 5).is_some() && ruled(top + 3).map(|line| line.text) == below.map(|line| line.text);
        let has_names = first.contains(|c: char| !is_bar(c) && !c.is_whitespace());
        Some(Self {
            top: if has_names { lines[top].number } else { below.map_or(0, |line| line.number) },
            underline: below.filter(|_| has_names && !is_grid).map(|line| line.number),
            has_box_bars: first.contains(BOX_BARS),
            has_outer_bars: first.starts_with(is_bar) && first.ends_with(is_bar),
            has_corners: frame(top).is_some_and(|line| line.text.trim().starts_with('+')),
        })
    }

    /// `build` makes the reader of the plain rows, from those of the sample and the line of a sure header.
    pub fn around(
        self,
        sample: &[Line],
        options: &Options,
        build: impl FnOnce(&[Line], &Options, Option<usize>) -> Result<Box<dyn Grammar>>,
    ) -> Result<Box<dyn Grammar>> {
        let texts = Vec::from_iter(sample.iter().filter_map(|&line| Some((line.number, self.plain(line)?))));
        let lines = Vec::from_iter(texts.iter().map(|(number, text)| Line { number: *number, text }));
        let comment = options.comment.clone().or(self.has_outer_bars.then(String::new));
        let options = Options { delimiter: Some(UNIT_SEPARATOR), comment, ..options.clone() };
        let inner = build(&lines, &options, self.underline.map(|_| self.top))?;
        Ok(Box::new(Bordered { borders: self, inner, rows: 0, rows_above_rule: None }))
    }

    /// The line without its borders, or `None` if there is nothing else.
    fn plain(self, line: Line) -> Option<String> {
        let is_bar = |c: char| if self.has_box_bars { BOX_BARS.contains(&c) } else { c == '|' };
        let text = line.text.trim();
        let is_underline = Some(line.number) == self.underline || (line.number == self.top && is_drawn(text));
        let is_remark = line.is_remark() && !text.contains(is_bar);
        if is_underline
            || (is_drawn(text) && !text.contains(' '))
            || is_remark
            || is_rule(text)
            || row_count(text).is_some()
        {
            return None;
        }
        let mut text = text.replace("\\|", "\0");
        if self.has_outer_bars {
            let inside = text.strip_prefix(is_bar).unwrap_or(&text);
            text = inside.strip_suffix(is_bar).unwrap_or(inside).into();
        }
        let cells = text.split(is_bar).map(|cell| if self.has_corners && cell.trim() == "NULL" { "" } else { cell });
        Some(Vec::from_iter(cells).join(UNIT_SEPARATOR.encode_utf8(&mut [0; 4])).replace('\0', "|"))
    }
}

struct Bordered {
    borders: Borders,
    inner: Box<dyn Grammar>,
    /// Since the top, or since the last count.
    rows: usize,
    /// How many there were at the first rule below the top, or at the `╞` that ends a header.
    rows_above_rule: Option<usize>,
}

impl Grammar for Bordered {
    fn reading(&self) -> String {
        "a table with borders".into()
    }

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        let Some(text) = self.borders.plain(line) else {
            if let Some(count) = row_count(line.text) {
                let rows = std::mem::take(&mut self.rows).saturating_sub(self.borders.underline.iter().count());
                if rows != count {
                    output
                        .warn("count", line.number, || format!("this counts {count} rows, but {rows} stand above it"));
                }
            } else if line.text.trim_start().starts_with('╞') {
                self.rows_above_rule = Some(self.rows);
            } else if self.rows > 0 && is_drawn(line.text) {
                self.rows_above_rule.get_or_insert(self.rows);
            }
            return Ok(());
        };
        if line.number >= self.borders.top && text.contains(UNIT_SEPARATOR) {
            self.rows += 1;
            if let Some(above @ 2..) = self.rows_above_rule {
                output.warn("rule", line.number, || {
                    format!("a line sets off the first {above} rows, but only one can be a header")
                });
            }
        }
        self.inner.read(Line { text: &text, ..line }, output)
    }

    fn finish(&mut self, last_line: usize, output: &mut Output) -> Result<()> {
        self.inner.finish(last_line, output)
    }
}
