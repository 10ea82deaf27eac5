//! Syntax trees as formulas of logic. Nothing is evaluated, and no name means anything but `true` and `false`.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::budget;
use crate::math::logic::{Connective, Formula, Label, Quantifier, Sequent, Shape, Symbol, Term};
use crate::math::{Error, Name, Result};
use crate::object::{Object, Syntax};
use crate::syntax::BRACKETS;
use crate::syntax::{Node, Op};

pub(super) const CONNECTIVES: [(Op, Connective); 5] = [
    (Op::And, Connective::And),
    (Op::Or, Connective::Or),
    (Op::Implies, Connective::Implies),
    (Op::Iff, Connective::Iff),
    (Op::Xor, Connective::Xor),
];

/// The algorithms recurse along a row of operands, so it counts as nesting.
const MOST_DEPTH: usize = 2_000;

pub struct Reader {
    /// Innermost last.
    bound: Vec<Name>,
    /// The indices of the sums and products around a term, innermost last.
    indices: Vec<Name>,
    depth: usize,
    regroups: bool,
    /// The names that stand as statements.
    letters: BTreeSet<Name>,
}

impl Reader {
    /// For proofs, where the grouping of `a & b & c` matters.
    pub fn exact() -> Self {
        Self {
            bound: Vec::new(),
            indices: Vec::new(),
            depth: 0,
            regroups: false,
            letters: BTreeSet::new(),
        }
    }

    /// For questions of truth, where it does not, so that a row may have any length.
    pub fn regrouping() -> Self {
        Self { regroups: true, ..Self::exact() }
    }

    /// Reads `a, b |- c` or `a, b |= c`. Any other statement is a claim without assumptions.
    pub fn sequent(&mut self, tree: &Syntax) -> Result<Sequent> {
        let (assumptions, claim) = match tree.node() {
            Node::Infix(Op::Proves | Op::Entails, assumptions, claim) => {
                (assumptions.entries(), claim)
            }
            _ => (&[][..], tree),
        };
        self.letters = letters(tree);
        let assumptions = with_shared_sets(assumptions, &|name| is_operand(name, tree));
        Ok(Sequent::new(&self.statements(&assumptions)?, &self.statement(claim)?))
    }

    fn statements<'a>(
        &mut self,
        trees: impl IntoIterator<Item = &'a Syntax>,
    ) -> Result<Vec<Formula>> {
        trees.into_iter().map(|tree| self.statement(tree)).collect()
    }

    fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        budget::descend()?;
        if self.depth == MOST_DEPTH {
            return Err(Error::invalid(
                "past the limit of 2,000 operators above one another in a formula of logic",
            ));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    pub fn statement(&mut self, tree: &Syntax) -> Result<Formula> {
        if self.depth == 0 {
            self.letters.extend(letters(tree));
        }
        self.deeper(|reader| reader.top(tree))
    }

    fn top(&mut self, tree: &Syntax) -> Result<Formula> {
        let atom = |symbol, arguments| Formula::new(Shape::Atom(symbol, arguments));
        Ok(match tree.node() {
            Node::Quote(inner) => self.statement(inner)?,
            Node::Name(name) if name.spells("true") || name.spells("false") => {
                Formula::constant(name.spells("true"))
            }
            Node::Name(name) if name.spells("undefined") => {
                return Err(Error::invalid(
                    "this needs statements that are true or false, but got `undefined`",
                ));
            }
            Node::Name(name) => atom(self.unbound(*name, "a statement")?, Arc::default()),
            // Connectives and quantifiers.
            Node::Prefix(Op::Not, inner) => !&self.statement(inner)?,
            Node::Prefix(op, inner)
                if let (true, Some((pattern, body))) =
                    (op.is_quantifier(), inner.operands(Op::Colon)) =>
            {
                self.quantified(*op, pattern.entries(), body)?
            }
            Node::Infix(op, a, b)
                if let Some(&(_, connective)) = CONNECTIVES.iter().find(|known| known.0 == *op) =>
            {
                if self.regroups && matches!(op, Op::And | Op::Or | Op::Xor) {
                    let (first, rest) = tree.run();
                    Formula::balanced(
                        connective,
                        &self.statements([first].into_iter().chain(rest.iter().map(|it| it.1)))?,
                    )
                } else {
                    connective.join(&self.statement(a)?, &self.statement(b)?)
                }
            }
            // Beside a letter that stands for a statement, `=` is a connective too.
            Node::Infix(op @ (Op::Equal | Op::NotEqual), a, b)
                if [a, b].iter().any(|side| {
                    side.as_name().is_some_and(|name| self.letters.contains(&name))
                }) =>
            {
                let connective = if *op == Op::Equal { Connective::Iff } else { Connective::Xor };
                connective.join(&self.statement(a)?, &self.statement(b)?)
            }
            // Comparisons, triples and relations.
            _ if let Some(sides) = tree.compared_sides()
                && !sides[..2].iter().all(|side| side.1.is_order())
                && let Some(chain) = Syntax::chained(&sides) =>
            {
                self.statement(&chain)?
            }
            Node::Infix(Op::NotEqual, a, b) => !&atom(sign(Op::Equal), self.terms([a, b])?),
            Node::Infix(Op::NotIn, a, b) => !&atom(sign(Op::In), self.terms([a, b])?),
            Node::Infix(op, a, b) if op.is_comparison() || op.priority() == Op::In.priority() => {
                atom(sign(*op), self.terms([a, b])?)
            }
            _ if self.bound.is_empty()
                && let Some(triple) = self.triple(tree)? =>
            {
                triple
            }
            _ if let Some((name, arguments @ [_, ..])) = tree.as_call() => {
                atom(self.unbound(name, "a relation")?, self.terms(arguments)?)
            }
            _ => return Err(misplaced(tree, "a statement")),
        })
    }

    /// `forall x in S : p` is `forall x : x in S => p`, and `exists x in S : p` is `exists x : x in S & p`.
    /// So too with a comparison for `in`.
    fn quantified(&mut self, op: Op, variables: &[Syntax], body: &Syntax) -> Result<Formula> {
        let Some((variable, others)) = variables.split_first() else { return self.statement(body) };
        let (name, domain) = match variable.node() {
            Node::Infix(op, name, domain) if *op == Op::In || op.is_comparison() => {
                (name, Some(domain))
            }
            _ => (variable, None),
        };
        let name = name.as_name().ok_or_else(|| misplaced(name, "the variable of a quantifier"))?;
        if domain.is_some_and(|domain| domain.free_names().contains(&name)) {
            return Err(Error::invalid(format!(
                "`{name}` stands in its own domain; give the variable another name"
            )));
        }
        let (quantifier, connective) = match op {
            Op::ForAll => (Quantifier::ForAll, Connective::Implies),
            _ => (Quantifier::Exists, Connective::And),
        };
        self.bound.push(name);
        let body = self.deeper(|reader| match (domain, reader.quantified(op, others, body)?) {
            (Some(_), body) => Ok(connective.join(&reader.statement(variable)?, &body)),
            (None, body) => Ok(body),
        });
        self.bound.pop();
        Ok(quantifier.over(name, body?))
    }

    fn unbound(&self, name: Name, role: &str) -> Result<Symbol> {
        match self.bound.contains(&name) {
            true => Err(Error::invalid(format!(
                "`{name}` is used as {role}, but a quantifier ranges only over things"
            ))),
            false => Ok(Symbol::Name(name)),
        }
    }

    pub(super) fn terms<'a>(
        &mut self,
        trees: impl IntoIterator<Item = &'a Syntax>,
    ) -> Result<Arc<[Term]>> {
        trees.into_iter().map(|tree| self.deeper(|reader| reader.term(tree))).collect()
    }

    fn term(&mut self, tree: &Syntax) -> Result<Term> {
        let symbol = match tree.node() {
            Node::Name(name)
                if let Some(index) = self.indices.iter().rev().position(|it| it == name) =>
            {
                Symbol::Index(index)
            }
            _ if let Some((name, [from, to, body, index])) = tree.as_call()
                && let Some(index) =
                    index.as_name().filter(|_| name.spells("sum") || name.spells("product")) =>
            {
                let bounds = self.terms([from, to])?;
                self.indices.push(index);
                let body = self.terms([body]);
                self.indices.pop();
                let symbol = Symbol::Series { is_sum: name.spells("sum"), label: Label(index) };
                return Ok(Term::Apply(symbol, [bounds, body?].concat().into()));
            }
            Node::Name(name) => {
                return Ok(self
                    .bound
                    .iter()
                    .rev()
                    .position(|it| it == name)
                    .map_or(Term::Free(*name), Term::Bound));
            }
            // A longer decimal would not read back from its plain form.
            Node::Leaf(Object::Number(number))
                if number.is_exact() && (!number.is_decimal() || number.height() < 40) =>
            {
                Symbol::Numeral(Arc::new(number.clone()))
            }
            Node::Prefix(op, _) | Node::Postfix(op, _) | Node::Infix(op, ..)
                if op.priority() >= Op::Union.priority() && !op.is_comparison() =>
            {
                sign(*op)
            }
            Node::List(bracket, _)
                if let Some((spelling, _)) = BRACKETS.iter().find(|known| known.1 == *bracket) =>
            {
                Symbol::Sign(Name::new(spelling))
            }
            _ if let Some((name, arguments)) = tree.as_call() => {
                return Ok(Term::Apply(self.unbound(name, "a function")?, self.terms(arguments)?));
            }
            _ => return Err(misplaced(tree, "a term")),
        };
        Ok(Term::Apply(symbol, self.terms(tree.node().children())?))
    }
}

fn sign(op: Op) -> Symbol {
    Symbol::Sign(op.ascii().into())
}

fn misplaced(tree: &Syntax, role: &str) -> Error {
    let found = match tree.node() {
        Node::Prefix(op, _) | Node::Postfix(op, _) | Node::Infix(op, ..) => {
            format!("a formula with `{}`", op.ascii())
        }
        Node::Leaf(object) => format!("this {}", object.noun()),
        Node::List(..) => "a list".into(),
        _ => "this call".into(),
    };
    Error::invalid(format!("{found} cannot be {role} in logic"))
}

/// The names that are operands of connectives. An equation with one of them is an equivalence.
fn letters(tree: &Syntax) -> BTreeSet<Name> {
    let joins = |part: &&Syntax| {
        part.op().is_some_and(|op| op == Op::Not || CONNECTIVES.iter().any(|known| known.0 == op))
    };
    tree.walk()
        .filter(joins)
        .flat_map(|part| part.node().children())
        .filter_map(Syntax::as_name)
        .collect()
}

fn is_operand(name: Name, tree: &Syntax) -> bool {
    let is_on_numbers = |op: Op| op.is_arithmetic() || op.is_comparison() || op == Op::Mod;
    let mut parts =
        tree.walk().filter(|it| it.op().is_some_and(is_on_numbers) || it.as_call().is_some());
    parts.any(|part| part.node().children().any(|it| it.as_name() == Some(name)))
}

/// Reads `a, b in Integer` as `a in Integer, b in Integer`, if `a` is a number and no statement.
pub fn with_shared_sets(entries: &[Syntax], is_number: &dyn Fn(Name) -> bool) -> Vec<Syntax> {
    let is_of_numbers = |set: &&Syntax| {
        let sets = ["Natural", "Integer", "Rational", "Real"];
        set.as_name().is_some_and(|name| sets.iter().any(|it| name.spells(it)))
    };
    let mut entries = entries.to_vec();
    for place in (1..entries.len()).rev() {
        let set = entries[place].operands(Op::In).map(|it| it.1).filter(is_of_numbers).cloned();
        if let Some(set) = set.filter(|_| entries[place - 1].as_name().is_some_and(is_number)) {
            entries[place - 1] = Syntax::infix(Op::In, entries[place - 1].clone(), set);
        }
    }
    entries
}
