//! The counters that users can read.

/// Declares the counters in two groups, each with a function that lists it.
macro_rules! stats {
    ($($list:ident { $($(#[$doc:meta])* $name:ident,)* })*) => {
        /// Work done so far by one graph.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Stats {
            $($($(#[$doc])* pub $name: u64,)*)*
        }

        impl Stats {
            $(pub(crate) fn $list(&self) -> Vec<(&'static str, u64)> {
                vec![$((stringify!($name), self.$name)),*]
            })*
        }
    };
}

stats! {
    engine_counters {
        /// All work together, in units of some nanoseconds. Budgets count in these.
        work,
        /// Times that a watch started from nothing.
        fresh_solves,
        /// Those of the `fresh_solves` that followed a repair which had used up its budget.
        abandoned_repairs,
        /// Edges scanned by the default engine's searches.
        search_steps,
        /// Pivots of the network simplex.
        simplex_pivots,
        /// Cycles cancelled by the solver that relieves the simplex on deep networks.
        augmentations,
        /// Arcs scanned to keep a lower bound tight between two solves.
        ascent_steps,
        /// Solves, each from the flow of the one before.
        warm_solves,
        /// Solves of a max flow, a matching or an assignment that went over from single paths to passes over all arcs.
        bulk_solves,
        /// Times that one of the default engine's flow solvers gave way to another.
        solver_hand_overs,
        /// Times that a batch switched to an offline algorithm.
        offline_switches,
        /// Cycles along which the interior point method moved flow.
        ipm_steps,
        /// Passes over all arcs for the potentials of a spanning tree.
        ipm_rounds,
        /// Arcs that took the place of a longer one in that tree.
        tree_swaps,
        /// Fractional flows rounded to integers.
        ipm_roundings,
        /// Times that the input outgrew the method's fixed-point format.
        ipm_restarts,
        /// Those of the `ipm_steps` whose cycle came from the hierarchy.
        hierarchy_steps,
        /// Those of the `ipm_steps` whose cycle the hierarchy failed to find.
        hierarchy_misses,
        /// The sum, over the `hierarchy_steps`, of each cycle's gradient over its length, in thousandths,
        /// without the sign, and up to 1.
        hierarchy_quality,
        /// Paths of a link-cut forest along which flow moved.
        forest_paths,
        /// Edges on those paths.
        forest_edges,
        /// Those of the `forest_edges` that were spelled out or detected.
        detected_edges,
        /// Lengths and gradients refreshed after the steps of the interior point method.
        refreshed_edges,
    }
    part_counters {
        /// Rebuilds of a cover's level 0.
        cover_rebuilds,
        /// Vertices placed anew in a cover's trees after deletions.
        cover_recourse,
        /// Terminals added to a cover's level 1.
        cover_terminals,
        /// Vertices placed anew in a vertex sparsifier's trees.
        sparsifier_recourse,
        /// Queries, each of which applies the changes since the one before.
        hierarchy_queries,
        /// Those of the `hierarchy_queries` that rebuilt the top level.
        hierarchy_rebuilds,
        /// Routing trees built, at any level of the recursion.
        tree_rebuilds,
        /// Those of the `tree_rebuilds` below the top level.
        smaller_tree_rebuilds,
        /// Nodes of a routing graph that got new ways up between rebuilds, by the covers' repairs.
        rerouted_nodes,
        /// Portals added between rebuilds.
        portals_added,
        /// Vertex splits in the spanners.
        spanner_splits,
        /// Paths mended by the spanners' repair layers.
        spanner_repairs,
        /// Changes passed to a smaller graph between rebuilds.
        hierarchy_recourse,
    }
}

impl Stats {
    /// Every counter with its name.
    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        [self.engine_counters(), self.part_counters()].concat()
    }
}
