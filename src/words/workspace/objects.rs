//! Words for objects of any kind.

use std::sync::Arc;

use crate::machine::{
    Count, Entries, Error, Machine, Message, Opening, Result, Subject, Word, argument, counted, is,
    overload,
};
use crate::math::number::Integer;
use crate::object::{Explanation, Formula, Lambda, Matrix, Object, Program};
use crate::{render, syntax};

argument!(Arc<Matrix>, "a matrix", 4, Object::Matrix(matrix) => matrix.clone());

/// The word for a built-in type.
macro_rules! type_word {
    ($name:literal, $help:literal) => {
        $crate::machine::Word::constant($name, $help)
            .does(&[$crate::machine::overload!(|_| Ok($crate::object::Object::Type(
                $crate::object::Type::new($name)
            )))])
            .examples(&[($name, $name)])
    };
}

pub(in crate::words) use type_word;

pub static SUBJECT: Subject = Subject {
    title: "Objects",
    words: &[
        Word::command("eval", "Evaluate a formula, run a program or a text, or apply a function to the stack")
            .suits(&[(is::unevaluated, 9), (is::program, 9)])
            .leaves("results")
            .does(&[
                overload!(|m, formula: Formula| m.evaluate_whole(&formula)),
                overload!(|m, program: Program| m.run_program(&program, None)),
                overload!(|m, function: Lambda| {
                    let arguments = m.stack.take(function.parameters().len())?;
                    m.apply(&Object::Function(function), None, arguments)
                }),
                overload!(|m, code: Arc<str>| m.run_source(&code, "text")),
                overload!(|m, object: Object| evaluated(m, &object)),
            ])
            .examples(&[("'1+2' eval", "3"), ("3 'x |-> x^2' eval", "9"), ("\"2 3 +\" eval", "5")])
            .synonyms("evaluate, calculate, compute")
            .topics("execute, work out, call"),
        Word::computes("same", "Whether two objects are the same, part for part")
            .seeing_tags()
            .does(&[overload!(|m, a: Object, b: Object| {
                let is_same = m.are_same(&a, &b);
                m.say(|_| match is_same {
                    true => "They agree part for part.".into(),
                    false if a.noun() != b.noun() => {
                        format!("They are of different kinds: {} and {}.", a.noun(), b.noun())
                    }
                    false => "They are written differently. `same` compares forms; `=` compares values.".to_string(),
                });
                Ok(is_same)
            })])
            .on_forms()
            .examples(&[("'x+1' 'x+1' same", "true"), ("'x+1' '1+x' same", "false")])
            .synonyms("identical")
            .topics("structural equality"),
        Word::computes("type", "The type of an object, or its tag")
            .seeing_tags()
            .does(&[overload!(|m, object: Object| {
                m.say(|m| {
                    format!(
                        "This is {}, and {} is the narrowest built-in type that its form shows.",
                        m.describe(&object),
                        object.type_of().name()
                    )
                });
                Ok(if let Object::Tagged(tagged) = &object {
                    Object::quoted(tagged.label.clone())?
                } else {
                    Object::Type(object.type_of())
                })
            })])
            .on_forms()
            .examples(&[("1/2 type", "Rational"), ("\"a\" type", "Text")])
            .synonyms("typeof")
            .topics("kind, class, what is"),
        Word::command("print", "Write an object on a line of its own; a text without its quotes")
            .with_effects()
            .does(&[overload!(|m, object: Object| {
                let text = match object.as_text() {
                    Some(text) => syntax::inert(&text.replace("\r\n", "\n")),
                    None => render::plain(&object, &m.modes.style)?,
                };
                m.send(Message::Print(text))
            })])
            .examples(&[("\"total:\" print 5", "total:  5")])
            .synonyms("echo, println")
            .topics("show, display, output"),
        Word::computes(
            "size",
            "The number of entries, characters, digits, or parts of a formula; a matrix's rows and columns",
        )
        .suits(&[(is::collection, 4), (is::text, 8)])
        .does(&[
            overload!(|m, list: Entries| Ok(size(m, list.0.len(), "member"))),
            overload!(|m, set: ListedSet| {
                let is_value = |it: &Object| it.as_symbol().is_none() && m.is_open(it);
                if set.0.iter().any(is_value) {
                    m.send(Message::Warning("the members are counted as they are listed; for some values of the symbols there may be fewer".into()))?;
                }
                Ok(size(m, set.0.len(), "member"))
            }),
            overload!(|m, text: Arc<str>| Ok(size(m, text.chars().count(), "character"))),
            overload!(|m, n: Integer| Ok(size(m, n.try_digits(10)?.len(), "decimal digit"))),
            overload!(|m, formula: Formula| Ok(size(m, formula.tree(m.angle()).size(), "syntax tree node"))),
            overload!(|m, matrix: Arc<Matrix>| {
                Ok(Object::tuple([
                    size(m, matrix.rows().len(), "row").into(),
                    size(m, matrix.columns(), "column").into(),
                ])?)
            }),
        ])
        .on_forms()
        .examples(&[("(a, b, c) size", "3"), ("100 fact size", "158")])
        .synonyms("len, cardinality")
        .topics("length, count, how many"),
        Word::command("tolist", "Pack the top n objects into a tuple")
            .leaves("tuple")
            .does(&[overload!(|m, n: Count| Ok(Object::tuple(m.stack.take(n.0)?)?))])
            .examples(&[("4 5 6 3 tolist", "(4, 5, 6)")])
            .topics("make a list, collect, pack"),
        Word::command("unpack", "Push the entries and their number, which undoes `tolist`")
            .suits(&[(is::collection, 3)])
            .leaves("entries n")
            .does(&[overload!(|_, list: Entries| Ok([&list.0[..], &[list.0.len().into()]].concat()))])
            .examples(&[("(4, 5, 6) unpack", "4  5  6  3")])
            .synonyms("explode")
            .topics("spread a list, take apart"),
        Word::command("why", "Explain the last word that computed something")
            .leaves("explanation")
            .does(&[overload!(|m| m.why().map(|why| to_read(m, why)))])
            .examples(&[("91 isprime why", "~7*13")])
            .synonyms("explain")
            .topics("steps, show working, reason, how"),
        Word::command("whyof", "Explain how the object on level n was made")
            .added()
            .leaves("explanation")
            .does(&[overload!(|m, n: Count| m.why_of(n.0).map(|why| to_read(m, why)))])
            .examples(&[("91 isprime 12 18 gcd 2 whyof", "~7*13")])
            .topics("origin of a result, steps, how it was computed"),
        Word::command("witness", "The certificate in an explanation")
            .suits(&[(is::explanation, 8)])
            .leaves("object")
            .does(&[overload!(|_, why: Arc<Explanation>| why
                .witness
                .clone()
                .ok_or_else(|| Error::new("this explanation has no certificate")))])
            .examples(&[("91 isprime why witness", "false  7")])
            .synonyms("certificate")
            .topics("proof, counterexample, evidence"),
        type_word!("Natural", "The type of the integers from 0 up")
            .topics("kind, counting numbers"),
        type_word!("Integer", "The type of whole numbers")
            .topics("kind, whole numbers"),
        type_word!("Rational", "The type of fractions")
            .topics("kind, ratios"),
        type_word!("Real", "The type of real numbers")
            .topics("kind, number line"),
        type_word!("Complex", "The type of complex numbers")
            .topics("kind, imaginary numbers"),
        type_word!("Boolean", "The type of truth values")
            .topics("kind, true or false"),
        type_word!("Text", "The type of texts")
            .topics("kind, string"),
        type_word!("Tuple", "The type of tuples")
            .topics("kind, list"),
        type_word!("Vector", "The type of vectors")
            .topics("kind, array"),
        type_word!("Matrix", "The type of matrices")
            .topics("kind, array, table"),
        type_word!("Set", "The type of sets")
            .topics("kind, collection"),
        type_word!("Formula", "The type of formulas")
            .topics("kind, expression"),
        type_word!("Function", "The type of functions")
            .topics("kind, lambda, mapping"),
        type_word!("Program", "The type of programs")
            .topics("kind, macro"),
        type_word!("Explanation", "The type of what `why` gives")
            .topics("kind, steps"),
        type_word!("Type", "The type of types")
            .topics("kind, class"),
    ],
};

/// The screen shows an explanation that a line ends in, and keeps it off the stack.
fn to_read(machine: &mut Machine, why: Explanation) -> Object {
    let why = Object::from(why);
    machine.screen.iter_mut().for_each(|it| it.push(Opening::Explanation(why.clone())));
    why
}

struct ListedSet(crate::object::Set);

crate::machine::argument!(ListedSet, "a listed set", 4, Object::Set(set) => ListedSet(set.clone()));

fn size(machine: &mut Machine, count: usize, unit: &str) -> usize {
    machine.say(|_| format!("It has {}.", counted(count, unit)));
    count
}

/// The object with every formula in it evaluated.
pub(in crate::words) fn evaluated(machine: &mut Machine, object: &Object) -> Result<Object> {
    match object {
        Object::Formula(formula) => machine.evaluate_formula(formula),
        Object::Quantity(it) if it.value.as_formula().is_some() => {
            let value = evaluated(machine, &it.value)?;
            machine.compute("withunit", [value, it.unit.to_string().into()])
        }
        _ => Ok(object
            .map_entries(|entry| evaluated(machine, entry))?
            .unwrap_or_else(|| object.clone())),
    }
}
