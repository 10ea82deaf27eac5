//! Derivatives, rule by rule from the outside in.

use super::*;
use crate::course::algebra::{self, expanding};

/// The derivative by each of the variables in turn.
pub fn derivative(f: &Syntax, variables: &[Syntax], answer: &Syntax) -> Lesson {
    let (last, earlier) = variables.split_last().fit()?;
    let (mut parts, mut f) = (Vec::new(), f.clone());
    for x in earlier {
        let working = worked(&f, x.as_name().fit()?)?;
        f = working.line();
        parts.extend(working.lesson()?);
        parts.push(sentence("Differentiate that again:"));
    }
    let mut working = worked(&f, last.as_name().fit()?)?;
    working.reach("tidy", answer)?;
    Ok([parts, working.lesson()?].concat())
}

pub fn slope_at(f: &Syntax, x: Name, at: &Syntax, answer: &Syntax) -> Lesson {
    let slope = worked(f, x)?;
    let mut there = Working::new(&put(&slope.line(), x, at))?;
    there.arrive("work it out", answer)?;
    let at_point = sentence(said!("At {x} = {at} the slope is {answer}.", x, at, answer));
    Ok([slope.lesson()?, vec![at_point], there.parts()].concat())
}

/// The chain from `diff(f, x)` to a tidy derivative.
pub fn worked(f: &Syntax, x: Name) -> Result<Working> {
    need(!matches!(f.node(), Node::List(..)) && calls(f, "diff").is_empty())?;
    let mut working = Working::new(&held(f, x))?;
    working.exhaust(&|line| next(line, f, x))?;
    let line = working.line();
    match unsigned(&line).1.operands(Op::Divide) {
        Some((above, below))
            if is_sum(above)
                && has(below, x)
                && let Some(factor) = inner_denominator(above)? =>
        {
            let is_negative = unsigned(&line).0;
            let (above, below) = (tidy_terms(above)?, tidy(below)?);
            let widened = |term: &Syntax| tidy(&form!("term*factor", term, factor));
            let cleared = sum(&terms(&above).iter().map(widened).collect::<Result<Vec<_>>>()?);
            let under = widened(&below)?;
            let stages = stage("work out the products", over(&above, &below))
                .then(said!("multiply above and below by {factor}", factor), over(&cleared, &under))
                .then(
                    "collect like terms",
                    over(&value(&cleared)?.multiplied_out()?.written(), &under),
                );
            working
                .follow(stages.inside(&|line| signed(is_negative, line.clone())).tidied("tidy")?)?;
        }
        Some((above, below)) if is_sum(above) && has(below, x) => {
            let sign = |line: &Syntax| signed(unsigned(&working.line()).0, line.clone());
            let (above, below) = (tidy_terms(above)?, tidy(below)?);
            let expanded = value(&above)?.multiplied_out()?.written();
            let rule = if expanding::has_brackets(&above) {
                "multiply out the numerator, and collect"
            } else {
                "collect like terms"
            };
            let stages = stage("work out the products", over(&above, &below))
                .then(rule, over(&expanded, &below))
                .and(
                    attempt(algebra::fractions::cancelled(&over(&expanded, &below)))?
                        .unwrap_or_default(),
                )
                .inside(&sign);
            working.follow(stages.tidied("tidy")?)?;
        }
        _ => {
            let inner = |part: &Syntax| {
                let is_open = is_sum(part) && *part != line && is_settled(part) == Ok(false);
                tidy(part).ok().filter(|it| is_open && it.size() + 4 < part.size())
            };
            working.step("work out the brackets", mapped(&line, &inner))?;
            let terms = tidy_terms(&working.line())?;
            working.follow(stage("work out the products", terms).tidied("collect like terms")?)?;
        }
    }
    let mut tried = working.clone();
    if attempt(joined(&working.line()).and_then(|stages| tried.follow(stages)))?.is_some() {
        working = tried;
    }
    let (line, own) = (working.line(), value(&working.line())?);
    let is_nested = algebra::has_denominator(&Factors::of(&line).numerator()) && !is_sum(&line);
    let Some(shorter) = attempt(own.simplify())?.map(|it| it.written()) else { return Ok(working) };
    // A shorter form is no tidier if an identity has brought in other functions.
    let is_familiar = shorter
        .walk()
        .filter(|it| it.as_call().is_some())
        .all(|it| line.walk().any(|own| own == it));
    if is_familiar
        && 3 * shown(&shorter).len() < 2 * shown(&line).len()
        && line.walk().any(|it| terms(it).len() > 1 && it.size() > 5)
    {
        attempt(working.simplify_to(&shorter))?;
    } else if is_nested && let Some(cleared) = attempt(own.together())? {
        attempt(working.step("clear the fractions in the numerator", cleared.written()))?;
    }
    Ok(working)
}

/// With a common denominator for a factor, or for a sum with a root below, if that is shorter.
fn joined(line: &Syntax) -> Result<Stages> {
    let all = Factors::of(line);
    let has_root = |term: &Syntax| !calls(&Factors::of(term).denominator(), "sqrt").is_empty();
    need(!is_sum(line) || terms(line).iter().any(has_root))?;
    let mut factors = all.above.iter().chain(&all.below);
    let part = factors.find(|it| is_sum(it) && algebra::has_denominator(it)).fit()?;
    let stages = algebra::fractions::combined(part)?;
    let (above, below) = stages.end().and_then(|it| it.operands(Op::Divide)).fit()?;
    let fraction = over(&value(above)?.multiplied_out()?.written(), below);
    let stages = stages
        .then("work out the numerator", fraction)
        .inside(&|new| replaced(line, part, new))
        .tidied("write it as one fraction, and cancel")?;
    need(shown(stages.end().fit()?).len() < shown(line).len()).map(|()| stages)
}

/// What the terms of a numerator have below their own bars, if that is one formula.
fn inner_denominator(above: &Syntax) -> Result<Option<Syntax>> {
    let mut all: Vec<Syntax> = Vec::new();
    for term in terms(&tidy_terms(above)?) {
        all.extend(Factors::of(&term).below.into_iter().filter(|it| it.as_leaf().is_none()));
    }
    all.dedup();
    Ok(all.pop().filter(|_| all.is_empty()))
}

/// The derivative of an integral by its bounds.
pub fn of_integral(integral: &Syntax, x: Name, answer: &Syntax) -> Lesson {
    let (a, b, f, t) = match (called(integral, "int"), called(integral, "integrate")) {
        (Some([a, b, f, t]), _) | (_, Some([f, t, a, b])) => (a, b, f, t.as_name().fit()?),
        _ => return unfit(),
    };
    need((t == x || !has(f, x)) && [a, b, f].into_iter().all(is_plain))?;
    let (mut general, mut worked) = (Vec::new(), Vec::new());
    for (bound, is_lower) in [(b, false), (a, true)].into_iter().filter(|it| has(it.0, x)) {
        let (there, slope) = (put(f, t, bound), value(bound)?.derivative(x)?.written());
        let rate = if is_one(&slope) { slope.clone() } else { held(bound, x) };
        general.push(signed(is_lower, product(&[there.clone(), rate])));
        worked.push(signed(is_lower, product(&[there, slope])));
    }
    need(!general.is_empty())?;
    let mut working = Working::answered(&held(integral, x), answer)?;
    working.step(
        "the fundamental theorem of calculus, and the chain rule: the integrand at a bound, times the derivative of that bound",
        sum(&general),
    )?;
    working.step("differentiate the bounds", sum(&worked))?;
    working.arrive("tidy", answer)?;
    working.lesson()
}

fn tidy_terms(tree: &Syntax) -> Result<Syntax> {
    let all = terms(tree).iter().map(tidy).collect::<Result<Vec<_>>>()?;
    Ok(sum(&all.into_iter().filter(|term| *term != 0.written()).collect::<Vec<_>>()))
}

fn held(f: &Syntax, x: Name) -> Syntax {
    form!("diff(f, x)", f, x)
}

/// The first rule that leads to further derivatives, or else all that are left at once.
fn next(line: &Syntax, main: &Syntax, x: Name) -> Result<Stages> {
    let (mut rules, mut finished) = (Vec::<String>::new(), line.clone());
    for part in calls(line, "diff") {
        let f = operands(&part)[0];
        let (rule, new) = derived(f, x, f == main)?;
        if !calls(&new, "diff").is_empty() {
            return Ok(stage(rule, neat(&replaced(line, &part, &new))));
        }
        finished = neat(&replaced(&finished, &part, &new));
        rules.extend((!rules.contains(&rule)).then_some(rule));
    }
    Ok(if rules.is_empty() { Stages::NONE } else { stage(rules.join("; "), finished) })
}

/// One rule, and what it makes of `diff(f, x)`.
fn derived(f: &Syntax, x: Name, is_main: bool) -> Result<(String, Syntax)> {
    if !has(f, x) {
        return Ok(("a constant has derivative 0".into(), 0.written()));
    }
    let (own, (constant, rest)) = (value(f)?, constant_and_rest(f, x)?);
    if !is_main && is_polynomial(&own, x) && !expanding::has_brackets(f) {
        return Ok(("power rule".into(), own.derivative(x)?.written()));
    }
    if is_sum(f) {
        let each = |term: &Syntax| match has(term, x) {
            true => constant_and_rest(term, x).map(|(c, rest)| scaled(&c, &held(&rest, x))),
            false => Ok(signed(unsigned(term).0, held(unsigned(term).1, x))),
        };
        let line = sum(&terms(f).iter().map(each).collect::<Result<Vec<_>>>()?);
        return Ok(("sum rule: term by term, with constant factors in front".into(), line));
    }
    let is_quotient = f.operands(Op::Divide).is_some_and(|(u, v)| has(u, x) && has(v, x));
    if !constant.is_one() && !is_quotient {
        return Ok(("a constant factor stays in front".into(), scaled(&constant, &held(&rest, x))));
    }
    if let (base, n) = own.split_power()
        && base.as_symbol() == Some(x)
        && n.is_free_of(x)
    {
        let power = form!("x^n", x, n);
        let rule = match are_alike(f, &power) || n.is_one() {
            true => "power rule".into(),
            false => said!("power rule, as {f} = {power}", f, power),
        };
        return Ok((rule, power_rule(&x.written(), &n)?));
    }
    by_outermost(f, &own, x)
}

/// The rule for the outermost operation of `f`, whose value is `own`.
fn by_outermost(f: &Syntax, own: &Expr, x: Name) -> Result<(String, Syntax)> {
    // The chain rule for the inner function `u`, given the slope of the outer one.
    let chain = |outer: Syntax, slope: &dyn Fn(&Syntax) -> Result<Syntax>, u: &Syntax| {
        let letter = letter("u w z", &|name| has(f, name)).written();
        let (outer, own) = (replaced(&outer, u, &letter), slope(&letter)?);
        let rule = said!(
            "chain rule, with {letter} = {u}: the derivative of {outer} is {own}",
            letter,
            u,
            outer,
            own
        );
        Ok((rule, form!("a*b", a = slope(u)?, b = held(u, x))))
    };
    match f.node() {
        Node::Infix(Op::Times, u, v) => Ok((
            said!("product rule (u*v)' = u'*v + u*v', with u = {u} and v = {v}", u, v),
            form!("p*v + u*q", u, v, p = held(u, x), q = held(v, x)),
        )),
        Node::Infix(Op::Divide, u, v) if has(u, x) => Ok((
            said!("quotient rule (u/v)' = (u'*v - u*v')/v^2, with u = {u} and v = {v}", u, v),
            form!("(p*v - u*q)/v^2", u, v, p = held(u, x), q = held(v, x)),
        )),
        Node::Infix(Op::Divide, _, v) => {
            let (base, n) = match (v.operands(Op::Power), called(v, "sqrt")) {
                (Some((base, n)), _) if !has(n, x) => (base, calc!("-n", n)?),
                (_, Some([base])) => (base, Expr::ratio(-1, 2)),
                _ => (v, Expr::from(-1)),
            };
            Ok(("write the fraction as a power".into(), held(&form!("base^n", base, n), x)))
        }
        Node::Infix(Op::Power, base, n) if !has(n, x) => {
            chain(f.clone(), &|u| power_rule(u, &value(n)?), base)
        }
        Node::Infix(Op::Power, base, n) if !has(base, x) => {
            let slope = |u: &Syntax| Ok(form!("base^u*ln(base)", base, u));
            if n.as_name().is_some() {
                Ok(("exponential rule".into(), slope(n)?))
            } else {
                chain(f.clone(), &slope, n)
            }
        }
        Node::Infix(Op::Power, base, n) => {
            let logarithm = form!("n*ln(base)", n, base);
            let rule = said!(
                "logarithmic derivative: y = {f} has ln(y) = {logarithm}, and y' is y times the derivative of that",
                f,
                logarithm
            );
            Ok((rule, form!("f*d", f, d = held(&logarithm, x))))
        }
        Node::Call(_, arguments) if let [u] = &arguments[..] => {
            let inner = letter("u w z", &|name| has(f, name));
            let outer = value(&with_operand(f, 0, &inner.written()))?.derivative(inner)?;
            need(!outer.any(&Expr::is_held))?;
            let slope = |u: &Syntax| Ok(put(&outer.written(), inner, u));
            match u.as_name() {
                Some(_) => Ok((said!("standard derivative of {f}", f), slope(u)?)),
                None => chain(f.clone(), &slope, u),
            }
        }
        _ => need(!are_alike(f, &own.written()))
            .map(|()| (said!("{f} = {own}", f, own), held(&own.written(), x))),
    }
}

fn power_rule(base: &Syntax, n: &Expr) -> Result<Syntax> {
    let lower = calc!("n - 1", n)?;
    Ok(if lower.is_zero() { 1.written() } else { scaled(n, &raised(base, &lower.written())) })
}
