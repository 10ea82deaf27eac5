//! The image of a function, and the symbols of a formula.

use super::resolve::resolved;
use super::sets::Reals;
use crate::machine::{Argument, Machine, Result, Subject, Word, is, overload};
use crate::math::calculus::{Approach, one_sided};
use crate::math::decide::{Claim, Facts};
use crate::math::expr::{Condition, Expr, Relation, Steps};
use crate::math::interval::{self, End, Interval, Piece, Side, Span, Tape, as_given};
use crate::math::{Name, attempt};
use crate::object::real_form::real_formula;
use crate::object::{Angle, Lambda, Object};
use crate::syntax::{Bracket, Op, Tree};

pub static SUBJECT: Subject = Subject {
    title: "Images and symbols",
    words: &[
        Word::computes("img", "The set of values that a function takes on its domain")
            .noun()
            .suits(&[(is::function, 4)])
            .does(&[overload!(|m, f: Lambda| image(m, &f))])
            .examples(&[
                ("img(k in {1, 2, 3} |-> k^2)", "{1, 4, 9}"),
                ("img(x in [-1..2] |-> x^2)", "[0..4]"),
                ("img(x |-> x + 1/x)", "((-inf..-2] union [2..inf))"),
                ("img(n in Natural |-> 2*n)", "{2*n : n in Natural}"),
            ])
            .topics("image, range of a function, codomain"),
        Word::computes("variables", "The set of the free symbols in a formula, a function or a collection")
            .noun()
            .on_forms()
            .does(&[overload!(|m, formula: Object| {
                m.say(|_| "Constants, the names of functions, and variables that a sum, an integral or a function binds are left out.");
                let names = is::symbols(&m.tree(&formula), m);
                Ok(Object::set(names.into_iter().map(Object::symbol))?)
            })])
            .examples(&[("'a*x^2 + sum(1, n, k, k)' variables", "{a, n, x}")])
            .synonyms("indets, freevars")
            .topics("unknowns, free variables, symbols"),
    ],
};

fn image(machine: &mut Machine, function: &Lambda) -> Result<Object> {
    let domain = machine.compute("dom", [Object::Function(function.clone())])?;
    let mut names = Vec::from_iter(function.parameters().iter().map(|(name, _)| Tree::name(*name)));
    if let [(x, _)] = function.parameters()
        && let Some(values) = on_intervals(machine, function, *x, &domain)?
    {
        machine.say(|_| "The function is continuous on each piece of its domain, so it takes every value between its extremes there.");
        return Ok(values);
    }
    machine.say(|_| match domain.list() {
        Some(_) => "The function is applied to each member of its domain.",
        None => "The domain is not listed, so the image is given by its description.",
    });
    let pattern =
        if names.len() == 1 { names.remove(0) } else { Tree::list(Bracket::Tuple, names) };
    let range = Tree::infix(Op::In, pattern, machine.tree(&domain));
    let description =
        Tree::list(Bracket::Curly, vec![Tree::infix(Op::Colon, function.body().clone(), range)]);
    machine.unwatched(|machine| machine.evaluate(&description))
}

/// The image of a continuous function on intervals, if its ends are found exactly.
fn on_intervals(
    machine: &mut Machine,
    function: &Lambda,
    x: Name,
    domain: &Object,
) -> Result<Option<Object>> {
    // The usual domain is described by conditions, whose solutions are intervals.
    let solved = match domain {
        Object::Described(set) if function.parameters()[0].1.is_none() => {
            let condition = Object::quoted(set.condition.clone())?;
            match machine.compute("solve", [condition, Object::symbol(x)]) {
                Err(error) if error.can_be_caught() => None,
                solved => Some(solved?),
            }
        }
        _ => None,
    };
    let domain = solved.as_ref().unwrap_or(domain);
    if domain.list().is_some() || !(Reals::KIND.accepts)(domain) {
        return Ok(None);
    }
    let (domain, body) =
        (Reals::take(domain, machine)?.0, resolved(machine, function.body(), &[x])?);
    let exact = || {
        let formula = real_formula(&body, machine.angle())?;
        let mut tape = Tape::new(&formula, &[x])?;
        for piece in domain.pieces() {
            let span = Span::of(&piece.lo.value)?.hull(Span::of(&piece.hi.value)?);
            if !tape.enclose(&[span]).is_continuous() {
                return Ok(None);
            }
        }
        let range = interval::range(&formula, x, &domain, machine.modes.style.digits_needed())?;
        let is_exact = range.loose.is_empty() && range.bisected.is_empty();
        let mut ends = range.values.pieces().iter().flat_map(|piece| [&piece.lo, &piece.hi]);
        Ok((is_exact && ends.all(|end| end.value.is_exact())).then(|| range.values.clone().into()))
    };
    if let Some(values) = attempt(exact())?.flatten() {
        return Ok(Some(values));
    }
    let Some(formula) = attempt(real_formula(&body, machine.angle()))? else { return Ok(None) };
    match by_turning_points(machine, &formula, x, &domain) {
        Err(error) if error.can_be_caught() => Ok(None),
        values => Ok(values?.map(Object::from)),
    }
}

/// Where a formula and its slope are continuous, its extremes are at the slope's roots or at the ends.
fn by_turning_points(
    machine: &mut Machine,
    formula: &Expr,
    x: Name,
    domain: &Interval,
) -> Result<Option<Interval>> {
    let (f, conditions) = as_given(formula).unwrap_or((formula, &[]));
    // The roots are found by a word, which reads angles in the mode's unit.
    if machine.angle() != Angle::Radians
        || Facts::in_force().mention(x)
        || f.symbols().into_iter().any(|it| it != x)
    {
        return Ok(None);
    }
    let (slope, mut pieces) = (f.derivative(x)?, Vec::new());
    let equation = Object::quoted(Tree::infix(
        Op::Equal,
        machine.tree(&slope.clone().into()),
        Tree::leaf(0i64),
    ))?;
    let Object::Set(roots) = machine.compute("solve", [equation, Object::symbol(x)])? else {
        return Ok(None);
    };
    for piece in domain.pieces() {
        let (whole, inside) = (within(piece, x, false)?, within(piece, x, true)?);
        let is_smooth = whole.decide(Claim::Continuous(f, x)).is_yes()
            && inside.decide(Claim::Continuous(&slope, x)).is_yes()
            && conditions.iter().all(|it| whole.decide(Claim::Defined(it)).is_yes());
        if !is_smooth {
            return Ok(None);
        }
        let at = |point: &Expr| -> Result<End> {
            Ok(End::closed(Facts::in_force().evaluate(&f.substitute(x, point)?)?))
        };
        let mut ends = Vec::new();
        for (end, side) in [(&piece.lo, Side::Upper), (&piece.hi, Side::Lower)] {
            ends.push(
                match end
                    .is_open
                    .then(|| one_sided(f, x, &end.value, side, &mut Steps::off()))
                    .transpose()?
                {
                    None => at(&end.value)?,
                    Some(Approach::To(limit)) => End::open(limit),
                    Some(_) => return Ok(None),
                },
            );
        }
        for root in roots.iter() {
            let Some(root) = root.expr(Angle::Radians)?.filter(Expr::is_exact) else {
                return Ok(None);
            };
            if Interval::of([piece.clone()])?.contains(&root)? {
                ends.push(at(&root)?);
            }
        }
        // All values between two of these are taken, and none beyond them all.
        for (lo, hi) in ends.iter().flat_map(|lo| ends.iter().map(move |hi| (lo, hi))) {
            if !lo.value.is_exact() {
                return Ok(None);
            }
            pieces.push(Piece { lo: lo.clone(), hi: hi.clone() });
        }
    }
    Ok(Some(Interval::of(pieces)?))
}

/// The facts that x lies in a piece, or strictly inside it.
fn within(piece: &Piece, x: Name, is_strict: bool) -> Result<Facts> {
    let mut conditions = Vec::new();
    for (end, open, closed) in [
        (&piece.lo, Relation::Greater, Relation::AtLeast),
        (&piece.hi, Relation::Less, Relation::AtMost),
    ] {
        if !end.is_infinite() {
            let relation = if is_strict || end.is_open { open } else { closed };
            conditions.push(Condition(Expr::symbol(x).minus(&end.value)?, relation));
        }
    }
    Ok(Facts::in_force().given(conditions))
}

#[cfg(test)]
mod tests {
    #[test]
    fn images_reach_to_limits_and_turning_points() {
        crate::testing::check(&[
            ("img(x |-> 1/x)", "((-inf..0) union (0..inf))"),
            ("img(x |-> x^2/(1 + x^2))", "[0..1)"),
            ("img(x |-> x^4 - x^2)", "[-1/4..inf)"),
            ("img(x in (0..inf) |-> x/(x + 1))", "(0..1)"),
            ("img(x |-> x - floor(x))", "{x - floor(x) : x in Real}"),
        ]);
    }
}
