//! Equations and inequalities in one unknown, and systems.
//!
//! Each step replaces an equation by others that, together with side conditions, say the same wherever the first is
//! defined. The candidates that come out are then checked against the domain and those conditions.

mod algebraic;
mod check;
mod circular;
mod equation;
mod families;
mod imaginary;
mod inequality;
mod invert;
mod lambert;
mod polynomial;
mod provisos;
mod radical;
mod roots;
mod system;
#[cfg(test)]
mod tests;
mod transcendental;

pub use algebraic::{discriminant, in_linear_factors, minimal_polynomial, resultant};
pub use inequality::region;
pub use roots::roots_of;
pub use system::{Branch, solve_system};

use crate::math::decide::{Claim, Verdict, decide, fresh_name};
use crate::math::expr::Relation::Equal;
use crate::math::expr::{Condition, Expr, Line, Node, Relation, Step, Steps};
use crate::math::interval::Interval;
use crate::math::{Error, Name, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    Real,
    Complex,
}

/// The values that an expression takes at the integers that meet the conditions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    pub value: Expr,
    pub conditions: Vec<Condition>,
}

/// A set of solutions, as the union of its parts.
#[derive(Clone, Debug)]
pub struct Solutions {
    pub points: Vec<Expr>,
    pub interval: Interval,
    /// The symbol that runs through the integers in the families.
    pub counter: Name,
    pub families: Vec<Family>,
    /// Each stands for the numbers that meet all of its lines.
    pub descriptions: Vec<Vec<Line>>,
}

/// A value that may solve the equation, if the conditions hold. Without a value, that goes for every number.
#[derive(Clone, Debug)]
struct Candidate {
    value: Option<Expr>,
    conditions: Vec<Condition>,
}

type Candidates = Result<Vec<Candidate>>;

struct Solver<'a> {
    x: Name,
    numbers: Numbers,
    steps: &'a mut Steps,
    /// The line that the next step starts from.
    line: Line,
    /// The symbols of the problem, and those of the substitutions so far.
    taken: Vec<Name>,
    depth: usize,
    found: Solutions,
}

/// Comparisons that must all hold, and where they are defined.
#[derive(Clone, Debug, Default)]
pub struct Conjunction {
    pub comparisons: Vec<Comparison>,
    pub domain: Vec<Condition>,
}

impl Conjunction {
    /// `f = 0`, wherever its normal form is real.
    pub fn zero_of(f: &Expr) -> Result<Self> {
        Ok(Self { comparisons: vec![(f.clone(), Equal, Expr::zero())], domain: f.restrictions()? })
    }

    fn line(&self) -> Line {
        Line::All(
            self.comparisons
                .iter()
                .map(|(left, relation, right)| {
                    Line::Compare(left.clone(), *relation, right.clone())
                })
                .collect(),
        )
        .plain()
    }
}

/// The numbers that meet at least one of the alternatives.
///
/// A condition on parameters stays in the answer, unless it fails only on a thin set, which the
/// steps then name, or only where the solution is not real.
pub fn solve(
    alternatives: &[Conjunction],
    x: Name,
    numbers: Numbers,
    steps: &mut Steps,
) -> Result<Solutions> {
    for alternative in alternatives {
        state(steps, "It is defined where {}.", &alternative.domain)?;
    }
    solve_within(alternatives, x, numbers, steps)
}

/// Records a sentence about conditions, if there are any.
fn state(steps: &mut Steps, sentence: &'static str, conditions: &[Condition]) -> Result<()> {
    if steps.is_on() && !conditions.is_empty() {
        let lines = conditions.iter().map(Condition::line).collect::<Result<_>>()?;
        steps.record(|| Step::Remark(sentence, vec![Line::All(lines)]));
    }
    Ok(())
}

fn solve_within(
    alternatives: &[Conjunction],
    x: Name,
    numbers: Numbers,
    steps: &mut Steps,
) -> Result<Solutions> {
    let sides = alternatives
        .iter()
        .flat_map(|all| &all.comparisons)
        .flat_map(|(left, _, right)| [left, right]);
    let domains = alternatives.iter().flat_map(|all| &all.domain).map(|condition| &condition.0);
    let mut taken: Vec<Name> = sides.chain(domains).flat_map(Expr::symbols).chain([x]).collect();
    let counter = fresh_name("k", &|name| taken.iter().any(|own| own.as_str() == name.as_str()));
    taken.push(counter);
    let found = Solutions {
        points: Vec::new(),
        interval: Interval::EMPTY,
        counter,
        families: Vec::new(),
        descriptions: Vec::new(),
    };
    let line = Line::Either(alternatives.iter().map(Conjunction::line).collect()).plain();
    let mut solver = Solver { x, numbers, steps, line, taken, depth: 0, found };
    for Conjunction { comparisons, domain } in alternatives {
        solver.conjunction(comparisons.clone(), domain)?;
    }
    solver.found.merged()
}

pub type Comparison = (Expr, Relation, Expr);

fn beyond(reason: &str) -> Error {
    Error::undecided(format!("the solutions: this is beyond the solver, as {reason}"))
}

fn provided(conditions: &[Condition], mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    candidates.iter_mut().for_each(|candidate| candidate.conditions.extend_from_slice(conditions));
    candidates
}

fn anywhere(conditions: Vec<Condition>) -> Candidates {
    Ok(vec![Candidate { value: None, conditions }])
}

impl Solver<'_> {
    fn conjunction(
        &mut self,
        mut comparisons: Vec<Comparison>,
        domain: &[Condition],
    ) -> Result<()> {
        let equation =
            comparisons.iter().position(|c| c.1 == Equal).map(|place| comparisons.remove(place));
        let mut conditions = Vec::new();
        for (left, relation, right) in &comparisons {
            if relation.is_order() && self.numbers == Numbers::Complex {
                return Err(Error::invalid("complex numbers have no order"));
            }
            conditions.push(Condition(left.minus(right)?, *relation));
        }
        let Some((left, _, right)) = equation else {
            return self.inequalities(&comparisons, &conditions, domain);
        };
        let f = left.minus(&right)?;
        if self.numbers == Numbers::Real
            && self.has_unknown(&f)
            && f.any(&Expr::is_complex_constant)
        {
            let candidates = match self.with_complex_constants(&f)? {
                Some(candidates) => candidates,
                None => self.equation(&left, &right)?,
            };
            let domain: Vec<Condition> =
                domain.iter().filter(|condition| !condition.1.is_order()).cloned().collect();
            return candidates.into_iter().try_for_each(|candidate| {
                self.check(
                    candidate.value,
                    [&domain[..], &candidate.conditions, &conditions].concat(),
                )
            });
        }
        let is_tower = |part: &Expr| match part.node() {
            Node::Power(base, exponent) if !exponent.is_free_of(self.x) => {
                let is_allowed = base.is_free_of(self.x) && !base.is_constant()
                    || domain.contains(&Condition(base.clone(), Relation::Greater));
                !base.is_proved_positive() && !is_allowed && self.numbers == Numbers::Real
            }
            _ => false,
        };
        if f.any(&is_tower) {
            return Err(beyond("the unknown is in the exponent of a base that may be negative"));
        }
        if f.any(&|part| part.infinite_sign().is_some()) {
            return Err(Error::invalid("an equation needs finite sides"));
        }
        for candidate in self.equation(&left, &right)? {
            self.check(candidate.value, [domain, &candidate.conditions, &conditions].concat())?;
        }
        Ok(())
    }

    fn unknown(&self) -> Expr {
        Expr::symbol(self.x)
    }

    fn has_unknown(&self, expr: &Expr) -> bool {
        !expr.is_free_of(self.x)
    }

    fn has_counter(&self, expr: &Expr) -> bool {
        !expr.is_free_of(self.found.counter)
    }

    fn step(&mut self, rule: &'static str, details: &[&Expr], line: Line) {
        let before = std::mem::replace(&mut self.line, line.clone());
        self.steps.rewrite(rule, details, before, line);
    }

    fn state(&mut self, sentence: &'static str, conditions: &[Condition]) -> Result<()> {
        state(self.steps, sentence, conditions)
    }

    /// Notes that something is divided by, which may be zero on a thin set only.
    fn assume_nonzero(&mut self, divisor: &Expr) -> Result<()> {
        let condition = Condition(divisor.clone(), Relation::Unequal);
        match condition.decide()? {
            Verdict::Unknown if decide(Claim::Generic(divisor)).is_yes() => {
                self.state("This assumes {}.", &[condition])
            }
            Verdict::Unknown => {
                Err(beyond("a coefficient may be zero for a whole range of its parameters"))
            }
            _ => Ok(()),
        }
    }

    /// Goes on to the equations of which one must hold.
    fn either(
        &mut self,
        rule: &'static str,
        details: &[&Expr],
        equations: &[(Expr, Expr)],
    ) -> Candidates {
        self.step(
            rule,
            details,
            Line::Either(
                equations.iter().map(|(left, right)| Line::equation(left, right)).collect(),
            )
            .plain(),
        );
        Ok(equations
            .iter()
            .map(|(left, right)| self.equation(left, right))
            .collect::<Result<Vec<_>>>()?
            .concat())
    }

    fn rewritten(&mut self, rule: &'static str, left: &Expr, right: &Expr) -> Candidates {
        self.either(rule, &[], &[(left.clone(), right.clone())])
    }

    fn none(&mut self, reason: &'static str, details: &[&Expr]) -> Candidates {
        self.steps.remark(reason, details);
        Ok(Vec::new())
    }

    fn fresh(&mut self) -> Name {
        let name =
            fresh_name("t", &|name| self.taken.iter().any(|own| own.as_str() == name.as_str()));
        self.taken.push(name);
        if self.numbers == Numbers::Complex { name.complex() } else { name }
    }
}
