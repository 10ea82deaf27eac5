//! Normal forms. Each is equivalent to the formula, and brings in no new variable.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Connective::{And, Iff, Or};
use super::Quantifier::{Exists, ForAll};
use super::{Connective, Formula, Shape};
use crate::budget::{self, Limit, Stop};
use crate::math::Ordered;

/// The formula in `&`, `or` and quantifiers, with `not` only on relations.
pub fn negation_normal_form(formula: &Formula) -> Result<Formula, Stop> {
    let [_, form] = both_forms(formula)?;
    Limit::Entries.check(form.size()).map(|()| form)
}

/// The normal forms of the negation and of the formula. Making both at once visits the sides of a `<=>` once.
fn both_forms(formula: &Formula) -> Result<[Formula; 2], Stop> {
    budget::descend()?;
    Ok(match formula.shape() {
        Shape::Constant(value) => [Formula::constant(!value), formula.clone()],
        Shape::Atom(..) => [!formula, formula.clone()],
        Shape::Not(inner) => both_forms(inner).map(|[no, yes]| [yes, no])?,
        Shape::Quantified(quantifier, label, body) => {
            let [no, yes] = both_forms(body)?;
            [
                if *quantifier == ForAll { Exists } else { ForAll }.over(label.0, no),
                quantifier.over(label.0, yes),
            ]
        }
        Shape::Binary(connective, a, b) => {
            let (a, b) = (both_forms(a)?, both_forms(b)?);
            let sides = |join, left: bool, right: bool| {
                joined(join, &a[usize::from(left)], &b[usize::from(right)])
            };
            [false, true].map(|value| match connective.deciding() {
                Some((left, right, whole)) if whole == value => sides(Or, left, right),
                Some((left, right, _)) => sides(And, !left, !right),
                None => {
                    let agree = (*connective == Iff) == value;
                    joined(Or, &sides(And, true, agree), &sides(And, false, !agree))
                }
            })
        }
    })
}

/// `a & b` or `a or b`, without a constant side.
fn joined(connective: Connective, a: &Formula, b: &Formula) -> Formula {
    match (a.shape(), b.shape()) {
        (Shape::Constant(value), _) => if *value == (connective == And) { b } else { a }.clone(),
        (_, Shape::Constant(_)) => joined(connective, b, a),
        _ => connective.join(a, b),
    }
}

/// The place of an atom, and whether it is affirmed.
type Literal = (u32, bool);
type Rows = Vec<Vec<Literal>>;

/// A conjunction of disjunctions of literals, or the other way round.
pub struct Clauses {
    pub atoms: Vec<Formula>,
    pub rows: Rows,
}

impl Clauses {
    /// The clauses just as they stand, if the formula is a conjunction of clauses.
    pub fn as_written(formula: &Formula) -> Option<Self> {
        let atoms = formula.atoms();
        let places: FxHashMap<&Formula, u32> = atoms.iter().zip(0..).collect();
        let literal =
            |it: &Formula| Some((*places.get(it.negated().unwrap_or(it))?, it.negated().is_none()));
        let clause = |it: &Formula| {
            it.operands(Or)
                .filter(|it| *it.shape() != Shape::Constant(false))
                .map(literal)
                .collect()
        };
        let rows = formula.operands(And).map(clause).collect::<Option<_>>()?;
        Some(Self { atoms, rows })
    }

    pub fn conjunctive(formula: &Formula) -> Result<Self, Stop> {
        Self::distributed(formula, true)
    }

    /// The clauses of the negation, with each literal negated in turn.
    pub fn disjunctive(formula: &Formula) -> Result<Self, Stop> {
        let mut form = Self::distributed(formula, false)?;
        form.rows.iter_mut().flatten().for_each(|literal| literal.1 ^= true);
        Ok(form)
    }

    fn distributed(formula: &Formula, value: bool) -> Result<Self, Stop> {
        let atoms = formula.atoms();
        let mut distributor =
            Distributor { places: atoms.iter().zip(0..).collect(), known: FxHashMap::default() };
        let rows = distributor.clauses(formula, value)?.to_vec();
        Ok(Self { atoms, rows })
    }
}

struct Distributor<'a> {
    places: FxHashMap<&'a Formula, u32>,
    known: FxHashMap<(&'a Formula, bool), Rc<Rows>>,
}

impl<'a> Distributor<'a> {
    /// The clauses that say that the formula has this value.
    fn clauses(&mut self, formula: &'a Formula, value: bool) -> Result<Rc<Rows>, Stop> {
        budget::descend()?;
        if let Some(known) = self.known.get(&(formula, value)) {
            return Ok(known.clone());
        }
        let rows = match formula.shape() {
            Shape::Constant(own) => vec![Vec::new(); usize::from(*own != value)],
            Shape::Not(inner) => return self.clauses(inner, !value),
            Shape::Binary(connective, a, b) => reduced(match connective.deciding() {
                Some((left, right, whole)) if whole == value => {
                    self.either((a, left), (b, right))?
                }
                Some((left, right, _)) => {
                    [&self.clauses(a, !left)?[..], &self.clauses(b, !right)?[..]].concat()
                }
                None => {
                    let agree = (*connective == Iff) == value;
                    [self.either((a, false), (b, agree))?, self.either((a, true), (b, !agree))?]
                        .concat()
                }
            })?,
            _ => vec![vec![(self.places[formula], value)]],
        };
        Ok(self.known.entry((formula, value)).or_insert(Rc::new(rows)).clone())
    }

    /// Distributes `or` over `&`, leaving out the clauses that have a literal and its negation.
    fn either(&mut self, a: (&'a Formula, bool), b: (&'a Formula, bool)) -> Result<Rows, Stop> {
        let (a, b, mut rows, mut size) =
            (self.clauses(a.0, a.1)?, self.clauses(b.0, b.1)?, Vec::new(), 0);
        for (left, right) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
            budget::poll()?;
            let mut row = [&left[..], right].concat();
            row.sort_unstable();
            row.dedup();
            if row.windows(2).all(|pair| pair[0].0 != pair[1].0) {
                size += row.len();
                Limit::Entries.check(size)?;
                rows.push(row);
            }
        }
        Ok(rows)
    }
}

/// Sorts the clauses, and drops each that contains another.
fn reduced(mut rows: Rows) -> Result<Rows, Stop> {
    /// Comparing all pairs of more clauses than this would take longer than it is worth.
    const MOST_COMPARED: usize = 4_000;
    Limit::Entries.check(rows.iter().map(Vec::len).sum())?;
    rows.order();
    rows.dedup();
    if rows.len() > MOST_COMPARED {
        return Ok(rows);
    }
    let contains = |long: &Vec<Literal>, short: &Vec<Literal>| {
        short.len() < long.len() && short.iter().all(|literal| long.binary_search(literal).is_ok())
    };
    Ok(rows.iter().filter(|row| !rows.iter().any(|other| contains(row, other))).cloned().collect())
}
