//! The only judge: given the facts, is it zero, positive, real, whole, defined?
//!
//! It proves by structure, by exact algebra, and by enclosures over whole ranges. A value at one
//! point may refute a claim, and may show that an analytic formula is not zero everywhere; it
//! never establishes a sign.
//!
//! The search recurses: `facts` asks `judge`, that asks its methods, and they ask about the parts
//! of a formula, of each other too. So these files import one another.

mod breaks;
mod cells;
mod evaluate;
mod facts;
mod generic;
mod judge;
mod linear;
mod ranges;
mod samples;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

pub use breaks::{breaks, has_cuts, own_breaks};
pub use facts::{Fact, Facts, doubting, excepting};
use judge::Judge;

use super::expr::{Condition, Expr, Oracle, Relation, Signs};
use super::{Error, Name, Result};
pub use judge::metered;

/// What is known of a claim, for all values of the symbols that the facts allow.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It holds for all of them.
    Yes,
    /// It holds for none.
    No,
    /// It holds for some only, or no proof was found.
    Unknown,
}

impl Verdict {
    pub fn is_yes(self) -> bool {
        self == Self::Yes
    }

    pub fn is_no(self) -> bool {
        self == Self::No
    }

    /// The truth value, if there is one.
    pub fn known(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self == Self::Yes)
    }

    fn proved(is_proved: bool) -> Self {
        if is_proved { Self::Yes } else { Self::Unknown }
    }

    fn of_signs(found: Signs, wanted: Signs) -> Self {
        match (found.meets(wanted), found.is_within(wanted)) {
            (true, true) => Self::Yes,
            (false, false) => Self::No,
            _ => Self::Unknown,
        }
    }

    /// That all of them hold.
    pub fn all(verdicts: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self::Yes;
        for verdict in verdicts {
            match verdict {
                Self::No => return Self::No,
                Self::Unknown => all = Self::Unknown,
                Self::Yes => {}
            }
        }
        all
    }
}

/// A claim about a value is about the points where it has one.
#[derive(Clone, Copy)]
pub enum Claim<'a> {
    Zero(&'a Expr),
    /// It has one of these signs.
    Sign(&'a Expr, Signs),
    /// The sides may be infinite.
    Order(&'a Expr, Relation, &'a Expr),
    Real(&'a Expr),
    Whole(&'a Expr),
    Finite(&'a Expr),
    /// Every step of it is real and has a value.
    Defined(&'a Expr),
    /// It is defined, and has no pole and no jump in this variable.
    Continuous(&'a Expr, Name),
    /// It is zero at most on a thin set, so that it may be divided by if `why` says so.
    Generic(&'a Expr),
}

impl Facts {
    pub fn decide(&self, claim: Claim) -> Verdict {
        match claim {
            Claim::Zero(value) => self.decide(Claim::Sign(value, Signs::ZERO)),
            Claim::Real(value) => self.decide(Claim::Sign(value, Signs::REAL)),
            Claim::Sign(value, wanted) => match Verdict::of_signs(self.signs(value), wanted) {
                Verdict::Unknown if wanted != Signs::REAL && self.is_identically_zero(value) => {
                    Verdict::of_signs(Signs::ZERO, wanted)
                }
                verdict => verdict,
            },
            Claim::Order(left, relation, right) => {
                match (left.infinite_sign().or(right.infinite_sign()), left.minus(right)) {
                    (None, Ok(gap)) => self.decide(Claim::Sign(&gap, relation.signs())),
                    _ => self.beside_infinity(left, right).map_or(Verdict::Unknown, |order| {
                        Verdict::of_signs(Signs::of(order), relation.signs())
                    }),
                }
            }
            Claim::Whole(value) if Judge::new(self).is_whole(value) => Verdict::Yes,
            Claim::Whole(value) => match super::expr::functions::Function::Floor.of(value) {
                _ if value.is_complex_constant() => Verdict::No,
                Ok(floor) => self.decide(Claim::Order(value, Relation::Equal, &floor)),
                Err(_) => Verdict::Unknown,
            },
            Claim::Finite(value) if value.infinite_sign().is_some() => Verdict::No,
            // A held sum or integral may diverge, unless it can be enclosed.
            Claim::Finite(value) => {
                Verdict::proved(!value.has_held_limit() || value.enclose(64).is_ok())
            }
            Claim::Defined(value) => value.restrictions().map_or(Verdict::Unknown, |all| {
                Verdict::all(all.iter().map(|condition| self.judge(condition)))
            }),
            Claim::Continuous(value, x) => match self.decide(Claim::Defined(value)) {
                Verdict::Yes => Verdict::proved(breaks::are_mild(self, value, x)),
                verdict => verdict,
            },
            Claim::Generic(value) => match self.decide(Claim::Zero(value)) {
                Verdict::Yes => Verdict::No,
                Verdict::No => Verdict::Yes,
                Verdict::Unknown if generic::is_proved(self, value) => {
                    facts::except(value);
                    Verdict::Yes
                }
                Verdict::Unknown => Verdict::Unknown,
            },
        }
    }

    pub fn judge(&self, Condition(value, relation): &Condition) -> Verdict {
        self.decide(Claim::Sign(value, relation.signs()))
    }

    /// The order of two reals of which at least one is infinite.
    fn beside_infinity(&self, left: &Expr, right: &Expr) -> Option<Ordering> {
        let place = |side: &Expr| {
            side.infinite_sign()
                .or_else(|| self.decide(Claim::Finite(side)).is_yes().then_some(Ordering::Equal))
        };
        left.infinite_sign().or(right.infinite_sign())?;
        Some(place(left)?.cmp(&place(right)?))
    }
}

/// The verdict under the facts that are in force.
pub fn decide(claim: Claim) -> Verdict {
    Facts::in_force().decide(claim)
}

impl Condition {
    /// Whether it holds, under the facts in force. About a constant that must be decided.
    pub fn decide(&self) -> Result<Verdict> {
        match Facts::in_force().judge(self) {
            Verdict::Unknown if self.0.is_constant() => {
                crate::budget::poll()?;
                Err(Error::undecided(if self.1.is_order() {
                    "the sign of a constant"
                } else {
                    "whether a constant is zero"
                }))
            }
            verdict => Ok(verdict),
        }
    }
}

/// The common questions, under the facts that are in force.
impl Expr {
    /// The one sign that it is proved to have.
    pub fn sign(&self) -> Result<Option<Ordering>> {
        let sign = Facts::in_force().signs(self).order();
        if sign.is_none() {
            crate::budget::poll()?;
            facts::doubt(self);
        }
        Ok(sign)
    }

    /// The order of two reals, if it is proved.
    pub fn compare(&self, other: &Self) -> Result<Option<Ordering>> {
        match self.infinite_sign().or(other.infinite_sign()) {
            None => self.minus(other)?.sign(),
            Some(_) => Ok(Facts::in_force().beside_infinity(self, other)),
        }
    }

    pub fn equals(&self, other: &Self) -> Result<Verdict> {
        let verdict = decide(Claim::Order(self, Relation::Equal, other));
        Ok(crate::budget::poll().map(|()| verdict)?)
    }

    pub fn is_proved(&self, signs: Signs) -> bool {
        Verdict::of_signs(Facts::in_force().signs(self), signs).is_yes()
    }

    pub fn is_proved_real(&self) -> bool {
        Facts::in_force().is_real(self)
    }

    pub fn is_proved_positive(&self) -> bool {
        self.is_proved(Signs::POSITIVE)
    }

    pub fn is_proved_nonnegative(&self) -> bool {
        self.is_proved(Signs::NONNEGATIVE)
    }

    /// Whether it is zero for all values of its symbols. About a constant that must be decided.
    pub fn is_proved_zero(&self) -> Result<bool> {
        match self.as_number() {
            Some(number) if number.is_exact() => Ok(number.is_zero()),
            _ => Ok(Condition(self.clone(), Relation::Equal).decide()?.is_yes()),
        }
    }

    /// The coefficients in `x`, without the last ones that are proved to be zero.
    pub fn true_coefficients(&self, x: Name) -> Result<Option<Vec<Self>>> {
        let Some(mut coefficients) = self.coefficients(x)? else { return Ok(None) };
        while coefficients.last().map(Self::is_proved_zero).transpose()? == Some(true) {
            coefficients.pop();
        }
        Ok(Some(coefficients))
    }

    /// `like`, or else a name like it that is neither a symbol of this expression nor one of a fact.
    pub fn fresh_symbol(&self, like: &str) -> Name {
        fresh_name(like, &|name| !self.is_free_of(name))
    }
}

/// A name for a new variable, about which nothing is known.
pub fn fresh_name(like: &str, is_taken: &dyn Fn(Name) -> bool) -> Name {
    let facts = Facts::in_force();
    Name::new(like).fresh(|name| is_taken(name) || facts.mention(name))
}
