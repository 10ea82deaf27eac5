//! Wire frames of figures in space: sketches from samples, in which no wire crosses a pole, a jump or a gap.

use std::array::from_fn;
use std::f64::consts::PI;

use super::sampled::value;
pub use super::sampled::{Point, Wire};
use super::window::{self, Range, rough_point};
use super::{Curved, Figure, Flat, Locus, Log, Sheet, coordinates};
use crate::budget;
use crate::math::Ordered;
use crate::math::Result;
use crate::math::expr::Expr;
use crate::math::interval::{Span, Tape};

/// The pieces that a wire is made of from one side of the box to the other.
const PIECES: usize = 48;
/// The gaps between the wires across the box.
const MESHES: usize = 8;

/// Wires within a box, in coordinates that run from -1 to 1 across it.
#[derive(Debug)]
pub struct Sketch {
    pub ranges: [Range; 3],
    /// For each figure, and then for each sheet.
    pub wires: Vec<Vec<Wire>>,
}

impl Sketch {
    /// The box is a cube around the figures, except where `x` or `y` is given and as a surface needs.
    pub fn new(figures: &[Figure], sheets: &[Sheet], given: [Option<Range>; 2]) -> Result<Self> {
        let heights: Vec<&Expr> = figures.iter().filter_map(as_surface).collect();
        let mut around = window::around(figures)?;
        around.resize(3, (f64::INFINITY, f64::NEG_INFINITY));
        for sheet in sheets {
            for (range, own) in around.iter_mut().zip(sheet.around()?) {
                *range = (range.0.min(own.0), range.1.max(own.1));
            }
        }
        let fitted = if heights.len() == figures.len() && sheets.is_empty() {
            around
        } else {
            window::widened(&around, &[1.0; 3])
        };
        let mut ranges: [Range; 3] =
            from_fn(|axis| given.get(axis).copied().flatten().unwrap_or(fitted[axis]));
        if !heights.is_empty() {
            let others: Vec<Figure> =
                figures.iter().filter(|figure| as_surface(figure).is_none()).cloned().collect();
            let also = window::around(&others)?.get(2).copied();
            ranges[2] =
                height_range(&heights, &ranges, sheets.first().map_or(also, |_| Some(ranges[2])))?;
        }
        let mut sketch = Self { ranges, wires: Vec::new() };
        let mut all = figures.iter().map(|it| sketch.wires_of(it)).collect::<Result<Vec<_>>>()?;
        for sheet in sheets {
            all.push(match sheet {
                Sheet::Implicit(formula) => {
                    sketch.slices(&mut Tape::new(formula, &coordinates(3))?, &[0, 1, 2], MESHES)?
                }
                Sheet::Parametric(..) => sheet.parametric_wires()?,
            });
        }
        for wires in all.into_iter().map(Vec::into_iter) {
            sketch.wires.push(
                wires.filter_map(|wire| clipped(wire.map(|point| sketch.boxed(point)))).collect(),
            );
        }
        Ok(sketch)
    }

    fn boxed(&self, point: Point) -> Point {
        from_fn(|k| {
            2.0 * (point[k] - self.ranges[k].0) / (self.ranges[k].1 - self.ranges[k].0) - 1.0
        })
    }

    /// The point of the box at these shares of its sides.
    fn at(&self, shares: Point) -> Point {
        from_fn(|k| between(self.ranges[k], shares[k]))
    }

    fn wires_of(&self, figure: &Figure) -> Result<Vec<Wire>> {
        if let Some(height) = as_surface(figure) {
            return self.drape(height);
        }
        let figure = match figure.reduced(&mut Log::off())? {
            Locus::Figure(figure) => figure,
            Locus::Points(points) => {
                let marks =
                    points.iter().map(|point| Ok(self.mark(in_space(&rough_point(point)?))));
                return Ok(marks.collect::<Result<Vec<_>>>()?.concat());
            }
        };
        let tape = |(left, right): &(Expr, Expr)| Tape::new(&left.minus(right)?, &coordinates(3));
        let mut tapes =
            figure.equations(&mut Log::off())?.iter().map(tape).collect::<Result<Vec<_>>>()?;
        let (curved, _) = tapes.split_at_mut(figure.curves.len());
        let wires = match (figure.carrier.dimension(), curved) {
            (1, rest) => {
                let chart = self.chart(&figure.carrier)?;
                let piece =
                    |k: usize| [k, k + 1].map(|k| chart(k as f64 / (8 * PIECES) as f64, 0.5));
                crossings((0..8 * PIECES).map(piece).collect(), rest)
            }
            (2, []) => self.rule(&figure.carrier, &mut tapes[0])?,
            (2, [first, rest @ ..]) => {
                crossings(contour(first, self.chart(&figure.carrier)?, 2 * PIECES)?, rest)
            }
            (_, [only]) => {
                self.hoops(only, in_space(&rough_point(&window::landmarks(&figure)?[0].0)?))?
            }
            (_, [first, rest @ ..]) => crossings(self.slices(first, &[0, 1, 2], 3 * MESHES)?, rest),
            (_, []) => Vec::new(),
        };
        Ok(wires)
    }

    /// A small cross at a point.
    fn mark(&self, point: Point) -> Vec<Wire> {
        let arm = |axis: usize| (self.ranges[axis].1 - self.ranges[axis].0) / 50.0;
        let end = |axis, sign: f64| {
            from_fn(|k| point[k] + if k == axis { sign * arm(axis) } else { 0.0 })
        };
        (0..3).map(|axis| [end(axis, -1.0), end(axis, 1.0)]).collect()
    }

    /// A map from the unit square onto a part of a line or plane that covers all of it within the box.
    fn chart(&self, flat: &Flat) -> Result<impl Fn(f64, f64) -> Point + use<>> {
        let basis = flat.orthogonal(&mut Log::off())?.normalised()?;
        let mut axes = basis
            .iter()
            .map(|axis| Ok(in_space(&rough_point(axis)?)))
            .collect::<Result<Vec<_>>>()?;
        axes.resize(2, [0.0; 3]);
        let (origin, middle) = (in_space(&rough_point(flat.origin())?), self.at([0.5; 3]));
        let diagonal =
            self.ranges.iter().fold(0.0, |length: f64, (low, high)| length.hypot(high - low));
        let along = |axis: &Point| (0..3).map(|k| axis[k] * (middle[k] - origin[k])).sum::<f64>();
        let (first, second) = (along(&axes[0]), along(&axes[1]));
        Ok(move |s: f64, t: f64| {
            from_fn(|k| {
                origin[k]
                    + (first + (s - 0.5) * diagonal) * axes[0][k]
                    + (second + (t - 0.5) * diagonal) * axes[1][k]
            })
        })
    }

    /// Where an equation holds on evenly spaced planes across some axes.
    fn slices(&self, equation: &mut Tape, axes: &[usize], count: usize) -> Result<Vec<Wire>> {
        let mut wires = Vec::new();
        for (&axis, level) in
            axes.iter().flat_map(|axis| (0..=count).map(move |level| (axis, level)))
        {
            let chart = |s, t| {
                self.at(from_fn(|k| [level as f64 / count as f64, s, t][(k + 3 - axis) % 3]))
            };
            wires.extend(contour(equation, chart, PIECES)?);
        }
        Ok(wires)
    }

    /// A grid on a plane, and its rim on the box.
    fn rule(&self, plane: &Flat, equation: &mut Tape) -> Result<Vec<Wire>> {
        let normal = rough_point(&plane.normals(&mut Log::off())?[0])?;
        let steepest =
            (0..3).max_by(|&a, &b| normal[a].abs().total_cmp(&normal[b].abs())).unwrap_or(2);
        let grid = self.slices(equation, &[(steepest + 1) % 3, (steepest + 2) % 3], MESHES / 2)?;
        Ok([grid, self.slices(equation, &[steepest], 1)?].concat())
    }

    /// Level curves, and meridians through a centre.
    fn hoops(&self, equation: &mut Tape, centre: Point) -> Result<Vec<Wire>> {
        let mut wires = self.slices(equation, &[2], MESHES)?;
        let reach = |k: usize| {
            1.5 * (centre[k] - self.ranges[k].0).abs().max((self.ranges[k].1 - centre[k]).abs())
        };
        for (sine, cosine) in
            (0..MESHES / 2).map(|k| (2.0 * PI * k as f64 / MESHES as f64).sin_cos())
        {
            let chart = |s: f64, t| {
                let out = (2.0 * s - 1.0) * reach(0).max(reach(1));
                [centre[0] + out * cosine, centre[1] + out * sine, between(self.ranges[2], t)]
            };
            wires.extend(contour(equation, chart, 3 * PIECES / 2)?);
        }
        Ok(wires)
    }

    /// The wires of a surface over a grid.
    fn drape(&self, height: &Expr) -> Result<Vec<Wire>> {
        const LINES: usize = 3 * MESHES / 2;
        let (mut tape, mut wires) = (Tape::new(height, &coordinates(2))?, Vec::new());
        for (line, piece) in
            (0..=LINES).flat_map(|line| (0..2 * PIECES).map(move |piece| (line, piece)))
        {
            budget::poll()?;
            let (across, along) = (
                line as f64 / LINES as f64,
                [piece, piece + 1].map(|k| k as f64 / (2 * PIECES) as f64),
            );
            for ends in
                [along.map(|s| self.at([s, across, 0.0])), along.map(|s| self.at([across, s, 0.0]))]
            {
                if tape.enclose(&hull(&ends)[..2]).is_continuous() {
                    wires.push(ends.map(|[x, y, _]| [x, y, value(&mut tape, &[x, y])]));
                }
            }
        }
        Ok(wires)
    }
}

fn as_surface(figure: &Figure) -> Option<&Expr> {
    if let Some(Curved::Surface(height)) = figure.as_curved() { Some(height) } else { None }
}

/// The heights that surfaces reach, but for the spikes at their poles.
fn height_range(heights: &[&Expr], ranges: &[Range; 3], also: Option<Range>) -> Result<Range> {
    let mut values = Vec::new();
    for height in heights {
        let mut tape = Tape::new(height, &coordinates(2))?;
        let share = |k: usize| k as f64 / PIECES as f64;
        for (i, j) in (0..=PIECES).flat_map(|i| (0..=PIECES).map(move |j| (i, j))) {
            budget::poll()?;
            values.push(value(
                &mut tape,
                &[between(ranges[0], share(i)), between(ranges[1], share(j))],
            ));
        }
    }
    values.retain(|value| value.abs() < 1e300);
    values.order_by(f64::total_cmp);
    let quantile = |percent: usize| {
        values.get(values.len().saturating_sub(1) * percent / 100).copied().unwrap_or(0.0)
    };
    let whole = ranges[..2].iter().map(|&(low, high)| Span::new(low, high)).collect::<Vec<_>>();
    let is_smooth = heights.iter().all(|height| {
        Tape::new(height, &coordinates(2))
            .is_ok_and(|mut tape| tape.enclose(&whole).values.is_bounded())
    });
    let spread = if is_smooth { f64::INFINITY } else { 2.0 * (quantile(95) - quantile(5)) };
    let own = (quantile(0).max(quantile(5) - spread), quantile(100).min(quantile(95) + spread));
    let (low, high) = also.map_or(own, |(low, high)| (low.min(own.0), high.max(own.1)));
    let margin = if high - low > 1e-9 * high.abs() { 0.0 } else { 1f64.max(high.abs() / 8.0) };
    let step = window::round_step(high - low + 2.0 * margin);
    Ok((((low - margin) / step).floor() * step, ((high + margin) / step).ceil() * step))
}

fn in_space(point: &[f64]) -> Point {
    from_fn(|k| point.get(k).copied().unwrap_or(0.0))
}

fn between((low, high): Range, share: f64) -> f64 {
    low + (high - low) * share
}

fn along([from, to]: Wire, share: f64) -> Point {
    from_fn(|k| between((from[k], to[k]), share))
}

fn hull(points: &[Point]) -> [Span; 3] {
    from_fn(|k| {
        points
            .iter()
            .fold(Span::point(points[0][k]), |hull, point| hull.hull(Span::point(point[k])))
    })
}

/// Where a formula with these values at the ends of a wire passes through zero.
fn crossing(equation: &mut Tape, wire: Wire, [from, to]: [f64; 2]) -> Option<Point> {
    let passes = (from < 0.0 && to >= 0.0 || from >= 0.0 && to < 0.0)
        && equation.enclose(&hull(&wire)).is_continuous();
    passes.then(|| along(wire, from / (from - to)))
}

/// The wires themselves, or the dots at which they meet one more equation. With two more, nothing is found by sampling.
fn crossings(wires: Vec<Wire>, equations: &mut [Tape]) -> Vec<Wire> {
    let [equation] = equations else {
        return if equations.is_empty() { wires } else { Vec::new() };
    };
    let dot = |wire: Wire| {
        let values = wire.map(|point| value(equation, &point));
        crossing(equation, wire, values).map(|point| [point; 2])
    };
    wires.into_iter().filter_map(dot).collect()
}

/// The zeros of a formula on a chart of the unit square, by marching squares.
fn contour(
    equation: &mut Tape,
    chart: impl Fn(f64, f64) -> Point,
    cells: usize,
) -> Result<Vec<Wire>> {
    let (mut wires, mut previous) = (Vec::new(), Vec::new());
    for i in 0..=cells {
        budget::poll()?;
        let points = (0..=cells).map(|j| chart(i as f64 / cells as f64, j as f64 / cells as f64));
        let row: Vec<(Point, f64)> = points.map(|point| (point, value(equation, &point))).collect();
        for (near, far) in previous.windows(2).zip(row.windows(2)) {
            let corners: [(Point, f64); 5] = [near[0], near[1], far[1], far[0], near[0]];
            let found = corners.windows(2).filter_map(|side| {
                crossing(equation, [side[0].0, side[1].0], [side[0].1, side[1].1])
            });
            wires.extend_from_slice(found.collect::<Vec<_>>().as_chunks().0);
        }
        previous = row;
    }
    Ok(wires)
}

/// The part of a wire within the cube from -1 to 1, by Liang and Barsky's method.
fn clipped(wire: Wire) -> Option<Wire> {
    // A wire on a face must not be lost to rounding.
    const EDGE: f64 = 1.0 + 1e-9;
    let (mut enter, mut leave) = (0f64, 1f64);
    for (from, to) in wire[0].into_iter().zip(wire[1]) {
        let (a, b) = ((-EDGE - from) / (to - from), (EDGE - from) / (to - from));
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    (enter <= leave && wire.as_flattened().iter().all(|x| x.is_finite()))
        .then(|| [along(wire, enter), along(wire, leave)])
}
