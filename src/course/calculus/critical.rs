//! Critical points by the second derivatives, and optima under conditions.

use super::derivatives::worked;
use super::*;
use crate::math::interval::Side;

fn names(variables: &Syntax) -> Result<Vec<Name>> {
    let all = if variables.size() == 1 { vec![variables] } else { operands(variables) };
    all.into_iter().map(|it| it.as_name().fit()).collect()
}

/// The points of the answer, each with what it is called.
fn verdicts(answer: &Syntax) -> Result<Vec<(Vec<Expr>, String)>> {
    let each = |pair: &Syntax| {
        let [point, kind] = operands(pair)[..] else { return unfit() };
        Ok((meaning::entries(point)?, kind.as_leaf().and_then(Object::as_text).fit()?.to_string()))
    };
    operands(answer).into_iter().map(each).collect()
}

pub fn critical(f: &Syntax, variables: &Syntax, answer: &Syntax) -> Lesson {
    match names(variables)?[..] {
        [x] => of_curve(f, x, &verdicts(answer)?),
        [x, y] => of_surface(f, [x, y], &verdicts(answer)?),
        _ => unfit(),
    }
}

fn of_curve(f: &Syntax, x: Name, verdicts: &[(Vec<Expr>, String)]) -> Lesson {
    let first = worked(f, x)?;
    let slope = first.line();
    let mut parts =
        [vec![sentence("The critical points are the zeros of the derivative.")], first.lesson()?]
            .concat();
    parts.extend(curves::stationary(&slope, x)?);
    if verdicts.is_empty() {
        return Ok(
            [parts, vec![sentence("It has no zero, so there is no critical point.")]].concat()
        );
    }
    let second = worked(&slope, x)?;
    let bend = second.line();
    parts.push(sentence("The second derivative tells their kind:"));
    parts.extend(second.lesson()?);
    for (point, kind) in verdicts {
        let at = &point[0];
        let (there, height) = (put(&bend, x, at), value(&put(f, x, at))?.tidied()?);
        let size = value(&there)?.tidied()?;
        let side = |side| {
            Tending { x, at: at.clone(), side: Some(side) }
                .limit(&calc!("sign(slope)", slope)?)?
                .fit()
        };
        // Where the second derivative is 0, the signs of the first on both sides decide.
        let (reason, found) = match size.sign()?.fit()? {
            sign if sign.is_gt() => ("which is positive", "minimum"),
            sign if sign.is_lt() => ("which is negative", "maximum"),
            _ => match (side(Side::Lower)?.is_one(), side(Side::Upper)?.is_one()) {
                (false, true) => (
                    "which decides nothing; but the derivative turns from negative to positive",
                    "minimum",
                ),
                (true, false) => (
                    "which decides nothing; but the derivative turns from positive to negative",
                    "maximum",
                ),
                _ => (
                    "which decides nothing; but the derivative has one sign on both sides",
                    "saddle",
                ),
            },
        };
        // The method must reach the verdict of the word.
        need(found == kind)?;
        let worked = if are_alike(&there, &size.written()) {
            shown(&there)
        } else {
            said!("{there} = {size}", there, size)
        };
        let noun = if found == "saddle" {
            "a saddle, and no extremum".into()
        } else {
            format!("a local {found}")
        };
        parts.push(sentence(format!(
            "{} {worked}, {reason}: {noun}, with the value {}.",
            said!("At {x} = {at} it is", x, at),
            shown(&height.written())
        )));
    }
    Ok(parts)
}

/// The partial derivatives, with their working added to `parts`.
fn slopes(f: &Syntax, variables: [Name; 2], parts: &mut Vec<Part>) -> Result<[Syntax; 2]> {
    let mut slope = |x| {
        let working = worked(f, x)?;
        let line = working.line();
        parts.extend(working.lesson()?);
        Ok::<_, Error>(line)
    };
    Ok([slope(variables[0])?, slope(variables[1])?])
}

fn at(f: &Expr, variables: [Name; 2], point: &[Expr]) -> Result<Expr> {
    f.substitute_all(&variables.into_iter().zip(point.iter().cloned()).collect::<Vec<_>>())?
        .tidied()
}

fn pair(point: &[Expr]) -> Object {
    object(&Tree::list(Bracket::Tuple, point.iter().map(Written::written).collect()))
}

fn of_surface(f: &Syntax, [x, y]: [Name; 2], verdicts: &[(Vec<Expr>, String)]) -> Lesson {
    let mut parts = vec![sentence("At a critical point both partial derivatives are zero.")];
    let [p, q] = slopes(f, [x, y], &mut parts)?;
    let (working, points) = solving::solutions(&[form!("p = 0", p), form!("q = 0", q)], &[x, y])?;
    need(points.len() == verdicts.len())?;
    parts.push(sentence(said!("So solve {p} = 0 and {q} = 0.", p, q)));
    parts.extend(working);
    let (p, q) = (value(&p)?, value(&q)?);
    let second = [p.derivative(x)?, q.derivative(y)?, p.derivative(y)?];
    let [xx, yy, xy] = [(x, x), (y, y), (x, y)].map(|(a, b)| format!("f_{a}{b}"));
    let each = [&xx, &yy, &xy]
        .into_iter()
        .zip(&second)
        .map(|(name, it)| format!("{name} = {}", shown(&it.written())));
    parts.push(sentence(format!(
        "The second derivatives are {}. With D = {xx}*{yy} - {xy}^2, a point is a saddle if D < 0. If D > 0, it is a minimum where {xx} > 0, and else a maximum.",
        listed(each.collect())
    )));
    let mut table = vec![["point", &xx, &yy, &xy, "D", "kind", "value"].map(Object::from).to_vec()];
    for point in points {
        let [a, c, b] = [
            at(&second[0], [x, y], &point)?,
            at(&second[1], [x, y], &point)?,
            at(&second[2], [x, y], &point)?,
        ];
        let d = calc!("a*c - b^2", a, b, c)?.tidied()?;
        need(!d.is_zero())?;
        let kind = match d.sign()?.fit()?.is_lt() {
            true => "saddle",
            false if a.is_proved_positive() => "minimum",
            false => "maximum",
        };
        let is_it = |own: &[Expr]| own.iter().zip(&point).all(|(a, b)| same(a, b) == Ok(true));
        need(verdicts.iter().any(|it| is_it(&it.0) && it.1 == kind))?;
        let height = at(&value(f)?, [x, y], &point)?;
        table.push(vec![
            pair(&point),
            a.into(),
            c.into(),
            b.into(),
            d.into(),
            kind.into(),
            height.into(),
        ]);
    }
    Ok([parts, vec![Part::Table(table)]].concat())
}

pub fn optimum(
    f: &Syntax,
    conditions: &Syntax,
    variables: &Syntax,
    is_least: bool,
    answer: &Syntax,
) -> Lesson {
    let best = value(operands(answer).last().fit()?)?;
    match names(variables)?[..] {
        [x] => {
            let mut allowed = conditions.clone();
            for condition in domain(f, unit())? {
                allowed = Tree::infix(Op::And, allowed, check::written(&condition.line()?));
            }
            let (mut parts, all) = curves::candidates(f, x, &check::reals(&allowed, x)?)?;
            parts.push(curves::conclusion(&all, &best, is_least, x)?);
            Ok(parts)
        }
        [x, y] => by_multiplier(f, conditions, [x, y], is_least, &best),
        _ => unfit(),
    }
}

/// Lagrange's method for one condition. That the optimum exists is said by the word.
fn by_multiplier(
    f: &Syntax,
    condition: &Syntax,
    variables: [Name; 2],
    is_least: bool,
    best: &Expr,
) -> Lesson {
    let (left, right) = condition.operands(Op::Equal).fit()?;
    let (g, own) = (calc!("left - right", left, right)?, value(f)?);
    let [p, q] = variables.map(|x| own.derivative(x));
    let [r, s] = variables.map(|x| g.derivative(x));
    let (p, q, r, s) = (p?, q?, r?, s?);
    let lambda = letter("lambda mu", &|name| has(f, name) || has(condition, name));
    let times = |slope: &Expr| product(&[lambda.written(), slope.written()]);
    let (crossed, gap) = (
        form!("a = b", a = form!("p*s", p, s), b = form!("q*r", q, r)),
        calc!("p*s - q*r", p, q, r, s)?.expand()?,
    );
    let (working, points) =
        solving::solutions(&[form!("gap = 0", gap), condition.clone()], &variables)?;
    let mut parts = vec![
        sentence(said!(
            "By Lagrange's method, the gradient of {f} is {lambda} times that of {g}: {p} = {a} and {q} = {b}.",
            f,
            lambda,
            g,
            p,
            a = times(&r),
            q,
            b = times(&s)
        )),
        sentence(said!(
            "Eliminating {lambda} gives {crossed}, so solve {gap} = 0 and {condition}.",
            lambda,
            crossed,
            gap,
            condition
        )),
    ];
    parts.extend(working);
    let (mut table, mut places) = (vec![vec!["point".into(), object(f)]], Vec::new());
    for point in points {
        let height = at(&own, variables, &point)?;
        match same(&height, best)? {
            true => places.push(shown(&pair(&point).written())),
            false => need(height.compare(best)?.fit()?.is_gt() == is_least)?,
        }
        table.push(vec![pair(&point), height.into()]);
    }
    need(!places.is_empty())?;
    let adjective = if is_least { "least" } else { "greatest" };
    let end =
        format!("The {adjective} of these is {}, at {}.", shown(&best.written()), listed(places));
    Ok([parts, vec![Part::Table(table), sentence(end)]].concat())
}
