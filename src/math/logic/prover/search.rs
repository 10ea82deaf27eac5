//! The search for instances that make a formula contradictory.
//!
//! The solver takes quantified formulas as atoms, and finds an open branch of the tableau. What the branch says of some
//! thing gets a witness. Then the branch is read as a finite model, and what it says of every thing gets the simplest
//! instances that are false there. If none is, the model is real. If no branch stays open, a proof exists.

use std::cell::Cell;

use batsat::Lit;

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{self, Instance, Plan};
use super::{Counterexample, Failure};
use crate::budget;
use crate::math::logic::congruence::Congruence;
use crate::math::logic::sat::Sat;
use crate::math::logic::{Assignment, Connective, Formula, Shape, Term};

/// What makes the formula true in a model of the solver.
#[derive(Default)]
struct OpenBranch {
    literals: Assignment,
    universal: Assignment,
    unwitnessed: Assignment,
}

#[derive(Clone, Copy)]
struct Depth {
    instances: usize,
    /// Whether only witnesses lead to it from the root. Its terms then count as given too.
    is_given: bool,
}

pub struct Search {
    root: Formula,
    /// The part of the root that limits the number of things. Its instances go first, as they merge things.
    size_axiom: Option<Formula>,
    sat: Sat,
    /// Each with the literal that switches it on.
    instances: Vec<(Instance, Lit)>,
    is_on: Vec<bool>,
    by_formula: FxHashMap<Formula, Vec<usize>>,
    /// How many instances deep a term or a quantified formula first came up. The shallow ones are tried first.
    term_depths: FxHashMap<Term, usize>,
    formula_depths: FxHashMap<Formula, Depth>,
    has_equations: bool,
    fuel: Cell<usize>,
}

impl Search {
    fn new(formula: &Formula, most_things: Option<usize>, fuel: usize) -> Result<Self, Failure> {
        let size_axiom = most_things.map(plan::at_most);
        let root = &size_axiom
            .as_ref()
            .map_or_else(|| formula.clone(), |axiom| Connective::And.join(formula, axiom));
        let mut search = Self {
            root: root.clone(),
            size_axiom,
            sat: Sat::new(),
            instances: Vec::new(),
            is_on: Vec::new(),
            by_formula: FxHashMap::default(),
            term_depths: FxHashMap::default(),
            formula_depths: FxHashMap::default(),
            has_equations: root.walk(|_| true).any(|part| part.as_equation().is_some()),
            fuel: Cell::new(fuel.saturating_add(root.size().saturating_mul(4))),
        };
        let literal = search.sat.literal(root)?;
        search.sat.add([literal]);
        search.note(root, Depth { instances: 0, is_given: true });
        Ok(search)
    }

    fn gave_up(&self) -> Failure {
        Failure::GaveUp(self.instances.len())
    }

    fn spend(&self, amount: usize) -> Result<(), Failure> {
        self.fuel.set(self.fuel.get().checked_sub(amount).ok_or_else(|| self.gave_up())?);
        Ok(budget::poll()?)
    }

    fn note(&mut self, formula: &Formula, depth: Depth) {
        for term in formula.terms().filter(|term| term.is_closed()) {
            self.term_depths
                .entry(term.clone())
                .or_insert(depth.instances + usize::from(!depth.is_given));
        }
        let is_quantified = |part: &Formula| matches!(part.shape(), Shape::Quantified(..));
        for part in formula.walk(|part| !is_quantified(part)).filter(|part| is_quantified(part)) {
            self.formula_depths.entry(part.clone()).or_insert(depth);
        }
    }

    fn add(
        &mut self,
        quantified: &Formula,
        value: bool,
        term: Term,
        depth: Depth,
    ) -> Result<(), Failure> {
        let Shape::Quantified(quantifier, _, body) = quantified.shape() else { return Ok(()) };
        let (body, switch) = (body.instance(&term), self.sat.fresh());
        self.spend(4 * body.size() + body.terms().count())?;
        let clause =
            [!switch, self.sat.signed(quantified, !value)?, self.sat.signed(&body, value)?];
        self.sat.add(clause);
        self.note(&body, depth);
        self.by_formula.entry(quantified.clone()).or_default().push(self.instances.len());
        let is_witness = !quantifier.is_universal(value);
        self.instances
            .push((Instance { quantified: quantified.clone(), term, body, is_witness }, switch));
        self.is_on.push(true);
        Ok(())
    }

    fn instances_of(
        &self,
        quantified: &Formula,
        is_witness: bool,
    ) -> impl Iterator<Item = &Instance> {
        let places = self
            .by_formula
            .get(quantified)
            .into_iter()
            .flatten()
            .filter(|&&place| self.is_on[place]);
        places
            .map(|&place| &self.instances[place].0)
            .filter(move |instance| instance.is_witness == is_witness)
    }

    /// Follows the solver's model down from the root, into only one side where that decides.
    fn read_branch(&self) -> Result<OpenBranch, Failure> {
        let (mut branch, mut seen, mut open) =
            (OpenBranch::default(), FxHashSet::default(), vec![&self.root]);
        while let Some(formula) = open.pop() {
            self.spend(1)?;
            if !seen.insert(formula) {
                continue;
            }
            let value = self.sat.value(formula);
            match formula.shape() {
                Shape::Constant(_) => {}
                Shape::Atom(..) => branch.literals.push((formula.clone(), value)),
                Shape::Not(inner) => open.push(inner),
                Shape::Binary(connective, a, b) => match connective.deciding() {
                    Some((left, right, whole)) if whole == value => {
                        let deciding = [(a, left), (b, right)]
                            .into_iter()
                            .filter(|&(side, it)| self.sat.value(side) == it);
                        open.extend(
                            deciding
                                .map(|(side, _)| side)
                                .min_by_key(|side| (!seen.contains(side), side.size())),
                        );
                    }
                    _ => open.extend([b, a]),
                },
                Shape::Quantified(quantifier, ..) => {
                    let (is_universal, count) = (quantifier.is_universal(value), open.len());
                    open.extend(
                        self.instances_of(formula, !is_universal).map(|instance| &instance.body),
                    );
                    if is_universal {
                        branch.universal.push((formula.clone(), value));
                    } else if open.len() == count {
                        branch.unwitnessed.push((formula.clone(), value));
                    }
                }
            }
        }
        Ok(branch)
    }

    /// A branch that the instances that are on leave open, and that agrees with the laws of equality.
    fn open_branch(&mut self) -> Result<Option<OpenBranch>, Failure> {
        let switches: Vec<Lit> =
            self.instances.iter().zip(&self.is_on).filter(|it| *it.1).map(|(it, _)| it.1).collect();
        loop {
            let conflicts = self.sat.conflicts();
            if !self.sat.solve(&switches)? {
                return Ok(None);
            }
            if !switches.is_empty() {
                self.spend(switches.len() + 10 * (self.sat.conflicts() - conflicts))?;
            }
            let branch = self.read_branch()?;
            if !self.has_equations {
                return Ok(Some(branch));
            }
            self.spend(4 * branch.literals.len())?;
            let clashes: Vec<_> =
                Congruence::new(&branch.literals, []).clashes().take(16).collect();
            if clashes.is_empty() {
                return Ok(Some(branch));
            }
            for clash in clashes {
                let places = clash
                    .rewrites
                    .iter()
                    .map(|step| step.0)
                    .chain(clash.start)
                    .chain([clash.denied]);
                let clause = places.map(|place| {
                    self.sat.signed(&branch.literals[place].0, !branch.literals[place].1)
                });
                let clause: Vec<Lit> = clause.collect::<Result<_, _>>()?;
                self.sat.add(clause);
            }
        }
    }

    /// Adds instances until no branch is open.
    pub fn run(
        formula: &Formula,
        most_things: Option<usize>,
        fuel: usize,
    ) -> Result<Self, Failure> {
        let mut search = Self::new(formula, most_things, fuel)?;
        while let Some(branch) = search.open_branch()? {
            if branch.unwitnessed.is_empty() {
                search.instantiate(&branch)?;
            }
            for (formula, value) in &branch.unwitnessed {
                search.add(
                    formula,
                    *value,
                    plan::unnamed(search.instances.len()),
                    search.formula_depths[formula],
                )?;
            }
        }
        Ok(search)
    }

    fn instantiate(&mut self, branch: &OpenBranch) -> Result<(), Failure> {
        let anything = plan::unnamed("any");
        let mut others: Vec<&Term> = branch
            .universal
            .iter()
            .flat_map(|(formula, _)| formula.terms())
            .filter(|term| term.is_closed())
            .collect();
        if others.is_empty() && branch.literals.iter().all(|(atom, _)| atom.size() == 1) {
            others.push(&anything);
        }
        self.spend(others.len() + 2 * branch.literals.len())?;
        let depth_of = |term: &Term| self.term_depths.get(term).copied().unwrap_or(0);
        let (model, terms) = Congruence::new(&branch.literals, others).model(depth_of);
        let depths: Vec<usize> = terms.iter().map(|term| depth_of(term)).collect();
        let (mut least, mut wanted) = (usize::MAX, Vec::new());
        for (formula, value) in &branch.universal {
            budget::poll()?;
            let Shape::Quantified(_, _, body) = formula.shape() else { continue };
            let tried: FxHashSet<&Term> =
                self.instances_of(formula, false).map(|instance| &instance.term).collect();
            for (thing, &term) in
                terms.iter().enumerate().filter(|(_, term)| !tried.contains(*term))
            {
                let is_urgent = self.size_axiom.as_ref() == Some(formula);
                let depth = if is_urgent {
                    0
                } else {
                    self.formula_depths[formula].instances + depths[thing]
                };
                if depth > least {
                    break;
                }
                if model.holds(body, &mut vec![thing], &self.fuel).ok_or_else(|| self.gave_up())?
                    != *value
                {
                    least = depth;
                    wanted.push((depth, formula, *value, term.clone()));
                }
            }
        }
        if wanted.is_empty() {
            return Err(match model.holds(&self.root, &mut Vec::new(), &self.fuel) {
                Some(true) => {
                    let facts = plan::named_facts(&self.root, &branch.literals, |name| {
                        terms[model.variables[&name]].clone()
                    });
                    Failure::Refuted(Counterexample { size: model.size, facts })
                }
                _ => self.gave_up(),
            });
        }
        let mut simplest = wanted.into_iter().filter(|wish| wish.0 == least);
        simplest.try_for_each(|(instances, formula, value, term)| {
            self.add(formula, value, term, Depth { instances, is_given: false })
        })
    }

    /// Instances that close every branch, none of which can be left out.
    pub fn plan(mut self) -> Result<Plan, Failure> {
        self.fuel.set(usize::MAX);
        self.keep_blamed();
        for place in (0..self.instances.len()).rev() {
            if std::mem::take(&mut self.is_on[place]) {
                match self.open_branch()? {
                    Some(_) => self.is_on[place] = true,
                    None => self.keep_blamed(),
                }
            }
        }
        let needed = self.instances.into_iter().zip(self.is_on).filter(|(_, is_on)| *is_on);
        Ok(Plan::new(&self.root, needed.map(|((instance, _), _)| instance).collect()))
    }

    fn keep_blamed(&mut self) {
        for (is_on, (_, switch)) in self.is_on.iter_mut().zip(&self.instances) {
            *is_on &= self.sat.blames(*switch);
        }
    }
}
