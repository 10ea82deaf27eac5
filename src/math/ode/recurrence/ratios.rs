//! Solutions in which each term is a rational multiple of the one before.

use crate::math::calculus::basic::is_rational;
use crate::math::expr::Expr;
use crate::math::ode::ansatz::{cleared, weights};
use crate::math::ode::calc::calc;
use crate::math::ode::forms::{Factors, lowest};
use crate::math::ode::linear::{Advance, roots};
use crate::math::{Name, Result};

/// The monic divisors of a polynomial.
fn divisors(f: &Expr, n: Name) -> Result<Vec<Expr>> {
    const MOST: usize = 16;
    let mut all = vec![Expr::one()];
    for (factor, count) in Factors::of(f)?.powers.into_iter().filter(|it| !it.0.is_free_of(n)) {
        let leading =
            factor.coefficients(n)?.and_then(|mut own| own.pop()).unwrap_or_else(Expr::one);
        let count = count.as_integer().and_then(|it| it.to::<usize>()).unwrap_or(1).min(MOST);
        let powers = all.iter().flat_map(|known| (0..=count).map(move |k| (known, k)));
        all = powers
            .map(|(known, k)| ((calc(&factor) / &leading).pow(k) * known).done())
            .take(MOST)
            .collect::<Result<_>>()?;
    }
    Ok(all)
}

/// Petkovšek's algorithm for the second order: the ratio of two terms is `z A(n)/B(n) C(n + 1)/C(n)`, where `A`
/// divides the last coefficient, `B(n + 1)` the first, and `C` is a polynomial.
pub fn hypergeometric_ratios(operator: &[Expr], n: Name) -> Result<Vec<Expr>> {
    const HIGHEST_DEGREE: usize = 5;
    let mut ratios: Vec<Expr> = Vec::new();
    if !operator.iter().all(|it| is_rational(it, n)) {
        return Ok(ratios);
    }
    let (p, next) = (cleared(operator)?, |f: &Expr| calc(f).at(n, calc(n) + 1));
    for a in divisors(&p[0], n)? {
        for b in divisors(&calc(&p[2]).at(n, calc(n) - 1).done()?, n)? {
            let parts = [
                calc(&p[0]) * &b * next(&b),
                calc(&p[1]) * &a * next(&b),
                calc(&p[2]) * &a * next(&a),
            ];
            let parts = parts.into_iter().map(|it| it.expanded()).collect::<Result<Vec<_>>>()?;
            let all = parts
                .iter()
                .map(|it| Ok(it.coefficients(n)?.unwrap_or_default()))
                .collect::<Result<Vec<_>>>()?;
            let length = all.iter().map(Vec::len).max().unwrap_or(1);
            let mut leading: Vec<Expr> = all
                .iter()
                .map(|it| it.get(length - 1).cloned().unwrap_or_else(Expr::zero))
                .collect();
            while leading.last().is_some_and(Expr::is_zero) {
                leading.pop();
            }
            for root in
                roots(&leading)?.into_iter().filter(|it| it.im.is_zero() && !it.re.is_zero())
            {
                let scaled = parts
                    .iter()
                    .enumerate()
                    .map(|(k, it)| (calc(&root.re).pow(k) * it).done())
                    .collect::<Result<Vec<_>>>()?;
                let mut columns = Vec::new();
                for k in 0..=HIGHEST_DEGREE {
                    columns.push(
                        Advance::Shift
                            .applied(&scaled, &calc(n).pow(k).done()?, n)?
                            .coefficients(n)?
                            .unwrap_or_default(),
                    );
                }
                for own in weights(&columns, &[])?.map(|it| it.free).unwrap_or_default() {
                    let c = Expr::polynomial(own, &Expr::symbol(n))?;
                    let ratio = lowest(&(calc(&root.re) * &a / &b * next(&c) / &c).done()?)?;
                    ratios.extend((!ratios.contains(&ratio)).then_some(ratio));
                }
            }
        }
    }
    Ok(ratios)
}
