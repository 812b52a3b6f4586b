use super::detection::Watched;
use super::*;
use crate::paper::Slope;

struct NaiveEdge {
    cell: CellId,
    ends: [usize; 2],
    sums: Watched,
    load: Load,
}

/// The path as (edge, sign) pairs, by depth-first search.
fn naive_path(edges: &[NaiveEdge], from: usize, to: usize) -> Option<Vec<(usize, i128)>> {
    let mut stack = vec![(from, Vec::new())];
    while let Some((vertex, path)) = stack.pop() {
        if vertex == to {
            return Some(path);
        }
        for (index, edge) in edges.iter().enumerate().filter(|(i, _)| path.iter().all(|(j, _)| i != j)) {
            for (side, sign) in [(0, 1), (1, -1)] {
                if edge.ends[side] == vertex {
                    stack.push((edge.ends[1 - side], [path.clone(), vec![(index, sign)]].concat()));
                }
            }
        }
    }
    None
}

#[test]
fn agrees_with_a_list_of_edges() {
    let (mut random, mut forest) = (fastrand::Rng::with_seed(7), DetectingForest::default());
    let vertices: Vec<_> = (0..14).map(|_| forest.trees.add_vertex()).collect();
    let mut edges: Vec<NaiveEdge> = Vec::new();
    for step in 0..20_000 {
        let (u, v) = (random.usize(..14), random.usize(..14));
        let (slope, allowance) =
            (Slope { length: random.i128(1..9), gradient: random.i128(-9..9) }, random.i128(1..20));
        let (sums, found) = (Watched { slope, allowance }, forest.slope(vertices[u], vertices[v]));
        let Some(path) = naive_path(&edges, u, v) else {
            assert_eq!(found, None);
            let cell = match edges.iter().any(|edge| edge.ends.contains(&u)) {
                true => forest.link(vertices[u], vertices[v], slope, allowance),
                false => forest.trees.hang(vertices[u], vertices[v], false, sums),
            };
            edges.push(NaiveEdge { cell, ends: [u, v], sums, load: Load::default() });
            continue;
        };
        forest.trees.splays.check(vertices[v]);
        let slope_of = |&(index, sign): &(usize, i128)| {
            let slope = edges[index].sums.slope;
            Slope { gradient: sign * slope.gradient, ..slope }
        };
        assert_eq!(found, Some(path.iter().map(slope_of).sum()));
        let listed = forest.trees.between(vertices[u], vertices[v]).edges_where(|_| true);
        assert_eq!(listed, Vec::from_iter(path.iter().map(|&(index, sign)| (edges[index].cell, sign < 0))));

        let (amount, mut due) = (random.i128(-3..=3), Vec::new());
        forest.push(vertices[u], vertices[v], amount);
        for &(index, sign) in &path {
            let edge = &mut edges[index];
            edge.load = Load { flow: edge.load.flow + sign * amount, traffic: edge.load.traffic + amount.abs() };
            edge.sums.allowance -= amount.abs();
            if edge.sums.allowance <= 0 {
                due.push(edge.cell);
                edge.sums = sums;
            }
        }
        assert_eq!(forest.detect(), due);
        due.into_iter().for_each(|cell| forest.update(cell, slope, allowance));
        if step % 50 == 0 {
            let mut visits = 0;
            forest.trees.edit_all(|cell, own, load| {
                let edge = edges.iter_mut().find(|edge| edge.cell == cell).unwrap();
                assert_eq!((*own, load), (edge.sums, edge.load));
                (*own, edge.sums, visits) = (sums, sums, visits + 1);
            });
            assert_eq!(visits, edges.len());
        }
        if !edges.is_empty() && random.usize(..4) == 0 {
            let edge = edges.swap_remove(random.usize(..edges.len()));
            assert_eq!(forest.cut(edge.cell), edge.load);
        }
    }
}

#[test]
fn a_long_path_needs_no_deep_stack() {
    let mut forest = DetectingForest::default();
    let vertices: Vec<_> = (0..200_000).map(|_| forest.trees.add_vertex()).collect();
    for pair in vertices.windows(2) {
        forest.link(pair[0], pair[1], Slope { length: 1, gradient: 2 }, UNLIMITED);
    }
    assert_eq!(forest.slope(vertices[199_999], vertices[0]), Some(Slope { length: 199_999, gradient: -399_998 }));
}
