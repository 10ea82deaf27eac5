//! The user's operators and overloads, and how they take precedence over built-in words.

use super::{Error, Machine, Result, counted, listed};
use crate::math::Name;
use crate::object::{Lambda, Object, Syntax};
use crate::syntax::{Op, Position};

/// How well an argument fits a parameter, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The parameter has no type.
    Any,
    /// The argument has no tag, and is in a set that the user described.
    Member,
    BuiltInType,
    Tag,
}

impl Machine {
    /// Applies an operator to values.
    pub(super) fn operate(&mut self, op: Op, operands: Vec<Object>) -> Result<Object> {
        match (op, self.variables.operator_named(op.ascii())) {
            (Op::Custom(_), Some((_, meaning))) => {
                self.apply(&meaning.clone(), Some(op.word()), operands)
            }
            (Op::Custom(_), None) => {
                Err(Error::sentence(format!("the operator `{}` is no longer declared", op.ascii())))
            }
            _ => self.call_word(op.word(), operands),
        }
    }

    /// Runs, on the stack, a name that is an operator of the user's or a word made of overloads alone.
    pub(super) fn run_extension(&mut self, name: Name) -> Result<bool> {
        let operator = self.variables.operator_named(name.as_str()).map(|(op, _)| op);
        let arity = match (operator, self.variables.overloads(name).next()) {
            (Some(op), _) => 1 + usize::from(op.position() == Position::Infix),
            (_, Some(function))
                if self.registry.find(name).is_none_or(|entry| self.hides(entry)) =>
            {
                function.parameters().len()
            }
            _ => return Ok(false),
        };
        if self.stack.depth() < arity {
            return Err(Error::sentence(format!(
                "`{name}` needs {}, but the stack has {}",
                counted(arity, "argument"),
                self.stack.depth()
            )));
        }
        let arguments = self.stack.take(arity)?;
        let value = match operator {
            Some(op) => self.operate(op, arguments)?,
            None => self.call_unknown(name, arguments)?,
        };
        self.stack.push(value).map(|()| true)
    }

    /// Calls a name that is no built-in word. Unless the user gave it a meaning, it is an unknown function.
    pub(super) fn call_unknown(&mut self, name: Name, arguments: Vec<Object>) -> Result<Object> {
        if let Some((op, _)) = self.variables.operator_named(name.as_str()) {
            return self.operate(op, arguments);
        }
        if let Some(value) = self.call_overload(name, &arguments, false)? {
            return Ok(value);
        }
        if let (stem, primes @ 1..) = name.unprimed()
            && let Some(function @ Object::Function(lambda)) = self.value_of(stem)
            && let (1, [point]) = (lambda.parameters().len(), &arguments[..])
        {
            return self.derivative_at(&function.clone(), primes, point);
        }
        let needs: Vec<String> = self
            .variables
            .overloads(name)
            .filter_map(|function| function.tree().operands(Op::MapsTo))
            .map(|(pattern, _)| self.show_tree(pattern))
            .collect();
        if needs.is_empty() || arguments.iter().any(|argument| self.is_open(argument)) {
            return self.hold(name, &arguments);
        }
        let got = listed(arguments.iter().map(|argument| self.describe(argument)), "and");
        Err(Error::sentence(format!("`{name}` needs {}, but got {got}", needs.join("; or "))))
    }

    /// `f'(a)` and `f''(a)`, which exist only where the function and its lower derivatives do.
    fn derivative_at(&mut self, function: &Object, order: usize, point: &Object) -> Result<Object> {
        let mut at = |argument: Object| self.apply(function, None, vec![argument]);
        at(point.clone())?;
        let first = Name::new("u");
        let trial = at(Object::symbol(first))?;
        let mut taken = self.tree(&trial).free_names();
        taken.extend(self.tree(point).free_names().into_iter().chain([first]));
        let x = Object::symbol(first.fresh(|name| taken.contains(&name)));
        let mut body = self.apply(function, None, vec![x.clone()])?;
        for _ in 1..order {
            self.compute("diffat", [body.clone(), x.clone(), point.clone()])?;
            body = self.compute("diff", [body, x.clone()])?;
        }
        self.compute("diffat", [body, x, point.clone()])
    }

    /// Runs the user's overload that fits best, if any does; the newest wins a tie.
    ///
    /// Where the word has a meaning of its own for the arguments, an overload must be chosen by a tag or by built-in
    /// types, and must not be running already: that lets its body use the word that it extends.
    pub(super) fn call_overload(
        &mut self,
        word: Name,
        arguments: &[Object],
        has_own_meaning: bool,
    ) -> Result<Option<Object>> {
        if self.is_choosing {
            return Ok(None);
        }
        let mut best: Option<(u8, Lambda)> = None;
        for function in self.variables.overloads(word).cloned().collect::<Vec<_>>() {
            let is_running = self.running_overloads.iter().any(|running| running.is(&function));
            if function.parameters().len() != arguments.len() || is_running && has_own_meaning {
                continue;
            }
            self.is_choosing = true;
            let pairs = function.parameters().iter().zip(arguments);
            let fits: Result<Option<Vec<Fit>>> = self.unwatched(|machine| {
                pairs
                    .map(|((_, domain), argument)| machine.fit(domain.as_ref(), argument))
                    .collect()
            });
            self.is_choosing = false;
            let Some(fits) = fits? else { continue };
            let score = fits.iter().map(|&fit| fit as u8).sum();
            let is_decisive = fits.contains(&Fit::Tag) || !fits.contains(&Fit::Member);
            if (is_decisive || !has_own_meaning)
                && best.as_ref().is_none_or(|(most, _)| score >= *most)
            {
                best = Some((score, function));
            }
        }
        let Some((_, function)) = best else { return Ok(None) };
        self.say(|machine| {
            format!(
                "`{word}` has this overload for these arguments: {}.",
                machine.show_tree(function.tree())
            )
        });
        self.running_overloads.push(function.clone());
        let value = self
            .unwatched(|machine| machine.run_function(&function, Some(word), arguments.to_vec()));
        self.running_overloads.pop();
        value.map(Some)
    }

    fn fit(&mut self, domain: Option<&Syntax>, argument: &Object) -> Result<Option<Fit>> {
        let Some(domain) = domain else { return Ok(Some(Fit::Any)) };
        let set = self.value_alone(domain)?;
        let is_built_in = matches!(set, Object::Type(_))
            && domain.as_name().is_some_and(|name| self.variables.get(name).is_none());
        match argument {
            Object::Tagged(tagged)
                if tagged.label == *domain || tagged.set == set && domain.as_name().is_none() =>
            {
                return Ok(Some(Fit::Tag));
            }
            Object::Tagged(_) if !is_built_in => return Ok(None),
            _ => {}
        }
        match self.contains(&set, argument) {
            Ok(is_member) => Ok((is_member == Some(true)).then_some(if is_built_in {
                Fit::BuiltInType
            } else {
                Fit::Member
            })),
            // A condition that makes no sense for the argument does not describe it.
            Err(error) if error.can_be_caught() => Ok(None),
            Err(error) => Err(error),
        }
    }
}
