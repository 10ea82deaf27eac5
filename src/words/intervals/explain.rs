//! Why a plot looks as it does.

use super::search::some_of;
use crate::machine::{Machine, Result};
use crate::math::interval::Span;
use crate::math::number::Rational;
use crate::math::plot::{Extent, Feature, Pixel, Raster, Shape, features};
use crate::object::Explanation;
use crate::object::plot::Plot;
use crate::render::plot::{Frame, label};

/// Explains the picture at the size at which the stack shows it.
pub fn explain_plot(machine: &mut Machine, why: &mut Explanation, plot: &Plot) -> Result<()> {
    let raster = plot.pixels(Frame::new(plot, &machine.modes.style)?.size())?;
    explain_pixels(machine, why, plot, &raster)
}

pub fn explain_pixels(
    machine: &mut Machine,
    why: &mut Explanation,
    plot: &Plot,
    raster: &Raster,
) -> Result<()> {
    let (window, (width, height)) = (plot.window()?, raster.size());
    let [proved, undecided, empty] =
        [Pixel::Proved, Pixel::Undecided, Pixel::Empty].map(|kind| raster.count(kind));
    why.say(format!(
        "Of {width} by {height} pixels, {proved} are proved to hold a point, {empty} are proved empty, and {undecided} are undecided{}.",
        if undecided > 0 { " and drawn grey" } else { "" }
    ));
    let range = |extent: &Extent| {
        Ok::<_, crate::math::Error>(format!(
            "from {} to {}",
            label(extent.lo())?,
            label(extent.hi())?
        ))
    };
    why.say(format!("x runs {} and y {}.", range(&window.x)?, range(&window.y)?));
    let mut methods: Vec<&str> = Vec::new();
    for layer in plot.layers() {
        let function = layer.shape.function()?;
        let method = method(&layer.shape, function.is_some());
        if !methods.contains(&method) {
            methods.push(method);
            why.say(method);
        }
        let Some(function) = function else { continue };
        let found = features(&function, window.x.span())?;
        let name = machine.show(layer.label.clone());
        if found.is_empty() {
            why.say(format!("{name} has no pole, jump or gap in this window."));
        }
        for sentence in describe(&found, &window.x)? {
            why.say(format!("{name} {sentence}."));
        }
        if !plot.has_y_range()
            && matches!(layer.shape, Shape::Graph(_))
            && found.iter().any(|feature| matches!(feature, Feature::Pole(_)))
        {
            why.say("The y-range leaves out the values close to a pole.");
        }
    }
    Ok(())
}

/// How the pixels of a shape are proved.
fn method(shape: &Shape, is_function: bool) -> &'static str {
    match shape {
        _ if is_function => {
            "Interval arithmetic encloses each column; values at points and continuity confirm its pixels, and what is unconfirmed is bisected."
        }
        Shape::Strokes(_) => {
            "Taylor's method encloses each solution step by step, with a proved remainder, and each step is bisected until it lies within pixels where a point was found."
        }
        Shape::Field(_) => {
            "Each short line has the direction that the equation gives at its middle."
        }
        Shape::Curve(..) => {
            "The parameter's interval is bisected until each arc lies within pixels where a point was found."
        }
        Shape::Points(_) | Shape::Chart(_) => "Each point is placed by its exact coordinates.",
        _ => {
            "Blocks of pixels are halved until the relation holds throughout or nowhere; a change of sign proves an equation."
        }
    }
}

/// One sentence for each kind of feature, without its subject.
fn describe(found: &[Feature], window: &Extent) -> Result<Vec<String>> {
    let unit = Rational::power_of_ten(
        (window.length().log2() * std::f64::consts::LOG10_2).floor() as i64 - 6,
    )?;
    let near = |x: f64| label(&(Rational::from(Span::rational(x).over(&unit)?.round()) * &unit));
    let mut kinds = [
        ("has a pole near x =", "has poles near x =", Vec::new()),
        ("has a jump near x =", "has jumps near x =", Vec::new()),
        (
            "has a gap in its domain at one point, near x =",
            "has gaps in its domain at single points, near x =",
            Vec::new(),
        ),
        ("is undefined in a gap, for x", "is undefined in gaps, for x", Vec::new()),
        (
            "could not be proved continuous for x",
            "could not be proved continuous for x",
            Vec::new(),
        ),
    ];
    for feature in found {
        let (kind, span) = match *feature {
            Feature::Pole(span) => (0, span),
            Feature::Jump(span) => (1, span),
            Feature::Hole(span) => (2, span),
            Feature::Gap(span) => (3, span),
            Feature::Unresolved(span) => (4, span),
        };
        kinds[kind].2.push(match (near(span.lo)?, near(span.hi)?) {
            (place, _) if kind < 3 => place,
            (lo, hi) if lo == hi => format!("near {lo}"),
            (lo, hi) => format!("from about {lo} to {hi}"),
        });
    }
    let sentence = |(one, several, places): (&str, &str, Vec<String>)| {
        (!places.is_empty()).then(|| {
            format!(
                "{} {}",
                if places.len() == 1 { one } else { several },
                some_of(places.into_iter())
            )
        })
    };
    Ok(kinds.into_iter().filter_map(sentence).collect())
}
