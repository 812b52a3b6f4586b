use super::*;
use crate::tools::arena::Id;

impl Cover {
    /// The properties of `thm:dyn_snc`, and those of its three tools.
    pub(crate) fn check(&self, graph: &Multigraph) {
        self.base.check(graph);
        self.sparsifier.check(graph);
        self.top.check(&self.sparsifier.graph);
        let clusters = self.clusters(graph);
        // The bounds of `docs/algorithm.md`.
        let steps = 3 + i128::from(graph.num_nodes().max(1).ilog2());
        let base_depth = steps.saturating_mul(self.radius);
        let terminal_depth = (base_depth + self.radius).saturating_mul(3 * steps);
        for node in graph.nodes() {
            let distances = graph.distances(node, |_| true);
            let holding: Vec<_> = clusters.iter().filter(|cluster| cluster.contains(&node)).collect();
            let ball = || graph.nodes().filter(|&other| distances[other] <= self.radius);
            assert!(holding.iter().any(|cluster| ball().all(|other| cluster.contains(&other))));
            assert!(
                holding
                    .iter()
                    .copied()
                    .flatten()
                    .all(|&other| distances[other] <= base_depth.saturating_add(terminal_depth).saturating_mul(2))
            );
            assert!(holding.len() <= 16);
            for (level, bound) in [(Level::Base, base_depth), (Level::Terminals, terminal_depth)] {
                for piece in self.pieces(level, node) {
                    let (mut route, mut top) = (Vec::new(), node);
                    while let Some(parent) = self.parent(graph, level, piece, top, &mut route) {
                        top = parent;
                    }
                    assert_eq!(graph.follow(node, &route), Some(self.centre(level, piece)));
                    let depth = route.iter().map(|dart| graph.length(dart.arc())).sum::<i128>();
                    assert!(depth <= bound && depth <= self.greatest_depth());
                }
            }
        }
    }
}

#[test]
fn holds_every_ball_after_every_update() {
    for (seed, n, span) in [(1, 30, 30), (2, 160, 3), (3, 60, 8)] {
        let (mut random, work) = (fastrand::Rng::with_seed(seed), &mut Work::default());
        let (mut graph, mut cover) = (Multigraph::with_nodes(n), Cover::new(3));
        for step in 0..n * 3 / 2 + 120 {
            if step > n * 3 / 2 && random.bool() {
                let arc = random.choice(Vec::from_iter(graph.arcs())).unwrap();
                let ends = graph.remove(arc);
                cover.delete(&graph, arc, ends, work);
            } else {
                let tail = step % n;
                let arc = graph.add([tail, (tail + random.usize(1..span)) % n].map(Node::new), random.i128(0..5));
                cover.insert(&graph, arc);
            }
            if step >= n * 3 / 2 {
                cover.settle(&graph, work).unwrap();
                cover.check(&graph);
            }
        }
        assert!(work.stats.cover_rebuilds < 20 && work.stats.cover_terminals > 0 && work.stats.cover_recourse > 0);
    }
}

/// In a tree of high degree a ball grows fast, so pieces must widen for their overlap to stay low.
#[test]
fn a_fresh_cover_has_four_memberships_a_node_at_most() {
    for (seed, n, m) in [(1, 200, 260), (2, 200, 400), (3, 150, 150)] {
        let (mut random, mut graph) = (fastrand::Rng::with_seed(seed), Multigraph::with_nodes(n));
        (0..m).for_each(|_| _ = graph.add([(); 2].map(|()| Node::new(random.usize(..n))), 1));
        let mut cover = Cover::new(1);
        cover.settle(&graph, &mut Work::default()).unwrap();
        cover.check(&graph);
        assert!(graph.nodes().map(|node| cover.pieces(Level::Base, node).count()).sum::<usize>() <= 4 * n);
    }
}

#[test]
fn the_sparsifier_keeps_distances_near_its_scale() {
    let mut graph = Multigraph::with_nodes(60);
    (1..60).for_each(|node| _ = graph.add([node - 1, node].map(Node::new), 1));
    for gap in [3, 7, 12] {
        let mut sparsifier = VertexSparsifier::new(6, 1);
        graph.nodes().step_by(gap).for_each(|node| sparsifier.add_terminal(node));
        sparsifier.settle(&graph);
        sparsifier.check(&graph);
    }
}
