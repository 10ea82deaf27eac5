//! Choosing a window that is not given.

use super::{Extent, Feature, Shape, Window, X, features, landmarks};
use crate::math::Ordered;
use crate::math::Result;
use crate::math::expr::Expr;
use crate::math::interval::{Probe, Side, Span};

const SAMPLES: usize = 128;
/// Values closer to a pole than this fraction of the domain do not count for the window.
const POLE_MARGIN: f64 = 0.01;

impl Window {
    /// Fills in what is not given so as to show what matters: the landmarks of functions, and all of a bounded relation.
    pub fn choosing(shapes: &[&Shape], x: Option<&Extent>, y: Option<&Extent>) -> Result<Self> {
        let functions: Vec<&Expr> = shapes
            .iter()
            .filter_map(|shape| if let Shape::Graph(f) = shape { Some(f) } else { None })
            .collect();
        let are_regions = shapes.iter().all(|shape| matches!(shape, Shape::Region(_)));
        match (x, y) {
            (None, _) if functions.len() == shapes.len() => {
                let sight = landmarks::of_functions(&functions)?;
                let place = sight.x.width().log10().floor() as i64 - 1;
                let x = Extent::new(
                    Side::Lower.round_at(&Span::rational(sight.x.lo), place)?,
                    Side::Upper.round_at(&Span::rational(sight.x.hi), place)?,
                )?;
                let window = Self::fitting(shapes, Some(&x), y)?;
                match window.y.span().intersection(sight.y) {
                    Some(part) if y.is_none() && part.width() < 0.7 * window.y.span().width() => {
                        Ok(Self { x, y: Extent::around(part)? })
                    }
                    _ => Ok(window),
                }
            }
            (None, None) if are_regions && let Some(spans) = landmarks::of_regions(shapes)? => {
                let margin =
                    Span::UNIT * Span::point(spans[0].width().max(spans[1].width()) / 12.0);
                Ok(Self {
                    x: Extent::around(spans[0] + margin)?,
                    y: Extent::around(spans[1] + margin)?,
                })
            }
            (None, None) if let Some(window) = Self::of_far_graphs(shapes)? => Ok(window),
            _ => Self::fitting(shapes, x, y),
        }
    }

    /// The window of equations such as `y = f(x)`, if the landmarks of their functions lie outside the usual one.
    fn of_far_graphs(shapes: &[&Shape]) -> Result<Option<Self>> {
        let graphs = shapes.iter().map(|shape| Ok(shape.function()?.map(Shape::Graph)));
        let Some(graphs) = graphs.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        let window = Self::choosing(&graphs.iter().collect::<Vec<_>>(), None, None)?;
        let [x, y, usual] = [&window.x, &window.y, &Extent::default()].map(Extent::span);
        Ok((!x.is_within(usual) || y.intersection(usual).is_none()).then_some(window))
    }

    /// Fills in what is not given. Functions and relations get x from -10 to 10; curves and points, the room they need.
    pub fn fitting(shapes: &[&Shape], x: Option<&Extent>, y: Option<&Extent>) -> Result<Self> {
        let hull = |spans: Vec<Option<Span>>| {
            spans.into_iter().flatten().reduce(Span::hull).map(Extent::around).transpose()
        };
        let needed = |axis, across| {
            hull(shapes.iter().map(|shape| reach(shape, axis, across)).collect::<Result<_>>()?)
        };
        let has_graph = shapes.iter().any(|shape| matches!(shape, Shape::Graph(_)));
        let has_region = shapes.iter().any(|shape| matches!(shape, Shape::Region(_)));
        let has_points =
            shapes.iter().any(|shape| matches!(shape, Shape::Points(_) | Shape::Chart(_)));
        let x = match x {
            Some(given) => given.clone(),
            None if has_region || has_graph && !has_points => Extent::default(),
            None => needed(0, Span::ALL)?.unwrap_or_default(),
        };
        let y = match y {
            Some(given) => given.clone(),
            None if has_region && !has_graph => x.clone(),
            None => needed(1, x.span())?.unwrap_or_default(),
        };
        Ok(Self { x, y })
    }
}

/// The values of one coordinate that a window should show.
fn reach(shape: &Shape, axis: usize, across: Span) -> Result<Option<Span>> {
    let spans: Vec<Option<Span>> = match shape {
        Shape::Graph(f) if axis == 1 => vec![values_to_show(f, across)?],
        Shape::Graph(_) | Shape::Region(_) | Shape::Field(_) => Vec::new(),
        Shape::Strokes(drawn) => vec![drawn.reach[axis]],
        Shape::Curve(coordinates, domain) => {
            let values = |piece| values_to_show(&coordinates[axis], Span::of_piece(piece)?);
            domain.pieces().iter().map(values).collect::<Result<_>>()?
        }
        Shape::Chart(chart) => vec![chart.reach(axis)?],
        Shape::Points(points) => {
            points.iter().map(|point| Span::of(&point[axis]).map(Some)).collect::<Result<_>>()?
        }
    };
    Ok(spans.into_iter().flatten().reduce(Span::hull))
}

/// The values of a function, but for those near a pole. Only what exceeds the rounding errors counts as a difference.
fn values_to_show(f: &Expr, domain: Span) -> Result<Option<Span>> {
    let margin = POLE_MARGIN * domain.width();
    let poles = features(f, domain)?.into_iter().filter_map(|feature| match feature {
        Feature::Pole(place) | Feature::Unresolved(place) => {
            Some(place + Span::new(-margin, margin))
        }
        _ => None,
    });
    let (poles, mut probe) = (poles.collect::<Vec<_>>(), Probe::new(f, X.into(), domain)?);
    let is_near_pole = |span: Span| poles.iter().any(|&pole| span.is_within(pole));
    let value = |probe: &mut Probe, x: f64| {
        Some(probe.at(x)).filter(|y| y.is_defined() && y.values.is_bounded())
    };
    let places =
        (0..=SAMPLES).map(|step| domain.lo + domain.width() * step as f64 / SAMPLES as f64);
    let samples: Vec<(f64, Span)> =
        places.filter_map(|x| Some((x, value(&mut probe, x)?.values))).collect();
    let mut clear: Vec<Span> =
        samples.iter().filter(|(x, _)| !is_near_pole(Span::point(*x))).map(|(_, y)| *y).collect();
    if 2 * clear.len() < samples.len() {
        // Poles are everywhere: the middle of the values will have to do.
        let mut heights: Vec<f64> = samples.iter().map(|(_, y)| y.middle()).collect();
        heights.order_by(f64::total_cmp);
        return Ok(Some(Span::new(
            heights[heights.len() / 16],
            heights[heights.len() - 1 - heights.len() / 16],
        )));
    }
    // A peak between the samples shows in the enclosures.
    let mut seen = clear.iter().copied().reduce(Span::hull);
    let mut parts_left = 8 * SAMPLES;
    probe.search(domain, |probe, span, enclosure| {
        let slack = seen.map(|seen| seen + Span::UNIT * Span::point(seen.width() / 50.0));
        if parts_left == 0
            || enclosure.is_undefined()
            || is_near_pole(span)
            || slack.is_some_and(|slack| enclosure.values.is_within(slack))
        {
            return true;
        }
        parts_left -= 1;
        let x = span.split().unwrap_or(span.lo);
        if let Some(y) = value(probe, x).filter(|y| {
            !is_near_pole(Span::point(x))
                && seen.is_none_or(|seen| {
                    y.values.width() <= seen.width() + 1e-9 * y.values.magnitude()
                })
        }) {
            clear.push(y.values);
            seen = Some(seen.map_or(y.values, |seen| seen.hull(y.values)));
        }
        false
    })?;
    let lowest = clear.iter().min_by(|a, b| a.hi.total_cmp(&b.hi));
    let highest = clear.iter().max_by(|a, b| a.lo.total_cmp(&b.lo));
    Ok(lowest.zip(highest).map(|(lowest, highest)| match highest.lo - lowest.hi {
        spread if spread > 200.0 * lowest.width().max(highest.width()) => {
            Span::new(lowest.hi, highest.lo)
        }
        _ => Span::point(lowest.middle()),
    }))
}
