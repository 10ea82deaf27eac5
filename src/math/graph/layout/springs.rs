//! A force layout: between every two vertices a spring as long as their distance in the graph.

use super::{Point, crossings, distance, distance_to_segment, on_circle};
use crate::budget;
use crate::math::Result;

use crate::math::graph::{Forest, Network};
use crate::math::random::Random;

/// For a connected, simple network: the clearest of the rest positions from a few fixed starts.
pub fn settled(network: &Network) -> Result<Vec<Point>> {
    let n = network.order();
    let lengths: Vec<Vec<usize>> =
        (0..n).map(|v| Ok(Forest::rooted(network, [v])?.depth)).collect::<Result<_>>()?;
    let circle: Vec<Point> = (0..n).map(|v| on_circle(v, n, (n as f64).sqrt() / 2.0)).collect();
    // On a circle no edge passes through a vertex, which in a dense graph matters most.
    let (mut best, mut random) = ((clutter(network, &circle) + 1, circle.clone()), Random::new(0));
    for attempt in 0..(240 / n).clamp(1, 10) {
        let start = if attempt == 0 {
            circle.clone()
        } else {
            (0..n).map(|_| (random.fraction(), random.fraction())).collect()
        };
        let points = levelled(relaxed(start, &lengths)?);
        let clutter = clutter(network, &points);
        if clutter < best.0 {
            best = (clutter, points);
        }
    }
    Ok(best.1)
}

/// Stress majorization: each vertex in turn goes to the weighted mean of where its springs want it.
fn relaxed(mut points: Vec<Point>, lengths: &[Vec<usize>]) -> Result<Vec<Point>> {
    for _ in 0..80 {
        budget::poll()?;
        for (v, lengths) in lengths.iter().enumerate() {
            let (here, mut sum, mut stiffness) = (points[v], (0.0, 0.0), 0.0);
            for (&there, &length) in points.iter().zip(lengths).filter(|&(_, &length)| length > 0) {
                let (length, weight) = (length as f64, 1.0 / (length * length) as f64);
                let stretch = length / distance(here, there).max(1e-9);
                sum.0 += weight * (there.0 + stretch * (here.0 - there.0));
                sum.1 += weight * (there.1 + stretch * (here.1 - there.1));
                stiffness += weight;
            }
            points[v] = (sum.0 / stiffness, sum.1 / stiffness);
        }
    }
    Ok(points)
}

/// Turned so that the long axis lies across, with the first vertex towards the top left.
fn levelled(points: Vec<Point>) -> Vec<Point> {
    let mean = |of: &dyn Fn(Point) -> f64| {
        points.iter().map(|&point| of(point)).sum::<f64>() / points.len() as f64
    };
    let (cx, cy) = (mean(&|point| point.0), mean(&|point| point.1));
    let skew = 2.0 * mean(&|(x, y)| (x - cx) * (y - cy));
    let (sine, cosine) =
        (skew.atan2(mean(&|(x, y)| (x - cx).powi(2) - (y - cy).powi(2))) / 2.0).sin_cos();
    let turned = |&(x, y): &Point| {
        (cosine * (x - cx) + sine * (y - cy), cosine * (y - cy) - sine * (x - cx))
    };
    let first = turned(&points[0]);
    points.iter().map(turned).map(|(x, y)| (-first.0.signum() * x, -first.1.signum() * y)).collect()
}

/// Crossings, and worse, edges that seem to end at a vertex which they only pass.
pub(super) fn clutter(network: &Network, points: &[Point]) -> usize {
    let (low, high) = super::bounds(points);
    let margin = 0.12 * distance(low, high) / (points.len() as f64).sqrt();
    let grazed = |&(u, v): &(usize, usize)| {
        (0..points.len())
            .filter(|&w| {
                w != u && w != v && distance_to_segment(points[w], points[u], points[v]) < margin
            })
            .count()
    };
    crossings(network.edges(), points) + 3 * network.edges().iter().map(grazed).sum::<usize>()
}
