//! Terms as polynomials and back, for the searches that have to suggest terms.

use super::{Comparison, Formula, Operation, Term};
use crate::math::number::Rational;
use crate::math::polynomial::{Monomial, Sparse};

const MOST_TERMS: usize = 200;

/// The terms that the variables of the polynomials stand for.
#[derive(Default)]
pub struct Algebra {
    pub atoms: Vec<Term>,
}

impl Algebra {
    /// `None` if it would be long.
    pub fn polynomial(&mut self, term: &Term) -> Option<Sparse> {
        if let Some(value) = term.as_number() {
            return Some(Sparse::constant(value));
        }
        let power = |it: &Term| it.as_number()?.as_integer()?.to::<usize>().filter(|&n| n <= 8);
        let p = match (term.operation(), term.arguments()) {
            (Some(Operation::Plus), [a, b]) => self.polynomial(a)?.plus(&self.polynomial(b)?),
            (Some(Operation::Minus), [a, b]) => self.difference(a, b)?,
            (Some(Operation::Negate), [a]) => Sparse::ZERO.minus(&self.polynomial(a)?),
            (Some(Operation::Times), [a, b]) => {
                self.polynomial(a)?.times(&self.polynomial(b)?).ok()?
            }
            (Some(Operation::Divide), [a, b]) if let Some(divisor) = b.as_number() => {
                self.polynomial(a)?.scaled(&divisor.recip().ok()?)
            }
            (Some(Operation::Power), [a, b]) if let Some(n) = power(b) => {
                self.polynomial(a).filter(|base| base.terms().len() <= 6)?.pow(n).ok()?
            }
            _ => Sparse::variable(self.place(term)),
        };
        (p.terms().len() <= MOST_TERMS).then_some(p)
    }

    /// The term as one numerator over one denominator.
    pub fn fraction(&mut self, term: &Term) -> Option<(Sparse, Sparse)> {
        let has_divisor = |it: &Term| it.operation() == Some(Operation::Divide);
        let (above, below) = match (term.operation(), term.arguments()) {
            _ if !term.walk().any(has_divisor) => (self.polynomial(term)?, Sparse::one()),
            (Some(Operation::Negate), [a]) => self.fraction(&Term::number(0).minus(a))?,
            (Some(Operation::Power), [a, b]) if b.as_number() == Some(2.into()) => {
                self.fraction(&a.times(a))?
            }
            (
                Some(
                    own @ (Operation::Plus
                    | Operation::Minus
                    | Operation::Times
                    | Operation::Divide),
                ),
                [a, b],
            ) => {
                let ((p, q), (r, s)) = (self.fraction(a)?, self.fraction(b)?);
                let of = |a: &Sparse, b: &Sparse| a.times(b).ok();
                match own {
                    Operation::Plus => (of(&p, &s)?.plus(&of(&r, &q)?), of(&q, &s)?),
                    Operation::Minus => (of(&p, &s)?.minus(&of(&r, &q)?), of(&q, &s)?),
                    Operation::Times => (of(&p, &r)?, of(&q, &s)?),
                    _ => (of(&p, &s)?, of(&q, &r)?),
                }
            }
            _ => (Sparse::variable(self.place(term)), Sparse::one()),
        };
        if below.is_zero() || above.terms().len().max(below.terms().len()) > MOST_TERMS {
            return None;
        }
        let common = above.gcd(&below).ok()?;
        above.over(&common).ok().zip(below.over(&common).ok())
    }

    pub fn difference(&mut self, a: &Term, b: &Term) -> Option<Sparse> {
        Some(self.polynomial(a)?.minus(&self.polynomial(b)?))
    }

    pub fn place(&mut self, atom: &Term) -> usize {
        self.atoms.iter().position(|it| it == atom).unwrap_or_else(|| {
            self.atoms.push(atom.clone());
            self.atoms.len() - 1
        })
    }

    fn product(&self, monomial: &Monomial, size: &Rational) -> Term {
        let power = |&(atom, exponent): &(usize, usize)| match exponent {
            1 => self.atoms[atom].clone(),
            _ => Operation::Power.of(&[&self.atoms[atom], &Term::number(exponent)]),
        };
        let above = (!size.numerator().is_one()).then(|| Term::number(size.numerator().clone()));
        let factors = above.into_iter().chain(monomial.powers().iter().map(power));
        let above = factors.reduce(|a, b| a.times(&b)).unwrap_or_else(|| Term::number(1));
        match size.is_integer() {
            true => above,
            false => Operation::Divide.of(&[&above, &Term::number(size.denominator().clone())]),
        }
    }

    pub fn term(&self, p: &Sparse) -> Term {
        let (minus, plus): (Vec<_>, Vec<_>) = p.terms().iter().partition(|it| it.1.is_negative());
        let mut total: Option<Term> = None;
        for (monomial, factor) in plus.into_iter().chain(minus) {
            let part = self.product(monomial, &factor.abs());
            total = Some(match (total, factor.is_negative()) {
                (None, false) => part,
                (None, true) => Operation::Negate.of(&[&part]),
                (Some(total), false) => total.plus(&part),
                (Some(total), true) => total.minus(&part),
            });
        }
        total.unwrap_or_else(|| Term::number(0))
    }

    /// The comparison of the polynomial with zero, with what is subtracted on the other side.
    pub fn comparison(&self, p: &Sparse, comparison: Comparison) -> Formula {
        let is_left = |term: &&(Monomial, Rational)| !term.1.is_negative() && !term.0.is_one();
        let left = Sparse::new(p.terms().iter().filter(is_left).cloned());
        if left.is_zero() && !p.is_constant() {
            let turned = match comparison {
                Comparison::Equal => Comparison::Equal,
                Comparison::Less => Comparison::Greater,
                Comparison::AtMost => Comparison::AtLeast,
                Comparison::Greater => Comparison::Less,
                Comparison::AtLeast => Comparison::AtMost,
            };
            return self.comparison(&Sparse::ZERO.minus(p), turned);
        }
        comparison.of(&self.term(&left), &self.term(&left.minus(p)))
    }
}
