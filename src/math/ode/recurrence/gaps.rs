//! The indices at which a recurrence has no value, or loses a term.

use crate::math::decide::{Fact, Facts};
use crate::math::expr::{Condition, Expr, Function, Relation};
use crate::math::ode::problem::Problem;
use crate::math::solve::region;
use crate::math::{Name, Result, attempt, if_defined};

/// The last whole numbers at which some conditions fail. Those with parameters hold for general values of these.
#[derive(Default)]
pub struct Gaps {
    pub last: Option<Expr>,
    /// The conditions whose failures could not be listed.
    open: Vec<Condition>,
}

impl Gaps {
    pub fn of(conditions: Vec<Condition>, n: Name) -> Result<Self> {
        let mut gaps = Self::default();
        for condition in conditions.into_iter().filter(|it| it.0.symbols().into_iter().eq([n])) {
            let Some(holds) = attempt(region(&condition, n))?.filter(|it| {
                it.pieces().last().is_some_and(|it| it.hi.value.infinite_sign().is_some())
            }) else {
                gaps.open.push(condition);
                continue;
            };
            // The last whole number of a gap is at the start of the next piece, or just before it.
            for start in holds.pieces().iter().map(|piece| &piece.lo.value) {
                if start.infinite_sign().is_some() {
                    continue;
                }
                let floor = Facts::in_force().evaluate(&Function::Floor.of(start)?)?;
                for index in [floor.minus(&Expr::one())?, floor] {
                    let there = if_defined(condition.substitute(n, &index))?;
                    if there.map_or(Ok(true), |it| it.decide().map(|it| !it.is_yes()))? {
                        gaps.last = gaps.last.max(Some(index));
                    }
                }
            }
        }
        Ok(gaps)
    }

    /// Whether one is known from this index on.
    pub fn reach(&self, first: &Expr) -> Result<bool> {
        let order = self.last.as_ref().map(|last| last.compare(first)).transpose()?;
        Ok(order.flatten().is_some_and(|order| order.is_ge()))
    }

    /// Whether it is proved that there is none from this index on.
    pub fn end_before(&self, first: &Expr, n: Name) -> Result<bool> {
        let index = Expr::symbol(n);
        let later = Condition(index.minus(first)?, Relation::AtLeast);
        let facts = Facts::in_force().with([Fact::Whole(index), Fact::Holds(later)]);
        Ok(!self.reach(first)? && self.open.iter().all(|it| facts.judge(it).is_yes()))
    }
}

/// The lowest index in a condition.
pub fn earliest(problem: &Problem) -> Result<Option<&Expr>> {
    let mut first: Option<&Expr> = None;
    for point in problem.readings.iter().map(|it| &it.point) {
        let is_earlier = match first {
            Some(known) => point.compare(known)?.is_some_and(|order| order.is_lt()),
            None => point.infinite_sign().is_none(),
        };
        first = if is_earlier { Some(point) } else { first };
    }
    Ok(first)
}
