//! The Laplace transform, `∫ f(t) exp(-s t) dt` from just before 0 to infinity, by its rules and a table.

use super::discrete::generating;
use super::{Found, LAPLACE, by_delay, compact, held, multiple};
use crate::math::calculus::basic::{as_linear, unfolded};
use crate::math::calculus::{INT, SUM};
use crate::math::decide::{Claim, Fact, Facts, decide, fresh_name};
use crate::math::expr::Function::*;
use crate::math::expr::{Condition, DIFFAT, Expr, Node, Relation, Steps};
use crate::math::ode::calc::{Calc, calc};
use crate::math::ode::forms::{exact, is_exponential, lowest};
use crate::math::ode::switches::Switches;
use crate::math::ode::waves::{Wave, waves};
use crate::math::{Error, Name, Result, attempt};

/// What no rule covers stays as a held transform.
pub fn laplace(f: &Expr, t: Name, s: Name, steps: &mut Steps) -> Result<Expr> {
    Laplace { t, s, steps }.whole(&exact(&with_functions(f, t)?)?).and_then(|found| compact(&found))
}

/// A name with a prime is a derivative of a function of `t`, and so is that name without it.
fn with_functions(f: &Expr, t: Name) -> Result<Expr> {
    let is_primed =
        |stem: Name| f.symbols().iter().any(|it| it.unprimed().0 == stem && it.unprimed().1 > 0);
    let mut values = Vec::new();
    for name in f.symbols().into_iter().filter(|it| is_primed(it.unprimed().0)) {
        let (stem, count) = name.unprimed();
        values.push((
            name,
            (0..count)
                .fold(calc(Expr::apply(stem, vec![Expr::symbol(t)])), |it, _| it.slope(t))
                .done()?,
        ));
    }
    f.substitute_all(&values)
}

struct Laplace<'a> {
    t: Name,
    s: Name,
    steps: &'a mut Steps,
}

impl Laplace<'_> {
    fn shown(
        &mut self,
        rule: &'static str,
        details: &[&Expr],
        f: &Expr,
        image: Expr,
    ) -> Result<Expr> {
        self.steps.rewrite(rule, details, &held(&LAPLACE, f, self.t, self.s)?, &image);
        Ok(image)
    }

    fn whole(&mut self, f: &Expr) -> Result<Expr> {
        let (t, s) = (self.t, self.s);
        let Some(switches) = Switches::of(f, t)? else {
            let terms = f.multiplied_out()?;
            return match terms.terms() {
                [_] => self.smooth(f),
                all => Expr::sum(all.iter().map(|it| self.whole(it)).collect::<Result<Vec<_>>>()?),
            };
        };
        let mut sum = calc(self.smooth(&switches.first)?);
        for (delay, added) in &switches.steps {
            let factor = (-calc(delay) * s).exp().done()?;
            sum = sum
                + by_delay(delay, &mut |is_late| {
                    let moved = if is_late {
                        calc(added).at(t, calc(t) + delay).done()?
                    } else {
                        return self.smooth(added);
                    };
                    self.steps.remark(
                        "From {} on, {} is added. By the second shift theorem its transform is {} \
                         times that of {}.",
                        &[delay, added, &factor, &moved],
                    );
                    factor.times(&compact(&self.smooth(&moved)?)?)
                });
        }
        for (delay, weight) in &switches.impulses {
            let image = ((-calc(delay) * s).exp() * weight).done()?;
            self.steps.remark(
                "The impulse of weight {} at {} picks out {}, if it is not before 0.",
                &[weight, delay, &image],
            );
            sum = sum
                + by_delay(delay, &mut |is_late| {
                    Ok(if is_late { image.clone() } else { Expr::zero() })
                });
        }
        sum.done()
    }

    fn smooth(&mut self, f: &Expr) -> Result<Expr> {
        let t = self.t;
        let f =
            Facts::in_force().given([Condition(Expr::symbol(t), Relation::Greater)]).evaluate(f)?;
        let (found, rest) = waves(&f, t)?;
        let mut terms = Vec::new();
        for wave in &found {
            let image = self.of_wave(wave)?;
            let rule = match (wave.growth.is_one(), wave.angle.is_zero()) {
                (true, true) => "the table: t^n gives n!/s^(n + 1)",
                (true, false) => {
                    "the table for sine and cosine; each factor t is a derivative by -s"
                }
                (false, _) => "the table, and the first shift theorem for the exponential",
            };
            terms.push(self.shown(rule, &[], &wave.value(t)?, image)?);
        }
        // Terms with a pole at 0 may have a transform only together.
        let has_pole = |term: &Expr| {
            let mut powers = term.factors().iter().map(Expr::split_power);
            powers.any(|(base, k)| {
                base.as_symbol() == Some(t) && k.as_rational().is_some_and(|k| k <= (-1).into())
            })
        };
        let (poles, others): (Vec<Expr>, Vec<Expr>) =
            rest.terms().iter().cloned().partition(has_pole);
        let poles = Expr::sum(poles)?;
        let image = if others.is_empty() {
            self.over_time(&poles)?
        } else {
            attempt(self.over_time(&poles))?.flatten()
        };
        match image {
            Some(image) => terms.push(image),
            None if poles.is_zero() => {}
            None => {
                let alone = if poles.terms().len() == 1 && others.is_empty() {
                    self.of_term(&poles.split_free(t)?.1)?
                } else {
                    None
                };
                terms.push(match alone {
                    Some(image) => image.times(&poles.split_free(t)?.0)?,
                    None => held(&LAPLACE, &poles, t, self.s)?,
                });
            }
        }
        for term in others.iter().filter(|term| !term.is_zero()) {
            let (weight, own) = term.split_free(t)?;
            let image = self.of_term(&own)?;
            if image.is_none() {
                self.steps.remark("No rule covers {}, so its transform stays as it is.", &[&own]);
            }
            terms.push(weight.times(&image.map_or_else(|| held(&LAPLACE, &own, t, self.s), Ok)?)?);
        }
        Expr::sum(terms)
    }

    fn of_wave(&self, wave: &Wave) -> Result<Expr> {
        let (wave, s) = (wave.without_phase(self.t)?, self.s);
        let turn = wave.angle.derivative(self.t)?;
        let size = calc(s).pow(2) + calc(&turn).pow(2);
        let plain = if turn.is_zero() {
            [calc(1) / s, calc(0)]
        } else {
            [calc(s) / size.clone(), calc(&turn) / size]
        };
        let mut sum = calc(0);
        for (part, image) in wave.parts.iter().zip(plain) {
            let mut image = image.done()?;
            for (power, weight) in part.iter().enumerate() {
                if power > 0 {
                    image = lowest(&image.derivative(s)?.negated()?)?;
                }
                sum = sum + calc(&image) * weight;
            }
        }
        sum.at(s, calc(s) - wave.rate(self.t)).done()
    }

    /// Dividing by `t` is integrating the transform from `s` on. That converges if the numerator is 0 at 0.
    fn over_time(&mut self, f: &Expr) -> Found {
        let (t, s) = (self.t, self.s);
        let (found, rest) = waves(&(calc(f) * t).expanded()?, t)?;
        if f.is_zero() || !rest.is_zero() {
            return Ok(None);
        }
        let (mut sum, mut start) = (calc(0), calc(0));
        for wave in found {
            let (wave, moved) = (wave.without_phase(t)?, calc(s) - wave.rate(t));
            let (turn, [a, b]) =
                (wave.angle.derivative(t)?, [0, 1].map(|side| &wave.parts[side][0]));
            let size = if turn.is_zero() {
                moved.clone().then(Ln)
            } else {
                (moved.clone().pow(2) + calc(&turn).pow(2)).then(Ln) / 2
            };
            (sum, start) = (sum - size * a + (calc(turn) / moved).then(Atan) * b, start + a);
        }
        let start = start.done()?;
        if !decide(Claim::Zero(&start)).is_yes() {
            return if start.is_constant() {
                Err(Error::undefined("the transform of a function with a pole at 0"))
            } else {
                Ok(None)
            };
        }
        self.shown(
            "dividing by t is integrating the transform from s to infinity",
            &[],
            f,
            sum.done()?,
        )
        .map(Some)
    }

    fn of_term(&mut self, f: &Expr) -> Found {
        let (t, s) = (self.t, self.s);
        if let Some(image) = attempt(self.periodic(f))?.flatten() {
            return Ok(Some(image));
        }
        if let Some(image) = self.by_table(f)? {
            return self.shown("the table", &[], f, image).map(Some);
        }
        for factor in f.factors() {
            let (base, exponent) = factor.split_power();
            let count = exponent
                .as_integer()
                .and_then(|n| n.to::<u8>())
                .filter(|_| base.as_symbol() == Some(t));
            if is_exponential(factor)
                && let Some((rate, offset)) = as_linear(&exponent, t)?
            {
                let Some(image) = self.of_term(&f.over(factor)?)? else { return Ok(None) };
                let image = (calc(image).at(s, calc(s) - rate) * calc(offset).exp()).done()?;
                return self.shown("the first shift theorem", &[], f, image).map(Some);
            } else if count.is_some() {
                let Some(image) = self.of_term(&(calc(f) / t).done()?)? else { return Ok(None) };
                return self
                    .shown(
                        "a factor t is a derivative by -s",
                        &[],
                        f,
                        image.derivative(s)?.negated()?,
                    )
                    .map(Some);
            }
        }
        self.of_held(f)
    }

    /// A derivative, a convolution, or an endless sum of delayed terms.
    fn of_held(&mut self, f: &Expr) -> Found {
        let (t, s) = (self.t, self.s);
        let Node::Bound(bound) = f.node() else { return Ok(None) };
        let (u, body) = bound.open(&|name| name == t || name == s)?;
        match (bound.binder.name, &bound.others()[..]) {
            (name, [place])
                if name == DIFFAT.name && place.as_symbol() == Some(t) && body.is_free_of(t) =>
            {
                let image = calc(self.whole(&body.substitute(u, &Expr::symbol(t))?)) * s
                    - calc(body).at(u, 0);
                self.shown("the rule for a derivative", &[], f, image.expanded()?).map(Some)
            }
            (name, [from, to])
                if name == INT.name && from.is_zero() && to.as_symbol() == Some(t) =>
            {
                let (own, other) = body.split_free(t)?;
                let other = calc(other).at(t, calc(t) + u).done()?.expand()?;
                if !other.is_free_of(u) {
                    return Ok(None);
                }
                let image = self
                    .whole(&own.substitute(u, &Expr::symbol(t))?)?
                    .times(&self.whole(&other)?)?;
                self.shown(
                    "the transform of a convolution is the product of the transforms",
                    &[],
                    f,
                    image,
                )
                .map(Some)
            }
            (name, [from, to])
                if name == SUM.name && from.is_constant() && to.infinite_sign().is_some() =>
            {
                let body = calc(body).at(u, calc(u) + *from).done()?;
                let facts = Facts::in_force().with([
                    Fact::Whole(Expr::symbol(u)),
                    Fact::Holds(Condition(Expr::symbol(u), Relation::AtLeast)),
                ]);
                // Only steps that come ever later leave finitely many terms at each time.
                let is_late = |it: &Switches| {
                    it.first.is_zero()
                        && it.steps.iter().chain(&it.impulses).all(|own| {
                            own.0
                                .derivative(u)
                                .is_ok_and(|rise| rise.is_free_of(u) && rise.is_proved_positive())
                        })
                };
                if !Switches::of(&body, t)?.is_some_and(|it| is_late(&it)) {
                    return Ok(None);
                }
                let term = facts.enforce(|| self.whole(&body))?;
                let total = generating(&term.expand()?, u, &Expr::one())?;
                total
                    .map(|total| {
                        self.shown("sum the geometric series of the delays", &[], f, total)
                    })
                    .transpose()
            }
            _ => Ok(None),
        }
    }

    /// A formula that is smooth between the multiples of a length: each stretch is transformed, and those are summed.
    fn periodic(&mut self, f: &Expr) -> Found {
        let (t, s) = (self.t, self.s);
        let stairs =
            unfolded(f, t, &|function| matches!(function, Mod | Ceil))?.rewrite(&|part| {
                let Node::Call(outer @ (Sign | Abs), inner) = part.node() else { return Ok(part) };
                let Node::Call(wave @ (Sin | Cos), angle) = inner[0].node() else {
                    return Ok(part);
                };
                let turns = calc(&angle[0]) / Expr::pi() + Expr::ratio(i64::from(*wave == Cos), 2);
                (calc(-1).pow(calc(turns.expanded()).then(Floor))
                    * if *outer == Abs { calc(&inner[0]) } else { calc(1) })
                .done()
            })?;
        let floors = stairs.parts(&|part| part.argument_of(Floor).is_some() && !part.is_free_of(t));
        let Some(inner) =
            floors.first().and_then(|it| it.argument_of(Floor)).filter(|_| floors.len() == 1)
        else {
            return Ok(None);
        };
        let Some((slope, offset)) =
            as_linear(inner, t)?.filter(|it| it.0.is_proved_positive() && it.1.is_constant())
        else {
            return Ok(None);
        };
        let (k, length) = (
            fresh_name("k", &|name| name == s || name == t || !f.is_free_of(name)),
            slope.recip()?,
        );
        let (first, lead) =
            (Floor.of(&offset)?, ((calc(&offset).then(Floor) + 1 - &offset) * &length).done()?);
        let mut quiet = Steps::off();
        let mut inner = Laplace { t, s, steps: &mut quiet };
        let mut stretch = |g: &Expr, width: &Expr| -> Result<Expr> {
            (calc(inner.smooth(g))
                - (-calc(width) * s).exp()
                    * inner.smooth(&calc(g).at(t, calc(t) + width).done()?.expand()?))
            .done()
        };
        let head = stretch(&stairs.replace(&floors[0], &first)?, &lead)?;
        let later = calc(stairs.replace(&floors[0], &(calc(first) + k + 1).done()?))
            .at(t, calc(k) * &length + &lead + t)
            .done()?;
        let facts = Facts::in_force().with([Fact::Whole(Expr::symbol(k))]);
        let later = facts.enforce(|| stretch(&facts.evaluate(&later.expand()?)?, &length))?;
        let Some(tail) = generating(&later, k, &(-calc(&length) * s).exp().done()?)? else {
            return Ok(None);
        };
        let image = compact(&(calc(tail) * (-calc(lead) * s).exp() + head).done()?)?;
        self.shown(
            "transform each stretch of length {}, and sum the geometric series",
            &[&length],
            f,
            image,
        )
        .map(Some)
    }

    fn by_table(&self, f: &Expr) -> Found {
        let (t, s) = (self.t, self.s);
        let (root, pi) = (Expr::symbol(t).sqrt()?, Expr::pi());
        // Read `f` as `t^degree` times a core.
        let is_power = |factor: &Expr| {
            factor.split_power().0.as_symbol() == Some(t) && factor.split_power().1.is_free_of(t)
        };
        let (powers, rest): (Vec<Expr>, Vec<Expr>) =
            f.factors().iter().cloned().partition(is_power);
        let (degree, core) =
            (powers.first().map_or_else(Expr::zero, |it| it.split_power().1), Expr::product(rest)?);
        if core.is_one() {
            if decide(Claim::Order(&degree, Relation::AtMost, &(-1).into())).is_yes() {
                return Err(Error::undefined("the transform of a function with a pole at 0"));
            }
            return ((calc(&degree) + 1).then(Gamma) / calc(s).pow(calc(&degree) + 1))
                .done()
                .map(Some);
        }
        // The argument of the core may be a multiple of `t`, of its root, or of one over that.
        let Some(inner) = core.children().last() else { return Ok(None) };
        let positive = |a: Option<Expr>| a.filter(Expr::is_proved_positive).map(calc);
        let [linear, of_root, over_root] =
            [Expr::symbol(t), root.clone(), root.recip()?].map(|shape| multiple(inner, &shape, t));
        let (linear, of_root, over_root) = (linear?, of_root?.map(calc), positive(over_root?));
        let decay = |a: Calc| (a * calc(s).sqrt() * -2).exp();
        let image = match core.node() {
            _ if is_exponential(&core) => {
                let bell = positive(multiple(inner, &(-calc(t).pow(2)).done()?, t)?)
                    .filter(|_| degree.is_zero());
                match (bell, positive(multiple(inner, &(calc(-1) / t).done()?, t)?)) {
                    (Some(a), _) => Some(
                        (calc(&pi) / a.clone()).sqrt() / 2
                            * (calc(s).pow(2) / a.clone() / 4).exp()
                            * (calc(s) / a.sqrt() / 2).then(Erfc),
                    ),
                    (_, Some(a)) if degree == Expr::ratio(-1, 2) => {
                        Some(calc(&pi).sqrt() / calc(s).sqrt() * decay(a.sqrt()))
                    }
                    (_, Some(a)) if degree == Expr::ratio(-3, 2) => {
                        Some((calc(&pi) / a.clone()).sqrt() * decay(a.sqrt()))
                    }
                    _ => None,
                }
            }
            Node::Call(Cos, _) if degree == Expr::ratio(-1, 2) => {
                of_root.map(|a| calc(&pi).sqrt() / calc(s).sqrt() * (-a.pow(2) / s / 4).exp())
            }
            // The other entries have no power of `t`.
            _ if !degree.is_zero() => None,
            Node::Apply(..) => Some(calc(held(&LAPLACE, f, t, s))),
            Node::Call(Ln, _) => positive(linear).map(|a| {
                (a.then(Ln) - calc(s).then(Ln) + Polygamma.call(vec![0.into(), 1.into()])) / s
            }),
            Node::Call(Sin, _) => of_root.map(|a| {
                a.clone() * calc(&pi).sqrt() / 2 / calc(s).pow(Expr::ratio(3, 2))
                    * (-a.pow(2) / s / 4).exp()
            }),
            Node::Power(base, exponent) if *exponent == (-1).into() => {
                let Some((slope, offset)) = as_linear(base, t)? else { return Ok(None) };
                positive(Some(offset.over(&slope)?))
                    .map(|a| -(a.clone() * s).exp() * (-a * s).then(Ei) / slope)
            }
            Node::Call(Ci, _) => {
                positive(linear).map(|a| -((calc(s) / a).pow(2) + 1).then(Ln) / s / 2)
            }
            Node::Call(Si, _) => linear.map(|a| (calc(a) / s).then(Atan) / s),
            Node::Call(function @ (Erf | Erfc), _) => {
                let of_erf = of_root
                    .map(|a| a.clone() / (a.pow(2) + s).sqrt())
                    .or(over_root.map(|a| calc(1) - decay(a)));
                let of_erf = of_erf.or(positive(linear).map(|a| {
                    ((calc(s) / a.clone()).pow(2) / 4).exp() * (calc(s) / a / 2).then(Erfc)
                }));
                of_erf.map(|it| if *function == Erf { it / s } else { (calc(1) - it) / s })
            }
            Node::Call(function @ (BesselJ | BesselI), pair)
                if pair[0].is_free_of(t)
                    && !decide(Claim::Order(&pair[0], Relation::AtMost, &(-1).into())).is_yes() =>
            {
                let sign = if *function == BesselJ { 1 } else { -1 };
                if *function == BesselJ
                    && pair[0].is_zero()
                    && let Some(a) = of_root
                {
                    return ((-a.pow(2) / s / 4).exp() / s).done().map(Some);
                }
                // The odd root of a negative number is real, but Bessel's function there is not.
                let is_odd_root = pair[0]
                    .as_rational()
                    .is_some_and(|order| !order.is_integer() && !order.denominator().is_even());
                linear.filter(|a| !is_odd_root || a.is_proved_positive()).map(|a| {
                    let size = (calc(s).pow(2) + calc(&a).pow(2) * sign).sqrt();
                    ((size.clone() - s) * sign / a).pow(&pair[0]) / size
                })
            }
            _ => None,
        };
        image.map(Calc::done).transpose()
    }
}
