//! Range by range: several absolute values, and the sign of a continuous formula between its zeros.

use super::*;
use crate::course::algebra::expanding;
use crate::math::decide::Claim;

pub fn by_signs(statement: &Syntax, x: Name) -> Lesson {
    let (left, op, right) = sides(statement)?;
    let bars = calls(statement, "abs");
    let is_pair = called(&left, "abs").and(called(&right, "abs")).is_some();
    need(bars.len() > 1 && !is_pair && check::symbols(statement)? == [x])?;
    let (mut inner, mut cuts) = (Vec::new(), Vec::new());
    for bar in &bars {
        let own = value(operands(bar)[0])?;
        own.coefficients(x)?.fit()?;
        cuts.extend(check::zeros(&own, x)?);
        inner.push(own);
    }
    cuts.order_by_key(|it| Object::from(it.clone()));
    cuts.dedup();
    let places = listed(cuts.iter().map(|cut| said!("{x} = {cut}", x, cut)).collect());
    let mut parts = vec![sentence(format!(
        "What is between the bars can change its sign at {places}, so take each range in turn."
    ))];
    for place in 0..=cuts.len() {
        let (range, sample) = match (place.checked_sub(1).map(|it| &cuts[it]), cuts.get(place)) {
            (Some(a), Some(b)) => (form!("x >= a & x < b", x, a, b), calc!("(a + b)/2", a, b)?),
            (Some(a), None) => (form!("x >= a", x, a), calc!("a + 1", a)?),
            (None, Some(b)) => (form!("x < b", x, b), calc!("b - 1", b)?),
            (None, None) => return unfit(),
        };
        let (mut own, mut named) = (statement.clone(), Vec::new());
        for (bar, inner) in bars.iter().zip(&inner) {
            let new = signed(
                inner.substitute(x, &sample)?.sign()?.fit()?.is_lt(),
                operands(bar)[0].clone(),
            );
            named.push(said!("{bar} = {new}", bar, new));
            own = replaced(&own, bar, &new);
        }
        parts.push(sentence(format!("For {}, {}:", shown(&range), listed(named))));
        let mut working = Working::solving(&own);
        working.exhaust(&expanding::next)?;
        match attempt(isolated(&working.line(), x))? {
            Some(stages) => {
                working.follow(stages)?;
                parts.extend(working.parts());
            }
            None if op == Op::Equal => parts.extend(roots(&own, x, false)?.0),
            None => parts.extend(inequalities::solved(&own, x)?),
        }
        let kept = check::reals(&form!("own & range", own, range), x)?;
        let points = kept
            .pieces()
            .iter()
            .map(|it| it.is_point().then(|| said!("{x} = {root}", x, root = it.lo.value)));
        let kept = match points.collect::<Option<Vec<_>>>() {
            Some(points) if points.is_empty() => "no solution".into(),
            Some(points) => listed(points),
            None => shown(&Object::from(kept.clone()).written()),
        };
        parts.push(sentence(format!("Within this range that leaves {kept}.")));
    }
    Ok(parts)
}

/// One inequality in a continuous formula, among others that only bound the unknown.
pub fn by_trial(all: Vec<Syntax>, x: Name) -> Lesson {
    let (main, mut bounds): (Vec<Syntax>, Vec<Syntax>) =
        all.into_iter().partition(|it| !kernels::all(it, x).is_empty());
    let [statement] = &main[..] else { return unfit() };
    let (left, op, right) = sides(statement)?;
    let conditions = domain(statement, unit())?;
    for condition in &conditions {
        bounds.push(check::written(&condition.line()?));
    }
    let (facts, gap) = (Facts::in_force().given(conditions), calc!("left - right", left, right)?);
    need(op.is_order() && facts.decide(Claim::Continuous(&gap, x)).is_yes())?;
    let (working, mut ends) = roots(&compared(&left, Op::Equal, &right), x, false)?;
    let mut parts = [
        vec![sentence(
            "Both sides are continuous, so their order can change only where they are equal:",
        )],
        working,
    ]
    .concat();
    let range = Tree::chain(Op::And, bounds);
    if let Some(range) = &range {
        parts.push(within(range, x, &mut ends)?);
    }
    let allowed = check::reals(&range.unwrap_or_else(|| Tree::name("true")), x)?;
    let [piece] = allowed.pieces() else { return unfit() };
    // All zeros were found only if no family goes on beyond the periods that were tried.
    let zeros = check::reals(
        &form!(
            "left = right & x in allowed",
            left,
            right,
            x,
            allowed = Object::from(allowed.clone())
        ),
        x,
    )?;
    need(ends.iter().all(Expr::is_constant) && zeros.pieces().len() == ends.len())?;
    ends.order_by_key(|it| Object::from(it.clone()));
    let mut ends = [vec![piece.lo.value.clone()], ends, vec![piece.hi.value.clone()]].concat();
    ends.dedup();
    let mut table = vec![vec![
        "from".into(),
        "to".into(),
        said!("try {x} =", x).into(),
        object(&left),
        "holds".into(),
    ]];
    for pair in ends.windows(2) {
        let sample = between(&pair[0], &pair[1])?;
        let holds = check::holds(statement, &vec![(x, sample.clone())])?.fit()?;
        let there = value(&put(&left, x, &sample))?.tidied()?;
        table.push(vec![
            pair[0].clone().into(),
            pair[1].clone().into(),
            sample.into(),
            there.into(),
            if holds { "yes" } else { "no" }.into(),
        ]);
    }
    let equal = if matches!(op, Op::Less | Op::Greater) { "does not hold" } else { "holds too" };
    Ok([
        parts,
        vec![
            Part::Table(table),
            sentence(format!("Where the sides are equal, the inequality {equal}.")),
        ],
    ]
    .concat())
}
