//! The words that are made from the records in `math::expr::functions` that have an entry.

use crate::machine::{Machine, Overload, Result, Subject, Word, overload};
use crate::math::expr::{Expr, Function};
use crate::words::algebra::equations::Operand::Sides;
use crate::words::algebra::equations::{Equation, on_both_sides};
use crate::words::intervals::running;

pub static SUBJECT: Subject = Subject { title: "Special functions", words: &WORDS };

static WORDS: [Word; count()] = {
    let mut words = [const { Word::computes("", "") }; count()];
    let (mut place, mut filled) = (0, 0);
    while place < Function::ALL.len() {
        let record = Function::ALL[place].record();
        if let Some(entry) = &record.entry {
            assert!(record.arity <= 2, "a function of more arguments needs a word of its own");
            let word = match record.aliases {
                [name, others @ ..] if record.is_call_only() => Word::computes(name, entry.help)
                    .aliases(others)
                    .called(std::slice::from_ref(&record.name)),
                aliases => Word::computes(record.name, entry.help).aliases(aliases),
            };
            words[filled] = word
                .added()
                .does(if record.arity == 1 { OVERLOADS } else { WITH_ORDER })
                .symbolic()
                .examples(entry.examples)
                .topics(entry.topics);
            filled += 1;
        }
        place += 1;
    }
    words
};

const OVERLOADS: &[Overload] = &[
    overload!(|m, x: Expr| call(m, vec![x])),
    overload!(|m, a: Equation| on_both_sides(m, running(m)?.name(), &[Sides(a)])),
    crate::words::intervals::RECORDED,
];

const WITH_ORDER: &[Overload] =
    &[overload!(|m, n: Expr, x: Expr| call(m, vec![n, x])), crate::words::intervals::LAST_OF_PAIR];

pub(super) fn call(machine: &mut Machine, arguments: Vec<Expr>) -> Result<Expr> {
    let function = running(machine)?;
    machine.say(|_| function.record().entry.map_or("", |entry| entry.meaning));
    Ok(machine.angle().call(function, arguments)?)
}

const fn count() -> usize {
    let (mut place, mut count) = (0, 0);
    while place < Function::ALL.len() {
        count += Function::ALL[place].record().entry.is_some() as usize;
        place += 1;
    }
    count
}
