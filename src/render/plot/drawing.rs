//! The geometry of a plot's picture, for every writer: the terminal, PNG, SVG and documents.

use super::scales::{self, Tick};
use crate::math::Ordered;
use crate::math::Result;
use crate::math::plot::{Chart, Effort, Raster, Shape};
use crate::object::plot::{Plot, Rasters};
use crate::render::{Style, brief};

/// A circle stays round if that leaves at least this fraction of the width and of the height.
const LEAST_USE: f64 = 0.2;

/// How a layer's pixels are best drawn where there is a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Line,
    Area,
    Bars,
    Dots,
}

impl Mark {
    pub fn is_filled(self) -> bool {
        matches!(self, Self::Area | Self::Bars)
    }
}

pub struct Drawing {
    pub x_ticks: Vec<Tick>,
    pub y_ticks: Vec<Tick>,
    /// A label for each layer, as plain text; none if there is only one.
    pub legend: Vec<String>,
    /// What x and y stand for; empty if that is not known.
    pub names: [String; 2],
    marks: Vec<Mark>,
    rasters: Rasters,
}

impl Drawing {
    /// `text` is the width of a character and the least distance between labels above each other, in pixels.
    pub fn new(
        plot: &Plot,
        size: (usize, usize),
        text: (usize, usize),
        effort: Effort,
        style: &Style,
    ) -> Result<Self> {
        let mark = |shape: &Shape| match shape {
            Shape::Points(_) | Shape::Chart(Chart::Dots(_)) => Mark::Dots,
            Shape::Chart(Chart::Bars(_)) => Mark::Bars,
            Shape::Region(relation) if relation.has_area() => Mark::Area,
            _ => Mark::Line,
        };
        Ok(Self {
            x_ticks: scales::x_ticks(plot, size.0 / text.0, style)?,
            y_ticks: scales::y_ticks(plot, size.1 / text.1)?,
            names: [0, 1].map(|axis| scales::name(plot, axis)),
            legend: legend(plot, style),
            marks: plot.layers().iter().map(|layer| mark(&layer.shape)).collect(),
            rasters: plot.rasters(size, effort)?,
        })
    }

    /// Each layer with its number, in the order of painting: areas first, so that they hide no line.
    pub fn layers(&self) -> Vec<(usize, Mark, &Raster)> {
        let layers = self.marks.iter().zip(self.rasters.iter()).enumerate();
        let mut layers: Vec<_> =
            layers.map(|(number, (&mark, raster))| (number, mark, raster)).collect();
        layers.order_by_key(|(_, mark, _)| !mark.is_filled());
        layers
    }
}

pub(super) fn legend(plot: &Plot, style: &Style) -> Vec<String> {
    let label = |label: &crate::object::Object| {
        label.as_text().map_or_else(|| brief(label, style), ToString::to_string)
    };
    let labels =
        plot.layers().iter().map(|layer| label(&layer.label).replace(char::is_control, " "));
    // A single layer needs no name, but a phrase tells the units of the axes.
    let has_phrase = plot.layers().iter().any(|layer| {
        layer.axes.is_none() && layer.label.as_text().is_some_and(|it| it.contains(' '))
    });
    if plot.layers().len() > 1 || has_phrase { labels.collect() } else { Vec::new() }
}

/// The size to use of the room there is, in square pixels. Relations and curves get the same scale on both axes.
pub fn fitted(plot: &Plot, (width, height): (usize, usize)) -> Result<(usize, usize)> {
    let has = |test: fn(&Shape) -> bool| plot.layers().iter().any(|layer| test(&layer.shape));
    let window = plot.window()?;
    let stretch =
        (window.x.length().log2() - window.y.length().log2()).exp2() * height as f64 / width as f64;
    let is_figure = has(|shape| match shape {
        Shape::Strokes(drawn) => drawn.is_figure,
        _ => matches!(shape, Shape::Region(_) | Shape::Curve(..)),
    }) && !has(|shape| matches!(shape, Shape::Graph(_)));
    let scaled =
        |length: usize, factor: f64| ((length as f64 * factor.min(1.0)).round() as usize).max(1);
    Ok(match is_figure && (LEAST_USE..=1.0 / LEAST_USE).contains(&stretch) {
        true => (scaled(width, stretch), scaled(height, 1.0 / stretch)),
        false => (width, height),
    })
}
