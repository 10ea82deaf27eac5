//! Factoring in several variables: all but one take values, and the factors found there are lifted back.

use std::collections::BTreeMap;

use super::{advance, irreducible_factors};
use crate::budget;
use crate::math::Result;
use crate::math::number::Rational;
use crate::math::polynomial::{Monomial, Polynomial, Sparse, Variable};
use crate::math::random::Random;

/// Of this many points that keep the polynomial square-free, the one with the fewest factors is used.
const POINTS: usize = 3;

type Point = Vec<(Variable, i64)>;

impl Sparse {
    /// The irreducible factors with their multiplicities. Each is primitive, so their product lacks the `content`.
    pub fn factor(&self) -> Result<Vec<(Self, usize)>> {
        let common = self.common_monomial();
        let mut factors: Vec<_> =
            common.powers().iter().map(|&(x, count)| (Self::variable(x), count)).collect();
        for (part, multiplicity) in self.over(&common.into())?.square_free()? {
            factors.extend(
                part.irreducible_factors()?.into_iter().map(|factor| (factor, multiplicity)),
            );
        }
        Ok(factors)
    }

    /// The primitive factors of a square-free polynomial.
    pub fn irreducible_factors(&self) -> Result<Vec<Self>> {
        budget::descend()?;
        let degrees = self.degrees();
        let difficulty = |&(&x, &degree): &(&Variable, &usize)| {
            (degree > 1, self.leading_in(x).total_degree(), degree)
        };
        let Some((&x, &degree)) = degrees.iter().min_by_key(difficulty) else {
            return Ok(Vec::new());
        };
        if let Some(dense) = self.to_dense(x)? {
            return Ok(irreducible_factors(&dense.primitive())?
                .iter()
                .map(|f| Self::from_dense(&f.to_rational(), x))
                .collect());
        }
        let content = self.content_in(x)?;
        if !content.is_constant() {
            return Ok([
                content.irreducible_factors()?,
                self.over(&content)?.irreducible_factors()?,
            ]
            .concat());
        }
        if degree == 1 {
            return Ok(vec![self.primitive()]);
        }
        let (point, images) = self.best_point(x)?;
        if images.len() == 1 {
            return Ok(vec![self.primitive()]);
        }
        let factors = self.moved(&point, 1)?.recombined(x, images)?;
        factors.iter().map(|factor| Ok(factor.moved(&point, -1)?.primitive())).collect()
    }

    fn moved(&self, point: &Point, direction: i64) -> Result<Self> {
        point.iter().filter(|entry| entry.1 != 0).try_fold(self.clone(), |moved, &(y, value)| {
            moved
                .substitute(y, &Self::variable(y).plus(&Self::constant((direction * value).into())))
        })
    }

    /// Values for the other variables, and the factors there. Zeros come first, because they keep it sparse.
    fn best_point(&self, x: Variable) -> Result<(Point, Vec<Polynomial>)> {
        let others: Vec<Variable> = self.degrees().into_keys().filter(|&y| y != x).collect();
        let mut found: Vec<(Point, Vec<Polynomial>)> = Vec::new();
        let (mut random, mut attempt) = (Random::new(48), 0);
        while found.len() < POINTS && found.iter().all(|entry| entry.1.len() > 1) {
            let reach = attempt / 2 + 1;
            let mut value = || {
                if random.below(8) >= attempt {
                    0
                } else {
                    random.below(2 * reach + 1) as i64 - reach as i64
                }
            };
            let point: Point = others.iter().map(|&y| (y, value())).collect();
            attempt += 1;
            let image = point
                .iter()
                .try_fold(self.clone(), |p, &(y, c)| p.substitute(y, &Self::constant(c.into())))?;
            let image = image.to_dense(x)?.unwrap_or(Polynomial::ZERO);
            let is_new = found.iter().all(|entry| entry.0 != point);
            if is_new
                && image.degree() == self.degree(x)
                && image.gcd(&image.derivative()?)?.degree() == 0
            {
                found.push((
                    point,
                    irreducible_factors(&image.primitive())?
                        .iter()
                        .map(|f| f.to_rational())
                        .collect(),
                ));
            }
        }
        Ok(found.into_iter().min_by_key(|entry| entry.1.len()).unwrap_or_default())
    }

    /// The factors, given those at the origin.
    fn recombined(mut self, x: Variable, mut images: Vec<Polynomial>) -> Result<Vec<Self>> {
        let (mut factors, mut subset) = (Vec::new(), vec![0]);
        while 2 * subset.len() <= images.len() {
            let part = |inside: bool| {
                let mut members =
                    images.iter().enumerate().filter(|(place, _)| subset.contains(place) == inside);
                members.try_fold(Polynomial::one(), |product, (_, image)| product.times(image))
            };
            if let Some(factor) = self.lifted(x, &part(true)?, &part(false)?)? {
                self = self.over(&factor)?;
                factors.push(factor);
                for &place in subset.iter().rev() {
                    images.remove(place);
                }
                subset = (0..subset.len()).collect();
            } else if advance(&mut subset, images.len()).is_none() {
                subset = (0..=subset.len()).collect();
            }
        }
        factors.push(self);
        Ok(factors)
    }

    /// The terms by their degree in the variables other than `x`.
    fn layers(&self, x: Variable) -> Vec<Self> {
        let mut layers = Vec::new();
        for term in self.terms() {
            let degree = term.0.degree() - term.0.exponent(x);
            layers.resize(layers.len().max(degree + 1), Vec::new());
            layers[degree].push(term.clone());
        }
        layers.into_iter().map(Self::new).collect()
    }

    /// The factor that is `g` at the origin, if there is one. With `c` the leading coefficient, `c f = G H` is solved
    /// layer by layer for `G` and `H` that both lead with `c`.
    fn lifted(&self, x: Variable, g: &Polynomial, h: &Polynomial) -> Result<Option<Self>> {
        let leading = self.leading_in(x);
        let (target, tops) = (self.times(&leading)?.layers(x), leading.layers(x));
        let [g, h] = [g, h].map(|p| p.monic()?.scaled(&tops[0].leading()));
        let (g, h) = (g?, h?);
        let inverse = h.bezout(&g)?.1;
        let (mut left, mut right) = (vec![Self::from_dense(&g, x)], vec![Self::from_dense(&h, x)]);
        let reach =
            |layers: &[Self]| layers.iter().rposition(|layer| !layer.is_zero()).unwrap_or(0);
        for (k, wanted) in target.iter().enumerate().skip(1) {
            let top = |degree| {
                tops.get(k).map_or(Self::ZERO, |c| {
                    c.times_term(&Monomial::power(x, degree), &Rational::ONE)
                })
            };
            left.push(top(g.degree()));
            right.push(top(h.degree()));
            let error = (0..=k).try_fold(wanted.clone(), |error, j| {
                left[j].times(&right[k - j]).map(|p| error.minus(&p))
            })?;
            let (mut on_left, mut on_right) = (Vec::new(), Vec::new());
            for (monomial, error) in error.in_powers_of(x) {
                let first = error.times(&inverse)?.div_rem(&g)?.1;
                let second = error.minus(&first.times(&h)?)?.div_rem(&g)?.0;
                for (terms, part) in [(&mut on_left, first), (&mut on_right, second)] {
                    terms.extend_from_slice(
                        Self::from_dense(&part, x).times_term(&monomial, &Rational::ONE).terms(),
                    );
                }
            }
            left[k] = left[k].plus(&Self::new(on_left));
            right[k] = right[k].plus(&Self::new(on_right));
            if reach(&left) + reach(&right) >= target.len() {
                return Ok(None);
            }
        }
        let factor = Self::new(left.iter().flat_map(Self::terms).cloned());
        Ok(Some(factor.over(&factor.content_in(x)?)?.primitive()))
    }

    /// For each monomial in the other variables, the polynomial in `x` that it is multiplied by.
    fn in_powers_of(&self, x: Variable) -> BTreeMap<Monomial, Polynomial> {
        let mut parts = BTreeMap::new();
        for (monomial, c) in self.terms() {
            let part = parts.entry(monomial.without(x)).or_insert(Polynomial::ZERO);
            let mut coefficients = part.coefficients().to_vec();
            coefficients.resize(coefficients.len().max(monomial.exponent(x) + 1), 0.into());
            coefficients[monomial.exponent(x)] = c.clone();
            *part = Polynomial::new(coefficients);
        }
        parts
    }
}
