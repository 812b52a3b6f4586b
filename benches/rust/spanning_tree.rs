//! The simplest rival of the hierarchy: one minimum spanning tree, made anew for each query.

use petgraph::unionfind::UnionFind;

/// `(u, v, length, gradient)`.
type Edge = (usize, usize, f64, f64);

/// A vertex's parent, and the sums on its way to the root.
#[derive(Clone, Copy, Default)]
struct Place {
    parent: usize,
    depth: usize,
    length: f64,
    gradient: f64,
}

/// The least ratio among the cycles that an edge closes with the tree.
pub fn best_ratio(n: usize, edges: impl Iterator<Item = Edge>) -> f64 {
    let (mut edges, mut sets, mut leaving) = (Vec::from_iter(edges), UnionFind::new(n), vec![Vec::new(); n]);
    edges.sort_unstable_by(|a, b| a.2.total_cmp(&b.2));
    edges.retain(|&(u, v, length, gradient)| {
        let joins = sets.union(u, v);
        if joins {
            leaving[u].push((v, length, gradient));
            leaving[v].push((u, length, -gradient));
        }
        !joins
    });
    let mut places = vec![Place { parent: usize::MAX, ..Place::default() }; n];
    let mut stack = Vec::from_iter((0..n).filter(|&vertex| sets.find(vertex) == vertex));
    while let Some(parent) = stack.pop() {
        let above = places[parent];
        for &(child, length, gradient) in leaving[parent].iter().filter(|(child, ..)| *child != above.parent) {
            let (length, gradient) = (above.length + length, above.gradient - gradient);
            places[child] = Place { parent, depth: above.depth + 1, length, gradient };
            stack.push(child);
        }
    }
    let ratio = |&(u, v, length, gradient): &Edge| {
        let (mut a, mut b) = (u, v);
        while a != b {
            let deeper = if places[a].depth > places[b].depth { &mut a } else { &mut b };
            *deeper = places[*deeper].parent;
        }
        let around = places[u].length + places[v].length - 2.0 * places[a].length;
        -(gradient + places[v].gradient - places[u].gradient).abs() / (length + around)
    };
    edges.iter().map(ratio).fold(0.0, f64::min)
}
