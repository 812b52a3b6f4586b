//! Assignment on a full table, by one shortest augmenting path for each row.
//!
//! Each row has a price of at most the cost of going without, and each column one of at most 0. No cell costs less than
//! its two prices together, those in use cost exactly that, and a free column's price is 0. A search scans whole rows,
//! so it needs no heap and no lists of arcs.

use crate::numbers::INFINITE;
use crate::tools::word::Word;
use crate::work::Work;
use crate::{Error, Result, Vertex};

/// The side of the squares in which a table is transposed, so that both copies stay in the cache.
const TILE: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    /// Row by row, with `INFINITE` for a pair that is forbidden.
    pub cells: &'a [i64],
    pub rows: usize,
    pub columns: usize,
    /// What a row pays to go without, if it may.
    pub penalty: Option<i64>,
    /// At least the size of the penalty and of each finite cell.
    pub largest: i64,
}

pub(crate) struct Placement {
    pub column_of: Vec<Option<usize>>,
    /// Of the rows and of the columns.
    pub prices: [Vec<i128>; 2],
}

impl Table<'_> {
    /// Fails with rows that have too few columns among them.
    pub fn solve(self, work: &mut Work) -> Result<Placement> {
        match self.penalty {
            _ if self.rows <= self.columns => Ok(self.place_rows(work)?.0),
            None => Err(Error::Infeasible { cut: (0..=self.columns as Vertex).collect() }),
            // Each row that is too many would search the whole table. The same pairs are best if the columns pay instead.
            Some(penalty) => {
                let turned = Table { cells: &self.transposed(), rows: self.columns, columns: self.rows, ..self };
                let (Placement { prices: [mut of_columns, mut of_rows], .. }, column_of) = turned.place_rows(work)?;
                of_rows.iter_mut().for_each(|price| *price += i128::from(penalty));
                of_columns.iter_mut().for_each(|price| *price -= i128::from(penalty));
                Ok(Placement { column_of, prices: [of_rows, of_columns] })
            }
        }
    }

    fn transposed(self) -> Vec<i64> {
        let mut cells = vec![0; self.cells.len()];
        for top in (0..self.rows).step_by(TILE) {
            let band = &self.cells[top * self.columns..self.rows.min(top + TILE) * self.columns];
            for (column, turned) in cells.chunks_exact_mut(self.rows).enumerate() {
                turned[top..].iter_mut().zip(band.chunks_exact(self.columns)).for_each(|(to, row)| *to = row[column]);
            }
        }
        cells
    }

    /// Also returns the row of each column.
    fn place_rows(self, work: &mut Work) -> Result<(Placement, Vec<Option<usize>>)> {
        // A price is the difference of two paths, each with two cells a row, and a key is twice the sum of a few.
        let keys = 16 * (self.rows as i128 + 1) * i128::from(self.largest);
        if keys < 1 << 59 { Solver::new(self, 1i64 << 60).run(work) } else { Solver::new(self, 1i128 << 120).run(work) }
    }
}

/// A column in a search. Its key is twice its distance, and one more if it is taken, so that a free one wins a tie.
#[derive(Clone, Copy)]
struct Candidate<W> {
    key: W,
    surcharge: W,
    column: u32,
    reached_from: u32,
}

struct Solver<'a, W> {
    table: Table<'a>,
    /// The cost of a forbidden pair. A key that is this large is out of reach.
    far: W,
    row_prices: Vec<W>,
    /// What a column adds to a key: twice minus its price, and one if it is taken.
    surcharges: Vec<W>,
    column_of: Vec<Option<usize>>,
    row_of: Vec<Option<usize>>,
    open: Vec<Candidate<W>>,
    /// The taken columns that the search has passed, each with its distance.
    passed: Vec<(usize, W)>,
    reached_from: Vec<usize>,
}

impl<'a, W: Word> Solver<'a, W> {
    fn new(table: Table<'a>, far: W) -> Self {
        Self {
            table,
            far,
            row_prices: vec![W::ZERO; table.rows],
            surcharges: vec![W::ZERO; table.columns],
            column_of: vec![None; table.rows],
            row_of: vec![None; table.columns],
            open: Vec::new(),
            passed: Vec::new(),
            reached_from: vec![0; table.columns],
        }
    }

    fn run(mut self, work: &mut Work) -> Result<(Placement, Vec<Option<usize>>)> {
        for row in 0..self.table.rows {
            work.spend(self.table.columns)?;
            if !self.place_directly(row) {
                self.search(row, work)?;
            }
        }
        let of_columns = self.surcharges.iter().map(|&surcharge| -Into::<i128>::into(surcharge >> 1));
        let prices = [self.row_prices.into_iter().map(Into::into).collect(), of_columns.collect()];
        Ok((Placement { column_of: self.column_of, prices }, self.row_of))
    }

    fn cells(&self, row: usize) -> &'a [i64] {
        &self.table.cells[row * self.table.columns..][..self.table.columns]
    }

    #[inline(always)]
    fn doubled(cell: i64, far: W) -> W {
        let cost = std::hint::select_unpredictable(cell == INFINITE, far, W::from(cell));
        cost + cost
    }

    /// Most rows need no search, as their best column is free or dearer than going without.
    fn place_directly(&mut self, row: usize) -> bool {
        let (mut least, mut best) = (self.far, 0);
        for (column, (&cell, &surcharge)) in self.cells(row).iter().zip(&self.surcharges).enumerate() {
            let key = Self::doubled(cell, self.far) + surcharge;
            if key < least {
                (least, best) = (key, column);
            }
        }
        if let Some(penalty) = self.table.penalty.map(W::from).filter(|&penalty| penalty + penalty < least) {
            self.row_prices[row] = penalty;
            return true;
        }
        let is_free = least < self.far && self.row_of[best].is_none();
        if is_free {
            (self.row_prices[row], self.reached_from[best]) = (least >> 1, row);
            self.augment(best);
        }
        is_free
    }

    /// Offers a row's cells to the open columns, and returns the least key with its position.
    #[inline]
    fn scan(&mut self, row: usize, offset: W) -> (W, usize) {
        let (cells, far, offset) = (self.cells(row), self.far, offset + offset);
        let (mut least, mut best) = (far, 0);
        for (position, candidate) in self.open.iter_mut().enumerate() {
            let key = Self::doubled(cells[candidate.column as usize], far) + offset + candidate.surcharge;
            let is_nearer = key < candidate.key;
            candidate.key = std::hint::select_unpredictable(is_nearer, key, candidate.key);
            candidate.reached_from = std::hint::select_unpredictable(is_nearer, row as u32, candidate.reached_from);
            if candidate.key < least {
                (least, best) = (candidate.key, position);
            }
        }
        (least, best)
    }

    fn search(&mut self, start: usize, work: &mut Work) -> Result<()> {
        let unreached = |(&surcharge, column)| Candidate { key: self.far, surcharge, column, reached_from: 0 };
        self.open.clear();
        self.open.extend(self.surcharges.iter().zip(0..).map(unreached));
        self.passed.clear();
        // The row that would best go without, and the length of the path that ends so.
        let (mut leaver, mut leaving) = (start, self.far);
        let (mut row, mut distance) = (start, W::ZERO);
        loop {
            work.spend(self.open.len())?;
            let offset = distance - self.row_prices[row];
            if let Some(length) = self.table.penalty.map(|penalty| offset + W::from(penalty))
                && length < leaving
            {
                (leaver, leaving) = (row, length);
            }
            let (least, position) = self.scan(row, offset);
            if self.table.penalty.is_some() && leaving + leaving < least {
                self.reprice(start, leaving);
                self.column_of[leaver].take().into_iter().for_each(|column| self.augment(column));
                return Ok(());
            }
            if least >= self.far {
                return Err(self.shortage(start));
            }
            let nearest = self.open.swap_remove(position);
            let column = nearest.column as usize;
            (distance, self.reached_from[column]) = (least >> 1, nearest.reached_from as usize);
            let Some(owner) = self.row_of[column] else {
                self.reprice(start, distance);
                self.augment(column);
                return Ok(());
            };
            self.passed.push((column, distance));
            row = owner;
        }
    }

    /// Makes the cells of the shortest path cost exactly their prices.
    fn reprice(&mut self, start: usize, length: W) {
        self.row_prices[start] = length;
        for &(column, distance) in &self.passed {
            let rise = length - distance;
            self.surcharges[column] = self.surcharges[column] + rise + rise;
            if let Some(row) = self.row_of[column] {
                self.row_prices[row] = self.row_prices[row] + rise;
            }
        }
    }

    /// Moves each row on the path that ends at this column.
    fn augment(&mut self, end: usize) {
        if self.row_of[end].is_none() {
            self.surcharges[end] = self.surcharges[end] + W::from(1);
        }
        let mut next = Some(end);
        while let Some(column) = next {
            let row = self.reached_from[column];
            self.row_of[column] = Some(row);
            next = self.column_of[row].replace(column);
        }
    }

    /// The rows of a search that has found no free column have one column too few.
    fn shortage(&self, start: usize) -> Error {
        let owners = self.passed.iter().filter_map(|&(column, _)| self.row_of[column]);
        let mut cut = Vec::from_iter(owners.chain([start]).map(|row| row as Vertex));
        cut.sort_unstable();
        Error::Infeasible { cut }
    }
}
