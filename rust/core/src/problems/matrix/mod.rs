//! One assignment for a matrix of costs, which never becomes a graph.

mod cells;
#[cfg(test)]
mod tests;

use crate::certificate::Checker;
use crate::flows::dense_assignment::{Placement, Table};
use crate::numbers::{INFINITE, Total};
use crate::work::{Work, memory};
use crate::{Amounts, Edge, Error, Monitor, Number, Prices, Problem, Result, Solution, Value, Vertex, Witness};
use cells::Cells;

/// An assignment as a table. Each row is a source and each column a target, both numbered from 0. Each cell that is not
/// forbidden is an edge, whose id is its position when the table is read row by row.
///
/// ```
/// use incgraph::{CostMatrix, Number};
///
/// let costs = [4.0, 1.5, f64::INFINITY, 2.0, 0.0, 5.0];
/// let jobs = CostMatrix::from_f64([2, 3], &costs, Number::INFINITY, 9)?;
/// let best = jobs.solve()?;
/// assert_eq!(best.value.to_string(), "3.5");
/// jobs.verify(&best)?;
/// # Ok::<(), incgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CostMatrix {
    shape: [usize; 2],
    cells: Cells,
    unassigned: Number,
}

impl CostMatrix {
    /// A matrix of `[rows, columns]`, given row by row. [`Number::INFINITY`] forbids a pair. `unassigned` is what a row
    /// pays to go without, or [`Number::INFINITY`] if none may. O(1) for each cell.
    pub fn new(shape: [usize; 2], costs: &[Number], unassigned: Number) -> Result<Self> {
        Self::read(shape, costs, unassigned, || None, Ok)
    }

    /// As [`Self::new`], for whole costs.
    pub fn from_i64(shape: [usize; 2], costs: &[i64], unassigned: Number) -> Result<Self> {
        Self::read(shape, costs, unassigned, || Cells::of_integers(costs, unassigned), |cost| Ok(cost.into()))
    }

    /// As [`Self::new`], for costs that are read as by [`Number::from_f64`]. NaN forbids a pair too.
    pub fn from_f64(shape: [usize; 2], costs: &[f64], unassigned: Number, places: u8) -> Result<Self> {
        let places = places.min(Number::MAX_PLACES);
        let number = |cost: f64| if cost.is_nan() { Ok(Number::INFINITY) } else { Number::from_f64(cost, places) };
        Self::read(shape, costs, unassigned, || Cells::of_floats(costs, unassigned, places), number)
    }

    /// Where the `short_cut` gives up, each cost is read as a number, which finds a coarser unit or the fault.
    fn read<T: Copy>(
        shape @ [rows, columns]: [usize; 2],
        costs: &[T],
        unassigned: Number,
        short_cut: impl FnOnce() -> Option<Cells>,
        number: impl Fn(T) -> Result<Number>,
    ) -> Result<Self> {
        if rows.checked_mul(columns) != Some(costs.len()) {
            return Err(Error::Invalid(format!("{} costs do not fill {rows} rows of {columns}", costs.len())));
        }
        if u32::try_from(rows.max(columns)).is_err() {
            return Err(Error::Overflow(format!("a matrix of {rows} by {columns} is too large")));
        }
        // The cells, their transpose, and a solver's lists.
        memory::ensure(2 * size_of::<i64>() * costs.len() + memory::PER_ARC * (rows + columns))?;
        let numbers = costs.iter().map(|&cost| number(cost));
        let locate = |cell, error: Error| error.in_row(cell / columns);
        let cells = short_cut().map_or_else(|| Cells::of_numbers(numbers, unassigned, locate), Ok)?;
        Ok(Self { shape, cells, unassigned })
    }

    /// Whether every cost was whole, and so is `unassigned`. O(1).
    pub fn is_whole(&self) -> bool {
        self.cells.places == 0
    }

    /// A float that [`Self::from_f64`] has rounded to zero, if it has noticed one. O(1).
    pub fn vanished_cost(&self) -> Option<f64> {
        self.cells.vanished
    }

    /// The cells that are not forbidden, each with its id. O(1) for each cell.
    pub fn edges(&self) -> impl Iterator<Item = (usize, Edge)> {
        let allowed = self.cells.units.iter().enumerate().filter(|&(_, &units)| units != INFINITE);
        allowed.map(|(id, &units)| {
            let [source, target] = [id / self.shape[1], id % self.shape[1]].map(|end| end as Vertex);
            (id, Edge::new(source, target).with_weight(Number::reduced(units, self.cells.places)))
        })
    }

    /// The cheapest assignment with its proof, or [`Error::Infeasible`] with rows that have too few columns. With k the
    /// lesser side, it takes O(k) for each cell at worst, and on most tables a few passes.
    pub fn solve(&self) -> Result<Solution> {
        self.solve_with(&mut Work::default())
    }

    /// As [`Self::solve`], under a monitor that can stop it.
    pub fn solve_monitored(&self, monitor: Monitor) -> Result<Solution> {
        let mut work = Work::default();
        work.monitor = Some(monitor);
        self.solve_with(&mut work)
    }

    fn solve_with(&self, work: &mut Work) -> Result<Solution> {
        let ([rows, columns], &Cells { ref units, places, largest, .. }) = (self.shape, &self.cells);
        let penalty = (self.unassigned != Number::INFINITY).then(|| self.unassigned.units_at(places) as i64);
        let Placement { column_of, prices } = Table { cells: units, rows, columns, penalty, largest }.solve(work)?;
        let (mut edges, mut pairs, mut unassigned, mut cost) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for (row, column) in column_of.into_iter().enumerate() {
            if let Some(column) = column {
                edges.push(row * columns + column);
                pairs.push([row as Vertex, column as Vertex]);
                cost += i128::from(units[row * columns + column]);
            } else {
                unassigned.push(row as Vertex);
                cost += penalty.map_or(0, i128::from);
            }
        }
        let prices = prices.map(|prices| Prices {
            vertices: (0..prices.len() as Vertex).collect(),
            amounts: Amounts::new(prices.len(), prices.into_iter().enumerate(), places),
        });
        Ok(Solution {
            value: Value::new(Total::new(cost), places),
            num_edges: units.len(),
            witness: Witness::Assignment { edges, pairs, unassigned, prices: Some(prices) },
            shortage: Vec::new(),
            surplus: Vec::new(),
            origin: Default::default(),
        })
    }

    /// Checks a solution without trusting the solver. Fails with [`Error::WrongWitness`]. O(1) for each cell.
    pub fn verify(&self, solution: &Solution) -> Result<()> {
        self.check(|checker| checker.solution(solution))
    }

    /// Checks the witness of [`Error::Infeasible`] likewise.
    pub fn verify_failure(&self, error: &Error) -> Result<()> {
        self.check(|checker| checker.failure(error))
    }

    fn check(&self, check: impl FnOnce(Checker) -> Result<()>) -> Result<()> {
        memory::ensure(self.edges().count() * size_of::<(usize, Edge)>())?;
        let (ids, edges): (Vec<_>, Vec<_>) = self.edges().unzip();
        let sources = Vec::from_iter((0..self.shape[0] as Vertex).map(|row| (row, self.unassigned)));
        let problem = &Problem::Assignment { unassigned: self.unassigned };
        check(Checker { edges: &edges, ids: &ids, sources: &sources, problem })
    }
}
