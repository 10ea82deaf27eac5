//! Formulas and sequents. Formulas that differ only in the names of their bound variables are equal.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::ops::Not;
use std::sync::Arc;

use rustc_hash::{FxHashSet, FxHasher};

use super::{Label, Symbol, Term};
use crate::math::Name;
use crate::math::Ordered;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
    Xor,
}

impl Connective {
    pub fn of(self, a: bool, b: bool) -> bool {
        match self {
            Self::And => a && b,
            Self::Or => a || b,
            Self::Implies => !a || b,
            Self::Iff => a == b,
            Self::Xor => a != b,
        }
    }

    /// For `&`, `or` and `=>`: the value of the left side, and of the right, that alone gives the whole the third value.
    pub fn deciding(self) -> Option<(bool, bool, bool)> {
        match self {
            Self::And => Some((false, false, false)),
            Self::Or => Some((true, true, true)),
            Self::Implies => Some((false, true, true)),
            Self::Iff | Self::Xor => None,
        }
    }

    pub fn join(self, a: &Formula, b: &Formula) -> Formula {
        Formula::new(Shape::Binary(self, a.clone(), b.clone()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    ForAll,
    Exists,
}

impl Quantifier {
    /// `body` has `Term::Bound` for the variable, and `name` is only how it is shown.
    pub fn over(self, name: Name, body: Formula) -> Formula {
        Formula::new(Shape::Quantified(self, Label(name), body))
    }

    /// Whether a formula with this quantifier and this value speaks of every thing, and not of some thing.
    pub fn is_universal(self, value: bool) -> bool {
        (self == Self::ForAll) == value
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Constant(bool),
    /// A relation; a propositional variable has no arguments.
    Atom(Symbol, Arc<[Term]>),
    Not(Formula),
    Binary(Connective, Formula, Formula),
    Quantified(Quantifier, Label, Formula),
}

#[derive(Clone, Debug, Eq)]
pub struct Formula(Arc<Inner>);

#[derive(Debug, PartialEq, Eq)]
struct Inner {
    hash: u64,
    size: usize,
    shape: Shape,
}

impl Formula {
    pub fn new(shape: Shape) -> Self {
        let mut mixer = FxHasher::default();
        shape.hash(&mut mixer);
        let parts = match &shape {
            Shape::Constant(_) => 0,
            Shape::Atom(_, arguments) => arguments.len(),
            Shape::Not(a) | Shape::Quantified(_, _, a) => a.size(),
            Shape::Binary(_, a, b) => a.size().saturating_add(b.size()),
        };
        Self(Arc::new(Inner { hash: mixer.finish(), size: parts.saturating_add(1), shape }))
    }

    pub fn constant(value: bool) -> Self {
        Self::new(Shape::Constant(value))
    }

    pub fn equation(left: &Term, right: &Term) -> Self {
        Self::new(Shape::Atom(Symbol::equality(), [left.clone(), right.clone()].into()))
    }

    /// The formula itself, or its negation.
    pub fn signed(&self, value: bool) -> Self {
        if value { self.clone() } else { !self }
    }

    /// The operands joined as a balanced tree, so that any number of them nests shallowly.
    pub fn balanced(connective: Connective, operands: &[Self]) -> Self {
        match operands {
            [] => Self::constant(connective == Connective::And),
            [only] => only.clone(),
            _ => {
                let (left, right) = operands.split_at(operands.len().div_ceil(2));
                connective
                    .join(&Self::balanced(connective, left), &Self::balanced(connective, right))
            }
        }
    }

    pub fn shape(&self) -> &Shape {
        &self.0.shape
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn negated(&self) -> Option<&Self> {
        if let Shape::Not(inner) = self.shape() { Some(inner) } else { None }
    }

    pub fn sides(&self, connective: Connective) -> Option<(&Self, &Self)> {
        match self.shape() {
            Shape::Binary(own, a, b) if *own == connective => Some((a, b)),
            _ => None,
        }
    }

    pub fn body(&self, quantifier: Quantifier) -> Option<(Name, &Self)> {
        match self.shape() {
            Shape::Quantified(own, label, body) if *own == quantifier => Some((label.0, body)),
            _ => None,
        }
    }

    pub fn as_equation(&self) -> Option<(&Term, &Term)> {
        match self.shape() {
            Shape::Atom(symbol, sides) if sides.len() == 2 && *symbol == Symbol::equality() => {
                Some((&sides[0], &sides[1]))
            }
            _ => None,
        }
    }

    /// The subformulas from left to right, each before its parts, going only into those that `enters` accepts.
    pub fn walk(&self, enters: impl Fn(&Self) -> bool) -> impl Iterator<Item = &Self> {
        let mut open = vec![self];
        std::iter::from_fn(move || {
            open.pop().inspect(|formula| match formula.shape() {
                Shape::Not(a) | Shape::Quantified(_, _, a) if enters(formula) => open.push(a),
                Shape::Binary(_, a, b) if enters(formula) => open.extend([b, a]),
                _ => {}
            })
        })
    }

    /// What `connective` joins here, however it is bracketed.
    pub fn operands(&self, connective: Connective) -> impl Iterator<Item = &Self> {
        self.walk(move |part| part.sides(connective).is_some())
            .filter(move |part| part.sides(connective).is_none())
    }

    /// The parts that are not made by a connective, each once, with `x2` before `x10`.
    pub fn atoms(&self) -> Vec<Self> {
        let is_atom = |part: &Self| matches!(part.shape(), Shape::Atom(..) | Shape::Quantified(..));
        let mut seen = FxHashSet::default();
        let mut atoms: Vec<Self> = self
            .walk(|part| !is_atom(part))
            .filter(|part| is_atom(part) && seen.insert(*part))
            .cloned()
            .collect();
        atoms.order_by_key(|atom| match atom.shape() {
            Shape::Atom(Symbol::Name(name), _) => {
                let stem = name.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
                (false, stem, name.as_str().len(), name.as_str())
            }
            _ => (true, "", 0, ""),
        });
        atoms
    }

    /// The name, if this is a propositional variable.
    pub fn as_variable(&self) -> Option<Name> {
        match self.shape() {
            Shape::Atom(Symbol::Name(name), arguments) if arguments.is_empty() => Some(*name),
            _ => None,
        }
    }

    /// Every term and subterm.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.walk(|_| true)
            .flat_map(|part| {
                if let Shape::Atom(_, arguments) = part.shape() { &arguments[..] } else { &[] }
            })
            .flat_map(Term::walk)
    }

    pub fn has_free(&self, name: Name) -> bool {
        self.terms().any(|term| *term == Term::Free(name))
    }

    /// Every function, relation and free variable.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        let relations = (self.walk(|_| true)).filter_map(|part| {
            if let Shape::Atom(symbol, _) = part.shape() { Some(symbol.clone()) } else { None }
        });
        relations.chain(self.terms().filter_map(|term| match term {
            Term::Bound(_) => None,
            Term::Free(name) => Some(Symbol::Name(*name)),
            Term::Apply(symbol, _) => Some(symbol.clone()),
        }))
    }

    pub fn names(&self) -> BTreeSet<Name> {
        self.symbols()
            .filter_map(|symbol| if let Symbol::Name(name) = symbol { Some(name) } else { None })
            .collect()
    }

    /// Replaces variables. `value` also gets the number of quantifiers around each, on top of `depth`.
    pub fn replace(&self, depth: usize, value: &impl Fn(&Term, usize) -> Option<Term>) -> Self {
        match self.shape() {
            Shape::Constant(_) => self.clone(),
            Shape::Atom(symbol, arguments) => {
                let arguments =
                    arguments.iter().map(|term| term.replace(&|variable| value(variable, depth)));
                Self::new(Shape::Atom(symbol.clone(), arguments.collect()))
            }
            Shape::Not(a) => !&a.replace(depth, value),
            Shape::Binary(connective, a, b) => {
                connective.join(&a.replace(depth, value), &b.replace(depth, value))
            }
            Shape::Quantified(quantifier, label, body) => {
                quantifier.over(label.0, body.replace(depth + 1, value))
            }
        }
    }

    /// The body of a quantifier, with a closed term for its variable.
    pub fn instance(&self, term: &Term) -> Self {
        self.replace(0, &|variable, depth| (*variable == Term::Bound(depth)).then(|| term.clone()))
    }

    /// The quantifier over a variable that is free here.
    pub fn quantified(&self, quantifier: Quantifier, name: Name) -> Self {
        let bind =
            |variable: &Term, depth| (*variable == Term::Free(name)).then_some(Term::Bound(depth));
        quantifier.over(name, self.replace(0, &bind))
    }

    /// Whether both have the same connectives, quantifiers and relations, with terms that `fit` at their depth.
    pub fn aligns(
        &self,
        other: &Self,
        depth: usize,
        fit: &mut impl FnMut(&Term, &Term, usize) -> bool,
    ) -> bool {
        match (self.shape(), other.shape()) {
            (Shape::Constant(a), Shape::Constant(b)) => a == b,
            (Shape::Atom(p, xs), Shape::Atom(q, ys)) => {
                p == q
                    && xs.len() == ys.len()
                    && xs.iter().zip(&ys[..]).all(|(x, y)| fit(x, y, depth))
            }
            (Shape::Not(a), Shape::Not(b)) => a.aligns(b, depth, fit),
            (Shape::Binary(c, a, b), Shape::Binary(d, x, y)) => {
                c == d && a.aligns(x, depth, fit) && b.aligns(y, depth, fit)
            }
            (Shape::Quantified(p, _, a), Shape::Quantified(q, _, b)) => {
                p == q && a.aligns(b, depth + 1, fit)
            }
            _ => false,
        }
    }

    /// The closed term that makes `instance` of this body of a quantifier; `Some(None)` if any term does.
    pub fn term_in(&self, instance: &Self) -> Option<Option<Term>> {
        fn fit(pattern: &Term, term: &Term, depth: usize, found: &mut Option<Term>) -> bool {
            match pattern.zip(term) {
                Some(mut pairs) => pairs.all(|(pattern, term)| fit(pattern, term, depth, found)),
                None if *pattern == Term::Bound(depth) => {
                    term.is_closed() && found.get_or_insert_with(|| term.clone()) == term
                }
                None => pattern == term,
            }
        }
        let mut found = None;
        self.aligns(instance, 0, &mut |pattern, term, depth| fit(pattern, term, depth, &mut found))
            .then_some(found)
    }
}

impl Not for &Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Formula::new(Shape::Not(self.clone()))
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || *self.0 == *other.0
    }
}

impl Hash for Formula {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// `Γ ⊢ φ`. The assumptions are a set, kept in the order in which they were given.
#[derive(Clone, Debug)]
pub struct Sequent {
    assumptions: Vec<Formula>,
    pub claim: Formula,
}

impl Sequent {
    pub fn new<'a>(assumptions: impl IntoIterator<Item = &'a Formula>, claim: &Formula) -> Self {
        let mut seen = FxHashSet::default();
        let assumptions =
            assumptions.into_iter().filter(|formula| seen.insert(*formula)).cloned().collect();
        Self { assumptions, claim: claim.clone() }
    }

    pub fn assumptions(&self) -> &[Formula] {
        &self.assumptions
    }

    pub fn assumes(&self, formula: &Formula) -> bool {
        self.assumptions.contains(formula)
    }

    /// The assumptions, and then the claim.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.assumptions.iter().chain([&self.claim])
    }

    /// Whether `other` claims the same from at least these assumptions.
    pub fn covers(&self, other: &Self) -> bool {
        self.claim == other.claim && self.assumptions.iter().all(|formula| other.assumes(formula))
    }

    /// The assumptions, some lemmas, and the negated claim.
    pub fn denied_with(&self, lemmas: &[&Formula]) -> Vec<Formula> {
        self.assumptions
            .iter()
            .chain(lemmas.iter().copied())
            .cloned()
            .chain([!&self.claim])
            .collect()
    }

    /// The formula that is true just where the assumptions hold and the claim does not.
    pub fn denial(&self) -> Formula {
        Formula::balanced(Connective::And, &[&self.assumptions[..], &[!&self.claim]].concat())
    }
}

impl PartialEq for Sequent {
    fn eq(&self, other: &Self) -> bool {
        self.assumptions.len() == other.assumptions.len() && self.covers(other)
    }
}
