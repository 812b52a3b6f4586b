//! The parsers and the loader on damaged input: seeded mutations of good files.

mod properties;

use incgraph::{Cycles, Engine, Goal, IncrementalGraph, Number, Problem};
use properties::{loads_or_is_refused, parses_or_is_refused};

const FILES: [&str; 24] = [
    "Plan\n\nfrom;to;cap;cost;lower\r\n\"a;\"\"b\";ü;1.200;-1,5;0\n# note\n7;007;inf;2e3;1\n",
    "# FromNodeId\tToNodeId\n1\t2\t2024-01-02T03:04Z\n2\t1\t17.5\n",
    "a -> b 1,5 # slow\nb c 2\n",
    "c note\np min 2 1\nn 1 4\nn 2 -4\na 1 2 0 5 -1\n",
    "p asn 2 1\nn 1\na 1 2 7\n",
    "%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 0.5\n",
    "%%MatrixMarket matrix array integer symmetric\n2 2\n1\n0\n3\n",
    "/* x */ strict digraph \"g\" { edge [weight=2]; a:p -> { b, <c> } -> \"d\" + \"e\" [cap=3]\n subgraph s { f } }\n",
    "a -> b, \"c d\" -> {e f} [weight=2]; g <- a # note\nü → ö\nalone\n",
    "CC = cc\nall b.o: a.o \\\n c\\ d | e\n\tcc -o x\n.PHONY: all\na.o:\n",
    "(0, 1) b {'weight': np.float64(2.5), 'c': [1, {'x': \"}\"}]}\nb c {'capacity': 4}\n",
    "<NUMBER OF LINKS> 1\n<END OF METADATA>\n~\tfrom\tto\tc\tlength\t;\n\t1\t2\t3.5\t4\t;\n",
    "node,supply,demand\na,3,\nb,,3\n",
    ",caller,callee,start,end,cost_eur\n0,1,2.0,9:05,2024/03/01,4\n",
    "| from | to |\n|:---|---:|\n| 1 | NA |\n| Source | Target |\n",
    "- a -> b.\n• b --uses--> é\n1. c -> a\n",
    "A := x.o ./y\nB = $(A:.o=.c) $(patsubst %,p/%,${A})\nifeq ($(A),)\nelse ifdef B\nall:: $(B) l(m n)\nendif\n",
    "define X +=\na: b\nendef\n.RECIPEPREFIX = >\na.o b.o: %.o: %.c # c\n> x\na: export Y = $(shell z)\n$X\n%: %.c\n",
    "strict graph { subgraph s { edge [cost=2] a } b -- subgraph s { c } [key=k, t=1]; a -- b [cost=\"\" dir=back t=2] }",
    "+---+----+\n| from | to |\n+===+====+\n| a\\|b | NULL |\n| 1 | 2 |\n+---+----+\n2 rows in set\n",
    " x │ y │ c\n───┼───┼──\n a │ b │ 2\n(1 row)\n",
    "from,to,cost,Type,min_flow,rev_cost,\na,\"b, c\",2,Undirected,1,3,\nb,,,,,,x\nc,['a'],3,,,,\nTotal,-,5,,,,\n",
    "a -> b: calls\nb <-> c : 5\n",
    "<NUMBER OF LINKS> 3\n~ a b length capacity t\n1\t2\t3\t4\t\t; 2 1 3 4 5; ~ c\n3\t1\t\t4\t5;\n",
];

fn mutations(original: Vec<u8>, count: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).map(move |_| {
        let mut bytes = original.clone();
        for _ in 0..random.usize(1..4) {
            let (at, borrowed) = (random.usize(..bytes.len()), original[random.usize(..original.len())]);
            match random.u8(..4) {
                0 => bytes[at] = random.u8(..),
                1 => bytes[at] = borrowed,
                2 => bytes.insert(at, borrowed),
                _ => _ = bytes.remove(at),
            }
        }
        bytes
    })
}

#[test]
fn damaged_files() {
    let choices = [[0, 0], [32, 1], [64, 2 + 3 * 2 + 9 * 2], [192, 0]];
    for (file, options) in FILES.into_iter().flat_map(|file| choices.map(|options| (file, options))) {
        mutations([&options, file.as_bytes()].concat(), 1000).for_each(|input| parses_or_is_refused(&input));
    }
}

#[test]
fn damaged_saved_graphs() -> incgraph::Result<()> {
    for engine in [Engine::Auto, Engine::Ipm] {
        let mut graph = IncrementalGraph::new(engine, Cycles::Report);
        let half = |sign: i64| Number::decimal(5 * sign, 1);
        graph.watch(Problem::min_cost_flow([(0, half(-1)?), (2, half(1)?)]), Goal::Threshold(3.into()))?;
        graph.watch(Problem::MaxFlow { source: 0, target: 2 }, Goal::Within(0.5))?;
        graph.watch(Problem::ShortestPath { source: 0, target: 2 }, Goal::Exact)?;
        graph.watch(Problem::Matching, Goal::Exact)?;
        graph.watch(Problem::Assignment { unassigned: half(9)? }, Goal::Exact)?;
        graph.insert_edges([(0, 1, 2, 3), (1, 2, 1, 1), (2, 0, 1, -9), (0, 2, 4, 1)])?;
        graph.insert_edges([(2, 7, 1, 1), (7, 2, 1, 1)])?;
        graph.remove_edge(1)?;
        graph.remove_vertex(7)?;
        let saved = graph.to_bytes(b"");
        mutations([&[3], &saved[20..saved.len() - 4]].concat(), 2000).for_each(|input| loads_or_is_refused(&input));
    }
    Ok(())
}
