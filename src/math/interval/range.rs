//! A tight enclosure of the values of a formula on an interval.

use super::probe::slope_of;
use super::roots::roots_up_to;
use super::set::decimal_piece;
use super::{
    Arithmetic, End, Interval, Piece, Probe, Span, merged, simple_constants, unconditional,
};
use crate::math::attempt;
use crate::math::expr::{Expr, Function, Node};
use crate::math::{Name, Result};

/// With more turning points than this, bisecting is quicker than finding each.
const MOST_TURNS: usize = 200;
/// With more breaks than this, the gaps between the values are filled.
const MOST_PIECES: usize = 24;
/// Bisection stops when a part reaches at most this fraction beyond values that are certainly taken.
const TOLERANCE: f64 = 1e-14;
/// Beyond this, an unbounded domain is left to bisection.
const FAR: f64 = 1e15;

#[derive(Debug)]
pub struct Range {
    pub values: Interval,
    /// What interval arithmetic gives step by step.
    pub plain: Interval,
    /// Whether that is already tight, because the variable occurs only once.
    pub is_plain_tight: bool,
    /// The roots of the derivative at which the formula was evaluated.
    pub turns: Vec<Expr>,
    /// The parts of the domain that were enclosed by bisection in floating point.
    pub bisected: Vec<Span>,
    /// The parts where the effort ran out, so that the enclosure may be wider than the values.
    pub loose: Vec<Span>,
}

/// Encloses the values that `f` has on `domain`, for showing so many digits.
pub fn range(f: &Expr, x: Name, domain: &Interval, digits: u32) -> Result<Range> {
    let arithmetic = Arithmetic::new(digits);
    let plain = arithmetic.image(f, x, domain)?;
    let has_steps = |part: &Expr| {
        use Function::*;
        matches!(
            part.node(),
            Node::Apply(..)
                | Node::Bound(_)
                | Node::Cases(_)
                | Node::Call(Floor | Ceil | Round | Sign, _)
        )
    };
    let is_plain_tight = plain.is_empty()
        || occurrences(f, x) <= 1
            && !f.has_cases()
            && !f.children().any(|part| part.any(&has_steps));
    let mut range = Range {
        values: plain.clone(),
        plain,
        is_plain_tight,
        turns: vec![],
        bisected: vec![],
        loose: vec![],
    };
    if is_plain_tight {
        return Ok(range);
    }
    let mut pieces = Vec::new();
    for piece in domain.pieces() {
        let (span, domain) = (Span::of_piece(piece)?, Interval::of([piece.clone()])?);
        let mut probe = Probe::new(f, x, span)?;
        let rough = match by_turns(f, x, &domain, &mut probe, digits, &mut range.turns) {
            Ok(Some((smooth, rough))) => {
                pieces.extend(smooth);
                rough
            }
            failure => attempt(failure).map(|_| vec![span])?,
        };
        for &part in &rough {
            pieces.extend(
                by_bisection(&mut probe, part, &mut range.loose)?.into_iter().map(decimal_piece),
            );
        }
        range.bisected.extend(rough);
    }
    let mut values = arithmetic.join(&pieces)?;
    if values.pieces().len() > MOST_PIECES {
        values = Interval::of(values.hull())?;
    }
    range.values = attempt(range.plain.intersection(&values))?.unwrap_or(values);
    Ok(range)
}

fn occurrences(f: &Expr, x: Name) -> usize {
    if f.as_symbol() == Some(x) { 1 } else { f.children().map(|part| occurrences(part, x)).sum() }
}

fn simplest_form(constant: Expr) -> Result<Expr> {
    let guesses = simple_constants(Span::of(&constant)?)?;
    Ok(guesses
        .into_iter()
        .find(|guess| constant.equals(guess).is_ok_and(|verdict| verdict.is_yes()))
        .unwrap_or(constant))
}

/// Where a function is smooth, its extremes lie at the ends and at the roots of its derivative.
/// Gives the values on those stretches, and the parts of the domain that remain.
fn by_turns(
    f: &Expr,
    x: Name,
    domain: &Interval,
    probe: &mut Probe,
    digits: u32,
    turns: &mut Vec<Expr>,
) -> Result<Option<(Vec<Piece>, Vec<Span>)>> {
    let (Some(slope), Some(hull)) = (slope_of(unconditional(f), x)?, domain.hull()) else {
        return Ok(None);
    };
    let span = Span::of_piece(&hull)?;
    let Some(near) = span.intersection(Span::new(-FAR, FAR)) else { return Ok(None) };
    let tails = [Span::new(span.lo, near.lo), Span::new(near.hi, span.hi)]
        .into_iter()
        .filter(|tail| tail.lo < tail.hi);
    let mut rough: Vec<Span> = tails
        .chain(probe.breaks(near)?)
        .chain(Probe::new(&slope, x, near)?.breaks(near)?)
        .collect();
    let without = |rough: &[Span]| {
        domain.without(&Interval::of(rough.iter().map(|&span| decimal_piece(span)))?)
    };
    rough = merged(rough);
    if rough.len() > MOST_PIECES {
        return Ok(None);
    }
    let first_turn = turns.len();
    if !slope.is_zero() {
        let found = roots_up_to(&slope, x, &without(&rough)?, digits, MOST_TURNS)?;
        turns.extend(found.found.into_iter().map(|root| root.value));
        rough = merged([rough, found.undecided].concat());
    }
    let value = |end: &End| {
        let value = unconditional(f).substitute(x, &end.value)?;
        Ok(End {
            value: if slope.is_zero() { simplest_form(value)? } else { value },
            is_open: end.is_open,
        })
    };
    let mut values = Vec::new();
    for stretch in without(&rough)?.pieces() {
        let within = Interval::of([stretch.clone()])?;
        let inner = turns[first_turn..].iter().filter(|turn| within.contains(turn) != Ok(false));
        let others = inner.map(|turn| End::closed(turn.clone())).chain([stretch.hi.clone()]);
        let others = others.map(|end| value(&end)).collect::<Result<Vec<_>>>()?;
        let mut image = Arithmetic::new(digits).spanning(value(&stretch.lo)?, others)?;
        // A constant takes the value that its open ends only seem to approach.
        if slope.is_zero() || Interval::of([image.clone()])?.is_empty() {
            (image.lo.is_open, image.hi.is_open) = (false, false);
        }
        values.push(image);
    }
    Ok((rough.len() <= MOST_PIECES).then_some((values, rough)))
}

/// Branch and bound: a part is done when it is monotone, or adds nothing to values that are certainly taken.
fn by_bisection(probe: &mut Probe, domain: Span, loose: &mut Vec<Span>) -> Result<Vec<Span>> {
    let (mut values, mut taken) = (Vec::new(), Vec::<Span>::new());
    let left = probe.search(domain, |probe, span, f| {
        if f.is_continuous() && span.is_bounded() {
            let (first, last) = (probe.at(span.lo).values, probe.at(span.hi).values);
            let reach = first.hull(last);
            let is_sharp =
                first.width().max(last.width()) <= 1e3 * TOLERANCE * reach.magnitude().max(1.0);
            if is_sharp && reach.is_bounded() && taken.len() <= MOST_PIECES {
                taken.push(reach + Span::UNIT * Span::point(TOLERANCE * reach.abs().lo));
                taken = merged(std::mem::take(&mut taken));
            }
        }
        let branches = probe.branches(span, f);
        let is_settled = f.is_monotone()
            && (span.is_bounded() || !f.values.is_bounded() && !f.slope.contains(0.0))
            || branches.iter().all(|branch| taken.iter().any(|&known| branch.is_within(known)));
        values.extend(branches.into_iter().filter(|_| is_settled));
        is_settled
    })?;
    loose.extend(merged(left.iter().copied().filter(|span| span.split().is_some()).collect()));
    for span in left {
        let f = probe.enclose(span);
        values.extend(probe.branches(span, &f));
    }
    Ok(merged(values))
}
