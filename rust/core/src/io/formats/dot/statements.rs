//! The statements of DOT: nodes, chains of edges, attributes and subgraphs.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Token::{self, Edge, Sign, Text, Word};
use crate::Result;
use crate::io::Output;
use crate::io::formats::MAX_NESTING;
use crate::io::formats::attributes::{Collector, Terms};
use crate::io::lines::{Line, quoted};

type Label = Arc<str>;

/// What has just been read.
#[derive(Default)]
enum State {
    #[default]
    Outside,
    Strict,
    /// `graph`, `digraph` or `subgraph`, and perhaps a name.
    Opening {
        name: Option<String>,
    },
    Between,
    /// An id that starts a statement. It is a node, unless `=` follows.
    FirstId(String),
    /// The `=` of an attribute of the graph.
    Setting,
    /// A node or a subgraph.
    Operand,
    /// The `:` before a port.
    Port,
    /// An arrow, or with `is_listed` a comma.
    Link {
        is_listed: bool,
    },
    /// The `[` of a list, or an attribute in it.
    InList,
    Key(String),
    Equals(String),
    /// The `]` of a list, or a keyword that lists follow.
    AfterList,
}

#[derive(Default)]
struct Statement {
    /// The nodes on each side of each arrow.
    chain: Vec<Vec<Label>>,
    attributes: Vec<(String, String)>,
    sets_edge_defaults: bool,
    /// How many nodes it has from subgraphs, whose own statements have declared them.
    declared: usize,
    /// Whether it names a subgraph that earlier statements have filled.
    has_reopened: bool,
}

/// The graph or a subgraph.
#[derive(Default)]
struct Scope {
    defaults: Terms,
    /// Its nodes, which only a subgraph keeps.
    members: Vec<Label>,
    is_reopened: bool,
    statement: Statement,
}

#[derive(Default)]
struct Graph {
    is_directed: bool,
    /// The edges so far, if it is strict and so has none twice.
    distinct: Option<FxHashSet<[Label; 2]>>,
    subgraph_names: FxHashSet<String>,
}

pub(super) struct Statements {
    pub collector: Collector,
    state: State,
    graph: Graph,
    graphs: usize,
    scope: Scope,
    /// The scopes around the present one. The first stands for the file.
    outer: Vec<Scope>,
}

impl Statements {
    pub fn new(collector: Collector) -> Self {
        let (state, graph, scope) = Default::default();
        Self { collector, state, graph, graphs: 0, scope, outer: Vec::new() }
    }

    pub fn is_outside(&self) -> bool {
        matches!(self.state, State::Outside)
    }

    pub fn read(&mut self, line: Line, token: Token, output: &mut Output) -> Result<()> {
        let mut token = Some(token);
        // A token that ends one thing is read once more, as the start of the next.
        while let Some(next) = token {
            let state = std::mem::take(&mut self.state);
            (self.state, token) = self.step(line, state, next, output)?;
        }
        Ok(())
    }

    fn step(&mut self, line: Line, state: State, token: Token, output: &mut Output) -> Result<(State, Option<Token>)> {
        let is = |keyword| token.is_keyword(keyword);
        let (is_subgraph, is_defaults) = (is("subgraph"), is("node") || is("edge") || is("graph"));
        let next = match (state, token) {
            (State::Outside, token) if token.is_keyword("strict") => State::Strict,
            (state @ (State::Outside | State::Strict), token)
                if token.is_keyword("digraph") || token.is_keyword("graph") =>
            {
                self.begin_graph(line, matches!(state, State::Strict), token.is_keyword("digraph"), output);
                State::Opening { name: None }
            }
            (State::Outside, Sign(';')) => State::Outside,
            (State::Opening { name: None }, Word(name) | Text(name)) => State::Opening { name: Some(name) },
            (State::Opening { name }, Sign('{')) => self.open(line, name)?,
            (State::Between, Sign(';' | ',')) | (State::Setting, Word(_) | Text(_)) => State::Between,
            (State::Between, Sign('}')) => self.close(),
            (State::Between, token) if is_defaults => {
                self.scope.statement.sets_edge_defaults = token.is_keyword("edge");
                State::AfterList
            }
            (State::Between | State::Link { is_listed: false }, _) if is_subgraph => State::Opening { name: None },
            (State::Between | State::Link { is_listed: false }, Sign('{')) => self.open(line, None)?,
            (State::Between, Word(id) | Text(id)) => State::FirstId(id),
            (State::FirstId(_), Sign('=')) => State::Setting,
            (State::FirstId(id), token) => return Ok((self.node(id, false), Some(token))),
            (State::Link { is_listed }, Word(id) | Text(id)) => self.node(id, is_listed),
            (State::Operand, Sign(':')) => State::Port,
            (State::Port, Word(_) | Text(_)) => State::Operand,
            (State::Operand, Sign(',')) => State::Link { is_listed: true },
            (State::Operand, Edge { is_directed }) if is_directed == self.graph.is_directed => {
                State::Link { is_listed: false }
            }
            (State::Operand | State::AfterList, Sign('[')) | (State::InList, Sign(',' | ';')) => State::InList,
            (State::InList, Word(key) | Text(key)) => State::Key(key),
            (State::InList, Sign(']')) => State::AfterList,
            (State::Key(key), Sign('=')) => State::Equals(key),
            (State::Key(_), token) => return Ok((State::InList, Some(token))),
            (State::Equals(key), Word(value) | Text(value)) => {
                self.scope.statement.attributes.push((key, value));
                State::InList
            }
            (State::Operand | State::AfterList, token) => {
                self.end_statement(line, output)?;
                return Ok((State::Between, Some(token)));
            }
            (State::Outside | State::Strict, token) => {
                return Err(line.error(format!("expected 'digraph' or 'graph', got {}", quoted(&token.spelling()))));
            }
            (_, token) => return Err(line.error(format!("DOT does not allow {} here", quoted(&token.spelling())))),
        };
        Ok((next, None))
    }

    fn begin_graph(&mut self, line: Line, is_strict: bool, is_directed: bool, output: &mut Output) {
        self.graph = Graph { is_directed, distinct: is_strict.then(FxHashSet::default), ..Graph::default() };
        output.facts.is_undirected |= !is_directed;
        self.graphs += 1;
        if self.graphs > 1 {
            output
                .warn("graphs", line.number, || "a second graph starts here, and is read as part of the first".into());
        }
    }

    fn open(&mut self, line: Line, name: Option<String>) -> Result<State> {
        if self.outer.len() > MAX_NESTING {
            return Err(line.error(format!("subgraphs are nested deeper than the limit of {MAX_NESTING}")));
        }
        let is_reopened = !self.outer.is_empty() && name.is_some_and(|name| !self.graph.subgraph_names.insert(name));
        let inner = Scope { defaults: self.scope.defaults, is_reopened, ..Scope::default() };
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        Ok(State::Between)
    }

    /// A subgraph stands for all its nodes in the statement around it.
    fn close(&mut self) -> State {
        let Scope { mut members, is_reopened, .. } =
            std::mem::replace(&mut self.scope, self.outer.pop().unwrap_or_default());
        if self.outer.is_empty() {
            return State::Outside;
        }
        let mut seen = FxHashSet::default();
        members.retain(|member| seen.insert(member.clone()));
        self.scope.statement.declared += members.len();
        self.scope.statement.chain.push(members);
        self.scope.statement.has_reopened |= is_reopened;
        State::Operand
    }

    fn node(&mut self, id: String, is_listed: bool) -> State {
        let chain = &mut self.scope.statement.chain;
        match chain.last_mut() {
            Some(list) if is_listed => list.push(id.into()),
            _ => chain.push(vec![id.into()]),
        }
        State::Operand
    }

    fn end_statement(&mut self, line: Line, output: &mut Output) -> Result<()> {
        let Statement { chain, attributes, sets_edge_defaults, declared, has_reopened } =
            std::mem::take(&mut self.scope.statement);
        if sets_edge_defaults {
            self.scope.defaults = self.collector.terms(line, &attributes, self.scope.defaults, output)?;
        } else if let [nodes] = &chain[..] {
            nodes.iter().skip(declared).for_each(|node| output.declare(node));
        } else if has_reopened {
            return Err(line.error("an edge of a subgraph whose name was used before is not supported; list its nodes"));
        } else if !chain.is_empty() {
            let terms = self.collector.terms(line, &attributes, self.scope.defaults, output)?;
            for pair in chain.windows(2) {
                for (tail, head) in pair[0].iter().flat_map(|tail| pair[1].iter().map(move |head| (tail, head))) {
                    self.edge(line, [tail, head], terms, output)?;
                    if !self.graph.is_directed && tail != head {
                        self.edge(line, [head, tail], terms, output)?;
                    }
                }
            }
        }
        if self.outer.len() > 1 {
            self.scope.members.extend(chain.into_iter().flatten());
        }
        Ok(())
    }

    fn edge(&mut self, line: Line, ends: [&Label; 2], terms: Terms, output: &mut Output) -> Result<()> {
        if self.graph.distinct.as_mut().is_none_or(|distinct| distinct.insert(ends.map(Label::clone))) {
            return self.collector.push(line, ends.map(|end| &**end), terms, output);
        }
        if !terms.is_empty() {
            output
                .warn("strict", line.number, || "a strict graph repeats an edge, which keeps its first numbers".into());
        }
        self.collector.check_size(line, output)
    }
}
