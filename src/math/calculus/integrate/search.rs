//! The search for an antiderivative: methods in the order of a course, each of which may ask for simpler integrals.
//!
//! Each step is an identity under signs that the judge has proved. Where it has none, a step splits into
//! cases, or takes a form that holds for both signs. Inside the search `ln(u)` means `ln|u|` for a real `u`.

use std::collections::HashSet;

use super::domain::{Domain, take_cost};
use super::{
    exponential, held, parts, radical, rational, risch, substitution, table, trigonometric,
};
use crate::math::attempt;
use crate::math::calculus::basic::{self, distributed, half};
use crate::math::calculus::effort::Effort;
use crate::math::calculus::factored::compact;
use crate::math::expr::Function::*;
use crate::math::expr::{Expr, Line, Node, Step};
use crate::math::{Name, Result};

/// An antiderivative, or `None` where a method does not apply or leads nowhere.
pub type Found = Result<Option<Expr>>;
pub type Method = fn(&mut Search, &Expr, &Domain) -> Found;

const DEEPEST: usize = 60;
const MOST_SUBSTITUTIONS: usize = 5;
const LARGEST_INTEGRAND: usize = 1_500;

pub const METHODS: &[(&str, Method)] = &[
    ("the standard integrals", table::look_up),
    ("cases by sign", Search::by_signs),
    ("term by term", Search::by_terms),
    ("substitution", substitution::of_inner_function),
    ("partial fractions", rational::integrate),
    ("trigonometric identities and substitutions", trigonometric::integrate),
    ("an exponential as the variable", exponential::integrate),
    ("substitutions for radicals", radical::integrate),
    ("integration by parts", parts::integrate),
    ("multiplying out", Search::by_expanding),
    ("inverse substitutions", substitution::by_inverting),
    ("Euler's and other substitutions for square roots", radical::last_resorts),
];

pub struct Search {
    pub effort: Effort,
    /// Whether the Risch-Norman method is tried on each integral that the others fail on.
    is_thorough: bool,
    /// Whether answers in special functions are looked for first.
    pub is_special: bool,
    steps: Option<Vec<Step>>,
    /// Integrands that are being worked on or have failed, in a neutral variable.
    closed: HashSet<Expr>,
    depth: usize,
    substitutions: usize,
}

impl Search {
    pub fn new(steps: usize, is_thorough: bool, is_watched: bool) -> Self {
        // What was asked before this search is not its cost.
        take_cost();
        let effort = Effort::new(steps, "this integral");
        Self {
            effort,
            is_thorough,
            is_special: false,
            steps: is_watched.then(Vec::new),
            closed: HashSet::new(),
            depth: 0,
            substitutions: 0,
        }
    }

    /// Whether the integrand is still in the variable that was asked for.
    pub fn is_unsubstituted(&self) -> bool {
        self.substitutions == 0
    }

    pub fn into_steps(self) -> Vec<Step> {
        self.steps.unwrap_or_default()
    }

    /// Records that the integral of `f` is `after`.
    pub fn note(
        &mut self,
        rule: &'static str,
        details: &[&Expr],
        f: &Expr,
        x: Name,
        after: impl FnOnce() -> Result<Expr>,
    ) -> Result<()> {
        if self.steps.is_some() {
            self.rewrite(rule, details, &held(f, x)?, &after()?);
        }
        Ok(())
    }

    pub fn rewrite(&mut self, rule: &'static str, details: &[&Expr], before: &Expr, after: &Expr) {
        if let Some(steps) = self.steps.as_mut().filter(|_| before != after) {
            let details = details.iter().map(|&detail| Line::from(detail)).collect();
            steps.push(Step::Rewrite { rule, details, before: before.into(), after: after.into() });
        }
    }

    /// Records an antiderivative that needs no further integral.
    pub fn conclude(
        &mut self,
        rule: &'static str,
        details: &[&Expr],
        f: &Expr,
        x: Name,
        answer: Expr,
    ) -> Found {
        let gives_it = |step: &Step| matches!(step, Step::Rewrite { after: Line::Value(known), .. } if *known == answer);
        if !self.steps.iter().flatten().any(gives_it) {
            self.note(rule, details, f, x, || Ok(answer.clone()))?;
        }
        Ok(Some(answer))
    }

    /// Runs `work`, and forgets its steps if it fails.
    pub fn trying(&mut self, work: impl FnOnce(&mut Self) -> Found) -> Found {
        let mark = self.steps.as_ref().map_or(0, Vec::len);
        let found = attempt(work(self))?.flatten();
        if found.is_none() {
            self.steps.iter_mut().for_each(|steps| steps.truncate(mark));
        }
        Ok(found)
    }

    /// The answer of the first item for which `work` has one.
    pub fn first<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut work: impl FnMut(&mut Self, T) -> Found,
    ) -> Found {
        for item in items {
            self.effort.spend(1 + take_cost())?;
            if let Some(found) = self.trying(|search| work(search, item))? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    pub fn solve(&mut self, f: &Expr, on: &Domain) -> Found {
        let (constant, f) = on.with_joined_roots(f)?.split_free(on.x)?;
        if f.is_one() {
            return constant.times(&on.variable()).map(Some);
        }
        let key = f.substitute(on.x, &Expr::symbol("x'".into()))?;
        let is_too_large = f.size() > LARGEST_INTEGRAND && f.terms().len() == 1;
        if self.depth >= DEEPEST || is_too_large || !self.closed.insert(key.clone()) {
            return Ok(None);
        }
        self.effort.spend(f.size())?;
        self.depth += 1;
        let last: &[Method] = if self.is_thorough { &[risch::integrate] } else { &[] };
        let first: &[Method] = if self.is_special { &[super::special::integrate] } else { &[] };
        let methods = first.iter().chain(METHODS.iter().map(|method| &method.1)).chain(last);
        let found = self.first(methods, |search, method| {
            let reserved = if search.depth <= 2 { search.effort.reserve() } else { 0 };
            let found = method(search, &f, on);
            search.effort.release(reserved);
            found
        });
        self.depth -= 1;
        let Some(found) = found? else { return Ok(None) };
        self.closed.remove(&key);
        basic::sum_of(found.terms(), |term| term.times(&constant)).map(Some)
    }

    /// Integrates `same`, which is `f` written in another way.
    pub fn rewritten(&mut self, rule: &'static str, f: &Expr, same: &Expr, on: &Domain) -> Found {
        if same == f {
            return Ok(None);
        }
        self.trying(|search| {
            search.note(rule, &[], f, on.x, || held(same, on.x))?;
            search.solve(same, on)
        })
    }

    /// Integrates after the substitution `u = g`, which turns `f dx` into `integrand du`. The answer is in `u`.
    pub fn substituted(
        &mut self,
        rule: &'static str,
        f: &Expr,
        on: &Domain,
        (u, g): (Name, &Expr),
        integrand: &Expr,
    ) -> Found {
        if self.substitutions >= MOST_SUBSTITUTIONS {
            return Ok(None);
        }
        // Only the rules for rational functions hold for a variable that may not be real.
        if !basic::is_rational(integrand, u) && !on.is_real(g) {
            return Ok(None);
        }
        self.note(rule, &[&Expr::symbol(u), g], f, on.x, || held(integrand, u))?;
        self.substitutions += 1;
        let found = self.solve(integrand, &on.mapped(u, g));
        self.substitutions -= 1;
        found
    }

    /// Records the return from `u` to `g`.
    pub fn put_back(&mut self, (u, g): (Name, &Expr), before: &Expr, after: Expr) -> Found {
        self.rewrite("put {} back for {}", &[g, &Expr::symbol(u)], before, &after);
        Ok(Some(after))
    }

    /// A whole substitution, there and back.
    pub fn change(
        &mut self,
        rule: &'static str,
        f: &Expr,
        on: &Domain,
        (u, g): (Name, &Expr),
        integrand: &Expr,
    ) -> Found {
        let Some(found) = self.substituted(rule, f, on, (u, g), integrand)? else {
            return Ok(None);
        };
        self.put_back((u, g), &found, found.substitute(u, g)?)
    }

    /// Runs `work` for each sign that `g` takes, and joins the answers into one formula.
    pub fn for_each_sign(
        &mut self,
        g: &Expr,
        on: &Domain,
        mut work: impl FnMut(&mut Self, i32, &Domain) -> Found,
    ) -> Found {
        if let Some(sign) = on.sign(g) {
            return work(self, sign as i32, on);
        }
        if !on.is_real(g) {
            return Ok(None);
        }
        let mut answers = Vec::new();
        for (sign, sentence) in [(1, "Where {} is positive:"), (-1, "Where {} is negative:")] {
            self.steps
                .iter_mut()
                .for_each(|steps| steps.push(Step::Remark(sentence, vec![g.into()])));
            let Some(found) = work(self, sign, &on.restricted(g, sign))? else { return Ok(None) };
            let oriented =
                |part: Expr| match part.argument_of(Ln).filter(|inner| inner.looks_negative()) {
                    Some(inner) => Ln.of(&inner.negated()?),
                    None => Ok(part),
                };
            answers.push(distributed(&found.rewrite(&oriented)?)?);
        }
        let (mean, gap) =
            (half(&answers[0].plus(&answers[1])?)?, half(&answers[0].minus(&answers[1])?)?);
        mean.plus(&signed(g, &gap, on.x)?).map(Some)
    }

    /// `abs(g)` is `g*sign(g)`, and a sign is constant between the zeros of `g`.
    fn by_signs(&mut self, f: &Expr, on: &Domain) -> Found {
        let x = on.x;
        let is_signed =
            |part: &Expr| matches!(part.node(), Node::Call(Abs | Sign, _)) && !part.is_free_of(x);
        let Some(g) = f.parts(&is_signed).first().and_then(|part| part.children().next().cloned())
        else {
            return Ok(None);
        };
        if !on.is_real(&g) {
            return Ok(None);
        }
        let resolved = |sign: i32| {
            f.replace(&Sign.of(&g)?, &sign.into())?.replace(&Abs.of(&g)?, &g.scaled(&sign.into())?)
        };
        let (above, below) = (resolved(1)?, resolved(-1)?);
        if on.sign(&g).is_none() && above.plus(&below)?.is_zero() {
            let outside = || Sign.of(&g)?.times(&held(&above, x)?);
            self.note("the sign of {} is constant between its zeros", &[&g], f, x, outside)?;
            return self.solve(&above, on)?.map(|found| signed(&g, &found, x)).transpose();
        }
        if above == below {
            return self.rewritten("the sign makes no difference", f, &above, on);
        }
        self.for_each_sign(&g, on, |search, sign, on| {
            search.rewritten("the sign is known", f, if sign > 0 { &above } else { &below }, on)
        })
    }

    /// Terms that fail alone may still succeed together.
    fn by_terms(&mut self, f: &Expr, on: &Domain) -> Found {
        if f.terms().len() == 1 {
            return Ok(None);
        }
        if basic::is_polynomial(f, on.x)
            && f.terms().iter().all(|term| !term.any(&|part| part.terms().len() > 1))
        {
            let answer = basic::sum_of(f.terms(), |term| table::of_monomial(term, on.x))?;
            return self.conclude("power rule, term by term", &[], f, on.x, answer);
        }
        let apart = || {
            basic::sum_of(f.terms(), |term| {
                term.split_free(on.x).and_then(|(c, rest)| c.times(&held(&rest, on.x)?))
            })
        };
        self.note("term by term", &[], f, on.x, apart)?;
        let (mut done, mut open) = (Vec::new(), Vec::new());
        for term in f.terms() {
            match self.trying(|search| search.solve(term, on))? {
                Some(found) => done.push(found),
                None => open.push(term.clone()),
            }
        }
        let rest = if open.len() == 1 { None } else { self.solve(&Expr::sum(open)?, on)? };
        rest.map(|rest| rest.plus(&Expr::sum(done)?)).transpose()
    }

    fn by_expanding(&mut self, f: &Expr, on: &Domain) -> Found {
        if !f.is_modest() {
            return Ok(None);
        }
        let simpler = compact(f, on.x)?;
        let shorter = (simpler.size() < f.size()).then_some(("cancel", simpler));
        let forms = shorter
            .into_iter()
            .chain([("multiply out", distributed(f)?), ("multiply out", f.multiplied_out()?)]);
        self.first(forms, |search, (rule, form)| search.rewritten(rule, f, &form, on))
    }
}

/// `sign(g) * f`, less the constant that would make it jump at the zero of a linear `g`.
fn signed(g: &Expr, f: &Expr, x: Name) -> Result<Expr> {
    let at_zero = match basic::as_linear(g, x)? {
        Some((slope, offset)) => attempt(f.substitute(x, &offset.over(&slope)?.negated()?))?,
        None => None,
    };
    Sign.of(g)?.times(&f.minus(&at_zero.filter(Expr::is_proved_real).unwrap_or_else(Expr::zero))?)
}
