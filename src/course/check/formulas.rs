//! Whether two formulas are equal.

use super::*;
use crate::course::meaning::{resolved, slope};

/// The variable of the integrals in a line that have no bounds.
pub fn integration_variable(tree: &Syntax) -> Option<Name> {
    operands(calls(tree, "integrate").first()?).get(1)?.as_name()
}

/// The values that are compared: of two antiderivatives, the derivatives.
pub fn compared(before: &Syntax, after: &Syntax) -> Result<(Expr, Expr)> {
    match integration_variable(before).or_else(|| integration_variable(after)) {
        Some(x) => Ok((slope(before, x, &[])?, slope(after, x, &[])?)),
        None => Ok((value(before)?, value(after)?)),
    }
}

pub fn change(before: &Syntax, after: &Syntax) -> Result<Change> {
    let (a, b) = compared(before, after)?;
    let conditions = |tree: &Syntax| domain(&resolved(tree)?, unit());
    let (old, new) = (conditions(before)?, conditions(after)?);
    let mut symbols = a.symbols();
    symbols.extend(b.symbols());
    old.iter().chain(&new).for_each(|condition| symbols.extend(condition.0.symbols()));
    let symbols = Vec::from_iter(symbols);
    // Single points may leave the domain, as they do when a fraction is widened. A whole range may not.
    let ranges = new.iter().filter(|it| it.1.is_order());
    let ranges: Vec<Condition> = ranges
        .map(|Condition(f, it)| {
            Condition(
                f.clone(),
                Relation::allowing(it.signs() | Relation::Equal.signs()).unwrap_or(*it),
            )
        })
        .collect();
    let given = Facts::in_force().given(old.clone());
    let is_equal = given.given(new.clone()).enforce(|| same(&a, &b))?;
    if is_equal && ranges.iter().all(|range| given.judge(range).is_yes()) {
        return Ok(Change::Same);
    }
    let mut samples: Vec<Values> = rounds(&symbols).map(|round| sample(&symbols, round)).collect();
    samples.extend(attempt(far_samples(&symbols, [before, after]))?.unwrap_or_default());
    for at in samples {
        if meets(&old, &at)? != Some(true) || !is_allowed(&at)? {
            continue;
        }
        let differs = match meets(&new, &at)? {
            Some(true) if !is_equal => {
                let values = attempt(a.substitute_all(&at))?.zip(attempt(b.substitute_all(&at))?);
                values.map(|(a, b)| a.equals(&b)).transpose()?.is_some_and(|it| it.is_no())
            }
            Some(false) => meets(&ranges, &at)? == Some(false),
            _ => false,
        };
        if differs {
            return Ok(Change::Differs(at));
        }
    }
    Ok(Change::Unknown)
}
