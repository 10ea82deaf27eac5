//! Linear recurrences. Here `r` with k primes stands for `r(n + k)`.

mod gaps;
mod ratios;

use self::gaps::{Gaps, earliest};
use self::ratios::hypergeometric_ratios;
use super::ansatz::{cleared, combination, weights};
use super::calc::calc;
use super::dsolve::{Solution, in_exact_terms};
use super::fit::{Space, value_at};
use super::forms::{Factors, fraction, leaves, linear_parts, lowest, short, vanishes};
use super::linear::{Advance, Linear, monic};
use super::problem::{Problem, jets};
use super::solver::{Curve, Equation, Found, Solver};
use super::waves::waves;
use crate::math::calculus::basic::as_linear;
use crate::math::calculus::{Closed, PRODUCT, SUM, Terms};
use crate::math::decide::{Fact, Facts};
use crate::math::expr::Function::Gamma;
use crate::math::expr::{Condition, Expr, Node, Relation, Signs, Steps};
use crate::math::{Error, Name, Result, attempt};

/// The sequences, from the first condition on; `None` if no method finds them. An empty list is proved.
pub fn rsolve(problem: &Problem, steps: &mut Steps) -> Found<Vec<Solution>> {
    if problem.readings.iter().any(|it| it.point.is_constant() && it.point.as_integer().is_none()) {
        return Err(Error::invalid("a sequence has values at whole numbers only"));
    }
    in_exact_terms(problem, steps, exact_rsolve)
}

/// The index of the first condition. Without one it is past the last index at which the recurrence has no value.
fn start(problem: &Problem, steps: &mut Steps) -> Found<Expr> {
    let (mut domain, y) = (Vec::new(), problem.unknowns[0]);
    for equation in &problem.equations {
        equation.gather_restrictions(&mut domain)?;
    }
    let (gaps, given) = (Gaps::of(domain, problem.x)?, earliest(problem)?);
    let is_in_the_way = gaps.reach(given.unwrap_or(&Expr::zero()))?;
    let Some(last) = gaps.last.filter(|_| is_in_the_way) else { return Ok(given.cloned()) };
    if given.is_some() {
        let term = last.plus(&problem.order(y).into())?;
        let term = term.as_integer().map_or("a later term".into(), |index| format!("{y}({index})"));
        return Err(Error::invalid(format!(
            "the recurrence has no value where it should give {term}, so its conditions must come later"
        )));
    }
    let first = last.plus(&Expr::one())?;
    steps.remark("The recurrence has a value at every index only from {} on.", &[&first]);
    Ok(Some(first))
}

fn exact_rsolve(problem: &Problem, steps: &mut Steps) -> Found<Vec<Solution>> {
    let mut solver = Solver::new(problem)?;
    solver.anchor = Vec::from_iter(start(problem, steps)?.map(|first| (problem.x, first)));

    let found = match solver.trying(&|solver| solver.sequences(problem))? {
        Some(space) => solver.fitted_space(problem, &space).map(Some),
        None => solver.by_trials(problem),
    };
    let found =
        found.and_then(|found| found.map(|found| solver.finished(problem, found)).transpose());
    solver.hand_over(steps);
    found
}

fn is_solution(linear: &Linear, sequence: &Expr) -> Result<bool> {
    let residual =
        Advance::Shift.applied(&linear.operator, sequence, linear.x)?.minus(&linear.forcing)?;
    Ok(vanishes(&residual)?
        || Facts::in_force()
            .with([Fact::Whole(Expr::symbol(linear.x))])
            .enforce(|| vanishes(&residual))?)
}

/// The sum or the product from `from` to `n - 1`, in closed form if it has one.
fn accumulated(f: &Expr, from: &Expr, n: Name, is_product: bool) -> Result<Expr> {
    let k = f.plus(from)?.times(&Expr::symbol(n))?.fresh_symbol("k");
    let (term, to) = (f.substitute(n, &Expr::symbol(k))?, (calc(n) - 1).done()?);
    let terms = Terms { from, to: &to, f: &term, k, domain: &[] };
    let known = [
        Fact::Whole(Expr::symbol(n)),
        Fact::Holds(Condition((calc(n) - from).done()?, Relation::AtLeast)),
    ];
    let closed = Facts::in_force().with(known).enforce(|| match is_product {
        true => terms.product(&mut Steps::off()),
        false => terms.sum(&mut Steps::off()),
    });
    if let Some(Closed::Value(value)) = attempt(closed)? {
        return Ok(value);
    }
    let mut product = Some(calc(1));
    for (base, exponent) in Factors::of(f)?
        .powers
        .into_iter()
        .chain([(Factors::of(f)?.constant, Expr::one())])
        .filter(|_| is_product)
    {
        let own = match as_linear(&base, n)? {
            _ if base.is_free_of(n) => Some(calc(&base).pow(calc(n) - from)),
            Some((slope, offset)) => {
                let gamma = |at: &Expr| (calc(&offset) / &slope + at).then(Gamma);
                Some(calc(&slope).pow(calc(n) - from) * gamma(&Expr::symbol(n)) / gamma(from))
            }
            None => None,
        };
        product = product.zip(own).map(|(all, own)| all * own.pow(exponent));
    }
    match product.filter(|_| is_product).map(|it| attempt(it.done())).transpose()?.flatten() {
        Some(product) => Ok(product),
        None => if is_product { &PRODUCT } else { &SUM }.hold(k, &term, vec![from.clone(), to]),
    }
}

impl Solver {
    fn sequences(&mut self, problem: &Problem) -> Found<Space> {
        if problem.unknowns.len() > 1 {
            return self.system_space(problem, Advance::Shift);
        }
        let equation = Equation {
            x: problem.x,
            y: problem.unknowns[0],
            residual: problem.equations[0].clone(),
        };
        let Some((operator, rest)) =
            linear_parts(&equation.residual, &jets(equation.y, equation.order()))?
        else {
            return Ok(None);
        };
        let forcing = rest.negated()?.over(&operator[equation.order()])?;
        let linear = Linear { x: equation.x, y: equation.y, operator: monic(&operator)?, forcing };
        let n = linear.x;
        let basis = if linear.operator.iter().all(|it| it.is_free_of(n)) {
            self.say("The recurrence is linear with constant coefficients.", &[]);
            self.characteristic_basis(&linear.operator, n, Advance::Shift)?
        } else {
            let Some(basis) = self.varying_basis(problem, &linear)? else { return Ok(None) };
            basis
        };
        let homogeneous = Linear { forcing: Expr::zero(), ..linear.clone() };
        for sequence in &basis {
            // Roots without a formula were confirmed as such, and a held sum or product fits by its definition.
            if !sequence.any(&Expr::is_held) && !is_solution(&homogeneous, sequence)? {
                return Ok(None);
            }
        }
        Ok(self
            .forced_sequence(&linear, &basis)?
            .map(|particular| Space::scalar(&basis, particular)))
    }

    /// The index from which the solution is wanted.
    fn first_index(&self, n: Name) -> Expr {
        self.anchored(n).cloned().unwrap_or_else(Expr::zero)
    }

    /// Moves the first index past the zeros of a coefficient. `false` if one may lie after a condition.
    fn start_beyond(&mut self, problem: &Problem, divisors: &[Expr]) -> Result<bool> {
        let (n, mut conditions) = (problem.x, Vec::new());
        for divisor in divisors {
            let factors = Factors::of(divisor)?.powers.into_iter();
            let factors = factors.filter(|it| !it.0.is_proved(Signs::NONZERO));
            Condition::gather(
                &mut conditions,
                factors.map(|it| Condition(it.0, Relation::Unequal)),
            );
        }
        let (gaps, mut first) = (Gaps::of(conditions, n)?, self.first_index(n));
        if problem.readings.is_empty()
            && let Some(last) = &gaps.last
            && gaps.reach(&first)?
        {
            first = last.plus(&Expr::one())?;
        }
        self.say("The coefficients vary, and the solution holds from the index {} on.", &[&first]);
        let is_clear = gaps.end_before(&first, n)?;
        self.anchor = vec![(n, first)];
        Ok(is_clear)
    }

    fn varying_basis(&mut self, problem: &Problem, linear: &Linear) -> Found<Vec<Expr>> {
        let mut divisors = vec![linear.operator[0].clone()];
        for f in linear.operator.iter().chain([&linear.forcing]) {
            divisors.push(fraction(f)?.1);
        }
        let is_clear = self.start_beyond(problem, &divisors)?;
        let (n, first) = (linear.x, self.first_index(linear.x));
        if !is_clear {
            // A product is right through its zeros, but nothing may be divided by it.
            let ([factor, _], true) = (&linear.operator[..], linear.forcing.is_zero()) else {
                return Ok(None);
            };
            if !Gaps::of(factor.restrictions()?, n)?.end_before(&first, n)? {
                return Ok(None);
            }
            let k = factor.plus(&first)?.fresh_symbol("k");
            let ratio = calc(factor.negated()).at(n, k).done()?;
            let product = PRODUCT.hold(k, &ratio, vec![first, (calc(n) - 1).done()?])?;
            return Ok(Some(vec![product]));
        }

        let ratios = match &linear.operator[..] {
            [factor, _] => vec![short(&factor.negated()?)?],
            [_, _, _] => hypergeometric_ratios(&linear.operator, n)?,
            _ => Vec::new(),
        };
        let mut basis = Vec::new();
        for ratio in &ratios {
            let Some(product) = attempt(accumulated(ratio, &first, n, true))? else { continue };
            self.say(
                "A solution in which each term is {} times the one before is the product {}.",
                &[ratio, &product],
            );
            basis.push(product);
        }
        if let ([known], [last, _, _]) = (&basis[..], &linear.operator[..]) {
            // The Casoratian is the product of the last coefficients.
            let casoratian = accumulated(last, &first, n, true)?;
            let term = (calc(casoratian) / known / calc(known).at(n, calc(n) + 1)).done()?;
            let second = known.times(&accumulated(&shortened(&term)?, &first, n, false)?)?;
            self.say("Reduction of order gives the second solution {}.", &[&second]);
            basis.push(second);
        }
        basis.truncate(linear.operator.len() - 1);
        let basis = basis.iter().map(|it| Ok(it.split_free(n)?.1)).collect::<Result<Vec<_>>>()?;
        Ok((basis.len() + 1 == linear.operator.len()).then_some(basis))
    }

    /// A particular solution: by undetermined coefficients, or as a sum.
    pub(super) fn forced_sequence(&mut self, linear: &Linear, basis: &[Expr]) -> Found<Expr> {
        let (n, mut sum) = (linear.x, Expr::zero());
        let is_constant = linear.operator.iter().all(|it| it.is_free_of(n));
        let (found, rest) = if is_constant {
            waves(&linear.forcing, n)?
        } else {
            (Vec::new(), linear.forcing.clone())
        };
        for wave in &found {
            let Some(own) = self.undetermined(&linear.operator, wave, n, Advance::Shift)? else {
                return Ok(None);
            };
            sum = sum.plus(&own)?;
        }
        if !is_solution(&Linear { forcing: linear.forcing.minus(&rest)?, ..linear.clone() }, &sum)?
        {
            return Ok(None);
        }
        if rest.is_zero() {
            return Ok(Some(sum));
        }
        let next = |f: &Expr, by: i32| calc(f).at(n, calc(n) + by);
        let rates = match basis {
            [only] => vec![calc(&rest) / next(only, 1)],
            [u, v] if !u.any(&Expr::is_held) && !v.any(&Expr::is_held) => {
                let casoratian =
                    calc(shortened(&(next(u, 1) * next(v, 2) - next(u, 2) * next(v, 1)).done()?));
                vec![-next(v, 1) * &rest / casoratian.clone(), next(u, 1) * &rest / casoratian]
            }
            _ => return Ok(None),
        };
        let (mut first, mut own) = (self.first_index(n), Expr::zero());
        if self.anchored(n).is_none() {
            while first != Expr::from(8) && attempt(rest.substitute(n, &first))?.is_none() {
                first = first.plus(&Expr::one())?;
            }
        }
        for (rate, sequence) in rates.into_iter().zip(basis) {
            own = own.plus(&sequence.times(&accumulated(
                &shortened(&rate.done()?)?,
                &first,
                n,
                false,
            )?)?)?;
        }
        self.say(
            "Variation of parameters sums the forcing from the index {} on, and gives the \
             particular solution {}.",
            &[&first, &own],
        );
        let is_confirmed = own.any(&Expr::is_held)
            || is_solution(&Linear { forcing: rest, ..linear.clone() }, &own)?;
        is_confirmed.then(|| sum.plus(&own)).transpose()
    }

    /// With as many first values as its order, a recurrence has one solution. It is sought as a polynomial in `n` and
    /// in a power that occurs, alone or over a shifted factor of the denominators.
    fn by_trials(&mut self, problem: &Problem) -> Found<Vec<Solution>> {
        const MOST_TRIALS: usize = 4;
        let (n, order) = (problem.x, problem.order(problem.unknowns[0]));
        let mut below = vec![Expr::one()];
        for condition in
            problem.equations[0].restrictions()?.into_iter().filter(|it| !it.0.is_free_of(n))
        {
            below.push(calc(condition.0).at(n, calc(n) - order).done()?);
        }
        for denominator in below.iter().take(MOST_TRIALS) {
            if let Some(found) = self.trying(&|solver| solver.by_trial(problem, denominator))? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn by_trial(&mut self, problem: &Problem, denominator: &Expr) -> Found<Vec<Solution>> {
        const DEGREE: usize = 2;
        let (n, y, order) = (problem.x, problem.unknowns[0], problem.order(problem.unknowns[0]));
        let (given, parts) =
            (problem.given_values()?, linear_parts(&problem.equations[0], &jets(y, order))?);
        let Some(first) = earliest(problem)? else { return Ok(None) };
        let is_given = |k: usize| {
            given.iter().any(|it| (calc(first) + k).done().is_ok_and(|at| at == it.0.point))
        };
        let Some((operator, rest)) = parts.filter(|_| {
            problem.unknowns.len() == 1
                && problem.conditions.len() == order
                && (0..order).all(is_given)
        }) else {
            return Ok(None);
        };
        let is_power = |leaf: &Expr| {
            matches!(leaf.node(), Node::Power(base, _) if base.is_free_of(n)) && !leaf.is_free_of(n)
        };
        let power = leaves(&problem.equations[0]).into_iter().find(is_power);
        let power = power.map_or(calc(1), |it| calc(it.split_power().0).pow(n)).done()?;
        let mut shapes = Vec::new();
        for (i, j) in (0..=DEGREE).flat_map(|i| (0..=DEGREE).map(move |j| (i, j))) {
            let shape = (calc(n).pow(i) * calc(&power).pow(j) / denominator).done()?;
            shapes.extend((!shapes.contains(&shape)).then_some(shape));
        }
        let mut images = shapes
            .iter()
            .map(|it| Advance::Shift.applied(&operator, it, n))
            .collect::<Result<Vec<_>>>()?;
        images.push(rest.negated()?);
        let mut columns = coefficient_columns(&cleared(&images)?, &problem.symbols(), n)?;
        for (reading, value) in &given {
            for (place, column) in columns.iter_mut().enumerate() {
                let at = [(n, reading.point.clone())];
                column.push(
                    shapes.get(place).map_or(Ok(value.clone()), |shape| value_at(shape, &at))?,
                );
            }
        }
        let Some(found) = weights(&columns[..shapes.len()], &columns[shapes.len()])? else {
            return Ok(None);
        };
        let sequence = lowest(&combination(&found.particular, &shapes)?)?;
        self.say(
            "The first values allow one solution. A trial with undetermined coefficients, for a \
             polynomial in {} and {} over {}, finds it.",
            &[&Expr::symbol(n), &power, denominator],
        );
        let linear = Linear {
            x: n,
            y,
            operator: monic(&operator)?,
            forcing: rest.negated()?.over(&operator[order])?,
        };
        // Where the leading coefficient is 0, a term is free.
        let is_determined = self.start_beyond(problem, &operator[order..])?;
        Ok((is_determined && is_solution(&linear, &sequence)?)
            .then(|| vec![vec![Curve::explicit(y, sequence)]]))
    }
}

fn shortened(f: &Expr) -> Result<Expr> {
    let f = short(f)?;
    Ok(attempt(f.simplify())?.unwrap_or(f))
}

/// For polynomials: the coefficient of each monomial in `n` and in the symbols that are not the problem's.
fn coefficient_columns(polynomials: &[Expr], known: &[Name], n: Name) -> Result<Vec<Vec<Expr>>> {
    let (mut monomials, mut columns) = (Vec::new(), Vec::new());
    for polynomial in polynomials {
        let mut column: Vec<Expr> = Vec::new();
        for term in polynomial.multiplied_out()?.terms() {
            let varies = |factor: &Expr| {
                factor.symbols().iter().any(|name| *name == n || !known.contains(name))
            };
            let (monomial, weight): (Vec<Expr>, Vec<Expr>) =
                term.factors().iter().cloned().partition(varies);
            let row = monomials.iter().position(|own| *own == monomial).unwrap_or(monomials.len());
            monomials.extend((row == monomials.len()).then_some(monomial));
            column.resize(column.len().max(row + 1), Expr::zero());
            column[row] = column[row].plus(&Expr::product(weight)?)?;
        }
        columns.push(column);
    }
    columns.iter_mut().for_each(|column| column.resize(monomials.len(), Expr::zero()));
    Ok(columns)
}
