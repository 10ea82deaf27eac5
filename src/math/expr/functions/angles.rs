//! Exact values of the circular functions and their inverses.

use std::cmp::Ordering;

use super::Function::{self, *};
use crate::math::expr::{ByForm, Constant, Expr, Node, Oracle, Signs};
use crate::math::number::{Integer, Rational};
use crate::math::{Error, Result};

/// `(a √b + c √d) / divisor`.
struct Surd(i32, i32, i32, i32, i64);

/// Values at angles in the first quadrant, which are counted in 120ths of π.
const SINES: [(i64, Surd); 9] = [
    (0, Surd(0, 1, 0, 1, 1)),
    (10, Surd(1, 6, -1, 2, 4)),
    (12, Surd(1, 5, -1, 1, 4)),
    (20, Surd(1, 1, 0, 1, 2)),
    (30, Surd(1, 2, 0, 1, 2)),
    (36, Surd(1, 5, 1, 1, 4)),
    (40, Surd(1, 3, 0, 1, 2)),
    (50, Surd(1, 6, 1, 2, 4)),
    (60, Surd(1, 1, 0, 1, 1)),
];
const TANGENTS: [(i64, Surd); 8] = [
    (0, Surd(0, 1, 0, 1, 1)),
    (10, Surd(2, 1, -1, 3, 1)),
    (15, Surd(1, 2, -1, 1, 1)),
    (20, Surd(1, 3, 0, 1, 3)),
    (30, Surd(1, 1, 0, 1, 1)),
    (40, Surd(1, 3, 0, 1, 1)),
    (45, Surd(1, 2, 1, 1, 1)),
    (50, Surd(2, 1, 1, 3, 1)),
];

fn look_up(table: &[(i64, Surd)], turns: &Rational) -> Result<Option<Expr>> {
    let Some((_, Surd(a, b, c, d, divisor))) =
        table.iter().find(|(angle, _)| Rational::of(*angle, 120) == *turns)
    else {
        return Ok(None);
    };
    let term = |factor: i32, radicand: i32| Expr::from(radicand).sqrt()?.scaled(&factor.into());
    term(*a, *b)?.plus(&term(*c, *d)?)?.times(&Expr::ratio(1, *divisor)).map(Some)
}

fn cofunction(function: Function) -> Function {
    match function {
        Sin => Cos,
        Cos => Sin,
        Tan => Cot,
        Cot => Tan,
        Sec => Csc,
        _ => Sec,
    }
}

/// `f(x + quarters π/2) = sign * g(x)`, as `(sign, g)`.
fn turned(function: Function, quarters: &Integer) -> (i32, Function) {
    let turn = |(sign, function): (i32, Function), _| {
        (if matches!(function, Sin | Csc) { sign } else { -sign }, cofunction(function))
    };
    (0..quarters.modulo(&4.into()).to::<u8>().unwrap_or(0)).fold((1, function), turn)
}

/// The rational multiple of π in a sum, and the other terms.
fn split_pi(angle: &Expr) -> Result<(Rational, Expr)> {
    let multiple = |term: &Expr| match term.split_coefficient() {
        (coefficient, [factor]) if factor.is(Constant::Pi) => {
            coefficient.as_rational().map(|q| q.into_owned())
        }
        _ => None,
    };
    let rest = angle.terms().iter().filter(|term| multiple(term).is_none()).cloned();
    Ok((angle.terms().iter().find_map(multiple).unwrap_or(Rational::ZERO), Expr::sum(rest)?))
}

/// Takes out the terms that are a whole but unknown number of half turns.
fn without_half_turns(
    function: Function,
    angle: &Expr,
    oracle: &dyn Oracle,
) -> Result<Option<Expr>> {
    if angle.is_constant() || !angle.any(&|part| part.is(Constant::Pi)) || !angle.is_modest() {
        return Ok(None);
    }
    let count = |term: &Expr| term.over(&Expr::pi());
    let is_whole =
        |term: &Expr| !term.is_constant() && count(term).is_ok_and(|count| oracle.is_whole(&count));
    let (turns, rest): (Vec<Expr>, Vec<Expr>) =
        angle.multiplied_out()?.terms().iter().cloned().partition(is_whole);
    if turns.is_empty() {
        return Ok(None);
    }
    let count = Expr::sum(turns.iter().map(count).collect::<Result<Vec<_>>>()?)?;
    let sign = if matches!(function, Tan | Cot) {
        Expr::one()
    } else {
        Expr::from(-1).pow_under(&count, oracle)?
    };
    function.of(&Expr::sum(rest)?)?.times(&sign).map(Some)
}

pub fn value(function: Function, arguments: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let angle = &arguments[0];
    if let Some(value) = without_half_turns(function, angle, oracle)? {
        return Ok(Some(value));
    }
    let (turns, rest) = split_pi(angle)?;
    let doubled = &turns + &turns;
    let (sign, reduced) = turned(function, &doubled.floor());
    if !rest.is_zero() {
        if !doubled.is_integer() && turns.abs() > Rational::ONE {
            let whole_turns = Rational::from((&turns * Rational::HALF).round());
            return function
                .of(&angle.minus(&Expr::pi().scaled(&(&whole_turns + &whole_turns).into())?)?)
                .map(Some);
        }
        let is_shifted = doubled.is_integer() && !turns.is_zero();
        return is_shifted.then(|| reduced.of(&rest)?.scaled(&sign.into())).transpose();
    }
    let mut turns = turns - Rational::from(doubled.floor()) * Rational::HALF;
    if reduced != function {
        turns = Rational::HALF - turns;
    }
    let value = match first_quadrant(function, &turns)? {
        Some(value) => value,
        None => Expr::from_normal(Node::Call(function, vec![Expr::pi().scaled(&turns.into())?]))?,
    };
    value.scaled(&sign.into()).map(Some)
}

fn first_quadrant(function: Function, turns: &Rational) -> Result<Option<Expr>> {
    let from_zero =
        if matches!(function, Sin | Tan | Csc) { turns.clone() } else { Rational::HALF - turns };
    let pole = || {
        function.pole(if matches!(function, Tan | Sec) {
            "an odd multiple of a right angle"
        } else {
            "a multiple of a straight angle"
        })
    };
    match function {
        Sin | Cos => look_up(&SINES, &from_zero),
        Tan | Cot if from_zero == Rational::HALF => Err(pole()),
        Tan | Cot => look_up(&TANGENTS, &from_zero),
        _ if from_zero.is_zero() => Err(pole()),
        _ => look_up(&SINES, &from_zero)?.map(|sine| sine.recip()).transpose(),
    }
}

/// Guesses the angle from a numeric value, and keeps it only if its exact sine, cosine or tangent is `x`.
pub fn inverse_value(
    function: Function,
    arguments: &[Expr],
    oracle: &dyn Oracle,
) -> Result<Option<Expr>> {
    let x = &arguments[0];
    if let Some(angle) = function.inverted().and_then(|forward| x.argument_of(forward))
        && is_principal(function, angle, oracle)?
    {
        return Ok(Some(angle.clone()));
    }
    let right_angle = || Expr::pi().times(&Expr::ratio(1, 2)).map(Some);
    match function {
        Atan | Asec if x.infinite_sign().is_some() => return right_angle(),
        Acot | Acsc if x.infinite_sign().is_some() => return Ok(Some(Expr::zero())),
        Acot if x.is_zero() => return right_angle(),
        Asec | Acsc if x.is_zero() => return Err(function.pole("0")),
        Atan | Acot if x.is_complex_constant() && x.square()? == (-1).into() => {
            return Err(function.pole("i or -i"));
        }
        _ if !x.is_constant() || !x.is_exact() => return Ok(None),
        _ => {}
    }
    let (Some(forward), Ok(angle)) =
        (function.inverted(), x.enclose(96).and_then(|x| function.enclose(&[x])))
    else {
        return Ok(None);
    };
    let steps = angle.re.to_f64() / std::f64::consts::PI * 120.0;

    if !angle.im.is_zero() || (steps - steps.round()).abs() > 1e-9 {
        return Ok(None);
    }
    let guess = Expr::pi().times(&Expr::ratio(steps.round() as i64, 120))?;
    let is_right = match forward.of(&guess) {
        Err(Error::Undefined(_)) => false,
        value => ByForm.gap(&value?, x) == Signs::ZERO,
    };
    Ok(is_right.then_some(guess))
}

/// Whether an angle is proved to lie in the range of an inverse function.
fn is_principal(inverse: Function, angle: &Expr, oracle: &dyn Oracle) -> Result<bool> {
    let (low, high) = if matches!(inverse, Acos | Asec) { (0, 2) } else { (-1, 1) };
    let beyond = |quarters: i64| {
        Ok::<_, Error>(oracle.gap(angle, &Expr::pi().times(&Expr::ratio(quarters, 2))?))
    };
    // The cotangent of -π/2 is 0, from where its inverse goes to π/2.
    let above = if inverse == Acot { Signs::POSITIVE } else { Signs::NONNEGATIVE };
    Ok(beyond(low)?.is_within(above) && beyond(high)?.is_within(Signs::NONPOSITIVE))
}

pub fn atan2(y: &Expr, x: &Expr, oracle: &dyn Oracle) -> Result<Option<Expr>> {
    if y.is_complex_constant() || x.is_complex_constant() {
        return Err(Atan2.pole("a complex number"));
    }
    let half_turns = |count: i64| Expr::pi().times(&Expr::ratio(count, 2));
    Ok(Some(match (oracle.sign(y), oracle.sign(x)) {
        (Some(Ordering::Equal), Some(Ordering::Equal)) => {
            return Err(Error::undefined("the angle of the origin"));
        }
        (_, Some(Ordering::Greater)) => Atan.of(&y.over(x)?)?,
        (Some(up), Some(Ordering::Equal)) => half_turns(up as i64)?,
        (Some(up), Some(Ordering::Less)) => {
            Atan.of(&y.over(x)?)?.plus(&half_turns(if up.is_lt() { -2 } else { 2 })?)?
        }
        _ => return Ok(None),
    }))
}
