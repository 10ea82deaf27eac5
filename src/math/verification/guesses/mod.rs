//! Guesses at the invariant of a loop. Each holds in the states that the runs have seen there, and is still to be proved.

mod nonlinear;

use super::Task;
use super::equalities::vanishing;
use super::paths::{Head, Paths, Place};
use super::runs::Runs;
use crate::budget;
use crate::math::logic::Comparison::{AtLeast, AtMost, Equal};
use crate::math::logic::{Algebra, Duty, Formula, Operation, Point, Term};
use crate::math::number::{Integer, Rational};
use crate::math::polynomial::Sparse;
use crate::math::{Name, Ordered, Result};

const MOST_VARIABLES: usize = 14;
const MOST_THRESHOLDS: usize = 5;
const MOST_IMPLICATIONS: usize = 90;

/// Each stage has the guesses of those before it, and more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// What is an integer, and what the program and the triple say themselves.
    Stated,
    /// Linear equations, and bounds on variables and on what is compared.
    Linear,
    /// Polynomial equations, and the postcondition with a variable for a constant.
    Nonlinear,
    /// Bounds on sums and differences, and remainders.
    Pairs,
    Implications,
}

impl Stage {
    pub const ALL: [Self; 5] =
        [Self::Stated, Self::Linear, Self::Nonlinear, Self::Pairs, Self::Implications];
}

#[derive(Clone)]
pub struct Guess {
    pub formula: Formula,
    /// What to try if it fails, the last first.
    pub weaker: Vec<Formula>,
    /// Whether the program has it as an invariant.
    pub is_given: bool,
}

pub struct Guesser<'a> {
    task: &'a Task<'a>,
    paths: &'a Paths,
    place: Place,
    head: &'a Head,
    states: Vec<&'a Point>,
    /// Those that the loop leaves alone come first.
    variables: Vec<Name>,
    thresholds: Vec<Rational>,
    algebra: Algebra,
    found: Vec<Guess>,
}

impl<'a> Guesser<'a> {
    pub fn guesses(
        task: &'a Task<'a>,
        paths: &'a Paths,
        runs: &'a Runs,
        place: Place,
        stage: Stage,
    ) -> Result<Vec<Guess>> {
        let head = &paths.heads[place];
        let mut variables = head.known.clone();
        variables.order_by_key(|name| head.changed.contains(name));
        variables.drain(..variables.len().saturating_sub(MOST_VARIABLES));
        let mut thresholds = Vec::new();
        for size in runs.numerals.iter().chain([&Rational::ZERO]).flat_map(|it| [it.clone(), -it]) {
            thresholds.extend([-1, 0, 1].map(|shift| &size + Rational::from(shift)));
        }
        thresholds.order();
        thresholds.dedup();
        let algebra = Algebra { atoms: variables.iter().copied().map(Term::Free).collect() };
        let states = runs.states[place].iter().collect();
        let mut guesser = Self {
            task,
            paths,
            place,
            head,
            states,
            variables,
            thresholds,
            algebra,
            found: Vec::new(),
        };
        match stage {
            Stage::Stated => guesser.stated(),
            Stage::Linear => guesser.linear()?,
            Stage::Nonlinear => guesser.nonlinear()?,
            Stage::Pairs => guesser.pairs()?,
            Stage::Implications => guesser.implications()?,
        }
        Ok(guesser.found)
    }

    fn is_in_scope(&self, formula: &Formula) -> bool {
        let is_known =
            |name: &Name| self.head.known.contains(name) || name.spells("pi") || name.spells("e");
        formula.variables().iter().all(is_known)
    }

    fn add(&mut self, formula: Formula, weaker: Vec<Formula>, is_given: bool) {
        if self.is_in_scope(&formula)
            && formula.at(&Point::default()) != Some(true)
            && self.found.iter().all(|it| it.formula != formula)
        {
            self.found.push(Guess { formula, weaker, is_given });
        }
    }

    fn offer(&mut self, formula: Formula) {
        if self.states.iter().all(|state| formula.at(state) != Some(false)) {
            self.add(formula, Vec::new(), false);
        }
    }

    /// Each input by the variable that keeps its first value.
    fn as_first(&self) -> Vec<(Name, Term)> {
        self.task.copies.iter().map(|&(copy, own)| (own, Term::Free(copy))).collect()
    }

    fn changed(&self) -> Vec<Name> {
        self.variables.iter().copied().filter(|name| self.head.changed.contains(name)).collect()
    }

    fn stated(&mut self) {
        let paths = self.paths;
        let own = || paths.demands.iter().filter(|it| it.path.from == self.place);
        let pulled = own()
            .filter(|it| it.note.duty == Duty::Invariant && self.head.given.contains(&it.written));
        let given: Vec<Formula> =
            self.head.given.iter().cloned().chain(pulled.map(|it| it.claim.clone())).collect();
        let mut others: Vec<Formula> =
            self.head.known.iter().map(|&name| Term::Free(name).is_in("Integer")).collect();
        for part in self.task.triple.pre.conjuncts() {
            others.extend([part.with(&self.as_first()), part]);
        }
        others.extend(paths.heads.iter().flat_map(|head| head.given.clone()));
        for (path, _) in
            paths.edges.iter().filter(|it| !paths.heads[it.1].loops.contains(&it.0.from))
        {
            let first = if path.from == 0 { self.as_first() } else { Vec::new() };
            others.extend(path.conditions.iter().map(|it| it.with(&first)));
            for (name, value) in &path.values {
                let (variable, value) = (Term::Free(*name), value.with(&first));
                if value.variables().iter().all(|it| it != name && !self.head.changed.contains(it))
                {
                    let comparisons = if self.head.changed.contains(name) {
                        &[AtLeast, AtMost][..]
                    } else {
                        &[Equal]
                    };
                    others.extend(comparisons.iter().map(|it| it.of(&variable, &value)));
                }
            }
        }
        for demand in own().filter(|it| it.note.duty != Duty::Postcondition) {
            others.push(Formula::all(demand.path.conditions.clone()).implying(&demand.claim));
        }
        others.extend(self.states.is_empty().then(|| Formula::constant(false)));
        for formula in given {
            if self.states.iter().all(|state| formula.at(state) != Some(false)) {
                self.add(formula, Vec::new(), true);
            }
        }
        others.into_iter().for_each(|formula| self.offer(formula));
    }

    /// The comparisons in the tests and the demands, those that start here first.
    fn comparisons(&self) -> Vec<Formula> {
        let mut formulas: Vec<(bool, &Formula)> = Vec::new();
        for (path, claim) in (self.paths.edges.iter().map(|it| (&it.0, None)))
            .chain(self.paths.demands.iter().map(|it| (&it.path, Some(it))))
        {
            let claims = claim.into_iter().flat_map(|it| [&it.claim, &it.written]);
            formulas.extend(
                path.conditions.iter().chain(claims).map(|it| (path.from != self.place, it)),
            );
        }
        formulas.order_by_key(|it| it.0);
        let mut found: Vec<Formula> = Vec::new();
        for part in formulas.into_iter().flat_map(|it| it.1.walk(|_| true)) {
            let is_closed =
                part.as_comparison().is_some_and(|it| it.0.is_closed() && it.2.is_closed());
            if is_closed
                && found.len() < 24
                && !part.variables().is_empty()
                && self.is_in_scope(part)
                && !found.contains(part)
                && !found.contains(&part.opposite())
            {
                found.push(part.clone());
            }
        }
        found
    }

    /// The variables, and the differences of what is compared, without their constants.
    fn forms(&mut self) -> Vec<Sparse> {
        let mut forms: Vec<Sparse> = (0..self.variables.len()).map(Sparse::variable).collect();
        for comparison in self.comparisons() {
            let Some(p) =
                comparison.as_comparison().and_then(|it| self.algebra.difference(it.0, it.2))
            else {
                continue;
            };
            let form =
                Sparse::new(p.terms().iter().filter(|term| !term.0.is_one()).cloned()).primitive();
            let is_plain = form.terms().len() <= 4 && form.total_degree() <= 2;
            if is_plain && !form.is_zero() && !forms.contains(&form) {
                forms.push(form);
            }
        }
        forms
    }

    fn values(&self, form: &Sparse, states: &[&Point]) -> Vec<Rational> {
        let term = self.algebra.term(form);
        states.iter().filter_map(|state| term.at(state)).collect()
    }

    /// The tightest bound on one side that the states allow, and then the thresholds beyond it.
    fn bounds(&self, form: &Sparse, values: &[Rational], is_lower: bool) -> Vec<Formula> {
        let extreme = if is_lower { values.iter().min() } else { values.iter().max() };
        let is_beyond = |it: &&Rational| {
            extreme.map_or(
                it.abs() <= Rational::ONE,
                |end| if is_lower { *it < end } else { *it > end },
            )
        };
        let mut limits: Vec<&Rational> = self.thresholds.iter().filter(is_beyond).collect();
        if is_lower {
            limits.reverse();
        }
        let bound = |limit: &Rational| {
            self.algebra.comparison(
                &form.minus(&Sparse::constant(limit.clone())),
                if is_lower { AtLeast } else { AtMost },
            )
        };
        extreme
            .into_iter()
            .filter(|it| it.height() < 40)
            .chain(limits)
            .take(MOST_THRESHOLDS + 1)
            .map(bound)
            .collect()
    }

    fn bound(&mut self, form: &Sparse) {
        let values = self.values(form, &self.states);
        for is_lower in [true, false] {
            let mut chain = self.bounds(form, &values, is_lower);
            chain.reverse();
            if let Some(tightest) = chain.pop() {
                self.add(tightest, chain, false);
            }
        }
    }

    fn equations(&self, states: &[&Point], degree: usize) -> Result<Vec<Formula>> {
        let value = |state: &Point, name| state.get(name).cloned().unwrap_or(Rational::ZERO);
        let columns: Vec<Vec<Rational>> = self
            .variables
            .iter()
            .map(|name| states.iter().map(|it| value(it, name)).collect())
            .collect();
        let found = if states.is_empty() { Vec::new() } else { vanishing(&columns, degree)? };
        Ok(found.iter().map(|p| self.algebra.comparison(p, Equal)).collect())
    }

    fn linear(&mut self) -> Result<()> {
        for equation in self.equations(&self.states, 1)? {
            self.add(equation, Vec::new(), false);
        }
        for form in self.forms() {
            budget::poll()?;
            self.bound(&form);
        }
        for comparison in self.comparisons() {
            self.offer(comparison.opposite());
            self.offer(comparison);
        }
        for demand in self.paths.demands.iter().take(60) {
            self.offer(demand.written.clone());
            if demand.path.from == self.place && !demand.claim.is_quantified() {
                self.offer(demand.claim.clone());
                self.offer(Formula::all(demand.path.conditions.clone()).implying(&demand.claim));
            }
        }
        Ok(())
    }

    fn pairs(&mut self) -> Result<()> {
        let (count, steady) = (self.variables.len(), self.variables.len() - self.changed().len());
        let mut forms = self.forms();
        let known = forms.len();
        for (a, b) in (steady..count)
            .flat_map(|a| (0..a).map(move |b| (Sparse::variable(a), Sparse::variable(b))))
        {
            forms.extend([a.minus(&b), a.plus(&b)]);
        }
        let mut moduli: Vec<(Sparse, Integer)> = Vec::new();
        for (place, form) in forms.iter().enumerate() {
            budget::poll()?;
            let values = self.values(form, &self.states);
            let Some(first) = values.first().filter(|first| values.iter().any(|it| it != *first))
            else {
                continue;
            };
            if place >= known {
                self.bound(form);
            }
            let modulus = values
                .iter()
                .try_fold(Integer::ZERO, |all, it| Some(all.gcd((it - first).as_integer()?)));
            let Some(modulus) =
                modulus.filter(|it| first.is_integer() && *it > Integer::ONE && it.bits() < 20)
            else {
                continue;
            };
            let follows = |atom: &usize| {
                moduli
                    .iter()
                    .any(|it| it.0 == Sparse::variable(*atom) && it.1.modulo(&modulus).is_zero())
            };
            if !form.degrees().keys().any(follows) && moduli.len() < 8 {
                let remainder =
                    Operation::Mod.of(&[&self.algebra.term(form), &Term::number(modulus.clone())]);
                self.add(
                    Equal.of(&remainder, &Term::number(first.floor().modulo(&modulus))),
                    Vec::new(),
                    false,
                );
                moduli.push((form.clone(), modulus));
            }
        }
        Ok(())
    }

    fn implications(&mut self) -> Result<()> {
        let mut tests = self.comparisons();
        // The first round is often a case of its own.
        for (path, _) in self
            .paths
            .edges
            .iter()
            .filter(|it| it.1 == self.place && !self.head.loops.contains(&it.0.from))
        {
            let starts = path
                .values
                .iter()
                .filter(|it| self.head.changed.contains(&it.0) && it.1.as_number().is_some());
            tests.extend(
                starts
                    .take(3)
                    .map(|(name, value)| Equal.of(&Term::Free(*name), value))
                    .filter(|it| self.is_in_scope(it)),
            );
        }
        let literals: Vec<Formula> =
            tests.iter().flat_map(|it| [it.clone(), it.opposite()]).collect();
        let holds = |formula: &Formula, states: &[&Point]| {
            states.iter().all(|it| formula.at(it) != Some(false))
        };
        let (forms, mut offers) = (self.forms(), Vec::<(usize, Formula)>::new());
        for (place, premise) in literals.iter().enumerate() {
            budget::poll()?;
            let states: Vec<&Point> =
                self.states.iter().copied().filter(|it| premise.at(it) == Some(true)).collect();
            if states.is_empty() || states.len() == self.states.len() {
                continue;
            }
            let mut claims: Vec<(usize, Formula)> =
                self.equations(&states, 1)?.into_iter().map(|it| (1, it)).collect();
            claims.extend(
                literals[(place | 1) + 1..]
                    .iter()
                    .filter(|it| holds(it, &states))
                    .map(|it| (0, it.clone())),
            );
            for form in &forms {
                let values = self.values(form, &states);
                for (is_lower, end) in [(true, values.iter().min()), (false, values.iter().max())] {
                    if end.is_some_and(|end| self.thresholds.contains(end)) {
                        claims.extend(
                            self.bounds(form, &values, is_lower)
                                .into_iter()
                                .take(1)
                                .map(|it| (2, it)),
                        );
                    }
                }
            }
            // What holds anyway needs no premise, and what the premise says itself is no news.
            let is_news = |claim: &Formula| {
                self.states.iter().any(|it| claim.at(it) == Some(false)) && claim != premise
            };
            let is_echo = |rank: usize, claim: &Formula| {
                rank > 0
                    && claim.variables().len() == premise.variables().len()
                    && claim.variables().iter().all(|it| premise.has_free(*it))
            };
            offers.extend(
                claims
                    .into_iter()
                    .filter(|it| is_news(&it.1) && !is_echo(it.0, &it.1))
                    .map(|it| (it.0, premise.implying(&it.1))),
            );
        }
        offers.order_by_key(|it| it.0);
        offers.into_iter().take(MOST_IMPLICATIONS).for_each(|it| self.add(it.1, Vec::new(), false));
        Ok(())
    }
}
