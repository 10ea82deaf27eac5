//! Equations in the circular functions.

use super::kernels::{self, Marked};
use super::*;
use crate::course::algebra::identities;

/// An angle and whole multiples of so many half turns.
fn periodic(angle: &dyn Written, half_turns: i64, x: Name) -> Result<Syntax> {
    let periods =
        calc!("half_turns*half*k", half_turns, half = half_turn(), k = counter(x))?.written();
    let angle = angle.written();
    Ok(if angle == 0.written() { periods } else { sum(&[angle, periods]) })
}

fn opened(tree: &Syntax) -> Result<(Function, &Syntax)> {
    let Some((name, [angle])) = tree.as_call() else { return unfit() };
    Ok((Function::named(name).fit()?, angle))
}

/// One circular function, or an inverse one, against a constant.
pub fn of_wave(equation: &Syntax, x: Name) -> Result<Stages> {
    let (left, _, right) = sides(equation)?;
    let ((function, u), c) = (opened(&left)?, value(&right)?);
    need(!has(&right, x))?;
    let (k, half, name) = (counter(x), half_turn(), function.name());
    let turn = calc!("2*half", half)?;
    let of = |template: &str| calc!(template, c);
    // Other functions lead to an equation in sine, cosine or tangent, or to none.
    let (inverse, reciprocal) = match function {
        Function::Sin => ("asin", None),
        Function::Cos => ("acos", None),
        Function::Tan => ("atan", None),
        Function::Sec => ("", Some("cos")),
        Function::Csc => ("", Some("sin")),
        Function::Cot => ("", Some("tan")),
        _ => {
            let back = function.inverted().filter(|_| function.gives_angle()).fit()?.name();
            let line = form!("u = v", u, v = Tree::call(back, vec![right.clone()]));
            return Ok(stage(format!("take {back} of both sides"), line));
        }
    };
    if let Some(other) = reciprocal {
        let line = form!("f = c", f = Tree::call(other, vec![u.clone()]), c = c.recip()?);
        return Ok(stage(format!("{name} is the reciprocal of {other}"), line));
    }
    let excess = of("abs(c) - 1")?.sign()?.fit()?;
    if function != Function::Tan && excess.is_gt() {
        return never(format!("{name} takes only values from -1 to 1"));
    }
    // The angles in one period, which is counted in half turns.
    let call = Tree::call(inverse, vec![right.clone()]);
    let first = value(&call)?;
    let (other, period) = match function {
        Function::Tan => (None, 1),
        _ if c.is_zero() => (None, 1),
        _ if excess.is_eq() => (None, 2),
        Function::Sin => (Some(half.minus(&first)?), 2),
        _ => (Some(first.negated()?), 2),
    };
    // Say how they are found, and give an equation for each.
    let known =
        if is_settled(&call)? { shown(&call) } else { said!("{call} = {first}", call, first) };
    let second = match &other {
        Some(other) if function == Function::Sin && is_settled(&call)? => {
            said!(" and at {other}", other)
        }
        Some(other) if function == Function::Sin => {
            said!(
                " and at {mirrored} = {other}",
                mirrored = form!("half - first", half, first),
                other
            )
        }
        Some(other) => said!(" and at the opposite angle, {other}", other),
        None => String::new(),
    };
    let every = if period == 1 { &half } else { &turn };
    let rule = format!(
        "{name} has this value at {known}{second}, and again every {}; {k} is any integer",
        shown(&every.written())
    );
    let mut each = Vec::new();
    for angle in [first].into_iter().chain(other) {
        each.push(compared(u, Op::Equal, &periodic(&angle, period, x)?));
    }
    Ok(stage(rule, either(&each)))
}

/// `a*sin(u) + b*cos(u) = c`.
pub fn of_one_angle(equation: &Syntax, x: Name) -> Result<Stages> {
    let marked = Marked::of(equation, x);
    let kernel = |word: &str| {
        marked.kernels.iter().find_map(|it| Some((it.0, &called(&it.1, word)?[0]))).fit()
    };
    let ((sine, u), (cosine, v), gap) = (kernel("sin")?, kernel("cos")?, marked.gap()?.expand()?);
    let (a, b) = (gap.derivative(sine)?, gap.derivative(cosine)?);
    let c = calc!("a*sine + b*cosine - gap", a, sine, b, cosine, gap)?.expand()?;
    need(u == v && [&a, &b, &c].iter().all(|it| it.is_constant()))?;
    if c.is_zero() {
        let rule = said!("where cos({u}) = 0 it is false, so divide by cos({u})", u);
        return Ok(stage(
            rule,
            compared(&scaled(&a, &form!("tan(u)", u)), Op::Equal, &b.negated()?),
        ));
    }
    let length = signed(a.sign()?.fit()?.is_lt(), form!("sqrt(a^2 + b^2)", a, b));
    let (r, t) = (value(&length)?, calc!("atan(b/a)", a, b)?);
    let working = vec![
        sentence(said!(
            "R*sin({u} + t) = R*cos(t)*sin({u}) + R*sin(t)*cos({u}), so R*cos(t) = {a} and R*sin(t) = {b}.",
            u,
            a,
            b
        )),
        sentence(said!(
            "So R = {length} = {r}, and tan(t) = {ratio} gives t = {t}.",
            length,
            r,
            ratio = b.over(&a)?,
            t
        )),
    ];
    let wave = scaled(&r, &form!("sin(angle)", angle = sum(&[u.clone(), t.written()])));
    Ok(stage("write the sine and the cosine as one sine", compared(&wave, Op::Equal, &c))
        .with(working))
}

/// An identity after which one function is left, or the equation factors.
pub fn by_identity(equation: &Syntax, x: Name) -> Result<Stages> {
    const USED: [&str; 4] =
        ["Pythagorean identity", "double angle", "by definition", "addition formula"];
    for part in equation.walk().filter(|it| it.size() > 1 && has(it, x) && has_angles(it)) {
        for (name, new) in
            identities::instances(part)?.into_iter().filter(|it| USED.contains(&it.0))
        {
            let line = neat(&replaced(equation, part, &new));
            let marked = Marked::of(&line, x);
            let is_alone = marked.kernels.len() == 1 && !has(&marked.line, x);
            let stages =
                stage(format!("{name}: {}", said!("{part} = {new}", part, new)), line.clone());
            if is_alone {
                return Ok(stages);
            }
            for way in [kernels::factored, of_one_angle] {
                if let Some(more) = attempt(way(&line, x))? {
                    return Ok(stages.and(more));
                }
            }
        }
    }
    unfit()
}

/// Two angles with the same sine, cosine or tangent.
pub fn of_equal_values(equation: &Syntax, x: Name) -> Result<Stages> {
    let (left, _, right) = sides(equation)?;
    if let ([first, second], Some(0)) = (&terms(&left)[..], whole(&right)) {
        opened(first).and(opened(unsigned(second).1))?;
        return Ok(stage(
            "bring one term to the right",
            compared(first, Op::Equal, &opposite(second)),
        ));
    }
    let (is_negative, size) = unsigned(&right);
    let (((f, a), (g, b)), half) = ((opened(&left)?, opened(size)?), half_turn());
    if f != g || is_negative {
        let angle = match (f, g, is_negative) {
            (Function::Sin, Function::Cos, false) | (Function::Cos, Function::Sin, false) => {
                "half/2 - b"
            }
            (Function::Sin, Function::Cos, true) => "b - half/2",
            (Function::Cos, Function::Sin, true) => "b + half/2",
            (Function::Cos, Function::Cos, _) => "half - b",
            _ if f == g => "-b",
            _ => return unfit(),
        };
        let new = with_operand(&left, 0, &positive_first(&calc!(angle, half, b)?));
        return Ok(stage(
            said!("by symmetry, {right} = {new}", right, new),
            form!("left = new", left, new),
        ));
    }
    let (reason, other, period) = match f {
        Function::Sin => (
            "sines are equal, or add up to a half turn, up to whole turns",
            Some(calc!("half - b", half, b)?),
            2,
        ),
        Function::Cos => {
            ("cosines are equal or opposite, up to whole turns", Some(calc!("-b", b)?), 2)
        }
        Function::Tan => ("tangents are equal up to half turns", None, 1),
        _ => return unfit(),
    };
    let mut each = vec![compared(a, Op::Equal, &periodic(b, period, x)?)];
    if let Some(other) = other {
        each.push(compared(a, Op::Equal, &periodic(&positive_first(&other.expand()?), period, x)?));
    }
    Ok(stage(format!("angles with equal {reason}; {} is any integer", counter(x)), either(&each)))
}
