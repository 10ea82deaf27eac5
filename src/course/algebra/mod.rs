//! Algebra: multiplying out, factors, fractions, powers and identities.

mod division;
pub mod expanding;
pub mod factoring;
pub mod fractions;
pub mod identities;
pub mod logarithms;
pub mod partial;
mod polynomials;
mod powers;

pub use polynomials::{complete_square, shared};

use super::*;

/// Both sides of an equation are rewritten as two formulas are, which is left to the word itself.
fn start(f: &Syntax) -> Result<Working> {
    need(!matches!(f.node(), Node::List(..)))?;
    Working::new(f)
}

pub fn expand(f: &Syntax, answer: &Syntax) -> Lesson {
    let mut working = start(f)?;
    working.exhaust(&expanding::next)?;
    need(!working.is_empty())?;
    working.arrive("write each term on its own", answer)?;
    working.lesson()
}

pub fn factor(f: &Syntax, answer: &Syntax) -> Lesson {
    let mut working = start(f)?;
    if terms(f).len() > 1 && has_denominator(f) {
        working.exhaust(&next)?;
    }
    working.exhaust(&factoring::next)?;
    working.follow(attempt(fractions::cancelled(&working.line()))?.unwrap_or_default())?;
    if working.is_empty() {
        return polynomials::irreducible(f);
    }
    need(identities::are_rearranged(&value(&working.line())?, &value(answer)?)?)?;
    working.arrive("gather the factors", answer)?;
    Ok([working.lesson()?, vec![sentence("No factor splits further over the rationals.")]].concat())
}

pub fn together(f: &Syntax, answer: &Syntax) -> Lesson {
    let mut working = start(f)?;
    if is_sum(f) {
        working.follow(fractions::combined(f)?)?;
    }
    working.exhaust(&next)?;
    finish(working, answer)
}

pub fn apart(f: &Syntax, x: Name, answer: &Syntax) -> Lesson {
    let mut working = start(f)?;
    working.follow(partial::partial_fractions(&value(f)?, x)?)?;
    need(!working.is_empty())?;
    working.reach("tidy each fraction", answer)?;
    working.lesson()
}

pub fn divide(f: &Syntax, g: &Syntax, x: Name, quotient: &Object, rest: &Object) -> Lesson {
    let (q, r, table) = division::long_division(&value(f)?, &value(g)?, x)?;
    need(same(&q, &value(&quotient.written())?)? && same(&r, &value(&rest.written())?)?)?;
    let whole = sum(&[form!("g*q", g, q), r.written()]);
    Ok(vec![
        sentence(
            "Long division: divide the leading terms, subtract that multiple of the divisor, and repeat until the degree is too low.",
        ),
        table,
        sentence(said!(
            "So the quotient is {q} and the remainder {r}: {f} = {whole}.",
            q,
            r,
            f,
            whole
        )),
    ])
}

pub fn simplify(f: &Syntax, answer: &Syntax) -> Lesson {
    let (mut working, goal) = (start(f)?, value(answer)?);
    let towards = |line: &Syntax| match is_settled(line)? && value(line)? == goal {
        true => Ok(Stages::NONE),
        false => next(line),
    };
    let mut direct = working.clone();
    direct.exhaust(&powers::of_monomial)?;
    // Joining the logarithms, and a conjugate with symbols, are of use only if they lead to the answer.
    for first in
        [logarithms::joined(f), fractions::rationalised(f, true), fractions::above_rationalised(f)]
    {
        let mut tried = working.clone();
        if let Some(first) = attempt(first)?.filter(|it| !it.is_empty())
            && attempt(tried.follow(first).and_then(|()| tried.exhaust(&towards)))?.is_some()
            && value(&tried.line())? == goal
        {
            return finish(tried, answer);
        }
    }
    direct.exhaust(&towards)?;
    if identities::are_rearranged(&value(&direct.line())?, &goal)? {
        return finish(direct, answer);
    }
    // An identity is easier to see before brackets are worked out, unless that shortens the line.
    if shown(&direct.line()).len() <= shown(f).len() || has_denominator(f) && is_sum(f) {
        working = direct;
    }
    identities::lead(&mut working, answer)?;
    finish(working, answer)
}

/// A function of its inverse.
pub fn undone(call: &Syntax, answer: &Syntax) -> Lesson {
    let mut working = start(call)?;
    need(powers::are_inverse(call))?;
    working.follow(powers::rule(call)?)?;
    working.arrive("tidy", answer)?;
    let mut parts = working.lesson()?;
    for condition in domain(call, unit())? {
        let condition = check::written(&condition.line()?);
        parts.push(sentence(said!("The inner function is real where {condition}.", condition)));
    }
    Ok(parts)
}

/// Goes on to the answer, which differs from the line by brackets at most.
fn finish(mut working: Working, answer: &Syntax) -> Lesson {
    let goal = value(answer)?;
    let ways: [working::Rule; 2] = [&expanding::next, &factoring::next];
    for way in ways {
        let mut tried = working.clone();
        if value(&working.line())? != goal
            && attempt(tried.exhaust(way))?.is_some()
            && value(&tried.line())? == goal
        {
            working = tried;
        }
    }
    need(!working.is_empty())?;
    // A line that is shorter than the answer is not made longer again.
    let rule = if goal.is_constant() { "tidy" } else { "write it in its shortest form" };
    if value(&working.line())? == goal && shown(answer).len() <= shown(&working.line()).len() + 2 {
        working.arrive(rule, answer)?;
    } else {
        working.reach(rule, answer)?;
    }
    working.lesson()
}

/// For a constant that arithmetic leaves as it is: the way to its simplest form.
pub fn beyond(start: &Syntax, answer: &Syntax) -> Lesson {
    let own = value(answer)?;
    need(own.as_number().is_none() && !own.has_decimal())?;
    let simplest = own.tidied()?.written();
    need(shown(&simplest).len() < shown(answer).len() && !are_reordered(&simplest, answer))?;
    let end = said!("So it equals {simplest}, which `simplify` gives.", simplest);
    Ok([simplify(start, &simplest)?, vec![sentence(end)]].concat())
}

/// For a sum that has no shorter form: the same as one logarithm, or as one fraction.
pub fn joined(f: &Syntax) -> Lesson {
    need(is_sum(f))?;
    let mut working = start(f)?;
    let form = match attempt(logarithms::joined(f))? {
        Some(stages) => working.follow(stages).map(|()| "logarithm")?,
        None => need(has_denominator(f)).map(|()| "fraction")?,
    };
    working.exhaust(&next)?;
    let lead = sentence(format!("Where it is defined, it can be written as one {form}:"));
    Ok([vec![lead], working.lesson()?].concat())
}

/// Whether a term has a symbol below its bar.
pub fn has_denominator(tree: &Syntax) -> bool {
    let is_open = |factor: &Syntax| value(factor).is_ok_and(|it| it.as_number().is_none());
    terms(tree).iter().any(|term| Factors::of(term).below.iter().any(is_open))
}

/// The next step towards one fraction in lowest terms, with like terms collected.
pub fn next(line: &Syntax) -> Result<Stages> {
    innermost(line, &rule)
}

fn rule(tree: &Syntax) -> Result<Stages> {
    let whole = value(tree)?;
    let conjugated = fractions::rationalised(tree, false)?;
    if !conjugated.is_empty() {
        return Ok(conjugated);
    }
    if whole.is_constant()
        && tree.free_names().iter().all(|&name| !is_symbol(name))
        && !is_settled(tree)?
    {
        return numbers::next(tree);
    }
    if is_sum(tree) {
        let has_fractions = terms(tree).iter().any(|term| !Factors::of(term).below.is_empty());
        let has_like_terms = whole.terms().len() < terms(tree).len();
        if has_denominator(tree)
            || has_fractions && has_like_terms && !expanding::has_brackets(tree)
        {
            return fractions::combined(tree);
        }
        return expanding::next(tree);
    }
    let stages = fractions::rule(tree)?;
    if stages.is_empty() { powers::rule(tree) } else { Ok(stages) }
}

fn is_symbol(name: Name) -> bool {
    !crate::object::spells_constant(name) && !numbers::is_known(name)
}
