use super::folded_tree::FoldedTree;
use super::tree::SpanningTree;
use super::*;
use crate::engine::NetworkArc;
use crate::paper::Slope;
use crate::paper::ipm::iterate::Iterate;
use crate::paper::min_ratio::{BestCycle, Proposal, Query};
use crate::tools::Dart;
use crate::tools::arena::{Arena, Id};
use crate::{FlowInstance, Value};

/// A circulation whose arcs join nodes that are at most `span` apart on a ring. No arc has entered yet.
fn random_run(seed: u64, nodes: usize, arcs: usize, span: usize) -> Run {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut arc = |_| {
        let tail = random.usize(..nodes);
        let ends = [tail, (tail + random.usize(..=span)) % nodes].map(Node::new);
        NetworkArc { ends, capacity: random.i64(0..1000), cost: random.i64(-300..1000) }
    };
    Run::circulation((0..arcs).map(&mut arc).collect())
}

/// The least cost on the first arcs, by the default engine.
fn optimum(run: &Run, arcs: usize) -> Value {
    let row = |arc: &NetworkArc| (arc.ends[0].index() as i64, arc.ends[1].index() as i64, arc.capacity, arc.cost);
    FlowInstance::new(run.arcs.values()[..arcs].iter().map(row), [(0, 0); 0]).solve(Engine::Auto).unwrap().value
}

fn enter_all(run: &mut Run, rounds: &mut Rounds) {
    for arc in run.arcs.ids() {
        run.enter(arc);
        run.bound = rounds.enter(run, arc);
    }
}

fn potential(iterate: &Iterate) -> f64 {
    let bits = iterate.log_t - iterate.fixed_point.fraction_bits as i32;
    iterate.cost.as_f64() * 2f64.powi(bits) + iterate.barrier()
}

/// The iterate is a circulation strictly inside its bounds, and has the cost that it claims.
fn check_iterate(iterate: &Iterate) {
    let (mut excess, mut cost) = (Arena::<Node, i128>::default(), Total::ZERO);
    for (arc, barrier) in iterate.arcs.iter() {
        assert!(barrier.slack() > 0);
        *excess.entry(barrier.ends[0]) -= iterate.flow(arc);
        *excess.entry(barrier.ends[1]) += iterate.flow(arc);
        cost += Total::new(iterate.flow(arc)) * Total::from(barrier.cost);
    }
    assert!(excess.values().iter().all(|&amount| amount == 0));
    assert_eq!(cost, iterate.cost);
}

fn ratio(darts: &[Dart], iterate: &Iterate) -> f64 {
    darts.iter().map(|&dart| iterate.slope(dart.arc()).towards(dart)).sum::<Slope>().ratio()
}

#[test]
fn the_tree_spans_and_closes_simple_cycles_after_every_swap() {
    for (seed, nodes, arcs, swaps) in [(1, 5, 12, 100), (2, 60, 70, 300), (3, 40, 200, 3000)] {
        let (mut run, mut random) = (random_run(seed, nodes, arcs, nodes), fastrand::Rng::with_seed(seed));
        enter_all(&mut run, &mut Rounds::default());
        let (iterate, mut cycle) = (&run.iterate, Vec::new());
        let mut tree = SpanningTree::shortest(iterate);
        let mut twin = std::collections::BTreeSet::from_iter(tree.arcs());
        let ends = |dart: Dart| dart.orient(iterate.arcs[dart.arc()].ends);
        for step in 0..swaps {
            if step % 50 == 0 {
                tree.downwards(iterate).for_each(drop);
            }
            let arc = random.choice(Vec::from_iter(iterate.arcs.ids().filter(|arc| !twin.contains(arc)))).unwrap();
            let dart = Dart::of(arc, random.bool());
            tree.cycle(dart, ends(dart), &mut cycle);
            let tails = std::collections::BTreeSet::from_iter(cycle.iter().map(|&dart| ends(dart)[0]));
            assert!(tails.len() == cycle.len() && cycle[1..].iter().all(|dart| twin.contains(&dart.arc())));
            assert!(cycle.iter().zip(cycle.iter().cycle().skip(1)).all(|(&a, &b)| ends(a)[1] == ends(b)[0]));
            if cycle.len() > 1 {
                let position = random.usize(1..cycle.len());
                tree.swap(dart, ends(dart), position);
                twin.remove(&cycle[position].arc());
                twin.insert(arc);
            }
            tree.check(iterate);
            assert_eq!(twin, tree.arcs().collect());
        }
    }
}

#[test]
fn folded_steps_lower_the_potential_and_hide_little_flow() {
    let work = &mut Work::default();
    for (seed, nodes, arcs, span) in [(1, 10, 40, 10), (2, 300, 700, 4), (3, 100, 300, 100)] {
        let (mut run, mut rounds) = (random_run(seed, nodes, arcs, span), Rounds::default());
        enter_all(&mut run, &mut rounds);
        for round in 0..24 {
            run.iterate.log_t = round / 2 - 16;
            rounds.take_survey(&mut run, work).unwrap();
            let (tree, iterate) = (&mut rounds.tree.tree, &mut run.iterate);
            let (before, steps) = (potential(iterate), work.stats.ipm_steps);
            let mut folded = FoldedTree::new(tree, iterate);
            for (count, suspect) in rounds.survey.suspects.iter().enumerate() {
                folded.work_on(suspect.dart, iterate, work).unwrap();
                if count % 16 == 0 {
                    folded.check(iterate);
                }
            }
            folded.flush(tree, iterate, work).unwrap();
            tree.check(iterate);
            check_iterate(iterate);
            assert!(work.stats.ipm_steps == steps || potential(iterate) < before);
        }
    }
    let stats = &work.stats;
    assert!(stats.tree_swaps > 0 && (1..stats.forest_edges / 2).contains(&stats.detected_edges), "{stats:?}");
}

#[test]
fn the_proof_is_the_bound_of_its_potentials_and_settles_each_prefix() {
    for (seed, nodes, arcs, engine) in
        [(1, 6, 60, Engine::IpmTree), (2, 40, 400, Engine::IpmTree), (3, 30, 200, Engine::IpmHierarchy)]
    {
        let (whole, work) = (random_run(seed, nodes, arcs, nodes), &mut Work::default());
        let (mut run, mut rounds) = (random_run(seed, nodes, arcs, nodes), Rounds::new(engine));
        let target = Total::new(optimum(&whole, arcs).to_f64() as i128);
        (run.arcs, run.flow, run.bound) = Default::default();
        for (arc, &numbers) in whole.arcs.iter() {
            run.arcs.push(numbers);
            run.flow.push(0);
            run.enter(arc);
            run.bound = rounds.enter(&run, arc);
            rounds.decide(&mut run, target, work).unwrap();
            let loss = |arc: &NetworkArc| rounds.proof.reduced_cost(arc.ends, arc.cost).min(0);
            let total: Total =
                run.arcs.values().iter().map(|arc| Total::from(arc.capacity) * Total::new(loss(arc))).sum();
            let least = optimum(&whole, arc.index() + 1).to_f64();
            assert!(rounds.proof.total <= total && run.bound.as_f64() <= least && least <= run.cost.as_f64());
            assert!(!run.is_open(target));
            check_iterate(&run.iterate);
        }
        assert!(run.cost == target && work.stats.ipm_rounds > 0);
    }
}

/// How many times better the exact oracle's cycle is than the best that `found` reports, before each round of a run.
fn factors(engine: Engine, span: usize, found: impl Fn(&mut Rounds, &Iterate) -> f64) -> Vec<f64> {
    let (mut run, mut rounds, work) = (random_run(7, 150, 700, span), Rounds::new(engine), &mut Work::default());
    enter_all(&mut run, &mut rounds);
    let mut factors = Vec::new();
    for round in 0..30 {
        run.iterate.log_t = round / 3 * 2 - 18;
        rounds.take_survey(&mut run, work).unwrap();
        let (iterate, mut exact) = (&run.iterate, BestCycle::default());
        iterate.arcs.iter().for_each(|(arc, barrier)| exact.set(arc, Some((barrier.ends, iterate.slope(arc)))));
        let best = ratio(exact.find(0.01, work).unwrap().unwrap(), iterate);
        // Only such a cycle holds a proof back.
        if best < -survey::LARGEST_SHARE {
            factors.push(best / found(&mut rounds, iterate).min(-f64::MIN_POSITIVE));
        }
        rounds.take_steps(&mut run, work).unwrap();
    }
    factors.sort_by(f64::total_cmp);
    factors
}

fn assert_within(factors: &[f64], usual: f64, worst: f64) {
    assert!(factors.len() >= 10 && factors[0] > 0.98, "{factors:?}");
    assert!(factors[factors.len() / 2] < usual && factors[factors.len() - 1] < worst, "{factors:?}");
}

#[test]
fn the_trees_cycles_are_nearly_as_good_as_the_best_in_a_real_run() {
    let best_cycle = |rounds: &mut Rounds, iterate: &Iterate| {
        let mut cycle = Vec::new();
        let ratios = rounds.survey.suspects.iter().map(|&survey::Suspect { dart, .. }| {
            rounds.tree.tree.cycle(dart, dart.orient(iterate.arcs[dart.arc()].ends), &mut cycle);
            ratio(&cycle, iterate)
        });
        ratios.fold(0.0, f64::min)
    };
    for span in [8, 150] {
        assert_within(&factors(Engine::IpmTree, span, best_cycle), 1.5, 3.0);
    }
}

#[test]
fn the_hierarchys_cycles_are_nearly_as_good_as_the_best_in_a_real_run() {
    let best_cycle = |rounds: &mut Rounds, iterate: &Iterate| {
        let (steps, work) = (rounds.hierarchy.as_mut().unwrap(), &mut Work::default());
        let (mut proposal, mut best) = (Proposal::default(), 0.0);
        steps.refresh_all(iterate, work).unwrap();
        for query in [Query::OwnCycles, Query::SmallerGraphs] {
            steps.hierarchy.ask(query, [].into_iter(), work).unwrap();
            while steps.hierarchy.next_candidate(&mut proposal, work).unwrap() {
                assert!(proposal.folded.is_none());
                best = ratio(&proposal.darts, iterate).min(best);
            }
        }
        best
    };
    for span in [8, 150] {
        assert_within(&factors(Engine::IpmHierarchy, span, best_cycle), 1.5, 3.0);
    }
}
