//! Large costs beside fine fractions, which 18 digits cannot hold together.
//!
//! A call that is refused changes nothing. So it is first tried as it is, and only if it overflows is it tried again
//! with its costs rounded further. No number that a graph holds is ever rounded again.

use incgraph::Scale;
use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;

use super::numbers::Reader;

#[derive(Clone, Copy, Default)]
pub struct Fitting {
    /// The decimal places to which costs are rounded. They stay fewer than the graph's while it holds a large one.
    pub cost_places: u8,
    /// Of the costs and of the amounts that this attempt has read.
    pub seen: [Scale; 2],
    is_warning_due: bool,
}

impl Fitting {
    pub fn new(decimals: u8) -> Self {
        Self { cost_places: decimals, ..Self::default() }
    }

    #[inline(always)]
    pub fn warn(&mut self, py: Python<'_>) -> PyResult<()> {
        if self.is_warning_due { self.warn_now(py) } else { Ok(()) }
    }

    #[cold]
    fn warn_now(&mut self, py: Python<'_>) -> PyResult<()> {
        // An attempt that stopped at one long number has not seen the largest.
        if self.seen.iter().any(|scale| scale.places > scale.room) {
            return Err(PyOverflowError::new_err("the numbers are out of range: each has at most 18 digits"));
        }
        self.is_warning_due = false;
        py.import("incgraph._numbers")?.call_method1("warn_of_fewer_places", (self.cost_places,)).map(drop)
    }
}

/// What takes in numbers: a graph, or a problem that is solved once.
pub trait Receiver: Sized {
    fn reader(&mut self) -> &mut Reader;

    /// Of the costs and of the amounts that it holds.
    fn held(&mut self) -> [Scale; 2];

    /// Runs a call that reads numbers, and changes nothing if it fails.
    #[inline(always)]
    fn fitted<T>(&mut self, py: Python<'_>, mut attempt: impl FnMut(&mut Self) -> PyResult<T>) -> PyResult<T> {
        let places = self.reader().fitting.cost_places;
        loop {
            self.reader().fitting.seen = Default::default();
            let error = match attempt(self) {
                Ok(outcome) => return Ok(outcome),
                Err(error) => error,
            };
            if let Err(error) = make_room(py, self, error) {
                self.reader().fitting = Fitting::new(places);
                return Err(error);
            }
        }
    }
}

impl Receiver for Reader {
    fn reader(&mut self) -> &mut Reader {
        self
    }

    fn held(&mut self) -> [Scale; 2] {
        Default::default()
    }
}

/// Lowers the places of costs if that is allowed and helps. Otherwise it returns the error, with what would help.
#[cold]
fn make_room(py: Python<'_>, receiver: &mut impl Receiver, error: PyErr) -> PyResult<()> {
    if !error.is_instance_of::<PyOverflowError>(py) {
        return Err(error);
    }
    let (held, reader) = (receiver.held(), receiver.reader());
    let [costs, amounts] = [0, 1].map(|kind| held[kind].with(reader.fitting.seen[kind]));
    let [do_costs_fit, do_amounts_fit] = [costs, amounts].map(|scale| scale.places <= scale.room);
    if do_costs_fit && do_amounts_fit {
        return Err(error);
    }
    let is_harmless = held[0].places <= costs.room && costs.room < reader.fitting.cost_places;
    if do_amounts_fit && is_harmless && reader.may_round_further() {
        reader.fitting = Fitting { is_warning_due: true, ..Fitting::new(costs.room) };
        reader.forget_loss();
        return Ok(());
    }
    let decimals = [costs, amounts].into_iter().filter(|scale| scale.places > scale.room).map(|scale| scale.room).min();
    let (message, decimals) = (error.value(py).to_string(), decimals.unwrap_or(0));
    let lacks_infinity = !do_amounts_fit && !message.contains("math.inf");
    let infinity = if lacks_infinity { ", and a capacity without limit is math.inf" } else { "" };
    Err(PyOverflowError::new_err(format!("{message}; all would fit with decimals={decimals}{infinity}")))
}
