//! Questions about numbers: a proof by arithmetic says yes, and only an evaluated example says no.

use std::sync::Arc;

use crate::machine::{Error, Machine, Result, listed};
use crate::math;
use crate::math::Name;
use crate::math::expr::functions::Function;
use crate::math::logic::{
    self, Allowance, Formula, Objection, Operation, Primitive, Rule, Script, Sequent, Symbol, Term,
};
use crate::object::proof::{self, Reader};
use crate::object::{Explanation, Lambda, Object, Syntax, Truth};
use crate::render::proof::{mention, undefined};
use crate::syntax::{Node, Op, Tree};

const WORK: usize = 700_000;

/// Values for some variables.
pub type Example = Vec<(Name, Object)>;

/// A machine without the user's variables and assumptions, on which a statement means what it does in a proof.
fn blank(machine: &Machine) -> Machine {
    let mut blank = Machine::new(machine.registry, Arc::new(|_| Ok(())), machine.archive);
    (blank.modes.style, blank.is_preview) = (machine.modes.style, true);
    blank
}

/// `None` for a failure that an interruption has not caused.
pub fn attempt<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.can_be_caught() => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Why the rules of arithmetic do not apply, if they do not.
pub fn obstacle(machine: &Machine, sequent: &Sequent) -> Option<String> {
    let is_real_valued = |name: Name, count: usize| {
        Operation::named(name, count).is_some()
            || Function::named(name).is_some()
            || ["exp", "root", "comb", "lcm"].iter().any(|word| name.spells(word))
            || machine.registry.find(name).is_none()
    };
    let odd = |term: &Term| match term {
        Term::Apply(Symbol::Name(name), arguments) if !is_real_valued(*name, arguments.len()) => {
            Some(name.to_string())
        }
        _ => None,
    };
    sequent.unreal_symbol().or_else(|| sequent.formulas().flat_map(Formula::terms).find_map(odd))
}

/// Values with which the calculator finds the formula true, and each part of it defined.
pub fn example(machine: &Machine, formula: &Formula) -> Result<Option<Example>> {
    let parts = logic::opened(formula, true);
    let letters: Vec<Name> = formula.walk(|_| true).filter_map(Formula::as_variable).collect();
    let trees = parts
        .iter()
        .map(|part| Ok(over_the_reals(&proof::tree(part)?)))
        .collect::<Result<Vec<_>>>()?;
    let mut blank = blank(machine);
    'trials: for trial in logic::trials(&parts, &Allowance::new(WORK))? {
        let mut values = Example::new();
        for (name, term) in trial {
            let value = match letters.contains(&name) {
                true => Some(term.as_number().is_some_and(|it| it.sign().is_gt()).into()),
                false => attempt(blank.evaluate(&proof::term_tree(&term)))?,
            };
            let Some(value) = value else { continue 'trials };
            values.push((name, value));
        }
        for tree in &trees {
            if attempt(blank.with_locals(values.clone(), |m| m.evaluate(tree)))?
                != Some(true.into())
            {
                continue 'trials;
            }
        }
        return Ok(Some(values));
    }
    Ok(None)
}

/// The statement with `in Real` for each bound variable that has no set.
fn over_the_reals(tree: &Syntax) -> Syntax {
    let Ok(tree) =
        tree.map_children(|child| Ok::<_, std::convert::Infallible>(over_the_reals(child)));
    match tree.node() {
        Node::Infix(Op::Colon, variable, body) if variable.as_name().is_some() => Tree::infix(
            Op::Colon,
            Tree::infix(Op::In, variable.clone(), Tree::name("Real")),
            body.clone(),
        ),
        _ => tree,
    }
}

/// "x = 1 and y = 1/2".
pub fn told(machine: &Machine, example: &Example) -> String {
    listed(
        example.iter().map(|(name, value)| format!("{name} = {}", machine.show(value.clone()))),
        "and",
    )
}

pub fn pairs(example: &Example) -> Result<Object> {
    let pair =
        |(name, value): &(Name, Object)| Object::tuple([Object::symbol(*name), value.clone()]);
    Ok(Object::set(example.iter().map(pair).collect::<math::Result<Vec<_>>>()?)?)
}

/// Fails unless the claim is proved to have a value wherever the assumptions are true.
pub fn require_defined(sequent: &Sequent) -> Result<()> {
    match logic::undefined_term(sequent, &[])? {
        Some(Objection::Undefined(term, condition)) => {
            Err(Error::new(undefined(term.as_ref(), &condition)))
        }
        _ => Ok(()),
    }
}

/// Values at which the assumptions are true and the claim has no value.
pub fn undefined_at(machine: &Machine, sequent: &Sequent) -> Result<Option<Example>> {
    let outside = Sequent::new(sequent.assumptions(), &sequent.claim.domain());
    let Some(values) = example(machine, &outside.denial())? else { return Ok(None) };
    let claim = proof::tree(&sequent.claim)?;
    let value = attempt(blank(machine).with_locals(values.clone(), |m| m.evaluate(&claim)))?;
    Ok((value == Some(Truth::Undefined.into())).then_some(values))
}

pub enum Finding {
    Proof(Script),
    Counterexample(Example),
    Neither,
}

/// Whether the claim is true wherever it and the assumptions have values.
pub fn settle(machine: &Machine, sequent: &Sequent) -> Result<Finding> {
    if let Some(script) = logic::prove_by_arithmetic(sequent, 1)? {
        return Ok(Finding::Proof(script));
    }
    Ok(example(machine, &sequent.denial())?.map_or(Finding::Neither, Finding::Counterexample))
}

/// Tells how a proof by arithmetic goes.
pub fn narrate(why: &mut Explanation, script: &Script) {
    let mut methods = Vec::new();
    for line in &script.lines {
        line.certificate.iter().for_each(|certificate| certificate.methods(&mut methods));
        let (Rule::Kernel(Primitive::Induction), &[base, step]) = (line.rule, &line.uses[..])
        else {
            continue;
        };
        let (base, step) = (&script.lines[base - 1], &script.lines[step - 1]);
        why.say(format!(
            "By induction. The first case is {} (line {}).",
            mention(&base.sequent.claim),
            base.number
        ));
        why.say(format!("For the step, suppose that {}.", mention(&line.sequent.claim)));
        for used in step.uses.iter().filter(|_| step.certificate.is_some()) {
            why.say(format!(
                "By definition, {} (line {used}).",
                mention(&script.lines[used - 1].sequent.claim)
            ));
        }
        why.say(format!(
            "Then {} (line {}), which is the next case.",
            mention(&step.sequent.claim),
            step.number
        ));
    }
    if script.lines.iter().any(|line| line.rule == Primitive::Ring.into()) {
        why.say("Both sides of an equation multiply out to the same polynomial.");
    }
    if !methods.is_empty() {
        let methods = methods.join("; ");
        why.say(format!("Denying a claim about numbers leads to a contradiction, by {methods}. The kernel has checked each certificate."));
    }
    why.say("Variables are real numbers, unless an assumption says more.");
}

/// The answer to `forall` or `exists` over a set of real numbers that is not listed, if it can be proved.
pub fn quantify(
    machine: &mut Machine,
    quantifier: Op,
    set: &Object,
    test: &Lambda,
) -> Result<Option<bool>> {
    let Some(statement) = attempt(as_statement(machine, quantifier, set, test))?.flatten() else {
        return Ok(None);
    };
    let (is_for_all, is_closed) =
        (quantifier == Op::ForAll, statement.variables().into_iter().all(logic::is_constant));
    let whole = Sequent::new([], &statement);
    if !whole.has_arithmetic() || obstacle(machine, &whole).is_some() {
        return Ok(None);
    }
    let deciding = statement.signed(!is_for_all);
    if is_closed
        && let Some(values) = example(machine, &deciding)?
        && let Some((_, value)) = values.first()
    {
        machine.explain(|m, why| {
            let role = if is_for_all {
                "a counterexample: the test fails"
            } else {
                "a witness: the test holds"
            };
            why.say(format!("{} is {role} there, as evaluating it shows.", told(m, &values)));
            why.certify(if values.len() == 1 { value.clone() } else { pairs(&values)? });
            Ok(())
        })?;
        return Ok(Some(!is_for_all));
    }
    // With other symbols the statement mostly depends on them, and then the search is in vain.
    let share = if is_closed { 2 } else { 40 };
    for answer in [is_for_all, !is_for_all] {
        let sequent = Sequent::new([], &statement.signed(answer));
        if let Some(script) = logic::prove_by_arithmetic(&sequent, share)?
            && logic::undefined_term(&sequent, &[])?.is_none()
        {
            machine.explain(|_, why| {
                why.say(format!(
                    "The members cannot all be tried, but there is a proof that {}.",
                    mention(&sequent.claim)
                ));
                narrate(why, &script);
                why.certify(crate::render::proof::finished(proof::Draft::new(
                    script.clone(),
                    None,
                )?)?);
                Ok(())
            })?;
            return Ok(Some(answer));
        }
    }
    Ok(None)
}

/// The question as a formula of logic, unless it has names whose meanings a proof would not know.
fn as_statement(
    machine: &Machine,
    quantifier: Op,
    set: &Object,
    test: &Lambda,
) -> Result<Option<Formula>> {
    let members = match set {
        Object::Type(_) | Object::Interval(_) => machine.tree(set),
        _ => return Ok(None),
    };
    let [(name, None)] = test.parameters() else { return Ok(None) };
    let pattern = Tree::infix(Op::In, Tree::name(*name), members);
    let tree = Tree::prefix(quantifier, Tree::infix(Op::Colon, pattern, test.body().clone()));
    let mut values = Vec::new();
    for name in tree.free_names() {
        match machine.variables.get(name) {
            Some(number @ Object::Number(_)) => values.push((name, machine.tree(number))),
            Some(_) => return Ok(None),
            None if name.spells("ans") => return Ok(None),
            None => {}
        }
    }
    let is_redefined = |part: &Syntax| {
        let word = part.op().map(Op::word).or(part.as_call().map(|call| call.0));
        word.is_some_and(|word| {
            machine.variables.is_extended(word) || machine.variables.get(word).is_some()
        })
    };
    if tree.walk().any(is_redefined) {
        return Ok(None);
    }
    Ok(Some(Reader::exact().statement(&tree.substitute(&values)?)?))
}
