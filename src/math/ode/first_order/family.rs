//! From a first integral to the solutions, in the form that a course would give them.

use super::Slope;
use crate::math::calculus::basic::common_measure;
use crate::math::decide::Facts;
use crate::math::expr::Function::{Abs, Cos, Ln, Sin, Tan};
use crate::math::expr::{Expr, Line, Node};
use crate::math::ode::calc::calc;
use crate::math::ode::fit::value_at;
use crate::math::ode::forms::{Factors, leaves, lowest, short, spread, vanishes, without};
use crate::math::ode::isolate::isolate;

use crate::math::ode::solver::{Curve, Equation, Found, Logarithms, Solver};
use crate::math::simplify::split_rational;
use crate::math::{Name, Result, attempt};

impl Solver {
    /// A function of the first integral that is simpler, and from which `y` is more easily had.
    pub(super) fn normalised(&self, integral: &Expr, x: Name, y: Name) -> Result<Expr> {
        let is_root = |it: &Expr| {
            !it.is_free_of(y) && it.split_power().1.as_rational().is_some_and(|k| !k.is_integer())
        };
        let joined =
            if leaves(integral).iter().any(is_root) { Some(lowest(integral)?) } else { None };
        let is_better =
            |it: &Expr| it.factors().iter().any(is_root) && it.length() < integral.length();
        let integral = &joined.filter(is_better).unwrap_or_else(|| integral.clone());
        let mut terms = spread(integral, &[x, y])?;
        terms.retain(|term| !term.1.is_one());
        let logarithms = match &terms[..] {
            [(_, only)] if matches!(only.node(), Node::Call(_, inner) if inner.len() == 1) => {
                return self.normalised(only.children().next().unwrap_or(only), x, y);
            }
            [(_, only)] => Logarithms::of(&Ln.of(only)?, &[x, y])?,
            _ => Logarithms::of(integral, &[x, y])?,
        };
        if let Some(product) = self.as_product(&logarithms, y)? {
            return Ok(product);
        }
        if let [(_, only)] = &terms[..]
            && !only.any(&|part| part.argument_of(Ln).is_some())
        {
            return Ok(only.clone());
        }
        let mut terms = Vec::new();
        for (weight, part) in spread(&logarithms.rest, &[x, y])? {
            let part = part.rewrite(&|inner| match inner.node() {
                Node::Call(..) if !inner.is_constant() => inner.map_children(short),
                _ => Ok(inner),
            })?;
            terms.push(weight.times(&short(&part)?)?);
        }
        for (base, weight) in &logarithms.terms {
            terms.push(weight.times(&Facts::in_force().evaluate(&Ln.of(&Abs.of(base)?)?)?)?);
        }
        let (sum, mut weights) = (Expr::sum(terms)?, Vec::new());
        let is_mixed = sum.terms().iter().any(|term| !term.is_free_of(x) && !term.is_free_of(y));
        for term in sum.terms().iter().filter(|term| is_mixed || !term.is_free_of(y)) {
            weights.push(Expr::from(split_rational(term)?.0));
        }
        let Some(measure) = common_measure(&weights)?.and_then(|it| it.as_rational()) else {
            return Ok(sum);
        };
        let are_negative =
            sum.terms().iter().all(|term| term.is_free_of(y) || term.looks_negative());
        sum.scaled(&(if are_negative { -measure.abs() } else { measure.abs() }).recip()?.into())
    }

    /// `exp` of a multiple, if `y` is only in the logarithms. Its simplest factor is put above the bar.
    fn as_product(&self, logarithms: &Logarithms, y: Name) -> Found<Expr> {
        const HIGHEST_POWER: usize = 30;
        let mut own: Vec<&(Expr, Expr)> =
            logarithms.terms.iter().filter(|it| !it.0.is_free_of(y)).collect();
        let Some(simplest) = (0..own.len()).min_by_key(|&place| own[place].0.size()) else {
            return Ok(None);
        };
        own.swap(0, simplest);
        let mut weights: Vec<Expr> = own.iter().map(|term| term.1.clone()).collect();
        let measure = common_measure(&weights)?.filter(|_| logarithms.rest.is_free_of(y));
        let Some(measure) = measure else { return Ok(None) };
        let product = self.exponential(&logarithms.scaled(&measure.recip()?)?)?;
        weights.extend(logarithms.terms.iter().map(|term| term.1.clone()));
        if let Some(finer) = common_measure(&weights)?.filter(|finer| *finer != measure)
            && attempt(isolate(&product, &Expr::symbol("#c".into()), y, &[]))?
                .flatten()
                .is_none_or(|all| all.len() > 1)
        {
            let whole = logarithms.scaled(&finer.recip()?)?;
            let is_small = |it: &Expr| {
                it.as_integer()
                    .and_then(|n| n.abs().to())
                    .is_some_and(|n: usize| n <= HIGHEST_POWER)
            };
            if whole.terms.iter().all(|term| is_small(&term.1)) && own.len() > 1 {
                return self.exponential(&whole).map(Some);
            }
        }
        Ok(Some(product))
    }

    /// The curves on which the first integral is constant, and the solutions that are not among them.
    pub(super) fn families(
        &mut self,
        equation: &Equation,
        slope: &Slope,
        integral: &Expr,
    ) -> Found<Vec<Curve>> {
        let Slope { x, y, .. } = *slope;
        let constant = self.constants(1, &equation.residual.plus(integral)?)[0];
        let mut level = self.normalised(integral, x, y)?;
        let plain = Line::equation(integral, &Expr::symbol(constant));
        let mut start = None;
        if self.anchored(x).is_some() && self.anchored(y).is_some() {
            let local = level.rewrite(&|part| match part.argument_of(Abs) {
                Some(inner) if self.local_sign(inner)?.is_some() => self.oriented(inner),
                _ => Ok(part),
            })?;
            let local = attempt(in_half_tangent(&local, y))?.flatten().unwrap_or(local);
            start = attempt(value_at(&local, &self.anchor))?
                .filter(|it| !it.any(&Expr::is_complex_constant));
            level = if start.is_some() { local } else { level };
        }
        let general = implicit(&level, &Expr::symbol(constant), x, y)?;
        self.state("So {}.", vec![plain.clone()]);
        self.step("simplify, with a new constant", &[], plain, general.line());
        let height = start.as_ref().map_or(Ok(Expr::symbol(constant)), short)?;
        let curve = implicit(&level, &height, x, y)?;
        if start.is_some() {
            self.step(
                "the initial point gives {} = {}",
                &[&Expr::symbol(constant), &height],
                general.line(),
                curve.line(),
            );
        }
        let mut curves = self.resolved(equation, curve, start.is_some())?;
        // With its constant still a symbol, the judge can use the curve's own equation.
        if curves.is_none()
            && start.is_some()
            && let Some(family) = self.confirmed(equation, general, true)?
        {
            curves = Some(vec![family.substituted(&[(constant, height)])?]);
        }
        let Some(mut curves) = curves else { return Ok(None) };
        for other in self.exceptional(equation, &self.suspects(&level, slope)?)? {
            let is_wanted = start.is_none() || self.passes_start(&other, x, y)?;
            if is_wanted && !self.is_among(&other, &curves, &level, constant, slope)? {
                self.state(
                    "{} is a solution too, which the steps above pass over.",
                    vec![other.line()],
                );
                curves.push(other);
            }
        }
        Ok(Some(curves))
    }

    fn passes_start(&self, curve: &Curve, x: Name, y: Name) -> Result<bool> {
        let point: Vec<_> =
            self.anchor.iter().filter(|own| own.0 == x || own.0 == y).cloned().collect();
        attempt(value_at(&curve.difference()?, &point))?.map_or(Ok(false), |gap| vanishes(&gap))
    }

    /// The curve as explicit branches if they can all be confirmed, and else as it is.
    pub(super) fn resolved(
        &mut self,
        equation: &Equation,
        curve: Curve,
        is_pinned: bool,
    ) -> Found<Vec<Curve>> {
        let Equation { x, y, .. } = *equation;
        let near = if is_pinned { self.anchor.clone() } else { Vec::new() };
        let values = match curve.right.is_free_of(y) {
            true => isolate(&curve.left, &curve.right, y, &near),
            false => isolate(&curve.difference()?, &Expr::zero(), y, &near),
        };
        let mut branches = Some(Vec::new());
        for value in attempt(values)?.flatten().unwrap_or_default() {
            let branch = Curve::explicit(y, self.polished(&value)?);
            if is_pinned && !self.passes_start(&branch, x, y)? {
                continue;
            }
            branches = branches.zip(self.confirmed(equation, branch, is_pinned)?).map(
                |(mut all, branch)| {
                    all.push(branch);
                    all
                },
            );
        }
        if let Some(branches) = branches.filter(|all| !all.is_empty()) {
            let lines = Line::Either(branches.iter().map(Curve::line).collect()).plain();
            self.step("solve for {}", &[&Expr::symbol(y)], curve.line(), lines);
            return Ok(Some(branches));
        }
        Ok(self.confirmed(equation, curve, true)?.map(|curve| vec![curve]))
    }

    /// What was divided by on the way, or is 0 where the first integral has no value.
    pub(super) fn suspects(&self, level: &Expr, slope: &Slope) -> Result<Vec<Expr>> {
        let mut suspects = Vec::new();
        for f in [level, &slope.f] {
            suspects.extend(f.restrictions()?.into_iter().map(|condition| condition.0));
        }
        for f in [&slope.f, &slope.written[0]] {
            let factors = attempt(Factors::of(f))?.map(|factors| factors.above());
            suspects.extend(factors.into_iter().flatten().filter(|g| g.is_free_of(slope.x)));
        }
        if !slope.written[1].is_free_of(slope.y) {
            suspects.push(slope.written[1].clone());
        }
        let below = Factors::of(&level.derivative(slope.y)?).map(|it| it.powers);
        let below = attempt(below)?.into_iter().flatten().filter(|it| it.1.looks_negative());
        suspects.extend(below.map(|power| power.0));
        Ok(suspects)
    }

    /// Whether some value of the constant makes it one of the curves.
    fn is_among(
        &self,
        other: &Curve,
        curves: &[Curve],
        level: &Expr,
        constant: Name,
        slope: &Slope,
    ) -> Result<bool> {
        let Some(value) = other.value(slope.y) else {
            return Ok(level.factors().contains(&other.left)
                && curves.iter().all(|it| it.value(slope.y).is_none()));
        };
        let height =
            attempt(level.substitute(slope.y, value).and_then(|it| without(&it, slope.x)))?;
        let Some(height) = height.flatten() else { return Ok(false) };
        for curve in curves {
            let gap = calc(curve.difference()).at(constant, &height).at(slope.y, value).done();
            if attempt(gap.and_then(|gap| vanishes(&gap)))? == Some(true) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// `level = height`, with what holds only `x` on the right, and without a denominator if it is a product.
fn implicit(level: &Expr, height: &Expr, x: Name, y: Name) -> Result<Curve> {
    if level.terms().len() > 1 {
        let (free, own): (Vec<Expr>, Vec<Expr>) =
            level.terms().iter().cloned().partition(|it| it.is_free_of(y));
        let left = Expr::sum(own)?;
        return Ok(match left.is_free_of(x) {
            true => Curve::new(left, height.minus(&Expr::sum(free)?)?),
            false => Curve::new(level.clone(), height.clone()),
        });
    }
    let (free, own) = level.split_free(y)?;
    if own.is_free_of(x) {
        return Ok(Curve::new(own, height.over(&free)?));
    }
    let is_below = |factor: &Expr| factor.split_power().1.looks_negative();
    let (below, above): (Vec<Expr>, Vec<Expr>) =
        level.factors().iter().cloned().partition(is_below);
    Ok(Curve::new(Expr::product(above)?, height.over(&Expr::product(below)?)?))
}

/// With the sine and the cosine of the one angle that holds `y` in the tangent of its half, from which `y` can be had.
fn in_half_tangent(level: &Expr, y: Name) -> Found<Expr> {
    let sines = level.parts(&|part| part.argument_of(Sin).is_some() && !part.is_free_of(y));
    let Some(angle) = sines.first().and_then(|sine| sine.argument_of(Sin)) else { return Ok(None) };
    let (t, cosine) = (Name::new("#t"), Cos.of(angle)?);
    if !level.any(&|part| *part == cosine) {
        return Ok(None);
    }
    let norm = calc(t).pow(2) + 1;
    let plain = level
        .replace(&sines[0], &(calc(t) * 2 / norm.clone()).done()?)?
        .replace(&cosine, &((calc(1) - calc(t).pow(2)) / norm).done()?)?;
    if !plain.is_free_of(y) {
        return Ok(None);
    }
    let plain = lowest(&plain)?;
    let has_square = plain.any(&|part| part.split_power() == (&Expr::symbol(t), Expr::from(2)));
    let tangent = (calc(angle) / 2).then(Tan);
    (!has_square).then(|| calc(plain).at(t, tangent).done()).transpose()
}
