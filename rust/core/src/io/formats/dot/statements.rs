//! The statements of DOT: nodes, chains of edges, attributes and subgraphs.

use super::Token::{self, Edge, Sign, Text, Word};
use super::graph::{Description, Graph, Label, Subgraph};
use crate::Result;
use crate::io::Output;
use crate::io::formats::MAX_NESTING;
use crate::io::formats::attributes::{Collector, Terms};
use crate::io::lines::{Line, quoted};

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

/// What stands on one side of an arrow.
enum Operand {
    Nodes(Vec<Label>),
    /// The nodes of a subgraph without a name.
    Members(Vec<Label>),
    /// A subgraph with a name, which stands for all the nodes that it has when the statement ends.
    Named(usize),
}

#[derive(Default)]
struct Statement {
    chain: Vec<Operand>,
    attributes: Vec<(String, String)>,
    sets_edge_defaults: bool,
}

/// The graph or a subgraph, while it is open.
#[derive(Default)]
struct Scope {
    subgraph: Subgraph,
    /// Where it is kept, if it has a name.
    place: Option<usize>,
    /// The defaults for edges that hold around it.
    inherited: Terms,
    statement: Statement,
}

impl Scope {
    fn defaults(&self) -> Terms {
        self.subgraph.defaults.over(self.inherited)
    }
}

pub(super) struct Statements {
    pub collector: Collector,
    state: State,
    graph: Graph,
    graphs: usize,
    /// The subgraphs that have a name. The place of one that is open is empty.
    named: Vec<Subgraph>,
    scope: Scope,
    /// The scopes around the present one. The first stands for the file.
    outer: Vec<Scope>,
}

impl Statements {
    pub fn new(collector: Collector) -> Self {
        let (state, graph, scope) = Default::default();
        Self { collector, state, graph, graphs: 0, named: Vec::new(), scope, outer: Vec::new() }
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
            (State::FirstId(key), Sign('=')) => {
                output.note_unread(&key);
                State::Setting
            }
            (State::FirstId(id), token) => return Ok((self.node(id, false), Some(token))),
            (State::Link { is_listed }, Word(id) | Text(id)) => self.node(id, is_listed),
            (State::Operand, Sign(':')) => {
                output.note_unread("port");
                State::Port
            }
            (State::Port, Word(_) | Text(_)) => State::Operand,
            (State::Operand, Sign(',')) if matches!(self.scope.statement.chain.last(), Some(Operand::Nodes(_))) => {
                State::Link { is_listed: true }
            }
            (State::Operand, Edge { is_directed }) if is_directed == self.graph.is_directed => {
                State::Link { is_listed: false }
            }
            (State::Operand | State::AfterList, Sign('[')) | (State::InList, Sign(',' | ';')) => State::InList,
            (State::InList, Word(key) | Text(key)) => State::Key(key),
            (State::InList, Sign(']')) => State::AfterList,
            (State::Key(key), Sign('=')) => State::Equals(key),
            (State::Key(key), token) => {
                output.note_unread(&key);
                return Ok((State::InList, Some(token)));
            }
            (State::Equals(key), Word(value) | Text(value)) => {
                self.scope.statement.attributes.push((key, value));
                State::InList
            }
            (State::Operand, Sign(',')) => return Err(line.error("DOT does not allow a subgraph in a list of nodes")),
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
        self.graph = Graph::new(is_directed, is_strict, output);
        self.named.clear();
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
        let place = name.filter(|_| !self.outer.is_empty()).map(|name| {
            *self.scope.subgraph.children.entry(name).or_insert_with(|| {
                self.named.push(Subgraph::default());
                self.named.len() - 1
            })
        });
        let subgraph = place.map(|place| std::mem::take(&mut self.named[place])).unwrap_or_default();
        let inner = Scope { subgraph, place, inherited: self.scope.defaults(), ..Scope::default() };
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        Ok(State::Between)
    }

    fn close(&mut self) -> State {
        let Scope { subgraph, place, .. } = std::mem::replace(&mut self.scope, self.outer.pop().unwrap_or_default());
        if self.outer.is_empty() {
            return State::Outside;
        }
        self.scope.statement.chain.push(match place {
            Some(place) => {
                self.named[place] = subgraph;
                Operand::Named(place)
            }
            None => Operand::Members(subgraph.members),
        });
        State::Operand
    }

    fn node(&mut self, id: String, is_listed: bool) -> State {
        let node = Label::from(id);
        // The file and the graph keep no members. A subgraph that has the node has passed it on already.
        if self.outer.len() > 1 && self.scope.subgraph.admit(&node) {
            _ = self.outer[2..].iter_mut().rev().all(|scope| scope.subgraph.admit(&node));
        }
        let chain = &mut self.scope.statement.chain;
        match chain.last_mut() {
            Some(Operand::Nodes(list)) if is_listed => list.push(node),
            _ => chain.push(Operand::Nodes(vec![node])),
        }
        State::Operand
    }

    fn end_statement(&mut self, line: Line, output: &mut Output) -> Result<()> {
        let Statement { chain, mut attributes, sets_edge_defaults } = std::mem::take(&mut self.scope.statement);
        let nodes = |at: usize| match &chain[at] {
            Operand::Nodes(nodes) | Operand::Members(nodes) => &nodes[..],
            &Operand::Named(place) => &self.named[place].members,
        };
        // Nodes that get no edge are vertices all the same. Those of subgraphs have had statements of their own.
        if chain.len() == 1 || (0..chain.len()).any(|at| nodes(at).is_empty()) {
            let listed = (0..chain.len()).filter(|&at| matches!(chain[at], Operand::Nodes(_)));
            listed.flat_map(nodes).for_each(|node| output.declare(node));
        }
        if chain.len() < 2 && !sets_edge_defaults {
            attributes.iter().for_each(|(key, _)| output.note_unread(key));
            return Ok(());
        }
        let key = attributes.iter().rfind(|(name, _)| name == "key").map(|(_, key)| Label::from(&key[..]));
        if key.is_some() && !sets_edge_defaults && !self.collector.is_asked_for("key") {
            attributes.retain(|(name, _)| name != "key");
        }
        self.collector.doubt_drawing(line, &attributes, self.graph.is_directed, output);
        let own = self.collector.terms(line, &attributes, output)?;
        if sets_edge_defaults {
            self.scope.subgraph.defaults = own.over(self.scope.subgraph.defaults);
        }
        let description = Description { own, defaults: self.scope.defaults(), key };
        for [tails, heads] in
            (1..chain.len()).map(|at| [nodes(at - 1), nodes(at)]).filter(|[_, heads]| !heads.is_empty())
        {
            for ends in tails.iter().flat_map(|tail| heads.iter().map(move |head| [tail, head])) {
                self.graph.edge(line, ends, &description, &mut self.collector, output)?;
            }
        }
        Ok(())
    }
}
