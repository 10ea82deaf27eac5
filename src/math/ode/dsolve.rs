//! Which methods a problem goes to, and the last touches to its solutions.

use std::cmp::Ordering;

use super::calc::calc;
use super::confirm::open_domain;
use super::forms::{Factors, linear_parts, lowest, short, shortest, tidy, vanishes};
use super::isolate::isolate;
use super::linear::{Advance, Linear};
use super::problem::{Problem, inserted, order_in};

use super::solver::{Curve, Equation, Found, Solver};
use super::switches::may_jump;
use crate::math::decide::{Facts, fresh_name};
use crate::math::expr::{Condition, Expr, Function, Line, Node, Relation, Steps};
use crate::math::simplify::map_surface;
use crate::math::{Error, Name, Result, attempt};

/// A curve for each unknown.
pub type Solution = Vec<Curve>;

/// The families of solutions; `None` if no method finds them. An empty list is proved.
pub fn dsolve(problem: &Problem, steps: &mut Steps) -> Found<Vec<Solution>> {
    let found = in_exact_terms(problem, steps, exact_dsolve)?;
    let Some(mut found) = found.clone().filter(|all| !all.is_empty()) else { return Ok(found) };
    found.retain(|curves| !curves.iter().any(|curve| is_broken(problem, curve)));
    if found.is_empty() {
        return Err(Error::undecided(
            "the solution: those that were found have a pole between the points of the conditions",
        ));
    }
    Ok(Some(found))
}

/// Whether something that must not be 0 changes its sign from the point of one condition to that of another.
fn is_broken(problem: &Problem, curve: &Curve) -> bool {
    curve.right.restrictions().unwrap_or_default().iter().any(|Condition(g, relation)| {
        let g = g.argument_of(Function::Abs).unwrap_or(g);
        let sign = |point: &Expr| g.substitute(problem.x, point).ok()?.sign().ok()?;
        let signs: Vec<Ordering> =
            problem.readings.iter().filter_map(|it| sign(&it.point)).collect();
        !relation.allows(Ordering::Equal)
            && signs.contains(&Ordering::Less)
            && signs.contains(&Ordering::Greater)
    })
}

type Solve = fn(&Problem, &mut Steps) -> Found<Vec<Solution>>;

/// Solves with a symbol for each approximate number, since no identity can be proved of those.
pub(super) fn in_exact_terms(
    problem: &Problem,
    steps: &mut Steps,
    solve: Solve,
) -> Found<Vec<Solution>> {
    let (mut general, mut values, mut signs) = (problem.clone(), Vec::new(), Vec::new());
    let is_inexact =
        |part: &Expr| part.as_number().is_some_and(|it| it.is_real() && !it.is_exact());
    while let Some(number) = general
        .equations
        .iter()
        .chain(&general.conditions)
        .find_map(|it| it.parts(&is_inexact).pop())
    {
        let taken = general.symbols();
        let name = fresh_name("a", &|name| taken.contains(&name));
        let (symbol, is_negative) = (Expr::symbol(name), number.looks_negative());
        let size = if is_negative { number.negated()? } else { number.clone() };
        let signed = if is_negative { symbol.negated()? } else { symbol.clone() };
        for statement in general.equations.iter_mut().chain(&mut general.conditions) {
            *statement = statement.replace(&number, &signed)?;
        }
        steps.remark("Write {} for the approximation {}.", &[&symbol, &size]);
        signs.extend(size.is_proved_positive().then_some(Condition(symbol, Relation::Greater)));
        values.push((name, size));
    }
    let mut found = Facts::in_force().given(signs).enforce(|| solve(&general, steps))?;
    for curve in found.iter_mut().flatten().flatten().filter(|_| !values.is_empty()) {
        *curve = curve.substituted(&values)?;
    }
    Ok(found)
}

fn exact_dsolve(problem: &Problem, steps: &mut Steps) -> Found<Vec<Solution>> {
    // Where the equation is real only for some values of one symbol, the integrator may count on that.
    let mut domain = Vec::new();
    for equation in &problem.equations {
        domain.extend(open_domain(equation)?.into_iter().filter(|it| it.0.symbols().len() == 1));
    }
    let mut solver = Solver::new(problem)?;
    let found = Facts::in_force().given(domain).enforce(|| {
        let mut found = solver.families_of(problem)?;
        if found.is_none() && solver.misses > 0 {
            solver.notes.clear();
            solver.may_hold = true;
            found = solver.families_of(problem)?;
        }
        found.map(|found| solver.finished(problem, found)).transpose()
    });
    solver.hand_over(steps);
    found
}

impl Solver {
    fn families_of(&mut self, problem: &Problem) -> Found<Vec<Solution>> {
        let (x, y) = (problem.x, problem.unknowns[0]);
        let equation = Equation { x, y, residual: problem.equations[0].clone() };
        let linear =
            attempt(Linear::of(&equation))?.flatten().filter(|_| problem.unknowns.len() == 1);
        let space = self.trying(&|solver| match problem.unknowns.len() {
            1 => linear.as_ref().map_or(Ok(None), |linear| solver.space(linear)),
            _ => solver.system_space(problem, Advance::Derivative),
        })?;
        if let Some(space) = space {
            let found = self.fitted_space(problem, &space)?;
            // Across a singular point, a solution may be pieced together with other constants on each side.
            let is_singular = |it: &Expr| {
                !it.restrictions().is_ok_and(|all| all.iter().all(|own| own.0.is_free_of(x)))
            };
            let are_apart = problem.readings.iter().any(|it| it.point != problem.readings[0].point);
            if found.is_empty()
                && are_apart
                && linear.is_some_and(|it| it.operator.iter().any(is_singular))
            {
                return Err(Error::undecided(
                    "the solution: the equation may be singular between the points of the \
                     conditions",
                ));
            }
            return Ok(Some(found));
        }
        if linear.is_some()
            || problem.equations.iter().any(|it| may_jump(it, &Vec::from_iter(it.symbols())))
        {
            return Ok(None);
        }
        let general =
            self.trying(&|solver| solver.one_by_one(x, &problem.equations, &problem.unknowns))?;
        let Some(general) = general else { return Ok(None) };
        if problem.conditions.is_empty() {
            return Ok(Some(general));
        }
        let mut found = Vec::new();
        for curves in general {
            found.extend(self.fitted(problem, &curves)?);
        }
        if found.is_empty() {
            return Err(Error::undecided(
                "the solution: none of those that were found meets the conditions",
            ));
        }
        Ok(Some(found))
    }

    /// The families for one equation of any order.
    pub fn solve(&mut self, equation: &Equation) -> Found<Vec<Curve>> {
        self.trying(&|solver| {
            solver.goals.push(equation.clone());
            if equation.order() == 0 {
                return solver
                    .exceptional(equation, std::slice::from_ref(&equation.residual))
                    .map(Some);
            }
            let is_derivative = |it: &Expr| order_in(it, equation.y).is_some_and(|order| order > 0);
            let factors =
                attempt(Factors::of(&equation.residual))?.map(|it| it.above()).unwrap_or_default();
            let (own, others): (Vec<Expr>, Vec<Expr>) =
                factors.into_iter().partition(is_derivative);
            let highest = equation.y.primed(equation.order());
            if own.len() < 2
                && (own.is_empty() || linear_parts(&equation.residual, &[highest])?.is_some())
            {
                return solver.irreducible(equation);
            }
            let lines = own.iter().map(|factor| Line::equation(factor, &Expr::zero())).collect();
            solver.step(
                "a product is 0 if a factor is",
                &[],
                equation.line(),
                Line::Either(lines).plain(),
            );
            let mut curves = Vec::new();
            for factor in own {
                let Some(found) = solver.irreducible(&equation.with(factor))? else {
                    return Ok(None);
                };
                curves.extend(found);
            }
            curves.extend(solver.exceptional(equation, &others)?);
            Ok(Some(curves))
        })
    }

    fn irreducible(&mut self, equation: &Equation) -> Found<Vec<Curve>> {
        if equation.order() == 1 {
            return self.first_order(equation);
        }
        let Some(linear) = Linear::of(equation)? else { return self.by_reduction(equation) };
        let Some(space) = self.space(&linear)? else { return Ok(None) };
        let constants = self.constants(space.basis.len(), &equation.residual);
        let sum = space
            .basis
            .iter()
            .zip(constants)
            .fold(calc(&space.particular[0]), |sum, (own, name)| sum + calc(&own[0]) * name);
        Ok(Some(vec![Curve {
            provisos: space.provisos,
            ..Curve::explicit(equation.y, sum.done()?)
        }]))
    }

    /// Solves an equation that holds one unknown and puts that into the others; or else eliminates an unknown.
    fn one_by_one(
        &mut self,
        x: Name,
        equations: &[Expr],
        unknowns: &[Name],
    ) -> Found<Vec<Solution>> {
        if unknowns.is_empty() {
            return Ok(Some(vec![Vec::new()]));
        }
        for (row, equation) in equations.iter().enumerate() {
            let own: Vec<usize> = (0..unknowns.len())
                .filter(|&it| order_in(equation, unknowns[it]).is_some())
                .collect();
            let ([place], mut solutions) = (&own[..], Vec::new()) else { continue };
            let (y, others) =
                (unknowns[*place], [&unknowns[..*place], &unknowns[place + 1..]].concat());
            let Some(curves) = self.solve(&Equation { x, y, residual: equation.clone() })? else {
                return Ok(None);
            };
            for curve in curves {
                let mut rest = Vec::new();
                for other in [&equations[..row], &equations[row + 1..]].concat() {
                    let Some(value) = curve.value(y) else { return Ok(None) };
                    rest.push(inserted(&other, x, y, value)?);
                }
                let used = self.constants_in(&curve.difference()?);
                self.taken.extend(&used);
                let found = self.one_by_one(x, &rest, &others);
                self.taken.retain(|name| !used.contains(name));
                let Some(found) = found? else { return Ok(None) };
                solutions.extend(found.into_iter().map(|mut all: Solution| {
                    all.insert(*place, curve.clone());
                    all
                }));
            }
            return Ok(Some(solutions));
        }
        for (row, place) in
            (0..equations.len()).flat_map(|row| (0..unknowns.len()).map(move |it| (row, it)))
        {
            if let Some(found) =
                self.trying(&|solver| solver.eliminating(x, equations, unknowns, row, place))?
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// One equation gives one unknown in terms of the others, without dividing by them.
    fn eliminating(
        &mut self,
        x: Name,
        equations: &[Expr],
        unknowns: &[Name],
        row: usize,
        place: usize,
    ) -> Found<Vec<Solution>> {
        let (y, others) = (unknowns[place], [&unknowns[..place], &unknowns[place + 1..]].concat());
        let is_plain =
            |factor: &Expr| others.iter().all(|&other| order_in(factor, other).is_none());
        if order_in(&equations[row], y) != Some(0) || !is_plain(&equations[row].derivative(y)?) {
            return Ok(None);
        }
        let values = isolate(&equations[row], &Expr::zero(), y, &[])?;
        let Some([value]) = values.as_deref() else { return Ok(None) };
        self.state(
            "One equation gives {}, which is put into the others.",
            vec![Line::equation(&Expr::symbol(y), value)],
        );
        let (mut jets, mut rest) = (vec![(y, value.clone())], Vec::new());
        for count in 1..=equations.iter().filter_map(|it| order_in(it, y)).max().unwrap_or(0) {
            jets.push((
                y.primed(count),
                super::problem::total_derivative(&jets[count - 1].1, x, &others)?,
            ));
        }
        for other in [&equations[..row], &equations[row + 1..]].concat() {
            rest.push(other.substitute_all(&jets)?.multiplied_out()?);
        }
        let Some(mut solutions) = self.one_by_one(x, &rest, &others)? else { return Ok(None) };
        for curves in &mut solutions {
            let mut own = value.clone();
            for (curve, &other) in curves.iter().zip(&others) {
                let Some(known) = curve.value(other) else { return Ok(None) };
                own = inserted(&own, x, other, known)?;
            }
            curves.insert(place, Curve::explicit(y, self.polished(&own)?));
        }
        Ok(Some(solutions))
    }

    /// The formula by its constants if it is linear in them, and else in its shortest form.
    pub fn polished(&self, f: &Expr) -> Result<Expr> {
        let f = map_surface(f, &|leaf| match leaf.node() {
            Node::Call(..) | Node::Power(..) if !leaf.is_constant() => {
                let inside = leaf.map_children(|inner| self.polished(inner))?;
                let has_constant =
                    !self.constants_in(leaf).is_empty() && matches!(leaf.node(), Node::Call(..));
                Ok(if has_constant { inside } else { shortest(vec![inside, leaf.clone()]) })
            }
            _ => Ok(leaf.clone()),
        })?;
        let constants = self.constants_in(&f);
        for form in [f.clone(), lowest(&f)?] {
            if let Some((factors, rest)) = linear_parts(&form, &constants)? {
                let terms = factors.iter().zip(&constants);
                return terms
                    .fold(calc(tidy(&rest)), |sum, (factor, &name)| {
                        sum + calc(short(factor)) * name
                    })
                    .done();
            }
        }
        // One fraction reads better than fractions in a fraction.
        let (best, low) = (short(&f)?, lowest(&f)?);
        let is_below =
            |part: &Expr| part.split_power().1.as_integer().is_some_and(|n| n.is_negative());
        let is_fraction =
            |part: &Expr| is_below(part) || part.as_rational().is_some_and(|it| !it.is_integer());
        let is_nested = best.any(&|part| {
            is_below(part)
                && part.split_power().0.terms().iter().flat_map(Expr::factors).any(is_fraction)
        });
        Ok(if is_nested && 2 * low.length() <= 3 * best.length() { low } else { best })
    }

    /// With numeric factors taken into the constants where that is shorter, and those numbered from the first.
    fn renamed(&self, curves: &[Curve]) -> Result<Solution> {
        let mut curves = curves.to_vec();
        let whole = |curves: &[Curve]| {
            Expr::apply(
                "#all".into(),
                curves.iter().flat_map(|it| [it.left.clone(), it.right.clone()]).collect(),
            )
        };
        let constants = self.constants_in(&whole(&curves)?);
        for &constant in &constants {
            let has_constant = |part: &Expr| {
                part.factors().len() > 1 && part.factors().contains(&Expr::symbol(constant))
            };
            for product in whole(&curves)?.parts(&has_constant) {
                let factor =
                    Expr::product(product.factors().iter().filter(|it| it.is_constant()).cloned())?;
                let value = (calc(constant) / factor).done()?;
                let scaled = curves
                    .iter()
                    .map(|it| it.substituted(&[(constant, value.clone())]))
                    .collect::<Result<Vec<_>>>()?;
                if !value.any(&Expr::is_complex_constant)
                    && whole(&scaled)?.length() < whole(&curves)?.length()
                {
                    curves = scaled;
                    break;
                }
            }
        }
        let first = self.constant_symbols(constants.len());
        if first.iter().all(|it| it.as_symbol().is_some_and(|name| constants.contains(&name))) {
            return Ok(curves);
        }
        let values: Vec<(Name, Expr)> = constants.into_iter().zip(first).collect();
        curves.iter().map(|curve| curve.substituted(&values)).collect()
    }

    /// Whether a simple choice of one constant of the first gives the second.
    fn covers(&self, general: &[Curve], special: &[Curve]) -> Result<bool> {
        let lines = |curves: &[Curve]| curves.iter().map(Curve::line).collect::<Vec<_>>();
        for constant in self.constants_in(&general[0].difference()?) {
            for value in [Expr::zero(), Expr::symbol(constant).negated()?] {
                let chosen = general
                    .iter()
                    .map(|it| it.substituted(&[(constant, value.clone())]))
                    .collect::<Result<Vec<_>>>();
                if let Some(chosen) = attempt(chosen)?
                    && (lines(&chosen) == lines(special)
                        || lines(&self.renamed(&chosen)?) == lines(special))
                {
                    return Ok(true);
                }
            }
        }
        let is_same = |(a, b): (&Curve, &Curve)| {
            a.left == b.left
                && a.right.minus(&b.right).and_then(|gap| vanishes(&gap)).unwrap_or(false)
        };
        Ok(general.iter().zip(special).all(is_same))
    }

    pub fn finished(&mut self, problem: &Problem, found: Vec<Solution>) -> Result<Vec<Solution>> {
        let mut solutions: Vec<Solution> = Vec::new();
        'found: for curves in found {
            let curves = self.renamed(&curves)?;
            for known in &solutions {
                if self.covers(known, &curves)? {
                    continue 'found;
                }
            }
            solutions.push(curves);
        }
        let (mut given, mut assumed, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        for equation in &problem.equations {
            equation.gather_restrictions(&mut given)?;
        }
        for curve in solutions.iter().flatten() {
            for condition in
                curve.difference()?.restrictions()?.into_iter().filter(|it| !given.contains(it))
            {
                let symbols = condition.0.symbols();
                let is_parameter = |name: &Name| {
                    *name != problem.x
                        && !problem.unknowns.contains(name)
                        && self.taken.contains(name)
                };
                if condition.1 == Relation::Unequal && symbols.iter().all(is_parameter) {
                    Condition::gather(&mut assumed, [condition]);
                } else if condition.1.is_order()
                    && !condition.0.is_proved_nonnegative()
                    && !symbols.iter().any(|it| problem.unknowns.contains(it))
                {
                    Condition::gather(&mut ranges, [condition]);
                }
            }
        }
        for (sentence, conditions) in [
            ("This assumes {}.", assumed),
            (
                "As written it is real where {}. Elsewhere the same formula serves with complex \
                 constants.",
                ranges,
            ),
        ] {
            if !conditions.is_empty() {
                self.state(
                    sentence,
                    vec![
                        Line::All(conditions.iter().map(Condition::line).collect::<Result<_>>()?)
                            .plain(),
                    ],
                );
            }
        }
        Ok(solutions)
    }
}
