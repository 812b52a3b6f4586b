//! The checks for distances. They are right if no edge shortens one, and tight edges lead to each from a source.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, exact, reachable, weight_of};
use crate::numbers::Total;
use crate::{Edge, Error, Prices, Result, Value, Vertex};

pub(super) struct Question<'a> {
    pub sources: &'a [Vertex],
    pub reverse: bool,
    pub longest: bool,
}

impl Question<'_> {
    /// An edge's ends, the one nearer to the sources first.
    fn outwards(&self, edge: &Edge) -> (Vertex, Vertex) {
        if self.reverse { (edge.target, edge.source) } else { (edge.source, edge.target) }
    }

    /// Less is better.
    fn signed(&self, amount: Total) -> Total {
        if self.longest { -amount } else { amount }
    }
}

impl Checker<'_> {
    pub(super) fn distances(&self, question: Question, distances: &Prices, value: Value) -> Result<()> {
        let amounts = distances.amounts.values().map(|distance| question.signed(exact(distance)));
        let table: FxHashMap<Vertex, Total> = distances.vertices.iter().copied().zip(amounts).collect();
        require!(table.len() == distances.vertices.len(), "a vertex has two distances");
        require!(question.signed(table.values().sum()) == exact(value), "the distances do not add up to {value}");
        let is_near = |source| table.get(source).is_some_and(|&distance| distance <= 0);
        require!(question.sources.iter().all(is_near), "a source is further than it is from itself");
        let onward = |edge: &Edge| {
            let (near, far) = question.outwards(edge);
            Some((*table.get(&near)? + question.signed(exact(edge.weight)), table.get(&far).copied()))
        };
        self.each_edge("could improve a distance", |_, edge| {
            onward(edge).is_none_or(|(offered, known)| known.is_some_and(|known| known <= offered))
        })?;
        let tight =
            self.edges.iter().filter(|edge| onward(edge).is_some_and(|(offered, known)| known == Some(offered)));
        let starts = question.sources.iter().copied().filter(|source| table[source] == 0);
        let reached = reachable(starts, tight.map(|edge| question.outwards(edge)));
        require!(reached.len() == table.len(), "no path has the distance that is claimed for some vertex");
        Ok(())
    }

    pub(super) fn path_of_a_source(
        &self,
        question: Question,
        vertices: &[Vertex],
        ids: &[usize],
        value: Value,
    ) -> Result<()> {
        let (Some(&first), Some(&last)) = (vertices.first(), vertices.last()) else {
            return Err(Error::WrongWitness("the path has no vertices".into()));
        };
        let walk = self.walk(ids, first, last)?;
        require!(
            walk.iter().map(|edge| &edge.source).chain([&last]).eq(vertices),
            "the vertices do not match the edges"
        );
        require!(question.sources.contains(if question.reverse { &last } else { &first }), "the path has no source");
        require!(weight_of(&walk) == exact(value), "the path's length is not {value}");
        Ok(())
    }

    /// No vertex outside such a cut has a path.
    pub(super) fn closed_around_sources(&self, question: Question, cut: &[Vertex]) -> Result<()> {
        let side = FxHashSet::from_iter(cut.iter().copied());
        require!(question.sources.iter().all(|source| side.contains(source)), "the cut lacks a source");
        self.each_edge("leads out of the cut", |_, edge| {
            let (near, far) = question.outwards(edge);
            !side.contains(&near) || side.contains(&far)
        })
    }

    pub(super) fn endless_distance(&self, question: Question, ids: &[usize]) -> Result<()> {
        let start = self.look_up(ids)?.first().map_or(0, |edge| edge.source);
        require!(question.signed(weight_of(&self.walk(ids, start, start)?)) < 0, "the cycle improves no distance");
        let reached =
            reachable(question.sources.iter().copied(), self.edges.iter().map(|edge| question.outwards(edge)));
        require!(reached.contains(&start), "no path joins the cycle and a source");
        Ok(())
    }
}
