//! Hoare's triples: making, verifying and proving them, and the words that annotate a loop.

mod inquiry;
mod listing;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use inquiry::{Inquiry, Outcome};
pub use listing::Role;

use crate::machine::{
    Error, Machine, Opening, Result, Statement, Subject, Word, argument, is, overload,
};
use crate::math::logic::{Formula, Point, Shape, Term};
use crate::math::{self, Name, verification};
use crate::object::proof::{self, Draft, text};
use crate::object::triple::Triple;
use crate::object::{Angle, Lambda, Object, Program, Syntax, Truth};
use crate::render::proof::finished;
use crate::syntax::{LAST_VARIANT, Op, Tree};
use crate::words::workspace::objects::type_word;

argument!(Arc<Triple>, "a triple", 4, Object::Triple(triple) => triple.clone());

/// A truth value, or a formula that may stand for one, as a call may.
struct Assertion(Object);

argument!(Assertion, "a truth value or statement", 1, it if matches!(it, Object::Truth(_)) || it.as_formula().is_some_and(|formula| !it.is_scalar() || !formula.tree(Angle::Radians).op().is_some_and(Op::is_arithmetic)) => Assertion(it.clone()));

/// A number, or any formula that may stand for one.
struct Measure(Object);

argument!(Measure, "a number or formula", 1, it if it.is_scalar() || it.as_formula().is_some() => Measure(it.clone()));

pub static SUBJECT: Subject = Subject {
    title: "Verifying programs",
    words: &[
        type_word!("Triple", "The type of Hoare's triples").added().topics("kind, specification"),
        Word::computes("hoare", "A triple: a precondition on a program's first locals, the program, and a function of its results")
            .noun()
            .does(&[
                overload!(|m, pre: Statement, program: Program, post: Lambda| triple(m, pre.0, program, post)),
                overload!(|m, pre: Statement, name: Name, post: Lambda| {
                    let program = stored_program(m, name)?;
                    triple(m, pre.0, program, post)
                }),
            ])
            .examples(&[("'n > 0' << -> n << n 2 * >> >> 'r |-> r > n' hoare", "hoare(n > 0, << -> n << n 2 * >> >>, r |-> r > n)")])
            .topics("Hoare triple, specification, contract, precondition, postcondition"),
        Word::computes("verify", "Whether a program meets its triple on every run that ends; false only with an input that fails")
            .noun()
            .suits(&[(is::triple, 9)])
            .does(&[overload!(|m, triple: Arc<Triple>| verify(m, &triple))])
            .examples(&[
                ("hoare(n > 0, << -> n << n 2 * >> >>, r |-> r > n) verify", "true"),
                ("hoare(x in Real, << -> x << x x / >> >>, r |-> r = 1) verify why witness", "false  {(x, 0)}"),
            ])
            .topics("program correctness, loop invariant, termination, Hoare logic"),
        Word::computes("prove", "A proof of a triple in Hoare's rules")
            .suits(&[(is::triple, 8)])
            .does(&[overload!(|m, triple: Arc<Triple>| prove(m, &triple))])
            .examples(&[("hoare(n > 0, << -> n << n 2 * >> >>, r |-> r > n) prove", "~PROG(")]),
        Word::command("debug", "Step through a triple's program on an input that breaks it")
            .suits(&[(is::triple, 5)])
            .with_effects()
            .does(&[overload!(|m, triple: Arc<Triple>| debug(m, &triple))])
            .examples(&[("hoare(n > 0, << -> n << n 2 * >> >>, r |-> r > n) debug", "!no input")]),
        Word::computes("wp", "The weakest precondition under which a program's results meet a postcondition")
            .noun()
            .does(&[
                overload!(|m, program: Program, post: Lambda| weakest(m, program, post)),
                overload!(|m, name: Name, post: Lambda| {
                    let program = stored_program(m, name)?;
                    weakest(m, program, post)
                }),
            ])
            .examples(&[("<< -> x << 1 x 1 - / >> >> 'r |-> r > 0' wp", "'x - 1 != 0 & 1/(x - 1) > 0'")])
            .topics("weakest precondition, Dijkstra, predicate transformer"),
        Word::command("invariant", "In a loop: fail unless a statement holds, which `verify` takes for the loop's invariant")
            .noun()
            .does(&[overload!(|m, claim: Assertion| invariant(m, &claim.0))])
            .examples(&[("0 1 3 for k 'k <= 3' invariant k + next", "6"), ("1 3 for k 'k < 3' invariant next", "!fails where k = 3")])
            .topics("loop invariant, annotation, assertion"),
        Word::command("variant", "In a loop: fail unless a value is not negative, and at least 1 less than in the round before")
            .noun()
            .does(&[overload!(|m, measure: Measure| variant(m, &measure.0))])
            .examples(&[("0 1 3 for k '3 - k' variant k + next", "6"), ("1 3 for k 'k' variant next", "!went from 1 to 2")])
            .topics("loop variant, termination, ranking function, decreases"),
    ],
};

/// For a function, the program that hands its inputs on to it.
fn stored_program(machine: &Machine, name: Name) -> Result<Program> {
    match machine.value_of(name) {
        Some(Object::Program(program)) => Ok(program.clone()),
        Some(Object::Function(function)) => {
            let names: Vec<&str> = function.parameters().iter().map(|it| it.0.as_str()).collect();
            Ok(Program::new(
                format!("-> {} '{name}({})'", names.join(" "), names.join(", ")).into(),
            ))
        }
        _ => Err(Error::new(format!("`{name}` holds no program or function"))),
    }
}

fn triple(machine: &mut Machine, pre: Syntax, program: Program, post: Lambda) -> Result<Object> {
    let conditions = proof::with_shared_sets(pre.entries(), &|_| true);
    let pre = Tree::chain(Op::And, conditions).unwrap_or(pre);
    let triple = Triple { pre, program: Program::new(program.body().clone()), post };
    machine.say(|_| {
        "It says that no run from an input with the precondition fails, and that the results of each run that ends meet \
         the postcondition. `verify` tells whether that is so."
    });
    Ok(triple.into())
}

fn verify(machine: &mut Machine, triple: &Triple) -> Result<bool> {
    let inquiry = Inquiry::of(machine, triple, machine.is_watched())?;
    machine.explain(|m, why| inquiry.explain(m, why))?;
    match inquiry.outcome {
        Outcome::Proved(_) => Ok(true),
        Outcome::Broken(_) => Ok(false),
        Outcome::Open(_) => Err(inquiry.doubt()),
    }
}

fn prove(machine: &mut Machine, triple: &Triple) -> Result<Object> {
    let inquiry = Inquiry::of(machine, triple, false)?;
    let script = match &inquiry.outcome {
        Outcome::Proved(script) => script.clone(),
        Outcome::Broken(failure) => {
            return Err(Error::new(format!(
                "the triple is false in this counterexample: {}",
                failure.told(machine)
            )));
        }
        Outcome::Open(_) => return Err(inquiry.doubt()),
    };
    machine.explain(|m, why| {
        Inquiry::of(m, triple, true)?.explain(m, why)?;
        super::proofs::tell_rules(why, &script);
        Ok(())
    })?;
    // A proof is saved as its text, so it is that text which has to be right.
    let written = crate::render::proof::text(Draft::new(script, None)?.rows(), "; ")?;
    Ok(finished(text::draft(&written)?)?.into())
}

fn debug(machine: &mut Machine, triple: &Triple) -> Result<()> {
    let Outcome::Broken(failure) = Inquiry::of(machine, triple, false)?.outcome else {
        return Err(Error::new("no input was found that breaks the triple"));
    };
    machine.open(Opening::Debug(triple.program.clone()))?;
    machine.stack.extend(failure.arguments)
}

fn weakest(machine: &mut Machine, program: Program, post: Lambda) -> Result<Object> {
    let triple = Triple { pre: Tree::name("true"), program, post };
    let translation = inquiry::translate(machine, &triple, true)?;
    let own = &translation.procedures[0];
    let pre = verification::with_invariants(&own.triple.command, &own.triple.post)?;
    let names: Vec<(Name, Term)> =
        own.inputs.iter().map(|input| (input.1, Term::Free(input.0))).collect();
    machine.say(|_| {
        "Working back from the postcondition, each `sto` puts its value for its variable, each choice asks for both branches \
         under its test, and each partial function asks for its domain."
    });
    if own.triple.command.walk().iter().any(|it| it.note().number > 0) {
        machine.say(|_| "A loop asks for its invariant, and for what is not proved of it, so this is the weakest precondition only for that invariant.");
    }
    let pre = without_known_parts(&pre.with(&names));
    Ok(pre.as_constant().map_or(Object::quoted(proof::flat_tree(&pre)?)?, Object::from))
}

/// The formula without the parts that its numbers alone decide.
fn without_known_parts(formula: &Formula) -> Formula {
    use crate::math::logic::Connective::{And, Implies, Or};
    match (formula.at(&Point::default()), formula.shape()) {
        (Some(value), _) => Formula::constant(value),
        (_, Shape::Binary(And, a, b)) => {
            Formula::all(vec![without_known_parts(a), without_known_parts(b)])
        }
        (_, Shape::Binary(Or, a, b)) => {
            Formula::any(vec![without_known_parts(a), without_known_parts(b)])
        }
        (_, Shape::Binary(Implies, a, b)) => {
            without_known_parts(a).implying(&without_known_parts(b))
        }
        _ => formula.clone(),
    }
}

/// " where k = 2", with the values of the names in an annotation.
fn situation(machine: &Machine, annotation: &Object) -> String {
    let value = |name: Name| {
        Some((
            name,
            machine
                .value_of(name)
                .filter(|it| it.is_scalar() || matches!(it, Object::Truth(_)))?
                .clone(),
        ))
    };
    let values: Vec<_> =
        machine.tree(annotation).free_names().into_iter().filter_map(value).collect();
    if values.is_empty() {
        String::new()
    } else {
        format!(" where {}", super::numbers::told(machine, &values))
    }
}

fn evaluated(machine: &mut Machine, annotation: &Object) -> Result<Object> {
    annotation.as_formula().map_or_else(
        || Ok(annotation.clone()),
        |formula| machine.unwatched(|m| m.evaluate_formula(formula)),
    )
}

fn invariant(machine: &mut Machine, claim: &Object) -> Result<()> {
    let fault = match evaluated(machine, claim)? {
        Object::Truth(Truth::True) => return Ok(()),
        Object::Truth(Truth::False) => "fails",
        Object::Truth(Truth::Undefined) => "is undefined",
        open => {
            return Err(
                math::Error::undecided(format!("whether {} holds", machine.show(open))).into()
            );
        }
    };
    let own = if claim.as_formula().is_some() {
        format!("{} ", machine.show(claim.clone()))
    } else {
        String::new()
    };
    Err(Error::sentence(format!("the invariant {own}{fault}{}", situation(machine, claim))))
}

fn variant(machine: &mut Machine, measure: &Object) -> Result<()> {
    let (value, last) =
        (evaluated(machine, measure)?, machine.value_of(LAST_VARIANT.into()).cloned());
    let is_less = |m: &mut Machine, a: &Object, b: Object| match m
        .compute(Op::Less.word(), [a.clone(), b])?
    {
        Object::Truth(truth) => Ok(truth == Truth::True),
        open => Err(Error::from(math::Error::undecided(format!("whether {}", m.show(open))))),
    };
    let fault = if is_less(machine, &value, 0i64.into())? {
        format!("must not be negative, but is {}", machine.show(value))
    } else if let Some(last) = last {
        let fall = machine.compute("-", [last.clone(), value.clone()])?;
        if is_less(machine, &last, 0i64.into())? || !is_less(machine, &fall, 1i64.into())? {
            machine.assign(LAST_VARIANT.into(), value);
            return Ok(());
        }
        format!(
            "must fall by 1 or more in each round, but went from {} to {}",
            machine.show(last),
            machine.show(value)
        )
    } else {
        return Ok(());
    };
    let own = if measure.as_formula().is_some() {
        format!("{} ", machine.show(measure.clone()))
    } else {
        String::new()
    };
    Err(Error::sentence(format!("the variant {own}{fault}{}", situation(machine, measure))))
}
