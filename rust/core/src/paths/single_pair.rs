//! The shortest path between two vertices, under any changes.
//!
//! Invariant: no edge has a negative reduced weight, but for the suspects. So no path is shorter than the gap between
//! the potentials of the two ends, less the suspects' violations. A change only lists a suspect, or amends the route
//! that is held. A solve mends the suspects, worst first as that often cures the rest, and then widens the gap until a
//! path is tight.

use rustc_hash::FxHashMap;

use super::labelling::{Labelling, UNREACHED, label};
use super::reach::{Corridor, Reach};
use super::route::{Route, Runaway};
use super::two_way::{Potentials, Widened, Widening};
use super::view::{View, fits};
use crate::engine::{Bound, Held, Upkeep};
use crate::numbers::Total;
use crate::problems::witnesses::{path_witness, prices, unit_flow};
use crate::problems::{Formulation, Optimiser, Wanted};
use crate::store::paths::{PathFinder, reachable};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Direction::{self, Forward};
use crate::tools::arena::{Arena, Id};
use crate::tools::word::Word;
use crate::tools::{HEAD, TAIL};
use crate::work::Work;
use crate::{Amounts, Result, Witness};

/// A mended edge gets up to this share of the distance between the bound and the target as slack. Optimal potentials
/// are tight, so that the next edge like it would break them again, however little it gains.
const SLACK_SHARE: i128 = 4;

pub(crate) fn path_optimiser(store: &Store, ends: [VertexId; 2]) -> Box<dyn Optimiser> {
    if fits::<i64>(store) {
        Box::new(SinglePair::<i64>::new(store, ends))
    } else {
        Box::new(SinglePair::<i128>::new(store, ends))
    }
}

/// What holds for as long as the potentials are kept up.
#[derive(Default)]
struct Proof<W> {
    potentials: Potentials<W>,
    /// Each with at least its violation.
    suspects: FxHashMap<EdgeId, W>,
    violations: i128,
    /// Only where weights are negative.
    corridor: Option<Corridor>,
}

impl<W: Word> Proof<W> {
    #[inline]
    fn suspect(&mut self, store: &Store, edge: EdgeId) {
        let violation = self.potentials.violation(store, edge);
        if violation > W::ZERO
            && self.corridor.as_ref().is_none_or(|corridor| store.ends[edge].iter().all(|&end| corridor.contains(end)))
        {
            self.violations += violation.into() - self.suspects.insert(edge, violation).map_or(0, Into::into);
        }
    }

    fn acquit(&mut self, edge: EdgeId) {
        self.violations -= self.suspects.remove(&edge).map_or(0, Into::into);
    }

    fn gap(&self, [source, target]: [VertexId; 2]) -> i128 {
        (self.potentials.of(target) - self.potentials.of(source)).into()
    }
}

pub(super) struct SinglePair<W> {
    ends: [VertexId; 2],
    places: u8,
    /// How many slots it has taken in.
    fed: usize,
    /// `None` if the next solve must start from nothing.
    proof: Option<Proof<W>>,
    route: Option<Route>,
    runaway: Option<Runaway>,
    /// All that one end reaches, which does not include the other.
    barrier: Option<Reach>,
}

impl<W: Word> SinglePair<W> {
    pub fn new(store: &Store, ends: [VertexId; 2]) -> Self {
        Self { ends, places: store.places().weight, fed: 0, proof: None, route: None, runaway: None, barrier: None }
    }

    /// Takes in an edge that is new, or is back, or has a new weight. Returns the effort.
    #[inline]
    fn admit(&mut self, store: &Store, edge: EdgeId) -> usize {
        let mut effort = 1;
        if let Some(barrier) = &mut self.barrier {
            effort += barrier.follow(View::new(store, self.fed, None), edge, |_| {});
            self.barrier.take_if(|barrier| barrier.contains(self.ends[barrier.direction.opposite()]));
        }
        self.proof.take_if(|proof| proof.corridor.is_none() && store.weight.get(edge) < 0);
        let Some(proof) = &mut self.proof else { return effort };
        for vertex in proof.corridor.as_mut().map(|corridor| corridor.follow(store, self.fed, edge)).unwrap_or_default()
        {
            let steps =
                Direction::BOTH.into_iter().flat_map(|side| View::new(store, self.fed, None).steps(vertex, side));
            effort += steps.map(|(edge, ..)| proof.suspect(store, edge)).count();
        }
        proof.suspect(store, edge);
        // So many would take longer to mend than a solve from nothing, and take more room than the potentials.
        self.proof.take_if(|proof| proof.suspects.len() > store.vertex_slots());
        effort
    }

    /// Finds potentials without suspects, or else a negative cycle.
    fn start_from_nothing(&mut self, store: &Store, work: &mut Work) -> Result<()> {
        self.proof = None;
        if !View::new(store, self.fed, None).has_negative_weight(work)? {
            self.proof = Some(Proof::default());
            return Ok(());
        }
        let (corridor, effort) = Corridor::new(store, self.fed, self.ends);
        work.spend(effort)?;
        match label(View::new(store, self.fed, Some(&corridor)), &[self.ends[Forward]], work)? {
            Labelling::NegativeCycle(cycle) => self.runaway = self.runaway_round(store, cycle, work)?,
            Labelling::Distances { distances, .. } => {
                let narrowed = |&distance: &i128| if distance == UNREACHED { W::ZERO } else { W::from_wide(distance) };
                let potentials = Potentials::new(Arena::from_iter(distances.values().iter().map(narrowed)));
                self.proof = Some(Proof { potentials, corridor: Some(corridor), ..Proof::default() });
            }
        }
        Ok(())
    }

    /// `None` if removals have cut the cycle off.
    fn runaway_round(&self, store: &Store, cycle: Vec<EdgeId>, work: &mut Work) -> Result<Option<Runaway>> {
        let (through, [source, target]) = (store.ends[cycle[0]][TAIL], self.ends);
        let mut paths = work.take_buffer::<PathFinder>();
        let [there, onward] = [[source, through], [through, target]]
            .map(|ends| paths.path(store, ends, |edge, _| edge.index() < self.fed));
        work.spend(std::mem::take(&mut paths.steps))?;
        work.return_buffer(paths);
        Ok(there.zip(onward).map(|(there, onward)| Runaway::new(store, cycle, [there, onward])))
    }

    /// Mends all suspects, unless one closes a negative cycle or the proof must start from nothing. The gap is to stay
    /// above `floor`.
    fn mend(&mut self, store: &Store, floor: i128, work: &mut Work) -> Result<()> {
        let Some(proof) = &mut self.proof else { return Ok(()) };
        let mut suspects = Vec::from_iter(proof.suspects.iter().map(|(&edge, &violation)| (violation, edge)));
        suspects.sort_unstable();
        while let Some((_, edge)) = suspects.pop() {
            let needed = proof.potentials.violation(store, edge);
            if needed > W::ZERO {
                let spare = (proof.gap(self.ends) - needed.into()).saturating_sub(floor) / SLACK_SHARE;
                let by =
                    Widening { needed, spare: W::from_wide(spare.clamp(0, (W::HUGE >> 8).into())), watched: self.ends };
                let (view, ends) = (View::new(store, self.fed, proof.corridor.as_ref()), store.ends[edge]);
                if let Widened::Until(path) = proof.potentials.widen(view, [ends[HEAD], ends[TAIL]], by, work)? {
                    let has_drifted = proof.potentials.have_drifted();
                    self.runaway = self.runaway_round(store, [vec![edge], path].concat(), work)?;
                    self.proof.take_if(|_| self.runaway.is_none() || has_drifted);
                    return Ok(());
                }
            }
            if proof.potentials.have_drifted() {
                self.proof = None;
                return Ok(());
            }
            proof.acquit(edge);
            work.spend(1)?;
        }
        // An empty table that has once been large is still slow to go through.
        proof.suspects = FxHashMap::default();
        Ok(())
    }

    /// Finds a shortest path or a barrier. There must be no suspects.
    fn connect(&mut self, store: &Store, work: &mut Work) -> Result<()> {
        let Some(proof) = &mut self.proof else { return Ok(()) };
        let view = View::new(store, self.fed, proof.corridor.as_ref());
        let widened = match view.has_vertex(self.ends[Forward]) {
            true => proof.potentials.widen(view, self.ends, Widening::FULL, work)?,
            false => Widened::Apart(Forward),
        };
        match widened {
            Widened::Until(path) => self.route = Some(Route::new(store, path)),
            Widened::Apart(side) => {
                let (barrier, effort) = Reach::new(View::new(store, self.fed, None), self.ends[side], side);
                self.barrier = Some(barrier);
                work.spend(effort)?;
            }
            Widened::Enough => {}
        }
        Ok(())
    }

    /// Leaves no suspects, unless the problem is unbounded.
    fn restore_proof(&mut self, store: &Store, floor: i128, work: &mut Work) -> Result<()> {
        self.runaway = None;
        self.proof.take_if(|proof| proof.potentials.have_drifted());
        self.mend(store, floor, work)?;
        if self.proof.is_none() && self.runaway.is_none() {
            self.start_from_nothing(store, work)?;
        }
        Ok(())
    }

    fn is_decided(&self, target: Total) -> bool {
        self.held().meets(target) || self.bound().rules_out(target)
    }

    #[cfg(test)]
    pub fn check(&self, store: &Store) {
        let all = View::new(store, self.fed, None);
        if let Some(barrier) = &self.barrier {
            let leaves = |edge| {
                [barrier.direction, barrier.direction.opposite()].map(|side| barrier.contains(store.ends[edge][side]))
                    == [true, false]
            };
            assert!(!all.edges().any(leaves));
        }
        let Some(proof) = &self.proof else { return };
        assert_eq!(proof.violations, proof.suspects.values().map(|&violation| violation.into()).sum::<i128>());
        for edge in View::new(store, self.fed, proof.corridor.as_ref()).edges() {
            assert!(proof.potentials.violation(store, edge) <= proof.suspects.get(&edge).copied().unwrap_or(W::ZERO));
        }
    }
}

impl<W: Word> Optimiser for SinglePair<W> {
    fn upkeep(&self, _: &Formulation, store: &Store) -> Upkeep {
        Upkeep::followed_if(self.places == store.places().weight && fits::<W>(store))
    }

    fn feed(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<Upkeep> {
        while self.fed < len && (self.proof.is_some() || self.barrier.is_some()) {
            let edge = EdgeId::new(self.fed);
            self.fed += 1;
            if store.is_present(edge) {
                work.spend(self.admit(store, edge))?;
            }
        }
        self.fed = self.fed.max(len);
        Ok(Upkeep::Followed)
    }

    fn refresh(&mut self, store: &Store, edges: &[EdgeId]) {
        for &edge in edges {
            self.route.iter_mut().for_each(|route| route.refresh(store, edge));
            self.runaway.iter_mut().for_each(|runaway| runaway.refresh(store, edge));
            self.proof.iter_mut().for_each(|proof| proof.acquit(edge));
            if edge.index() < self.fed && store.is_present(edge) {
                self.admit(store, edge);
            }
        }
    }

    /// The slots may be filled with other edges, so a route through one of them cannot come back.
    fn truncate(&mut self, _: &Store, len: usize) {
        for edge in (len..self.fed).map(EdgeId::new) {
            self.route.take_if(|route| route.contains(edge));
            self.runaway.take_if(|runaway| runaway.contains(edge));
            self.proof.iter_mut().for_each(|proof| proof.acquit(edge));
        }
        self.fed = self.fed.min(len);
    }

    fn held(&self) -> Held {
        match self.route.as_ref().and_then(Route::weight) {
            _ if self.runaway.as_ref().is_some_and(|runaway| runaway.holds(1)) => Held::Unbounded,
            Some(weight) => Held::Finite(weight.into()),
            None => Held::Nothing,
        }
    }

    fn bound(&self) -> Bound {
        match &self.proof {
            _ if self.barrier.is_some() => Bound::Infeasible { deficit: 1 },
            // Among negative weights, any violation may close a negative cycle.
            Some(proof) if proof.corridor.is_none() || proof.violations == 0 => {
                Bound::AtLeast((proof.gap(self.ends) - proof.violations).into())
            }
            _ => Bound::Unknown,
        }
    }

    fn decide(&mut self, store: &Store, target: Total, work: &mut Work) -> Result<()> {
        // A route that meets the target could hide that there is no optimum.
        if self.is_decided(target) && (self.bound() != Bound::Unknown || self.held() == Held::Unbounded) {
            return Ok(());
        }
        work.stats.warm_solves += 1;
        self.restore_proof(store, target.clamp(i128::MIN.into(), i128::MAX.into()).as_i128(), work)?;
        if self.runaway.is_none() && !self.bound().rules_out(target) {
            self.connect(store, work)?;
        }
        if let (Some(proof), None) = (&mut self.proof, &self.runaway)
            && proof.potentials.are_worn(store)
        {
            proof.potentials.centre(View::new(store, self.fed, proof.corridor.as_ref()), self.ends, work)?;
        }
        Ok(())
    }

    fn flows(&mut self, store: &Store) -> Amounts {
        unit_flow(store, self.route.iter().flat_map(|route| route.edges.iter().copied()))
    }

    fn drain_moved(&mut self, _: &Store) -> Option<Vec<EdgeId>> {
        std::mem::replace(&mut self.route.as_mut()?.has_been_read, true).then(Vec::new)
    }

    fn flow(&mut self, _: &Store, edge: EdgeId) -> i128 {
        self.route.as_mut().is_some_and(|route| route.contains(edge)).into()
    }

    fn witness(&mut self, store: &Store, flow: Amounts, wanted: Wanted, work: &mut Work) -> Result<Witness> {
        // The bound may be exact with suspects on the route itself.
        if wanted == Wanted::Optimum && self.proof.as_ref().is_none_or(|proof| proof.violations > 0) {
            self.restore_proof(store, i128::MAX, work)?;
            let route = self.route.take();
            self.connect(store, work)?;
            self.route = route;
        }
        let proof = self.proof.as_ref().filter(|_| wanted == Wanted::Optimum);
        let potentials = proof.map(|proof| prices(store, |vertex| proof.potentials.of(vertex).into()));
        Ok(path_witness(store, self.ends[Forward], &flow, potentials))
    }

    fn cut(&mut self, store: &Store, _: &mut Work) -> Result<Vec<VertexId>> {
        Ok(reachable(store, self.ends[Forward], |_, direction| direction == Forward))
    }

    fn negative_cycle(&self) -> Vec<EdgeId> {
        self.runaway.as_ref().map(|runaway| runaway.cycle().to_vec()).unwrap_or_default()
    }
}
