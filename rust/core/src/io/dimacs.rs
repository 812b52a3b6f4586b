//! The formats of the DIMACS challenges: min-cost flow, max flow, shortest paths and assignment.

use std::collections::BTreeSet;

use super::lines::{Line, quoted};
use super::numerals::{Numerals, declared_size, numbered_vertex};
use super::{Grammar, Options, Output};
use crate::{Error, Number, Result, Vertex};

/// Each problem with the form of its node lines and its arc lines.
const PROBLEMS: [(&str, &str, &str); 4] = [
    ("min", "n VERTEX SUPPLY", "a FROM TO LOWER CAPACITY COST"),
    ("max", "n VERTEX s|t", "a FROM TO CAPACITY"),
    ("sp", "no node lines", "a FROM TO LENGTH"),
    ("asn", "n VERTEX", "a FROM TO COST"),
];

/// Whether the line is blank, or its first word is `c`.
pub(super) fn is_comment(line: Line) -> bool {
    line.text.split_whitespace().next().is_none_or(|word| word.eq_ignore_ascii_case("c"))
}

/// An edge list may have vertices named `c` and `p` too, so the whole problem line must fit.
pub(super) fn has_problem_line<'a>(mut lines: impl Iterator<Item = Line<'a>>) -> bool {
    lines.any(|line| {
        matches!(
            Vec::from_iter(line.text.to_lowercase().split_whitespace().take(5))[..],
            ["p", "min" | "max" | "sp" | "asn", _, ..] | ["p", "edge" | "col" | "cnf", _, _]
        )
    })
}

#[derive(Clone, Copy)]
struct Declaration {
    /// A row of `PROBLEMS`.
    forms: (&'static str, &'static str, &'static str),
    vertices: usize,
    arcs: usize,
}

pub(super) struct Dimacs {
    declared: Option<Declaration>,
    arcs: usize,
    /// The vertices that have had a node line.
    described: BTreeSet<Vertex>,
    numerals: Numerals,
}

impl Dimacs {
    pub fn new(options: &Options) -> Self {
        Self { declared: None, arcs: 0, described: BTreeSet::new(), numerals: Numerals::new(options, '.') }
    }

    fn declare(&mut self, line: Line, words: &[&str], output: &mut Output) -> Result<()> {
        let &[problem, vertices, arcs] = words else { return Err(line.error("expected 'p PROBLEM VERTICES ARCS'")) };
        let forms = PROBLEMS.into_iter().find(|(name, ..)| name.eq_ignore_ascii_case(problem));
        let forms = forms
            .ok_or_else(|| line.error(format!("the problem must be min, max, sp or asn, got {}", quoted(problem))))?;
        let (vertices, arcs) = (declared_size(line, "vertices", vertices)?, declared_size(line, "arcs", arcs)?);
        self.declared = Some(Declaration { forms, vertices, arcs });
        output.facts.problem = Some(forms.0);
        output.facts.demands = (forms.0 == "min").then(Vec::new);
        Ok(())
    }

    fn node(&mut self, line: Line, declared: Declaration, words: &[&str], output: &mut Output) -> Result<()> {
        let vertex = numbered_vertex(line, words.first().unwrap_or(&""), declared.vertices)?;
        if !self.described.insert(vertex) {
            return Err(line.error(format!("vertex {vertex} already has a node line")));
        }
        match (declared.forms.0, words) {
            ("min", [_, supply]) => {
                let demand = self.numerals.finite(line, "supply", supply, output)?.negated();
                output.facts.demands.get_or_insert_default().push((vertex, demand));
            }
            ("max", [_, "s" | "S"]) if output.facts.source.is_none() => output.facts.source = Some(vertex),
            ("max", [_, "t" | "T"]) if output.facts.target.is_none() => output.facts.target = Some(vertex),
            ("max", [_, "s" | "S" | "t" | "T"]) => return Err(line.error("a second source or target")),
            ("asn", [_]) => {}
            _ => return Err(line.error(format!("expected '{}'", declared.forms.1))),
        }
        Ok(())
    }

    fn arc(&mut self, line: Line, declared: Declaration, words: &[&str], output: &mut Output) -> Result<()> {
        let (from, to, lower, capacity, weight) = match (declared.forms.0, words) {
            ("min", &[from, to, lower, capacity, cost]) => (from, to, Some(lower), Some(capacity), Some(cost)),
            ("max", &[from, to, capacity]) => (from, to, None, Some(capacity), None),
            ("sp" | "asn", &[from, to, weight]) => (from, to, None, None, Some(weight)),
            _ => return Err(line.error(format!("expected '{}'", declared.forms.2))),
        };
        if self.arcs == declared.arcs {
            return Err(line.error(format!("more arcs than the {} declared", declared.arcs)));
        }
        let ends = [numbered_vertex(line, from, declared.vertices)?, numbered_vertex(line, to, declared.vertices)?];
        let capacity = capacity.map(|text| self.numerals.capacity(line, text, output)).transpose()?;
        output.rows.capacity.extend(capacity);
        let lower = lower.map(|text| self.numerals.lower(line, text, output)).transpose()?;
        output.rows.lower.extend(lower);
        let weight = weight.map(|text| self.numerals.finite(line, "weight", text, output)).transpose()?;
        output.rows.weight.extend(weight);
        output.push_ends(ends);
        self.arcs += 1;
        Ok(())
    }
}

impl Grammar for Dimacs {
    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        let (words, count) = line.words::<7>();
        match (&words[..count], self.declared) {
            ([], _) => Ok(()),
            ([first, ..], _) if first.starts_with(['c', 'C', '#', '%']) => Ok(()),
            (["p" | "P", rest @ ..], None) => self.declare(line, rest, output),
            (["p" | "P", ..], Some(_)) => Err(line.error("a second problem line")),
            (["n" | "N", rest @ ..], Some(declared)) => self.node(line, declared, rest, output),
            (["a" | "A", rest @ ..], Some(declared)) => self.arc(line, declared, rest, output),
            (_, None) => Err(line.error("expected a comment 'c ...' or the problem line 'p ...'")),
            ([first, ..], _) => {
                Err(line.error(format!("a DIMACS line starts with c, p, n or a, got {}", quoted(first))))
            }
        }
    }

    fn finish(&mut self, last_line: usize, output: &mut Output) -> Result<()> {
        let cut_short = |what: String| Error::format(Some(last_line), format!("the file ends {what}"));
        let declared = self.declared.ok_or_else(|| cut_short("without a problem line 'p ...'".into()))?;
        if self.arcs < declared.arcs {
            return Err(cut_short(format!("after {} of its {} arcs", self.arcs, declared.arcs)));
        }
        // An assignment is a flow of one unit from each described vertex to each of the others.
        if declared.forms.0 == "asn" && declared.vertices == 2 * self.described.len() {
            let demand = |vertex| (vertex, Number::from(if self.described.contains(&vertex) { -1 } else { 1 }));
            output.facts.demands = Some((1..=declared.vertices as Vertex).map(demand).collect());
        }
        Ok(())
    }
}
