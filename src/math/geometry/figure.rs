//! Figures and their equations.

use super::{Flat, Log, Quadric};
use crate::math::expr::Expr;
use crate::math::matrix::{Scalar, Vector, vector};
use crate::math::{Error, Name, Result};

/// `x`, `y` and `z`, or `x1`, `x2` and so on where those are too few.
pub fn coordinates(ambient: usize) -> Vec<Name> {
    match ambient {
        ..=3 => ["x", "y", "z"][..ambient].iter().map(|&name| Name::new(name)).collect(),
        _ => (1..=ambient).map(|number| Name::new(&format!("x{number}"))).collect(),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sphere {
    pub centre: Vector,
    pub radius: Scalar,
}

/// What one equation that need not be linear describes.
#[derive(Clone, Debug, PartialEq)]
pub enum Curved {
    Sphere(Sphere),
    Quadric(Quadric),
    /// The graph in space of a formula in `x` and `y`.
    Surface(Expr),
}

/// The points of a flat that lie on some curved figures: none for the flat itself, and one for a circle in space.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub carrier: Flat,
    pub curves: Vec<Curved>,
}

impl Curved {
    pub fn ambient(&self) -> usize {
        match self {
            Self::Sphere(sphere) => sphere.centre.len(),
            Self::Quadric(quadric) => quadric.ambient(),
            Self::Surface(_) => 3,
        }
    }

    /// `None` for a surface that is not one.
    pub fn quadric(&self) -> Result<Option<Quadric>> {
        match self {
            Self::Sphere(Sphere { centre, radius }) => {
                Quadric::round(centre, &radius.times(radius)?).map(Some)
            }
            Self::Quadric(quadric) => Ok(Some(quadric.clone())),
            Self::Surface(height) => {
                Quadric::of(&height.minus(&Expr::symbol("z".into()))?, &coordinates(3))
            }
        }
    }

    /// What is zero if the point lies on it.
    pub(super) fn miss(&self, point: &[Scalar]) -> Result<Scalar> {
        let Self::Surface(height) = self else {
            return self.quadric()?.map_or(Ok(Scalar::ONE), |quadric| quadric.at(point));
        };
        match at_point(height, point) {
            Err(Error::DivisionByZero | Error::Undefined(_)) => Ok(Scalar::ONE),
            value => Scalar::from(value?).minus(&point[2]),
        }
    }

    /// The two sides of its equation.
    pub fn equation(&self) -> Result<(Expr, Expr)> {
        let symbols = symbols(self.ambient());
        match self {
            Self::Sphere(Sphere { centre, radius }) => {
                let offsets = vector::minus(&symbols, centre)?;
                let squares = offsets
                    .iter()
                    .map(|offset| offset.to_expr()?.square())
                    .collect::<Result<Vec<_>>>()?;
                Ok((Expr::sum(squares)?, radius.times(radius)?.to_expr()?))
            }
            Self::Quadric(quadric) => {
                let (point, mut terms) = ([&symbols[..], &[Scalar::ONE]].concat(), Vec::new());
                for (i, j) in (0..symbols.len()).flat_map(|i| (i..point.len()).map(move |j| (i, j)))
                {
                    let coefficient =
                        quadric.form()[i][j].times(&if i == j { 1 } else { 2i64 }.into())?;
                    terms.push(Expr::product([
                        coefficient.to_expr()?,
                        point[i].to_expr()?,
                        point[j].to_expr()?,
                    ])?);
                }
                Ok((Expr::sum(terms)?, quadric.constant().negated()?.to_expr()?))
            }
            Self::Surface(height) => Ok((Expr::symbol("z".into()), height.clone())),
        }
    }

    fn scalars(&self) -> Vector {
        match self {
            Self::Sphere(Sphere { centre, radius }) => {
                [centre, std::slice::from_ref(radius)].concat()
            }
            Self::Quadric(quadric) => quadric.form().rows().concat(),
            Self::Surface(_) => Vec::new(),
        }
    }
}

pub(super) fn symbols(ambient: usize) -> Vector {
    coordinates(ambient).into_iter().map(|name| Expr::symbol(name).into()).collect()
}

/// The height of a surface above the first two coordinates of a point.
pub(super) fn at_point(height: &Expr, point: &[Scalar]) -> Result<Expr> {
    let values =
        coordinates(2).into_iter().zip(point).map(|(name, value)| Ok((name, value.to_expr()?)));
    height.substitute_all(&values.collect::<Result<Vec<_>>>()?)
}

impl From<Flat> for Figure {
    fn from(carrier: Flat) -> Self {
        Self { carrier, curves: Vec::new() }
    }
}

impl From<Curved> for Figure {
    fn from(curve: Curved) -> Self {
        Self { carrier: Flat::space(curve.ambient()), curves: vec![curve] }
    }
}

impl Figure {
    pub fn ambient(&self) -> usize {
        self.carrier.ambient()
    }

    pub fn as_flat(&self) -> Option<&Flat> {
        self.curves.is_empty().then_some(&self.carrier)
    }

    pub fn as_point(&self) -> Option<&[Scalar]> {
        self.as_flat().filter(|flat| flat.dimension() == 0).map(Flat::origin)
    }

    /// Its one curved part, if that is all there is to it.
    pub fn as_curved(&self) -> Option<&Curved> {
        self.curves.first().filter(|_| self.curves.len() == 1 && self.carrier.is_everything())
    }

    /// The same figure as its plain form reads: on the axes if it spans the space, and with no equation led by a minus.
    pub fn standard(mut self) -> Result<Self> {
        if !self.curves.is_empty() && self.carrier.is_everything() {
            self.carrier = Flat::space(self.ambient());
        }
        for curve in &mut self.curves {
            if let Curved::Quadric(quadric) = curve {
                *quadric = quadric.led_by_plus()?;
            }
        }
        Ok(self)
    }

    /// The numbers and formulas that fix it, but for the heights of surfaces.
    pub fn scalars(&self) -> Vector {
        let flat = self.carrier.directions().iter().flatten().chain(self.carrier.origin()).cloned();
        flat.chain(self.curves.iter().flat_map(Curved::scalars)).collect()
    }

    /// The two sides of each of its equations.
    pub fn equations(&self, log: &mut Log) -> Result<Vec<(Expr, Expr)>> {
        let scalars = self.scalars();
        let is_taken = |&name: &Name| {
            scalars.iter().filter_map(Scalar::as_formula).any(|expr| !expr.is_free_of(name))
        };
        if let Some(name) = coordinates(self.ambient()).into_iter().find(is_taken) {
            return Err(Error::invalid(format!(
                "the figure depends on {name}, which is also the name of a coordinate"
            )));
        }
        let mut equations: Vec<(Expr, Expr)> =
            self.curves.iter().map(Curved::equation).collect::<Result<_>>()?;
        for normal in self.carrier.normals(log)?.rows() {
            let mut normal = vector::primitive(normal)?;
            for place in 0..normal.len() {
                if let Some(formula) = normal[place].as_formula() {
                    normal = vector::scaled(&normal, &formula.as_fraction()?.1.into())?;
                }
            }
            let terms = normal
                .iter()
                .zip(symbols(self.ambient()))
                .map(|(n, x)| n.to_expr()?.times(&x.to_expr()?));
            let level = vector::contracted(&normal, self.carrier.origin())?;
            equations.push((Expr::sum(terms.collect::<Result<Vec<_>>>()?)?, level.to_expr()?));
        }
        Ok(equations)
    }
}
