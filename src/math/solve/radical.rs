//! Equations in which the unknown stands in several kinds of parts: cases for absolute values, and roots.

use super::{Candidates, Numbers, Solver, beyond, provided};
use crate::math::Result;
use crate::math::expr::functions::Course;

use super::roots;
use crate::math::expr::Kernels;
use crate::math::expr::Relation::*;
use crate::math::expr::{Condition, Expr, Line, Node};
use crate::math::number::Rational;
use crate::math::simplify::logarithms::as_logarithm;
use crate::math::simplify::trigonometry::{CIRCULAR, HYPERBOLIC};
use crate::math::simplify::{common_measure, map_surface};

fn root_exponent(part: &Expr) -> Option<Rational> {
    part.split_power().1.as_rational().filter(|ratio| !ratio.is_integer())
}

impl Solver<'_> {
    /// `p = 0`, where `p` is a polynomial in the parts that does not factor.
    pub(super) fn mixed(&mut self, p: &Expr, parts: &[Expr]) -> Candidates {
        let is_exponential = |part: &Expr| {
            self.has_unknown(&part.split_power().1) && !self.has_unknown(part.split_power().0)
        };
        if p.sign()?.is_some_and(|sign| sign.is_ne()) && self.numbers == Numbers::Real {
            self.none("{} has the same sign everywhere.", &[p])
        } else if let Some(piecewise) = p.first_piecewise(&|part| self.has_unknown(part)) {
            self.by_cases(p, piecewise)
        } else if let Some(root) =
            parts.iter().filter(|part| root_exponent(part).is_some()).max_by_key(|part| part.size())
        {
            self.radical(p, parts, root)
        } else if parts.iter().all(|part| is_exponential(part) || HYPERBOLIC.member(part).is_some())
            && self.numbers == Numbers::Real
        {
            self.exponential(p)
        } else if parts.iter().all(|part| as_logarithm(part).is_some()) {
            self.logarithmic(p)
        } else if parts.iter().all(|part| CIRCULAR.member(part).is_some())
            && self.numbers == Numbers::Real
        {
            self.circular(p)
        } else {
            self.last_resort(p)
        }
    }

    pub(super) fn last_resort(&mut self, p: &Expr) -> Candidates {
        // A function that takes no value twice can be dropped from both sides.
        if let [a, b] = p.terms()
            && let [a, b] = [a.split_free(self.x)?, b.split_free(self.x)?]
            && let (Node::Call(f, u), Node::Call(g, v)) = (a.1.node(), b.1.node())
            && f == g
            && (f.inverted().is_some() || f.record().course != Course::Other)
            && a.0.plus(&b.0)?.is_zero()
        {
            return self.rewritten("the function takes no value twice", &u[0], &v[0]);
        }
        let simpler = p.simplify()?;
        if simpler.multiplied_out()? != *p
            && simpler.length() < p.length()
            && self.numbers == Numbers::Real
        {
            return self.rewritten("simplify", &simpler, &Expr::zero());
        }
        if let Some(candidates) = self.by_lambert(p)? {
            return Ok(candidates);
        }
        Err(beyond(
            "no rule frees the unknown from the functions that hold it; `roots` finds solutions numerically",
        ))
    }

    pub(super) fn by_cases(&mut self, p: &Expr, piecewise: &Expr) -> Candidates {
        let (mut candidates, start) = (Vec::new(), self.line.clone());
        for (condition, value) in piecewise.branches()?.unwrap_or_default() {
            let condition = [condition];
            self.state("Suppose that {}.", &condition)?;
            self.line = start.clone();
            let equation = [(p.replace(piecewise, &value)?, Expr::zero())];
            candidates.extend(provided(
                &condition,
                self.either("then {} is {}", &[piecewise, &value], &equation)?,
            ));
        }
        Ok(candidates)
    }

    fn radical(&mut self, p: &Expr, parts: &[Expr], root: &Expr) -> Candidates {
        let u = root.split_power().0;
        let is_own = |part: &Expr| part.split_power().0 == u && root_exponent(part).is_some();
        let exponents: Vec<Rational> =
            parts.iter().filter(|part| is_own(part)).filter_map(root_exponent).collect();
        let unit = common_measure(exponents.iter().chain([&Rational::ONE]))?;
        let (degree, root, t) =
            (Expr::from(unit.recip()?), u.pow(&unit.clone().into())?, self.fresh());
        let symbol = Expr::symbol(t);
        let in_t = map_surface(p, &|part| {
            if is_own(part) {
                symbol.pow(&part.split_power().1.times(&degree)?)
            } else {
                Ok(part.clone())
            }
        })?;
        let in_t = in_t.as_fraction()?.0;
        let reduced = in_t.divide_by_power(t, &degree, u)?;
        let terms: Vec<(usize, &Expr)> =
            reduced.iter().enumerate().filter(|(_, c)| !c.is_zero()).collect();
        match (terms.as_slice(), u.true_coefficients(self.x)?.as_deref()) {
            ([], _) => self.without_unknown(&Expr::zero()),
            ([(0, rest)], _) => self.rewritten("multiply out", rest, &Expr::zero()),
            ([(_, factor)], _) => self.factored(&[root, (*factor).clone()]),
            ([(0, rest), (1, factor)], _) => {
                let (left, right) = (factor.times(&root)?, rest.negated()?);
                let (factor, left, right) = match factor.looks_negative() {
                    true => (factor.negated()?, left.negated()?, right.negated()?),
                    false => ((*factor).clone(), left, right),
                };
                self.step("isolate the root", &[], Line::equation(&left, &right));
                let sign = if factor.is_proved_positive() {
                    right.clone()
                } else {
                    factor.times(&right)?
                };
                let same_sign = if unit.denominator().is_even() {
                    vec![Condition(sign, AtLeast)]
                } else {
                    Vec::new()
                };
                self.state("The root is never negative, so a solution needs {}.", &same_sign)?;
                let rule = if unit == Rational::HALF {
                    "square both sides"
                } else {
                    "raise both sides to the power {}"
                };
                let equation = [(factor.pow(&degree)?.times(u)?, right.pow(&degree)?)];
                Ok(provided(&same_sign, self.either(rule, &[&degree], &equation)?))
            }
            (_, Some([b, a]))
                if parts.iter().all(|part| is_own(part) || part.as_symbol().is_some()) =>
            {
                let x = symbol.pow(&degree)?.minus(b)?.over(a)?;
                self.substitution(&root, t, &in_t.substitute(self.x, &x)?.multiplied_out()?)
            }
            _ => self.by_conjugates(p),
        }
    }

    fn by_conjugates(&mut self, p: &Expr) -> Candidates {
        let norm = roots::norm(p, self.x, &|kernel| self.has_unknown(kernel))?
            .filter(|norm| self.has_unknown(norm));
        let norm = norm.ok_or_else(|| beyond("its roots cannot be removed"))?;
        let candidates = self.rewritten(
            "multiply by the conjugates, which may add false roots",
            &norm,
            &Expr::zero(),
        )?;
        Ok(provided(&[Condition(p.clone(), Equal)], candidates))
    }
}

impl Expr {
    /// The coefficients of a polynomial in `t`, once `t^degree` is replaced by `value`.
    fn divide_by_power(
        &self,
        t: crate::math::Name,
        degree: &Self,
        value: &Self,
    ) -> Result<Vec<Self>> {
        let degree = degree
            .as_integer()
            .and_then(|n| n.to::<u16>())
            .ok_or_else(|| beyond("a root has too high a degree"))?;
        let (degree, mut kernels) = (usize::from(degree), Kernels::new([Self::symbol(t)]));
        let mut reduced = vec![Self::zero(); degree];
        for (k, coefficient) in kernels.polynomial(self)?.coefficients(0) {
            reduced[k % degree] = reduced[k % degree]
                .plus(&kernels.expr(&coefficient)?.times(&value.pow(&(k / degree).into())?)?)?;
        }
        reduced.iter().map(Self::multiplied_out).collect()
    }
}
