//! Where a word needs a variable and the formula has just one, it may be left out.

use std::collections::BTreeSet;

use super::registry::Variable;
use super::{Entry, Error, Form, Machine, Result, listed};
use crate::math::Name;
use crate::object::{Object, Syntax};
use crate::syntax::{Bracket, Node, Op, Tree};

/// The free names of a formula, without those that are only called. A quoted part counts if `with_quoted` is set.
pub(super) fn standing_names(tree: &Syntax, with_quoted: bool) -> BTreeSet<Name> {
    let (mut open, mut standing) = (vec![tree], BTreeSet::new());
    while let Some(part) = open.pop() {
        standing.extend(part.as_name());
        let is_skipped = !with_quoted && matches!(part.node(), Node::Quote(_));
        open.extend(
            part.node().children().skip(usize::from(is_skipped || part.as_call().is_some())),
        );
    }
    &standing & &tree.free_names()
}

/// The tree with other trees for the names that are reached through operations alone.
fn replaced(
    tree: &Syntax,
    parts: &[(Name, Syntax)],
    is_operation: &dyn Fn(&Syntax) -> bool,
) -> Result<Syntax> {
    crate::budget::descend()?;
    match parts.iter().find(|(name, _)| tree.as_name() == Some(*name)) {
        Some((_, part)) => Ok(part.clone()),
        None if is_operation(tree) => tree.map_children(|it| replaced(it, parts, is_operation)),
        None => Ok(tree.clone()),
    }
}

/// How many statements make up a system.
fn statement_count(tree: &Syntax) -> usize {
    match tree.node() {
        Node::Quote(inner) => statement_count(inner),
        Node::List(_, entries) => entries.len(),
        _ => tree.spine(|op| op == Op::And).1.len() + 1,
    }
}

impl Machine {
    pub(super) fn is_symbol(&self, name: Name) -> bool {
        !self.registry.find(name).is_some_and(Entry::is_value)
    }

    /// The symbols in a formula or a list of them; of a function, its parameters.
    pub(super) fn symbols_in(&self, object: &Object) -> BTreeSet<Name> {
        match object.untagged() {
            Object::Function(function) => function.parameters().iter().map(|it| it.0).collect(),
            Object::Formula(_) | Object::Matrix(_) => {
                let names = standing_names(&self.tree(object.untagged()), true);
                names.into_iter().filter(|&name| self.is_symbol(name)).collect()
            }
            other => {
                other.entries().into_iter().flatten().flat_map(|it| self.symbols_in(it)).collect()
            }
        }
    }

    /// What a name in a formula stands for, if it is a variable or `ans`.
    pub(super) fn held_by(&self, name: Name) -> Option<&Object> {
        self.value_of(name).or_else(|| self.stack.objects().last().filter(|_| name.spells("ans")))
    }

    /// The symbols that the value of a formula may hold.
    fn symbols_behind(&self, tree: &Syntax) -> BTreeSet<Name> {
        let behind = |name: Name| match self.held_by(name) {
            Some(value) => self.symbols_in(value),
            None => self.is_symbol(name).then_some(name).into_iter().collect(),
        };
        let leaves = tree.walk().filter_map(Tree::as_leaf).flat_map(|leaf| self.symbols_in(leaf));
        standing_names(tree, true).into_iter().flat_map(behind).chain(leaves).collect()
    }

    /// The variable, or the list of them, that a word takes for a formula with these symbols.
    fn chosen(&self, entry: &Entry, symbols: &BTreeSet<Name>, body: &Syntax) -> Result<Syntax> {
        let names = || symbols.iter().map(|&name| Tree::name(name));
        let takes_one = entry
            .variable
            .is_some_and(|variable| entry.accepts_at(variable.place, &Object::symbol("x".into())));
        let is_system = entry.has_form(Form::Listed) && statement_count(body) >= symbols.len();
        match symbols.first() {
            Some(_) if !takes_one => Ok(Tree::list(Bracket::Square, names().collect())),
            Some(&only) if symbols.len() == 1 => Ok(Tree::name(only)),
            Some(_) if is_system => Ok(Tree::list(Bracket::Tuple, names().collect())),
            _ => Err(Error::sentence(format!(
                "`{}` needs to know which variable is meant: {}",
                entry.name,
                listed(symbols.iter().take(8).map(Name::to_string), "or")
            ))),
        }
    }

    /// A variable for a word that brings in its own.
    fn fresh_variable(&self, taken: &BTreeSet<Name>) -> Name {
        Name::new("x").fresh(|name| taken.contains(&name))
    }

    /// The arguments of a call with its variable put in, and a function made a formula in it; `None` if nothing changes.
    pub(super) fn with_variable(
        &self,
        entry: &Entry,
        given: &[Syntax],
    ) -> Result<Option<Vec<Syntax>>> {
        let Some(variable) = entry.variable else { return Ok(None) };
        let is_left_out = given.len() + 1 == entry.arity;
        if !is_left_out && given.len() != entry.arity {
            return Ok(None);
        }
        let mut arguments = given.to_vec();
        if is_left_out {
            arguments.insert(variable.place, self.left_out(entry, variable, given)?);
        }
        let applied = variable.body.map(|place| {
            let named = arguments[variable.place].entries();
            // A word that takes any object has no use for a function, but it ran with one.
            let is_taken = |function: &Object| {
                // Only a word without further arguments may keep a function one, and not as a factor of `f*x`.
                let is_formula =
                    is_left_out && (entry.arity > 2 || arguments[place].as_name().is_none());
                !is_formula
                    && entry.overloads.iter().any(|(_, overload)| {
                        let kind = overload.parameters[place].1;
                        let is_meant = !is_left_out && !entry.has_form(Form::Listed);
                        (kind.accepts)(function) && (kind.specificity > 0 || is_meant)
                    })
            };
            Ok::<_, Error>((place, self.applied_to(&arguments[place], named, &is_taken)?))
        });
        match applied.transpose()? {
            Some((place, Some(body))) => arguments[place] = body,
            _ if !is_left_out => return Ok(None),
            _ => {}
        }
        Ok(Some(arguments))
    }

    /// The formula with the variables given to each function that is an operand in it: `f = g` is `f(x) = g(x)`.
    fn applied_to(
        &self,
        body: &Syntax,
        variables: &[Syntax],
        is_taken: &dyn Fn(&Object) -> bool,
    ) -> Result<Option<Syntax>> {
        let function = |part: &Syntax| {
            let value = self.held_by(part.as_name()?).filter(|_| !variables.contains(part))?;
            let Object::Function(function) = value else { return None };
            // With `f(t) := a*t`, the variable `a` is that factor, and no argument for `f`.
            let is_within = || {
                let free = function.tree().free_names();
                variables.iter().filter_map(Tree::as_name).any(|name| free.contains(&name))
            };
            (!is_taken(value) && !is_within()).then_some(value)
        };
        let is_operation = |part: &Syntax| match part.op() {
            Some(op) => op.is_arithmetic() || op.is_comparison() || op == Op::And,
            None => matches!(part.node(), Node::List(..)),
        };
        let (mut open, mut calls) = (vec![body], Vec::new());
        while let Some(part) = open.pop() {
            if let Some((name, value)) = part.as_name().zip(function(part)) {
                let callee =
                    if name.spells("ans") { Tree::leaf(value.clone()) } else { part.clone() };
                calls.push((name, Tree::new(Node::Call(callee, variables.to_vec()))));
            }
            open.extend(part.node().children().filter(|_| is_operation(part)));
        }
        if calls.is_empty() {
            return Ok(None);
        }
        replaced(body, &calls, &is_operation).map(Some)
    }

    /// A name in the formula that holds a number, but is a likelier variable than all of these symbols.
    fn likelier(&self, body: &Syntax, symbols: &BTreeSet<Name>) -> Option<Name> {
        const LIKELIEST: [&str; 4] = ["x", "y", "z", "t"];
        let names = standing_names(body, false);
        let is_number = |value: &Object| value.is_scalar() && !self.is_open(value);
        let mut likelier =
            LIKELIEST.into_iter().map(Name::new).take_while(|it| !symbols.contains(it));
        likelier.find(|&name| names.contains(&name) && self.value_of(name).is_some_and(is_number))
    }

    /// The likelier variable that a call without one passes over, and the one that it takes.
    pub(super) fn passed_over(&self, entry: &Entry, given: &[Syntax]) -> Option<(Name, Name)> {
        let variable = entry.variable.filter(|_| given.len() + 1 == entry.arity)?;
        let taken = self.left_out(entry, variable, given).ok()?.as_name()?;
        self.likelier(&given[variable.body_without()?], &[taken].into()).zip(Some(taken))
    }

    /// In a sum or a product, `i` is as likely the index as the imaginary unit.
    fn index_in(&self, entry: &Entry, body: &Syntax) -> Option<Name> {
        let (index, counts) = (Name::new("i"), ["sum", "product"].contains(&entry.name.as_str()));
        (counts && self.value_of(index).is_none() && body.free_names().contains(&index))
            .then_some(index)
    }

    fn left_out(&self, entry: &Entry, variable: Variable, given: &[Syntax]) -> Result<Syntax> {
        let Some(place) = variable.body_without() else {
            let taken = given.iter().flat_map(|tree| self.symbols_behind(tree)).collect();
            return Ok(Tree::name(self.fresh_variable(&taken)));
        };
        let (body, mut symbols) = (&given[place], self.symbols_behind(&given[place]));
        symbols.extend(self.index_in(entry, body));
        // In `g(x) := derivative of x^3` the parameter is the variable, although a call gives it a value.
        let is_parameter = |name: &Name| self.local(*name).is_some() && body.as_name().is_none();
        symbols.extend(self.likelier(body, &symbols).filter(is_parameter));
        let naming = |name: Name| {
            let mut arguments = given.to_vec();
            arguments.insert(variable.place, Tree::name(name));
            format!("name it, as in {}", self.show_tree(&Tree::call(entry.name, arguments)))
        };
        let Some(&first) = symbols.first() else {
            let stored = standing_names(body, false).into_iter().find_map(|name| {
                Some((name, self.value_of(name).filter(|value| value.is_scalar())?))
            });
            return Err(match stored {
                Some((name, value)) => Error::sentence(format!(
                    "`{}` needs a variable, but `{name}` holds {}",
                    entry.name,
                    self.show(value.clone())
                ))
                .with_hint(match self.local(name) {
                    Some(_) => naming(name),
                    None => format!("forget the value with '{name}' purge, or {}", naming(name)),
                }),
                None => {
                    let lists =
                        entry.calls.iter().map(|(call, _)| call).filter(|call| {
                            call.as_call().is_some_and(|(_, parts)| parts.len() == 1)
                        });
                    let others: String =
                        lists.map(|call| format!(", or write {}", self.show_tree(call))).collect();
                    Error::sentence(format!(
                        "`{}` finds no variable in {}",
                        entry.name,
                        self.show_tree(body)
                    ))
                    .with_hint(naming("x".into()) + &others)
                }
            });
        };
        let likely = symbols.get(&"x".into()).copied().unwrap_or(first);
        let held = body.as_name().and_then(|name| self.held_by(name)).map(|it| self.tree(it));
        let chosen = self.chosen(entry, &symbols, held.as_ref().unwrap_or(body));
        let chosen = chosen.map_err(|error| error.with_hint(naming(likely)))?;
        // In `taylor(f, x, 5)` it is not the variable that is missing, and `sum(a, b, c)` has no formula.
        let is_other = |(at, tree): (usize, &Syntax)| {
            at != place && *tree == chosen && !variable.is_upper_bound(at)
        };
        let is_row = given.len() > 2 && given.iter().all(|tree| self.is_bare_symbol(tree));
        if is_row || given.iter().enumerate().any(is_other) {
            return Err(self.miscount(entry, given.len()));
        }
        Ok(chosen)
    }

    fn is_bare_symbol(&self, tree: &Syntax) -> bool {
        tree.as_name().is_some_and(|name| self.value_of(name).is_none() && self.is_symbol(name))
    }

    /// Puts the variable on the stack among the word's other arguments, if they stand there without it.
    pub(super) fn supply_variable(&mut self, entry: &Entry, variable: Variable) -> Result<()> {
        let Ok(given) = self.stack.top(entry.arity - 1) else { return Ok(()) };
        if self.stack.top(entry.arity).is_ok_and(|all| self.is_complete(entry, variable, all)) {
            return Ok(());
        }
        let mut arguments: Vec<Object> = given.iter().map(|it| it.untagged().clone()).collect();
        let chosen = match variable.body_without() {
            None => {
                let taken = arguments.iter().flat_map(|it| self.symbols_in(it)).collect();
                Tree::name(self.fresh_variable(&taken))
            }
            Some(place) => {
                let mut symbols = self.symbols_in(&arguments[place]);
                let is_other = |(at, it): (usize, &Object)| {
                    at != place && symbols.len() == 1 && it.as_symbol() == symbols.first().copied()
                };
                let Some(&first) = symbols.first() else { return Ok(()) };
                if arguments.iter().enumerate().any(is_other) {
                    return Ok(());
                }
                let body = self.tree(&arguments[place]);
                symbols.extend(self.index_in(entry, &body));
                let likely = symbols.get(&"x".into()).copied().unwrap_or(first);
                let (before, after) = arguments.split_at(variable.place);
                let shown = |objects: &[Object]| {
                    objects.iter().map(|it| self.typed_form(it) + " ").collect::<String>()
                };
                self.chosen(entry, &symbols, &body).map_err(|error| {
                    let (before, after) = (shown(before), shown(after));
                    error
                        .with_hint(format!("name it, as in {before}{likely} {after}{}", entry.name))
                })?
            }
        };
        let symbols = chosen.walk().filter_map(Tree::as_name).map(Object::symbol);
        let chosen =
            chosen.as_name().map_or_else(|| Object::tuple(symbols), |it| Ok(Object::symbol(it)))?;
        arguments.insert(variable.place, chosen);
        if entry.accepts(&arguments) {
            self.stack.take(entry.arity - 1)?;
            self.stack.extend(arguments)?;
        }
        Ok(())
    }

    /// Whether the objects are meant as all of the word's arguments, rightly or not.
    fn is_complete(&self, entry: &Entry, variable: Variable, all: &[Object]) -> bool {
        let all: Vec<Object> = all.iter().map(|it| it.untagged().clone()).collect();
        let named = &all[variable.place];
        // The name was typed, and its value was pushed.
        let is_stored = |name: &Name| self.value_of(*name) == Some(named);
        let is_variable = match named.entries() {
            Some(entries) => entries.iter().all(|entry| entry.as_symbol().is_some()),
            None => named.as_symbol().is_some() || entry.accepts(&all),
        };
        is_variable
            || entry.records.iter().any(|word| word.is_symbolic)
            || self.variables.is_extended(entry.name)
            || variable.body.is_some_and(|body| self.symbols_in(&all[body]).iter().any(is_stored))
    }
}
