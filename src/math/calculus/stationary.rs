//! The points where a gradient is zero, and what kind each is.

use std::cmp::Ordering;

use super::breaks::Range;
use super::gradient::{direction, vanishing_part};
use super::optimum::is_definite;
use crate::math::decide::{Claim, Facts, decide};
use crate::math::expr::{Condition, Expr, Line, Relation, Signs, Step, Steps};
use crate::math::interval::Span;
use crate::math::matrix::Matrix;
use crate::math::solve::{Branch, Numbers, solve_system};
use crate::math::{Error, Name, Result, Trace, attempt, if_defined};

/// Where the Hessian does not decide, derivatives up to this order are tried.
const HIGHEST_ORDER: usize = 12;
/// Curves through the point are tried for at most this many variables.
const MOST_PROBED: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    Minimum,
    Maximum,
    /// There are higher and lower values as near as one likes.
    Saddle,
    Undecided,
}

/// The roots of one equation in one unknown, which need no closed form.
fn on_line(slope: &Expr, x: Name, domain: &[Condition]) -> Result<Option<Vec<Branch>>> {
    let [from, to] = [Ordering::Less, Ordering::Greater].map(Expr::infinity);
    let Some(roots) = Range { x, from: &from, to: &to }.zeros(slope)? else { return Ok(None) };
    let mut found = Vec::new();
    'roots: for root in roots {
        for condition in domain {
            match if_defined(condition.substitute(x, &root))?.map(|it| it.decide()).transpose()? {
                Some(verdict) if verdict.is_yes() => {}
                Some(verdict) if !verdict.is_no() => return Ok(None),
                _ => continue 'roots,
            }
        }
        found.push(Branch { values: vec![(x, root)], conditions: Vec::new() });
    }
    Ok(Some(found))
}

/// `written` is what the formula needed as it was typed.
pub fn stationary_points(
    f: &Expr,
    written: &[Condition],
    variables: &[Name],
    steps: &mut Steps,
) -> Result<Vec<(Vec<Expr>, Turn)>> {
    if variables.iter().any(|&x| super::basic::is_rough(f, x)) {
        return Err(Error::undecided("the critical points: the formula may have corners or jumps"));
    }
    let gradient = variables.iter().map(|&x| f.derivative(x)).collect::<Result<Vec<_>>>()?;
    let mut domain = [&f.restrictions()?[..], written].concat();
    for slope in &gradient {
        domain.extend(slope.restrictions()?);
    }
    steps.record(|| {
        let each = gradient.iter().map(|slope| Line::equation(slope, &Expr::zero())).collect();
        Step::Remark(
            "The gradient is zero where {}. Points without one are not listed.",
            vec![Line::All(each).plain()],
        )
    });
    let equations = direction(f, variables)?;
    let equations = equations.iter().map(vanishing_part).collect::<Result<Vec<_>>>()?;
    let mut points = Vec::new();
    let branches =
        match (solve_system(&equations, &domain, variables, Numbers::Real, steps), variables) {
            (Err(error @ Error::Undecided(_)), &[x]) if f.symbols().len() == 1 => {
                attempt(on_line(&gradient[0], x, &domain))?.flatten().ok_or(error)?
            }
            (found, _) => found?,
        };
    for branch in branches {
        if branch.values.len() < variables.len() {
            return Err(Error::invalid(
                "the critical points are not isolated; `gradient` and `solve` describe them",
            ));
        }
        if !branch.conditions.is_empty() {
            return Err(Error::undecided("for which parameters a critical point exists"));
        }
        let place = branch.values.iter().map(|(x, value)| Line::equation(&Expr::symbol(*x), value));
        steps.record(|| Step::Remark("At {}:", vec![Line::All(place.collect()).plain()]));
        let turn = attempt(classified(f, &gradient, &branch.values, steps))?;
        let point = branch.values.into_iter().map(|(_, value)| value).collect();
        points.push((point, turn.unwrap_or(Turn::Undecided)));
    }
    Ok(points)
}

fn classified(
    f: &Expr,
    gradient: &[Expr],
    point: &[(Name, Expr)],
    steps: &mut Steps,
) -> Result<Turn> {
    let size = point.len();
    let hessian = Matrix::build(size, size, |i, j| {
        Ok(gradient[i].derivative(point[j].0)?.substitute_all(point)?.tidied()?.into())
    })?;
    let polynomial = hessian.characteristic(&mut Trace::off())?;
    let polynomial = polynomial.iter().map(|it| it.to_expr()).collect::<Result<Vec<_>>>()?;
    if let [determinant, _, _] = &polynomial[..] {
        let [a, b, c] = [&hessian[0][0], &hessian[0][1], &hessian[1][1]].map(|it| it.to_expr());
        steps.remark(
            "The Hessian is [[{}, {}], [{}, {}]], with the determinant {}.",
            &[&a?, &b.clone()?, &b?, &c?, determinant],
        );
        if determinant.is_proved(Signs::NEGATIVE) {
            steps.remark("That is negative, so this is a saddle.", &[]);
            return Ok(Turn::Saddle);
        }
    }
    // All roots are real, so Descartes's rule of signs counts them exactly.
    let Some(signs) = polynomial.iter().map(Expr::sign).collect::<Result<Option<Vec<_>>>>()? else {
        steps.remark("The signs of the Hessian's eigenvalues depend on a parameter.", &[]);
        return Ok(Turn::Undecided);
    };
    let flat = signs.iter().take_while(|sign| sign.is_eq()).count();
    let signs: Vec<_> = signs.into_iter().filter(|sign| sign.is_ne()).collect();
    let rising = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
    let falling = size - flat - rising;
    steps.remark(
        "Second derivative test: of the Hessian's eigenvalues {} are positive, {} negative and {} zero.",
        &[&rising.into(), &falling.into(), &flat.into()],
    );
    match (rising, falling, flat) {
        (1.., 1.., _) => Ok(Turn::Saddle),
        (_, 0, 0) => Ok(Turn::Minimum),
        (0, _, 0) => Ok(Turn::Maximum),
        _ => degenerate(f, point, steps),
    }
}

/// The lowest derivative that is not zero at 0, with its order.
fn lowest_derivative(f: &Expr, t: Name) -> Result<Option<(usize, Expr)>> {
    let mut derivative = f.clone();
    for order in 1..=HIGHEST_ORDER {
        derivative = derivative.derivative(t)?;
        let value = derivative.substitute(t, &Expr::zero())?.multiplied_out()?;
        if !value.is_proved_zero()? {
            return Ok(Some((order, value)));
        }
    }
    Ok(None)
}

fn degenerate(f: &Expr, point: &[(Name, Expr)], steps: &mut Steps) -> Result<Turn> {
    let gap = f.minus(&f.substitute_all(point)?)?;
    for (relation, turn) in [(Relation::AtLeast, Turn::Minimum), (Relation::AtMost, Turn::Maximum)]
    {
        if decide(Claim::Order(&gap, relation, &Expr::zero())).is_yes() {
            steps.remark("That does not decide, but {} never changes sign.", &[&gap]);
            return Ok(turn);
        }
    }
    let (t, variables) = (f.fresh_symbol("t"), Vec::from_iter(point.iter().map(|it| it.0)));
    let along = |offsets: &[Expr]| {
        let moved = point.iter().zip(offsets).map(|((x, at), by)| Ok((*x, at.plus(by)?)));
        gap.substitute_all(&moved.collect::<Result<Vec<_>>>()?)
    };
    let symbols: Vec<Expr> = variables.iter().copied().map(Expr::symbol).collect();
    let ray = symbols.iter().map(|x| x.times(&Expr::symbol(t))).collect::<Result<Vec<_>>>()?;
    let plain = variables.iter().fold(Facts::in_force(), |facts, &x| facts.without(x));
    if let Some((order, form)) = plain.enforce(|| lowest_derivative(&along(&ray)?, t))? {
        let everywhere = vec![Span::ALL; variables.len()];
        let turn = match order % 2 {
            1 => Some(Turn::Saddle),
            _ if is_definite(&form, &variables, &everywhere)? => Some(Turn::Minimum),
            _ => is_definite(&form.negated()?, &variables, &everywhere)?.then_some(Turn::Maximum),
        };
        if let Some(turn) = turn {
            let sentence = match turn {
                Turn::Saddle => {
                    "The lowest terms of Taylor's series have the odd degree {}, so they take both signs."
                }
                _ => {
                    "The lowest terms of Taylor's series have degree {}, and one sign in every direction."
                }
            };
            steps.remark(sentence, &[&order.into()]);
            return Ok(turn);
        }
    }
    // Lines and parabolas through the point can show a saddle, and nothing else.
    let shapes =
        [(0, 1, 1), (1, 1, 1), (-1, 1, 1), (1, 1, 2), (-1, 1, 2), (3, 2, 2), (1, 2, 2), (-1, 2, 2)];
    let count =
        if variables.len() <= MOST_PROBED { shapes.len().pow(variables.len() as u32) } else { 0 };
    let mut seen = Signs::NONE;
    for code in 1..count {
        let mut offsets = Vec::new();
        for place in 0..variables.len() as u32 {
            let (above, below, power) = shapes[code / shapes.len().pow(place) % shapes.len()];
            offsets.push(Expr::symbol(t).pow(&power.into())?.times(&Expr::ratio(above, below))?);
        }
        let Some((order, value)) = lowest_derivative(&along(&offsets)?, t)? else { continue };
        let sign = value.sign()?.unwrap_or(Ordering::Equal);
        seen = seen | Signs::of(sign) | Signs::of(sign.reverse()).when(order % 2 == 1);
        if Signs::SIGNED.is_within(seen) {
            steps.remark("That does not decide, but along lines and parabolas through the point there are both higher and lower values as near as one likes.", &[]);
            return Ok(Turn::Saddle);
        }
    }
    steps.remark("Neither that nor the higher derivatives decide.", &[]);
    Ok(Turn::Undecided)
}
