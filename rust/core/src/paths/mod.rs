//! Shortest paths between two vertices on the default engine, and distances to all. They search the store's own index,
//! so that a watch keeps only a few numbers for each vertex.

mod distances;
mod labelling;
mod reach;
mod route;
mod single_pair;
#[cfg(test)]
mod tests;
mod two_way;
mod view;

pub(crate) use distances::{Distances, Outcome};
pub(crate) use single_pair::path_optimiser;
pub(crate) use view::Orientation;
