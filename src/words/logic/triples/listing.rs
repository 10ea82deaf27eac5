//! A program with its assertions between the lines, and the sentences about it.

use super::inquiry::{Inquiry, Outcome};
use crate::machine::{Error, Machine, Result, counted};
use crate::math;
use crate::math::logic::{Action, Duty, Formula};
use crate::math::verification::{Ending, Obligation};
use crate::object::triple::Procedure;
use crate::object::{Explanation, Object, Syntax, proof};
use crate::render::proof::bare;
use crate::words::logic::numbers::pairs;

/// Longer assertions that only follow from those after them are left out.
const MOST_SHOWN: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Code,
    Assertion,
    /// The obligation that fails, or is not decided.
    Fault,
}

fn text(tree: &Syntax) -> String {
    bare(tree).unwrap_or_else(|_| "…".into())
}

fn written(formula: &Formula) -> String {
    proof::flat_tree(formula).map_or_else(|_| "…".into(), |tree| text(&tree))
}

/// An assertion for people: without what is plainly true, and without the value that `variant` keeps for itself.
fn shown(assertion: &Formula) -> Option<String> {
    let is_hidden = |part: &Formula| {
        part.variables().iter().any(|name| name.as_str().starts_with("last_variant"))
    };
    let parts = super::without_known_parts(assertion)
        .conjuncts()
        .into_iter()
        .filter(|part| !is_hidden(part));
    Some(Formula::all(parts.collect()))
        .filter(|it| it.as_constant() != Some(true))
        .map(|it| written(&it))
}

fn question(Obligation { note, claim }: &Obligation) -> String {
    let claim = written(claim);
    match note.duty {
        Duty::Postcondition => format!("the postcondition holds, which needs {claim}"),
        Duty::Invariant => format!("the invariant {claim} holds in every round"),
        Duty::Variant => format!("the variant falls and is never negative, which needs {claim}"),
        Duty::Domain => format!("every step is defined, which needs {claim}"),
        Duty::Assertion => format!("the assertion {claim} holds"),
        Duty::Contract => format!("a recursive call meets the precondition, which needs {claim}"),
        Duty::Error => "an error is never reached".into(),
    }
}

impl Inquiry {
    fn procedure(&self) -> &Procedure {
        &self.translation.procedures
            [if let Outcome::Open(place) = self.outcome { place } else { 0 }]
    }

    /// The error that says what is not decided.
    pub fn doubt(&self) -> Error {
        let procedure = self.procedure();
        let mut question = self.obligation.as_ref().map_or("it holds".into(), question);
        if let Some(glosses) = self.glosses(&question) {
            question += &format!(" ({glosses})");
        }
        if let Some(row) = self.obligation.as_ref().and_then(|it| procedure.rows.get(it.note.row)) {
            question += &format!(", at `{}`", row.text);
        }
        if matches!(self.outcome, Outcome::Open(1..)) {
            question += &format!(
                ", in the contract with the postcondition {}",
                text(procedure.source.post.tree())
            );
        }
        let commands = procedure.triple.command.walk();
        let hint = match commands
            .iter()
            .find(|it| matches!(it.action(), Action::Loop(..) | Action::Choose(..)))
            .map(|it| it.action())
        {
            Some(Action::Loop(..)) => "; a stronger `invariant` may help",
            Some(_) => {
                "; a recursive call knows only the triple, so a stronger postcondition may help"
            }
            None => "",
        };
        Error::from(math::Error::undecided(format!("whether {question}")))
            .with_hint(format!("no input was found that fails{hint}"))
    }

    /// Each line with its depth.
    pub fn listing(&self) -> Vec<(usize, Role, String)> {
        let (procedure, mut lines) = (self.procedure(), Vec::new());
        let commands = procedure.triple.command.walk();
        let fault = |row: usize| {
            let obligation = self.obligation.as_ref().filter(|it| it.note.row == row)?;
            let verdict =
                if matches!(self.outcome, Outcome::Broken(_)) { "fails" } else { "not decided" };
            let claim = if obligation.note.duty == Duty::Error {
                "this must not be reached".into()
            } else {
                written(&obligation.claim)
            };
            Some(format!("^^^ {verdict}: {claim}"))
        };
        lines.push((0, Role::Assertion, format!("{{ {} }}", text(&procedure.source.pre))));
        for (place, row) in procedure.rows.iter().enumerate().filter(|it| !it.1.text.is_empty()) {
            let loops = commands
                .iter()
                .filter(|it| matches!(it.action(), Action::Loop(..)) && it.note().row == place);
            let mut notes = Vec::new();
            for number in loops.map(|it| it.note().number) {
                notes.extend(
                    self.invariants
                        .get(number)
                        .and_then(shown)
                        .map(|it| format!("{{ invariant: {it} }}")),
                );
                if let Ending::Proved(variants) = &self.ending
                    && let Some((_, variant)) = variants.iter().find(|it| it.0 == number)
                {
                    notes.push(format!("{{ variant: {} }}", text(&proof::term_tree(variant))));
                }
            }
            // Only these rows have a command of their own to start with.
            let is_step = row.text.ends_with("sto")
                || row.text.ends_with("then")
                || row.text.ends_with("<<") && place > 0;
            let assertion = self
                .assertions
                .iter()
                .find(|it| it.0 == place && is_step)
                .and_then(|it| shown(&it.1));
            lines.extend(
                assertion
                    .filter(|it| it.len() <= MOST_SHOWN)
                    .map(|it| (row.depth, Role::Assertion, format!("{{ {it} }}"))),
            );
            // A `while` tests before its body, and the other loops start with theirs.
            let is_while = row.text.starts_with("while");
            let notes = notes
                .into_iter()
                .map(|it| (row.depth + usize::from(!is_while), Role::Assertion, it));
            let code = (row.depth, Role::Code, row.text.clone());
            if is_while {
                lines.extend(notes.chain([code]))
            } else {
                lines.extend([code].into_iter().chain(notes))
            }
            lines.extend(fault(place).map(|it| (row.depth, Role::Fault, it)));
        }
        lines.push((0, Role::Assertion, format!("{{ {} }}", text(procedure.source.post.tree()))));
        lines.extend(fault(usize::MAX).map(|it| (0, Role::Fault, it)));
        lines
    }

    /// The verdict, and what it rests on.
    pub fn sentences(&self, machine: &Machine) -> Vec<String> {
        let (procedure, mut all) = (self.procedure(), Vec::new());
        let has = |test: fn(&Action) -> bool| {
            procedure.triple.command.walk().iter().any(|it| test(it.action()))
        };
        let (has_loop, has_call) =
            (has(|it| matches!(it, Action::Loop(..))), has(|it| matches!(it, Action::Choose(..))));
        match &self.outcome {
            Outcome::Broken(failure) => all.push(format!(
                "The triple is false. The program was run: {}.",
                failure.told(machine)
            )),
            Outcome::Open(_) => {
                all.push(format!("It {}.", self.doubt().to_string().replace('\n', ": ")));
                all.extend(
                    has_loop.then(|| "The invariants shown are what could be proved.".into()),
                );
            }
            Outcome::Proved(script) => {
                let lines = counted(script.lines.len(), "line");
                all.push(format!(
                    "The triple holds: the kernel has checked a proof of {lines} in Hoare's rules."
                ));
                all.extend(has_loop.then(|| {
                    "Each invariant holds when its loop is reached, and every round keeps it."
                        .into()
                }));
                all.extend(has_call.then(|| "A recursive call is taken to meet its contract, whose precondition it is shown to have.".into()));
                // A proved triple speaks only of runs that end, so say whether all do.
                all.push(match &self.ending {
                    _ if !has_loop && !has_call => "Every run ends, as there is no loop and no recursion.".into(),
                    Ending::Proved(variants) => {
                        let variants: Vec<String> = variants.iter().map(|it| text(&proof::term_tree(&it.1))).collect();
                        match variants.as_slice() {
                            [] => "Termination is proved: every run ends.".into(),
                            [only] => format!("Termination is proved: the variant {only} is never negative and falls by 1 or more each time, so every run ends."),
                            _ => format!("Termination is proved: the variants {} are never negative and fall by 1 or more each time, so every run ends.", variants.join(", ")),
                        }
                    }
                    Ending::Unknown => "Termination is not proved: no variant was found, so this says nothing of runs that do not end.".into(),
                });
            }
        }
        // Explain the notation that the assertions use.
        let lines = self.listing().into_iter().filter(|line| line.1 != Role::Code);
        let assertions: Vec<String> = lines.map(|line| line.2).collect();
        all.extend(
            self.glosses(&assertions.join(" ")).map(|it| format!("In the assertions, {it}.")),
        );
        all
    }

    /// What the names in a text mean that the translation has made up.
    fn glosses(&self, text: &str) -> Option<String> {
        const PLACES: [(&str, &str); 4] = [
            ("stack", "a value on the stack"),
            ("limit", "the last value of a counted loop"),
            ("stride", "the step of a counted loop"),
            ("counter", "what `start` counts with"),
        ];
        let (procedure, mut all) = (self.procedure(), Vec::new());
        for word in text.split(|c: char| !c.is_alphanumeric()) {
            let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
            let place = PLACES
                .iter()
                .find(|it| it.0 == stem && !procedure.source.program.body().contains(stem));
            let gloss = match (procedure.copies.iter().find(|it| it.0.as_str() == word), place) {
                (Some((copy, own)), _) => format!("{copy} is the first value of {own}"),
                (_, Some((_, meaning))) => format!("`{word}` is {meaning}"),
                _ => continue,
            };
            if !all.contains(&gloss) {
                all.push(gloss);
            }
        }
        (!all.is_empty()).then(|| crate::machine::listed(all, "and"))
    }

    pub fn explain(&self, machine: &Machine, why: &mut Explanation) -> Result<()> {
        self.sentences(machine).into_iter().for_each(|sentence| why.say(sentence));
        for (depth, _, line) in self.listing() {
            why.say(format!("| {}{line}", "  ".repeat(depth)));
        }
        match &self.outcome {
            Outcome::Broken(failure) => {
                why.say("`debug` on the triple steps through that run.");
                why.certify(pairs(&failure.input)?)
            }
            Outcome::Proved(script) => why.certify(Object::from(crate::render::proof::finished(
                proof::Draft::new(script.clone(), None)?,
            )?)),
            Outcome::Open(_) => {}
        }
        Ok(())
    }
}
