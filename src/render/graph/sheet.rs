//! From a layout's points to character cells, and back.

use super::vertex_text;
use crate::math::graph::layout::{Point, bounds};
use crate::object::graph::Graph;
use crate::render::{Block, Style};

/// Column and row.
pub type Cell = (i64, i64);

#[derive(Clone, Copy, Debug)]
pub struct Sheet {
    pub columns: usize,
    pub rows: usize,
    /// The point at the middle of the sheet.
    centre: Point,
    /// Columns and rows for one unit of the layout.
    scale: (f64, f64),
}

impl Sheet {
    /// Large enough for the labels to stand apart, within the room; up to twice that in a large one.
    pub fn snug(graph: &Graph, points: &[Point], room: (usize, usize), style: &Style) -> Self {
        let widths =
            (0..graph.order()).map(|v| Block::text(&vertex_text(graph, v, false, style)).width());
        let label = widths.fold(1, usize::max);
        let ((x0, y0), (x1, y1)) = bounds(points);
        let size = (x1 - x0).max(y1 - y0).max(1e-9);
        // Rows for one unit, so that the nearest two vertices have room for an edge, and for its weight.
        let gap = if graph.weights().is_unit() && !graph.is_directed() { 3.5 } else { 6.0 };
        let apart = |(v, a): (usize, &Point)| {
            points[..v].iter().map(|b| (a.0 - b.0).hypot(a.1 - b.1)).fold(size, f64::min)
        };
        let nearest = points.iter().enumerate().map(apart).fold(size, f64::min).max(1e-9);
        let density = graph.size() as f64 / graph.order() as f64;
        let growth = (room.1 as f64 / 20.0).clamp(1.0, 2.0);
        let wanted = growth * gap * density.max(1.0) / nearest;
        let has_loop = graph.is_drawable() && graph.edges().any(|(u, v)| u == v);
        let swerves = graph.is_directed()
            && graph.is_drawable()
            && graph.edges().any(|(u, v)| graph.weight_between(v, u).is_some());
        let margins = (
            label + if has_loop { 4 } else { 2 },
            if has_loop { 5 } else { 1 + 2 * usize::from(swerves) },
        );
        let down = wanted.min(room.1.saturating_sub(margins.1) as f64 / (y1 - y0).max(1e-9));
        // A picture that lacks height may make up for some of it in width.
        let across = (2.0 * wanted + (label - 1) as f64 / nearest)
            .min(down * (2.3 + 0.5 * label as f64 + graph.order() as f64 / 25.0));
        let across = across.min(room.0.saturating_sub(margins.0) as f64 / (x1 - x0).max(1e-9));
        Self {
            columns: (((x1 - x0) * across).round() as usize + margins.0).min(room.0),
            rows: (((y1 - y0) * down).round() as usize + margins.1).min(room.1),
            centre: ((x0 + x1) / 2.0, (y0 + y1) / 2.0),
            scale: (across, down),
        }
    }

    /// The whole room, with a margin round the points.
    pub fn filling(points: &[Point], (columns, rows): (usize, usize)) -> Self {
        let ((x0, y0), (x1, y1)) = bounds(points);
        let size = Some((x1 - x0).max(y1 - y0)).filter(|&size| size > 0.0).unwrap_or(2.0);
        let fit = |cells: usize, margin: usize, extent: f64| {
            cells.saturating_sub(margin).max(1) as f64 / extent.max(size / 4.0)
        };
        let (across, down) = (fit(columns, 12, x1 - x0), fit(rows, 3, y1 - y0));
        let stretch = 2.0 + points.len() as f64 / 25.0;
        let scale = (across.min(stretch * down), down.min(across / 2.0));
        Self { columns, rows, centre: ((x0 + x1) / 2.0, (y0 + y1) / 2.0), scale }
    }

    fn middle(&self) -> Point {
        ((self.columns as f64 - 1.0) / 2.0, (self.rows as f64 - 1.0) / 2.0)
    }

    /// The cell that holds a point, or the nearest on the sheet.
    pub fn cell(&self, (x, y): Point) -> Cell {
        // The nudge keeps points that are level but for rounding in one row.
        let place =
            |at: f64, count: usize| ((at + 1e-3).round() as i64).min(count as i64 - 1).max(0);
        let (column, row) =
            ((x - self.centre.0) * self.scale.0, (y - self.centre.1) * self.scale.1);
        (place(column + self.middle().0, self.columns), place(row + self.middle().1, self.rows))
    }

    /// The point in the middle of a cell.
    pub fn point(&self, (column, row): Cell) -> Point {
        let (across, down) = (column as f64 - self.middle().0, row as f64 - self.middle().1);
        (self.centre.0 + across / self.scale.0, self.centre.1 + down / self.scale.1)
    }

    /// A cell's middle in dots, which are as far apart across as down.
    pub fn dots((column, row): Cell) -> Point {
        (2.0 * column as f64 + 0.4, 4.0 * row as f64 + 1.6)
    }

    /// The cell that holds a dot.
    pub fn cell_of_dot((x, y): Point) -> Cell {
        (((x - 0.4) / 2.0).round() as i64, ((y - 1.6) / 4.0).round() as i64)
    }
}
