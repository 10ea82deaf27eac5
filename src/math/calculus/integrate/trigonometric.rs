//! Circular and hyperbolic functions: identities, substitutions that remove them, and ones that bring them in.

use super::domain::Domain;
use super::inversion::{USUAL_NAMES, solved};
use super::search::{Found, Search};
use super::surds::{self, radicands};
use crate::math::Ordered;
use crate::math::attempt;
use crate::math::calculus::basic::{self, as_linear, distributed, half, sum_of};
use crate::math::calculus::factored::compact;
use crate::math::calculus::harmonics::{CIRCULAR, Family, HYPERBOLIC};
use crate::math::calculus::poly::Poly;
use crate::math::expr::Function::{self, *};
use crate::math::expr::size;
use crate::math::expr::{Expr, Node};
use crate::math::{Name, Result};

pub fn integrate(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    search.first([CIRCULAR, HYPERBOLIC], |search, family| in_family(search, f, on, family))
}

fn in_family(search: &mut Search, f: &Expr, on: &Domain, family: Family) -> Found {
    let (x, marker) = (on.x, Name::new("s'"));
    let plain = family.in_sines(f, x)?;
    let angles = family.angles(&plain, x);
    if angles.is_empty()
        || angles.iter().any(|angle| !matches!(as_linear(angle, x), Ok(Some(_))))
        || !plain.is_modest()
    {
        return Ok(None);
    }
    let is_polynomial_in_waves =
        |f: &Expr| is_polynomial_in(f, &|part| family.angle(part, x).is_some());
    let marked = |function: Function, angle: &Expr| {
        Expr::apply(marker, vec![function.of(&angle.substitute(x, &Expr::symbol(marker))?)?])
    };
    let is_pure = family.map_waves(&plain, x, &marked)?.is_free_of(x);
    // A polynomial in waves becomes a sum of waves, unless an odd power invites a substitution.
    if is_polynomial_in_waves(&plain) {
        let has_odd_power = plain
            .factors()
            .iter()
            .any(|it| it.split_power().1.as_integer().is_some_and(|n| !n.is_even()));
        let is_monomial =
            plain.factors().iter().all(|factor| family.angle(factor.split_power().0, x).is_some());
        if !(is_monomial && angles.len() == 1 && has_odd_power) {
            let same = family.linearised(&plain, x)?;
            let is_new = same != plain.multiplied_out()?;
            return if is_new {
                search.rewritten("products and powers of sines and cosines as sums", f, &same, on)
            } else {
                Ok(None)
            };
        }
    }
    // Several angles become one.
    if angles.len() > 1 {
        let Some(same) = family.unified(&plain, x)? else { return Ok(None) };
        return search.rewritten(
            "multiple-angle formulas",
            f,
            &if is_pure { same } else { compact(&same, x)? },
            on,
        );
    }
    if !is_pure {
        return Ok(None);
    }
    // Bioche's rules: substitute a function whose symmetry the integrand has, the simplest first.
    let change = Change { family, angle: &angles[0], plain: &plain, u: on.fresh(USUAL_NAMES) };
    let (mut symmetric, mut others) = (Vec::new(), Vec::new());
    for function in [family.cos, family.sin, family.tan] {
        if change.is_symmetric(function, on)? {
            search.effort.spend(2 * f.size())?;
            symmetric.extend(
                attempt(change.integrand(function, 1, on))?.map(|integrand| (function, integrand)),
            );
        } else if family == CIRCULAR && !radicands(&plain, x).is_empty() {
            others.push(function);
        }
    }
    symmetric.order_by_key(|(_, integrand)| {
        (
            radicands(integrand, change.u).len(),
            integrand.split_free(change.u).map_or(0, |it| it.1.size()),
        )
    });
    if let Some(found) = search.first(symmetric, |search, (function, integrand)| {
        change.run(search, f, on, function, &integrand)
    })? {
        return Ok(Some(found));
    }
    // Without a symmetry, the other function is a root whose sign is constant on intervals.
    let by_cases = search.first(others, |search, function| {
        let other = if function == Cos { Sin } else { Cos }.of(change.angle)?;
        search.for_each_sign(&other, on, |search, sign, on| {
            search.effort.spend(2 * f.size())?;
            let integrand = change.integrand(function, sign, on)?;
            let is_progress = radicands(&integrand, change.u).len() <= radicands(&plain, x).len();
            if is_progress { change.run(search, f, on, function, &integrand) } else { Ok(None) }
        })
    })?;
    if by_cases.is_some() || family == HYPERBOLIC {
        Ok(by_cases)
    } else {
        change.by_half_angle(search, f, on)
    }
}

/// Whether the parts that pass the test occur only in sums, products and natural powers.
fn is_polynomial_in(f: &Expr, test: &impl Fn(&Expr) -> bool) -> bool {
    match f.node() {
        Node::Sum(parts) | Node::Product(parts) => {
            parts.iter().all(|part| is_polynomial_in(part, test))
        }
        Node::Power(base, exponent) if exponent.as_integer().is_some_and(|n| n.is_positive()) => {
            is_polynomial_in(base, test)
        }
        _ => test(f) || !f.any(test),
    }
}

/// A change of variable in a function of the sine and the cosine of one angle.
struct Change<'a> {
    family: Family,
    angle: &'a Expr,
    plain: &'a Expr,
    u: Name,
}

impl Change<'_> {
    fn with_waves(&self, sin: &Expr, cos: &Expr, x: Name) -> Result<Expr> {
        self.family.map_waves(self.plain, x, &|function, _| {
            Ok(if function == self.family.sin { sin } else { cos }.clone())
        })
    }

    /// Bioche's rules: whether `f dx` keeps its value under the reflection that leaves `function` alone.
    fn is_symmetric(&self, function: Function, on: &Domain) -> Result<bool> {
        let wave = |own: Function| {
            own.of(self.angle)?.scaled(&if own == function { 1 } else { -1 }.into())
        };
        let mirrored =
            attempt(self.with_waves(&wave(self.family.sin)?, &wave(self.family.cos)?, on.x))?;
        let wanted =
            if function == self.family.tan { self.plain.clone() } else { self.plain.negated()? };
        Ok(mirrored.is_some_and(|mirrored| on.agree(&wanted, &mirrored)))
    }

    /// The quadratic in `u = function(angle)` that is a square, and what it is the square of.
    fn square(&self, function: Function, angle: &Expr) -> Result<(Expr, Expr)> {
        let (Family { sin, cos, sign, .. }, square) = (self.family, Expr::symbol(self.u).square()?);
        Ok(match function {
            _ if function == sin => {
                (Expr::one().minus(&square.scaled(&sign.into())?)?, cos.of(angle)?)
            }
            _ if function == cos => {
                (Expr::one().minus(&square)?.scaled(&sign.into())?, sin.of(angle)?)
            }
            _ => (Expr::one().plus(&square.scaled(&sign.into())?)?, cos.of(angle)?.recip()?),
        })
    }

    fn integrand(&self, function: Function, sign: i32, on: &Domain) -> Result<Expr> {
        let (u, square) = (Expr::symbol(self.u), self.square(function, self.angle)?.0);
        let root = square.sqrt()?.scaled(&sign.into())?;
        let (sin, cos, slope) = match function {
            _ if function == self.family.sin => (u, root.clone(), root),
            _ if function == self.family.cos => {
                (root.clone(), u, root.scaled(&(-self.family.sign).into())?)
            }
            _ => (u.over(&root)?, root.recip()?, square),
        };
        let integrand = self
            .with_waves(&sin, &cos, on.x)?
            .over(&slope.times(&self.angle.derivative(on.x)?)?)?;
        surds::simplified(&integrand, &on.mapped(self.u, &function.of(self.angle)?))
    }

    fn run(
        &self,
        search: &mut Search,
        f: &Expr,
        on: &Domain,
        function: Function,
        integrand: &Expr,
    ) -> Found {
        let g = function.of(self.angle)?;
        let Some(found) =
            search.substituted("substitution {} = {}", f, on, (self.u, &g), integrand)?
        else {
            return Ok(None);
        };
        search.put_back((self.u, &g), &found, self.back(&found, function, self.angle)?)
    }

    fn by_half_angle(&self, search: &mut Search, f: &Expr, on: &Domain) -> Found {
        let (u, angle) = (Expr::symbol(self.u), half(self.angle)?);
        let (g, square) = (Tan.of(&angle)?, Expr::one().plus(&u.square()?)?);
        let (sin, cos) =
            (u.plus(&u)?.over(&square)?, Expr::one().minus(&u.square()?)?.over(&square)?);
        let integrand =
            self.with_waves(&sin, &cos, on.x)?.over(&square.times(&angle.derivative(on.x)?)?)?;
        let integrand = surds::simplified(&integrand, &on.mapped(self.u, &g))?;
        let Some(found) = search.substituted(
            "Weierstrass substitution {} = {}",
            f,
            on,
            (self.u, &g),
            &integrand,
        )?
        else {
            return Ok(None);
        };
        search.put_back((self.u, &g), &found, self.back(&found, Tan, &angle)?)
    }

    /// Puts the function back for `u`, using the Pythagorean identity, and without the jumps of `atan(tan(…))`.
    fn back(&self, found: &Expr, function: Function, angle: &Expr) -> Result<Expr> {
        let ((square, root), u) = (self.square(function, angle)?, self.u);
        let is_fraction = |term: &Expr| {
            basic::is_rational(term, u) && term.any(&|it| it.terms().len() > 1 && !it.is_free_of(u))
        };
        let (fractions, mut terms): (Vec<Expr>, Vec<Expr>) =
            distributed(found)?.terms().iter().cloned().partition(is_fraction);
        let fractions = Expr::sum(fractions)?;
        let is_product_of_waves = |it: &Expr| {
            it.any(&|part| part.plus(&square).is_ok_and(|sum| sum.is_zero()) || *part == square)
        };
        let joined = attempt(compact(&fractions, u))?
            .filter(|it| it.size() < fractions.size() || is_product_of_waves(it));
        terms.push(joined.unwrap_or(fractions));
        sum_of(terms, |term| {
            let (constant, rest) = term.split_free(u)?;
            if let (Tan, Some(inner)) = (function, rest.argument_of(Atan))
                && let Some((a, b)) = as_linear(inner, u)?
                && let Some(unwound) = unwound(&a, &b, angle)?
            {
                return constant.times(&unwound);
            }
            let term = term
                .replace(&square, &root.square()?)?
                .replace(&square.negated()?, &root.square()?.negated()?)?;
            term.substitute(u, &function.of(angle)?)
        })
    }
}

/// A continuous function that differs from `atan(a tan θ + b)` by a step function, after Jeffrey.
///
/// For `a > 0` that is the argument of `e^iθ (1 + w e^-2iθ)` plus a constant, with `w = (1 - a + ib)/(1 + a + ib)`.
fn unwound(a: &Expr, b: &Expr, angle: &Expr) -> Result<Option<Expr>> {
    match a.sign()? {
        Some(sign) if sign.is_lt() => {
            return unwound(&a.negated()?, &b.negated()?, angle)?
                .map(|it| it.negated())
                .transpose();
        }
        Some(_) => {}
        None => return Ok(None),
    }
    let norm = a.plus(&Expr::one())?.square()?.plus(&b.square()?)?;
    let (re, im) =
        (Expr::one().minus(&a.square()?)?.plus(&b.square()?)?, a.times(b)?.scaled(&2.into())?);
    let (sin, cos) = (Sin.of(&angle.plus(angle)?)?, Cos.of(&angle.plus(angle)?)?);
    let above = im.times(&cos)?.minus(&re.times(&sin)?)?;
    let below = Expr::sum([norm, re.times(&cos)?, im.times(&sin)?])?;
    angle.plus(&Atan.of(&above.over(&below)?.cancel()?)?).map(Some)
}

/// `x^m (c + d x²)^(n/2)` with `c > 0` and an even `m` is what a course meets with a sine or a tangent.
pub fn for_radical(search: &mut Search, f: &Expr, on: &Domain) -> Found {
    let [(square, 2)] = &radicands(f, on.x)[..] else { return Ok(None) };
    let Some(q) = Poly::of(square, on.x)?.filter(|q| q.degree() == 2 && q.coefficient(1).is_zero())
    else {
        return Ok(None);
    };
    let is_even_power = |it: &Expr| {
        it.split_power().1.as_integer().is_some_and(|n| n.is_even() && n.abs() <= 2.into())
    };
    let is_simple = |factor: &Expr| match factor.split_power() {
        (base, exponent) if base == square => {
            exponent.as_rational().is_some_and(|it| it.numerator().abs() <= 3.into())
        }
        (base, _) => base.as_symbol().is_some() && is_even_power(factor),
    };
    let ratio = q.leading().over(&q.coefficient(0))?;
    if !f.factors().iter().all(is_simple)
        || !q.coefficient(0).is_proved_positive()
        || !ratio.is_constant()
    {
        return Ok(None);
    }
    let falls_fast =
        size::degree(f) > 2 && f.factors().iter().all(|it| it.split_power().1.looks_negative());
    match on.is_negative(&ratio) {
        true if *f != square.sqrt()?.recip()? => {
            by_inverse(search, f, on, Asin, &ratio.negated()?.sqrt()?.times(&on.variable())?)
        }
        false if falls_fast => {
            by_inverse(search, f, on, Atan, &ratio.sqrt()?.times(&on.variable())?)
        }
        _ => Ok(None),
    }
}

/// Trigonometric substitution: the new variable is `function(inner)`, an inverse function.
pub fn by_inverse(
    search: &mut Search,
    f: &Expr,
    on: &Domain,
    function: Function,
    inner: &Expr,
) -> Found {
    let (name, g, one) = (on.fresh(&["t", "s"]), function.of(inner)?, Expr::one());
    let (t, family) = (Expr::symbol(name), if function == Asinh { HYPERBOLIC } else { CIRCULAR });
    let Some(inverse) = solved(&g, &t, on)? else { return Ok(None) };
    let square = if matches!(function, Asin | Acos) {
        one.minus(&inner.square()?)?
    } else {
        one.plus(&inner.square()?)?
    };
    let root = square.sqrt()?;
    let (sin, cos, root_in_t) = match function {
        Acos => (root, inner.clone(), Sin.of(&t)?),
        Atan => (inner.over(&root)?, root.recip()?, Cos.of(&t)?.recip()?),
        _ => (inner.clone(), root, family.cos.of(&t)?),
    };
    let by_identity = |part: Expr| {
        let Node::Power(base, exponent) = part.node() else { return Ok(part) };
        let is_candidate =
            base.terms().len() > 1 && base.is_modest() && exponent.as_number().is_some();
        match is_candidate
            .then(|| base.over(&square)?.cancel())
            .transpose()?
            .filter(Expr::is_constant)
        {
            Some(scale) => scale.pow(exponent)?.times(&root_in_t.pow(&exponent.plus(exponent)?)?),
            None => Ok(part),
        }
    };
    let integrand = f
        .replace(&g, &t)?
        .rewrite(&by_identity)?
        .substitute(on.x, &inverse)?
        .times(&inverse.derivative(name)?)?;
    let integrand = family.in_sines(&integrand, name)?;
    let Some(found) =
        search.substituted("trigonometric substitution {} = {}", f, on, (name, &g), &integrand)?
    else {
        return Ok(None);
    };
    let expanded = family.with_angle(&family.in_sines(&found, name)?, name, &t)?;
    let algebraic =
        expanded.replace(&family.sin.of(&t)?, &sin)?.replace(&family.cos.of(&t)?, &cos)?;
    search.put_back((name, &g), &found, surds::normalised(&algebraic.substitute(name, &g)?, on)?)
}
