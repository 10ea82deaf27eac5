//! Arithmetic and the real functions on intervals.

use super::sets::real_constant;
use crate::machine::Overload;
use crate::machine::{Argument, Error, Kind, Machine, Result, Subject, Word, overload};
use crate::math;
use crate::math::expr::Function;
use crate::math::interval::{Arithmetic, Interval};
use crate::object::{Angle, Object};

/// An interval, or the empty one.
struct Operand(Interval);

/// An interval, the empty one, or a real number that counts as an interval of one point.
struct Point(Interval, bool);

fn is_interval(object: &Object) -> bool {
    matches!(object, Object::Interval(_))
        || matches!(object, Object::Set(members) if members.is_empty())
}

impl Argument for Operand {
    const KIND: Kind = Kind { description: "an interval", accepts: is_interval, specificity: 3 };

    fn take(object: &Object, _: &Machine) -> Result<Self> {
        Ok(Self(if let Object::Interval(interval) = object {
            interval.reals().clone()
        } else {
            Interval::EMPTY
        }))
    }
}

impl Argument for Point {
    const KIND: Kind = Kind {
        description: "an interval or a real number",
        accepts: |object| {
            is_interval(object)
                || real_constant(object, Angle::Radians)
                    .is_some_and(|x| x.infinite_sign().is_none())
        },
        specificity: 1,
    };

    fn take(object: &Object, machine: &Machine) -> Result<Self> {
        let reals = match real_constant(object, machine.angle()) {
            Some(value) => Interval::point(value)?,
            None => Operand::take(object, machine)?.0,
        };
        let is_decimal = object.has_decimal() || reals.has_decimal();
        Ok(Self(reals, is_decimal))
    }
}

macro_rules! unary {
    ($name:expr, $work:expr, $($input:literal => $output:literal),+) => {
        Word::computes($name, "Enclose its values on an interval")
            .does(&[overload!(|m, x: Operand| enclosed(m, x.0.has_decimal(), |arithmetic, angle| $work(arithmetic, angle, &x.0)))])
            .examples(&[$(($input, $output)),+])
    };
}

macro_rules! binary {
    ($name:expr, $work:expr, $($input:literal => $output:literal),+) => {
        Word::computes($name, "Enclose its values on intervals")
            .does(&[
                overload!(|m, a: Operand, b: Point| {
                    enclosed(m, a.0.has_decimal() || b.1, |arithmetic, angle| $work(arithmetic, angle, &a.0, &b.0))
                }),
                overload!(|m, a: Point, b: Operand| {
                    enclosed(m, a.1 || b.0.has_decimal(), |arithmetic, angle| $work(arithmetic, angle, &a.0, &b.0))
                }),
            ])
            .examples(&[$(($input, $output)),+])
    };
}

macro_rules! function {
    ($function:ident, $($input:literal => $output:literal),+) => {
        unary!(Function::$function.name(), |arithmetic, angle, x: &Interval| call(arithmetic, angle, Function::$function, vec![x.clone()]), $($input => $output),+)
    };
}

macro_rules! function_of_two {
    ($function:ident, $($input:literal => $output:literal),+) => {
        binary!(Function::$function.name(), |arithmetic, angle, a: &Interval, b: &Interval| call(arithmetic, angle, Function::$function, vec![a.clone(), b.clone()]), $($input => $output),+)
    };
}

/// For the words that are made from a function's record.
pub const RECORDED: Overload = overload!(|m, x: Operand| {
    let function = running(m)?;
    enclosed(m, x.0.has_decimal(), |on, angle| call(on, angle, function, vec![x.0.clone()]))
});

/// The same for a function of two arguments, of which the first or the last is an interval.
pub const FIRST_OF_PAIR: Overload = overload!(|m, a: Operand, b: Point| {
    let (function, is_decimal) = (running(m)?, a.0.has_decimal() || b.1);
    enclosed(m, is_decimal, |on, angle| call(on, angle, function, vec![a.0.clone(), b.0.clone()]))
});
pub const LAST_OF_PAIR: Overload = overload!(|m, a: Point, b: Operand| {
    let (function, is_decimal) = (running(m)?, a.1 || b.0.has_decimal());
    enclosed(m, is_decimal, |on, angle| call(on, angle, function, vec![a.0.clone(), b.0.clone()]))
});

pub static SUBJECT: Subject = Subject {
    title: "Interval arithmetic",
    words: &[
        binary!("+", |on: Arithmetic, _, a, b| on.plus(a, b), "[1..2] [3..4) +" => "[4..6)"),
        binary!("-", |on: Arithmetic, _, a, b| on.minus(a, b), "[1..2) dup -" => "(-1..1)"),
        binary!("*", |on: Arithmetic, _, a, b| on.times(a, b), "[-1..2] [3..4] *" => "[-4..8]"),
        binary!("/", |on: Arithmetic, _, a, b| on.over(a, b), "1 [-1..2] /" => "((-inf..-1] union [1/2..inf))"),
        binary!("^", |on: Arithmetic, _, a, b| on.power(a, b), "[-1..2] 2 ^" => "[0..4]", "2 [1..3] ^" => "[2..8]"),
        binary!("root", |on: Arithmetic, _, x, n| on.power(x, &on.recip(n)?), "[-8..27] 3 root" => "[-2..3]"),
        binary!("idiv", |on: Arithmetic, _, a, b| on.call(Function::Floor, &[on.over(a, b)?]), "[7..9] 2 idiv" => "[3..4]"),
        unary!("neg", |_, _, x| Interval::negated(x), "[1..2) neg" => "(-2..-1]"),
        unary!("inv", |on: Arithmetic, _, x| on.recip(x), "(0..2] inv" => "[1/2..inf)"),
        unary!("sqrt", |on: Arithmetic, _, x| on.sqrt(x), "[-4..9] sqrt" => "[0..3]", "[2.0..3] sqrt" => "[1.41421356237..1.73205080757]"),
        unary!("exp", |on: Arithmetic, _, x| on.exp(x), "(-inf..1] exp" => "(0..e]"),
        unary!("num", |on: Arithmetic, _, x| on.decimal(x), "[1/3..pi] num" => "[0.333333333333..3.14159265359]"),
        unary!("degrees", in_current_unit, "[0..90] degrees" => "[0..pi/2]"),
        function_of_two!(Min, "[1..4] [2..3] min" => "[1..3]"),
        function_of_two!(Max, "[1..4] 2 max" => "[2..4]"),
        function_of_two!(Mod, "[4..6] 5 mod" => "([0..1] union [4..5))"),
        function_of_two!(Atan2, "[0..1] 1 atan2" => "[0..pi/4]"),
        function!(Abs, "[-3..2] abs" => "[0..3]"),
        function!(Sign, "[0..2] sign" => "[0..1]"),
        function!(Floor, "[1/2..3) floor" => "[0..2]"),
        function!(Ceil, "(1..5/2] ceil" => "[2..3]"),
        function!(Round, "[1/2..5/2) round" => "[1..2]"),
        function!(Re, "[1..2] re" => "[1..2]"),
        function!(Im, "[1..2] im" => "[0..0]"),
        function!(Conj, "[1..2] conj" => "[1..2]"),
        function!(Arg, "[-2..-1] arg" => "[pi..pi]"),
        function!(Factorial, "[2..4] fact" => "[2..24]"),
        function!(Gamma, "[1..3] gamma" => "[0.88560319441..2]"),
        function!(Ln, "[-1..1] ln" => "(-inf..0]"),
        function!(Log, "[1..1000] log" => "[0..3]"),
        function!(Log2, "[1/2..8] log2" => "[-1..3]"),
        function!(Sin, "[0..pi] sin" => "[0..1]"),
        function!(Cos, "(0..pi/3] cos" => "[1/2..1)"),
        function!(Tan, "[pi/4..3pi/4] tan" => "((-inf..-1] union [1..inf))"),
        function!(Cot, "(0..pi/2] cot" => "[0..inf)"),
        function!(Sec, "[0..pi/3] sec" => "[1..2]"),
        function!(Csc, "[0..pi] csc" => "[1..inf)"),
        function!(Asin, "[0..2] asin" => "[0..pi/2]"),
        function!(Acos, "[-1..1] acos" => "[0..pi]"),
        function!(Atan, "[0..inf) atan" => "[0..pi/2)"),
        function!(Acot, "[0..1] acot" => "[pi/4..pi/2]"),
        function!(Asec, "[0..2] asec" => "[0..pi/3]"),
        function!(Acsc, "[1..2] acsc" => "[pi/6..pi/2]"),
        function!(Sinh, "[0..inf) sinh" => "[0..inf)"),
        function!(Cosh, "[-1..2] cosh" => "[1..cosh(2)]"),
        function!(Tanh, "[0..inf) tanh" => "[0..1)"),
        function!(Coth, "[0..inf) coth" => "(1..inf)"),
        function!(Sech, "[0..inf) sech" => "(0..1]"),
        function!(Csch, "[0..inf) csch" => "(0..inf)"),
        function!(Asinh, "(-inf..0] asinh" => "(-inf..0]"),
        function!(Acosh, "[0..1] acosh" => "[0..0]"),
        function!(Atanh, "[0..2] atanh" => "[0..inf)"),
        function!(Acoth, "[0..inf) acoth" => "(0..inf)"),
        function!(Asech, "[0..1] asech" => "[0..inf)"),
        function!(Acsch, "(0..inf) acsch" => "(0..inf)"),
    ],
};

fn in_current_unit(on: Arithmetic, angle: Angle, degrees: &Interval) -> math::Result<Interval> {
    on.times(degrees, &Interval::point(Angle::degree()?.over(&angle.unit()?)?)?)
}

fn call(
    on: Arithmetic,
    angle: Angle,
    function: Function,
    arguments: Vec<Interval>,
) -> math::Result<Interval> {
    let unit = Interval::point(angle.unit()?)?;
    match angle {
        Angle::Degrees if function.takes_angle() => {
            on.call(function, &[on.times(&arguments[0], &unit)?])
        }
        Angle::Degrees if function.gives_angle() => on.over(&on.call(function, &arguments)?, &unit),
        _ => on.call(function, &arguments),
    }
}

fn enclosed(
    machine: &mut Machine,
    is_decimal: bool,
    work: impl FnOnce(Arithmetic, Angle) -> math::Result<Interval>,
) -> Result<Object> {
    let image = work(Arithmetic::new(machine.modes.style.digits_needed()), machine.angle())?;
    machine.say(|_| match image.pieces().len() {
        0 => "It has a real value nowhere on the interval, so the result is empty.",
        1 => "The result holds every real value that is taken as each argument ranges over its interval on its own.",
        _ => "The result holds every real value that is taken; a pole, a jump or a gap in an argument parts them.",
    });
    machine.say(|_| "The extremes lie at ends, turning points and poles. Points where it is undefined are left out.");
    finished(machine, image, is_decimal)
}

/// The interval as a result: with decimals for ends if an argument asked for them.
pub fn finished(machine: &mut Machine, reals: Interval, is_decimal: bool) -> Result<Object> {
    let reals = if is_decimal {
        Arithmetic::new(machine.modes.style.digits_needed()).decimal(&reals)?
    } else {
        reals
    };
    if !reals.is_empty() {
        machine.say(|_| match reals.has_decimal() {
            true => "An end that cannot be written out is rounded outward, and once more when it is shown.",
            false => "The ends are exact.",
        });
    }
    Ok(reals.into())
}

/// The function that the running word is named after.
pub fn running(machine: &Machine) -> Result<Function> {
    machine.running.and_then(Function::named).ok_or_else(|| Error::new("this is no function"))
}
