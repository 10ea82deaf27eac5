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
            || ["exp", "root", "comb", "lcm", "sq"].iter().any(|word| name.spells(word))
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

/// Why the calculator refuses a term of the claim that has only constants, if it does. The records know no domain of most words.
pub fn refusal(machine: &Machine, sequent: &Sequent) -> Result<Option<String>> {
    let is_word =
        |name: Name| machine.registry.find(name).is_some() && machine.variables.get(name).is_none();
    let is_constant = |term: &Term| {
        term.is_closed()
            && term.walk().all(|part| match part {
                Term::Free(name) => name.spells("pi") || name.spells("inf"),
                Term::Apply(Symbol::Name(name), _) => is_word(*name),
                _ => true,
            })
    };
    // A word that is assumed or generalised over may well be meant as any function.
    let is_borrowed = |symbol: &Symbol| {
        let calls = |term: &&Term| matches!(term, Term::Apply(own, _) if own == symbol);
        sequent.assumptions().iter().any(|it| it.terms().any(|term| calls(&term)))
            || sequent.claim.terms().filter(calls).any(|term| !is_constant(term))
    };
    for term in sequent.claim.terms() {
        let is_doubtful = match term {
            Term::Apply(symbol @ Symbol::Name(name), _)
                if term.operation().is_none() && Function::named(*name).is_none() =>
            {
                is_word(*name) && is_constant(term) && !is_borrowed(symbol)
            }
            Term::Apply(..) => term.walk().any(|it| it.spells("inf")) && is_constant(term),
            _ => false,
        };
        let Some(tree) = is_doubtful.then(|| proof::term_tree(term)) else { continue };
        let mut own = blank(machine);
        let (seed, outcome) = (own.modes.seed, own.evaluate(&tree));
        match outcome {
            Ok(_) if own.modes.seed != seed => {
                return Ok(Some(format!(
                    "{} is drawn anew each time",
                    machine.show(Object::quoted(tree)?)
                )));
            }
            Err(error) if !error.can_be_caught() => return Err(error),
            Err(error) if is_fault(&error) => {
                let (term, reason) = (machine.show(Object::quoted(tree)?), error.to_string());
                return Ok(Some(format!(
                    "{term} is not defined: {}",
                    reason.lines().next().unwrap_or_default()
                )));
            }
            _ => {}
        }
    }
    Ok(None)
}

/// Whether an error is the fault of what was asked, and not a limit of the calculator.
pub fn is_fault(error: &Error) -> bool {
    !matches!(
        error.math(),
        Some(math::Error::Stopped(_) | math::Error::Undecided(_) | math::Error::Imprecise)
    )
}

/// Fails unless the claim is proved to have a value wherever the assumptions are true.
pub fn require_defined(machine: &Machine, sequent: &Sequent) -> Result<()> {
    match logic::undefined_term(sequent, &[])? {
        Some(Objection::Undefined(term, condition)) => {
            Err(Error::new(undefined(term.as_ref(), &condition)))
        }
        _ => refusal(machine, sequent)?.map_or(Ok(()), |reason| Err(Error::new(reason))),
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
            let unfolding = &script.lines[used - 1].sequent.claim;
            why.say(format!("By definition, {} (line {used}).", mention(unfolding)));
            if let Some(equation) = with_hypothesis(unfolding, &line.sequent.claim) {
                why.say(format!("By what is supposed, {}.", mention(&equation)));
            }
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

/// From `S(n + 1) = S(n) + t` and `S(n) = r`, the equation `S(n + 1) = r + t`.
fn with_hypothesis(unfolding: &Formula, hypothesis: &Formula) -> Option<Formula> {
    let ((next, value), (known, closed)) = (unfolding.as_equation()?, hypothesis.as_equation()?);
    let [so_far, last] = value.arguments() else { return None };
    let value = value.operation().filter(|_| so_far == known)?.of(&[closed, last]);
    Some(Formula::equation(next, &value))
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
    let (tree, mut values) =
        (super::session::unfolded(machine, &tree)?.unwrap_or(tree), Vec::new());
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
