//! `why` is the same algorithm, watched: the last word that computed runs again, with a recorder.

use std::sync::Arc;

use super::call::Caller;
use super::recent::{Edit, Recent};
use super::{Entry, Error, Machine, Modes, Result, Role, Variables};
use crate::math::Trace;
use crate::object::{Explanation, Object, Part, Syntax};

type Writer<'a> = Box<dyn FnOnce(&mut Machine, &mut Explanation) -> Result<()> + 'a>;

/// What `why` and `lastarg` look back at.
#[derive(Clone, Default)]
pub struct Memory {
    computed: Option<Arc<Call>>,
    consumed: Option<Arc<Call>>,
    /// What the kernel has done since both.
    recent: Recent,
    /// What a program said with `because`, and of which result, if that is newer than `computed`.
    stated: Option<Arc<(Explanation, Option<Object>)>>,
    /// How often something was computed.
    count: u64,
    /// The last whole formula that was worked out, and the count at its end.
    typed: Option<(Syntax, u64)>,
    /// The word that failed last, be it in an attempt that was caught.
    failed: Option<Arc<Call>>,
    /// The line before, if it failed and nothing has been computed since.
    failure: Option<Arc<Failure>>,
}

struct Failure {
    line: Arc<str>,
    message: String,
    call: Option<Arc<Call>>,
    count: u64,
}

struct Call {
    entry: &'static Entry,
    arguments: Vec<Object>,
    modes: Modes,
    /// Not kept for numbers, which cannot refer to variables.
    variables: Option<Variables>,
}

impl Memory {
    pub(super) fn note(
        &mut self,
        entry: &'static Entry,
        role: Role,
        arguments: Vec<Object>,
        modes: Modes,
        variables: Option<Variables>,
    ) {
        if arguments.is_empty() && role != Role::Computes {
            return;
        }
        if role == Role::Computes && entry.arity > 0 {
            self.recent = Recent::default();
        }
        self.write_out_quick(modes);
        let call = Arc::new(Call {
            entry,
            arguments,
            modes,
            variables: variables.filter(|_| role == Role::Computes),
        });
        if role == Role::Computes {
            (self.computed, self.stated) = (Some(call.clone()), None);
            self.count += 1;
        }
        if entry.arity > 0 {
            self.consumed = Some(call);
        }
    }

    #[cold]
    pub(super) fn note_failed(
        &mut self,
        entry: &'static Entry,
        arguments: &[Object],
        modes: Modes,
        variables: &Option<Variables>,
    ) {
        if entry.is_value() {
            let (arguments, variables) = (arguments.to_vec(), variables.clone());
            self.failed = Some(Arc::new(Call { entry, arguments, modes, variables }));
        }
    }

    /// Goes back to what it was before a line that failed, and keeps that failure for `why`.
    pub fn fall_back(&mut self, before: Self, line: &Arc<str>, error: &Error) {
        let call = std::mem::replace(self, before).failed;
        let failure =
            Failure { line: line.clone(), message: error.to_string(), call, count: self.count };
        self.failure = (!error.is_cancelled()).then(|| Arc::new(failure));
    }

    pub fn take_failure(&mut self, other: &Self) {
        self.failure = other.failure.as_ref().map(|it| {
            let (line, message, call) = (it.line.clone(), it.message.clone(), it.call.clone());
            Arc::new(Failure { line, message, call, count: self.count })
        });
    }

    pub fn forget_failure(&mut self) {
        (self.failed, self.failure) = (None, None);
    }

    /// Makes `why` explain what it did at an earlier time. `lastarg` stays as it is.
    pub fn rewind(&mut self, mut earlier: Self, modes: Modes) {
        self.write_out_quick(modes);
        earlier.write_out_quick(modes);
        self.typed = earlier.typed().map(|tree| (tree.clone(), self.count));
        (self.computed, self.stated) = (earlier.computed, earlier.stated);
    }

    #[inline(always)]
    pub(super) fn note_small(&mut self, entry: &'static Entry, a: i64, b: i64) {
        (self.recent.word, self.recent.small) = (Some(entry), Some([a, b]));
        self.count += 1;
    }

    /// Returns the objects that it no longer needs.
    #[inline(always)]
    pub(super) fn note_objects(
        &mut self,
        entry: &'static Entry,
        objects: [Object; 2],
    ) -> [Object; 2] {
        (self.recent.word, self.recent.small) = (Some(entry), None);
        if self.recent.edit.is_some() {
            self.recent.edit = None;
        }
        self.count += 1;
        std::mem::replace(&mut self.recent.objects, objects)
    }

    pub(super) fn note_edit(&mut self, entry: &'static Entry, objects: [Object; 2], edit: Edit) {
        self.note_objects(entry, objects);
        self.recent.edit = Some(edit);
    }

    pub(super) fn note_command(&mut self, entry: &'static Entry, objects: [Object; 2]) {
        self.recent.command = Some((entry, objects, self.count));
    }

    /// Drops what the word that is about to be noted makes obsolete.
    pub(super) fn let_go(&mut self) {
        (self.computed, self.consumed, self.recent) = (None, None, Recent::default());
    }

    fn write_out_quick(&mut self, modes: Modes) {
        if self.recent.word.is_none() && self.recent.command.is_none() {
            return;
        }
        let (recent, count) = (std::mem::take(&mut self.recent), self.count);
        if let Some((entry, arguments)) = recent.computation() {
            self.note(entry, Role::Computes, arguments, modes, None);
            self.count = count;
        }
        if let Some((entry, objects, _)) = recent.command.filter(|command| command.2 == count) {
            self.note(entry, Role::Command, objects[..entry.arity].to_vec(), modes, None);
        }
    }

    /// Lets `why` explain all of a formula, if it has computed anything since the count was `before`.
    pub(super) fn note_typed(&mut self, tree: &Syntax, before: u64) {
        if self.count != before {
            self.typed = Some((tree.clone(), self.count));
        }
    }

    /// The formula whose last step was the last computation.
    fn typed(&self) -> Option<&Syntax> {
        self.typed.as_ref().filter(|(_, count)| *count == self.count).map(|(tree, _)| tree)
    }

    pub fn has_computed_since(&self, before: &Self) -> bool {
        self.count != before.count
    }

    pub(super) fn count(&self) -> u64 {
        self.count
    }

    pub fn has_work(&self) -> bool {
        self.computed.is_some() || self.recent.word.is_some() || self.stated.is_some()
    }

    /// The word that `why` would explain.
    #[cfg(test)]
    pub fn last_word(&self) -> Option<crate::math::Name> {
        self.recent.word.or(self.computed.as_ref().map(|call| call.entry)).map(|entry| entry.name)
    }
}

impl Machine {
    fn written_out(&self, memory: &Memory) -> Memory {
        let mut memory = memory.clone();
        memory.write_out_quick(self.modes);
        memory
    }

    /// The arguments of the last word that took any.
    pub fn last_arguments(&self) -> Option<Vec<Object>> {
        self.written_out(&self.memory).consumed.map(|call| call.arguments.clone())
    }

    /// Adds to the explanation that the running program gives of itself.
    pub fn because(&mut self, reason: Part) {
        const MOST_REASONS: usize = 1_000;
        match self.reasons.len() {
            ..MOST_REASONS => self.reasons.push(reason),
            MOST_REASONS => {
                self.reasons.push(Part::Sentence("(Further reasons are left out.)".into()))
            }
            _ => {}
        }
    }

    /// Once a line's statement has ended, what it said with `because` is the answer to `why`.
    pub(super) fn adopt_reasons(&mut self, has_succeeded: bool) {
        if self.call_depth == 0 && !self.reasons.is_empty() {
            let parts = std::mem::take(&mut self.reasons);
            let result = self
                .stack
                .objects()
                .last()
                .map_or_else(|| "nothing".into(), |top| self.show(top.clone()));
            self.memory.write_out_quick(self.modes);
            self.memory.count += 1;
            self.memory.stated = has_succeeded.then(|| {
                let heading = format!("The program gives {result}");
                let why = Explanation { heading, parts, ..Explanation::default() };
                Arc::new((why, self.stack.objects().last().cloned()))
            });
        }
    }

    pub fn why(&self) -> Result<Explanation> {
        let Some(failure) = self.memory.failure.as_ref().filter(|it| it.count == self.memory.count)
        else {
            return self.explanation_of(&self.memory);
        };
        let mut why = self.explanation_of_failure(failure)?;
        // A script that goes on after a failure may still count on the last answer and its witness.
        if self.screen.is_none() && self.memory.has_work() {
            let last = self.explanation_of(&self.memory)?;
            why.say(format!("Before that: {}.", last.heading));
            why.parts.extend(last.parts);
            why.witness = last.witness;
        }
        Ok(why)
    }

    fn explanation_of_failure(&self, failure: &Failure) -> Result<Explanation> {
        let heading = format!("The line `{}` failed", failure.line.trim());
        let mut why = Explanation { heading, ..Explanation::default() };
        let mut is_told = false;
        if let Some(call) = &failure.call {
            let mut watcher = self.watcher(call);
            let outcome = watcher.dispatch(call.entry, &call.arguments, Caller::Stack);
            crate::budget::poll()?;
            // Another error means that this call was an attempt that was caught, and not the end of the line.
            if outcome.is_err_and(|error| failure.message.contains(&error.to_string())) {
                let given = call.arguments.iter().map(|argument| watcher.describe(argument));
                let (name, given) = (call.entry.name, super::listed(given, "and"));
                let taker = call.entry.overloads.iter().find(|(_, it)| it.accepts(&call.arguments));
                let help = taker.map_or(call.entry.records[0].help, |(word, _)| word.help);
                let lesson = watcher.lesson(name, &call.arguments, &[], None)?.parts;
                // Working that shows why there is no answer needs no introduction.
                if !lesson.iter().any(|part| matches!(part, Part::Aside(_) | Part::Chain(_))) {
                    why.say(format!("It got as far as `{name}`, which was given {given}."));
                    why.say(format!("What `{name}` is for: {help}."));
                }
                why.parts.extend(lesson);
                is_told = true;
            }
        }
        let lead = if is_told { "There it stopped" } else { "The cause" };
        why.say(format!("{lead}: {}.", failure.message.trim_end_matches('.').replace('\n', " ")));
        why.say("The whole line was taken back, so the stack and the variables are as they were.");
        Ok(why)
    }

    /// A machine with the same variables and modes, an empty stack and no output.
    pub(super) fn detached(&self) -> Self {
        let mut machine = Self::new(self.registry, Arc::new(|_| Ok(())), self.archive);
        (machine.modes, machine.variables) = (self.modes, self.variables.clone());
        machine
    }

    fn watcher(&self, call: &Call) -> Self {
        let mut watcher = self.detached();
        watcher.is_replay = true;
        watcher.modes = call.modes;
        watcher.variables = call.variables.clone().unwrap_or_default();
        watcher.recorder = Some(Explanation::default());
        watcher
    }

    pub(super) fn explanation_of(&self, memory: &Memory) -> Result<Explanation> {
        Ok(self.replayed(memory)?.0)
    }

    /// The explanation of the last computation in a memory, and the results that it is about.
    pub(super) fn replayed(&self, memory: &Memory) -> Result<(Explanation, Vec<Object>)> {
        let memory = self.written_out(memory);
        if let Some(stated) = memory.stated {
            return Ok((stated.0.clone(), stated.1.iter().cloned().collect()));
        }
        let call =
            memory.computed.as_ref().ok_or_else(|| Error::new("nothing has been computed yet"))?;
        let mut watcher = self.watcher(call);
        let (_, results) = watcher.dispatch(call.entry, &call.arguments, Caller::Formula)?;
        let typed = memory.typed().and_then(|tree| self.with_values(tree));
        let why = watcher.lesson(call.entry.name, &call.arguments, results.as_slice(), typed)?;
        Ok((why, results.as_slice().to_vec()))
    }

    /// Whether `why` is watching, so that it pays to gather steps.
    pub fn is_watched(&self) -> bool {
        self.recorder.is_some()
    }

    /// A trace for an algorithm in `math`, which records only for `why`.
    pub fn trace<Step>(&self) -> Trace<Step> {
        Trace::new(self.is_watched())
    }

    /// Adds to the explanation, if one is being made. What `write` itself computes is not recorded.
    pub fn explain(
        &mut self,
        write: impl FnOnce(&mut Self, &mut Explanation) -> Result<()>,
    ) -> Result<()> {
        if self.is_watched() { self.record(Box::new(write)) } else { Ok(()) }
    }

    /// Compiled once, for all the callers of `explain`.
    fn record(&mut self, write: Writer) -> Result<()> {
        let mut explanation = self.recorder.take().unwrap_or_default();
        let result = write(self, &mut explanation);
        self.recorder = Some(explanation);
        result
    }

    /// Adds one sentence to the explanation, if one is being made.
    pub fn say<S: Into<Arc<str>>>(&mut self, sentence: impl FnOnce(&Self) -> S) {
        if self.is_watched() {
            self.record_sentence(sentence(self).into());
        }
    }

    #[inline(never)]
    fn record_sentence(&mut self, sentence: Arc<str>) {
        self.recorder.iter_mut().for_each(|it| it.say(sentence.clone()));
    }

    /// Does `work` out of sight of `why` and `lastarg`.
    pub fn unwatched<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (recorder, memory) = (self.recorder.take(), std::mem::take(&mut self.memory));
        let result = work(self);
        (self.recorder, self.memory) = (recorder, memory);
        result
    }
}
