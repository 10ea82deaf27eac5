//! Singular values, the pseudoinverse, and Cholesky's factor.

use std::cmp::Ordering;

use super::eigen::Eigenvalue;
use super::{Matrix, Orthogonal, Scalar, Step, Vector};
use crate::math::decide::{Claim, decide};
use crate::math::expr::{Expr, Function, Relation};
use crate::math::{Error, Result, Trace};

/// `A = U S adjoint(V)`, with square `U` and `V`.
pub struct Singular {
    pub left: Matrix,
    pub values: Matrix,
    pub right: Matrix,
    /// Whether the values are proved to fall.
    pub is_ordered: bool,
}

fn root(square: &Scalar) -> Result<Scalar> {
    Ok(square.sqrt()?.to_expr()?.denested()?.into())
}

/// Whether that is proved, of two values that are not negative.
fn is_at_least(a: &Expr, b: &Expr) -> bool {
    b.is_zero() || !a.is_zero() && decide(Claim::Order(a, Relation::AtLeast, b)).is_yes()
}

/// Whether the order is proved. Approximations that overlap are as good as equal.
fn are_falling(eigenvalues: &[Eigenvalue]) -> Result<bool> {
    for pair in eigenvalues.windows(2) {
        let (a, b) = (pair[0].value.to_expr()?, pair[1].value.to_expr()?);
        if !(a.is_constant() && b.is_constant() || is_at_least(&a, &b)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// From the largest down, with `max` and `min` where the order depends on symbols.
fn by_extremes(values: &[Scalar]) -> Result<Vector> {
    const MOST: usize = 6;
    if values.len() > MOST {
        return Err(Error::undecided("the order of the singular values; `assume` can settle it"));
    }
    let mut sorted: Vec<Expr> = Vec::new();
    for value in values {
        let mut carried = value.to_expr()?;
        for own in &mut sorted {
            if is_at_least(&carried, own) {
                std::mem::swap(own, &mut carried);
            } else if !is_at_least(own, &carried) {
                let pair = vec![own.clone(), carried];
                (*own, carried) = (Function::Max.call(pair.clone())?, Function::Min.call(pair)?);
            }
        }
        sorted.push(carried);
    }
    Ok(sorted.into_iter().map(Scalar::from).collect())
}

impl Matrix {
    /// The smaller of `adjoint(A) A` and `A adjoint(A)`.
    pub fn gram(&self) -> Result<Self> {
        let adjoint = self.adjoint()?;
        if self.width() <= self.height() { adjoint.times(self) } else { self.times(&adjoint) }
    }

    /// The eigenvalues of a positive semidefinite matrix, falling as far as their order is known.
    fn falling_eigenvalues(&self, trace: &mut Trace<Step>) -> Result<Vec<Eigenvalue>> {
        let mut sorted: Vec<Eigenvalue> = Vec::new();
        for next in self.eigenvalues(trace)?.into_iter().rev() {
            let (value, mut place) = (next.value.to_expr()?, sorted.len());
            while let Some(before) = place.checked_sub(1).map(|before| &sorted[before].value)
                && is_at_least(&value, &before.to_expr()?)
            {
                place -= 1;
            }
            sorted.insert(place, next);
        }
        Ok(sorted)
    }

    pub fn singular_values(&self, trace: &mut Trace<Step>) -> Result<Vector> {
        let (eigenvalues, mut values) = (self.gram()?.falling_eigenvalues(trace)?, Vec::new());
        for Eigenvalue { value, multiplicity } in &eigenvalues {
            values.extend(vec![root(value)?; *multiplicity]);
        }
        if are_falling(&eigenvalues)? { Ok(values) } else { by_extremes(&values) }
    }

    pub fn singular(&self, trace: &mut Trace<Step>) -> Result<Singular> {
        if self.width() > self.height() {
            let Singular { left, values, right, is_ordered } = self.adjoint()?.singular(trace)?;
            return Ok(Singular {
                left: right,
                values: values.transposed(),
                right: left,
                is_ordered,
            });
        }
        let gram = self.gram()?;
        let eigenvalues = gram.falling_eigenvalues(trace)?;
        let (mut left, mut right) = (Vec::new(), Vec::new());
        let mut values = Self::zeros(self.height(), self.width())?;
        for (eigenvalue, space) in eigenvalues.iter().zip(gram.eigenspaces(&eigenvalues, trace)?) {
            let axes = Orthogonal::new(&space, trace)?;
            right.extend(axes.normalised()?);
            if eigenvalue.value.vanishes(trace)? {
                continue;
            }
            for (axis, weight) in axes.basis.iter().zip(&axes.weights) {
                let (image, square) = (self.applied_to(axis)?, weight.times(&eigenvalue.value)?);
                values[left.len()][left.len()] = root(&eigenvalue.value)?;
                left.push(image.iter().map(|it| it.over_root(&square)).collect::<Result<_>>()?);
            }
        }
        if left.len() < self.height() {
            let beyond = self.adjoint()?.null_space(trace)?;
            left.extend(Orthogonal::new(&beyond, trace)?.normalised()?);
        }
        if left.len() != self.height() || right.len() != self.width() {
            return Err(Error::undecided("the rank of the matrix"));
        }
        let (left, right) =
            (Self::from_columns(self.height(), left), Self::from_columns(self.width(), right));
        Ok(Singular { left, values, right, is_ordered: are_falling(&eigenvalues)? })
    }

    /// `A = C F`: the pivot columns, and the nonzero rows of the reduced form.
    pub fn rank_factors(&self, trace: &mut Trace<Step>) -> Result<(Self, Self)> {
        let echelon = self.reduced(trace)?;
        let rows = echelon.rows.part(0..echelon.pivots.len(), 0..self.width());
        Ok((self.part(0..self.height(), echelon.pivots), rows))
    }

    /// The inverse of Moore and Penrose, from the rank factors.
    pub fn pseudoinverse(&self, (columns, rows): &(Self, Self)) -> Result<Self> {
        if rows.height() == 0 {
            return Self::zeros(self.width(), self.height());
        }
        let (columns, rows) = (columns.adjoint()?, rows.adjoint()?);
        let core = columns.times(self)?.times(&rows)?.inverse(&mut Trace::off())?;
        rows.times(&core.ok_or_else(|| Error::undecided("the rank of the matrix"))?)?
            .times(&columns)
    }

    /// The lower triangular `L` with a positive diagonal and `A = L adjoint(L)`, and the squares of that diagonal.
    pub fn cholesky(&self) -> Result<(Self, Vector)> {
        let (size, adjoint) = (self.height(), self.adjoint()?);
        for (place, (entry, mirrored)) in self.entries().zip(adjoint.entries()).enumerate() {
            if entry != mirrored && !entry.minus(mirrored)?.vanishes(&mut Trace::off())? {
                let (i, j) = (place / size + 1, place % size + 1);
                return Err(Error::invalid(format!(
                    "needs a symmetric or Hermitian matrix, but entry ({i}, {j}) does not mirror ({j}, {i})"
                )));
            }
        }
        let (mut rest, mut lower, mut pivots) =
            (self.clone(), Self::zeros(size, size)?, Vec::new());
        for k in 0..size {
            let pivot = rest[k][k].real_part()?;
            match pivot.to_expr()?.sign()? {
                Some(Ordering::Greater) => {}
                Some(_) => {
                    return Err(Error::invalid(format!(
                        "the matrix is not positive definite: pivot {} is not positive",
                        k + 1
                    )));
                }
                None => {
                    return Err(Error::undecided(format!(
                        "whether pivot {} is positive; `assume` can say so",
                        k + 1
                    )));
                }
            }
            lower[k][k] = pivot.sqrt()?;
            for i in k + 1..size {
                lower[i][k] = rest[i][k].over_root(&pivot)?;
                let factor = rest[i][k].over(&pivot)?;
                for j in k + 1..=i {
                    rest[i][j] = rest[i][j].minus(&factor.times(&rest[j][k].conjugated()?)?)?;
                }
            }
            pivots.push(pivot);
        }
        Ok((lower, pivots))
    }

    pub fn kronecker(&self, other: &Self) -> Result<Self> {
        let (height, width) = (other.height(), other.width());
        Self::build(self.height() * height, self.width() * width, |i, j| {
            self[i / height][j / width].times(&other[i % height][j % width])
        })
    }
}
