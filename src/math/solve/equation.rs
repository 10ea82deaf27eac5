//! One equation, by its shape: a part to isolate, a product that is zero, or a fraction.

use super::{Candidate, Candidates, Numbers, Solver, anywhere, beyond, provided};
use crate::budget;
use crate::math::decide::{Claim, decide};
use crate::math::expr::Kernels;
use crate::math::expr::Relation::Equal;
use crate::math::expr::{Condition, Expr, Line};
use crate::math::polynomial::Polynomial;
use crate::math::{Name, Result};

/// An equation that has led to this many others inside one another is given up on.
const DEEPEST: usize = 48;

impl Solver<'_> {
    pub(super) fn equation(&mut self, left: &Expr, right: &Expr) -> Candidates {
        budget::descend()?;
        if self.depth == DEEPEST {
            return Err(beyond("its steps do not lead to simpler equations"));
        }
        self.line = Line::equation(left, right);
        self.depth += 1;
        let candidates = self.by_shape(left, right);
        self.depth -= 1;
        candidates
    }

    fn by_shape(&mut self, left: &Expr, right: &Expr) -> Candidates {
        let f = if self.has_unknown(left) { left.minus(right)? } else { right.minus(left)? };
        if f.has_cases()
            && let Some(piecewise) = f.first_piecewise(&|part| self.has_unknown(part))
        {
            return self.by_cases(&f, piecewise);
        }
        let (bound, free): (Vec<Expr>, Vec<Expr>) =
            f.terms().iter().cloned().partition(|term| self.has_unknown(term));
        let value = Expr::sum(free)?.negated()?;
        let [term] = bound.as_slice() else {
            return if bound.is_empty() { self.without_unknown(&f) } else { self.as_fraction(&f) };
        };
        let (coefficient, part) = term.split_free(self.x)?;
        if coefficient.is_proved_zero()? {
            return self.without_unknown(&value);
        }
        if part.factors().len() > 1 && value.is_zero() {
            self.step("bring everything to one side", &[], Line::equation(&f, &value));
            return self.zero_product(&[part.factors(), &[coefficient]].concat());
        }
        let is_polynomial = self.numbers == Numbers::Complex
            && part.split_power().1.as_integer().is_some_and(|n| !n.is_one());
        if part.factors().len() > 1 || part.terms().len() > 1 || is_polynomial {
            return self.as_fraction(&f);
        }
        if part.as_symbol().is_some() {
            self.step(
                "multiply out",
                &[],
                Line::equation(&left.multiplied_out()?, &right.multiplied_out()?),
            );
        }
        self.isolate(&coefficient, &part, &value)
    }

    /// `coefficient * part = value`, where only the part holds the unknown.
    pub(super) fn isolate(&mut self, coefficient: &Expr, part: &Expr, value: &Expr) -> Candidates {
        if self.has_counter(coefficient) && self.has_counter(value) {
            return Err(beyond("a coefficient vanishes for some members of a family"));
        }
        let rule = if part.as_symbol().is_some() {
            "bring {} to the left, and the rest to the right"
        } else {
            "isolate {}"
        };
        self.step(rule, &[part], Line::equation(&coefficient.times(part)?, value));
        let vanishing = [Condition(coefficient.clone(), Equal), Condition(value.clone(), Equal)];
        let is_split = !coefficient.is_constant() && !decide(Claim::Generic(coefficient)).is_yes();
        let value = value.over(coefficient)?.tidied()?;
        self.step(
            if coefficient.is_one() { "simplify" } else { "divide both sides by {}" },
            &[coefficient],
            Line::equation(part, &value),
        );
        if is_split {
            self.steps.remark(
                "{} may be zero for a whole range, which is a case of its own.",
                &[coefficient],
            );
            return Ok([
                provided(&[vanishing[0].opposite()], self.invert(part, &value)?),
                anywhere(vanishing.into())?,
            ]
            .concat());
        }
        self.assume_nonzero(coefficient)?;
        self.invert(part, &value)
    }

    pub(super) fn without_unknown(&mut self, f: &Expr) -> Candidates {
        let condition = Condition(f.clone(), Equal);
        let verdict = condition.decide()?.known();
        self.step(
            "the unknown drops out",
            &[],
            Line::equation(
                &if verdict == Some(true) { Expr::zero() } else { f.clone() },
                &Expr::zero(),
            ),
        );
        match verdict {
            Some(false) => self.none("That is never true.", &[]),
            Some(true) => {
                self.steps.remark("That is always true.", &[]);
                anywhere(Vec::new())
            }
            None => anywhere(vec![condition]),
        }
    }

    pub(super) fn zero_product(&mut self, factors: &[Expr]) -> Candidates {
        let (mut equations, mut idle) = (Vec::new(), Vec::new());
        for factor in factors {
            let (base, exponent) = factor.split_power();
            match exponent.as_rational() {
                _ if !self.has_unknown(factor)
                    && !factor.is_constant()
                    && !decide(Claim::Generic(factor)).is_yes() =>
                {
                    idle.extend(anywhere(vec![Condition(factor.clone(), Equal)])?)
                }
                _ if !self.has_unknown(factor) => self.assume_nonzero(factor)?,
                Some(ratio) if ratio.is_negative() => {}
                _ if base.is_zero() => return Err(beyond("it holds a power of 0")),
                _ if !self.has_unknown(base) && !base.is_constant() => self.assume_nonzero(base)?,
                _ if !self.has_unknown(base) => self.steps.remark("{} is never zero.", &[factor]),
                _ => equations.push((base.clone(), Expr::zero())),
            }
        }
        if equations.is_empty() {
            return if idle.is_empty() {
                self.none("No factor can be zero.", &[])
            } else {
                Ok(idle)
            };
        }
        let root = |(factor, _): &(Expr, Expr)| {
            let line = Polynomial::from_expr(factor, self.x)?.filter(|p| p.degree() == 1);
            line.map(|line| Ok((self.unknown(), Expr::from(-line.monic()?.coefficient(0)))))
                .transpose()
        };
        let roots = equations.iter().map(root).collect::<Result<Vec<_>>>()?;
        let equations: Vec<_> = roots
            .into_iter()
            .zip(equations)
            .map(|(root, equation)| root.unwrap_or(equation))
            .collect();
        Ok([self.either("a product is zero when a factor is", &[], &equations)?, idle].concat())
    }

    /// The general case: the numerator is a polynomial in the parts that hold the unknown.
    pub(super) fn as_fraction(&mut self, f: &Expr) -> Candidates {
        let mut kernels = Kernels::new([self.unknown()]);
        let fraction = kernels.fraction(f)?;
        let (numerator, denominator) = kernels.parts(&fraction)?;
        let (top, zero) = (fraction.numerator, Expr::zero());
        let is_bound = |variable: &usize| self.has_unknown(&kernels.all()[*variable]);
        let parts: Vec<Expr> = top
            .degrees()
            .into_keys()
            .filter(is_bound)
            .map(|variable| kernels.all()[variable].clone())
            .collect();
        let is_polynomial = parts.iter().all(|part| part.as_symbol().is_some());
        let is_turned = is_polynomial && top.leading().is_negative();
        let (f, numerator) =
            if is_turned { (f.negated()?, numerator.negated()?) } else { (f.clone(), numerator) };
        if is_polynomial || numerator != f {
            self.step("bring everything to one side", &[], Line::equation(&f, &zero));
            let rule = if denominator.is_one() {
                "multiply out"
            } else {
                "write it as one reduced fraction, and multiply by its denominator {}"
            };
            self.step(rule, &[&denominator], Line::equation(&numerator, &zero));
        }
        match parts.as_slice() {
            [] => self.without_unknown(&numerator),
            [part] if part.as_symbol().is_some() => self.polynomial(&numerator),
            [part] => {
                let mut in_t = kernels.clone();
                let t = self.fresh();
                in_t.rename(part, Expr::symbol(t));
                self.substitution(part, t, &in_t.expr(&top)?)
            }
            _ => match self.as_product(&kernels, &top)? {
                Some(product) => self.factored(&product),
                None => self.mixed(&numerator.multiplied_out()?, &parts),
            },
        }
    }

    /// Solves a polynomial in `t`, which stands for `part`, and then the equations that this gives for the part.
    pub(super) fn substitution(&mut self, part: &Expr, t: Name, polynomial: &Expr) -> Candidates {
        let symbol = Expr::symbol(t);
        if let Some([rest, coefficient]) = polynomial.true_coefficients(t)?.as_deref() {
            return self.isolate(coefficient, part, &rest.negated()?);
        }
        self.step("write {} for {}", &[&symbol, part], Line::equation(polynomial, &Expr::zero()));
        let x = std::mem::replace(&mut self.x, t);
        let values = self.polynomial(polynomial);
        self.x = x;
        let mut candidates = Vec::new();
        for Candidate { value, conditions } in values? {
            let found = match value {
                Some(value) => {
                    self.line = Line::equation(&symbol, &value);
                    self.either("put {} back for {}", &[part, &symbol], &[(part.clone(), value)])?
                }
                None => anywhere(Vec::new())?,
            };
            candidates.extend(provided(&conditions, found));
        }
        Ok(candidates)
    }
}
