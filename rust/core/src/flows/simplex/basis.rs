//! The simplex's spanning tree, threaded in preorder so that a subtree is a run of the thread.
//!
//! Invariant (strong feasibility): every node can send some flow up to the root. With the rule that
//! the last blocking arc of a cycle leaves, this rules out cycling (Cunningham).

use crate::tools::arena::{Arena, Id};
use crate::tools::word::Word;
use crate::tools::{Dart, Node};

pub(super) const UP: usize = 0;
pub(super) const DOWN: usize = 1;

pub(super) fn root() -> Node {
    Node::new(0)
}

/// A node's arc to its parent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch<W> {
    pub parent: Node,
    /// The number of nodes in the subtree.
    pub size: u32,
    /// The flow that still fits `[UP, DOWN]`.
    pub room: [W; 2],
}

/// The cycle that an arc from `tail` to `head` closes with the tree.
pub(super) struct PivotCycle<W> {
    pub apex: Node,
    /// The flow that fits around it.
    pub room: W,
    /// The node under the arc that leaves, and whether it lies on the head's side. `None` if the
    /// new arc itself is the bottleneck.
    pub blocking: Option<(Node, bool)>,
}

#[derive(Clone, Debug)]
pub(super) struct Basis<W> {
    pub branches: Arena<Node, Branch<W>>,
    /// The way up from each node; `NONE` along an artificial arc.
    pub darts: Arena<Node, Dart>,
    pub next: Arena<Node, Node>,
    pub previous: Arena<Node, Node>,
    /// The last node of each subtree.
    pub last: Arena<Node, Node>,
    stem: Vec<(Node, [Node; 3])>,
}

impl<W: Word> Basis<W> {
    pub fn new() -> Self {
        let only_root = || Arena::filled(1, root());
        Self {
            branches: Arena::filled(1, Branch { parent: Node::NONE, size: 1, room: [W::ZERO; 2] }),
            darts: Arena::filled(1, Dart::NONE),
            next: only_root(),
            previous: only_root(),
            last: only_root(),
            stem: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.branches.len()
    }

    /// Hangs a new node under the root by an artificial arc.
    pub fn add_node(&mut self, room: [W; 2]) {
        let node = self.branches.push(Branch { parent: root(), size: 1, room });
        self.darts.push(Dart::NONE);
        self.next.push(root());
        self.previous.push(Node::NONE);
        self.last.push(node);
        self.thread(self.last[root()], node);
        self.previous[root()] = node;
        self.last[root()] = node;
        self.branches[root()].size += 1;
    }

    #[inline]
    fn thread(&mut self, first: Node, second: Node) {
        self.next[first] = second;
        self.previous[second] = first;
    }

    /// The nodes from `node` up to, but without, its ancestor `apex`.
    pub fn climb(&self, node: Node, apex: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), |&node| Some(self.branches[node].parent))
            .take_while(move |&node| node != apex)
    }

    /// Also returns the number of tree arcs on the cycle.
    pub fn cycle(&self, [mut tail, mut head]: [Node; 2], capacity: W) -> (PivotCycle<W>, usize) {
        let (mut descent, mut ascent, mut length) = ((capacity, Node::NONE), (capacity, Node::NONE), 0);
        while tail != head {
            let (below_tail, below_head) = (&self.branches[tail], &self.branches[head]);
            if below_tail.size < below_head.size {
                if below_tail.room[DOWN] < descent.0 {
                    descent = (below_tail.room[DOWN], tail);
                }
                tail = below_tail.parent;
            } else {
                if below_head.room[UP] <= ascent.0 {
                    ascent = (below_head.room[UP], head);
                }
                head = below_head.parent;
            }
            length += 1;
        }
        let on_head_side = ascent.1.is_some() && ascent.0 <= descent.0;
        let (room, node) = if on_head_side { ascent } else { descent };
        (PivotCycle { apex: tail, room, blocking: node.get().map(|node| (node, on_head_side)) }, length)
    }

    pub fn augment(&mut self, ends: [Node; 2], apex: Node, amount: W) {
        for (mut node, direction) in ends.into_iter().zip([DOWN, UP]) {
            while node != apex {
                let branch = &mut self.branches[node];
                branch.room[direction] = branch.room[direction] - amount;
                branch.room[1 - direction] = branch.room[1 - direction] + amount;
                node = branch.parent;
            }
        }
    }

    /// Cuts off the subtree of `top`, and hangs it by its node `new_top` under `parent`, along
    /// `dart`. Both old and new parent lie under `apex`.
    pub fn rehang(&mut self, top: Node, new_top: Node, parent: Node, apex: Node, dart: Dart, room: [W; 2]) {
        let Branch { parent: old_parent, size, .. } = self.branches[top];
        let (before, old_last) = (self.previous[top], self.last[top]);
        let after = self.next[old_last];
        let last = self.reroot(top, new_top, Branch { parent, size, room }, dart);
        self.thread(before, after);
        self.replace_last(old_parent, old_last, before);
        self.thread(last, self.next[parent]);
        self.thread(parent, new_top);
        self.replace_last(parent, parent, last);
        for (mut node, change) in [(old_parent, size.wrapping_neg()), (parent, size)] {
            while node != apex {
                let branch = &mut self.branches[node];
                branch.size = branch.size.wrapping_add(change);
                node = branch.parent;
            }
        }
    }

    fn replace_last(&mut self, mut node: Node, old: Node, new: Node) {
        while node.is_some() && self.last[node] == old {
            self.last[node] = new;
            node = self.branches[node].parent;
        }
    }

    /// Turns the stem from `new_top` up to `top` upside down, and returns the subtree's last node.
    /// Each stem node is followed by what came before its stem child, then by what came after.
    fn reroot(&mut self, top: Node, new_top: Node, mut branch: Branch<W>, mut dart: Dart) -> Node {
        let (total, mut node) = (branch.size, new_top);
        self.stem.clear();
        loop {
            self.stem.push((node, [self.previous[node], self.last[node], self.next[self.last[node]]]));
            let old = std::mem::replace(&mut self.branches[node], branch);
            let old_dart = std::mem::replace(&mut self.darts[node], dart);
            if node == top {
                break;
            }
            branch = Branch { parent: node, size: total - old.size, room: [old.room[DOWN], old.room[UP]] };
            (dart, node) = (old_dart.reversed(), old.parent);
        }
        let mut end = self.last[new_top];
        for index in 1..self.stem.len() {
            let (_, [before_child, child_last, after_child]) = self.stem[index - 1];
            let (node, [_, last, _]) = self.stem[index];
            self.thread(end, node);
            end = before_child;
            if last != child_last {
                self.thread(end, after_child);
                end = last;
            }
        }
        self.stem.iter().for_each(|&(node, _)| self.last[node] = end);
        end
    }

    /// The nodes from the root on, each before its subtree.
    pub fn preorder(&self) -> Vec<Node> {
        std::iter::successors(Some(root()), |&node| Some(self.next[node])).take(self.len()).collect()
    }

    /// Makes the sizes anew from the parents, and returns a preorder. `order` has each parent before its children.
    pub fn recount(&mut self, order: &[Node]) -> Vec<Node> {
        self.branches.values_mut().iter_mut().for_each(|branch| branch.size = 1);
        for &node in order[1..].iter().rev() {
            let Branch { parent, size, .. } = self.branches[node];
            self.branches[parent].size += size;
        }
        // For each node, where the subtree of its next child starts.
        let (mut vacant, mut thread) = (Arena::<Node, u32>::filled(self.len(), 1), vec![root(); self.len()]);
        for &node in &order[1..] {
            let Branch { parent, size, .. } = self.branches[node];
            thread[vacant[parent] as usize] = node;
            vacant[node] = vacant[parent] + 1;
            vacant[parent] += size;
        }
        thread
    }

    /// Makes the thread anew, along a preorder.
    pub fn follow(&mut self, thread: &[Node]) {
        for (position, &node) in thread.iter().enumerate() {
            self.thread(node, thread[(position + 1) % thread.len()]);
            self.last[node] = thread[position + self.branches[node].size as usize - 1];
        }
    }

    /// Checks the thread, the sizes and strong feasibility.
    #[cfg(test)]
    pub fn check(&self) {
        let order = self.preorder();
        for (position, &node) in order.iter().enumerate() {
            let subtree = &order[position..position + self.branches[node].size as usize];
            let is_under = |&other: &Node| {
                std::iter::successors(Some(other), |&v| self.branches[v].parent.get()).any(|v| v == node)
            };
            assert!(subtree.iter().all(is_under) && self.branches.ids().filter(is_under).count() == subtree.len());
            assert_eq!((subtree.last(), self.previous[self.next[node]]), (Some(&self.last[node]), node));
            assert!(node == root() || self.branches[node].room[UP] > W::ZERO);
        }
    }
}
