//! Definite integrals: F(b) - F(a), and an improper one as a limit.

use super::*;
use crate::math::interval::Side;

/// Without an answer, it shows that the integral diverges.
pub fn definite([a, b]: [&Syntax; 2], f: &Syntax, x: Name, answer: Option<&Syntax>) -> Lesson {
    let (from, to) = (value(a)?, value(b)?);
    let Some(answer) = answer else { return diverging(from, to, f, x) };
    need(!value(answer)?.any(&Expr::is_held))?;
    let mut working = Working::answered(&form!("int(a, b, f, x)", a, b, f, x), answer)?;
    let mut parts = Vec::new();
    match attempt(pieces(&from, &to, f, x))? {
        None => {
            let stages;
            (parts, stages) = over_piece(&from, &to, f, x)?;
            working.follow(stages)?;
        }
        Some((rule, pieces)) => {
            let each: Vec<Syntax> = pieces.iter().map(|(a, b, f)| bounded(a, b, f, x)).collect();
            working.step(rule, sum(&each))?;
            for ((a, b, f), piece) in pieces.iter().zip(&each) {
                let ((lead, stages), mut own) = (over_piece(a, b, f, x)?, Working::new(piece)?);
                own.follow(stages)?;
                let rule = said!("the part from {a} to {b}", a, b);
                working
                    .rewrite(piece, stage(rule, own.line()).with([lead, own.parts()].concat()))?;
            }
        }
    }
    working.arrive("work it out", answer)?;
    Ok([parts, working.lesson()?].concat())
}

/// One part of the range, over which the integral is infinite.
fn diverging(from: Expr, to: Expr, f: &Syntax, x: Name) -> Lesson {
    let (lead, all) = match attempt(pieces(&from, &to, f, x))? {
        Some((rule, all)) => {
            (vec![sentence(format!("First {rule}. Every part must converge."))], all)
        }
        None => (Vec::new(), vec![(from, to, f.clone())]),
    };
    for (a, b, f) in all {
        let Some((parts, stages)) = attempt(over_piece(&a, &b, &f, x))? else {
            return Ok([lead, oscillating(&a, &b, &f, x)?].concat());
        };
        let end = stages.end().fit()?;
        if value(end)?.infinite_sign().is_some() {
            let mut working = Working::answered(&bounded(&a, &b, &f, x), end)?;
            working.follow(stages)?;
            let close = vec![sentence("The limit is not finite, so the integral diverges.")];
            return Ok([lead, parts, working.lesson()?, close].concat());
        }
    }
    unfit()
}

/// An integral up to infinity whose antiderivative keeps swinging.
fn oscillating(a: &Expr, b: &Expr, f: &Syntax, x: Name) -> Lesson {
    need(!is_improper(a, f, x) && b.infinite_sign().is_some())?;
    let (found, t) =
        (where_defined_working(f, x)?, letter("t s r", &|name| name == x || has(f, name)));
    let difference =
        tidy(&form!("p - q", p = put(&found.line(), x, &t), q = put(&found.line(), x, a)))?;
    let reason = limits::oscillating(&difference, &Tending::of("limit", t, b.clone()))?;
    let lead =
        said!("The integral is the limit of F({t}) - F({a}) = {difference}.", t, a, difference);
    Ok([
        vec![sentence("First find an antiderivative F:")],
        found.lesson()?,
        vec![sentence(lead)],
        reason,
    ]
    .concat())
}

fn bounded(a: &dyn Written, b: &dyn Written, f: &Syntax, x: Name) -> Syntax {
    form!("int(a, b, f, x)", a = a.written(), b = b.written(), f, x)
}

fn is_improper(end: &Expr, f: &Syntax, x: Name) -> bool {
    end.infinite_sign().is_some() || value(&put(f, x, end)).is_err()
}

type Pieces = (String, Vec<(Expr, Expr, Syntax)>);

/// The range cut where an absolute value changes its sign or the integrand has a pole, or between two improper ends.
fn pieces(from: &Expr, to: &Expr, f: &Syntax, x: Name) -> Result<Pieces> {
    let bars = calls(f, "abs");
    let mut critical = bars.iter().map(|it| value(operands(it)[0])).collect::<Result<Vec<_>>>()?;
    critical.extend(domain(f, unit())?.into_iter().map(|it| it.0));
    let is_below =
        |a: &Expr, b: &Expr| a.compare(b).is_ok_and(|it| it.is_some_and(|it| it.is_lt()));
    let mut cuts = Vec::new();
    for g in critical {
        let inside = || check::reals(&form!("g = 0 & x > from & x < end", g, x, from, end = to), x);
        let zeros = match attempt(check::zeros(&g, x))? {
            Some(all) => all,
            None => attempt(inside())?
                .iter()
                .flat_map(|it| it.pieces())
                .map(|it| it.lo.value.clone())
                .collect(),
        };
        cuts.extend(zeros.into_iter().filter(|it| is_below(from, it) && is_below(it, to)));
    }

    if cuts.is_empty() && is_improper(from, f, x) && is_improper(to, f, x) {
        cuts.push(between(from, to)?);
    }
    need(!cuts.is_empty() || !bars.is_empty())?;
    cuts.order_by_key(|it| Object::from(it.clone()));
    cuts.dedup();
    let (ends, mut all) =
        ([std::slice::from_ref(from), &cuts[..], std::slice::from_ref(to)].concat(), Vec::new());
    for pair in ends.windows(2) {
        let mut own = f.clone();
        for bar in &bars {
            let inner = value(operands(bar)[0])?;
            let is_negative =
                inner.substitute(x, &between(&pair[0], &pair[1])?)?.sign()?.fit()?.is_lt();
            own =
                replaced(&own, bar, &if is_negative { inner.negated()? } else { inner }.written());
        }
        all.push((pair[0].clone(), pair[1].clone(), own));
    }
    let places = listed(cuts.iter().map(|cut| said!("{x} = {cut}", x, cut)).collect());
    let rule = match (bars.is_empty(), cuts.is_empty()) {
        (true, _) => {
            format!("split the range at {places}, so that each part is improper at one end only")
        }
        (_, true) => "what is between the bars has one sign on the range".into(),
        _ => {
            format!("split the range at {places}, where what is between the bars changes its sign")
        }
    };
    Ok((rule, all))
}

/// The working of an antiderivative, and the stages from the integral to its value.
fn over_piece(a: &Expr, b: &Expr, f: &Syntax, x: Name) -> Result<(Vec<Part>, Stages)> {
    let found = attempt(where_defined_working(f, x))?.fit()?;
    let primitive = found.line();
    let lead = [vec![sentence("First find an antiderivative F:")], found.lesson()?].concat();
    let difference = |a: &dyn Written, b: &dyn Written| {
        form!("p - q", p = put(&primitive, x, b), q = put(&primitive, x, a))
    };
    let theorem = |a: &Syntax, b: &Syntax| {
        said!(
            "the fundamental theorem of calculus: F({b}) - F({a}), with F({x}) = {primitive}",
            a,
            b,
            x,
            primitive
        )
    };
    let (is_low, is_high) = (is_improper(a, f, x), is_improper(b, f, x));
    if !is_low && !is_high {
        let (upper, lower) = (value(&put(&primitive, x, b))?, value(&put(&primitive, x, a))?);
        let stages = stage(theorem(&a.written(), &b.written()), difference(a, b))
            .then("work out both values", form!("upper - lower", upper, lower));
        return Ok((lead, stages.tidied("subtract")?));
    }
    need(is_low != is_high && a.compare(b)?.fit()?.is_lt())?;
    let t = letter("t s r", &|name| name == x || has(f, name));
    let (at, side) = if is_low { (a, Side::Upper) } else { (b, Side::Lower) };
    let tending =
        Tending { x: t, at: at.clone(), side: at.infinite_sign().is_none().then_some(side) };
    let (a, b) = if is_low { (t.written(), b.written()) } else { (a.written(), t.written()) };
    let inner = difference(&a, &b);
    let (tidied, limit) = (tidy(&inner)?, tending.limit(&value(&inner)?)?.fit()?.written());
    let reason = match tending.side {
        Some(_) => {
            said!("the integrand is undefined at {at}, so the integral is improper: a limit", at)
        }
        None => "an improper integral is a limit".into(),
    };
    let stages = stage(reason, tending.held(&bounded(&a, &b, f, x)))
        .then(theorem(&a, &b), tending.held(&inner))
        .then("tidy", tending.held(&tidied));
    let last = match attempt(limits::stages(&tidied, &tending))? {
        Some(own) => own,
        None => stage("take the limit", limit),
    };
    Ok((lead, stages.and(last)))
}

fn where_defined_working(f: &Syntax, x: Name) -> Result<Working> {
    Facts::in_force().given(domain(f, unit())?).enforce(|| primitive(f, x, None))
}
