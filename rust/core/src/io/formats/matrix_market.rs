//! Matrix Market: the entry in row i and column j is an edge from i to j, with its value as weight.

use crate::io::lines::{Line, quoted};
use crate::io::numerals::{Numerals, declared_size, numbered_vertex};
use crate::io::{Column, Grammar, Options, Output};
use crate::store::MAX_ITEMS;
use crate::{Error, Number, Result, Vertex};

pub(in crate::io) fn is_banner(line: Line) -> bool {
    let text = line.text.trim_start();
    text.starts_with('%') && text.trim_start_matches('%').to_lowercase().starts_with("matrixmarket")
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

#[derive(Clone, Copy)]
struct Banner {
    is_dense: bool,
    has_values: bool,
    symmetry: Symmetry,
}

impl Banner {
    fn read(line: Line) -> Result<Self> {
        let text = line.text.to_lowercase();
        let [_, "matrix", layout @ ("coordinate" | "array"), field, symmetry] =
            Vec::from_iter(text.split_whitespace())[..]
        else {
            return Err(line.error("expected '%%MatrixMarket matrix coordinate|array FIELD SYMMETRY'"));
        };
        let has_values = match field {
            "real" | "double" | "integer" | "unsigned-integer" => true,
            "pattern" if layout == "coordinate" => false,
            _ => return Err(line.error(format!("entries must be real, integer or pattern, got {}", quoted(field)))),
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            "symmetric" | "hermitian" => Symmetry::Symmetric,
            "skew-symmetric" if has_values => Symmetry::Skew,
            "skew-symmetric" => return Err(line.error("a pattern has no signs, so it cannot be skew-symmetric")),
            _ => return Err(line.error(format!("unknown symmetry {}", quoted(symmetry)))),
        };
        Ok(Self { is_dense: layout == "array", has_values, symmetry })
    }

    /// The first row that a dense matrix stores of a column.
    fn first_row(self, column: Vertex) -> Vertex {
        match self.symmetry {
            Symmetry::General => 1,
            Symmetry::Symmetric => column,
            Symmetry::Skew => column + 1,
        }
    }

    fn size(self, line: Line, words: &[&str]) -> Result<Size> {
        let (rows, columns, entries) = match (words, self.is_dense) {
            (&[rows, columns], true) => (rows, columns, None),
            (&[rows, columns, entries], false) => (rows, columns, Some(declared_size(line, "entries", entries)?)),
            (_, true) => return Err(line.error("expected 'ROWS COLUMNS'")),
            (_, false) => return Err(line.error("expected 'ROWS COLUMNS ENTRIES'")),
        };
        let (rows, columns) = (declared_size(line, "rows", rows)?, declared_size(line, "columns", columns)?);
        let entries = entries.unwrap_or(match self.symmetry {
            Symmetry::General => rows.saturating_mul(columns),
            Symmetry::Symmetric => rows.saturating_mul(rows + 1) / 2,
            Symmetry::Skew => rows.saturating_mul(rows.saturating_sub(1)) / 2,
        });
        if entries > MAX_ITEMS {
            return Err(line.error(format!("{entries} entries are more than the limit of {MAX_ITEMS}")));
        }
        if self.symmetry != Symmetry::General && rows != columns {
            return Err(line.error(format!("a symmetric matrix must be square, got {rows} by {columns}")));
        }
        Ok(Size { rows, columns, entries })
    }
}

#[derive(Clone, Copy)]
struct Size {
    rows: usize,
    columns: usize,
    entries: usize,
}

pub(in crate::io) struct MatrixMarket {
    banner: Option<Banner>,
    size: Option<Size>,
    entries: usize,
    /// The place of the last entry. Those of a dense matrix come column by column.
    place: [Vertex; 2],
    numerals: Numerals,
    skips_weights: bool,
    /// Whether each entry off the diagonal stands for a second one.
    is_mirrored: bool,
    /// Whether the entries have come in order by row, and by column. Either shows that none is repeated.
    are_sorted: [bool; 2],
    /// Whether a dense matrix has had an infinity, and a zero off its diagonal.
    gaps: [bool; 2],
}

fn is_infinity(text: &str) -> bool {
    let word = text.strip_prefix('+').unwrap_or(text);
    word.eq_ignore_ascii_case("inf") || word.eq_ignore_ascii_case("infinity")
}

impl MatrixMarket {
    pub fn new(options: &Options) -> Self {
        Self {
            banner: None,
            size: None,
            entries: 0,
            place: [0, 0],
            numerals: Numerals::new(options, '.'),
            skips_weights: options.weight == Column::Absent,
            is_mirrored: false,
            are_sorted: [true; 2],
            gaps: [false; 2],
        }
    }

    fn begin(&mut self, banner: Banner, output: &mut Output) {
        self.is_mirrored = match banner.symmetry {
            Symmetry::General => false,
            Symmetry::Symmetric => output.note_undirected(),
            Symmetry::Skew => true,
        };
        if self.skips_weights && banner.has_values {
            output.note_skipped("weight");
        }
        self.banner = Some(banner);
    }

    fn value(&mut self, line: Line, text: &str, output: &mut Output) -> Result<Number> {
        self.numerals.finite(line, "value", text, output).or_else(|error| {
            // Fortran writes `1.5D+02`.
            self.numerals.finite(line, "value", &text.replace(['D', 'd'], "e"), output).map_err(|_| error)
        })
    }

    fn entry(&mut self, line: Line, banner: Banner, size: Size, words: &[&str], output: &mut Output) -> Result<()> {
        if self.entries == size.entries {
            return Err(line.error(format!("more entries than the {} declared", size.entries)));
        }
        self.entries += 1;
        let place =
            |row, column| Ok([numbered_vertex(line, row, size.rows)?, numbered_vertex(line, column, size.columns)?]);
        let (ends, value) = match (words, banner.is_dense, banner.has_values) {
            (&[row, column, value], false, true) => (place(row, column)?, Some(value)),
            (&[row, column], false, false) => (place(row, column)?, None),
            (&[value], true, _) => {
                let [row, column] = self.place;
                let stays = column > 0 && row < size.rows as Vertex;
                (if stays { [row + 1, column] } else { [banner.first_row(column + 1), column + 1] }, Some(value))
            }
            (_, true, _) => return Err(line.error("expected one value")),
            (_, _, true) => return Err(line.error("expected 'ROW COLUMN VALUE'")),
            (_, _, false) => return Err(line.error("expected 'ROW COLUMN'")),
        };
        let ([row, column], [last_row, last_column]) = (ends, std::mem::replace(&mut self.place, ends));
        let is_stored_half = banner.symmetry == Symmetry::General || row >= column;
        self.are_sorted[0] &= is_stored_half && (row, column) > (last_row, last_column);
        self.are_sorted[1] &= is_stored_half && (column, row) > (last_column, last_row);
        // As in SciPy, an infinite weight is no edge.
        if value.is_some_and(is_infinity) {
            self.gaps[0] = true;
            return Ok(());
        }
        // Only its value tells whether a dense matrix's entry is an edge.
        let value = value.filter(|_| banner.is_dense || !self.skips_weights);
        let weight = value.map(|text| self.value(line, text, output)).transpose()?;
        if banner.is_dense && weight.is_some_and(Number::is_zero) {
            self.gaps[1] |= row != column;
            return Ok(());
        }
        if banner.symmetry == Symmetry::Skew && row == column && weight.is_some_and(|weight| !weight.is_zero()) {
            return Err(line.error("a skew-symmetric matrix has only zeros on its diagonal"));
        }
        let weight = weight.filter(|_| !self.skips_weights);
        output.push_ends(ends);
        output.rows.weight.extend(weight);
        if self.is_mirrored && row != column {
            let sign = if banner.symmetry == Symmetry::Skew { Number::negated } else { std::convert::identity };
            output.push_ends([column, row]);
            output.rows.weight.extend(weight.map(sign));
        }
        Ok(())
    }

    /// Warns of what programs disagree about.
    fn doubt_entries(&self, output: &mut Output) {
        if self.gaps == [true; 2] {
            output.warn("zeros", 0, || {
                "both zero and infinity are read as no edge; write the matrix as 'coordinate' to keep its zeros".into()
            });
        }
        if self.are_sorted == [false; 2] {
            let rows = output.rows.sources.iter().zip(&output.rows.targets);
            let mut places = Vec::from_iter(rows.map(|(row, column)| row << 32 | column));
            places.sort_unstable();
            if let Some(twice) = places.windows(2).find(|pair| pair[0] == pair[1]) {
                let (row, column) = (twice[0] >> 32, twice[0] as u32);
                output.warn("repeats", 0, || {
                    format!("the entry {row} {column} comes twice, and gives two edges; add them up if they are one")
                });
            }
        }
    }
}

impl Grammar for MatrixMarket {
    fn reading(&self) -> String {
        "Matrix Market".into()
    }

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        let (words, count) = line.words::<4>();
        match (&words[..count], self.banner, self.size) {
            ([], ..) => {}
            (_, None, _) => self.begin(Banner::read(line)?, output),
            ([first, ..], ..) if first.starts_with(['%', '#']) => {}
            (words, Some(banner), None) => self.size = Some(banner.size(line, words)?),
            (words, Some(banner), Some(size)) => self.entry(line, banner, size, words, output)?,
        }
        Ok(())
    }

    fn finish(&mut self, last_line: usize, output: &mut Output) -> Result<()> {
        let missing = match self.size {
            None => "before the matrix's size".into(),
            Some(size) if self.entries < size.entries => {
                format!("after {} of its {} entries", self.entries, size.entries)
            }
            Some(_) => {
                self.doubt_entries(output);
                return Ok(());
            }
        };
        Err(Error::format(Some(last_line), format!("the file ends {missing}")))
    }
}
