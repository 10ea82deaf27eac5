//! Equations of the first order that are not linear in the derivative: Clairaut's, d'Alembert's and others.

use super::{METHODS, Slope};
use crate::math::calculus::basic::is_rational;
use crate::math::expr::{Expr, Kernels, Line};
use crate::math::ode::calc::calc;
use crate::math::ode::forms::{Factors, formal, fraction, lowest, short, vanishes};
use crate::math::ode::isolate::isolate;
use crate::math::ode::sample::seems_free_of;
use crate::math::ode::solver::{Curve, Equation, Found, Solver};
use crate::math::simplify::map_surface;
use crate::math::{Name, Result, attempt};

/// Elimination stops at this product of degrees.
const HIGHEST_ELIMINANT: usize = 40;

/// What is 0 wherever both are for some `p`, if both are rational in it.
fn resultant(f: &Expr, g: &Expr, p: Name) -> Found<Expr> {
    if !is_rational(f, p) || !is_rational(g, p) {
        return Ok(None);
    }
    let mut kernels = Kernels::new([Expr::symbol(p)]);
    let (f, g) = (kernels.fraction(f)?.numerator, kernels.fraction(g)?.numerator);
    if f.degree(0) * g.degree(0) > HIGHEST_ELIMINANT {
        return Ok(None);
    }
    kernels.expr(&f.resultant(&g, 0)?).map(Some)
}

fn values_of(f: &Expr, name: Name) -> Result<Vec<Expr>> {
    Ok(attempt(isolate(f, &Expr::zero(), name, &[]))?.flatten().unwrap_or_default())
}

type Method = fn(&mut Solver, &Equation) -> Found<Vec<Curve>>;

impl Solver {
    pub(super) fn unsolved(&mut self, equation: &Equation) -> Found<Vec<Curve>> {
        let (&Equation { x, y, .. }, f) = (equation, &equation.residual);
        let mut methods: [Method; 7] = [
            |solver, equation| solver.by_differentiation(equation, equation.y, false),
            |solver, equation| solver.by_differentiation(equation, equation.x, false),
            |solver, equation| solver.in_power(equation, 2),
            |solver, equation| solver.in_power(equation, 3),
            Self::by_branches,
            |solver, equation| solver.by_differentiation(equation, equation.y, true),
            |solver, equation| solver.by_differentiation(equation, equation.x, true),
        ];
        let slopes = values_of(f, y.primed(1))?;
        let separates = |slope: &Expr| {
            (calc(slope).slope(x) / slope)
                .done()
                .is_ok_and(|rate| seems_free_of(&rate, y) != Some(false))
        };
        let is_pure = slopes.len() == 1 || slopes.iter().all(separates);
        if is_pure {
            methods[..5].rotate_right(1);
        }
        for method in methods {
            let Some(mut curves) = self.trying(&|solver| method(solver, equation))? else {
                continue;
            };
            // On an envelope, two of the slopes that the equation allows are one.
            let double = attempt(resultant(f, &f.derivative(y.primed(1))?, y.primed(1)))?.flatten();
            for singular in self.exceptional(equation, &Vec::from_iter(double))? {
                if curves.iter().all(|known| known.line() != singular.line()) {
                    self.state(
                        "Where two of the slopes coincide, there is the singular solution {}.",
                        vec![singular.line()],
                    );
                    curves.push(singular);
                }
            }
            return Ok(Some(curves));
        }
        Ok(None)
    }

    fn by_branches(&mut self, equation: &Equation) -> Found<Vec<Curve>> {
        let p = Expr::symbol(equation.y.primed(1));
        let mut slopes = values_of(&equation.residual, equation.y.primed(1))?;
        slopes.retain(|slope| !slope.any(&Expr::is_complex_constant));
        let lines = Line::Either(slopes.iter().map(|slope| Line::equation(&p, slope)).collect());
        self.step("solve for the derivative", &[], equation.line(), lines.plain());
        let mut curves = Vec::new();
        for slope in &slopes {
            let branch = equation.with(p.minus(&formal(slope)?)?);
            let Some(own) = self.first_order(&branch)? else { return Ok(None) };
            curves.extend(own);
        }
        Ok((!curves.is_empty()).then_some(curves))
    }

    /// With a power of `y` as the unknown, if the equation is then linear in that.
    fn in_power(&mut self, equation: &Equation, degree: i64) -> Found<Vec<Curve>> {
        let (&Equation { x, y, .. }, exponent) = (equation, Expr::ratio(1, degree));
        let power = calc(y).pow(Expr::from(degree)).done()?;
        let v = self.standing_for("v", &power)?;
        let root = calc(v).pow(exponent);
        let values =
            [(y, root.clone().done()?), (y.primed(1), (root.slope(v) * v.primed(1)).done()?)];
        let residual = fraction(&equation.residual.substitute_all(&values)?.multiplied_out()?)?.0;
        let own =
            Factors::of(&residual)?.above().into_iter().find(|it| !it.is_free_of(v.primed(1)));
        let Some(residual) = own
            .filter(|it| it.coefficients(v).is_ok_and(|all| all.is_some_and(|all| all.len() <= 2)))
        else {
            return Ok(None);
        };
        let inner = Equation { x, y: v, residual };
        self.step("put {} = {}", &[&Expr::symbol(v), &power], equation.line(), inner.line());
        let (Some(found), mut curves) = (self.solve(&inner)?, Vec::new()) else { return Ok(None) };
        for curve in found {
            let curve = curve.substituted(&[(v, power.clone())])?;
            if self.constants_in(&curve.difference()?).is_empty() {
                curves.extend(self.exceptional(equation, &[curve.difference()?])?);
            } else {
                let Some(own) = self.resolved(equation, curve, false)? else { return Ok(None) };
                curves.extend(own);
            }
        }
        Ok(Some(curves))
    }

    /// Solves for `y` or for `x`, and differentiates. That gives an equation for the slope `p`, which is eliminated.
    /// Roots make that equation hard, so they must be asked for.
    fn by_differentiation(
        &mut self,
        equation: &Equation,
        solved: Name,
        with_roots: bool,
    ) -> Found<Vec<Curve>> {
        let (&Equation { x, y, .. }, p) = (equation, self.fresh("p"));
        let f = equation.residual.substitute(y.primed(1), &Expr::symbol(p))?;
        let (other, speed) = if solved == y { (x, calc(p)) } else { (y, calc(1) / p) };
        let (constant, mut curves) = (self.constants(1, &f)[0], Vec::new());
        let branches = values_of(&f, solved)?;
        let has_roots = branches.len() > 1;
        for g in branches {
            let (g, symbols) = (short(&g)?, [p, y.primed(1), solved].map(Expr::symbol));
            let line = Line::equation(&symbols[2], &g);
            self.step(
                "write {} for {}, and solve for {}",
                &symbols.each_ref(),
                equation.line(),
                line.clone(),
            );
            // Differentiating `solved = g` gives `below * dp = above * d(other)`.
            let (above, below) =
                ((speed.clone() - calc(&g).slope(other)).done()?, g.derivative(p)?);
            let mut suspects = vec![below.clone()];
            if vanishes(&above)? {
                self.say(
                    "This is Clairaut's equation. Differentiating it leaves a product: the slope \
                     is constant, which gives a family of lines, or {} is 0, which gives their \
                     envelope.",
                    &[&below],
                );
                let lines =
                    Curve::new(symbols[2].clone(), g.substitute(p, &Expr::symbol(constant))?);
                let Some(own) = self.resolved(equation, lines, false)? else { return Ok(None) };
                curves.extend(own);
            } else if has_roots != with_roots {
                return Ok(None);
            } else {
                let slope = Slope::new(other, p, &above.over(&below)?)?;
                self.step("differentiate by {}", &[&Expr::symbol(other)], line, slope.line());
                let Some(integral) = self.first_integral(&slope, METHODS.len())? else {
                    return Ok(None);
                };
                let level = self.normalised(&integral, other, p)?;
                self.say(
                    "So {} is a constant, and with the equation itself that eliminates {}.",
                    &[&level, &symbols[0]],
                );
                let Some(own) = self.eliminated(equation, &f, &level, p, constant)? else {
                    return Ok(None);
                };
                curves.extend(own);
                suspects.extend(self.suspects(&level, &slope)?.into_iter().chain([above]));
            }
            // What was divided by on the way may vanish along further solutions.
            let mut relations = Vec::new();
            for suspect in suspects {
                for factor in
                    attempt(Factors::of(&suspect))?.map(|it| it.above()).unwrap_or_default()
                {
                    for value in values_of(&factor, p)? {
                        relations.extend(attempt((calc(solved) - calc(&g).at(p, value)).done())?);
                    }
                }
            }
            for special in self.exceptional(equation, &relations)? {
                self.state(
                    "A factor of the differentiated equation gives the further solution {}.",
                    vec![special.line()],
                );
                curves.push(special);
            }
        }
        Ok((!curves.is_empty()).then_some(curves))
    }

    /// The curves on which `f = 0` and `level = constant` have a common `p`.
    fn eliminated(
        &mut self,
        equation: &Equation,
        f: &Expr,
        level: &Expr,
        p: Name,
        constant: Name,
    ) -> Found<Vec<Curve>> {
        let mut candidates: Vec<Vec<Expr>> = Vec::new();
        for power in 1..=4 {
            let raised = lowest(&lowest(level)?.pow(&power.into())?.multiplied_out()?)?;
            if is_rational(&raised, p) {
                let found = attempt(resultant(f, &(calc(raised) - constant).done()?, p))?.flatten();
                let factors = found.map(|it| Factors::of(&it)).transpose()?.map(|it| it.above());
                candidates.extend(factors.map(|mut all| {
                    all.retain(|it| !it.is_free_of(constant) && !it.is_free_of(equation.y));
                    all
                }));
                break;
            }
        }
        let height = (calc(level) - constant).done()?;
        for (source, target) in [(&height, f), (f, &height)] {
            let inserted = |value: Expr| {
                map_surface(&target.substitute(p, &short(&value)?)?, &|leaf| {
                    leaf.map_children(short)
                })
            };
            let values = values_of(source, p)?.into_iter().map(inserted);
            candidates.extend(attempt(values.collect())?);
        }
        for relations in candidates {
            let mut curves = Vec::new();
            for relation in relations {
                let sides = match relation.derivative(constant)?.as_number() {
                    Some(_) => calc(&relation).at(constant, 0).done()?,
                    None => relation.clone(),
                };
                let curve = Curve::new(sides.clone(), sides.minus(&relation)?);
                curves.extend(
                    self.trying(&|solver| solver.resolved(equation, curve.clone(), false))?
                        .into_iter()
                        .flatten(),
                );
            }
            if !curves.is_empty() {
                return Ok(Some(curves));
            }
        }
        Ok(None)
    }
}
