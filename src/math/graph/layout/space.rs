//! A layout in three dimensions: between every two vertices a spring as long as their distance in the graph.

use std::array::from_fn;

use crate::budget;
use crate::math::Result;

use crate::math::graph::{Forest, Network};
use crate::math::random::Random;

/// About so many springs are pulled in all.
const EFFORT: usize = 40_000_000;

/// The vertices within the unit sphere, around their centre. It takes quadratic time.
pub fn in_space(network: &Network) -> Result<Vec<[f64; 3]>> {
    let (n, mut random, mut lengths) = (network.order(), Random::new(0), Vec::new());
    for v in 0..n {
        let forest = Forest::rooted(network, [v])?;
        let length = |w: usize| (forest.component[w] == 0).then(|| forest.depth[w] as u16);
        lengths.push(Vec::from_iter((0..n).map(length)));
    }
    // Other components stay a little further off than the farthest vertex of one's own.
    let apart = f64::from(lengths.iter().flatten().flatten().copied().max().unwrap_or(0)) + 1.0;
    let length = |u: usize, v: usize| lengths[u][v].map_or(apart, f64::from);
    // At the start, the coordinates are the distances from three vertices that lie far apart.
    let mut anchors = vec![0];
    for _ in 0..3 {
        let nearest = |v: &usize| anchors.iter().map(|&anchor| length(anchor, *v) as usize).min();
        anchors.extend((0..n).max_by_key(nearest));
    }
    let mut points: Vec<[f64; 3]> =
        (0..n).map(|v| from_fn(|k| length(anchors[k + 1], v) + random.fraction())).collect();
    for _ in 0..(EFFORT / (n * n).max(1)).clamp(15, 200) {
        for v in (0..n).filter(|_| n > 1) {
            budget::poll()?;
            let (here, mut sum, mut stiffness) = (points[v], [0.0; 3], 0.0);
            for (w, &there) in points.iter().enumerate().filter(|&(w, _)| w != v) {
                let (wanted, gap) = (length(v, w), from_fn(|k| here[k] - there[k]));
                let (weight, stretch) = (wanted.powi(-2), wanted / norm(gap).max(1e-9));
                (0..3).for_each(|k| sum[k] += weight * (there[k] + stretch * gap[k]));
                stiffness += weight;
            }
            points[v] = sum.map(|it| it / stiffness);
        }
    }
    let centre: [f64; 3] = from_fn(|k| points.iter().map(|it| it[k]).sum::<f64>() / n as f64);
    points.iter_mut().for_each(|point| *point = from_fn(|k| point[k] - centre[k]));
    let radius = points.iter().map(|&point| norm(point)).fold(1e-9, f64::max);
    Ok(points.into_iter().map(|point| point.map(|it| it / radius)).collect())
}

fn norm([x, y, z]: [f64; 3]) -> f64 {
    (x * x + y * y + z * z).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::graph::Family;

    #[test]
    fn the_cube_comes_out_with_equal_edges() {
        let cube = Family::Hypercube(3).network().unwrap();
        let points = in_space(&cube).unwrap();
        for &(u, v) in cube.edges() {
            let length = norm(from_fn(|k| points[u][k] - points[v][k]));
            assert!((length - 2.0 / 3f64.sqrt()).abs() < 0.01, "{length}");
        }
    }
}
