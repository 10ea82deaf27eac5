//! Singular values, factorisations and normal forms, and matrices made of parts.

use super::narration::{narrated, rule};
use super::operand::{Answer, Columns, Square, place};
use super::shapes::Table;
use crate::machine::Argument;
use crate::machine::{
    Count, Entries, Error, Machine, Message, Result, Subject, Word, is, listed, overload,
};
use crate::math::matrix::{Grid, Matrix, Move, Reduction, Singular};
use crate::math::{self, Trace};
use crate::object::Object;

/// `why` shows the operations on a matrix with at most this many entries.
const MOST_SHOWN: usize = 36;

pub static SUBJECT: Subject = Subject {
    title: "Decompositions",
    words: &[
        Word::computes("singularvalues", "The singular values, from the largest down ")
            .added()
            .suits(&[(is::matrix, 2)])
            .does(&[overload!(|m, a: Columns| {
                tell_gram(m, &a.matrix)?;
                let values = narrated(m, |trace| a.matrix.singular_values(trace))?;
                Answer::one(Object::tuple(values.into_iter().map(Object::from))?)
            })])
            .examples(&[("[[1 1] [2 2] [3 3]] singularvalues", "(2*sqrt(7), 0)")])
            .topics("spectral norm, condition number"),
        Word::computes("svd", "The singular value decomposition, A = U*S*adjoint(V)")
            .added()
            .leaves("U S V")
            .does(&[overload!(|m, a: Columns| {
                tell_gram(m, &a.matrix)?;
                let Singular { left, values, right, is_ordered } = narrated(m, |trace| a.matrix.singular(trace))?;
                if !is_ordered {
                    m.send(Message::Warning("the order of the singular values depends on the symbols; `assume` can settle it".into()))?;
                }
                m.say(|_| "Its eigenvectors, made orthonormal, are the singular vectors of one side. The matrix or its adjoint maps them to multiples of those of the other side, which a basis of what is perpendicular completes.");
                Ok(Answer(vec![Object::of_grid(&left)?, Object::of_grid(&values)?, Object::of_grid(&right)?]))
            })])
            .examples(&[("[[0 2] [3 0]] svd", "[[0, 1], [1, 0]]  [[3, 0], [0, 2]]  [[1, 0], [0, 1]]")])
            .topics("principal axes, low rank"),
        Word::computes("pinv", "The pseudoinverse of Moore and Penrose")
            .added()
            .does(&[overload!(|m, a: Columns| pseudoinverse(m, &a.matrix))])
            .examples(&[("[[1 2] [2 4]] pinv", "[[1/25, 2/25], [2/25, 4/25]]")])
            .synonyms("pseudoinverse")
            .topics("generalised inverse, least norm"),
        Word::computes("cholesky", "The lower triangular L with A = L*adjoint(L), for a positive definite A")
            .added()
            .does(&[overload!(|m, a: Square| {
                let (lower, pivots) = a.0.cholesky()?;
                m.say(|m| format!(
                    "Symmetric elimination has the pivots {}. They are positive, so the matrix is positive definite, and each column of L is the pivot's column over the pivot's root.",
                    listed(pivots.iter().map(|pivot| m.show(pivot.clone())), "and")
                ));
                Answer::matrix(&lower)
            })])
            .examples(&[("[[4 2] [2 10]] cholesky", "[[2, 0], [1, 3]]")])
            .synonyms("chol")
            .topics("positive definite"),
        Word::computes("hermiteform", "Hermite's normal form by row operations, of integers or polynomials")
            .added()
            .aliases(&["hnf"])
            .does(&[overload!(|m, a: Matrix| normal_form(m, &a, Reduction::hermite))])
            .examples(&[("[[2 4] [3 5]] hermiteform", "[[1, 1], [0, 2]]")])
            .topics("lattice basis, integer echelon form"),
        Word::computes("smithform", "Smith's normal form, of integers or polynomials: each diagonal entry divides the next")
            .added()
            .aliases(&["snf"])
            .does(&[overload!(|m, a: Matrix| normal_form(m, &a, Reduction::smith))])
            .examples(&[("[[2 0] [0 3]] smithform", "[[1, 0], [0, 6]]")])
            .synonyms("smith")
            .topics("invariant factors, elementary divisors"),
        Word::computes("kron", "The Kronecker product")
            .added()
            .does(&[overload!(|m, a: Columns, b: Columns| {
                m.say(|_| "Each entry of the first becomes a block: that entry times the second.");
                let product = a.matrix.kronecker(&b.matrix)?;
                if a.is_vector { Answer::one(b.alike(&product)?) } else { Answer::matrix(&product) }
            })])
            .examples(&[("[[1 2]] [[1 0] [0 x]] kron", "[[1, 0, 2, 0], [0, x, 0, 2*x]]")])
            .synonyms("kronecker")
            .topics("tensor product"),
        Word::computes("submatrix", "The entries in these rows and columns: each a list, a range or one number")
            .added()
            .does(&[overload!(|m, a: Table, rows: Object, columns: Object| {
                let rows = places(m, &rows, a.grid.height(), "row")?;
                let columns = places(m, &columns, a.grid.width(), "column")?;
                crate::budget::Limit::Entries.check(rows.len().saturating_mul(columns.len()))?;
                m.say(|_| "The rows and the columns are counted from 1, and taken in the order given.");
                Ok(Object::of_grid(&a.grid.part(rows, columns))?)
            })])
            .examples(&[
                ("[[1 2 3] [4 5 6] [7 8 9]] (1, 3) (1, 2) submatrix", "[[1, 2], [7, 8]]"),
                ("[[1 2 3] [4 5 6]] 2 [2..3] submatrix", "[[5, 6]]"),
            ])
            .topics("minor, slice, delete a row or column"),
        Word::computes("blockdiag", "The matrix with these matrices or entries along its diagonal")
            .added()
            .does(&[overload!(|m, blocks: Entries| along_diagonal(m, &blocks.0))])
            .examples(&[("([[1 2]], 3) blockdiag", "[[1, 2, 0], [0, 0, 3]]")])
            .topics("direct sum, block diagonal"),
    ],
};

fn tell_gram(machine: &mut Machine, matrix: &Matrix) -> Result<()> {
    machine.explain(|_, why| {
        why.say("The singular values are the roots of the eigenvalues of the matrix times its adjoint, in the order that gives the smaller product:");
        why.show(Object::of_grid(&matrix.gram()?)?);
        Ok(())
    })
}

fn pseudoinverse(machine: &mut Machine, matrix: &Matrix) -> Result<Answer> {
    let factors = narrated(machine, |trace| matrix.rank_factors(trace))?;
    machine.explain(|_, why| {
        if factors.1.height() == 0 {
            why.say("The pseudoinverse of a zero matrix is its transpose.");
            return Ok(());
        }
        why.say("So A = C*F, with the pivot columns as C and the nonzero reduced rows as F:");
        why.show(Object::of_grid(&factors.0)?);
        why.show(Object::of_grid(&factors.1)?);
        why.say("The pseudoinverse is adjoint(F)*inv(adjoint(C)*A*adjoint(F))*adjoint(C).");
        Ok(())
    })?;
    Answer::matrix(&matrix.pseudoinverse(&factors)?)
}

fn normal_form(
    machine: &mut Machine,
    matrix: &Matrix,
    reduce: fn(&mut Reduction) -> math::Result<()>,
) -> Result<Answer> {
    let is_shown = machine.is_watched() && matrix.height() * matrix.width() <= MOST_SHOWN;
    let mut reduction = Reduction::new(matrix, Trace::new(is_shown))?;
    reduce(&mut reduction)?;
    let form = reduction.matrix()?;
    machine.explain(|m, why| {
        why.say("Euclid's algorithm runs on whole rows or columns, so each operation can be undone without a fraction.");
        let mut before = Object::of_grid(matrix)?;
        for Move { operation, is_on_columns, after } in reduction.moves.into_steps() {
            let (rule, after) = (rule(m, &operation), Object::of_grid(&after)?);
            let rule = if is_on_columns { format!("with the columns as rows: {rule}") } else { rule };
            why.step(rule, std::mem::replace(&mut before, after.clone()), after);
        }
        Ok(())
    })?;
    Answer::matrix(&form)
}

/// The places, from 0, that a list, a range or one number names.
fn places(machine: &Machine, given: &Object, count: usize, noun: &str) -> Result<Vec<usize>> {
    let wrong = || {
        Error::new(format!(
            "needs natural numbers for the {noun}s, but got {}",
            machine.describe(given)
        ))
    };
    let number = |n: Option<&math::number::Integer>| {
        let n = n.filter(|n| !n.is_negative()).ok_or_else(wrong)?;
        place(Count(n.to().unwrap_or(usize::MAX)), count, noun)
    };
    if let Object::Interval(range) = given {
        let mut all = Vec::new();
        for piece in range.reals().pieces() {
            let (lo, hi) = (&piece.lo, &piece.hi);
            let first = lo.value.plus(&i64::from(lo.is_open).into())?;
            let last = hi.value.minus(&i64::from(hi.is_open).into())?;
            all.extend(number(first.as_integer())?..=number(last.as_integer())?);
        }
        return Ok(all);
    }
    let entries = given.entries().unwrap_or(std::slice::from_ref(given));
    entries.iter().map(|entry| number(entry.as_integer())).collect()
}

fn along_diagonal(machine: &mut Machine, blocks: &[Object]) -> Result<Object> {
    let (mut placed, mut corner) = (Vec::new(), (0, 0));
    for block in blocks {
        let grid = match (Table::KIND.accepts)(block) {
            true => Table::take(block, machine)?.grid,
            false => Grid::new(1, vec![vec![block.clone()]]),
        };
        let next = (corner.0 + grid.height(), corner.1 + grid.width());
        placed.push((std::mem::replace(&mut corner, next), grid));
    }
    let mut whole = Grid::build(corner.0, corner.1, |_, _| Ok(Object::from(0i64)))?;
    for ((top, left), grid) in placed {
        for (i, row) in grid.rows().iter().enumerate() {
            whole[top + i][left..left + row.len()].clone_from_slice(row);
        }
    }
    machine.say(
        |_| "Each block starts below and to the right of the one before, and the rest is zero.",
    );
    Ok(Object::of_grid(&whole)?)
}
