//! Making groups, and taking them apart.

use std::sync::Arc;

use super::{cycle_notation, first_few, numbered, points, product_of_orbits};
use crate::machine::{
    Count, Entries, Error, Machine, Result, Subject, Word, counted, is, overload,
};
use crate::math::group::{self, Giant, Group, Permutation, Structure};
use crate::math::number::Integer;
use crate::object::{Matrix, Object};
use crate::words::workspace::objects::type_word;

pub static SUBJECT: Subject = Subject {
    title: "Groups",
    words: &[
        Word::computes("group", "The group that these permutations generate")
            .does(&[
                overload!(|m, generators: Entries| generated(m, &generators.0)),
                overload!(|m, generator: Arc<Permutation>| generated(m, &[Object::Permutation(generator)])),
            ])
            .examples(&[("{perm([2, 1]), perm([2, 3, 1])} group", "group({perm([2, 1, 3]), perm([2, 3, 1])})")])
            .topics("generate, permutation group"),
        Word::computes("symmetric", "The group of all permutations of 1 to n")
            .does(&[overload!(|m, n: Count| Ok(made(m, Group::symmetric(n.0)?, "Every permutation")))])
            .examples(&[("3 symmetric", "group({perm([2, 1, 3]), perm([2, 3, 1])})")])
            .topics("Sn, symmetric group"),
        Word::computes("alternating", "The group of the even permutations of 1 to n")
            .does(&[overload!(|m, n: Count| Ok(made(m, Group::alternating(n.0)?, "Every even permutation")))])
            .examples(&[("4 alternating", "group({perm([1, 3, 4, 2]), perm([2, 3, 1, 4])})")])
            .topics("An, alternating group"),
        Word::computes("cyclic", "The group of the n rotations of an n-gon")
            .does(&[overload!(|m, n: Count| Ok(made(m, Group::cyclic(n.0)?, "Every rotation")))])
            .examples(&[("4 cyclic", "group({perm([2, 3, 4, 1])})")])
            .topics("Cn, Zn, cyclic group"),
        Word::computes("dihedral", "The group of the 2n rotations and reflections of an n-gon")
            .does(&[overload!(|m, n: Count| Ok(made(m, Group::dihedral(n.0)?, "Every rotation and reflection")))])
            .examples(&[("4 dihedral", "group({perm([2, 3, 4, 1]), perm([4, 3, 2, 1])})")])
            .topics("Dn, symmetries of a polygon"),
        Word::computes("order", "The number of elements of a group")
            .suits(&[(is::group, 9)])
            .does(&[overload!(|m, group: Arc<Group>| order(m, &group))])
            .examples(&[("5 alternating order", "60"), ("{perm([2, 1]), perm([1, 2, 4, 3])} group order", "4")]),
        Word::computes("size", "The number of elements of a group")
            .does(&[overload!(|m, group: Arc<Group>| order(m, &group))])
            .examples(&[("6 dihedral size", "12")]),
        Word::computes("generators", "The set of permutations that a group is made from")
            .suits(&[(is::group, 5)])
            .does(&[overload!(|m, group: Arc<Group>| {
                say_generators(m, &group, "Every element");
                set(group.generators().to_vec())
            })])
            .examples(&[("3 cyclic generators", "{perm([2, 3, 1])}")])
            .topics("generating set"),
        Word::computes("elements", "The set of all elements of a group")
            .suits(&[(is::group, 7)])
            .does(&[overload!(|m, group: Arc<Group>| {
                m.say(|_| "A chain of stabilisers lists each element once, by where it sends each base point in turn.");
                set(group.elements()?)
            })])
            .examples(&[("3 cyclic elements", "{perm([1, 2, 3]), perm([2, 3, 1]), perm([3, 1, 2])}")])
            .topics("members, list a group"),
        Word::computes("orbits", "The sets of points that a group moves among themselves")
            .suits(&[(is::group, 5)])
            .does(&[overload!(|m, group: Arc<Group>| {
                m.say(|_| format!("From each point, {} are applied until no new point appears.", generators(&group)));
                let orbits = group.orbits()?.into_iter().map(|orbit| Object::set(numbered(&orbit)));
                Ok(Object::set(orbits.collect::<Result<Vec<_>, _>>()?)?)
            })])
            .examples(&[("perm([3, 2, 1]) group orbits", "{{1, 3}, {2}}")])
            .synonyms("orbit")
            .topics("group action"),
        Word::computes("stabilizer", "The subgroup that fixes a point, or each point of a tuple")
            .aliases(&["stabiliser"])
            .does(&[overload!(|m, group: Arc<Group>, point: Object| stabiliser(m, &group, &point))])
            .examples(&[
                ("4 dihedral 1 stabilizer", "group({perm([1, 4, 3, 2])})"),
                ("5 symmetric (1, 2) stabilizer order", "6"),
            ])
            .topics("isotropy, fixed point"),
        Word::computes("center", "The subgroup of the elements that commute with all others")
            .suits(&[(is::group, 6)])
            .does(&[overload!(|m, group: Arc<Group>| centre(m, &group))])
            .examples(&[("4 dihedral center", "group({perm([3, 4, 1, 2])})")])
            .topics("centre, commuting elements"),
        Word::computes("table", "A group's multiplication table, with its `elements` numbered from 1")
            .suits(&[(is::group, 7)])
            .does(&[overload!(|m, group: Arc<Group>| {
                let table = group.table()?;
                m.explain(|_, why| {
                    let key =
                        group.elements()?.into_iter().zip(1..).map(|(p, k)| format!("{k} = {}", cycle_notation(&p)));
                    why.say("Each entry is its row's element times its column's.");
                    why.say(format!("They are numbered as `elements` lists them: {}.", first_few(key, ", ")));
                    Ok(())
                })?;
                Ok(Object::from(Matrix::new(table.len().isqrt(), numbered(&table))?))
            })])
            .examples(&[("3 cyclic table", "[[1, 2, 3], [2, 3, 1], [3, 1, 2]]")])
            .synonyms("cayley")
            .topics("Cayley table, operation table"),
        type_word!("Group", "The type of groups of permutations")
            .topics("kind, symmetry"),
    ],
};

pub fn set(permutations: Vec<Permutation>) -> Result<Object> {
    Ok(Object::set(permutations.into_iter().map(Object::from))?)
}

fn generators(group: &Group) -> String {
    format!("the generators {}", first_few(group.generators().iter().map(cycle_notation), ", "))
}

fn say_generators(machine: &mut Machine, group: &Group, elements: &str) {
    machine.say(|_| format!("{elements} is a product of {}.", generators(group)));
}

fn made(machine: &mut Machine, group: Group, elements: &str) -> Object {
    say_generators(machine, &group, elements);
    group.into()
}

fn generated(machine: &mut Machine, generators: &[Object]) -> Result<Object> {
    let permutation = |object: &Object| match object {
        Object::Permutation(permutation) => Ok(permutation.as_ref().clone()),
        _ => Err(Error::new(format!(
            "needs permutations such as perm([2, 1]), but got {}",
            machine.describe(object)
        ))),
    };
    let generators: Vec<Permutation> = generators.iter().map(permutation).collect::<Result<_>>()?;
    let degree = generators.iter().map(Permutation::degree).max().unwrap_or(0);
    group::check_room(generators.len(), degree)?;
    Ok(made(machine, Group::new(degree, generators), "Every element"))
}

/// What a giant is, and how that is known.
pub fn giant_sentence(giant: &Giant) -> String {
    let all = if giant.is_alternating { "all even permutations" } else { "all permutations" };
    let points = counted(giant.points.len(), "point");
    match giant.prime_cycle {
        None => format!("The group consists of {all} of {points}."),
        Some(length) => format!(
            "The group has one orbit of {points}, and an element with a cycle of the prime length {length}. By Jordan's \
             theorem it holds all their even permutations, and as {} generator is odd, it consists of {all}.",
            if giant.is_alternating { "no" } else { "a" }
        ),
    }
}

fn order(machine: &mut Machine, group: &Group) -> Result<Integer> {
    let order = group.order()?;
    machine.explain(|m, why| {
        let chain = match group.structure()? {
            Structure::Chain(chain) => chain,
            Structure::Giant(giant) => {
                let n = giant.points.len();
                why.say(giant_sentence(giant));
                why.say(format!("There are {n}!{} of them.", if giant.is_alternating && n > 1 { "/2" } else { "" }));
                return Ok(());
            }
        };
        let base = chain.base();
        if base.is_empty() {
            why.say("The group holds only the identity.");
            return Ok(());
        }
        if group.known_order().is_some() {
            why.say("The word that made the group also counted it, and a chain of stabilisers agrees.");
        }
        let choices = base.iter().map(|(point, size)| format!("{} can go to {size} places", point + 1));
        why.say(format!(
            "The Schreier-Sims algorithm fixes one point after another, until only the identity is left: {}.",
            first_few(choices, "; then ")
        ));
        let product = product_of_orbits(m, &base, order.clone());
        why.say(format!("Each element is one such series of choices, which makes {product}."));
        Ok(())
    })?;
    Ok(order)
}

fn stabiliser(machine: &mut Machine, group: &Group, fixed: &Object) -> Result<Object> {
    let fixed = match fixed {
        Object::Tuple(entries) | Object::Vector(entries) => points(machine, entries)?,
        _ => points(machine, std::slice::from_ref(fixed))?,
    };
    if let Some(point) = fixed.iter().find(|&&point| point >= group.degree()) {
        return Err(Error::new(format!(
            "the group acts on the points 1 to {}, and not on {}",
            group.degree(),
            point + 1
        )));
    }
    let stabiliser = group.stabiliser(&fixed)?;
    machine.explain(|m, why| {
        let (whole, part) = (group.order()?, stabiliser.order()?);
        let (places, whole, part) = (m.show(&whole / &part), m.show(whole), m.show(part));
        why.say(match group.structure()? {
            Structure::Giant(giant) => {
                giant_sentence(giant) + " The stabiliser is the same on the points that are left."
            }
            Structure::Chain(_) => "The Schreier-Sims algorithm builds a chain of stabilisers that starts here.".into(),
        });
        why.say(format!("The orbit has size {places}, so of the {whole} elements, {whole}/{places} = {part} remain."));
        Ok(())
    })?;
    Ok(stabiliser.into())
}

fn centre(machine: &mut Machine, group: &Group) -> Result<Object> {
    let centre = group.centre()?;
    machine.explain(|m, why| {
        why.say(match (group.clashing_pair()?, group.structure()?) {
            (None, _) => "The generators commute, so the centre is the whole group.".into(),
            (_, Structure::Giant(giant)) => giant_sentence(giant) + " Only the identity commutes with them all.",
            (_, Structure::Chain(_)) => format!(
                "A permutation that commutes with {} is settled on each orbit by the image of one point. \
                 Those that also lie in the group form a subgroup of order {}.",
                generators(group),
                m.show(centre.order()?)
            ),
        });
        Ok(())
    })?;
    Ok(centre.into())
}
