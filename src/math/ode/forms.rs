//! Formulas as fractions in independent kernels: to factor them, to shorten them, and to hand them to the judge.

use super::calc::calc;
use super::sample::{seems_free_of, seems_zero};
use crate::math::calculus::basic::gcd;
use crate::math::decide::{Claim, decide};
use crate::math::expr::{Constant, Expr, Function, Node, size};
use crate::math::number::{Number, Rational};
use crate::math::simplify::map_surface;
use crate::math::simplify::split_rational;
use crate::math::simplify::trigonometry::{CIRCULAR, HYPERBOLIC, in_exponentials};
use crate::math::{Error, Name, Result, attempt};

/// Beyond these a formula is not brought over one denominator.
const HIGHEST_DEGREE: u64 = 160;
const LARGEST: usize = 6_000;

/// Those parts, each once.
pub fn leaves(f: &Expr) -> Vec<Expr> {
    fn gather(f: &Expr, found: &mut Vec<Expr>) {
        match f.node() {
            Node::Sum(_) | Node::Product(_) => f.children().for_each(|part| gather(part, found)),
            Node::Power(base, k) if k.as_integer().is_some() => gather(base, found),
            _ if !found.contains(f) => found.push(f.clone()),
            _ => {}
        }
    }
    let mut found = Vec::new();
    gather(f, &mut found);
    found
}

/// Symbols for powers with a varying exponent. The normal form joins `exp(x)*exp(y)`, which hides its factors.
pub struct Atoms(Vec<Atom>);

struct Atom {
    symbol: Name,
    base: Expr,
    unit: Expr,
    /// The symbol stands for `base^(measure*unit)`.
    measure: Rational,
}

fn varying_power(leaf: &Expr) -> Result<Option<(&Expr, Expr)>> {
    match leaf.node() {
        Node::Power(base, k) if !k.is_constant() => Ok(Some((base, k.multiplied_out()?))),
        _ => Ok(None),
    }
}

impl Atoms {
    pub fn hide(f: &Expr) -> Result<(Self, Expr)> {
        let mut atoms: Vec<Atom> = Vec::new();
        for leaf in leaves(f) {
            let Some((base, exponent)) = varying_power(&leaf)? else { continue };
            for term in exponent.terms().iter().filter(|term| !term.is_constant()) {
                let (ratio, unit) = split_rational(term)?;
                let symbol = Name::new(&format!("#e{}", atoms.len()));
                match atoms.iter_mut().find(|atom| atom.base == *base && atom.unit == unit) {
                    Some(atom) => atom.measure = gcd(&atom.measure, &ratio),
                    None => {
                        atoms.push(Atom { symbol, base: base.clone(), unit, measure: ratio.abs() })
                    }
                }
            }
        }
        let hidden = map_surface(f, &|leaf| {
            let Some((base, exponent)) = varying_power(leaf)? else { return Ok(leaf.clone()) };
            let mut factors = Vec::new();
            for term in exponent.terms() {
                let (ratio, unit) = split_rational(term)?;
                factors.push(match atoms.iter().find(|it| it.base == *base && it.unit == unit) {
                    Some(atom) => {
                        Expr::symbol(atom.symbol).pow(&ratio.over(&atom.measure)?.into())?
                    }
                    None => base.pow(term)?,
                });
            }
            Expr::product(factors)
        })?;
        Ok((Self(atoms), hidden))
    }

    pub fn restore(&self, f: &Expr) -> Result<Expr> {
        let mut values = Vec::new();
        for Atom { symbol, base, unit, measure } in &self.0 {
            values.push((*symbol, base.pow(&unit.times(&measure.clone().into())?)?));
        }
        if values.is_empty() { Ok(f.clone()) } else { f.substitute_all(&values) }
    }
}

pub fn is_exponential(part: &Expr) -> bool {
    part.split_power().0.is(Constant::E) && !part.is_constant()
}

/// The numerator and the denominator, unless that would take too long.
pub fn fraction(f: &Expr) -> Result<(Expr, Expr)> {
    if f.size() > LARGEST || !f.is_modest() && size::degree(f) > HIGHEST_DEGREE {
        return Err(Error::undecided("an identity of this size"));
    }
    f.as_fraction()
}

/// In sines and cosines of the fewest angles, and with symbols for the exponentials.
fn in_kernels(f: &Expr) -> Result<(Atoms, Expr)> {
    let plain =
        if f.any(&is_exponential) { in_exponentials(f)? } else { HYPERBOLIC.expanded(f, false)? };
    Atoms::hide(&CIRCULAR.expanded(&plain, false)?)
}

fn has_waves(f: &Expr) -> bool {
    !CIRCULAR.angles(f).is_empty() || !HYPERBOLIC.angles(f).is_empty()
}

/// A polynomial without squares of sines, or without those of cosines.
fn by_pythagoras(polynomial: &Expr, keeps_cosines: bool) -> Result<Expr> {
    let mut reduced = polynomial.clone();
    for family in [CIRCULAR, HYPERBOLIC] {
        if !family.angles(&reduced).is_empty() {
            reduced =
                family.reduced(&reduced, if keeps_cosines { family.sin } else { family.cos })?;
        }
    }
    Ok(reduced)
}

/// The numerator, with symbols for its exponentials. The known relations between its kernels are used up.
pub fn hidden_numerator(f: &Expr) -> Result<(Atoms, Expr)> {
    let (atoms, plain) = in_kernels(f)?;
    // The square of a root may be a fraction again.
    let mut above = fraction(&plain)?.0;
    for _ in 0..3 {
        let again = fraction(&above)?.0;
        if std::mem::replace(&mut above, again) == above {
            break;
        }
    }
    Ok((atoms, by_pythagoras(&above, true)?))
}

pub fn numerator(f: &Expr) -> Result<Expr> {
    let (atoms, above) = hidden_numerator(f)?;
    atoms.restore(&above)
}

/// Whether the judge proves it zero wherever it is defined, once its denominators are cleared.
pub fn vanishes(f: &Expr) -> Result<bool> {
    if f.is_zero() || seems_zero(f) == Some(false) {
        return Ok(f.is_zero());
    }
    let mut f = super::orders::in_lowest_orders(f)?;
    if f.is_constant()
        && f.any(&|part| matches!(part.node(), Node::Call(it, _) if it.gives_angle()))
    {
        f = attempt(f.simplify())?.unwrap_or(f);
    }
    let cleared = attempt(numerator(&f))?;
    let is_zero = decide(Claim::Zero(cleared.as_ref().unwrap_or(&f))).is_yes();
    crate::budget::poll()?;
    Ok(is_zero)
}

/// A constant, and powers of factors that are irreducible in their kernels.
#[derive(Clone)]
pub struct Factors {
    pub constant: Expr,
    pub powers: Vec<(Expr, Expr)>,
}

impl Factors {
    pub fn of(f: &Expr) -> Result<Self> {
        let (atoms, plain) = in_kernels(f)?;
        let (above, below) = fraction(&plain)?;
        let mut quotient = above.over(&below)?;
        if has_waves(&plain) {
            let best = |side: &Expr| {
                let forms = [side.clone(), by_pythagoras(side, true)?, by_pythagoras(side, false)?];
                Ok::<_, Error>(shortest(forms.iter().map(Expr::factor).collect::<Result<_>>()?))
            };
            quotient = best(&above)?.over(&best(&below)?)?;
        }
        let (mut constant, mut powers) = (Expr::one(), Vec::new());
        for factor in quotient.factor()?.factors() {
            match factor.split_power() {
                _ if factor.is_constant() => constant = constant.times(factor)?,
                (base, exponent) => powers.push((atoms.restore(base)?, exponent)),
            }
        }
        Ok(Self { constant, powers })
    }

    pub fn product(&self) -> Result<Expr> {
        let mut factors = vec![self.constant.clone()];
        for (base, exponent) in &self.powers {
            factors.push(base.pow(exponent)?);
        }
        Expr::product(factors)
    }

    /// The factors above the fraction bar, each once.
    pub fn above(&self) -> Vec<Expr> {
        let above = self.powers.iter().filter(|power| !power.1.looks_negative());
        above.map(|power| power.0.clone()).collect()
    }
}

/// The first of the shortest.
pub fn shortest(forms: Vec<Expr>) -> Expr {
    forms.into_iter().min_by_key(Expr::length).unwrap_or_else(Expr::zero)
}

/// In lowest terms and in factors, if that can be had.
pub fn lowest(f: &Expr) -> Result<Expr> {
    let factored = || Factors::of(f)?.product();
    Ok(if f.size() < 3 { None } else { attempt(factored())? }.unwrap_or_else(|| f.clone()))
}

/// The shortest of the formula itself, its factors, and its terms.
pub fn short(f: &Expr) -> Result<Expr> {
    let low = lowest(f)?;
    let spread = if low.is_modest() { low.multiplied_out()? } else { low.clone() };
    Ok(shortest(vec![spread, low, f.clone()]))
}

/// As an answer is best shown: as a sum of terms, unless that is much longer.
pub fn tidy(f: &Expr) -> Result<Expr> {
    let mut forms = vec![f.clone(), lowest(f)?];
    if f.size() < 120 && has_waves(f) {
        forms.extend(attempt(forms[1].simplify())?);
    }
    let mut sums = Vec::new();
    for form in forms.iter().filter(|form| form.is_modest()) {
        sums.push(form.multiplied_out()?);
    }
    let (best, sum) = (shortest(forms), sums.into_iter().min_by_key(Expr::length));
    Ok(sum.filter(|sum| 2 * sum.length() <= 3 * best.length()).unwrap_or(best))
}

/// The formula written without `x`, if it seems not to depend on it. What is built on this must be confirmed.
pub fn without(f: &Expr, x: Name) -> Result<Option<Expr>> {
    if f.is_free_of(x) {
        return Ok(Some(f.clone()));
    }
    let verdict = seems_free_of(f, x);
    if verdict == Some(false) {
        return Ok(None);
    }
    let low = lowest(f)?;
    if low.is_free_of(x) || verdict.is_none() {
        return Ok(low.is_free_of(x).then_some(low));
    }
    for (above, below) in [(1, 1), (0, 1), (2, 1), (1, 2)] {
        if let Some(value) = attempt(low.substitute(x, &Expr::ratio(above, below)))?
            && seems_zero(&f.minus(&value)?) == Some(true)
        {
            return short(&value).map(Some);
        }
    }
    Ok(None)
}

pub fn without_both(f: &Expr, x: Name, y: Name) -> Result<Option<Expr>> {
    if seems_free_of(f, y) == Some(false) {
        return Ok(None);
    }
    without(f, x)?.map_or(Ok(None), |rest| without(&rest, y))
}

/// The coefficients from `y^0` up, if it is a polynomial in `y` once it is in lowest terms.
pub fn coefficients(f: &Expr, y: Name) -> Result<Option<Vec<Expr>>> {
    let (above, below) = fraction(f)?;
    let all = if below.is_free_of(y) { above.coefficients(y)? } else { None };
    all.map(|all| all.iter().map(|c| short(&c.over(&below)?)).collect()).transpose()
}

/// The factor of each symbol and the rest, if the formula is linear in them.
pub fn linear_parts(f: &Expr, symbols: &[Name]) -> Result<Option<(Vec<Expr>, Expr)>> {
    let mut factors = Vec::new();
    for &symbol in symbols {
        let factor = f.derivative(symbol)?;
        if symbols.iter().any(|&other| !factor.is_free_of(other)) {
            return Ok(None);
        }
        factors.push(factor);
    }
    let is_flat = |part: &Expr| {
        matches!(part.node(), Node::Call(..) | Node::Cases(_))
            && symbols.iter().any(|&symbol| !part.is_free_of(symbol))
    };
    let zeros: Vec<(Name, Expr)> = symbols.iter().map(|&symbol| (symbol, Expr::zero())).collect();
    Ok(attempt(f.substitute_all(&zeros))?.filter(|_| !f.any(&is_flat)).map(|rest| (factors, rest)))
}

/// The terms, with the factors that are free of the variables multiplied into the sums beside them.
pub fn spread(f: &Expr, variables: &[Name]) -> Result<Vec<(Expr, Expr)>> {
    let mut terms = Vec::new();
    for term in f.terms().iter().filter(|term| !term.is_zero()) {
        let is_free = |factor: &Expr| variables.iter().all(|&x| factor.is_free_of(x));
        let (free, rest): (Vec<Expr>, Vec<Expr>) =
            term.factors().iter().cloned().partition(is_free);
        let (free, rest) = (Expr::product(free)?, Expr::product(rest)?);
        if rest.terms().len() == 1 {
            terms.push((free, rest));
            continue;
        }
        for (inner, part) in spread(&rest, variables)? {
            terms.push((free.times(&inner)?, part));
        }
    }
    Ok(terms)
}

/// With squares, symbols and exponentials taken out of roots as if they were positive.
pub fn formal(f: &Expr) -> Result<Expr> {
    f.rewrite(&|part| {
        let (base, exponent) = part.split_power();
        let is_root = exponent.as_rational().is_some_and(|ratio| !ratio.is_integer());
        if !is_root || base.is_constant() || base.as_symbol().is_some() {
            return Ok(part);
        }
        let Factors { constant, powers } = Factors::of(base)?;
        let (mut outside, mut inside) = (Expr::one(), constant);
        for (factor, count) in powers {
            let power = count.times(&exponent)?;
            if power.as_integer().is_some()
                || factor.as_symbol().is_some()
                || is_exponential(&factor)
            {
                outside = outside.times(&factor.pow(&power)?)?;
            } else {
                inside = inside.times(&factor.pow(&count)?)?;
            }
        }
        if outside.is_one() || inside.is_constant() && inside.looks_negative() {
            return Ok(part);
        }
        outside.times(&inside.cancel()?.pow(&exponent)?)
    })
}

/// A square root, no matter which.
pub fn some_sqrt(f: &Expr) -> Result<Expr> {
    let Factors { constant, powers } = Factors::of(f)?;
    let sign = if constant.looks_negative() { -1 } else { 1 };
    let (mut outside, mut sides) = ((calc(&constant) * sign).sqrt(), [calc(sign), calc(1)]);
    for (factor, count) in powers {
        let (is_below, size) = (count.looks_negative(), Function::Abs.of(&count)?);
        let pairs = Function::Floor.of(&size.scaled(&Rational::HALF.into())?)?;
        let side = &mut sides[usize::from(is_below)];
        *side = side.clone() * calc(&factor).pow(calc(size) - calc(&pairs) * 2);
        outside = outside * calc(&factor).pow(calc(pairs) * if is_below { -1 } else { 1 });
    }
    let [above, below] = sides.map(|side| side.expanded());
    let (above, below) = (above?, below?);
    // The two sides may both be negative, so they share the root.
    let root = match above.as_number() {
        Some(_) if !below.is_one() => {
            calc((calc(below) * above).expanded()).pow(Expr::ratio(-1, 2))
        }
        _ => (calc(above) / below).sqrt(),
    };
    (outside * root).done()
}

/// With fractions for its decimals.
pub fn exact(f: &Expr) -> Result<Expr> {
    f.rewrite(&|part| match part.as_number() {
        Some(number) if number.is_exact() => Ok(Number::with_decimal(number, false).into()),
        _ => Ok(part),
    })
}

/// With the constant terms of exponents taken out, and multiplied out: `2^(n + 1)` is `2*2^n`.
pub fn unshifted(f: &Expr, n: Name) -> Result<Expr> {
    let (atoms, hidden) = Atoms::hide(f)?;
    let mut sum = calc(0);
    for term in hidden.multiplied_out()?.terms() {
        let is_atom = |factor: &Expr| !atoms.restore(factor).is_ok_and(|it| it.is_free_of(n));
        let (varying, fixed): (Vec<Expr>, Vec<Expr>) =
            term.factors().iter().cloned().partition(is_atom);
        sum = sum
            + calc(atoms.restore(&Expr::product(varying)?)) * atoms.restore(&Expr::product(fixed)?);
    }
    sum.done()
}
