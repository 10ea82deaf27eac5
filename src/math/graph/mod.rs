//! Graphs on the vertices `0..n`, and their algorithms.

mod clauses;
mod clique;
pub mod colouring;
mod cost;
mod cuts;
pub mod euler;
mod family;
mod flow;
mod forest;
mod girth;
pub mod hamilton;
mod kuratowski;
pub mod layout;
mod matching;
mod network;
pub mod paths;
mod planarity;
pub mod polygon;
mod random;
mod search;
mod solid;
pub mod spanning;
pub mod subgraph;
pub mod symmetry;
#[cfg(test)]
mod tests;
pub mod tour;

pub use clique::largest_clique;
pub use cost::{Cost, Costs};
pub use cuts::cuts;
pub use family::Family;
pub use flow::maximum_flow;
pub use forest::Forest;
pub use girth::shortest_cycle;
pub use kuratowski::kuratowski_edges;
pub use matching::Matching;
pub use network::{Edge, Network};
pub use planarity::embed;
pub use random::random_network;
pub use search::{Strategy, Visit, search};
pub use solid::Solid;
