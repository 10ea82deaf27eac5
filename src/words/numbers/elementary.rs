//! Constants, and the elementary functions.

use std::cmp::Ordering;

use crate::machine::{Form, Machine, Result, Subject, Word, is, overload};
use crate::math::expr::{Constant, Expr, Function, Node};
use crate::object::{Angle, Object};
use crate::words::algebra::equations::Operand::Sides;
use crate::words::algebra::equations::{Equation, on_both_sides};

macro_rules! function {
    ($function:ident, $help:literal, $($input:literal => $output:literal),+) => {
        Word::computes(Function::$function.name(), $help)
            .does(&[
                overload!(|m, x: Expr| call(m, Function::$function, vec![x])),
                overload!(|m, a: Equation| on_both_sides(m, Function::$function.name(), &[Sides(a)])),
            ])
            .symbolic()
            .examples(&[$(($input, $output)),+])
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Elementary functions",
    words: &[
        Word::constant("pi", "The ratio of a circle's circumference to its diameter")
            .does(&[overload!(|_| Ok(Object::from(Expr::pi())))])
            .examples(&[("pi num", "3.14159265359")])
            .topics("3.14159, circle constant"),
        Word::constant("e", "The base of the natural logarithm")
            .does(&[overload!(|_| Ok(Object::from(Expr::constant(Constant::E))))])
            .examples(&[("e num", "2.71828182846")])
            .topics("Euler's number, 2.71828"),
        Word::constant("i", "The imaginary unit")
            .does(&[overload!(|_| Ok(Object::from(Expr::i())))])
            .examples(&[("i i *", "-1")])
            .topics("complex number, square root of -1"),
        Word::constant("inf", "Positive infinity")
            .does(&[overload!(|_| Ok(Object::from(Expr::infinity(Ordering::Greater))))])
            .examples(&[("inf atan", "'pi/2'")])
            .synonyms("infinity, infty, oo")
            .topics("infinite, unbounded"),
        Word::command("deg", "Measure angles in degrees")
            .does(&[overload!(|m| m.measure_in( Angle::Degrees))])
            .examples(&[("deg 30 sin", "1/2")])
            .topics("degree mode, angle unit"),
        Word::command("rad", "Measure angles in radians, as at the start")
            .does(&[overload!(|m| m.measure_in( Angle::Radians))])
            .examples(&[("deg rad 1 atan", "'pi/4'")])
            .synonyms("radians")
            .topics("radian mode, angle unit"),
        Word::computes(
            "degrees",
            "An angle of so many degrees in the current unit; also written with the degree sign",
        )
        .does(&[overload!(|m, x: Expr| {
            m.say(|_| "A straight angle is 180 degrees, and pi radians.");
            Ok(x.times(&Angle::degree()?)?.over(&m.angle().unit()?)?)
        })])
        .symbolic()
        .examples(&[("90 degrees", "'pi/2'")])
        .topics("convert degrees to radians, angle"),
        Word::computes("exp", "The exponential function")
            .does(&[
                overload!(|m, x: Expr| {
                    m.say(|_| match x.is_complex_constant() {
                        true => "By Euler's formula, exp(a + b*i) is exp(a)*(cos(b) + i*sin(b)).",
                        false => "This is e to that power, which undoes `ln`.",
                    });
                    Ok(x.exp()?)
                }),
                overload!(|m, a: Equation| on_both_sides(m, "exp", &[Sides(a)])),
            ])
            .symbolic()
            .examples(&[("i*pi exp", "-1"), ("1.0 exp", "2.71828182846")])
            .synonyms("exponential")
            .topics("e to the power, antilog, growth"),
        function!(Ln, "The natural logarithm", "e^3 ln" => "3", "-1 ln" => "'i*pi'")
            .synonyms("loge")
            .topics("natural log, base e"),
        function!(Log, "The logarithm to base 10", "1000 log" => "3")
            .forms(&[Form::Call("log(x, base)", "logbase(x, base)")])
            .synonyms("logarithm, log10")
            .topics("common log, any base"),
        function!(Log2, "The logarithm to base 2", "1/8 log2" => "-3")
            .topics("binary logarithm"),
        function!(Sin, "The sine", "pi/6 sin" => "1/2", "1.0 sin" => "0.841470984808")
            .synonyms("sine")
            .topics("trigonometry"),
        function!(Cos, "The cosine", "pi/4 cos" => "'sqrt(2)/2'")
            .synonyms("cosine")
            .topics("trigonometry"),
        function!(Tan, "The tangent", "pi/3 tan" => "'sqrt(3)'")
            .synonyms("tangent")
            .topics("trigonometry"),
        function!(Cot, "The cotangent", "pi/4 cot" => "1")
            .synonyms("cotangent, cotan")
            .topics("trigonometry"),
        function!(Sec, "The secant, 1/cos", "pi/3 sec" => "2")
            .synonyms("secant")
            .topics("trigonometry"),
        function!(Csc, "The cosecant, 1/sin", "pi/6 csc" => "2")
            .synonyms("cosecant, cosec")
            .topics("trigonometry"),
        function!(Asin, "The inverse sine", "1/2 asin" => "'pi/6'").aliases(&["arcsin"])
            .synonyms("arcsine")
            .topics("trigonometry, angle from a sine"),
        function!(Acos, "The inverse cosine", "-1 acos" => "'pi'").aliases(&["arccos"])
            .synonyms("arccosine")
            .topics("trigonometry, angle from a cosine"),
        function!(Atan, "The inverse tangent", "1 atan" => "'pi/4'").aliases(&["arctan"])
            .synonyms("arctangent")
            .topics("trigonometry, angle from a slope"),
        function!(Acot, "The inverse cotangent, atan(1/x)", "sqrt(3) acot" => "'pi/6'")
            .aliases(&["arccot"])
            .synonyms("arccotangent")
            .topics("trigonometry"),
        function!(Asec, "The inverse secant, acos(1/x)", "2 asec" => "'pi/3'").aliases(&["arcsec"])
            .synonyms("arcsecant")
            .topics("trigonometry"),
        function!(Acsc, "The inverse cosecant, asin(1/x)", "2 acsc" => "'pi/6'")
            .aliases(&["arccsc"])
            .synonyms("arccosecant")
            .topics("trigonometry"),
        Word::computes("atan2", "The angle of the point (x, y), above -pi and up to pi")
            .does(&[overload!(|m, y: Expr, x: Expr| call(m, Function::Atan2, vec![y, x]))])
            .symbolic()
            .examples(&[("1 -1 atan2", "'3*pi/4'")])
            .synonyms("arctan2")
            .topics("polar angle, bearing, quadrant"),
        function!(Sinh, "The hyperbolic sine", "1.0 sinh" => "1.17520119364")
            .topics("hyperbolic trigonometry"),
        function!(Cosh, "The hyperbolic cosine", "1.0 cosh" => "1.54308063482")
            .topics("hyperbolic trigonometry, catenary"),
        function!(Tanh, "The hyperbolic tangent", "1.0 tanh" => "0.761594155956")
            .topics("hyperbolic trigonometry, sigmoid"),
        function!(Coth, "The hyperbolic cotangent", "1.0 coth" => "1.31303528550")
            .topics("hyperbolic trigonometry"),
        function!(Sech, "The hyperbolic secant", "0 sech" => "1")
            .topics("hyperbolic trigonometry"),
        function!(Csch, "The hyperbolic cosecant", "1.0 csch" => "0.850918128239")
            .synonyms("cosech")
            .topics("hyperbolic trigonometry"),
        function!(Asinh, "The inverse hyperbolic sine", "1.0 asinh" => "0.881373587020")
            .aliases(&["arcsinh"])
            .synonyms("arsinh")
            .topics("area sine"),
        function!(Acosh, "The inverse hyperbolic cosine", "2.0 acosh" => "1.31695789692")
            .aliases(&["arccosh"])
            .synonyms("arcosh")
            .topics("area cosine"),
        function!(Atanh, "The inverse hyperbolic tangent", "0.5 atanh" => "0.549306144334")
            .aliases(&["arctanh"])
            .synonyms("artanh")
            .topics("area tangent"),
        function!(Acoth, "The inverse hyperbolic cotangent", "2.0 acoth" => "0.549306144334")
            .aliases(&["arccoth"])
            .synonyms("arcoth")
            .topics("area cotangent"),
        function!(Asech, "The inverse hyperbolic secant", "0.5 asech" => "1.31695789692")
            .aliases(&["arcsech"])
            .synonyms("arsech")
            .topics("area secant"),
        function!(Acsch, "The inverse hyperbolic cosecant", "1.0 acsch" => "0.881373587020")
            .aliases(&["arccsch"])
            .synonyms("arcsch")
            .topics("area cosecant"),
        function!(Gamma, "The gamma function, which is (n - 1)! at n", "1/2 gamma" => "'sqrt(pi)'", "0.1 gamma" => "9.51350769867")
            .topics("generalised factorial, special function"),
        function!(Re, "The real part", "3+4i re" => "3")
            .suits(&[(is::complex, 7)])
            .synonyms("realpart")
            .topics("complex number"),
        function!(Im, "The imaginary part", "3+4i im" => "4")
            .suits(&[(is::complex, 7)])
            .synonyms("imag, imagpart")
            .topics("complex number"),
        function!(Conj, "The complex conjugate", "3+4i conj" => "3-4*i")
            .suits(&[(is::complex, 8)])
            .synonyms("conjugate")
            .topics("complex number, bar"),
        function!(Arg, "The angle of a complex number", "1+i arg" => "'pi/4'")
            .suits(&[(is::complex, 9)])
            .synonyms("argument")
            .topics("phase, polar form"),
    ],
};

fn call(machine: &mut Machine, function: Function, arguments: Vec<Expr>) -> Result<Expr> {
    if machine.angle() == Angle::Degrees && (function.takes_angle() || function.gives_angle()) {
        machine.say(|_| "Angles are in degrees.");
    }
    let value = machine.angle().call(function, arguments)?;
    if !value.any(&|part| matches!(part.node(), Node::Call(called, _) if *called == function)) {
        machine.say(|_| match function {
            _ if function.takes_angle() => {
                "Period and symmetry lead to an angle whose value is known."
            }
            _ if function.gives_angle() => {
                "This is the angle in the principal range that has the given value."
            }
            Function::Ln | Function::Log | Function::Log2 => {
                "The logarithm is the exponent that the base needs to give the argument."
            }
            Function::Gamma => {
                "gamma(x + 1) = x*gamma(x) leads here from gamma(1) = 1 or gamma(1/2) = sqrt(pi)."
            }
            Function::Re | Function::Im | Function::Conj => {
                "The argument is written as a + b*i with real a and b; symbols count as real."
            }
            _ => "The value follows from the definition by the exponential function.",
        });
    }
    Ok(value)
}
