//! A flow as a list of operations, from which the Taylor coefficients of its solutions follow one order after another.

use std::collections::HashMap;

use super::Flow;
use super::real::{ROUGH_BITS, Real};
use crate::math::calculus::basic::unfolded;
use crate::math::expr::Function::{Abs, Heaviside, Max, Min, Sign};
use crate::math::expr::functions::{Derivative, Plane};
use crate::math::expr::{Constant, Expr, Node};
use crate::math::ode::calc::calc;
use crate::math::{Error, Name, Result};

/// The derivative of a function must lead back to known ones within so many steps.
const LONGEST_CHAIN: usize = 6;
const ARGUMENT: &str = "#z";

type Slot = usize;

enum Operation {
    Time,
    State(usize),
    Constant(usize),
    Sum(Slot, Slot),
    Product(Slot, Slot),
    Sign(Slot),
    /// `w = function(argument)`, so `w′ = slope * argument′`. The slope may come later, as it is needed one order later.
    Chain {
        function: Expr,
        argument: Slot,
        slope: Slot,
    },
}

#[derive(Default)]
pub struct Tape {
    /// Each with the number of its coefficients that may be other than 0.
    operations: Vec<(Operation, usize)>,
    constants: Vec<Expr>,
    slopes: Vec<Slot>,
    known: HashMap<Expr, Slot>,
}

/// With `sign` and `abs` as the only functions that choose.
fn with_signs(f: &Expr, variables: &[Name]) -> Result<Expr> {
    let mut plain = f.clone();
    for &x in variables {
        plain = unfolded(&plain, x, &|function| matches!(function, Heaviside | Min | Max))?;
    }
    plain.rewrite(&|part| {
        let Node::Cases(cases) = part.node() else { return Ok(part) };
        let [below, above] =
            [std::cmp::Ordering::Less, std::cmp::Ordering::Greater].map(|it| cases.branch(it));
        ((calc(above) + below + (calc(above) - below) * calc(cases.test()).then(Sign)) / 2).done()
    })
}

impl Tape {
    /// With `is_varied`, the entries of the Jacobian by the initial values are further states, row by row.
    pub fn new(flow: &Flow, is_varied: bool) -> Result<Self> {
        let (count, variables) = (flow.states.len(), [&flow.states[..], &[flow.x]].concat());
        let mut slopes =
            flow.slopes.iter().map(|it| with_signs(it, &variables)).collect::<Result<Vec<_>>>()?;
        let mut states = flow.states.clone();
        let entry = |row: usize, column: usize| Name::new(&format!("#j{}", row * count + column));
        for row in (0..count).filter(|_| is_varied) {
            let gradient = flow
                .states
                .iter()
                .map(|&it| slopes[row].derivative(it))
                .collect::<Result<Vec<_>>>()?;
            for column in 0..count {
                states.push(entry(row, column));
                slopes.push(
                    (0..count)
                        .fold(calc(0), |sum, k| sum + calc(&gradient[k]) * entry(k, column))
                        .done()?,
                );
            }
        }
        let mut tape = Self::default();
        let time = tape.push(Operation::Time, 2);
        tape.known.insert(Expr::symbol(flow.x), time);
        for (place, state) in states.into_iter().enumerate() {
            let slot = tape.push(Operation::State(place), usize::MAX);
            tape.known.insert(Expr::symbol(state), slot);
        }
        tape.slopes = slopes.iter().map(|slope| tape.compiled(slope, 0)).collect::<Result<_>>()?;
        Ok(tape)
    }

    fn push(&mut self, operation: Operation, length: usize) -> Slot {
        self.operations.push((operation, length));
        self.operations.len() - 1
    }

    fn product(&mut self, a: Slot, b: Slot) -> Slot {
        let length = self.operations[a].1.saturating_add(self.operations[b].1 - 1);
        self.push(Operation::Product(a, b), length)
    }

    fn compiled(&mut self, f: &Expr, depth: usize) -> Result<Slot> {
        crate::budget::descend()?;
        if let Some(&slot) = self.known.get(f) {
            return Ok(slot);
        }
        let slot = match f.node() {
            _ if f.is_constant() => {
                self.constants.push(f.clone());
                self.push(Operation::Constant(self.constants.len() - 1), 1)
            }
            Node::Sum(parts) | Node::Product(parts) => {
                let mut all = self.compiled(&parts[0], depth)?;
                for part in &parts[1..] {
                    let next = self.compiled(part, depth)?;
                    let length = self.operations[all].1.max(self.operations[next].1);
                    all = if f.terms().len() > 1 {
                        self.push(Operation::Sum(all, next), length)
                    } else {
                        self.product(all, next)
                    };
                }
                all
            }
            Node::Power(base, exponent)
                if let Some(count) =
                    exponent.as_integer().and_then(|n| n.to::<i32>()).filter(|&n| n != -1) =>
            {
                let half = self.compiled(&base.pow(&(count / 2).into())?, depth)?;
                let (square, odd) = (self.product(half, half), base.pow(&(count % 2).into())?);
                let rest = (count % 2 != 0).then(|| self.compiled(&odd, depth)).transpose()?;
                rest.map_or(square, |rest| self.product(square, rest))
            }
            Node::Call(function @ (Sign | Abs), inner) => {
                let inner = self.compiled(&inner[0], depth)?;
                let sign = self.push(Operation::Sign(inner), 1);
                if *function == Abs { self.product(sign, inner) } else { sign }
            }
            _ => return self.chain(f, depth),
        };
        self.known.insert(f.clone(), slot);
        Ok(slot)
    }

    fn chain(&mut self, f: &Expr, depth: usize) -> Result<Slot> {
        let z = Name::new(ARGUMENT);
        let (function, inner) = match f.node() {
            Node::Power(base, exponent) if exponent.is_constant() => {
                (calc(z).pow(exponent), base.clone())
            }
            Node::Power(base, exponent) if base.is(Constant::E) => {
                (calc(z).exp(), exponent.clone())
            }
            Node::Power(base, exponent) => (
                calc(z).exp(),
                (calc(base).then(crate::math::expr::Function::Ln) * exponent).done()?,
            ),
            Node::Call(function, inner)
                if inner.len() == 1
                    && depth < LONGEST_CHAIN
                    && !matches!(function.record().derivative, Derivative::Flat)
                    && matches!(function.record().plane, Plane::Meromorphic | Plane::Cut(_)) =>
            {
                (calc(z).then(*function), inner[0].clone())
            }
            Node::Call(function, _) => {
                return Err(Error::invalid(format!(
                    "Taylor's method cannot follow `{}` here",
                    function.name()
                )));
            }
            _ => {
                return Err(Error::invalid(
                    "Taylor's method cannot follow an unknown function or a held word",
                ));
            }
        };
        let (function, argument) = (function.done()?, self.compiled(&inner, depth)?);
        let own = self.push(Operation::Time, usize::MAX);
        self.known.insert(f.clone(), own);
        let slope = match f.node() {
            Node::Power(base, exponent) if exponent.is_constant() => {
                let (factor, reciprocal) =
                    (self.compiled(exponent, depth)?, self.compiled(&base.recip()?, depth)?);
                let scaled = self.product(factor, own);
                self.product(scaled, reciprocal)
            }
            Node::Power(..) => own,
            _ => self.compiled(&function.derivative(z)?.substitute(z, &inner)?, depth + 1)?,
        };
        self.operations[own].0 = Operation::Chain { function, argument, slope };
        Ok(own)
    }

    pub fn constants<R: Real>(&self, bits: u32) -> Result<Vec<R>> {
        self.constants.iter().map(|constant| R::constant(constant, bits)).collect()
    }

    /// For each state, the coefficients up to the order. It fails unless the flow is analytic on all of the box.
    pub fn expansion<R: Real>(
        &self,
        constants: &[R],
        time: &R,
        start: &[R],
        order: usize,
    ) -> Result<Vec<Vec<R>>> {
        let (z, zero, one) = (Name::new(ARGUMENT), R::float(0.0, ROUGH_BITS), time.whole(1));
        let mut states: Vec<Vec<R>> = start.iter().map(|value| vec![value.clone()]).collect();
        let mut series: Vec<Vec<R>> = vec![Vec::new(); self.operations.len()];
        for k in 0..order {
            crate::budget::poll()?;
            for (slot, (operation, _)) in self.operations.iter().enumerate().filter(|it| k < it.1.1)
            {
                let coefficient = match operation {
                    Operation::Time => if k == 0 { time } else { &one }.clone(),
                    Operation::State(place) => states[*place][k].clone(),
                    Operation::Constant(place) => constants[*place].clone(),
                    Operation::Sum(a, b) => match (series[*a].get(k), series[*b].get(k)) {
                        (Some(a), Some(b)) => a.plus(b),
                        (a, b) => a.or(b).unwrap_or(&zero).clone(),
                    },
                    Operation::Product(a, b) => {
                        let (a, b) = (&series[*a], &series[*b]);
                        ((k + 1).saturating_sub(b.len())..a.len())
                            .fold(zero.clone(), |sum, j| sum.plus(&a[j].times(&b[k - j])))
                    }
                    Operation::Sign(inner) => {
                        let sign = series[*inner][0].known_sign().filter(|sign| sign.is_ne());
                        time.whole(sign.ok_or(Error::Imprecise)? as i32)
                    }
                    Operation::Chain { function, argument, .. } if k == 0 => {
                        series[*argument][0].inserted(function, z)?
                    }
                    Operation::Chain { argument, slope, .. } => {
                        let terms = series[*argument].iter().enumerate().skip(1);
                        let terms = terms.filter_map(|(j, own)| {
                            Some(series[*slope].get(k - j)?.times(own).times_count(j))
                        });
                        terms.fold(zero.clone(), |sum, term| sum.plus(&term)).over_count(k)
                    }
                };
                series[slot].push(coefficient);
            }
            for (state, &slope) in states.iter_mut().zip(&self.slopes) {
                state.push(series[slope].get(k).unwrap_or(&zero).over_count(k + 1));
            }
        }
        Ok(states)
    }
}
