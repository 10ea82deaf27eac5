//! Determinants by ad - bc and by cofactors.

use super::*;

const LARGEST_EXPANDED: usize = 5;

fn minor(rows: &[Vec<Expr>], row: usize, column: usize) -> Rows {
    let without = |entries: &Vec<Expr>| [&entries[..column], &entries[column + 1..]].concat();
    rows[..row].iter().chain(&rows[row + 1..]).map(without).collect()
}

pub fn determinant(rows: &[Vec<Expr>]) -> Result<Expr> {
    budget::poll()?;
    need(rows.iter().all(|row| row.len() == rows.len()))?;
    let Some(first) = rows.first() else { return Ok(Expr::one()) };
    let mut total = Expr::zero();
    for (column, entry) in first.iter().enumerate().filter(|it| !it.1.is_zero()) {
        let term = entry.times(&determinant(&minor(rows, 0, column))?)?;
        total = if column.is_multiple_of(2) { total.plus(&term) } else { total.minus(&term) }?;
    }
    Ok(total)
}

pub fn held(rows: &[Vec<Expr>]) -> Syntax {
    form!("det(a)", a = matrix(rows))
}

/// One rule for a determinant.
fn expanded(rows: &[Vec<Expr>]) -> Result<(String, Syntax)> {
    let size = rows.len();
    need(size <= LARGEST_EXPANDED && rows.iter().all(|row| row.len() == size))?;
    if let [first, second] = rows {
        let [a, b, c, d] = [&first[0], &first[1], &second[0], &second[1]].map(positive_first);
        let line = form!("a*d - b*c", a, b, c, d);
        return Ok(("with two rows, the determinant is a*d - b*c".into(), line));
    }
    let is_zero_where = |test: fn(usize, usize) -> bool| {
        (0..size).all(|j| (0..size).all(|k| !test(j, k) || rows[j][k].is_zero()))
    };
    if is_zero_where(|j, k| j > k) || is_zero_where(|j, k| j < k) {
        let diagonal =
            Tree::chain(Op::Times, (0..size).map(|j| positive_first(&rows[j][j]))).fit()?;
        return Ok(("the matrix is triangular, so multiply its diagonal".into(), diagonal));
    }
    let places = |(is_column, line): (bool, usize)| {
        let all = (0..size).map(move |other| if is_column { (other, line) } else { (line, other) });
        all.filter(|&(j, k)| !rows[j][k].is_zero()).collect::<Vec<_>>()
    };
    let lines = [false, true]
        .into_iter()
        .flat_map(|is_column| (0..size).map(move |line| (is_column, line)));
    let best = lines.min_by_key(|&line| places(line).len()).fit()?;
    let term = |(j, k): (usize, usize)| {
        signed(
            (j + k) % 2 == 1,
            form!("a*m", a = positive_first(&rows[j][k]), m = held(&minor(rows, j, k))),
        )
    };
    let rule = format!(
        "expand by cofactors along {} {}, with alternating signs",
        if best.0 { "column" } else { "row" },
        best.1 + 1
    );
    Ok((rule, sum(&places(best).into_iter().map(term).collect::<Vec<_>>())))
}

/// The chain from a determinant to the sum of its worked-out terms.
pub fn worked(start: &Rows) -> Result<Working> {
    let mut working = Working::new(&held(start))?;
    let (rule, line) = expanded(start)?;
    working.step(rule, line)?;
    if start.len() > 3 {
        for part in calls(&working.line(), "det") {
            let mut inner = worked(&rows(operands(&part)[0])?)?;
            inner.step("work it out", value(&inner.line())?.expand()?.written())?;
            working
                .rewrite(&part, stage("work out this minor", inner.line()).with(inner.parts()))?;
        }
    } else if start.len() == 3 {
        let (mut crossed, mut valued) = (working.line(), working.line());
        for part in calls(&working.line(), "det") {
            crossed = replaced(&crossed, &part, &expanded(&rows(operands(&part)[0])?)?.1);
            valued = replaced(&valued, &part, &value(&part)?.expand()?.written());
        }
        working.follow(
            stage("each minor is a*d - b*c", crossed).then("work out each minor", valued),
        )?;
    }
    let product = |term: &Syntax| match unsigned(term) {
        (_, size) if algebra::expanding::has_brackets(size) => Ok(term.clone()),
        (is_negative, size) => Ok(signed(is_negative, tidy(size)?)),
    };
    let all = terms(&working.line()).iter().map(product).collect::<Result<Vec<_>>>()?;
    working.step("multiply", sum(&all))?;
    Ok(working)
}

pub fn lesson(rows: &Rows, answer: &Syntax) -> Lesson {
    let mut working = worked(rows)?;
    if algebra::expanding::has_brackets(&working.line()) {
        working.multiply_out(answer)?;
    }
    if has_angles(&working.line()) && !value(&working.line())?.is_constant() {
        working.simplify_to(answer)?;
    }
    working.arrive("work it out", answer)?;
    working.lesson()
}

/// The inverse of a matrix with two rows.
pub fn inverse(rows: &Rows, answer: &Syntax) -> Lesson {
    let ([a, b], [c, d]) = (&rows[0][..], &rows[1][..]) else { return unfit() };
    let size = determinant(rows)?.tidied()?;
    let mut parts = lesson(rows, &size.written())?;
    parts.push(sentence(match size.is_constant() {
        true => "The determinant is not 0, so there is an inverse.",
        false => "There is an inverse where the determinant is not 0.",
    }));
    let mut working = Working::answered(&form!("inv(a)", a = matrix(rows)), answer)?;
    let swapped = matrix(&[vec![d.clone(), b.negated()?], vec![c.negated()?, a.clone()]]);
    let rule = "the inverse of [[a, b], [c, d]] is 1/(a*d - b*c)*[[d, -b], [-c, a]]";
    working.step(rule, form!("1/size*swapped", size, swapped))?;
    working.step("multiply each entry", answer.clone())?;
    Ok([parts, working.lesson()?].concat())
}
