//! What is taken to be true: the user's assumptions, the range of a bound variable, the case in hand.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::thread::LocalKey;

use super::Judge;
use crate::math::expr::Relation::{self, *};
use crate::math::expr::functions::Course;
use crate::math::expr::{ByForm, Condition, Constant, Expr, Function, Node, Oracle, Signs};
use crate::math::number::Rational;
use crate::math::{Name, Result};

/// The verdicts on this many formulas are remembered.
const MOST_REMEMBERED: usize = 4_096;
/// A fact is turned into simpler ones this many times over.
const DEEPEST: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fact {
    Holds(Condition),
    Whole(Expr),
    /// No value of it is an exception, as none is for the variable of a sum or of `solve`.
    Every(Name),
}

impl Fact {
    pub fn mentions(&self, name: Name) -> bool {
        match self {
            Self::Holds(Condition(value, _)) | Self::Whole(value) => !value.is_free_of(name),
            Self::Every(own) => *own == name,
        }
    }
}

#[derive(Clone, Default)]
pub struct Facts(Rc<Known>);

#[derive(Default)]
struct Known {
    stated: Vec<Fact>,
    /// The stated conditions, and simpler ones that follow from them.
    conditions: Vec<Condition>,
    remembered: RefCell<HashMap<Expr, Signs>>,
}

thread_local! {
    static IN_FORCE: RefCell<Facts> = RefCell::default();
    static EXCEPTIONS: RefCell<Option<Vec<Expr>>> = const { RefCell::new(None) };
static DOUBTS: RefCell<Option<Vec<Expr>>> = const { RefCell::new(None) };
}

impl Facts {
    /// Those of the innermost `enforce`, so that every algorithm at work on one problem has the same.
    pub fn in_force() -> Self {
        IN_FORCE.with_borrow(Self::clone)
    }

    pub fn enforce<T>(&self, work: impl FnOnce() -> T) -> T {
        /// Puts the outer facts back, also after a panic.
        struct Outer(Facts);
        impl Drop for Outer {
            fn drop(&mut self) {
                IN_FORCE.set(self.0.clone());
            }
        }
        let _outer = Outer(IN_FORCE.replace(self.clone()));
        work()
    }

    pub fn is_empty(&self) -> bool {
        self.0.stated.is_empty()
    }

    pub fn stated(&self) -> &[Fact] {
        &self.0.stated
    }

    pub(super) fn conditions(&self) -> &[Condition] {
        &self.0.conditions
    }

    pub fn mention(&self, name: Name) -> bool {
        self.stated().iter().any(|fact| fact.mentions(name))
    }

    pub fn has_no_exceptions(&self, name: Name) -> bool {
        self.stated().contains(&Fact::Every(name))
    }

    pub(super) fn states_whole(&self, value: &Expr) -> bool {
        self.stated().iter().any(|fact| match fact {
            Fact::Whole(whole) => whole == value,
            Fact::Holds(_) | Fact::Every(_) => false,
        })
    }

    pub fn with(&self, more: impl IntoIterator<Item = Fact>) -> Self {
        let (mut stated, mut conditions) = (self.0.stated.clone(), self.0.conditions.clone());
        for fact in more {
            if let Fact::Holds(condition) = &fact {
                // What cannot be worked out only leaves the judge knowing less.
                gather(condition.clone(), DEEPEST, &mut conditions).ok();
            }
            stated.extend((!stated.contains(&fact)).then_some(fact));
        }
        Self(Rc::new(Known { stated, conditions, remembered: RefCell::default() }))
    }

    pub fn given(&self, conditions: impl IntoIterator<Item = Condition>) -> Self {
        self.with(conditions.into_iter().map(Fact::Holds))
    }

    /// Without all that is known of a name, for a variable that only looks like it.
    pub fn without(&self, name: Name) -> Self {
        match self.mention(name) {
            true => Self::default()
                .with(self.stated().iter().filter(|fact| !fact.mentions(name)).cloned()),
            false => self.clone(),
        }
    }

    /// Without the facts that make the chosen names whole, so that they have all reals around them.
    pub fn loosened(&self, is_chosen: &dyn Fn(Name) -> bool) -> Self {
        let is_kept = |fact: &&Fact| match fact {
            Fact::Holds(_) => true,
            Fact::Whole(value) => !value.symbols().into_iter().any(is_chosen),
            Fact::Every(name) => !is_chosen(*name),
        };
        match self.stated().iter().all(|fact| is_kept(&fact)) {
            true => self.clone(),
            false => Self::default().with(self.stated().iter().filter(is_kept).cloned()),
        }
    }

    /// Holds the kind of every value that a formula takes. None at all means that the facts are contradictory.
    pub fn signs(&self, value: &Expr) -> Signs {
        let plain = ByForm.signs(value);
        if plain.is_settled() || value.is_constant() {
            return plain;
        }
        if let Some(&known) = self.0.remembered.borrow().get(value) {
            return known;
        }
        let signs = Judge::new(self).signs(value);
        if crate::budget::descend().is_ok() {
            let mut remembered = self.0.remembered.borrow_mut();
            if remembered.len() == MOST_REMEMBERED {
                remembered.clear();
            }
            remembered.insert(value.clone(), signs);
        }
        signs
    }

    pub fn is_real(&self, value: &Expr) -> bool {
        ByForm.is(value, Signs::REAL) || Judge::new(self).is_real(value)
    }

    pub(super) fn is_identically_zero(&self, value: &Expr) -> bool {
        !value.is_constant() && Judge::new(self).vanishes(value)
    }
}

/// Adds a condition, with those that follow by undoing its outermost step.
fn gather(condition: Condition, depth: usize, found: &mut Vec<Condition>) -> Result<()> {
    if found.contains(&condition) || condition.0.is_constant() {
        return Ok(());
    }
    found.push(condition.clone());
    for simpler in if depth > 0 { consequences(&condition)? } else { Vec::new() } {
        gather(simpler, depth - 1, found)?;
    }
    Ok(())
}

fn consequences(Condition(value, relation): &Condition) -> Result<Vec<Condition>> {
    let (bound, open): (Vec<Expr>, Vec<Expr>) =
        value.terms().iter().cloned().partition(Expr::is_constant);
    let mut found = Vec::new();
    // `|u| < b` is `u < b` and `-u < b`.
    for term in &open {
        if let (scale, [size]) = term.split_coefficient()
            && let Some(u) = size.argument_of(Function::Abs)
            && ByForm.is(u, Signs::REAL)
            && matches!(
                (scale.sign().map(|sign| sign.is_gt()), relation),
                (Some(true), Less | AtMost) | (Some(false), Greater | AtLeast)
            )
        {
            for side in [u.clone(), u.negated()?] {
                found.push(Condition(value.minus(term)?.plus(&side.scaled(scale)?)?, *relation));
            }
        }
    }
    let [term] = open.as_slice() else { return Ok(found) };
    let (scale, parts): (Vec<Expr>, Vec<Expr>) =
        term.factors().iter().cloned().partition(Expr::is_constant);
    let (scale, part) = (Expr::product(scale)?, Expr::product(parts)?);
    let Some(sign) = ByForm.sign(&scale).filter(|sign| sign.is_ne()) else { return Ok(found) };
    let (relation, bound) = (
        if sign.is_lt() { relation.mirrored() } else { *relation },
        Expr::sum(bound)?.negated()?.over(&scale)?,
    );
    found.push(Condition(part.minus(&bound)?, relation));
    if relation.is_order() {
        found.extend(undone(&part, relation, &bound)?);
    }
    Ok(found)
}

/// What `part` compared with a constant says of what is inside it.
fn undone(part: &Expr, relation: Relation, bound: &Expr) -> Result<Vec<Condition>> {
    let compared = |inner: &Expr, relation, bound: Expr| {
        let is_real = ByForm.is(inner, Signs::REAL) && ByForm.is(&bound, Signs::REAL);
        Ok(is_real.then_some(Condition(inner.minus(&bound)?, relation)).into_iter().collect())
    };
    let is_positive = ByForm.is(bound, Signs::POSITIVE);
    match part.node() {
        Node::Power(base, exponent) if base.is(Constant::E) && is_positive => {
            compared(exponent, relation, Function::Ln.of(bound)?)
        }
        Node::Power(base, exponent) => match exponent.as_rational() {
            Some(ratio) if ratio.is_negative() && bound.is_zero() => compared(
                &base.pow(&exponent.negated()?)?,
                if relation.allows(std::cmp::Ordering::Less) { Less } else { Greater },
                Expr::zero(),
            ),
            Some(ratio)
                if ratio.is_negative()
                    && is_positive
                    && matches!(relation, Greater | AtLeast)
                    && ratio == -Rational::ONE =>
            {
                Ok(vec![
                    Condition(base.clone(), Greater),
                    Condition(base.minus(&bound.recip()?)?, relation.mirrored()),
                ])
            }
            Some(ratio) if ratio.is_negative() => Ok(Vec::new()),
            Some(ratio) if ratio.numerator().is_even() && is_positive => {
                compared(&Function::Abs.of(base)?, relation, bound.pow(&exponent.recip()?)?)
            }
            Some(ratio)
                if !ratio.numerator().is_even()
                    && (!ratio.denominator().is_even() || is_positive) =>
            {
                compared(base, relation, bound.pow(&exponent.recip()?)?)
            }
            _ => Ok(Vec::new()),
        },
        Node::Call(Function::Abs, inner)
            if is_positive && matches!(relation, Greater | AtLeast) =>
        {
            compared(&inner[0].square()?, relation, bound.square()?)
        }
        Node::Call(Function::Ln, inner) => compared(&inner[0], relation, bound.exp()?),
        Node::Call(function, inner)
            if bound.is_zero()
                && function.record().course == Course::Rising
                && function.of(bound)?.is_zero() =>
        {
            compared(&inner[0], relation, Expr::zero())
        }
        _ => Ok(Vec::new()),
    }
}

type Notes = LocalKey<RefCell<Option<Vec<Expr>>>>;

fn note(notes: &'static Notes, value: &Expr) {
    const MOST_NOTES: usize = 32;
    notes.with_borrow_mut(|notes| {
        if let Some(all) =
            notes.as_mut().filter(|all| all.len() < MOST_NOTES && !all.contains(value))
        {
            all.push(value.clone());
        }
    });
}

fn noting<T>(notes: &'static Notes, work: impl FnOnce() -> T) -> (T, Vec<Expr>) {
    let outer = notes.replace(Some(Vec::new()));
    (work(), notes.replace(outer).unwrap_or_default())
}

/// Notes that the sign of a formula was asked for and not found.
pub(super) fn doubt(value: &Expr) {
    note(&DOUBTS, value);
}

/// Does `work`, and also gives the formulas whose signs it asked for in vain, so that `why` can
/// tell which assumption would help.
pub fn doubting<T>(work: impl FnOnce() -> T) -> (T, Vec<Expr>) {
    noting(&DOUBTS, work)
}

/// Notes that a formula may be divided by, though it can be zero.
pub(super) fn except(value: &Expr) {
    note(&EXCEPTIONS, value);
}

/// Does `work`, and also gives the formulas that it took not to be zero, so that `why` can name them.
pub fn excepting<T>(work: impl FnOnce() -> T) -> (T, Vec<Expr>) {
    noting(&EXCEPTIONS, work)
}
