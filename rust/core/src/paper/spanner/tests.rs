use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::tools::arena::Id;

impl Spanner {
    /// The properties of `thm:newSpanner`, but for size and recourse. Returns the members.
    pub(crate) fn check(&self) -> Vec<ArcId> {
        for arc in self.graph.arcs() {
            let path = self.path(arc);
            assert!(self.is_whole(arc) && path.len() <= 3 * self.hops);
            for member in path.iter().map(|dart| dart.arc()) {
                assert!(self.is_member(member) && self.users[member].contains(&arc));
                assert!(length_class(self.graph.length(member)) <= length_class(self.graph.length(arc)));
            }
        }
        self.graph.arcs().filter(|&arc| self.is_member(arc)).collect()
    }
}

#[test]
fn stays_whole_sparse_and_stable_under_attack() {
    for (seed, longest, max_degree) in [(1, 2, 40), (2, 64, 40), (3, 4, 2)] {
        let (mut random, mut spanner) = (fastrand::Rng::with_seed(seed), Spanner::new(40, 5, max_degree));
        let (mut members, mut recourse, mut attacks) = (Vec::new(), 0, 0);
        for step in 0..900 {
            let n = spanner.graph.num_nodes();
            match step % 30 {
                9 | 19 => spanner.delete(*random.choice(&members).unwrap()),
                14 | 24 => spanner.set_length(*random.choice(&members).unwrap(), random.i128(1..longest)),
                29 => {
                    let node = Node::new(random.usize(..n));
                    let moved: Vec<_> = spanner.graph.leaving(node).iter().copied().filter(|_| random.bool()).collect();
                    spanner.split(node, &moved);
                }
                turn => {
                    _ = spanner.insert(
                        [if turn < 9 { 1 } else { n }, n].map(|n| Node::new(random.usize(..n))),
                        random.i128(1..longest),
                    )
                }
            }
            attacks += usize::from(spanner.repair() > 0);
            let now = spanner.check();
            recourse += now.iter().filter(|arc| !members.contains(arc)).count();
            members = now;
        }
        let n = spanner.graph.num_nodes();
        assert!(members.len() <= 6 * n && recourse <= 8 * (n + attacks), "{} {recourse}", members.len());
    }
}

/// The bounds of `docs/algorithm.md`, counted from the paths.
#[test]
fn insertions_keep_each_layers_degree_and_congestion() {
    for (seed, hops, max_degree) in [(1, 5, 2), (2, 3, 4), (3, 2, 8)] {
        let (mut random, mut spanner) = (fastrand::Rng::with_seed(seed), Spanner::new(60, hops, max_degree));
        for step in 0..1500 {
            spanner.insert([if step % 3 == 0 { 1 } else { 60 }, 60].map(|n| Node::new(random.usize(..n))), 1);
        }
        let (mut congestion, mut degrees) = (BTreeMap::new(), BTreeMap::new());
        for arc in spanner.graph.arcs() {
            assert!(spanner.path(arc).len() <= hops);
            if spanner.is_member(arc) {
                let layer = spanner.incremental.layer_of(arc);
                spanner.graph.ends(arc).into_iter().for_each(|end| *degrees.entry((layer, end)).or_insert(0) += 1);
            } else {
                spanner.path(arc).iter().for_each(|dart| *congestion.entry(dart.arc()).or_insert(0) += 1);
            }
        }
        let limit = |member| ((2 * hops * max_degree) >> spanner.incremental.layer_of(member)).max(1);
        assert!(congestion.iter().all(|(&member, &paths)| paths <= limit(member)));
        assert!(degrees.iter().all(|(&(layer, _), &degree)| degree <= 8 << layer));
        assert!(congestion.iter().any(|(&member, &paths)| paths == limit(member)), "the limit should matter");
        assert!(degrees.keys().any(|&(layer, _)| layer > 0), "the hub should overflow into a second layer");
    }
}

/// With 64 nodes the periods are 32, 16, 8, 4, 2 and 1. So the t-th repair reroutes the edges that it finds
/// broken. It also reroutes those whose path leaves the incremental spanner, if that path was made since t
/// was last a multiple of the next longer period.
#[test]
fn repairs_follow_the_schedule() {
    let (mut random, mut spanner) = (fastrand::Rng::with_seed(7), Spanner::new(64, 6, 64));
    for _ in 0..1500 {
        spanner.insert([(); 2].map(|()| Node::new(random.usize(..64))), 1);
    }
    let (lasting, mut made_at) = (BTreeSet::from_iter(spanner.check()), BTreeMap::new());
    let (mut t, mut scheduled) = (0usize, 0);
    while t < 100 {
        let members = spanner.check();
        spanner.delete(*random.choice(&members).unwrap());
        let broken = BTreeSet::from_iter(spanner.graph.arcs().filter(|&arc| !spanner.is_whole(arc)));
        spanner.rerouted.clear();
        spanner.repair();
        if broken.is_empty() {
            continue;
        }
        t += 1;
        let since = if t % 32 == 0 { 0 } else { t - (1 << t.trailing_zeros()) };
        let due = made_at.iter().filter(|&(&arc, &made)| made > since && spanner.graph.contains(arc));
        let due = BTreeSet::from_iter(due.map(|(&arc, _)| arc));
        let rerouted = BTreeSet::from_iter(spanner.rerouted.members().iter().copied());
        assert_eq!(rerouted, &broken | &due);
        scheduled += due.difference(&broken).count();
        for arc in rerouted {
            made_at.remove(&arc);
            if spanner.path(arc).iter().any(|dart| !lasting.contains(&dart.arc())) {
                made_at.insert(arc, t);
            }
        }
    }
    assert!(scheduled > 100, "{scheduled}");
}
