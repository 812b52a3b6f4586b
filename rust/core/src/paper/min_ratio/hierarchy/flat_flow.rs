//! Flow on the flat forest, kept in the link-cut forest (`thm:flow_maint`).
//!
//! An edge of the flat forest enters the link-cut forest when a walk first uses it. The j-th copy of
//! an arc is detected after a traffic of `tolerance / (j (j + 1))`, so all its copies together hide
//! less than its tolerance.

use rustc_hash::FxHashMap;

use super::Graph;
use super::flat_walk::{Hop, Name};
use crate::paper::Slope;
use crate::paper::link_cut::{CellId, LinkCutForest, TreeEdge, UNLIMITED};
use crate::paper::min_ratio::Report;
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart, Node};

#[derive(Clone, Default)]
struct Account {
    slope: Slope,
    tolerance: i128,
    /// Each copy, with the flow on it that has been reported.
    copies: Vec<(CellId, i128)>,
    /// Flow that went outside the forest.
    direct: i128,
}

impl Account {
    fn allowance(&self, copy: usize) -> i128 {
        (self.tolerance / ((copy + 1) * (copy + 2)) as i128).max(1)
    }
}

#[derive(Default)]
pub(super) struct FlatFlow {
    forest: LinkCutForest,
    vertices: FxHashMap<(Node, Name), CellId>,
    /// The arc along each edge of the forest, from the edge's `[tail, head]`.
    edges: FxHashMap<([CellId; 2], ArcId), CellId>,
    copies: FxHashMap<CellId, ([CellId; 2], ArcId)>,
    accounts: Arena<ArcId, Account>,
    due: IdSet<ArcId>,
}

impl FlatFlow {
    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    /// Sets what the arc may hide from now on. Its flow must be reported.
    pub fn update(&mut self, arc: ArcId, slope: Slope, tolerance: i128) {
        let account = self.accounts.entry(arc);
        (account.slope, account.tolerance) = (slope, tolerance);
        for (copy, &(cell, _)) in account.copies.iter().enumerate() {
            self.forest.update(cell, slope, account.allowance(copy));
        }
    }

    /// The arc's unreported flow, which counts as reported from now on.
    fn settle(&mut self, arc: ArcId) -> i128 {
        let account = &mut self.accounts[arc];
        let unreported = account.copies.iter_mut().map(|(cell, reported)| {
            let flow = self.forest.load(*cell).flow;
            flow.wrapping_sub(std::mem::replace(reported, flow))
        });
        unreported.fold(std::mem::take(&mut account.direct), i128::wrapping_add)
    }

    /// Returns the arc's unreported flow.
    pub fn remove(&mut self, arc: ArcId) -> i128 {
        let unreported = self.settle(arc);
        for (cell, _) in std::mem::take(&mut self.accounts[arc].copies) {
            self.forest.cut(cell);
            self.copies.remove(&cell).map(|key| self.edges.remove(&key));
        }
        unreported
    }

    /// Reports all flow and starts an empty forest.
    pub fn flush(&mut self, reports: &mut Vec<Report>) {
        for arc in self.accounts.ids() {
            let unreported = self.settle(arc);
            reports.extend((unreported != 0).then_some((arc, unreported)));
            self.accounts[arc].copies.clear();
        }
        *self = Self { accounts: std::mem::take(&mut self.accounts), ..Self::default() };
    }

    /// Whether the hop is an edge of the link-cut forest, after adding it if it can be. It cannot
    /// where edges from before a rebuild already connect its ends.
    fn admit(&mut self, dart: Dart, cells: [CellId; 2]) -> bool {
        let key = match dart.get() {
            Some(dart) => (dart.orient(cells), dart.arc()),
            None => ([cells[0].min(cells[1]), cells[0].max(cells[1])], ArcId::NONE),
        };
        let ([tail, head], arc) = key;
        if self.edges.contains_key(&key) || self.forest.path(tail, head).is_some() {
            return self.edges.contains_key(&key);
        }
        let account = arc.get().map(|arc| &mut self.accounts[arc]);
        let (slope, allowance) =
            account.as_ref().map_or((Slope::default(), UNLIMITED), |a| (a.slope, a.allowance(a.copies.len())));
        let cell = self.forest.link(tail, head, TreeEdge { slope, room: [UNLIMITED; 2], allowance });
        account.into_iter().for_each(|account| account.copies.push((cell, 0)));
        self.edges.insert(key, cell);
        self.copies.insert(cell, key);
        true
    }

    /// Sends flow around a walk: one operation for each of its paths on the forest. Reports the arcs
    /// off the forest and those detected. Returns the number of paths.
    pub fn push(&mut self, graph: &Graph, walk: &[Hop], amount: i128, reports: &mut Vec<Report>) -> usize {
        let ends = |dart: Dart| dart.orient(graph.edge(dart.arc()).unwrap_or_default().0);
        let mut vertex = walk.iter().find_map(|hop| hop.dart.get()).map_or(Node::NONE, |dart| ends(dart)[0]);
        let mut paths: Vec<[CellId; 2]> = Vec::new();
        for hop in walk {
            let vertices = hop.dart.get().map_or([vertex; 2], ends);
            vertex = vertices[1];
            let cell = |side: usize| {
                *self.vertices.entry((vertices[side], hop.names[side])).or_insert_with(|| self.forest.add_vertex())
            };
            let cells = hop.in_forest.then(|| [0, 1].map(cell)).filter(|&cells| self.admit(hop.dart, cells));
            match (cells, paths.last_mut(), hop.dart.get()) {
                (Some([from, to]), Some([_, end]), _) if *end == from => *end = to,
                (Some(cells), ..) => paths.push(cells),
                (None, _, Some(dart)) => {
                    self.accounts[dart.arc()].direct += dart.signed(amount);
                    self.due.insert(dart.arc());
                }
                (None, _, None) => {}
            }
        }
        paths.iter().for_each(|&[from, to]| self.forest.push(from, to, amount));
        for cell in self.forest.detect() {
            self.copies[&cell].1.get().into_iter().for_each(|arc| _ = self.due.insert(arc));
        }
        while let Some(arc) = self.due.pop() {
            reports.push((arc, self.settle(arc)));
        }
        paths.len()
    }
}
