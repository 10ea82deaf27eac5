//! Linear systems, by elimination and back substitution.

use super::*;

const MOST_UNKNOWNS: usize = 8;

/// The working, and for each solution the values of the unknowns.
pub type Solved = (Vec<Part>, Vec<Vec<Expr>>);

pub fn lesson(statement: &Syntax, unknowns: &Syntax, answer: &Object) -> Lesson {
    let equations: Vec<Syntax> = operands(statement).into_iter().cloned().collect();
    let unknowns =
        operands(unknowns).iter().map(|it| it.as_name()).collect::<Option<Vec<_>>>().fit()?;
    let mut parts;
    if matches!(answer, Object::Set(_)) {
        let (given, found);
        (given, (parts, found)) =
            (meaning::entries(&answer.written())?, solutions(&equations, &unknowns)?);
        need(given.len() == unknowns.len() * found.len() && !parts.is_empty())?;
        for own in &found {
            let is_it = |point: &[Expr]| point.iter().zip(own).all(|(a, b)| same(a, b) == Ok(true));
            need(given.chunks(unknowns.len()).any(is_it))?;
        }
    } else {
        let rows = equations.iter().map(|it| row(it, &unknowns)).collect::<Result<Vec<_>>>()?;
        parts = linear::with_free_unknowns(rows, &unknowns)?;
    }
    parts.push(conclusion(answer));
    Ok(parts)
}

/// The solutions of a system that has finitely many.
pub fn solutions(equations: &[Syntax], unknowns: &[Name]) -> Result<Solved> {
    budget::descend()?;
    match (attempt(linear_system(equations, unknowns))?, equations, unknowns) {
        (Some((mut parts, found)), ..) => {
            let contradiction = "One equation is false whatever the unknowns are.";
            parts.extend(found.is_none().then(|| sentence(contradiction)));
            Ok((parts, Vec::from_iter(found)))
        }
        (_, [a, b], &[x, y]) => {
            nonlinear::Pair { equations: [a.clone(), b.clone()], unknowns: [x, y] }.solutions()
        }
        _ => unfit(),
    }
}

/// The coefficients of a linear equation, and then its right side.
pub fn row(equation: &Syntax, unknowns: &[Name]) -> Result<Vec<Expr>> {
    let (left, right) = equation.operands(Op::Equal).fit()?;
    need(domain(equation, unit())?.is_empty())?;
    check::linear_row(&calc!("left - right", left, right)?, unknowns)
}

pub fn equation(row: &[Expr], unknowns: &[Name]) -> Syntax {
    let used = row.iter().zip(unknowns).filter(|(factor, _)| !factor.is_zero());
    let left: Vec<Syntax> = used.map(|(factor, x)| scaled(factor, &x.written())).collect();
    compared(&sum(&left), Op::Equal, &row[unknowns.len()])
}

/// The working, and the one solution or none. A system with many does not fit.
pub fn linear_system(
    equations: &[Syntax],
    unknowns: &[Name],
) -> Result<(Vec<Part>, Option<Vec<Expr>>)> {
    let count = unknowns.len();
    need(
        (2..=MOST_UNKNOWNS).contains(&count) && (count..=MOST_UNKNOWNS).contains(&equations.len()),
    )?;
    let mut rows = equations.iter().map(|it| row(it, unknowns)).collect::<Result<Vec<_>>>()?;
    let all = |lines: &[Syntax]| Tree::chain(Op::And, lines.iter().cloned()).fit();
    let system =
        |rows: &[Vec<Expr>]| rows.iter().map(|row| equation(row, unknowns)).collect::<Vec<_>>();
    let mut working = Working::solving(&all(equations)?);
    if !are_reordered(&working.line(), &all(&system(&rows))?) {
        working.step(
            "bring the unknowns to the left, and the numbers to the right",
            all(&system(&rows))?,
        )?;
    }
    let is_false =
        |row: &Vec<Expr>| row[..count].iter().all(Expr::is_zero) && !row[count].is_zero();
    for (column, x) in unknowns.iter().enumerate() {
        // The equation with the fewest unknowns is the least work to eliminate with.
        let candidates = (column..rows.len()).filter(|&place| !rows[place][column].is_zero());
        let pivot = candidates
            .min_by_key(|&place| rows[place][..count].iter().filter(|it| !it.is_zero()).count());
        let Some(pivot) = pivot.filter(|_| !rows.iter().any(is_false)) else { break };
        rows.swap(column, pivot);
        working.step(
            format!("swap equations {} and {}", column + 1, pivot + 1),
            if pivot == column { working.line() } else { all(&system(&rows))? },
        )?;
        for place in column + 1..rows.len() {
            let Some(ratio) = rows[place][column].over(&rows[column][column])?.as_rational() else {
                return unfit();
            };
            if ratio.is_zero() {
                continue;
            }
            let (own, other) =
                (Expr::from(ratio.denominator().clone()), Expr::from(-ratio.numerator()));
            let combined = |(a, b): (&Expr, &Expr)| a.times(&own)?.plus(&b.times(&other)?);
            rows[place] =
                rows[place].iter().zip(&rows[column]).map(combined).collect::<Result<_>>()?;
            let name = |place: usize| Tree::name(format!("E{}", place + 1).as_str());
            let made = sum(&[scaled(&own, &name(place)), scaled(&other, &name(column))]);
            let rule = said!(
                "eliminate {x} from equation {n}: replace it by {made}",
                x,
                n = place + 1,
                made
            );
            working.step(rule, all(&system(&rows))?)?;
        }
    }
    if rows.iter().any(is_false) {
        return Ok((working.parts(), None));
    }
    need((0..count).all(|place| !rows[place][place].is_zero()))?;
    let (mut lines, mut found) = (system(&rows[..count]), Vec::<(Name, Expr)>::new());
    for place in (0..count).rev() {
        let (x, n) = (unknowns[place], place + 1);
        let known: Vec<&(Name, Expr)> =
            found.iter().filter(|(name, _)| has(&lines[place], *name)).collect();
        if !known.is_empty() {
            lines[place] =
                known.iter().fold(lines[place].clone(), |line, (name, it)| put(&line, *name, it));
            let values = known.iter().map(|(name, it)| said!("{name} = {it}", name, it));
            working
                .step(format!("put {} in equation {n}", listed(values.collect())), all(&lines)?)?;
        }
        let solved = isolated(&lines[place], x)?.end().unwrap_or(&lines[place]).clone();
        let root = value(&sides(&solved)?.2)?;
        lines[place] = form!("x = root", x, root);
        working.step(said!("solve equation {n} for {x}", n, x), all(&lines)?)?;
        found.push((x, root));
    }
    Ok((working.parts(), Some(found.into_iter().rev().map(|(_, root)| root).collect())))
}
