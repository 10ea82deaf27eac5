//! What the symbols of arithmetic stand for, and terms and formulas that are made of them.

use std::sync::Arc;

use super::{Connective, Formula, Label, Shape, Symbol, Term};
use crate::math::Name;
use crate::math::number::{Number, Rational};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Mod,
    /// The quotient, rounded down.
    Quotient,
    Min,
    Max,
    Gcd,
    Same,
    Negate,
    Inverse,
    Abs,
    Sign,
    Floor,
    Ceil,
    Sqrt,
    Factorial,
    Fibonacci,
}

/// Each spelling with its number of arguments. The first of an operation is the one that is written.
const SPELLINGS: [(&str, usize, Operation); 22] = [
    ("+", 2, Operation::Plus),
    ("-", 2, Operation::Minus),
    ("*", 2, Operation::Times),
    ("/", 2, Operation::Divide),
    ("^", 2, Operation::Power),
    ("mod", 2, Operation::Mod),
    ("idiv", 2, Operation::Quotient),
    ("-", 1, Operation::Negate),
    ("+", 1, Operation::Same),
    ("!", 1, Operation::Factorial),
    ("min", 2, Operation::Min),
    ("max", 2, Operation::Max),
    ("gcd", 2, Operation::Gcd),
    ("neg", 1, Operation::Negate),
    ("inv", 1, Operation::Inverse),
    ("abs", 1, Operation::Abs),
    ("sign", 1, Operation::Sign),
    ("floor", 1, Operation::Floor),
    ("ceil", 1, Operation::Ceil),
    ("sqrt", 1, Operation::Sqrt),
    ("fact", 1, Operation::Factorial),
    ("fibonacci", 1, Operation::Fibonacci),
];

impl Operation {
    /// What a word means on so many arguments. `min` and `max` take any number from two on.
    pub fn named(name: Name, count: usize) -> Option<Self> {
        let fits = |&&(spelling, arity, operation): &&(&str, usize, Self)| {
            (arity == count || count > 2 && matches!(operation, Self::Min | Self::Max))
                && name.spells(spelling)
        };
        SPELLINGS.iter().find(fits).map(|known| known.2)
    }

    pub fn of(self, arguments: &[&Term]) -> Term {
        let spelling = SPELLINGS.iter().find(|known| known.2 == self).map_or("", |known| known.0);
        let symbol = match spelling.len() == 1 || self == Self::Mod {
            true => Symbol::Sign(spelling.into()),
            false => Symbol::Name(spelling.into()),
        };
        Term::Apply(symbol, arguments.iter().copied().cloned().collect())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    const ALL: [Self; 5] = [Self::Equal, Self::Less, Self::AtMost, Self::Greater, Self::AtLeast];

    fn spelling(self) -> &'static str {
        ["=", "<", "<=", ">", ">="][self as usize]
    }

    pub fn of(self, left: &Term, right: &Term) -> Formula {
        relation(self.spelling(), left, right)
    }

    /// What holds between two reals just if this does not.
    pub fn opposite(self) -> Option<Self> {
        match self {
            Self::Equal => None,
            Self::Less => Some(Self::AtLeast),
            Self::AtMost => Some(Self::Greater),
            Self::Greater => Some(Self::AtMost),
            Self::AtLeast => Some(Self::Less),
        }
    }

    pub fn holds(self, left: &Rational, right: &Rational) -> bool {
        match self {
            Self::Equal => left == right,
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Greater => left > right,
            Self::AtLeast => left >= right,
        }
    }
}

fn relation(sign: &str, left: &Term, right: &Term) -> Formula {
    Formula::new(Shape::Atom(Symbol::Sign(sign.into()), [left.clone(), right.clone()].into()))
}

impl Term {
    /// As it would be typed: a sign and a fraction bar are operators.
    pub fn number(value: impl Into<Rational>) -> Self {
        let value: Rational = value.into();
        let numeral = |n: &crate::math::number::Integer| {
            Self::Apply(Symbol::Numeral(Arc::new(Number::Integer(n.abs()))), Arc::default())
        };
        let size = match value.is_integer() {
            true => numeral(value.numerator()),
            false => {
                Operation::Divide.of(&[&numeral(value.numerator()), &numeral(value.denominator())])
            }
        };
        if value.is_negative() { Operation::Negate.of(&[&size]) } else { size }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Operation::Plus.of(&[self, other])
    }

    pub fn minus(&self, other: &Self) -> Self {
        Operation::Minus.of(&[self, other])
    }

    pub fn times(&self, other: &Self) -> Self {
        Operation::Times.of(&[self, other])
    }

    /// With a number added, which is written with its own sign.
    pub fn shifted(&self, shift: &Rational) -> Self {
        match shift.is_negative() {
            _ if shift.is_zero() => self.clone(),
            true => self.minus(&Self::number(-shift)),
            false => self.plus(&Self::number(shift.clone())),
        }
    }

    /// A sum or a product over a variable of the body, which is shown as `label`.
    pub fn series(is_sum: bool, [from, to, body]: [&Self; 3], variable: Name, label: Name) -> Self {
        let symbol = Symbol::Series { is_sum, label: Label(label) };
        Self::Apply(symbol, [from.clone(), to.clone(), body.indexed(variable, 0)].into())
    }

    fn indexed(&self, variable: Name, depth: usize) -> Self {
        let Self::Apply(symbol, arguments) = self else {
            let index = Self::Apply(Symbol::Index(depth), Arc::default());
            return if self.as_name() == Some(variable) { index } else { self.clone() };
        };
        let inner = |(place, it): (usize, &Self)| {
            it.indexed(variable, depth + usize::from(symbol.binds_in(place)))
        };
        Self::Apply(symbol.clone(), arguments.iter().enumerate().map(inner).collect())
    }

    pub fn operation(&self) -> Option<Operation> {
        match self {
            Self::Apply(Symbol::Sign(name) | Symbol::Name(name), arguments) => {
                Operation::named(*name, arguments.len())
            }
            _ => None,
        }
    }

    pub fn as_name(&self) -> Option<Name> {
        if let Self::Free(name) = self { Some(*name) } else { None }
    }

    /// Whether it is this name, in any spelling of it.
    pub fn spells(&self, word: &str) -> bool {
        self.as_name().is_some_and(|name| name.spells(word))
    }

    /// The spelling of the operator or the brackets at its top.
    pub fn sign(&self) -> Option<&'static str> {
        if let Self::Apply(Symbol::Sign(sign), _) = self { Some(sign.as_str()) } else { None }
    }

    pub fn is_in(&self, set: &str) -> Formula {
        self.belongs_to(&Self::Free(set.into()))
    }

    pub fn belongs_to(&self, set: &Self) -> Formula {
        relation("in", self, set)
    }

    pub fn differs_from(&self, value: i64) -> Formula {
        !&Comparison::Equal.of(self, &Self::number(value))
    }

    /// The free variables in the order in which they stand, each once.
    pub fn variables(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for name in self.walk().filter_map(Self::as_name) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    pub fn with(&self, values: &[(Name, Self)]) -> Self {
        self.replace(&|variable| value_in(values, variable))
    }

    /// Membership of an interval, a listed set, or a union or the like of such, in comparisons.
    pub fn membership(&self, set: &Self) -> Option<Formula> {
        let within = |set: &Self| self.membership(set).unwrap_or_else(|| self.belongs_to(set));
        let is_infinite = |end: &Self, is_lower: bool| match end.operation() {
            Some(Operation::Negate) => is_lower && end.arguments()[0].spells("inf"),
            _ => !is_lower && end.spells("inf"),
        };
        Some(match (set.sign()?, set.arguments()) {
            ("{,}", members) => {
                Formula::any(members.iter().map(|it| Comparison::Equal.of(self, it)).collect())
            }
            ("union", [a, b]) => Connective::Or.join(&within(a), &within(b)),
            ("intersect", [a, b]) => Connective::And.join(&within(a), &within(b)),
            ("\\", [a, b]) => Connective::And.join(&within(a), &!&within(b)),
            (brackets, [low, high]) if brackets.contains("..") => {
                let below = |is_open| if is_open { Comparison::Less } else { Comparison::AtMost };
                let mut bounds = Vec::new();
                if !is_infinite(low, true) {
                    bounds.push(below(brackets.starts_with('(')).of(low, self));
                }
                if !is_infinite(high, false) {
                    bounds.push(below(brackets.ends_with(')')).of(self, high));
                }
                Formula::all(bounds)
            }
            _ => return None,
        })
    }
}

fn value_in(values: &[(Name, Term)], variable: &Term) -> Option<Term> {
    let name = variable.as_name()?;
    values.iter().find(|pair| pair.0 == name).map(|pair| pair.1.clone())
}

impl Formula {
    pub fn as_constant(&self) -> Option<bool> {
        if let Shape::Constant(value) = self.shape() { Some(*value) } else { None }
    }

    pub fn as_comparison(&self) -> Option<(&Term, Comparison, &Term)> {
        let Shape::Atom(Symbol::Sign(sign), sides) = self.shape() else { return None };
        let comparison = Comparison::ALL.into_iter().find(|it| it.spelling() == sign.as_str())?;
        if let [left, right] = &sides[..] { Some((left, comparison, right)) } else { None }
    }

    pub fn as_membership(&self) -> Option<(&Term, &Term)> {
        match self.shape() {
            Shape::Atom(Symbol::Sign(sign), sides) if sign.as_str() == "in" && sides.len() == 2 => {
                Some((&sides[0], &sides[1]))
            }
            _ => None,
        }
    }

    /// The term, if this says that it is an integer or a natural number.
    pub fn as_wholeness(&self) -> Option<&Term> {
        let (member, set) = self.as_membership()?;
        (set.spells("Integer") || set.spells("Natural")).then_some(member)
    }

    /// The conjunction as one row, without `true` and without repeats.
    pub fn all(parts: Vec<Self>) -> Self {
        Self::row(Connective::And, &parts)
    }

    pub fn any(parts: Vec<Self>) -> Self {
        Self::row(Connective::Or, &parts)
    }

    fn row(connective: Connective, parts: &[Self]) -> Self {
        let (neutral, mut kept) = (connective == Connective::And, Vec::<&Self>::new());
        for part in parts.iter().flat_map(|part| part.operands(connective)) {
            match part.as_constant() {
                Some(value) if value != neutral => return part.clone(),
                None if !kept.contains(&part) => kept.push(part),
                _ => {}
            }
        }
        let row = kept.into_iter().cloned().reduce(|left, right| connective.join(&left, &right));
        row.unwrap_or_else(|| Self::constant(neutral))
    }

    pub fn conjuncts(&self) -> Vec<Self> {
        let parts = self.operands(Connective::And);
        parts.filter(|part| part.as_constant() != Some(true)).cloned().collect()
    }

    /// `self => claim`, or less where a side is constant.
    pub fn implying(&self, claim: &Self) -> Self {
        match (self.as_constant(), claim.as_constant()) {
            (Some(false), _) | (_, Some(true)) => Self::constant(true),
            (Some(true), _) => claim.clone(),
            (_, Some(false)) => self.opposite(),
            _ => Connective::Implies.join(self, claim),
        }
    }

    /// The negation of a statement about reals, as one would write it.
    pub fn opposite(&self) -> Self {
        match (self.shape(), self.as_comparison()) {
            (Shape::Not(inner), _) => inner.clone(),
            (Shape::Constant(value), _) => Self::constant(!value),
            (_, Some((left, own, right))) if let Some(other) = own.opposite() => {
                other.of(left, right)
            }
            _ => !self,
        }
    }

    pub fn with(&self, values: &[(Name, Term)]) -> Self {
        self.replace(0, &|variable, _| value_in(values, variable))
    }

    pub fn is_quantified(&self) -> bool {
        self.walk(|_| true).any(|part| matches!(part.shape(), Shape::Quantified(..)))
    }

    /// The terms that stand for numbers, outermost ones only. The name of a set is none.
    pub fn operand_terms(&self) -> Vec<&Term> {
        fn of_set<'a>(set: &'a Term, found: &mut Vec<&'a Term>) {
            let is_end = |end: &Term| end.walk().any(|part| part.spells("inf"));
            match set.sign() {
                Some("union" | "intersect" | "\\") => {
                    set.arguments().iter().for_each(|part| of_set(part, found))
                }
                Some(sign) if sign.contains("..") => {
                    found.extend(set.arguments().iter().filter(|end| !is_end(end)))
                }
                _ => found.extend(set.arguments()),
            }
        }
        let mut found = Vec::new();
        for part in self.walk(|_| true) {
            match (part.as_membership(), part.shape()) {
                (Some((member, set)), _) => {
                    found.push(member);
                    of_set(set, &mut found);
                }
                (_, Shape::Atom(_, arguments)) => found.extend(&arguments[..]),
                _ => {}
            }
        }
        found
    }

    /// The free variables that stand for numbers, in their order, each once.
    pub fn variables(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for name in self.operand_terms().into_iter().flat_map(Term::walk).filter_map(Term::as_name)
        {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}
