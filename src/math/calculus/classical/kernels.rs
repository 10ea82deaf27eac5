//! The table of Mellin transforms: the integrals of `u^(t - 1) K(u)` over the positive `u`.

use super::{exponent_of, real_part};
use crate::math::calculus::basic::{self, half, sum_of};
use crate::math::calculus::hurwitz::hurwitz;
use crate::math::calculus::parts::{Partial, partial_fractions, parts};
use crate::math::calculus::poly::Poly;
use crate::math::decide::Facts;
use crate::math::expr::Function;
use crate::math::expr::Function::*;
use crate::math::expr::{Expr, Node, Signs};
use crate::math::{Name, Result};

pub struct Kernel {
    /// The `u`, which must be a positive multiple of a power of the variable.
    pub argument: Expr,
    pub transform: Expr,
    /// It converges for `t` between these.
    pub low: Expr,
    pub high: Option<Expr>,
    /// Whether the transform holds only at the `t` that was asked for.
    pub is_fixed: bool,
    /// Positive poles, across which the transform is a principal value.
    pub poles: Vec<Expr>,
    /// With the integrand and the value to be filled in.
    pub sentence: &'static str,
}

type Entry = Result<Option<Kernel>>;

const GAMMA: &str = "By Euler's integral for gamma, the integral of {} is {}.";
const BETA: &str = "By Euler's beta integral, the integral of {} is {}.";
const TABLE: &str = "By the table of Mellin transforms, the integral of {} is {}.";
const KEYHOLE: &str =
    "By the residues inside a keyhole around the positive axis, the integral of {} is {}.";
const SERIES: &str =
    "Expanding in a geometric series and integrating term by term, the integral of {} is {}.";

/// The `(b, q)` with `u = b*x^q`.
pub fn monomial(u: &Expr, x: Name) -> Result<Option<(Expr, Expr)>> {
    let (scale, rest) = u.split_free(x)?;
    let (base, power) = rest.split_power();
    Ok((base.as_symbol() == Some(x) && power.is_free_of(x)).then_some((scale, power)))
}

fn t() -> Expr {
    Expr::symbol(Kernel::variable())
}

/// `gamma(slope*t/2 + offset/2)`.
fn gamma_of_half(slope: i32, offset: &Expr) -> Result<Expr> {
    Gamma.of(&half(&t().times(&slope.into())?.plus(offset)?)?)
}

/// `pi/sin(pi*t)`.
fn reflection() -> Result<Expr> {
    Expr::pi().over(&Sin.of(&Expr::pi().times(&t())?)?)
}

/// `(1 - t)(2 - t) … (order - 1 - t)/(order - 1)!`.
fn lowering(order: usize) -> Result<Expr> {
    basic::product_of(1..order, |j| Expr::from(j).minus(&t())?.over(&j.into()))
}

impl Kernel {
    pub fn variable() -> Name {
        Name::new("t'")
    }

    fn entry(
        u: &Expr,
        transform: Expr,
        low: Expr,
        high: Option<Expr>,
        sentence: &'static str,
    ) -> Entry {
        let argument = u.clone();
        Ok(Some(Self {
            argument,
            transform,
            low,
            high,
            is_fixed: false,
            poles: Vec::new(),
            sentence,
        }))
    }

    /// The entry for a formula that is multiplied by `x^(s - 1)`.
    pub fn of(f: &Expr, x: Name, s: &Expr) -> Entry {
        let found = match f.factors() {
            [only] => Self::of_one(only, x)?,
            [a, b] => Self::of_two(a, b, x, s)?
                .map_or_else(|| Self::of_two(b, a, x, s), |it| Ok(Some(it)))?,
            _ => None,
        };
        match found {
            None if basic::is_rational(f, x) => Self::of_rational(f, x),
            None => Self::of_exponentials(f, x, s),
            found => Ok(found),
        }
    }

    fn of_one(f: &Expr, x: Name) -> Entry {
        let (zero, two) = (Expr::zero(), Expr::from(2));
        if let Some(exponent) = exponent_of(f) {
            return match exponent.negated()?.terms() {
                [u] => Self::entry(u, Gamma.of(&t())?, zero, None, GAMMA),
                [u, v] if u.times(v)?.is_free_of(x) && u.times(v)?.is_proved_positive() => {
                    let root = u.times(v)?.sqrt()?;
                    let bessel = BesselK.call(vec![t(), root.times(&two)?])?;
                    let below = Expr::infinity(std::cmp::Ordering::Less);
                    Self::entry(
                        u,
                        Expr::product([two, root.pow(&t())?, bessel])?,
                        below,
                        None,
                        TABLE,
                    )
                }
                _ => Ok(None),
            };
        }
        match f.node() {
            Node::Call(function, arguments) => Self::of_call(*function, arguments, x),
            Node::Power(base, exponent)
                if *exponent == two && matches!(base.node(), Node::Call(..)) =>
            {
                Self::of_two(base, base, x, &zero)
            }
            Node::Power(base, exponent) => Self::of_binomial(base, exponent, x),
            _ => Ok(None),
        }
    }

    /// The table for a single function: its variable, its transform, and the strip in which that holds.
    fn of_call(function: Function, arguments: &[Expr], x: Name) -> Entry {
        let (zero, one, two) = (Expr::zero(), Expr::one(), Expr::from(2));
        let (gamma, quarter_turns) = (Gamma.of(&t())?, half(&Expr::pi().times(&t())?)?);
        let (order, u) = (&arguments[0], &arguments[arguments.len() - 1]);
        // An odd or even function needs no known sign of its argument.
        let facts = Facts::in_force();
        let (size, sign) = (facts.evaluate(&Abs.of(u)?)?, facts.evaluate(&Sign.of(u)?)?);
        let size = monomial(u, x)?.map_or(Ok(size), |(scale, power)| {
            facts.evaluate(&Abs.of(&scale)?)?.times(&Expr::symbol(x).pow(&power)?)
        })?;
        let sign = if sign.is_free_of(x) { sign } else { Sign.of(&u.split_free(x)?.0)? };
        let error = || gamma_of_half(1, &one)?.over(&t().times(&Expr::pi().sqrt()?)?);
        let (minus_one, three_halves) = (Expr::from(-1), Expr::ratio(3, 2));
        match function {
            _ if arguments.len() > 1 && !order.is_free_of(x) => Ok(None),
            Sin => Self::entry(
                &size,
                Expr::product([sign, gamma, Sin.of(&quarter_turns)?])?,
                minus_one,
                Some(one),
                GAMMA,
            ),
            Cos => {
                Self::entry(&size, gamma.times(&Cos.of(&quarter_turns)?)?, zero, Some(one), GAMMA)
            }
            Ln => {
                Self::entry(&u.minus(&one)?, reflection()?.over(&t())?, minus_one, Some(zero), BETA)
            }
            Atan => {
                let below = Expr::product([(-2).into(), t(), Cos.of(&quarter_turns)?])?;
                Self::entry(
                    &size,
                    sign.times(&Expr::pi())?.over(&below)?,
                    minus_one,
                    Some(zero),
                    BETA,
                )
            }
            Erfc => Self::entry(u, error()?, zero, None, TABLE),
            Erf => {
                Self::entry(&size, sign.times(&error()?)?.negated()?, minus_one, Some(zero), TABLE)
            }
            Ei => Self::entry(&u.negated()?, gamma.over(&t())?.negated()?, zero, None, TABLE),
            Ci => Self::entry(
                u,
                gamma.times(&Cos.of(&quarter_turns)?)?.over(&t())?.negated()?,
                zero,
                Some(two),
                TABLE,
            ),
            BesselJ if order.is_proved_nonnegative() => {
                let above = two.pow(&t().minus(&one)?)?.times(&gamma_of_half(1, order)?)?;
                let transform = above.over(&gamma_of_half(-1, &order.plus(&two)?)?)?;
                Self::entry(u, transform, order.negated()?, Some(three_halves), TABLE)
            }
            BesselK => {
                let gammas =
                    gamma_of_half(1, order)?.times(&gamma_of_half(1, &order.negated()?)?)?;
                Self::entry(
                    u,
                    two.pow(&t().minus(&two)?)?.times(&gammas)?,
                    Abs.of(order)?,
                    None,
                    TABLE,
                )
            }
            _ => Ok(None),
        }
    }

    /// `(a + v)^-n`, with a positive `a`.
    fn of_binomial(base: &Expr, exponent: &Expr, x: Name) -> Entry {
        let a = Expr::sum(base.terms().iter().filter(|term| term.is_free_of(x)).cloned())?;
        let (n, v) = (exponent.negated()?, base.minus(&a)?);
        let is_positive = |it: &Expr| it.is_proved_nonnegative() && !it.is_zero();
        if !n.is_free_of(x)
            || !n.is_proved_positive()
            || !is_positive(&a)
            || !is_positive(&v)
            || monomial(&v, x)?.is_none()
        {
            return Ok(None);
        }
        let transform = match n.as_integer().and_then(|n| n.to::<u8>()) {
            Some(order) => reflection()?.times(&lowering(order.into())?)?,
            None => Gamma.of(&t())?.times(&Gamma.of(&n.minus(&t())?)?)?.over(&Gamma.of(&n)?)?,
        };
        Self::entry(&v.over(&a)?, transform.times(&a.pow(exponent)?)?, Expr::zero(), Some(n), BETA)
    }

    fn of_two(first: &Expr, second: &Expr, x: Name, s: &Expr) -> Entry {
        let (one, two) = (Expr::one(), Expr::from(2));
        let Node::Call(function, arguments) = second.node() else { return Ok(None) };
        let (order, v) = (&arguments[0], &arguments[arguments.len() - 1]);
        let is_bessel =
            *function == BesselJ && order.is_free_of(x) && order.is_proved_nonnegative();
        if let Node::Call(BesselJ, pair) = first.node() {
            if !is_bessel
                || pair[1] != *v
                || !pair[0].is_free_of(x)
                || !pair[0].is_proved_nonnegative()
            {
                return Ok(None);
            }
            let (sum, gap) = (pair[0].plus(order)?, pair[0].minus(order)?);
            let above = [
                two.pow(&t().minus(&one)?)?,
                Gamma.of(&one.minus(&t())?)?,
                gamma_of_half(1, &sum)?,
            ];
            let below = basic::product_of([&sum, &gap, &gap.negated()?], |it| {
                gamma_of_half(-1, &it.plus(&two)?)
            })?;
            return Self::entry(
                v,
                Expr::product(above)?.over(&below)?,
                sum.negated()?,
                Some(one),
                TABLE,
            );
        }
        let Some(u) = exponent_of(first).map(Expr::negated).transpose()? else { return Ok(None) };
        let (c, Some((scale, power))) = (v.over(&u)?, monomial(&u, x)?) else { return Ok(None) };
        if !c.is_free_of(x) || !scale.is_proved_positive() {
            return Ok(None);
        }
        let norm = c.square()?.plus(&one)?;
        match function {
            Sin | Cos => {
                let wave = function.of(&t().times(&Atan.of(&c)?)?)?;
                let transform =
                    Expr::product([Gamma.of(&t())?, norm.pow(&half(&t())?.negated()?)?, wave])?;
                Self::entry(&u, transform, (-i32::from(*function == Sin)).into(), None, GAMMA)
            }
            _ if is_bessel && (order.is_zero() || c.is_proved_positive()) => {
                let Some(count @ 1..) = s.over(&power)?.as_integer().and_then(|n| n.to::<u8>())
                else {
                    return Ok(None);
                };
                // Each factor u is a derivative of the Laplace transform by its variable.
                let root = t().square()?.plus(&c.square()?)?.sqrt()?;
                let mut image = root.minus(&t())?.over(&c)?.pow(order)?.over(&root)?;
                for _ in 1..count {
                    image = image.derivative(Self::variable())?.negated()?;
                }
                let entry = Self::entry(
                    &u,
                    image.substitute(Self::variable(), &one)?,
                    Expr::zero(),
                    None,
                    TABLE,
                )?;
                Ok(entry.map(|entry| Self { is_fixed: true, ..entry }))
            }
            _ => Ok(None),
        }
    }

    /// Each partial fraction `1/(x + a)^k` gives `a^(t - k)` times the same as for `a = 1`.
    fn of_rational(f: &Expr, x: Name) -> Entry {
        let Some((above, below)) =
            Poly::fraction(f, x)?.filter(|it| !it.1.coefficient(0).is_zero())
        else {
            return Ok(None);
        };
        let Some((_, fractions)) = partial_fractions(f, x)? else { return Ok(None) };
        let (mut terms, mut poles) = (Vec::new(), Vec::new());
        for Partial { pole, order, coefficient } in fractions {
            let (a, lowered) = (pole.negated()?, t().minus(&order.into())?);
            let Some((re, im)) = parts(&a)? else { return Ok(None) };
            let power = if !im.is_zero() || re.is_proved_positive() {
                let angle = match () {
                    () if a.is_constant() || im.is_zero() => Arg.of(&a)?,
                    () if re.is_zero() && im.is_proved_nonnegative() => half(&Expr::pi())?,
                    () if re.is_zero() && im.is_proved(Signs::NONPOSITIVE) => {
                        half(&Expr::pi())?.negated()?
                    }
                    () => return Ok(None),
                };
                let angle = if im.is_zero() { Expr::zero() } else { angle };
                let size = re.square()?.plus(&im.square()?)?.tidied()?.sqrt()?.tidied()?;
                size.pow(&lowered)?.times(&Expr::product([angle, lowered, Expr::i()])?.exp()?)?
            } else if pole.is_proved_positive() {
                // The principal value is the mean of the values from above and from below.
                poles.push(pole.clone());
                pole.pow(&lowered)?
                    .times(&Cos.of(&Expr::pi().times(&lowered)?.multiplied_out()?)?)?
            } else {
                return Ok(None);
            };
            let Some(term) = real_part(&coefficient.times(&power)?)? else { return Ok(None) };
            terms.push(term.times(&lowering(order)?)?);
        }
        // Without its polynomial part, whose transform is 0, it would converge up to 1.
        let high = Expr::from(below.degree()).minus(&above.degree().into())?;
        let transform = Expr::sum(terms)?.times(&reflection()?)?;
        let entry = Self::entry(&Expr::symbol(x), transform, Expr::zero(), Some(high), KEYHOLE)?;
        Ok(entry.map(|entry| Self { poles, ..entry }))
    }

    /// A rational function of `w = exp(-u)`. Its series in `w` gives values of zeta.
    fn of_exponentials(f: &Expr, x: Name, s: &Expr) -> Entry {
        let all = f.parts(&|part| exponent_of(part).is_some() && !part.is_free_of(x));
        let exponents: Vec<Expr> = all.iter().map(|it| it.split_power().1).collect();
        let Some(unit) = basic::common_measure(&exponents)? else { return Ok(None) };
        let unit = if unit.is_proved_positive() { unit } else { unit.negated()? };
        let (name, mut g) = (Name::new("w'"), f.clone());
        for (power, exponent) in all.iter().zip(&exponents) {
            g = g.replace(
                power,
                &Expr::symbol(name).pow(&exponent.over(&unit)?.cancel()?.negated()?)?,
            )?;
        }
        let Some((above, below)) = Poly::fraction(&g, name)?.filter(|_| g.is_free_of(x)) else {
            return Ok(None);
        };
        if !above.coefficient(0).is_zero() || below.coefficient(0).is_zero() {
            return Ok(None);
        }
        let is_even = |p: &Poly| p.coefficients().iter().skip(1).step_by(2).all(Expr::is_zero);
        let (mut g, mut unit) =
            (above.at(&Expr::symbol(name))?.over(&below.at(&Expr::symbol(name))?)?, unit);
        if is_even(&above) && is_even(&below) {
            let halved = |p: &Poly| {
                Expr::polynomial(p.coefficients().iter().step_by(2).cloned(), &Expr::symbol(name))
            };
            (g, unit) = (halved(&above)?.over(&halved(&below)?)?, unit.scaled(&2.into())?);
        }
        let Some((polynomial, fractions)) = partial_fractions(&g, name)? else { return Ok(None) };
        let first = polynomial.coefficients().iter().enumerate().skip(1);
        let mut terms =
            vec![sum_of(first, |(n, c)| c.times(&Expr::from(n).pow(&t().negated()?)?))?];
        let (n, mut low, mut is_fixed) = (Name::new("n'"), 0, false);
        for Partial { pole, order, coefficient } in fractions {
            if pole.square()? == (-1).into() && order == 1 {
                // The odd terms alternate, which gives Dirichlet's beta; the even ones give zeta.
                let Some((_, power)) = monomial(&unit, x)? else { return Ok(None) };
                let Some(m @ 1..) = s.over(&power)?.as_integer().and_then(|m| m.to::<u8>()) else {
                    return Ok(None);
                };
                let series = sum_of(1..=4i64, |j| {
                    pole.pow(&(-j - 1).into())?.times(&hurwitz(m.into(), &Expr::ratio(j, 4))?)
                })?;
                let weighted =
                    coefficient.times(&series)?.over(&Expr::from(4).pow(&u32::from(m).into())?)?;
                terms.push(weighted.negated()?.multiplied_out()?);
                is_fixed = true;
                continue;
            }
            if !pole.square()?.is_one() {
                return Ok(None);
            }
            low = low.max(if pole.is_one() { order } else { 0 });
            // 1/(w - p)^k is (-p)^k times the sum of comb(n + k - 1, k - 1) (p w)^n.
            let weight =
                basic::product_of(1..order, |j| Expr::symbol(n).plus(&j.into())?.over(&j.into()))?;
            let weight = Expr::product([weight, coefficient, pole.negated()?.pow(&order.into())?])?;
            for (j, c) in weight.coefficients(n)?.unwrap_or_default().iter().enumerate() {
                terms.push(c.times(&signed_zeta(&t().minus(&j.into())?, pole.is_one())?)?);
            }
        }
        let entry = Self::entry(
            &unit,
            Gamma.of(&t())?.times(&Expr::sum(terms)?)?,
            low.into(),
            None,
            SERIES,
        )?;
        Ok(entry.map(|entry| Self { is_fixed, ..entry }))
    }
}

/// The sum of `1/n^s`, or of `(-1)^n/n^s`.
fn signed_zeta(s: &Expr, is_plain: bool) -> Result<Expr> {
    let factor = Expr::from(2).pow(&Expr::one().minus(s)?)?.minus(&Expr::one())?;
    Zeta.of(s)?.times(&if is_plain { Expr::one() } else { factor })
}
