//! One problem, being solved on the edges in the store's first slots.

use super::Formulation;
use super::witnesses::unmet_demands;
use crate::engine::{Bound, Held, Upkeep};
use crate::numbers::{BEYOND_TOTALS, Total};
use crate::store::{EdgeId, Store, VertexId};
use crate::work::Work;
use crate::{Amounts, Error, Number, Result, Solution, Witness};

/// Whether some solution costs at most a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// One is held.
    Met,
    RuledOut,
}

/// Which solution a caller wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// The optimum, with its proof.
    Optimum,
    /// Any that costs at most this.
    AtMost(Total),
}

/// All that a watch knows of how its problem is solved. Only `decide` and the witnesses do more than book a change.
/// After an error or an [`Upkeep::Restart`] an optimiser is of no more use.
pub(crate) trait Optimiser: Send + Sync {
    /// Whether it has followed every change, and has the decimal places and the words that the store needs.
    fn upkeep(&self, formulation: &Formulation, store: &Store) -> Upkeep;

    /// Takes in the store's first `len` slots.
    fn feed(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<Upkeep>;

    /// Follows the removal, the return or the new numbers of some edges.
    fn refresh(&mut self, store: &Store, edges: &[EdgeId]);

    /// Forgets the slots from `len` on, which the store still has.
    fn truncate(&mut self, store: &Store, len: usize);

    /// Takes on another problem of the same kind.
    fn restate(&mut self, _: &Store, _: &Formulation) {}

    /// Hears that a source of an assignment is declared with this cost of going without, or with `None` withdrawn.
    fn declare(&mut self, _: &Store, _: VertexId, _: Option<Number>) {}

    /// Whether the problem is an assignment, and the vertex none of its sources.
    fn lacks_source(&self, _: VertexId) -> bool {
        false
    }

    fn held(&self) -> Held;

    fn bound(&self) -> Bound;

    /// Works until what is held meets the target, or the bound rules it out.
    fn decide(&mut self, store: &Store, target: Total, work: &mut Work) -> Result<()>;

    /// Whether the last decision stands. It does not if it rests on edges that should have been left out.
    fn confirm(&mut self, _: &Store) -> Upkeep {
        Upkeep::Followed
    }

    /// As `held`, but for the solution that `flows` would give, which can be cheaper.
    fn found(&mut self, _: &Store) -> Held {
        self.held()
    }

    /// The solution that is held, as a flow by edge id. That is 1 on a path or in a matching.
    fn flows(&mut self, store: &Store) -> Amounts;

    /// The edges outside which `flows` is as at the last call, but for those that have changed; or `None` if that is
    /// not known. The first call starts the record.
    fn drain_moved(&mut self, store: &Store) -> Option<Vec<EdgeId>>;

    /// One number of `flows`, for an optimiser that has just listed what has moved.
    fn flow(&mut self, store: &Store, edge: EdgeId) -> i128;

    /// The witness for the flow that is held. If that is optimal, any other optimal flow may take its place.
    fn witness(&mut self, store: &Store, flow: Amounts, wanted: Wanted, work: &mut Work) -> Result<Witness>;

    /// Why there is no solution, once the bound is `Infeasible`.
    fn cut(&mut self, store: &Store, work: &mut Work) -> Result<Vec<VertexId>>;

    /// Why there is no optimum, once what is held is `Unbounded`.
    fn negative_cycle(&self) -> Vec<EdgeId>;
}

impl dyn Optimiser {
    #[inline]
    pub fn reach(&mut self, store: &Store, target: Total, work: &mut Work) -> Result<Reach> {
        if self.bound().rules_out(target) {
            return Ok(Reach::RuledOut);
        }
        self.decide(store, target, work)?;
        Ok(if self.held().meets(target) { Reach::Met } else { Reach::RuledOut })
    }

    /// Improves a solution until none reaches the rung below it. Bisecting between that rung
    /// and the lower bound skips the rungs in between (`thm:static_ipm`).
    pub fn descend(&mut self, store: &Store, rung_below: impl Fn(Total) -> Total, work: &mut Work) -> Result<()> {
        while let Held::Finite(cost) = self.held() {
            let rung = rung_below(cost);
            let target = match self.bound() {
                bound if bound.rules_out(rung) => break,
                Bound::AtLeast(least) => (least + rung) >> 1,
                _ => rung,
            };
            self.decide(store, target, work)?;
            // A proof by a discount may cost the solver its flow, which must not pass for there being none.
            if matches!(self.held(), Held::Nothing) {
                self.decide(store, cost, work)?;
            }
        }
        Ok(())
    }

    /// The cost of the held solution, if that is proved optimal.
    pub fn proven_optimum(&self) -> Option<Total> {
        let Held::Finite(cost) = self.held() else { return None };
        (self.bound() == Bound::AtLeast(cost)).then_some(cost)
    }

    /// Finds such a solution, or why there is none.
    pub fn solve(&mut self, store: &Store, wanted: Wanted, work: &mut Work) -> Result<()> {
        match wanted {
            Wanted::AtMost(target) if self.found(store).meets(target) => Ok(()),
            Wanted::AtMost(target) => self.reach(store, target, work).map(drop),
            Wanted::Optimum => {
                self.reach(store, BEYOND_TOTALS, work)?;
                self.descend(store, |cost| cost - 1, work)
            }
        }
    }

    /// The cost of what `solve` has found for the whole store, or the error that tells why there is no optimum.
    pub fn outcome(&mut self, store: &Store, work: &mut Work) -> Result<Total> {
        match self.found(store) {
            Held::Nothing => Err(Error::Infeasible { cut: store.labels_in_order(self.cut(store, work)?) }),
            Held::Unbounded => Err(Error::Unbounded { edges: store.ids_of(self.negative_cycle()) }),
            Held::Finite(cost) => Ok(cost),
        }
    }

    /// What `solve` has found, with the given flow in the way of `witness`, or else with its own.
    pub fn solution(
        &mut self,
        formulation: &Formulation,
        store: &Store,
        flow: Option<Amounts>,
        wanted: Wanted,
        work: &mut Work,
    ) -> Result<Solution> {
        let value = formulation.scale(store).value(self.outcome(store, work)?);
        let flow = flow.unwrap_or_else(|| self.flows(store));
        let [shortage, surplus] = unmet_demands(store, &formulation.problem, &flow);
        let witness = self.witness(store, flow, wanted, work)?;
        Ok(Solution { shortage, surplus, ..Solution::new(value, store.num_edges(), witness) })
    }
}
