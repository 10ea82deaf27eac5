//! The exact points at which a formula may fail to be analytic.

use std::cmp::Ordering;

use super::basic::{self, as_linear};
use super::factored::Factored;
use crate::math::attempt;
use crate::math::decide::{Claim, Facts, Verdict, breaks, decide};
use crate::math::expr::Function::*;
use crate::math::expr::functions::Break;
use crate::math::expr::size;
use crate::math::expr::{Condition, Expr, Node, Relation, Signs};
use crate::math::interval::{self, End, Interval, Span, Tape};
use crate::math::solve::roots_of;

use crate::math::{Error, Name, Result};

/// A range with more breaks than this is not cut up.
const MOST_BREAKS: i64 = 2_000;
const DIGITS: u32 = 20;

/// An open range whose ends are in order, and do not hold the variable. They may be infinite.
#[derive(Clone, Copy)]
pub struct Range<'a> {
    pub x: Name,
    pub from: &'a Expr,
    pub to: &'a Expr,
}

fn order(a: &Expr, b: &Expr) -> Result<Ordering> {
    a.compare(b)?.ok_or_else(|| Error::undecided("the order of two points"))
}

/// Ascending, and each once.
pub fn sorted(points: Vec<Expr>) -> Result<Vec<Expr>> {
    let mut ascending: Vec<Expr> = Vec::new();
    for point in points {
        let mut failure = None;
        let place = ascending.binary_search_by(|known| {
            order(known, &point).map_err(|error| failure = Some(error)).unwrap_or(Ordering::Equal)
        });
        match (failure, place) {
            (Some(error), _) => return Err(error),
            (_, Err(place)) => ascending.insert(place, point),
            _ => {}
        }
    }
    Ok(ascending)
}

impl Range<'_> {
    /// The facts in force, with the variable inside the range.
    pub fn facts(self) -> Result<Facts> {
        let mut sides = Vec::new();
        for (end, relation) in [(self.from, Relation::Greater), (self.to, Relation::Less)] {
            if end.infinite_sign().is_none() {
                sides.push(Condition(Expr::symbol(self.x).minus(end)?, relation));
            }
        }
        Ok(Facts::in_force().given(sides))
    }

    /// The ends, and between them every point at which `f` may not be analytic; `None` if those are not all found.
    pub fn stops(self, f: &Expr) -> Result<Option<Vec<Expr>>> {
        if let Some(piecewise) =
            f.first_piecewise(&|part| !part.is_free_of(self.x)).filter(|_| f.has_cases())
        {
            return self.stops_of_cases(f, piecewise);
        }
        let Some(conditions) = self.facts()?.enforce(|| breaks(f, self.x))? else {
            return Ok(None);
        };
        let mut points = vec![self.from.clone(), self.to.clone()];
        for condition in conditions {
            let found = match condition {
                Break::Zero { of, .. } => self.zeros(&of),
                Break::Whole(of) => self.whole_values(&of, f64::INFINITY),
                Break::GammaPole(of) => self.whole_values(&of, 0.0),
            };
            match attempt(found)?.flatten().filter(|found| found.iter().all(Expr::is_exact)) {
                Some(found) => points.extend(found),
                None => return Ok(None),
            }
        }
        attempt(sorted(points))
    }

    /// Each branch has its breaks only where it is in force.
    fn stops_of_cases(self, f: &Expr, piecewise: &Expr) -> Result<Option<Vec<Expr>>> {
        let branches = piecewise.branches()?.unwrap_or_default();
        let Some(outer) = self.stops(&Sign.of(&branches[0].0.0)?)? else { return Ok(None) };
        let mut points = outer.clone();
        for pair in outer.windows(2) {
            let piece = Range { x: self.x, from: &pair[0], to: &pair[1] };
            let Some(branch) = attempt(piece.branch_of(piecewise))? else { return Ok(None) };
            let Some(inner) = piece.stops(&f.replace(piecewise, &branch)?)? else {
                return Ok(None);
            };
            points.extend(inner);
        }
        attempt(sorted(points))
    }

    /// The branch that is in force on a range in which the choice does not change.
    fn branch_of(self, piecewise: &Expr) -> Result<Expr> {
        for (condition, branch) in piecewise.branches()?.unwrap_or_default() {
            if Facts::in_force()
                .judge(&condition.substitute(self.x, &self.inner_point()?)?)
                .is_yes()
            {
                return Ok(branch);
            }
        }
        Err(Error::undecided("which case holds between two breaks"))
    }

    /// A simple point inside.
    pub fn inner_point(self) -> Result<Expr> {
        match (self.from.infinite_sign(), self.to.infinite_sign()) {
            (Some(_), Some(_)) => Ok(Expr::zero()),
            (Some(_), None) => self.to.minus(&Expr::one()),
            (None, Some(_)) => self.from.plus(&Expr::one()),
            (None, None) => basic::half(&self.from.plus(self.to)?),
        }
    }

    /// `f` without `abs`, `sign` and `floor`, on a range in which it has no break.
    pub fn resolved(self, f: &Expr) -> Result<Expr> {
        let (x, point) = (self.x, self.inner_point()?);
        if let Some(piecewise) =
            f.first_piecewise(&|part| !part.is_free_of(x)).filter(|_| f.has_cases())
            && let Some(branch) = attempt(self.branch_of(piecewise))?
        {
            return self.resolved(&f.replace(piecewise, &branch)?);
        }
        let at_point = |part: &Expr| Facts::in_force().evaluate(&part.substitute(x, &point)?);
        let stepped =
            basic::unfolded(f, x, &|function| matches!(function, Min | Max | Ceil | Round | Mod))?;
        stepped.rewrite(&|part| match part.node() {
            Node::Call(Abs, inner) if !part.is_free_of(x) => {
                inner[0].times(&at_point(&Sign.of(&inner[0])?)?)
            }
            Node::Call(Sign | Floor, _) if !part.is_free_of(x) => at_point(&part),
            _ => Ok(part),
        })
    }

    pub fn span(self) -> Result<Span> {
        Ok(Span::of(self.from)?.hull(Span::of(self.to)?))
    }

    /// Where `g` is a whole number of at most `highest`.
    fn whole_values(self, g: &Expr, highest: f64) -> Result<Option<Vec<Expr>>> {
        let values = match self.from.is_constant() && self.to.is_constant() {
            true => Tape::new(g, &[self.x])?.enclose(&[self.span()?]).values,
            false => self.facts()?.span(g),
        };
        let (low, high) = (values.lo.ceil(), values.hi.min(highest).floor());
        if high - low > MOST_BREAKS as f64 || low.abs().max(high.abs()) > 1e15 && low <= high {
            return Ok(None);
        }
        let found = (low as i64..=high as i64).map(|n| self.zeros(&g.minus(&n.into())?));
        Ok(found.collect::<Result<Option<Vec<_>>>>()?.map(|found| found.concat()))
    }

    /// All zeros of `g` inside the range, exact where they can be had so.
    pub fn zeros(self, g: &Expr) -> Result<Option<Vec<Expr>>> {
        let x = self.x;
        let found = match g.node() {
            _ if g.is_free_of(x) => {
                return Ok(Facts::in_force().decide(Claim::Generic(g)).is_yes().then(Vec::new));
            }
            _ if !self.facts()?.signs(g).meets(Signs::ZERO) => return Ok(Some(Vec::new())),
            Node::Product(factors) => {
                let found = factors
                    .iter()
                    .map(|factor| self.zeros(factor))
                    .collect::<Result<Option<Vec<_>>>>()?;
                return Ok(found.map(|found| found.concat()));
            }
            Node::Power(_, exponent) if exponent.sign()? == Some(Ordering::Less) => {
                return Ok(Some(Vec::new()));
            }
            Node::Power(base, _) => return self.zeros(base),
            Node::Call(Abs | Atan | Sinh | Tanh | Asin, inner) => return self.zeros(&inner[0]),
            Node::Call(Ln, inner) => return self.zeros(&inner[0].minus(&Expr::one())?),
            _ if g.symbols().len() > 1 => match attempt(self.exact_zeros(g))?.flatten() {
                Some(found)
                    if found
                        .iter()
                        .all(|point| point.is_proved_real() || point.is_proved(Signs::NONREAL)) =>
                {
                    found
                }
                _ => return Ok(None),
            },
            Node::Call(function @ (Sin | Cos), inner) => {
                let shift = Expr::ratio(i64::from(*function == Cos), 2);
                return self.whole_values(
                    &inner[0].over(&Expr::pi())?.multiplied_out()?.minus(&shift)?,
                    f64::INFINITY,
                );
            }
            _ => match attempt(self.exact_zeros(g))?.flatten() {
                Some(found) => found,
                None => return self.isolated(g, DIGITS),
            },
        };
        let mut inside = Vec::new();
        for point in found.into_iter().filter(|point| !point.is_proved(Signs::NONREAL)) {
            let is_in_order = |a, b| decide(Claim::Order(a, Relation::Less, b));
            match Verdict::all([is_in_order(self.from, &point), is_in_order(&point, self.to)]) {
                Verdict::Yes => inside.push(point),
                Verdict::No => {}
                Verdict::Unknown => return Ok(None),
            }
        }
        Ok(Some(inside))
    }

    fn exact_zeros(self, g: &Expr) -> Result<Option<Vec<Expr>>> {
        const HIGHEST_DEGREE: u64 = 24;
        if let Some((slope, offset)) = as_linear(g, self.x)?
            && decide(Claim::Generic(&slope)).is_yes()
        {
            return Ok(Some(vec![offset.over(&slope)?.negated()?.multiplied_out()?]));
        }
        if basic::is_rational(g, self.x) && size::degree(g) <= HIGHEST_DEGREE && g.is_exact() {
            return Ok(Some(
                roots_of(&g.as_fraction()?.0, self.x)?.into_iter().map(|root| root.0).collect(),
            ));
        }
        let factored = Factored::of(g, self.x)?;
        if factored.powers.len() > 1
            && factored.powers.iter().all(|(factor, _)| factor.size() < g.size())
        {
            return self.zeros(&factored.product()?);
        }
        Ok(None)
    }

    /// The zeros by interval arithmetic, which proves that there are no others.
    pub fn isolated(self, g: &Expr, digits: u32) -> Result<Option<Vec<Expr>>> {
        if !self.from.is_constant() || !self.to.is_constant() {
            return Ok(None);
        }
        let domain = Interval::between(End::open(self.from.clone()), End::open(self.to.clone()))?;
        let roots = interval::roots(g, self.x, &domain, digits)?;
        Ok(roots
            .undecided
            .is_empty()
            .then(|| roots.found.into_iter().map(|root| root.value).collect()))
    }
}
