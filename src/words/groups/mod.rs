//! Permutations, groups, and the symmetries of graphs.

mod decoration;
mod difference;
mod isomorphism;
mod membership;
mod permutations;
mod structure;
mod symmetries;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::machine::{Error, Machine, Result, Subject, argument};
use crate::math::group::{Group, Permutation};
use crate::math::number::Integer;
use crate::object::{Object, group};

pub static SUBJECTS: &[&Subject] =
    &[&permutations::SUBJECT, &structure::SUBJECT, &membership::SUBJECT, &symmetries::SUBJECT];

argument!(Arc<Permutation>, "a permutation", 4, Object::Permutation(permutation) => permutation.clone());
argument!(Arc<Group>, "a group", 4, Object::Group(group) => group.clone());

fn point(machine: &Machine, object: &Object) -> Result<usize> {
    let refusal = || {
        Error::new(format!(
            "the points are 1, 2, 3 and so on, but got {}",
            machine.describe(object)
        ))
    };
    group::point(object).ok_or_else(refusal)
}

fn points(machine: &Machine, objects: &[Object]) -> Result<Vec<usize>> {
    objects.iter().map(|object| point(machine, object)).collect()
}

fn numbered(points: &[usize]) -> impl Iterator<Item = Object> + '_ {
    points.iter().map(|point| (point + 1).into())
}

/// The start of a list that may be too long for a sentence.
fn first_few(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    const MOST: usize = 16;
    let shown = |(place, item)| if place < MOST { item } else { "...".into() };
    items.into_iter().take(MOST + 1).enumerate().map(shown).collect::<Vec<String>>().join(separator)
}

/// The order of a group, from the sizes of the orbits of its base points: "4*2 = 8".
fn product_of_orbits(machine: &Machine, base: &[(usize, usize)], order: Integer) -> String {
    let product = first_few(base.iter().map(|(_, size)| size.to_string()), "*");
    if base.len() == 1 { product } else { format!("{product} = {}", machine.show(order)) }
}

/// As textbooks write it: `(1 2 3)(4 5)`.
fn cycle_notation(permutation: &Permutation) -> String {
    cycles_of_names(permutation, |point| (point + 1).to_string())
}

fn cycles_of_names(permutation: &Permutation, name: impl Fn(usize) -> String) -> String {
    let cycle = |points: Vec<usize>| format!("({})", first_few(points.into_iter().map(&name), " "));
    if permutation.is_identity() {
        "()".into()
    } else {
        first_few(permutation.cycles().into_iter().map(cycle), "")
    }
}
