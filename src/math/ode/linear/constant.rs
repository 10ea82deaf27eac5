//! Constant coefficients, for derivatives and for shifts alike.

use crate::math::expr::Function::{Atan2, Cos, Im, Re, Sin};
use crate::math::expr::{Expr, Line, Signs};
use crate::math::ode::ansatz::{applied, combination, weights};
use crate::math::ode::calc::calc;
use crate::math::ode::forms::{short, some_sqrt};
use crate::math::ode::solver::{Found, Solver};
use crate::math::ode::waves::Wave;
use crate::math::solve::roots_of;
use crate::math::{Error, Name, Result};

/// The step that an operator is a polynomial in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Advance {
    Derivative,
    Shift,
}

impl Advance {
    pub fn applied(self, operator: &[Expr], f: &Expr, x: Name) -> Result<Expr> {
        if self == Self::Derivative {
            return applied(operator, f, x);
        }
        let shifted = (0..operator.len()).map(|k| calc(f).at(x, calc(x) + k).done());
        combination(operator, &shifted.collect::<Result<Vec<_>>>()?)
    }

    /// The polynomials of a wave after one step.
    fn moved(self, wave: &Wave, [a, b]: &[Expr; 2], x: Name) -> Result<[Expr; 2]> {
        let turn = wave.angle.derivative(x)?;
        let (own, cross) = match self {
            Self::Derivative => (wave.rate(x)?, turn),
            Self::Shift => {
                let ratio = wave.ratio(x)?;
                (ratio.times(&Cos.of(&turn)?)?, ratio.times(&Sin.of(&turn)?)?)
            }
        };
        let step = |part: &Expr| {
            if self == Self::Shift { calc(part).at(x, calc(x) + 1) } else { calc(part) }
        };
        let slope =
            |part: &Expr| if self == Self::Derivative { calc(part).slope(x) } else { calc(0) };
        Ok([
            (slope(a) + step(a) * &own + step(b) * &cross).expanded()?,
            (slope(b) + step(b) * &own - step(a) * &cross).expanded()?,
        ])
    }
}

/// A root with its multiplicity. One with an imaginary part stands for its conjugate too.
pub struct Root {
    pub value: Expr,
    pub re: Expr,
    pub im: Expr,
    pub count: usize,
}

/// The real and the imaginary part. A square root of an open sign counts as real, unless it is of a negated product.
pub fn split(root: &Expr) -> Result<(Expr, Expr)> {
    if root.is_constant() {
        return Ok((Re.of(root)?, Im.of(root)?));
    }
    let shown = root.rewrite(&|part| {
        let (base, exponent) = part.split_power();
        let is_negative = || {
            base.is_proved(Signs::NONPOSITIVE)
                || base.terms().len() == 1 && base.looks_negative() && !base.is_proved_nonnegative()
        };
        if exponent == Expr::ratio(1, 2) && is_negative() {
            return some_sqrt(&base.negated()?)?.times(&Expr::i());
        }
        Ok(part)
    })?;
    let (mut re, mut im) = (calc(0), calc(0));
    for term in shown.multiplied_out()?.terms() {
        let (coefficient, rest) = term.split_coefficient();
        let (real, imaginary) = coefficient.parts();
        (re, im) = (re + Expr::from_parts(real, rest), im + Expr::from_parts(imaginary, rest));
    }
    Ok((short(&re.done()?)?, short(&im.done()?)?))
}

/// The roots of a polynomial with these coefficients, each confirmed if it has no formula.
pub fn roots(coefficients: &[Expr]) -> Result<Vec<Root>> {
    let r = Name::new("#r").complex();
    let polynomial = Expr::polynomial(coefficients.iter().cloned(), &Expr::symbol(r))?;
    let (is_real, mut found) = (!polynomial.any(&Expr::is_complex_constant), Vec::new());
    for (value, count) in roots_of(&polynomial, r)? {
        if value.any(&Expr::is_isolated_root)
            && !polynomial.substitute(r, &value)?.is_proved_zero()?
        {
            return Err(Error::undecided("the roots of the characteristic polynomial"));
        }
        let (re, im) = if is_real { split(&value)? } else { (value.clone(), Expr::zero()) };
        let sign = if im.is_constant() { im.sign()? } else { None };
        if !sign.map_or_else(|| im.looks_negative(), |sign| sign.is_lt()) {
            let value =
                if value.is_constant() { value } else { (calc(&im) * Expr::i() + &re).done()? };
            found.push(Root { value, re, im, count });
        }
    }
    let total: usize = found.iter().map(|root| root.count << usize::from(!root.im.is_zero())).sum();
    if total + 1 != coefficients.len() {
        return Err(Error::undecided("which roots of the characteristic polynomial are real"));
    }
    Ok(found)
}

impl Root {
    /// The real solutions that it gives.
    pub fn solutions(&self, x: Name, advance: Advance) -> Result<Vec<Expr>> {
        let (growth, turn) = match advance {
            Advance::Derivative => ((calc(&self.re) * x).exp().done()?, self.im.clone()),
            Advance::Shift if self.im.is_zero() => (calc(&self.re).pow(x).done()?, Expr::zero()),
            Advance::Shift => {
                let size =
                    short(&(calc(&self.re).pow(2) + calc(&self.im).pow(2)).expanded()?)?.sqrt()?;
                (calc(size).pow(x).done()?, Atan2.call(vec![self.im.clone(), self.re.clone()])?)
            }
        };
        let mut solutions = Vec::new();
        for power in 0..self.count {
            for function in [Cos, Sin].into_iter().take(if turn.is_zero() { 1 } else { 2 }) {
                solutions.push(
                    (calc(x).pow(power) * &growth * (calc(&turn) * x).then(function)).done()?,
                );
            }
        }
        Ok(solutions)
    }
}

impl Solver {
    /// The solutions of the homogeneous equation, from the roots of the characteristic polynomial.
    pub fn characteristic_basis(
        &mut self,
        operator: &[Expr],
        x: Name,
        advance: Advance,
    ) -> Result<Vec<Expr>> {
        let free = ["r", "m", "q"].map(Name::new).into_iter().find(|it| !self.taken.contains(it));
        let r = Expr::symbol(free.unwrap_or_else(|| self.fresh("r")));
        let polynomial = Expr::polynomial(operator.iter().cloned(), &r)?;
        self.state(
            "The characteristic equation is {}.",
            vec![Line::equation(&polynomial, &Expr::zero())],
        );
        let mut basis = Vec::new();
        for root in roots(operator)? {
            let own = root.solutions(x, advance)?;
            match (root.im.is_zero(), root.count) {
                (true, 1) => {
                    self.say("The root {} gives the solution {}.", &[&root.value, &own[0]])
                }
                (false, 1) => self.say(
                    "The root {} and its conjugate give {} and {}.",
                    &[&root.value, &own[0], &own[1]],
                ),
                (true, _) => self.say(
                    "The root {} has multiplicity {}, and gives the solutions from {} to {}.",
                    &[&root.value, &root.count.into(), &own[0], &own[own.len() - 1]],
                ),
                (false, _) => self.say(
                    "The root {} and its conjugate have multiplicity {}, and give the solutions \
                     from {} to {}.",
                    &[&root.value, &root.count.into(), &own[0], &own[own.len() - 1]],
                ),
            }
            basis.extend(own);
        }
        Ok(basis)
    }

    /// A solution of the form of the forcing, times the power of `x` that resonance asks for.
    pub fn undetermined(
        &mut self,
        operator: &[Expr],
        wave: &Wave,
        x: Name,
        advance: Advance,
    ) -> Found<Expr> {
        let sides = if wave.angle.is_zero() { 1 } else { 2 };
        // The polynomials before the cosine and the sine, as one column of coefficients.
        let flat = |pair: &[Expr; 2]| -> Result<Vec<Expr>> {
            let mut entries = Vec::new();
            for (side, part) in pair.iter().enumerate() {
                for (power, c) in part.coefficients(x)?.unwrap_or_default().into_iter().enumerate()
                {
                    entries.resize(entries.len().max(2 * power + 2), Expr::zero());
                    entries[2 * power + side] = c.reduced()?;
                }
            }
            Ok(entries)
        };
        // Apply the operator to each trial term. Those that it sends to zero show the resonance.
        let (mut columns, mut places, mut resonance) = (Vec::new(), Vec::new(), 0);
        for power in 0..wave.parts[0].len() + operator.len() {
            for side in 0..sides {
                let mut pair = [Expr::zero(), Expr::zero()];
                pair[side] = calc(x).pow(power).done()?;
                let mut image = [calc(0), calc(0)];
                for coefficient in operator {
                    let [a, b] = image;
                    image = [a + calc(coefficient) * &pair[0], b + calc(coefficient) * &pair[1]];
                    pair = advance.moved(wave, &pair, x)?;
                }
                let [a, b] = image;
                let column = flat(&[a.done()?, b.done()?])?;
                if column.iter().all(Expr::is_zero) {
                    resonance = power + 1;
                } else if power < resonance + wave.parts[0].len() {
                    columns.push(column);
                    places.push((side, power));
                }
            }
        }
        // The weights of the trial terms that give the forcing.
        let [a, b] = wave.parts.clone().map(|part| Expr::polynomial(part, &Expr::symbol(x)));
        let Some(found) = weights(&columns, &flat(&[a?, b?])?)? else { return Ok(None) };
        let with = |values: &[Expr]| {
            let mut parts = [0, 1].map(|_| vec![Expr::zero(); resonance + wave.parts[0].len()]);
            for (&(side, power), value) in places.iter().zip(values) {
                parts[side][power] = value.clone();
            }
            Wave { parts, ..wave.clone() }.value(x)
        };
        // The step shows the trial solution with letters for its weights.
        let letters = (1..).map(|number: usize| Name::new(&format!("A{number}")));
        let letters: Vec<Expr> = letters
            .filter(|it| !self.taken.contains(it))
            .take(places.len())
            .map(Expr::symbol)
            .collect();
        let solution = with(&found.particular.iter().map(short).collect::<Result<Vec<_>>>()?)?;
        if resonance > 0 {
            self.say(
                "The forcing {} resonates with a root of multiplicity {}, so the trial solution \
                 gets that many more factors {}.",
                &[&wave.value(x)?, &resonance.into(), &Expr::symbol(x)],
            );
        }
        self.step(
            "undetermined coefficients for the forcing {}",
            &[&wave.value(x)?],
            (&with(&letters)?).into(),
            (&solution).into(),
        );
        Ok(Some(solution))
    }
}
