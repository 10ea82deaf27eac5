//! Hoare's triples as formulas: `hoare(x > 0, (y := x, while(y > 0, y := y - 1)), y = 0)`.
//!
//! A triple is a formula and holds formulas, so this and the writer of those call each other.

use super::Reader;
use super::writing::{term_tree, tree};
use crate::budget::{self, Stop};
use crate::math::logic::{Action, Command, Formula, Note, Term, Triple};
use crate::math::{Error, Name, Result};
use crate::object::{Object, Syntax, triple};
use crate::syntax::{Bracket, Node, Op, Tree};

impl Reader {
    /// `None` if the call is a relation like any other.
    pub(super) fn triple(&mut self, tree: &Syntax) -> Result<Option<Formula>> {
        let Some((_, [pre, middle, post, rest @ ..])) =
            tree.as_call().filter(|call| call.0.as_str() == "hoare")
        else {
            return Ok(None);
        };
        if matches!(middle.as_leaf(), Some(Object::Program(_))) {
            return Ok(Some(triple::read(tree)?.specification().statement()));
        }
        let is_command = |part: &Syntax| {
            part.operands(Op::Assign).is_some()
                || part.as_name().is_some_and(|name| name.as_str() == "skip")
                || part.as_call().is_some_and(|call| {
                    ["assert", "choose", "if", "while", "loop"].contains(&call.0.as_str())
                })
        };
        if !rest.is_empty() || !middle.entries().first().is_some_and(is_command) {
            return Ok(None);
        }
        let mut own = Self::exact();
        let (pre, command, post) =
            (own.statement(pre)?, own.command(middle)?, own.statement(post)?);
        Ok(Some(Triple { pre, command, post }.statement()))
    }

    fn command(&mut self, tree: &Syntax) -> Result<Command> {
        budget::descend()?;
        let skip = Command::sequence(&[]);
        let action = match (tree.node(), tree.as_call().map(|(name, parts)| (name.as_str(), parts)))
        {
            (Node::Name(name), _) if name.as_str() == "skip" => return Ok(skip),
            (Node::List(Bracket::Tuple, steps), _) => {
                return Ok(Command::sequence(
                    &steps.iter().map(|it| self.command(it)).collect::<Result<Vec<_>>>()?,
                ));
            }
            (Node::Infix(Op::Assign, left, right), _)
                if left.entries().len() == right.entries().len() =>
            {
                Action::Assign(
                    variables(left)?
                        .into_iter()
                        .zip(self.terms(right.entries())?.iter().cloned())
                        .collect(),
                )
            }
            (_, Some(("assert", [claim]))) => Action::Assert(self.statement(claim)?),
            (_, Some(("choose", [names, known]))) => {
                Action::Choose(variables(names)?, self.statement(known)?)
            }
            (_, Some(("if", [test, then, otherwise]))) => {
                Action::If(self.statement(test)?, self.command(then)?, self.command(otherwise)?)
            }
            (_, Some(("while", [test, body]))) => {
                Action::Loop(skip, self.statement(test)?, self.command(body)?)
            }
            (_, Some(("loop", [first, test, second]))) => {
                Action::Loop(self.command(first)?, self.statement(test)?, self.command(second)?)
            }
            _ => {
                return Err(Error::invalid(
                    "a command is `skip`, `x := value`, a tuple of commands, `assert`, `choose`, `if`, `while` or `loop`",
                ));
            }
        };
        Ok(Command::new(action, Note::default()))
    }
}

fn variables(pattern: &Syntax) -> Result<Vec<Name>> {
    let mut names = Vec::new();
    for entry in pattern.entries() {
        let name = entry.as_name().filter(|name| !names.contains(name));
        names
            .push(name.ok_or_else(|| Error::invalid("a command needs variables here, each once"))?);
    }
    Ok(names)
}

pub(super) fn triple_tree(Triple { pre, command, post }: &Triple) -> Result<Syntax, Stop> {
    Ok(Tree::call("hoare", vec![tree(pre)?, command_tree(command)?, tree(post)?]))
}

fn command_tree(command: &Command) -> Result<Syntax, Stop> {
    budget::descend()?;
    let listed = |mut entries: Vec<Syntax>| match entries.len() {
        1 => entries.remove(0),
        _ => Tree::list(Bracket::Tuple, entries),
    };
    let side = |values: &[(Name, Term)], pick: fn(&(Name, Term)) -> Syntax| {
        listed(values.iter().map(pick).collect())
    };
    Ok(match command.action() {
        Action::Assign(values) if values.is_empty() => Tree::name("skip"),
        Action::Assign(values) => Tree::infix(
            Op::Assign,
            side(values, |it| Tree::name(it.0)),
            side(values, |it| term_tree(&it.1)),
        ),
        Action::Assert(claim) => Tree::call("assert", vec![tree(claim)?]),
        Action::Choose(names, known) => Tree::call(
            "choose",
            vec![listed(names.iter().map(|&name| Tree::name(name)).collect()), tree(known)?],
        ),
        Action::Sequence(steps) => {
            listed(steps.iter().map(command_tree).collect::<Result<_, _>>()?)
        }
        Action::If(test, then, otherwise) => {
            Tree::call("if", vec![tree(test)?, command_tree(then)?, command_tree(otherwise)?])
        }
        Action::Loop(first, test, second) if first.steps().is_empty() => {
            Tree::call("while", vec![tree(test)?, command_tree(second)?])
        }
        Action::Loop(first, test, second) => {
            Tree::call("loop", vec![command_tree(first)?, tree(test)?, command_tree(second)?])
        }
    })
}
