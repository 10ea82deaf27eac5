//! Whether one line follows from another. The course's own steps and a student's are judged alike.

mod formulas;
mod report;
mod sets;
mod slips;
mod statements;

pub use report::{Mark, lines_of, mark, premise, report};
pub use sets::zeros;
pub use statements::{both_signs, change, have_same_zeros, holds, linear_row, reals, symbols};

use super::*;
use crate::math::expr::Line;
use crate::object::statement;

/// A value for each symbol.
pub type Values = Vec<(Name, Expr)>;

#[derive(Clone, Debug)]
pub enum Change {
    /// The same value, or the same solutions.
    Same,
    /// Formulas that differ here, or of which only the first has a value.
    Differs(Values),
    /// A solution of the first line only.
    Lost(Values),
    /// A solution of the second line only. It may be proved that none was lost.
    Gained {
        at: Values,
        is_all_kept: bool,
    },
    Unknown,
}

/// Values to try: whole ones first, which make the plainest counterexamples.
const SAMPLES: [(i64, i64); 12] = [
    (2, 1),
    (3, 1),
    (1, 1),
    (-1, 1),
    (-2, 1),
    (0, 1),
    (5, 1),
    (1, 2),
    (-1, 3),
    (-7, 1),
    (9, 4),
    (100, 1),
];

/// The sample with this number. Two symbols get different values, and in later rounds in other pairings.
fn sample(symbols: &[Name], round: usize) -> Values {
    let at = |place: usize| SAMPLES[(round + place * (1 + round / SAMPLES.len())) % SAMPLES.len()];
    symbols
        .iter()
        .enumerate()
        .map(|(place, &x)| (x, Expr::ratio(at(place).0, at(place).1)))
        .collect()
}

/// Two samples beyond every place where the numbers in the formulas could put a change of sign.
fn far_samples(symbols: &[Name], trees: [&Syntax; 2]) -> Result<Vec<Values>> {
    let mut far = Expr::from(2);
    for number in trees[0].walk().chain(trees[1].walk()).filter(|it| it.as_leaf().is_some()) {
        let size = rational(number).filter(|it| !it.is_zero()).map(|it| it.abs());
        if let Some(size) = size.filter(|_| far.as_integer().is_some_and(|it| it.bits() < 40)) {
            far = calc!("far*ceil(max(size, 1/size))", far, size)?;
        }
    }
    let at = |far: &Expr| symbols.iter().map(|&x| (x, far.clone())).collect();
    Ok(vec![at(&far), at(&far.negated()?)])
}

fn rounds(symbols: &[Name]) -> std::ops::Range<usize> {
    0..(SAMPLES.len() * symbols.len().min(3)).max(1)
}

/// Whether the conditions hold at a point, if that is decided.
pub fn meets(conditions: &[Condition], at: &Values) -> Result<Option<bool>> {
    for Condition(f, relation) in conditions {
        let Some(f) = crate::math::if_defined(f.substitute_all(at))? else {
            return Ok(Some(false));
        };
        match Facts::in_force().judge(&Condition(f, *relation)).known() {
            Some(true) => {}
            other => return Ok(other),
        }
    }
    Ok(Some(true))
}

/// Whether the assumptions allow these values.
fn is_allowed(at: &Values) -> Result<bool> {
    let facts = Facts::in_force();
    let equations =
        at.iter().map(|(x, it)| Ok(Condition(Expr::symbol(*x).minus(it)?, Relation::Equal)));
    Ok(facts.is_empty() || !facts.given(equations.collect::<Result<Vec<_>>>()?).are_contradictory())
}

pub fn is_statement(tree: &Syntax) -> bool {
    let is_truth = |name: Name| name.spells("true") || name.spells("false");
    tree.op().is_some_and(|op| op.priority() <= Op::Less.priority() && op != Op::Then)
        || tree.as_name().is_some_and(is_truth)
}

pub fn written(line: &Line) -> Syntax {
    statement::write(line, &|side| side.written())
}

/// The comparison with its sides swapped.
pub fn mirrored(op: Op) -> Op {
    statement::relation_of(op).map_or(op, |relation| statement::operator_of(relation.mirrored()))
}

/// What happens from one formula to the next, or from one statement to the next.
pub fn step(before: &Syntax, after: &Syntax) -> Result<Change> {
    match (is_statement(before), is_statement(after)) {
        (true, true) => change(before, after, statements::counter(before, after)?),
        (false, false) => formulas::change(before, after),
        _ => Ok(Change::Unknown),
    }
}
