//! The family of routing trees (`def:trees`), in a fixed order.
//!
//! A tree is a triple (bit, a, b) for each layer: a port keeps its a-th out-edge if that bit of its
//! identifier is set, else its b-th. Any two ports of a layer can so be steered independently, which
//! puts every monotone cycle into some tree (`lma:HRG_decom`). The first trees take the first,
//! second... out-edge in all layers at once, so that they differ everywhere.

use super::layers::Layers;
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};

pub(super) struct Family {
    /// For each layer, the greatest number of out-edges.
    degrees: Vec<usize>,
    bits: usize,
}

impl Family {
    pub fn of(layers: &Layers) -> Self {
        let (mut degrees, mut identifiers) = (Vec::new(), 1);
        for exits in layers.exits.values() {
            degrees.resize(degrees.len().max(exits.layer + 1), 1);
            degrees[exits.layer] = degrees[exits.layer].max(exits.arcs.len());
            identifiers |= exits.identifier;
        }
        Self { degrees, bits: identifiers.ilog2() as usize + 1 }
    }

    fn triples(&self, degree: usize) -> usize {
        if degree > 1 { degree * degree * self.bits } else { 1 }
    }

    /// The number of trees, if it fits.
    pub fn len(&self) -> usize {
        self.degrees.iter().map(|&degree| self.triples(degree)).fold(1, usize::saturating_mul)
    }

    /// Each node's arc to its parent in the tree with this index.
    pub fn tree(&self, layers: &Layers, mut index: usize) -> Arena<Node, ArcId> {
        let mut offset = None;
        let triple = |&degree: &usize| {
            let count = self.triples(degree);
            let digit = (index % count + offset.unwrap_or(0)) % count;
            index /= count;
            offset = offset.or((count > 1).then_some(digit));
            (digit / degree / degree, [(digit + digit / degree) % degree, digit % degree])
        };
        let triples: Vec<_> = self.degrees.iter().map(triple).collect();
        let parent = |exits: &super::layers::Exits| {
            let (bit, choices) = triples[exits.layer];
            let choice = choices[exits.identifier >> bit & 1].checked_rem(exits.arcs.len());
            choice.map_or(ArcId::NONE, |choice| ArcId::new(exits.arcs.start as usize + choice))
        };
        layers.exits.values().iter().map(parent).collect()
    }
}
