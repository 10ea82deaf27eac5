//! Formulas of logic as syntax trees, which read back as the same formulas.

use super::commands::triple_tree;
use super::reading::CONNECTIVES;
use crate::budget::{self, Stop};
use crate::math::Name;
use crate::math::logic::{Connective, Formula, Quantifier, Sequent, Shape, Symbol, Term};
use crate::object::{Syntax, Truth};
use crate::syntax::BRACKETS;
use crate::syntax::{Bracket, Node, Op, Position, Tree};

pub fn tree(formula: &Formula) -> Result<Syntax, Stop> {
    Writer::default().formula(formula)
}

/// Without brackets inside a row of `&` or of `or`.
pub fn flat_tree(formula: &Formula) -> Result<Syntax, Stop> {
    Writer { flattens: true, ..Writer::default() }.formula(formula)
}

pub fn sequent_tree(sequent: &Sequent) -> Result<Syntax, Stop> {
    let assumptions = sequent.assumptions().iter().map(tree).collect::<Result<_, _>>()?;
    Ok(Tree::infix(Op::Proves, Tree::list(Bracket::Tuple, assumptions), tree(&sequent.claim)?))
}

pub fn term_tree(term: &Term) -> Syntax {
    Writer::default().term(term)
}

#[derive(Default)]
struct Writer {
    /// The variables of quantifiers, and the indices of sums, innermost last.
    bound: Vec<Name>,
    indices: Vec<Name>,
    flattens: bool,
}

impl Writer {
    fn formula(&mut self, formula: &Formula) -> Result<Syntax, Stop> {
        budget::descend()?;
        Ok(match formula.shape() {
            Shape::Constant(value) => Tree::name(Truth::from(*value).name()),
            _ if let Some(name) = formula.as_variable() => Tree::name(name),
            Shape::Atom(Symbol::Triple(triple), _) => triple_tree(triple)?,
            Shape::Atom(Symbol::Program(program), _)
                if let Some(tree) = program.written.0.downcast_ref::<Syntax>() =>
            {
                tree.clone()
            }
            Shape::Atom(symbol, arguments) => self.applied(symbol, arguments),
            Shape::Not(inner) => {
                let inner = self.formula(inner)?;
                match inner.node() {
                    Node::Infix(Op::Equal, a, b) => Tree::infix(Op::NotEqual, a.clone(), b.clone()),
                    Node::Infix(Op::In, a, b) => Tree::infix(Op::NotIn, a.clone(), b.clone()),
                    _ => Tree::prefix(Op::Not, inner),
                }
            }
            Shape::Binary(connective, a, b) => {
                let op = CONNECTIVES
                    .iter()
                    .find(|known| known.1 == *connective)
                    .map_or(Op::And, |known| known.0);
                let mut operands = match self.flattens && matches!(op, Op::And | Op::Or) {
                    true => formula.operands(*connective).collect(),
                    false => vec![a, b],
                };
                let first = self.formula(operands.remove(0))?;
                operands.into_iter().try_fold(first, |left, right| {
                    Ok(Tree::infix(op, left, self.formula(right)?))
                })?
            }
            Shape::Quantified(quantifier, label, body) => {
                self.quantified(*quantifier, label.0, body)?
            }
        })
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        label: Name,
        body: &Formula,
    ) -> Result<Syntax, Stop> {
        let taken = body.names();
        let name = label.fresh(|name| taken.contains(&name) || self.bound.contains(&name));
        let (op, guard) = match quantifier {
            Quantifier::ForAll => (Op::ForAll, Connective::Implies),
            Quantifier::Exists => (Op::Exists, Connective::And),
        };
        self.bound.push(name);
        let (pattern, body) = match body.sides(guard).filter(|(condition, _)| is_domain(condition))
        {
            Some((condition, rest)) => (self.formula(condition)?, self.formula(rest)?),
            None => (Tree::name(name), self.formula(body)?),
        };
        self.bound.pop();
        Ok(Tree::prefix(op, Tree::infix(Op::Colon, pattern, body)))
    }

    fn term(&mut self, term: &Term) -> Syntax {
        match term {
            Term::Bound(index) => named(&self.bound, *index),
            Term::Free(name) => Tree::name(*name),
            Term::Apply(symbol, arguments) => self.applied(symbol, arguments),
        }
    }

    fn applied(&mut self, symbol: &Symbol, arguments: &[Term]) -> Syntax {
        if let (Symbol::Series { is_sum, label }, [from, to, body]) = (symbol, arguments) {
            let (from, to, taken) = (
                self.term(from),
                self.term(to),
                [&body.variables()[..], &self.bound[..], &self.indices[..]].concat(),
            );
            let index = label.0.fresh(|name| taken.contains(&name));
            self.indices.push(index);
            let body = self.term(body);
            self.indices.pop();
            return Tree::call(
                if *is_sum { "sum" } else { "product" },
                vec![from, to, body, Tree::name(index)],
            );
        }
        let arguments: Vec<Syntax> = arguments.iter().map(|argument| self.term(argument)).collect();
        let sign = match symbol {
            Symbol::Name(name) => return Tree::call(*name, arguments),
            Symbol::Numeral(number) => return Tree::leaf(number.as_ref().clone()),
            Symbol::Index(index) => return named(&self.indices, *index),
            Symbol::Sign(sign) => sign.as_str(),
            Symbol::Series { .. } | Symbol::Triple(_) | Symbol::Program(_) => "(,)",
        };
        match arguments.as_slice() {
            [a, b] if let Some(op) = Op::spelled(sign, Position::Infix) => {
                Tree::infix(op, a.clone(), b.clone())
            }
            [a] if let Some(op) = Op::spelled(sign, Position::Prefix) => {
                Tree::prefix(op, a.clone())
            }
            [a] if let Some(op) = Op::spelled(sign, Position::Postfix) => {
                Tree::new(Node::Postfix(op, a.clone()))
            }
            _ => Tree::list(
                BRACKETS.iter().find(|known| known.0 == sign).map_or(Bracket::Tuple, |it| it.1),
                arguments,
            ),
        }
    }
}

/// A bound variable by its number. In a part that is shown without its binder it has no name of its own.
fn named(names: &[Name], index: usize) -> Syntax {
    Tree::name(names.iter().nth_back(index).copied().unwrap_or_else(|| "k".into()))
}

/// Whether this is `x in S` for the innermost variable, with an `S` that does not depend on it.
fn is_domain(condition: &Formula) -> bool {
    matches!(condition.shape(), Shape::Atom(Symbol::Sign(sign), terms) if sign.as_str() == Op::In.ascii()
        && matches!(&terms[..], [Term::Bound(0), set] if set.walk().all(|term| *term != Term::Bound(0))))
}
