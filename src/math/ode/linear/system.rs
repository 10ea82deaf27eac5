//! Linear systems with constant coefficients, `P(D) y = g`.
//!
//! `P adj(P) = det(P)`, so the solutions are `adj(P) z`, where each entry of `z` solves one scalar equation.

use super::particular::{determinant, without_column};
use super::{Advance, Linear, monic};
use crate::math::calculus::basic::common_measure;
use crate::math::expr::{Expr, Line};
use crate::math::ode::ansatz::matrix;
use crate::math::ode::calc::calc;
use crate::math::ode::fit::Space;
use crate::math::ode::forms::{linear_parts, vanishes};
use crate::math::ode::problem::{Problem, jets};
use crate::math::ode::solver::{Found, Solver};
use crate::math::simplify::split_rational;
use crate::math::{Name, Result, Trace};

struct System {
    x: Name,
    advance: Advance,
    /// Polynomials in the symbol `step`.
    rows: Vec<Vec<Expr>>,
    forcing: Vec<Expr>,
    step: Name,
}

impl System {
    fn of(problem: &Problem, advance: Advance, step: Name) -> Found<Self> {
        let order = problem.unknowns.iter().map(|&y| problem.order(y)).max().unwrap_or(0);
        let symbols: Vec<Name> = problem.unknowns.iter().flat_map(|&y| jets(y, order)).collect();
        let (mut rows, mut forcing) = (Vec::new(), Vec::new());
        for equation in &problem.equations {
            let parts = linear_parts(equation, &symbols)?;
            let Some((factors, rest)) =
                parts.filter(|it| it.0.iter().all(|c| c.is_free_of(problem.x)))
            else {
                return Ok(None);
            };
            let entry = |own: &[Expr]| Expr::polynomial(own.iter().cloned(), &Expr::symbol(step));
            rows.push(factors.chunks(order + 1).map(entry).collect::<Result<_>>()?);
            forcing.push(rest.negated()?);
        }
        Ok(Some(Self { x: problem.x, advance, rows, forcing, step }))
    }

    fn applied(&self, polynomial: &Expr, f: &Expr) -> Result<Expr> {
        let operator = polynomial.coefficients(self.step)?.unwrap_or_default();
        let image = self.advance.applied(&operator, f, self.x)?;
        if self.advance == Advance::Shift {
            crate::math::ode::forms::unshifted(&image, self.x)
        } else {
            image.multiplied_out()
        }
    }

    /// The cofactors of one row.
    fn cofactors(&self, row: usize) -> Result<Vec<Expr>> {
        let others = [&self.rows[..row], &self.rows[row + 1..]].concat();
        let cofactor = |column: usize| {
            (calc(determinant(&without_column(&others, column)))
                * if (row + column).is_multiple_of(2) { 1 } else { -1 })
            .done()
        };
        (0..self.rows.len()).map(cofactor).collect()
    }

    fn vector(&self, cofactors: &[Expr], z: &Expr) -> Result<Vec<Expr>> {
        cofactors.iter().map(|cofactor| self.applied(cofactor, z)).collect()
    }

    /// Those that are independent of the ones before them, as their first values or derivatives at 0 show.
    fn independent(&self, vectors: &[Vec<Expr>], depth: usize) -> Result<Vec<Vec<Expr>>> {
        let mut columns = Vec::new();
        for vector in vectors {
            let mut column = Vec::new();
            for (entry, k) in vector.iter().flat_map(|entry| (0..depth).map(move |k| (entry, k))) {
                column.push(
                    calc(self.applied(&calc(self.step).pow(k).done()?, entry))
                        .at(self.x, 0)
                        .done()?,
                );
            }
            columns.push(column);
        }
        let pivots = matrix(&columns, depth * self.rows.len())?.pivot_columns(&mut Trace::off())?;
        pivots.into_iter().map(|place| primitive(&vectors[place])).collect()
    }

    fn is_solved_by(&self, vector: &[Expr], forcing: &[Expr]) -> Result<bool> {
        for (row, side) in self.rows.iter().zip(forcing) {
            let mut residual = -calc(side);
            for (entry, y) in row.iter().zip(vector) {
                residual = residual + self.applied(entry, y);
            }
            if !vanishes(&residual.done()?)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// With coprime whole coefficients, of which the first is positive.
fn primitive(vector: &[Expr]) -> Result<Vec<Expr>> {
    let mut weights = Vec::new();
    for term in vector.iter().flat_map(Expr::terms).filter(|term| !term.is_zero()) {
        weights.push(Expr::from(split_rational(term)?.0));
    }
    let measure = common_measure(&weights)?.unwrap_or_else(Expr::one);
    vector.iter().map(|entry| (calc(entry) / &measure).expanded()).collect()
}

impl Solver {
    pub fn system_space(&mut self, problem: &Problem, advance: Advance) -> Found<Space> {
        let step = self.fresh(if advance == Advance::Shift { "E" } else { "D" });
        let Some(system) = System::of(problem, advance, step)? else { return Ok(None) };
        let (x, whole) = (problem.x, determinant(&system.rows)?);
        let full = whole.true_coefficients(step)?.unwrap_or_default();
        let Some(leading) = full.last().cloned() else { return Ok(None) };
        if advance == Advance::Shift && full[0].is_zero() {
            return Ok(None);
        }
        let operator = monic(&full)?;
        self.state(
            "The system is linear with constant coefficients. With {} for one step, its \
             determinant is {}: eliminating all unknowns but one leaves that operator. The \
             cofactors turn its solutions into those of the system.",
            vec![Line::from(&Expr::symbol(step)), (&whole).into()],
        );
        let basis = self.characteristic_basis(&operator, x, advance)?;
        let cofactors =
            (0..system.rows.len()).map(|row| system.cofactors(row)).collect::<Result<Vec<_>>>()?;
        let depth = problem.unknowns.iter().map(|&y| problem.order(y)).max().unwrap_or(1);
        let mut vectors = Vec::new();
        for own in &cofactors {
            if vectors.len() < basis.len() {
                let more =
                    basis.iter().map(|z| system.vector(own, z)).collect::<Result<Vec<_>>>()?;
                let alone = system.independent(&more, depth)?;
                vectors = if alone.len() == basis.len() {
                    alone
                } else {
                    system.independent(&[vectors, more].concat(), depth)?
                };
            }
        }
        let zeros = vec![Expr::zero(); system.rows.len()];
        for vector in &vectors {
            // Roots without a formula were confirmed as such.
            let is_nameless = vector.iter().any(|entry| entry.any(&Expr::is_isolated_root));
            if vectors.len() != basis.len()
                || !is_nameless && !system.is_solved_by(vector, &zeros)?
            {
                return Ok(None);
            }
        }
        let mut space =
            Space { basis: vectors, particular: zeros, switched: Vec::new(), provisos: Vec::new() };
        for (own, forcing) in cofactors.iter().zip(&system.forcing).filter(|it| !it.1.is_zero()) {
            let linear = Linear {
                x,
                y: self.fresh("z"),
                operator: operator.clone(),
                forcing: forcing.over(&leading)?,
            };
            let scalar = match advance {
                Advance::Derivative => {
                    self.forced(&linear, &basis, Space::scalar(&basis, Expr::zero()))?
                }
                Advance::Shift => {
                    self.forced_sequence(&linear, &basis)?.map(|it| Space::scalar(&basis, it))
                }
            };
            let Some(scalar) = scalar else { return Ok(None) };
            for (sum, more) in
                space.particular.iter_mut().zip(system.vector(own, &scalar.particular[0])?)
            {
                *sum = sum.plus(&more)?;
            }
            for (point, response) in scalar.switched {
                // Higher derivatives of the response would hold impulses.
                if own.iter().any(|it| {
                    it.coefficients(step)
                        .is_ok_and(|all| all.is_some_and(|all| all.len() >= operator.len()))
                }) {
                    return Ok(None);
                }
                space.switched.push((point, system.vector(own, &response[0])?));
            }
            space.provisos.extend(scalar.provisos);
        }
        let is_open =
            !space.switched.is_empty() || space.particular.iter().any(|it| it.any(&Expr::is_held));
        if !is_open && !system.is_solved_by(&space.particular, &system.forcing)? {
            return Ok(None);
        }
        Ok(Some(space))
    }
}
