//! The usual forms of a call. Each is rewritten to the word's stack order before it is evaluated.

use super::registry::Variable;
use super::{Entry, Error, Form, Machine, Result};
use crate::math::Name;
use crate::object::{Object, Syntax};
use crate::syntax::{Bracket, Node, Op, Tree};

/// Whether the tree is one name or a list of names, quoted or not.
pub(super) fn is_names(tree: &Syntax) -> bool {
    match tree.node() {
        Node::Name(_) => true,
        Node::Quote(inner) => is_names(inner),
        Node::List(Bracket::Interval { .. }, _) => false,
        Node::List(_, entries) => entries.iter().all(|entry| entry.as_name().is_some()),
        _ => false,
    }
}

/// Gives each name of the pattern its part of the tree.
fn matches(pattern: &Syntax, tree: &Syntax, parts: &mut Vec<(Name, Syntax)>) -> bool {
    let is_alike = match (pattern.node(), tree.node()) {
        (Node::Name(name), _) => {
            parts.push((*name, tree.clone()));
            return true;
        }
        (Node::Infix(wanted, ..), Node::Infix(op, ..)) => wanted == op,
        (Node::List(wanted, these), Node::List(bracket, those)) => {
            wanted == bracket && these.len() == those.len()
        }
        _ => false,
    };
    is_alike
        && (pattern.node().children().zip(tree.node().children()))
            .all(|(pattern, tree)| matches(pattern, tree, parts))
}

/// The arguments in halves, so that many of them nest only a little.
fn folded(word: Name, arguments: &[Syntax]) -> Syntax {
    match arguments {
        [only] => only.clone(),
        _ => {
            let (first, second) = arguments.split_at(arguments.len().div_ceil(2));
            Tree::call(word, vec![folded(word, first), folded(word, second)])
        }
    }
}

pub(super) fn one_or_tuple(trees: &[Syntax]) -> Syntax {
    if let [only] = trees { only.clone() } else { Tree::list(Bracket::Tuple, trees.to_vec()) }
}

impl Machine {
    /// What a call or a definition in a usual form means; `None` if it is to be evaluated as it stands.
    pub(super) fn plain_form(&mut self, tree: &Syntax) -> Result<Option<Syntax>> {
        if let Some((head, body)) = tree.operands(Op::Assign) {
            return definition(head, body);
        }
        let Some((name, arguments)) = tree.as_call() else { return Ok(None) };
        let Some(entry) = self.called_word(name).filter(|entry| entry.has_usual_forms()) else {
            return Ok(None);
        };
        if let [only] = arguments
            && entry.has_form(Form::Folded)
        {
            return Ok(Some(folded(name, &self.members(entry, only)?)));
        }
        if let Some(meaning) = self.declared_form(entry, name, arguments) {
            return Ok(Some(meaning));
        }
        let completed = self.with_variable(entry, arguments).map_err(|e| e.in_word(entry.name))?;
        Ok(completed.map(|arguments| Tree::call(name, arguments)))
    }

    /// What a folded word's only argument stands for. One value counts twice, so that `gcd(-4)` is 4.
    fn members(&mut self, entry: &Entry, argument: &Syntax) -> Result<Vec<Syntax>> {
        let value = self.value(argument)?;
        let is_constant = value.is_scalar() && !self.is_open(&value);
        match value.untagged().entries().or(is_constant.then_some(std::slice::from_ref(&value))) {
            Some([]) => Err(Error::new("needs at least one value").in_word(entry.name)),
            Some([only]) => Ok(vec![Tree::leaf(only.clone()); 2]),
            Some(all) => Ok(all.iter().cloned().map(Tree::leaf).collect()),
            None => Err(self.miscount(entry, 1)),
        }
    }

    /// A call with the variable that it leaves out, so that a picture can show which one is taken.
    pub fn with_its_variable(&self, tree: Syntax) -> Syntax {
        let completed = tree.as_call().and_then(|(name, given)| {
            let entry = self.called_word(name)?;
            let is_plain = self.declared_form(entry, name, given).is_none();
            let arguments = self.with_variable(entry, given).ok()?.filter(|_| is_plain)?;
            Some(Tree::call(name, arguments))
        });
        completed.unwrap_or(tree)
    }

    /// The built-in word that a call of this name means, unless the user has hidden it.
    pub fn called_word(&self, name: Name) -> Option<&'static Entry> {
        if self.value_of(name).is_some() {
            return None;
        }
        self.unhidden_word(name)
    }

    pub(super) fn declared_form(
        &self,
        entry: &Entry,
        name: Name,
        arguments: &[Syntax],
    ) -> Option<Syntax> {
        if arguments.len() == entry.arity && !self.lacks_variable(entry, arguments) {
            return None;
        }
        let called = entry.calls.iter().find_map(|(pattern, meaning)| {
            let (mut parts, (_, wanted)) = (Vec::new(), pattern.as_call()?);
            let fits = wanted.len() == arguments.len()
                && wanted.iter().zip(arguments).all(|(it, tree)| matches(it, tree, &mut parts));
            let meaning = fits.then(|| self.filled(meaning, &parts))?;
            self.has_its_variable(&meaning).then_some(meaning)
        });
        called.or_else(|| match arguments {
            [_, _, _, ..] if entry.has_form(Form::Folded) => Some(folded(name, arguments)),
            [_, rest @ ..] if !rest.is_empty() && entry.has_form(Form::Listed) => {
                let is_variable = |tree: &&Syntax| is_names(tree) && !self.holds_relation(tree);
                let count =
                    entry.variable.map_or(0, |_| rest.iter().rev().take_while(is_variable).count());
                let (entries, variables) = arguments.split_at(arguments.len() - count);
                let is_system = entry.variable.is_none()
                    || count > 0
                    || rest.iter().all(|tree| tree.op().is_some() || self.holds_relation(tree));
                let parts = [entries, variables].into_iter().filter(|part| !part.is_empty());
                is_system.then(|| Tree::call(name, parts.map(one_or_tuple).collect()))
            }
            _ => None,
        })
    }

    /// Whether something that cannot be a variable stands in the place of the word's.
    fn lacks_variable(&self, entry: &Entry, arguments: &[Syntax]) -> bool {
        entry.variable.is_some_and(|Variable { place, .. }| {
            let tree = &arguments[place];
            let takes_lists = Object::tuple([]).is_ok_and(|list| entry.accepts_at(place, &list));
            tree.op().is_some()
                || matches!(tree.node(), Node::List(..)) && !takes_lists
                || tree.as_leaf().is_some_and(|leaf| leaf.as_number().is_some())
                || tree.as_name().is_some_and(|name| name.spells("pi") || name.spells("inf"))
                || entry.has_form(Form::Listed) && self.holds_relation(tree)
        })
    }

    fn has_its_variable(&self, call: &Syntax) -> bool {
        call.as_call().is_none_or(|(name, arguments)| {
            let entry = self.registry.find(name).filter(|entry| entry.arity == arguments.len());
            entry.and_then(|entry| entry.variable).is_none_or(|it| is_names(&arguments[it.place]))
        })
    }

    fn holds_relation(&self, tree: &Syntax) -> bool {
        let formula = tree.as_name().and_then(|name| self.value_of(name)?.as_formula());
        formula.is_some_and(|it| it.tree(self.angle()).op().is_some_and(Op::is_comparison))
    }

    /// The meaning of a form, with its parts put in. Its other names are built-in words.
    pub(super) fn filled(&self, meaning: &Syntax, parts: &[(Name, Syntax)]) -> Syntax {
        match meaning.as_name() {
            Some(name) => match parts.iter().find(|(part, _)| *part == name) {
                Some((_, tree)) => tree.clone(),
                None => Tree::name(self.unhidden(name)),
            },
            None => {
                let fill =
                    |child: &Syntax| Ok::<_, std::convert::Infallible>(self.filled(child, parts));
                let Ok(tree) = meaning.map_children(fill);
                tree
            }
        }
    }

    /// A spelling of the word that no variable hides. Words ignore case, and variables do not.
    pub(super) fn unhidden(&self, word: Name) -> Name {
        match self.value_of(word) {
            Some(_) => Name::new(&word.as_str().to_ascii_uppercase()),
            None => word,
        }
    }
}

/// A name that stands twice among the parameters of a function.
pub(super) fn repeated_parameter(pattern: &Syntax) -> Option<Name> {
    let mut seen = std::collections::BTreeSet::new();
    pattern.parameters()?.into_iter().map(|it| it.name).find(|&name| !seen.insert(name))
}

/// `f(x) := body` is `f := x |-> body`.
fn definition(head: &Syntax, body: &Syntax) -> Result<Option<Syntax>> {
    let Some((name, parameters)) = head.as_call() else { return Ok(None) };
    let pattern = one_or_tuple(parameters);
    if let Some(twice) = repeated_parameter(&pattern) {
        return Err(Error::sentence(format!("`{name}` has two parameters named `{twice}`")));
    }
    let is_definition = pattern.parameters().is_some();
    let function = Tree::infix(Op::MapsTo, pattern, body.clone());
    Ok(is_definition.then(|| Tree::infix(Op::Assign, Tree::name(name), function)))
}
