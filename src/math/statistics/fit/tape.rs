//! A model and its exact derivatives by the parameters, as one list of steps that floating point and balls can run.

use std::collections::HashMap;

use super::Table;
use crate::budget;
use crate::math::decide::own_breaks;
use crate::math::expr::functions::{Break, Plane};
use crate::math::expr::{Constant, Expr, Function, Node, Relation};
use crate::math::number::{Ball, ComplexBall, Enclosure, Forks, Rational, Span};
use crate::math::statistics::{Sample, real_ball};
use crate::math::{Error, Name, Result, attempt};

/// The place of an earlier step.
pub type Slot = usize;

enum Step {
    Constant(Expr, f64),
    Parameter(usize),
    Column(usize),
    Sum(Vec<Slot>),
    Product(Vec<Slot>),
    Exp(Slot),
    /// With the exponent, if that is a fraction.
    Power(Slot, Slot, Option<Rational>),
    Call(Function, Vec<Slot>),
    Cases(Slot, Relation, [Slot; 2]),
}

pub struct Tape<'a> {
    pub table: &'a Table,
    parameters: &'a [Name],
    /// Each step, and whether it differs from row to row.
    steps: Vec<(Step, bool)>,
    known: HashMap<Expr, Slot>,
    pub columns: Vec<Sample>,
    pub value: Slot,
    pub slopes: Vec<Slot>,
    /// The second derivatives on and below the diagonal.
    pub bends: Vec<Vec<Slot>>,
    /// Where none of these changes sign, the model is smooth in its parameters.
    pub guards: Vec<Slot>,
}

impl<'a> Tape<'a> {
    pub fn new(table: &'a Table, model: &Expr, parameters: &'a [Name]) -> Result<Self> {
        let mut tape = Self {
            table,
            parameters,
            steps: Vec::new(),
            known: HashMap::new(),
            columns: Vec::new(),
            value: 0,
            slopes: Vec::new(),
            bends: Vec::new(),
            guards: Vec::new(),
        };
        tape.value = tape.slot(model)?;
        let slopes =
            parameters.iter().map(|&it| model.derivative(it)).collect::<Result<Vec<_>>>()?;
        tape.slopes = slopes.iter().map(|slope| tape.slot(slope)).collect::<Result<_>>()?;
        for (place, slope) in slopes.iter().enumerate() {
            let bends = parameters[..=place].iter().map(|&it| tape.slot(&slope.derivative(it)?));
            let bends = bends.collect::<Result<_>>()?;
            tape.bends.push(bends);
        }
        for part in model.parts(&|part| !tape.is_fixed(part)) {
            for own in own_breaks(&part)?.ok_or_else(not_smooth)? {
                let guard = match own {
                    Break::Zero { of, .. } => of,
                    Break::Whole(of) => Function::Sin.of(&of.times(&Expr::pi())?)?,
                    Break::GammaPole(_) => continue,
                };
                if !tape.is_fixed(&guard) {
                    let slot = tape.slot(&guard)?;
                    tape.guards.push(slot);
                }
            }
        }
        Ok(tape)
    }

    pub fn length(&self) -> usize {
        self.steps.len()
    }

    /// The number of steps that give the value and the slopes.
    pub fn first_order(&self) -> usize {
        self.slopes.iter().fold(self.value, |last, &slot| last.max(slot)) + 1
    }

    fn is_fixed(&self, part: &Expr) -> bool {
        self.parameters.iter().all(|&name| part.is_free_of(name))
    }

    fn push(&mut self, step: Step, varies: bool) -> Slot {
        self.steps.push((step, varies));
        self.steps.len() - 1
    }

    /// A part that is worked out exactly for each row, since rounding might put it on the wrong side of a jump.
    fn exact_column(&mut self, part: &Expr) -> Result<Slot> {
        self.columns.push(self.table.column(part)?);
        Ok(self.push(Step::Column(self.columns.len() - 1), true))
    }

    fn slots(&mut self, parts: &[Expr]) -> Result<Vec<Slot>> {
        parts.iter().map(|part| self.slot(part)).collect()
    }

    fn slot(&mut self, f: &Expr) -> Result<Slot> {
        budget::descend()?;
        if let Some(&slot) = self.known.get(f) {
            return Ok(slot);
        }
        let is_smooth =
            |it: Function| !matches!(it.record().plane, Plane::RealValued | Plane::NotAnalytic);
        let step = match f.node() {
            _ if f.is_constant() => Some(Step::Constant(f.clone(), Span::of(f)?.middle())),
            Node::Symbol(name) => {
                self.parameters.iter().position(|it| it == name).map(Step::Parameter)
            }
            Node::Sum(terms) => Some(Step::Sum(self.slots(terms)?)),
            Node::Product(factors) => Some(Step::Product(self.slots(factors)?)),
            Node::Power(base, exponent) if base.is(Constant::E) => {
                Some(Step::Exp(self.slot(exponent)?))
            }
            Node::Power(base, exponent) => {
                Some(Step::Power(self.slot(base)?, self.slot(exponent)?, exponent.as_rational()))
            }
            Node::Call(function, arguments) if is_smooth(*function) || !self.is_fixed(f) => {
                Some(Step::Call(*function, self.slots(arguments)?))
            }
            Node::Cases(cases) => {
                let test = cases.test()?;
                let test =
                    if self.is_fixed(&test) { self.exact_column(&test) } else { self.slot(&test) }?;
                let branches = [self.slot(cases.otherwise())?, self.slot(cases.then())?];
                Some(Step::Cases(test, cases.relation, branches))
            }
            _ if self.is_fixed(f) => None,
            _ => return Err(not_smooth()),
        };
        let varies = self.table.variables.iter().any(|it| !f.is_free_of(it.0));
        let slot = match step {
            Some(step) => self.push(step, varies),
            None => self.exact_column(f)?,
        };
        self.known.insert(f.clone(), slot);
        Ok(slot)
    }

    /// In a derivative, a factor that is just 0 cancels one without a value: `x^b ln(x)` is 0 where `x` is.
    fn is_derivative(&self, slot: Slot) -> bool {
        slot > self.value
    }

    /// Fills as many slots as there are, with NaN for what has no real value. After the first row, only what varies is done again.
    pub fn run_floats(&self, point: &[f64], row: &[f64], is_first: bool, slots: &mut [f64]) {
        for (place, (step, varies)) in self.steps[..slots.len()].iter().enumerate() {
            slots[place] = match step {
                _ if !varies && !is_first => continue,
                Step::Constant(_, value) => *value,
                Step::Parameter(k) => point[*k],
                Step::Column(k) => row[*k],
                Step::Sum(terms) => terms.iter().map(|&it| slots[it]).sum(),
                Step::Product(factors) => {
                    match factors.iter().map(|&it| slots[it]).product::<f64>() {
                        product if !product.is_nan() || !self.is_derivative(place) => product,
                        _ if factors.iter().any(|&it| slots[it] == 0.0) => 0.0,
                        product => product,
                    }
                }
                Step::Exp(x) => pxfm::f_exp(slots[*x]),
                Step::Power(base, exponent, ratio) => match (slots[*base], slots[*exponent], ratio)
                {
                    (x, 2.0, _) => x * x,
                    (x, -1.0, _) => x.recip(),
                    (x, y, Some(ratio)) if x < 0.0 && !ratio.denominator().is_even() => {
                        pxfm::f_pow(-x, y) * if ratio.numerator().is_even() { 1.0 } else { -1.0 }
                    }
                    (x, y, _) => pxfm::f_pow(x, y),
                },
                Step::Call(_, arguments) if arguments.iter().any(|&it| !slots[it].is_finite()) => {
                    f64::NAN
                }
                Step::Call(function, arguments) => {
                    let points =
                        Vec::from_iter(arguments.iter().map(|&it| Enclosure::number(slots[it])));
                    let found = function.on_spans(&points, &mut Forks::default());
                    found
                        .filter(Enclosure::is_defined)
                        .map_or(f64::NAN, |it| it.values.lo.midpoint(it.values.hi))
                }
                Step::Cases(test, relation, branches) => match slots[*test].partial_cmp(&0.0) {
                    Some(sign) => slots[branches[usize::from(relation.allows(sign))]],
                    None => f64::NAN,
                },
            };
        }
    }

    /// The same on balls, with `None` for what is not proved to have a real value throughout.
    pub fn run_balls(&self, point: &[Ball], row: usize, slots: &mut [Option<Ball>]) -> Result<()> {
        for place in 0..slots.len() {
            budget::poll()?;
            let (step, varies) = &self.steps[place];
            if *varies || row == 0 {
                slots[place] = attempt(self.enclose(step, place, point, row, slots))?;
            }
        }
        Ok(())
    }

    fn enclose(
        &self,
        step: &Step,
        place: Slot,
        point: &[Ball],
        row: usize,
        slots: &[Option<Ball>],
    ) -> Result<Ball> {
        let at = |slot: &Slot| slots[*slot].as_ref().ok_or(Error::Imprecise);
        let is_zero = |slot: &Slot| at(slot).is_ok_and(Ball::is_zero);
        let precision = point[0].precision();
        match step {
            Step::Constant(value, _) => real_ball(value, precision),
            Step::Parameter(k) => Ok(point[*k].clone()),
            Step::Column(k) => self.columns[*k].ball(row, precision),
            Step::Sum(terms) => terms.iter().try_fold(Ball::ZERO, |sum, term| Ok(sum + at(term)?)),
            Step::Product(factors) if self.is_derivative(place) && factors.iter().any(is_zero) => {
                Ok(point[0].integer(0))
            }
            Step::Product(factors) => factors[1..]
                .iter()
                .try_fold(at(&factors[0])?.clone(), |all, it| (all * at(it)?).in_range()),
            Step::Exp(x) => at(x)?.exp(),
            Step::Power(base, exponent, ratio) => match (at(base)?, at(exponent)?, ratio) {
                (x, _, Some(ratio)) if ratio.is_integer() => x.pow(ratio.numerator()),
                (x, y, _) if x.is_zero() && y.is_positive() => Ok(x.clone()),
                (x, y, Some(ratio)) if x.is_negative() && !ratio.denominator().is_even() => {
                    let size = ((-x).ln()? * y).exp()?;
                    Ok(if ratio.numerator().is_even() { size } else { -size })
                }
                (x, y, _) => (x.ln()? * y).exp(),
            },
            Step::Call(function, arguments) => {
                let balls = arguments.iter().map(|it| Ok(ComplexBall::from(at(it)?.clone())));
                let value = function.enclose(&balls.collect::<Result<Vec<_>>>()?)?;
                value.as_real().cloned().ok_or(Error::Imprecise)
            }
            Step::Cases(test, relation, branches) => {
                let sign = at(test)?.sign().ok_or(Error::Imprecise)?;
                at(&branches[usize::from(relation.allows(sign))]).cloned()
            }
        }
    }
}

fn not_smooth() -> Error {
    Error::invalid("needs a model whose derivatives by its parameters are known")
}
