//! Why a fit is what it is, and how good it is.

use super::fit_problem::Problem;
use super::{as_decimal, figure};
use crate::machine::{Machine, Result, counted, listed};
use crate::math::expr::Expr;
use crate::math::plot::X;
use crate::math::statistics::fit::{Fit, Method, Quality};
use crate::object::plot::{Layer, Plot, Source};
use crate::object::{Explanation, Matrix, Object};

/// The pictures show at most this many rows, evenly spread.
const MOST_POINTS: usize = 2_000;
/// The residuals of at most this many rows are listed, and the normal equations of at most so many parameters shown.
const MOST_LISTED: usize = 8;

pub fn explain(
    machine: &mut Machine,
    why: &mut Explanation,
    problem: &Problem,
    fit: &Fit,
    results: &[Object],
) -> Result<()> {
    why.say(format!(
        "The parameters make the sum of the squared residuals least, over {}. A residual is the response minus the model, {}.",
        counted(problem.table.rows(), "row"),
        machine.show(problem.model.clone())
    ));
    match &fit.method {
        Method::Exact(equations) => {
            why.say("The model is linear in its parameters, so they solve the normal equations X'X b = X'y, where X holds its terms in each row. They were solved exactly, and no other minimum exists.");
            if equations.height() <= MOST_LISTED {
                why.say("These are X'X, with X'y as the last column:");
                why.show(Object::of_grid(equations)?);
            }
        }
        Method::Enclosed { precision } => why.say(format!(
            "The model is linear in its parameters, so they solve the normal equations, and no other minimum exists. Their entries are not short fractions, so they were solved in ball arithmetic at {precision} bits, which bounds every error."
        )),
        Method::Proved { steps, precision, radius } => {
            why.say(format!("From the starting values, Levenberg and Marquardt's method took {}, with the exact derivatives of the model. Newton's method refined that point at {precision} bits.", counted(*steps, "step")));
            why.say(format!(
                "Krawczyk's test then proved that the gradient of the sum is zero at just one point of a box around the result, which lies within 1e{} of it, and that the Hessian is positive definite there. So it is a strict local minimum. Other starting values may lead to a lower one.",
                (radius.log2() * std::f64::consts::LOG10_2).ceil().max(-1e9)
            ));
        }
    }
    let columns = problem.table.variables.iter().map(|it| &it.1).chain([&problem.table.response]);
    if columns.flat_map(|column| column.irregular()).any(|value| !value.is_constant()) {
        return Ok(());
    }
    if let Some(quality) = &fit.quality {
        say_quality(machine, why, problem, quality, results)?;
    }
    // A model that cannot be drawn still has its fit.
    match pictures(machine, why, problem, fit) {
        Err(error) if error.is_cancelled() => Err(error),
        _ => Ok(()),
    }
}

fn say_quality(
    machine: &mut Machine,
    why: &mut Explanation,
    problem: &Problem,
    quality: &Quality,
    results: &[Object],
) -> Result<()> {
    let freedom = problem.table.rows() - results.len();
    if freedom == 0 {
        why.say(
            "There are as many parameters as rows, so nothing is left to tell their errors by.",
        );
        return Ok(());
    }
    if !quality.squares.is_proved_positive() {
        why.say(format!(
            "The sum of the squared residuals is {}, so the model goes through the data as far as can be told: R^2 is 1, and the standard errors are 0.",
            figure(machine, &quality.squares)
        ));
        return Ok(());
    }
    let (variance, total) = (
        quality.squares.over(&freedom.into())?,
        problem.table.response.clone().numeric(super::precision(machine))?.squares()?,
    );
    why.say(format!(
        "The sum of the squared residuals is {}. With {} of freedom, the residual standard deviation is s = {}.", figure(machine, &quality.squares), counted(freedom, "degree"),
        figure(machine, &variance.sqrt()?)
    ));
    for ((name, value), leverage) in problem.parameters.iter().zip(results).zip(&quality.leverages)
    {
        let error = figure(machine, &variance.times(leverage)?.sqrt()?);
        why.say(format!("{name} = {}, with standard error {error}.", machine.show(value.clone())));
    }
    why.say("A standard error is s times the root of a diagonal entry of the inverse of J'J, for the derivatives J of the model by its parameters. It assumes independent errors of one size in the response alone.");
    if total.is_proved_positive() {
        let share = figure(machine, &Expr::one().minus(&quality.squares.over(&total)?)?);
        why.say(format!("R^2 = 1 - {}/{} = {share}, the share of the variation of the response around its mean that the model accounts for.", figure(machine, &quality.squares), figure(machine, &total)));
    }
    Ok(())
}

/// The data with the curve, or with several variables against the model's values; and the residuals.
fn pictures(
    machine: &mut Machine,
    why: &mut Explanation,
    problem: &Problem,
    fit: &Fit,
) -> Result<()> {
    let table = &problem.table;
    // The model with its parameters put in, as plain numbers.
    let mut values = Vec::new();
    for (&name, value) in problem.parameters.iter().zip(&fit.parameters) {
        values.push((
            name,
            if value.as_number().is_some() {
                value.clone()
            } else {
                machine.decimal_value(value)?
            },
        ));
    }
    let curve = problem.model.substitute_all(&values)?;
    // The points of both pictures, thinned out if there are many.
    let (mut data, mut residuals, stride) =
        (Vec::new(), Vec::new(), table.rows().div_ceil(MOST_POINTS));
    for row in (0..table.rows()).step_by(stride) {
        let (fitted, response) = (table.at_row(&curve, row)?, table.response.get(row)?);
        let along =
            if let [(_, only)] = &table.variables[..] { only.get(row)? } else { fitted.clone() };
        let along = as_decimal(machine, &along)?;
        residuals.extend([along.clone(), as_decimal(machine, &response.minus(&fitted)?)?]);
        data.extend([along, response.into()]);
    }
    // The model over the data, in the window that the data need.
    let x = Expr::symbol(X.into());
    let (line, against) = match &table.variables[..] {
        [(name, _)] => (curve.substitute(*name, &x)?, name.to_string()),
        _ => (x, "the value of the model".into()),
    };
    let angle = machine.angle();
    let points = |label: &str, entries: &[Object]| -> Result<Plot> {
        Ok(Plot::new([Layer::new(
            label.into(),
            Source::Points(Matrix::new(2, entries.to_vec())?.into()),
            angle,
        )?]))
    };
    let scatter = points("data", &data)?;
    let window = scatter.window()?.clone();
    let fitted = Plot::new([Layer::new("model".into(), Source::Function(line.into()), angle)?]);
    let some = if stride > 1 { format!(", for one row in {stride}") } else { String::new() };
    why.say(format!("The response and the model against {against}{some}:"));
    why.show(fitted.under(&scatter).with_ranges(Some(window.x), Some(window.y)));
    // A perfect fit has no residuals to show.
    if fit.quality.as_ref().is_some_and(|it| it.squares.is_proved_positive()) {
        let each = residuals.iter().skip(1).step_by(2).map(|it| machine.show(it.clone()));
        why.say(match table.rows() <= MOST_LISTED {
            true => format!(
                "The residuals are {}. A pattern in them means that the model misses something:",
                listed(each, "and")
            ),
            false => {
                "The residuals. A pattern in them means that the model misses something:".into()
            }
        });
        why.show(points("residuals", &residuals)?);
    }
    Ok(())
}
