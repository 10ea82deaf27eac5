//! The kernel on approximations, in twofold balls.

use std::sync::Arc;

use super::exact::{DEAR_BITS, perfect_root};
use super::{Kernel, Quick, complex};
use crate::machine::Modes;
use crate::math::number::{Integer, Number, Rational, Twofold, decimal};
use crate::object::{Angle, Object};

/// How many constants keep their twofold value.
const CONSTANTS: usize = 16;
/// What a short ball has beyond the usual guard bits.
const SHORT_BALL_BITS: u32 = 200;

fn object(value: Twofold) -> Object {
    Object::Number(Number::Approximate(Arc::new(value.into())))
}

fn arithmetic(quick: Quick, a: Twofold, b: Twofold) -> Option<Twofold> {
    match quick {
        Quick::Add => a.plus(b),
        Quick::Subtract => a.minus(b),
        Quick::Multiply => a.times(b),
        Quick::Divide => a.over(b),
        _ => None,
    }
}

fn is_arithmetic(quick: Quick) -> bool {
    matches!(quick, Quick::Add | Quick::Subtract | Quick::Multiply | Quick::Divide)
}

/// Whether a power of an exact base to a fraction may be exact: its parts must then be perfect powers.
fn may_have_exact_root(base: &Rational, degree: &Integer) -> bool {
    let Some((above, below)) = base.as_words() else { return true };
    let degree = degree.to::<u32>().unwrap_or(u32::MAX);
    [above, below].into_iter().all(|part| {
        let root = (part as f64).powf(1.0 / f64::from(degree)).round() as i64;
        root.checked_pow(degree) == Some(part)
    })
}

impl Kernel {
    /// Whether the result of a function of this number will be shown as a decimal.
    fn wants_decimal(&self, x: &Number) -> bool {
        x.is_decimal() || self.haste.rounds
    }

    pub(super) fn approximately(
        &mut self,
        quick: Quick,
        a: &Number,
        b: &Number,
        modes: &Modes,
    ) -> Option<Object> {
        if quick == Quick::Power {
            return self.power(a, b, modes);
        }
        if a.is_exact() && b.is_exact() {
            return None;
        }
        // What two balls settle does not depend on their precision, so it needs no haste.
        if quick.is_comparison() || matches!(quick, Quick::Min | Quick::Max) {
            let order = a.twofold()?.minus(b.twofold()?)?.sign()?;
            let chosen = if order.is_lt() == (quick == Quick::Min) { a } else { b };
            return match quick.holds_for(order) {
                Some(holds) => Some(holds.into()),
                None => (!chosen.is_exact()).then(|| chosen.clone().into()),
            };
        }
        let is_exact_anyway =
            matches!(quick, Quick::Multiply | Quick::Divide) && (a.is_zero() || b.is_zero());
        if !is_arithmetic(quick) || is_exact_anyway {
            return None;
        }
        match self.haste.step(modes) {
            true => match (a.twofold(), b.twofold()) {
                (Some(x), Some(y)) => arithmetic(quick, x, y).map(object),
                _ => complex::arithmetic(quick, a, b),
            },
            false => self.in_short_balls(quick, a, b, modes),
        }
    }

    /// Where twofold balls will not do, haste still drops most of the thousand digits of a long decimal.
    #[inline(never)]
    fn in_short_balls(
        &mut self,
        quick: Quick,
        a: &Number,
        b: &Number,
        modes: &Modes,
    ) -> Option<Object> {
        let bits = precision(modes) + SHORT_BALL_BITS;
        if a.precision().max(b.precision()) <= bits || !self.haste.is_under_way() {
            return None;
        }
        self.haste.note_rounding();
        let short = |x: &Number| match x.is_exact() {
            true => Some(x.clone()),
            false => Number::approximate(x.to_ball(bits)).ok(),
        };
        super::exact::binary(quick, &short(a)?, &short(b)?, modes)
    }

    fn power(&mut self, base: &Number, exponent: &Number, modes: &Modes) -> Option<Object> {
        let ratio = exponent.as_rational();
        if let Some(whole) = exponent.as_integer() {
            if base.is_exact() {
                return self.rounded_power(base, whole, modes);
            }
            let count = whole.to().filter(|&count| count != 0 && count != 1)?;
            return self.haste.step(modes).then(|| match base.twofold() {
                Some(base) => base.pow(count).map(object),
                None => complex::power(base, count),
            })?;
        }
        let may_be_exact = base.is_one()
            || (base.as_rational().zip(ratio.as_deref()))
                .is_some_and(|(base, ratio)| may_have_exact_root(&base, ratio.denominator()));
        let is_decimal = self.wants_decimal(base) || exponent.is_decimal();
        if may_be_exact || !is_decimal || !self.haste.step(modes) {
            return None;
        }
        let value = match ratio.and_then(|ratio| ratio.as_words()) {
            Some((count, 2)) => base.twofold()?.sqrt()?.pow(count),
            _ => base.twofold()?.ln()?.times(exponent.twofold()?)?.exp(),
        };
        value.map(object)
    }

    /// A long power that is about to be rounded.
    fn rounded_power(&mut self, base: &Number, count: &Integer, modes: &Modes) -> Option<Object> {
        let is_dear = || {
            count
                .to::<i32>()
                .is_some_and(|n| (base.height() as f64 - 1.0) * f64::from(n).abs() > DEAR_BITS)
        };
        if !self.haste.rounds || !is_dear() {
            return None;
        }
        let power = base.to_ball(precision(modes) + 64).pow(count).ok()?;
        self.haste.note_rounding();
        Number::approximate(power).ok().map(Object::Number)
    }

    pub(super) fn function(&mut self, quick: Quick, x: &Number, modes: &Modes) -> Option<Object> {
        let function: fn(Twofold) -> Option<Twofold> = match quick {
            Quick::Factorial => return self.rounded_factorial(x, modes),
            _ if let Some(value) = complex::function(quick, x) => {
                return self.haste.step(modes).then_some(value);
            }
            Quick::Floor if !x.is_exact() => return Some(x.twofold()?.floor()?.into()),
            Quick::Ceil if !x.is_exact() => return Some((x.twofold()?.floor()? + 1).into()),
            Quick::Round if !x.is_exact() => {
                let half = Twofold::of_rational(&Rational::HALF)?;
                return Some(x.twofold()?.plus(half)?.floor()?.into());
            }
            Quick::Negate if !x.is_exact() => |x| Some(-x),
            Quick::Abs if !x.is_exact() => |x| Some(x.abs()),
            Quick::Invert if !x.is_exact() => |x| x.pow(-1),
            Quick::Sqrt if x.as_rational().is_none_or(|q| perfect_root(&q).is_none()) => {
                Twofold::sqrt
            }
            Quick::Exp => Twofold::exp,
            Quick::Ln if !x.is_one() => Twofold::ln,
            Quick::Log => |x| x.log(10),
            Quick::Log2 => |x| x.log(2),
            Quick::Sin => |x| Some(x.sin_cos()?.0),
            Quick::Cos => |x| Some(x.sin_cos()?.1),
            Quick::Tan => |x| x.sin_cos().and_then(|(sin, cos)| sin.over(cos)),
            Quick::Asin => Twofold::asin,
            Quick::Acos => Twofold::acos,
            Quick::Atan => Twofold::atan,
            Quick::Sinh => |x| Some(x.sinh_cosh()?.0),
            Quick::Cosh => |x| Some(x.sinh_cosh()?.1),
            Quick::Tanh => |x| x.sinh_cosh().and_then(|(sinh, cosh)| sinh.over(cosh)),
            _ => return None,
        };
        // Each of these functions has an exact value at 0.
        if x.is_zero() || !self.wants_decimal(x) {
            return None;
        }
        if self.haste.step(modes) {
            return in_unit(quick, function, x, modes.style.angle).map(object);
        }
        // The word would factor the number first, to the same end.
        let is_root =
            quick == Quick::Sqrt && x.is_decimal() && x.is_exact() && self.haste.is_under_way();
        let ball = is_root.then(|| x.to_ball(precision(modes)))?;
        Number::approximate(ball.as_real()?.sqrt().ok()?.into()).ok().map(Object::Number)
    }

    fn rounded_factorial(&mut self, x: &Number, modes: &Modes) -> Option<Object> {
        let n = x.as_integer().filter(|_| self.haste.rounds)?.to::<u32>()?;
        let precision = precision(modes);
        // The gamma function is the quicker only where the factorial is far longer than the digits asked for.
        if f64::from(n) * f64::from(n).log2() < DEAR_BITS.max(f64::from(precision).powi(2) / 16.0) {
            return None;
        }
        let value = Number::from(u64::from(n) + 1).to_ball(precision + 64).gamma().ok()?;
        self.haste.note_rounding();
        Number::approximate(value).ok().map(Object::Number)
    }

    /// Arithmetic on a decimal and a constant such as `pi`, or a comparison with one.
    pub(super) fn with_constant(
        &mut self,
        quick: Quick,
        a: &Object,
        b: &Object,
        modes: &Modes,
    ) -> Option<Object> {
        let number = a.as_number().or(b.as_number())?;
        let constant = a.as_formula().or(b.as_formula())?.as_normal()?;
        let is_decimal_step = is_arithmetic(quick) && number.is_decimal() && !number.is_zero();
        if !constant.is_constant()
            || modes.keeps_typed
            || !(quick.is_comparison() || is_decimal_step && self.haste.step(modes))
        {
            return None;
        }
        let value = match self.constants.iter().find(|(known, _)| known == constant) {
            Some((_, value)) => *value,
            None if constant.has_held_limit() => None,
            None => {
                let ball = constant.enclose(precision(modes)).ok()?;
                let value = ball.as_real().and_then(Twofold::of_ball).filter(|it| it.has_bits(96));
                self.constants.truncate(CONSTANTS - 1);
                self.constants.insert(0, (constant.clone(), value));
                value
            }
        };
        let (x, y) = (number.twofold()?, value?);
        let (x, y) = if a.as_number().is_some() { (x, y) } else { (y, x) };
        match quick.is_comparison() {
            true => quick.holds_for(x.minus(y)?.sign()?).map(Object::from),
            false => arithmetic(quick, x, y).map(object),
        }
    }
}

/// A function's value where angles are in this unit; `None` also where that may be a fraction.
fn in_unit(
    quick: Quick,
    function: fn(Twofold) -> Option<Twofold>,
    x: &Number,
    angle: Angle,
) -> Option<Twofold> {
    // By Niven's theorem, only these arguments give a fraction of degrees or from them.
    let is_multiple_of = |step: Rational| {
        x.as_rational().is_some_and(|x| x.over(&step).is_ok_and(|it| it.is_integer()))
    };
    match (angle, quick) {
        (Angle::Degrees, Quick::Sin | Quick::Cos | Quick::Tan) => (!is_multiple_of(15.into()))
            .then(|| function(x.twofold()?.times(Twofold::degree()?)?))?,
        (Angle::Degrees, Quick::Asin | Quick::Acos | Quick::Atan) => {
            (!is_multiple_of(Rational::HALF))
                .then(|| function(x.twofold()?)?.over(Twofold::degree()?))?
        }
        _ => function(x.twofold()?),
    }
}

fn precision(modes: &Modes) -> u32 {
    decimal::working_precision(modes.style.digits_needed().max(decimal::WHOLE_DIGITS))
}
