//! Python's numbers to the core's exact decimals, and back.

use incgraph::{Error, Number, Rounding, Scale, Value};
use numpy::IntoPyArray;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};

use super::fitting::Fitting;
use super::precision::{Marks, Precision};
use crate::runtime::imports::imported;

const DEFAULT_DECIMALS: u8 = 9;

/// A value's `repr`, cut to a length that suits a message.
pub fn shown(value: &Bound<'_, PyAny>) -> String {
    let shown =
        value.py().import("incgraph._text").and_then(|module| module.call_method1("shown", (value,))?.extract());
    shown.unwrap_or_else(|_| "an unprintable object".into())
}

/// Rounds what it reads to `decimals` places, and warns once if that loses a number altogether.
#[derive(Clone, Default)]
pub struct Reader {
    pub decimals: u8,
    pub fitting: Fitting,
    pub marks: Marks,
    lost: Option<String>,
    has_warned: bool,
}

fn out_of_range(name: &str, shown: impl std::fmt::Display) -> PyErr {
    let remedy = if name == "capacity" { "; for no limit, pass math.inf" } else { "" };
    PyOverflowError::new_err(format!("{name} {shown} is out of range: a number has at most 18 digits{remedy}"))
}

/// Whether numbers of this name share the unit of the weights, and not that of the capacities.
#[inline]
fn is_cost(name: &str) -> bool {
    matches!(name, "weight" | "cost" | "unassigned" | "shortage" | "surplus")
}

/// Whether a fraction needs this many significant digits, as the results of calculations do.
#[inline]
fn has_digits(value: f64, digits: u32) -> bool {
    // Most short fractions are thousandths, which saves the logarithm.
    let is_short = |places: i32| {
        let power = 10f64.powi(places);
        (value * power).round() / power == value
    };
    let is_small = value.abs() < 10f64.powi(digits as i32 - 4);
    value.is_finite()
        && value.fract() != 0.0
        && !(is_small && is_short(3))
        && !is_short((digits as i32 - 2 - value.abs().log10().floor() as i32).min(22))
}

impl Reader {
    /// `None` stands for the default, which gives way where costs are large.
    pub fn new(decimals: Option<u8>) -> Self {
        let marks = Marks { has_chosen_decimals: decimals.is_some(), ..Marks::default() };
        let decimals = decimals.unwrap_or(DEFAULT_DECIMALS);
        Self { decimals, fitting: Fitting::new(decimals), marks, ..Self::default() }
    }

    /// Graphs that were saved without the mark have chosen any other number of places.
    pub fn may_round_further(&self) -> bool {
        !self.marks.has_chosen_decimals && self.decimals == DEFAULT_DECIMALS
    }

    /// The decimal places to which numbers of this name are rounded.
    #[inline]
    pub fn places(&self, name: &str) -> u8 {
        if is_cost(name) { self.fitting.cost_places } else { self.decimals }
    }

    /// Notes numbers that this call brings.
    #[inline]
    pub fn note(&mut self, name: &str, scale: Scale) {
        let seen = &mut self.fitting.seen[usize::from(!is_cost(name))];
        *seen = seen.with(scale);
    }

    /// How far the numbers may have been moved, in a graph whose costs leave room for so many places.
    pub fn rounding(&self, room: u8) -> Rounding {
        let cost_places = if self.may_round_further() { room.min(self.decimals) } else { self.decimals };
        self.marks.rounding(cost_places, self.decimals)
    }

    #[inline]
    pub fn read(&mut self, name: &str, value: &Bound<'_, PyAny>) -> PyResult<Number> {
        if let Ok(float) = value.cast::<PyFloat>() {
            return self.read_float(name, float.value());
        }
        if let Some(number) =
            value.extract::<i64>().ok().filter(|units| units.unsigned_abs() <= Number::MAX_UNITS as u64)
        {
            self.note(name, Scale::of(number.into()));
            return Ok(number.into());
        }
        let (text, precision): (String, u8) = imported!(value.py(), "incgraph._numbers", "rounded_with_precision")
            .call1((name, value, self.places(name)))?
            .extract()?;
        if text == "-inf" {
            return self.read_float(name, f64::NEG_INFINITY);
        }
        let Ok(number) = text.parse::<Value>().and_then(Number::try_from) else {
            // With fewer places it may fit.
            let whole_digits = text.trim_start_matches('-').find('.').filter(|&digits| digits <= 18);
            if let Some(digits) = whole_digits {
                self.note(name, Scale { places: self.places(name), room: 18 - digits as u8 });
            }
            return Err(out_of_range(name, shown(value)));
        };
        self.note(name, Scale::of(number));
        self.mark(name, Precision::numbered(precision));
        if number.is_zero() && self.places(name) == self.decimals && value.is_truthy()? {
            self.lost.get_or_insert_with(|| format!("{name} {}", shown(value)));
        }
        Ok(number)
    }

    pub fn read_float(&mut self, name: &str, value: f64) -> PyResult<Number> {
        let number = Number::from_f64(value, self.places(name)).map_err(|error| match error {
            Error::Overflow(_) => out_of_range(name, format_args!("{value:?}")),
            _ => PyValueError::new_err(format!("{name} must not be {}", value.to_string().to_lowercase())),
        })?;
        self.note(name, Scale::of(number));
        if number.is_zero() && value != 0.0 && self.places(name) == self.decimals {
            self.lost.get_or_insert_with(|| format!("{name} {value:?}"));
        }
        if *self.precision(name) == Precision::Exact && (number.to_f64() != value || has_digits(value, 15)) {
            self.mark(name, Precision::Double);
        }
        Ok(number)
    }

    /// Widening would turn 0.1 into 0.100000001.
    pub fn read_single(&mut self, name: &str, value: f32) -> PyResult<Number> {
        let as_printed = value.to_string().parse().unwrap_or(f64::NAN);
        if has_digits(as_printed, 7) {
            self.mark(name, Precision::Single);
        }
        self.read_float(name, as_printed)
    }

    #[inline]
    fn precision(&mut self, name: &str) -> &mut Precision {
        if is_cost(name) { &mut self.marks.weights } else { &mut self.marks.amounts }
    }

    pub fn mark(&mut self, name: &str, precision: Precision) {
        let coarsest = self.precision(name);
        *coarsest = precision.max(*coarsest);
    }

    /// To be called when what was read is not used after all.
    pub fn forget_loss(&mut self) {
        self.lost = None;
    }

    /// To be called before anything changes, as the warning may be raised as an error.
    #[inline(always)]
    pub fn warn(&mut self, py: Python<'_>) -> PyResult<()> {
        self.fitting.warn(py)?;
        if self.lost.is_none() || self.has_warned { Ok(()) } else { self.warn_now(py) }
    }

    #[cold]
    fn warn_now(&mut self, py: Python<'_>) -> PyResult<()> {
        py.import("incgraph._numbers")?.call_method1("warn_of_zero", (self.lost.take(), self.decimals))?;
        self.has_warned = true;
        Ok(())
    }
}

/// How results are shown: as `int` while every input was whole, else as the nearest `float`.
#[derive(Clone, Copy)]
pub struct Style {
    pub whole: bool,
}

impl Style {
    pub fn value<'py>(self, py: Python<'py>, value: impl Into<Value>) -> PyResult<Bound<'py, PyAny>> {
        let value: Value = value.into();
        match value.to_i128().and_then(|units| i64::try_from(units).ok()) {
            _ if !self.whole || !value.is_finite() => Ok(PyFloat::new(py, value.to_f64()).into_any()),
            Some(units) => Ok(PyInt::new(py, units).into_any()),
            // What is held after a what-if with fractions may have some, though the optimum has none.
            None if value.to_string().contains('.') => Ok(PyFloat::new(py, value.to_f64()).into_any()),
            None => py.get_type::<PyInt>().call1((value.to_string(),)),
        }
    }

    /// An array of `int64` or `float64`, or of Python integers where 64 bits are too few.
    pub fn array<'py>(self, py: Python<'py>, values: &[Value]) -> PyResult<Bound<'py, PyAny>> {
        if !self.whole {
            return Ok(Vec::from_iter(values.iter().copied().map(Value::to_f64)).into_pyarray(py).into_any());
        }
        if let Some(units) = values.iter().map(|value| i64::try_from(value.to_i128()?).ok()).collect::<Option<Vec<_>>>()
        {
            return Ok(units.into_pyarray(py).into_any());
        }
        let objects = values.iter().map(|&value| Ok(self.value(py, value)?.unbind())).collect::<PyResult<Vec<_>>>()?;
        Ok(objects.into_pyarray(py).into_any())
    }
}

/// An `int`, a `float` where that prints as the number does, or else a `Decimal`.
pub fn exact_number(py: Python<'_>, number: Number) -> PyResult<Bound<'_, PyAny>> {
    match (number.to_i64(), number.to_faithful_f64()) {
        (Some(whole), _) => Ok(PyInt::new(py, whole).into_any()),
        (None, Some(float)) => Ok(PyFloat::new(py, float).into_any()),
        (None, None) => py.import("decimal")?.call_method1("Decimal", (number.to_string(),)),
    }
}

/// An array of `int64`, of `float64` or of objects: the first that loses nothing.
pub fn exact_array<'py>(py: Python<'py>, numbers: &[Number], style: Style) -> PyResult<Bound<'py, PyAny>> {
    let whole = |number: &Number| number.to_i64().filter(|_| style.whole);
    if let Some(integers) = numbers.iter().map(whole).collect::<Option<Vec<_>>>() {
        return Ok(integers.into_pyarray(py).into_any());
    }
    if let Some(floats) = numbers.iter().copied().map(Number::to_faithful_f64).collect::<Option<Vec<_>>>() {
        return Ok(floats.into_pyarray(py).into_any());
    }
    let objects = numbers.iter().map(|&number| Ok(exact_number(py, number)?.unbind())).collect::<PyResult<Vec<_>>>()?;
    Ok(objects.into_pyarray(py).into_any())
}
