//! Elimination, and the linear systems that it solves.

use super::figures::{object_of, parametric};
use super::narration::{dependency, narrated, of_rows, tell_dependencies};
use super::operand::{Answer, Columns, Square, tuple_of};
use crate::machine::{Error, Machine, Result, Subject, Word, counted, is, listed, overload};
use crate::math::geometry::Flat;
use crate::math::matrix::{self, Matrix, Solutions};
use crate::math::{self, Trace};
use crate::object::Object;

pub static SUBJECT: Subject = Subject {
    title: "Linear systems",
    words: &[
        Word::computes("det", "The determinant")
            .suits(&[(is::square_matrix, 9)])
            .does(&[overload!(|m, a: Square| {
                let determinant = narrated(m, |trace| a.0.determinant(trace))?;
                if determinant.is_zero() {
                    tell_dependencies(m, &a.0, true)?;
                }
                Answer::one(determinant)
            })])
            .examples(&[("[[1 2] [3 4]] det", "-2"), ("[[a b] [c d]] det", "'a*d - b*c'")])
            .synonyms("determinant")
            .topics("singular, matrix"),
        Word::computes("inv", "The inverse of a matrix")
            .suits(&[(is::square_matrix, 9)])
            .does(&[overload!(|m, a: Square| Answer::matrix(&inverse(m, &a.0)?))])
            .examples(&[("[[1 2] [3 4]] inv", "[[-2, 1], [3/2, -1/2]]")]),
        Word::computes("rank", "The number of independent rows or columns")
            .suits(&[(is::matrix, 7)])
            .does(&[overload!(|m, a: Matrix| {
                let rank = pivot_columns(m, &a)?.len();
                if rank < a.height() {
                    tell_dependencies(m, &a, true)?;
                }
                Ok(rank)
            })])
            .examples(&[("[[1 2] [2 4]] rank", "1")])
            .topics("dimension of the image, independent"),
        Word::computes("ref", "A row echelon form, with leading ones")
            .does(&[overload!(|m, a: Matrix| {
                let echelon = narrated(m, |trace| a.echelon(trace))?;
                finished(m, &a, echelon)
            })])
            .examples(&[("[[2 4] [3 7]] ref", "[[1, 2], [0, 1]]")])
            .synonyms("echelon")
            .topics("Gaussian elimination"),
        Word::computes("rref", "The reduced row echelon form")
            .suits(&[(is::matrix, 7)])
            .does(&[overload!(|m, a: Matrix| {
                let echelon = narrated(m, |trace| a.reduced(trace))?;
                finished(m, &a, echelon)
            })])
            .examples(&[("[[1 2 3] [4 5 6]] rref", "[[1, 0, -1], [0, 1, 2]]")])
            .synonyms("rowreduce")
            .topics("Gauss-Jordan elimination, row reduction"),
        Word::computes("nullspace", "A basis of the vectors that the matrix sends to zero, as a tuple")
            .suits(&[(is::matrix, 4)])
            .does(&[overload!(|m, a: Matrix| {
                let basis = narrated(m, |trace| a.null_space(trace))?;
                m.say(|_| match basis.len() {
                    0 => "Every column has a pivot, so only the zero vector is sent to zero.",
                    _ => "Each column without a pivot gives a vector: its unknown is 1, the other free ones are 0, and the rest follow.",
                });
                Answer::one(tuple_of(&basis)?)
            })])
            .examples(&[("[[1 2 3] [4 5 6]] nullspace", "([1, -2, 1],)"), ("2 identity nullspace", "()")])
            .synonyms("ker")
            .topics("kernel, null space"),
        Word::computes("colspace", "A basis of the span of the columns, chosen among them, as a tuple")
            .does(&[overload!(|m, a: Matrix| {
                Answer::one(tuple_of(&pivot_columns(m, &a)?.into_iter().map(|j| a.column(j)).collect::<Vec<_>>())?)
            })])
            .examples(&[("[[1 2 0] [2 4 1]] colspace", "([1, 2], [0, 1])")])
            .topics("column space, image, range"),
        Word::computes("lu", "Lower triangular L, upper triangular U and a permutation matrix P with P*A = L*U").leaves("L U P")
            .does(&[overload!(|m, a: Matrix| {
                let factors = narrated(m, |trace| matrix::factors(&a, trace))?;
                m.say(|_| "U is what is left. L holds the multiples that were subtracted, and P the swaps.");
                let parts = [factors.lower, factors.upper, factors.permutation];
                Ok(Answer(parts.iter().map(Object::of_grid).collect::<Result<_, _>>()?))
            })])
            .examples(&[("[[1 2] [3 4]] lu", "[[1, 0], [3, 1]]  [[1, 2], [0, -2]]  [[1, 0], [0, 1]]")])
            .topics("LU decomposition, factorisation"),
        Word::computes("linsolve", "Solve A*x = b; many solutions come as the flat that they fill")
            .suits_pair(is::array, 8)
            .does(&[overload!(|m, a: Matrix, b: Columns| {
                check_sides(&a, &b)?;
                solve(m, &a, &b)
            })])
            .examples(&[("[[2 1] [1 3]] [3 5] linsolve", "[4/5, 7/5]"), ("[[1 1] [2 2]] [3 6] linsolve", "line([3, 0], [2, 1])")])
            .topics("system of linear equations, simultaneous equations"),
        Word::computes("leastsquares", "The x that brings A*x closest to b")
            .does(&[overload!(|m, a: Matrix, b: Columns| {
                check_sides(&a, &b)?;
                m.say(|_| "The error A*x - b is least where it is perpendicular to every column, so the normal equations adjoint(A)*A*x = adjoint(A)*b are solved.");
                let adjoint = a.adjoint()?;
                solve(m, &adjoint.times(&a)?, &Columns { matrix: adjoint.times(&b.matrix)?, ..b })
            })])
            .examples(&[("[[1 0] [1 1] [1 2]] [1 2 4] leastsquares", "[5/6, 3/2]")])
            .synonyms("lsq, lstsq")
            .topics("regression, best fit"),
    ],
};

fn finished(machine: &mut Machine, matrix: &Matrix, echelon: matrix::Echelon) -> Result<Answer> {
    if echelon.pivots.len() < matrix.height() {
        tell_dependencies(machine, matrix, false)?;
    }
    Answer::matrix(&echelon.rows)
}

fn pivot_columns(machine: &mut Machine, matrix: &Matrix) -> Result<Vec<usize>> {
    const MOST_NAMED: usize = 20;
    let pivots = narrated(machine, |trace| matrix.pivot_columns(trace))?;
    machine.say(|_| match pivots.len() {
        1..=MOST_NAMED => {
            let columns = listed(pivots.iter().map(|j| format!("column {}", j + 1)), "and");
            format!("That leaves {}, in {columns}.", counted(pivots.len(), "pivot"))
        }
        count => format!("That leaves {count} pivots."),
    });
    Ok(pivots)
}

fn singular(machine: &Machine, matrix: &Matrix) -> Result<Error> {
    let reason = matrix
        .row_dependencies()?
        .first()
        .map(|weights| dependency(machine, weights))
        .transpose()?;
    Ok(Error::new(format!(
        "the matrix is singular: {}",
        reason.unwrap_or("its rows are dependent".into())
    )))
}

pub fn inverse(machine: &mut Machine, matrix: &Matrix) -> Result<Matrix> {
    if machine.is_watched() && matrix.inverse(&mut Trace::off()).is_ok() {
        machine.say(|_| "The identity is put beside the matrix. The row operations that turn the matrix into the identity turn that into the inverse.");
    }
    match narrated(machine, |trace| matrix.inverse(trace)) {
        Ok(Some(inverse)) => Ok(inverse),
        Ok(None) => Err(singular(machine, matrix)?),
        Err(error) if matches!(error.math(), Some(math::Error::Undecided(_))) => {
            machine.say(|_| "A pivot may be zero for a whole range of the symbols, so each cofactor is divided by the determinant. That is undefined just where there is no inverse.");
            matrix.inverse_by_cofactors()?.ok_or(error)
        }
        Err(error) => Err(error),
    }
}

/// `inv(divisor)*dividend`.
pub fn quotient(machine: &mut Machine, dividend: &Columns, divisor: &Matrix) -> Result<Answer> {
    check_sides(divisor, dividend)?;
    machine.say(|_| "Dividing B by A means solving A*X = B.");
    match narrated(machine, |trace| divisor.solve(&dividend.matrix, trace))? {
        Some(Solutions { particular, free }) if free.is_empty() => {
            Answer::one(dividend.alike(&particular)?)
        }
        _ => Err(singular(machine, divisor)?),
    }
}

fn check_sides(matrix: &Matrix, sides: &Columns) -> Result<()> {
    if matrix.height() == sides.matrix.height() {
        return Ok(());
    }
    Err(Error::new(format!(
        "needs a right side for each row, but got a {} matrix and {}",
        matrix.shape(),
        sides.shape()
    )))
}

fn solve(machine: &mut Machine, matrix: &Matrix, sides: &Columns) -> Result<Answer> {
    machine.say(|_| "The right side is put beside the matrix, and both are reduced together.");
    let Some(Solutions { particular, free }) =
        narrated(machine, |trace| matrix.solve(&sides.matrix, trace))?
    else {
        let reason =
            matrix.contradiction(&sides.matrix)?.map_or(String::new(), |(weights, sum)| {
                let unless = if sum.is_constant() { "" } else { ", unless that is 0" };
                format!(": {} gives 0 = {}{unless}", of_rows(machine, &weights), machine.show(sum))
            });
        return Err(Error::new(format!(
            "there is no solution, as the system is inconsistent{reason}"
        )));
    };
    if free.is_empty() {
        return Answer::one(sides.alike(&particular)?);
    }
    let flats: Vec<Flat> = particular
        .columns()
        .into_iter()
        .map(|origin| Flat::spanned(origin, free.clone()))
        .collect();
    machine.explain(|m, why| {
        let (unknowns, first) = (counted(free.len(), "unknown"), parametric(m, &flats[0])?);
        let each = if flats.len() > 1 { " for the first right side" } else { "" };
        why.say(format!(
            "With {unknowns} free, there are infinitely many solutions{each}: {first}."
        ));
        Ok(())
    })?;
    let flats = flats.into_iter().map(|flat| object_of(flat.into())).collect::<Result<Vec<_>>>()?;
    Ok(Answer(if sides.is_vector { flats } else { vec![Object::tuple(flats)?] }))
}
