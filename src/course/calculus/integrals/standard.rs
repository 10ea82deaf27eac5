//! The integrals that a student knows by heart, and those that completing the square leads to.

use super::*;

const TABLE: [(&str, &str); 19] = [
    ("1/(x^2 + 1)", "atan(x)"),
    ("1/sqrt(1 - x^2)", "asin(x)"),
    ("1/x", "ln(abs(x))"),
    ("exp(x)", "exp(x)"),
    ("sin(x)", "-cos(x)"),
    ("cos(x)", "sin(x)"),
    ("sec(x)^2", "tan(x)"),
    ("1/cos(x)^2", "tan(x)"),
    ("csc(x)^2", "-cot(x)"),
    ("1/sin(x)^2", "-cot(x)"),
    ("sec(x)*tan(x)", "sec(x)"),
    ("csc(x)*cot(x)", "-csc(x)"),
    ("sec(x)", "ln(abs(sec(x) + tan(x)))"),
    ("1/cos(x)", "ln(abs(sec(x) + tan(x)))"),
    ("csc(x)", "-ln(abs(csc(x) + cot(x)))"),
    ("1/sin(x)", "-ln(abs(csc(x) + cot(x)))"),
    ("sinh(x)", "cosh(x)"),
    ("cosh(x)", "sinh(x)"),
    ("sech(x)^2", "tanh(x)"),
];

/// The name of the rule, and the integral.
pub fn known(f: &Expr, x: Name) -> Result<(String, Syntax)> {
    let (base, n) = f.split_power();
    if f.is_free_of(x) {
        return Ok((
            "the integral of a constant".into(),
            if f.is_zero() { 0.written() } else { scaled(f, &x.written()) },
        ));
    }
    if base.as_symbol() == Some(x) && n.is_free_of(x) && n != Expr::from(-1) {
        let (m, power) = (calc!("n + 1", n)?, raised(&x.written(), &n.written()));
        let rule = match are_alike(&f.written(), &power) {
            true => "power rule".into(),
            false => said!("power rule, as {f} = {power}", f, power),
        };
        return Ok((rule, form!("x^m/m", x, m)));
    }
    if n.as_symbol() == Some(x) && base.is_free_of(x) && *f != Expr::symbol(x).exp()? {
        return Ok(("exponential rule".into(), form!("f/ln(base)", f, base)));
    }
    need(f.size() <= 10)?;
    for (integrand, integral) in TABLE {
        if calc!(integrand, x)? == *f {
            return Ok((said!("standard integral of {f}", f), form!(integral, x)));
        }
    }
    unfit()
}

pub fn listed(f: &Expr, x: Name) -> Result<Stages> {
    known(f, x).map(|(rule, integral)| stage(rule, integral))
}

/// A standard integral of `a*x + b`, in one step.
pub fn of_linear(f: &Expr, x: Name, u: Name) -> Result<Stages> {
    for g in substitution::inner_parts(f, x) {
        let outer = f.replace(&g, &Expr::symbol(u))?;
        if let (Ok((a, _)), true) = (as_linear(&g, x), outer.is_free_of(x))
            && let Some((rule, integral)) = attempt(known(&outer, u))?
        {
            let instance = said!("with {u} = {g}", u, g);
            let rule = format!("{rule}, {instance} and d{u} = {}", differential(&a, x));
            return Ok(stage(rule, over(&put(&integral, u, &g), &a.written())));
        }
    }
    unfit()
}

/// A linear function over a quadratic, or over its square root.
pub fn quadratic(f: &Expr, x: Name, u: Name) -> Result<Stages> {
    let is_below =
        |factor: &&Expr| factor.split_power().1.looks_negative() && !factor.is_free_of(x);
    let below = f.factors().iter().find(is_below).fit()?;
    let (q, exponent) = below.split_power();
    let is_root = exponent == Expr::ratio(-1, 2);
    need(is_root || exponent == Expr::from(-1))?;
    let [c, b, a] = &q.coefficients(x)?.fit()?[..] else { return unfit() };
    let under = |q: &Syntax| if is_root { form!("sqrt(q)", q) } else { q.clone() };
    let above = f.over(below)?;
    // A linear numerator is a multiple of the derivative of `q`, plus a constant.
    if !above.is_one() {
        let (p, r) = as_linear(&above, x)?;
        let (share, slope) = (calc!("p/(2*a)", p, a)?, q.derivative(x)?);
        let rest = calc!("r - share*b", r, share, b)?;
        let part = |factor: &Expr, above: &Syntax| {
            scaled(factor, &held(&over(above, &under(&q.written())), x))
        };
        let mut all = vec![part(&share, &slope.written())];
        all.extend((!rest.is_zero()).then(|| part(&rest, &1.written())));
        let mut split = vec![scaled(&share, &slope.written())];
        split.extend((!rest.is_zero()).then(|| rest.written()));
        let rule = said!(
            "split off the derivative of {q} from the numerator: {above} = {split}",
            q,
            above,
            split = sum(&split)
        );
        return Ok(stage(rule, sum(&all)));
    }
    // As `a*(s^2 + k)`, the quadratic fits one line of the table.
    let (s, k) = (calc!("x + b/(2*a)", x, a, b)?, calc!("c/a - b^2/(4*a^2)", a, b, c)?);
    let r = evaluated(calc!("sqrt(abs(k))", k))?;
    let (is_sum, is_cup) = (k.sign()?.fit()?.is_gt(), a.sign()?.fit()?.is_gt());
    let size = if is_cup { a.clone() } else { a.negated()? };
    let (pattern, formula) = match (is_root, is_cup, is_sum) {
        (false, _, true) => ("u^2 + a^2", "atan(u/a)/a"),
        (false, _, false) => ("u^2 - a^2", "ln(abs((u - a)/(u + a)))/(2*a)"),
        (true, false, false) => ("a^2 - u^2", "asin(u/a)"),
        (true, true, true) => ("u^2 + a^2", "ln(u + sqrt(u^2 + a^2))"),
        (true, true, false) => ("u^2 - a^2", "ln(abs(u + sqrt(u^2 - a^2)))"),
        _ => return unfit(),
    };
    let factor = if is_root { size.sqrt()?.recip()? } else { a.recip()? };
    // Show that form if `q` lacks it, and then the standard integral.
    let mut stages = Stages::NONE;
    if !b.is_zero() || !size.is_one() {
        let square = if is_root && !is_cup {
            form!("k - s^2", k = k.negated()?, s)
        } else {
            sum(&[form!("s^2", s), k.written()])
        };
        let rule = if b.is_zero() {
            said!("take the factor {size} out of {q}", size, q)
        } else {
            "complete the square".into()
        };
        stages = stage(rule, scaled(&factor, &held(&over(&1.written(), &under(&square)), x)));
    }
    let (general, result) = (over(&1.written(), &under(&form!(pattern, u))), form!(formula, u));
    let rule = said!(
        "standard integral: that of {general} is {result}, here with {u} = {s} and a = {r}",
        general,
        result,
        u,
        s,
        r
    );
    let integral = form!(formula, u = s, a = r);
    Ok(stages.then(rule, scaled(&factor, &if r.is_one() { tidy(&integral)? } else { integral })))
}
