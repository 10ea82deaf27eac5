//! Integrals. A plan is made first, so that no method is shown that leads nowhere.

mod bounded;
mod parts;
mod plan;
mod standard;
mod substitution;
mod waves;

pub use bounded::definite;

use super::*;
use crate::course::meaning::Abbreviation;
use plan::{Move, Planner};

pub fn integrate(f: &Syntax, x: Name, answer: &Syntax) -> Lesson {
    need(!value(answer)?.any(&Expr::is_held))?;
    if let Some(parts) = attempt(indefinite(f, x, answer))? {
        return Ok(parts);
    }
    // A table of integrals takes the `a` of `a^2 - x^2` to be positive.
    let is_squared = |a: &Name| *a != x && f.walk().any(|it| *it == form!("a^2", a));
    let squared: Vec<Name> = check::symbols(f)?.into_iter().filter(is_squared).collect();
    need(!squared.is_empty())?;
    let positive = squared.iter().map(|&a| Condition(Expr::symbol(a), Relation::Greater));
    let parts = Facts::in_force().given(positive).enforce(|| indefinite(f, x, answer))?;
    let named = listed(squared.iter().map(|a| format!("{a} > 0")).collect());
    Ok([vec![sentence(format!("Take {named}."))], parts].concat())
}

/// With what the facts in force make of it, as `a` of `abs(a)`.
fn evaluated(f: Result<Expr>) -> Result<Expr> {
    Facts::in_force().evaluate(&f?)
}

fn indefinite(f: &Syntax, x: Name, answer: &Syntax) -> Lesson {
    let mut working = primitive(f, x, Some(letter("C K", &|name| name == x || has(f, name))))?;
    if are_reordered(&working.line(), answer) || same(&value(&working.line())?, &value(answer)?)? {
        working.reach("regroup", answer)?;
    } else {
        working.equate(answer)?;
    }
    working.lesson()
}

fn held(f: &dyn Written, x: Name) -> Syntax {
    form!("integrate(f, x)", f = f.written(), x)
}

/// The integrand and the variable of a held integral.
fn opened(integral: &Syntax) -> Result<(Expr, Name)> {
    let [f, x] = operands(integral)[..] else { return unfit() };
    Ok((value(f)?, x.as_name().fit()?))
}

/// The chain to an antiderivative.
fn primitive(f: &Syntax, x: Name, constant: Option<Name>) -> Result<Working> {
    let own = value(f)?;
    let mut planner = Planner::new(&own, x)?;
    let mut working = Working::integrating(f, x, constant)?;
    if !is_settled(f)? && !is_sum(f) {
        working.step("tidy the integrand", held(&own, x))?;
    }
    carry_out(&mut working, &mut planner, x)?;
    Ok(working)
}

fn carry_out(working: &mut Working, planner: &mut Planner, x: Name) -> Result<()> {
    const MOST_ROUNDS: usize = 40;
    let (mut letters, mut variables) = (Vec::<Abbreviation>::new(), vec![x]);
    // Each round plans a move for every integral in the line. Sums are split first, and moves that
    // finish an integral wait to be taken together.
    for _ in 0..MOST_ROUNDS {
        let (line, mut moves) = (working.line(), Vec::new());
        for integral in calls(&line, "integrate") {
            let (f, variable) = opened(&integral)?;
            moves.push((integral, planner.plan(&f, variable)?.fit()?));
        }
        let is_alone = moves.len() == 1;
        let is_last = |step: &Move| {
            step.stages.0.len() == 1
                && step.stages.end().is_some_and(|end| calls(end, "integrate").is_empty())
        };
        let next = moves
            .iter()
            .find(|(_, step)| step.is_linear)
            .or_else(|| moves.iter().find(|(_, step)| !is_last(step)));
        match next {
            None if moves.is_empty() => break,
            None => working.follow(all_at_once(&line, &moves))?,
            Some((_, step)) if step.is_linear => {
                moves.retain(|(_, step)| step.is_linear);
                let stages = all_at_once(&line, &moves);
                let spread = spread(stages.end().fit()?, &variables)?;
                working.follow(stages.inside(&|_| spread.clone()))?
            }
            // A substitution in one of several integrals is worked out aside.
            Some((integral, step)) if step.letter.is_some() && !is_alone => {
                let (f, variable) = opened(integral)?;
                let mut inner = Working::integrating(&f.written(), variable, None)?;
                carry_out(&mut inner, planner, variable)?;
                let rule = said!("work out {integral} by substitution", integral);
                working.rewrite(integral, stage(rule, inner.line()).with(inner.parts()))?
            }
            Some((integral, step)) => {
                if let Some(letter) = &step.letter {
                    working.abbreviate(letter.clone());
                    variables.push(letter.name);
                    letters.push(letter.clone());
                }
                working.rewrite(integral, step.stages.clone())?
            }
        }
    }
    // No integral is left: tidy, and put the letters back, the last first.
    need(calls(&working.line(), "integrate").is_empty())?;
    let line = spread(&working.line(), &variables)?;
    if letters.is_empty() || !are_regrouped(&line, &working.line()) {
        working.step("tidy", line)?;
    }
    for letter in letters.iter().rev() {
        let (name, own) = (letter.name, &letter.value);
        if letter.triangle.is_some() {
            let (old, new) = (form!("sin(2*name)", name), form!("2*sin(name)*cos(name)", name));
            let line = replaced(&working.line(), &old, &new);
            attempt(working.step(said!("double angle: {old} = {new}", old, new), line))?;
        }
        working.follow(match &letter.triangle {
            None => {
                stage(said!("put back {name} = {own}", name, own), put(&working.line(), name, own))
            }
            Some((sine, cosine)) => stage(
                said!(
                    "put back {name} = {own}, with sin({name}) = {sine} and cos({name}) = {cosine}",
                    name,
                    own,
                    sine,
                    cosine
                ),
                spread(&letter.put_back(&value(&working.line())?)?.written(), &variables)?,
            ),
        })?;
    }
    let tidied = Facts::in_force().evaluate(&value(&working.line())?)?.written();
    if !are_reordered(&tidied, &working.line()) {
        let has_lost_bars = calls(&tidied, "abs").len() < calls(&working.line(), "abs").len();
        working.step(
            if has_lost_bars { "tidy; what is positive needs no bars" } else { "tidy" },
            tidied,
        )?;
    }
    Ok(())
}

/// One step for moves of one stage each.
fn all_at_once(line: &Syntax, moves: &[(Syntax, Move)]) -> Stages {
    let (mut line, mut rules) = (line.clone(), Vec::<&str>::new());
    for (integral, step) in moves {
        for own in &step.stages.0 {
            line = neat(&replaced(&line, integral, &own.line));
            rules.extend((!rules.contains(&own.rule.as_str())).then_some(own.rule.as_str()));
        }
    }
    stage(rules.join("; "), line)
}

/// With the constant factors multiplied into the brackets that they stand before.
fn spread(line: &Syntax, variables: &[Name]) -> Result<Syntax> {
    fn gather(
        tree: &Syntax,
        factor: &Expr,
        variables: &[Name],
        all: &mut Vec<Syntax>,
    ) -> Result<()> {
        for term in terms(tree) {
            let (constant, rest) =
                Factors::of(&term).split(&|it| variables.iter().any(|&x| has(it, x)));
            let (factor, rest) = (factor.times(&value(&constant.written())?)?, rest.written());
            match calls(&rest, "integrate").is_empty() {
                _ if is_sum(&rest) => gather(&rest, &factor, variables, all)?,
                true => all.push(factor.times(&value(&rest)?)?.written()),
                false => all.push(scaled(&factor, &rest)),
            }
        }
        Ok(())
    }
    let mut all = Vec::new();
    gather(line, &Expr::one(), variables, &mut all)?;
    Ok(sum(&all))
}

/// `2*x dx`.
fn differential(slope: &Expr, x: Name) -> String {
    match slope.written() {
        _ if slope.is_one() => format!("d{x}"),
        tree if is_sum(&tree) => format!("({}) d{x}", shown(&tree)),
        tree => format!("{} d{x}", shown(&tree)),
    }
}
