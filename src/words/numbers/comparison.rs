//! Equality and order. On symbols they make an equation or an inequality.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Arc;

use crate::machine::{Error, Machine, Result, Subject, Word, overload};
use crate::math::decide::{Claim, Facts, Verdict, decide};
use crate::math::expr::Steps;
use crate::math::expr::{Condition, Expr, Signs};
use crate::math::solve::{Conjunction, Numbers, solve};
use crate::math::{self, Name};
use crate::object::{Lambda, Object, Truth};
use crate::syntax::Tree;

macro_rules! order {
    ($name:literal, $test:path, $help:literal, $examples:expr) => {
        Word::computes($name, $help)
            .does(&[
                overload!(|m, a: Expr, b: Expr| compare(m, $name, $test, a, b)),
                overload!(|m, a: Arc<str>, b: Arc<str>| {
                    m.say(|_| "Texts are ordered by the first character in which they differ.");
                    Ok($test(a.cmp(&b)))
                }),
            ])
            .symbolic()
            .examples($examples)
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Comparison",
    words: &[
        Word::computes("=", "Whether two values are equal; on symbols, an equation")
            .does(&[overload!(|m, a: Object, b: Object| equation(m, "=", a, b))])
            .examples(&[
                ("0.1+0.2 0.3 =", "true"),
                ("(1+sqrt(2))^2 3+2*sqrt(2) =", "true"),
                ("x 2 =", "'x = 2'"),
            ])
            .synonyms("equals, equal")
            .topics("equality, compare"),
        Word::computes("!=", "Whether two values differ")
            .does(&[overload!(|m, a: Object, b: Object| equation(m, "!=", a, b))])
            .examples(&[("pi 22/7 !=", "true")])
            .synonyms("notequal")
            .topics("unequal, not equal, different"),
        order!(
            "<",
            Ordering::is_lt,
            "Whether the second is less than the top",
            &[("pi 22/7 <", "true"), ("x 2 <", "'x < 2'")]
        )
        .synonyms("lessthan")
        .topics("smaller, inequality, compare"),
        order!(
            ">",
            Ordering::is_gt,
            "Whether the second is greater than the top",
            &[("e^pi pi^e >", "true")]
        )
        .synonyms("greaterthan")
        .topics("larger, bigger, inequality, compare"),
        order!(
            "<=",
            Ordering::is_le,
            "Whether the second is at most the top",
            &[("2 2 <=", "true")]
        )
        .synonyms("leq")
        .topics("less than or equal, inequality"),
        order!(
            ">=",
            Ordering::is_ge,
            "Whether the second is at least the top",
            &[("1 2 >=", "false")]
        )
        .synonyms("geq")
        .topics("greater than or equal, inequality"),
    ],
};

fn undecided(machine: &Machine, a: &Expr, b: &Expr) -> Error {
    let reason = if a.is_exact() && b.is_exact() {
        "they agree to over a thousand digits, but no proof was found"
    } else {
        "they agree within their error bounds"
    };
    math::Error::undecided(format!(
        "whether {} equals {}: {reason}",
        machine.show(a.clone()),
        machine.show(b.clone())
    ))
    .into()
}

fn held(machine: &mut Machine, word: &str, a: Object, b: Object) -> Result<Object> {
    machine.say(|_| "Whether it is true depends on the symbols, so it stays as a statement.");
    machine.hold(word.into(), &[a, b])
}

/// Whether `a - b` has one of these signs, if an assumption about it settles that.
fn by_assumptions(machine: &mut Machine, a: &Expr, signs: Signs, b: &Expr) -> Option<bool> {
    if !machine.is_assumed(a) && !machine.is_assumed(b) {
        return None;
    }
    let gap = a.minus(b).ok()?;
    let is_defined = [a, b].into_iter().all(|side| decide(Claim::Defined(side)).is_yes());
    let holds = decide(Claim::Sign(&gap, signs)).known().filter(|_| is_defined)?;
    machine.say(|_| "This follows from the assumptions.");
    Some(holds)
}

fn compare(
    machine: &mut Machine,
    word: &str,
    test: fn(Ordering) -> bool,
    a: Expr,
    b: Expr,
) -> Result<Object> {
    if let Some(holds) = by_assumptions(
        machine,
        &a,
        Signs::ORDERS
            .into_iter()
            .fold(Signs::NONE, |all, order| all | Signs::of(order).when(test(order))),
        &b,
    ) {
        return Ok(holds.into());
    }
    if !a.is_constant() || !b.is_constant() {
        return held(machine, word, a.into(), b.into());
    }
    if let Some(complex) = [&a, &b].into_iter().find(|side| side.is_complex_constant()) {
        return Err(Error::new(format!(
            "complex numbers such as {} have no order",
            machine.show(complex.clone())
        )));
    }
    let order = a.compare(&b)?.ok_or_else(|| undecided(machine, &a, &b))?;
    say_difference(machine, &a, &b)?;
    Ok(test(order).into())
}

fn say_difference(machine: &mut Machine, a: &Expr, b: &Expr) -> Result<()> {
    machine.explain(|m, why| {
        let sentence = match a.minus(b) {
            Err(_) => "Both are the same infinity.".into(),
            Ok(difference) if difference.as_number().is_some() => format!("Their difference is {}.", m.show(difference)),
            Ok(difference) if difference.equals(&Expr::zero())?.is_yes() => {
                "Their difference is proved to be 0: it cancels when multiplied out, or it is smaller than any nonzero number of its form can be.".into()
            }
            Ok(difference) => {
                let value = m.decimal_value(&difference)?;
                format!("Their difference is {}, with an error bound that excludes 0.", m.show(value))
            }
        };
        why.say(sentence);
        Ok(())
    })
}

fn equation(machine: &mut Machine, word: &str, a: Object, b: Object) -> Result<Object> {
    // An equation stays one under any assumptions, since `csolve` may yet meet it.
    if word == "!="
        && let (Some(left), Some(right)) = (a.expr(machine.angle())?, b.expr(machine.angle())?)
        && let Some(differ) = by_assumptions(machine, &left, Signs::NONZERO, &right)
    {
        return Ok(differ.into());
    }
    match are_equal(machine, &a, &b)? {
        Some(truth) => Ok(if word == "=" { truth } else { truth.negated() }.into()),
        None => held(machine, word, a, b),
    }
}

/// Equality of values; `None` where it depends on symbols.
pub(super) fn are_equal(machine: &mut Machine, a: &Object, b: &Object) -> Result<Option<Truth>> {
    let (a, b) = (a.untagged(), b.untagged());
    let is_open = |side: &Object, expr: &Option<Expr>| {
        side.as_formula().is_some() && !expr.as_ref().is_some_and(Expr::is_constant)
    };
    let (left, right) = (a.expr(machine.angle())?, b.expr(machine.angle())?);
    if is_open(a, &left) || is_open(b, &right) {
        return Ok(None);
    }
    // Constants go to the judge.
    if let (Some(left), Some(right)) = (&left, &right) {
        let is_equal =
            left.equals(right)?.known().ok_or_else(|| undecided(machine, left, right))?;
        say_difference(machine, left, right)?;
        return Ok(Some(is_equal.into()));
    }
    // Lists of one shape are paired off; every other kind is settled here.
    let pairs: Vec<(&Object, &Object)> = match (a, b) {
        (Object::Truth(Truth::Undefined), _) | (_, Object::Truth(Truth::Undefined)) => {
            machine.say(|_| "A comparison with an undefined side is undefined.");
            return Ok(Some(Truth::Undefined));
        }
        (Object::Tuple(a), Object::Tuple(b)) | (Object::Vector(a), Object::Vector(b))
            if a.len() == b.len() =>
        {
            a.iter().zip(b.iter()).collect()
        }
        (Object::Matrix(a), Object::Matrix(b))
            if a.columns() == b.columns() && a.rows().len() == b.rows().len() =>
        {
            a.entries().iter().zip(b.entries()).collect()
        }
        _ if crate::words::daily::are_comparable(a, b) => {
            let verdict = machine.compute("=", [a.clone(), b.clone()])?;
            return Ok(if let Object::Truth(truth) = verdict { Some(truth) } else { None });
        }
        _ if let Some(place) = a.approximate_difference(b)? => {
            machine.say(|_| format!("Value {} differs by more than the error bounds.", place + 1));
            return Ok(Some(Truth::False));
        }
        (Object::Function(f), Object::Function(g)) if a != b => {
            return same_functions(machine, f, g);
        }
        _ if a != b
            && a.is_set()
            && b.is_set()
            && !matches!((a, b), (Object::Interval(_), Object::Interval(_))) =>
        {
            machine.say(|_| "Two sets are equal when each is a subset of the other.");
            for (part, whole) in [(a, b), (b, a)] {
                match machine.compute("subset", [part.clone(), whole.clone()])? {
                    Object::Truth(Truth::True) => {}
                    Object::Truth(truth) => return Ok(Some(truth)),
                    _ => return Ok(None),
                }
            }
            return Ok(Some(Truth::True));
        }
        _ => {
            machine.say(|_| {
                if a == b {
                    "They are the same object."
                } else {
                    "They differ in kind, size or content."
                }
            });
            return Ok(Some((a == b).into()));
        }
    };
    are_all_equal(machine, pairs)
}

/// Entry by entry; one that is known to differ settles it.
fn are_all_equal(machine: &mut Machine, pairs: Vec<(&Object, &Object)>) -> Result<Option<Truth>> {
    let mut all = Some(Truth::True);
    for (place, (a, b)) in pairs.into_iter().enumerate() {
        let is_known = a == b
            && a.as_number().is_none_or(|number| number.is_exact())
            && a.packed_values().is_none_or(|it| it.is_exact());
        match if is_known {
            Some(Truth::True)
        } else {
            machine.unwatched(|machine| are_equal(machine, a, b))?
        } {
            Some(Truth::False) => {
                machine.say(|m| {
                    format!(
                        "Entry {} differs: {} against {}.",
                        place + 1,
                        m.show(a.clone()),
                        m.show(b.clone())
                    )
                });
                return Ok(Some(Truth::False));
            }
            entry => all = all.zip(entry).map(|(all, entry)| all.min(entry)),
        }
    }
    machine.say(|_| "They are compared entry by entry, and no entry is known to differ.");
    Ok(all)
}

/// Two functions are equal if they have the same domain, and the same value all over it.
fn same_functions(machine: &mut Machine, f: &Lambda, g: &Lambda) -> Result<Option<Truth>> {
    if f.parameters().len() != g.parameters().len() {
        return Ok(Some(Truth::False));
    }
    let body = |function: &Lambda| {
        let common = |(place, (name, _)): (usize, &(Name, _))| {
            (*name, Tree::name(Name::new(&format!("#x{place}"))))
        };
        let names: Vec<_> = function.parameters().iter().enumerate().map(common).collect();
        Ok::<_, Error>(Object::quoted(function.body().substitute(&names)?)?)
    };
    let (a, b, angle) = (body(f)?, body(g)?, machine.angle());
    let is_plain = |function: &Lambda| {
        function.tree().free_names().into_iter().all(|name| machine.value_of(name).is_none())
    };
    let (Some(left), Some(right), true) =
        (a.expr(angle)?, b.expr(angle)?, is_plain(f) && is_plain(g))
    else {
        return Ok(None);
    };
    let types = |function: &Lambda| {
        function.parameters().iter().map(|(_, set)| set.clone()).collect::<Vec<_>>()
    };
    let (domains, gap) = ([a.domain(angle)?, b.domain(angle)?], left.minus(&right)?);
    let implies = |known: &[Condition], wanted: &[Condition]| {
        let facts = Facts::in_force().given(known.iter().cloned());
        wanted.iter().all(|condition| facts.judge(condition).is_yes())
    };
    machine
        .say(|_| "The bodies are compared as formulas in the same variables, with their domains.");
    Ok(match decide(Claim::Zero(&gap)) {
        Verdict::Yes
            if types(f).iter().chain(&types(g)).all(Option::is_none)
                && (reaches_past(&domains[0], &domains[1])?
                    || reaches_past(&domains[1], &domains[0])?) =>
        {
            Some(Truth::False)
        }
        Verdict::Yes => (types(f) == types(g)
            && implies(&domains[0], &domains[1])
            && implies(&domains[1], &domains[0]))
        .then_some(Truth::True),
        Verdict::No => Some(Truth::False),
        Verdict::Unknown => {
            let is_general = types(f).iter().chain(&types(g)).all(Option::is_none)
                && gap.symbols().iter().all(|name| name.as_str().starts_with('#'));
            (is_general && decide(Claim::Generic(&gap)).is_yes()).then_some(Truth::False)
        }
    })
}

/// Whether a real is found that meets the first conditions and not the second.
fn reaches_past(own: &[Condition], other: &[Condition]) -> Result<bool> {
    for Condition(value, relation) in other {
        let symbols: BTreeSet<Name> =
            own.iter().flat_map(|it| it.0.symbols()).chain(value.symbols()).collect();
        let (Some(&x), 1) = (symbols.first(), symbols.len()) else { continue };
        let outside = Conjunction {
            comparisons: vec![(value.clone(), relation.opposite(), Expr::zero())],
            domain: own.to_vec(),
        };
        let found = math::attempt(solve(&[outside], x, Numbers::Real, &mut Steps::off()))?;
        if found.is_some_and(|found| !found.points.is_empty() || !found.interval.is_empty()) {
            return Ok(true);
        }
    }
    Ok(false)
}
