//! What the session's definitions and assumptions mean for a claim. A proof itself knows none of them.

use crate::machine::{Machine, Message, Result};
use crate::math::Name;
use crate::math::logic::{Formula, Sequent, Symbol};
use crate::object::proof::{self, Reader};
use crate::object::{Lambda, Object, Syntax, statement};
use crate::syntax::{Node, Op, Tree};

/// How deep one definition may rest on others. A recursion gets no further.
const MOST_ROUNDS: usize = 8;

/// The function that a name holds, with its numbers filled in, if a call means just its body on the arguments.
fn definition(machine: &Machine, name: Name) -> Result<Option<Syntax>> {
    let Some(Object::Function(function)) = machine.variables.get(name) else { return Ok(None) };
    let used = function.body().free_names();
    let is_plain = |(name, set): &(Name, Option<Syntax>)| set.is_none() && used.contains(name);
    let has_choice = function.body().walk().any(|part| part.op() == Some(Op::Then));
    if has_choice
        || machine.variables.is_extended(name)
        || !function.parameters().iter().all(is_plain)
    {
        return Ok(None);
    }
    let mut values = Vec::new();
    for name in function.tree().free_names() {
        let value = machine.variables.get(name).filter(|value| value.is_scalar());
        values.extend(value.map(|value| (name, machine.tree(value))));
    }
    Ok(Some(function.tree().substitute(&values)?))
}

/// Puts the arguments for the parameters wherever a written function is called.
fn applied(tree: &Syntax) -> Result<Syntax> {
    crate::budget::descend()?;
    let tree = tree.map_children(applied)?;
    let Node::Call(callee, arguments) = tree.node() else { return Ok(tree) };
    let function = Lambda::new(callee).filter(|it| it.parameters().len() == arguments.len());
    let Some(function) = function else { return Ok(tree) };
    let names = function.parameters().iter().map(|it| it.0);
    let values: Vec<(Name, Syntax)> = names.zip(arguments.iter().cloned()).collect();
    Ok(function.body().substitute(&values)?.within_limits()?)
}

/// The tree with the stored functions written out; `None` if there are none, or if they never end.
pub fn unfolded(machine: &Machine, tree: &Syntax) -> Result<Option<Syntax>> {
    let mut tree = tree.clone();
    for round in 0..MOST_ROUNDS {
        let (free, mut values) = (tree.free_names(), Vec::new());
        for (name, _) in tree.walk().filter_map(Tree::as_call).filter(|it| free.contains(&it.0)) {
            if values.iter().all(|it: &(Name, Syntax)| it.0 != name) {
                values.extend(definition(machine, name)?.map(|function| (name, function)));
            }
        }
        if values.is_empty() {
            return Ok((round > 0).then_some(tree));
        }
        tree = applied(&tree.substitute(&values)?)?;
    }
    Ok(None)
}

/// The sequent with the stored functions written out, and with what is assumed of its variables. `None` if that is no news.
pub fn meant(machine: &Machine, sequent: &Sequent) -> Result<Option<Sequent>> {
    let is_stored =
        |symbol| matches!(symbol, Symbol::Name(name) if machine.variables.get(name).is_some());
    let mut own = sequent.clone();
    if sequent.formulas().any(|it| it.symbols().any(is_stored))
        && let Some(tree) = unfolded(machine, &proof::sequent_tree(sequent)?)?
        && let Ok(read) = Reader::exact().sequent(&tree)
    {
        own = read;
    }
    // One assumption may bring in the variable of another.
    let mut facts = Vec::from_iter(machine.variables.assumptions());
    while let Some(place) = facts.iter().position(|fact| {
        own.formulas().flat_map(Formula::variables).any(|name| fact.mentions(name))
    }) {
        let fact = statement::of_fact(facts.remove(place), machine.angle())?;
        if let Ok(fact) = Reader::exact().statement(&fact) {
            own = Sequent::new([&fact].into_iter().chain(own.assumptions()), &own.claim);
        }
    }
    Ok((own != *sequent).then_some(own))
}

/// Says which stored values a question about numbers does not use.
pub fn warn_of_ignored(machine: &Machine, sequent: &Sequent) -> Result<()> {
    let mut names = Vec::from_iter(sequent.formulas().flat_map(Formula::names));
    while let Some(name) = names.pop() {
        let role = match machine.variables.get(name) {
            Some(Object::Function(_) | Object::Program(_)) => "function",
            Some(_) => "real number",
            None => continue,
        };
        if !names.contains(&name) {
            let warning =
                format!("in this claim `{name}` stands for any {role}, and not for what it holds");
            machine.send(Message::Warning(warning))?;
        }
    }
    Ok(())
}
