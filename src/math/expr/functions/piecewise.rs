//! The functions that have a corner or a jump at one point.

use super::Function::{self, *};
use super::Notation::{C, Latex, Maple, MathMl, OpenMath, Typst};
use super::record::*;
use crate::math::expr::Relation::*;
use crate::math::expr::{ByForm, Condition, Constant, Expr, Inner, Node, Oracle, Signs};
use crate::math::number::Number;
use crate::math::number::{ComplexBall, Enclosure};
use crate::math::{Error, Result};

type Derived = Result<Option<(&'static str, Expr)>>;

pub const ABS: Record = Record {
    name: "abs",
    aliases: &[],
    spellings: &[(&[Maple, MathMl, Typst], "abs"), (&[OpenMath], "arith1.abs"), (&[C], "fabs")],
    entry: None,
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Even,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::RealValued,
    domain: everywhere,
    breaks: Some(|u| Ok(vec![Break::mild(u[0].clone())])),
    signs: |u, oracle| {
        oracle.signs(&u[0]).map(|sign| if sign == Signs::ZERO { sign } else { Signs::POSITIVE })
    },
    is_whole: all_whole,
    exact: abs,
    definition: None,
    branches: Some(|u| {
        Ok(vec![
            (Condition(u[0].clone(), AtLeast), u[0].clone()),
            (Condition(u[0].clone(), Less), u[0].negated()?),
        ])
    }),
    derivative: Derivative::Rule(abs_rule),
    estimate: None,
    ball: |z| Ok(z[0].abs()?.into()),
    span: Some(|x, _, _| x.abs()),
};

pub const SIGN: Record = Record {
    name: "sign",
    aliases: &[],
    spellings: &[(&[Maple], "signum")],
    entry: None,
    arity: 1,
    angles: Angles::Neither,
    parity: Parity::Odd,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::NotAnalytic,
    domain: everywhere,
    breaks: Some(breaks_at_zero),
    signs: sign_of_argument,
    is_whole: |u, oracle| oracle.is(&u[0], Signs::REAL),
    exact: sign,
    definition: None,
    branches: Some(|u| {
        Ok([(Greater, 1), (Equal, 0), (Less, -1)]
            .map(|(relation, value)| (Condition(u[0].clone(), relation), value.into()))
            .into())
    }),
    derivative: Derivative::Rule(sign_rule),
    estimate: None,
    ball: |z| match z[0].as_real() {
        Some(x) => Ok(z[0].integer(x.sign().ok_or(Error::Imprecise)? as i32)),
        None => z[0].over(&z[0].abs()?.into()),
    },
    span: Some(|x, _, forks| {
        x.cases([0, 1, 2].map(|place| (place, Enclosure::number(place as f64 - 1.0))), forks)
    }),
};

pub const MIN: Record = Record {
    name: "min",
    aliases: &[],
    spellings: &[(&[Latex, Maple, Typst], "min"), (&[C], "fmin")],
    entry: None,
    arity: 2,
    angles: Angles::Neither,
    parity: Parity::Neither,
    course: Course::Other,
    inverse: Inverse::None,
    plane: Plane::NotAnalytic,
    domain: everywhere,
    breaks: Some(|pair| Ok(vec![Break::mild(pair[0].minus(&pair[1])?)])),
    signs: |pair, oracle| {
        greater(oracle.signs(&pair[0]).negated(), oracle.signs(&pair[1]).negated()).negated()
    },
    is_whole: all_whole,
    exact: extreme,
    definition: Some(|pair| {
        half(&pair[0].plus(&pair[1])?.minus(&Abs.of(&pair[0].minus(&pair[1])?)?)?)
    }),
    branches: Some(|pair| either(pair, AtMost)),
    derivative: Derivative::Rule(extreme_rule),
    estimate: None,
    ball: |pair| enclose_extreme(pair, false),
    span: Some(|a, b, _| a.min(b)),
};

pub const MAX: Record = Record {
    name: "max",
    spellings: &[(&[Latex, Maple, Typst], "max"), (&[C], "fmax")],
    signs: |pair, oracle| greater(oracle.signs(&pair[0]), oracle.signs(&pair[1])),
    definition: Some(|pair| {
        half(&pair[0].plus(&pair[1])?.plus(&Abs.of(&pair[0].minus(&pair[1])?)?)?)
    }),
    branches: Some(|pair| either(pair, AtLeast)),
    ball: |pair| enclose_extreme(pair, true),
    span: Some(|a, b, _| a.negated().min(b.negated()).negated()),
    ..MIN
};

pub fn all_whole(arguments: &[Expr], oracle: &dyn Oracle) -> bool {
    arguments.iter().all(|argument| oracle.is_whole(argument))
}

fn abs(_: Function, arguments: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let x = &arguments[0];
    match oracle.signs(x) {
        Signs::ZERO => return Ok(Some(Expr::zero())),
        Signs::NEGATIVE | Signs::NONPOSITIVE => return x.negated().map(Some),
        Signs::POSITIVE | Signs::NONNEGATIVE => return Ok(Some(x.clone())),
        _ => {}
    }
    let is_known = |factor: &Expr| factor.is_constant() || oracle.is(factor, Signs::NONNEGATIVE);
    let (known, unknown): (Vec<Expr>, Vec<Expr>) = x.factors().iter().cloned().partition(is_known);
    if x.factors().len() > 1 && !known.is_empty() {
        let sizes = known
            .into_iter()
            .chain([Expr::product(unknown)?])
            .map(|factor| Abs.call_under(vec![factor], oracle));
        return Expr::product(sizes.collect::<Result<Vec<_>>>()?).map(Some);
    }
    match x.real_and_imaginary_under(oracle)? {
        _ if matches!(x.node(), Node::Power(base, _) if base.is(Constant::E)) => {
            Re.of(&x.split_power().1)?.exp().map(Some)
        }
        _ if let Some(ball) = x.as_number().and_then(Number::as_approximate) => {
            Ok(Some(Number::approximate(ball.abs()?.into())?.into()))
        }
        Some((re, im)) if !im.is_zero() => re.square()?.plus(&im.square()?)?.sqrt().map(Some),
        _ => Ok(None),
    }
}

fn sign(_: Function, arguments: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    let x = &arguments[0];
    match oracle.sign(x) {
        Some(sign) => Ok(Some((sign as i32).into())),
        None if x.is_complex_constant() => x.over(&Abs.of(x)?).map(Some),
        None => Ok(None),
    }
}

fn extreme(function: Function, pair: &[Expr], oracle: &dyn Oracle) -> Result<Option<Expr>> {
    if pair.iter().any(Expr::is_complex_constant) {
        return Err(function.pole("a complex number"));
    }
    let is_first_less = match [0, 1].map(|place| pair[place].infinite_sign()) {
        [None, None] => match oracle.gap(&pair[0], &pair[1]) {
            Signs::ZERO | Signs::NEGATIVE | Signs::NONPOSITIVE => true,
            Signs::POSITIVE | Signs::NONNEGATIVE => false,
            _ => return Ok(None),
        },
        [first, second] => {
            first.map_or(0, |sign| sign as i32) <= second.map_or(0, |sign| sign as i32)
        }
    };
    Ok(Some(pair[usize::from(is_first_less != (function == Min))].clone()))
}

/// The signs of the greater of two reals.
fn greater(first: Signs, second: Signs) -> Signs {
    first.map(|a| second.map(|b| if a.order() >= b.order() { a } else { b }))
}

fn either(pair: &[Expr], relation: crate::math::expr::Relation) -> Result<Vec<(Condition, Expr)>> {
    let first = Condition(pair[0].minus(&pair[1])?, relation);
    Ok(vec![(first.clone(), pair[0].clone()), (first.opposite(), pair[1].clone())])
}

fn is_complex(u: &Expr) -> bool {
    u.any(&Expr::is_complex_constant) || ByForm.signs(u) == Signs::NONREAL
}

fn abs_rule(_: Function, arguments: &[Expr], d: Inner) -> Derived {
    let (u, size) = (&arguments[0], Abs.of(&arguments[0])?);
    Ok(Some(match u.as_symbol() {
        _ if is_complex(u) => {
            ("derivative of the modulus", Re.of(&Conj.of(u)?.times(&d(u)?)?)?.over(&size)?)
        }
        Some(_) => ("standard derivative", u.over(&size)?.times(&d(u)?)?),
        None => ("chain rule", u.over(&size)?.times(&d(u)?)?),
    }))
}

fn sign_rule(_: Function, arguments: &[Expr], d: Inner) -> Derived {
    let u = &arguments[0];
    Ok(Some(match is_complex(u) {
        true => (
            "the sign is z/abs(z)",
            d(&u.over(&Expr::from_normal(Node::Call(Abs, vec![u.clone()]))?)?)?,
        ),
        false => ("constant between its jumps, where there is no derivative", Expr::zero()),
    }))
}

/// `max(a, b)` and `min(a, b)` are `(a + b ± |a - b|)/2`.
fn extreme_rule(function: Function, pair: &[Expr], d: Inner) -> Derived {
    let (first, second, gap) = (d(&pair[0])?, d(&pair[1])?, pair[0].minus(&pair[1])?);
    let turn = gap.over(&Abs.of(&gap)?)?.times(&first.minus(&second)?)?;
    let doubled = Expr::sum([first, second, if function == Max { turn } else { turn.negated()? }])?;
    Ok(Some(("chain rule in both arguments", doubled.times(&Expr::ratio(1, 2))?)))
}

fn enclose_extreme(pair: &[ComplexBall], is_greater: bool) -> Result<ComplexBall> {
    let (a, b) = pair[0].as_real().zip(pair[1].as_real()).ok_or(Error::Imprecise)?;
    Ok(match (a - b).sign() {
        Some(order) => {
            if order.is_lt() == is_greater {
                b.clone()
            } else {
                a.clone()
            }
        }
        None => a.widened((a - b).upper_magnitude()),
    }
    .into())
}
