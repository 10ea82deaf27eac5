//! A proof as numbered lines, and checking it.
//!
//! The prover writes scripts, and checking one calls the prover for the certificates and the
//! domains that its lines leave out. The kernel checks those too.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derived::{Derivation, Id};
use super::{
    Certificate, Formula, Objection, Primitive, Rule, Sequent, Shape, Symbol, undefined_term,
};
use crate::budget::{self, Stop};

#[derive(Clone, Debug)]
pub struct Line {
    pub number: usize,
    pub sequent: Sequent,
    pub rule: Rule,
    /// The numbers of the lines that it uses.
    pub uses: Vec<usize>,
    /// For `ARITH`. Without one, checking searches for one.
    pub certificate: Option<Arc<Certificate>>,
}

impl Line {
    pub fn new(number: usize, sequent: Sequent, rule: Rule, uses: Vec<usize>) -> Self {
        Self { number, sequent, rule, uses, certificate: None }
    }
}

/// Lines with different numbers. They need not be right: `verdicts` tells.
#[derive(Clone, Debug, Default)]
pub struct Script {
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It follows from the lines that it uses.
    Follows,
    Premise,
    Open,
    Wrong(Objection),
}

impl Verdict {
    pub fn is_settled(&self) -> bool {
        matches!(self, Self::Follows | Self::Premise)
    }
}

impl Script {
    pub fn goal(sequent: Sequent) -> Self {
        Self { lines: vec![Line::new(1, sequent, Rule::Open, Vec::new())] }
    }

    pub fn place_of(&self, number: usize) -> Option<usize> {
        self.lines.iter().position(|line| line.number == number)
    }

    pub fn first_goal(&self) -> Option<usize> {
        self.lines.iter().position(|line| line.rule == Rule::Open)
    }

    /// Takes every line through the kernel. One that is wrong counts as a premise for those after it.
    fn derivation(&self) -> Result<(Derivation, Vec<(Id, Verdict)>), Stop> {
        let (mut derivation, mut earlier, mut outcomes) =
            (Derivation::default(), FxHashMap::default(), Vec::new());
        for (place, line) in self.lines.iter().enumerate() {
            budget::progress(place, self.lines.len())?;
            let uses: Result<Vec<Id>, _> = line
                .uses
                .iter()
                .map(|number| earlier.get(number).copied().ok_or(Objection::Unavailable(*number)))
                .collect();
            let state = |uses: Vec<Id>| match (line.rule, line.certificate.clone()) {
                (Rule::Kernel(rule), given @ Some(_)) => {
                    derivation.certified(rule, &uses, line.sequent.clone(), given)
                }
                _ => derivation.state(line.rule, &uses, &line.sequent),
            };
            let (id, verdict) = match (uses.and_then(state), line.rule) {
                (Ok(id), Rule::Open) => (id, Verdict::Open),
                (Ok(id), Rule::Kernel(Primitive::Premise)) => (id, Verdict::Premise),
                (Ok(id), _) => (id, Verdict::Follows),
                (Err(objection), _) => (derivation.grant(&line.sequent), Verdict::Wrong(objection)),
            };
            earlier.insert(line.number, id);
            outcomes.push((id, verdict));
        }
        // A certificate whose check was interrupted is not known to be wrong.
        budget::poll()?;
        Ok((derivation, outcomes))
    }

    /// Whether each line follows by its rule, be its terms defined or not.
    pub fn steps_follow(&self) -> Result<bool, Stop> {
        Ok(self.derivation()?.1.iter().all(|(_, verdict)| *verdict == Verdict::Follows))
    }

    /// One for each line. What the proof establishes, which is each line that no other uses, must also have a value.
    pub fn verdicts(&self) -> Result<Vec<Verdict>, Stop> {
        let mut verdicts: Vec<Verdict> = self.derivation()?.1.into_iter().map(|it| it.1).collect();
        let is_about_numbers = self.is_about_numbers();
        for place in self.conclusions() {
            if verdicts[place] == Verdict::Follows {
                let objection = self.objection_to(place, is_about_numbers)?;
                verdicts[place] = objection.map_or(Verdict::Follows, Verdict::Wrong);
            }
        }
        Ok(verdicts)
    }

    /// The places of the lines that no other uses.
    pub fn conclusions(&self) -> Vec<usize> {
        let used: FxHashSet<usize> =
            self.lines.iter().flat_map(|line| &line.uses).copied().collect();
        (0..self.lines.len()).filter(|&place| !used.contains(&self.lines[place].number)).collect()
    }

    /// Whether a rule in it takes every thing for a real number.
    pub fn is_about_numbers(&self) -> bool {
        self.lines.iter().any(|it| matches!(it.rule, Rule::Kernel(rule) if rule.is_about_numbers()))
    }

    /// Why a line that follows still cannot be a conclusion.
    fn objection_to(
        &self,
        place: usize,
        is_about_numbers: bool,
    ) -> Result<Option<Objection>, Stop> {
        let sequent = &self.lines[place].sequent;
        if let Shape::Atom(Symbol::Triple(triple), _) = sequent.claim.shape() {
            for step in triple.evaluations() {
                if let found @ Some(_) = undefined_term(&step, &[])? {
                    return Ok(found);
                }
            }
        }
        match is_about_numbers.then(|| sequent.unreal_symbol()).flatten() {
            Some(symbol) => Ok(Some(Objection::Unreal(symbol))),
            None if sequent.claim.partial_terms().is_empty() => Ok(None),
            None => undefined_term(sequent, &self.lemmas_for(place)),
        }
    }

    /// The earlier claims that may show the line at `place` to be defined.
    fn lemmas_for(&self, place: usize) -> Vec<Formula> {
        let own = &self.lines[place].sequent;
        let is_apt = |line: &&Line| {
            line.rule != Primitive::Defined.into()
                && line.sequent.assumptions().iter().all(|it| own.assumes(it))
        };
        self.lines[..place].iter().filter(is_apt).map(|line| line.sequent.claim.clone()).collect()
    }

    /// The same proof in the rules of the kernel, and the number that each line has there. Wrong lines become goals.
    pub fn unfolded(&self) -> Result<(Self, Vec<usize>), Stop> {
        let (derivation, outcomes) = self.derivation()?;
        let mut is_needed = vec![false; derivation.steps.len()];
        outcomes.iter().for_each(|&(id, _)| is_needed[id] = true);
        for (id, step) in derivation.steps.iter().enumerate().rev() {
            if is_needed[id] {
                step.uses.iter().for_each(|&used| is_needed[used] = true);
            }
        }
        let (mut lines, mut numbers) = (Vec::new(), vec![0; is_needed.len()]);
        for (id, step) in derivation.steps.iter().enumerate().filter(|&(id, _)| is_needed[id]) {
            numbers[id] = lines.len() + 1;
            let (sequent, uses) = (
                step.theorem.sequent().clone(),
                step.uses.iter().map(|&used| numbers[used]).collect(),
            );
            let certificate = step.certificate.clone();
            lines.push(Line {
                certificate,
                ..Line::new(numbers[id], sequent, step.rule.into(), uses)
            });
        }
        for (id, _) in outcomes.iter().filter(|(_, verdict)| !verdict.is_settled()) {
            lines[numbers[*id] - 1].rule = Rule::Open;
        }
        Ok((Self { lines }, outcomes.iter().map(|&(id, _)| numbers[id]).collect()))
    }

    /// Numbers the lines from 1. A reference to no line stays one.
    pub(super) fn renumber(&mut self) {
        let numbers: FxHashMap<usize, usize> =
            self.lines.iter().zip(1..).map(|(line, new)| (line.number, new)).collect();
        for (line, new) in self.lines.iter_mut().zip(1..) {
            line.number = new;
            line.uses.iter_mut().for_each(|used| *used = numbers.get(used).copied().unwrap_or(0));
        }
    }
}
