//! The spanning tree on the link-cut forest, while its cycles are long (`thm:flow_maint`).
//!
//! A path's sums give the potential along it to second order, with the flow that the forest hides. Within a round an
//! arc is refreshed only when `Detect` names it.

use super::survey::least_descent;
use super::tree::{SpanningTree, is_much_shorter};
use crate::Result;
use crate::paper::effort::{PATH_WORK, REFRESH_WORK};
use crate::paper::ipm::iterate::Iterate;
use crate::paper::link_cut::{CellId, LinkCutForest, Load, Path, Sums};
use crate::paper::slope::{to_float, to_whole};
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

/// An arc is detected once its flow has moved by this share of its slack, and spelled out for a step that large. So
/// half of the slack is always left, and the second order is good enough.
const DRIFT: f64 = 0.25;

/// Edges are spelled out for a step this many times as large, as the step may grow once they are.
const HEADROOM: f64 = 1.25;

#[derive(Clone, Copy, Debug)]
struct Expansion {
    cost: i128,
    /// The barrier's first and second derivative.
    gradient: f64,
    curvature: f64,
    /// The flow that may yet move `[along, against]` before an edge is detected.
    allowances: [f64; 2],
    /// The least, each as at its last refresh.
    slack: f64,
    edges: u32,
}

impl Sums for Expansion {
    const EMPTY: Self =
        Self { cost: 0, gradient: 0.0, curvature: 0.0, allowances: [f64::MAX; 2], slack: f64::MAX, edges: 0 };

    #[inline]
    fn join(self, other: &Self) -> Self {
        let least = |a: f64, b: f64| if a < b { a } else { b };
        Self {
            cost: self.cost + other.cost,
            gradient: self.gradient + other.gradient,
            curvature: self.curvature + other.curvature,
            allowances: [
                least(self.allowances[0], other.allowances[0]),
                least(self.allowances[1], other.allowances[1]),
            ],
            slack: least(self.slack, other.slack),
            edges: self.edges + other.edges,
        }
    }

    #[inline]
    fn mirror(&mut self) {
        (self.cost, self.gradient) = (-self.cost, -self.gradient);
        self.allowances.reverse();
    }

    #[inline]
    fn carry(&mut self, load: Load) {
        let flow = to_float(load.flow);
        self.gradient += self.curvature * flow;
        self.allowances = [self.allowances[0] - flow, self.allowances[1] + flow];
    }
}

impl Expansion {
    /// An edge that is spelled out. It adds nothing to its path, and is detected after the step.
    const SPELLED_OUT: Self = Self { allowances: [f64::MIN; 2], edges: 1, ..Self::EMPTY };

    #[inline]
    fn of(arc: ArcId, iterate: &Iterate) -> Self {
        let [x, y] = iterate.arcs[arc].slacks.map(to_float);
        let (below, above, slack) = (x.recip(), y.recip(), x.min(y));
        let (cost, curvature) = (iterate.arcs[arc].cost.into(), below * below + above * above);
        Self { cost, gradient: above - below, curvature, allowances: [DRIFT * slack; 2], slack, edges: 1 }
    }
}

#[derive(Clone, Copy, Default)]
struct Member {
    arc: ArcId,
    /// The flow on its edge that the iterate knows.
    reported: i128,
}

impl Member {
    /// Gives the iterate the flow that the edge hides.
    #[inline]
    fn settle(&mut self, load: Load, iterate: &mut Iterate) -> ArcId {
        iterate.take((self.arc, load.flow.wrapping_sub(std::mem::replace(&mut self.reported, load.flow))));
        self.arc
    }
}

pub(super) struct FoldedTree {
    forest: LinkCutForest<Expansion>,
    vertices: Arena<Node, CellId>,
    members: Arena<CellId, Member>,
    /// The part of a cycle that is spelled out.
    darts: Vec<Dart>,
}

impl FoldedTree {
    pub fn new(tree: &mut SpanningTree, iterate: &Iterate) -> Self {
        let (mut forest, mut members) = (LinkCutForest::default(), Arena::default());
        let vertices: Arena<Node, CellId> = (0..tree.len()).map(|_| forest.add_vertex()).collect();
        for (node, parent, up) in tree.downwards(iterate) {
            let edge = forest.hang(vertices[node], vertices[parent], up.is_against(), Expansion::of(up.arc(), iterate));
            *members.entry(edge) = Member { arc: up.arc(), reported: 0 };
        }
        Self { forest, vertices, members, darts: Vec::new() }
    }

    /// Ends a round: gives the iterate all hidden flow, and the tree its present arcs.
    pub fn flush(&mut self, tree: &mut SpanningTree, iterate: &mut Iterate, work: &mut Work) -> Result<()> {
        let mut arcs = Vec::with_capacity(tree.len());
        self.forest.edit_all(|edge, sums, load| {
            let arc = self.members[edge].settle(load, iterate);
            *sums = Expansion::of(arc, iterate);
            arcs.push(arc);
        });
        tree.replace(arcs);
        work.spend(REFRESH_WORK * tree.len())
    }

    /// Steps around the cycle of a dart if that is still good, and swaps the dart in if it is short. Returns the
    /// number of the cycle's edges.
    pub fn work_on(&mut self, dart: Dart, iterate: &mut Iterate, work: &mut Work) -> Result<usize> {
        let [to, from] = dart.orient(iterate.arcs[dart.arc()].ends).map(|end| self.vertices[end]);
        let mut path = self.forest.between(from, to);
        self.darts.clear();
        self.darts.push(dart);
        let amount = best_amount(&mut self.darts, &mut path, &mut self.members, iterate);
        iterate.take((dart.arc(), dart.signed(amount)));
        path.push(amount);
        let (edges, mut detected) = (path.sums().edges, 0);
        path.edit_where(
            |sums| sums.allowances[0] < 0.0 || sums.allowances[1] < 0.0,
            |(edge, _), sums, load| {
                *sums = Expansion::of(self.members[edge].settle(load, iterate), iterate);
                detected += 1;
            },
        );
        if amount > 0 {
            work.stats.ipm_steps += 1;
            work.stats.forest_paths += 1;
            work.stats.forest_edges += u64::from(edges);
            work.stats.detected_edges += detected as u64;
            work.stats.refreshed_edges += detected as u64 + 1;
        }
        let least = path.sums().slack;
        if is_much_shorter(iterate.arcs[dart.arc()].slack(), to_whole(least)) {
            let (longest, _) = path.edges_where(|sums| sums.slack <= least)[0];
            self.swap(longest, dart.arc(), iterate);
            work.stats.tree_swaps += 1;
        }
        work.spend(PATH_WORK * (1 + detected)).map(|()| edges as usize + 1)
    }

    fn swap(&mut self, leaving: CellId, arc: ArcId, iterate: &mut Iterate) {
        self.members[leaving].settle(self.forest.cut(leaving), iterate);
        let [tail, head] = iterate.arcs[arc].ends.map(|end| self.vertices[end]);
        let edge = self.forest.link(tail, head, Expansion::of(arc, iterate));
        *self.members.entry(edge) = Member { arc, reported: 0 };
    }

    /// Each edge hides no more than its allowance, and knows the gradient at its true flow to second order.
    #[cfg(test)]
    pub fn check(&mut self, iterate: &Iterate) {
        self.forest.edit_all(|edge, sums, load| {
            let Member { arc, reported } = self.members[edge];
            let (hidden, [x, y]) = (to_float(load.flow - reported), iterate.arcs[arc].slacks.map(to_float));
            assert!(hidden.abs() <= 1.001 * DRIFT * x.min(y));
            let gradient = (y - hidden).recip() - (x + hidden).recip();
            assert!((sums.gradient - gradient).abs() <= 2.0 * DRIFT * DRIFT * (x.recip() + y.recip()));
        });
    }
}

/// The best amount for the cycle of one dart and a path, or 0 if that is not worth a step. The edges that it would change
/// much are spelled out, and join the `darts`.
fn best_amount(
    darts: &mut Vec<Dart>,
    path: &mut Path<Expansion>,
    members: &mut Arena<CellId, Member>,
    iterate: &mut Iterate,
) -> i128 {
    let mut descent = least_descent(darts[0].orient(iterate.arcs[darts[0].arc()].slacks));
    loop {
        let rest = path.sums();
        let line = iterate.along_with(darts, rest.cost);
        line.add_price(rest.gradient);
        if rest.curvature > 0.0 {
            // Arcs that are all as tight as the tightest, and together as curved as the real ones.
            line.add_arc([to_whole(rest.slack); 2], rest.curvature * rest.slack * rest.slack / 2.0);
        }
        let amount = line.step(std::mem::take(&mut descent), 0.0);
        let needed = to_float(amount) / DRIFT;
        if needed <= rest.slack {
            return amount;
        }
        path.edit_where(
            |sums| sums.slack < HEADROOM * needed,
            |(edge, is_against), sums, load| {
                *sums = Expansion::SPELLED_OUT;
                darts.push(Dart::of(members[edge].settle(load, iterate), is_against));
            },
        );
    }
}
