//! Inequalities: linear ones as equations are solved, and others by a table of signs.

use super::*;
use crate::course::algebra::factoring::{self, Factored};
use crate::course::algebra::{self, expanding, has_denominator};
use crate::object::statement::relation_of;

pub fn solved(statement: &Syntax, x: Name) -> Lesson {
    budget::descend()?;
    if let Some(joint @ (Op::And | Op::Or)) = statement.op() {
        let mut parts = vec![sentence(match joint {
            Op::And => "Solve each part; a solution must meet all of them.",
            _ => "Solve each part; a solution must meet at least one.",
        })];
        for part in operands(statement) {
            parts.extend(solved(part, x)?);
        }
        return Ok(parts);
    }
    need(sides(statement)?.1.is_order())?;
    let mut working = Working::solving(statement);
    working.exhaust(&|line| match sides(line) {
        Ok(_) if !kernels::all(line, x).is_empty() => kernels::of_inequality(line, x),
        _ => Ok(Stages::NONE),
    })?;
    need(!working.has_gained())?;
    let statement = &working.line();
    let Ok((left, op, right)) = sides(statement) else {
        let rest = if statement.op().is_some() { solved(statement, x)? } else { Vec::new() };
        return Ok([working.parts(), rest].concat());
    };
    let gap = calc!("left - right", left, right)?;
    if domain(statement, unit())?.iter().all(|it| it.0.is_constant())
        && gap.coefficients(x)?.is_some_and(|all| all.len() <= 2)
    {
        working.follow(attempt(cleared(statement))?.unwrap_or_default())?;
        working.exhaust(&expanding::next)?;
        working.follow(isolated(&working.line(), x)?)?;
        return Ok(if working.is_empty() {
            vec![Part::Picture(object(statement))]
        } else {
            working.parts()
        });
    }
    working.follow(to_one_side(statement)?)?;
    let mut side = Working::new(&sides(&working.line())?.0)?;
    side.exhaust(&algebra::next)?;

    let rule = if has_denominator(&side.line()) {
        "write it as one fraction"
    } else {
        "collect like terms"
    };
    let f = side.line();
    working.follow(stage(rule, compared(&f, op, &0)).with(side.parts()))?;
    let all = Factors::of(&f);
    let (above, below) =
        (Factored::of(&value(&all.numerator())?)?, Factored::of(&value(&all.denominator())?)?);
    let factored = over(&above.tree()?, &below.tree()?);
    if !are_reordered(&factored, &f) {
        working
            .follow(stage("factor", compared(&factored, op, &0)).with(factoring::working(&f)?))?;
    }
    // Cancelling a factor would let in a point at which the inequality has no value.
    need(!working.has_gained())?;
    Ok([working.parts(), signs(&factored, [&above, &below], op, x)?].concat())
}

/// An absolute value or a square root that stands alone on the left.
pub fn undone(statement: &Syntax, x: Name) -> Result<Stages> {
    let (left, op, right) = sides(statement)?;
    let is_less = matches!(op, Op::Less | Op::LessEqual);
    let Some((name, [inner])) = left.as_call().filter(|_| has(&left, x)) else { return unfit() };
    need(name.spells("abs") || name.spells("sqrt"))?;
    if name.spells("abs")
        && let Some([other]) = called(&right, "abs")
    {
        let line = compared(&form!("inner^2", inner), op, &form!("other^2", other));
        return Ok(stage("neither side is negative, so square both", line));
    }
    need(is_rational(&right, x))?;
    let is_negative = calc!("-right", right)?.is_proved_positive();
    if name.spells("sqrt") {
        let squared = compared(inner, op, &form!("right^2", right));
        let is_positive = value(&right)?.is_proved_nonnegative();
        return Ok(match (is_less, is_positive) {
            (true, _) if is_negative => return never("a square root is never negative"),
            (false, _) if is_negative => {
                stage("a root is never negative, so it need only exist", form!("inner >= 0", inner))
            }
            (true, true) => stage(
                "the root must exist; neither side is negative, so square both",
                form!("inner >= 0 & squared", inner, squared),
            ),
            (false, true) => stage("neither side is negative, so square both", squared),
            (true, false) => stage(
                "the root must exist, and the right side cannot be negative; then square both sides",
                form!("inner >= 0 & right >= 0 & squared", inner, right, squared),
            ),
            (false, false) => stage(
                "either the root exists and the right side is negative, or neither side is and both can be squared",
                form!("inner >= 0 & right < 0 or right >= 0 & squared", inner, right, squared),
            ),
        });
    }
    if is_negative {
        let line = Tree::name(if is_less { "false" } else { "true" });
        return Ok(stage("an absolute value is never negative", line));
    }
    let (lower, upper) = (
        compared(inner, check::mirrored(op), &calc!("-right", right)?.expand()?),
        compared(inner, op, &right),
    );
    Ok(match is_less {
        true => stage(
            said!("what is inside lies within {right} of 0", right),
            Tree::infix(Op::And, lower, upper),
        ),
        false => stage(
            said!("what is inside lies beyond {right} from 0, on either side", right),
            Tree::infix(Op::Or, lower, upper),
        ),
    })
}

/// The sign of each factor between the zeros, and what follows for the whole.
fn signs(f: &Syntax, parts: [&Factored; 2], op: Op, x: Name) -> Lesson {
    let (mut lesson, mut points, mut rows) = (Vec::new(), Vec::<(Expr, bool)>::new(), Vec::new());
    // Each factor gets a row, and its zeros are zeros or poles of the whole.
    for (factored, is_pole) in parts.into_iter().zip([false, true]) {
        rows.extend((!factored.number.is_one()).then(|| factored.number.written()));
        rows.extend(factored.factors()?);
        for (base, _) in factored.powers.iter().filter(|(base, _)| !base.is_constant()) {
            if base.coefficients(x)?.fit()?.len() > 2 {
                lesson.push(sentence(said!("The zeros of {base}:", base)));
                lesson.extend(roots(&form!("base = 0", base), x, false)?.0);
            }
            points.extend(check::zeros(base, x)?.into_iter().map(|zero| (zero, is_pole)));
        }
    }
    points.order_by_key(|(point, _)| Object::from(point.clone()));
    let named = |is_pole: bool| -> Vec<String> {
        points
            .iter()
            .filter(|it| it.1 == is_pole)
            .map(|(point, _)| said!("{x} = {point}", x, point))
            .collect()
    };
    let (zeros, poles) = (named(false), named(true));
    let mut places = Vec::new();
    places.extend((!zeros.is_empty()).then(|| format!("zero at {}", listed(zeros.clone()))));
    places.extend((!poles.is_empty()).then(|| format!("undefined at {}", listed(poles))));
    lesson.push(sentence(match places.is_empty() {
        true => "The left side is never zero, so it has one sign throughout:".into(),
        false => format!(
            "The left side is {}, and can change its sign only there:",
            places.join(", and ")
        ),
    }));
    // Each range between those gets a column, and one point in it to find the signs.
    let (mut headings, mut samples) = (vec![Object::from("")], Vec::new());
    for place in 0..=points.len() {
        let ends =
            (place.checked_sub(1).map(|it| &points[it].0), points.get(place).map(|it| &it.0));
        let (heading, sample) = match ends {
            (Some(a), Some(b)) => (said!("{a} < {x} < {b}", a, x, b), calc!("(a + b)/2", a, b)?),
            (Some(a), None) => (said!("{x} > {a}", x, a), calc!("a + 1", a)?),
            (None, Some(b)) => (said!("{x} < {b}", x, b), calc!("b - 1", b)?),
            (None, None) => (said!("every {x}", x), Expr::zero()),
        };
        headings.push(heading.into());
        samples.push(sample);
    }
    rows.extend((rows.len() > 1 || rows.first() != Some(f)).then(|| f.clone()));
    let mut table = vec![headings];
    for row in &rows {
        let mut cells = vec![object(row)];
        for sample in &samples {
            cells.push(
                if value(row)?.substitute(x, sample)?.sign()?.fit()?.is_lt() { "-" } else { "+" }
                    .into(),
            );
        }
        table.push(cells);
    }
    // The last row gives the answer.
    let relation = relation_of(op).fit()?;
    let sign = if relation.allows(std::cmp::Ordering::Greater) { "+" } else { "-" };
    let ends = match relation.allows(std::cmp::Ordering::Equal) {
        _ if zeros.is_empty() => "",
        true => ", and at the zeros too",
        false => ", and not at the zeros",
    };
    lesson.extend([
        Part::Table(table),
        sentence(format!("The inequality holds where the last row has {sign}{ends}.")),
    ]);
    Ok(lesson)
}
