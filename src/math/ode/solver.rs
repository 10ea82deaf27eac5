//! What all methods share: the working for `why`, new names, integrals, and the point at which the solution starts.

use std::cmp::Ordering;

use super::calc::calc;
use super::forms::{Factors, is_exponential, short, spread};
use super::problem::{Problem, order_in};
use crate::math::calculus::{self, INT, basic};
use crate::math::decide::{Facts, fresh_name};
use crate::math::expr::Function::{Abs, Cos, Ln, Sin};
use crate::math::expr::{Condition, Expr, Line, Node, Relation, Step, Steps};
use crate::math::{Name, Result, attempt};

/// After this many integrals that were not found, no more are looked for.
const MOST_FAILURES: usize = 5;
/// Methods lead to other equations at most this many times over.
const DEEPEST: usize = 14;

/// `residual = 0`, for the function `y` of `x`.
#[derive(Clone)]
pub struct Equation {
    pub x: Name,
    pub y: Name,
    pub residual: Expr,
}

impl Equation {
    pub fn order(&self) -> usize {
        order_in(&self.residual, self.y).unwrap_or(0)
    }

    pub fn with(&self, residual: Expr) -> Self {
        Self { residual, ..*self }
    }

    pub fn line(&self) -> Line {
        Line::equation(&self.residual, &Expr::zero())
    }
}

/// A solution or a family of them. It is explicit if its left side is the unknown.
#[derive(Clone, Debug)]
pub struct Curve {
    pub left: Expr,
    pub right: Expr,
    /// It is confirmed only where these hold.
    pub provisos: Vec<Condition>,
}

impl Curve {
    pub fn new(left: Expr, right: Expr) -> Self {
        Self { left, right, provisos: Vec::new() }
    }

    pub fn explicit(y: Name, value: Expr) -> Self {
        Self::new(Expr::symbol(y), value)
    }

    pub fn value(&self, y: Name) -> Option<&Expr> {
        (self.left.as_symbol() == Some(y) && self.right.is_free_of(y)).then_some(&self.right)
    }

    pub fn difference(&self) -> Result<Expr> {
        self.left.minus(&self.right)
    }

    pub fn line(&self) -> Line {
        Line::equation(&self.left, &self.right)
    }

    pub fn substituted(&self, values: &[(Name, Expr)]) -> Result<Self> {
        let mut provisos = Vec::new();
        for Condition(value, relation) in &self.provisos {
            provisos.push(Condition(value.substitute_all(values)?, *relation));
        }
        let (left, right) = (self.left.substitute_all(values)?, self.right.substitute_all(values)?);
        Ok(Self { left, right, provisos })
    }
}

pub type Found<T> = Result<Option<T>>;

pub struct Solver {
    pub notes: Vec<Step>,
    /// The symbols of the problem, and the new variables so far.
    pub taken: Vec<Name>,
    /// Values at the initial point. They choose signs and branches.
    pub anchor: Vec<(Name, Expr)>,
    /// The equations at hand, outermost first.
    pub goals: Vec<Equation>,
    /// Whether an integral that is not found may stay in the answer.
    pub may_hold: bool,
    /// How often an integral was asked for in vain.
    pub misses: usize,
    /// Operators, each with a solution that the judge has confirmed by way of a simpler identity.
    pub proved: Vec<(Vec<Expr>, Expr)>,
    failures: Vec<(Expr, Name)>,
    depth: usize,
}

impl Solver {
    pub fn new(problem: &Problem) -> Result<Self> {
        Ok(Self { taken: problem.symbols(), anchor: problem.start()?, ..Self::blank() })
    }

    pub fn blank() -> Self {
        Self {
            notes: Vec::new(),
            taken: Vec::new(),
            anchor: Vec::new(),
            goals: Vec::new(),
            may_hold: false,
            misses: 0,
            proved: Vec::new(),
            failures: Vec::new(),
            depth: 0,
        }
    }

    pub fn say(&mut self, sentence: &'static str, details: &[&Expr]) {
        self.state(sentence, details.iter().map(|&detail| detail.into()).collect());
    }

    pub fn state(&mut self, sentence: &'static str, details: Vec<Line>) {
        self.notes.push(Step::Remark(sentence, details));
    }

    pub fn step(&mut self, rule: &'static str, details: &[&Expr], before: Line, after: Line) {
        if before != after {
            let details = details.iter().map(|&detail| detail.into()).collect();
            self.notes.push(Step::Rewrite { rule, details, before, after });
        }
    }

    pub fn hand_over(self, steps: &mut Steps) {
        self.notes.into_iter().for_each(|note| steps.record(|| note));
    }

    /// A method that fails leaves no trace.
    pub fn trying<T>(&mut self, method: &dyn Fn(&mut Self) -> Found<T>) -> Found<T> {
        crate::budget::descend()?;
        let marks = [self.notes.len(), self.taken.len(), self.anchor.len(), self.goals.len()];
        self.depth += 1;
        let found = if self.depth > DEEPEST { Ok(None) } else { attempt(method(self)) };
        self.depth -= 1;
        self.goals.truncate(marks[3]);
        let found = found?.flatten();
        if found.is_none() {
            self.notes.truncate(marks[0]);
            self.taken.truncate(marks[1]);
            self.anchor.truncate(marks[2]);
        }
        Ok(found)
    }

    /// The first few of `C1`, `C2`, … that are not in use.
    pub fn constants(&self, count: usize, beside: &Expr) -> Vec<Name> {
        let all = (1..).map(|number: usize| Name::new(&format!("C{number}")));
        all.filter(|name| !self.taken.contains(name) && beside.is_free_of(*name))
            .take(count)
            .collect()
    }

    /// The constants of integration in a formula.
    pub fn constants_in(&self, f: &Expr) -> Vec<Name> {
        let is_numbered = |name: &Name| {
            name.as_str().strip_prefix('C').is_some_and(|number| number.parse::<u32>().is_ok())
        };
        f.symbols().into_iter().filter(|it| is_numbered(it) && !self.taken.contains(it)).collect()
    }

    pub fn fresh(&mut self, like: &str) -> Name {
        let name = fresh_name(like, &|name| self.taken.contains(&name));
        self.taken.push(name);
        name
    }

    /// A new variable for a formula in the old ones.
    pub fn standing_for(&mut self, like: &str, value: &Expr) -> Result<Name> {
        let name = self.fresh(like);
        let is_known = |x: &Name| self.anchored(*x).is_some() || !self.is_variable(*x);
        if !self.anchor.is_empty() && value.symbols().iter().all(is_known) {
            let start = attempt(value.substitute_all(&self.anchor))?;
            self.anchor.extend(start.map(|start| (name, start)));
        }
        Ok(name)
    }

    fn is_variable(&self, name: Name) -> bool {
        self.goals.iter().any(|goal| goal.x == name || goal.y.unprimed().0 == name.unprimed().0)
    }

    pub fn anchored(&self, x: Name) -> Option<&Expr> {
        self.anchor.iter().find(|own| own.0 == x).map(|own| &own.1)
    }

    /// The sign that the facts give a formula, or else the one that it has at the initial point.
    pub fn local_sign(&self, f: &Expr) -> Result<Option<Ordering>> {
        let mut sign = f.sign()?;
        if sign.is_none()
            && !self.anchor.is_empty()
            && let Some(value) = attempt(f.substitute_all(&self.anchor))?
        {
            sign = value.sign()?;
        }
        Ok(sign.filter(|sign| sign.is_ne()))
    }

    /// The formula or its opposite: the one that is positive where the solution is wanted, if that is known.
    pub fn oriented(&self, f: &Expr) -> Result<Expr> {
        if self.local_sign(f)? == Some(Ordering::Less) { f.negated() } else { Ok(f.clone()) }
    }

    /// An antiderivative, without a word about it.
    pub fn integral(&mut self, f: &Expr, x: Name) -> Found<Expr> {
        let f = short(f)?;
        let key = (f.split_free(x)?.1, x);
        let is_open = self.failures.len() < MOST_FAILURES || basic::is_polynomial(&f, x);
        if (is_open || self.may_hold) && !self.failures.contains(&key) {
            match attempt(antiderivative(&f, x))?.flatten() {
                Some(found) => return Ok(Some(found)),
                None => self.failures.push(key.clone()),
            }
        }
        if !self.may_hold {
            self.misses += 1;
            return Ok(None);
        }
        let (constant, rest) = f.split_free(x)?;
        let held = match self.anchored(x) {
            Some(start) => {
                let u = fresh_name("u", &|name| self.taken.contains(&name));
                let ends = vec![start.clone(), Expr::symbol(x)];
                INT.hold(u, &rest.substitute(x, &Expr::symbol(u))?, ends)?
            }
            None => calculus::held(&rest, x)?,
        };
        constant.times(&held).map(Some)
    }

    /// An antiderivative, as a step of the working.
    pub fn shown_integral(&mut self, f: &Expr, x: Name) -> Found<Expr> {
        let found = self.integral(f, x)?;
        if let Some(found) = found.as_ref().filter(|_| !f.is_zero()) {
            self.step("integrate", &[], (&calculus::held(&short(f)?, x)?).into(), found.into());
        }
        Ok(found)
    }

    /// `exp` of the integral of `f`, up to a constant factor.
    pub fn growth(&mut self, f: &Expr, x: Name) -> Found<Expr> {
        let Some(integral) = self.integral(f, x)? else { return Ok(None) };
        self.exponential(&Logarithms::of(&integral, &[x])?).map(Some)
    }

    /// Up to a constant factor, which takes up the signs. Roots of one kind are joined.
    pub fn exponential(&self, logarithms: &Logarithms) -> Result<Expr> {
        let mut powers: Vec<(Expr, Expr)> = Vec::new();
        for (base, exponent) in &logarithms.terms {
            let is_root = exponent.as_rational().is_some_and(|ratio| !ratio.is_integer());
            match powers.iter_mut().find(|power| is_root && power.1 == *exponent) {
                Some(power) => power.0 = (calc(&power.0) * base).expanded()?,
                None => powers.push((base.clone(), exponent.clone())),
            }
        }
        let mut product = calc(&logarithms.rest).exp();
        for (base, exponent) in powers {
            let base = if exponent.as_integer().is_some() { base } else { self.oriented(&base)? };
            product = product * calc(base).pow(exponent);
        }
        product.done()
    }
}

/// The normal form joins `exp(x)*exp(exp(x))`, which hides that `exp(x)` is the variable to take.
fn antiderivative(f: &Expr, x: Name) -> Found<Expr> {
    let growth = calc(x).exp().done()?;
    let is_tower =
        |part: &Expr| is_exponential(part) && part.split_power().1.any(&|it| *it == growth);
    if f.any(&is_tower) {
        let u = f.fresh_symbol("u");
        let plain = (calc(f).at(x, calc(u).then(Ln)) / u).done()?;
        let facts = Facts::in_force().given([Condition(Expr::symbol(u), Relation::Greater)]);
        if let Some(found) =
            facts.enforce(|| calculus::antiderivative(&plain, u, &mut Steps::off()))?
        {
            return found.substitute(u, &growth).map(Some);
        }
    }
    calculus::antiderivative(f, x, &mut Steps::off())
}

/// `rest + Σ c ln|b|` with irreducible `b`, up to a constant term.
pub struct Logarithms {
    /// Each `b` with its `c`.
    pub terms: Vec<(Expr, Expr)>,
    pub rest: Expr,
}

impl Logarithms {
    pub fn of(f: &Expr, variables: &[Name]) -> Result<Self> {
        let varies = |part: &Expr| variables.iter().any(|&x| !part.is_free_of(x));
        let (mut terms, mut rest): (Vec<(Expr, Expr)>, _) = (Vec::new(), Vec::new());
        for (weight, part) in spread(f, variables)? {
            let Some(inner) = part.argument_of(Ln) else {
                rest.extend(varies(&part).then(|| weight.times(&part)).transpose()?);
                continue;
            };
            let inner = inner.argument_of(Abs).unwrap_or(inner);
            let is_call = matches!(inner.node(), Node::Call(Sin | Cos, _));
            let powers = if is_call {
                vec![(inner.clone(), Expr::one())]
            } else {
                Factors::of(inner)?.powers
            };
            for (base, count) in powers.into_iter().filter(|it| varies(&it.0)) {
                let base = base.argument_of(Abs).unwrap_or(&base);
                let weight = weight.times(&count)?;
                match terms.iter_mut().find(|term| term.0 == *base) {
                    _ if is_exponential(base) => rest.push(weight.times(&base.split_power().1)?),
                    Some(term) => term.1 = term.1.plus(&weight)?,
                    None => terms.push((base.clone(), weight)),
                }
            }
        }
        terms.retain(|term| !term.1.is_zero());
        Ok(Self { terms, rest: Expr::sum(rest)? })
    }

    pub fn scaled(&self, factor: &Expr) -> Result<Self> {
        let mut terms = Vec::new();
        for (base, weight) in &self.terms {
            terms.push((base.clone(), short(&weight.times(factor)?)?));
        }
        Ok(Self { terms, rest: (calc(&self.rest) * factor).expanded()? })
    }
}
