//! Cycles as paths on the flat forest, and the lifting of that forest (`def:TreeLiftPRG`).
//!
//! The forest is never stored whole. Each of its vertices has a name, derived from the name of the
//! vertex in the smaller graph's forest under which it dangles, and a walk says for each hop which
//! names it joins. Names are hashes: a clash can only make the forest less shared, as whoever
//! stores it also keys by the real vertex.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Graph;
use super::layers::Layers;
use super::portals::PortalGraph;
use crate::tools::arena::Id;
use crate::tools::{Dart, Node};

pub(crate) type Name = u64;

pub(super) fn name(parts: impl std::hash::Hash) -> Name {
    // Names feed into further names, so the weak hash is mixed once more (SplitMix64's finaliser).
    let hash = FxBuildHasher.hash_one(parts);
    let hash = (hash ^ (hash >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (hash ^ (hash >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Hop {
    /// `NONE` between two copies of one vertex.
    pub dart: Dart,
    pub names: [Name; 2],
    pub in_forest: bool,
}

/// Closed, and not always simple.
pub(crate) type FlatWalk = Vec<Hop>;

/// A cycle of a graph whose forest is only its vertices.
pub(super) fn off_forest(cycle: impl IntoIterator<Item = (Dart, [Node; 2])>) -> FlatWalk {
    cycle.into_iter().map(|(dart, ends)| Hop { dart, names: ends.map(name), in_forest: false }).collect()
}

/// Brings walks from one portal routed graph to the graph under its routing tree.
pub(super) struct Lift<'a> {
    pub layers: &'a Layers,
    pub portals: &'a PortalGraph,
    /// Keeps this tree's names apart from all others.
    pub salt: Name,
}

impl Lift<'_> {
    /// The name of a node in the subtree that dangles under a copy of a portal.
    fn dangling(&self, under: Name, node: Node) -> Name {
        name((self.salt, under, (!self.portals.is_portal(node)).then_some(node)))
    }

    /// Lifts a walk whose darts are those of portal edges (`lem:LiftTreeCycle`).
    pub fn walk(&self, walk: impl IntoIterator<Item = Hop>) -> FlatWalk {
        let mut lifted = FlatWalk::new();
        for hop in walk {
            let Some(dart) = hop.dart.get() else {
                lifted.push(Hop { names: hop.names.map(|under| name((self.salt, under, None::<Node>))), ..hop });
                continue;
            };
            let [before, after] = dart.orient(self.portals.routing(self.layers, dart.arc()));
            let [from, to] = hop.names;
            dart.orient_path(&before).for_each(|step| self.expand(step, [from, from], true, &mut lifted));
            self.expand(dart, [from, to], hop.in_forest, &mut lifted);
            dart.orient_path(&after).for_each(|step| self.expand(step, [to, to], true, &mut lifted));
        }
        lifted
    }

    /// Replaces a dart of the routing graph by its walk in the original.
    fn expand(&self, dart: Dart, under: [Name; 2], in_forest: bool, lifted: &mut FlatWalk) {
        let ends = dart.orient(self.layers.arcs[dart.arc()].ends);
        let names = [0, 1].map(|side| self.dangling(under[side], ends[side]));
        let walk = self.layers.walk(dart.arc());
        if walk.is_empty() {
            return lifted.push(Hop { dart: Dart::NONE, names, in_forest });
        }
        let name_after = |hops: usize| match hops {
            0 => names[0],
            _ if hops == walk.len() => names[1],
            _ => name((dart.orient(names), dart.arc(), dart.orient([hops, walk.len() - hops]))),
        };
        let hops = dart.orient_path(walk).enumerate();
        lifted.extend(hops.map(|(done, dart)| Hop {
            dart,
            names: [name_after(done), name_after(done + 1)],
            in_forest,
        }));
    }
}

/// What is left of a walk once opposite darts cancel, in order of arcs.
pub(crate) fn net_darts(walk: &[Hop]) -> Vec<Dart> {
    let mut darts: Vec<_> = walk.iter().filter_map(|hop| hop.dart.get()).collect();
    darts.sort_unstable_by_key(|dart| dart.index());
    let mut net: Vec<Dart> = Vec::new();
    for dart in darts {
        if net.pop_if(|last| *last == dart.reversed()).is_none() {
            net.push(dart);
        }
    }
    net
}

/// Splits a circulation into simple cycles. One of them has a ratio at least as good as the whole.
pub(super) fn simple_cycles(graph: &Graph, darts: &[Dart]) -> Vec<Vec<Dart>> {
    let ends = |dart: Dart| dart.orient(graph.edge(dart.arc()).unwrap_or_default().0);
    let mut unused = FxHashMap::<Node, Vec<Dart>>::default();
    darts.iter().for_each(|&dart| unused.entry(ends(dart)[0]).or_default().push(dart));
    let (mut cycles, mut trail, mut position) = (Vec::new(), Vec::new(), FxHashMap::default());
    for mut node in darts.iter().map(|&dart| ends(dart)[0]) {
        while let Some(dart) = unused.get_mut(&node).and_then(Vec::pop) {
            position.insert(node, trail.len());
            trail.push(dart);
            node = ends(dart)[1];
            if let Some(&start) = position.get(&node) {
                trail[start..].iter().for_each(|&dart| _ = position.remove(&ends(dart)[0]));
                cycles.push(trail.split_off(start));
            }
        }
    }
    cycles
}
