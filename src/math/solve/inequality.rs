//! Inequalities. A continuous function keeps its sign between its zeros and the gaps in its domain.

use super::{Comparison, Conjunction, Numbers, Solver, beyond, solve_within};
use crate::math::decide::{Facts, own_breaks};
use crate::math::expr::Function::{Ceil, Floor};
use crate::math::expr::functions::{Break, Plane};
use crate::math::expr::{
    ByForm, Condition, Expr, Line, Node, Oracle, Relation, Signs, Step, Steps,
};
use crate::math::interval::{Interval, Piece};
use crate::math::{Error, Name, Result};

/// The reals at which a condition is defined and holds.
pub fn region(condition: &Condition, x: Name) -> Result<Interval> {
    region_in_steps(condition, x, &mut Steps::off())
}

fn region_in_steps(
    Condition(f, relation): &Condition,
    x: Name,
    steps: &mut Steps,
) -> Result<Interval> {
    crate::budget::descend()?;
    if f.symbols().iter().any(|&name| name != x) {
        return Err(beyond("the order of its boundaries depends on a parameter"));
    }
    if f.has_cases()
        && let Some(piecewise) = f.first_piecewise(&|part| !part.is_constant())
    {
        let mut all = Interval::EMPTY;
        for (condition, branch) in piecewise.branches()?.unwrap_or_default() {
            let within = region(&Condition(f.replace(piecewise, &branch)?, *relation), x)?;
            all = all.union(&region(&condition, x)?.intersection(&within)?)?;
        }
        return Ok(all);
    }
    // A sharp break outside the domain is a pole, and the domain has a gap there.
    let jumps = |part: &Expr| match (part.node(), own_breaks(part)) {
        _ if part.is_constant() => false,
        (Node::Call(function, arguments), Ok(Some(breaks))) => {
            let is_pole = function.record().plane != Plane::NotAnalytic
                && function.conditions(arguments).is_ok_and(|all| !all.is_empty());
            breaks
                .iter()
                .any(|own| !matches!(own, Break::Zero { is_mild, .. } if *is_mild || is_pole))
        }
        (_, breaks) => !matches!(breaks, Ok(Some(_))),
    };
    if f.any(&jumps) {
        return Err(beyond("it holds a function that may jump"));
    }
    if f.any(&Expr::is_complex_constant) && relation.is_order() {
        return Err(Error::invalid("complex numbers have no order"));
    }
    let restrictions = f.restrictions()?;
    let domain = restrictions
        .iter()
        .try_fold(Interval::reals(), |domain, next| domain.intersection(&region(next, x)?))?;
    if let Some(holds) = Condition(f.clone(), *relation).decide()?.known().filter(|_| {
        f.is_constant() || ByForm.is(f, Signs::NONNEGATIVE) || ByForm.is(f, Signs::NONPOSITIVE)
    }) {
        steps.remark("The sign of {} is plain from its form.", &[f]);
        return Ok(if holds { domain } else { Interval::EMPTY });
    }
    steps.remark("{} can change sign only where it is zero or undefined.", &[f]);
    let equation = Conjunction {
        comparisons: vec![(f.clone(), Relation::Equal, Expr::zero())],
        domain: restrictions,
    };
    let found = solve_within(&[equation], x, Numbers::Real, steps)?;
    if !found.families.is_empty() || !found.descriptions.is_empty() {
        return Err(beyond("it has infinitely many boundaries"));
    }
    let zeros = found
        .points
        .into_iter()
        .try_fold(found.interval, |zeros, point| zeros.union(&Interval::point(point)?))?;
    let mut pieces = if relation.allows(std::cmp::Ordering::Equal) {
        zeros.pieces().to_vec()
    } else {
        Vec::new()
    };
    for piece in domain.without(&zeros)?.pieces() {
        let point = sample(piece)?;
        let value = f.substitute(x, &point)?;
        let sign =
            value.sign()?.ok_or_else(|| Error::undecided("the sign between two boundaries"))?;
        let sentence = if sign.is_lt() {
            "From {} to {} it is negative: at {} it is {}."
        } else {
            "From {} to {} it is positive: at {} it is {}."
        };
        steps.remark(sentence, &[&piece.lo.value, &piece.hi.value, &point, &value]);
        pieces.extend(relation.allows(sign).then(|| piece.clone()));
    }
    Interval::of(pieces)
}

/// A simple number inside a piece.
fn sample(piece: &Piece) -> Result<Expr> {
    let (low, high) = (&piece.lo.value, &piece.hi.value);
    let is_below =
        |a: &Expr, b: &Expr| a.compare(b).map(|order| order.is_some_and(|order| order.is_lt()));
    if piece.is_point() {
        return Ok(low.clone());
    }
    if is_below(low, &Expr::zero())? && is_below(&Expr::zero(), high)? {
        return Ok(Expr::zero());
    }
    if piece.lo.is_infinite() {
        return Ceil.of(high)?.minus(&Expr::one());
    }
    let mut scale = Expr::one();
    loop {
        let point = Floor.of(&low.times(&scale)?)?.plus(&Expr::one())?.over(&scale)?;
        if is_below(&point, high)? {
            return Ok(point);
        }
        scale = scale.plus(&Expr::one())?.times(&scale)?;
    }
}

impl Solver<'_> {
    /// Comparisons of which none is an equation, with the same as conditions.
    pub(super) fn inequalities(
        &mut self,
        comparisons: &[Comparison],
        conditions: &[Condition],
        domain: &[Condition],
    ) -> Result<()> {
        if self.numbers == Numbers::Complex {
            return self.check_everywhere(&[domain, conditions].concat());
        }
        if conditions
            .iter()
            .any(|condition| condition.0.symbols().iter().any(|&name| name != self.x))
        {
            return self.with_parameters(conditions, domain);
        }
        let mut interval = domain
            .iter()
            .try_fold(Interval::reals(), |all, next| all.intersection(&region(next, self.x)?))?;
        for ((left, relation, right), condition) in comparisons.iter().zip(conditions) {
            self.line = Line::Compare(left.clone(), *relation, right.clone());
            let is_linear =
                condition.0.true_coefficients(self.x)?.is_some_and(|all| all.len() == 2);
            let found = if is_linear {
                let bound = self.bounds(condition)?;
                self.step(
                    "isolate the unknown; a negative factor turns the sign around",
                    &[],
                    bound,
                );
                region(condition, self.x)?
            } else {
                self.step(
                    "bring everything to one side",
                    &[],
                    Line::Compare(condition.0.clone(), *relation, Expr::zero()),
                );
                region_in_steps(condition, self.x, self.steps)?
            };
            interval = interval.intersection(&found)?;
        }
        if comparisons
            .iter()
            .any(|comparison| matches!(comparison.1, Relation::AtLeast | Relation::AtMost))
        {
            self.steps.record(|| {
                Step::Remark("Where the two sides are equal, the inequality holds too.", Vec::new())
            });
        }
        self.found.interval = self.found.interval.union(&interval)?;
        Ok(())
    }

    /// Each inequality must be linear, or quadratic with two roots. A slope of unknown sign makes two cases.
    fn with_parameters(&mut self, conditions: &[Condition], domain: &[Condition]) -> Result<()> {
        let mut cases: Vec<(Vec<Line>, Facts)> = vec![(Vec::new(), Facts::in_force())];
        for condition in conditions {
            let slope = condition
                .0
                .true_coefficients(self.x)?
                .filter(|all| all.len() == 2)
                .and_then(|mut all| all.pop());
            let mut finer = Vec::new();
            for (lines, facts) in &cases {
                let mut open = slope.iter().filter(|slope| facts.signs(slope).order().is_none());
                let sides: Vec<Option<Condition>> = match open.next_back() {
                    Some(slope) => [Relation::Greater, Relation::Less, Relation::Equal]
                        .map(|side| Some(Condition(slope.clone(), side)))
                        .into(),
                    None => vec![None],
                };
                for side in sides {
                    let facts = facts.given(side.clone());
                    if facts.given([condition.clone()]).are_contradictory() {
                        continue;
                    }
                    let bound = facts.enforce(|| self.bounds(condition))?;
                    let supposed = side.map(|side| side.line()).transpose()?;
                    finer.push((
                        lines.iter().cloned().chain(supposed).chain([bound]).collect(),
                        facts.given([condition.clone()]),
                    ));
                }
            }
            crate::budget::Limit::Entries.check(1_000 * finer.len())?;
            cases = finer;
        }
        let domain = domain.iter().map(Condition::line).collect::<Result<Vec<_>>>()?;
        let cases: Vec<Vec<Line>> =
            cases.into_iter().map(|(lines, _)| [lines, domain.clone()].concat()).collect();
        let line =
            Line::Either(cases.iter().map(|lines| Line::All(lines.clone()).plain()).collect());
        self.step(
            "isolate the unknown; a negative factor turns the sign around",
            &[],
            line.plain(),
        );
        self.found.descriptions.extend(cases);
        Ok(())
    }

    fn bounds(&self, condition: &Condition) -> Result<Line> {
        let Condition(f, relation) = condition;
        match f.coefficients(self.x)?.as_deref() {
            Some([] | [_]) => condition.line(),
            Some([b, a]) if let Some(sign) = a.sign()? => match sign {
                std::cmp::Ordering::Equal => Condition(b.clone(), *relation).line(),
                _ => Ok(Line::Compare(
                    self.unknown(),
                    if sign.is_lt() { relation.mirrored() } else { *relation },
                    b.negated()?.over(a)?.tidied()?,
                )),
            },
            Some([c, b, a])
                if let Some(sign) = a.sign()?.filter(|sign| sign.is_ne())
                    && let discriminant =
                        b.square()?.minus(&a.times(c)?.scaled(&4.into())?)?.factor()?
                    && discriminant.is_proved_positive()
                    && relation.is_order() =>
            {
                let (facts, twice) = (Facts::in_force(), a.scaled(&2.into())?);
                let (centre, reach) = (
                    b.negated()?.over(&twice)?,
                    facts.evaluate(
                        &discriminant.sqrt()?.over(&twice.scaled(&(sign as i32).into())?)?,
                    )?,
                );
                let relation = if sign.is_lt() { relation.mirrored() } else { *relation };
                let sides = vec![
                    Line::Compare(
                        self.unknown(),
                        relation.mirrored(),
                        centre.minus(&reach)?.tidied()?,
                    ),
                    Line::Compare(self.unknown(), relation, centre.plus(&reach)?.tidied()?),
                ];
                Ok(if relation.allows(std::cmp::Ordering::Less) {
                    Line::All(sides)
                } else {
                    Line::Either(sides)
                })
            }
            _ => Err(beyond("the order of its boundaries depends on a parameter")),
        }
    }
}
