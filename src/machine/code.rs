//! Programs and control structures, compiled once into instructions with jumps.

use std::sync::{Arc, OnceLock};

use super::quick::Quick;
use super::term::Term;
use super::{Entry, Machine};
use crate::math::Name;
use crate::math::number::Number;
use crate::object::{Object, Program, Syntax};
use crate::syntax::{
    self, Body, Clause, Literal, NoNames, Span, Statement, Structure, Token, TokenKind,
};

/// A tag of its own is quicker to dispatch on than one folded into the objects.
#[repr(u8)]
pub(super) enum Instruction {
    Push(Object),
    /// Pushes a program that mentions the locals around it.
    PushReaching(Program),
    /// A local of this code, by its place among them.
    Local(usize),
    /// Any other name, with the word that it is unless the user has hidden that.
    Name(Name, Option<&'static Entry>, Sequel),
    /// A formula is read when it first runs, as only then is it known which names hold functions.
    Formula(Arc<str>, OnceLock<Box<Read>>, Sequel),
    /// Does the `'name' sto` that follows it at once, unless `sto` has been given another meaning.
    Store(Name, Object, &'static Entry),
    /// Does the instructions that follow it at once, if their operands are small integers.
    Fused(Fused),
    Jump(usize),
    JumpUnless(usize),
    /// Takes a value from the stack for each name.
    Bind(Box<[Name]>),
    Unbind(usize),
    /// Advances the counter in the last local but one, whose limit is in the last, and jumps unless it is past that.
    Count {
        has_step: bool,
        body: usize,
    },
    /// Runs the instructions up to `end`, and jumps to `handler` if they fail.
    Trap {
        end: usize,
        handler: usize,
    },
}

/// What is done with the value of an instruction straight away.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sequel {
    Unknown,
    Rounded,
    /// Rounded to an integer.
    MadeWhole,
    /// The next instruction is a `Store`.
    Stored,
}

pub(super) struct Read {
    pub tree: Syntax,
    pub term: Term,
    pub can_round_early: bool,
}

/// `left right word`, where each operand is a local or a literal. Without `left`, the top of the stack stands in.
pub(super) struct Fused {
    pub left: Option<Operand>,
    pub right: Operand,
    pub quick: Quick,
    pub entry: &'static Entry,
    /// Whether the word has a name that a variable may have.
    pub can_be_hidden: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Local(usize),
    Literal(i64),
}

#[derive(Default)]
pub struct Code {
    pub(super) instructions: Vec<Instruction>,
    pub(super) spans: Vec<Span>,
}

/// What a loop calls its counter and its limit where they have no name. Nobody can type these.
const UNNAMED: [&str; 2] = ["(counter)", "(limit)"];

impl Code {
    pub(super) fn compile(statements: &[Statement], machine: &Machine) -> Self {
        let mut compiler = Compiler { code: Self::default(), scope: Vec::new(), machine };
        compiler.body(statements);
        compiler.code
    }
}

struct Compiler<'a> {
    code: Code,
    scope: Vec<Name>,
    machine: &'a Machine,
}

impl Compiler<'_> {
    fn here(&self) -> usize {
        self.code.instructions.len()
    }

    fn emit(&mut self, instruction: Instruction, span: &Span) -> usize {
        self.code.instructions.push(instruction);
        self.code.spans.push(span.clone());
        self.here() - 1
    }

    /// Makes an earlier jump lead to the next instruction.
    fn land(&mut self, jump: usize) {
        let here = self.here();
        if let Instruction::Jump(target) | Instruction::JumpUnless(target) =
            &mut self.code.instructions[jump]
        {
            *target = here;
        }
    }

    fn body(&mut self, statements: &[Statement]) {
        let mut fused_until = 0;
        for (place, statement) in statements.iter().enumerate() {
            if let Some(fused) =
                (place >= fused_until).then(|| self.fused(&statements[place..])).flatten()
            {
                fused_until = place + 2 + usize::from(fused.left.is_some());
                self.emit(Instruction::Fused(fused), statement.span());
            }
            if let Some(store) = self.store(&statements[place..]) {
                self.emit(store, statement.span());
            }
            match statement {
                Statement::Token(token) => self.token(token, self.sequel(&statements[place + 1..])),
                Statement::Structure(structure, span) => self.structure(structure, span),
            }
        }
    }

    /// The word that a statement is, unless a local hides it.
    fn word(&self, statement: Option<&Statement>) -> Option<&'static Entry> {
        let Statement::Token(Token { kind: TokenKind::Name(name), .. }) = statement? else {
            return None;
        };
        self.machine
            .registry
            .find(*name)
            .filter(|it| it.name == *name && !self.scope.contains(name))
    }

    fn store(&self, statements: &[Statement]) -> Option<Instruction> {
        let Statement::Token(Token { kind: TokenKind::Formula(text), .. }) = statements.first()?
        else {
            return None;
        };
        let quoted = text.strip_prefix('\'')?.strip_suffix('\'')?;
        let entry = self.word(statements.get(1)).filter(|entry| entry.name.spells("sto"))?;
        let tree = syntax::parse(quoted, &NoNames).ok()?;
        Some(Instruction::Store(tree.as_name()?, Object::quoted(tree).ok()?, entry))
    }

    fn sequel(&self, statements: &[Statement]) -> Sequel {
        match self.word(statements.first()).and_then(|entry| entry.quick) {
            Some(Quick::Decimal) => Sequel::Rounded,
            Some(quick) if quick.rounds() => Sequel::MadeWhole,
            _ if self.store(statements).is_some() => Sequel::Stored,
            _ => Sequel::Unknown,
        }
    }

    fn fused(&self, statements: &[Statement]) -> Option<Fused> {
        let kind = |place: usize| {
            if let Some(Statement::Token(token)) = statements.get(place) {
                Some(&token.kind)
            } else {
                None
            }
        };
        let operand = |place| match kind(place)? {
            TokenKind::Literal(Literal::Number(Number::Integer(n))) => n.to().map(Operand::Literal),
            TokenKind::Name(name) => {
                self.scope.iter().rposition(|local| local == name).map(Operand::Local)
            }
            _ => None,
        };
        let (left, right, word) = match (operand(0)?, operand(1)) {
            (left, Some(right)) => (Some(left), right, 2),
            (right, None) => (None, right, 1),
        };
        let entry = self.word(statements.get(word))?;
        let quick = entry.quick.filter(|quick| quick.takes_machine_integers())?;
        let can_be_hidden = syntax::is_name(entry.name.as_str());
        Some(Fused { left, right, quick, entry, can_be_hidden })
    }

    fn token(&mut self, Token { kind, span }: &Token, sequel: Sequel) {
        let instruction = match kind {
            TokenKind::Literal(Literal::Program(body))
                if self.scope.iter().any(|name| body.contains(name.as_str())) =>
            {
                Instruction::PushReaching(Program::new(body.clone()))
            }
            TokenKind::Literal(literal) => Instruction::Push(literal.clone().into()),
            TokenKind::Formula(text) => Instruction::Formula(text.clone(), OnceLock::new(), sequel),
            TokenKind::Name(name) => match self.scope.iter().rposition(|local| local == name) {
                Some(place) => Instruction::Local(place),
                None => {
                    let entry = self.machine.registry.find(*name);
                    Instruction::Name(*name, entry.filter(|entry| !entry.is_noun()), sequel)
                }
            },
        };
        self.emit(instruction, span);
    }

    /// The test, and a jump that is taken if it fails.
    fn test(&mut self, test: &Clause, target: usize) -> usize {
        self.body(&test.body);
        self.emit(Instruction::JumpUnless(target), &test.end)
    }

    fn scoped(&mut self, names: &[Name], span: &Span, inside: impl FnOnce(&mut Self)) {
        self.emit(Instruction::Bind(names.into()), span);
        self.scope.extend(names);
        inside(self);
        self.scope.truncate(self.scope.len() - names.len());
        self.emit(Instruction::Unbind(names.len()), span);
    }

    fn choice(&mut self, branches: &[(Clause, Body)], otherwise: &Body) {
        let mut exits = Vec::new();
        for (test, body) in branches {
            let skip = self.test(test, 0);
            self.body(body);
            exits.push(self.emit(Instruction::Jump(0), &test.end));
            self.land(skip);
        }
        self.body(otherwise);
        exits.into_iter().for_each(|exit| self.land(exit));
    }

    fn structure(&mut self, structure: &Structure, span: &Span) {
        let start = self.here();
        match structure {
            Structure::Choice { branches, otherwise } => self.choice(branches, otherwise),
            Structure::Trap { attempt, handler, otherwise } => {
                self.emit(Instruction::Jump(0), span);
                self.body(attempt);
                let end = self.here();
                self.body(otherwise);
                let exit = self.emit(Instruction::Jump(0), span);
                self.code.instructions[start] = Instruction::Trap { end, handler: self.here() };
                self.body(handler);
                self.land(exit);
            }
            Structure::Count { counter, body, has_step } => {
                self.scoped(
                    &[counter.unwrap_or_else(|| UNNAMED[0].into()), UNNAMED[1].into()],
                    span,
                    |compiler| {
                        compiler.body(&body.body);
                        compiler.emit(
                            Instruction::Count { has_step: *has_step, body: start + 1 },
                            &body.end,
                        );
                    },
                );
            }
            Structure::While { test, body } => {
                let exit = self.test(test, 0);
                self.body(body);
                self.emit(Instruction::Jump(start), span);
                self.land(exit);
            }
            Structure::Until { body, test } => {
                self.body(body);
                self.test(test, start);
            }
            Structure::Locals { names, body } => {
                self.scoped(names, span, |compiler| compiler.body(body))
            }
        }
    }
}
