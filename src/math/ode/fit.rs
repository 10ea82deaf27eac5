//! Choosing the constants so that initial and boundary conditions hold.

use std::cmp::Ordering;

use super::ansatz::{combination, weights};
use super::calc::calc;
use super::forms::{Factors, linear_parts, short, shortest, vanishes};
use super::orders::is_special;
use super::problem::{Problem, Reading, total_derivative};
use super::solver::{Curve, Found, Solver};
use super::switches::unit_step;
use crate::math::calculus::{Approach, INT, PRODUCT, SUM, one_sided};
use crate::math::decide::{Claim, decide};
use crate::math::expr::{Condition, Expr, Function, Line, Node, Relation, Steps};
use crate::math::interval::Side;
use crate::math::solve::{Numbers, solve_system};
use crate::math::{Error, Name, Result, attempt, if_defined};

/// The solutions of a linear problem. Each vector has an entry for each unknown.
pub struct Space {
    pub basis: Vec<Vec<Expr>>,
    pub particular: Vec<Expr>,
    /// Points, and what is added beyond each.
    pub switched: Vec<(Expr, Vec<Expr>)>,
    pub provisos: Vec<Condition>,
}

impl Space {
    pub fn scalar(basis: &[Expr], particular: Expr) -> Self {
        let basis = basis.iter().map(|function| vec![function.clone()]).collect();
        Self { basis, particular: vec![particular], switched: Vec::new(), provisos: Vec::new() }
    }

    /// One unknown, with these weights for the basis.
    fn entry(&self, place: usize, weights: &[Expr], x: Name) -> Result<Expr> {
        let basis: Vec<Expr> = self.basis.iter().map(|vector| vector[place].clone()).collect();
        let mut sum = combination(weights, &basis)?.plus(&self.particular[place])?;
        // With all constants free, each stays before its own function.
        let is_general =
            weights.iter().all(|weight| weight.as_symbol().is_some()) && self.particular.len() == 1;
        if sum.is_modest() && !is_general {
            let terms =
                sum.grouped_by(x)?.into_iter().map(|(part, weight)| short(&weight)?.times(&part));
            sum = shortest(vec![
                Expr::sum(terms.collect::<Result<Vec<_>>>()?)?,
                sum.multiplied_out()?,
                sum,
            ]);
        }
        for (point, added) in &self.switched {
            sum = sum.plus(&unit_step(x, point)?.times(&added[place])?)?;
        }
        Ok(sum)
    }
}

/// The formula at a point. Held integrals, sums and products over no range, or over a few numbers, are worked out.
pub fn value_at(f: &Expr, point: &[(Name, Expr)]) -> Result<Expr> {
    const MOST_TERMS: i32 = 200;
    f.substitute_all(point)?.rewrite(&|part| {
        let Node::Bound(bound) = part.node() else { return Ok(part) };
        let (name, [from, to]) = (bound.binder.name, &bound.others()[..]) else { return Ok(part) };
        let count =
            to.minus(from)?.as_integer().and_then(|n| n.to::<i32>()).filter(|&n| n < MOST_TERMS);
        match count {
            Some(0) if name == INT.name => Ok(Expr::zero()),
            Some(last @ -1..) if name == SUM.name || name == PRODUCT.name => {
                let (k, body) = bound.open(&|_| false)?;
                let terms =
                    (0..=last).map(|step| value_at(&body, &[(k, (calc(*from) + step).done()?)]));
                let terms = terms.collect::<Result<Vec<_>>>()?;
                if name == SUM.name { Expr::sum(terms) } else { Expr::product(terms) }
            }
            _ => Ok(part),
        }
    })
}

/// A derivative at a point, or its limit there, which may be infinite.
fn reading_of(f: &Expr, x: Name, order: usize, point: &Expr) -> Result<Expr> {
    let slope = (0..order).try_fold(f.clone(), |slope, _| slope.derivative(x))?;
    if point.infinite_sign().is_none()
        && let Some(value) = if_defined(value_at(&slope, &[(x, point.clone())]))?
    {
        return Ok(value);
    }
    // The second kinds of Bessel functions are unbounded at 0, whatever their order.
    if let Node::Call(Function::BesselY | Function::BesselK, pair) = f.node()
        && if_defined(pair[1].substitute(x, point))?.is_some_and(|place| place.is_zero())
        && order == 0
    {
        return Ok(Expr::infinity(Ordering::Greater));
    }
    let side =
        if point.infinite_sign() == Some(Ordering::Greater) { Side::Lower } else { Side::Upper };
    match one_sided(&slope, x, point, side, &mut Steps::off())? {
        Approach::To(limit) => Ok(limit),
        // It cannot take part in a solution that has a value there, just as one that is unbounded.
        Approach::Oscillates => Ok(Expr::infinity(Ordering::Greater)),
        Approach::Nowhere => Err(Error::undefined("the solution at the point of a condition")),
    }
}

/// The solution whose derivatives at a point have these values.
pub fn starting(
    basis: &[Expr],
    particular: &Expr,
    x: Name,
    point: &Expr,
    values: &[Expr],
) -> Found<Expr> {
    let jet = |f: &Expr| {
        (0..values.len()).map(|order| reading_of(f, x, order, point)).collect::<Result<Vec<_>>>()
    };
    let columns = basis.iter().map(jet).collect::<Result<Vec<_>>>()?;
    let wanted = values.iter().zip(jet(particular)?).map(|(value, own)| value.minus(&own));
    let Some(found) = weights(&columns, &wanted.collect::<Result<Vec<_>>>()?)? else {
        return Ok(None);
    };
    Space::scalar(basis, particular.clone()).entry(0, &found.particular, x).map(Some)
}

type Values = Vec<(Name, Expr)>;

/// All choices of the constants for which the formulas are 0. A constant that stays free may get another name.
fn choices(equations: &[Expr], constants: &[Name]) -> Result<Vec<Values>> {
    let mut open = Vec::new();
    for equation in equations {
        if constants.iter().any(|&constant| !equation.is_free_of(constant)) {
            open.push(equation.clone());
        } else if decide(Claim::Generic(equation)).is_yes() {
            return Ok(Vec::new());
        } else if !vanishes(equation)? {
            return Err(Error::undecided("whether a solution meets the conditions"));
        }
    }
    if open.is_empty() {
        return Ok(vec![Vec::new()]);
    }
    let rows =
        open.iter().map(|it| linear_parts(it, constants)).collect::<Result<Option<Vec<_>>>>()?;
    let Some(rows) = rows else {
        let branches = solve_system(&open, &[], constants, Numbers::Real, &mut Steps::off())?;
        if branches.iter().any(|branch| branch.conditions.iter().any(|it| it.1 == Relation::Equal))
        {
            return Err(Error::undecided("the constants that the conditions ask for"));
        }
        return Ok(branches.into_iter().map(|branch| branch.values).collect());
    };
    let columns: Vec<Vec<Expr>> = (0..constants.len())
        .map(|place| rows.iter().map(|row| row.0[place].clone()).collect())
        .collect();
    let wanted = rows.iter().map(|row| row.1.negated()).collect::<Result<Vec<_>>>()?;
    let (Some(found), mut values) = (weights(&columns, &wanted)?, Vec::new()) else {
        return Ok(Vec::new());
    };
    for (place, &constant) in constants.iter().enumerate() {
        let free = found.free.iter().zip(constants);
        let value = free.fold(calc(short(&found.particular[place])), |sum, (own, &name)| {
            sum + calc(&own[place]) * name
        });
        values.push((constant, value.done()?));
    }
    Ok(vec![values])
}

fn equations_line(equations: &[Expr]) -> Line {
    Line::All(equations.iter().map(|it| Line::equation(it, &Expr::zero())).collect()).plain()
}

impl Solver {
    fn chosen(&mut self, equations: &[Expr], constants: &[Name]) -> Result<Vec<Values>> {
        let found = choices(equations, constants)?;
        let line = |values: &Values| {
            Line::All(
                values
                    .iter()
                    .map(|(name, value)| Line::equation(&Expr::symbol(*name), value))
                    .collect(),
            )
            .plain()
        };
        if !equations.iter().all(Expr::is_zero) && !constants.is_empty() {
            self.step(
                "the conditions",
                &[],
                equations_line(equations),
                Line::Either(found.iter().map(line).collect()).plain(),
            );
        }
        Ok(found)
    }

    /// The solutions of a linear problem that meet its conditions. An empty list is proved.
    pub fn fitted_space(&mut self, problem: &Problem, space: &Space) -> Result<Vec<Vec<Curve>>> {
        let (x, constants) = (problem.x, self.constants(space.basis.len(), &Expr::zero()));
        let solution = |weights: &[Expr]| {
            let curve = |(place, &y): (usize, &Name)| {
                Ok(Curve {
                    provisos: space.provisos.clone(),
                    ..Curve::explicit(y, space.entry(place, weights, x)?)
                })
            };
            problem.unknowns.iter().enumerate().map(curve).collect::<Result<Vec<_>>>()
        };
        let symbols: Vec<Expr> = constants.iter().map(|&name| Expr::symbol(name)).collect();
        let general = solution(&symbols)?;
        self.state(
            "The general solution is {}.",
            vec![Line::All(general.iter().map(Curve::line).collect()).plain()],
        );
        let (mut equations, mut values) = (Vec::new(), Vec::new());
        for reading in &problem.readings {
            values.push((
                reading.symbol,
                self.read(problem, space, reading, &symbols, &mut equations)?,
            ));
        }
        for condition in &problem.conditions {
            equations.push(condition.substitute_all(&values)?);
        }
        let mut solutions = Vec::new();
        for values in self.chosen(&equations, &constants)? {
            let mut weights =
                symbols.iter().map(|it| it.substitute_all(&values)).collect::<Result<Vec<_>>>()?;
            let eigen = if weights.iter().all(Expr::is_zero) {
                eigenvalues(&equations, &constants)?
            } else {
                None
            };
            let mut curves = solution(&weights)?;
            if let Some((determinant, own)) = eigen {
                self.say(
                    "The zero solution is the only one, unless the determinant {} of these \
                     equations is 0.",
                    &[&determinant],
                );
                weights = own;
                let holds = Line::equation(&determinant, &Expr::zero());
                for (curve, other) in curves.iter_mut().zip(solution(&weights)?) {
                    let usual = curve.right.clone();
                    curve.right = holds.choose(&mut |is_met| {
                        Ok(if is_met { other.right.clone() } else { usual.clone() })
                    })?;
                }
            }
            solutions.push(curves);
        }
        Ok(solutions)
    }

    /// The value in terms of the constants. That of a solution without a value there is added to what must be 0.
    fn read(
        &mut self,
        problem: &Problem,
        space: &Space,
        reading: &Reading,
        constants: &[Expr],
        zeros: &mut Vec<Expr>,
    ) -> Result<Expr> {
        let place = problem.unknowns.iter().position(|&y| y == reading.unknown).unwrap_or(0);
        let of =
            |vector: &[Expr]| reading_of(&vector[place], problem.x, reading.order, &reading.point);
        let (mut value, mut unbounded) = (of(&space.particular)?, Vec::new());
        for (point, added) in &space.switched {
            // A condition at a switch is about the moment before it.
            value = value.plus(&match reading.point.compare(point)? {
                Some(Ordering::Greater) => of(added)?,
                Some(_) => Expr::zero(),
                None => unit_step(problem.x, point)?
                    .substitute(problem.x, &reading.point)?
                    .times(&of(added)?)?,
            })?;
        }
        for (vector, constant) in space.basis.iter().zip(constants) {
            match of(vector)? {
                own if own.infinite_sign().is_some() => unbounded.push((constant, &vector[place])),
                own => value = value.plus(&own.times(constant)?)?,
            }
        }
        match unbounded[..] {
            [] if value.infinite_sign().is_none() => {}
            [(constant, function)] if value.infinite_sign().is_none() => {
                self.say(
                    "{} or a derivative of it has no finite value at {}, so its constant must be \
                     0.",
                    &[function, &reading.point],
                );
                zeros.push(constant.clone());
            }
            _ => {
                return Err(Error::undecided(
                    "which solutions have a value at the point of a condition",
                ));
            }
        }
        Ok(value)
    }

    /// Those members of a family of a problem that is not linear that meet the conditions.
    pub fn fitted(&mut self, problem: &Problem, curves: &[Curve]) -> Result<Vec<Vec<Curve>>> {
        let (x, mut equations, mut values) = (problem.x, Vec::new(), Vec::new());
        let given = problem.given_values()?;
        for reading in &problem.readings {
            let (y, point) = (reading.unknown, &reading.point);
            let curve = &curves[problem.unknowns.iter().position(|&own| own == y).unwrap_or(0)];
            if let Some(value) = curve.value(y) {
                let Some(own) = if_defined(reading_of(value, x, reading.order, point))? else {
                    return Ok(Vec::new());
                };
                values.push((reading.symbol, own));
                continue;
            }
            let mut known = vec![(x, point.clone())];
            for (other, value) in given.iter().filter(|it| it.0.point == *point) {
                known.push((y.primed(other.order), value.clone()));
                values.push((other.symbol, value.clone()));
            }
            let relation = (0..reading.order)
                .try_fold(curve.difference()?, |it, _| total_derivative(&it, x, &[y]))?;
            let Some(own) = if_defined(value_at(&relation, &known))? else { return Ok(Vec::new()) };
            if super::problem::order_in(&own, y).is_some() {
                return Err(Error::undecided(
                    "the constants of an implicit solution from these conditions",
                ));
            }
            equations.push(own);
        }
        if values.iter().any(|value| value.1.infinite_sign().is_some()) {
            return Ok(Vec::new());
        }
        for condition in &problem.conditions {
            equations.push(condition.substitute_all(&values)?);
        }
        let mut constants = Vec::new();
        for curve in curves {
            constants.extend(self.constants_in(&curve.difference()?));
        }
        constants.sort();
        constants.dedup();
        let mut solutions = Vec::new();
        for values in self.chosen(&equations, &constants)? {
            let chosen = |curve: &Curve| {
                let curve = curve.substituted(&values)?;
                Ok(Curve { right: self.polished(&curve.right)?, ..curve })
            };
            solutions.extend(attempt(curves.iter().map(chosen).collect::<Result<Vec<_>>>())?);
        }
        Ok(solutions)
    }
}

/// For two homogeneous conditions with parameters: what must be 0 for more solutions, and their weights.
fn eigenvalues(equations: &[Expr], constants: &[Name]) -> Found<(Expr, Vec<Expr>)> {
    let rows = equations
        .iter()
        .map(|it| linear_parts(it, constants))
        .collect::<Result<Option<Vec<_>>>>()?;
    let (Some([(first, _), (second, _)]), &[constant, _]) = (rows.as_deref(), constants) else {
        return Ok(None);
    };
    let determinant = (calc(&first[0]) * &second[1] - calc(&first[1]) * &second[0]).done()?;
    // A factor that is a polynomial in the parameters is 0 only where the basis itself fails.
    let mut factors = Factors::of(&determinant)?.above();
    let oscillates = |part: &Expr| match part.node() {
        Node::Call(function, _) => function.takes_angle() || is_special(*function),
        _ => false,
    };
    factors.retain(|factor| factor.any(&oscillates));
    if factors.is_empty() {
        return Ok(None);
    }
    let row = if first.iter().any(|it| it.is_constant() && !it.is_zero())
        || second.iter().all(|it| !it.is_constant() || it.is_zero())
    {
        first
    } else {
        second
    };
    let weights = match (row[0].is_zero(), row[1].is_zero()) {
        (true, _) => [calc(constant), calc(0)],
        (_, true) => [calc(0), calc(constant)],
        _ => [-calc(&row[1]) * constant, calc(&row[0]) * constant],
    };
    Ok(Some((
        Expr::product(factors)?,
        weights.into_iter().map(|it| it.done()).collect::<Result<_>>()?,
    )))
}
