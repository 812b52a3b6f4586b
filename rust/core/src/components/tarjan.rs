//! Static strongly connected components in O(n + m): Tarjan's algorithm with Pearce's single array,
//! without recursion.

use crate::Result;
use crate::store::VertexId;
use crate::tools::arena::{Arena, Id};
use crate::work::{Work, effort};

/// Keeps its buffers from one graph to the next.
#[derive(Default)]
pub(crate) struct Tarjan {
    /// Where each vertex's targets start, and after the last vertex their number.
    starts: Vec<u32>,
    targets: Vec<VertexId>,
    /// 0 before the visit, then the lowest visit number reached, and at last the component.
    marks: Arena<VertexId, u32>,
    /// The vertex, its next target's position, and its visit number.
    calls: Vec<(VertexId, u32, u32)>,
    unassigned: Vec<VertexId>,
}

impl Tarjan {
    /// A number for each of the vertices below `len` that is equal within a component and grows
    /// along every other edge.
    pub fn components(
        &mut self,
        len: usize,
        edges: impl Iterator<Item = [VertexId; 2]> + Clone,
        work: &mut Work,
    ) -> Result<&Arena<VertexId, u32>> {
        self.index(len, edges, work)?;
        self.marks.truncate(0);
        self.marks.grow(len);
        let (mut visits, mut component) = (0, u32::MAX);
        // Later roots come earlier in the order, so unrelated vertices keep their order of mention.
        for root in self.marks.ids().rev() {
            let mut entering = (self.marks[root] == 0).then_some(root);
            loop {
                if let Some(vertex) = entering {
                    visits += 1;
                    self.marks[vertex] = visits;
                    self.calls.push((vertex, self.starts[vertex.index()], visits));
                    work.spend(effort::NODE / 2)?;
                }
                let Some((vertex, position, visit)) = self.calls.last_mut() else { break };
                let (end, mut lowest) = (self.starts[vertex.index() + 1], self.marks[*vertex]);
                entering = None;
                while *position < end {
                    let target = self.targets[*position as usize];
                    if self.marks[target] == 0 {
                        entering = Some(target);
                        break;
                    }
                    lowest = lowest.min(self.marks[target]);
                    *position += 1;
                }
                self.marks[*vertex] = lowest;
                if entering.is_some() {
                    continue;
                }
                self.unassigned.push(*vertex);
                if lowest == *visit {
                    while let Some(member) = self.unassigned.pop_if(|member| self.marks[*member] >= lowest) {
                        self.marks[member] = component;
                    }
                    component -= 1;
                }
                self.calls.pop();
                work.spend(effort::NODE / 2)?;
            }
        }
        Ok(&self.marks)
    }

    fn index(
        &mut self,
        len: usize,
        mut edges: impl Iterator<Item = [VertexId; 2]> + Clone,
        work: &mut Work,
    ) -> Result<()> {
        self.calls.clear();
        self.unassigned.clear();
        self.starts.clear();
        self.starts.resize(len + 1, 0);
        edges.clone().try_for_each(|[tail, _]| {
            self.starts[tail.index()] += 1;
            work.spend(1)
        })?;
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.targets.resize(total as usize, VertexId::NONE);
        edges.try_for_each(|[tail, head]| {
            self.starts[tail.index()] -= 1;
            self.targets[self.starts[tail.index()] as usize] = head;
            work.spend(1)
        })
    }
}
