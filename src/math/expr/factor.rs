//! Factoring, common denominators and partial fractions.

use super::{Expr, Node, Steps};
use crate::math::expr::Kernels;
use crate::math::number::Rational;
use crate::math::polynomial::{Dense, Fraction, Monomial, Sparse};
use crate::math::{Name, Result};

type Powers = Vec<(Sparse, usize)>;

fn product(kernels: &Kernels, content: Rational, powers: &[(Sparse, usize)]) -> Result<Expr> {
    let powers = powers.iter().map(|(base, count)| kernels.expr(base)?.pow(&(*count).into()));
    Expr::product(powers.chain([Ok(kernels.coefficient(content))]).collect::<Result<Vec<_>>>()?)
}

/// A polynomial as the product of its irreducible factors.
fn factored(kernels: &Kernels, polynomial: &Sparse) -> Result<Expr> {
    match polynomial.is_zero() {
        true => Ok(Expr::zero()),
        false => product(kernels, polynomial.content(), &polynomial.factor()?),
    }
}

/// `a - b` and `a + b`, for a primitive `a² - b²` of two terms.
fn difference_of_squares(part: &Sparse) -> Option<[Sparse; 2]> {
    let root = |(monomial, c): &(Monomial, Rational)| {
        let half = monomial
            .powers()
            .iter()
            .fold(Monomial::ONE, |half, &(x, n)| half.times(&Monomial::power(x, n / 2)));
        let size = Rational::from(c.numerator().sqrt());
        (half.times(&half) == *monomial && &size * &size == c.abs())
            .then(|| Sparse::new([(half, size)]))
    };
    let [first, second] = part.terms() else { return None };
    let (a, b) = (root(first)?, root(second).filter(|_| second.1.is_negative())?);
    Some([a.minus(&b), a.plus(&b)])
}

/// What a teacher calls this way of splitting.
fn name_of_splitting(part: &Sparse, factors: &[Sparse]) -> &'static str {
    let is_of_cubes =
        part.terms().iter().flat_map(|term| term.0.powers()).all(|power| power.1 % 3 == 0);
    match (part.terms().len(), factors.len()) {
        (2, 2) if is_of_cubes && factors.iter().all(|f| f.terms().len() <= 3) => {
            "sum or difference of two cubes"
        }
        _ if part.degrees().len() > 1 => {
            "factor with numbers for all variables but one, and lift the factors back"
        }
        _ if factors.iter().filter(|factor| factor.total_degree() > 1).count() <= 1 => {
            "each rational root gives a linear factor"
        }
        _ => "factor modulo a prime, and lift the factors to the integers",
    }
}

/// Factors a polynomial, and tells `show` each rule with the product so far.
fn factor_in_stages(
    kernels: &Kernels,
    p: &Sparse,
    show: &mut dyn FnMut(&'static str, Expr) -> Result<()>,
) -> Result<()> {
    let common: Sparse = p.common_monomial().into();
    let rest = p.over(&common)?.primitive();
    let mut done: Powers = vec![(common, 1)];
    let mut stage = |rule, done: &Powers, open: &[(Sparse, usize)]| {
        show(rule, product(kernels, p.content(), &[done, open].concat())?)
    };
    stage("take out the common factor", &done, &[(rest.clone(), 1)])?;
    let mut open = rest.square_free()?;
    let rule = match open.as_slice() {
        [(base, 2)] if base.terms().len() == 2 => "the square of a binomial",
        _ if open.iter().all(|part| part.1 == 1) => "group the terms",
        _ => "repeated factors also divide the derivative",
    };
    stage(rule, &done, &open)?;
    while let Some((part, count)) = open.pop() {
        if let Some(factors) = difference_of_squares(&part) {
            open.extend(factors.map(|factor| (factor, count)));
            stage("difference of two squares", &done, &open)?;
            continue;
        }
        let factors = part.irreducible_factors()?;
        let rule = name_of_splitting(&part, &factors);
        done.extend(factors.into_iter().map(|factor| (factor, count)));
        stage(rule, &done, &open)?;
    }
    Ok(())
}

impl Expr {
    /// As a product of powers of polynomials that are irreducible over the rationals.
    pub fn factor(&self) -> Result<Self> {
        self.factor_in_steps(&mut Steps::off())
    }

    pub fn factor_in_steps(&self, steps: &mut Steps) -> Result<Self> {
        let mut parts = self.factors().to_vec();
        for place in 0..parts.len() {
            let (base, exponent) = self.factors()[place].split_power();
            if !matches!(base.node(), Node::Sum(_)) || exponent.as_integer().is_none() {
                continue;
            }
            let mut show = |rule, value: Self| {
                let before = Self::product(parts.clone())?;
                parts[place] = value.pow(&exponent)?;
                steps.rewrite(rule, &[], &before, &Self::product(parts.clone())?);
                Ok(())
            };
            let mut kernels = Kernels::of(base);
            let Fraction { numerator, denominator } = kernels.fraction(base)?;
            let (mut above, below) = (kernels.expr(&numerator)?, kernels.expr(&denominator)?);
            show(
                if below.is_one() { "multiply out" } else { "put over one denominator" },
                above.over(&below)?,
            )?;
            if !numerator.is_zero() {
                factor_in_stages(&kernels, &numerator, &mut |rule, value| {
                    above = value;
                    show(rule, above.over(&below)?)
                })?;
                factor_in_stages(&kernels, &denominator, &mut |rule, value| {
                    show(rule, above.over(&value)?)
                })?;
            }
        }
        Self::product(parts)
    }

    /// One fraction in lowest terms, with its numerator multiplied out and its denominator in factors.
    pub fn together(&self) -> Result<Self> {
        let (numerator, denominator) = self.as_fraction()?;
        numerator.over(&denominator.factor()?)
    }

    /// A polynomial in `x`, plus fractions whose denominators are powers of irreducible polynomials of higher degree
    /// than their numerators.
    pub fn apart(&self, x: Name) -> Result<Self> {
        let mut kernels = Kernels::new([x].into_iter().chain(self.symbols()).map(Self::symbol));
        let Fraction { numerator, denominator } = kernels.fraction(self)?;
        let (whole, rest) =
            Dense::in_variable(&numerator, 0)?.div_rem(&Dense::in_variable(&denominator, 0)?)?;
        let mut terms = vec![sum_of_powers(&kernels, &whole)?];
        for (factor, count) in
            denominator.factor()?.into_iter().filter(|factor| factor.0.degree(0) > 0)
        {
            let power = factor.pow(count)?;
            let cofactor = Dense::in_variable(&denominator.over(&power)?, 0)?;
            let modulus = Dense::in_variable(&power, 0)?;
            let mut above =
                rest.modulo(&modulus)?.times(&cofactor.inverse(&modulus)?)?.modulo(&modulus)?;
            for exponent in (1..=count).rev() {
                let digit;
                (above, digit) = above.div_rem(&Dense::in_variable(&factor, 0)?)?;
                let digit = digit
                    .coefficients()
                    .iter()
                    .enumerate()
                    .try_fold(Fraction::from(Sparse::ZERO), |sum, (k, c)| {
                        sum.plus(&c.times(&Sparse::from(Monomial::power(0, k)).into())?)
                    })?;
                let top = product(
                    &kernels,
                    digit.numerator.content(),
                    &[(digit.numerator.primitive(), 1)],
                )?;
                let below = factored(&kernels, &digit.denominator)?
                    .times(&kernels.expr(&factor)?.pow(&exponent.into())?)?;
                terms.push(top.over(&below)?);
            }
        }
        Self::sum(terms)
    }
}

/// The polynomial in the first kernel, with each coefficient as one fraction.
pub fn sum_of_powers(kernels: &Kernels, polynomial: &Dense<Fraction>) -> Result<Expr> {
    let coefficient =
        |c: &Fraction| kernels.expr(&c.numerator)?.over(&kernels.expr(&c.denominator)?);
    Expr::polynomial(
        polynomial.coefficients().iter().map(coefficient).collect::<Result<Vec<_>>>()?,
        &kernels.all()[0],
    )
}
