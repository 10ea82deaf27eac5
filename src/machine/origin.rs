//! How each object on the stack was made.
//!
//! The record is brought up to date between the statements of a line, so that programs and loops pay nothing for it.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Entry, Error, Machine, Memory, Result, Role, Stack, is_copy};
use crate::math::Name;
use crate::object::{Explanation, Object};
use crate::syntax::{Line, Statement, Token, TokenKind};

pub struct Origin {
    line: Arc<str>,
    /// Present if the statement computed anything.
    memory: Option<Memory>,
    /// Whether the statement was one word, so that the object is certainly among the results in `memory`.
    is_direct: bool,
}

/// An object that is not on the stack, or not in its place.
#[derive(Clone)]
pub struct Traced {
    pub object: Object,
    origin: Option<Arc<Origin>>,
}

impl From<Object> for Traced {
    fn from(object: Object) -> Self {
        Self { object, origin: None }
    }
}

/// Cheap to copy, so that `undo` can keep every version.
#[derive(Clone, Default)]
pub struct Origins {
    highest: Option<Arc<Link>>,
    /// In shared pages by the index of the name, so that a store after a snapshot copies one page.
    stored: Arc<Vec<Arc<HashMap<Name, Traced>>>>,
}

const PAGE: usize = 32;
/// A statement that moves more objects leaves them without an origin, which would take four times their memory.
const MOST_TRACED: usize = 1 << 18;

struct Link {
    /// Counted from the bottom of the stack.
    index: usize,
    made: Traced,
    below: Option<Arc<Link>>,
}

/// Takes the list apart in a loop, where the derived code would recurse.
impl Drop for Link {
    fn drop(&mut self) {
        let mut next = self.below.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.below.take();
        }
    }
}

impl Origins {
    fn stored(&self, name: Name) -> Option<&Traced> {
        self.stored.get(name.index() / PAGE)?.get(&name)
    }

    fn store(&mut self, name: Name, value: Traced) {
        let (pages, place) = (Arc::make_mut(&mut self.stored), name.index() / PAGE);
        if pages.len() <= place {
            pages.resize(place + 1, Arc::default());
        }
        Arc::make_mut(&mut pages[place]).insert(name, value);
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        std::iter::successors(self.highest.as_deref(), |link| link.below.as_deref())
    }

    /// Pairs the objects that lie or lay from index `start` on with their origins.
    fn trace(&self, start: usize, objects: impl Iterator<Item = Object>) -> Vec<Traced> {
        let mut traced: Vec<Traced> = objects.map(Traced::from).collect();
        for link in self.links().take_while(|link| link.index >= start) {
            if let Some(it) = traced.get_mut(link.index - start)
                && is_copy(&it.object, &link.made.object)
            {
                it.origin.clone_from(&link.made.origin);
            }
        }
        traced
    }

    fn replace_from(&mut self, start: usize, objects: impl IntoIterator<Item = Traced>) {
        while let Some(link) = self.highest.take_if(|link| link.index >= start) {
            self.highest.clone_from(&link.below);
        }
        for (index, made) in (start..).zip(objects).filter(|(_, made)| made.origin.is_some()) {
            self.highest = Some(Arc::new(Link { index, made, below: self.highest.take() }));
        }
    }
}

impl Machine {
    /// The top levels with their origins, deepest first.
    pub fn traced(&self, count: usize) -> Result<Vec<Traced>> {
        let objects = self.stack.top(count)?;
        Ok(self.origins.trace(self.stack.depth() - count, objects.iter().cloned()))
    }

    pub fn take_traced(&mut self, count: usize) -> Result<Vec<Traced>> {
        let traced = self.traced(count)?;
        self.stack.take(count)?;
        self.origins.replace_from(self.stack.depth(), []);
        Ok(traced)
    }

    pub fn push_traced(&mut self, objects: Vec<Traced>) -> Result<()> {
        let start = self.stack.depth();
        self.stack.extend(objects.iter().map(|it| it.object.clone()))?;
        self.origins.replace_from(start, objects);
        Ok(())
    }

    /// `run_statement` for a statement straight from a line: what it leaves remembers how it was made.
    pub fn run_traced(&mut self, statement: &Statement, line: &Line) -> Result<()> {
        let name = match statement {
            Statement::Token(Token { kind: TokenKind::Literal(_), .. }) => {
                self.origins.replace_from(self.stack.depth(), []);
                return self.run_statement(statement, line);
            }
            Statement::Token(Token { kind: TokenKind::Name(name), .. }) => Some(*name),
            _ => None,
        };
        let word =
            name.filter(|&it| self.value_of(it).is_none()).and_then(|it| self.registry.find(it));
        let count = self.memory.count();
        let origin = |machine: &Self, is_direct| {
            let memory = (machine.memory.count() != count).then(|| machine.memory.clone());
            Arc::new(Origin { line: line.text.clone(), memory, is_direct })
        };
        // A word that computes replaces its arguments, so there is no need to watch the stack.
        if let Some(word) = word.filter(|it| it.records[0].role == Role::Computes)
            && let Some(start) = self.stack.depth().checked_sub(word.arity)
        {
            self.run_statement(statement, line)?;
            let (origin, results) = (origin(self, true), self.stack.objects().iter().skip(start));
            let made = |it: &Object| Traced { object: it.clone(), origin: Some(origin.clone()) };
            // A noun that does not fit its arguments leaves them, and pushes its name.
            let kept = if origin.memory.is_some() { 0 } else { word.arity };
            self.origins.replace_from(start + kept, results.skip(kept).map(made));
            return Ok(());
        }
        let outer = self.stack.seal();
        let outcome = self.run_statement(statement, line);
        if outcome.is_ok() {
            let (start, removed) = self.stack.open_change();
            let is_vast = removed.len().max(self.stack.depth() - start) > MOST_TRACED;
            let removed = if is_vast { &[] } else { removed };
            let removed = self.origins.trace(start, removed.iter().rev().cloned());
            let made = match word {
                _ if is_vast => Vec::new(),
                Some(word) if word.records[0].shuffles => self.shuffled(word, start, removed),
                _ => self.made(name, start, &removed, origin(self, false)),
            };
            self.origins.replace_from(start, made);
        }
        self.stack.resume(outer);
        outcome
    }

    /// What lies from `start` on, after a statement that may have computed, stored or recalled.
    fn made(
        &mut self,
        name: Option<Name>,
        start: usize,
        removed: &[Traced],
        new: Arc<Origin>,
    ) -> Vec<Traced> {
        let has_computed = new.memory.is_some();
        let named = removed.last().and_then(|top| top.object.as_symbol()).filter(|_| !has_computed);
        if let (Some(name), [value, _]) = (named, removed)
            && self.variables.get(name).is_some_and(|held| is_copy(held, &value.object))
            && (value.origin.is_some() || self.origins.stored(name).is_some())
        {
            self.origins.store(name, value.clone());
        }
        let recalled = name.into_iter().chain(named).filter_map(|name| self.origins.stored(name));
        // Past a few levels, looking for every object among those removed would take quadratic time.
        let known: Vec<&Traced> = removed.iter().rev().take(16).chain(recalled).collect();
        let trace = |object: &Object| {
            // Numbers and truth values have no identity: an equal one may well be new.
            let has_identity = !matches!(object, Object::Number(_) | Object::Truth(_));
            let may_be_old = !has_computed || has_identity;
            let mut alike = known.iter().filter(|it| may_be_old && is_copy(&it.object, object));
            let origin = match (alike.next(), alike.next()) {
                (Some(old), None) => old.origin.clone(),
                _ => Some(new.clone()),
            };
            Traced { object: object.clone(), origin }
        };
        self.stack.objects()[start..].iter().map(trace).collect()
    }

    /// What lies from `start` on after a word that only moves objects. To see where each went, equal ones too,
    /// the word runs again on their numbers.
    fn shuffled(
        &mut self,
        word: &'static Entry,
        start: usize,
        removed: Vec<Traced>,
    ) -> Vec<Traced> {
        if self.stack.depth() == start || self.origins.highest.is_none() {
            return Vec::new();
        }
        let is_counted =
            word.overloads[0].1.parameters.last().is_some_and(|(_, it)| it.specificity > 0);
        let count = removed.last().filter(|_| is_counted).map(|top| top.object.clone());
        let reach =
            count.as_ref().and_then(|it| it.as_integer()?.to::<usize>()).unwrap_or(0).min(start);
        let below = self.stack.objects()[start - reach..start].iter().cloned();
        let mut before = self.origins.trace(start - reach, below);
        before.extend(removed);
        let mut numbers = Stack::default();
        let places = 0..before.len() - usize::from(is_counted);
        let is_ready = numbers.extend(places.map(Object::from).chain(count)).is_ok();
        let real = std::mem::replace(&mut self.stack, numbers);
        let has_run = is_ready && self.unwatched(|machine| machine.run_word(word)).is_ok();
        let numbers = std::mem::replace(&mut self.stack, real);
        let moved = |number: &Object| before.get(number.as_integer()?.to::<usize>()?).cloned();
        numbers.objects().iter().skip(reach).filter(|_| has_run).map_while(moved).collect()
    }

    /// Explains how the object on a level was made.
    pub fn why_of(&self, level: usize) -> Result<Explanation> {
        let first = self.traced(level)?.into_iter().next();
        let Traced { object, origin } =
            first.ok_or_else(|| Error::new("levels are counted from 1"))?;
        let (shown, mut why) = (self.show(object.clone()), Explanation::default());
        // What the running program has just left is not on record yet.
        let memory = match &origin {
            Some(origin) => origin.memory.as_ref(),
            None => Some(&self.memory).filter(|_| !self.is_at_top() && level == 1),
        };
        let last = memory
            .and_then(|memory| memory.has_work().then(|| self.replayed(memory)))
            .transpose()?;
        let is_direct = origin.as_ref().is_some_and(|origin| origin.is_direct);
        match (last, origin) {
            (Some((last, results)), _)
                if is_direct || results.iter().any(|it| self.are_same(it, &object)) =>
            {
                return Ok(last);
            }
            (last, Some(origin)) => {
                why.heading = format!("{shown} comes from the line `{}`", origin.line.trim());
                match last {
                    Some((last, _)) => {
                        why.say(format!("The last thing computed on the way: {}.", last.heading));
                        why.parts.extend(last.parts);
                    }
                    None => {
                        why.say("It was typed, read or put together there; no word computed it.")
                    }
                }
            }
            (_, None) => {
                why.heading = format!("No computation of {shown} is on record");
                why.say(
                    "It was typed, edited, taken from a view, or restored from a saved session.",
                );
            }
        }
        Ok(why)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::testing::{Calculator, check, seeded};

    #[test]
    fn an_object_remembers_how_it_was_made() {
        check(&[
            ("12 18 gcd 2 3 * swap 1 whyof", "~gcd(12, 18) gives 6"),
            ("91 isprime\nnot\nundo\n1 whyof", "~isprime(91) gives false"),
            ("91 isprime\nnot\nundo\nredo\n1 whyof", "~gives true"),
            ("12 18 gcd\n1 +\nundo\nwhy", "~gcd(12, 18) gives 6"),
            ("12 18 gcd 'a' sto 2 3 * a 1 whyof", "~gcd(12, 18) gives 6"),
            ("12 18 gcd drop 6 1 whyof", "~No computation of 6"),
            ("gcd(12, 18) 1 2 + 2 whyof", "~gcd(12, 18) gives 6"),
            ("[1+2, 3*4] 1 whyof", "~[3, 12] comes from the line"),
            ("<< 91 isprime 12 18 gcd >> eval 2 whyof", "~false comes from the line"),
            ("<< 12 18 gcd 1 whyof >> eval", "~gcd(12, 18) gives 6"),
            ("5 3 whyof", "!the stack has 1"),
            ("5 0 whyof", "!counted from 1"),
        ]);
    }

    #[test]
    fn a_failed_line_is_explained_until_the_next_one() {
        let mut calculator = Calculator::after("91 isprime");
        calculator.session.run("[[1 2] [2 4]] inv").unwrap_err();
        let why = calculator.session.machine.why().unwrap();
        assert_eq!(why.heading, "The line `[[1 2] [2 4]] inv` failed");
        assert_eq!(why.witness, Some(7i64.into()));
        calculator.session.run("dup").unwrap();
        assert_eq!(calculator.session.machine.why().unwrap().heading, "isprime(91) gives false");
    }

    proptest! {
        #![proptest_config(seeded(60))]

        /// Equal objects are moved about, and beside them different ones that show where each must be.
        #[test]
        fn origins_follow_every_move(moves in prop::collection::vec(prop::sample::select(&[
            "dup", "swap", "over", "rot", "dup2", "drop", "3 pick", "4 roll", "3 rolld", "2 dupn", "undo",
        ][..]), 0..12)) {
            let (mut equal, mut distinct) = (Calculator::after("1 0 * 2 0 * 3 0 * 4 0 *"), Calculator::after("1 2 3 4"));
            for line in moves {
                prop_assert_eq!(equal.session.run(line).is_ok(), distinct.session.run(line).is_ok());
            }
            for (level, number) in (1..).zip(distinct.stack().iter().rev()) {
                let heading = equal.session.machine.why_of(level).unwrap().heading;
                prop_assert_eq!(heading, format!("{}*0 gives 0", distinct.plain(number)));
            }
        }
    }
}
