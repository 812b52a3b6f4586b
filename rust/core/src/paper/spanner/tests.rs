use super::*;
use crate::tools::arena::Id;

impl Spanner {
    /// The properties of `thm:newSpanner`, but for size and recourse. Returns the members.
    pub(crate) fn check(&self) -> Vec<ArcId> {
        self.incremental.check();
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
        assert!(spanner.incremental.check() > 1, "the hub should overflow into a second layer");
    }
}
