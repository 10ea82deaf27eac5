//! The statements and control structures of a program, as commands.

use super::executor::{Binding, Executor, Value, Work, outside};
use crate::math::logic::{Action, Command, Comparison, Formula, Note, Operation, Term};
use crate::math::{Error, Name, Result};
use crate::object::Object;
use crate::syntax::{
    self, Body, Clause, LAST_VARIANT, Literal, Reader, Statement, Structure, Token, TokenKind,
};

/// The places of the stack during a loop: each has a variable, or holds something that must stay as it is.
type Slots = Vec<std::result::Result<Name, Value>>;

impl<'a> Executor<'a> {
    fn statements(&self, text: &str) -> Result<Body> {
        let body = Reader::new(text).rest(self).map_err(|error| Error::invalid(error.message))?;
        Ok(syntax::with_variants(body))
    }

    /// The whole program, whose first locals are the variables of the inputs.
    pub fn main(&mut self, inputs: &[(Name, Name, bool)]) -> Result<Command> {
        let text = self.source.program.body().clone();
        let statements = self.statements(&text)?;
        self.collect(&mut |it| match statements.split_first() {
            Some((Statement::Structure(first, _), rest))
                if let Structure::Locals { names, body } = &**first
                    && names.len() == inputs.len() =>
            {
                it.within(inputs.iter().map(|input| (input.0, input.1)).collect(), body, &text)?;
                it.body(rest, &text)
            }
            _ if inputs.is_empty() => it.body(&statements, &text),
            _ => Err(outside("a program in which `->` has another meaning")),
        })
    }

    /// Runs a program in place. One that has a name does not see the locals of its caller.
    pub fn run(&mut self, text: &str, name: Option<Name>) -> Result<()> {
        if name.is_some() && self.stack.iter().any(|value| matches!(value, Value::Program(_))) {
            return Err(outside("a call with a program on the stack"));
        }
        self.calls.push(name);
        let outcome =
            self.scoped(Vec::new(), name.is_some(), &mut |it| it.body(&it.statements(text)?, text));
        self.calls.pop();
        outcome
    }

    pub fn call(&mut self, name: Name, text: &str) -> Result<()> {
        if self.recurs(name)? { Ok(()) } else { self.run(text, Some(name)) }
    }

    /// Calls a program or a function by its contract, if it has one. Else it is to be read in place.
    pub fn recurs(&mut self, name: Name) -> Result<bool> {
        let is_forwarded = self.calls.is_empty() && self.source.forwards_to(name);
        match if is_forwarded { None } else { self.surroundings.contract(name) } {
            Some((place, contract)) => self.call_by_contract(place, &contract).map(|()| true),
            None if self.calls.contains(&Some(name)) => Err(Error::invalid(format!(
                "`{name}` is recursive, so it needs a contract: store a triple about it under any name"
            ))),
            None => Ok(false),
        }
    }

    fn body(&mut self, statements: &[Statement], text: &str) -> Result<()> {
        for statement in statements {
            self.step()?;
            match statement {
                _ if self.is_dead => break,
                Statement::Token(token) => self.token(token, text)?,
                Statement::Structure(structure, _) => self.structure(structure, text)?,
            }
        }
        Ok(())
    }

    fn token(&mut self, Token { kind, span }: &Token, text: &str) -> Result<()> {
        let written = text.get(span.clone()).unwrap_or_default();
        // The number before a loop with a variant is not in the text, and has the place of the loop's keyword.
        if !matches!(kind, TokenKind::Literal(_)) || !written.starts_with(char::is_alphabetic) {
            self.write(written);
        }
        match kind {
            TokenKind::Literal(Literal::Program(body)) => {
                self.stack.push(Value::Program(body.clone()))
            }
            TokenKind::Literal(literal) => {
                self.stack.push(Self::literal(&Object::from(literal.clone()))?)
            }
            TokenKind::Formula(text) => {
                let tree =
                    syntax::parse(text, self).map_err(|error| Error::invalid(error.message))?;
                self.formula(&tree)?
            }
            TokenKind::Name(name) => {
                self.name(*name)?;
                if ["sto", "invariant", "variant", "assert"].iter().any(|word| name.spells(word)) {
                    self.break_row(0);
                }
            }
        }
        Ok(())
    }

    /// A part of a structure, set in between a row that is ended and one that starts with `closing`.
    fn block(&mut self, statements: &[Statement], text: &str, closing: &str) -> Result<()> {
        self.break_row(1);
        let outcome = self.body(statements, text);
        self.break_row(-1);
        self.write(closing);
        outcome
    }

    fn within(&mut self, locals: Vec<(Name, Name)>, body: &[Statement], text: &str) -> Result<()> {
        let names: Vec<&str> = locals.iter().map(|it| it.0.as_str()).collect();
        let bindings =
            locals.iter().map(|&(name, variable)| (name, Binding::Variable(variable))).collect();
        if names == [LAST_VARIANT] {
            return self.scoped(bindings, false, &mut |it| it.body(body, text));
        }
        self.write(&format!("-> {} <<", names.join(" ")));
        self.scoped(bindings, false, &mut |it| it.block(body, text, ">>"))?;
        self.break_row(0);
        Ok(())
    }

    fn structure(&mut self, structure: &Structure, text: &str) -> Result<()> {
        match structure {
            Structure::Trap { .. } => return Err(outside("`iferr`")),
            Structure::Locals { names, body } => {
                let mut values = Vec::new();
                for _ in names {
                    values.insert(0, self.pop()?);
                }
                let mut variables = Vec::new();
                for (&name, value) in names.iter().zip(&values) {
                    variables.push(self.variable_for(name, value)?);
                }
                self.set(variables.iter().copied().zip(values).collect())?;
                self.within(names.iter().copied().zip(variables).collect(), body, text)?
            }
            Structure::Choice { branches, otherwise } => {
                self.break_row(0);
                self.write(if branches.len() == 1 { "if" } else { "case" });
                self.branches(branches, otherwise, branches.len() == 1, text)?
            }
            Structure::While { test, body } => {
                self.break_row(0);
                self.write("while");
                let mut first = |it: &mut Self, _: &Slots| it.test(test, text, "repeat");
                self.repeat(&mut first, &mut |it| it.block(body, text, "end"))?
            }
            Structure::Until { body, test } => {
                self.break_row(0);
                self.write("do");
                let mut first = |it: &mut Self, slots: &Slots| {
                    it.block(body, text, "until")?;
                    if it.stack.len() == slots.len() {
                        it.close(slots)?;
                    }
                    Ok(it.test(test, text, "end")?.opposite())
                };
                self.repeat(&mut first, &mut |_| Ok(()))?
            }
            Structure::Count { counter, body, has_step } => {
                self.count(*counter, &body.body, *has_step, text)?
            }
        }
        self.break_row(0);
        Ok(())
    }

    fn test(&mut self, test: &Clause, text: &str, closing: &str) -> Result<Formula> {
        self.body(&test.body, text)?;
        self.write(closing);
        if self.is_dead { Ok(Formula::constant(false)) } else { self.pop_condition() }
    }

    fn branches(
        &mut self,
        branches: &[(Clause, Body)],
        otherwise: &Body,
        is_if: bool,
        text: &str,
    ) -> Result<()> {
        let Some(((test, then), others)) = branches.split_first() else {
            return if is_if && otherwise.is_empty() {
                Ok(())
            } else {
                self.block(otherwise, text, "end")
            };
        };
        let (test, closing) = (
            self.test(test, text, "then")?,
            if is_if && !otherwise.is_empty() { "else" } else { "end" },
        );
        let mut rest = |it: &mut Self| {
            it.break_row(0);
            it.branches(others, otherwise, is_if, text)
        };
        if self.is_dead {
            Ok(())
        } else {
            self.choose(test, &mut |it| it.block(then, text, closing), &mut rest)
        }
    }

    /// Runs both branches, and gives a variable to each place of the stack at which they differ.
    pub fn choose(
        &mut self,
        test: Formula,
        then: Work<'_, 'a>,
        otherwise: Work<'_, 'a>,
    ) -> Result<()> {
        let (note, stack, stored) = (self.note(), self.stack.clone(), self.stored.clone());
        let mut first = self.collect(then)?;
        let ours = std::mem::replace(&mut self.stack, stack);
        let (our_stored, is_dead) =
            (std::mem::replace(&mut self.stored, stored), std::mem::take(&mut self.is_dead));
        let mut second = self.collect(otherwise)?;
        if self.is_dead {
            (self.stack, self.stored, self.is_dead) = (ours, our_stored, is_dead);
        } else if !is_dead {
            if ours.len() != self.stack.len() {
                return Err(outside("a choice whose branches leave different numbers of objects"));
            }
            self.stored.retain(|name| our_stored.contains(name));
            let (mut these, mut those) = (Vec::new(), Vec::new());
            for (place, value) in ours.into_iter().enumerate() {
                if value != self.stack[place] {
                    let variable = self.variable_for("stack".into(), &value)?;
                    let merged = self.read(variable);
                    these.push((variable, value));
                    those.push((variable, std::mem::replace(&mut self.stack[place], merged)));
                }
            }
            first = Command::sequence(&[first, self.collect(&mut |it| it.set(these.clone()))?]);
            second = Command::sequence(&[second, self.collect(&mut |it| it.set(those.clone()))?]);
        }
        self.commands.push(Command::new(Action::If(test, first, second), note));
        Ok(())
    }

    /// Puts what is on the stack in the variables that a round of the loop starts from.
    fn close(&mut self, slots: &Slots) -> Result<()> {
        if self.is_dead {
            return Ok(());
        }
        if self.stack.len() != slots.len() {
            return Err(outside("a loop that changes the number of objects on the stack"));
        }
        let mut values = Vec::new();
        for (place, slot) in slots.iter().enumerate() {
            match slot {
                Ok(variable) => {
                    let own = self.read(*variable);
                    values.push((*variable, std::mem::replace(&mut self.stack[place], own)));
                }
                Err(value) if *value == self.stack[place] => {}
                Err(value) => {
                    return Err(outside(format!(
                        "a loop that replaces {} on the stack",
                        value.noun()
                    )));
                }
            }
        }
        self.set(values)
    }

    /// `first` gives the test for going on with `second`.
    fn repeat(
        &mut self,
        first: &mut dyn FnMut(&mut Self, &Slots) -> Result<Formula>,
        second: Work<'_, 'a>,
    ) -> Result<()> {
        let mut slots = Vec::new();
        for place in 0..self.stack.len() {
            slots.push(match self.stack[place].clone() {
                inert @ (Value::Quoted(_) | Value::Program(_) | Value::Text) => Err(inert),
                _ => Ok(self.keep(place)?),
            });
        }
        self.loops += 1;
        let (note, outer) =
            (Note { number: self.loops, ..self.note() }, std::mem::take(&mut self.variants));
        let mut test = Formula::constant(false);
        let opening = self.collect(&mut |it| first(it, &slots).map(|found| test = found))?;
        let at_exit = (self.stack.clone(), self.stored.clone(), self.is_dead);
        let round = self.collect(&mut |it| second(it).and_then(|()| it.close(&slots)))?;
        (self.stack, self.stored, self.is_dead) = at_exit;
        let terms = std::mem::replace(&mut self.variants, outer);
        self.commands
            .push(Command::new(Action::Loop(opening, test, round), Note { terms, ..note }));
        Ok(())
    }

    /// The body runs before the first test, and the limit is the one that the loop started with.
    fn count(&mut self, name: Option<Name>, body: &Body, has_step: bool, text: &str) -> Result<()> {
        self.write(&name.map_or("start".into(), |name| format!("for {name}")));
        let (last, start) = (self.pop_number("a loop")?, self.pop_number("a loop")?);
        let name = name.unwrap_or("(counter)".into());
        let (counter, limit) = (self.fresh(name, false), self.fresh("limit".into(), false));
        let mut values = vec![(counter, Value::Number(start))];
        let limit = match last.as_number() {
            Some(_) => last,
            None => {
                values.push((limit, Value::Number(last)));
                Term::Free(limit)
            }
        };
        self.set(values)?;
        let own = Term::Free(counter);
        let mut first = |it: &mut Self, slots: &Slots| {
            it.block(body, text, if has_step { "step" } else { "next" })?;
            let mut size =
                if has_step && !it.is_dead { it.pop_number("`step`")? } else { Term::number(1) };
            if size.as_number().is_none() {
                let variable = it.fresh("stride".into(), false);
                it.set(vec![(variable, Value::Number(size))])?;
                size = Term::Free(variable);
            }
            it.close(slots)?;
            let next = size
                .as_number()
                .map_or_else(|| Operation::Plus.of(&[&own, &size]), |size| own.shifted(&size));
            it.set(vec![(counter, Value::Number(next))])?;
            let (up, down) =
                (Comparison::AtMost.of(&own, &limit), Comparison::AtLeast.of(&own, &limit));
            let is_down = Comparison::Less.of(&size, &Term::number(0));
            Ok(match size.as_number() {
                Some(size) => {
                    if size.is_negative() {
                        down
                    } else {
                        up
                    }
                }
                None => Formula::any(vec![
                    Formula::all(vec![is_down.opposite(), up]),
                    Formula::all(vec![is_down, down]),
                ]),
            })
        };
        self.scoped(vec![(name, Binding::Variable(counter))], false, &mut |it| {
            it.repeat(&mut first, &mut |_| Ok(()))
        })
    }
}
