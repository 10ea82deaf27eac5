//! Taylor polynomials from a table of derivatives, and extrema from a table of candidates.

use super::*;
use crate::math::interval::{Interval, Side};
use crate::math::number::Number;
use crate::math::solve::{Conjunction, Numbers, solve};

const DIGITS: u32 = 12;
const HIGHEST_DEGREE: i64 = 10;
/// A derivative that is written with more characters is beyond working by hand.
const LONGEST: usize = 120;

pub fn taylor(f: &Syntax, x: Name, at: &Syntax, degree: i64, answer: &Syntax) -> Lesson {
    need(degree <= HIGHEST_DEGREE && value(at)?.infinite_sign().is_none())?;
    let (point, step) = (value(at)?, calc!("x - at", x, at)?.written());
    if value(&put(f, x, at)).is_err() {
        return over_power(f, x, at, degree, answer);
    }
    // Each derivative gives a row of the table, and a term both as in the formula and worked out.
    let k = letter("k n m", &|name| has(f, name) || name == x);
    let headings = [
        k.to_string(),
        format!("derivative {k}"),
        said!("at {x} = {at}", x, at),
        format!("divided by {k}!"),
    ];
    let mut table = vec![headings.map(Object::from).to_vec()];
    let (mut slope, mut general, mut worked) = (value(f)?, Vec::new(), Vec::new());
    for order in 0..=degree {
        need(shown(&slope.written()).len() <= LONGEST && !slope.any(&Expr::is_held))?;
        let there = slope.substitute(x, &point)?.tidied()?;
        let coefficient = calc!("there/order!", there, order)?;
        table.push(vec![
            order.into(),
            slope.clone().into(),
            there.clone().into(),
            coefficient.clone().into(),
        ]);
        let power = if order == 0 { 1.written() } else { raised(&step, &order.written()) };
        let size = there.written();
        let (is_negative, size) = unsigned(&size);
        let factor = if order < 2 { size.clone() } else { over(size, &form!("order!", order)) };
        general.push(signed(
            is_negative,
            if order == 0 { factor } else { form!("factor*power", factor, power) },
        ));
        if !there.is_zero() {
            worked.push(if step.size() == 1 {
                tidy(&form!("coefficient*power", coefficient, power))?
            } else {
                scaled(&coefficient, &power)
            });
        }
        let next = slope.derivative(x)?;
        slope = match order < degree {
            true => shortest(next.clone(), attempt(next.simplify())?.unwrap_or(next)),
            false => next,
        };
    }
    // From the formula to the answer.
    let mut working =
        Working::answered(&form!("taylor(f, x, at, degree)", f, x, at, degree), answer)?;
    let rule = said!(
        "Taylor's formula: the sum of derivative {k} at {at}, over {k}!, times {power}",
        k,
        at,
        power = form!("step^k", step, k)
    );
    working.step(rule, sum(&general))?;
    working.step("work out each term, in rising powers", sum(&worked))?;
    if !are_reordered(&working.line(), answer) {
        working.equate(answer)?;
    }
    let lead = sentence(said!("Differentiate again and again, and put in {x} = {at}:", x, at));
    Ok([vec![lead, Part::Table(table)], working.lesson()?].concat())
}

/// For a quotient by a power of `x - at`: the polynomial of the numerator, divided term by term.
fn over_power(f: &Syntax, x: Name, at: &Syntax, degree: i64, answer: &Syntax) -> Lesson {
    let all = Factors::of(f);
    let (above, below) = (all.numerator(), all.denominator());
    let own = value(&below)?.split_free(x)?.1;
    let (base, n) = own.split_power();
    need(*base == calc!("x - at", x, at)? && value(&put(&above, x, at)).is_ok())?;
    let higher = degree + n.as_integer().and_then(|it| it.to::<i64>()).fit()?;
    let polynomial = crate::math::calculus::taylor(
        &value(&above)?,
        x,
        &value(at)?,
        higher as usize,
        &mut Steps::off(),
    )?;
    let lead = said!(
        "The formula has no value at {at}, so take the polynomial of degree {higher} of its numerator, {above}.",
        at,
        higher,
        above
    );
    let first = taylor(&above, x, at, higher, &polynomial.written())?;
    let rising: Vec<Syntax> = terms(&polynomial.written()).into_iter().rev().collect();
    let each = rising
        .iter()
        .map(|term| tidy(&form!("term/below", term, below)))
        .collect::<Result<Vec<_>>>()?;
    let mut working =
        Working::answered(&form!("taylor(f, x, at, degree)", f, x, at, degree), answer)?;
    working.step("put that for the numerator", over(&sum(&rising), &below))?;
    working.step("divide each term", sum(&each))?;
    Ok([vec![sentence(lead)], first, working.lesson()?].concat())
}

pub struct Candidate {
    place: Expr,
    value: Expr,
    kind: &'static str,
    is_reached: bool,
}

pub fn extrema(f: &Syntax, x: Name, range: &Object, answer: &Object) -> Lesson {
    let Object::Interval(range) = range else { return unfit() };
    let (mut parts, candidates) = candidates(f, x, range.reals())?;
    for (extremum, is_least) in answer.entries().fit()?.iter().zip([true, false]) {
        let extreme = value(&extremum.entries().fit()?.last().fit()?.written())?;
        parts.push(conclusion(&candidates, &extreme, is_least, x)?);
    }
    Ok(parts)
}

/// The working of `derivative = 0`.
pub fn stationary(derivative: &Syntax, x: Name) -> Lesson {
    if !has(derivative, x) {
        return Ok(Vec::new());
    }
    let solved = match attempt(solving::roots(&form!("derivative = 0", derivative), x, false))? {
        None => attempt(recorded::of_solver(&value(derivative)?, x))?,
        solved => solved.map(|(parts, _)| parts),
    };
    Ok(solved.unwrap_or_default())
}

/// The places in an interval at which an extremum may lie, and the working up to their table.
pub fn candidates(f: &Syntax, x: Name, range: &Interval) -> Result<(Vec<Part>, Vec<Candidate>)> {
    let ([piece], own) = (range.pieces(), value(f)?) else { return unfit() };
    need(check::symbols(f)? == [x] && !piece.is_point())?;
    let (lo, hi) = (&piece.lo, &piece.hi);
    // The method needs a formula that is continuous between the ends.
    let mut inside = Vec::new();
    for (end, relation) in [(lo, Relation::Greater), (hi, Relation::Less)] {
        inside.extend((!end.is_infinite()).then(|| (Expr::symbol(x), relation, end.value.clone())));
    }
    let between = inside.iter().map(|(x, relation, end)| Ok(Condition(x.minus(end)?, *relation)));
    let facts = Facts::in_force().given(between.collect::<Result<Vec<_>>>()?);
    need(facts.decide(crate::math::decide::Claim::Continuous(&own, x)).is_yes())?;
    let zeros_inside = |g: &Expr| {
        let mut problem = Conjunction::zero_of(g)?;
        problem.comparisons.extend(inside.iter().cloned());
        let found = solve(&[problem], x, Numbers::Real, &mut Steps::off())?;
        need(
            found.families.is_empty() && found.descriptions.is_empty() && found.interval.is_empty(),
        )?;
        Ok::<_, Error>(found.points)
    };
    // Where the derivative is zero.
    let slope = derivatives::worked(f, x)?;
    let (written, derivative) = (slope.line(), value(&slope.line())?);
    let mut parts = vec![sentence(
        "An extremum lies at an end, or where the derivative is zero or does not exist.",
    )];
    parts.extend(slope.lesson()?);
    let mut zeros = zeros_inside(&derivative)?;
    zeros.order_by_key(|it| Object::from(it.clone()));
    parts.extend(stationary(&written, x)?);
    let named: Vec<String> = zeros.iter().map(|zero| said!("{x} = {zero}", x, zero)).collect();
    parts.push(sentence(match named.is_empty() {
        true => "Between the ends the derivative has no zero.".into(),
        false => format!("Between the ends the derivative is zero at {}.", listed(named)),
    }));
    let mut places: Vec<(Expr, &'static str)> =
        zeros.into_iter().map(|it| (it, "derivative 0")).collect();
    // Where it does not exist.
    let corners = own
        .parts(&|part| part.argument_of(Function::Abs).is_some())
        .into_iter()
        .flat_map(|it| it.children().next().cloned());
    for g in derivative.restrictions()?.into_iter().map(|it| it.0).chain(corners) {
        for place in zeros_inside(&g)? {
            places.retain(|known| known.0 != place);
            places.push((place, "no derivative"));
        }
    }
    // The values at those places and at the ends. An open end has only a limit.
    let mut candidates = Vec::new();
    for (place, kind) in places {
        candidates.push(Candidate {
            value: own.substitute(x, &place)?.tidied()?,
            place,
            kind,
            is_reached: true,
        });
    }
    for (end, side) in [(lo, Side::Upper), (hi, Side::Lower)] {
        let place = end.value.clone();
        candidates.push(match end.is_open {
            true => {
                let tending =
                    Tending { x, at: place.clone(), side: (!end.is_infinite()).then_some(side) };
                Candidate {
                    value: tending.limit(&own)?.fit()?,
                    place,
                    kind: "open end: a limit",
                    is_reached: false,
                }
            }
            false => Candidate {
                value: own.substitute(x, &place)?.tidied()?,
                place,
                kind: "end",
                is_reached: true,
            },
        });
    }
    candidates.order_by_key(|it| Object::from(it.place.clone()));
    // The table of them, each value as it is worked out.
    let mut table = vec![vec![Object::symbol(x), "kind".into(), object(f)]];
    let is_irrational = |it: &Expr| it.as_number().is_none() && it.infinite_sign().is_none();
    let needs_decimals = candidates.iter().any(|it| is_irrational(&it.value));
    table[0].extend(needs_decimals.then(|| Object::from("about")));
    for Candidate { place, value, kind, is_reached } in &candidates {
        let there = put(f, x, place);
        let is_worked = *is_reached && !are_alike(&there, &value.written());
        let own = if is_worked {
            object(&form!("there = value", there, value))
        } else {
            value.clone().into()
        };
        let mut row = vec![place.clone().into(), (*kind).into(), own];
        if needs_decimals {
            row.push(match is_irrational(value) {
                true => Number::approximate(value.approximate(DIGITS)?.ball)?.into(),
                false => value.clone().into(),
            });
        }
        table.push(row);
    }
    parts.push(Part::Table(table));
    Ok((parts, candidates))
}

/// Confirms that the word's extreme value is that of the table, and says where it is.
pub fn conclusion(
    candidates: &[Candidate],
    extreme: &Expr,
    is_least: bool,
    x: Name,
) -> Result<Part> {
    let (mut reached, mut is_listed) = (Vec::new(), false);
    for Candidate { place, value, is_reached, .. } in candidates {
        if same(value, extreme)? {
            is_listed = true;
            reached.extend(is_reached.then(|| said!("{x} = {place}", x, place)));
        } else {
            need(value.compare(extreme)?.fit()?.is_gt() == is_least)?;
        }
    }
    need(is_listed)?;
    let (adjective, noun) = if is_least { ("least", "minimum") } else { ("greatest", "maximum") };
    let extreme = shown(&extreme.written());
    Ok(sentence(match reached.is_empty() {
        true => format!(
            "The {adjective} of these, {extreme}, is only approached, so there is no {noun}."
        ),
        false => {
            format!("The {adjective} of these is the {noun}: {extreme}, at {}.", listed(reached))
        }
    }))
}
