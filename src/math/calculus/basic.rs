//! Every real function in terms of a few: powers, `ln`, `sin`, `cos`, `atan`, `abs`, `sign`, `floor`, and the special
//! functions.

use crate::math::expr::Function;
use crate::math::expr::functions::Plane;
use crate::math::expr::{Expr, Node};
use crate::math::number::Rational;
use crate::math::{Name, Result};

pub fn half(x: &Expr) -> Result<Expr> {
    x.scaled(&Rational::HALF.into())
}

/// Writes out the definitions of those functions of `x` that are `chosen`.
pub fn unfolded(expr: &Expr, x: Name, chosen: &impl Fn(Function) -> bool) -> Result<Expr> {
    expr.rewrite(&|part| match part.node() {
        Node::Call(function, arguments) if chosen(*function) && !part.is_free_of(x) => function
            .unfolded(arguments)?
            .map_or(Ok(part.clone()), |simpler| unfolded(&simpler, x, chosen)),
        _ => Ok(part),
    })
}

/// The expression with only basic functions of `x` in it.
pub fn of(expr: &Expr, x: Name) -> Result<Expr> {
    unfolded(expr, x, &|_| true)
}

/// The `(a, b)` with `f = a*x + b`, where `a` is not 0.
pub fn as_linear(f: &Expr, x: Name) -> Result<Option<(Expr, Expr)>> {
    fn is_linear(f: &Expr, x: Name) -> bool {
        let mut varying = f.children().filter(|child| !child.is_free_of(x));
        match f.node() {
            Node::Symbol(name) => *name == x,
            Node::Sum(_) => varying.all(|term| is_linear(term, x)),
            Node::Product(_) => {
                varying.next().is_some_and(|it| is_linear(it, x)) && varying.next().is_none()
            }
            _ => false,
        }
    }
    if f.is_free_of(x) || !is_linear(f, x) {
        return Ok(None);
    }
    let slope = f.derivative(x)?;
    Ok((!slope.is_zero()).then_some((slope, f.substitute(x, &Expr::zero())?)))
}

/// Whether it is an unknown function, or a held word, of `x`.
pub fn is_unknown_function(part: &Expr, x: Name) -> bool {
    part.is_held() && !part.is_free_of(x)
}

/// Whether `f` is made from `x` by sums, products and whole powers.
pub fn is_rational(f: &Expr, x: Name) -> bool {
    match f.node() {
        Node::Symbol(_) => true,
        Node::Sum(_) | Node::Product(_) => f.children().all(|child| is_rational(child, x)),
        Node::Power(base, exponent) if exponent.as_integer().is_some() => is_rational(base, x),
        _ => f.is_free_of(x),
    }
}

/// Whether `f` is made from `x` by sums, products and natural powers.
pub fn is_polynomial(f: &Expr, x: Name) -> bool {
    let is_denominator = |part: &Expr| part.split_power().1.looks_negative() && !part.is_free_of(x);
    is_rational(f, x) && !f.any(&is_denominator)
}

/// The sum of what `term` makes of each item.
pub fn sum_of<T>(
    items: impl IntoIterator<Item = T>,
    term: impl FnMut(T) -> Result<Expr>,
) -> Result<Expr> {
    Expr::sum(items.into_iter().map(term).collect::<Result<Vec<_>>>()?)
}

/// The product of what `factor` makes of each item.
pub fn product_of<T>(
    items: impl IntoIterator<Item = T>,
    factor: impl FnMut(T) -> Result<Expr>,
) -> Result<Expr> {
    Expr::product(items.into_iter().map(factor).collect::<Result<Vec<_>>>()?)
}

/// Multiplies out the sums that are factors, and leaves their powers alone.
pub fn distributed(f: &Expr) -> Result<Expr> {
    sum_of(f.terms(), |term| {
        let Some(place) = term.factors().iter().position(|factor| factor.terms().len() > 1) else {
            return Ok(term.clone());
        };
        let mut rest = term.factors().to_vec();
        let sum = rest.remove(place);
        let rest = distributed(&Expr::product(rest)?)?;
        sum_of(sum.terms(), |part| sum_of(rest.terms(), |other| distributed(&part.times(other)?)))
    })
}

/// The greatest rational of which both are whole multiples.
pub fn gcd(a: &Rational, b: &Rational) -> Rational {
    Rational::new(a.numerator().gcd(b.numerator()), a.denominator().lcm(b.denominator()))
        .unwrap_or(Rational::ONE)
}

/// The greatest formula of which all are whole multiples, if their ratios are rational.
pub fn common_measure(values: &[Expr]) -> Result<Option<Expr>> {
    let Some(first) = values.first() else { return Ok(None) };
    let mut common = Rational::ONE;
    for value in values {
        let Some(ratio) = value.over(first)?.cancel()?.as_rational() else { return Ok(None) };
        common = gcd(&common, &ratio);
    }
    first.scaled(&common.into()).map(Some)
}

/// Whether `x` stands in a choice, or in a function that is nowhere analytic, such as `abs` or `floor`.
pub fn is_rough(f: &Expr, x: Name) -> bool {
    f.any(&|part| {
        !part.is_free_of(x)
            && match part.node() {
                Node::Call(function, _) => {
                    matches!(function.record().plane, Plane::NotAnalytic | Plane::RealValued)
                }
                node => matches!(node, Node::Cases(_)),
            }
    })
}
