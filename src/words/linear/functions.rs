//! Jordan's form, and functions of a square matrix.

use super::narration::narrated;
use super::operand::{Answer, Square};
use crate::machine::{Error, Machine, Result, Subject, Word, counted, is, listed, overload};

use crate::math::decide::has_cuts;
use crate::math::expr::functions::{Axis, Plane};
use crate::math::expr::{Expr, Function};
use crate::math::matrix::{Chains, Component, Jordan, Matrix, Scalar, Spectrum, roots};
use crate::math::{self, Name};
use crate::object::Object;

/// A matrix of decimals with more rows than this has its exponential enclosed, and not worked out exactly first.
const MOST_EXACT_ROWS: usize = 2;

pub static SUBJECT: Subject = Subject {
    title: "Functions of matrices",
    words: &[
        Word::computes("jordan", "Jordan's normal form J, after the P with A = P*J*inv(P)")
            .added()
            .leaves("P J")
            .suits(&[(is::square_matrix, 3)])
            .does(&[overload!(|m, a: Square| both(&jordan(m, &a.0)?))])
            .examples(&[("[[5 1] [-1 3]] jordan", "[[1, 1], [-1, 0]]  [[4, 1], [0, 4]]")])
            .synonyms("jordanform")
            .topics("canonical form, generalised eigenvectors, Jordan blocks"),
        Word::computes("diagonalize", "The diagonal D, after the P with A = P*D*inv(P)")
            .added()
            .aliases(&["diagonalise"])
            .leaves("P D")
            .suits(&[(is::square_matrix, 4)])
            .does(&[overload!(|m, a: Square| diagonalize(m, &a.0))])
            .examples(&[("[[2 1] [1 2]] diagonalize", "[[-1, 1], [1, 1]]  [[1, 0], [0, 3]]")])
            .topics("eigendecomposition, similar matrix"),
        Word::computes("minpoly", "The monic polynomial of least degree that is zero at a matrix")
            .added()
            .introducing(1)
            .does(&[overload!(|m, a: Square, x: Name| minimal(m, &a.0, x))])
            .examples(&[("[[2 0] [0 2]] x minpoly", "'x - 2'")])
            .topics("minimal polynomial"),
        Word::computes("expm", "The exponential of a square matrix")
            .added()
            .suits(&[(is::square_matrix, 2)])
            .does(&[overload!(|m, a: Square| exponential(m, &a.0))])
            .examples(&[("[[0 1] [-1 0]] t * expm", "[[cos(t), sin(t)], [-sin(t), cos(t)]]")])
            .synonyms("matrixexp")
            .topics("matrix exponential, fundamental matrix"),
        Word::computes("exp", "The exponential of a square matrix, as `expm` gives it")
            .does(&[overload!(|m, a: Square| exponential(m, &a.0))])
            .examples(&[("[[0 1] [0 0]] exp", "[[1, 1], [0, 1]]")]),
        Word::computes("^", "A symbolic or fractional power of a square matrix")
            .does(&[overload!(|m, a: Square, n: Expr| power(m, &a.0, &n))])
            .examples(&[("[[1 1] [0 1]] n ^", "[[1, n], [0, 1]]")]),
        Word::computes("sqrt", "The principal square root of a square matrix")
            .does(&[overload!(|m, a: Square| power(m, &a.0, &Expr::ratio(1, 2)))])
            .examples(&[("[[5 4] [4 5]] sqrt", "[[2, 1], [1, 2]]")]),
        Word::computes("logm", "The principal logarithm of a square matrix")
            .added()
            .does(&[overload!(|m, a: Square| {
                let x = roots::fresh_symbol(&a.0.rows().concat());
                of_formula(m, &a.0, &Function::Ln.of(&Expr::symbol(x))?, x)
            })])
            .examples(&[("[[1 1] [0 1]] logm", "[[0, 1], [0, 0]]")])
            .topics("matrix logarithm"),
        Word::computes("funm", "A formula in a variable, taken at a square matrix")
            .added()
            .does(&[overload!(|m, f: Expr, x: Name, a: Square| of_formula(m, &a.0, &f, x))])
            .examples(&[("'sin(x)' x [[a 1] [0 a]] funm", "[[sin(a), cos(a)], [0, sin(a)]]")])
            .topics("matrix function, Sylvester's formula, polynomial of a matrix"),
    ],
};

fn both(jordan: &Jordan) -> Result<Answer> {
    Ok(Answer(vec![Object::of_grid(&jordan.basis())?, Object::of_grid(&jordan.form()?)?]))
}

fn jordan(machine: &mut Machine, matrix: &Matrix) -> Result<Jordan> {
    let jordan = narrated(machine, |trace| Jordan::of(matrix, trace))?;
    for Chains { value, nullities, chains } in &jordan.0 {
        machine.say(|m| match &nullities[..] {
            [count] => format!(
                "The eigenvalue {} has {}, as many as its multiplicity, so its blocks have one row.",
                m.show(value.clone()),
                counted(*count, "independent eigenvector")
            ),
            _ => format!(
                "For the eigenvalue {}, the powers of N = A - ({0})*I have null spaces of dimension {}, so it has {} of size {}. The columns of a block are a chain ..., N*v, v that starts with an eigenvector.",
                m.show(value.clone()),
                listed(nullities.iter().map(usize::to_string), "and"),
                counted(chains.len(), "block"),
                listed(chains.iter().map(|chain| chain.len().to_string()), "and")
            ),
        });
    }
    machine.say(|_| "These vectors are the columns of P.");
    Ok(jordan)
}

fn diagonalize(machine: &mut Machine, matrix: &Matrix) -> Result<Answer> {
    let jordan = jordan(machine, matrix)?;
    for Chains { value, nullities, .. } in &jordan.0 {
        if let [vectors, .., multiplicity] = nullities[..] {
            return Err(Error::new(format!(
                "the eigenvalue {} has multiplicity {multiplicity} but only {}; `jordan` gives the nearest form",
                machine.show(value.clone()),
                counted(vectors, "independent eigenvector")
            )));
        }
    }
    both(&jordan)
}

fn minimal(machine: &mut Machine, matrix: &Matrix, x: Name) -> Result<Expr> {
    if matrix.map(Scalar::to_expr)?.entries().any(|entry| !entry.is_free_of(x)) {
        return Err(Error::new(format!("{x} occurs in the matrix; choose another variable")));
    }
    machine.say(|_| "The first dependency among v, A*v, A^2*v, ... gives a factor. Each v is what the factors so far leave of a unit vector.");
    let coefficients = narrated(machine, |trace| matrix.minimal(trace))?;
    let coefficients = coefficients.iter().map(|it| it.polished()?.to_expr());
    Ok(Expr::polynomial(coefficients.collect::<math::Result<Vec<_>>>()?, &Expr::symbol(x))?)
}

/// Splits the matrix, and shows `why` the parts.
fn spectrum(machine: &mut Machine, matrix: &Matrix, in_pairs: bool) -> Result<Spectrum> {
    let mut trace = machine.trace();
    let spectrum = matrix.spectrum(in_pairs, &mut trace)?;
    narrated(machine, |told| {
        let steps = trace.into_steps().into_iter();
        steps
            .filter(|it| matches!(it, math::matrix::Step::Assumed(_)))
            .for_each(|it| told.record(|| it));
        Ok(())
    })?;
    machine.explain(|m, why| {
        why.say("Sylvester's formula: f(A) is a sum of fixed matrices, weighted by f and its derivatives at the roots of the minimal polynomial.");
        for Component { value, order, matrix, is_pair } in &spectrum.0 {
            let value = m.show(value.clone());
            let weight = match order {
                0 => format!("f({value}) multiplies the projection"),
                _ => format!("Derivative {order} of f at {value}, over {order}!, multiplies"),
            };
            let twin = if *is_pair { " below; with the conjugate eigenvalue that gives twice the real part" } else { "" };
            why.say(format!("{weight}{twin}:"));
            why.show(Object::of_grid(matrix)?);
        }
        Ok(())
    })?;
    Ok(spectrum)
}

fn exponential(machine: &mut Machine, matrix: &Matrix) -> Result<Answer> {
    let entries = matrix.map(Scalar::to_expr)?;
    let is_numeric = entries.entries().all(Expr::is_constant)
        && entries.entries().any(Expr::has_decimal)
        && (matrix.height() > MOST_EXACT_ROWS || !matrix.is_exact());
    if is_numeric {
        machine.say(|_| "Scaling and squaring: the series of exp is summed for A/2^s, with a bound on its rest, and the sum is squared s times, all in ball arithmetic.");
        return Answer::matrix(&matrix.enclose_exp(machine.modes.style.digits_needed())?);
    }
    Answer::matrix(&spectrum(machine, matrix, true)?.exp()?)
}

fn power(machine: &mut Machine, matrix: &Matrix, exponent: &Expr) -> Result<Answer> {
    if !exponent.is_proved_real() || exponent.infinite_sign().is_some() {
        return Err(Error::new("needs a finite real exponent for a matrix"));
    }
    let is_constant = matrix.entries().all(Scalar::is_constant);
    let spectrum = spectrum(machine, matrix, is_constant)?;
    machine.say(|m| format!("Here f(x) is x to the power {}.", m.show(exponent.clone())));
    Answer::matrix(&spectrum.pow(exponent)?)
}

fn of_formula(machine: &mut Machine, matrix: &Matrix, f: &Expr, x: Name) -> Result<Answer> {
    let is_complex = |part: &Expr| part.is_complex_constant() || part.is_held();
    let is_analytic = |part: &Expr| match part.node() {
        math::expr::Node::Call(function, _) if !part.is_free_of(x) => {
            !matches!(function.record().plane, Plane::RealValued | Plane::NotAnalytic)
        }
        math::expr::Node::Cases(_) => part.is_free_of(x),
        _ => true,
    };
    // On a branch cut, conjugate eigenvalues do not give conjugate values. Those that are not real miss the real axis.
    let may_meet_cut = |part: &Expr| {
        let is_off_axis = match part.node() {
            math::expr::Node::Call(function, _) => {
                function.record().plane == Plane::Cut(Axis::Real)
            }
            _ => true,
        };
        let is_plain = |inner: &Expr| {
            inner.coefficients(x).is_ok_and(|all| all.is_some_and(|all| all.len() <= 2))
        };
        !part.is_free_of(x) && has_cuts(part) && !(is_off_axis && part.children().all(is_plain))
    };
    let in_pairs =
        f.symbols().iter().all(|&name| name == x) && !f.any(&is_complex) && !f.any(&may_meet_cut);
    let spectrum = spectrum(machine, matrix, in_pairs)?;
    let is_plain = |own: &Component| own.order == 0 && own.value.is_proved_real();
    if f.any(&|part| !is_analytic(part)) && !spectrum.0.iter().all(is_plain) {
        return Err(Error::new(
            "needs an analytic formula, unless the matrix is diagonalisable with real eigenvalues",
        ));
    }
    Answer::matrix(&spectrum.of_formula(f, x)?)
}
