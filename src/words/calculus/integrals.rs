//! Antiderivatives and definite integrals.

use crate::machine::{Error, Form, Machine, Result, Subject, Word, is, listed, overload};
use crate::math::calculus::{self, Definite};
use crate::math::expr::Expr;
use crate::math::interval::Interval;
use crate::math::number::Rational;
use crate::math::plot::Extent;
use crate::math::{self, Name, attempt};
use crate::object::plot::{Layer, Plot, Source};
use crate::object::{Angle, Object};
use crate::syntax::{Op, Tree};
use crate::words::algebra::or_suggesting;

/// Of an unbounded range, the picture shows this much on each open side.
const SHOWN_WIDTH: i32 = 8;

pub static SUBJECT: Subject = Subject {
    title: "Integrals",
    words: &[
        Word::computes(
            "integrate",
            "An antiderivative, checked by differentiating; if none is found the integral stays",
        )
        .suits(&[(is::expression, 7)])
        .does(&[overload!(|m, f: Expr, x: Name| integrate(m, &f, x))])
        .forms(&[
            Form::Call("integrate(f, x, a, b)", "int(a, b, f, x)"),
            Form::Call("integrate(f, a, b)", "int(a, b, f)"),
            Form::Call("integrate(f, (x, a, b))", "int(a, b, f, x)"),
            Form::Phrase("integrate f from a to b", "int(a, b, f)"),
        ])
        .examples(&[
            ("'x*cos(x)' x integrate", "'x*sin(x) + cos(x)'"),
            ("'1/(x^2+4)' x integrate", "'atan(x/2)/2'"),
            ("'sin(x)/x' x integrate", "'Si(x)'"),
            ("'x^x' x integrate", "'integrate(x^x, x)'"),
        ])
        .synonyms("integral, antiderivative")
        .topics("integration, primitive, indefinite integral, area under a curve"),
        Word::computes(
            "int",
            "The integral from a to b: exact if it can be proved, else held for `num` to enclose",
        )
        .suits(&[(is::curve, 4)])
        .does(&[overload!(|m, a: Expr, b: Expr, f: Expr, x: Name| int(m, a, b, f, x))])
        .forms(&[
            Form::Call("int(f, x, a, b)", "int(a, b, f, x)"),
            Form::Phrase("int f from a to b", "int(a, b, f)"),
        ])
        .examples(&[
            ("int(0, pi, sin(x), x)", "2"),
            ("0 inf 'x*exp(-x)' x int", "1"),
            ("int(0, 1, sin(x)/x, x) num", "0.946083070367"),
        ])
        .synonyms("defint")
        .topics("definite integral, area under a curve, integration"),
    ],
};

fn integrate(machine: &mut Machine, f: &Expr, x: Name) -> Result<Expr> {
    let found =
        or_suggesting(machine, x, Option::is_some, &|steps| calculus::antiderivative(f, x, steps))?;
    if found.is_none() {
        machine.say(|_| {
            let tried = listed(calculus::methods().map(String::from), "and");
            format!("No antiderivative was found, so the integral stays as it is. These were tried, as far as they apply and within a bound on the work: {tried}. That does not prove that there is none.")
        });
    }
    Ok(found.map_or_else(|| calculus::held(f, x), Ok)?)
}

fn int(machine: &mut Machine, a: Expr, b: Expr, f: Expr, x: Name) -> Result<Expr> {
    let is_answer = |found: &Definite| matches!(found, Definite::Value(_));
    let found =
        or_suggesting(machine, x, is_answer, &|steps| calculus::definite(&a, &b, &f, x, steps))?;
    machine.explain(|_, why| {
        let is_reversed = a.compare(&b)?.is_some_and(|order| order.is_gt());
        let (from, to, side) = if is_reversed { (&b, &a, "above") } else { (&a, &b, "below") };
        if let Some(area) = attempt(area(from, to, &f, x))?.flatten() {
            why.say(format!(
                "The integral is the shaded area, which counts as negative {side} the axis."
            ));
            why.show(area);
        }
        Ok(())
    })?;
    match found {
        Definite::Value(value) => Ok(value),
        Definite::Diverges(at) if at.infinite_sign().is_some() => Err(Error::sentence(format!(
            "the integral diverges as {x} goes to {}",
            machine.show(at)
        ))),
        Definite::Diverges(at) => {
            Err(Error::sentence(format!("the integral diverges at {x} = {}", machine.show(at))))
        }
        Definite::NotReal(at) => {
            Err(Error::sentence(format!("the integrand is not real at {x} = {}", machine.show(at))))
        }
        Definite::Unknown => {
            machine.say(|_| "So the integral stays as it is. Once its symbols have values, `num` encloses it by Gauss-Legendre quadrature with a proved error bound.");
            Ok(calculus::INT.hold(x, &f, vec![a, b])?)
        }
    }
}

/// The graph of `f` from `a` up to `b`, with the region between it and the axis. `None` if there are other symbols.
fn area(a: &Expr, b: &Expr, f: &Expr, variable: Name) -> math::Result<Option<Object>> {
    if !a.is_constant() || !b.is_constant() || f.symbols().iter().any(|&name| name != variable) {
        return Ok(None);
    }
    let shown = |end: &Expr, other: &Expr| match end.infinite_sign() {
        Some(sign) if other.infinite_sign().is_some() => Ok(Expr::from(sign as i32 * SHOWN_WIDTH)),
        Some(sign) => other.plus(&(sign as i32 * SHOWN_WIDTH).into()),
        None => Ok(end.clone()),
    };
    let Some(range) = Interval::closed(shown(a, b)?, shown(b, a)?)?.hull() else { return Ok(None) };
    let (curve, y) = (f.substitute(variable, &Expr::symbol("x".into()))?, Expr::symbol("y".into()));
    let between = Object::from(y.times(&y.minus(&curve)?)?).tree(Angle::Radians);
    let region =
        Source::Relation(Object::quoted(Tree::infix(Op::LessEqual, between, Tree::leaf(0i64)))?);
    let layers = [
        Layer::new(f.clone().into(), Source::Function(curve.into()), Angle::Radians)?,
        Layer::new("area".into(), region, Angle::Radians)?,
    ];
    let plot = Plot::new(layers).with_ranges(Some(Extent::of(&range)?), None);
    let heights = &plot.window()?.y;
    let with_axis = Extent::new(
        heights.lo().clone().min(Rational::ZERO),
        heights.hi().clone().max(Rational::ZERO),
    )?;
    Ok(Some(plot.with_ranges(None, Some(with_axis)).into()))
}
