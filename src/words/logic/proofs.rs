//! Reading, checking, building and finding proofs.

use std::sync::Arc;

use super::numbers::{self, Finding};
use super::session;
use super::truth::meaningful_symbol;
use crate::machine::{
    Error, Machine, Result, Statement, Subject, Word, argument, counted, is, listed, overload,
};
use crate::math::logic::{self, Failure, Objection, Primitive, Rule, Script, Sequent, Verdict};
use crate::object::proof::{self, Draft, Proof, Reader, text};
use crate::object::{Explanation, Object, Syntax};
use crate::render::proof::{self as shown, finished, revised};
use crate::syntax::{Bracket, Node, Op, Tree};
use crate::words::workspace::objects::type_word;

argument!(Arc<Proof>, "a proof", 4, Object::Proof(proof) => proof.clone());

pub static SUBJECT: Subject = Subject {
    title: "Proofs",
    words: &[
        type_word!("Proof", "The type of proofs").topics("kind, derivation"),
        Word::computes(
            "proof",
            "Read a proof from its text: on each line a number, a sequent and a rule",
        )
        .does(&[overload!(|m, written: Arc<str>| {
            let proof = finished(text::draft(&written)?)?;
            m.say(|_| {
                format!(
                    "It has {}. `check` tells whether they follow.",
                    counted(proof.rows().count(), "line")
                )
            });
            Ok(Object::from(proof))
        })])
        .examples(&[("\"1 a,b|-a A\" proof", "proof(\"1 a, b |- a A\")")])
        .topics("natural deduction, derivation"),
        Word::computes("check", "Whether every line of a proof follows by its rule")
            .suits(&[(is::proof, 8)])
            .does(&[overload!(|m, proof: Arc<Proof>| check(m, &proof))])
            .examples(&[
                ("proof(\"1 a |- a A\") check", "true"),
                ("proof(\"1 a |- b A\") check", "false"),
            ])
            .topics("validate a proof"),
        Word::computes("verify", "For a proof, the same as `check`")
            .noun()
            .does(&[overload!(|m, proof: Arc<Proof>| check(m, &proof))])
            .examples(&[("proof(\"1 a |- a A\") verify", "true")]),
        Word::computes("size", "The number of a proof's lines")
            .does(&[overload!(|m, proof: Arc<Proof>| {
                m.say(|_| "A derived rule counts as one line; `unfold` writes it out.");
                Ok(proof.rows().count())
            })])
            .examples(&[("'p & q |- q' prove size", "2")]),
        Word::computes("premises", "The set of sequents that a proof takes as given")
            .does(&[overload!(|m, proof: Arc<Proof>| {
                m.say(|_| "These are the lines with the rule `prem`.");
                let sequents = proof
                    .rows_by(Primitive::Premise)
                    .map(|row| Object::quoted(row.sequent.clone()));
                Ok(Object::set(sequents.collect::<Result<Vec<_>, _>>()?)?)
            })])
            .examples(&[(
                "proof(\"1 a |- b & c prem; 2 a |- b C1(1)\") premises",
                "{'a |- b & c'}",
            )])
            .topics("assumptions, hypotheses"),
        Word::computes("conclusion", "The sequent in the last line of a proof")
            .suits(&[(is::proof, 5)])
            .does(&[overload!(|m, proof: Arc<Proof>| {
                m.explain(|_, why| {
                    why.say(format!("This is the last line. {}", shown::status(&proof)?.0));
                    Ok(())
                })?;
                Ok(Object::quoted(proof.conclusion().clone())?)
            })])
            .examples(&[("proof(\"1 a |- a A; 2 |- a => a II(1)\") conclusion", "'|- a => a'")])
            .topics("theorem, what is proved"),
        Word::computes(
            "unfold",
            "The same proof with each derived rule written out in the rules of the kernel",
        )
        .suits(&[(is::proof, 4)])
        .does(&[overload!(|m, proof: Arc<Proof>| unfold(m, &proof))])
        .examples(&[("'not not p |- p' prove unfold", "~5 not not p |- p R(")])
        .topics("expand derived rules, primitive rules"),
        Word::computes(
            "prove",
            "A proof of a sequent or a statement; or a proof with its open goals closed",
        )
        .suits(&[(is::sequent, 9), (is::statement, 6)])
        .does(&[
            overload!(|m, claim: Statement| prove(m, &claim.0)),
            overload!(|m, proof: Arc<Proof>| close_goals(m, &proof)),
        ])
        .examples(&[
            ("'p & q |- q' prove", "proof(\"1 p & q |- p & q A; 2 p & q |- q C2(1)\")"),
            ("'x > 0 |- x + 1 > 0' prove", "proof(\"1 x > 0 |- x + 1 > 0 ARITH[h1 + h2]\")"),
        ])
        .topics("theorem prover, natural deduction, show that, induction, inequality"),
        Word::computes(
            "goal",
            "Start a proof: one open line, for `infer`, `hint` and `view` to work on",
        )
        .suits(&[(is::sequent, 8), (is::statement, 4)])
        .does(&[overload!(|m, claim: Statement| {
            m.say(|_| "The rule `?` marks a line that is still to be proved.");
            let (sequent, written) = stated(&claim.0)?;
            Ok(Object::from(finished(Draft::new(Script::goal(sequent), Some(&written))?)?))
        })])
        .examples(&[("'p => p' goal", "proof(\"1 |- p => p ?\")")])
        .topics("begin a proof, exercise"),
        Word::computes(
            "infer",
            "Apply a rule: forwards to the lines that it names, else backwards to the first goal",
        )
        .does(&[overload!(|m, proof: Arc<Proof>, step: Arc<str>| infer(m, &proof, &step))])
        .examples(&[
            ("'p => p' goal \"II\" infer", "proof(\"1 p |- p A; 2 |- p => p II(1)\")"),
            (
                "proof(\"1 a |- b & c prem\") \"C2(1)\" infer",
                "proof(\"1 a |- b & c prem; 2 a |- c C2(1)\")",
            ),
        ])
        .topics("inference rule, proof step, deduce"),
        Word::computes(
            "hint",
            "A step towards the first open goal of a proof, as a text for `infer`",
        )
        .suits(&[(is::proof, 7)])
        .does(&[
            overload!(|m, proof: Arc<Proof>| hint(m, proof.script())),
            overload!(|m, claim: Statement| hint(m, &Script::goal(stated(&claim.0)?.0))),
        ])
        .examples(&[("'p & q => q' goal hint", "\"II\"")])
        .topics("next step, stuck, suggestion"),
    ],
};

/// A statement as a sequent, and that sequent in the notation of the statement.
fn stated(tree: &Syntax) -> Result<(Sequent, Syntax)> {
    let written = match tree.node() {
        Node::Infix(Op::Proves | Op::Entails, assumptions, claim) => {
            (assumptions.clone(), claim.clone())
        }
        _ => (Tree::list(Bracket::Tuple, Vec::new()), tree.clone()),
    };
    Ok((Reader::exact().sequent(tree)?, Tree::infix(Op::Proves, written.0, written.1)))
}

fn check(machine: &mut Machine, proof: &Proof) -> Result<bool> {
    let verdicts = proof.verdicts()?;
    let flaw = proof.script().lines.iter().zip(verdicts).find(|(_, verdict)| !verdict.is_settled());
    let doubt = if flaw.is_none() { doubtful_conclusion(machine, proof.script())? } else { None };
    machine.explain(|m, why| {
        match flaw {
            None if let Some(doubt) = &doubt => why.say(doubt.clone()),
            Some((line, verdict)) => {
                why.say(shown::fault(line, verdict).unwrap_or_default());
                if line.rule != Rule::Open {
                    why.say(format!(
                        "The rule {} says: {}.",
                        line.rule.name(),
                        line.rule.meaning()
                    ));
                }
            }
            None => {
                why.say("The kernel accepts every line, with derived rules expanded into its own.")
            }
        }
        for row in proof.rows_by(Primitive::Premise) {
            why.say(format!(
                "It rests on the premise {}.",
                m.show(Object::quoted(row.sequent.clone())?)
            ));
        }
        Ok(())
    })?;
    Ok(flaw.is_none() && doubt.is_none())
}

/// What is wrong with a conclusion by the meanings of words, which the kernel does not know.
fn doubtful_conclusion(machine: &Machine, script: &Script) -> Result<Option<String>> {
    let is_about_numbers = script.is_about_numbers();
    for line in script.conclusions().into_iter().map(|place| &script.lines[place]) {
        if line.rule == Primitive::Premise.into() {
            continue;
        }
        if is_about_numbers && let Some(word) = numbers::obstacle(machine, &line.sequent) {
            return Ok(shown::fault(line, &Verdict::Wrong(Objection::Unreal(word))));
        }
        if let Some(reason) = numbers::refusal(machine, &line.sequent)? {
            return Ok(Some(format!("In line {}, {reason}.", line.number)));
        }
    }
    Ok(None)
}

fn unfold(machine: &mut Machine, proof: &Proof) -> Result<Object> {
    shown::require_no_wrong_line(proof)?;
    let (script, numbers) = proof.script().unfolded()?;
    machine.explain(|_, why| {
        why.say("Only the rules of the kernel are left.");
        let starts = [0].into_iter().chain(numbers.iter().copied());
        for (line, (before, last)) in proof.script().lines.iter().zip(starts.zip(&numbers)) {
            if let Rule::Derived(_) = line.rule {
                why.say(format!(
                    "{} in line {} became lines {} to {last}.",
                    line.rule.name(),
                    line.number,
                    before + 1
                ));
            }
        }
        Ok(())
    })?;
    Ok(revised(proof, script)?.into())
}

fn prove(machine: &mut Machine, claim: &Syntax) -> Result<Object> {
    let (mut sequent, mut written) = stated(claim)?;
    if let Some(meant) = session::meant(machine, &sequent)? {
        // What logic alone proves holds for any function, and needs no assumption.
        let is_general = logic::is_quickly_refuted(&sequent.denial())?
            && logic::undefined_term(&sequent, &[])?.is_none();
        if is_general || !meant.has_arithmetic() {
            numbers::require_defined(machine, &meant)?;
        } else {
            machine.say(|_| "The claim has the stored functions written out, and what is assumed of its variables.");
            (written, sequent) = (proof::sequent_tree(&meant)?, meant);
        }
    }
    let has_numbers = sequent.has_arithmetic() && numbers::obstacle(machine, &sequent).is_none();
    if has_numbers {
        session::warn_of_ignored(machine, &sequent)?;
    }
    let finding = match has_numbers && !logic::is_quickly_refuted(&sequent.denial())? {
        true => numbers::settle(machine, &sequent)?,
        false => Finding::Neither,
    };
    if let Finding::Counterexample(values) = &finding {
        return Err(Error::new(match values.as_slice() {
            [] => {
                "the claim is false, as evaluating it shows, so it is its own counterexample".into()
            }
            _ => format!(
                "the claim is false in this counterexample: {}",
                numbers::told(machine, values)
            ),
        }));
    }
    numbers::require_defined(machine, &sequent)?;
    let script = match finding {
        Finding::Proof(script) => {
            machine.explain(|_, why| {
                numbers::narrate(why, &script);
                Ok(())
            })?;
            script
        }
        _ => {
            let script =
                logic::prove(&sequent).map_err(|failure| unproved(machine, &sequent, failure))?;
            machine.say(|_| {
                format!(
                    "A tableau for the assumptions and the negated claim closes on every branch. The steps that close it make \
                     {}, which the kernel has checked.",
                    counted(script.lines.len(), "line")
                )
            });
            script
        }
    };
    machine.explain(|_, why| {
        tell_rules(why, &script);
        Ok(())
    })?;
    Ok(finished(Draft::new(script, Some(&written))?)?.into())
}

pub(super) fn tell_rules(why: &mut Explanation, script: &Script) {
    for rule in Rule::ALL.iter().filter(|&&rule| script.lines.iter().any(|line| line.rule == rule))
    {
        why.say(format!("{}: {}.", rule.name(), rule.meaning()));
    }
}

fn unproved(machine: &Machine, sequent: &Sequent, failure: Failure) -> Error {
    match (&failure, meaningful_symbol(machine, &sequent.denial())) {
        (Failure::Refuted(_) | Failure::GaveUp(_), Some(_)) if sequent.has_arithmetic() => {
            match (
                numbers::obstacle(machine, sequent),
                numbers::example(machine, &sequent.denial()),
            ) {
                (_, Err(error)) => error,
                (_, Ok(Some(values))) => Error::new(format!(
                    "the claim is false in this counterexample: {}",
                    numbers::told(machine, &values)
                )),
                (Some(symbol), _) => Error::new(format!(
                    "it does not follow by logic alone, and the rules of arithmetic, which are about real numbers, do not know `{symbol}`"
                )),
                _ => crate::math::Error::undecided(
                    "this: the search gave up, with no proof and no counterexample",
                )
                .into(),
            }
        }
        (Failure::Refuted(_), Some(symbol)) => Error::new(format!(
            "it does not follow by logic alone, which ignores the meaning of {symbol}"
        )),
        _ => shown::failure(failure).into(),
    }
}

fn first_goal(script: &Script) -> Result<usize> {
    script.first_goal().ok_or_else(|| Error::new("the proof has no open goal"))
}

fn closed(machine: &Machine, script: &Script, goal: usize) -> Result<Script> {
    script.closed(goal).map_err(|failure| unproved(machine, &script.lines[goal].sequent, failure))
}

fn close_goals(machine: &mut Machine, proof: &Proof) -> Result<Object> {
    shown::require_no_wrong_line(proof)?;
    let mut script = proof.script().clone();
    while let Some(goal) = script.first_goal() {
        script = closed(machine, &script, goal)?;
    }
    let closed = revised(proof, script)?;
    shown::require_no_wrong_line(&closed)?;
    machine.say(|_| {
        format!(
            "The prover closed the goals in {}.",
            shown::lines_by(proof, Rule::Open).unwrap_or("no line".into())
        )
    });
    Ok(closed.into())
}

fn infer(machine: &mut Machine, proof: &Proof, written: &str) -> Result<Object> {
    if written.trim().eq_ignore_ascii_case("prove") {
        machine.say(|_| "The prover closed the first open goal.");
        return Ok(
            revised(proof, closed(machine, proof.script(), first_goal(proof.script())?)?)?.into()
        );
    }
    let step = text::step(written)?;
    let (script, place) =
        proof.script().after(&step, None).map_err(|refusal| shown::refusal(&step, &refusal))?;
    machine.say(|_| {
        let (line, rule) = (&script.lines[place], step.rule);
        let from = listed(line.uses.iter().map(|used| format!("line {used}")), "and");
        format!("Line {} follows from {from} by {}: {}.", line.number, rule.name(), rule.meaning())
    });
    Ok(revised(proof, script)?.into())
}

fn hint(machine: &mut Machine, script: &Script) -> Result<String> {
    let goal = first_goal(script)?;
    let step = script
        .hint(goal)
        .map_err(|failure| unproved(machine, &script.lines[goal].sequent, failure))?;
    machine.say(|_| {
        let (number, rule) = (script.lines[goal].number, step.rule);
        format!(
            "The prover's own proof of line {number} has this step. {}: {}.",
            rule.name(),
            rule.meaning()
        )
    });
    Ok(shown::move_text(&step)?)
}
