//! Calls of the words that take equations, their unknown functions and the variable, as `dsolve` does.
//!
//! Such a word owns those names, whatever they hold, and finds them itself where they are left out.

use std::collections::BTreeSet;

use super::forms::one_or_tuple;
use super::posed::function_name;
use super::{Entry, Error, Machine, Result, listed};
use crate::math::Name;
use crate::object::{Object, Syntax};
use crate::syntax::{Node, Op, Tree};

/// With `y(x)` for each bare unknown under `diff`, which would take it for a constant.
fn with_arguments(tree: &Syntax, functions: &[Name], by: Option<&Syntax>) -> Result<Syntax> {
    crate::budget::descend()?;
    match (tree.as_name().map(Name::unprimed), tree.as_call(), by) {
        (Some((stem, primes)), _, Some(x)) if functions.contains(&stem) => {
            let called = Tree::call(stem, vec![x.clone()]);
            Ok((0..primes).fold(called, |inner, _| Tree::call("diff", vec![inner, x.clone()])))
        }
        (_, Some((name, [body, x, order @ ..])), _) if name.spells("diff") => {
            let first = [with_arguments(body, functions, Some(x))?, x.clone()];
            Ok(Tree::call(name, [&first[..], order].concat()))
        }
        (_, Some((name, _)), _) if functions.contains(&name.unprimed().0) => Ok(tree.clone()),
        _ => tree.map_children(|part| with_arguments(part, functions, by)),
    }
}

/// The `(y, x)` of `dy/dx`.
fn differentials(tree: &Syntax) -> Option<(Name, Name)> {
    let (above, below) = tree.operands(Op::Divide)?;
    let above = above.operands(Op::Times).map_or(above, |(_, last)| last);
    let stem = |side: &Syntax| {
        side.as_name()?.as_str().strip_prefix('d').filter(|it| !it.is_empty()).map(Name::new)
    };
    stem(above).zip(stem(below))
}

impl Machine {
    /// The functions that are differentiated, or else those that are called, in the order of their first mention.
    fn unknowns_of(&self, problem: &Syntax) -> Result<Syntax> {
        let (mut differentiated, mut called) = (Vec::new(), Vec::new());
        for part in problem.walk() {
            let primed = part.as_name().map(Name::unprimed).filter(|name| name.1 > 0);
            differentiated.extend(primed.map(|name| name.0));
            differentiated.extend(differentials(part).map(|pair| pair.0));
            match part.as_call() {
                Some((name, [body, ..])) if name.spells("diff") => {
                    differentiated.extend(function_name(body))
                }
                Some((name, [_])) if self.unhidden_word(name).is_none() => called.push(name),
                _ => {}
            }
        }
        let mut names = if differentiated.is_empty() { called } else { differentiated };
        let mut seen = BTreeSet::new();
        names.retain(|&name| seen.insert(name));
        if names.is_empty() {
            return Err(Error::new("finds no unknown function, such as y in y' = 2*y"));
        }
        Ok(one_or_tuple(&names.into_iter().map(Tree::name).collect::<Vec<_>>()))
    }

    /// The names that a formula plainly means as unknown functions, so that a call of one is no slip.
    pub(super) fn unknown_functions(&self, tree: &Syntax) -> BTreeSet<Name> {
        let mut found = BTreeSet::new();
        for part in tree.walk() {
            found.extend(part.as_name().map(Name::unprimed).filter(|it| it.1 > 0).map(|it| it.0));
            match part.as_call() {
                Some((word, [body, ..])) if word.spells("diff") => {
                    found.extend(body.as_call().and_then(|_| function_name(body)))
                }
                Some((word, [problem, rest @ ..]))
                    if self.called_word(word).is_some_and(|entry| entry.poses_problem) =>
                {
                    let named = rest.first().cloned().or_else(|| self.unknowns_of(problem).ok());
                    found.extend(named.iter().flat_map(Tree::entries).filter_map(function_name));
                }
                _ => {}
            }
        }
        // In a recurrence a name is called on its index, and on a shift of that.
        let calls = || tree.walk().filter_map(Tree::as_call).filter(|call| call.1.len() == 1);
        let is_recurrence = tree.entries().first().is_some_and(|it| it.op() == Some(Op::Equal));
        for (name, index) in calls().filter(|call| is_recurrence && call.1[0].as_name().is_some()) {
            let is_shift = |it: &Syntax| it.op().is_some() && it.run().0 == &index[0];
            found
                .extend(calls().any(|call| call.0 == name && is_shift(&call.1[0])).then_some(name));
        }
        found
    }

    /// What the unknowns are called on or differentiated by; else `x` or `t`, if that leaves no doubt.
    fn variable_of(&self, problem: &Syntax, unknowns: &Syntax) -> Result<Syntax> {
        let functions: Vec<Name> = unknowns.walk().filter_map(function_name).collect();
        let is_free = |name: &Name| self.is_symbol(*name) && !name.spells("inf");
        let mut named = BTreeSet::new();
        for part in unknowns.walk().chain(problem.walk()) {
            named.extend(differentials(part).map(|pair| pair.1));
            match part.as_call() {
                Some((name, [_, x, ..])) if name.spells("diff") => named.extend(x.as_name()),
                Some((name, [place])) if functions.contains(&name) => {
                    named.extend(place.free_names().into_iter().filter(is_free))
                }
                _ => {}
            }
        }
        let mut others = super::unknowns::standing_names(problem, true);
        others.retain(|name| is_free(name) && !functions.contains(&name.unprimed().0));
        let usual = [Name::new("x"), Name::new("t")];
        let present: Vec<Name> = usual.into_iter().filter(|it| others.contains(it)).collect();
        let is_timed = functions.len() > 1 || functions.contains(&usual[0]);
        match (named.first(), &present[..]) {
            (Some(&only), _) if named.len() == 1 => Ok(Tree::name(only)),
            (_, &[only]) => Ok(Tree::name(only)),
            _ if others.is_empty() => Ok(Tree::name(usual[usize::from(is_timed)])),
            _ => Err(Error::new(format!(
                "needs the variable after the unknown, since it may be {} or another",
                listed(others.iter().take(4).map(Name::to_string), "or")
            ))),
        }
    }

    /// The unknowns and the variable, of which the first few are given.
    fn completed(&self, problem: &Syntax, given: &[Syntax]) -> Result<[Syntax; 2]> {
        let unknowns = given.first().cloned().map_or_else(|| self.unknowns_of(problem), Ok)?;
        let x = given.get(1).cloned().map_or_else(|| self.variable_of(problem, &unknowns), Ok)?;
        Ok([unknowns, x])
    }

    pub(super) fn call_on_problem(&mut self, entry: &Entry, given: &[Syntax]) -> Result<Object> {
        let count = (given.len() + 2).checked_sub(entry.arity).filter(|&count| count <= 2);
        let (Some(count), [problem, rest @ ..]) = (count, given) else {
            return Err(self.miscount(entry, given.len()));
        };
        let stored = problem.as_name().and_then(|name| self.held_by(name)).map(|it| self.tree(it));
        let completed = self.completed(stored.as_ref().unwrap_or(problem), &rest[..count]);
        let [unknowns, x] = completed.map_err(|error| error.in_word(entry.name))?;
        // A name that holds names says which are meant. Any other value is hidden.
        let is_hidden = |name: &Name| {
            self.value_of(*name).is_some_and(|value| {
                let entries = value.entries().unwrap_or(std::slice::from_ref(value));
                entries.iter().any(|entry| entry.as_symbol().is_none())
            })
        };
        let owned = unknowns.walk().chain([&x]).filter_map(Tree::as_name).filter(is_hidden);
        let owned: Vec<(Name, Object)> = owned.map(|name| (name, Object::symbol(name))).collect();
        let functions: Vec<Name> = match unknowns.node() {
            Node::List(_, entries) => entries.iter().filter_map(function_name).collect(),
            _ => function_name(&unknowns).into_iter().collect(),
        };
        let posed = [with_arguments(problem, &functions, None)?, unknowns, x];
        let mut values = self.with_locals(owned, |machine| {
            posed.iter().map(|tree| machine.value(tree)).collect::<Result<Vec<_>>>()
        })?;
        for tree in &rest[count..] {
            values.push(self.value(tree)?);
        }
        self.call_word(entry.name, values)
    }

    /// Puts the unknowns and the variable on the stack, if the other arguments stand there without them.
    pub(super) fn supply_unknowns(&mut self, entry: &Entry) -> Result<()> {
        for count in [2, 1, 0] {
            let Ok(given) = self.stack.top(entry.arity + count - 2) else { continue };
            let fits = |(place, it): (usize, &Object)| {
                entry.accepts_at(if place > count { place + 2 - count } else { place }, it)
            };
            if !given.iter().enumerate().all(fits) {
                continue;
            }
            let mut arguments = given.to_vec();
            let named: Vec<Syntax> = given[1..=count].iter().map(|it| self.tree(it)).collect();
            let completed = self.completed(&self.tree(&given[0]), &named);
            let completed = completed.map_err(|error| error.in_word(entry.name))?;
            for (place, tree) in completed.iter().enumerate().skip(count) {
                arguments.insert(place + 1, Object::literal(tree)?);
            }
            self.stack.take(entry.arity + count - 2)?;
            return self.stack.extend(arguments);
        }
        Ok(())
    }
}
