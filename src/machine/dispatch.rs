//! Calling a word: choosing its overload, or saying why none fits.

use super::call::{Caller, operator_for, written_call};
use super::kernel::Operands;
use super::{Entry, Error, Machine, Overload, Result, Results, Role, Word};
use crate::budget;

use crate::math::{Name, binders};
use crate::object::Object;
use crate::syntax::Op;

/// Nearly every word that computes on a long list makes another as long.
fn afford_a_copy(entry: &Entry, arguments: &[Object]) -> Result<(), budget::Stop> {
    let lists = arguments.iter().filter_map(|it| it.cells().or(it.list()));
    match lists.filter(|list| list.column().is_none()).map(|list| list.len()).sum() {
        0 => Ok(()),
        count => budget::afford::<Object>(if entry.is_command() { 0 } else { count }),
    }
}

impl Machine {
    /// "the integer 5".
    pub fn describe(&self, object: &Object) -> String {
        match self.show(object.clone()) {
            shown if shown.starts_with("the ") => shown,
            shown => format!("the {} {shown}", object.noun()),
        }
    }

    /// Runs a word on the stack.
    pub fn run_word(&mut self, entry: &'static Entry) -> Result<()> {
        if let Some(variable) = entry.variable {
            self.supply_variable(entry, variable)?;
            self.warn_of_absent_variable(entry)?;
        }
        if entry.poses_problem {
            self.supply_unknowns(entry)?;
        }
        if self.stack.depth() < entry.arity {
            return Err(self.too_few(entry));
        }
        if let Some(quick) = self.quick(entry) {
            self.stack.refresh(entry.arity);
            if self.run_quickly(quick, entry, None) {
                return Ok(());
            }
        }
        self.run_by_overloads(entry)
    }

    pub(super) fn run_by_overloads(&mut self, entry: &'static Entry) -> Result<()> {
        if matches!(self.stack.objects(), [.., Object::Vector(_), Object::Vector(_)])
            && entry.has_form(super::Form::Paired)
        {
            let pair = Object::tuple(self.stack.take(2)?)?;
            self.stack.push(pair)?;
        }
        let arguments = self.stack.take(entry.arity)?;
        match self.call_entry(entry, arguments, Caller::Stack)? {
            Results::One(object) => self.stack.push(object),
            Results::Several(objects) => self.stack.extend(objects),
        }
    }

    /// The value of a built-in word on these arguments, for words that are made of others. `why` does not see it.
    pub fn compute(
        &mut self,
        word: impl Into<Name>,
        arguments: impl Into<Vec<Object>>,
    ) -> Result<Object> {
        let (name, arguments) = (word.into(), arguments.into());
        self.unwatched(|machine| machine.call_word_from(Caller::Word, name, arguments))
    }

    /// Calls a word from a formula. One that does not exist is an unknown function.
    pub(super) fn call_word(&mut self, name: Name, arguments: Vec<Object>) -> Result<Object> {
        self.call_word_from(Caller::Formula, name, arguments)
    }

    fn call_word_from(
        &mut self,
        caller: Caller,
        name: Name,
        arguments: Vec<Object>,
    ) -> Result<Object> {
        let Some(entry) = self.unhidden_word(name) else {
            return self.call_unknown(name, arguments);
        };
        if entry.arity != arguments.len() {
            return Err(self.miscount(entry, arguments.len()));
        }
        self.pending.extend(arguments);
        self.call_pending(entry, caller, None)
    }

    /// Calls a word on the last of the pending values. Its value is about to be stored under `target`.
    pub(super) fn call_pending(
        &mut self,
        entry: &'static Entry,
        caller: Caller,
        target: Option<Name>,
    ) -> Result<Object> {
        if let Some(quick) = self.quick(entry)
            && let Some(value) = self.compute_quickly(quick, entry, Operands::Pending, target)
        {
            return Ok(value);
        }
        let arguments = self.pending.split_off(self.pending.len() - entry.arity);
        self.collecting(|machine| machine.call_entry(entry, arguments, caller))
    }

    /// The results of `work` as one value, with whatever it left on the stack.
    pub(super) fn collecting(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Results>,
    ) -> Result<Object> {
        let depth = self.stack.depth();
        let results = work(self)?;
        match self.stack.depth().saturating_sub(depth) {
            0 => results.into_value(),
            pushed => {
                Results::Several([self.stack.take(pushed)?, results.as_slice().to_vec()].concat())
                    .into_value()
            }
        }
    }

    pub(super) fn call_entry(
        &mut self,
        entry: &'static Entry,
        arguments: Vec<Object>,
        caller: Caller,
    ) -> Result<Results> {
        let (modes, variables) = (
            self.modes,
            (self.variables.has_extensions() || !arguments.iter().all(Object::is_plain))
                .then(|| self.variables.clone()),
        );
        // The kernel declines what is cancelled, which must not then start again here.
        budget::poll()
            .and_then(|()| afford_a_copy(entry, &arguments))
            .map_err(|stop| Error::from(stop).in_word(entry.name))?;
        let (role, results) = self
            .dispatch(entry, &arguments, caller)
            .inspect_err(|_| self.memory.note_failed(entry, &arguments, modes, &variables))
            .map_err(|error| error.in_word(entry.name))?;
        // A word that was interrupted may have taken that for a step that failed, so its result is not trusted.
        budget::poll()?;
        self.memory.note(entry, role, arguments, modes, variables);
        Ok(results)
    }

    pub(super) fn dispatch(
        &mut self,
        entry: &'static Entry,
        arguments: &[Object],
        caller: Caller,
    ) -> Result<(Role, Results)> {
        let untagged =
            || arguments.iter().map(|argument| argument.untagged().clone()).collect::<Vec<_>>();
        if self.variables.overloads(entry.name).next().is_some()
            && let Some(value) = self.call_overload(
                entry.name,
                arguments,
                !entry.is_added() && entry.accepts(&untagged()),
            )?
        {
            return Ok((Role::Computes, Results::One(value)));
        }
        if arguments.iter().any(|argument| matches!(argument, Object::Tagged(_))) {
            let keeps_tags =
                entry.records.iter().any(|word| word.sees_tags || word.role == Role::Command)
                    && entry.accepts(arguments);
            if !keeps_tags {
                return self.dispatch_built_in(entry, &untagged(), caller);
            }
        }
        if self.modes.keeps_typed
            && caller != Caller::Word
            && operator_for(entry.name, entry.arity).is_some_and(Op::is_arithmetic)
            && arguments.iter().any(|argument| argument.as_formula().is_some())
            && arguments.iter().all(Object::is_scalar)
        {
            self.say(|_| "Automatic simplification is off, so the formula stays as it is; `simple` turns it on.");
            return Ok((Role::Computes, Results::One(self.hold_as_typed(entry.name, arguments)?)));
        }
        let (role, results) = self.dispatch_built_in(entry, arguments, caller)?;
        if !self.scope.keeps_domain {
            return Ok((role, results));
        }
        Ok((role, self.with_its_domain(entry.name, arguments, results, caller)?))
    }

    /// Runs an overload under the facts that reach its arguments.
    fn run_overload(
        &mut self,
        entry: &Entry,
        overload: &Overload,
        arguments: &[Object],
    ) -> Result<Results> {
        self.running = Some(entry.name);
        let owned = entry.binder.map(|binder| (binder, arguments[binder.variable].clone()));
        let Some((binder, pattern)) = owned else {
            if self.variables.assumptions().is_empty() || entry.is_command() {
                return (overload.run)(self, arguments);
            }
            return self.under(&self.facts(), |machine| (overload.run)(machine, arguments));
        };
        let (mut arguments, mut facts) = (arguments.to_vec(), self.facts());
        for name in pattern
            .entries()
            .unwrap_or(std::slice::from_ref(&pattern))
            .iter()
            .filter_map(Object::as_symbol)
        {
            facts = super::binding::reaching(binder, name, &facts);
            // A word that minds the domain reads the typed formula itself.
            if !binder.minds_domain && !entry.name.spells("subst") {
                arguments[binder.body] = arguments[binder.body].with_symbol(name, name)?;
            }
        }
        self.under(&facts, |machine| (overload.run)(machine, &arguments))
    }

    fn dispatch_built_in(
        &mut self,
        entry: &'static Entry,
        arguments: &[Object],
        caller: Caller,
    ) -> Result<(Role, Results)> {
        if self.must_wait(entry, arguments) {
            return Ok((Role::Computes, Results::One(self.hold(entry.name, arguments)?)));
        }
        if let Some((word, overload)) =
            entry.overloads.iter().find(|(_, overload)| overload.accepts(arguments))
        {
            if self.is_replay && matches!(word.name, "export" | "save" | "play") {
                return Ok((word.role, Results::Several(Vec::new())));
            }
            if word.has_effects && self.is_preview {
                return Err(Error::new("a preview has no effects"));
            }
            if word.has_effects {
                self.kernel.haste.mind_effects_of(entry)?;
            }
            return match self.run_overload(entry, overload, arguments)? {
                Results::One(set @ Object::Set(_)) if word.role == Role::Computes => {
                    Ok((word.role, Results::One(self.without_equal_measures(set)?)))
                }
                results => Ok((word.role, results)),
            };
        }
        // A typed formula such as '2^5' may be the integer that an overload is waiting for.
        let as_number = |argument: &Object| match argument.expr(self.angle()) {
            Ok(Some(expr)) if expr.as_number().is_some() => expr.into(),
            _ if let Object::Percentage(it) = argument => {
                it.fraction().unwrap_or_else(|_| argument.clone())
            }
            _ => argument.clone(),
        };
        let numbers: Vec<Object> = arguments.iter().map(as_number).collect();
        if numbers != arguments {
            return self.dispatch(entry, &numbers, caller);
        }
        if let [vector @ Object::Vector(_)] = arguments
            && entry.accepts(&[2i64.into()])
            && !entry.is_command()
            && let Some(values) = vector.map_entries(|it| self.compute(entry.name, [it.clone()]))?
        {
            self.say(|_| format!("`{}` takes one number, so it acts on each entry.", entry.name));
            return Ok((Role::Computes, Results::One(values)));
        }
        let may_hold = |word: &&Word| {
            word.is_symbolic || caller != Caller::Stack && word.role == Role::Computes
        };
        let could_fit = |overload: &Overload| {
            overload
                .parameters
                .iter()
                .zip(arguments)
                .all(|((_, kind), argument)| (kind.accepts)(argument) || self.is_open(argument))
        };
        if entry.overloads.iter().any(|(word, overload)| may_hold(word) && could_fit(overload)) {
            self.say(|_| {
                format!(
                    "`{}` cannot be worked out until the symbols have values, so it stays as a formula.",
                    entry.name
                )
            });
            return Ok((Role::Computes, Results::One(self.hold(entry.name, arguments)?)));
        }
        Err(self.mismatch(entry, arguments, caller))
    }

    /// The call as a formula, not worked out. On scalars it is in normal form, so that it can take part in algebra.
    pub fn hold(&self, name: Name, arguments: &[Object]) -> Result<Object> {
        if operator_for(name, arguments.len()).is_some() || !arguments.iter().all(Object::is_scalar)
        {
            return self.hold_as_typed(name, arguments);
        }
        let exprs = arguments.iter().filter_map(|argument| argument.expr(self.angle()).transpose());
        Ok(binders::held_call(name, exprs.collect::<Result<_, _>>()?)?.into())
    }

    /// The call as a formula, with its arguments just as they are.
    pub fn hold_as_typed(&self, name: Name, arguments: &[Object]) -> Result<Object> {
        Ok(Object::quoted(written_call(
            name,
            arguments.iter().map(|argument| self.tree(argument)).collect(),
        ))?)
    }
}
