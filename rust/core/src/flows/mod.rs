//! The default engine's flow solvers: exact methods that stay warm, most of them behind one lazy front.

mod augmenting;
pub(crate) mod dense_assignment;
mod graph_cut;
mod hungarian;
mod lazy;
mod max_flow;
mod method;
mod moves;
mod simplex;
#[cfg(test)]
mod tests;

use crate::engine::{Demands, Dimensions, FlowSolver, Shape};
use crate::tools::word::Word;
use graph_cut::GraphCut;
use hungarian::{FirstMatching, Hungarian};
use lazy::LazySolver;
use method::Method;
use simplex::Simplex;

/// Whether a network of this size needs a method on `i128`.
#[inline]
pub(crate) fn needs_wide_words(size: &Dimensions) -> bool {
    let longest_path = i128::from(size.largest_cost) * (size.nodes as i128 + 1);
    let limit = if matches!(size.shape, Shape::Matching | Shape::Assignment) { i64::PENALTY } else { i64::HALF_HUGE };
    // While changes are being made, old numbers stand beside the new.
    (8 * longest_path).max(4 * size.total_capacity) >= i128::from(limit)
}

/// The network simplex is the fastest on most networks, and the other shapes have methods of their own.
pub(crate) fn solver(size: &Dimensions, demands: &Demands) -> Box<dyn FlowSolver> {
    let is_wide = needs_wide_words(size);
    let method: Box<dyn Method> = match size.shape {
        Shape::Assignment if is_wide => return Box::new(Hungarian::<i128>::new(size.arcs, demands)),
        Shape::Assignment => return Box::new(Hungarian::<i64>::new(size.arcs, demands)),
        Shape::MaxFlow if is_wide => Box::new(GraphCut::<i128>::with_capacity(size.arcs)),
        Shape::MaxFlow => Box::new(GraphCut::<i64>::with_capacity(size.arcs)),
        Shape::Matching if is_wide => Box::new(FirstMatching::<i128>::default()),
        Shape::Matching => Box::new(FirstMatching::<i64>::default()),
        Shape::General if is_wide => Box::new(Simplex::<i128>::new(demands)),
        Shape::General => Box::new(Simplex::<i64>::new(demands)),
    };
    let solver = LazySolver::new(method);
    Box::new(if size.shape == Shape::General { solver.for_min_cost_flow(demands) } else { solver })
}
