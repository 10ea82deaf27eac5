//! Intersections. The flat parts meet first, and each equation is then looked at in the parameters of what is left.

use super::figure::at_point;
use super::zeros::Zeros;
use super::{Curved, Figure, Flat, Log, Quadric, Sphere, Step, conics};
use crate::budget;
use crate::math::expr::Relation;
use crate::math::expr::{Condition, Expr};
use crate::math::interval::Interval;
use crate::math::matrix::{Vector, roots, vector};
use crate::math::solve::Conjunction;
use crate::math::solve::{Numbers, solve};
use crate::math::{Error, Result, Trace};

pub enum Locus {
    /// Finitely many, or none.
    Points(Vec<Vector>),
    Figure(Figure),
}

impl Figure {
    /// Both must lie in the same space.
    pub fn meet(&self, other: &Self, log: &mut Log) -> Result<Locus> {
        let carrier = match (&self.carrier, &other.carrier) {
            (whole, part) | (part, whole) if whole.is_everything() => Some(part.clone()),
            (own, others) => {
                let shared = own.meet(others, log)?.map(Flat::neat).transpose()?;
                log.note(|| Step::Flats(shared.clone()));
                shared
            }
        };
        let mut curves = self.curves.clone();
        curves.extend(other.curves.iter().filter(|curve| !self.curves.contains(curve)).cloned());
        carrier
            .map_or(Ok(Locus::Points(Vec::new())), |carrier| Self { carrier, curves }.reduced(log))
    }

    /// The same points, with as few equations as will do.
    pub fn reduced(&self, log: &mut Log) -> Result<Locus> {
        budget::descend()?;
        if self.carrier.dimension() == 0 {
            return self.on_curves(vec![Vec::new()], &[], log);
        }
        let mut proper: Vec<(usize, Quadric)> = Vec::new();
        for (place, curve) in self.curves.iter().enumerate() {
            let Some(quadric) = curve.quadric()? else { continue };
            let inner = quadric.on(&self.carrier)?;
            if self.carrier.dimension() == 1 {
                let polynomial = inner.at(&[Expr::symbol("t".into()).into()])?;
                log.note(|| Step::Along(self.carrier.clone(), polynomial));
            }
            match self.zeros_beside(&inner, &proper, log)? {
                Zeros::Points(parameters) => return self.on_curves(parameters, &[place], log),
                Zeros::Flat(flat) => {
                    let mut curves = self.curves.clone();
                    curves.remove(place);
                    return Self { carrier: self.carrier.embed(&flat)?.neat()?, curves }
                        .reduced(log);
                }
                Zeros::Curved => proper.push((place, inner)),
            }
        }
        match (self.carrier.dimension(), proper.as_slice(), self.curves.as_slice()) {
            (2, [(i, first), (j, second), ..], _) => {
                self.on_curves(conics::meet(first, second, log)?, &[*i, *j], log)
            }
            (1, [], [Curved::Surface(height), ..]) => self.pierce(height, log),
            (_, _, [Curved::Sphere(sphere)]) if !self.carrier.is_everything() => {
                self.slice(sphere, log)
            }
            _ => Ok(Locus::Figure(self.clone())),
        }
    }

    /// The zeros of an equation, or of what is left of it if another one cancels all its squares.
    fn zeros_beside(
        &self,
        equation: &Quadric,
        others: &[(usize, Quadric)],
        log: &mut Log,
    ) -> Result<Zeros> {
        let mut zeros = equation.zeros(log)?;
        for (_, other) in others {
            if let Zeros::Curved = zeros
                && let Some(place) = other.leading(log)?
                && let difference = equation.without(other, place)?
                && difference.leading(log)?.is_none()
            {
                log.note(|| Step::Subtracted);
                zeros = difference.zeros(log)?;
            }
        }
        match &zeros {
            _ if self.carrier.dimension() == 1 => {}
            Zeros::Flat(flat) => {
                let flat = self.carrier.embed(flat)?.neat()?;
                log.note(|| Step::Degenerate(Some(flat)));
            }
            Zeros::Points(_) => log.note(|| Step::Degenerate(None)),
            Zeros::Curved => {}
        }
        Ok(zeros)
    }

    /// The points with these parameters that lie on all curves, of which some are known to hold them.
    fn on_curves(&self, parameters: Vec<Vector>, known: &[usize], log: &mut Log) -> Result<Locus> {
        let mut points = Vec::new();
        'points: for parameters in parameters {
            let point = self.carrier.at(&parameters)?;
            for (_, curve) in
                self.curves.iter().enumerate().filter(|(place, _)| !known.contains(place))
            {
                if !log.vanishes(&curve.miss(&point)?)? {
                    continue 'points;
                }
            }
            points.push(point);
        }
        Ok(Locus::Points(points))
    }

    /// Where this line goes through the surface that is its first curve.
    fn pierce(&self, height: &Expr, log: &mut Log) -> Result<Locus> {
        let scalars = [self.scalars(), vec![height.clone().into()]].concat();
        let t = roots::fresh_symbol(&scalars);
        let point = self.carrier.at(&[Expr::symbol(t).into()])?;
        // The domain is taken before the line is put in, which could cancel what restricts it.
        let restrict =
            |Condition(side, relation)| Ok(Condition(at_point(&side, &point)?, relation));
        let problem = at_point(height, &point).and_then(|value| {
            let domain =
                height.restrictions()?.into_iter().map(restrict).collect::<Result<Vec<_>>>()?;
            Ok((value.minus(&point[2].to_expr()?)?, domain))
        });
        let (miss, domain) = match problem {
            Err(Error::DivisionByZero | Error::Undefined(_)) => {
                return Ok(Locus::Points(Vec::new()));
            }
            problem => problem?,
        };
        log.note(|| Step::Along(self.carrier.clone(), miss.clone().into()));
        let comparisons = vec![(miss, Relation::Equal, Expr::zero())];
        let found = match solve(
            &[Conjunction { comparisons, domain }],
            t,
            Numbers::Real,
            &mut Trace::off(),
        ) {
            Err(error @ Error::Stopped(_)) => return Err(error),
            found => found
                .ok()
                .filter(|found| found.families.is_empty() && found.descriptions.is_empty()),
        };
        match found {
            Some(found) if found.interval.is_empty() => self.on_curves(
                found.points.into_iter().map(|t| vec![t.into()]).collect(),
                &[0],
                log,
            ),
            Some(found) if found.interval == Interval::reals() => {
                Self { carrier: self.carrier.clone(), curves: self.curves[1..].to_vec() }
                    .reduced(log)
            }
            _ => Ok(Locus::Figure(self.clone())),
        }
    }

    /// A sphere within the carrier is one with its centre there.
    fn slice(&self, sphere: &Sphere, log: &mut Log) -> Result<Locus> {
        let centre = self.carrier.foot(&sphere.centre, log)?;
        let depth = vector::squared_norm(&vector::minus(&centre, &sphere.centre)?)?;
        log.note(|| Step::Sliced(centre.clone()));
        let radius = match depth.is_zero() {
            true => sphere.radius.clone(),
            false => sphere.radius.times(&sphere.radius)?.minus(&depth)?.sqrt()?,
        };
        Ok(Locus::Figure(Self {
            carrier: self.carrier.clone(),
            curves: vec![Curved::Sphere(Sphere { centre, radius })],
        }))
    }
}
