//! Finite models, and truth in them.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Formula, Quantifier, Shape, Symbol, Term};
use crate::math::Name;

/// Its things are the numbers below `size`. A relation that is not listed is false, and a value that is not is 0.
#[derive(Debug, Default)]
pub struct Model {
    pub size: usize,
    pub variables: FxHashMap<Name, usize>,
    pub functions: FxHashMap<(Symbol, Vec<usize>), usize>,
    pub relations: FxHashSet<(Symbol, Vec<usize>)>,
}

impl Model {
    fn values(&self, terms: &[Term], bound: &[usize]) -> Vec<usize> {
        terms.iter().map(|term| self.value(term, bound)).collect()
    }

    fn value(&self, term: &Term, bound: &[usize]) -> usize {
        let value = match term {
            Term::Bound(index) => bound.iter().nth_back(*index),
            Term::Free(name) => self.variables.get(name),
            Term::Apply(symbol, arguments) => {
                self.functions.get(&(symbol.clone(), self.values(arguments, bound)))
            }
        };
        value.copied().unwrap_or(0)
    }

    /// `bound` has the values of the bound variables, innermost last. `None` once `fuel` has run out.
    pub fn holds(
        &self,
        formula: &Formula,
        bound: &mut Vec<usize>,
        fuel: &Cell<usize>,
    ) -> Option<bool> {
        fuel.set(fuel.get().checked_sub(1)?);
        Some(match formula.shape() {
            Shape::Constant(value) => *value,
            _ if let Some((s, t)) = formula.as_equation() => {
                self.value(s, bound) == self.value(t, bound)
            }
            Shape::Atom(symbol, arguments) => {
                self.relations.contains(&(symbol.clone(), self.values(arguments, bound)))
            }
            Shape::Not(inner) => !self.holds(inner, bound, fuel)?,
            Shape::Binary(connective, a, b) => {
                match (self.holds(a, bound, fuel)?, connective.deciding()) {
                    (a, Some((left, _, whole))) if a == left => whole,
                    (a, _) => connective.of(a, self.holds(b, bound, fuel)?),
                }
            }
            Shape::Quantified(quantifier, _, body) => {
                let deciding = *quantifier == Quantifier::Exists;
                for thing in 0..self.size {
                    bound.push(thing);
                    let value = self.holds(body, bound, fuel);
                    bound.pop();
                    if value? == deciding {
                        return Some(deciding);
                    }
                }
                !deciding
            }
        })
    }
}
