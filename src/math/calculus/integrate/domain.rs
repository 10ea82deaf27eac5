//! What is known where the integrand is real, followed through each case and substitution.

use std::cell::{Cell, OnceCell};
use std::cmp::Ordering;
use std::rc::Rc;

use crate::math::decide::{Claim, Facts, fresh_name, metered};
use crate::math::expr::{Condition, Expr, Function, Oracle, Relation, Signs};
use crate::math::number::Span;
use crate::math::{Name, Result};

/// So many steps of the judge count as one of a search.
const JUDGED_A_STEP: usize = 8;

thread_local! {
    /// The judge's steps that no search has counted yet.
    static OWED: Cell<usize> = const { Cell::new(0) };
}

fn judged<T>(question: impl FnOnce() -> T) -> T {
    let (answer, steps) = metered(question);
    OWED.set(OWED.get().saturating_add(steps));
    answer
}

/// What the questions about domains have cost since this was last asked, in steps of a search.
pub fn take_cost() -> usize {
    OWED.take() / JUDGED_A_STEP
}

#[derive(Clone)]
pub struct Domain {
    /// The variable of integration.
    pub x: Name,
    facts: Facts,
    /// The names in use.
    taken: Vec<Name>,
    /// After a substitution: what the variable stands for, and where.
    source: Option<Rc<(Expr, Domain)>>,
    /// Whether that is real, once it was asked.
    is_real: OnceCell<bool>,
}

impl Domain {
    /// Where every step of `f` is real, under the facts in force.
    pub fn of(f: &Expr, x: Name) -> Result<Self> {
        let taken = f.symbols().into_iter().chain([x]).collect();
        let facts = Facts::in_force().given(f.restrictions()?);
        Ok(Self { x, facts, taken, source: None, is_real: OnceCell::new() })
    }

    pub fn variable(&self) -> Expr {
        Expr::symbol(self.x)
    }

    /// A name for a new variable.
    pub fn fresh(&self, usual: &[&str]) -> Name {
        let is_taken = |name| self.taken.contains(&name) || self.facts.mention(name);
        usual
            .iter()
            .map(|&text| Name::new(text))
            .find(|&name| !is_taken(name))
            .unwrap_or_else(|| fresh_name("u", &is_taken))
    }

    /// `g` in the variable that came before, and the domain of that.
    fn earlier(&self, g: &Expr) -> Option<(Expr, &Self)> {
        let (meaning, outer) = self.source.as_deref()?;
        Some((g.substitute(self.x, meaning).ok()?, outer))
    }

    fn signs(&self, g: &Expr) -> Signs {
        // The judge takes every symbol for real, which a new variable need not be.
        let own = if g.is_free_of(self.x) || self.has_real_variable() {
            judged(|| self.facts.signs(g))
        } else {
            Signs::ANY
        };
        match self.earlier(g).filter(|_| !own.without(Signs::ZERO).is_settled()) {
            Some((g, outer)) => own & outer.signs(&g),
            None => own,
        }
    }

    pub fn has_real_variable(&self) -> bool {
        let ask = || self.source.as_deref().is_none_or(|(meaning, outer)| outer.is_real(meaning));
        *self.is_real.get_or_init(ask)
    }

    pub fn is_real(&self, g: &Expr) -> bool {
        (g.is_free_of(self.x) || self.has_real_variable()) && judged(|| self.facts.is_real(g))
            || self.earlier(g).is_some_and(|(g, outer)| outer.is_real(&g))
    }

    /// The sign that `g` is proved to have wherever it is not zero.
    pub fn sign(&self, g: &Expr) -> Option<Ordering> {
        self.signs(g).without(Signs::ZERO).order()
    }

    pub fn is_negative(&self, g: &Expr) -> bool {
        self.sign(g) == Some(Ordering::Less)
    }

    /// `sign(g)`, as a number if it does not change.
    pub fn signum(&self, g: &Expr) -> Result<Expr> {
        self.sign(g).map_or_else(|| Function::Sign.of(g), |sign| Ok((sign as i32).into()))
    }

    /// The part where `g` has this sign.
    pub fn restricted(&self, g: &Expr, sign: i32) -> Self {
        let facts = self.facts.given([Condition(
            g.clone(),
            if sign > 0 { Relation::Greater } else { Relation::Less },
        )]);
        let source = self
            .earlier(g)
            .zip(self.source.as_ref())
            .map(|((g, outer), source)| Rc::new((source.0.clone(), outer.restricted(&g, sign))));
        Self {
            facts,
            source: source.or(self.source.clone()),
            is_real: OnceCell::new(),
            ..self.clone()
        }
    }

    /// The same domain, with `u = g` as the variable.
    pub fn mapped(&self, u: Name, g: &Expr) -> Self {
        let (symbol, mut known) = (Expr::symbol(u), Vec::new());
        if let Some(sign) = self.sign(g) {
            known.push(Condition(
                symbol.clone(),
                if sign.is_lt() { Relation::Less } else { Relation::Greater },
            ));
        }
        let Span { lo, hi } = if self.has_real_variable() { self.facts.span(g) } else { Span::ALL };
        for (end, relation) in [(lo, Relation::AtLeast), (hi, Relation::AtMost)]
            .into_iter()
            .filter(|(end, _)| end.abs() < 1e30 && end.abs() > 1e-30)
        {
            known.extend(symbol.minus(&Span::exact(end)).ok().map(|gap| Condition(gap, relation)));
        }
        let taken = self.taken.iter().copied().chain([u]).collect();
        Self {
            x: u,
            facts: self.facts.given(known),
            taken,
            source: Some(Rc::new((g.clone(), self.clone()))),
            is_real: OnceCell::new(),
        }
    }

    /// With roots of one base joined, where the base is not negative: `sqrt(x)*x^(1/3)` is `x^(5/6)`.
    pub fn with_joined_roots(&self, f: &Expr) -> Result<Expr> {
        f.rewrite(&|part| {
            let is_root = |factor: &&Expr| {
                factor.split_power().1.as_rational().is_some_and(|ratio| !ratio.is_integer())
            };
            let is_nested = part.split_power().1.as_integer().is_some()
                && is_root(&part.split_power().0)
                && part.split_power().0 != &part;
            match is_nested
                || part.factors().iter().filter(is_root).count() > 1
                || part.factors().len() > 1
                    && part.factors().iter().any(|factor| is_root(&factor.split_power().0))
            {
                true => part.rebuilt(part.children().cloned().collect(), self),
                false => Ok(part),
            }
        })
    }

    /// Whether `a` and `b` are proved equal.
    pub fn agree(&self, a: &Expr, b: &Expr) -> bool {
        self.facts.decide(Claim::Order(a, Relation::Equal, b)).is_yes()
    }
}

impl Oracle for Domain {
    fn signs(&self, value: &Expr) -> Signs {
        Self::signs(self, value)
    }

    fn is_whole(&self, value: &Expr) -> bool {
        value.is_whole_by_parts(self)
    }
}
