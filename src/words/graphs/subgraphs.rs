//! Copies of one graph in another.

use std::sync::Arc;

use super::story::{Names, Story, some_of, tell, vertex_count};
use super::structure::show_cycle;
use crate::machine::{Error, Machine, Result, Subject, Word, overload};
use crate::math::graph::Family;
use crate::math::graph::polygon::{Absence, around};
use crate::math::graph::subgraph::{Obstacle, find_copy};
use crate::object::Object;
use crate::object::graph::Graph;

pub static SUBJECT: Subject = Subject {
    title: "Subgraphs",
    words: &[
        Word::computes(
            "issubgraph",
            "Whether the second graph has a copy of the first; colours and weights do not count",
        )
        .does(&[overload!(|m, part: Arc<Graph>, whole: Arc<Graph>| has_copy(m, &part, &whole))])
        .examples(&[
            ("5 polygon petersen issubgraph", "true"),
            ("4 polygon petersen issubgraph", "false"),
        ])
        .topics("subgraph isomorphism, pattern, embed"),
        Word::computes(
            "islabelledsubgraph",
            "Whether the second graph has all vertices and edges of the first, with the same labels",
        )
        .aliases(&["islabeledsubgraph"])
        .added()
        .does(&[overload!(|m, part: Arc<Graph>, whole: Arc<Graph>| is_labelled_part(m, &part, &whole))])
        .examples(&[
            ("3 path 4 polygon islabelledsubgraph", "true"),
            ("graph({1, 3}, {(1, 3)}) 4 polygon islabelledsubgraph", "false"),
        ])
        .topics("subgraph with the same labels, contained"),
        Word::computes(
            "isspanning",
            "Whether the second graph has a copy of the first that takes all its vertices",
        )
        .does(&[overload!(|m, part: Arc<Graph>, whole: Arc<Graph>| {
            if part.order() == whole.order() {
                return has_copy(m, &part, &whole);
            }
            m.say(|_| {
                format!(
                    "The first has {}, and the second {}.",
                    vertex_count(part.order()),
                    whole.order()
                )
            });
            Ok(false)
        })])
        .examples(&[
            ("petersen mst petersen isspanning", "true"),
            ("5 polygon petersen isspanning", "false"),
        ])
        .topics("spanning subgraph"),
    ],
};

/// What the numbers of vertices and edges, or the descriptions of large families, decide.
fn at_a_glance(part: &Graph, whole: &Graph) -> Option<(bool, String)> {
    let more = |what, a: u128, b: u128| {
        (a > b).then(|| (false, format!("The first has more {what}: {a} against {b}.")))
    };
    let families = (part.family().map(Family::canonical), whole.family().map(Family::canonical));
    let described = || match families {
        _ if part.is_drawable() => None,
        (Some(a), Some(b)) if a == b => Some((true, "They have the same description.")),
        (Some(_), Some(Family::Complete(_))) => {
            Some((true, "The second has every edge, and enough vertices."))
        }
        (
            Some(Family::Path(_)),
            Some(
                Family::Path(_)
                | Family::Polygon(_)
                | Family::Wheel(_)
                | Family::Grid(..)
                | Family::Hypercube(_),
            ),
        ) => Some((true, "The second has a path through all its vertices, which is long enough.")),
        (Some(Family::Star(_)), Some(Family::Star(_) | Family::Wheel(_))) => {
            Some((true, "The centre of the second has enough neighbours."))
        }
        (
            Some(Family::Polygon(_)),
            Some(Family::Polygon(_) | Family::Path(_) | Family::Star(_)),
        ) => Some((false, "The second has no cycle of that length.")),
        _ => None,
    };
    more("vertices", part.order() as u128, whole.order() as u128)
        .or_else(|| more("edges", part.size(), whole.size()))
        .or_else(|| described().map(|(answer, reason)| (answer, reason.into())))
}

/// Each vertex at the one with its label, if that is a copy.
fn by_labels(part: &Graph, whole: &Graph) -> Result<Option<Vec<usize>>> {
    let edges = part.network()?.edges();
    let image: Option<Vec<usize>> =
        part.labels().iter().map(|label| whole.labels().place(&label)).collect();
    Ok(image.filter(|image| {
        edges.iter().all(|&(u, v)| whole.weight_between(image[u], image[v]).is_some())
    }))
}

/// The size of a sample that has a copy if the whole family has one. A grid or a hypercube has
/// cycles of all even lengths that its vertices allow, so for those a small one serves.
fn sample_size(part: &Graph, family: Family) -> Result<usize> {
    let (count, is_cycle) = (part.order(), around(part.network()?).is_some());
    Ok(match family {
        Family::Hypercube(_) if is_cycle => count.ilog2() as usize + 2,
        Family::Grid(rows, columns) if is_cycle => {
            (count.isqrt() + 2).max(2 * count / rows.min(columns).max(1)).min(count)
        }
        _ => count,
    })
}

fn is_labelled_part(machine: &mut Machine, part: &Graph, whole: &Graph) -> Result<bool> {
    if part.is_directed() != whole.is_directed() {
        return Err(Error::new("only one of the graphs has directions; `undirected` drops them"));
    }
    let (edges, mut image) = (part.network()?.edges(), Vec::new());
    for label in part.labels().iter() {
        let Some(place) = whole.labels().place(&label) else {
            machine.say(|m| format!("The second has no vertex {}.", m.show(label)));
            return Ok(false);
        };
        image.push(place);
    }
    let missing = edges.iter().find(|&&(u, v)| whole.weight_between(image[u], image[v]).is_none());
    machine.say(|m| match missing {
        Some(&(u, v)) => {
            format!(
                "The second has no edge from {} to {}.",
                m.show(part.label(u)),
                m.show(part.label(v))
            )
        }
        None => {
            "Each vertex and each edge of the first is in the second, by the same labels.".into()
        }
    });
    Ok(missing.is_none())
}

fn has_copy(machine: &mut Machine, part: &Graph, whole: &Graph) -> Result<bool> {
    if part.is_directed() != whole.is_directed() {
        return Err(Error::new("only one of the graphs has directions; `undirected` drops them"));
    }
    if let Some((answer, reason)) = at_a_glance(part, whole) {
        machine.say(|_| reason);
        return Ok(answer);
    }
    let found = match (by_labels(part, whole)?, whole.family().filter(|_| !whole.is_drawable())) {
        (Some(image), _) => Ok(image),
        (None, None) => find_copy(part.network()?, whole.network()?)?,
        (None, Some(family)) => {
            let (vertices, sample) = family.sample(sample_size(part, family)?)?;
            let count = vertex_count(vertices.len());
            machine.say(|_| {
                format!(
                    "The second repeats itself, so only a part of it with {count} is looked at."
                )
            });
            find_copy(part.network()?, &sample)?
                .map(|image| image.into_iter().map(|v| vertices[v]).collect())
        }
    };
    tell(machine, part, |story, names| match &found {
        Ok(image) => {
            let (there, pairs) =
                (Names(names.0, whole), Vec::from_iter(image.iter().copied().enumerate()));
            let moves = some_of(&pairs, |&(v, place)| {
                format!("{} to {}", names.vertex(v), there.vertex(place))
            });
            story.say(format!(
                "Sending {moves} puts every edge of the first on an edge of the second."
            ));
            story.show(
                whole
                    .marked(image.iter().copied(), part.edges().map(|(u, v)| (image[u], image[v]))),
            );
            let pair =
                |&(v, place): &(usize, usize)| Object::tuple([part.label(v), whole.label(place)]);
            story.why.certify(Object::set(pairs.iter().map(pair).collect::<Result<Vec<_>, _>>()?)?);
            Ok(())
        }
        Err(obstacle) => tell_obstacle(story, part, obstacle),
    })?;
    Ok(found.is_ok())
}

fn tell_obstacle(story: &mut Story, part: &Graph, obstacle: &Obstacle) -> Result<()> {
    let names = story.names;
    match obstacle {
        Obstacle::Degree { degree, needed, present } => {
            let needed = vertex_count(*needed);
            story.say(format!(
                "The first has {needed} of degree {degree} or more, and the second has {present}."
            ));
            let network = part.network()?;
            story.show_vertices(
                &Vec::from_iter((0..part.order()).filter(|&v| network.degree(v) >= *degree)),
                [],
            )
        }
        Obstacle::OddCycle(cycle) => {
            story.say(format!(
                "The first has the odd cycle {}, and the second has none.",
                names.walk(cycle)
            ));
            show_cycle(story, cycle)
        }
        Obstacle::Cycle(absence) => {
            let length = part.order();
            story.say(format!("A cycle lies within a block, a part that no single vertex cuts. {}", match absence {
                Absence::Blocks(most) => format!("The largest has {}, and the cycle needs {length}.", vertex_count(*most)),
                Absence::Parity => format!("Each that is large enough is bipartite, and {length} is odd."),
                Absence::Sides(most) => format!("Each that is large enough is bipartite, with at most {most} on its smaller side, where the cycle needs {}.", length / 2),
                Absence::Exhaustion => format!("In each that could hold it, every path was tried, and none closes after {length} edges."),
            }));
            Ok(())
        }
        Obstacle::Exhaustion => {
            story.say("An exhaustive search finds no way to place the vertices so that every edge is there.");
            Ok(())
        }
    }
}
