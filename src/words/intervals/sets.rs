//! Making intervals, measuring them, and treating them as sets.

use crate::machine::{
    Argument, Error, Kind, Machine, Result, Subject, Word, argument, is, overload,
};
use crate::math::expr::Expr;
use crate::math::interval::{End, Interval, Piece, Side, bound};
use crate::math::number::decimal::{Digits, WHOLE_DIGITS};
use crate::object::interval::{from_literal, is_real_constant};
use crate::object::{Angle, Object, Type};
use crate::syntax::Bracket;
use crate::words::workspace::objects::type_word;

argument!(Interval, "an interval", 5, Object::Interval(interval) => interval.reals().clone());

/// An interval, `Real`, or a listed set of real numbers.
pub struct Reals(pub Interval);

pub fn real_constant(object: &Object, angle: Angle) -> Option<Expr> {
    object.expr(angle).ok()?.filter(is_real_constant)
}

impl Argument for Reals {
    const KIND: Kind = Kind {
        description: "an interval or a set of real numbers",
        accepts: |object| match object {
            Object::Set(members) => {
                members.iter().all(|member| real_constant(member, Angle::Radians).is_some())
            }
            _ => matches!(object, Object::Interval(_) | Object::Type(Type::REAL)),
        },
        specificity: 4,
    };

    fn take(object: &Object, machine: &Machine) -> Result<Self> {
        let point = |value: Expr| Piece { lo: End::closed(value.clone()), hi: End::closed(value) };
        Ok(Self(match object {
            Object::Interval(interval) => interval.reals().clone(),
            Object::Set(members) => Interval::of(
                members
                    .iter()
                    .filter_map(|member| real_constant(member, machine.angle()))
                    .map(point),
            )?,
            _ => Interval::reals(),
        }))
    }
}

/// The overloads of a word on two sets of reals, of which at least one is an interval.
macro_rules! on_sets {
    ($work:expr) => {
        &[
            overload!(|m, a: Interval, b: Reals| $work(m, &a, &b.0)),
            overload!(|m, a: Reals, b: Interval| $work(m, &a.0, &b)),
        ]
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Intervals",
    words: &[
        Word::computes("interval", "The closed interval between two reals")
            .does(&[overload!(|m, lo: Expr, hi: Expr| {
                m.say(|_| "It holds both ends, unless they are infinite, and every real number between them.");
                let ends = [lo.into(), hi.into()];
                from_literal(Bracket::CLOSED, &ends, m.angle())?
                    .map_or_else(|| m.hold_as_typed("interval".into(), &ends), Ok)
            })])
            .examples(&[("1 2 interval", "[1..2]"), ("0 inf interval", "[0..inf)")])
            .topics("range, bounds, error margin"),
        Word::computes("lo", "The lower end as an exact rational, rounded down if it is irrational")
            .suits(&[(is::interval, 6)])
            .does(&[overload!(|m, a: Reals| rational_end(m, &ends(&a.0)?.lo, Side::Lower))])
            .examples(&[("(1/3..2] lo", "1/3"), ("(-inf..0] lo", "'-inf'")])
            .topics("lower bound, infimum"),
        Word::computes("hi", "The upper end as an exact rational, rounded up if it is irrational")
            .suits(&[(is::interval, 6)])
            .does(&[overload!(|m, a: Reals| rational_end(m, &ends(&a.0)?.hi, Side::Upper))])
            .examples(&[("[1..2) hi", "2")])
            .topics("upper bound, supremum"),
        Word::computes("mid", "The point halfway between the outermost ends")
            .suits(&[(is::interval, 8)])
            .does(&[overload!(|m, a: Reals| {
                let Piece { lo, hi } = ends(&a.0)?;
                if lo.is_infinite() || hi.is_infinite() {
                    return Err(Error::new("an unbounded interval has no midpoint"));
                }
                m.say(|m| {
                    format!("This is the mean of {} and {}.", m.show(lo.value.clone()), m.show(hi.value.clone()))
                });
                Ok(lo.value.plus(&hi.value)?.times(&Expr::ratio(1, 2))?)
            })])
            .examples(&[("[1..2] mid", "3/2")])
            .synonyms("midpoint")
            .topics("centre, middle"),
        Word::computes("width", "The distance between the outermost ends")
            .suits(&[(is::interval, 8)])
            .does(&[overload!(|m, a: Reals| {
                let Piece { lo, hi } = ends(&a.0)?;
                m.say(|m| format!("It reaches from {} to {}.", m.show(lo.value.clone()), m.show(hi.value.clone())));
                Ok(hi.value.minus(&lo.value)?)
            })])
            .examples(&[("[1..4) width", "3")])
            .topics("length of an interval, uncertainty"),
        Word::computes("hull", "The least interval in one piece that holds a set of reals")
            .does(&[overload!(|m, a: Reals| {
                m.say(|_| "The gaps between the lowest and the highest end are filled.");
                Ok(Object::from(Interval::of(a.0.hull())?))
            })])
            .examples(&[("([1..2] union (3..4)) hull", "[1..4)"), ("{3, 1, 2} hull", "[1..3]")])
            .topics("enclosure, convex hull"),
        Word::computes("union", "The reals that lie in either interval")
            .suits_pair(is::interval, 9)
            .does(on_sets!(union))
            .examples(&[("[1..2) [2..3] union", "[1..3]"), ("(0..1) {0, 2} union", "([0..1) union [2..2])")]),
        Word::computes("intersect", "The reals that lie in both intervals")
            .suits_pair(is::interval, 9)
            .does(on_sets!(intersection))
            .examples(&[("[1..3) [2..4] intersect", "[2..3)"), ("[1..2) [2..3] intersect", "{}")]),
        Word::computes("\\", "The reals that lie in the first interval and not in the second")
            .does(on_sets!(difference))
            .examples(&[("[0..2] {1} \\", "([0..1) union (1..2])"), ("Real [0..inf) \\", "(-inf..0)")]),
        Word::computes("subset", "Whether the first interval lies within the second")
            .does(on_sets!(is_subset))
            .examples(&[("(1..2) [1..2] subset", "true"), ("{1, 3} [1..2] subset", "false")]),
        Word::computes("in", "Whether a number lies in an interval")
            .does(&[overload!(|m, x: Object, a: Interval| is_member(m, x, a))])
            .examples(&[("2 [1..2) in", "false"), ("pi [3..22/7] in", "true")]),
        type_word!("Interval", "The type of intervals")
            .topics("kind, range"),
    ],
};

fn ends(reals: &Interval) -> Result<Piece> {
    reals.hull().ok_or_else(|| Error::new("the empty set has no ends"))
}

fn rational_end(machine: &mut Machine, end: &End, side: Side) -> Result<Object> {
    let value = match end.value.as_rational() {
        _ if end.is_infinite() => end.value.clone(),
        Some(_) => end.value.clone(),
        None => {
            machine.say(|m| {
                format!(
                    "The end is {}, which is rounded outward to a fraction.",
                    m.show(end.value.clone())
                )
            });
            bound(&end.value, side, machine.modes.style.digits_needed().max(WHOLE_DIGITS) + 10)?
        }
    };
    machine.say(|_| {
        format!(
            "The end itself {} to the interval.",
            if end.is_open { "does not belong" } else { "belongs" }
        )
    });
    // A long decimal would be shown rounded to nearest, and so be no bound; a fraction is shown whole.
    Ok(match value.as_rational() {
        Some(exact) if Digits::whole(&exact, WHOLE_DIGITS)?.is_none() => exact.into(),
        _ => value.into(),
    })
}

fn union(machine: &mut Machine, a: &Interval, b: &Interval) -> Result<Object> {
    machine
        .say(|_| "Pieces are joined where they overlap, or meet at an end that one of them holds.");
    Ok(a.union(b)?.into())
}

fn intersection(machine: &mut Machine, a: &Interval, b: &Interval) -> Result<Object> {
    machine.say(|_| "Two pieces share what lies above both lower ends and below both upper ends.");
    Ok(a.intersection(b)?.into())
}

fn difference(machine: &mut Machine, a: &Interval, b: &Interval) -> Result<Object> {
    let outside = b.complement()?;
    machine.say(|m| {
        format!(
            "Outside the second lies {}, which is intersected with the first.",
            m.show(outside.clone())
        )
    });
    Ok(a.intersection(&outside)?.into())
}

fn is_subset(machine: &mut Machine, a: &Interval, b: &Interval) -> Result<bool> {
    let rest = a.without(b)?;
    machine.say(|m| match rest.is_empty() {
        true => "Nothing of the first lies outside the second.".into(),
        false => format!("{} lies in the first but not in the second.", m.show(rest.clone())),
    });
    Ok(rest.is_empty())
}

fn is_member(machine: &mut Machine, x: Object, reals: Interval) -> Result<Object> {
    match x.expr(machine.angle())? {
        Some(value) if is_real_constant(&value) => {
            machine.say(
                |_| "The number is compared with the ends; a round bracket leaves its end out.",
            );
            Ok((value.infinite_sign().is_none() && reals.contains(&value)?).into())
        }
        Some(value) if !value.is_complex_constant() => {
            machine.say(
                |_| "This cannot be decided until the value is known, so it stays a statement.",
            );
            machine.hold_as_typed("in".into(), &[x, reals.into()])
        }
        _ => {
            machine.say(|_| "An interval holds real numbers only.");
            Ok(false.into())
        }
    }
}
