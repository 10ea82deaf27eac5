//! Statements with the unknown in logarithms or in exponents, as far as the statement that is left.

use super::*;
use crate::course::algebra::logarithms::{joined, opened};

fn power(base: &Syntax, n: &Syntax) -> Syntax {
    if *base == form!("e") { form!("exp(n)", n) } else { form!("base^n", base, n) }
}

/// How two exponents compare whose powers compare by `op`, and what is said about that.
fn carried(op: Op, base: &Syntax) -> Result<(Op, String)> {
    Ok(match calc!("base - 1", base)?.sign()?.fit()?.is_gt() {
        true => (op, said!("the base {base} is above 1, so the order is kept", base)),
        false => (
            check::mirrored(op),
            said!("the base {base} is below 1, so the order is turned around", base),
        ),
    })
}

/// All logarithms on one side, or one on each.
pub fn joined_logarithms(equation: &Syntax, x: Name) -> Result<Stages> {
    let (left, _, right) = sides(equation)?;
    let is_logarithm =
        |term: &Syntax| Factors::of(term).above.iter().any(|it| opened(it).is_some());
    let all = [terms(&left), terms(&right).iter().map(opposite).collect()].concat();
    let (logarithms, rest): (Vec<Syntax>, Vec<Syntax>) = all.into_iter().partition(is_logarithm);
    need(logarithms.len() > 1 && rest.iter().all(|it| !has(it, x)))?;
    if rest.is_empty()
        || terms(&left).len() == logarithms.len() && terms(&left).iter().all(is_logarithm)
    {
        return match attempt(joined(&left))? {
            Some(stages) => Ok(stages.inside(&|left| form!("left = right", left, right))),
            None => Ok(joined(&right)?.inside(&|right| form!("left = right", left, right))),
        };
    }
    joined(&sum(&logarithms))?;
    let line = compared(&sum(&logarithms), Op::Equal, &calc!("-rest", rest = sum(&rest))?);
    Ok(stage("bring the logarithms to the left, and the rest to the right", line))
}

/// One logarithm against a constant or another.
pub fn of_logarithm(statement: &Syntax, x: Name) -> Result<Stages> {
    let (left, op, right) = sides(statement)?;
    let (a, base) = opened(&left).filter(|_| has(&left, x)).fit()?;
    let (b, rule) = match opened(&right) {
        Some((b, other)) if base == other && !has(&base, x) => {
            (b.clone(), "equal logarithms have equal arguments".into())
        }
        _ if !has(&right, x) => {
            let power = if is_one(&right) { base.clone() } else { power(&base, &right) };
            (power, said!("by the definition of the logarithm to base {base}", base))
        }
        _ => return unfit(),
    };
    if op == Op::Equal {
        return Ok(stage(rule, form!("a = b", a, b)));
    }
    let (op, reason) = carried(op, &base)?;
    let (line, lesser) =
        (compared(a, op, &b), if matches!(op, Op::Less | Op::LessEqual) { a } else { &b });
    Ok(match has(lesser, x) {
        true => stage(
            format!("undo the logarithm: {reason}; its argument must be positive"),
            form!("lesser > 0 & line", lesser, line),
        ),
        false => stage(format!("undo the logarithm: {reason}"), line),
    })
}

/// A side as a constant base and its exponent.
fn as_power(side: &Syntax, x: Name) -> Result<(Syntax, Syntax)> {
    match (side.operands(Op::Power), called(side, "exp")) {
        (Some((base, n)), _) if has(n, x) && !has(base, x) => Ok((base.clone(), n.clone())),
        (_, Some([n])) => Ok((form!("e"), n.clone())),
        _ if !has(side, x) => Ok((side.clone(), 1.written())),
        _ => unfit(),
    }
}

/// The exponential in `x` of which a kernel is a power, with the least base.
pub fn plainest(kernel: &Syntax, x: Name) -> Option<Syntax> {
    let (base, _) = as_power(kernel, x).ok()?;
    let least = rational(&base).and_then(|it| numbers::as_power(&it).ok());
    Some(power(&least.map_or(base, |it| it.0.written()), &x.written()))
}

/// `a^p` against `b^q`.
pub fn of_powers(statement: &Syntax, x: Name) -> Result<Stages> {
    let (left, op, right) = sides(statement)?;
    let ((a, p), (b, q)) = (as_power(&left, x)?, as_power(&right, x)?);
    need(has(&left, x) && value(&a)?.is_proved_positive())?;
    if op == Op::Equal && calc!("-b", b)?.is_proved_nonnegative() {
        return never("a power of a positive base is always positive");
    }
    need(value(&b)?.is_proved_positive())?;
    let least = |base: &Syntax| {
        let own = value(base).ok()?;
        let (inner, n) = own.split_power();
        let (base, m) = numbers::as_power(&inner.as_rational()?).ok()?;
        Some((base, n.times(&m.into()).ok()?))
    };
    let exponent = calc!("ln(b)/ln(a)", a, b)?.simplify()?;
    let common = match (least(&a), least(&b)) {
        (Some((first, m)), Some((second, n))) if first == second && a != b => {
            Some((first.written(), m, n))
        }
        _ if exponent.as_rational().is_some() => Some((a.clone(), Expr::one(), exponent)),
        _ => None,
    };
    let Some((base, m, n)) = common else { return by_logarithms(statement, x) };
    let (p, q) = (scaled(&m, &p), if n.is_zero() { 0.written() } else { scaled(&n, &q) });
    let stages = stage(
        said!("write both sides as powers of {base}", base),
        compared(&power(&base, &p), op, &power(&base, &q)),
    );
    if op == Op::Equal {
        return Ok(
            stages.then("equal powers of one base have equal exponents", form!("p = q", p, q))
        );
    }
    let (op, reason) = carried(op, &base)?;
    Ok(stages.then(format!("compare the exponents: {reason}"), compared(&p, op, &q)))
}

/// Products of powers on both sides.
pub fn of_products(equation: &Syntax, x: Name) -> Result<Stages> {
    let (left, _, right) = sides(equation)?;
    need(has(&left, x) && has(&right, x))?;
    by_logarithms(equation, x)
}

fn by_logarithms(statement: &Syntax, x: Name) -> Result<Stages> {
    let (left, op, right) = sides(statement)?;
    let logarithm = |side: &Syntax| {
        let (all, mut each) = (Factors::of(side), Vec::new());
        need(!all.is_negative)?;
        for (factors, is_below) in [(&all.above, false), (&all.below, true)] {
            for factor in factors {
                let (base, n) = as_power(factor, x)?;
                need(value(&base)?.is_proved_positive())?;
                each.push(signed(
                    is_below,
                    if base == form!("e") { n } else { product(&[n, form!("ln(base)", base)]) },
                ));
            }
        }
        Ok::<_, Error>(sum(&each))
    };
    let rule = match op {
        Op::Equal => "take the logarithm of both sides",
        _ => "take the logarithm of both sides, which keeps the order",
    };
    let law = if called(&left, "exp").is_some() {
        "ln undoes exp"
    } else {
        "laws of logarithms: an exponent comes in front"
    };
    Ok(stage(rule, compared(&form!("ln(left)", left), op, &form!("ln(right)", right)))
        .then(law, compared(&logarithm(&left)?, op, &logarithm(&right)?)))
}
