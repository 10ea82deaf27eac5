//! Making figures, and naming them.

use super::narration::{combination, state_assumptions};
use super::operand::{Answer, equally_long, kind};
use super::vectors::Family;
use crate::budget::Limit;
use crate::machine::{
    Argument, Error, Kind, Machine, Result, Subject, Word, argument, counted, is, listed, overload,
};
use crate::math::expr::Expr;
use crate::math::geometry::{
    self, Classification, Curved, Figure, Flat, Invariants, Log, Quadric, Sphere, Step, coordinates,
};
use crate::math::matrix::{Scalar, Vector};
use crate::math::{self, Name};
use crate::object::{self, Explanation, Formula, Lambda, Object};
use crate::syntax::Op;
use crate::words::workspace::objects::type_word;

pub static SUBJECT: Subject = Subject {
    title: "Figures",
    words: &[
        Word::computes("line", "The line through two points")
            .does(&[overload!(|m, a: Vector, b: Vector| through(m, vec![a, b], Some("the two points are the same, so they fix no line")))])
            .examples(&[("[0 0] [1 2] line", "line([0, 0], [1, 2])")])
            .topics("straight line, geometry"),
        Word::computes("plane", "The plane through three points")
            .does(&[overload!(|m, a: Vector, b: Vector, c: Vector| through(m, vec![a, b, c], Some("the three points are collinear, so they fix no plane")))])
            .examples(&[("[1 0 0] [0 1 0] [0 0 1] plane", "plane([1, 0, 0], [0, 1, 0], [0, 0, 1])")])
            .topics("flat surface, geometry"),
        Word::computes("flat", "The smallest flat through a tuple of points, or through the columns of a matrix")
            .does(&[overload!(|m, points: Family| through(m, points.vectors, None))])
            .examples(&[("([0 0], [1 1], [2 2]) flat", "line([0, 0], [1, 1])")])
            .topics("affine subspace, span of points"),
        Word::computes("sphere", "The points at one distance from a centre; in the plane, a circle")
            .does(&[overload!(|m, centre: Vector, radius: Scalar| sphere(m, centre, radius))])
            .examples(&[("[0 0] 5 sphere", "sphere([0, 0], 5)")])
            .synonyms("circle")
            .topics("ball, radius, geometry"),
        Word::computes("quadric", "The figure of a second-degree equation in x, y and perhaps z, or in x1, x2 and so on")
            .does(&[overload!(|m, equation: Formula| quadric(m, &equation))])
            .examples(&[("'y = x^2' quadric", "quadric(x^2 - y = 0)")])
            .synonyms("conic")
            .topics("ellipse, parabola, hyperbola"),
        Word::computes("surface", "The graph in space of a formula in x and y, or of a function of two numbers")
            .suits(&[(is::height, 6)])
            .does(&[
                overload!(|m, height: Expr| surface(m, height)),
                overload!(|m, f: Lambda| {
                    let arguments = coordinates(2).into_iter().map(Object::symbol).collect();
                    let height = m.unwatched(|m| m.apply(&Object::Function(f), None, arguments))?;
                    surface(m, Expr::take(&height, m)?)
                }),
            ])
            .examples(&[("'x*y' surface", "surface(x*y)")])
            .synonyms("plot3d")
            .topics("3D graph, landscape"),
        Word::computes("equation", "The equation of a figure, or a tuple of them")
            .suits(&[(is::figure, 8)])
            .does(&[overload!(|m, figure: Figure| {
                m.say(|_| "A sphere fixes the squared distance from its centre. A flat has one linear equation for each vector in a basis of those that are perpendicular to it.");
                let equations = equations(m, &figure)?;
                Ok(<[Object; 1]>::try_from(equations).map_or_else(Object::tuple, |[only]| Ok(only))?)
            })])
            .examples(&[("[0 1] [2 0] line equation", "'x + 2*y = 2'"), ("[1 0] 2 sphere equation", "'y^2 + (x - 1)^2 = 4'")])
            .topics("implicit form, formula of a line"),
        Word::computes("classify", "The name of a conic or quadric")
            .suits(&[(is::locus, 7), (is::figure, 8)])
            .does(&[
                overload!(|m, figure: Figure| classify(m, &figure)),
                overload!(|m, equation: Formula| {
                    let figure = m.unwatched(|m| quadric(m, &equation))?;
                    classify(m, &Figure::take(&figure, m)?)
                }),
            ])
            .examples(&[("'x*y = 1' quadric classify", "\"hyperbola\""), ("'z = x^2 - y^2' classify", "\"hyperbolic paraboloid\"")])
            .topics("which conic, ellipse, parabola, hyperbola"),
        type_word!("Figure", "The type of lines, planes, spheres, quadrics and surfaces")
            .topics("kind, shape, geometry"),
    ],
};

argument!(Figure, "a figure", 4, object if object.as_shape().is_some() => object.as_shape()?.clone());

/// A figure, or a point as one.
pub struct Place(pub Figure);

impl Argument for Place {
    const KIND: Kind = Kind { specificity: 3, ..kind("a point or figure", is_place) };

    fn take(object: &Object, machine: &Machine) -> Result<Self> {
        match object.as_shape() {
            Some(figure) => Ok(Self(figure.clone())),
            None => {
                Ok(Self(without_intervals(Flat::point(Vector::take(object, machine)?).into())?))
            }
        }
    }
}

pub fn is_place(object: &Object) -> bool {
    matches!(object, Object::Vector(_)) || object.as_shape().is_some()
}

fn without_intervals(figure: Figure) -> Result<Figure> {
    match figure.scalars().iter().all(|scalar| scalar.expr().is_some()) {
        true => Ok(figure),
        false => {
            Err(Error::new("the coordinates of a figure are numbers or formulas, not intervals"))
        }
    }
}

pub fn object_of(figure: Figure) -> Result<Object> {
    Ok(object::figure::Figure::Shape(without_intervals(figure)?.standard()?).into())
}

/// The figure, or its point as a vector if that is all.
pub fn answer_of(figure: Figure) -> Result<Answer> {
    match figure.as_point() {
        Some(point) => Answer::vector(point),
        None => Answer::one(object_of(figure)?),
    }
}

/// Runs an algorithm of geometry, and tells `why` what it did.
pub fn logged<T>(
    machine: &mut Machine,
    work: impl FnOnce(&mut Log) -> math::Result<T>,
) -> Result<T> {
    let mut log = Log(machine.trace());
    let result = work(&mut log)?;
    let steps = log.0.into_steps();
    machine.explain(|m, why| {
        steps.iter().try_for_each(|step| tell(m, why, step))?;
        let assumed = steps.iter().filter_map(|step| match step {
            Step::Nonzero(scalar) => Some((scalar, "!=")),
            Step::Positive(scalar) => Some((scalar, ">")),
            _ => None,
        });
        state_assumptions(m, why, assumed);
        Ok(())
    })?;
    Ok(result)
}

fn tell(machine: &Machine, why: &mut Explanation, step: &Step) -> Result<()> {
    let vector = |entries: &Vector| Result::<_>::Ok(machine.show(Object::of_scalars(entries)?));
    why.say(match step {
        Step::Nonzero(_) | Step::Positive(_) => return Ok(()),
        Step::Flats(None) => "The linear equations of the two contradict each other.".into(),
        Step::Flats(Some(flat)) => format!("The linear equations of the two are solved together by {}.", parametric(machine, flat)?),
        Step::Along(line, miss) => {
            format!("The point {} is on the curved figure where {} = 0.", parametric(machine, line)?, machine.show(miss.clone()))
        }
        Step::Degenerate(None) => "With its squares completed, that equation shows that it has no real solution.".into(),
        Step::Degenerate(Some(flat)) => format!("That equation holds just at {}.", parametric(machine, flat)?),
        Step::Subtracted => "A multiple of the one equation is taken from the other, which cancels all squares.".into(),
        Step::Resultant(polynomial) => format!(
            "Eliminating the second coordinate from the two conics leaves {} = 0 for the first, whose real roots are put back.",
            machine.show(polynomial.clone())
        ),
        Step::Sliced(centre) => format!("The sphere's centre projects to {}, and Pythagoras gives the radius around that.", vector(centre)?),
        Step::Gap(gap) => format!("The perpendicular between the two is {}: a vector from the one to the other, less its projection onto their directions.", vector(gap)?),
        Step::FromCentre(length) => format!("The distance to the centre is {}, and the nearest points lie on that ray, one radius from the centre.", machine.show(length.clone())),
        Step::Touching => "The two have a point in common.".into(),
        Step::Candidates(points) => format!(
            "At a nearest point the connection is perpendicular to the figure, or the figure has no tangent. That leaves {}, of which the nearest is taken.",
            listed(points.iter().map(vector).collect::<Result<Vec<_>>>()?, "and")
        ),
        Step::Tilt { shared, direction } => format!(
            "The two share {}. The angle is that between {}, which lies along the one and across what they share, and its projection onto the other.",
            counted(*shared, "direction"),
            vector(direction)?
        ),
    });
    Ok(())
}

/// "[3, 0] + t*[-1, 1]".
pub fn parametric(machine: &Machine, flat: &Flat) -> Result<String> {
    const MOST_DIRECTIONS: usize = 8;
    let mut terms = vec![machine.show(Object::of_scalars(flat.origin())?)];
    for (direction, number) in flat.directions().iter().zip(1..).take(MOST_DIRECTIONS) {
        let parameter = if flat.dimension() == 1 { "t".into() } else { format!("t{number}") };
        terms.push(format!("{parameter}*{}", machine.show(Object::of_scalars(direction)?)));
    }
    terms.extend((flat.dimension() > MOST_DIRECTIONS).then(|| "...".into()));
    Ok(terms.join(" + "))
}

/// `unless_independent` is the complaint if the points must each add a dimension, and do not.
fn through(
    machine: &mut Machine,
    points: Vec<Vector>,
    unless_independent: Option<&str>,
) -> Result<Object> {
    let (first, others) =
        points.split_first().ok_or_else(|| Error::new("needs at least one point"))?;
    others.iter().try_for_each(|other| equally_long(first, other))?;
    let flat = logged(machine, |log| Flat::through(first, others, log))?;
    if let Some(complaint) = unless_independent.filter(|_| flat.dimension() < others.len()) {
        return Err(Error::new(complaint));
    }
    machine.explain(|m, why| {
        why.say(format!(
            "The vectors from the first point to the others span {}: its points are {}.",
            counted(flat.dimension(), "dimension"),
            parametric(m, &flat)?
        ));
        Ok(())
    })?;
    object_of(flat.into())
}

fn curved(curve: Curved) -> Result<Object> {
    Limit::Entries.check(curve.ambient().saturating_pow(2))?;
    let figure = Figure::from(curve);
    if figure.scalars().iter().filter_map(Scalar::expr).any(|expr| expr.is_complex_constant()) {
        return Err(Error::new("a curved figure needs real numbers"));
    }
    object_of(figure)
}

fn sphere(machine: &mut Machine, centre: Vector, radius: Scalar) -> Result<Object> {
    if radius
        .expr()
        .map(|radius| radius.sign())
        .transpose()?
        .flatten()
        .is_some_and(|sign| sign.is_lt())
    {
        return Err(Error::new(format!(
            "a radius cannot be negative, but got {}",
            machine.show(radius)
        )));
    }
    machine.say(|m| {
        format!(
            "These are the points of {}-dimensional space at distance {} from the centre.",
            centre.len(),
            m.show(radius.clone())
        )
    });
    curved(Curved::Sphere(Sphere { centre, radius }))
}

fn surface(machine: &mut Machine, height: Expr) -> Result<Object> {
    if !height.is_free_of("z".into()) || height.infinite_sign().is_some() {
        return Err(Error::new("needs the height as a finite formula in x and y, without z"));
    }
    machine.say(|m| format!("These are the points [x, y, z] with z = {}.", m.show(height.clone())));
    curved(Curved::Surface(height))
}

fn quadric(machine: &mut Machine, equation: &Formula) -> Result<Object> {
    let tree = equation.tree(machine.angle());
    let side = |side: &object::Syntax| Expr::take(&Object::quoted(side.clone())?, machine);
    let formula = match tree.operands(Op::Equal) {
        Some((left, right)) => side(left)?.minus(&side(right)?)?,
        None => side(&tree)?,
    };
    let names = variables(&tree.free_names().into_iter().collect::<Vec<_>>(), &formula)?;
    let described = listed(names.iter().map(Name::to_string), "and");
    let not_quadratic =
        || Error::new(format!("needs an equation of the second degree in {described}"));
    let found = Quadric::of(&formula, &names)?.ok_or_else(not_quadratic)?;
    logged(machine, |log| found.leading(log))?.ok_or_else(not_quadratic)?;

    machine.explain(|_, why| {
        why.say(format!(
            "The coordinates are {described}. With a 1 after them as v, the equation is dot(v, M*v) = 0 for this M:"
        ));
        why.show(Object::of_grid(found.form())?);
        Ok(())
    })?;
    curved(Curved::Quadric(found))
}

/// Which names are coordinates. Beside `x`, `y`, `z` or `x1`, `x2`, ... any other name is a parameter.
fn variables(written: &[Name], formula: &Expr) -> Result<Vec<Name>> {
    const MOST_NUMBERED: usize = 100;
    let numbered = written
        .iter()
        .filter_map(|name| name.as_str().strip_prefix('x')?.parse::<usize>().ok())
        .max();
    let mut names = match (coordinates(3).iter().rposition(|name| written.contains(name)), numbered)
    {
        (Some(last), _) => return Ok(coordinates(last.max(1) + 1)),
        (_, Some(count @ 1..=MOST_NUMBERED)) => {
            (1..=count).map(|number| Name::new(&format!("x{number}"))).collect()
        }
        _ => formula.symbols().into_iter().collect::<Vec<_>>(),
    };
    Limit::Entries.check(names.len().saturating_pow(2))?;
    names.extend(coordinates(2).into_iter().skip(names.len()));
    Ok(names)
}

pub fn equations(machine: &mut Machine, figure: &Figure) -> Result<Vec<Object>> {
    let sides = logged(machine, |log| figure.equations(log))?;
    sides
        .into_iter()
        .map(|(left, right)| machine.hold_as_typed("=".into(), &[left.into(), right.into()]))
        .collect()
}

fn classify(machine: &mut Machine, figure: &Figure) -> Result<String> {
    let Classification { name, invariants } = logged(machine, |log| figure.classify(log))?;
    machine.explain(|m, why| match &invariants {
        Some(invariants) => tell_invariants(m, why, invariants, figure.carrier.is_everything()),
        None => {
            why.say(format!(
                "It is flat, and has {}.",
                counted(figure.carrier.dimension(), "dimension")
            ));
            Ok(())
        }
    })?;
    Ok(name.into())
}

fn tell_invariants(
    machine: &Machine,
    why: &mut Explanation,
    invariants: &Invariants,
    is_whole: bool,
) -> Result<()> {
    let Invariants {
        quadric,
        trace,
        determinants: [minor, whole],
        centre,
        signature: (plus, minus),
        kind,
        is_round,
    } = invariants;
    let within = if is_whole { "The" } else { "In the parameters of its flat, the" };
    why.say(format!(
        "{within} equation has this symmetric matrix M. Without the last row and column it is A, the quadratic part."
    ));
    why.show(Object::of_grid(quadric.form())?);
    let [trace, shown_minor, whole] =
        [trace, minor, whole].map(|invariant| machine.show(invariant.clone()));
    why.say(format!(
        "Its invariants are trace(A) = {trace}, det(A) = {shown_minor} and det(M) = {whole}. A has rank {}.",
        plus + minus
    ));
    if quadric.ambient() == 2 {
        why.say(format!(
            "The discriminant b^2 - 4*a*c is {}.",
            machine.show(minor.times(&(-4).into())?)
        ));
    }
    if let Some(centre) = centre {
        why.say(format!("The centre is {}.", machine.show(Object::of_scalars(centre)?)));
    }
    let squares = (0..plus + minus)
        .map(|k| (Scalar::from(if k < *plus { 1 } else { -1 }), format!("u{}^2", k + 1)));
    let level = match kind {
        geometry::Kind::One => "1".into(),
        geometry::Kind::Zero => "0".into(),
        geometry::Kind::Linear => format!("u{}", plus + minus + 1),
    };
    why.say(format!(
        "By the signs of the eigenvalues of A, there are coordinates u in which the equation is {} = {level}.",
        combination(machine, squares)
    ));
    if *is_round {
        why.say("All its axes are equally long.");
    }
    Ok(())
}
