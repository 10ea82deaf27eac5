//! Sums and products of many numbers, whose term is compiled once.

use super::quick::{small, small_object};
use super::term::Term;
use super::{Entry, Error, Machine, Result};
use crate::budget;
use crate::math::Name;
use crate::math::expr::{Constant, Expr, Node};
use crate::object::{Angle, Object, Syntax};

impl Machine {
    /// Joins the values of `term` at `count` integers from `first` on with `+` or `*`.
    ///
    /// `None` unless they all are numbers. What `num` or a decimal will round is not built exactly.
    pub fn join_numbers(
        &mut self,
        operator: &str,
        (term, k): (&Expr, Name),
        (first, count): (&Object, usize),
        is_decimal: bool,
    ) -> Result<Option<Object>> {
        let range = small(first).and_then(|first| Some(first..first.checked_add(count as i64)?));
        let is_plain = !self.variables.has_extensions() && self.angle() == Angle::Radians;
        let (Some(range), Some(entry), true) =
            (range, self.registry.find(operator.into()), is_plain && !self.is_plodding())
        else {
            return Ok(None);
        };
        let mut work = |machine: &mut Self| {
            let rounds = machine.will_round(count as u64);
            let term = machine.term_of(term, k, rounds).ok_or_else(no_number)?;
            machine.with_locals([(k, small_object(0))], |machine| {
                machine.join_values(entry, &term, range.clone(), rounds)
            })
        };
        let outcome = self.unwatched(|machine| match is_decimal {
            true => machine.about_to_round(&mut work),
            false => work(machine),
        });
        match outcome {
            Err(error) if error.can_be_caught() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Exact values are joined in pairs, which keeps the operands of each step alike in size.
    fn join_values(
        &mut self,
        entry: &'static Entry,
        term: &Term,
        range: std::ops::Range<i64>,
        rounds: bool,
    ) -> Result<Object> {
        let (base, count) = (self.locals.len() - 1, range.clone().count());
        let mut parts: Vec<Object> = Vec::new();
        for (done, k) in range.enumerate() {
            budget::step(done, count)?;
            self.locals[base].1 = small_object(k);
            let mut value = self.term(term, base)?;
            let number = value.as_number().filter(|it| rounds || it.is_exact());
            let number = number.ok_or_else(no_number)?;
            if rounds && done == 0 {
                value = number.with_decimal(true).into();
            }
            for _ in 0..if rounds { 1 } else { done.trailing_ones() } {
                if let Some(earlier) = parts.pop() {
                    value = self.combine(entry, earlier, value)?;
                }
            }
            parts.push(value);
        }
        let last = parts.pop().ok_or_else(no_number)?;
        parts.into_iter().rev().try_fold(last, |all, earlier| self.combine(entry, earlier, all))
    }

    /// A normal form in `k` as a term; `None` if it has a part that is not arithmetic.
    fn term_of(&mut self, expr: &Expr, k: Name, rounds: bool) -> Option<Term> {
        if expr.is_constant() {
            let is_rounded = rounds && expr.as_number().is_none();
            let value = if is_rounded { self.decimal_value(expr).ok()? } else { expr.clone() };
            return Some(Term::Constant(value.into()));
        }
        let (word, parts): (&str, Vec<&Expr>) = match expr.node() {
            Node::Symbol(name) => return (*name == k).then_some(Term::Local(0)),
            Node::Sum(_) => ("+", expr.children().collect()),
            Node::Product(_) => ("*", expr.children().collect()),
            Node::Power(base, exponent) if base.is(Constant::E) => ("exp", vec![exponent]),
            Node::Power(base, exponent) => ("^", vec![base, exponent]),
            Node::Call(function, arguments) => (function.name(), arguments.iter().collect()),
            _ => return None,
        };
        let entry = self.registry.find(word.into())?;
        let terms: Box<[Term]> =
            parts.into_iter().map(|part| self.term_of(part, k, rounds)).collect::<Option<_>>()?;
        match (entry.quick, terms.len()) {
            (Some(quick), 2) => Some(Term::Pair(quick, entry, terms.try_into().ok()?)),
            (_, count) if count == entry.arity => Some(Term::Word(entry, terms)),
            (_, count) if matches!(word, "+" | "*") => {
                Some(Term::Run(terms, vec![entry; count - 1].into()))
            }
            _ => None,
        }
    }

    /// Evaluates a typed formula for one value of `k` after another, with `work` given the means.
    pub fn with_formula_in<T>(
        &mut self,
        k: Name,
        tree: &Syntax,
        work: impl FnOnce(&mut Self, &dyn Fn(&mut Self, Object) -> Result<Object>) -> T,
    ) -> T {
        let term = Term::compile(tree, &[k], self);
        work(self, &|machine, value| {
            let base = machine.locals.len();
            machine.with_locals([(k, value)], |machine| machine.evaluate_term(&term, tree, base))
        })
    }
}

fn no_number() -> Error {
    Error::new("a term is no number")
}
