//! What can be plotted.

use super::axis::Axis;
use super::{Chart, Effort, Field, Raster, Strokes, Window, X, Y, curve, graph, region, strokes};
use crate::math::Result;
use crate::math::expr::Expr;
use crate::math::interval::{Interval, Relation, Signs, Tape};

#[derive(Clone, Debug)]
pub enum Shape {
    /// The graph of a function of x.
    Graph(Expr),
    /// The points where a relation in x and y holds.
    Region(Relation),
    /// Two coordinates, in which the parameter is called x, and the parameter's values.
    Curve([Expr; 2], Interval),
    Points(Vec<[Expr; 2]>),
    Strokes(Strokes),
    Field(Field),
    Chart(Chart),
}

impl Shape {
    /// Fails if a formula has a part whose values cannot be enclosed.
    pub fn checked(self) -> Result<Self> {
        match &self {
            Self::Graph(f) => drop(Tape::new(f, &[X.into()])?),
            Self::Region(relation) => {
                drop(relation.try_map(&mut |f| Tape::new(f, &[X.into(), Y.into()]))?)
            }
            Self::Curve(coordinates, _) => {
                coordinates.iter().try_for_each(|f| Tape::new(f, &[X.into()]).map(drop))?
            }
            Self::Field(field) => drop(field.tapes()?),
            Self::Points(_) | Self::Chart(_) | Self::Strokes(_) => {}
        }
        Ok(self)
    }

    /// The function of x that this is the graph of, be it written as an equation.
    pub fn function(&self) -> Result<Option<Expr>> {
        if let Self::Graph(f) = self { Ok(Some(f.clone())) } else { self.solved_for(Y) }
    }

    /// For an equation that is linear in a variable, with a constant coefficient, what that variable equals.
    fn solved_for(&self, variable: &str) -> Result<Option<Expr>> {
        let Self::Region(Relation::Sign(difference, Signs::ZERO)) = self else { return Ok(None) };
        let (free, bound): (Vec<&Expr>, Vec<&Expr>) =
            difference.terms().iter().partition(|term| term.is_free_of(variable.into()));
        let [term] = bound[..] else { return Ok(None) };
        let coefficient = term.over(&Expr::symbol(variable.into()))?;
        if !coefficient.is_constant() || coefficient.sign()?.is_none_or(|sign| sign.is_eq()) {
            return Ok(None);
        }
        Expr::sum(free.into_iter().cloned())?.over(&coefficient.negated()?).map(Some)
    }

    pub fn raster(
        &self,
        window: &Window,
        (width, height): (usize, usize),
        effort: Effort,
    ) -> Result<Raster> {
        Raster::new(width, height)?;
        let (columns, rows) = (Axis::new(&window.x, width)?, Axis::new(&window.y, height)?);
        match self {
            Self::Graph(f) => graph::draw(f, X.into(), &columns, &rows, effort),
            Self::Region(relation) => match (self.solved_for(Y)?, self.solved_for(X)?) {
                (Some(f), _) => graph::draw(&f, X.into(), &columns, &rows, effort),
                (_, Some(f)) => {
                    Ok(graph::draw(&f, Y.into(), &rows, &columns, effort)?.transposed())
                }
                _ => region::draw(relation, &columns, &rows, effort),
            },
            Self::Curve(coordinates, domain) => {
                curve::draw(coordinates, domain, [&columns, &rows], effort)
            }
            Self::Strokes(drawn) => strokes::draw(&drawn.strokes, [&columns, &rows]),
            Self::Field(field) => {
                strokes::draw(&field.strokes([&columns, &rows])?, [&columns, &rows])
            }
            Self::Points(points) => curve::draw_points(points, [&columns, &rows]),
            Self::Chart(chart) => chart.draw([&columns, &rows]),
        }
    }
}
