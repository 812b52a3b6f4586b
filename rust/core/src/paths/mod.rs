//! The default engine's shortest paths. They search the store's own index, so that a watch keeps only a few numbers
//! for each vertex.

mod labelling;
mod reach;
mod route;
mod single_pair;
#[cfg(test)]
mod tests;
mod two_way;
mod view;

pub(crate) use single_pair::path_optimiser;
