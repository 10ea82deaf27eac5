//! The Fourier transform, `∫ f(x) exp(-2πi k x) dx` over all reals, and its inverse, which has the other sign.
//!
//! What does not die out is transformed as a distribution, with `dirac` and principal values.

use super::{FOURIER, Found, INVFOURIER, held};
use crate::math::calculus::basic::is_rational;
use crate::math::expr::Function::{Abs, Dirac, Factorial, Heaviside, Sign};
use crate::math::expr::{Expr, Node, Steps};
use crate::math::ode::calc::{Calc, calc};
use crate::math::ode::forms::{exact, is_exponential, short, shortest};
use crate::math::ode::linear::split;
use crate::math::ode::switches::Switches;
use crate::math::ode::waves::{linearised, waves};
use crate::math::polynomial::Dense;
use crate::math::solve::roots_of;
use crate::math::{Name, Result, attempt};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Inverse,
}

/// `weight * x^power * exp(rate*x)`, where the weight and the rate may be complex.
struct Exponential {
    weight: Expr,
    power: usize,
    rate: Expr,
}

fn exponentials(f: &Expr, x: Name) -> Result<Option<Vec<Exponential>>> {
    let ((found, rest), mut terms) = (waves(f, x)?, Vec::new());
    for wave in found {
        let wave = wave.without_phase(x)?;
        let signs: &[i32] = if wave.angle.is_zero() { &[0] } else { &[1, -1] };
        for (power, (a, b)) in wave.parts[0].iter().zip(&wave.parts[1]).enumerate() {
            for &sign in signs {
                let weight = ((calc(a) - calc(b) * Expr::i() * sign) / signs.len()).done()?;
                let rate = (calc(&wave.angle).slope(x) * Expr::i() * sign + wave.rate(x)).done()?;
                terms.extend((!weight.is_zero()).then_some(Exponential { weight, power, rate }));
            }
        }
    }
    Ok(rest.is_zero().then_some(terms))
}

/// What no rule covers stays as a held transform.
pub fn fourier_transform(
    f: &Expr,
    x: Name,
    k: Name,
    direction: Direction,
    steps: &mut Steps,
) -> Result<Expr> {
    let (binder, sign) =
        if direction == Direction::Forward { (&FOURIER, 2) } else { (&INVFOURIER, -2) };
    let transform = Transform { x, k, scale: (calc(Expr::pi()) * sign).done()? };
    // Terms with jumps or impulses go together, as they may only die out in their sum.
    let is_switched = |term: &Expr| {
        term.any(&|part| {
            !part.is_free_of(x)
                && (part.argument_of(Dirac).is_some()
                    || part.branches().is_ok_and(|it| it.is_some()))
        })
    };
    let whole = linearised(&exact(f)?, x)?;
    let (switched, others): (Vec<Expr>, Vec<Expr>) =
        whole.terms().iter().cloned().partition(is_switched);
    let mut parts = vec![(
        Expr::sum(switched)?,
        "integrate piece by piece; an impulse picks out a value",
        Transform::of_pieces as Rule,
    )];
    // Each other term gets a rule by its shape.
    for term in others {
        let is_bell = |it: &Expr| {
            is_exponential(it)
                && it.split_power().1.derivative(x).is_ok_and(|slope| !slope.is_free_of(x))
        };
        let is_below = |it: &Expr| {
            !it.is_free_of(x) && !is_exponential(it) && it.split_power().1.looks_negative()
        };
        parts.push(
            match (term.factors().iter().any(is_bell), term.factors().iter().any(is_below)) {
                (true, _) => (
                    term,
                    "complete the square in the exponent, which leaves Gauss's integral",
                    Transform::of_bell,
                ),
                (_, true) => (
                    term,
                    "close the path in the half plane where the exponential dies out, and sum the \
                     residues",
                    Transform::of_fraction,
                ),
                _ => (
                    term,
                    "a pure oscillation has an impulse at its frequency",
                    Transform::of_oscillation,
                ),
            },
        );
    }
    // Apply the rules, and hold what they decline.
    let (mut found, mut open) = (Vec::new(), Vec::new());
    for (part, name, rule) in parts.into_iter().filter(|part| !part.0.is_zero()) {
        let Some(image) = attempt(rule(&transform, &part))?.flatten() else {
            open.push(part);
            continue;
        };
        let image = in_real_terms(&image)?;
        steps.rewrite(name, &[], &held(binder, &part, x, k)?, &image);
        found.push(image);
    }
    let (image, open) = (in_real_terms(&Expr::sum(found)?)?, Expr::sum(open)?);
    if open.is_zero() {
        return Ok(image);
    }
    steps.remark("No rule covers {}, so its transform stays as it is.", &[&open]);
    image.plus(&held(binder, &open, x, k)?)
}

/// By its real and its imaginary part, if that is shorter.
fn in_real_terms(f: &Expr) -> Result<Expr> {
    let f = f.rewrite(&|part| if is_exponential(&part) { part.expand() } else { Ok(part) })?;
    let mut forms = vec![short(&f)?];
    if let Some((re, im)) = attempt(f.real_and_imaginary())?.flatten() {
        forms.insert(0, (calc(short(&im)) * Expr::i() + short(&re)).done()?);
    }
    let is_real = !forms[0].any(&Expr::is_complex_constant);
    Ok(if is_real { forms.swap_remove(0) } else { shortest(forms) })
}

type Rule = fn(&Transform, &Expr) -> Found;

struct Transform {
    x: Name,
    k: Name,
    /// The angular frequency is `scale * k`.
    scale: Expr,
}

impl Transform {
    /// The rate of the whole integrand.
    fn total(&self, rate: &Expr) -> Calc {
        calc(rate) - calc(&self.scale) * self.k * Expr::i()
    }

    /// The transform of a term that neither grows nor dies out.
    fn impulse(&self, term: &Exponential, frequency: &Expr) -> Calc {
        let plain = (calc(self.k) - calc(frequency) / &self.scale).then(Dirac) * &term.weight;
        (0..term.power).fold(plain, |image, _| image.slope(self.k) * Expr::i() / &self.scale)
    }

    fn of_oscillation(&self, f: &Expr) -> Found {
        let (Some(terms), mut sum) = (exponentials(f, self.x)?, calc(0)) else { return Ok(None) };
        for term in terms {
            let (growth, frequency) = split(&term.rate)?;
            if !growth.is_zero() {
                return Ok(None);
            }
            sum = sum + self.impulse(&term, &frequency);
        }
        sum.done().map(Some)
    }

    fn of_pieces(&self, f: &Expr) -> Found {
        let Some(switches) = Switches::of(f, self.x)?.filter(|it| it.are_ordered) else {
            return Ok(None);
        };
        let mut sum = calc(0);
        for (point, weight) in &switches.impulses {
            sum = sum + (self.total(&Expr::zero()) * point).exp() * weight;
        }
        if switches.steps.is_empty() {
            return self
                .of_oscillation(&switches.first)?
                .map(|rest| (sum + rest).done())
                .transpose();
        }
        let mut piece = switches.first.clone();
        for place in 0..=switches.steps.len() {
            let ends = [place.checked_sub(1), Some(place)].map(|it| switches.steps.get(it?));
            piece = ends[0].map_or(Ok(piece.clone()), |step| piece.plus(&step.1))?;
            let Some(terms) = exponentials(&piece, self.x)? else { return Ok(None) };
            for term in terms {
                let (growth, frequency) = split(&term.rate)?;
                for (end, side) in ends.iter().zip([-1, 1]) {
                    sum = match end {
                        Some((point, _)) => sum + self.antiderivative(&term, point) * side,
                        None if growth.is_zero() => sum + self.impulse(&term, &frequency) / 2,
                        None if growth.sign()?.is_some_and(|sign| sign as i32 == -side) => sum,
                        None => return Ok(None),
                    };
                }
            }
        }
        sum.done().map(Some)
    }

    /// By parts, again and again.
    fn antiderivative(&self, term: &Exponential, at: &Expr) -> Calc {
        let rate = self.total(&term.rate);
        let (mut sum, mut factor) = (calc(0), calc(&term.weight) / rate.clone());
        for power in (0..=term.power).rev() {
            sum = sum + factor.clone() * calc(at).pow(power);
            factor = -factor * power / rate.clone();
        }
        sum * (rate * at).exp()
    }

    fn of_bell(&self, f: &Expr) -> Found {
        let (x, b) = (self.x, Name::new("#b").complex());
        let exponent =
            f.factors().iter().find(|it| is_exponential(it)).map(|it| it.split_power().1);
        let all = exponent.as_ref().map(|it| it.coefficients(x)).transpose()?.flatten();
        let (Some(exponent), Some([level, slope, bend])) = (&exponent, all.as_deref()) else {
            return Ok(None);
        };
        let width = bend.negated()?;
        let terms = exponentials(&f.over(&exponent.exp()?)?, x)?;
        let (Some(terms), true) = (terms, width.is_proved_positive()) else { return Ok(None) };
        let plain =
            (calc(Expr::pi()) / &width).sqrt() * (calc(b).pow(2) / &width / 4 + level).exp();
        let image = |term: &Exponential| {
            (0..term.power)
                .fold(plain.clone(), |it, _| it.slope(b))
                .at(b, self.total(&term.rate) + slope)
                * &term.weight
        };
        terms.iter().fold(calc(0), |sum, term| sum + image(term)).done().map(Some)
    }

    fn of_fraction(&self, f: &Expr) -> Found {
        let x = self.x;
        let (weight, own) = f.split_free(x)?;
        let (rational, wave): (Vec<Expr>, Vec<Expr>) =
            own.factors().iter().cloned().partition(|it| is_rational(it, x));
        let (rational, wave) = (Expr::product(rational)?, Expr::product(wave)?);
        let (Some((above, below)), Some(terms)) =
            (Dense::<Expr>::fraction(&rational, x)?, exponentials(&wave, x)?)
        else {
            return Ok(None);
        };
        let (whole, above) = above.div_rem(&below)?;
        let Some(mut sum) =
            self.of_oscillation(&whole.at(&Expr::symbol(x))?.times(&wave)?)?.map(calc)
        else {
            return Ok(None);
        };
        let u = Name::new("#u");
        let Some([rising, falling]) = by_residues(&above, &below, u)? else { return Ok(None) };
        let parts =
            rising.real_and_imaginary()?.filter(|_| !rational.any(&Expr::is_complex_constant));
        for term in terms {
            let (growth, frequency) = split(&term.rate)?;
            let offset = (calc(self.k) - calc(frequency) / &self.scale).done()?;
            let turn = if self.scale.looks_negative() { -1 } else { 1 };
            let image = match &parts {
                _ if !growth.is_zero() => return Ok(None),
                // The transform of a real function at -u is the conjugate of that at u.
                Some((re, im)) => (calc(im) * Expr::i() * turn * calc(&offset).then(Sign) + re)
                    .at(u, calc(&offset).then(Abs) * &self.scale * turn),
                None => {
                    let side = |f: &Expr, sign: i32| {
                        (calc(&offset) * sign * turn).then(Heaviside)
                            * calc(f).at(u, calc(&offset) * &self.scale)
                    };
                    side(&rising, 1) + side(&falling, -1)
                }
            };
            sum = sum + image * term.weight;
        }
        (sum * weight).done().map(Some)
    }
}

/// `∫ R(x) exp(-i u x) dx` for a proper fraction: where `u` is positive, and where it is negative.
fn by_residues(above: &Dense<Expr>, below: &Dense<Expr>, u: Name) -> Result<Option<[Expr; 2]>> {
    let z = Name::new("#z").complex();
    let poles = roots_of(&below.at(&Expr::symbol(z))?, z)?;
    let mut sums = [calc(0), calc(0)];
    for (place, (pole, count)) in poles.iter().enumerate() {
        let mut rest =
            calc(above.at(&Expr::symbol(z))) / below.leading() * (-calc(Expr::i()) * u * z).exp();
        for (other, count) in [&poles[..place], &poles[place + 1..]].concat() {
            rest = rest / (calc(z) - other).pow(count);
        }
        let residue = (1..*count).fold(rest, |it, _| it.slope(z)).at(z, pole)
            / calc(count - 1).then(Factorial);
        let (re, im) = split(pole)?;
        let is_open =
            re.any(&|part| matches!(part.node(), Node::Power(..)) && !part.is_proved_real());
        let Some(side) = im.sign()?.filter(|_| !is_open) else { return Ok(None) };
        let [rising, falling] = sums;
        let turn = residue * Expr::pi() * Expr::i();
        sums = [rising + turn.clone() * (side as i32 - 1), falling + turn * (side as i32 + 1)];
    }
    let [rising, falling] = sums.map(|sum| sum.done()?.expand());
    Ok(Some([rising?, falling?]))
}
