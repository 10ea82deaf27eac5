//! Running compiled code.

use std::cmp::Ordering;
use std::ops::Range;
use std::ptr;
use std::sync::Arc;

use super::code::{Code, Fused, Instruction, Operand, Read, Sequel};
use super::quick::{Quick, small, small_object};
use super::term::Term;
use super::{Entry, Error, Machine, Result, counted};
use crate::budget;
use crate::math::Name;
use crate::math::number::{Integer, Number};
use crate::object::{Object, Program, Truth};
use crate::syntax::{self, Reader, Span, Statement, with_variants};

/// Is called before each step of a program, with the program's text and the place in it. An error ends the run.
pub type Tracer = Arc<dyn Fn(&Machine, &str, &Span) -> Result<()> + Send + Sync>;

/// One run of a piece of code.
struct Run<'a> {
    code: &'a Code,
    source: &'a str,
    /// Where the code's own locals begin.
    base: usize,
}

impl Machine {
    /// The program's code, or what is wrong with its structures.
    pub(super) fn compiled<'a>(&self, program: &'a Program) -> Result<&'a Code, syntax::Error> {
        let compile = |body: &str| {
            Reader::new(body)
                .rest(self)
                .map(|statements| Code::compile(&with_variants(statements), self))
        };
        match program.compiled(compile) {
            Some(Ok(code)) => Ok(code),
            Some(Err(error)) => Err(error.clone()),
            None => Err(syntax::Error::new(0..0, "the program cannot be compiled")),
        }
    }

    pub fn run_program(&mut self, program: &Program, name: Option<Name>) -> Result<()> {
        self.in_call(name, |machine| {
            let code = machine.compiled(program)?;
            machine.frame = machine.frame.min(program.reach().unwrap_or(usize::MAX));
            machine.run_code(code, program.body())
        })
    }

    pub(super) fn run_structure(&mut self, structure: &Statement) -> Result<()> {
        self.structure_depth += 1;
        let outcome =
            self.run_code(&Code::compile(&with_variants(vec![structure.clone()]), self), "");
        self.structure_depth -= 1;
        outcome
    }

    #[inline(always)]
    fn run_code(&mut self, code: &Code, source: &str) -> Result<()> {
        let run = &Run { code, source, base: self.locals.len() };
        let outcome = self.execute(run, 0..code.instructions.len());
        if outcome.is_err() {
            self.locals.truncate(run.base);
        }
        outcome
    }

    fn execute(&mut self, run: &Run, range: Range<usize>) -> Result<()> {
        let (mut next, is_traced) = (range.start, self.tracer.is_some());
        let instructions = &run.code.instructions[..range.end];
        while let Some(instruction) = instructions.get(next) {
            let place = next;
            next += 1;
            if is_traced {
                self.report_step(run, place)?;
            }
            if let Err(error) = self.step(run, instruction, &mut next) {
                return Err(error.at(&run.code.spans[place]));
            }
        }
        Ok(())
    }

    #[cold]
    fn report_step(&self, run: &Run, place: usize) -> Result<()> {
        let is_silent = matches!(
            run.code.instructions[place],
            Instruction::Jump(_)
                | Instruction::Unbind(_)
                | Instruction::Fused(_)
                | Instruction::Store(..)
        );
        self.tracer
            .iter()
            .filter(|_| !is_silent && !run.source.is_empty())
            .try_for_each(|trace| trace(self, run.source, &run.code.spans[place]))
    }

    #[inline(always)]
    fn step(&mut self, run: &Run, instruction: &Instruction, next: &mut usize) -> Result<()> {
        match instruction {
            Instruction::Push(object) => self.stack.push_copy(object)?,
            Instruction::PushReaching(program) => {
                self.stack.push(Object::Program(program.reaching(self.frame)))?
            }
            Instruction::Local(place) => match &self.locals[run.base + place] {
                (name, Object::Program(program)) => {
                    self.run_program(&program.clone(), Some(*name))?
                }
                (_, value) => self.stack.push_copy(value)?,
            },
            // Locals from outside this code, variables and overloads can all hide a word.
            Instruction::Name(name, entry, sequel) => match (entry, self.variables.get(*name)) {
                _ if self.frame < run.base && self.local(*name).is_some()
                    || self.variables.is_extended(*name) =>
                {
                    self.run_name(*name)?
                }
                // A recursive call has its code at hand.
                (_, Some(Object::Program(program)))
                    if ptr::eq(program.body().as_ref(), run.source)
                        && program.reach().is_none() =>
                {
                    self.in_call(
                        Some(*name),
                        #[inline(always)]
                        |machine| machine.run_code(run.code, run.source),
                    )?;
                }
                (_, Some(Object::Program(program))) => {
                    self.run_program(&program.clone(), Some(*name))?
                }
                (_, Some(value)) => self.stack.push_copy(value)?,
                (Some(entry), None) => match (entry.moves, self.quick(entry)) {
                    (Some(step), _) if !self.is_plodding() && self.move_quickly(step, entry) => {}
                    (_, Some(quick)) if *sequel == Sequel::Unknown => {
                        if !self.run_quickly(quick, entry, None) {
                            self.run_declined(entry)?;
                        }
                    }
                    (_, Some(quick)) => self.run_with_sequel(run, quick, entry, *sequel, *next)?,
                    _ => self.run_word(entry)?,
                },
                (None, None) => self.run_name(*name)?,
            },
            Instruction::Formula(text, read, sequel) => match read.get() {
                Some(read) => self.run_read(run, read, *sequel)?,
                None if self.variables.operator_named(text).is_some() => {
                    self.run_name(Name::new(text))?
                }
                None => {
                    let first = self.read_formula(text, run.base)?;
                    self.run_read(run, read.get_or_init(|| first), *sequel)?;
                }
            },
            Instruction::Store(name, quoted, entry) => {
                if self.can_store(run, entry, *name)
                    && let Some(value) = self.stack.pop()
                {
                    self.memory.note_command(entry, [value.clone(), quoted.clone()]);
                    self.assign(*name, value);
                    *next += 2;
                }
            }
            Instruction::Fused(fused) => self.run_fused(run, fused, next)?,
            Instruction::Jump(target) => {
                budget::poll()?;
                *next = *target;
            }
            Instruction::JumpUnless(target) => {
                if !self.take_condition()? {
                    budget::poll()?;
                    *next = *target;
                }
            }
            Instruction::Bind(names) => self.bind(names)?,
            Instruction::Unbind(count) => {
                for _ in 0..*count {
                    match self.locals.last().and_then(|(_, value)| small(value)) {
                        Some(_) => std::mem::forget(self.locals.pop()),
                        None => drop(self.locals.pop()),
                    }
                }
            }
            Instruction::Count { has_step, body } => {
                budget::poll()?;
                if self.count(*has_step)? {
                    *next = *body;
                }
            }
            Instruction::Trap { end, handler } => {
                *next = if self.attempt(run, *next..*end)? { *end } else { *handler }
            }
        }
        Ok(())
    }

    /// Whether a name of the user's hides a word of this code.
    #[inline(always)]
    fn is_hidden(&self, run: &Run, entry: &Entry) -> bool {
        self.variables.get(entry.name).is_some()
            || self.frame < run.base && self.local(entry.name).is_some()
    }

    /// Whether `sto` does no more than store.
    #[inline(always)]
    fn can_store(&self, run: &Run, entry: &Entry, name: Name) -> bool {
        self.tracer.is_none()
            && self.may_cut_short(entry)
            && !self.is_hidden(run, entry)
            && !self.variables.assumptions().iter().any(|fact| fact.mentions(name))
    }

    fn run_declined(&mut self, entry: &'static Entry) -> Result<()> {
        match entry.variable.is_none() && self.stack.depth() >= entry.arity {
            true => self.run_by_overloads(entry),
            false => self.run_word(entry),
        }
    }

    /// Runs a word of the kernel whose value the instruction at `next` will store or round.
    #[inline(never)]
    fn run_with_sequel(
        &mut self,
        run: &Run,
        quick: Quick,
        entry: &'static Entry,
        sequel: Sequel,
        next: usize,
    ) -> Result<()> {
        let is_rounded =
            sequel == Sequel::Rounded || sequel == Sequel::MadeWhole && quick.is_irrational();
        if is_rounded
            && let Some(Instruction::Name(_, Some(rounding), _)) = run.code.instructions.get(next)
            && !self.is_hidden(run, rounding)
            && self.may_cut_short(rounding)
            && self.run_to_be_rounded(entry)?
        {
            return Ok(());
        }
        let target = match run.code.instructions.get(next) {
            Some(Instruction::Store(name, _, store)) if self.can_store(run, store, *name) => {
                Some(*name)
            }
            _ => None,
        };
        if self.run_quickly(quick, entry, target) { Ok(()) } else { self.run_declined(entry) }
    }

    #[cold]
    fn read_formula(&self, text: &str, base: usize) -> Result<Box<Read>> {
        let tree = self.parse(text).map_err(|error| Error::sentence(error.message))?;
        let scope: Vec<Name> = self.locals[base..].iter().map(|(name, _)| *name).collect();
        let (term, can_round_early) =
            (Term::compile(&tree, &scope, self), self.can_round_early(&tree));
        Ok(Box::new(Read { tree, term, can_round_early }))
    }

    #[inline(never)]
    fn run_read(&mut self, run: &Run, read: &Read, sequel: Sequel) -> Result<()> {
        let mut evaluate =
            |machine: &mut Self| machine.evaluate_term(&read.term, &read.tree, run.base);
        let value = match sequel == Sequel::Rounded && read.can_round_early && self.is_num_plain() {
            true => self.about_to_round(&mut evaluate)?,
            false => evaluate(self)?,
        };
        self.push_value_of(&read.tree, value)
    }

    /// Skips the instructions that it has done, and none if it declines.
    #[inline(always)]
    fn run_fused(
        &mut self,
        run: &Run,
        &Fused { left, right, quick, entry, can_be_hidden }: &Fused,
        next: &mut usize,
    ) -> Result<()> {
        let value = |operand| match operand {
            Operand::Local(place) => small(&self.locals[run.base + place].1),
            Operand::Literal(n) => Some(n),
        };
        let (a, b) =
            (left.map_or_else(|| self.stack.fresh().last().and_then(small), value), value(right));
        let Some((a, b)) = a.zip(b).filter(|_| {
            self.tracer.is_none()
                && self.may_cut_short(entry)
                && !(can_be_hidden && self.is_hidden(run, entry))
        }) else {
            return Ok(());
        };
        let after = *next + 2 + usize::from(left.is_some());
        match (quick.arithmetic(a, b), self.stack.fresh().last_mut().filter(|_| left.is_none())) {
            (Some(n), Some(Object::Number(Number::Integer(Integer::Small(top))))) => {
                (*top, *next) = (n, after)
            }
            (Some(n), _) => self.stack.push_small(n).map(|()| *next = after)?,
            (None, _) => {
                let Some(holds) = quick.comparison(a, b) else { return Ok(()) };
                if left.is_none() {
                    self.stack.forget_top();
                }
                *next = match run.code.instructions.get(after) {
                    // A jump back must poll, so it is left to its own instruction.
                    Some(&Instruction::JumpUnless(target)) if target > after => {
                        if holds {
                            after + 1
                        } else {
                            target
                        }
                    }
                    _ => self.stack.push(holds.into()).map(|()| after)?,
                };
            }
        }
        self.memory.note_small(entry, a, b);
        Ok(())
    }

    #[inline(always)]
    fn take_condition(&mut self) -> Result<bool> {
        if let Some(&Object::Truth(truth @ (Truth::True | Truth::False))) =
            self.stack.objects().last()
        {
            self.stack.forget_top();
            return Ok(truth == Truth::True);
        }
        match self.stack.pop() {
            Some(condition) if let Some(n) = small(&condition) => Ok(n != 0),
            Some(condition) => self.decide(&condition),
            None => Err(Error::sentence("this needs a condition, but the stack is empty")),
        }
    }

    /// Whether a condition holds, where an open one will not do. A formula is evaluated first, as on the HP-48.
    pub fn decide(&mut self, condition: &Object) -> Result<bool> {
        let value = condition
            .as_formula()
            .map_or_else(|| Ok(condition.clone()), |formula| self.evaluate_formula(formula))?;
        self.holds(&value)?.ok_or_else(|| {
            Error::sentence(format!(
                "the condition {} is neither true nor false, as it depends on a symbol",
                self.show(value)
            ))
        })
    }

    #[inline(always)]
    fn bind(&mut self, names: &[Name]) -> Result<()> {
        if self.stack.depth() < names.len() {
            return Err(Error::sentence(format!(
                "this needs {}, but the stack has {}",
                counted(names.len(), "object"),
                self.stack.depth()
            )));
        }
        let start = self.locals.len();
        for &name in names.iter().rev() {
            match self.stack.objects().last().and_then(small) {
                Some(n) if self.locals.len() < self.locals.capacity() => {
                    self.locals.push((name, small_object(n)));
                    self.stack.forget_top();
                }
                _ => self.locals.extend(self.stack.pop().map(|value| (name, value))),
            }
        }
        if names.len() > 1 {
            self.locals[start..].reverse();
        }
        Ok(())
    }

    /// Advances a loop's counter, and tells whether the loop goes on.
    #[inline(always)]
    fn count(&mut self, has_step: bool) -> Result<bool> {
        let size = if has_step { self.stack.objects().last().and_then(small) } else { Some(1) };
        if let [.., (_, Object::Number(Number::Integer(Integer::Small(counter)))), (_, limit)] =
            self.locals.as_mut_slice()
            && let (Some(limit), Some(size)) = (small(limit), size)
            && let Some(then) = counter.checked_add(size)
        {
            *counter = then;
            if has_step {
                self.stack.forget_top();
            }
            return Ok(if size < 0 { then >= limit } else { then <= limit });
        }
        let step = if has_step { self.stack.pop() } else { Some(small_object(1)) };
        let step = step.ok_or_else(|| {
            Error::sentence("`step` needs the size of the step, but the stack is empty")
        })?;
        self.count_slowly(step)
    }

    #[cold]
    fn count_slowly(&mut self, step: Object) -> Result<bool> {
        let place = self.locals.len() - 2;
        let (counter, limit) = (self.locals[place].1.clone(), self.locals[place + 1].1.clone());
        if let Some(odd) = [&counter, &limit, &step]
            .into_iter()
            .find(|part| !matches!(part.expr(self.angle()), Ok(Some(expr)) if expr.is_constant()))
        {
            return Err(Error::sentence(format!(
                "a loop counts with real numbers, but got {}",
                self.describe(odd)
            )));
        }
        let is_down = step.expr(self.angle())?.map(|step| step.sign()).transpose()?.flatten()
            == Some(Ordering::Less);
        self.locals[place].1 = self.compute("+", [counter, step])?;
        Ok(self
            .compute(if is_down { ">=" } else { "<=" }, [self.locals[place].1.clone(), limit])?
            == true.into())
    }

    /// Whether the instructions ran without an error. If not, the stack is as it was before them.
    fn attempt(&mut self, run: &Run, range: Range<usize>) -> Result<bool> {
        budget::descend()?;
        let (outer, locals) = (self.stack.seal(), self.locals.len());
        let outcome = self.execute(run, range).map_err(|error| self.kernel.haste.blame(error));
        if outcome.as_ref().is_err_and(Error::can_be_caught) {
            let change = self.stack.seal();
            self.stack.revert(change);
            self.locals.truncate(locals);
        }
        self.stack.resume(outer);
        match outcome {
            Err(error) if error.can_be_caught() => {
                self.caught = Some(error);
                Ok(false)
            }
            outcome => outcome.map(|()| true),
        }
    }
}
