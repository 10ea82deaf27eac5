//! Eigenvalues from det(A - λI), and eigenvectors from its null spaces.

use super::*;

fn shifted(rows: &Rows, by: &Expr) -> Result<Rows> {
    let mut rows = rows.clone();
    for (place, row) in rows.iter_mut().enumerate() {
        let entry = row.get_mut(place).fit()?;
        *entry = entry.minus(by)?;
    }
    Ok(rows)
}

pub fn polynomial(rows: &Rows, x: Name, answer: &Syntax) -> Lesson {
    let negated = |row: &Vec<Expr>| row.iter().map(Expr::negated).collect::<Result<Vec<_>>>();
    let matrix = shifted(rows, &Expr::symbol(x))?.iter().map(negated).collect::<Result<Rows>>()?;
    let mut working = determinants::worked(&matrix)?;
    working.multiply_out(answer)?;
    let lead = sentence(said!("The characteristic polynomial is det({x}*I - A).", x));
    Ok([vec![lead], working.lesson()?].concat())
}

/// The working, and the different eigenvalues.
fn spectrum(rows: &Rows) -> Result<(Vec<Part>, Vec<Expr>)> {
    let lambda = Name::new("lambda");
    need(rows.len() <= 4 && rows.iter().flatten().all(|it| it.is_free_of(lambda)))?;
    let mut working = determinants::worked(&shifted(rows, &Expr::symbol(lambda))?)?;
    let own = value(&working.line())?;
    // Factors that stand there already are not multiplied out.
    if own.terms().len() > 1 {
        working.multiply_out(&own.expand()?.written())?;
    }
    let equation = form!("p = 0", p = working.line());
    let (solved, roots) =
        solving::roots(&equation, lambda, rows.iter().flatten().all(Expr::is_constant))?;
    let lead = sentence("The eigenvalues are the solutions of det(A - lambda*I) = 0.");
    Ok(([vec![lead], working.lesson()?, solved].concat(), roots))
}

pub fn values(rows: &Rows, answer: &Syntax) -> Lesson {
    let (mut parts, roots) = spectrum(rows)?;
    let (given, mut named) = (meaning::entries(answer)?, Vec::new());
    let mut total = 0;
    for root in &roots {
        let count = given.iter().filter(|it| same(it, root) == Ok(true)).count();
        need(count > 0)?;
        total += count;
        let note = if count > 1 { format!(" (with multiplicity {count})") } else { String::new() };
        named.push(shown(&root.written()) + &note);
    }
    need(total == given.len())?;
    let subject = if named.len() > 1 { "eigenvalues are" } else { "only eigenvalue is" };
    parts.push(sentence(format!("So the {subject} {}.", listed(named))));
    Ok(parts)
}

pub fn vectors(rows: &Rows, answer: &Rows) -> Lesson {
    let (mut parts, mut roots) = spectrum(rows)?;
    let mut columns: Rows =
        (0..answer[0].len()).map(|j| answer.iter().map(|row| row[j].clone()).collect()).collect();
    let is_zero = |row: &Vec<Expr>, vector: &[Expr]| {
        dot(row, vector).and_then(|it| same(&value(&it)?, &Expr::zero())) == Ok(true)
    };
    roots.order_by_key(|root| {
        let matrix = shifted(rows, root).ok()?;
        columns.iter().position(|vector| matrix.iter().all(|row| is_zero(row, vector)))
    });
    for root in roots {
        let matrix = shifted(rows, &root)?;
        let own: Rows;
        (own, columns) =
            columns.into_iter().partition(|vector| matrix.iter().all(|row| is_zero(row, vector)));
        parts.push(sentence(said!("For lambda = {root}, solve (A - lambda*I)*x = 0:", root)));
        parts.extend(elimination::null_space(&matrix, &own)?);
    }
    need(columns.is_empty())?;
    parts.push(sentence("These vectors are the columns of the matrix. Any nonzero multiple of one is an eigenvector too."));
    if answer[0].len() < rows.len() {
        parts.push(sentence("They are fewer than the rows, so the matrix cannot be diagonalised."));
    }
    Ok(parts)
}

pub fn diagonal(a: &Syntax, p: &Syntax, d: &Syntax) -> Lesson {
    let end = said!(
        "With them as P = {p}, and their eigenvalues in the same order in D = {d}, A = P*D*inv(P).",
        p,
        d
    );
    Ok([vectors(&rows(a)?, &rows(p)?)?, vec![sentence(end)]].concat())
}
