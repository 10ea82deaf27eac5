//! Equations and inequalities that algebra does not solve: all zeros are enclosed, and signs are read between them.

use std::cmp::Ordering;

use super::basic::{self, as_linear};
use super::breaks::{Range, sorted};
use super::quadrature::Tail;
use crate::math::expr::{Condition, Expr, Line, Node, Relation, Steps};
use crate::math::interval::{self, End, Interval, Piece, Span};
use crate::math::number::{Ball, Rational};
use crate::math::solve::{self, Conjunction, Numbers};
use crate::math::{Error, Name, Result, attempt, if_defined};

/// A sign is proved for all numbers beyond 2 to one of these powers.
const FAR: [i64; 12] = [1, 2, 3, 4, 5, 6, 8, 10, 14, 20, 40, 100];
const DIGITS: u32 = 12;

/// The members of `within`; with a pattern, only those that lie in one of its pieces up to a multiple of the period.
pub struct Chart {
    pub within: Interval,
    pub pattern: Option<(Vec<Piece>, Expr)>,
}

fn beyond() -> Error {
    Error::undecided("the solutions")
}

/// The reals that meet all the comparisons, which may hold no symbol but `x`.
pub fn chart(problem: &Conjunction, x: Name, steps: &mut Steps) -> Result<Chart> {
    let mut conditions = problem.domain.clone();
    for (left, relation, right) in &problem.comparisons {
        let f = left.minus(right)?;
        Condition::gather(&mut conditions, f.restrictions()?);
        conditions.push(Condition(f, *relation));
    }
    // Algebra settles what it can.
    let (mut within, mut open) = (Interval::reals(), Vec::new());
    for condition in conditions {
        let f = &condition.0;
        if f.symbols().iter().any(|&name| name != x) || f.any(&Expr::is_complex_constant) {
            return Err(beyond());
        }
        match attempt(solve::region(&condition, x))? {
            Some(region) => within = within.intersection(&region)?,
            None => open.push(condition),
        }
    }
    if within != Interval::reals() {
        for Piece { lo, hi } in within.pieces() {
            steps.remark(
                "What algebra settles leaves the range from {} to {}.",
                &[&lo.value, &hi.value],
            );
        }
    }
    // Of the rest, what repeats on an unbounded range waits, and the others narrow the range.
    let (mut periodic, mut slopes) = (Vec::new(), Vec::new());
    for condition in open {
        let is_tower = |part: &Expr| !part.split_power().1.is_free_of(x);
        for tower in condition.0.parts(&is_tower) {
            let base = Condition(tower.split_power().0.clone(), Relation::AtMost);
            if !solve::region(&base, x)?.intersection(&within)?.is_empty() {
                return Err(beyond());
            }
        }
        match frequencies(&condition.0, x)?.filter(|_| !is_bounded(&within)) {
            Some(own) => {
                slopes.extend(own);
                periodic.push(condition);
            }
            None => within = restricted(&within, &condition, x, steps)?,
        }
    }
    if periodic.is_empty() || is_bounded(&within) {
        for condition in &periodic {
            within = restricted(&within, condition, x, steps)?;
        }
        return Ok(Chart { within, pattern: None });
    }
    // Solve the periodic conditions in one common period.
    let frequency = basic::common_measure(&slopes)?.ok_or_else(beyond)?;
    let period =
        Expr::pi().scaled(&2.into())?.over(&crate::math::expr::Function::Abs.of(&frequency)?)?;
    steps.remark("Everything repeats after {}, so one period is enough.", &[&period]);
    let mut pattern = one_period(&period)?;
    for condition in &periodic {
        pattern = restricted(&pattern, condition, x, steps)?;
    }
    Ok(match pattern {
        _ if pattern.is_empty() => Chart { within: pattern, pattern: None },
        _ if pattern == one_period(&period)? => Chart { within, pattern: None },
        _ => Chart { within, pattern: Some(shortest_period(pattern, period)?) },
    })
}

fn is_bounded(reals: &Interval) -> bool {
    reals.hull().is_none_or(|hull| !hull.lo.is_infinite() && !hull.hi.is_infinite())
}

fn one_period(period: &Expr) -> Result<Interval> {
    Interval::between(End::closed(Expr::zero()), End::open(period.clone()))
}

/// The slopes of the angles, if `x` occurs only in linear angles.
fn frequencies(f: &Expr, x: Name) -> Result<Option<Vec<Expr>>> {
    match f.node() {
        _ if f.is_free_of(x) => return Ok(Some(Vec::new())),
        Node::Symbol(_) => return Ok(None),
        Node::Call(function, angle) if function.takes_angle() => {
            if let Some((slope, _)) = as_linear(&angle[0], x)? {
                return Ok(Some(vec![slope]));
            }
        }
        _ => {}
    }
    let inner = f.children().map(|child| frequencies(child, x));
    Ok(inner.collect::<Result<Option<Vec<_>>>>()?.map(|all| all.concat()))
}

fn moved_back(piece: &Piece, by: &Expr) -> Result<Piece> {
    let [lo, hi] = [&piece.lo, &piece.hi].map(|end| {
        Ok::<_, Error>(End { value: end.value.minus(by)?.multiplied_out()?, is_open: end.is_open })
    });
    Ok(Piece { lo: lo?, hi: hi? })
}

/// The period halved while the pattern repeats, and a piece that runs over its end joined to the first.
fn shortest_period(pattern: Interval, period: Expr) -> Result<(Vec<Piece>, Expr)> {
    let half = basic::half(&period)?;
    let first = pattern.intersection(&one_period(&half)?)?;
    let second = pattern.without(&first)?;
    let second = second.pieces().iter().map(|piece| moved_back(piece, &half));
    if attempt(Interval::of(second.collect::<Result<Vec<_>>>()?))?.as_ref() == Some(&first) {
        return shortest_period(first, half);
    }
    let mut pieces = pattern.pieces().to_vec();
    if let [first, .., last] = &mut pieces[..]
        && first.lo == End::closed(Expr::zero())
        && last.hi.value == period
    {
        first.lo = moved_back(last, &period)?.lo;
        pieces.pop();
    }
    Ok((pieces, period))
}

/// The part of `within`, all through which the formula is defined, where the condition holds.
fn restricted(
    within: &Interval,
    condition: &Condition,
    x: Name,
    steps: &mut Steps,
) -> Result<Interval> {
    let (Condition(f, relation), mut kept) = (condition, Vec::new());
    let holds_at = |point: &Expr| match if_defined(condition.substitute(x, point))? {
        Some(there) => there.decide()?.known().ok_or_else(beyond),
        None => Ok(false),
    };
    let point = |at: &Expr| Piece { lo: End::closed(at.clone()), hi: End::closed(at.clone()) };
    for Piece { lo, hi } in within.pieces() {
        for end in [lo, hi].into_iter().filter(|end| !end.is_open) {
            kept.extend(holds_at(&end.value)?.then(|| point(&end.value)));
        }
        if lo.value == hi.value {
            continue;
        }
        let range = Range { x, from: &lo.value, to: &hi.value };
        let zeros = zeros(f, range, steps)?;
        if relation.allows(Ordering::Equal) {
            kept.extend(zeros.iter().map(point));
        }
        if *relation == Relation::Equal {
            continue;
        }
        let stops = range.stops(f)?.ok_or_else(beyond)?;
        let points = sorted([zeros.clone(), stops].concat())?;
        for stop in points[1..points.len() - 1].iter().filter(|it| !zeros.contains(it)) {
            kept.extend(holds_at(stop)?.then(|| point(stop)));
        }
        for pair in points.windows(2) {
            let inside = simple_point(&pair[0], &pair[1])?;
            let holds = holds_at(&inside)?;
            let sentence = match holds {
                true => {
                    "From {} to {} the sign does not change, and at {} the condition holds: {} is {} there."
                }
                false => {
                    "From {} to {} the sign does not change, and at {} the condition fails: {} is {} there."
                }
            };
            if steps.is_on() {
                let value = f.substitute(x, &inside)?;
                steps.remark(sentence, &[&pair[0], &pair[1], &inside, f, &value]);
            }
            let [lo, hi] = [0, 1].map(|side| End::open(pair[side].clone()));
            kept.extend(holds.then_some(Piece { lo, hi }));
        }
    }
    Interval::of(kept)
}

fn simple_point(from: &Expr, to: &Expr) -> Result<Expr> {
    let (lo, hi) = (Span::of(from)?.hi, Span::of(to)?.lo);
    let fits = |point: &f64| lo < *point && *point < hi;
    let mut scales = (0..40).map(|places| f64::from(places).exp2());
    let found = scales.find_map(|scale| {
        let (after, before) = ((lo * scale).floor() + 1.0, (hi * scale).ceil() - 1.0);
        [0.0, if after.abs() < before.abs() { after } else { before } / scale]
            .into_iter()
            .find(fits)
    });
    found.map_or_else(|| basic::half(&from.plus(to)?), |point| Ok(Span::exact(point)))
}

/// A number beyond which, on this side, the formula is proved not to be zero.
fn last_zero(f: &Expr, x: Name, side: i32) -> Result<Option<Expr>> {
    let far = basic::of(&f.substitute(x, &Expr::from(side).over(&Expr::symbol(x))?)?, x)?;
    for level in FAR {
        let tail =
            Tail { variable: x, end: Ball::from_integer(1, 64).shifted(-level), values: &[] };
        if attempt(tail.is_never_zero(&far))? == Some(true) {
            return Ok(Some(Rational::dyadic(&side.into(), level).into()));
        }
    }
    Ok(None)
}

/// Whether it still changes its sign again and again far out, so that a search for all zeros would be in vain.
fn keeps_swinging(f: &Expr, x: Name, side: i32) -> bool {
    let sign = |step: i32| {
        let place = Span::point(f64::from(side) * (4_096.3 + 0.9 * f64::from(step)));
        let found = f.span_on(&|part| (part.as_symbol() == Some(x)).then_some(place))?;
        found.is_defined().then(|| found.values.sign())?
    };
    let signs: Vec<Ordering> = (0..16).filter_map(sign).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count() > 2
}

/// All zeros inside the range.
fn zeros(f: &Expr, range: Range, steps: &mut Steps) -> Result<Vec<Expr>> {
    let (x, mut equation) = (range.x, Conjunction::zero_of(f)?);
    for (end, relation) in [(range.from, Relation::Greater), (range.to, Relation::Less)] {
        if end.infinite_sign().is_none() {
            equation.comparisons.push((Expr::symbol(x), relation, end.clone()));
        }
    }
    let exact = attempt(solve::solve(&[equation], x, Numbers::Real, &mut Steps::off()))?;
    let zeros = match exact {
        Some(all)
            if all.families.is_empty()
                && all.descriptions.is_empty()
                && all.interval.is_empty() =>
        {
            all.points
        }
        _ => enclosed_zeros(f, range, steps)?,
    };
    steps.record(|| {
        let each = zeros.iter().map(|zero| Line::equation(&Expr::symbol(x), zero)).collect();
        let mut details = vec![range.from.into(), range.to.into(), f.into()];
        if zeros.is_empty() {
            return crate::math::expr::Step::Remark(
                "Between {} and {}, {} is never zero.",
                details,
            );
        }
        details.push(Line::Either(each).plain());
        crate::math::expr::Step::Remark("Between {} and {}, {} is zero just where {}.", details)
    });
    Ok(zeros)
}

fn enclosed_zeros(f: &Expr, range: Range, steps: &mut Steps) -> Result<Vec<Expr>> {
    let (x, mut ends) = (range.x, [range.from.clone(), range.to.clone()]);
    for (end, side) in ends.iter_mut().zip([-1, 1]) {
        if end.infinite_sign().is_none() {
            continue;
        }
        if let Some(last) = last_zero(f, x, side)? {
            steps.remark("From {} on towards {}, the fastest growing part of {} is proved to outweigh the rest.", &[&last, end, f]);
            *end = last;
        } else if keeps_swinging(f, x, side) {
            return Err(beyond());
        }
    }
    let [from, to] = ends.map(End::open);
    let found = interval::roots(f, x, &Interval::between(from, to)?, DIGITS)?;
    if !found.undecided.is_empty() {
        return Err(beyond());
    }
    steps.remark(
        "Interval arithmetic encloses each zero in a part where the formula is monotone, and proves the rest free of zeros.",
        &[],
    );
    let exact = |root: &interval::Root| match root.value.is_exact() {
        true => Ok(root.value.clone()),
        false => interval::bracketed(f, x, root.span),
    };
    found.found.iter().map(exact).collect()
}
