//! Truth values and the connectives, in Kleene's strong logic.

use crate::machine::{Machine, Result, Statement, Subject, Word, overload};
use crate::object::{Object, Syntax, Truth};
use crate::syntax::{Op, Tree};

macro_rules! connective {
    ($name:literal, $op:ident, $table:expr, $rule:literal, $examples:expr) => {
        Word::computes($name, $rule)
            .does(&[
                overload!(|m, a: Truth, b: Truth| Ok(decided(m, $table(a, b), &[a, b], $rule))),
                overload!(|m, a: Statement, b: Statement| open(m, Tree::infix(Op::$op, a.0, b.0))),
            ])
            .examples($examples)
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Truth values",
    words: &[
        Word::constant("true", "The truth value true")
            .does(&[overload!(|_| Ok(true))])
            .examples(&[("true", "true")])
            .topics("yes, Boolean"),
        Word::constant("false", "The truth value false")
            .does(&[overload!(|_| Ok(false))])
            .examples(&[("false", "false")])
            .topics("no, Boolean"),
        Word::constant(
            "undefined",
            "The truth value of a comparison with a side that has no value",
        )
        .does(&[overload!(|_| Ok(Truth::Undefined))])
        .examples(&[("(1/0 = 1) undefined same", "true")])
        .topics("unknown, missing, NaN"),
        Word::computes("not", "True if it is false")
            .does(&[
                overload!(|m, a: Truth| Ok(decided(m, a.negated(), &[a], "True if it is false"))),
                overload!(|m, a: Statement| open(m, Tree::prefix(Op::Not, a.0))),
            ])
            .examples(&[("false not", "true")])
            .topics("negation, logical opposite"),
        connective!(
            "&",
            And,
            Truth::min,
            "True if both are",
            &[("true false and", "false"), ("p q &", "'p & q'")]
        )
        .aliases(&["and"])
        .topics("conjunction, logical and"),
        connective!(
            "or",
            Or,
            Truth::max,
            "True if at least one is",
            &[("undefined true or", "true")]
        )
        .topics("disjunction, logical or"),
        connective!(
            "xor",
            Xor,
            |a: Truth, b| a.iff(b).negated(),
            "True if exactly one is",
            &[("true true xor", "false")]
        )
        .topics("exclusive or"),
        connective!(
            "=>",
            Implies,
            Truth::implies,
            "True unless the first is true and the second false",
            &[("false false =>", "true")]
        )
        .synonyms("implies")
        .topics("implication, if then, conditional"),
        connective!(
            "<=>",
            Iff,
            Truth::iff,
            "True if both are true or both false",
            &[("false false <=>", "true")]
        )
        .synonyms("iff")
        .topics("if and only if, biconditional, equivalence"),
    ],
};

fn decided(machine: &mut Machine, result: Truth, operands: &[Truth], rule: &str) -> Truth {
    machine.say(|_| format!("{rule}."));
    if operands.contains(&Truth::Undefined) {
        machine
            .say(|_| "With an undefined part the result is defined only if true and false in its place give the same.");
    }
    result
}

fn open(machine: &mut Machine, statement: Syntax) -> Result<Object> {
    machine.say(|_| "Its truth depends on a formula, so it stays as a statement.");
    Ok(Object::quoted(statement)?)
}
