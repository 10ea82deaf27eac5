//! Edges in dots, with the labels and weights over them.

use std::collections::HashSet;

use super::sheet::{Cell, Sheet};
use super::{name, palette, vertex_text};
use crate::math::Ordered;
use crate::math::graph::Edge;
use crate::math::graph::layout::{Point, distance_to_segment};
use crate::object::graph::Graph;
use crate::render::{Block, Canvas, Ink, Style};

/// Where some edges are marked, the others are dotted. Text that finds no room is left out, never run together.
pub fn drawing(graph: &Graph, points: &[Point], sheet: &Sheet, style: &Style) -> Block {
    let cells: Vec<Cell> = points.iter().map(|&point| sheet.cell(point)).collect();
    let mut page = Page {
        canvas: Canvas::new(sheet.columns, sheet.rows),
        columns: sheet.columns,
        vertices: cells.iter().copied().collect(),
        written: HashSet::new(),
    };
    let (marked, palette) =
        (HashSet::<&usize>::from_iter(&graph.drawing.marked_vertices), palette(graph));
    let mut reach = vec![1; cells.len()];
    let mut in_turn = Vec::from_iter(0..cells.len());
    in_turn.order_by_key(|v| !marked.contains(v));
    for v in in_turn.into_iter().filter(|_| graph.order() <= 150) {
        let colour = graph.colours().and_then(|colours| palette.binary_search(&&colours[v]).ok());
        let ink = colour
            .map_or(if marked.contains(&v) { Ink::Marked } else { Ink::Strong }, |it| {
                Ink::Colour(it as u8)
            });
        let texts =
            [marked.contains(&v), false].map(|is_marked| vertex_text(graph, v, is_marked, style));
        match texts.iter().find_map(|text| page.write_over(cells[v], text, ink)) {
            Some(width) => reach[v] = width,
            None if page.is_blank(cells[v]) => {
                page.canvas.text(cells[v].0, cells[v].1, style.pick("•", "o"), ink)
            }
            None => {}
        }
    }
    let is_there = |&(u, v): &Edge| graph.weight_between(u, v).is_some();
    let is_one_of_two = |(u, v): Edge| graph.is_directed() && u != v && is_there(&(v, u));
    let marked: Vec<Edge> = graph.drawing.marked_edges.iter().copied().filter(is_there).collect();
    let others =
        graph.edges().take_while(|_| graph.is_drawable()).filter(|edge| !marked.contains(edge));
    let edges: Vec<(Edge, bool)> =
        others.map(|edge| (edge, false)).chain(marked.iter().map(|&edge| (edge, true))).collect();
    for &((u, v), is_marked) in &edges {
        let (from, to) = (Sheet::dots(cells[u]), Sheet::dots(cells[v]));
        let ink = [[Ink::Normal, Ink::Dim][usize::from(!marked.is_empty())], Ink::Marked]
            [usize::from(is_marked)];
        let way = way(from, to, is_one_of_two((u, v)));
        for &[from, to] in way.array_windows() {
            match ink {
                _ if u == v => page.ring(from, ink),
                Ink::Dim => page.dotted(from, to),
                _ => page.canvas.line(from, to, ink),
            }
        }
        if graph.is_directed() && u != v && graph.is_drawable() {
            // Near a vertex two opposite edges meet, so their arrowheads lie where they are apart.
            match way[..] {
                [_, from, to, _] => page.arrowhead(from, to, None, ink),
                _ => page.arrowhead(from, to, Some(reach[v]), ink),
            }
        }
    }
    // In a tangle nobody could tell which edge a weight belongs to.
    if !graph.weights().is_unit() && graph.size() <= 40 {
        let has_numbered_vertices = graph.labels().iter().any(|label| label.as_number().is_some());
        // Where most edges weigh 1, only the others say so.
        let is_one = |(u, v): Edge| graph.weight_between(u, v) == Some(1i64.into());
        let hides_ones = 2 * edges.iter().filter(|it| is_one(it.0)).count() > edges.len();
        for &((u, v), is_marked) in edges.iter().rev().filter(|it| !(hides_ones && is_one(it.0))) {
            let weight =
                graph.weight_between(u, v).map(|weight| name(&weight, style)).unwrap_or_default();
            let weight = if has_numbered_vertices { format!("({weight})") } else { weight };
            let crossing = edges
                .iter()
                .filter(|it| it.0 != (u, v) && it.0 != (v, u))
                .map(|&((a, b), _)| (cells[a], cells[b]));
            let spots = weight_spots(
                (cells[u], cells[v]),
                is_one_of_two((u, v)),
                &Vec::from_iter(crossing),
            );
            let ink = if is_marked { Ink::Marked } else { Ink::Dim };
            spots.into_iter().any(|spot| {
                !page.vertices.contains(&spot) && page.write_over(spot, &weight, ink).is_some()
            });
        }
    }
    page.canvas.block(style)
}

/// The corners of an edge. Of two opposite edges, each swerves to its left by a row of cells.
fn way(from: Point, to: Point, is_one_of_two: bool) -> Vec<Point> {
    const SWERVE: f64 = 4.0;
    if !is_one_of_two {
        return vec![from, to];
    }
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let aside = SWERVE / dx.hypot(dy).max(1.0);
    let corner = |share: f64| (from.0 + share * dx + aside * dy, from.1 + share * dy - aside * dx);
    vec![from, corner(0.25), corner(0.75), to]
}

/// Cells for an edge's weight, best first: near its middle and clear of other edges.
fn weight_spots(
    (from, to): (Cell, Cell),
    is_one_of_two: bool,
    others: &[(Cell, Cell)],
) -> Vec<Cell> {
    if from == to {
        return vec![(from.0, from.1 - 2)];
    }
    let way = way(Sheet::dots(from), Sheet::dots(to), is_one_of_two);
    let (start, end) = (way[way.len() / 2 - 1], way[way.len() / 2]);
    let shares: &[f64] =
        if is_one_of_two { &[0.3, 0.5, 0.1] } else { &[0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75] };
    let spot = |&share: &f64| {
        Sheet::cell_of_dot((
            start.0 + share * (end.0 - start.0),
            start.1 + share * (end.1 - start.1),
        ))
    };
    let mut spots: Vec<Cell> = shares.iter().map(spot).collect();
    spots.order_by_key(|&spot| {
        others.iter().any(|&(a, b)| {
            distance_to_segment(Sheet::dots(spot), Sheet::dots(a), Sheet::dots(b)) < 3.5
        })
    });
    spots
}

struct Page {
    canvas: Canvas,
    columns: usize,
    vertices: HashSet<Cell>,
    written: HashSet<Cell>,
}

impl Page {
    fn is_blank(&self, cell: Cell) -> bool {
        !self.written.contains(&cell)
    }

    /// Writes a text that covers the cell, as centred as it can be with a free cell on either side, and gives its width.
    fn write_over(&mut self, (column, row): Cell, text: &str, ink: Ink) -> Option<usize> {
        let width = Block::text(text).width() as i64;
        let is_free = |at: i64| {
            (at == column || !self.vertices.contains(&(at, row))) && self.is_blank((at, row))
        };
        let fits = |&left: &i64| {
            left >= 0
                && left + width <= self.columns as i64
                && (left - 1..=left + width).all(is_free)
        };
        let left = (column - width + 1..=column)
            .filter(fits)
            .min_by_key(|left| (column - (width - 1) / 2 - left).abs())?;
        self.canvas.text(left, row, text, ink);
        self.written.extend((left..left + width).map(|at| (at, row)));
        Some(width as usize)
    }

    fn dotted(&mut self, from: Point, to: Point) {
        let steps = ((to.0 - from.0).abs().max((to.1 - from.1).abs()) / 3.0).ceil().max(1.0);
        for share in (0..=steps as u32).map(|step| f64::from(step) / steps) {
            let (x, y) = (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
            self.canvas.dot(x.round() as i64, y.round() as i64, Ink::Dim);
        }
    }

    /// A loop, above its vertex.
    fn ring(&mut self, (x, y): Point, ink: Ink) {
        for (sine, cosine) in
            (0..24).map(|step| (f64::from(step) * std::f64::consts::TAU / 24.0).sin_cos())
        {
            self.canvas.dot(
                (x + 3.0 * sine).round() as i64,
                (y - 4.5 + 3.0 * cosine).round() as i64,
                ink,
            );
        }
    }

    /// Its tip stops short of the label at `to`, if there is one of `label` cells.
    fn arrowhead(&mut self, from: Point, to: Point, label: Option<usize>, ink: Ink) {
        let length = (to.0 - from.0).hypot(to.1 - from.1).max(1.0);
        let (dx, dy) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
        let back = label.map_or(0.0, |label| {
            ((label as f64 + 2.0) / dx.abs()).min(3.5 / dy.abs()).min(length / 2.0)
        });
        let tip = (to.0 - back * dx, to.1 - back * dy);
        for side in [-2.2, 2.2] {
            self.canvas.line(
                tip,
                (tip.0 - 3.0 * dx + side * dy, tip.1 - 3.0 * dy - side * dx),
                ink,
            );
        }
    }
}
