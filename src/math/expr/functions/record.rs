//! What must be said of every function. No field has a default, and no algorithm guesses one.

use super::Function::{self, Floor, Max};
use crate::math::expr::{Condition, Expr, Oracle, Relation, Signs};
use crate::math::number::{ComplexBall, Enclosure, Forks};
use crate::math::{Error, Result};

/// Gives the derivative of a part.
pub type Inner<'a> = &'a mut dyn FnMut(&Expr) -> Result<Expr>;

/// Something that is worked out from the arguments of a call.
type Of<T> = fn(&[Expr]) -> Result<T>;
type Exact = fn(Function, &[Expr], &dyn Oracle) -> Result<Option<Expr>>;
type Estimator = fn(Function, &[Expr], &Expr, usize) -> Result<Option<Estimate>>;
type Rule = fn(Function, &[Expr], Inner) -> Result<Option<(&'static str, Expr)>>;

#[derive(Clone, Copy)]
pub struct Record {
    /// If people use it for unknowns, it means the function only in a call, and the first alias names the word.
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// Its names in the other notations that have a function with just this meaning.
    pub spellings: &'static [(&'static [Notation], &'static str)],

    /// What makes it a word. `None` if a file of `words` has a record with more to say.
    pub entry: Option<Entry>,
    pub arity: usize,
    pub angles: Angles,
    pub parity: Parity,
    pub course: Course,
    pub inverse: Inverse,
    pub plane: Plane,
    /// What real arguments must meet for it to be real and defined.
    pub domain: Of<Vec<Requirement>>,
    /// Where it may fail to be analytic, for real arguments. `None` if that cannot be said.
    pub breaks: Option<Of<Vec<Break>>>,
    /// The signs that it can have in its domain.
    pub signs: fn(&[Expr], &dyn Oracle) -> Signs,
    /// Whether the value is proved to be an integer.
    pub is_whole: fn(&[Expr], &dyn Oracle) -> bool,
    /// A simpler form of a call, if one is known. A pole is an error.
    pub exact: Exact,
    /// The same in simpler functions. Without it, series come from the derivative.
    pub definition: Option<Of<Expr>>,
    /// What it equals under each of some conditions that cover the reals.
    pub branches: Option<Of<Vec<(Condition, Expr)>>>,
    pub derivative: Derivative,
    /// A simpler formula for when the last argument is near a place where Taylor's formula fails, or infinite, with
    /// about so many terms. An odd or even function need not know the negative places.
    pub estimate: Option<Estimator>,
    pub ball: fn(&[ComplexBall]) -> Result<ComplexBall>,
    /// Its values and slopes in floating point, from those of its first and its last argument.
    pub span: Option<fn(Enclosure, Enclosure, &mut Forks) -> Enclosure>,
}

impl Record {
    /// Whether people use its name for unknowns. Then its case counts.
    pub const fn is_call_only(&self) -> bool {
        matches!(self.name.as_bytes(), b"Si" | b"Ci" | b"Ei" | b"zeta" | b"beta")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Latex,
    Maple,
    OpenMath,
    MathMl,
    Python,
    C,
    Typst,
}

/// The value differs from `main` by what becomes ever smaller than `error` as the place comes near.
pub struct Estimate {
    pub main: Expr,
    pub error: Expr,
}

/// The help of a word, and what `why` says.
#[derive(Clone, Copy)]
pub struct Entry {
    pub help: &'static str,
    pub meaning: &'static str,
    /// Plain words by which help finds it, parted by commas.
    pub topics: &'static str,
    pub examples: &'static [(&'static str, &'static str)],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Angles {
    Takes,
    Gives,
    Neither,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parity {
    Odd,
    Even,
    Neither,
}

/// Whether it is strictly monotone, on a domain that is one interval.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Course {
    Rising,
    Falling,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inverse {
    Is(Function),
    Of(Function),
    None,
}

/// How it goes on to complex arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Plane {
    /// It is analytic but for poles, and real on the reals.
    Meromorphic,
    /// It is analytic off this axis.
    Cut(Axis),
    /// It is real everywhere, and so nowhere analytic.
    RealValued,
    NotAnalytic,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Real,
    Imaginary,
}

#[derive(Clone, Copy)]
pub enum Derivative {
    /// The derivative of a function of one argument, at that argument.
    Slope(fn(&Expr) -> Result<Expr>),
    /// It is constant between its jumps.
    Flat,
    /// The whole rule with its name, if there is one.
    Rule(Rule),
}

/// One condition of a domain, as it would be written.
pub enum Requirement {
    Compare(Expr, Relation, Expr),
    NotNatural(Expr),
}

impl Requirement {
    pub fn condition(&self) -> Result<Condition> {
        Ok(match self {
            Self::Compare(left, relation, right) => Condition(left.minus(right)?, *relation),
            // It is negative, or has a fractional part.
            Self::NotNatural(n) => {
                Condition(Max.call(vec![n.negated()?, n.minus(&Floor.of(n)?)?])?, Relation::Unequal)
            }
        })
    }
}

/// What makes a formula fail to be analytic.
#[derive(Clone)]
pub enum Break {
    /// This is zero. If `is_mild`, the formula stays continuous there, as far as it is real.
    Zero {
        of: Expr,
        is_mild: bool,
    },
    Whole(Expr),
    /// This is 0 or a negative integer.
    GammaPole(Expr),
}

impl Break {
    pub fn mild(of: Expr) -> Self {
        Self::Zero { of, is_mild: true }
    }

    /// A pole or a jump.
    pub fn sharp(of: Expr) -> Self {
        Self::Zero { of, is_mild: false }
    }

    pub fn argument(&self) -> &Expr {
        match self {
            Self::Zero { of, .. } | Self::Whole(of) | Self::GammaPole(of) => of,
        }
    }
}

// What many records have in common.

pub fn everywhere(_: &[Expr]) -> Result<Vec<Requirement>> {
    Ok(Vec::new())
}

pub fn requires(left: Expr, relation: Relation, bound: i32) -> Result<Vec<Requirement>> {
    Ok(vec![Requirement::Compare(left, relation, bound.into())])
}

pub fn off_zero(u: &[Expr]) -> Result<Vec<Requirement>> {
    requires(u[0].clone(), Relation::Unequal, 0)
}

pub fn smooth(_: &[Expr]) -> Result<Vec<Break>> {
    Ok(Vec::new())
}

pub fn breaks_at_zero(u: &[Expr]) -> Result<Vec<Break>> {
    Ok(vec![Break::sharp(u[0].clone())])
}

/// Breaks of one kind at -1 and 1.
pub fn at_units(u: &Expr, kind: fn(Expr) -> Break) -> Result<Vec<Break>> {
    Ok(vec![kind(u.minus(&Expr::one())?), kind(u.plus(&Expr::one())?)])
}

pub fn any_sign(_: &[Expr], _: &dyn Oracle) -> Signs {
    Signs::REAL
}

pub fn sign_of_argument(u: &[Expr], oracle: &dyn Oracle) -> Signs {
    oracle.signs(&u[0])
}

pub fn not_known_whole(_: &[Expr], _: &dyn Oracle) -> bool {
    false
}

pub fn half(x: &Expr) -> Result<Expr> {
    x.scaled(&crate::math::number::Rational::HALF.into())
}

/// The chain rule in the last of two arguments. There is none if the first, an order, varies too.
pub fn by_last(
    pair: &[Expr],
    d: Inner,
    slope: &dyn Fn() -> Result<Expr>,
) -> Result<Option<(&'static str, Expr)>> {
    if !d(&pair[0])?.is_zero() {
        return Ok(None);
    }
    let rule = if pair[1].as_symbol().is_some() { "standard derivative" } else { "chain rule" };
    Ok(Some((rule, slope()?.times(&d(&pair[1])?)?)))
}

pub fn natural_order(function: Function, order: &ComplexBall) -> Result<usize> {
    order.as_whole().and_then(|n| n.try_into().ok()).ok_or_else(|| {
        Error::invalid(format!("`{}` has a value only for a natural order", function.name()))
    })
}
