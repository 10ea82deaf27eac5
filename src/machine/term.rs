//! Formulas that run more than once, compiled: locals are places, and words are found beforehand.
//!
//! A term gives what `Machine::value` gives for its tree, and hands the rarer kinds of node to that.

use super::call::Caller;
use super::quick::{Quick, small};
use super::{Entry, Machine, Registry, Result};
use crate::math::Name;
use crate::object::{Object, Syntax, Truth};
use crate::syntax::{Bracket, Node, Op};

/// A longer sum or product of formulas is built at once, because one step at a time takes quadratic time.
pub(super) const STEPWISE_OPERANDS: usize = 16;

#[repr(u8)]
pub(super) enum Term {
    Constant(Object),
    /// A local, by its place among those of the function or the program.
    Local(usize),
    Name(Name),
    /// An operator with two operands that the kernel knows.
    Pair(Quick, &'static Entry, Box<[Term; 2]>),
    /// A word that no name can hide, on its arguments.
    Word(&'static Entry, Box<[Term]>),
    /// `a + b - c`: the operands, and the word before each but the first.
    Run(Box<[Term]>, Box<[&'static Entry]>),
    Call(Box<Call>),
    /// The condition and the two branches, and those as they are written.
    Choice(Box<([Term; 3], Syntax)>),
    /// `&` or `or`, with the truth value that settles it.
    Connective(&'static Entry, Truth, Box<[Term]>),
    Store(Name, Option<&'static Entry>, Box<Term>),
    List(Bracket, Box<[Term]>),
    Tree(Syntax),
}

/// A call by name, which is the user's function if the name holds one when its turn comes.
pub(super) struct Call {
    name: Name,
    /// The word that it is otherwise, if that takes its arguments as they stand.
    word: Option<&'static Entry>,
    arguments: Box<[Term]>,
    tree: Syntax,
}

struct Compiler<'a> {
    registry: &'static Registry,
    scope: &'a [Name],
}

impl Term {
    pub fn compile(tree: &Syntax, scope: &[Name], machine: &Machine) -> Self {
        Compiler { registry: machine.registry, scope }.term(tree)
    }
}

impl Compiler<'_> {
    fn term(&self, tree: &Syntax) -> Term {
        self.special(tree).unwrap_or_else(|| Term::Tree(tree.clone()))
    }

    fn terms<'t>(&self, trees: impl IntoIterator<Item = &'t Syntax>) -> Box<[Term]> {
        trees.into_iter().map(|tree| self.term(tree)).collect()
    }

    fn operator(&self, op: Op) -> Option<&'static Entry> {
        self.registry
            .find(op.word())
            .filter(|it| it.quick.is_some() && !matches!(op, Op::Custom(_)))
    }

    fn special(&self, tree: &Syntax) -> Option<Term> {
        Some(match tree.node() {
            Node::Leaf(object) => Term::Constant(object.clone()),
            Node::Name(name) => self
                .scope
                .iter()
                .rposition(|own| own == name)
                .map_or(Term::Name(*name), Term::Local),
            Node::Prefix(op @ (Op::Negate | Op::Not), operand)
            | Node::Postfix(op @ Op::Factorial, operand) => {
                Term::Word(self.operator(*op)?, self.terms([operand]))
            }
            Node::Call(callee, arguments) => {
                let name = callee.as_name()?;
                let word =
                    self.registry.find(name).filter(|it| it.takes_as_they_stand(arguments.len()));
                let (arguments, tree) = (self.terms(arguments.iter()), tree.clone());
                Term::Call(Box::new(Call { name, word, arguments, tree }))
            }
            // A set by description, and one that looks like it, are left to the tree.
            Node::List(Bracket::Curly, entries)
                if entries.iter().any(|it| {
                    it.op() == Some(Op::Colon) || matches!(it.node(), Node::List(..))
                }) =>
            {
                return None;
            }
            Node::List(bracket @ (Bracket::Tuple | Bracket::Square | Bracket::Curly), entries) => {
                Term::List(*bracket, entries.iter().map(|entry| self.entry(entry)).collect())
            }
            Node::Infix(Op::Then, condition, branches) => {
                let (then, otherwise) = branches.operands(Op::Else)?;
                let terms = [condition, then, otherwise].map(|part| self.term(part));
                Term::Choice(Box::new((terms, branches.clone())))
            }
            Node::Infix(op, left, right) if op.is_assignment() => {
                let word = if *op == Op::Assign { None } else { Some(self.operator(*op)?) };
                Term::Store(left.as_name()?, word, Box::new(self.term(right)))
            }
            Node::Infix(op, ..) => self.run(tree, *op)?,
            _ => return None,
        })
    }

    /// A signed number in a list is a literal, and no computation.
    fn entry(&self, tree: &Syntax) -> Term {
        match tree.node() {
            Node::Prefix(Op::Negate, size) if let Some(Object::Number(size)) = size.as_leaf() => {
                Term::Constant(size.negated().into())
            }
            _ => self.term(tree),
        }
    }

    fn run(&self, tree: &Syntax, top: Op) -> Option<Term> {
        let (first, rest) = tree.run();
        let words: Box<[_]> =
            rest.iter().map(|(op, _)| self.operator(*op)).collect::<Option<_>>()?;
        if words.len() >= STEPWISE_OPERANDS
            || top.is_comparison() && (words.len() > 1 || tree.compared_sides().is_some())
        {
            return None;
        }
        let operands = || self.terms([first].into_iter().chain(rest.iter().map(|(_, it)| *it)));
        Some(match (top, &*words) {
            (Op::And, _) => Term::Connective(words[0], Truth::False, operands()),
            (Op::Or, _) => Term::Connective(words[0], Truth::True, operands()),
            (_, &[word]) => Term::Pair(word.quick?, word, operands().try_into().ok()?),
            _ => Term::Run(operands(), words),
        })
    }
}

impl Entry {
    /// Whether a call with so many arguments is no more than the word on their values.
    fn takes_as_they_stand(&self, count: usize) -> bool {
        self.arity == count
            && self.variable.is_none()
            && self.binder.is_none()
            && !(count == 1 && self.has_form(super::Form::Folded))
            && self.records.iter().all(|word| !word.sees_domain && word.introduces.is_none())
    }
}

impl Machine {
    /// The value of a term whose own locals begin at `base`.
    #[inline(always)]
    pub(super) fn term(&mut self, term: &Term, base: usize) -> Result<Object> {
        match term {
            Term::Constant(object) => Ok(copy(object)),
            Term::Local(place) => Ok(copy(&self.locals[base + place].1)),
            Term::Pair(quick, entry, operands) => self.pair(*quick, entry, operands, base),
            _ => self.compound(term, base, None),
        }
    }

    fn pair(
        &mut self,
        quick: Quick,
        entry: &'static Entry,
        [left, right]: &[Term; 2],
        base: usize,
    ) -> Result<Object> {
        // A comparison with an undefined side is undefined, and no error.
        let failed = |error: super::Error| match quick.is_comparison() && error.is_undefined() {
            true => Ok(Truth::Undefined.into()),
            false => Err(error),
        };
        let a = match self.term(left, base) {
            Ok(a) => a,
            Err(error) => return failed(error),
        };
        match self.term(right, base) {
            Ok(b) => self.combine(entry, a, b),
            Err(error) => failed(error),
        }
    }

    /// A word on two values.
    #[inline(always)]
    pub(super) fn combine(
        &mut self,
        entry: &'static Entry,
        a: Object,
        b: Object,
    ) -> Result<Object> {
        if let (Some(m), Some(n), Some(quick)) = (small(&a), small(&b), self.quick(entry))
            && let Some(value) = quick.on_small(m, n)
        {
            std::mem::forget((a, b));
            self.memory.note_small(entry, m, n);
            return Ok(value);
        }
        self.combine_objects(entry, a, b)
    }

    #[inline(never)]
    fn combine_objects(&mut self, entry: &'static Entry, a: Object, b: Object) -> Result<Object> {
        self.pending.push(a);
        self.pending.push(b);
        self.call_pending(entry, Caller::Formula, None)
    }

    /// Adds the values of the terms to those that are pending, or none of them.
    #[inline(always)]
    fn push_terms(&mut self, terms: &[Term], base: usize) -> Result<usize> {
        let start = self.pending.len();
        for term in terms {
            match self.term(term, base) {
                Ok(value) => self.pending.push(value),
                Err(error) => {
                    self.pending.truncate(start);
                    return Err(error);
                }
            }
        }
        Ok(start)
    }

    /// The value is about to be stored under `target`.
    fn compound(&mut self, term: &Term, base: usize, target: Option<Name>) -> Result<Object> {
        match term {
            Term::Name(name) => match self.value_of(*name) {
                Some(value) => Ok(copy(value)),
                None => self.value_of_name(*name),
            },
            Term::Word(entry, arguments) => {
                self.push_terms(arguments, base)?;
                self.call_pending(entry, Caller::Formula, None)
            }
            Term::Run(operands, words) => {
                let start = self.push_terms(operands, base)?;
                let value = self.fold_pending(words, start);
                self.pending.truncate(start);
                value
            }
            Term::Call(call) => self.call_term(call, base, target),
            Term::Choice(choice) => {
                let ([condition, then, otherwise], branches) = &**choice;
                match self.term(condition, base)? {
                    Object::Truth(Truth::True) => self.term(then, base),
                    Object::Truth(Truth::False) => self.term(otherwise, base),
                    condition => self.choose(condition, branches),
                }
            }
            Term::Connective(entry, settling, operands) => {
                let mut value = self.term(&operands[0], base)?;
                for operand in &operands[1..] {
                    if matches!(value, Object::Truth(truth) if truth == *settling) {
                        break;
                    }
                    let right = self.term(operand, base)?;
                    value = self.combine_objects(entry, value, right)?;
                }
                Ok(value)
            }
            Term::Store(name, word, term) => {
                let mut value = self.compound(term, base, word.is_none().then_some(*name))?;
                if let Some(word) = word {
                    let old = self.value_of_name(*name)?;
                    value = self.combine(word, old, value)?;
                }
                self.assign(*name, value.clone());
                Ok(value)
            }
            Term::List(bracket, entries) => {
                let start = self.push_terms(entries, base)?;
                let entries = self.pending.split_off(start);
                self.without_equal_measures(Object::bracketed(*bracket, entries, self.angle())?)
            }
            Term::Tree(tree) => self.value(tree),
            Term::Constant(_) | Term::Local(_) | Term::Pair(..) => self.term(term, base),
        }
    }

    fn fold_pending(&mut self, words: &[&'static Entry], start: usize) -> Result<Object> {
        let take = |machine: &mut Self, place: usize| {
            std::mem::replace(&mut machine.pending[start + place], Truth::False.into())
        };
        let mut value = take(self, 0);
        for (place, word) in words.iter().enumerate() {
            let right = take(self, place + 1);
            value = self.combine(word, value, right)?;
        }
        Ok(value)
    }

    fn call_term(&mut self, call: &Call, base: usize, target: Option<Name>) -> Result<Object> {
        let Call { name, word, arguments, tree } = call;
        match (self.value_of(*name), word) {
            (Some(Object::Function(function)), _)
                if function.takes_any(arguments.len()) && !self.variables.is_extended(*name) =>
            {
                let function = function.clone();
                let start = self.push_terms(arguments, base)?;
                self.run_on_pending(&function, Some(*name), start)
            }
            (Some(callee), _) => {
                let callee = callee.clone();
                let start = self.push_terms(arguments, base)?;
                let arguments = self.pending.split_off(start);
                self.apply(&callee, Some(*name), arguments)
            }
            (None, Some(entry))
                if let [Term::Call(inner)] = &**arguments
                    && self.quick(entry).is_some_and(Quick::rounds)
                    && let Some(function) =
                        inner.word.filter(|_| self.value_of(inner.name).is_none())
                    && self.quick(function).is_some_and(Quick::is_irrational) =>
            {
                let argument = self.term(&inner.arguments[0], base)?;
                let mut call = |machine: &mut Self| {
                    machine.pending.push(argument.clone());
                    machine.call_pending(function, Caller::Formula, None)
                };
                let value = self.about_to_round(&mut call)?;
                self.pending.push(value);
                self.call_pending(entry, Caller::Formula, None)
            }
            (None, Some(entry)) if !self.hides(entry) && entry.quick != Some(Quick::Decimal) => {
                self.push_terms(arguments, base)?;
                self.call_pending(entry, Caller::Formula, target)
            }
            _ => self.value(tree),
        }
    }
}

/// `clone`, without a call for the commonest object.
#[inline(always)]
fn copy(object: &Object) -> Object {
    small(object).map_or_else(|| object.clone(), super::quick::small_object)
}
