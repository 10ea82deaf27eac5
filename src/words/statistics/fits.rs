//! Fitting a model to a table whose last column is the response.

use super::fit_problem::{Names, Problem, enough_rows, wishes};
use super::fit_report::explain;
use super::rows::Rows;
use crate::machine::{
    Argument, Count, Error, Form, Machine, Result, Subject, Word, argument, counted, is, listed,
    overload,
};
use crate::math::Name;
use crate::math::expr::Expr;
use crate::math::number::Span;
use crate::math::statistics::fit::{self, Failure, Fit};
use crate::object::{Formula, Object};

/// One starting value, or a list of them.
struct Start(Vec<Object>);

argument!(Start, "a list of starting values", 3, it if it.is_scalar() || it.entries().is_some()
    => Start(it.entries().map_or_else(|| vec![it.clone()], <[Object]>::to_vec)));

pub static SUBJECT: Subject = Subject {
    title: "Fits",
    words: &[
        Word::computes("linreg", "The least-squares line in x through the rows of a table; with more columns, the plane in x1, x2 and so on")
            .added()
            .suits(&[(is::points, 6)])
            .does(&[overload!(|m, data: Rows| {
                let data = data.numeric(m)?;
                let names: Vec<Name> = match data.width() {
                    0..=2 => vec!["x".into()],
                    width => (1..width).map(|number| Name::new(&format!("x{number}"))).collect(),
                };
                let terms = [Expr::one()].into_iter().chain(names.iter().map(|&name| Expr::symbol(name)));
                combination(m, &data, &names, terms.collect())
            })])
            .forms(&[Form::Call("linreg(x, y)", "linreg(transpose([x, y]))")])
            .examples(&[("[[0, 1], [1, 3], [2, 4]] linreg", "'3*x/2 + 7/6'")])
            .synonyms("regression, trendline")
            .topics("linear regression, line of best fit, slope and intercept"),
        Word::computes("polyfit", "The least-squares polynomial in x of a degree through the rows of a table")
            .added()
            .does(&[overload!(|m, data: Rows, degree: Count| {
                let data = data.numeric(m)?;
                crate::budget::Limit::Entries.check(degree.0)?;
                enough_rows(data.height(), degree.0 + 1)?;
                let x = Name::new("x");
                let terms = (0..=degree.0).map(|power| Ok(Expr::symbol(x).pow(&power.into())?));
                combination(m, &data, &[x], terms.collect::<Result<_>>()?)
            })])
            .forms(&[Form::Call("polyfit(x, y, degree)", "polyfit(transpose([x, y]), degree)")])
            .examples(&[("[[0, 1], [1, 2], [2, 5], [3, 10]] 2 polyfit", "'x^2 + 1'")])
            .topics("polynomial regression, parabola through points, interpolation"),
        Word::computes("fit", "The least-squares parameters of a model that is linear in them")
            .noun()
            .does(&[overload!(|m, data: Rows, model: Formula, variables: Names, parameters: Names| {
                let problem = Problem::read(m, &data, &model, &variables, &parameters)?;
                linear(m, &problem)
            })])
            .examples(&[("[[0, 1], [1, 2], [2, 5], [3, 10]] 'a + b*x^2' x (a, b) fit", "[1, 1]")])
            .topics("least squares, multiple regression, model"),
        Word::computes("fitfrom", "The least-squares parameters of any smooth model, sought from starting values and then proved")
            .added()
            .does(&[overload!(|m, data: Rows, model: Formula, variables: Names, parameters: Names, start: Start| {
                let problem = Problem::read(m, &data, &model, &variables, &parameters)?;
                nonlinear(m, &problem, &start.0)
            })])
            .examples(&[("[[0, 3], [1, 6], [2, 12]] 'a*exp(b*x)' x (a, b) [1 1] fitfrom", "[3.00000000000, 0.693147180560]")])
            .synonyms("curvefit, nls")
            .topics("nonlinear regression, Levenberg-Marquardt, curve fitting"),
    ],
};

/// The best combination of some terms, as a formula.
fn combination(
    machine: &mut Machine,
    data: &Rows,
    variables: &[Name],
    terms: Vec<Expr>,
) -> Result<Object> {
    let (table, is_decimal) = data.table(machine, variables)?;
    enough_rows(table.rows(), terms.len())?;
    let parameters: Vec<Name> =
        (0..terms.len()).map(|number| Name::new(&format!("b{number}"))).collect();
    let weighted = |weights: Vec<Expr>| -> Result<Expr> {
        Ok(Expr::sum(
            weights
                .iter()
                .zip(&terms)
                .map(|(weight, term)| weight.times(term))
                .collect::<Result<Vec<_>, _>>()?,
        )?)
    };
    let model = weighted(parameters.iter().map(|&name| Expr::symbol(name)).collect())?;
    let problem = Problem { table, model, parameters, wishes: wishes(machine, is_decimal) };
    let fit = problem.solve_linear(&[&terms[..], &[Expr::zero()]].concat())?;
    let results = problem.results(machine, &fit)?;
    let formula =
        weighted(results.iter().map(|it| Expr::take(it, machine)).collect::<Result<_>>()?)?;
    Ok(if is_decimal { Object::asking_decimals(formula) } else { formula.into() })
}

fn linear(machine: &mut Machine, problem: &Problem) -> Result<Object> {
    let parts = fit::linear_parts(&problem.model, &problem.parameters)?.ok_or_else(|| {
        Error::new("the model is not linear in its parameters; `fitfrom` takes it, with a list of starting values")
    })?;
    Ok(Object::vector(problem.results(machine, &problem.solve_linear(&parts)?)?)?)
}

fn nonlinear(machine: &mut Machine, problem: &Problem, start: &[Object]) -> Result<Object> {
    let Problem { table, model, parameters, wishes } = problem;
    if start.len() != parameters.len() {
        return Err(Error::new(format!(
            "has {}, but {}",
            counted(parameters.len(), "parameter"),
            counted(start.len(), "starting value")
        )));
    }
    let near = |entry: &Object| match Expr::take(entry, machine)? {
        value if value.is_constant() && Span::of(&value)?.is_bounded() => {
            Ok(Span::of(&value)?.middle())
        }
        _ => Err(Error::new(format!(
            "needs real numbers to start from, but got {}",
            machine.describe(entry)
        ))),
    };
    let start = start.iter().map(near).collect::<Result<Vec<f64>>>()?;
    if fit::linear_parts(model, parameters)?.is_some() {
        machine.say(
            |_| "The model is linear in its parameters, so the starting values are not needed.",
        );
        return linear(machine, problem);
    }
    let shown = |point: Vec<f64>| {
        listed(
            parameters
                .iter()
                .zip(point)
                .map(|(name, value)| format!("{name} = {}", roughly(value))),
            "and",
        )
    };
    Err(Error::new(match fit::nonlinear(table, model, parameters, &start, *wishes)? {
        Ok(fit) => return Ok(Object::vector(problem.results(machine, &fit)?)?),
        Err(Failure::Start(row)) => {
            format!(
                "at the starting values, the model or its slope in row {row} is not real, or too large to work with"
            )
        }
        Err(Failure::Flat(point)) => format!(
            "the fit does not converge to one point: near {} the data do not tell the parameters apart; try other starting values, or fewer parameters",
            shown(point)
        ),
        Err(Failure::Unproved(point)) => format!(
            "the fit does not converge: the search ended near {}, where no minimum could be proved; try other starting values",
            shown(point)
        ),
    }))
}

/// A point of the search, of which no digit is promised.
fn roughly(value: f64) -> String {
    if value == 0.0 || (0.01..1e5).contains(&value.abs()) {
        format!("{value:.3}")
    } else {
        format!("{value:.2e}")
    }
}

impl Problem {
    /// The parameters as objects, with the explanation of the fit.
    fn results(&self, machine: &mut Machine, fit: &Fit) -> Result<Vec<Object>> {
        let settle =
            |m: &mut Machine, value: &Expr| m.settle(value.clone(), self.wishes.is_decimal);
        let results = machine.unwatched(|m| {
            fit.parameters.iter().map(|it| settle(m, it)).collect::<Result<Vec<_>>>()
        })?;
        machine.explain(|machine, why| explain(machine, why, self, fit, &results))?;
        Ok(results)
    }
}
