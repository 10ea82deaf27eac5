//! Making plots, setting their windows, and reading their pixels.

use std::sync::Arc;

use super::explain::{explain_pixels, explain_plot};
use super::resolve::{applied, resolved};
use crate::machine::{
    Argument, Count, Error, Form, Kind, Machine, Result, Subject, Word, argument, is, listed,
    overload,
};
use crate::math::Name;
use crate::math::interval::Interval;
use crate::math::plot::{Extent, Pixel, X, Y};
use crate::object::plot::{Layer, Plot, Source};
use crate::object::real_form::{is_relation, real_formula};
use crate::object::{Matrix, Object, Syntax};
use crate::syntax::{Op, Tree};
use crate::words::workspace::objects::type_word;

/// The names that stand for a curve's parameter whatever they hold.
const PARAMETERS: [&str; 3] = ["t", "theta", "θ"];

argument!(Arc<Plot>, "a plot", 4, Object::Plot(plot) => plot.clone());

/// One formula, function or relation, or several in a list.
struct Plottable(Object);

impl Argument for Plottable {
    const KIND: Kind = Kind {
        description: "a formula, function or relation, or a tuple of them",
        accepts: |object| {
            let is_one = |object: &Object| {
                matches!(
                    object,
                    Object::Number(_) | Object::Formula(_) | Object::Function(_) | Object::Truth(_)
                )
            };
            object.entries().map_or_else(
                || is_one(object),
                |entries| !entries.is_empty() && entries.iter().all(is_one),
            )
        },
        specificity: 1,
    };

    fn take(object: &Object, _: &Machine) -> Result<Self> {
        Ok(Self(object.clone()))
    }
}

pub static SUBJECT: Subject = Subject {
    title: "Plots",
    words: &[
        Word::computes("plot", "Draw a formula, a function, a relation in x and y, or a tuple of them")
            .suits(&[(is::curve, 8), (is::plane_relation, 8), (is::curves, 7), (is::function, 8)])
            .does(&[overload!(|m, what: Plottable| {
                let entries = what.0.entries().unwrap_or(std::slice::from_ref(&what.0));
                let layers = entries.iter().map(|entry| layer(m, entry)).collect::<Result<Vec<_>>>()?;
                shown(m, Plot::new(layers))
            })])
            .forms(&[
                Form::Call("plot(f, a..b)", "xrange(plot(f), a..b)"),
                Form::Listed,
                Form::Phrase("plot f from a to b", "xrange(plot(f), a..b)"),
            ])
            .seeing_domain()
            .examples(&[
                ("'sin(x)/x' plot", "~0.8+"),
                ("'x^2+y^2<50' plot", "~####"),
                ("(sin, cos) plot", "~o cos(x)"),
            ])
            .synonyms("draw, sketch")
            .topics("graph a function, chart, curve"),
        Word::computes(
            "parametric",
            "Draw the curve that a pair of formulas traces as their variable runs through an interval",
        )
        .does(&[overload!(|m, pair: Plottable, parameter: Interval| {
            let [x, y] = match &in_parameter(m, &pair.0)?[..] {
                [x, y] => [x.clone(), y.clone()],
                _ => return Err(Error::new("needs a pair of formulas, such as (cos(t), sin(t))")),
            };
            curve(m, pair.0, [x, y], parameter)
        })])
        .examples(&[("(cos(3t), sin(2t)) [0..2pi] parametric", "~0.5+")])
        .topics("parametric curve, trajectory"),
        Word::computes("polar", "Draw the curve whose distance from the origin is a formula in the angle")
            .does(&[overload!(|m, radius: Plottable, angle: Interval| {
                let [distance] = &in_parameter(m, &radius.0)?[..] else {
                    return Err(Error::new("needs one formula; `+` lays several plots over each other"));
                };
                let along =
                    |function| Tree::infix(Op::Times, distance.clone(), Tree::call(function, vec![Tree::name(X)]));
                curve(m, radius.0, [along("cos"), along("sin")], angle)
            })])
            .examples(&[("'1+cos(t)' [0..2pi] polar", "~0.5+")])
            .topics("polar plot, spiral, rose"),
        Word::computes("scatter", "Draw the rows of a matrix of two columns as points")
            .suits(&[(is::points, 7)])
            .does(&[overload!(|m, points: Arc<Matrix>| {
                let layer = Layer::new("points".into(), Source::Points(Object::Matrix(points)), m.angle())?;
                shown(m, Plot::new([layer]))
            })])
            .examples(&[("[[1, 1], [2, 4], [3, 9]] scatter", "~*")])
            .synonyms("scatterplot")
            .topics("plot points, data plot"),
        Word::computes("+", "Lay one plot over another")
            .suits_pair(is::plot, 8)
            .does(&[overload!(|m, below: Arc<Plot>, above: Arc<Plot>| shown(m, below.under(&above)))])
            .examples(&[("x plot 'x^2/10' plot +", "~o x^2/10")]),
        Word::computes("xrange", "Set the values of x that a plot shows")
            .suits(&[(is::plot, 7)])
            .does(&[overload!(|m, plot: Arc<Plot>, x: Interval| shown(m, plot.with_ranges(Some(extent(&x)?), None)))])
            .examples(&[("'ln(x)' plot 0..100 xrange", "~100")])
            .synonyms("xlim")
            .topics("window, zoom, horizontal axis"),
        Word::computes("yrange", "Set the values of y that a plot shows")
            .suits(&[(is::plot, 7)])
            .does(&[overload!(|m, plot: Arc<Plot>, y: Interval| shown(m, plot.with_ranges(None, Some(extent(&y)?))))])
            .examples(&[("'tan(x)' plot -30..30 yrange", "~-20+")])
            .synonyms("ylim")
            .topics("window, zoom, vertical axis"),
        Word::computes(
            "pixels",
            "A plot as a matrix, top row first: 0 proved empty, 1 proved to hold a point, 2 undecided",
        )
        .does(&[overload!(|m, plot: Arc<Plot>, width: Count, height: Count| pixels(m, &plot, (width.0, height.0)))])
        .examples(&[("x plot 0..3 xrange 0..3 yrange 3 3 pixels", "[[0, 0, 1], [0, 1, 0], [1, 0, 0]]")])
        .topics("raster, bitmap"),
        type_word!("Plot", "The type of plots")
            .topics("kind, chart"),
    ],
};

pub(in crate::words) fn shown(machine: &mut Machine, plot: Plot) -> Result<Object> {
    machine.explain(|machine, why| explain_plot(machine, why, &plot))?;
    Ok(plot.into())
}

fn extent(values: &Interval) -> Result<Extent> {
    match values.pieces() {
        [only] => Ok(Extent::of(only)?),
        _ => Err(Error::new("a window needs an interval in one piece")),
    }
}

/// The formula itself, or the body of a function with these variables for its parameters.
fn body(machine: &Machine, object: &Object, variables: &[Name]) -> Result<Syntax> {
    match object {
        Object::Function(function) if function.parameters().len() > variables.len() => {
            Err(Error::new("the function has too many parameters to be drawn"))
        }
        Object::Function(function) => {
            applied(function, &variables.iter().map(|&name| Tree::name(name)).collect::<Vec<_>>())
        }
        _ => Ok(machine.tree(object)),
    }
}

/// The formulas with their one variable renamed to x.
fn in_one_variable(machine: &Machine, trees: Vec<Syntax>) -> Result<Vec<Syntax>> {
    let mut symbols = std::collections::BTreeSet::new();
    for tree in &trees {
        symbols.extend(real_formula(tree, machine.angle())?.symbols());
    }
    if symbols.len() > 1 {
        let mut names: Vec<String> = symbols.iter().map(|name| format!("`{name}`")).collect();
        names.sort();
        let hint = if symbols == [X.into(), Y.into()].into() {
            "make it an equation or an inequality"
        } else {
            "give the others values"
        };
        return Err(Error::new(format!(
            "needs a formula in one variable, but has {}; {hint}",
            listed(names, "and")
        )));
    }
    let renaming: Vec<(Name, Syntax)> =
        symbols.into_iter().map(|name| (name, Tree::name(X))).collect();
    trees.iter().map(|tree| Ok(tree.substitute(&renaming)?)).collect()
}

fn layer(machine: &mut Machine, object: &Object) -> Result<Layer> {
    let variables = [X.into(), Y.into()];
    let typed = body(machine, object, &variables)?;
    let tree = resolved(machine, &typed, &variables[..if is_relation(&typed) { 2 } else { 1 }])?;
    let source = match is_relation(&tree) {
        true => Source::Relation(Object::quoted(tree)?),
        false => Source::Function(Object::quoted(in_one_variable(machine, vec![tree])?.remove(0))?),
    };
    Ok(Layer::new(Object::quoted(typed)?, source, machine.angle())?)
}

/// The entries of a pair, or the one formula, in terms of x.
fn in_parameter(machine: &mut Machine, object: &Object) -> Result<Vec<Syntax>> {
    let (variables, mut trees) = (PARAMETERS.map(Name::new), Vec::new());
    for entry in object.entries().unwrap_or(std::slice::from_ref(object)) {
        let typed = body(machine, entry, &variables[..1])?;
        let tree = resolved(machine, &typed, &variables)?;
        match tree.node() {
            crate::syntax::Node::List(_, entries) => trees.extend(entries.iter().cloned()),
            _ => trees.push(tree),
        }
    }
    in_one_variable(machine, trees)
}

fn curve(
    machine: &mut Machine,
    label: Object,
    [x, y]: [Syntax; 2],
    parameter: Interval,
) -> Result<Object> {
    let source = Source::Curve(Object::quoted(x)?, Object::quoted(y)?, parameter.into());
    let layer = Layer::new(label, source, machine.angle())?;
    shown(machine, Plot::new([layer]))
}

fn pixels(machine: &mut Machine, plot: &Plot, (width, height): (usize, usize)) -> Result<Object> {
    let plot = &plot.in_fixed_window()?;
    let raster = plot.pixels((width, height))?;
    machine.explain(|machine, why| explain_pixels(machine, why, plot, &raster))?;
    let code = |place: usize| match raster.get(place % width, place / width) {
        Pixel::Empty => 0i64,
        Pixel::Proved => 1,
        Pixel::Undecided => 2,
    };
    Ok(Matrix::new(width, (0..width * height).map(|place| code(place).into()))?.into())
}
