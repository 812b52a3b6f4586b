//! Exact decimal numbers: [`Number`] goes in, and [`Value`] and [`Amounts`] come out.

mod amounts;
mod number;
mod order;
mod rounding;
mod scale;
mod value;

pub use amounts::Amounts;
pub(crate) use number::INFINITE;
pub use number::Number;
pub use rounding::{Rounding, Tolerance};
pub use scale::Scale;
pub use value::Value;
pub(crate) use value::{BEYOND_TOTALS, Total};
