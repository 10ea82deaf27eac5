//! Series with poles, roots and logarithms, and residues.

use super::asymptotic::{expansion, terms_up_to, variable};
use super::basic::{as_linear, is_polynomial, sum_of};
use super::series::Term;
use crate::budget::Limit;
use crate::math::decide::{Claim, Facts, decide, has_cuts, own_breaks};
use crate::math::expr::Function::{
    Abs, Coth, Csch, Factorial, Gamma, Ln, Polygamma, Sech, Sign, Tanh,
};
use crate::math::expr::functions::{Break, Plane};
use crate::math::expr::{Condition, Expr, Line, Node, Relation, Steps};
use crate::math::interval::Side::{Lower, Upper};
use crate::math::simplify::{conversions, special};
use crate::math::solve::roots_of;
use crate::math::{Error, Name, Result, attempt};

fn check_point(x: Name, point: &Expr) -> Result<()> {
    match point.is_free_of(x) {
        true => Ok(()),
        false => Err(Error::invalid(format!("needs a point that does not depend on {x}"))),
    }
}

/// `f` with the small positive variable as the distance to the point on one side, or as `1/|x|`.
fn near(f: &Expr, x: Name, point: &Expr, side: i32) -> Result<Expr> {
    let step = Expr::symbol(variable()).scaled(&side.into())?;
    let place = if point.infinite_sign().is_some() { step.recip()? } else { point.plus(&step)? };
    f.substitute(x, &place)
}

/// The sum of the terms, with `step` for the small variable.
fn written(terms: &[Term], step: &Expr) -> Result<Expr> {
    let is_polygamma = |part: &Expr| matches!(part.node(), Node::Call(Polygamma, _));
    sum_of(terms, |term| {
        let mut coefficient = term.coefficient.substitute(variable(), step)?;
        if coefficient.any(&is_polygamma) {
            coefficient = special::with_known_polygammas(&coefficient)?.multiplied_out()?;
        }
        coefficient.times(&step.pow(&term.exponent)?)
    })
}

/// The terms up to `degree` of the series of `f` at `point`: in powers of `x - point`, or at infinity of `1/x`.
pub fn series(f: &Expr, x: Name, point: &Expr, degree: usize, steps: &mut Steps) -> Result<Expr> {
    Limit::Entries.check(degree)?;
    check_point(x, point)?;
    if point.any(&Expr::is_complex_constant) && super::basic::is_rough(f, x) {
        return Err(Error::invalid(
            "needs a formula that is analytic around a point that is not real",
        ));
    }
    let (step, sum) = match point.infinite_sign() {
        Some(side) => {
            let step = Expr::from(side as i32).over(&Expr::symbol(x))?;
            let terms = expansion(&near(f, x, point, side as i32)?, degree)?;
            let sum = written_far(&terms, &step.recip()?)?;
            (step, sum)
        }
        None => {
            let step = Expr::symbol(x).minus(point)?;
            let sum = from_both_sides(f, x, point, degree, steps)?;
            (step, sum)
        }
    };
    steps.remark(
        "The series in {} of the parts were added, multiplied and composed, with exact coefficients. Logarithms, and exponentials and waves of what is unbounded, count as coefficients. The series need not converge.",
        &[&step],
    );
    steps.rewrite("the series up to the degree {}", &[&degree.into()], f, &sum);
    Ok(sum)
}

/// At infinity the small variable is the reciprocal of `size`.
fn written_far(terms: &[Term], size: &Expr) -> Result<Expr> {
    let (small, inverse) = (Expr::symbol(variable()), Expr::symbol(variable()).recip()?);
    let mut mirrored = Vec::new();
    for Term { exponent, coefficient } in terms {
        let coefficient = coefficient.replace(&Ln.of(&small)?, &Ln.of(size)?.negated()?)?;
        let coefficient = coefficient.rewrite(&|part| match part.split_power() {
            (base, exponent) if *base == small && exponent.as_integer().is_none() => {
                size.pow(&exponent.negated()?)
            }
            _ => Ok(part),
        })?;
        mirrored.push(Term {
            exponent: exponent.negated()?,
            coefficient: coefficient.substitute(variable(), &inverse)?,
        });
    }
    written(&mirrored, size)
}

fn from_both_sides(
    f: &Expr,
    x: Name,
    point: &Expr,
    degree: usize,
    steps: &mut Steps,
) -> Result<Expr> {
    let (step, side) =
        (Expr::symbol(x).minus(point)?, |side| expansion(&near(f, x, point, side)?, degree));
    let is_one_sided = |part: &Expr| {
        !part.is_free_of(x) && (has_cuts(part) || matches!(part.node(), Node::Call(..)))
            || !part.split_power().1.is_free_of(x)
    };
    if point.is_complex_constant() || !f.any(&is_one_sided) || super::is_regular(f, x, point)? {
        return written(&side(1)?, &step);
    }
    // A side on which the formula is not real does not count.
    let is_real = |terms: &Result<Vec<Term>>| {
        let is_complex = |part: &Expr| {
            part.is_complex_constant()
                || matches!(part.node(), Node::Power(base, _) if base.as_number().is_some_and(|n| n.is_negative()))
        };
        terms.as_ref().is_ok_and(|all| {
            f.any(&is_complex) || !all.iter().any(|term| term.coefficient.any(&is_complex))
        })
    };
    let (right, left) = match (side(1), side(-1)) {
        (Err(error @ Error::Stopped(_)), _) | (_, Err(error @ Error::Stopped(_))) => {
            return Err(error);
        }
        both => both,
    };
    let is_absent = |terms: &Result<Vec<Term>>, side: i32| {
        Ok::<_, Error>(terms.is_ok() && !is_real(terms) || has_no_values(f, x, point, side)?)
    };
    if right.is_ok() && is_absent(&left, -1)? {
        steps.remark(
            "The formula is not real just left of {}, so the series is that on the right.",
            &[point],
        );
        return written(&right?, &step);
    }
    if is_absent(&right, 1)? {
        steps.remark(
            "The formula is not real just right of {}, so the series is that on the left.",
            &[point],
        );
        return written(&left?, &step.negated()?);
    }
    // Both count: they give one series, one in the distance to the point, or a choice.
    let (right, left) = (right?, left?);
    let (after, before) = (written(&right, &step)?, written(&left, &step.negated()?)?);
    if after == before || attempt(after.minus(&before)?.cancel())?.is_some_and(|gap| gap.is_zero())
    {
        return Ok(after);
    }
    if let Some(sum) = in_distances(&right, &left, &step)? {
        return Ok(sum);
    }
    steps.remark("The two sides of {} have different series.", &[point]);
    let at_point = |sum: &Expr| attempt(sum.substitute(x, point));
    let relation = match (at_point(f)?, at_point(&after)?) {
        (Some(value), Some(from_right)) if value == from_right => Relation::AtLeast,
        _ => Relation::Greater,
    };
    Line::Compare(Expr::symbol(x), relation, point.clone())
        .choose(&mut |holds| Ok(if holds { &after } else { &before }.clone()))
}

fn has_no_values(f: &Expr, x: Name, point: &Expr, side: i32) -> Result<bool> {
    let approach =
        super::one_sided(f, x, point, if side < 0 { Lower } else { Upper }, &mut Steps::off());
    Ok(attempt(approach)? == Some(super::Approach::Nowhere))
}

/// One formula with `abs` for both sides, if their terms agree up to signs.
fn in_distances(right: &[Term], left: &[Term], step: &Expr) -> Result<Option<Expr>> {
    if right.len() != left.len() {
        return Ok(None);
    }
    let (distance, mut terms) = (Abs.of(step)?, Vec::new());
    for (own, other) in right.iter().zip(left) {
        let is_even = own.coefficient == other.coefficient;
        if own.exponent != other.exponent
            || !is_even && !own.coefficient.plus(&other.coefficient)?.expand()?.is_zero()
        {
            return Ok(None);
        }
        let power = match own.exponent.as_integer() {
            Some(n) if n.is_even() == is_even => step.pow(&own.exponent)?,
            _ if is_even => distance.pow(&own.exponent)?,
            _ => distance.pow(&own.exponent)?.times(&Sign.of(step)?)?,
        };
        let constant = Term { exponent: Expr::zero(), coefficient: own.coefficient.clone() };
        terms.push(written(&[constant], &distance)?.times(&power)?);
    }
    Expr::sum(terms).map(Some)
}

/// The coefficient of `1/(x - point)` in the Laurent series; at infinity, minus that of `1/x`.
pub fn residue(f: &Expr, x: Name, point: &Expr, steps: &mut Steps) -> Result<Expr> {
    check_point(x, point)?;
    check_isolated(f, x, point)?;
    let has_whole_poles = |part: &Expr| {
        !part.is_free_of(x) && matches!(part.node(), Node::Call(Gamma | Factorial | Polygamma, _))
    };
    let may_be_pole = !point.is_constant() && !point.is_proved_positive();
    if may_be_pole && decide(Claim::Whole(point)).is_yes() && f.any(&has_whole_poles) {
        return Err(Error::undecided("whether the point is a pole; `assume` can settle its sign"));
    }
    let (is_far, near) = (point.infinite_sign().is_some(), near(f, x, point, 1)?);
    // A whole number of periods drops out of an angle.
    let near = if point.is_constant() { near } else { Facts::in_force().evaluate(&near)? };
    for Condition(divisor, _) in f.restrictions()?.into_iter().filter(|it| !it.1.is_order()) {
        if let Some(there) = attempt(divisor.substitute(x, point))?.filter(|it| !it.is_constant())
            && !Facts::in_force().evaluate(&there)?.is_zero()
        {
            steps.remark("This assumes that {} is not 0.", &[&there]);
        }
    }
    let mut terms = match terms_up_to(&near, usize::from(is_far), false) {
        Err(Error::Invalid(_)) => return from_outside(f, x, point, steps),
        terms => terms?,
    };
    terms.retain(|term| is_far || !term.exponent.is_zero());
    let step = if is_far { Expr::symbol(x).recip()? } else { Expr::symbol(x).minus(point)? };
    match terms.first() {
        _ if is_far => steps.rewrite(
            "the Laurent series at infinity, up to {}",
            &[&step],
            f,
            &written(&terms, &step)?,
        ),
        Some(first) => {
            steps
                .remark("At {} there is a pole of order {}.", &[point, &first.exponent.negated()?]);
            steps.remark(
                "The principal part of the Laurent series is {}.",
                &[&written(&terms, &step)?],
            );
        }
        None => steps.remark("The Laurent series at {} has no negative powers.", &[point]),
    }
    let wanted = Expr::from(if is_far { 1 } else { -1 });
    let Some(term) = terms.iter().find(|term| term.exponent == wanted) else {
        steps.remark("It has no term of degree -1, so the residue is 0.", &[]);
        return Ok(Expr::zero());
    };
    let value = special::with_known_polygammas(&term.coefficient)?.times(&wanted.negated()?)?;
    match is_far {
        true => steps.remark("The residue at infinity is minus the coefficient of {}.", &[&step]),
        false => steps.remark("The residue is the coefficient of {}.", &[&step.recip()?]),
    }
    Facts::in_force().evaluate(&value)
}

/// Fails unless every step is analytic, and none has a branch point there.
fn check_isolated(f: &Expr, x: Name, point: &Expr) -> Result<()> {
    for part in f.parts(&|part| !part.is_free_of(x) && has_cuts(part) && !part.is_held()) {
        let is_analytic = match part.node() {
            Node::Call(function, _) => matches!(function.record().plane, Plane::Cut(_)),
            node => matches!(node, Node::Power(..)),
        };
        let Some(breaks) = own_breaks(&part)?.filter(|_| is_analytic) else {
            return Err(Error::invalid("needs a formula that is analytic around the point"));
        };
        // An argument that runs off meets the branch point at infinity.
        let inner = part.children().filter(|child| !child.is_free_of(x)).take(1);
        for (is_break, value) in
            breaks.iter().map(|own| (true, own.argument())).chain(inner.map(|child| (false, child)))
        {
            let first = terms_up_to(&near(value, x, point, 1)?, 0, false)?.into_iter().next();
            if first.map_or(is_break, |term| !term.exponent.is_zero()) {
                return Err(Error::invalid("there is no residue at a branch point"));
            }
        }
    }
    Ok(())
}

/// At an essential singularity, since all residues, with the one at infinity, add up to 0.
fn from_outside(f: &Expr, x: Name, point: &Expr, steps: &mut Steps) -> Result<Expr> {
    let unknown = || Error::undecided("the residue at this essential singularity");
    let (is_far, mut others) = (point.infinite_sign().is_some(), Vec::new());
    for part in f.parts(&|part| !part.is_free_of(x)) {
        // The poles of these are not real, and so are not among their breaks.
        if matches!(part.node(), Node::Call(Tanh | Sech | Coth | Csch, _)) {
            return Err(unknown());
        }
        for own in own_breaks(&part)?.filter(|_| !has_cuts(&part)).ok_or_else(unknown)? {
            let Break::Zero { of, .. } = own else { return Err(unknown()) };
            for factor in of.factor()?.factors().iter().filter(|factor| !factor.is_free_of(x)) {
                let base = factor.split_power().0;
                let roots = match as_linear(base, x)? {
                    Some((slope, offset)) => vec![(offset.over(&slope)?.negated()?, 1)],
                    None if is_polynomial(base, x) => {
                        roots_of(&base.substitute(x, &Expr::symbol(x.complex()))?, x.complex())?
                    }
                    None => return Err(unknown()),
                };
                for (root, _) in roots {
                    let is_new =
                        |known: &Expr| Ok::<_, Error>(!root.minus(known)?.is_proved_zero()?);
                    if (is_far || is_new(point)?)
                        && others.iter().all(|it| is_new(it).unwrap_or(true))
                    {
                        others.push(root);
                    }
                }
            }
        }
    }
    others.extend((!is_far).then(|| Expr::infinity(std::cmp::Ordering::Greater)));
    steps.remark(
        "The singularity is essential. All residues, with the one at infinity, add up to 0.",
        &[],
    );
    let mut sum = Expr::zero();
    for other in &others {
        let is_far = other.infinite_sign().is_some();
        let terms = attempt(terms_up_to(&near(f, x, other, 1)?, usize::from(is_far), false))?
            .ok_or_else(unknown)?;
        let wanted = Expr::from(if is_far { 1 } else { -1 });
        let value = terms.iter().find(|term| term.exponent == wanted);
        let value =
            value.map_or(Ok(Expr::zero()), |term| term.coefficient.times(&wanted.negated()?))?;
        steps.remark("The residue at {} is {}.", &[other, &value]);
        sum = sum.minus(&value)?;
    }
    if sum.any(&Expr::is_complex_constant) {
        let plain = conversions::in_waves(&sum, &mut Steps::off())?.multiplied_out()?;
        sum = if plain.length() < sum.length() { plain } else { sum };
    }
    steps.remark("That leaves {} for the residue at {}.", &[&sum, point]);
    Ok(sum)
}
