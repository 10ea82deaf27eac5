//! The steps that the prover tries. Only those that the conclusion rests on become lines.

use rustc_hash::FxHashMap;

use super::Failure;
use crate::budget::Limit;
use crate::math::logic::{Formula, Line, Primitive, Rule, Script, Sequent};

pub type Id = usize;

pub struct Step {
    pub claim: Formula,
    pub rule: Rule,
    pub uses: Vec<Id>,
    /// Places in `Steps::assumed`, ascending.
    assumptions: Vec<usize>,
}

#[derive(Default)]
pub struct Steps {
    pub all: Vec<Step>,
    assumed: Vec<Formula>,
    places: FxHashMap<Formula, usize>,
}

impl Steps {
    pub fn assume(&mut self, formula: &Formula) -> Id {
        let place = *self.places.entry(formula.clone()).or_insert_with(|| {
            self.assumed.push(formula.clone());
            self.assumed.len() - 1
        });
        let id = self.by(Primitive::Assumption, &[], formula);
        self.all[id].assumptions.push(place);
        id
    }

    pub fn by(&mut self, rule: impl Into<Rule>, uses: &[Id], claim: &Formula) -> Id {
        self.discharging(rule, &uses.iter().map(|&id| (id, None)).collect::<Vec<_>>(), claim)
    }

    /// Each step that is used comes with the assumption that the rule takes from it.
    pub fn discharging(
        &mut self,
        rule: impl Into<Rule>,
        uses: &[(Id, Option<&Formula>)],
        claim: &Formula,
    ) -> Id {
        let mut assumptions = Vec::new();
        for &(id, discharged) in uses {
            let discharged = discharged.and_then(|formula| self.places.get(formula));
            assumptions
                .extend(self.all[id].assumptions.iter().filter(|&place| Some(place) != discharged));
        }
        assumptions.sort_unstable();
        assumptions.dedup();
        let uses = uses.iter().map(|&(id, _)| id).collect();
        self.all.push(Step { claim: claim.clone(), rule: rule.into(), uses, assumptions });
        self.all.len() - 1
    }

    pub fn rests_on(&self, id: Id, formula: &Formula) -> bool {
        self.places.get(formula).is_some_and(|place| self.all[id].assumptions.contains(place))
    }

    /// The proof that ends in step `last`, stated as `goal`. No sequent stands in it twice.
    pub fn script(&self, last: Id, goal: &Sequent) -> Result<Script, Failure> {
        let key = |id: Id| (&self.all[id].claim, &self.all[id].assumptions);
        let mut first = FxHashMap::default();
        let earliest: Vec<Id> = (0..=last).map(|id| *first.entry(key(id)).or_insert(id)).collect();
        let (mut numbers, mut lines, mut size) = (vec![0; last + 1], Vec::new(), 0usize);
        let mut open = vec![earliest[last]];
        while let Some(&id) = open.last() {
            let step = &self.all[id];
            if let Some(used) =
                step.uses.iter().map(|&used| earliest[used]).find(|&used| numbers[used] == 0)
            {
                open.push(used);
                continue;
            }
            open.pop();
            numbers[id] = lines.len() + 1;
            let own = Sequent::new(
                step.assumptions.iter().map(|&place| &self.assumed[place]),
                &step.claim,
            );
            size += own.formulas().map(Formula::size).sum::<usize>();
            Limit::Entries.check(size).map_err(|_| Failure::TooLong)?;
            let uses = step.uses.iter().map(|&used| numbers[earliest[used]]).collect();
            let sequent = if open.is_empty() { goal.clone() } else { own };
            lines.push(Line::new(numbers[id], sequent, step.rule, uses));
        }
        Ok(Script { lines })
    }
}
