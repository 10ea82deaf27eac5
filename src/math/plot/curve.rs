//! Parametric curves, and single points.

use std::collections::VecDeque;
use std::ops::Range;

use super::axis::{Axis, Place};
use super::raster::mark;
use super::{Effort, Pixel, Raster, X};
use crate::budget;
use crate::math::Ordered;
use crate::math::Result;
use crate::math::expr::Expr;
use crate::math::interval::{Interval, Probe, Span};

/// An arc whose box is smaller than this fraction of a pixel is not halved again.
const FINEST: f64 = 1e-6;

type Block = [Range<usize>; 2];

pub(super) fn mark_block(raster: &mut Raster, [columns, rows]: &Block, verdict: Pixel) {
    columns.clone().for_each(|column| mark(&mut raster.column(column)[rows.clone()], verdict));
}

pub(super) fn is_proved(raster: &mut Raster, [columns, rows]: &Block) -> bool {
    columns.clone().all(|column| {
        raster.column(column)[rows.clone()].iter().all(|&pixel| pixel == Pixel::Proved)
    })
}

pub(super) fn mark_point(raster: &mut Raster, axes: [&Axis; 2], places: [Place; 2]) {
    let verdict = if places.iter().all(|place| place.is_certain()) {
        Pixel::Proved
    } else {
        Pixel::Undecided
    };
    mark_block(raster, &[0, 1].map(|axis| axes[axis].cells(places[axis])), verdict);
}

pub(super) fn draw_points(points: &[[Expr; 2]], axes: [&Axis; 2]) -> Result<Raster> {
    let mut raster = Raster::new(axes[0].len(), axes[1].len())?;
    for [x, y] in points {
        budget::poll()?;
        mark_point(&mut raster, axes, [axes[0].exact_place(x)?, axes[1].exact_place(y)?]);
    }
    Ok(raster)
}

/// Arcs are halved until each one's box lies within pixels in which a point of the curve has been found.
pub(super) fn draw(
    coordinates: &[Expr; 2],
    domain: &Interval,
    axes: [&Axis; 2],
    effort: Effort,
) -> Result<Raster> {
    let mut raster = Raster::new(axes[0].len(), axes[1].len())?;
    // A constant coordinate is placed exactly, even on the border of a pixel.
    let fixed = |axis: usize| {
        coordinates[axis].is_constant().then(|| axes[axis].exact_place(&coordinates[axis]))
    };
    let fixed = [fixed(0).transpose()?, fixed(1).transpose()?];
    let place = |axis: usize, values: Span| fixed[axis].unwrap_or_else(|| axes[axis].place(values));
    let mut left = Vec::new();
    for piece in domain.pieces() {
        let (whole, inner) =
            (Span::of_piece(piece)?, Span::of(&piece.lo.value)?.hi..=Span::of(&piece.hi.value)?.lo);
        let mut probes = [
            Probe::new(&coordinates[0], X.into(), whole)?,
            Probe::new(&coordinates[1], X.into(), whole)?,
        ];
        let (mut open, mut arcs_left) = (VecDeque::from([whole]), effort.pick(2_000, 400_000));
        while let Some(arc) = open.pop_front() {
            budget::poll()?;
            // A point of the arc proves its pixel.
            let cut = arc.split().filter(|_| arcs_left > 0);
            for t in [cut.unwrap_or(arc.lo)].into_iter().filter(|t| inner.contains(t)) {
                let point = probes.each_mut().map(|probe| probe.at(t));
                let places = [0, 1].map(|axis| place(axis, point[axis].values));
                if point.iter().all(|value| value.is_defined())
                    && places.iter().all(|place| place.is_certain())
                {
                    mark_point(&mut raster, axes, places);
                }
            }
            // What the arc may meet besides proved pixels is halved, or left when it is tiny.
            let [xs, ys] = probes.each_mut().map(|probe| {
                let enclosure = probe.enclose(arc);
                probe.branches(arc, &enclosure)
            });
            let boxes = xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y]));
            let block =
                |sides: [Span; 2]| [0, 1].map(|axis| axes[axis].cells(place(axis, sides[axis])));
            let unconfirmed: Vec<[Span; 2]> =
                boxes.filter(|&sides| !is_proved(&mut raster, &block(sides))).collect();
            let is_tiny = |sides: &[Span; 2]| {
                (0..2).all(|axis| sides[axis].width() < FINEST * axes[axis].span(0..1).width())
            };
            match cut {
                Some(cut) if !unconfirmed.iter().all(is_tiny) => {
                    open.extend(arc.cut(cut));
                    arcs_left -= 2;
                }
                _ => left.extend(unconfirmed.into_iter().map(block)),
            }
        }
    }
    // Pixels that were left and not proved later are undecided.
    left.order_by_key(|[columns, rows]| (columns.start, columns.end, rows.start, rows.end));
    left.dedup();
    for block in &left {
        budget::poll()?;
        mark_block(&mut raster, block, Pixel::Undecided);
    }
    Ok(raster)
}
