//! Disjoint sets, by size and with path halving: O(alpha(n)) amortised per operation.

use super::arena::{Arena, Id};

#[derive(Clone, Debug)]
pub(crate) struct UnionFind<I> {
    parent: Arena<I, I>,
    size: Arena<I, u32>,
}

impl<I> Default for UnionFind<I> {
    fn default() -> Self {
        Self { parent: Arena::default(), size: Arena::default() }
    }
}

impl<I: Id> UnionFind<I> {
    pub fn len(&self) -> usize {
        self.parent.len()
    }

    /// Adds a singleton.
    #[inline]
    pub fn push(&mut self) -> I {
        self.size.push(1);
        self.parent.push(self.parent.next_id())
    }

    /// Adds singletons until there are `len` elements.
    #[inline]
    pub fn grow(&mut self, len: usize) {
        while self.len() < len {
            self.push();
        }
    }

    #[inline]
    pub fn find(&mut self, mut element: I) -> I {
        loop {
            let parent = self.parent[element];
            let grandparent = self.parent[parent];
            if parent == grandparent {
                return parent;
            }
            self.parent[element] = grandparent;
            element = grandparent;
        }
    }

    /// Puts the set of root `absorbed` under root `kept`, whatever their sizes.
    pub fn absorb(&mut self, kept: I, absorbed: I) {
        self.parent[absorbed] = kept;
        self.size[kept] += self.size[absorbed];
    }

    /// Joins the sets of two distinct roots and returns `[kept, absorbed]`.
    pub fn union(&mut self, a: I, b: I) -> [I; 2] {
        let [kept, absorbed] = if self.size[a] >= self.size[b] { [a, b] } else { [b, a] };
        self.absorb(kept, absorbed);
        [kept, absorbed]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::Node;

    #[test]
    fn agrees_with_relabelling() {
        let (mut random, mut sets) = (fastrand::Rng::with_seed(1), UnionFind::<Node>::default());
        let mut colour: Vec<usize> = (0..60).collect();
        sets.grow(60);
        for _ in 0..200 {
            let (a, b) = (random.usize(..60), random.usize(..60));
            let roots = [a, b].map(|v| sets.find(Node::new(v)));
            assert_eq!(roots[0] == roots[1], colour[a] == colour[b]);
            assert_eq!(sets.size[roots[0]] as usize, colour.iter().filter(|&&c| c == colour[a]).count());
            if roots[0] != roots[1] {
                sets.union(roots[0], roots[1]);
                colour = colour.iter().map(|&c| if c == colour[b] { colour[a] } else { c }).collect();
            }
        }
    }
}
