//! The symmetries of a graph, and the maps between two.

use std::sync::Arc;

use super::decoration::decorated;
use super::{cycles_of_names, first_few, isomorphism, product_of_orbits};
use crate::machine::{Machine, Result, Subject, Word, is, overload};
use crate::math::graph::Family;
use crate::math::graph::symmetry;
use crate::math::graph::symmetry::Symmetries;
use crate::math::group::Group;
use crate::object::graph::{Graph, Labels};
use crate::object::{Explanation, Object, Part};

pub static SUBJECT: Subject = Subject {
    title: "Symmetries of graphs",
    words: &[
        Word::computes(
            "isisomorph",
            "Whether renaming the vertices, and the colours, turns one graph into the other",
        )
        .suits_pair(is::graph, 8)
        .aliases(&["isisomorphic"])
        .does(&[overload!(|m, a: Arc<Graph>, b: Arc<Graph>| isomorphism::decide(m, [&a, &b]))])
        .examples(&[
            ("5 polygon dup complement isisomorph", "true"),
            ("4 path 4 star isisomorph", "false"),
        ])
        .synonyms("isomorphic")
        .topics("isomorphism, same shape"),
        Word::computes(
            "autgroup",
            "The isomorphisms of a graph to itself, as a group on the places of its vertices",
        )
        .does(&[overload!(|m, graph: Arc<Graph>| Ok(Object::from(automorphisms(m, &graph)?)))])
        .examples(&[
            ("3 path autgroup", "group({perm([3, 2, 1])})"),
            ("petersen autgroup order", "120"),
        ])
        .synonyms("automorphisms")
        .topics("symmetries, automorphism group"),
    ],
};

/// The group of a family in which it is plain to see.
fn described_group(family: Family) -> Result<Option<(Group, &'static str)>> {
    Ok(Some(match family.canonical() {
        Family::Complete(n) => (
            Group::symmetric(n)?,
            "All vertices of a complete graph are alike, so every permutation is a symmetry.",
        ),
        Family::Polygon(n) => (
            Group::dihedral(n)?,
            "A polygon can be turned and flipped, and where one edge goes settles the rest.",
        ),
        Family::Star(n @ 3..) => (
            Group::symmetric(n)?.stabiliser(&[0])?,
            "The centre of a star stays, and its leaves may go anywhere.",
        ),
        _ => return Ok(None),
    }))
}

fn automorphisms(machine: &mut Machine, graph: &Graph) -> Result<Group> {
    let family = graph.family().filter(|_| graph.colours().is_none());
    if let Some((group, reason)) = family.map(described_group).transpose()?.flatten() {
        machine.say(|_| reason);
        machine.explain(|m, why| show_generators(m, why, graph, &group))?;
        return Ok(group);
    }
    let Symmetries { group, base } = symmetry::automorphisms(&decorated(&[graph])?[0])?;
    machine.explain(|m, why| {
        why.say("Vertices are told apart by the kinds of their neighbours, again and again. Where that stops, one is singled out and tried in the place of each that looks like it.");
        if base.is_empty() {
            why.say("No vertex can take the place of another, so the identity is the only symmetry.");
            return Ok(());
        }
        let name = |v| if v < graph.order() { format!("vertex {}", m.show(graph.label(v))) } else { "a colour".into() };
        let choices = first_few(base.iter().map(|&(v, size)| format!("{} can go to {size} places", name(v))), "; then ");
        let product = product_of_orbits(m, &base, group.order()?);
        why.say(format!("Fixing one after another: {choices}. So the order is {product}."));
        show_generators(m, why, graph, &group)
    })?;
    Ok(group)
}

/// Lets the drawing move by each of the first few generators.
fn show_generators(
    machine: &Machine,
    why: &mut Explanation,
    graph: &Graph,
    group: &Group,
) -> Result<()> {
    const MOST_SHOWN: usize = 6;
    if matches!(graph.labels(), Labels::Listed(_)) {
        let key = graph
            .labels()
            .iter()
            .zip(1..)
            .map(|(label, place)| format!("{place} = {}", machine.show(label)));
        why.say(format!(
            "The group numbers the vertices in ascending order: {}.",
            first_few(key, ", ")
        ));
    }
    let mut frames = Vec::new();
    for generator in
        group.generators().iter().filter(|generator| !generator.is_identity()).take(MOST_SHOWN)
    {
        let images: Vec<usize> = generator.images().collect();
        let mut caption = format!(
            "A generator is {}.",
            cycles_of_names(generator, |v| machine.show(graph.label(v)))
        );
        caption.extend(
            isomorphism::colour_sentence(machine, [graph, graph], &images)
                .map(|sentence| format!(" {sentence}")),
        );
        match graph.is_drawable() {
            true => frames.extend(isomorphism::glide([graph, graph], &images, caption)?),
            false => why.say(caption),
        }
    }
    why.parts.extend((!frames.is_empty()).then_some(Part::Film(frames)));
    if group.generators().len() > MOST_SHOWN {
        why.say(format!("`generators` lists all {}.", group.generators().len()));
    }
    Ok(())
}
