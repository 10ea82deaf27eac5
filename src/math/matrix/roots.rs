//! The roots of polynomials whose coefficients are scalars.

use super::{Scalar, Vector};
use crate::budget;
use crate::math::decide::fresh_name;
use crate::math::expr::Expr;
use crate::math::number::{Ball, ComplexBall, Number, Rational};
use crate::math::solve::roots_of;
use crate::math::{Error, Name, Result};

/// Simple roots converge in far fewer rounds than this.
const MOST_ROUNDS: usize = 400;

/// A symbol like `t` that none of the scalars holds.
pub fn fresh_symbol(scalars: &[Scalar]) -> Name {
    fresh_name("t", &|name| {
        scalars.iter().filter_map(Scalar::as_formula).any(|expr| !expr.is_free_of(name))
    })
}

/// Each complex root once, with its multiplicity. The coefficients start at the constant, and the last is not zero.
pub fn all(coefficients: &[Scalar]) -> Result<Vec<(Expr, usize)>> {
    let balls: Option<Vec<&Number>> = coefficients.iter().map(Scalar::as_number).collect();
    let precision =
        coefficients.iter().filter_map(Scalar::as_number).map(Number::precision).max().unwrap_or(0);
    match (coefficients, balls) {
        ([constant, leading], _) => Ok(vec![(constant.over(leading)?.negated()?.to_expr()?, 1)]),
        (_, Some(numbers)) if precision > 0 => {
            let balls: Vec<ComplexBall> =
                numbers.into_iter().map(|number| number.to_ball(precision)).collect();
            enclosed(&balls, precision)?
                .into_iter()
                .map(|ball| Ok((Number::approximate(ball)?.into(), 1)))
                .collect()
        }
        _ if coefficients.iter().all(Scalar::is_exact) => {
            let x = fresh_symbol(coefficients);
            let exprs = coefficients
                .iter()
                .map(|c| c.without_decimals()?.to_expr())
                .collect::<Result<Vec<_>>>()?;
            roots_of(&Expr::polynomial(exprs, &Expr::symbol(x))?, x)
        }
        _ => Err(Error::undecided(
            "the roots of a polynomial that mixes approximations with formulas",
        )),
    }
}

/// The real zeros of a polynomial or of a quotient of two, which must not be zero itself.
pub fn real_roots(fraction: &Scalar, x: Name) -> Result<Vector> {
    let coefficients = fraction.to_expr()?.as_fraction()?.0.coefficients(x)?.unwrap_or_default();
    let mut coefficients = coefficients.iter().map(Scalar::tidied).collect::<Result<Vector>>()?;
    while let Some(last) = coefficients.last()
        && last.vanishes(&mut crate::math::Trace::off())?
    {
        coefficients.pop();
    }
    let mut real = Vec::new();
    for (root, _) in if coefficients.len() > 1 { all(&coefficients)? } else { Vec::new() } {
        if root.is_proved_real() || root.sign()?.is_some() {
            real.push(root.into());
        } else if !root.is_complex_constant() {
            return Err(Error::undecided("whether a root of the equation is real"));
        }
    }
    Ok(real)
}

/// One ball around each root of every polynomial within the given coefficients.
///
/// Weierstrass corrects each guess `z` by `w = p(z) / Π(z - others)`. The discs of radius `n|w|` around the guesses hold
/// all roots, and one each if they lie apart. One that is centred on the real axis then holds a real root of a real `p`.
fn enclosed(coefficients: &[ComplexBall], precision: u32) -> Result<Vec<ComplexBall>> {
    let (degree, leading) = (coefficients.len() - 1, &coefficients[coefficients.len() - 1]);
    let middle = |z: ComplexBall| ComplexBall { re: z.re.midpoint(), im: z.im.midpoint() };
    let correction = |guesses: &[ComplexBall], k: usize| {
        budget::poll()?;
        let z = &guesses[k];
        let value =
            coefficients.iter().rev().fold(z.integer(0), |value, c| value * z.clone() + c.clone());
        let others = guesses.iter().enumerate().filter(|(j, _)| *j != k);
        value.over(
            &others
                .fold(leading.clone(), |product, (_, other)| product * (z.clone() - other.clone())),
        )
    };
    // The first guesses lie on a spiral about as wide as the roots can be.
    let size = |(k, c): (usize, &ComplexBall)| {
        (c.upper_magnitude().exponent() - leading.upper_magnitude().exponent())
            / (degree - k) as i64
    };
    let reach = coefficients[..degree]
        .iter()
        .enumerate()
        .filter(|(_, c)| !c.is_zero())
        .map(size)
        .max()
        .unwrap_or(0);
    let spiral = Number::complex(Rational::of(2, 5), Rational::of(9, 10), false).to_ball(precision);
    let turns =
        std::iter::successors(Some(spiral.shifted(reach)), |z| Some(z.clone() * spiral.clone()));
    let mut guesses: Vec<ComplexBall> = turns.take(degree).map(middle).collect();
    let close = || {
        Error::undecided(
            "whether two roots are equal: they agree within their error bounds; give exact entries",
        )
    };
    let unless_close = |error| {
        if error == Error::Imprecise || error == Error::DivisionByZero { close() } else { error }
    };
    // Correct them until every correction is lost in its own error.
    for _ in 0..MOST_ROUNDS {
        let mut has_moved = false;
        for k in 0..degree {
            let step = correction(&guesses, k).map_err(unless_close)?;
            has_moved |= step.excludes_zero();
            guesses[k] = middle(guesses[k].clone() - step);
        }
        if !has_moved {
            break;
        }
    }
    // Guesses that are all but real go on the axis, where their discs prove it.
    let is_real = coefficients.iter().all(|c| c.im.is_zero());
    for z in guesses.iter_mut().filter(|_| is_real) {
        if z.im.upper_magnitude().exponent() < reach - i64::from(precision / 2) {
            z.im = Ball::from_integer(0, precision);
        }
    }
    // The proof: the discs must lie apart.
    let mut discs: Vec<ComplexBall> = Vec::new();
    for (k, z) in guesses.iter().enumerate() {
        let radius =
            (correction(&guesses, k).map_err(unless_close)? * z.integer(degree)).upper_magnitude();
        let disc = ComplexBall { re: z.re.widened(radius), im: z.im.widened(radius) };
        if discs.iter().any(|other| !(other.clone() - disc.clone()).excludes_zero()) {
            return Err(close());
        }
        discs.push(disc);
    }
    Ok(discs
        .into_iter()
        .zip(&guesses)
        .map(|(disc, z)| if is_real && z.im.is_zero() { disc.re.into() } else { disc })
        .collect())
}
