//! The formulas in a program and in its conditions. Each is evaluated as the calculator does it, onto the stack.

use super::executor::{Binding, Executor, Value, outside};
use super::vocabulary::arity;
use crate::math::logic::{
    Action, Command, Comparison, Connective, Duty, Formula, Quantifier, Symbol, Term, is_constant,
};
use crate::math::verification::weakest;
use crate::math::{Error, Name, Result};
use crate::object::statement::as_choice;
use crate::object::{Lambda, Syntax};
use crate::syntax::BRACKETS;
use crate::syntax::{Bracket, Node, Op, Position, Tree};

impl Executor<'_> {
    pub fn formula(&mut self, tree: &Syntax) -> Result<()> {
        self.step()?;
        // An arm gives a value to push, or returns when its parts have left one on the stack.
        let value = match tree.node() {
            Node::Leaf(object) => Self::literal(object)?,
            Node::Name(name) => self.named(*name)?,
            Node::Quote(inner) if inner.as_leaf().is_some() => return self.formula(inner),
            Node::Quote(inner) => Value::Quoted(inner.clone()),
            Node::Prefix(Op::Positive, operand) => return self.formula(operand),
            Node::Prefix(op, statement) if op.is_quantifier() => self.quantified(*op, statement)?,
            Node::Prefix(op, operand) | Node::Postfix(op, operand) => {
                return self.formula(operand).and_then(|()| self.operator(*op));
            }
            Node::Call(..) => return self.formula_call(tree),
            Node::List(bracket, entries) => self.list(*bracket, entries)?,
            Node::Infix(Op::Range, low, high) => {
                self.list(Bracket::CLOSED, &[low.clone(), high.clone()])?
            }
            // Forms in which a part runs only under a condition, or with a name of its own.
            Node::Infix(op @ (Op::And | Op::Or | Op::Implies), left, right) => {
                return self.guarded(*op, left, right);
            }
            Node::Infix(Op::Where, body, definition)
                if let Some((pattern, value)) = definition.operands(Op::Is) =>
            {
                self.formula(value)?;
                let values = matched(pattern, self.pop()?)?
                    .into_iter()
                    .map(|(name, it)| (name, Binding::Fixed(it)));
                return self.scoped(values.collect(), false, &mut |it| it.formula(body));
            }
            _ if let Some([test, then, otherwise]) = as_choice(tree) => {
                self.formula(test)?;
                let test = match self.pop()? {
                    Value::Truth(test) => test,
                    Value::Number(term) => term.differs_from(0),
                    other => return Err(outside(format!("{} before `?`", other.noun()))),
                };
                return self
                    .choose(test, &mut |it| it.formula(then), &mut |it| it.formula(otherwise));
            }
            // An assignment, which may apply an operator first, and has the new value as its own.
            Node::Infix(op, pattern, right) if op.is_assignment() => {
                self.formula(right)?;
                if let Some(own) =
                    Op::spelled(op.word().as_str(), Position::Infix).filter(|_| *op != Op::Assign)
                {
                    self.formula(pattern)?;
                    let top = self.stack.len() - 1;
                    self.stack.swap(top, top.saturating_sub(1));
                    self.operator(own)?;
                }
                let values = matched(pattern, self.pop()?)?;
                return self.store(values).and_then(|()| self.formula(pattern));
            }
            Node::Infix(Op::In | Op::NotIn, _, set)
                if let Some(name) = set.as_name()
                    && !matches!(self.value_of(name)?, Some(Value::Set(_))) =>
            {
                return Err(outside(format!("the set `{name}`")));
            }
            _ if let Some(chain) = self.chain(tree)? => return self.formula(&chain),
            Node::Infix(op, left, right) => {
                return self
                    .formula(left)
                    .and_then(|()| self.formula(right))
                    .and_then(|()| self.operator(*op));
            }
        };
        self.stack.push(value);
        Ok(())
    }

    /// `a = b = c` or `a < b = c` between numbers, as a conjunction. Every side must have a value.
    fn chain(&mut self, tree: &Syntax) -> Result<Option<Syntax>> {
        let Some(sides) = tree.compared_sides() else { return Ok(None) };
        let stores = tree.walk().filter_map(Tree::op).any(Op::is_assignment);
        if stores || sides[..2].iter().all(|side| side.1.is_order()) {
            return Ok(None);
        }
        for (_, side) in &sides {
            self.formula(side)?;
            if !matches!(self.pop()?, Value::Number(_)) && !side.is_order() {
                return Ok(None);
            }
        }
        Ok(Tree::chained(&sides))
    }

    /// Whether a name in a condition stands for any number, unless it is an input or a result.
    pub fn may_be_ghost(&self, name: Name) -> bool {
        let is_truth = name.spells("true") || name.spells("false");
        !is_truth
            && !is_constant(name)
            && !super::vocabulary::is_word(name)
            && self.surroundings.definition(name).is_none()
    }

    fn named(&mut self, name: Name) -> Result<Value> {
        if let Some(value) = self.value_of(name)? {
            return Ok(value);
        }
        let is_free = self.may_be_ghost(name) && self.calls.is_empty();
        match &mut self.ghosts {
            Some(ghosts) if is_free => {
                if !ghosts.contains(&name) {
                    ghosts.push(name);
                }
                Ok(Value::Number(Term::Free(name)))
            }
            None if is_free && self.source.pre.free_names().contains(&name) => {
                Err(Error::invalid(format!(
                    "`{name}` has a value only in the conditions, and not in a run; keep the first value in a local"
                )))
            }
            _ => Err(outside(format!("`{name}`, which has no value that is a real number,"))),
        }
    }

    fn list(&mut self, bracket: Bracket, entries: &[Syntax]) -> Result<Value> {
        let is_interval = matches!(bracket, Bracket::Interval { .. });
        let mut is_bounded = is_interval;
        for (place, entry) in entries.iter().enumerate() {
            let infinite = Term::Free("inf".into());
            let (written, end) = match place {
                0 => (
                    Tree::prefix(Op::Negate, Tree::name("inf")),
                    crate::math::logic::Operation::Negate.of(&[&infinite]),
                ),
                _ => (Tree::name("inf"), infinite),
            };
            if is_interval && *entry == written && self.value_of("inf".into())?.is_none() {
                self.stack.push(Value::Number(end));
                is_bounded = false;
            } else {
                self.formula(entry)?;
            }
        }
        let spelling = match bracket {
            Bracket::Tuple => return Ok(Value::Tuple(self.take(entries.len())?)),
            Bracket::Square => return Err(outside("a vector")),
            _ => BRACKETS.iter().find(|known| known.1 == bracket).map_or("", |known| known.0),
        };
        let mut terms = Vec::new();
        for _ in entries {
            terms.insert(0, self.pop_number("a set")?);
        }
        if let (true, [low, high]) = (is_bounded, &terms[..]) {
            self.assert(Comparison::AtMost.of(low, high), Duty::Domain);
        }
        Ok(Value::Set(Term::Apply(Symbol::Sign(spelling.into()), terms.into())))
    }

    /// Evaluates a part that may be evaluated any number of times, or not at all. It may change no variable but its own.
    fn apart(&mut self, tree: &Syntax, names: Vec<(Name, Binding)>) -> Result<(Command, Value)> {
        let (older, mut value) = (self.taken.len(), Value::Text);
        let globals = self.globals.len();
        let command = self.collect(&mut |it| {
            it.scoped(names.clone(), false, &mut |it| it.formula(tree))?;
            it.pop().map(|top| value = top)
        })?;
        let changes_older = command.assigned().iter().any(|it| self.taken[..older].contains(it));
        if std::mem::take(&mut self.is_dead) || changes_older || self.globals.len() > globals {
            return Err(outside(
                "a formula that stores or fails after `&`, `or`, `=>` or a binder",
            ));
        }
        Ok((command, value))
    }

    /// The right side is evaluated only if the left does not decide.
    fn guarded(&mut self, op: Op, left: &Syntax, right: &Syntax) -> Result<()> {
        self.formula(left)?;
        let left = self.pop_truth(&format!("`{}`", op.ascii()))?;
        let (guard, (command, value)) = (
            if op == Op::Or { left.opposite() } else { left.clone() },
            self.apart(right, Vec::new())?,
        );
        if command.steps().iter().all(|step| matches!(step.action(), Action::Assert(_))) {
            for step in command.steps() {
                if let Action::Assert(claim) = step.action() {
                    self.assert(guard.implying(claim), step.note().duty);
                }
            }
        } else {
            self.emit(Action::If(guard, command, Command::sequence(&[])));
        }
        self.stack.extend([Value::Truth(left), value]);
        self.operator(op)
    }

    /// Asserts that a part has a value wherever the variable meets the guard.
    fn defined_throughout(
        &mut self,
        variable: Name,
        guard: &Formula,
        command: &Command,
    ) -> Result<()> {
        let domain = weakest(command, &Formula::constant(true), true)?
            .ok_or_else(|| outside("a loop or a recursion under a binder"))?;
        if domain.as_constant() != Some(true) {
            self.assert(
                guard.implying(&domain).quantified(Quantifier::ForAll, variable),
                Duty::Domain,
            );
        }
        Ok(())
    }

    fn quantified(&mut self, op: Op, statement: &Syntax) -> Result<Value> {
        let refusal = || {
            outside(format!("a `{}` that is not over one variable in a set of numbers", op.ascii()))
        };
        let (pattern, body) = statement.operands(Op::Colon).ok_or_else(refusal)?;
        let (name, set) = pattern
            .operands(Op::In)
            .and_then(|(name, set)| Some((name.as_name()?, set)))
            .ok_or_else(refusal)?;
        let variable = self.fresh(name, false);
        self.stack.push(self.read(variable));
        self.formula(set).and_then(|()| self.operator(Op::In))?;
        let guard = self.pop_truth("a quantifier")?;
        let (command, Value::Truth(claim)) =
            self.apart(body, vec![(name, Binding::Fixed(self.read(variable)))])?
        else {
            return Err(refusal());
        };
        self.defined_throughout(variable, &guard, &command)?;
        let claim = weakest(&command, &claim, false)?.ok_or_else(refusal)?;
        Ok(Value::Truth(match op {
            Op::ForAll => {
                Connective::Implies.join(&guard, &claim).quantified(Quantifier::ForAll, variable)
            }
            _ => Connective::And.join(&guard, &claim).quantified(Quantifier::Exists, variable),
        }))
    }

    fn series(&mut self, is_sum: bool, [from, to, body]: [&Syntax; 3], index: Name) -> Result<()> {
        self.formula(from).and_then(|()| self.formula(to))?;
        let (to, from) =
            (self.pop_number("a sum or a product")?, self.pop_number("a sum or a product")?);
        self.lenient_steps += 1;
        let is_in_order = Comparison::AtMost.of(&from, &to.plus(&Term::number(1)));
        for claim in [from.is_in("Integer"), to.is_in("Integer"), is_in_order] {
            self.assert(claim, Duty::Domain);
        }
        let variable = self.fresh(index, false);
        let own = Term::Free(variable);
        let body =
            match self.apart(body, vec![(index, Binding::Fixed(Value::Number(own.clone())))])? {
                (command, Value::Number(body)) if command.assigned().is_empty() => {
                    let range = vec![
                        own.is_in("Integer"),
                        Comparison::AtMost.of(&from, &own),
                        Comparison::AtMost.of(&own, &to),
                    ];
                    self.defined_throughout(variable, &Formula::all(range), &command)?;
                    body
                }
                _ => return Err(outside("a sum or a product of anything but a plain formula")),
            };
        self.stack.push(Value::Number(Term::series(is_sum, [&from, &to, &body], variable, index)));
        Ok(())
    }

    fn formula_call(&mut self, tree: &Syntax) -> Result<()> {
        let (name, arguments) =
            tree.as_call().ok_or_else(|| outside("a call of anything but a name"))?;
        let (definition, is_held) = (self.surroundings.definition(name), self.held(name).is_some());
        self.constants.push(name);
        if let (None, false, [from, to, body, index]) = (&definition, is_held, arguments)
            && let Some(index) =
                index.as_name().filter(|_| name.spells("sum") || name.spells("product"))
        {
            return self.series(name.spells("sum"), [from, to, body], index);
        }
        let depth = self.stack.len();
        arguments.iter().try_for_each(|argument| self.formula(argument))?;
        let function = definition
            .as_ref()
            .and_then(Lambda::new)
            .filter(|it| it.parameters().len() == arguments.len());
        let is_folded =
            arguments.len() > 2 && ["min", "max", "gcd"].iter().any(|word| name.spells(word));
        match (function, self.surroundings.program(name)) {
            _ if is_held && arguments.len() == 1 => {
                self.formula(&Tree::name(name)).and_then(|()| self.operator(Op::Times))?
            }
            _ if is_held => return Err(outside(format!("a call of the variable `{name}`"))),
            (Some(_), _) if self.recurs(name)? => {}
            (Some(function), _) => self.apply(&function, Some(name))?,
            (_, Some(program)) => {
                // What lies below the arguments is no part of the stack that the calculator has during the call.
                let below: Vec<Value> = self.stack.drain(..depth).collect();
                let (globals, older) = (self.globals.len(), self.taken.len());
                let command = self.collect(&mut |it| it.call(name, &program))?;
                if self.globals.len() > globals
                    || command.assigned().iter().any(|it| self.taken[..older].contains(it))
                {
                    return Err(outside(format!(
                        "a call in a formula of `{name}`, which stores in a global,"
                    )));
                }
                self.commands.push(command);
                let results = std::mem::replace(&mut self.stack, below);
                self.stack.push(match <[Value; 1]>::try_from(results) {
                    Ok([only]) => only,
                    Err(results) if results.is_empty() => {
                        return Err(outside(format!(
                            "a call in a formula of `{name}`, which leaves nothing,"
                        )));
                    }
                    Err(results) => Value::Tuple(results),
                });
            }
            _ if definition.is_none() && is_folded => {
                (1..arguments.len()).try_for_each(|_| self.function(name))?
            }
            _ if definition.is_none() && arity(name).is_none_or(|it| it == arguments.len()) => {
                self.function(name)?
            }
            _ => return Err(outside(format!("this call of `{name}`"))),
        }
        Ok(())
    }

    /// Applies a function to the top of the stack.
    pub fn apply(&mut self, function: &Lambda, name: Option<Name>) -> Result<()> {
        let (parameters, arguments) =
            (function.parameters(), self.take(function.parameters().len())?);
        let names = parameters.iter().map(|it| it.0).zip(arguments.into_iter().map(Binding::Fixed));
        self.calls.push(name);
        let outcome = self.scoped(names.collect(), true, &mut |it| {
            for (name, set) in parameters {
                if let Some(set) = set {
                    it.formula(&Tree::infix(Op::In, Tree::name(*name), set.clone()))?;
                    let claim = it.pop_truth("a type")?;
                    it.assert(claim, Duty::Domain);
                }
            }
            it.formula(function.body())
        });
        self.calls.pop();
        outcome
    }
}

/// Pairs a name, or a tuple of names, with a value.
fn matched(pattern: &Syntax, value: Value) -> Result<Vec<(Name, Value)>> {
    match (pattern.node(), value) {
        (Node::Name(name), value) => Ok(vec![(*name, value)]),
        (Node::List(Bracket::Tuple, names), Value::Tuple(values))
            if names.len() == values.len() =>
        {
            let parts = names.iter().zip(values).map(|(name, value)| matched(name, value));
            Ok(parts.collect::<Result<Vec<_>>>()?.concat())
        }
        _ => Err(outside("a definition of anything but a name or a tuple of names")),
    }
}
