//! Distances and flows.

use std::cmp::Ordering;
use std::sync::Arc;

use super::described::{self, ask};
use super::parts::edge_set;
use super::route_film::RouteFilm;
use super::story::{Names, shown, tell};
use super::{total, vertex, walks};
use crate::machine::{Error, Machine, Result, Subject, Word, counted, is, overload};
use crate::math::expr::Expr;
use crate::math::graph::paths::{self, Diameter, NegativeCycle, Reached};
use crate::math::graph::{Edge, maximum_flow, shortest_cycle};
use crate::object::Object;
use crate::object::graph::Graph;

pub static SUBJECT: Subject = Subject {
    title: "Distances and flows in a graph",
    words: &[
        Word::computes(
            "shortestpath",
            "A path of least weight between two vertices; weights may be negative",
        )
        .suits(&[(is::weighted_graph, 8), (is::graph, 4)])
        .does(&[overload!(|m, graph: Arc<Graph>, from: Object, to: Object| {
            let ends = (vertex(m, &graph, &from)?, vertex(m, &graph, &to)?);
            Ok(graph.walk(&shortest_path(m, &graph, ends)?)?)
        })])
        .examples(&[
            ("graph({a, b, c}, {(a, b, 1), (b, c, 2), (a, c, 5)}) a c shortestpath", "(a, b, c)"),
            (
                "digraph({1, 2, 3}, {(1, 2, 5), (2, 3, -4), (1, 3, 2)}) 1 3 shortestpath",
                "(1, 2, 3)",
            ),
        ])
        .synonyms("dijkstra")
        .topics("route, Bellman-Ford, distance between vertices"),
        Word::computes("diameter", "The greatest distance, by weight, from one vertex to another")
            .suits(&[(is::graph, 5)])
            .does(&[overload!(|m, graph: Arc<Graph>| diameter(m, &graph))])
            .examples(&[("petersen diameter", "2"), ("2 complete complement diameter", "'inf'")])
            .topics("longest distance, eccentricity"),
        Word::computes("girth", "The fewest edges in a cycle")
            .does(&[overload!(|m, graph: Arc<Graph>| Ok(
                girth(m, &graph)?.map_or_else(infinity, Object::from)
            ))])
            .examples(&[("petersen girth", "5"), ("5 star girth", "'inf'")])
            .topics("shortest cycle"),
        Word::computes(
            "maxflow",
            "The most that can flow from one vertex to another, with the weights as capacities",
        )
        .does(&[overload!(|m, graph: Arc<Graph>, source: Object, sink: Object| {
            let ends = (vertex(m, &graph, &source)?, vertex(m, &graph, &sink)?);
            flow(m, &graph, ends)
        })])
        .examples(&[("digraph({s, a, t}, {(s, a, 5), (a, t, 3), (s, t, 1)}) s t maxflow", "4")])
        .synonyms("mincut")
        .topics("network flow, minimum cut, capacity"),
    ],
};

fn infinity() -> Object {
    Expr::infinity(Ordering::Greater).into()
}

fn negative_cycle(
    machine: &mut Machine,
    graph: &Graph,
    NegativeCycle(cycle): NegativeCycle,
) -> Error {
    let length = match walks::length(machine, graph, &cycle) {
        Ok(length) => machine.show(length),
        Err(error) => return error,
    };
    let cycle = Names(machine, graph).walk(&cycle);
    Error::new(format!(
        "the negative cycle {cycle} has length {length}, so going round it makes a walk ever shorter"
    ))
}

fn shortest_path(
    machine: &mut Machine,
    graph: &Graph,
    (source, target): Edge,
) -> Result<Vec<usize>> {
    let reason = "it gives every distance, and each step goes to a neighbour that is nearer";
    if let Some(path) = ask(machine, graph, |family| {
        Some((family.shortest_path(source, target).transpose()?, reason))
    }) {
        return Ok(path?);
    }
    let (network, costs, mut trace) = (graph.network()?, graph.weights().costs()?, machine.trace());
    let has_negative = costs.first_negative()?.is_some();
    let routes = match has_negative {
        true => paths::bellman_ford(network, &costs, source, &mut trace)?,
        false => Ok(paths::dijkstra(network, &costs, source, Some(target), &mut trace)?),
    };
    let path = routes
        .map_err(|cycle| negative_cycle(machine, graph, cycle))?
        .path_to(target)
        .ok_or_else(|| {
            let names = Names(machine, graph);
            Error::new(format!(
                "there is no path from {} to {}",
                names.vertex(source),
                names.vertex(target)
            ))
        })?;
    let length =
        if machine.is_watched() { walks::length(machine, graph, &path)? } else { infinity() };
    tell(machine, graph, |story, names| {
        story.say(match has_negative {
            true => "A weight is negative, so Bellman and Ford's algorithm lowers distances until no edge gives a shorter way.",
            false => "Dijkstra's algorithm settles the nearest open vertex next: no detour to it can be shorter.",
        });
        let steps: Vec<Reached> = trace.into_steps();
        let end = format!(
            "Going back from the end gives {}, of length {}.",
            names.walk(&path),
            names.0.show(length.clone())
        );
        let film = RouteFilm { names, costs: &costs, source, steps: &steps, has_negative };
        film.play(story, &path, &end)?;
        story.why.certify(graph.walk(&path)?);
        Ok(())
    })?;
    Ok(path)
}

fn diameter(machine: &mut Machine, graph: &Graph) -> Result<Object> {
    if let Some(answer) = ask(machine, graph, described::diameter) {
        return Ok(answer.into());
    }
    if graph.order() == 0 {
        return Err(Error::new("a graph without vertices has no distances"));
    }
    match paths::diameter(graph.network()?, &graph.weights().costs()?)? {
        Diameter::Along(path) => {
            tell(machine, graph, |story, names| {
                story.say(format!("No shortest path is longer than {}.", names.walk(&path)));
                story.show_walk(&path)
            })?;
            walks::length(machine, graph, &path)
        }
        Diameter::Infinite((u, v)) => {
            tell(machine, graph, |story, names| {
                story.say(format!(
                    "No path leads from {} to {}.",
                    names.vertex(u),
                    names.vertex(v)
                ));
                story.show_vertices(&[u, v], [])
            })?;
            Ok(infinity())
        }
        Diameter::Undefined(cycle) => Err(negative_cycle(machine, graph, cycle)),
    }
}

fn girth(machine: &mut Machine, graph: &Graph) -> Result<Option<usize>> {
    if let Some(answer) = ask(machine, graph, described::girth) {
        return Ok(answer);
    }
    let cycle = shortest_cycle(graph.network()?)?;
    tell(machine, graph, |story, names| match &cycle {
        Some(cycle) => {
            let (walk, edges) = (names.walk(cycle), counted(cycle.len() - 1, "edge"));
            story.say(format!(
                "The cycle {walk} has {edges}, and breadth-first searches find none with fewer."
            ));
            story.show_walk(cycle)
        }
        None => {
            story.say("Removing dead ends again and again leaves nothing, so there is no cycle.");
            Ok(())
        }
    })?;
    Ok(cycle.map(|cycle| cycle.len() - 1))
}

fn flow(machine: &mut Machine, graph: &Graph, (source, sink): Edge) -> Result<Object> {
    let (network, costs, mut trace) = (graph.network()?, graph.weights().costs()?, machine.trace());
    if source == sink {
        return Err(Error::new("the source and the sink must differ"));
    }
    if let Some(edge) = costs.first_negative()? {
        let edge = Names(machine, graph).weighed_edge(network.edges()[edge]);
        return Err(Error::new(format!(
            "a capacity cannot be negative, but there is the edge {edge}"
        )));
    }
    let flow = maximum_flow(network, &costs, source, sink, &mut trace)?;
    tell(machine, graph, |story, names| {
        story.say("Dinic's algorithm sends flow along shortest augmenting paths, which may also take flow back.");
        let (steps, cut) = (
            trace.into_steps(),
            Vec::from_iter(flow.cut.iter().map(|&edge| network.edges()[edge])),
        );
        let caption = |step: usize| match steps.get(step) {
            Some(it) => format!(
                "Send {} along {}.",
                shown(names.0, &costs, &it.amount),
                names.walk(&it.path)
            ),
            None if cut.is_empty() => "No path leads from the source to the sink.".into(),
            None => format!(
                "That makes {}, and no more can pass: every path crosses the cut {}, which is full.",
                shown(names.0, &costs, &flow.value),
                names.edges(&cut)
            ),
        };
        let used = |&[u, v]: &[usize; 2]| if network.has_edge(u, v) { (u, v) } else { (v, u) };
        let picture = |step: usize| match steps.get(step) {
            Some(it) => graph.marked([source, sink], it.path.array_windows().map(used)),
            None => graph.marked([source, sink], cut.iter().copied()),
        };
        story.film(steps.len() + 1, caption, picture);
        story.why.certify(edge_set(graph, flow.cut.iter().copied())?);
        Ok(())
    })?;
    total(machine, flow.cut.iter().map(|&edge| graph.weights().get(edge)))
}
