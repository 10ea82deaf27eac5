//! Products entry by entry, and right angles.

use crate::machine::{Error, Form, Machine, Result, Subject, Word, argument, is, overload};
use crate::object::{Object, Truth};

pub static SUBJECT: Subject = Subject {
    title: "Entrywise products and orthogonality",
    words: &[
        Word::computes("hadamard", "The product of two vectors or matrices, entry by entry")
            .added()
            .suits_pair(is::array, 2)
            .does(&[overload!(|m, a: Array, b: Array| hadamard(m, &a.0, &b.0))])
            .examples(&[("[1 2] [3 4] hadamard", "[3, 8]")])
            .topics("elementwise product, Schur product"),
        Word::computes("isorthogonal", "Whether a matrix's transpose is its inverse, or whether two vectors, or all in a tuple, are at right angles")
            .added()
            .suits(&[(is::matrix, 1)])
            .does(&[overload!(|m, what: Vectors| is_orthogonal(m, &what.0))])
            .forms(&[Form::Listed, Form::Paired])
            .examples(&[("[[0 1] [-1 0]] isorthogonal", "true"), ("[1 2] [2 1] isorthogonal", "false"), ("isorthogonal([1, 2], [-2, 1])", "true"), ("[[a, 0], [0, 1]] isorthogonal", "'a^2 = 1'")])
            .topics("perpendicular, rotation matrix, orthonormal columns"),
    ],
};

/// A vector or a matrix, whatever its entries are.
struct Array(Object);

argument!(Array, "a vector or matrix", 3, it @ (Object::Vector(_) | Object::Matrix(_)) => Array(it.clone()));

/// A matrix, or a list that should hold vectors.
struct Vectors(Object);

argument!(Vectors, "a matrix or a tuple of vectors", 3, it @ (Object::Matrix(_) | Object::Tuple(_) | Object::Set(_) | Object::Vector(_)) => Vectors(it.clone()));

fn hadamard(machine: &mut Machine, a: &Object, b: &Object) -> Result<Object> {
    let [own, others] = [a, b].map(|array| machine.compute("shape", [array.clone()]));
    let (own, others) = (own?, others?);
    if own != others {
        return Err(Error::new(format!(
            "the shapes differ: {} and {}",
            machine.show(own),
            machine.show(others)
        )));
    }
    machine.say(|_| "Each entry is the product of the two entries at its place.");
    let mut factors =
        if let Object::Matrix(it) = b { it.entries() } else { b.entries().unwrap_or_default() }
            .iter();
    let product = |entry: &Object| {
        machine.compute("*", Vec::from_iter([entry].into_iter().chain(factors.next()).cloned()))
    };
    Ok(a.map_entries(product)?.unwrap_or_else(|| a.clone()))
}

fn is_orthogonal(machine: &mut Machine, what: &Object) -> Result<Object> {
    // The inner products, and what each must be.
    let (mut found, mut wanted) = (Vec::new(), Vec::new());
    match what {
        Object::Matrix(matrix) if matrix.rows().len() != matrix.columns() => {
            machine.say(|_| "An orthogonal matrix is square, and this one is not.");
            return Ok(false.into());
        }
        Object::Matrix(matrix) => {
            let transposed = machine.compute("transpose", [what.clone()])?;
            let product = machine.compute("*", [transposed, what.clone()])?;
            let product = product.map_entries(|it| simplified(machine, it))?.unwrap_or(product);
            machine.say(|m| {
                format!(
                    "The transpose times the matrix is {}, which must be the identity.",
                    m.show(product.clone())
                )
            });
            if let Object::Matrix(product) = &product {
                found.extend_from_slice(product.entries());
            }
            wanted.extend(
                (0..found.len()).map(|place| i64::from(place % (matrix.columns() + 1) == 0)),
            );
        }
        _ if let Some(vectors @ [Object::Vector(_), _, ..]) = what.entries() => {
            for (place, a) in vectors.iter().enumerate() {
                for b in &vectors[..place] {
                    let product = machine.compute("dot", [b.clone(), a.clone()])?;
                    let product = found.push_mut(simplified(machine, &product)?);
                    machine.say(|m| {
                        format!(
                            "The inner product of {} and {} is {}.",
                            m.show(b.clone()),
                            m.show(a.clone()),
                            m.show(product.clone())
                        )
                    });
                }
            }
            wanted.resize(found.len(), 0);
        }
        _ => {
            let found = machine.describe(what);
            return Err(Error::new(format!(
                "needs a matrix, two vectors or a tuple of them, but got {found}"
            )));
        }
    }
    // Comparisons that depend on symbols stay, as the condition for it.
    let mut verdict = Object::from(true);
    for (found, wanted) in found.into_iter().zip(wanted) {
        let holds = machine.compute("=", [found, wanted.into()])?;
        verdict = match (&verdict, &holds) {
            (_, Object::Truth(Truth::True)) => verdict,
            (_, Object::Truth(Truth::False)) => return Ok(holds),
            (Object::Truth(Truth::True), _) => holds,
            _ => machine.compute("&", [verdict, holds])?,
        };
    }
    Ok(verdict)
}

fn simplified(machine: &mut Machine, entry: &Object) -> Result<Object> {
    if entry.as_formula().is_some() {
        machine.compute("simplify", [entry.clone()])
    } else {
        Ok(entry.clone())
    }
}
