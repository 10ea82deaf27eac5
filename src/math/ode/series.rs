//! Solutions as power series: around an ordinary point, and by Frobenius's method around a regular singular one.

use super::calc::calc;
use super::fit::Space;
use super::flow::Flow;
use super::forms::{short, some_sqrt};
use super::linear::Linear;
use super::problem::Problem;
use super::solver::{Equation, Solver};
use crate::math::calculus::{is_regular, taylor};
use crate::math::expr::Function::Ln;
use crate::math::expr::{Expr, Steps};
use crate::math::{Error, Name, Result, attempt};

const HIGHEST_DEGREE: usize = 200;

/// For each unknown, the terms up to the degree around the point of the first condition, or else around 0.
pub fn series_solution(problem: &Problem, degree: usize, steps: &mut Steps) -> Result<Vec<Expr>> {
    if degree > HIGHEST_DEGREE {
        return Err(Error::invalid(format!("the degree is past the limit of {HIGHEST_DEGREE}")));
    }
    let mut solver = Solver::new(problem)?;
    let point = solver.anchored(problem.x).cloned().unwrap_or_else(Expr::zero);
    if problem.given_values()?.iter().filter(|it| it.0.point == point).count()
        != problem.conditions.len()
    {
        return Err(Error::invalid("needs conditions that each give a value, all at one point"));
    }
    let found = match solver.ordinary(problem, &point, degree)? {
        Some(found) => Ok(found),
        None => solver.frobenius(problem, &point, degree),
    };
    solver.hand_over(steps);
    found
}

/// The Taylor coefficients at 0, up to the degree.
fn expansion(f: &Expr, x: Name, degree: usize) -> Result<Vec<Expr>> {
    let terms = taylor(f, x, &Expr::zero(), degree, &mut Steps::off())?.coefficients(x)?;
    let mut terms =
        terms.ok_or_else(|| Error::invalid("a coefficient has no power series at this point"))?;
    terms.resize(degree + 1, Expr::zero());
    Ok(terms)
}

impl Solver {
    fn ordinary(
        &mut self,
        problem: &Problem,
        point: &Expr,
        degree: usize,
    ) -> Result<Option<Vec<Expr>>> {
        let (flow, x) = (Flow::of(problem)?, problem.x);
        if problem.readings.iter().any(|it| !flow.states.contains(&it.unknown.primed(it.order))) {
            return Err(Error::invalid(
                "a condition is on a derivative that the equation itself gives",
            ));
        }
        // Each series starts with its given value, or with a free constant.
        let mut free = self.constant_symbols(flow.states.len()).into_iter();
        let start =
            |&state: &Name| Vec::from_iter(self.anchored(state).cloned().or_else(|| free.next()));
        let mut series: Vec<Vec<Expr>> = flow.states.iter().map(start).collect();
        let slopes = flow
            .slopes
            .iter()
            .map(|it| calc(it).at(x, calc(x) + point).done())
            .collect::<Result<Vec<_>>>()?;
        // The point is ordinary if each slope is analytic there in each of its variables.
        let values: Vec<(Name, Expr)> = flow
            .states
            .iter()
            .zip(&series)
            .map(|(&name, own)| (name, own[0].clone()))
            .chain([(x, Expr::zero())])
            .collect();
        for (slope, (name, value)) in
            slopes.iter().flat_map(|it| values.iter().map(move |own| (it, own)))
        {
            let others: Vec<(Name, Expr)> =
                values.iter().filter(|own| own.0 != *name).cloned().collect();
            let is_analytic = slope
                .substitute_all(&values)
                .and_then(|_| is_regular(&slope.substitute_all(&others)?, *name, value));
            if attempt(is_analytic)? != Some(true) {
                return Ok(None);
            }
        }
        self.say(
            "{} is an ordinary point. With the series put into the equation, the coefficient of \
             each power gives the next coefficient of the solution.",
            &[point],
        );
        // The term of degree `k` of a slope gives that of degree `k + 1` of its state.
        for k in 0..degree {
            let known = flow.states.iter().zip(&series).map(|(&name, own)| {
                Ok((name, Expr::polynomial(own.iter().cloned(), &Expr::symbol(x))?))
            });
            let known = known.collect::<Result<Vec<_>>>()?;
            for (own, slope) in series.iter_mut().zip(&slopes) {
                own.push(
                    (calc(&expansion(&slope.substitute_all(&known)?, x, k)?[k]) / (k + 1))
                        .expanded()?,
                );
            }
            self.say("The coefficient of degree {} is {}.", &[&(k + 1).into(), &series[0][k + 1]]);
        }
        let distance = (calc(x) - point).done()?;
        let own = flow.states.iter().zip(series).filter(|it| problem.unknowns.contains(it.0));
        own.map(|(_, terms)| self.by_constants(&terms, &distance)).collect::<Result<_>>().map(Some)
    }

    /// As a sum of series times constants, if it is linear in those.
    fn by_constants(&self, terms: &[Expr], distance: &Expr) -> Result<Expr> {
        let whole = Expr::polynomial(terms.iter().cloned(), distance)?;
        let constants = self.constants_in(&whole);
        let parts = terms
            .iter()
            .map(|it| super::forms::linear_parts(it, &constants))
            .collect::<Result<Option<Vec<_>>>>()?;
        let Some(parts) = parts else { return Ok(whole) };
        let mut sum = calc(Expr::polynomial(parts.iter().map(|it| it.1.clone()), distance));
        for (place, &constant) in constants.iter().enumerate() {
            sum = sum
                + calc(Expr::polynomial(parts.iter().map(|it| it.0[place].clone()), distance))
                    * constant;
        }
        sum.done()
    }

    fn frobenius(&mut self, problem: &Problem, point: &Expr, degree: usize) -> Result<Vec<Expr>> {
        let (x, y) = (problem.x, problem.unknowns[0]);
        let linear = Linear::of(&Equation { x, y, residual: problem.equations[0].clone() })?;
        let linear = linear.filter(|it| problem.unknowns.len() == 1 && it.forcing.is_zero());
        let Some([q, p, _]) = linear.as_ref().map(|it| &it.operator[..]) else {
            return Err(Error::invalid(
                "the equation is singular at this point, where only a homogeneous linear one of \
                 order 2 can be expanded",
            ));
        };
        // At a regular singular point `x*p` and `x^2*q` have series. Their first terms give the
        // exponents.
        let scaled = |f: &Expr, power: i32| {
            let own = short(&(calc(f).at(x, calc(x) + point) * calc(x).pow(power)).done()?)?;
            attempt(expansion(&own, x, degree))?.ok_or_else(|| {
                Error::invalid(
                    "this is an irregular singular point, where no such series need exist",
                )
            })
        };
        let (p, q) = (scaled(p, 1)?, scaled(q, 2)?);
        let gap = some_sqrt(&((calc(&p[0]) - 1).pow(2) - calc(&q[0]) * 4).expanded()?)?;
        if gap.any(&Expr::is_complex_constant) {
            return Err(Error::invalid("the indicial equation has no real roots"));
        }
        let [upper, lower] = [1, -1].map(|sign| ((calc(&gap) * sign + 1 - &p[0]) / 2).expanded());
        let (upper, lower) = (upper?, lower?);
        self.say(
            "{} is a regular singular point. In Frobenius's method the indicial equation gives \
             the exponents {} and {}.",
            &[point, &upper, &lower],
        );
        // The solution for the upper exponent, each coefficient from those before it.
        let indicial = |r: &Expr, k: usize| (calc(r) + k) * (calc(r) + k - 1 + &p[0]) + &q[0];
        let carried = |r: &Expr, known: &[Expr], k: usize| {
            (0..k).fold(calc(0), |sum, j| sum + ((calc(r) + j) * &p[k - j] + &q[k - j]) * &known[j])
        };
        let mut first = vec![Expr::one()];
        for k in 1..=degree {
            first.push(short(&(-carried(&upper, &first, k) / indicial(&upper, k)).done()?)?);
        }
        // What `ln(x)` times the first solution leaves in the equation, by the powers of that solution.
        let left = |m: usize| {
            (0..=m).fold(((calc(&upper) + m) * 2 - 1) * &first[m], |sum, j| {
                sum + calc(&p[m - j]) * &first[j]
            })
        };
        // That for the lower one. Where a whole gap makes it divide by zero, a logarithm steps in.
        let whole_gap = gap.as_integer().and_then(|n| n.to::<usize>());
        let (mut second, mut weight) = if whole_gap == Some(0) {
            (vec![Expr::zero()], Expr::one())
        } else {
            (vec![Expr::one()], Expr::zero())
        };
        for k in 1..=degree {
            let rest = carried(&lower, &second, k);
            second.push(match whole_gap {
                Some(n) if k == n => {
                    weight = short(&(-rest / n).done()?)?;
                    Expr::zero()
                }
                Some(n) if k > n => {
                    short(&(-(rest + left(k - n) * &weight) / indicial(&lower, k)).done()?)?
                }
                _ => short(&(-rest / indicial(&lower, k)).done()?)?,
            });
        }
        if !weight.is_zero() {
            self.say(
                "They differ by a whole number, and the second solution needs a logarithm times \
                 the first.",
                &[],
            );
        }
        // Put both together, and fit them to the conditions.
        let distance = (calc(x) - point).done()?;
        let series = |terms: &[Expr], r: &Expr| {
            calc(Expr::polynomial(terms.iter().cloned(), &distance)) * calc(&distance).pow(r)
        };
        let logarithmic =
            series(&first[..(degree + 1).saturating_sub(whole_gap.unwrap_or(0))], &upper)
                * weight
                * calc(&distance).then(Ln);
        let basis =
            [series(&first, &upper).done()?, (series(&second, &lower) + logarithmic).done()?];
        if problem.conditions.is_empty() {
            return super::ansatz::combination(&self.constant_symbols(2), &basis)
                .map(|sum| vec![sum]);
        }
        match self.fitted_space(problem, &Space::scalar(&basis, Expr::zero()))?.pop() {
            Some(curves) => Ok(curves.into_iter().map(|curve| curve.right).collect()),
            None => Err(Error::invalid("no solution has these values at the singular point")),
        }
    }
}
