//! Algebra, calculus and plots of formulas with quantities.

use std::sync::Arc;

use super::basis::{evaluated_with, in_base_numbers, through_symbols};
use super::conversion::{as_quantity, exactly_in};
use crate::machine::{Error, Machine, Result, Subject, Word, argument, overload};
use crate::math::Name;
use crate::math::daily::unit::Unit;
use crate::object::plot::{Layer, Plot, Source};
use crate::object::{Matrix, Object, Quantity};

struct WithUnits(Object);
/// A name, or a list of them.
struct Unknowns(Object);
struct End(Object);
struct Table(Arc<Matrix>);

argument!(WithUnits, "a formula with quantities", 12, it if it.has_unit() => WithUnits(it.clone()));
argument!(Unknowns, "a name", 0, it if it.as_symbol().is_some() || it.entries().is_some() => Unknowns(it.clone()));
argument!(End, "a number or formula", 0, it if it.is_scalar() || it.has_unit() => End(it.clone()));
argument!(Table, "a matrix of quantities", 9, it @ Object::Matrix(matrix) if it.has_unit() => Table(matrix.clone()));

macro_rules! in_a_variable {
    ($word:literal, $help:literal, $input:literal => $output:literal) => {
        Word::computes($word, $help)
            .does(&[overload!(|m, f: WithUnits, x: Name| through_symbols(
                m,
                $word,
                &[f.0, Object::symbol(x)]
            ))])
            .examples(&[($input, $output)])
    };
}

macro_rules! on_a_formula {
    ($word:literal, $help:literal, $input:literal => $output:literal) => {
        Word::computes($word, $help)
            .does(&[overload!(|m, f: WithUnits| through_symbols(m, $word, &[f.0]))])
            .examples(&[($input, $output)])
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Formulas with quantities",
    words: &[
        Word::computes("solve", "The solutions of an equation with quantities, with their units")
            .does(&[overload!(|m, f: WithUnits, x: Unknowns| through_symbols(
                m,
                "solve",
                &[f.0, x.0]
            ))])
            .examples(&[("'5_m/s * u = 20_m' u solve", "{4_s}")]),
        in_a_variable!("diff", "The derivative of a formula with quantities", "'5_m/s * u' u diff" => "5_m/s"),
        in_a_variable!("integrate", "An antiderivative of a formula with quantities", "'2_N/m * x' x integrate" => "'1_N/m * x^2'"),
        on_a_formula!("simplify", "A shorter form of a formula with quantities", "'2_m * x + 3_m * x' simplify" => "'5_m * x'"),
        on_a_formula!("expand", "Multiply out a formula with quantities", "'2_m * (x + 1_s)' expand" => "~2_m * x"),
        Word::computes("int", "The integral of a formula with quantities, or between them")
            .does(&[
                overload!(|m, a: End, b: End, f: WithUnits, x: Name| through_symbols(
                    m,
                    "int",
                    &[a.0, b.0, f.0, Object::symbol(x)]
                )),
                overload!(|m, a: WithUnits, b: End, f: End, x: Name| through_symbols(
                    m,
                    "int",
                    &[a.0, b.0, f.0, Object::symbol(x)]
                )),
                overload!(|m, a: End, b: WithUnits, f: End, x: Name| through_symbols(
                    m,
                    "int",
                    &[a.0, b.0, f.0, Object::symbol(x)]
                )),
            ])
            .examples(&[("int(0, 3_s, 10_m/s^2 * u, u)", "45_m")]),
        Word::computes("subst", "Put in quantities, or put values into a formula with quantities")
            .does(&[
                overload!(|m, f: WithUnits, x: Unknowns, value: Object| substituted(
                    m, &f.0, &x.0, &value
                )),
                overload!(|m, f: Object, x: Unknowns, value: WithUnits| substituted(
                    m, &f, &x.0, &value.0
                )),
            ])
            .examples(&[("'x^2' x 3_m subst", "9_m^2")]),
        Word::computes("plot", "Draw a formula with quantities, with both axes in the base units")
            .does(&[overload!(|m, f: WithUnits| plotted(m, &f.0))])
            .examples(&[("'5_m/s * x' plot", "~base units")]),
        Word::computes("xrange", "Set the horizontal range of a plot by an interval with a unit")
            .does(&[overload!(|m, plot: Arc<Plot>, range: Quantity| ranged(
                m, "xrange", plot, &range
            ))])
            .examples(&[("'5_m/s * x' plot [0..1]_min xrange", "~60")]),
        Word::computes("yrange", "Set the vertical range of a plot by an interval with a unit")
            .does(&[overload!(|m, plot: Arc<Plot>, range: Quantity| ranged(
                m, "yrange", plot, &range
            ))])
            .examples(&[("'5_m/s * x' plot [0..1]_km yrange", "~1000")]),
        Word::computes(
            "scatter",
            "Draw points whose coordinates are quantities, in the base units",
        )
        .does(&[overload!(|m, points: Table| scattered(m, &points.0))])
        .examples(&[("[[1_s, 2_m], [2_s, 3_m]] scatter", "~m against s")]),
    ],
};

fn substituted(
    machine: &mut Machine,
    f: &Object,
    names: &Object,
    values: &Object,
) -> Result<Object> {
    let pairs: Vec<(&Object, &Object)> = match names.entries().zip(values.entries()) {
        Some((names, values)) if names.len() == values.len() => names.iter().zip(values).collect(),
        Some(_) => return Err(Error::new("needs as many values as variables")),
        None => vec![(names, values)],
    };
    let binding = |(name, value): (&Object, &Object)| Some((name.as_symbol()?, value.clone()));
    let bindings = pairs.into_iter().map(binding).collect::<Option<Vec<_>>>();
    let bindings =
        bindings.ok_or_else(|| Error::new("with quantities, only a variable can be replaced"))?;
    machine.say(|_| "The values are put in, and the formula is worked out with their units.");
    evaluated_with(machine, f, bindings)
}

fn plotted(machine: &mut Machine, f: &Object) -> Result<Object> {
    let numeric = in_base_numbers(machine, f)?;
    let Object::Plot(plot) = machine.compute("plot", [numeric])? else {
        return Err(Error::new("cannot draw this"));
    };
    machine.say(|_| "Every quantity is taken in the base units, and so are both axes.");
    let originals = f.entries().unwrap_or(std::slice::from_ref(f));
    let label = |it: &Object| format!("{}, in base units", machine.show(it.clone())).into();
    let layers = plot.layers().iter().zip(originals).map(|(layer, it)| layer.with_label(label(it)));
    Ok(Plot::new(layers.collect::<Result<Vec<_>, _>>()?).into())
}

fn in_base(machine: &mut Machine, quantity: &Quantity) -> Result<(Object, Unit)> {
    let base = machine.measure(&quantity.unit)?.dimension;
    Ok((exactly_in(machine, quantity, &base)?, base))
}

fn ranged(machine: &mut Machine, word: &str, plot: Arc<Plot>, range: &Quantity) -> Result<Object> {
    machine.say(|_| "The axes of a plot are in the base units.");
    let (range, _) = in_base(machine, range)?;
    machine.compute(word, [Object::Plot(plot), range])
}

fn scattered(machine: &mut Machine, points: &Matrix) -> Result<Object> {
    let (mut values, mut units) = (Vec::new(), Vec::new());
    for (place, entry) in points.entries().iter().enumerate() {
        let quantity = as_quantity(machine, entry)?;
        if place < points.columns() {
            units.push(machine.measure(&quantity.unit)?.dimension);
        }
        values.push(
            machine.unwatched(|m| exactly_in(m, &quantity, &units[place % points.columns()]))?,
        );
    }
    machine.say(|_| "Each column is taken in the base units.");
    let label = units.iter().rev().map(Unit::to_string).collect::<Vec<_>>().join(" against ");
    let source = Source::Points(Matrix::new(points.columns(), values)?.into());
    Ok(Plot::new([Layer::new(label.into(), source, machine.angle())?]).into())
}
