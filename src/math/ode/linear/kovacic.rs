//! Kovacic's algorithm for `u″ = r u` with a rational `r`: the first case, and the second.
//!
//! In the first a solution has a rational logarithmic derivative. In the second the product of two solutions has.
//! Either way the poles of `r` leave finitely many forms for it, each up to a polynomial of a known degree.

use super::constant::split;
use crate::math::expr::Expr;
use crate::math::expr::Function::{Cos, Sin};
use crate::math::ode::ansatz::polynomial_solutions;
use crate::math::ode::calc::calc;
use crate::math::ode::forms::{Factors, lowest, short, some_sqrt, without};
use crate::math::ode::sample::seems_zero;
use crate::math::ode::solver::{Found, Solver};
use crate::math::polynomial::Dense;
use crate::math::{Name, Ordered, Result};

const HIGHEST_DEGREE: usize = 40;
const MOST_CHOICES: usize = 600;

/// A pole of `r` with its conjugates, or infinity.
pub(super) struct Place {
    /// The irreducible factor of the denominator; `None` for infinity.
    pub factor: Option<Expr>,
    degree: usize,
    /// Of the pole, or of the zero at infinity.
    order: i64,
    /// The first coefficients of the Laurent series, as far as they are the same at all conjugates.
    series: Vec<Expr>,
}

/// A term of the logarithmic derivative, and what it adds to the degree of the polynomial.
#[derive(Clone)]
pub(super) struct Choice {
    term: Expr,
    degree: Expr,
}

/// The first terms of the quotient of two power series.
pub fn divided(above: &[Expr], below: &[Expr], count: usize) -> Result<Vec<Expr>> {
    let mut quotient: Vec<Expr> = Vec::new();
    for k in 0..count {
        let mut rest = above.get(k).map_or(calc(0), calc);
        for (own, known) in below.iter().skip(1).zip(quotient.iter().rev()) {
            rest = rest - calc(own) * known;
        }
        quotient.push((rest / &below[0]).done()?.reduced()?);
    }
    Ok(quotient)
}

fn square_root(series: &[Expr]) -> Result<Vec<Expr>> {
    let mut root = vec![some_sqrt(&series[0])?];
    for k in 1..series.len() {
        let rest = (1..k).fold(calc(&series[k]), |rest, j| rest - calc(&root[j]) * &root[k - j]);
        root.push((rest / &root[0] / 2).done()?.reduced()?);
    }
    Ok(root)
}

pub(super) fn places(r: &Expr, x: Name) -> Found<Vec<Place>> {
    let Some((above, below)) = Dense::<Expr>::fraction(r, x)? else { return Ok(None) };
    let order = below.degree() as i64 - above.degree() as i64;
    if above.is_zero() || above.degree().max(below.degree()) > HIGHEST_DEGREE {
        return Ok(None);
    }
    let reversed = |it: &Dense<Expr>| it.coefficients().iter().rev().cloned().collect::<Vec<_>>();
    let series =
        divided(&reversed(&above), &reversed(&below), order.unsigned_abs() as usize / 2 + 2)?;
    let mut places = vec![Place { factor: None, degree: 1, order, series }];
    for (factor, count) in Factors::of(&below.at(&Expr::symbol(x))?)?.powers {
        let (Some(own), Some(order)) =
            (Dense::<Expr>::of(&factor, x)?, count.as_integer().and_then(|n| n.to::<usize>()))
        else {
            return Ok(None);
        };
        let rest = below.quotient(&own.pow(order)?)?;
        let (series, factor) = match own.coefficients() {
            [] | [_] => continue,
            [b, a] => {
                let point = b.negated()?.over(a)?;
                let rest = rest.scaled(&a.pow(&order.into())?)?.shifted(&point)?;
                let series = divided(
                    above.shifted(&point)?.coefficients(),
                    rest.coefficients(),
                    order / 2 + 1,
                )?;
                (series, (calc(x) - point).done()?)
            }
            _ if order == 2 => {
                let scale = rest.times(&own.derivative()?.pow(2)?)?.modulo(&own)?.inverse(&own)?;
                let leading = above.times(&scale)?.modulo(&own)?;
                (Vec::from_iter((leading.degree() == 0).then(|| leading.leading())), factor)
            }
            _ => (Vec::new(), factor),
        };
        places.push(Place {
            factor: Some(factor),
            degree: own.degree(),
            order: order as i64,
            series,
        });
    }
    Ok(Some(places))
}

impl Place {
    /// The choice in which the solution has this exponent here, and this further term.
    pub(super) fn choice(&self, exponent: Expr, further: Expr, x: Name) -> Result<Choice> {
        Ok(match &self.factor {
            None => Choice { term: further, degree: exponent },
            Some(factor) => Choice {
                term: (calc(factor).slope(x) * &exponent / factor + further).done()?,
                degree: (-calc(exponent) * self.degree).done()?,
            },
        })
    }

    /// The difference of the two exponents at a regular singular point.
    pub(super) fn gap(&self) -> Found<Expr> {
        let leading = if self.factor.is_none() && self.order > 2 {
            Some(Expr::zero())
        } else {
            self.series.first().cloned()
        };
        leading.map(|b| some_sqrt(&(calc(b) * 4 + 1).expanded()?)).transpose()
    }

    pub(super) fn is_regular(&self) -> bool {
        self.order == 2 || self.factor.is_none() && self.order > 2
    }

    fn for_one(&self, x: Name) -> Result<Vec<Choice>> {
        let mut choices = Vec::new();
        if self.order == 1 && self.factor.is_some() {
            choices.push(self.choice(Expr::one(), Expr::zero(), x)?);
        } else if self.is_regular() {
            let Some(gap) = self.gap()? else { return Ok(choices) };
            for sign in [1, -1].into_iter().take(if gap.is_zero() { 1 } else { 2 }) {
                choices.push(self.choice(
                    ((calc(&gap) * sign + 1) / 2).expanded()?,
                    Expr::zero(),
                    x,
                )?);
            }
        } else if self.order % 2 == 0 && !self.series.is_empty() {
            // The solution is the exponential of the integral of the part of √r that does not give a power.
            let (root, half) = (square_root(&self.series)?, (self.order / 2) as i32);
            let count = if self.factor.is_some() { half - 1 } else { 1 - half };
            let mut part = calc(0);
            for (k, coefficient) in (0..count).zip(&root) {
                part = part
                    + calc(coefficient)
                        * self
                            .factor
                            .as_ref()
                            .map_or(calc(x).pow(-half - k), |it| calc(it).pow(k - half));
            }
            for sign in [1, -1] {
                let exponent = (calc(half) / 2 + calc(&root[count as usize]) * sign).expanded()?;
                choices.push(self.choice(exponent, (part.clone() * sign).done()?, x)?);
            }
        }
        Ok(choices)
    }

    fn for_product(&self, x: Name) -> Result<Vec<Choice>> {
        let mut exponents = vec![match self.order {
            1 if self.factor.is_some() => Expr::from(2),
            _ if self.is_regular() => Expr::one(),
            order => Expr::ratio(order, 2),
        }];
        let gap =
            if self.is_regular() { self.gap()?.and_then(|gap| gap.as_rational()) } else { None };
        if let Some(gap) =
            gap.filter(|gap| !gap.is_zero() && (gap + gap).is_integer()).map(Expr::from)
        {
            exponents.extend([Expr::one().plus(&gap)?, Expr::one().minus(&gap)?]);
        }
        exponents.into_iter().map(|exponent| self.choice(exponent, Expr::zero(), x)).collect()
    }
}

/// The sums of one choice for each place that leave a natural degree, the lowest first.
pub(super) fn combined(choices: &[Vec<Choice>]) -> Result<Vec<(usize, Expr)>> {
    let mut sums = vec![Choice { term: Expr::zero(), degree: Expr::zero() }];
    for own in choices {
        let mut next = Vec::new();
        for (sum, choice) in
            sums.iter().flat_map(|sum| own.iter().map(move |it| (sum, it))).take(MOST_CHOICES)
        {
            next.push(Choice {
                term: sum.term.plus(&choice.term)?,
                degree: sum.degree.plus(&choice.degree)?,
            });
        }
        sums = next;
    }
    let mut found = Vec::new();
    for Choice { term, degree } in sums {
        let degree = degree.multiplied_out()?.as_integer().and_then(|n| n.to::<usize>());
        found
            .extend(degree.filter(|&degree| degree <= HIGHEST_DEGREE).map(|degree| (degree, term)));
    }
    found.order_by_key(|own| own.0);
    Ok(found)
}

/// One or two solutions, times the gauge whose logarithmic derivative is `drift`.
pub(super) fn solutions(solver: &mut Solver, r: &Expr, drift: &Expr, x: Name) -> Found<Vec<Expr>> {
    let Some(places) = places(r, x)? else { return Ok(None) };
    let choices = places.iter().map(|place| place.for_one(x)).collect::<Result<Vec<_>>>()?;
    let first = solver.trying(&|solver| first_case(solver, &combined(&choices)?, r, drift, x))?;
    if first.as_ref().is_some_and(|found| found.len() == 2) {
        return Ok(first);
    }
    let choices = places.iter().map(|place| place.for_product(x)).collect::<Result<Vec<_>>>()?;
    for (degree, rate) in combined(&choices)? {
        let [slope, bend] = [calc(&rate).slope(x), calc(&rate).slope(x).slope(x)];
        let last = bend + slope.clone() * &rate * 3 + calc(&rate).pow(3)
            - calc(r) * &rate * 4
            - calc(r).slope(x) * 2;
        let middle = calc(&rate).pow(2) * 3 + slope * 3 - calc(r) * 4;
        let operator = [last.done()?, middle.done()?, (calc(&rate) * 3).done()?, Expr::one()];
        for polynomial in polynomial_solutions(&operator, x, degree)? {
            let rate = (calc(&polynomial).slope(x) / &polynomial + &rate).done()?;
            if let Some(found) = solver
                .trying(&|solver| from_product(solver, &rate, r, drift, x, first.is_none()))?
            {
                return Ok(Some(found));
            }
        }
    }
    Ok(first)
}

fn first_case(
    solver: &mut Solver,
    forms: &[(usize, Expr)],
    r: &Expr,
    drift: &Expr,
    x: Name,
) -> Found<Vec<Expr>> {
    let mut found: Vec<Expr> = Vec::new();
    for (degree, rate) in forms {
        let last = (calc(rate).slope(x) + calc(rate).pow(2) - r).done()?;
        for polynomial in
            polynomial_solutions(&[last, (calc(rate) * 2).done()?, Expr::one()], x, *degree)?
        {
            let (re, im) = split(rate)?;
            let Some(growth) = solver.growth(&re.plus(drift)?, x)? else { continue };
            let mut own = vec![lowest(&lowest(&polynomial)?.times(&growth)?)?];
            if !im.is_zero() {
                let (Some(angle), (a, b)) = (solver.integral(&im, x)?, split(&polynomial)?) else {
                    continue;
                };
                let (cosine, sine) = (Cos.of(&angle)?, Sin.of(&angle)?);
                own = vec![
                    ((calc(&a) * &cosine - calc(&b) * &sine) * &growth).done()?,
                    ((calc(&a) * &sine + calc(&b) * &cosine) * &growth).done()?,
                ];
                found.clear();
            } else if let Some(known) = found.first() {
                let change = own[0].over(known)?.derivative(x)?;
                if seems_zero(&change).map_or_else(|| lowest(&change).map(|it| it.is_zero()), Ok)? {
                    continue;
                }
            }
            solver.say(
                "Kovacic's algorithm, first case: the poles allow a solution of the normal form \
                 that is the exponential of the integral of {}, times a polynomial. That \
                 polynomial is {}.",
                &[&short(rate)?, &polynomial],
            );
            found.extend(own);
            if found.len() == 2 {
                return Ok(Some(found));
            }
        }
    }
    Ok((!found.is_empty()).then_some(found))
}

/// The solutions `√w exp(±k/2 ∫1/w)` whose product `w` has this logarithmic derivative. `k` is their Wronskian.
fn from_product(
    solver: &mut Solver,
    rate: &Expr,
    r: &Expr,
    drift: &Expr,
    x: Name,
    takes_one: bool,
) -> Found<Vec<Expr>> {
    let Some(product) = solver.growth(rate, x)? else { return Ok(None) };
    let square =
        (calc(r) * 4 - calc(rate).slope(x) * 2 - calc(rate).pow(2)) * calc(&product).pow(2);
    let Some(square) = without(&square.done()?, x)? else { return Ok(None) };
    let Some(size) = solver.growth(&(calc(rate) / 2 + drift).done()?, x)? else { return Ok(None) };
    solver.say(
        "Kovacic's algorithm, second case: the poles allow two solutions of the normal form whose \
         product is {}. The square of their Wronskian is then {}.",
        &[&product, &square],
    );
    if square.is_zero() {
        return Ok(takes_one.then(|| vec![size]));
    }
    let oscillates = square.sign()?.map_or_else(|| square.looks_negative(), |sign| sign.is_lt());
    let speed = calc(some_sqrt(&if oscillates { square.negated()? } else { square })) / 2 / product;
    let mut pair = Vec::new();
    for (function, sign) in [(Cos, 1), (Sin, -1)] {
        let own = match oscillates {
            true => solver
                .integral(&speed.clone().done()?, x)?
                .map(|angle| function.of(&angle))
                .transpose()?,
            false => solver.growth(&(speed.clone() * sign).done()?, x)?,
        };
        let Some(own) = own else { return Ok(None) };
        pair.push(own.times(&size)?);
    }
    Ok(Some(pair))
}
