use std::collections::{BTreeMap, BTreeSet};

use super::flat_flow::FlatFlow;
use super::flat_forest::{EdgeState, FlatForest};
use super::*;
use crate::tools::arena::Id;
use crate::tools::union_find::UnionFind;

impl Hierarchy {
    /// Checks every part of every level, after a query.
    fn check(&self) {
        let Some(Reductions { routing, layers, trees, unrouted, .. }) = self.reductions() else { return };
        if unrouted.members().is_empty() && routing.reduced.graph.num_nodes() < 50 {
            routing.covers.iter().for_each(|cover| cover.check(&routing.reduced.graph));
        }
        self.check_flatness(layers);
        layers.check(routing);
        for tree in trees {
            check_portals(layers, &tree.portals);
            tree.auxiliary.check();
            for arc in layers.arcs.ids().filter(|&arc| is_off_tree(layers, &tree.portals, arc)) {
                let crossing = tree.portals.edge(layers, arc).filter(|edge| edge.ends[0] != edge.ends[1]);
                assert_eq!(tree.auxiliary.edge(arc), crossing);
            }
            tree.smaller.check();
        }
    }

    fn ends(&self, dart: Dart) -> [Node; 2] {
        dart.orient(self.graph.edge(dart.arc()).unwrap().0)
    }

    /// `def:lift`: each node is a copy of one vertex, and each arc of a walk with its sums.
    fn check_flatness(&self, layers: &Layers) {
        let (mut same, mut vertex_of) = (UnionFind::default(), BTreeMap::new());
        same.grow(layers.exits.len());
        let alive = || layers.arcs.iter().filter(|(_, flat)| flat.slope.is_some());
        for (_, flat) in alive().filter(|&(arc, _)| layers.walk(arc).is_empty()) {
            let [a, b] = flat.ends.map(|end| same.find(end));
            (a != b).then(|| same.union(a, b));
        }
        for (arc, flat) in alive() {
            let walk = layers.walk(arc);
            assert_eq!(flat.slope, Some(self.graph.slope_of(walk)));
            assert!(walk.windows(2).all(|pair| self.ends(pair[0])[1] == self.ends(pair[1])[0]));
            for (side, dart) in [walk.first(), walk.last()].into_iter().flatten().enumerate() {
                let vertex = self.ends(*dart)[side];
                assert_eq!(*vertex_of.entry(same.find(flat.ends[side])).or_insert(vertex), vertex);
            }
        }
    }

    /// The walk is closed and descends.
    fn check_walk(&self, darts: &[Dart]) {
        assert!(darts.iter().zip(darts.iter().cycle().skip(1)).all(|(&a, &b)| self.ends(a)[1] == self.ends(b)[0]));
        assert!(self.graph.slope_of(darts).gradient < 0);
    }

    /// Each off-tree arc is ranked by the ratio of its own cycle, as summed here arc by arc.
    fn check_ranking(&mut self, work: &mut Work) {
        let ranked = self.candidates(Source::OwnCycles, usize::MAX, 0.0, work).unwrap();
        let Some(Reductions { layers, trees, .. }) = self.reductions() else { return };
        let scores = BTreeMap::from_iter(ranked.iter().flat_map(|(score, walk)| {
            let arcs = BTreeSet::from_iter(walk.off_tree.iter().map(|dart| dart.arc()));
            [((walk.tree, arcs), *score)]
        }));
        for (index, tree) in trees.iter().enumerate() {
            let is_ranked = |&arc: &ArcId| layers.arcs[arc].slope.is_some() && is_off_tree(layers, &tree.portals, arc);
            for arc in layers.arcs.ids().filter(is_ranked) {
                let routed = |dart: Dart| tree.portals.edge(layers, dart.arc()).unwrap().slope.towards(dart);
                let ratio = tree.auxiliary.cycle(arc).map(routed).sum::<Slope>().ratio().abs();
                let arcs = BTreeSet::from_iter(tree.auxiliary.cycle(arc).map(Dart::arc));
                assert_eq!(scores.get(&(index, arcs)).copied().unwrap_or(0.0) as f32, ratio as f32);
            }
        }
    }
}

fn is_off_tree(layers: &Layers, portals: &PortalGraph, arc: ArcId) -> bool {
    !portals.is_tree_arc(layers, arc) && !portals.is_graft(arc)
}

/// `def:BranchFree` and `def:PRG`, against plain walks in the tree.
fn check_portals(layers: &Layers, portals: &PortalGraph) {
    let mut below = Arena::<Node, usize>::filled(portals.forest.places.len(), 0);
    for &node in portals.forest.preorder.iter().rev() {
        assert!(portals.is_portal(node) || below[node] <= 1);
        match portals.forest.places[node].parent.get() {
            Some(parent) => below[parent] += usize::from(portals.is_portal(node) || below[node] > 0),
            None => assert!(portals.is_portal(node)),
        }
    }
    let ends = |dart: &Dart| dart.orient(layers.arcs[dart.arc()].ends);
    for (arc, edge) in layers.arcs.ids().filter_map(|arc| Some((arc, portals.edge(layers, arc)?))) {
        let [before, after] = portals.routing(layers, arc);
        let route = [before, vec![Dart::of(arc, false)], after].concat();
        let sum: Slope = route.iter().map(|&dart| layers.arcs[dart.arc()].slope.unwrap().towards(dart)).sum();
        let outer = [ends(&route[0])[0], ends(&route[route.len() - 1])[1]];
        let inner_portals = route[1..].iter().filter(|dart| portals.is_portal(ends(dart)[0])).count();
        assert!(route.windows(2).all(|pair| ends(&pair[0])[1] == ends(&pair[1])[0]));
        assert!(if edge.ends[0] == edge.ends[1] {
            outer[0] == outer[1] && inner_portals <= 1
        } else {
            outer == edge.ends && inner_portals == 0
        });
        assert_eq!(edge.slope, sum);
    }
}

fn random_edge(random: &mut fastrand::Rng, n: usize) -> ([Node; 2], Slope) {
    let length = 1000 << random.u32(..8);
    ([0, 1].map(|_| Node::new(random.usize(..n))), Slope { length, gradient: random.i128(-length..length) })
}

#[test]
fn every_part_holds_and_the_cycle_is_good_after_every_update() {
    for (seed, n, m, reduction) in [(1, 8, 20, 1), (2, 40, 60, 2), (3, 30, 300, 10), (4, 100, 400, 12)] {
        let (mut random, work) = (fastrand::Rng::with_seed(seed), &mut Work::default());
        let settings = Settings {
            degree: 4 + 4 * (seed as usize - 1),
            reduction: Some(reduction),
            base: 20,
            ..Settings::default()
        };
        let (mut hierarchy, mut exact) = (Hierarchy::new(settings), BestCycle::default());
        let mut target = None;
        for step in 0..m + 120 {
            let arc =
                target.filter(|_| random.bool()).unwrap_or(ArcId::new(if step < m { step } else { random.usize(..m) }));
            let fresh = random_edge(&mut random, n + step / m);
            let edge = match hierarchy.graph.edge(arc) {
                Some((ends, _)) => [None, Some(fresh), Some((ends, fresh.1))][random.usize(..3)],
                None => Some(fresh),
            };
            hierarchy.set(arc, edge);
            exact.set(arc, edge);
            if step < m {
                continue;
            }
            let walks = hierarchy.spelled_candidates(30, 0.0, work).unwrap();
            hierarchy.check();
            walks.iter().for_each(|walk| hierarchy.check_walk(walk));
            hierarchy.check_ranking(work);
            let (cycle, best) = (hierarchy.best_cycle(work).unwrap(), exact.find(1e-9, work).unwrap());
            assert_eq!(cycle.is_some(), best.is_some());
            let Some((cycle, best)) = cycle.zip(best.map(|best| hierarchy.graph.slope_of(best).ratio())) else {
                continue;
            };
            let factor = best / hierarchy.graph.slope_of(&cycle).ratio();
            assert!((0.999..3.0).contains(&factor), "{factor}");
            target = Some(cycle[0].arc());
        }
        assert!(
            work.stats.rerouted_nodes > 0
                && work.stats.portals_added > 0
                && (2..60).contains(&work.stats.hierarchy_rebuilds)
        );
        assert!(m < 100 || (work.stats.smaller_tree_rebuilds > 0 && work.stats.spanner_splits > 0));
    }
}

#[test]
fn the_exact_method_agrees_with_trying_every_cycle() {
    let (mut random, mut exact, mut graph) =
        (fastrand::Rng::with_seed(8), BestCycle::default(), Hierarchy::new(Settings::default()));
    for _ in 0..300 {
        let (arc, edge) = (ArcId::new(random.usize(..7)), (random.u8(..4) > 0).then(|| random_edge(&mut random, 4)));
        exact.set(arc, edge);
        graph.set(arc, edge);
        let ratio_if_closed = |signs: usize| {
            let sign = |arc: ArcId| signs / 3usize.pow(arc.index() as u32) % 3;
            let darts: Vec<_> = graph
                .graph
                .edges()
                .filter(|&(arc, ..)| sign(arc) > 0)
                .map(|(arc, ..)| Dart::of(arc, sign(arc) == 2))
                .collect();
            let sorted_ends =
                |side: usize| darts.iter().map(|&dart| 1u32 << (4 * graph.ends(dart)[side].index())).sum::<u32>();
            if sorted_ends(0) == sorted_ends(1) { graph.graph.slope_of(&darts).ratio() } else { 0.0 }
        };
        let expected = (0..3usize.pow(7)).map(ratio_if_closed).fold(0.0, f64::min);
        let found =
            exact.find(1e-9, &mut Work::default()).unwrap().map_or(0.0, |cycle| graph.graph.slope_of(cycle).ratio());
        assert!((found - expected).abs() < 1e-3, "{found} {expected}");
    }
}

/// Every upward path from a node, as its arcs, ending anywhere.
fn upward_paths(layers: &Layers, start: Node) -> Vec<(Vec<ArcId>, Node)> {
    let (mut paths, mut done) = (vec![(Vec::new(), start)], 0);
    while let Some((path, end)) = paths.get(done).cloned() {
        let exits = layers.exits[end].arcs.clone().map(|arc| ArcId::new(arc as usize));
        paths.extend(exits.map(|arc| ([path.clone(), vec![arc]].concat(), layers.arcs[arc].ends[1])));
        done += 1;
    }
    paths
}

#[test]
fn the_full_family_holds_every_monotone_cycle() {
    let mut steered_apart = 0;
    for seed in 0..6 {
        let (mut random, mut hierarchy) = (fastrand::Rng::with_seed(seed), Hierarchy::new(Settings::default()));
        for tail in 0..14 {
            let slope =
                Slope { length: [3, 4, 14, 200][random.usize(..3) + usize::from(tail % 7 == 6)] - 1, gradient: 1 };
            hierarchy.set(ArcId::new(tail), Some(([tail, (tail + 1) % 14].map(Node::new), slope)));
        }
        let routing = Routing::new(&hierarchy.graph, &Settings::default(), &mut Work::default()).unwrap();
        let layers = Layers::new(&hierarchy.graph, &routing, usize::MAX, &mut Work::default()).unwrap();
        let family = Family::of(&layers);
        let trees: BTreeSet<_> = (0..family.len()).map(|index| family.tree(&layers, index).into_values()).collect();
        // A graph edge closes a monotone cycle between its ends, and a pair edge between its own.
        let pair_edges =
            layers.exits.values().iter().filter(|exits| exits.arcs.len() > 1).flat_map(|exits| exits.arcs.clone());
        let graph_edges = hierarchy.graph.edges().filter_map(|(edge, ..)| layers.graph_edge(edge));
        for closing in pair_edges.map(|arc| ArcId::new(arc as usize)).chain(graph_edges) {
            let [left, right] = layers.arcs[closing].ends.map(|end| upward_paths(&layers, end));
            for ((left, left_end), (right, right_end)) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                let cycle = [left.clone(), right.clone()].concat();
                let starts: BTreeSet<_> = cycle.iter().map(|&arc| layers.arcs[arc].ends[0]).collect();
                if left_end == right_end && starts.len() == cycle.len() && !cycle.contains(&closing) {
                    let holds =
                        |ups: &Vec<ArcId>| cycle.iter().all(|&arc| ups[layers.arcs[arc].ends[0].index()] == arc);
                    assert!(trees.iter().any(holds));
                    steered_apart +=
                        usize::from(!(0..3).any(|index| holds(&family.tree(&layers, index).into_values())));
                }
            }
        }
    }
    assert!(steered_apart > 0, "some cycle should need more than the first trees");
}

#[test]
fn a_folded_cycle_has_the_sums_of_its_edges_and_hides_flow_within_tolerance() {
    let (mut random, work) = (fastrand::Rng::with_seed(5), &mut Work::default());
    let (mut hierarchy, mut flow) = (Hierarchy::new(Settings { base: 20, ..Settings::default() }), FlatFlow::default());
    let (mut hidden, mut largest) = (Arena::<ArcId, i128>::filled(300, 0), 0);
    let tolerance = |arc: ArcId| 200 + 4 * arc.index() as i128;
    for step in 0..400 {
        let (arc, edge) = (ArcId::new(step % 300), random_edge(&mut random, 100));
        if step >= 300 {
            assert_eq!(flow.remove(arc), std::mem::take(&mut hidden[arc]));
        }
        hierarchy.set(arc, Some(edge));
        flow.update(arc, EdgeState { is_present: true, slope: edge.1, tolerance: tolerance(arc) });
        if step < 299 {
            continue;
        }
        let rebuilds = work.stats.hierarchy_rebuilds;
        hierarchy.catch_up(work).unwrap();
        if work.stats.hierarchy_rebuilds > rebuilds {
            flow.clear_forests();
        }
        let walks = [Source::OwnCycles, Source::SmallerGraphs].map(|source| hierarchy.candidates(source, 6, 0.0, work));
        let top = hierarchy.reductions().unwrap();
        for (_, walk) in walks.into_iter().flat_map(Result::unwrap) {
            let tree = &top.trees[walk.tree].portals.forest;
            let darts = net(walk.spelled_out(&top.layers, tree));
            // An edge that has come back between the same ends is on no forest until the next rebuild.
            let Some(cycle) = flow.fold(top, &walk, walk.hops_beyond(0, &top.layers, tree).unwrap_or(0)) else {
                continue;
            };
            let (mut proposal, amount) = (flow.propose(&cycle), random.i128(1..90));
            let folded = proposal.folded.unwrap();
            assert_eq!(folded.gradient, flow.slope_of(&darts).gradient);
            assert!(cycle.slope.length >= flow.slope_of(&darts).length);
            while proposal.folded.unwrap().reach <= amount {
                flow.unfold(&cycle, &mut proposal);
            }
            // What is left out of the proposal can take the step.
            let unlisted =
                net(darts.iter().copied().chain(proposal.darts.iter().map(|dart| dart.reversed())).collect());
            for repeats in unlisted.chunk_by(|a, b| a == b) {
                assert!(repeats.len() as i128 * amount < tolerance(repeats[0].arc()));
            }
            darts.iter().for_each(|dart| hidden[dart.arc()] += dart.signed(amount));
            let mut reports = Vec::new();
            flow.push(&cycle, amount, work);
            flow.report(&mut reports);
            for (arc, change) in reports {
                assert_eq!(std::mem::take(&mut hidden[arc]), change);
                flow.update(arc, flow.edges[arc]);
            }
            largest =
                hidden.iter().fold(largest, |largest, (arc, amount)| largest.max(100 * amount.abs() / tolerance(arc)));
        }
    }
    assert!((50..200).contains(&largest), "each of two forests may hide 100%, and they hid {largest}%");
    assert!(work.stats.detected_edges > 100 && work.stats.detected_edges < work.stats.forest_edges);
}

#[test]
fn the_trees_are_rebuilt_before_they_have_too_many_portals() {
    let (mut random, work) = (fastrand::Rng::with_seed(6), &mut Work::default());
    let mut hierarchy = Hierarchy::new(Settings { reduction: Some(200), ..Settings::default() });
    (0..2000).for_each(|arc| _ = hierarchy.set(ArcId::new(arc), Some(random_edge(&mut random, 500))));
    let portals = |hierarchy: &Hierarchy| {
        let count =
            |tree: &TreeCycles| tree.portals.forest.places.ids().filter(|&node| tree.portals.is_portal(node)).count();
        hierarchy.reductions().unwrap().trees.iter().map(count).sum::<usize>()
    };
    let mut shortest = Vec::from_iter(hierarchy.graph.edges().map(|(arc, _, slope)| (slope.length, arc)));
    shortest.sort_unstable();
    let mut planted = 0;
    for (_, arc) in shortest.into_iter().take(200) {
        let rebuilds = work.stats.hierarchy_rebuilds;
        hierarchy.set(arc, None);
        hierarchy.catch_up(work).unwrap();
        planted = if work.stats.hierarchy_rebuilds > rebuilds { portals(&hierarchy) } else { planted };
        // Each of two trees may gain 4 m/k.
        assert!(portals(&hierarchy) <= planted + 2 * 4 * 10);
    }
    assert!(work.stats.hierarchy_rebuilds > 1);
}

#[test]
fn paths_that_overlap_share_the_allowance_of_their_edges() {
    let (mut hierarchy, work) = (Hierarchy::new(Settings::default()), &mut Work::default());
    let state = EdgeState { is_present: true, slope: Slope { length: 1, gradient: 0 }, tolerance: 600 };
    (0..30).for_each(|arc| _ = hierarchy.set(ArcId::new(arc), Some(([arc, arc + 1].map(Node::new), state.slope))));
    hierarchy.catch_up(work).unwrap();
    let Reductions { layers, trees, .. } = hierarchy.reductions().unwrap();
    for times in 1..4 {
        let mut forest = FlatForest::new(layers, &trees[0].portals.forest, &Arena::filled(30, state));
        let entrance = |arc, side: usize| layers.arcs[layers.graph_edge(ArcId::new(arc)).unwrap()].ends[side];
        let paths = vec![forest.path([entrance(0, 0), entrance(29, 1)]).unwrap(); times];
        let reach = forest.reach(&paths);
        assert_eq!(forest.push(&paths, reach - 1).count(), 0);
        assert!(forest.push(&paths, 2).count() > 0);
    }
}
