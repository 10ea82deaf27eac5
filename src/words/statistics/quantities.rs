//! Lists and vectors of quantities. Their values are taken in one unit, and the word's result gets it back.

use crate::machine::{Entries, Error, Machine, Result, Subject, Word, argument, overload};
use crate::object::dataset::Content;
use crate::object::{List, Object, Percentage};
use crate::words::daily::arithmetic::refuse_point;
use crate::words::daily::conversion::{
    among, as_quantity, exactly_in, first_unit, in_one_unit, with_unit,
};

/// A list with a quantity or a percentage among its entries.
struct Measured(List);

fn is_measured(list: &Object) -> bool {
    let has_unit = |entry: &Object| matches!(entry, Object::Quantity(_) | Object::Percentage(_));
    let may_have = |list: &&List| list.column().is_none_or(|it| it.content() != Content::Numbers);
    list.list().filter(may_have).is_some_and(|entries| entries.iter().any(has_unit))
}

argument!(Measured, "a list of quantities", 9, list if is_measured(list) => Measured(list.list()?.clone()));

struct Directed(List);

argument!(Directed, "a vector of quantities", 9, it @ Object::Vector(list) if it.has_unit() => Directed(list.clone()));

macro_rules! summary {
    ($word:literal, $help:literal, $input:literal => $output:literal) => {
        Word::computes($word, $help)
            .does(&[overload!(|m, data: Measured| summary(m, $word, &data.0))])
            .examples(&[($input, $output)])
    };
}

macro_rules! product {
    ($word:literal, $help:literal, $input:literal => $output:literal) => {
        Word::computes($word, $help)
            .does(&[
                overload!(|m, a: Measured, b: Entries| product(m, $word, &a.0, &b.0)),
                overload!(|m, a: Entries, b: Measured| product(m, $word, &a.0, &b.0)),
            ])
            .examples(&[($input, $output)])
    };
}

/// A sequence of quantities, which `sort` hands back in the same brackets.
struct Sortable(Object);

argument!(Sortable, "a list of quantities", 9, list if is_measured(list) && list.entries().is_some_and(|all| all.iter().all(|it| it.is_magnitude() || matches!(it, Object::Quantity(_) | Object::Percentage(_)))) => Sortable(list.clone()));

pub static SUBJECT: Subject = Subject {
    title: "Lists of quantities",
    words: &[
        summary!("total", "The sum of quantities, in the unit of the first", "[1_m, 50_cm] total" => "1.5_m"),
        summary!("mean", "The mean of quantities", "[20_degC, 86_degF] mean" => "25_degC"),
        summary!("median", "The middle one of quantities", "[1_m, 50_cm, 3_m] median" => "1_m"),
        summary!("stdev", "The sample standard deviation of quantities", "[1_degC, 3_degC, 5_degC] stdev" => "2_K"),
        summary!("variance", "The sample variance of quantities", "[1_m, 3_m, 5_m] variance" => "4_m^2"),
        summary!("norm", "The length of a vector of quantities", "[3, 4]_N norm" => "5_N"),
        Word::computes("abs", "The length of a vector of quantities")
            .does(&[overload!(|m, vector: Directed| summary(m, "norm", &vector.0))])
            .examples(&[("[3, 4]_m abs", "5_m")]),
        product!("dot", "The dot product of vectors of quantities", "[3, 4]_N [2, 1]_m dot" => "10_N*m"),
        product!("cross", "The cross product of vectors of quantities", "[1, 0, 0]_m [0, 2, 0]_N cross" => "[0_m*N, 0_m*N, 2_m*N]"),
        Word::computes("sort", "Quantities in ascending order, each in its own unit")
            .does(&[overload!(|m, list: Sortable| sorted(m, &list.0))])
            .examples(&[("(3_m, 2_ft, 1_km) sort", "(2_ft, 3_m, 1_km)")]),
    ],
};

fn summary(machine: &mut Machine, word: &str, list: &List) -> Result<Object> {
    let entries = &crate::words::statistics::present(machine, list)?[..];
    let count =
        |entry: &Object| if let Object::Percentage(it) = entry { Some(it.0.clone()) } else { None };
    if let Some(counts) =
        entries.iter().map(count).collect::<Option<Vec<_>>>().filter(|_| word != "variance")
    {
        machine.say(|_| "All are percentages, and so is the result.");
        return Ok(Percentage(machine.compute(word, [Object::vector(counts)?])?).into());
    }
    let (values, unit) = in_one_unit(machine, entries)?;
    if matches!(word, "total" | "norm") {
        for entry in entries {
            refuse_point(&as_quantity(machine, entry)?.unit, "a sum of them")?;
        }
    }
    let unit = match word {
        "stdev" => unit.of_differences(),
        "variance" => unit.of_differences().pow(&2.into()),
        _ => unit,
    };
    with_unit(machine.compute(word, [Object::vector(values)?])?, &unit)
}

fn product(machine: &mut Machine, word: &str, a: &[Object], b: &[Object]) -> Result<Object> {
    if word == "dot" && a.len() == b.len() {
        machine.say(|_| "The products of the entries are added up, in the unit of the first.");
        let terms = a.iter().zip(b).map(|(a, b)| machine.compute("*", [a.clone(), b.clone()]));
        let terms = Object::vector(terms.collect::<Result<Vec<_>>>()?)?;
        return machine.compute("total", [terms]);
    }
    let ((a, left), (b, right)) = (in_one_unit(machine, a)?, in_one_unit(machine, b)?);
    let value = machine.compute(word, [Object::vector(a)?, Object::vector(b)?])?;
    let unit =
        machine.compute("*", [with_unit(1i64.into(), &left)?, with_unit(1i64.into(), &right)?])?;
    machine.compute("*", [value, unit])
}

fn sorted(machine: &mut Machine, list: &Object) -> Result<Object> {
    let entries = list.entries().unwrap_or_default();
    let (mut keyed, unit) = (Vec::new(), first_unit(entries));
    for entry in entries {
        let quantity = among(machine, entry, &unit)?;
        let key = machine.unwatched(|m| exactly_in(m, &quantity, &unit))?;
        if !key.expr(machine.angle())?.is_some_and(|it| it.is_constant() && it.is_proved_real()) {
            return Err(Error::new(format!(
                "{} has no place in an order",
                machine.describe(entry)
            )));
        }
        keyed.push((key, entry.clone()));
    }
    machine.say(|_| "They are compared in one unit, and each keeps its own.");
    crate::budget::sort_by(&mut keyed, |a, b| a.0.cmp(&b.0))?;
    let entries = keyed.into_iter().map(|it| it.1);
    Ok(if matches!(list, Object::Vector(_)) {
        Object::vector(entries)
    } else {
        Object::tuple(entries)
    }?)
}
