//! Undoing one function or power: from `f(u) = v` to equations for `u`.

use super::roots;
use super::{Candidate, Candidates, Numbers, Solver, anywhere, beyond, provided};
use crate::math::Result;
use crate::math::decide::{Claim, decide};
use crate::math::expr::Function::{self, *};
use crate::math::expr::Relation::*;
use crate::math::expr::functions::Course;
use crate::math::expr::{Condition, Expr, Node};
use crate::math::number::{Number, Rational};

impl Solver<'_> {
    pub(super) fn invert(&mut self, part: &Expr, v: &Expr) -> Candidates {
        match part.node() {
            Node::Symbol(_) => {
                Ok(vec![Candidate { value: Some(v.clone()), conditions: Vec::new() }])
            }
            Node::Call(..) | Node::Power(..)
                if self.numbers == Numbers::Real && v.is_complex_constant() =>
            {
                self.none("{} is real, and {} is not.", &[part, v])
            }
            Node::Power(base, exponent) if !self.has_unknown(exponent) => {
                self.invert_power(part, base, exponent, v)
            }
            Node::Power(base, exponent) => self.invert_exponential(part, base, exponent, v),
            Node::Call(function, arguments) if arguments.len() == 1 => {
                self.invert_call(part, *function, &arguments[0], v)
            }
            Node::Call(Mod, pair)
                if !self.has_unknown(&pair[1]) && pair[1].is_proved_positive() =>
            {
                let range = [Condition(v.clone(), AtLeast), Condition(v.minus(&pair[1])?, Less)];
                self.within(part, v, &range, "add any multiple of the divisor", |s| {
                    Ok(vec![(pair[0].clone(), v.plus(&s.multiples(&pair[1], v)?)?)])
                })
            }
            _ => self.mixed(&part.minus(v)?, std::slice::from_ref(part)),
        }
    }

    /// Any whole multiple of a period, to be added to `v`.
    pub(super) fn multiples(&self, period: &Expr, v: &Expr) -> Result<Expr> {
        if self.has_counter(v) {
            return Err(beyond("it has a family of families of solutions"));
        }
        period.times(&Expr::symbol(self.found.counter))
    }

    /// Goes on to `equations`, if `v` lies in the range of the part.
    fn within(
        &mut self,
        part: &Expr,
        v: &Expr,
        range: &[Condition],
        rule: &'static str,
        equations: impl FnOnce(&Self) -> Result<Vec<(Expr, Expr)>>,
    ) -> Candidates {
        for condition in range {
            if condition.decide()?.is_no() {
                return self.none("{} never takes the value {}.", &[part, v]);
            }
        }
        let mut equations = equations(self)?;
        equations.dedup();
        Ok(provided(range, self.either(rule, &[], &equations)?))
    }

    fn invert_power(&mut self, part: &Expr, u: &Expr, exponent: &Expr, v: &Expr) -> Candidates {
        let ratio = exponent.as_rational();
        if v.is_proved_zero()? {
            let range = [Condition(exponent.clone(), Greater)];
            return self.within(part, v, &range, "a power is zero when its base is", |_| {
                Ok(vec![(u.clone(), Expr::zero())])
            });
        }
        let is_even = |part: fn(&Rational) -> &crate::math::number::Integer| {
            ratio.as_ref().is_some_and(|q| part(q).is_even())
        };
        let is_signed =
            ratio.is_some() && !is_even(Rational::numerator) && !is_even(Rational::denominator);
        let degree = exponent.as_integer().and_then(|n| n.to::<usize>());
        let rule = match degree {
            Some(2) => "take the square root, with either sign",
            Some(_) => "take the root of both sides",
            None if *exponent == (-1).into() => "take the reciprocal of both sides",
            None if *exponent == Expr::ratio(1, 2) => "square both sides",
            None => "raise both sides to the reciprocal power",
        };
        if ratio.is_none() && !exponent.is_constant() {
            if decide(Claim::Whole(exponent)).is_yes() {
                return Err(beyond("its exponent may be even or odd"));
            }
            self.steps.remark(
                "With the exponent {} not known, {} is taken to be positive.",
                &[exponent, u],
            );
            self.assume_nonzero(exponent)?;
        }
        let range = if is_signed { Vec::new() } else { vec![Condition(v.clone(), AtLeast)] };
        self.within(part, v, &range, rule, |_| {
            let root =
                degree.map_or_else(|| v.pow(&exponent.recip()?), |n| roots::some_root(v, n))?;
            let mirrored = is_even(Rational::numerator).then(|| root.negated()).transpose()?;
            Ok(mirrored.into_iter().chain([root]).map(|root| (u.clone(), root)).collect())
        })
    }

    fn invert_exponential(&mut self, part: &Expr, base: &Expr, u: &Expr, v: &Expr) -> Candidates {
        let is_real = self.numbers == Numbers::Real;
        let mut range = vec![Condition(v.clone(), if is_real { Greater } else { Unequal })];
        if !base.is_constant() && !self.has_unknown(base) {
            self.assume_nonzero(&base.minus(&Expr::one())?)?;
            if is_real && v.is_one() {
                return self.rewritten("a power is 1 when its exponent is 0", u, &Expr::zero());
            }
            range.extend(is_real.then(|| Condition(base.clone(), Greater)));
        }
        self.within(part, v, &range, "take the logarithm of both sides", |solver| {
            let turn = Expr::pi().scaled(&Number::i().times(&2.into())?)?;
            let logarithm =
                if is_real { Ln.of(v)? } else { Ln.of(v)?.plus(&solver.multiples(&turn, v)?)? };
            Ok(vec![match solver.has_unknown(base) {
                true => (u.times(&Ln.of(base)?)?, logarithm),
                false => (u.clone(), logarithm.over(&Ln.of(base)?)?.tidied()?),
            }])
        })
    }

    fn invert_call(&mut self, part: &Expr, function: Function, u: &Expr, v: &Expr) -> Candidates {
        let to =
            |values: Vec<Expr>| Ok(values.into_iter().map(|value| (u.clone(), value)).collect());
        let (one, half_turn) = (Expr::one(), Expr::pi());
        let range = self.in_range(function, v)?;
        let reciprocal = [(Sec, Cos), (Csc, Sin), (Coth, Tanh), (Sech, Cosh), (Csch, Sinh)]
            .into_iter()
            .find(|pair| pair.0 == function);
        match (function, reciprocal, function.inverse().or(function.inverted())) {
            // Functions that are undone by a rule of their own, often in several ways.
            (_, Some((_, other)), _) => {
                self.within(part, v, &range, "take the reciprocal of both sides", |_| {
                    Ok(vec![(other.of(u)?, v.recip()?)])
                })
            }
            (Abs, ..) => self.within(part, v, &range, "what is inside has either sign", |_| {
                to(vec![v.negated()?, v.clone()])
            }),
            (Ln, ..) => self.rewritten("undo the logarithm", u, &v.exp()?),
            (Log | Log2, ..) => self.rewritten(
                "undo the logarithm",
                u,
                &Expr::from(if function == Log { 10 } else { 2 }).pow(v)?,
            ),
            (Sin | Cos | Tan | Cot, _, Some(inverse)) => self.within(
                part,
                v,
                &range,
                "the angles with this value, in every period",
                |solver| {
                    let angle = inverse.of(v)?;
                    let (angles, half_turns) = match function {
                        Sin | Cos if v.is_zero() => (vec![angle], 1),
                        Sin | Cos if v.square()?.is_one() => (vec![angle], 2),
                        Sin => (vec![angle.clone(), half_turn.minus(&angle)?], 2),
                        Cos => (vec![angle.negated()?, angle], 2),
                        _ => (vec![angle], 1),
                    };
                    let turns = solver.multiples(&half_turn.scaled(&half_turns.into())?, v)?;
                    to(angles.iter().map(|angle| angle.plus(&turns)).collect::<Result<_>>()?)
                },
            ),
            (Erfc, ..) => self.rewritten("write erfc as 1 - erf", &Erf.of(u)?, &one.minus(v)?),
            (LambertW | LambertLower, ..) => {
                self.within(part, v, &range, "W undoes w*exp(w)", |_| to(vec![v.times(&v.exp()?)?]))
            }
            (Cosh, ..) => {
                self.within(part, v, &range, "apply the inverse, with either sign", |_| {
                    to(vec![Acosh.of(v)?.negated()?, Acosh.of(v)?])
                })
            }
            // Functions that take no value twice.
            (_, _, Some(inverse)) => {
                self.within(part, v, &range, "apply the inverse function", |_| {
                    to(vec![inverse.of(v)?])
                })
            }
            _ if v.is_zero()
                && function.record().course != Course::Other
                && function.of(v).is_ok_and(|value| value.is_zero()) =>
            {
                self.rewritten("the function takes no value twice", u, v)
            }
            // Steps, whose solutions fill a range.
            (Floor | Ceil, ..) => {
                let gap = if function == Floor { u.minus(v)? } else { v.minus(u)? };
                let conditions =
                    vec![Condition(gap.clone(), AtLeast), Condition(gap.minus(&one)?, Less)];
                self.state("For a whole right side, this means {}.", &conditions)?;
                anywhere([range, conditions].concat())
            }
            _ => self.mixed(&part.minus(v)?, std::slice::from_ref(part)),
        }
    }

    /// The conditions under which the function takes the value `v`.
    fn in_range(&self, function: Function, v: &Expr) -> Result<Vec<Condition>> {
        let (one, half_turn) = (Expr::one(), Expr::pi());
        let right_angle = half_turn.times(&Expr::ratio(1, 2))?;
        let above = |bound: &Expr, relation| v.minus(bound).map(|gap| Condition(gap, relation));
        let between = |low: &Expr, high: &Expr, is_open: bool| -> Result<Vec<Condition>> {
            Ok(vec![
                above(low, if is_open { Greater } else { AtLeast })?,
                above(high, if is_open { Less } else { AtMost })?,
            ])
        };
        let (zero, minus_one) = (Expr::zero(), one.negated()?);
        Ok(match function {
            Sin | Cos if self.numbers == Numbers::Real => between(&minus_one, &one, false)?,
            Tanh | Erf => between(&minus_one, &one, true)?,
            Abs | Acosh | Asech => vec![above(&zero, AtLeast)?],
            Cosh => vec![above(&one, AtLeast)?],
            LambertW => vec![above(&minus_one, AtLeast)?],
            LambertLower => vec![above(&minus_one, AtMost)?],
            Asin => between(&right_angle.negated()?, &right_angle, false)?,
            Atan => between(&right_angle.negated()?, &right_angle, true)?,
            Acos => between(&zero, &half_turn, false)?,
            Acot => {
                vec![
                    above(&right_angle.negated()?, Greater)?,
                    above(&right_angle, AtMost)?,
                    above(&zero, Unequal)?,
                ]
            }
            Asec => {
                [between(&zero, &half_turn, false)?, vec![above(&right_angle, Unequal)?]].concat()
            }
            Acsc => [
                between(&right_angle.negated()?, &right_angle, false)?,
                vec![above(&zero, Unequal)?],
            ]
            .concat(),
            Sec | Csc | Coth | Sech | Csch | Acoth | Acsch => vec![above(&zero, Unequal)?],
            Floor | Ceil => vec![Condition(v.minus(&Floor.of(v)?)?, Equal)],
            _ => Vec::new(),
        })
    }
}
