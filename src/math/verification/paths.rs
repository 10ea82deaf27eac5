//! A program cut at the heads of its loops, into paths without loops.

use super::Task;
use crate::budget;
use crate::math::logic::{Action, Command, Duty, Formula, Note, Term};
use crate::math::{Error, Name, Result};

const MOST_PATHS: usize = 2_000;
const MOST_SYMBOLS: usize = 40_000;

/// The start is 0, and the head of a loop is the loop's number.
pub type Place = usize;

/// A way on from a place. All its terms are in the values that the variables had there.
#[derive(Clone, Default)]
pub struct Path {
    pub from: Place,
    pub conditions: Vec<Formula>,
    pub values: Vec<(Name, Term)>,
}

/// What must hold at the end of a path.
#[derive(Clone)]
pub struct Demand {
    pub path: Path,
    /// As it is written in the program, and in the values at the start of the path.
    pub written: Formula,
    pub claim: Formula,
    pub note: Note,
}

#[derive(Clone, Default)]
pub struct Head {
    /// The variables that have a value here on every run.
    pub known: Vec<Name>,
    pub changed: Vec<Name>,
    /// This loop, and those in it.
    pub loops: Vec<Place>,
    pub variants: Vec<Term>,
    /// The invariants that are written in it.
    pub given: Vec<Formula>,
}

#[derive(Default)]
pub struct Paths {
    pub heads: Vec<Head>,
    pub edges: Vec<(Path, Place)>,
    pub demands: Vec<Demand>,
    /// The note of each call has the contract, and the arguments in the values at the start of the path.
    pub calls: Vec<(Path, Note)>,
}

pub fn at_the_end() -> Note {
    Note { row: usize::MAX, duty: Duty::Postcondition, ..Note::default() }
}

pub fn too_large() -> Error {
    Error::invalid("the program has too many branches or too long terms to be verified")
}

pub fn within_bounds(formula: Formula) -> Result<Formula> {
    let is_large = formula.size() >= MOST_SYMBOLS || formula.terms().nth(MOST_SYMBOLS).is_some();
    if is_large { Err(too_large()) } else { Ok(formula) }
}

/// The invariants that are written in a loop, outside the loops in it.
pub fn annotations(command: &Command) -> Vec<Formula> {
    match command.action() {
        Action::Assert(claim) if command.note().duty == Duty::Invariant => claim.conjuncts(),
        Action::Sequence(steps) => steps.iter().flat_map(annotations).collect(),
        Action::If(_, a, b) => [annotations(a), annotations(b)].concat(),
        _ => Vec::new(),
    }
}

impl Path {
    pub fn assign(&mut self, values: &[(Name, Term)]) -> Result<()> {
        let new: Vec<(Name, Term)> =
            values.iter().map(|(name, term)| (*name, term.with(&self.values))).collect();
        if new.iter().any(|pair| pair.1.walk().nth(MOST_SYMBOLS).is_some()) {
            return Err(too_large());
        }
        self.values.retain(|old| new.iter().all(|pair| pair.0 != old.0));
        self.values.extend(new);
        Ok(())
    }

    /// `None` if the numbers alone rule that out.
    fn given(&self, condition: &Formula) -> Option<Self> {
        let (condition, mut path) = (condition.with(&self.values), self.clone());
        match condition.at(&Default::default()) {
            Some(holds) => holds.then_some(path),
            None => {
                path.conditions.extend(condition.conjuncts());
                Some(path)
            }
        }
    }
}

impl Paths {
    pub fn of(task: &Task) -> Result<Self> {
        let (mut paths, mut known) = (Self::default(), task.inputs.clone());
        paths.heads.push(Head { known: known.clone(), ..Head::default() });
        let ends = paths.follow(&task.triple.command, vec![Path::default()], &mut known)?;
        paths.demand(&ends, &task.triple.post, &at_the_end())?;
        Ok(paths)
    }

    fn demand(&mut self, open: &[Path], claims: &Formula, note: &Note) -> Result<()> {
        for path in open {
            for written in claims.conjuncts() {
                let claim = within_bounds(written.with(&path.values))?;
                self.demands.push(Demand {
                    path: path.clone(),
                    written,
                    claim,
                    note: note.clone(),
                });
            }
        }
        Ok(())
    }

    fn follow(
        &mut self,
        command: &Command,
        mut open: Vec<Path>,
        known: &mut Vec<Name>,
    ) -> Result<Vec<Path>> {
        budget::descend()?;
        if open.len() + self.edges.len() + self.demands.len() / 4 > MOST_PATHS {
            return Err(too_large());
        }
        let taking = |open: &[Path], test: &Formula| -> Vec<Path> {
            open.iter().filter_map(|path| path.given(test)).collect()
        };
        let mut learn = |name: Name| {
            if !known.contains(&name) {
                known.push(name);
            }
        };
        Ok(match command.action() {
            Action::Assign(values) => {
                values.iter().for_each(|pair| learn(pair.0));
                open.iter_mut().try_for_each(|path| path.assign(values))?;
                open
            }
            Action::Assert(claim) => {
                self.demand(&open, claim, command.note())?;
                if claim.as_constant() == Some(false) { Vec::new() } else { open }
            }
            // A call gives its results new values, of which only its postcondition is known.
            Action::Choose(names, result) => {
                names.iter().copied().for_each(learn);
                let new: Vec<_> = names
                    .iter()
                    .map(|&name| (name, Term::Free(Name::new(&format!("{name}′")))))
                    .collect();
                for path in &mut open {
                    let terms =
                        command.note().terms.iter().map(|term| term.with(&path.values)).collect();
                    self.calls.push((path.clone(), Note { terms, ..command.note().clone() }));
                    path.assign(&new)?;
                }
                taking(&open, result)
            }
            Action::Sequence(steps) => {
                steps.iter().try_fold(open, |open, step| self.follow(step, open, known))?
            }
            // Afterwards a variable is known if it is in each branch that goes on.
            Action::If(test, then, otherwise) => {
                let mut other = known.clone();
                let first = self.follow(then, taking(&open, test), known)?;
                let second = self.follow(otherwise, taking(&open, &test.opposite()), &mut other)?;
                match (first.is_empty(), second.is_empty()) {
                    (true, _) => *known = other,
                    (_, false) => known.retain(|name| other.contains(name)),
                    _ => {}
                }
                [first, second].concat()
            }
            // The open paths end at the head of the loop, and new ones start there.
            Action::Loop(first, test, second) => {
                let (place, parts) = (command.note().number, command.walk());
                let loops = parts
                    .iter()
                    .filter(|it| matches!(it.action(), Action::Loop(..)))
                    .map(|it| it.note().number);
                self.heads.resize(self.heads.len().max(place + 1), Head::default());
                self.heads[place] = Head {
                    known: known.clone(),
                    changed: command.assigned(),
                    loops: loops.collect(),
                    variants: command.note().terms.clone(),
                    given: [annotations(first), annotations(second)].concat(),
                };
                self.edges.extend(open.into_iter().map(|path| (path, place)));
                let middle =
                    self.follow(first, vec![Path { from: place, ..Path::default() }], known)?;
                let round = self.follow(second, taking(&middle, test), &mut known.clone())?;
                self.edges.extend(round.into_iter().map(|path| (path, place)));
                taking(&middle, &test.opposite())
            }
        })
    }
}
