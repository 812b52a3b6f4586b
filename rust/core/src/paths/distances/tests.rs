//! Long lives of a watch of distances, against a copy that has solved from nothing and the checker.

use std::collections::BTreeMap;

use crate::{
    Changes, Cycles, Edge, Engine, Error, Event, Goal, IncrementalGraph, Number, Problem, Update, Value, Vertex,
    WatchId,
};

type Table = BTreeMap<Vertex, Value>;

struct Life {
    graph: IncrementalGraph,
    watch: WatchId,
    random: fastrand::Rng,
    vertices: i64,
    weights: std::ops::Range<i64>,
    /// How many checks found `[distances, a cycle]`.
    seen: [usize; 2],
}

fn table(graph: &mut IncrementalGraph, watch: WatchId) -> Option<Table> {
    let vertices = graph.vertices().to_vec();
    graph.num_reachable(watch).ok()?;
    Some(vertices.into_iter().filter_map(|vertex| Some((vertex, graph.distance(watch, vertex).unwrap()?))).collect())
}

impl Life {
    fn change(&mut self) {
        let Self { graph, random, .. } = self;
        let weight = Number::decimal(random.i64(self.weights.clone()), u8::from(random.u8(..200) == 0)).unwrap();
        let (ends, ids) = ([(); 2].map(|()| random.i64(0..self.vertices)), Vec::from_iter(graph.edge_ids()));
        match random.choice(ids.iter().copied()).filter(|_| random.usize(..5 * self.vertices as usize) < ids.len()) {
            None => graph.insert_edge(Edge::new(ends[0], ends[1]).with_weight(weight)).map(drop),
            Some(_) if random.u8(..10) == 0 && ends[0] > 1 && graph.contains(ends[0]) => {
                graph.remove_vertex(ends[0]).map(drop)
            }
            Some(id) if random.bool() => graph.remove_edge(id).map(drop),
            Some(id) => graph.update_edge(id, Update::new().with_weight(weight)).map(drop),
        }
        .unwrap();
    }

    /// One change or transaction, and perhaps a reading of the changes into `known`.
    fn step(&mut self, known: &mut Table) {
        let (before, watch, events) = (table(&mut self.graph, self.watch), self.watch, self.graph.num_events());
        let transaction = (self.random.u8(..4) == 0).then(|| self.graph.begin_transaction());
        (0..if transaction.is_some() { 9 } else { 1 }).for_each(|_| self.change());
        transaction.into_iter().for_each(|transaction| _ = self.graph.commit(transaction).unwrap());
        let (after, events) = (table(&mut self.graph, watch), self.graph.history()[events..].to_vec());
        assert_eq!(after, table(&mut self.graph.clone(), watch));
        self.seen[usize::from(after.is_none())] += 1;
        let Some(after) = after else {
            assert_eq!(events.len(), usize::from(before.is_some()));
            let error = self.graph.solution(watch).unwrap_err();
            return self.graph.verify_failure(watch, &error).unwrap();
        };
        let before = before.unwrap_or_default();
        let count = (0..self.vertices).filter(|vertex| before.get(vertex) != after.get(vertex)).count();
        // A vertex that is removed and mentioned again in one transaction counts as two.
        let counted = events
            .iter()
            .map(|event| if let Event::DistancesChanged { count, .. } = event { *count } else { 0 })
            .sum::<usize>();
        assert!(counted == count || (transaction.is_some() && counted > count));
        let (solution, far) = (self.graph.solution(watch).unwrap(), *after.keys().last().unwrap());
        let path = self.graph.path(watch, far).unwrap();
        assert_eq!(
            (self.graph.verify(watch, &solution), self.graph.verify(watch, &path), path.value),
            (Ok(()), Ok(()), after[&far])
        );
        if self.random.bool() {
            let Ok(Changes::Distances(changes)) = self.graph.changes(watch) else { panic!("no changes") };
            for change in changes {
                let old = match change.distance {
                    Some(distance) => known.insert(change.vertex, distance),
                    None => known.remove(&change.vertex),
                };
                assert!(old == change.old_distance && old != change.distance);
            }
            assert_eq!(*known, after);
        }
    }
}

#[test]
fn agrees_with_a_solve_from_nothing() {
    let mut seen = [0; 2];
    for seed in 0..48 {
        let (mut graph, mut random) =
            (IncrementalGraph::new(Engine::Auto, Cycles::Ignore), fastrand::Rng::with_seed(seed));
        let (reverse, longest, is_long) = (seed & 1 == 1, seed & 2 == 2, seed % 11 == 0);
        let watch = graph.watch(Problem::Distances { sources: vec![0, 1], reverse, longest }, Goal::Exact).unwrap();
        let lightest = [0, -1, -4][seed as usize % 3];
        let weights = if longest { -12..1 - lightest } else { lightest..12 };
        let vertices = if is_long { 150 } else { random.i64(3..20) };
        let (mut life, mut known) = (Life { graph, watch, random, vertices, weights, seen: [0; 2] }, Table::new());
        for turn in 0..if is_long { 1000 } else { 150 } {
            life.step(&mut known);
            if turn % 7 == 0 {
                let (what_if, mut inside) = (life.graph.begin_what_if(), known.clone());
                (0..3).for_each(|_| life.step(&mut inside));
                life.graph.end_what_if(what_if);
            }
        }
        (0..2).for_each(|kind| seen[kind] += life.seen[kind]);
    }
    assert!(seen.iter().all(|&count| count > 1000), "{seen:?}");
}

#[test]
fn an_interrupted_change_leaves_the_distances_as_they_were() {
    let mut graph = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
    graph.insert_edges((0..50_000).map(|vertex| (vertex, vertex + 1))).unwrap();
    let watch =
        graph.watch(Problem::Distances { sources: vec![0], reverse: false, longest: false }, Goal::Exact).unwrap();
    graph.set_monitor(Some(Box::new(|_| false)));
    assert_eq!(
        (graph.remove_edge(0).err(), graph.insert_edge((0, 2)).err()),
        (Some(Error::Interrupted), Some(Error::Interrupted))
    );
    graph.set_monitor(None);
    assert_eq!(graph.distance(watch, 50_000), Ok(Some(50_000.into())));
    let before = graph.stats().work;
    assert_eq!(graph.remove_edge(49_997).unwrap(), [Event::DistancesChanged { edge: 49_997, watch, count: 3 }]);
    assert!(graph.stats().work - before < 100);
}
