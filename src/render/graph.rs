//! The picture of a graph.

use super::{Block, Canvas, Ink, Style, brief};
use crate::math::Result;
use crate::object::graph::Graph;

pub fn picture(graph: &Graph, style: &Style) -> Result<Block> {
    if !graph.is_drawable() {
        return Ok(Block::text(&format!("{} vertices, {} edges", graph.order(), graph.size())));
    }
    let mut canvas = Canvas::new(32, 12);
    let dots: Vec<_> = graph.positions()?.iter().map(|(x, y)| (24.0 + 22.0 * x, 24.0 + 22.0 * y)).collect();
    graph.edges().for_each(|(u, v)| canvas.line(dots[u], dots[v], Ink::Dim));
    for (v, (x, y)) in dots.into_iter().enumerate() {
        canvas.text(x as i64 / 2, y as i64 / 4, &brief(&graph.label(v), style), Ink::Strong);
    }
    Ok(canvas.block(style))
}
