//! Matrices and vectors, entry by entry and row by row.

mod determinants;
mod eigen;
mod elimination;
mod vectors;

pub use determinants::determinant;
pub use eigen::diagonal;
pub use elimination::{reduced, with_free_unknowns};

use super::*;

pub type Rows = Vec<Vec<Expr>>;

/// The most rows or columns that are worked by hand.
const LARGEST_SIDE: usize = 6;

fn vector(tree: &Syntax) -> Result<Vec<Expr>> {
    let Node::List(Bracket::Square, entries) = tree.node() else { return unfit() };
    need((1..=LARGEST_SIDE).contains(&entries.len()))?;
    entries.iter().map(value).collect()
}

pub fn rows(tree: &Syntax) -> Result<Rows> {
    let Node::List(Bracket::Square, rows) = tree.node() else { return unfit() };
    need((1..=LARGEST_SIDE).contains(&rows.len()))?;
    rows.iter().map(vector).collect()
}

fn list(entries: Vec<Syntax>) -> Syntax {
    Tree::list(Bracket::Square, entries)
}

fn row_of(entries: &[Expr]) -> Syntax {
    list(entries.iter().map(positive_first).collect())
}

fn matrix(rows: &[Vec<Expr>]) -> Syntax {
    list(rows.iter().map(|row| row_of(row)).collect())
}

/// The sum of the products of the entries, not worked out.
fn dot(a: &[Expr], b: &[Expr]) -> Result<Syntax> {
    Tree::chain(Op::Plus, a.iter().zip(b).map(|(a, b)| form!("a*b", a, b))).fit()
}

/// Two collections of one shape, joined entry by entry. A number goes with every entry.
fn entrywise(op: Op, a: &Syntax, b: &Syntax) -> Result<Syntax> {
    let each = match (a.node(), b.node()) {
        (Node::List(_, p), Node::List(_, q)) if p.len() == q.len() => {
            p.iter().zip(q).map(|(a, b)| entrywise(op, a, b)).collect()
        }
        (Node::List(..), Node::List(..)) => unfit(),
        (Node::List(_, p), _) => p.iter().map(|a| entrywise(op, a, b)).collect(),
        (_, Node::List(_, q)) => q.iter().map(|b| entrywise(op, a, b)).collect(),
        _ => return Ok(Tree::infix(op, a.clone(), b.clone())),
    };
    each.map(list)
}

fn multiplied(a: &Rows, b: &Syntax) -> Result<Syntax> {
    if let Ok(b) = vector(b) {
        return a.iter().map(|row| dot(row, &b)).collect::<Result<_>>().map(list);
    }
    let b = rows(b)?;
    let columns: Rows =
        (0..b[0].len()).map(|j| b.iter().map(|row| row[j].clone()).collect()).collect();
    let row = |row: &Vec<Expr>| {
        columns.iter().map(|column| dot(row, column)).collect::<Result<_>>().map(list)
    };
    a.iter().map(row).collect::<Result<_>>().map(list)
}

pub fn lesson(word: &str, call: &Syntax, given: &[Syntax], answer: &Object) -> Lesson {
    let is_list = |tree: &Syntax| matches!(tree.node(), Node::List(Bracket::Square, _));
    need(given.iter().any(|it| matches!(it.node(), Node::List(..))))?;
    let goal = &answer.written();
    let (rule, line) = match (word, given) {
        // Most of these have a method of their own.
        ("det", [a]) => return determinants::lesson(&rows(a)?, goal),
        ("inv", [a]) => return inverse(&rows(a)?, goal),
        ("^", [a, n]) if whole(n) == Some(-1) => return inverse(&rows(a)?, goal),
        ("^", [a, n]) if let Some(n @ 3..=6) = whole(n) => return power(a, n, goal),
        ("leastsquares", [a, b]) => return least_squares(&rows(a)?, &vector(b)?, goal),
        ("colspace", [a]) => return elimination::column_space(&rows(a)?, goal),
        ("angle", [a, b]) => return vectors::angle(call, &vector(a)?, &vector(b)?, goal),
        ("proj", [v, u]) => return vectors::projection(call, &vector(v)?, &vector(u)?, goal),
        ("gramschmidt" | "orthonormal", [all]) => {
            return vectors::orthogonal(all, word == "orthonormal", goal);
        }
        ("transpose", [a]) => {
            need(rows(a).is_ok())?;
            ("each row becomes a column", goal.clone())
        }
        ("ref" | "rref", [a]) => return elimination::echelon(&rows(a)?, word == "rref", goal),
        ("rank", [a]) => return elimination::rank(&rows(a)?, goal),
        ("nullspace", [a]) => {
            return elimination::null_space(
                &rows(a)?,
                &operands(goal).into_iter().map(vector).collect::<Result<Rows>>()?,
            );
        }
        ("linsolve", [a, b]) => return elimination::system(&rows(a)?, &vector(b)?, goal),
        ("charpoly", [a, x]) => return eigen::polynomial(&rows(a)?, x.as_name().fit()?, goal),
        ("eigenvalues", [a]) => return eigen::values(&rows(a)?, goal),
        ("eigenvectors", [a]) => return eigen::vectors(&rows(a)?, &rows(goal)?),
        // The others are one rule, whose line is then worked out.
        ("*", [a, b]) if is_list(a) && is_list(b) => (
            "each entry is a row of the first times a column of the second",
            multiplied(&rows(a)?, b)?,
        ),
        ("^", [a, n]) if whole(n) == Some(2) => {
            ("a square is a product: each entry is a row times a column", multiplied(&rows(a)?, a)?)
        }
        ("*", [a, b]) => ("multiply each entry", entrywise(Op::Times, a, b)?),
        ("+", [a, b]) => ("add entry by entry", entrywise(Op::Plus, a, b)?),
        ("-", [a, b]) => ("subtract entry by entry", entrywise(Op::Minus, a, b)?),
        ("dot", [a, b]) => ("multiply entry by entry, and add", dot(&vector(a)?, &vector(b)?)?),
        ("trace", [a]) => {
            let diagonal =
                rows(a)?.into_iter().enumerate().filter_map(|(j, row)| Some(row.get(j)?.written()));
            ("add the entries on the diagonal", Tree::chain(Op::Plus, diagonal).fit()?)
        }
        ("norm" | "abs", [a]) => {
            let squares =
                Tree::chain(Op::Plus, vector(a)?.iter().map(|x| form!("x^2", x))).fit()?;
            ("the root of the sum of the squares", form!("sqrt(squares)", squares))
        }
        ("cross", [a, b]) => {
            let (a, b) = (vector(a)?, vector(b)?);
            need(a.len() == 3 && b.len() == 3)?;
            let entry =
                |(j, k): (usize, usize)| form!("p*q - r*s", p = a[j], q = b[k], r = a[k], s = b[j]);
            (
                "[a2*b3 - a3*b2, a3*b1 - a1*b3, a1*b2 - a2*b1]",
                list([(1, 2), (2, 0), (0, 1)].map(entry).to_vec()),
            )
        }
        _ => return unfit(),
    };
    worked_out(call, rule, line, goal)
}

fn inverse(rows: &Rows, answer: &Syntax) -> Lesson {
    if rows.len() == 2 {
        determinants::inverse(rows, answer)
    } else {
        elimination::inverse(rows, answer)
    }
}

fn least_squares(a: &Rows, b: &[Expr], answer: &Syntax) -> Lesson {
    let turned: Rows =
        (0..a[0].len()).map(|j| a.iter().map(|row| row[j].clone()).collect()).collect();
    let mut parts =
        vec![sentence("The best x solves the normal equations transpose(A)*A*x = transpose(A)*b.")];
    let mut products = Vec::new();
    for factor in [matrix(a), row_of(b)] {
        let line = multiplied(&turned, &factor)?;
        let product = mapped(&line, &|entry| tidy(entry).ok());
        let call = form!("first*factor", first = matrix(&turned), factor);
        parts.extend(worked_out(&call, "each entry is a row times a column", line, &product)?);
        products.push(product);
    }
    Ok([parts, elimination::system(&rows(&products[0])?, &vector(&products[1])?, answer)?].concat())
}

/// One product after the other.
fn power(a: &Syntax, n: i64, answer: &Syntax) -> Lesson {
    let (mut parts, mut power) = (Vec::new(), a.clone());
    for exponent in 2..=n {
        let line = multiplied(&rows(&power)?, a)?;
        let expanded =
            |entry: &Syntax| value(entry).and_then(|it| it.expand()).ok().map(|it| it.written());
        let next = if exponent == n { answer.clone() } else { mapped(&line, &expanded) };
        parts.push(sentence(said!(
            "The power {exponent} is the one before times the matrix:",
            exponent
        )));
        parts.extend(worked_out(
            &form!("power*a", power, a),
            "each entry is a row times a column",
            line,
            &next,
        )?);
        power = next;
    }
    Ok(parts)
}

/// From a rule's line through its products to the answer.
fn worked_out(call: &Syntax, rule: &str, line: Syntax, goal: &Syntax) -> Lesson {
    let mut working = Working::answered(call, goal)?;
    working.step(rule, line.clone())?;
    if line.walk().any(is_sum) {
        let is_product = |part: &Syntax| matches!(part.op(), Some(Op::Times | Op::Power));
        working.step(
            "work out the products",
            mapped(&line, &|part| tidy(part).ok().filter(|_| is_product(part))),
        )?;
    }
    working.step("work it out", goal.clone())?;
    working.lesson()
}

/// Why a matrix has no inverse, or a system no solution.
pub fn failure(word: &str, given: &[Syntax]) -> Lesson {
    if let ("linsolve", [a, b]) = (word, given) {
        return elimination::system(&rows(a)?, &vector(b)?, &Tree::name("false"));
    }
    let ("inv", [a]) = (word, given) else { return unfit() };
    let parts = determinants::lesson(&rows(a)?, &0.written())?;
    Ok([parts, vec![sentence("The determinant is 0, so there is no inverse.")]].concat())
}
