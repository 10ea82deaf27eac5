//! Satisfiability, by a solver that learns clauses from conflicts.

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};

use rustc_hash::FxHashMap;

use super::{Connective, Formula, Shape};
use crate::budget::{self, Stop};

/// A value for each atom.
pub type Assignment = Vec<(Formula, bool)>;

/// An assignment that makes the formula true, if there is one. Its atoms count as independent of each other.
pub fn satisfy(formula: &Formula) -> Result<Option<Assignment>, Stop> {
    let (mut sat, atoms) = (Sat::new(), formula.atoms());
    atoms.iter().try_for_each(|atom| sat.literal(atom).map(drop))?;
    sat.require(formula, true)?;
    Ok(sat
        .solve(&[])?
        .then(|| atoms.into_iter().map(|atom| (atom.clone(), sat.value(&atom))).collect()))
}

struct Interruptible;

impl Callbacks for Interruptible {
    fn stop(&self) -> bool {
        budget::poll().is_err()
    }
}

/// Gives each subformula a variable that is tied to those of its parts (Tseitin), so clauses grow linearly.
pub(super) struct Sat {
    solver: Solver<Interruptible>,
    literals: FxHashMap<Formula, Lit>,
}

impl Sat {
    pub fn new() -> Self {
        // Restarts that grow rarer by half suit hard random problems better than Luby's, and cost little elsewhere.
        let options = SolverOpts { luby_restart: false, restart_inc: 1.5, ..SolverOpts::default() };
        Self { solver: Solver::new(options, Interruptible), literals: FxHashMap::default() }
    }

    pub fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub fn add(&mut self, clause: impl Into<Vec<Lit>>) {
        self.solver.add_clause_reuse(&mut clause.into());
    }

    /// The literal that is true just if the formula has this value.
    pub fn signed(&mut self, formula: &Formula, value: bool) -> Result<Lit, Stop> {
        self.literal(formula).map(|literal| if value { literal } else { !literal })
    }

    pub fn literal(&mut self, formula: &Formula) -> Result<Lit, Stop> {
        budget::descend()?;
        if let Some(inner) = formula.negated() {
            return self.signed(inner, false);
        }
        if let Some(&known) = self.literals.get(formula) {
            return Ok(known);
        }
        let own = self.fresh();
        let is = |value: bool| if value { own } else { !own };
        match formula.shape() {
            Shape::Constant(value) => self.add([is(*value)]),
            Shape::Binary(connective, a, b)
                if let Some((left, right, whole)) = connective.deciding() =>
            {
                let (a, b) = (self.signed(a, left)?, self.signed(b, right)?);
                self.add([!a, is(whole)]);
                self.add([!b, is(whole)]);
                self.add([a, b, is(!whole)]);
            }
            Shape::Binary(connective, a, b) => {
                let (a, b, agree) =
                    (self.literal(a)?, self.literal(b)?, is(*connective == Connective::Iff));
                for clause in [[a, b, agree], [!a, !b, agree], [a, !b, !agree], [!a, b, !agree]] {
                    self.add(clause);
                }
            }
            _ => {}
        }
        self.literals.insert(formula.clone(), own);
        Ok(own)
    }

    /// Demands this value. Clauses at the top go to the solver as they are.
    pub fn require(&mut self, formula: &Formula, value: bool) -> Result<(), Stop> {
        budget::descend()?;
        match formula.shape() {
            Shape::Not(inner) => self.require(inner, !value),
            Shape::Binary(connective, a, b)
                if let Some((left, right, whole)) = connective.deciding()
                    && whole != value =>
            {
                self.require(a, !left).and_then(|()| self.require(b, !right))
            }
            _ if value => {
                let clause: Result<Vec<Lit>, Stop> =
                    formula.operands(Connective::Or).map(|it| self.literal(it)).collect();
                clause.map(|clause| self.add(clause))
            }
            _ => self.signed(formula, false).map(|literal| self.add([literal])),
        }
    }

    pub fn solve(&mut self, assumed: &[Lit]) -> Result<bool, Stop> {
        let answer = self.solver.solve_limited(assumed);
        if answer == lbool::UNDEF { Err(Stop::Cancelled) } else { Ok(answer == lbool::TRUE) }
    }

    /// In the model that `solve` found, for a formula that has a literal.
    pub fn value(&self, formula: &Formula) -> bool {
        match formula.negated() {
            Some(inner) => !self.value(inner),
            None => self
                .literals
                .get(formula)
                .is_some_and(|&literal| self.solver.value_lit(literal) == lbool::TRUE),
        }
    }

    /// Whether `solve` needed this assumption to fail.
    pub fn blames(&self, assumed: Lit) -> bool {
        self.solver.unsat_core_contains_var(assumed.var())
    }

    pub fn conflicts(&self) -> usize {
        self.solver.num_conflicts() as usize
    }
}
