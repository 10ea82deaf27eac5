//! Real and imaginary parts of formulas in real symbols, and partial fractions over the complex numbers.

use super::basic::{self, half, sum_of};
use super::poly::Poly;
use crate::math::expr::Function::*;
use crate::math::expr::{Constant, Expr, Node, Signs};
use crate::math::solve::roots_of;
use crate::math::{Name, Result};

pub type Parts = (Expr, Expr);

const HIGHEST_POWER: i64 = 16;
/// A denominator of a higher degree is not split.
const HIGHEST_DEGREE: usize = 24;

fn is_root_of_negative(part: &Expr) -> bool {
    let (base, exponent) = part.split_power();
    exponent.as_rational().is_some_and(|ratio| *ratio.denominator() == 2.into())
        && base.is_proved(Signs::NONPOSITIVE)
}

/// Whether it shows a number that is not real.
pub fn shows_complex(f: &Expr) -> bool {
    f.any(&|part| part.is_complex_constant() || is_root_of_negative(part))
}

fn times((a, b): &Parts, (c, d): &Parts) -> Result<Parts> {
    Ok((a.times(c)?.minus(&b.times(d)?)?, a.times(d)?.plus(&b.times(c)?)?))
}

fn exponential((re, im): &Parts) -> Result<Parts> {
    Ok((re.exp()?.times(&Cos.of(im)?)?, re.exp()?.times(&Sin.of(im)?)?))
}

/// The angle has no value on the negative real axis, where the logarithm jumps.
fn logarithm((re, im): &Parts) -> Result<Parts> {
    if im.is_zero() {
        return Ok((Ln.of(re)?, Expr::zero()));
    }
    let norm = re.square()?.plus(&im.square()?)?.multiplied_out()?;
    let angle = match () {
        () if norm.is_constant() => Arg.of(&re.plus(&im.times(&Expr::i())?)?)?,
        () if re.is_proved_positive() => Atan.of(&im.over(re)?)?,
        () if im.is_proved_positive() => half(&Expr::pi())?.minus(&Atan.of(&re.over(im)?)?)?,
        () if im.is_proved(Signs::NEGATIVE) => {
            half(&Expr::pi())?.plus(&Atan.of(&re.over(im)?)?)?.negated()?
        }
        () => Atan.of(&im.over(&norm.sqrt()?.plus(re)?)?)?.scaled(&2.into())?,
    };
    Ok((half(&Ln.of(&norm)?)?, angle))
}

/// The two parts, which are right wherever the steps that show no complex number are real.
pub fn parts(f: &Expr) -> Result<Option<Parts>> {
    if !shows_complex(f) {
        return Ok(Some((f.clone(), Expr::zero())));
    }
    let whole = || Ok(f.is_constant().then_some((Re.of(f)?, Im.of(f)?)));
    if f.is_held() || f.as_number().is_some() {
        return whole();
    }
    if is_root_of_negative(f) {
        let (base, exponent) = f.split_power();
        let turned = Expr::i().pow(&exponent.scaled(&2.into())?)?;
        return parts(&turned.times(&base.negated()?.pow(&exponent)?)?);
    }
    let Some(inner) = f.children().map(parts).collect::<Result<Option<Vec<_>>>>()? else {
        return whole();
    };
    let one = (Expr::one(), Expr::zero());
    Ok(Some(match (f.node(), &inner[..]) {
        (Node::Sum(_), _) => {
            (sum_of(&inner, |it| Ok(it.0.clone()))?, sum_of(&inner, |it| Ok(it.1.clone()))?)
        }
        (Node::Product(_), _) => inner.iter().try_fold(one, |all, next| times(&all, next))?,
        (Node::Power(base, _), [_, exponent]) if base.is(Constant::E) => exponential(exponent)?,
        (Node::Power(_, exponent), [base @ (re, im), exponent_parts]) => {
            match exponent.as_integer().and_then(|n| n.to::<i64>()) {
                Some(count) if count.abs() <= HIGHEST_POWER => {
                    let base = if count < 0 { (re.clone(), im.negated()?) } else { base.clone() };
                    let power = (0..count.abs()).try_fold(one, |all, _| times(&all, &base))?;
                    let norm = re.square()?.plus(&im.square()?)?.multiplied_out()?;
                    times(&power, &(norm.pow(&count.min(0).into())?, Expr::zero()))?
                }
                // An odd root of a negative real is not the principal one, but that is on the cut.
                _ => exponential(&times(&logarithm(base)?, exponent_parts)?)?,
            }
        }
        (Node::Call(Ln, _), [u]) => logarithm(u)?,
        (Node::Call(Abs, _), [(re, im)]) => (re.square()?.plus(&im.square()?)?.sqrt()?, one.1),
        (Node::Call(Re, _), [(re, _)]) => (re.clone(), one.1),
        (Node::Call(Im, _), [(_, im)]) => (im.clone(), one.1),
        (Node::Call(Conj, _), [(re, im)]) => (re.clone(), im.negated()?),
        (Node::Call(Sin, _), [(re, im)]) => {
            (Sin.of(re)?.times(&Cosh.of(im)?)?, Cos.of(re)?.times(&Sinh.of(im)?)?)
        }
        (Node::Call(Cos, _), [(re, im)]) => {
            (Cos.of(re)?.times(&Cosh.of(im)?)?, Sin.of(re)?.times(&Sinh.of(im)?)?.negated()?)
        }
        (Node::Call(function, arguments), _) => {
            let is_entire =
                function.record().plane == crate::math::expr::functions::Plane::Meromorphic;
            return match function.unfolded(arguments)?.filter(|_| is_entire) {
                Some(same) => parts(&same),
                None => whole(),
            };
        }
        _ => return whole(),
    }))
}

/// `coefficient / (x - pole)^order`.
pub struct Partial {
    pub pole: Expr,
    pub order: usize,
    pub coefficient: Expr,
}

/// The polynomial part of a rational function, and its partial fractions.
///
/// A pole such as `i*a` is written `i*abs(a)` and its conjugate likewise, so that each has a known side.
pub fn partial_fractions(f: &Expr, x: Name) -> Result<Option<(Poly, Vec<Partial>)>> {
    let Some((above, below)) = Poly::fraction(f, x)? else { return Ok(None) };
    if below.degree() > HIGHEST_DEGREE {
        return Ok(None);
    }
    let (symbol, (polynomial, rest)) = (Expr::symbol(x), above.div_rem(&below)?);
    let mut poles = if below.degree() > 0 { roots_of(&below.at(&symbol)?, x)? } else { Vec::new() };
    if !shows_complex(&below.at(&symbol)?) {
        for (pole, _) in poles.iter_mut().filter(|(pole, _)| !pole.is_constant()) {
            let Some((re, im)) = parts(pole)? else { return Ok(None) };
            let im = im.tidied()?;
            let size = crate::math::decide::Facts::in_force().evaluate(&Abs.of(&im)?)?;
            let is_lower = im.sign()?.map_or(im.looks_negative(), |sign| sign.is_lt());
            *pole = re.plus(&if is_lower { size.negated()? } else { size }.times(&Expr::i())?)?;
        }
    }
    let mut fractions = Vec::new();
    for (pole, multiplicity) in &poles {
        let others = poles.iter().filter(|other| other.0 != *pole);
        let cofactor =
            basic::product_of(others, |(other, count)| symbol.minus(other)?.pow(&(*count).into()))?;
        // The coefficients are the first of the series of f (x - pole)^multiplicity.
        let mut regular = rest.at(&symbol)?.over(&cofactor.times(&below.leading())?)?;
        for done in 0..*multiplicity {
            let coefficient = regular.substitute(x, pole)?.reduced()?;
            fractions.push(Partial { pole: pole.clone(), order: multiplicity - done, coefficient });
            if done + 1 < *multiplicity {
                regular = regular.derivative(x)?.over(&(done + 1).into())?;
            }
        }
    }
    fractions.retain(|fraction| !fraction.coefficient.is_zero());
    Ok(Some((polynomial, fractions)))
}
