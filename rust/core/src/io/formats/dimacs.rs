//! The formats of the DIMACS challenges: min-cost flow, max flow, shortest paths and assignment.

use std::collections::BTreeSet;

use crate::io::lines::{Line, quoted};
use crate::io::numerals::{Numerals, declared_size, numbered_vertex};
use crate::io::{Column, Grammar, Options, Output};
use crate::{Error, Number, Result, Vertex};

/// Each problem with the form of its node lines and its arc lines.
const PROBLEMS: [(&str, &str, &str); 4] = [
    ("min", "n VERTEX SUPPLY", "a FROM TO LOWER CAPACITY COST"),
    ("max", "n VERTEX s|t", "a FROM TO CAPACITY"),
    ("sp", "n SOURCE", "a FROM TO LENGTH"),
    ("asn", "n VERTEX", "a FROM TO COST"),
];

/// Whether the line is blank, or its first word is `c`.
pub(in crate::io) fn is_comment(line: Line) -> bool {
    line.text.split_whitespace().next().is_none_or(|word| word.eq_ignore_ascii_case("c"))
}

/// An edge list may have vertices named `c` and `p` too, so the whole problem line must fit.
pub(in crate::io) fn has_problem_line<'a>(mut lines: impl Iterator<Item = Line<'a>>) -> bool {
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

pub(in crate::io) struct Dimacs {
    declared: Option<Declaration>,
    arcs: usize,
    /// The vertices that have had a node line.
    described: BTreeSet<Vertex>,
    numerals: Numerals,
    /// Whether to leave out capacities, weights and lower bounds.
    is_skipped: [bool; 3],
}

impl Dimacs {
    pub fn new(options: &Options) -> Self {
        let is_skipped = [&options.capacity, &options.weight, &options.lower].map(|column| *column == Column::Absent);
        Self { declared: None, arcs: 0, described: BTreeSet::new(), numerals: Numerals::new(options, '.'), is_skipped }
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
        let set_once = |end: &mut Option<Vertex>| match end.replace(vertex) {
            Some(_) => Err(line.error("a second source or target")),
            None => Ok(()),
        };
        match (declared.forms.0, words) {
            ("min", [_, supply]) => {
                let demand = self.numerals.finite(line, "supply", supply, output)?.negated();
                output.facts.demands.get_or_insert_default().push((vertex, demand));
            }
            ("max" | "sp", [_, "s" | "S"]) | ("sp", [_]) => set_once(&mut output.facts.source)?,
            ("max" | "sp", [_, "t" | "T"]) => set_once(&mut output.facts.target)?,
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
        let mut unless_skipped = |name, text: Option<_>, is_skipped: bool| {
            if is_skipped && text.is_some() && self.arcs == 0 {
                output.note_skipped(name);
            }
            text.filter(|_| !is_skipped)
        };
        let capacity = unless_skipped("capacity", capacity, self.is_skipped[0]);
        let weight = unless_skipped("weight", weight, self.is_skipped[1]);
        let lower = unless_skipped("lower", lower, self.is_skipped[2]);
        let capacity = capacity.map(|text| self.capacity(line, text, lower, output)).transpose()?;
        output.rows.capacity.extend(capacity);
        let lower = lower.map(|text| self.numerals.lower(line, text, output)).transpose()?;
        output.rows.lower.extend(lower);
        let weight = weight.map(|text| self.numerals.finite(line, "weight", text, output)).transpose()?;
        output.rows.weight.extend(weight);
        output.push_ends(ends);
        self.arcs += 1;
        Ok(())
    }

    /// As in LEMON, -1 stands for no limit, unless the lower bound is as low.
    #[inline]
    fn capacity(&mut self, line: Line, text: &str, lower: Option<&str>, output: &mut Output) -> Result<Number> {
        let value = |text: &str| text.starts_with('-').then(|| text.parse::<f64>().ok())?;
        if value(text) == Some(-1.0) && lower.and_then(value).is_none_or(|lower| lower > -1.0) {
            return Ok(Number::INFINITY);
        }
        self.numerals.capacity(line, text, output)
    }
}

impl Grammar for Dimacs {
    fn reading(&self) -> String {
        "DIMACS".into()
    }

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
