//! The picture of a graph.

use super::{Block, Style};
use crate::math::Result;
use crate::object::graph::Graph;

pub fn picture(graph: &Graph, _style: &Style) -> Result<Block> {
    match *graph {}
}
