//! Values at a few points, to suggest which method fits and to refute quickly. They prove no identity.

use crate::math::Name;
use crate::math::decide::{Fact, Facts};
use crate::math::expr::{Condition, Expr};
use crate::math::number::Span;

const TRIALS: usize = 28;
/// So many points must agree.
const ENOUGH: usize = 3;
/// Below this, as for `exp(-10000*x)`, floating point cannot tell a value from 0.
const SMALLEST: f64 = 1e-250;

type Point = [(Name, f64)];

/// Small positive values come first, then larger ones, then both signs.
fn coordinate(trial: usize, place: usize) -> f64 {
    let (t, k) = ((trial + 1) as f64, (place + 1) as f64);
    let share = (0.754_877_666 * t * k * k + 0.569_840_291 * k + 0.414_213_562 * t * t).fract();
    match trial {
        0..4 => 0.15 + 0.8 * share,
        4..8 => 1.1 + 2.0 * share,
        8..16 => 0.15 + 5.0 * share * share,
        _ => 8.0 * share - 4.0,
    }
}

fn value(f: &Expr, point: &Point) -> Option<Span> {
    let known = |part: &Expr| {
        let name = part.as_symbol()?;
        point.iter().find(|own| own.0 == name).map(|own| Span::point(own.1))
    };
    let values = f.span_on(&known).filter(|it| it.is_defined())?.values;
    let has_underflowed = values != Span::ZERO && values.magnitude() < SMALLEST;
    (values.is_bounded() && !has_underflowed).then_some(values)
}

/// Whether the test passes at the first points that the facts allow and at which it has a verdict.
fn agreement(f: &Expr, test: &dyn Fn(&Point) -> Option<bool>) -> Option<bool> {
    let (symbols, facts, mut passed) = (f.symbols(), Facts::in_force(), 0);
    for trial in 0..TRIALS {
        let point: Vec<(Name, f64)> =
            symbols.iter().enumerate().map(|(place, &x)| (x, coordinate(trial, place))).collect();
        let is_allowed = |fact: &Fact| match fact {
            Fact::Holds(Condition(g, relation)) => {
                value(g, &point).and_then(Span::sign).is_none_or(|sign| relation.allows(sign))
            }
            Fact::Whole(g) => g.symbols().is_disjoint(&symbols),
            Fact::Every(_) => true,
        };
        match facts.stated().iter().all(is_allowed).then(|| test(&point)).flatten() {
            Some(false) => return Some(false),
            Some(true) if passed + 1 == ENOUGH => return Some(true),
            Some(true) => passed += 1,
            None => {}
        }
    }
    (passed > 0).then_some(true)
}

/// `None` if no point was found at which it has a real value in range.
pub fn seems_zero(f: &Expr) -> Option<bool> {
    agreement(f, &|point| value(f, point).map(|span| span.contains(0.0)))
}

pub fn seems_free_of(f: &Expr, x: Name) -> Option<bool> {
    agreement(f, &|point| {
        let moved = |&(name, at): &(Name, f64)| (name, if name == x { at * 1.013 } else { at });
        let beside: Vec<(Name, f64)> = point.iter().map(moved).collect();
        Some(value(f, point)?.intersection(value(f, &beside)?).is_some())
    })
}

pub fn seems_negative(f: &Expr) -> bool {
    agreement(f, &|point| value(f, point).map(|span| span.hi < 0.0)) == Some(true)
}
