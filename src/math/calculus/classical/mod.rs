//! Definite integrals that no antiderivative gives: by residues, by Euler's integrals and their kin, and by symmetry.

mod euler;
mod finite;
mod kernels;
mod line;
mod mellin;

pub use euler::by_gamma;

use super::breaks::Range;
use super::definite::shortened;
use super::hurwitz::with_plain_polygammas;
use super::limit::{Approach, one_sided};
use super::parts::parts;
use super::{INT, basic};
use crate::math::decide::Facts;
use crate::math::expr::{Constant, Expr, Function, Node, Steps};
use crate::math::interval::Side;
use crate::math::simplify::conversions;
use crate::math::{Name, Result, attempt, if_defined};

const LARGEST_INTEGRAND: usize = 200;

type Found = Result<Option<Expr>>;
type Method = fn(&Expr, Range, &mut Steps) -> Found;

const METHODS: [Method; 10] = [
    line::by_residues,
    line::gaussian,
    mellin::over_rays,
    finite::by_beta,
    finite::by_logarithm,
    finite::by_quarters,
    finite::over_period,
    finite::by_named_function,
    finite::by_mean_logarithm,
    finite::by_mirror,
];

/// The integral over a range whose ends are in order.
pub fn integral(f: &Expr, range: Range, steps: &mut Steps) -> Found {
    if f.size() > LARGEST_INTEGRAND || !f.is_modest() || !f.is_exact() {
        return Ok(None);
    }
    let x = range.x;
    if f.any(&Expr::is_complex_constant) {
        let Some((re, im)) = f.real_and_imaginary()? else { return Ok(None) };
        if [&re, &im].iter().any(|part| part.any(&Expr::is_complex_constant)) {
            return Ok(None);
        }
        steps.remark(
            "The real part {} and the imaginary part {} are integrated apart.",
            &[&re, &im],
        );
        let Some(re) = integral(&re, range, steps)? else { return Ok(None) };
        return integral(&im, range, steps)?.map(|im| re.plus(&im.times(&Expr::i())?)).transpose();
    }
    if f.is_zero() {
        return Ok(Some(Expr::zero()));
    }
    let same = f.rewrite(&|part| match part.node() {
        Node::Power(base, exponent)
            if base.is_free_of(x) && !exponent.is_free_of(x) && base.is_proved_positive() =>
        {
            exponent.times(&Function::Ln.of(base)?)?.exp()
        }
        _ => Ok(part),
    })?;
    let same = basic::unfolded(&same, x, &|it| matches!(it, Function::Log | Function::Log2))?;
    // With a frequency that is not real, a sine grows like an exponential.
    let is_doubtful =
        |u: &Expr| !u.is_free_of(x) && u.split_free(x).is_ok_and(|it| !it.0.is_proved_real());
    if same.any(
        &|part| matches!(part.node(), Node::Call(_, all) if all.last().is_some_and(is_doubtful)),
    ) {
        return Ok(None);
    }
    for method in METHODS {
        let mut own = Steps::new(steps.is_on());
        // A value that is not real comes from an integrand that is not, which is refused elsewhere.
        let found = attempt(method(&same, range, &mut own))?.flatten();
        if let Some(value) = found.filter(|value| !value.any(&Expr::is_complex_constant)) {
            let value = neatest(&value)?;
            own.into_steps().into_iter().for_each(|step| steps.record(|| step));
            steps.rewrite("altogether", &[], &held(f, range)?, &value);
            return Ok(Some(value));
        }
    }
    Ok(None)
}

fn held(f: &Expr, range: Range) -> Result<Expr> {
    INT.hold(range.x, f, vec![range.from.clone(), range.to.clone()])
}

fn neatest(value: &Expr) -> Result<Expr> {
    let mut value = Facts::in_force().evaluate(&with_plain_polygammas(value)?)?;
    if value.any(&|part| part.argument_of(Function::Atan).is_some()) {
        value = conversions::expanded(&value, &mut Steps::off())?;
    }
    if value.is_constant() {
        return shortened(&value.multiplied_out()?);
    }
    Ok(attempt(value.simplify_fully())?.unwrap_or(value))
}

fn real_part(value: &Expr) -> Found {
    Ok(parts(value)?.map(|both| both.0))
}

/// The exponent, if this is a power of e.
fn exponent_of(factor: &Expr) -> Option<&Expr> {
    match factor.node() {
        Node::Power(base, exponent) if base.is(Constant::E) => Some(exponent),
        _ => None,
    }
}

fn finite_limit(f: &Expr, x: Name, point: &Expr, side: Side) -> Found {
    Ok(match attempt(one_sided(f, x, point, side, &mut Steps::off()))? {
        Some(Approach::To(limit)) if limit.infinite_sign().is_none() => Some(limit),
        _ => None,
    })
}

/// The value at 0 of a formula that is analytic there, though its parts may have poles.
fn at_zero(f: &Expr, x: Name) -> Found {
    match if_defined(f.substitute(x, &Expr::zero()))? {
        Some(value) => Ok(Some(value)),
        None => finite_limit(f, x, &Expr::zero(), Side::Upper),
    }
}

/// Whether the integrand is bounded on both sides of each point.
fn is_bounded_at(f: &Expr, x: Name, points: &[Expr]) -> Result<bool> {
    for (point, side) in
        points.iter().flat_map(|point| [(point, Side::Lower), (point, Side::Upper)])
    {
        if finite_limit(f, x, point, side)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// With the phase of each wave taken out of its angle, and products of waves as sums.
fn plain_waves(f: &Expr, x: Name) -> Result<Expr> {
    use super::harmonics::CIRCULAR;
    use Function::{Cos, Sin};
    if CIRCULAR.angles(f, x).is_empty() {
        return basic::distributed(f);
    }
    let split = CIRCULAR.map_waves(&CIRCULAR.linearised(f, x)?, x, &|function, angle| {
        let angle = angle.multiplied_out()?;
        let phase = Expr::sum(angle.terms().iter().filter(|term| term.is_free_of(x)).cloned())?;
        let rest = gathered(&angle.minus(&phase)?, x)?;
        let (own, other) = (
            function.of(&rest)?,
            if function == Sin { Cos.of(&rest)? } else { Sin.of(&rest)?.negated()? },
        );
        own.times(&Cos.of(&phase)?)?.plus(&other.times(&Sin.of(&phase)?)?)
    })?;
    basic::distributed(&split)
}

/// With the terms joined in which `x` occurs in the same way.
fn gathered(f: &Expr, x: Name) -> Result<Expr> {
    basic::sum_of(f.grouped_by(x)?, |(part, coefficient)| part.times(&coefficient))
}
