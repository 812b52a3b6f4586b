use super::*;

struct NaiveEdge {
    cell: CellId,
    ends: [usize; 2],
    data: TreeEdge,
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
    let (mut random, mut forest) = (fastrand::Rng::with_seed(7), LinkCutForest::default());
    let vertices: Vec<_> = (0..14).map(|_| forest.add_vertex()).collect();
    let mut edges: Vec<NaiveEdge> = Vec::new();
    for _ in 0..20_000 {
        let (u, v) = (random.usize(..14), random.usize(..14));
        let slope = Slope { length: random.i128(1..9), gradient: random.i128(-9..9) };
        let data = TreeEdge { slope, room: [random.i128(1..9), random.i128(1..9)], allowance: random.i128(1..20) };
        let found = forest.path(vertices[u], vertices[v]);
        let Some(path) = naive_path(&edges, u, v) else {
            assert_eq!(found, None);
            let cell = forest.link(vertices[u], vertices[v], data);
            edges.push(NaiveEdge { cell, ends: [u, v], data, load: Load::default() });
            continue;
        };
        forest.splays.check(vertices[v]);
        let (mut sum, mut room) = (Slope::default(), [UNLIMITED; 2]);
        for &(index, sign) in &path {
            let TreeEdge { slope, room: own, .. } = edges[index].data;
            sum = sum + Slope { gradient: sign * slope.gradient, ..slope };
            room = [0, 1].map(|side| room[side].min(own[side ^ usize::from(sign < 0)]));
        }
        assert_eq!(found, Some((sum, room)));

        let amount = random.i128(-room[1].min(3)..=room[0].min(3));
        forest.push(vertices[u], vertices[v], amount);
        let (mut due, mut full) = (Vec::new(), Vec::new());
        for &(index, sign) in &path {
            let edge = &mut edges[index];
            edge.load = Load { flow: edge.load.flow + sign * amount, traffic: edge.load.traffic + amount.abs() };
            edge.data.room = [edge.data.room[0] - sign * amount, edge.data.room[1] + sign * amount];
            edge.data.allowance -= amount.abs();
            full.extend(edge.data.room.contains(&0).then_some(edge.cell));
            if edge.data.allowance <= 0 {
                due.push(edge.cell);
                edge.data = TreeEdge { room: edge.data.room, ..data };
            }
        }
        assert_eq!(forest.detect(), due);
        due.into_iter().for_each(|cell| forest.update(cell, data.slope, data.allowance));
        assert_eq!(forest.full_edges(vertices[u], vertices[v]), full);
        if !edges.is_empty() && random.usize(..4) == 0 {
            let edge = edges.swap_remove(random.usize(..edges.len()));
            assert_eq!(forest.cut(edge.cell), edge.load);
        }
    }
}

#[test]
fn a_long_path_needs_no_deep_stack() {
    let mut forest = LinkCutForest::default();
    let vertices: Vec<_> = (0..200_000).map(|_| forest.add_vertex()).collect();
    let edge = TreeEdge { slope: Slope { length: 1, gradient: 2 }, room: [5, 5], allowance: UNLIMITED };
    for pair in vertices.windows(2) {
        forest.link(pair[0], pair[1], edge);
    }
    let expected = Slope { length: 199_999, gradient: -399_998 };
    assert_eq!(forest.path(vertices[199_999], vertices[0]), Some((expected, [5, 5])));
}
