//! A spanning forest of short arcs, kept so by swaps: an arc takes the place of a much longer one on its cycle.
//!
//! Each node knows only its parent, so a cycle and a swap each cost as much as the cycle is long.

use crate::paper::ipm::iterate::Iterate;
use crate::tools::arena::{Arena, Id};
use crate::tools::union_find::UnionFind;
use crate::tools::{ArcId, Dart, HEAD, Node, TAIL};

/// Whether an arc with this slack should replace one of the tree with that. The factor keeps two arcs of about the same
/// length from taking turns.
pub(super) fn is_much_shorter(slack: i128, tree_slack: i128) -> bool {
    slack - (slack >> 2) > tree_slack
}

#[derive(Clone, Copy, Default)]
struct Link {
    parent: Node,
    /// Leads to the parent.
    up: Dart,
    /// The last walk that passed.
    walk: u32,
}

#[derive(Default)]
pub(super) struct SpanningTree {
    links: Arena<Node, Link>,
    /// Arcs of the forest that are in no link yet.
    loose: Vec<ArcId>,
    components: UnionFind<Node>,
    walks: u32,
    /// The nodes that the last walk left on its way up from the `[tail, head]`.
    trails: [Vec<Node>; 2],
    /// Children before their parents.
    order: Vec<Node>,
}

impl SpanningTree {
    /// By Kruskal's algorithm, on lengths that are rounded to powers of two.
    pub fn shortest(iterate: &Iterate) -> Self {
        let (mut tree, mut classes) = (Self::default(), vec![Vec::new(); i128::BITS as usize + 1]);
        iterate
            .arcs
            .iter()
            .for_each(|(arc, barrier)| classes[barrier.slack().leading_zeros() as usize].push((arc, barrier.ends)));
        classes.into_iter().flatten().for_each(|(arc, ends)| _ = tree.offer(arc, ends));
        tree
    }

    /// Takes in a new arc if it joins two trees, and returns whether it does.
    pub fn offer(&mut self, arc: ArcId, ends: [Node; 2]) -> bool {
        self.components.grow(ends[TAIL].max(ends[HEAD]).index() + 1);
        let [a, b] = ends.map(|end| self.components.find(end));
        if a != b {
            self.components.union(a, b);
            self.loose.push(arc);
        }
        a != b
    }

    pub fn len(&self) -> usize {
        self.components.len()
    }

    pub fn arcs(&self) -> impl Iterator<Item = ArcId> {
        self.links.values().iter().filter_map(|link| Some(link.up.get()?.arc())).chain(self.loose.iter().copied())
    }

    /// Takes on other arcs, which span the same components.
    pub fn replace(&mut self, arcs: Vec<ArcId>) {
        self.links.truncate(0);
        self.loose = arcs;
    }

    /// Roots the trees anew by plucking leaves, and lists each node with its parent and the dart to that, parents first.
    pub fn downwards(&mut self, iterate: &Iterate) -> impl Iterator<Item = (Node, Node, Dart)> {
        // The darts that leave a node and their heads are summed by xor, so a leaf knows its last one.
        let mut stars = Arena::<Node, [u32; 3]>::filled(self.len(), [0; 3]);
        for arc in self.arcs() {
            for dart in Dart::both(arc) {
                let [tail, head] = dart.orient(iterate.arcs[arc].ends);
                let [degree, darts, heads] = &mut stars[tail];
                (*degree, *darts, *heads) = (*degree + 1, *darts ^ dart.index() as u32, *heads ^ head.index() as u32);
            }
        }
        (self.links, self.walks) = (Arena::filled(self.len(), Link::default()), 0);
        self.loose.clear();
        self.order.clear();
        for mut node in stars.ids() {
            while let [1, up, parent] = stars[node] {
                let (up, parent) = (Dart::new(up as usize), Node::new(parent as usize));
                let [degree, darts, heads] = &mut stars[parent];
                (*degree, *darts, *heads) =
                    (*degree - 1, *darts ^ up.reversed().index() as u32, *heads ^ node.index() as u32);
                (stars[node][0], self.links[node]) = (0, Link { parent, up, walk: 0 });
                self.order.push(node);
                node = parent;
            }
        }
        self.order.iter().rev().map(|&node| (node, self.links[node].parent, self.links[node].up))
    }

    /// Lists a dart that is off the tree, and then the way back to its tail.
    pub fn cycle(&mut self, dart: Dart, mut ends: [Node; 2], darts: &mut Vec<Dart>) {
        self.walks += 1;
        self.trails.iter_mut().for_each(Vec::clear);
        // Both ends climb in turn, until one finds the other's trail.
        let (meeting, side) = 'climb: loop {
            for side in [TAIL, HEAD] {
                let Some(node) = ends[side].get() else { continue };
                let link = &mut self.links[node];
                if std::mem::replace(&mut link.walk, self.walks) == self.walks {
                    break 'climb (node, side);
                }
                self.trails[side].push(node);
                ends[side] = link.parent;
            }
        };
        let other = &mut self.trails[1 - side];
        while other.pop().is_some_and(|node| node != meeting) {}
        darts.clear();
        darts.push(dart);
        darts.extend(self.trails[HEAD].iter().map(|&node| self.links[node].up));
        darts.extend(self.trails[TAIL].iter().rev().map(|&node| self.links[node].up.reversed()));
    }

    /// Puts the first dart of the last `cycle` in the place of the one at this position.
    pub fn swap(&mut self, dart: Dart, ends: [Node; 2], position: usize) {
        let [falling, rising] = &self.trails;
        let (turned, mut parent, mut up) = if position <= rising.len() {
            (&rising[..position], ends[TAIL], dart.reversed())
        } else {
            (&falling[..=falling.len() + rising.len() - position], ends[HEAD], dart)
        };
        for &node in turned {
            let old = std::mem::replace(&mut self.links[node], Link { parent, up, walk: 0 });
            (parent, up) = (node, old.up.reversed());
        }
    }

    /// The arcs are a forest that spans each component, and each link follows its dart.
    #[cfg(test)]
    pub fn check(&self, iterate: &Iterate) {
        let mut sets = UnionFind::default();
        sets.grow(self.len());
        for arc in self.arcs() {
            let [a, b] = iterate.arcs[arc].ends.map(|end| sets.find(end));
            assert_ne!(a, b);
            sets.union(a, b);
        }
        assert!(iterate.arcs.values().iter().all(|arc| sets.find(arc.ends[TAIL]) == sets.find(arc.ends[HEAD])));
        for (node, link) in self.links.iter().filter(|(_, link)| link.up.is_some()) {
            assert_eq!(link.up.orient(iterate.arcs[link.up.arc()].ends), [node, link.parent]);
        }
    }
}
