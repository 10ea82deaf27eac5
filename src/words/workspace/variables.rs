//! Storing and recalling.

use std::sync::Arc;

use crate::machine::{Entries, Error, Machine, Result, Subject, Variables, Word, overload};
use crate::math::Name;
use crate::object::Object;

pub static SUBJECT: Subject = Subject {
    title: "Variables",
    words: &[
        Word::command("sto", "Store an object under a name")
            .does(&[overload!(|m, value: Object, name: Name| {
                crate::words::algebra::warn_of_broken_assumptions(m, &[(name, value.clone())])?;
                m.assign(name, value);
                Ok(())
            })])
            .examples(&[("5 'a' sto a a *", "25")])
            .synonyms("store, assign, define")
            .topics("save a variable, set, memory, remember"),
        Word::command("rcl", "What a name holds; a program is not run")
            .leaves("object")
            .does(&[overload!(|m, name: Name| m
                .value_of(name)
                .cloned()
                .ok_or_else(|| Error::new(format!("nothing is stored under `{name}`"))))])
            .examples(&[("<< dup * >> 'square' sto 'square' rcl", "<< dup * >>")])
            .synonyms("recall")
            .topics("value of a variable, memory"),
        Word::command(
            "purge",
            "Forget a variable, an operator or the overloads of a word; or several",
        )
        .does(&[
            overload!(|m, name: Name| purge(m, &[Object::symbol(name)])),
            overload!(|m, name: Arc<str>| purge(m, &[name.into()])),
            overload!(|m, names: Entries| purge(m, &names.0)),
        ])
        .examples(&[("5 'a' sto 'a' purge a", "'a'")])
        .synonyms("unset, unassign, undefine")
        .topics("delete a variable, clear a variable, remove"),
        Word::command("who", "The names of all variables and functions")
            .leaves("names")
            .aliases(&["vars"])
            .does(&[overload!(|m| Ok(Object::set(
                m.variables.all().into_iter().map(|(name, _)| Object::symbol(name))
            )?))])
            .examples(&[("1 'b' sto 'x |-> 2x' 'f' sto who", "{b, f}")])
            .synonyms("variables")
            .topics("list variables, definitions"),
        Word::command("clvars", "Forget all variables and functions")
            .does(&[overload!(|m| {
                let assumptions = m.variables.assumptions().to_vec();
                m.variables = Variables::default();
                m.variables.set_assumptions(assumptions);
                Ok(())
            })])
            .examples(&[("5 'a' sto clvars who", "{}")])
            .synonyms("clearvars")
            .topics("delete all variables, clear memory"),
    ],
};

fn purge(machine: &mut Machine, names: &[Object]) -> Result<()> {
    for name in names {
        let symbol = name.as_symbol().ok_or_else(|| {
            Error::new(format!("needs quoted names, but got {}", machine.describe(name)))
        })?;
        machine.variables.forget(symbol);
    }
    Ok(())
}
