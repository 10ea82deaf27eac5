//! Settling a triple: the search, and the runs of the real program that confirm a failure.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::budget::{Limit, Stop};
use crate::machine::{Error, Machine, Result};
use crate::math::logic::{Formula, Line, Primitive, Script, Sequent, Term};
use crate::math::verification::{self, Ending, Obligation, Task, Verdict};
use crate::math::{self, Name};
use crate::object::proof::term_tree;
use crate::object::triple::{Procedure, Surroundings, Translation, Triple};
use crate::object::{Object, Syntax, Truth};
use crate::syntax::{Op, Tree};
use crate::words::logic::numbers::{Example, attempt, is_fault, told};

/// A run of the real program that breaks the triple.
pub struct Failure {
    /// The values of the inputs, and of any other names in the conditions.
    pub input: Example,
    /// What the program found on the stack.
    pub arguments: Vec<Object>,
    /// What happened.
    pub event: String,
}

pub enum Outcome {
    Proved(Script),
    Broken(Failure),
    /// With the place of the procedure that has the obligation.
    Open(usize),
}

pub struct Inquiry {
    pub(super) translation: Translation,
    pub outcome: Outcome,
    /// These three are about the procedure that is not proved, or else about the triple itself.
    pub(super) invariants: Vec<Formula>,
    pub(super) assertions: Vec<(usize, Formula)>,
    pub(super) obligation: Option<Obligation>,
    pub(super) ending: Ending,
}

impl Failure {
    pub fn told(&self, machine: &Machine) -> String {
        match self.input.as_slice() {
            [] => self.event.clone(),
            _ => format!("with {}, {}", told(machine, &self.input), self.event),
        }
    }
}

/// Unless `is_bare`, the triples that variables hold may serve as contracts.
pub fn translate(machine: &Machine, triple: &Triple, is_bare: bool) -> Result<Translation> {
    let definition = |name: Name| match machine.variables.get(name)? {
        program @ Object::Program(_) => Some(Tree::leaf(program.clone())),
        other => Some(machine.tree(other)),
    };
    let stored = machine.variables.all().into_iter().filter(|_| !is_bare).filter_map(
        |(_, value)| match value {
            Object::Triple(triple) => Some(Triple::clone(triple)),
            _ => None,
        },
    );
    let translation = Surroundings::new(&definition, stored.collect()).translate(triple)?;
    if is_bare
        && translation.procedures[0]
            .triple
            .command
            .walk()
            .iter()
            .any(|it| matches!(it.action(), math::logic::Action::Choose(..)))
    {
        return Err(Error::new(
            "a recursive program has no weakest precondition that can be written down; `verify` takes a contract",
        ));
    }
    match redefined(machine, &translation.written) {
        Some(word) => Err(Error::new(format!(
            "`{word}` has a meaning of your own, which is outside what can be verified"
        ))),
        None => Ok(translation),
    }
}

/// An overloaded word or a declared operator that stands in the triple, or in what it calls.
fn redefined(machine: &Machine, written: &Syntax) -> Option<String> {
    let variables = &machine.variables;
    let text = variables
        .has_extensions()
        .then(|| crate::render::proof::bare(written).unwrap_or_default().to_lowercase())?;
    let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).collect();
    let stands = |word: &str| {
        if word.starts_with(char::is_alphabetic) {
            words.contains(&word.to_lowercase().as_str())
        } else {
            text.contains(word)
        }
    };
    // An operator has several spellings, and a product needs none.
    let is_operator = |word: Name| Op::BUILT_IN.iter().any(|op| op.word() == word);
    let overloaded = variables
        .all_overloads()
        .iter()
        .map(|it| it.0)
        .find(|&word| is_operator(word) || stands(word.as_str()));
    overloaded.map(|word| word.to_string()).or_else(|| {
        variables.operators().iter().map(|op| op.ascii()).find(|it| stands(it)).map(String::from)
    })
}

impl Inquiry {
    pub fn of(machine: &Machine, triple: &Triple, wants_ending: bool) -> Result<Self> {
        let translation = translate(machine, triple, false)?;
        let (mut script, mut ends, mut inquiry) =
            (Script::default(), Vec::new(), Self::open(translation));
        for place in 0..inquiry.translation.procedures.len() {
            let (procedure, mut failure) = (&inquiry.translation.procedures[place], None);
            let inputs = procedure
                .inputs
                .iter()
                .map(|input| input.1)
                .chain(procedure.ghosts.iter().copied())
                .collect();
            let task = Task {
                triple: &procedure.triple,
                inputs,
                copies: &procedure.copies,
                place,
                wants_ending,
            };
            let mut trial = |point: &[(Name, Term)], steps: usize| {
                failure = run(machine, procedure, point, steps).map_err(|_| Stop::Cancelled)?;
                Ok(failure.is_some())
            };
            let report = verification::verify(&task, &mut trial)?;
            if place == 0 || !matches!(report.verdict, Verdict::Proved(..)) {
                inquiry.invariants = report.invariants;
            }
            if place == 0 || matches!(report.ending, Ending::Unknown) {
                inquiry.ending = report.ending;
            }
            let obligation = match (report.verdict, failure) {
                (Verdict::Proved(own, assertions), _) => {
                    if place == 0 {
                        inquiry.assertions = assertions;
                    }
                    ends.push(append(&mut script, own));
                    continue;
                }
                (Verdict::Broken(obligation), Some(failure)) if place == 0 => {
                    return Ok(Self { outcome: Outcome::Broken(failure), obligation, ..inquiry });
                }
                (Verdict::Broken(obligation), _) => obligation,
                (Verdict::Open(obligation), _) => Some(obligation),
            };
            return Ok(Self {
                outcome: Outcome::Open(place),
                obligation,
                assertions: Vec::new(),
                ..inquiry
            });
        }
        let claim = Sequent::new([], &inquiry.translation.specification().statement());
        script.lines.push(Line::new(
            script.lines.len() + 1,
            claim,
            Primitive::Program.into(),
            ends,
        ));
        Ok(Self { outcome: Outcome::Proved(script), ..inquiry })
    }

    fn open(translation: Translation) -> Self {
        let (invariants, assertions, obligation) = Default::default();
        Self {
            translation,
            outcome: Outcome::Open(0),
            invariants,
            assertions,
            obligation,
            ending: Ending::Unknown,
        }
    }
}

/// Gives the number of the last line.
fn append(script: &mut Script, more: Script) -> usize {
    let count = script.lines.len();
    for mut line in more.lines {
        line.number += count;
        line.uses.iter_mut().for_each(|used| *used += count);
        script.lines.push(line);
    }
    script.lines.len()
}

/// Runs the program on a machine of its own. Only an interruption is an error.
fn run(
    machine: &Machine,
    procedure: &Procedure,
    point: &[(Name, Term)],
    most_steps: usize,
) -> Result<Option<Failure>> {
    let (Triple { pre, program, post }, mut own) =
        (&procedure.source, Machine::new(machine.registry, Arc::new(|_| Ok(())), machine.archive));
    (own.modes.style, own.variables) = (machine.modes.style, machine.variables.clone());
    if most_steps < usize::MAX {
        let steps = AtomicUsize::new(0);
        own.tracer = Some(Arc::new(move |_, _, _| {
            match steps.fetch_add(1, Ordering::Relaxed) < most_steps {
                true => Ok(()),
                false => Err(Stop::Past(Limit::Calls).into()),
            }
        }));
    }
    // The values of the inputs and the ghosts at the point.
    let (mut input, ghosts) =
        (Example::new(), procedure.ghosts.iter().map(|&name| (name, name, false)));
    for (name, variable, is_truth) in procedure.inputs.iter().copied().chain(ghosts) {
        let term =
            point.iter().find(|it| it.0 == variable).map_or(Term::number(0), |it| it.1.clone());
        let value = match term.as_number() {
            Some(number) if is_truth => Some((!number.is_zero()).into()),
            Some(number) => Some(number.into()),
            None => attempt(own.evaluate(&term_tree(&term)))?,
        };
        let Some(value) = value else { return Ok(None) };
        input.push((name, value));
    }
    let arguments: Vec<Object> =
        input[..procedure.inputs.len()].iter().map(|it| it.1.clone()).collect();
    let blamed = |error: Error, stage: &str| match error.can_be_caught() {
        true => Ok(is_fault(&error)
            .then(|| format!("{stage}: {}", error.to_string().lines().next().unwrap_or_default()))),
        false => Err(error),
    };
    // Only a point that meets the precondition counts.
    match own.with_locals(input.clone(), |m| m.evaluate(pre)) {
        Ok(Object::Truth(Truth::True)) => {}
        Ok(_) => return Ok(None),
        Err(error) => return blamed(error, "").map(|_| None),
    }
    // It fails by an error, or by results that miss the postcondition.
    own.stack.extend(arguments.clone())?;
    let event = match own.run_program(program, None) {
        Err(error) => blamed(error, "the run stops with an error")?,
        Ok(()) => {
            let results = own.stack.objects().to_vec();
            let left = crate::machine::listed(results.iter().map(|it| own.show(it.clone())), "and");
            let function = own
                .with_locals(input.clone(), |m| m.close_over(post.tree()))
                .and_then(|it| Ok(Object::quoted(it)?))?;
            match own.apply(&function, None, results) {
                Ok(Object::Truth(Truth::False)) => {
                    Some(format!("the program leaves {left}, and the postcondition is false"))
                }
                Ok(Object::Truth(Truth::Undefined)) => {
                    Some(format!("the program leaves {left}, and the postcondition is undefined"))
                }
                Ok(_) => None,
                Err(error) => blamed(
                    error,
                    &format!("the program leaves {left}, and the postcondition has no value"),
                )?,
            }
        }
    };
    Ok(event.map(|event| Failure { input, arguments, event }))
}
