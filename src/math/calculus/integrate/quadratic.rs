//! Rational functions of `x` and the square root `y` of a polynomial `Q`. For a quadratic `Q` the method is complete.

use super::domain::Domain;
use super::fractions::{Fractions, Pole, quotient};
use super::held;
use super::rational::{loose_root, of_reciprocal_quadratic};
use super::search::{Found, Search};
use super::surds::{radicands, split_over_root, with_root};
use crate::math::calculus::basic::{self, half};
use crate::math::calculus::factored::compact;
use crate::math::calculus::poly::Poly;
use crate::math::expr::Expr;
use crate::math::expr::Function::*;
use crate::math::{Name, Result};

struct Curve<'a> {
    q: Poly,
    y: Expr,
    x: Expr,
    on: &'a Domain,
}

pub fn integrate(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    let [(square, 2)] = &radicands(f, on.x)[..] else { return Ok(None) };
    // With `y` for the root of `q`, the integrand is `a + b*y` for rational `a` and `b`.
    let y = Name::new("y'");
    let g = with_root(f, square, 2, &Expr::symbol(y))?;
    let is_rational = basic::is_rational(&g, on.x) && basic::is_rational(&g, y) && g.is_modest();
    let Some(q) = Poly::of(square, on.x)?.filter(|q| is_rational && q.degree() > 1) else {
        return Ok(None);
    };
    let Some((a, b)) = split_over_root(&g, y, square)? else { return Ok(None) };
    let curve = Curve { q, y: square.sqrt()?, x: on.variable(), on };
    if !a.cancel()?.is_zero() {
        let same = compact(&a, on.x)?.plus(&compact(&b, on.x)?.times(&curve.y)?)?;
        return search.rewritten("separate the rational part", f, &same, on);
    }
    // Reduce `b*q/y` to a part that needs no integral, and terms with simple poles or none.
    let Some(Fractions { mut whole, poles }) = Fractions::of(&b.times(square)?, on.x)? else {
        return Ok(None);
    };
    let (mut algebraic, mut simple) = (Vec::new(), Vec::new());
    for pole in poles {
        let (spilled, left) = curve.reduce_pole(&pole, &mut algebraic)?.div_rem(&pole.factor)?;
        whole = whole.plus(&spilled)?;
        simple.extend((!left.is_zero()).then_some((left, pole.factor)));
    }
    let left = curve.reduce_polynomial(whole, &mut algebraic)?;
    simple.extend((!left.is_zero()).then_some((left, Poly::one())));
    let algebraic = compact(&Expr::sum(algebraic)?, on.x)?.times(&curve.y)?;
    let integrands =
        simple.iter().map(|(above, below)| quotient(above, below, 1, &curve.x)?.over(&curve.y));
    let integrands = integrands.collect::<Result<Vec<_>>>()?;
    let reduction =
        || algebraic.plus(&basic::sum_of(&integrands, |integrand| held(integrand, on.x))?);
    if !algebraic.is_zero() || integrands.len() > 1 {
        search.note("partial fractions, and reduction of the powers", &[], f, on.x, reduction)?;
    }
    // Above the second degree, what is left goes back to the search.
    if curve.q.degree() > 2 {
        let rest = if algebraic.is_zero() {
            None
        } else {
            search.solve(&compact(&Expr::sum(integrands)?, on.x)?, on)?
        };
        return rest.map(|rest| rest.plus(&algebraic)).transpose();
    }
    // Each term that is left is a standard integral.
    let mut terms = vec![algebraic];
    for ((above, below), integrand) in simple.iter().zip(&integrands) {
        let (rule, answer) = match below.degree() {
            0 => (
                "complete the square: a standard integral",
                Some(curve.of_constant()?.times(&above.leading())?),
            ),
            1 => {
                let root = Expr::reduced(&below.coefficient(0).over(&below.leading())?.negated()?)?;
                let answer =
                    curve.of_simple_pole(&root)?.times(&above.leading().over(&below.leading())?)?;
                (
                    "the reciprocal of the linear factor as the variable: a standard integral",
                    Some(answer),
                )
            }
            2 => (
                "substitutions of the form u = (p*x + q)/sqrt(...)",
                curve.of_quadratic_pole(above, below)?,
            ),
            _ => return Ok(None),
        };
        let Some(answer) = answer else { return Ok(None) };
        terms.extend(search.conclude(rule, &[], integrand, on.x, answer)?);
    }
    Expr::sum(terms).map(Some)
}

impl Curve<'_> {
    /// Takes derivatives of `t y / p^k` away from the fractions over `y`, and gives the numerator left over `p`.
    fn reduce_pole(
        &self,
        Pole { factor: p, numerators }: &Pole,
        algebraic: &mut Vec<Expr>,
    ) -> Result<Poly> {
        let (cofactor, remainder) = self.q.div_rem(p)?;
        let (is_branch, slope) = (remainder.is_zero(), p.derivative()?);
        // (t y / p^k)' y = (t' Q + t Q'/2 - k t p' Q/p) / p^k, which has one more p below unless p divides Q.
        let (q, half_slope) = (&self.q, self.q.derivative()?.scaled(&Expr::ratio(1, 2))?);
        let mut carried = Poly::ZERO;
        for level in (usize::from(!is_branch) + 1..=numerators.len()).rev() {
            let k = level - usize::from(!is_branch);
            let image = |t: &Poly| {
                let inner = t.derivative()?.times(q)?.plus(&t.times(&half_slope)?)?;
                let (inner, rest) =
                    if is_branch { (inner, &cofactor) } else { (inner.times(p)?, q) };
                inner.minus(&t.times(&slope)?.times(rest)?.scaled(&k.into())?)
            };
            let c = numerators[level - 1].plus(&carried)?;
            let t = c.times(&image(&Poly::one())?.inverse(p)?)?.modulo(p)?;
            algebraic.push(quotient(&t, p, k, &self.x)?);
            carried = c.minus(&image(&t)?)?.quotient(p)?;
        }
        if is_branch { carried.times(p) } else { carried.plus(&numerators[0]) }
    }

    /// The same with derivatives of `x^k y`, until the degree is below that of `Q'`.
    fn reduce_polynomial(&self, mut whole: Poly, algebraic: &mut Vec<Expr>) -> Result<Poly> {
        let half_slope = self.q.derivative()?.scaled(&Expr::ratio(1, 2))?;
        while let Some(k) = whole.degree().checked_sub(half_slope.degree()) {
            let t = Poly::monomial(&Expr::one(), k)?;
            let image = t.derivative()?.times(&self.q)?.plus(&t.times(&half_slope)?)?;
            let (scale, rest) = whole.div_rem(&image)?;
            algebraic.push(scale.leading().times(&t.at(&self.x)?)?);
            whole = rest;
        }
        Ok(whole)
    }

    fn discriminant(q: &Poly) -> Result<Expr> {
        Expr::reduced(
            &q.coefficient(1)
                .square()?
                .minus(&q.coefficient(0).times(&q.coefficient(2))?.scaled(&4.into())?)?,
        )
    }

    /// The integral of `1/y`.
    fn of_constant(&self) -> Result<Expr> {
        let (a, slope) = (self.q.leading(), self.q.derivative()?.at(&self.x)?);
        if self.on.is_negative(&a) || self.on.sign(&a).is_none() && a.looks_negative() {
            let sine =
                compact(&slope.negated()?.over(&Self::discriminant(&self.q)?.sqrt()?)?, self.on.x)?;
            return Asin.of(&sine)?.over(&a.negated()?.sqrt()?);
        }
        let root = loose_root(&a)?;
        let argument = half(&slope)?.over(&root)?.multiplied_out()?.plus(&self.y)?;
        Ln.of(&argument.as_fraction()?.0)?.over(&root)
    }

    /// The integral of `1/((x - α) y)`.
    fn of_simple_pole(&self, alpha: &Expr) -> Result<Expr> {
        let (shifted, gap) = (self.q.shifted(alpha)?, self.x.minus(alpha)?);
        let value = shifted.coefficient(0);
        let tangent = half(&shifted.coefficient(1))?.times(&gap)?.plus(&value)?.multiplied_out()?;
        if self.on.is_negative(&value) {
            let root = loose_root(&value.negated()?)?;
            return Atan.of(&tangent.over(&root.times(&self.y)?)?)?.over(&root);
        }
        let root = loose_root(&value)?;
        let above = tangent.over(&root)?.multiplied_out()?.plus(&self.y)?.as_fraction()?.0;
        Ln.of(&above.over(&gap.as_fraction()?.0)?)?.over(&root)?.negated()
    }

    /// The integral of `c/(p y)`. For two values of `λ`, `Q - λ p = κ l²` with `l` linear, and then `u = l/y` turns
    /// `(l' Q - l Q'/2)/(p y) dx` into `λ du/(1 - κ u²)`.
    fn of_quadratic_pole(&self, c: &Poly, p: &Poly) -> Result<Option<Expr>> {
        let (own, others) = (Self::discriminant(p)?, Self::discriminant(&self.q)?);
        let mixed = half(&Self::discriminant(&self.q.plus(p)?)?.minus(&own)?.minus(&others)?)?;
        let square = Expr::reduced(&mixed.square()?.minus(&own.times(&others)?)?)?;
        if self.on.is_negative(&square) {
            let (slope, root) = (p.derivative()?, own.sqrt()?);
            let at_root = |root: Expr| {
                let alpha =
                    Expr::reduced(&half(&root.minus(&p.coefficient(1))?)?.over(&p.leading())?)?;
                Expr::reduced(&c.at(&alpha)?.over(&slope.at(&alpha)?)?)?
                    .times(&self.of_simple_pole(&alpha)?)
            };
            return basic::sum_of([root.negated()?, root], at_root).map(Some);
        }
        let mut forms = Vec::new();
        for root in [loose_root(&square)?, loose_root(&square)?.negated()?] {
            let lambda = Expr::reduced(&mixed.plus(&root)?.over(&own)?)?;
            let pencil = self.q.minus(&p.scaled(&lambda)?)?;
            let line =
                if pencil.degree() == 0 { Poly::one() } else { pencil.derivative()?.monic()? };
            let half_slope = self.q.derivative()?.scaled(&Expr::ratio(1, 2))?;
            let numerator = line.derivative()?.times(&self.q)?.minus(&line.times(&half_slope)?)?;
            let d = Expr::reduced(&pencil.leading().recip()?.negated()?)?;
            let integral = of_reciprocal_quadratic(&line.at(&self.x)?.over(&self.y)?, &d, self.on)?;
            forms.push((numerator, lambda.times(&d)?, integral));
        }
        let cross = |a: &Poly, b: &Poly| {
            a.coefficient(0)
                .times(&b.coefficient(1))?
                .minus(&a.coefficient(1).times(&b.coefficient(0))?)
        };
        let term = |own: usize| {
            let ((numerator, scale, integral), other) = (&forms[own], &forms[1 - own].0);
            Expr::reduced(
                &cross(c, other)?.over(&Expr::reduced(&cross(numerator, other)?)?)?.times(scale)?,
            )?
            .times(integral)
        };
        basic::sum_of(0..2, term).map(Some)
    }
}
