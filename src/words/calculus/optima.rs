//! Critical points, and the best value under conditions.

use super::fields::distinct;
use crate::machine::{
    Argument, Error, Form, Kind, Machine, Result, Subject, Word, is, listed, overload,
};
use crate::math::calculus::optimum::{Optimum, Problem, Tableau};
use crate::math::calculus::{Turn, stationary_points};
use crate::math::decide::{Fact, Facts};
use crate::math::expr::{Condition, Expr, Line};
use crate::math::{Name, if_defined};
use crate::object::{Object, statement};
use crate::words::algebra::explain;

/// `why` shows simplex tables with at most this many entries.
const MOST_SHOWN: usize = 150;

pub static SUBJECT: Subject = Subject {
    title: "Optimisation",
    words: &[
        Word::computes(
            "critical",
            "The points where the gradient is zero, each as a minimum, maximum or saddle",
        )
        .noun()
        .suits(&[(is::height, 4)])
        .does(&[
            overload!(|m, f: Objective, variables: crate::machine::Entries| {
                critical(m, &f, &Object::tuple(variables.0.iter().cloned())?)
            }),
            overload!(|m, f: Objective, x: Name| critical(m, &f, &Object::symbol(x))),
        ])
        .examples(&[(
            "critical(x^3 - 3x + y^2, (x, y))",
            "{((-1, 0), \"saddle\"), ((1, 0), \"minimum\")}",
        )])
        .topics("stationary points, second derivative test, local extrema"),
        Word::computes(
            "maximize",
            "The point and the value of the global maximum under equations and inequalities",
        )
        .added()
        .seeing_domain()
        .aliases(&["maximise"])
        .does(&[overload!(|m, f: Objective, conditions: Object, variables: Object| {
            optimum(m, &f, &conditions, &variables, false)
        })])
        .forms(&[Form::Call("maximize(f, variables)", "maximize(f, true, variables)")])
        .examples(&[
            ("maximize(x*y, x + y = 10, (x, y))", "((5, 5), 25)"),
            ("maximize(3x + 2y, x + y <= 4 & x <= 3 & y >= 0, (x, y))", "((3, 1), 11)"),
        ])
        .topics("Lagrange multipliers, linear programming, simplex, constrained optimisation"),
        Word::computes(
            "minimize",
            "The point and the value of the global minimum under equations and inequalities",
        )
        .added()
        .seeing_domain()
        .aliases(&["minimise"])
        .does(&[overload!(|m, f: Objective, conditions: Object, variables: Object| {
            optimum(m, &f, &conditions, &variables, true)
        })])
        .forms(&[Form::Call("minimize(f, variables)", "minimize(f, true, variables)")])
        .examples(&[("minimize(x^2 + y^2, x + 2y >= 5, (x, y))", "((1, 2), 5)")])
        .topics("Lagrange multipliers, linear programming, simplex, least cost"),
    ],
};

/// A formula, and what it needed as it was typed that its normal form does not ask, as `x != 0` for `x^3/x`.
struct Objective {
    f: Expr,
    lost: Vec<Condition>,
}

impl Argument for Objective {
    const KIND: Kind = Expr::KIND;

    fn take(object: &Object, machine: &Machine) -> Result<Self> {
        let (f, mut lost) = (Expr::take(object, machine)?, object.domain(machine.angle())?);
        let kept = f.restrictions()?;
        lost.retain(|condition| !kept.contains(condition) && !condition.0.is_constant());
        Ok(Self { f, lost })
    }
}

fn names(variables: &Object) -> Result<Vec<Name>> {
    distinct(variables.entries().unwrap_or(std::slice::from_ref(variables)))
}

/// A tuple, or one value if the variable was not in a list.
fn point(
    machine: &mut Machine,
    values: Vec<Expr>,
    like: &Object,
    is_decimal: bool,
) -> Result<Object> {
    let mut entries = Vec::new();
    for value in values {
        entries.push(machine.unwatched(|machine| machine.settle(value, is_decimal))?);
    }
    Ok(if like.entries().is_some() { Object::tuple(entries)? } else { entries.remove(0) })
}

fn critical(
    machine: &mut Machine,
    Objective { f, lost }: &Objective,
    variables: &Object,
) -> Result<Object> {
    let mut steps = machine.trace();
    let found = stationary_points(f, lost, &names(variables)?, &mut steps);
    explain(machine, steps)?;
    let mut members = Vec::new();
    for (values, turn) in found? {
        let kind = match turn {
            Turn::Minimum => "minimum",
            Turn::Maximum => "maximum",
            Turn::Saddle => "saddle",
            Turn::Undecided => "undecided",
        };
        members.push(Object::tuple([
            point(machine, values, variables, f.has_decimal())?,
            kind.into(),
        ])?);
    }
    Ok(Object::set(members)?)
}

fn gather(line: Line, conditions: &mut Vec<Condition>) -> Result<()> {
    match line.plain() {
        Line::Compare(left, relation, right) => {
            conditions.push(Condition(left.minus(&right)?, relation))
        }
        Line::All(lines) => lines.into_iter().try_for_each(|line| gather(line, conditions))?,
        Line::Either(lines) if lines.is_empty() => {
            return Err(Error::new("no point meets the conditions"));
        }
        _ => return Err(Error::new("needs conditions that are joined by `&`, without `or`")),
    }
    Ok(())
}

fn optimum(
    machine: &mut Machine,
    Objective { f, lost }: &Objective,
    given: &Object,
    variables: &Object,
    is_least: bool,
) -> Result<Object> {
    let (names, mut conditions) = (names(variables)?, Vec::new());
    for entry in given.entries().unwrap_or(std::slice::from_ref(given)) {
        let line = statement::line(&machine.tree(entry), machine.angle())?.ok_or_else(|| {
            Error::new(format!(
                "needs equations and inequalities, but got {}",
                machine.describe(entry)
            ))
        })?;
        gather(line, &mut conditions)?;
    }
    let is_decimal = f.has_decimal() || conditions.iter().any(|it| it.0.has_decimal());
    let (bounds, gaps): (Vec<Condition>, Vec<Condition>) =
        lost.iter().cloned().partition(|condition| condition.1.is_order());
    conditions.extend(bounds.into_iter().filter(|it| names.iter().any(|&x| !it.0.is_free_of(x))));
    // What is assumed of a variable is one more condition.
    let facts = machine.facts();
    for fact in facts.stated().iter().filter(|fact| names.iter().any(|&x| fact.mentions(x))) {
        match fact {
            Fact::Holds(condition) => conditions.push(condition.clone()),
            Fact::Whole(_) => {
                return Err(Error::new("needs real variables, but one is assumed to be whole"));
            }
            Fact::Every(_) => {}
        }
    }
    let facts: Facts = names.iter().fold(facts.clone(), |facts, &x| facts.without(x));
    let (mut steps, mut tableaus) = (machine.trace(), machine.trace());
    let problem = Problem::new(f, &conditions, &names, is_least)?;
    let found = facts.enforce(|| problem.solve(&mut steps, &mut tableaus));
    explain(machine, steps)?;
    tell_tableaus(machine, tableaus.into_steps(), is_least)?;
    let noun = if is_least { "minimum" } else { "maximum" };
    match found? {
        Optimum::At(values, value) => {
            let place: Vec<(Name, Expr)> = names.into_iter().zip(values.iter().cloned()).collect();
            for Condition(divisor, _) in gaps {
                if if_defined(divisor.substitute_all(&place))?.is_none_or(|it| it.is_zero()) {
                    return Err(crate::math::Error::undecided(format!(
                        "the {noun}: the formula has no value at its best candidate, where {} is 0",
                        machine.show(divisor)
                    ))
                    .into());
                }
            }

            let value = machine.unwatched(|machine| machine.settle(value, is_decimal))?;
            Ok(Object::tuple([point(machine, values, variables, is_decimal)?, value])?)
        }
        Optimum::Infeasible => Err(Error::new("no point meets the conditions")),
        Optimum::Unbounded => {
            Err(Error::new(format!("there is no {noun}: the values have no bound")))
        }
        Optimum::Missing => Err(Error::new(format!("there is no {noun}"))),
        Optimum::Approached(value) => Err(Error::new(format!(
            "there is no {noun}: the value {} is approached, but not reached",
            machine.show(value)
        ))),
        Optimum::Unproved(values, value) => {
            let point = point(machine, values, variables, is_decimal)?;
            Err(crate::math::Error::undecided(format!(
                "whether there is a {noun}; if there is, it is {} at {}",
                machine.show(value),
                machine.show(point)
            ))
            .into())
        }
    }
}

fn tell_tableaus(machine: &mut Machine, tableaus: Vec<Tableau>, is_least: bool) -> Result<()> {
    machine.explain(|_, why| {
        for Tableau { pivot, table, columns } in &tableaus {
            let name = |&(x, sign): &(Name, i64)| if sign < 0 { format!("-{x}") } else { x.to_string() };
            why.say(match pivot {
                Some((row, column)) => format!("Pivot on row {}, column {}:", row + 1, column + 1),
                None => format!(
                    "The problem is linear, so the simplex method {}. The columns are {}, none of them negative, then a slack for each condition, an artificial variable while no vertex is known, and the right sides. The objective follows the conditions.",
                    if is_least { "maximises its opposite" } else { "applies" },
                    listed(columns.iter().map(name), "and")
                ),
            });
            if table.height() * table.width() <= MOST_SHOWN {
                why.show(Object::of_grid(table)?);
            }
        }
        if !tableaus.is_empty() {
            why.say("A vertex is optimal when no entry of the objective's row is negative. Its entries under the slacks are then the shadow prices.");
        }
        Ok(())
    })
}
