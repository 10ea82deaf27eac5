//! Lagrange's condition on each face of the region: the gradients of the formula and of the
//! conditions that hold with equality are dependent. That includes the points without multipliers.

use super::existence::Region;
use super::{Optimum, Problem};
use crate::math::calculus::gradient::{direction, vanishing_part};
use crate::math::decide::Facts;
use crate::math::expr::Function::*;
use crate::math::expr::{Condition, Expr, Kernels, Line, Node, Relation, Step, Steps};
use crate::math::matrix::{Matrix, Scalar};
use crate::math::polynomial::groebner;
use crate::math::solve::{Branch, Numbers, solve_system};
use crate::math::{Error, Name, Result, Trace, attempt, if_defined};

const MOST_SUBSETS: usize = 4_096;

/// A value that the greatest may be, and a point where it is taken if one was found.
struct Candidate {
    value: Expr,
    point: Option<Vec<(Name, Expr)>>,
    is_isolated: bool,
}

/// The subsets of `0..count` whose size is in a range.
fn subsets(count: usize, least: usize, most: usize) -> Result<Vec<Vec<usize>>> {
    let mut all = vec![Vec::new()];
    for next in 0..count {
        let longer = all.iter().filter(|it| it.len() < most).map(|it| [it, &[next][..]].concat());
        all.extend(longer.collect::<Vec<_>>());
        if all.len() > MOST_SUBSETS {
            return Err(Error::undecided("the optimum: the region has too many faces"));
        }
    }
    all.retain(|subset| subset.len() >= least);
    Ok(all)
}

fn is_root(part: &Expr) -> bool {
    let exponent = part.split_power().1;
    exponent.as_integer().is_none() && exponent.is_proved_positive()
}

impl Problem {
    fn varies(&self, part: &Expr) -> bool {
        self.variables.iter().any(|&x| !part.is_free_of(x))
    }

    /// What is zero on a face: an inequality, or the base of a root, which has no derivative there.
    fn walls(&self) -> Result<Vec<Expr>> {
        let mut walls: Vec<Expr> = Vec::new();
        for formula in self.conditions.iter().map(|it| &it.0).chain([&self.f]) {
            for part in formula.parts(&|part| self.varies(part)) {
                match part.node() {
                    Node::Symbol(_) | Node::Sum(_) | Node::Product(_) => {}
                    Node::Call(Sin | Cos | Atan | Sinh | Cosh | Tanh | Ln | Log | Log2, _) => {}
                    Node::Power(base, _) if base.is_proved_positive() => {}
                    Node::Power(base, exponent) if exponent.is_constant() => {
                        walls.extend(
                            (is_root(&part) && !walls.contains(base)).then(|| base.clone()),
                        );
                    }
                    _ => return Err(Error::undecided("the optimum: a formula may not be smooth")),
                }
            }
        }
        for Condition(g, _) in self.conditions.iter().filter(|it| it.1 != Relation::Equal) {
            let is_alike = |wall: &Expr| {
                g.over(wall).and_then(|it| it.cancel()).is_ok_and(|it| it.is_constant())
            };
            if self.varies(g) && !walls.iter().any(is_alike) {
                walls.push(g.clone());
            }
        }
        Ok(walls)
    }

    /// The equations of the candidates on the face where these walls are zero.
    fn equations_on(&self, walls: &[Expr]) -> Result<(Vec<Expr>, Vec<Expr>)> {
        let flattened = |f: &Expr| {
            f.rewrite(&|part| {
                let is_zero = is_root(&part) && walls.contains(part.split_power().0);
                Ok(if is_zero { Expr::zero() } else { part })
            })
        };
        let equalities =
            self.conditions.iter().filter(|it| it.1 == Relation::Equal).map(|it| &it.0);
        let mut active = equalities.chain(walls).map(flattened).collect::<Result<Vec<_>>>()?;
        active.retain(|g| !g.is_zero());
        let (mut equations, mut rows) = (active.clone(), Vec::new());
        for g in [&flattened(&self.f)?].into_iter().chain(&active) {
            rows.push(direction(g, &self.variables)?.into_iter().map(Scalar::from).collect());
        }
        let (size, gradients) = (rows.len(), Matrix::new(self.variables.len(), rows));
        for columns in subsets(self.variables.len(), size, size)? {
            let minor = gradients.part(0..size, columns).determinant(&mut Trace::off())?;
            equations.push(vanishing_part(&minor.to_expr()?)?);
        }
        Ok((active, equations))
    }

    /// A point of a branch, found by giving its free variables small values.
    fn point_of(
        &self,
        equations: &[Expr],
        domain: &[Condition],
    ) -> Result<Option<Vec<(Name, Expr)>>> {
        let solved =
            solve_system(equations, domain, &self.variables, Numbers::Real, &mut Steps::off());
        for Branch { values, conditions } in attempt(solved)?.unwrap_or_default() {
            let is_free = |x: &&Name| values.iter().all(|own| own.0 != **x);
            let Some(&x) = self.variables.iter().find(is_free) else {
                return Ok(conditions.is_empty().then_some(values));
            };
            for trial in [0, 1, -1, 2] {
                let fixed = [equations, &[Expr::symbol(x).minus(&trial.into())?]].concat();
                if equations.len() < 4 * self.variables.len()
                    && let Some(point) = self.point_of(&fixed, domain)?
                {
                    return Ok(Some(point));
                }
            }
        }
        Ok(None)
    }

    /// `None` if no point of the branch is allowed.
    fn candidate(&self, branch: Branch, domain: &[Condition]) -> Result<Option<Candidate>> {
        let Some(value) = if_defined(self.f.substitute_all(&branch.values))? else {
            return Ok(None);
        };
        if branch.values.len() == self.variables.len() {
            if !branch.conditions.is_empty() {
                return Err(Error::undecided(
                    "whether a candidate meets the conditions; `assume` can settle the parameters",
                ));
            }
            return Ok(Some(Candidate {
                value: value.tidied()?,
                point: Some(branch.values),
                is_isolated: true,
            }));
        }
        if Facts::in_force().given(branch.conditions.clone()).are_contradictory() {
            return Ok(None);
        }
        // On a whole curve of candidates the value must be one constant.
        let equalities = branch.conditions.iter().filter(|it| it.1 == Relation::Equal);
        let mut equations: Vec<Expr> = equalities.map(|it| it.0.clone()).collect();
        let mut kernels = Kernels::new(self.variables.iter().copied().map(Expr::symbol));
        let ideal = equations.iter().map(|g| kernels.polynomial(g)).collect::<Result<Vec<_>>>()?;
        let (basis, fraction) = (groebner::basis(&ideal)?, kernels.fraction(&value)?);
        let [above, below] = [fraction.numerator, fraction.denominator]
            .map(|part| kernels.expr(&groebner::remainder(&part, &basis)?));
        let value = above?.over(&below?)?.tidied()?;
        if self.varies(&value) {
            return Err(Error::undecided("the optimum: its candidates are not isolated"));
        }
        for (x, own) in &branch.values {
            equations.push(Expr::symbol(*x).minus(own)?);
        }
        Ok(Some(Candidate { value, point: self.point_of(&equations, domain)?, is_isolated: false }))
    }

    fn tell(&self, candidate: &Candidate, active: &[Expr], steps: &mut Steps) -> Result<()> {
        let value = self.shown(&candidate.value)?;
        let Some(point) = &candidate.point else {
            steps.remark("On a whole curve of candidates the value is {}.", &[&value]);
            return Ok(());
        };
        let slopes = |g: &[Expr]| {
            Matrix::build(point.len(), g.len(), |i, j| {
                Scalar::tidied(&g[j].derivative(point[i].0)?.substitute_all(point)?)
            })
        };
        let solved = slopes(active)
            .and_then(|left| left.solve(&slopes(&[self.shown(&self.f)?])?, &mut Trace::off()));
        let place = point.iter().map(|(x, at)| Line::equation(&Expr::symbol(*x), at));
        let place = Line::All(place.collect()).plain();
        steps.record(|| Step::Remark("At {} the value is {}.", vec![place, (&value).into()]));
        for (g, row) in
            active.iter().zip(attempt(solved)?.flatten().iter().flat_map(|it| it.particular.rows()))
        {
            steps.remark("There the multiplier of {} is {}.", &[g, &row[0].to_expr()?]);
        }
        Ok(())
    }

    fn candidates(&self, steps: &mut Steps) -> Result<Vec<Candidate>> {
        let (walls, domain) = (self.walls()?, Region::of(self, true)?.conditions);
        let domain: Vec<_> = domain.into_iter().filter(|it| it.1 != Relation::Equal).collect();
        let bound = self.conditions.iter().filter(|it| it.1 == Relation::Equal).count();
        let mut all: Vec<Candidate> = Vec::new();
        for face in subsets(walls.len(), 0, self.variables.len().saturating_sub(bound))? {
            let face: Vec<Expr> = face.into_iter().map(|place| walls[place].clone()).collect();
            let Some((active, equations)) = if_defined(self.equations_on(&face))? else { continue };
            let lines = |all: &[Expr]| {
                Line::All(all.iter().map(|g| Line::equation(g, &Expr::zero())).collect()).plain()
            };
            steps.record(|| match equations.split_at(active.len()) {
                ([], slopes) => {
                    Step::Remark("Inside, the gradient is zero where {}.", vec![lines(slopes)])
                }
                (corner, []) => Step::Remark("A corner needs {}.", vec![lines(corner)]),
                (on, minors) => Step::Remark(
                    "On {}, the gradients are dependent where {}.",
                    vec![lines(on), lines(minors)],
                ),
            });
            for branch in solve_system(
                &equations,
                &domain,
                &self.variables,
                Numbers::Real,
                &mut Steps::off(),
            )? {
                let Some(candidate) = self.candidate(branch, &domain)? else { continue };
                if !candidate.is_isolated || all.iter().all(|old| old.point != candidate.point) {
                    if steps.is_on() {
                        self.tell(&candidate, &active, steps)?;
                    }
                    all.push(candidate);
                }
            }
        }
        Ok(all)
    }
}

pub fn solve(problem: &Problem, steps: &mut Steps) -> Result<Optimum> {
    steps.remark("Lagrange's multipliers: at an optimum the gradient is a combination of those of the conditions that hold with equality.", &[]);
    let (mut best, mut possible) = (None::<(Candidate, bool)>, Vec::new());
    for candidate in problem.candidates(steps)? {
        let mut is_allowed = candidate.point.is_some();
        for strict in problem.conditions.iter().filter(|it| it.1 == Relation::Greater) {
            let at = |point: &Vec<_>| {
                strict.0.substitute_all(point).is_ok_and(|it| it.is_proved_positive())
            };
            is_allowed &= candidate.point.as_ref().is_some_and(at);
        }

        possible.extend((is_allowed || !candidate.is_isolated).then(|| candidate.value.clone()));
        let is_better = match &best {
            None => true,
            Some((old, was_allowed)) => {
                let order = candidate.value.compare(&old.value)?;
                let order = order.ok_or_else(|| {
                    Error::undecided(
                        "which of two candidates is better; `assume` can settle the parameters",
                    )
                })?;
                let first = |it: &Candidate| it.point.as_ref()?.first().map(|own| own.1.clone());
                let further = first(&candidate).zip(first(old)).map(|(a, b)| a.compare(&b));
                let further = further.transpose()?.flatten();
                order.then(is_allowed.cmp(was_allowed)).then(further.unwrap_or(order)).is_gt()
            }
        };
        if is_better {
            best = Some((candidate, is_allowed));
        }
    }
    let Some((Candidate { value, point, .. }, is_allowed)) = best else {
        steps.remark("There is no candidate.", &[]);
        return Ok(Optimum::Missing);
    };
    let region = Region::of(problem, true)?;
    if region.has_value_above(&value)? {
        steps.remark("Some allowed point is better than all the candidates.", &[]);
        return Ok(Optimum::Missing);
    }
    let Some(point) = point.filter(|_| is_allowed) else {
        let open =
            "whether the best candidate meets the strict inequalities, or another is the optimum";
        for value in &possible {
            if !region.has_value_above(value)? {
                return Err(Error::undecided(open));
            }
        }
        steps.remark("The best candidate breaks a strict inequality, and allowed points beat all the others.", &[]);
        return Ok(Optimum::Missing);
    };
    let point = point.into_iter().map(|own| own.1).collect();
    let Some(reason) = region.why_attained(&value)? else {
        return Ok(Optimum::Unproved(point, value));
    };
    steps.remark(reason, &[]);
    Ok(Optimum::At(point, value))
}
