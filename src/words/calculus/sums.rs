//! Sums and products over a range of whole numbers.

use crate::budget::{self, Limit};
use crate::machine::{Error, Form, Machine, Result, Subject, Word, counted, overload};
use crate::math::calculus::{Closed, Terms, converges};
use crate::math::decide::{Claim, Fact, Facts, decide};
use crate::math::expr::{Condition, Relation};
use crate::math::expr::{Expr, Steps};
use crate::math::number::Integer;
use crate::math::simplify::factorials::{as_binomial, binomial_polynomial};
use crate::math::{self, Name};
use crate::object::Object;
use crate::words::algebra::or_suggesting;
use crate::words::workspace::objects::evaluated;

/// For more terms than this, a closed form is looked for first.
const FEW: usize = 1_000;

pub static SUBJECT: Subject = Subject {
    title: "Sums and products",
    words: &[
        Word::computes(
            "sum",
            "The sum for k from a to b: term by term, or in closed form if a bound is a symbol or `inf`",
        )
        .does(&[overload!(|m, a: Expr, b: Expr, f: Object, k: Name| SUM.of(m, &a, &b, &f, k))])
        .forms(&[
            Form::Call("sum(f, k, a, b)", "sum(a, b, f, k)"),
            Form::Call("sum(list)", "total(list)"),
            Form::Phrase("sum f from a to b", "sum(a, b, f)"),
        ])
        .examples(&[
            ("sum(1, 4, 1/k, k)", "25/12"),
            ("sum(1, n, k, k)", "'n*(n + 1)/2'"),
            ("sum(1, inf, 1/(k*(k+1)), k)", "1"),
            ("sum(1, inf, 1/k^3, k) num", "1.20205690316"),
        ])
        .synonyms("summation")
        .topics("series, sigma notation, add up"),
        Word::computes("product", "The product for k from a to b")
            .does(&[overload!(|m, a: Expr, b: Expr, f: Object, k: Name| PRODUCT.of(m, &a, &b, &f, k))])
            .forms(&[
                Form::Call("product(f, k, a, b)", "product(a, b, f, k)"),
                Form::Phrase("product f from a to b", "product(a, b, f)"),
            ])
            .examples(&[("product(1, 5, 2k-1, k)", "945"), ("product(1, n, 1 + 1/k, k)", "'n + 1'")])
            .synonyms("prod")
            .topics("pi notation, multiply terms"),
        Word::computes("converges", "Whether the series with these terms converges; `why` names the test")
            .added()
            .does(&[overload!(|m, f: Expr, k: Name| test_convergence(m, &f, k))])
            .examples(&[("converges(1/k, k)", "false"), ("converges(k^2/2^k, k)", "true")])
            .synonyms("convergent, diverges")
            .topics("ratio test, root test, comparison test, integral test, alternating series"),
    ],
};

struct Operation {
    name: &'static str,
    operator: &'static str,
    noun: &'static str,
    neutral: i64,
    join: fn(Vec<Expr>) -> math::Result<Expr>,
    closed: fn(Terms, &mut Steps) -> math::Result<Closed>,
}

const SUM: Operation = Operation {
    name: "sum",
    operator: "+",
    noun: "term",
    neutral: 0,
    join: Expr::sum,
    closed: |terms, steps| terms.sum(steps),
};
const PRODUCT: Operation = Operation {
    name: "product",
    operator: "*",
    noun: "factor",
    neutral: 1,
    join: Expr::product,
    closed: |terms, steps| terms.product(steps),
};

impl Operation {
    fn of(&self, machine: &mut Machine, a: &Expr, b: &Expr, f: &Object, k: Name) -> Result<Object> {
        for (bound, end) in [(a, -1), (b, 1)] {
            let is_open_end = bound.infinite_sign().is_some_and(|sign| sign as i32 == end);
            if bound.is_constant() && bound.as_integer().is_none() && !is_open_end {
                return Err(Error::new(format!(
                    "needs whole numbers as bounds, but got {}",
                    machine.show(bound.clone())
                )));
            }
        }
        let count = b
            .minus(a)?
            .as_integer()
            .map(|gap| (gap + Integer::ONE).max(Integer::ZERO).to().unwrap_or(usize::MAX));
        if count.is_none() && decide(Claim::Order(b, Relation::Less, a)).is_yes() {
            machine.say(|_| "The upper bound is below the lower, so the range is empty.");
            return Ok(self.neutral.into());
        }
        let written = f.with_symbol(k, k)?;
        let body = written.expr(machine.angle())?;
        let domain = if body.is_some() { written.domain(machine.angle())? } else { Vec::new() };
        if let Some(body) = body.as_ref().filter(|_| count.is_none_or(|count| count > FEW))
            && are_sound_bounds(machine, a, b)?
        {
            let terms =
                Terms { from: a, to: b, f: &body.rewrite(&by_factorials)?, k, domain: &domain };
            let closed =
                or_suggesting(machine, k, |closed| matches!(closed, Closed::Value(_)), &|steps| {
                    (self.closed)(terms, steps)
                })?;
            match closed {
                Closed::Diverges => {
                    return Err(Error::sentence(format!("the {} diverges", self.name)));
                }
                Closed::Value(value) => {
                    if count.is_none() && b.infinite_sign().is_none() {
                        machine
                            .say(|_| "The formula holds for whole bounds, of which the upper is not below the lower.");
                    }
                    return machine.settle(self.unless_reversed(value, a, b)?, f.has_decimal());
                }
                Closed::Unknown => {}
            }
        }
        // Whether the normal form is defined at more points than the formula as written.
        let kept = body.as_ref().map(Expr::restrictions).transpose()?.unwrap_or_default();
        let is_wider =
            domain.iter().any(|condition| !condition.0.is_free_of(k) && !kept.contains(condition));
        let Some(count) = count else {
            machine.say(|_| format!("So the {} stays as it is. Once its symbols have values, `num` encloses it if it can prove a bound.", self.name));
            let held =
                |f: &Object| [a.clone().into(), b.clone().into(), f.clone(), Object::symbol(k)];
            return if is_wider || body.is_none() {
                machine.hold_as_typed(self.name.into(), &held(f))
            } else {
                machine.hold(self.name.into(), &held(&written))
            };
        };
        Limit::Entries.check(count)?;
        machine
            .say(|_| format!("There are {}, and each is worked out.", counted(count, self.noun)));
        let index = |place: usize| {
            budget::progress(place, count)
                .map_err(math::Error::from)
                .and_then(|()| a.plus(&place.into()))
        };
        match body.filter(|body| !is_wider && !body.any(&Expr::is_held)) {
            Some(body) => {
                let (first, is_decimal) = (a.clone().into(), f.has_decimal());
                let numbers =
                    machine.join_numbers(self.operator, (&body, k), (&first, count), is_decimal)?;
                if let Some(Object::Number(total)) = numbers {
                    return machine.settle(total.into(), is_decimal);
                }
                let total =
                    self.by_halves(0, count, &|place| body.substitute(k, &index(place)?))?;
                machine.settle(total, f.has_decimal())
            }
            None => {
                let typed = f.as_formula().filter(|formula| formula.as_normal().is_none());
                machine.with_formula_in(k, &machine.tree(f), |machine, value_at| {
                    self.by_words(machine, count, |machine, place| {
                        let value = Object::from(index(place)?);
                        let term = match typed {
                            Some(_) => value_at(machine, value.clone())?,
                            None => {
                                machine.with_locals([(k, value.clone())], |m| evaluated(m, f))?
                            }
                        };
                        // A stored formula or function may bring the variable in as a symbol.
                        let has_variable = term.as_formula().is_some()
                            && a.is_free_of(k)
                            && machine.tree(&term).free_names().contains(&k);
                        if has_variable {
                            machine.compute("subst", [term, Object::symbol(k), value])
                        } else {
                            Ok(term)
                        }
                    })
                })
            }
        }
    }

    /// A closed form, with a case for the empty range if a bound follows a variable that has no
    /// exceptions, as that of `solve` has none.
    fn unless_reversed(&self, value: Expr, from: &Expr, to: &Expr) -> math::Result<Expr> {
        if from.infinite_sign().or(to.infinite_sign()).is_some() {
            return Ok(value);
        }
        let (facts, count) = (Facts::in_force(), to.minus(from)?.plus(&Expr::one())?);
        let has_terms = Condition(count, Relation::AtLeast);
        let is_exposed =
            has_terms.0.symbols().into_iter().any(|name| facts.has_no_exceptions(name));
        if !is_exposed || facts.judge(&has_terms).is_yes() {
            return Ok(value);
        }
        has_terms
            .line()?
            .choose(&mut |holds| Ok(if holds { value.clone() } else { self.neutral.into() }))
    }

    /// Joining halves keeps the operands of each step alike in size.
    fn by_halves(
        &self,
        start: usize,
        end: usize,
        term: &impl Fn(usize) -> math::Result<Expr>,
    ) -> math::Result<Expr> {
        let middle = start.midpoint(end);
        (self.join)(match end - start {
            ..16 => (start..end).map(term).collect::<math::Result<_>>()?,
            _ => vec![self.by_halves(start, middle, term)?, self.by_halves(middle, end, term)?],
        })
    }

    /// For terms that need words to be worked out, or that are no numbers.
    fn by_words(
        &self,
        machine: &mut Machine,
        count: usize,
        term: impl Fn(&mut Machine, usize) -> Result<Object>,
    ) -> Result<Object> {
        let (mut total, operator) = (None, Name::new(self.operator));
        for place in 0..count {
            let next = machine.unwatched(|machine| term(machine, place))?;
            total = Some(match total {
                Some(total) => machine.compute(operator, [total, next])?,
                None => next,
            });
        }
        Ok(total.unwrap_or_else(|| self.neutral.into()))
    }
}

/// A closed form needs whole bounds that are not reversed. Where they follow an outer variable, that must be proved.
fn are_sound_bounds(machine: &Machine, from: &Expr, to: &Expr) -> Result<bool> {
    let (swept, free): (Vec<Name>, Vec<Name>) =
        from.symbols().union(&to.symbols()).partition(|&&name| machine.is_swept(name));
    let facts = machine.facts().with(free.into_iter().map(|name| Fact::Whole(Expr::symbol(name))));
    let is_whole =
        |end: &Expr| end.infinite_sign().is_some() || facts.decide(Claim::Whole(end)).is_yes();
    let before = from.minus(&Expr::one())?;
    Ok(swept.is_empty()
        || is_whole(from)
            && is_whole(to)
            && facts.decide(Claim::Order(&before, Relation::AtMost, to)).is_yes())
}

/// A held binomial coefficient with a fixed lower index, as the polynomial that it is.
fn by_factorials(part: Expr) -> math::Result<Expr> {
    match as_binomial(&part).and_then(|(n, k)| Some((n, k.as_integer()?.to()?))) {
        Some((n, count)) => binomial_polynomial(n, count),
        None => Ok(part),
    }
}

fn test_convergence(machine: &mut Machine, f: &Expr, k: Name) -> Result<bool> {
    let found = or_suggesting(machine, k, Option::is_some, &|steps| converges(f, k, steps))?;
    let question = match f.symbols().iter().all(|&name| name == k) {
        true => "whether the series converges: no test applies",
        false => "whether the series converges; `assume` can settle its parameters",
    };
    Ok(found.ok_or_else(|| math::Error::undecided(question))?)
}
