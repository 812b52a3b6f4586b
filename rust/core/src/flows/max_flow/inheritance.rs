//! Takes over a network from another method.

use super::CutKeeper;
use crate::engine::NetworkArc;
use crate::flows::method::{Load, Method};
use crate::tools::Direction::Backward;
use crate::tools::{Dart, Node};

impl CutKeeper {
    /// Starts from a flow and any cut. The way back comes first, with the flow's value.
    pub fn with_flow(arcs: impl Iterator<Item = (NetworkArc, i128)>, is_on_source_side: impl Fn(Node) -> bool) -> Self {
        let mut keeper = Self::default();
        for (arc, flow) in arcs {
            let id = keeper.residual.arcs.next_id();
            keeper.add_arc(arc, Load::Empty);
            match keeper.residual.arcs.len() {
                1 => keeper.value = flow,
                _ => keeper.residual.send(Dart::of(id, false), flow),
            }
        }
        for node in keeper.nodes.ids().filter(|&node| is_on_source_side(node)) {
            keeper.nodes[node].side = Backward;
        }
        keeper.crossing =
            keeper.residual.arcs.ids().flat_map(Dart::both).filter(|&dart| keeper.crosses(dart)).collect();
        keeper
    }

    /// Starts without flow, on a network that has a path of infinite capacity.
    pub fn without_limit(arcs: impl Iterator<Item = NetworkArc>) -> Self {
        Self { expects_no_limit: true, ..Self::with_flow(arcs.map(|arc| (arc, 0)), |_| false) }
    }
}
