//! The words that can be verified, on a stack of terms.

use super::executor::{Binding, Executor, Value, outside};
use super::vocabulary::{COMMANDS, COUNTED, SETS, SHUFFLES, among, arity};
use crate::math::expr::functions::Function;
use crate::math::logic::{Comparison, Connective, Duty, Formula, Operation, Symbol, Term};
use crate::math::{Name, Result};
use crate::object::{Lambda, Object};
use crate::syntax::{LAST_VARIANT, Meaning, Op, Position, Vocabulary};

impl Vocabulary for Executor<'_> {
    fn meaning(&self, name: Name) -> Meaning {
        match self.held(name) {
            Some(Value::Number(_)) => Meaning::Number,
            Some(_) => Meaning::Unknown,
            None => match self.surroundings.definition(name) {
                Some(tree)
                    if tree.operands(Op::MapsTo).is_some()
                        || self.surroundings.program(name).is_some() =>
                {
                    Meaning::Function
                }
                Some(_) => Meaning::Number,
                None if self.arity(name).is_some() => Meaning::Function,
                None if among(&["pi", "e", "inf"], name).is_some() => Meaning::Number,
                None => Meaning::Unknown,
            },
        }
    }

    fn arity(&self, name: Name) -> Option<usize> {
        match self.surroundings.definition(name) {
            _ if self.held(name).is_some() => None,
            Some(tree) => Some(Lambda::new(&tree)?.parameters().len()),
            None => arity(name).or(among(&["sum", "product"], name).map(|_| 4)),
        }
    }

    fn is_defined(&self, name: Name) -> bool {
        self.held(name).is_some() || self.surroundings.definition(name).is_some()
    }
}

impl Executor<'_> {
    pub fn literal(object: &Object) -> Result<Value> {
        match object {
            Object::Number(number) if let Some(value) = number.as_rational() => {
                Ok(Value::Number(Term::number(value.into_owned())))
            }
            Object::Text(_) => Ok(Value::Text),
            Object::Program(program) => Ok(Value::Program(program.body().clone())),
            Object::Number(_) => Err(outside("a complex or an approximate number")),
            other => Err(outside(format!("a {}", other.noun()))),
        }
    }

    /// What a local holds, or a global that the program has stored in.
    pub fn held(&self, name: Name) -> Option<Value> {
        match self.local(name) {
            Some(Binding::Variable(variable)) => Some(self.read(*variable)),
            Some(Binding::Fixed(value)) => Some(value.clone()),
            None => self.globals.iter().find(|it| it.0 == name).map(|it| self.read(it.1)),
        }
    }

    /// What a name stands for in a formula, if it stands for anything.
    pub fn value_of(&mut self, name: Name) -> Result<Option<Value>> {
        if let Some(value) = self.held(name) {
            let is_certain = self.local(name).is_some() || self.stored.contains(&name);
            let is_ghost = self.local(name).is_none()
                && self.ghosts.as_ref().is_some_and(|all| all.contains(&name));
            return match is_certain && !is_ghost {
                true => Ok(Some(value)),
                false => Err(outside(format!(
                    "the global `{name}`, where it may not have been stored in yet,"
                ))),
            };
        }
        self.constants.push(name);
        let Some(tree) = self.surroundings.definition(name) else {
            return Ok(match among(&["true", "false", "pi", "e"], name) {
                Some(truth @ ("true" | "false")) => {
                    Some(Value::Truth(Formula::constant(truth == "true")))
                }
                Some(constant) => Some(Value::Number(Term::Free(constant.into()))),
                None => among(&SETS, name).map(|set| Value::Set(Term::Free(set.into()))),
            });
        };
        if tree.operands(Op::MapsTo).is_some() {
            return Ok(Some(Value::Quoted(tree)));
        }
        // The names in a stored formula are not looked up, so it must have none that could be.
        let is_fixed = |name: Name| {
            (arity(name).is_some() || among(&["true", "false", "pi", "e"], name).is_some())
                && self.surroundings.definition(name).is_none()
                && self.held(name).is_none()
        };
        if !tree.walk().filter_map(|part| part.as_name()).all(is_fixed) {
            return Err(outside(format!("`{name}`, which holds no number,")));
        }
        self.quoted.extend(tree.walk().filter_map(|part| part.as_name()));
        self.scoped(Vec::new(), true, &mut |it| it.formula(&tree))?;
        self.pop().map(Some)
    }

    /// A name as a token of a program.
    pub fn name(&mut self, name: Name) -> Result<()> {
        if self.held(name).is_none()
            && let Some(program) = self.surroundings.program(name)
        {
            return self.call(name, &program);
        }
        if let Some(value) = self.value_of(name)? {
            self.stack.push(value);
            return Ok(());
        }
        if let Some(&(_, count, kept)) = SHUFFLES.iter().find(|it| name.spells(it.0)) {
            let taken = self.take(count)?;
            self.stack.extend(kept.iter().map(|&place| taken[place].clone()));
            return Ok(());
        }
        let operator = [Position::Infix, Position::Prefix]
            .into_iter()
            .find_map(|it| Op::spelled(name.as_str(), it));
        match (among(&COUNTED, name), among(&COMMANDS, name), operator) {
            (Some(word), ..) => self.counted(word),
            (_, Some(word), _) => self.command(word),
            (.., Some(op)) if !op.is_assignment() => self.operator(op),
            _ => self.function(name),
        }
    }

    pub fn take(&mut self, count: usize) -> Result<Vec<Value>> {
        let mut values = (0..count).map(|_| self.pop()).collect::<Result<Vec<_>>>()?;
        values.reverse();
        Ok(values)
    }

    fn counted(&mut self, word: &str) -> Result<()> {
        let count = self
            .pop_number(&format!("`{word}`"))?
            .as_number()
            .and_then(|it| it.as_integer()?.to::<usize>());
        let count = count
            .filter(|&it| it > 0)
            .ok_or_else(|| outside(format!("`{word}` without a fixed positive count")))?;
        let mut taken = self.take(count)?;
        match word {
            "dupn" => taken.extend_from_within(..),
            "dropn" => taken.clear(),
            "roll" => taken.rotate_left(1),
            "rolld" => taken.rotate_right(1),
            _ => taken.extend_from_within(..1),
        }
        self.stack.extend(taken);
        Ok(())
    }

    fn pop_name(&mut self, word: &str) -> Result<Name> {
        match self.pop()? {
            Value::Quoted(tree)
                if let Some(name) = tree.as_name().filter(|&it| {
                    !crate::object::spells_constant(it) || self.local(it).is_some()
                }) =>
            {
                Ok(name)
            }
            _ => Err(outside(format!("`{word}` without a quoted name"))),
        }
    }

    fn command(&mut self, word: &str) -> Result<()> {
        match word {
            "sto" => {
                let (name, value) = (self.pop_name(word)?, self.pop()?);
                self.store(vec![(name, value)])?
            }
            "rcl" => {
                let name = self.pop_name(word)?;
                let value = if self.is_defined(name) { self.value_of(name)? } else { None };
                self.stack.push(
                    value.ok_or_else(|| {
                        outside(format!("`rcl` of `{name}`, which holds nothing,"))
                    })?,
                )
            }
            "eval" => match self.pop()? {
                Value::Program(_) if self.calls.len() > 50 => {
                    return Err(outside("a recursion through `eval`"));
                }
                Value::Program(text) => self.run(&text, None)?,
                Value::Quoted(tree) if let Some(function) = Lambda::new(&tree) => {
                    self.apply(&function, None)?
                }
                Value::Quoted(tree) => self.formula(&tree)?,
                value @ (Value::Number(_) | Value::Truth(_)) => self.stack.push(value),
                other => return Err(outside(format!("`eval` on {}", other.noun()))),
            },
            "error" => self.fail(),
            "variant" => self.variant()?,
            _ => {
                let claim = if word == "assert" {
                    self.pop_condition()?
                } else {
                    self.evaluate_top().and_then(|()| self.pop_truth("`invariant`"))?
                };
                self.assert(claim, if word == "assert" { Duty::Assertion } else { Duty::Invariant })
            }
        }
        Ok(())
    }

    /// It is not negative, and in a loop it is at least 1 less than it was the last time.
    fn variant(&mut self) -> Result<()> {
        self.evaluate_top()?;
        let (value, zero) = (self.pop_number("`variant`")?, Term::number(0));
        self.assert(Comparison::AtLeast.of(&value, &zero), Duty::Variant);
        self.variants.push(value.clone());
        let Some(Value::Number(last)) = self.held(LAST_VARIANT.into()) else { return Ok(()) };
        let has_fallen = Comparison::AtMost.of(&value, &last.minus(&Term::number(1)));
        self.assert(Comparison::AtLeast.of(&last, &zero).implying(&has_fallen), Duty::Variant);
        self.store(vec![(LAST_VARIANT.into(), Value::Number(value))])
    }

    pub fn operator(&mut self, op: Op) -> Result<()> {
        let taker = &format!("`{}`", op.ascii());
        let comparison = match op {
            Op::Less => Some(Comparison::Less),
            Op::LessEqual => Some(Comparison::AtMost),
            Op::Greater => Some(Comparison::Greater),
            Op::GreaterEqual => Some(Comparison::AtLeast),
            Op::Equal | Op::NotEqual if matches!(self.stack.last(), Some(Value::Number(_))) => {
                Some(Comparison::Equal)
            }
            _ => None,
        };
        let connective = match op {
            Op::And => Some(Connective::And),
            Op::Or => Some(Connective::Or),
            Op::Implies => Some(Connective::Implies),
            Op::Xor => Some(Connective::Xor),
            Op::Iff | Op::Equal | Op::NotEqual => Some(Connective::Iff),
            _ => None,
        };
        let truth = match (op, comparison, connective) {
            (_, Some(comparison), _) => {
                let (right, left) = (self.pop_number(taker)?, self.pop_number(taker)?);
                comparison.of(&left, &right)
            }
            (_, _, Some(connective)) => {
                let (right, left) = (self.pop_truth(taker)?, self.pop_truth(taker)?);
                connective.join(&left, &right)
            }
            (Op::Not, ..) => !&self.pop_truth(taker)?,
            (Op::In | Op::NotIn, ..) => match (self.pop()?, self.pop()?) {
                (Value::Set(set), Value::Truth(_)) if set.spells("Boolean") => {
                    Formula::constant(true)
                }
                (Value::Set(set), Value::Number(member)) if !set.spells("Boolean") => {
                    member.membership(&set).unwrap_or_else(|| member.belongs_to(&set))
                }
                (set, member) => {
                    return Err(outside(format!(
                        "{taker} on {} and {}",
                        member.noun(),
                        set.noun()
                    )));
                }
            },
            _ if arity(op.word()).is_some() => return self.function(op.word()),
            _ => return Err(outside(taker)),
        };
        // Where a side has no value it is `undefined`, and the run goes on.
        self.lenient_steps += 1;
        self.stack.push(Value::Truth(truth.signed(!matches!(op, Op::NotEqual | Op::NotIn))));
        Ok(())
    }

    /// A function of numbers, whose arguments must be in its domain.
    pub fn function(&mut self, name: Name) -> Result<()> {
        let (taker, mut arguments) = (format!("`{name}`"), Vec::new());
        let count = arity(name).ok_or_else(|| outside(&taker))?;
        for _ in 0..count {
            arguments.insert(0, self.pop_number(&taker)?);
        }
        let term = match Operation::named(name, count) {
            Some(operation) => operation.of(&arguments.iter().collect::<Vec<_>>()),
            None if name.spells("sq") => Operation::Power.of(&[&arguments[0], &Term::number(2)]),
            None if name.spells("chs") => Operation::Negate.of(&[&arguments[0]]),
            None => Term::Apply(
                Symbol::Name(Function::named(name).map_or("exp", Function::name).into()),
                arguments.clone().into(),
            ),
        };
        self.assert(term.requirement(), Duty::Domain);
        self.lenient_steps += usize::from(!term.has_exact_requirement());
        if matches!(term.operation(), Some(Operation::Gcd | Operation::Fibonacci)) {
            self.assert(
                Formula::all(arguments.iter().map(|it| it.is_in("Integer")).collect()),
                Duty::Domain,
            );
        }
        self.stack.push(Value::Number(term));
        Ok(())
    }
}
