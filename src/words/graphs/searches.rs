//! Searches, as enumerators that hand out one vertex at a time.

use std::sync::Arc;

use super::story::{Story, tell};
use super::vertex;
use crate::machine::{Count, Error, Machine, Result, Subject, Word, is, overload};
use crate::math::graph::{Strategy, Visit, search};
use crate::object::Object;
use crate::object::graph::{Enumerator, Graph};
use crate::words::workspace::objects::type_word;

pub static SUBJECT: Subject = Subject {
    title: "Searching a graph",
    words: &[
        type_word!("Enumerator", "The type of what `dfs` and `bfs` give")
            .topics("kind, iterator"),
        Word::computes("dfs", "An enumerator of the vertices that a depth-first search reaches from a start")
            .does(&[overload!(|m, graph: Arc<Graph>, start: Object| begin(m, graph, &start, Strategy::DepthFirst))])
            .examples(&[("2 path 1 dfs", "dfs(graph({1, 2}, {(1, 2)}), 1)")])
            .topics("depth first search, traversal"),
        Word::computes("bfs", "An enumerator of the vertices that a breadth-first search reaches from a start")
            .does(&[overload!(|m, graph: Arc<Graph>, start: Object| begin(m, graph, &start, Strategy::BreadthFirst))])
            .examples(&[("1000000 complete 7 bfs", "bfs(complete(1000000), 7)")])
            .topics("breadth first search, traversal"),
        Word::computes("nextelement", "The rest of an enumerator, and its next vertex")
            .suits(&[(is::enumerator, 9)])
            .leaves("rest vertex")
            .does(&[overload!(|m, enumerator: Arc<Enumerator>| {
                let over = || Error::new("the search has visited all that it can reach; `hasnext` tells when");
                let visit = enumerator.upcoming().ok_or_else(over)?;
                Ok([skip(m, &enumerator, 1)?, enumerator.graph.label(visit.vertex)])
            })])
            .examples(&[("4 polygon 1 bfs nextelement drop nextelement swap drop", "2")])
            .topics("iterate, step"),
        Word::computes("hasnext", "Whether an enumerator has a vertex left")
            .suits(&[(is::enumerator, 8)])
            .does(&[overload!(|m, enumerator: Arc<Enumerator>| {
                m.say(|m| match enumerator.upcoming() {
                    Some(visit) => format!("The next vertex is {}.", m.show(enumerator.graph.label(visit.vertex))),
                    None => "Every neighbour of a visited vertex has been visited.".into(),
                });
                Ok(enumerator.upcoming().is_some())
            })])
            .examples(&[("1 path 1 dfs nextelement drop hasnext", "false")])
            .topics("iterate, exhausted"),
        Word::computes("skipelements", "The rest of an enumerator after n vertices")
            .does(&[overload!(|m, enumerator: Arc<Enumerator>, n: Count| skip(m, &enumerator, n.0))])
            .examples(&[("1000000 polygon 1 dfs 2 skipelements", "skipelements(dfs(polygon(1000000), 1), 2)")])
            .topics("advance, iterate"),
        Word::computes(
            "spanningtree",
            "The tree that an enumerator's search makes in a graph; a forest if it must start again",
        )
        .does(&[overload!(|m, graph: Arc<Graph>, enumerator: Arc<Enumerator>| spanning_tree(m, &graph, &enumerator))])
        .examples(&[("4 polygon dup 1 bfs spanningtree", "graph({1, 2, 3, 4}, {(1, 2), (1, 4), (2, 3)})")])
        .topics("search tree, spanning forest"),
    ],
};

/// Plays the visits from `first` on.
fn play(story: &mut Story, strategy: Strategy, visits: &[Visit], first: usize) {
    story.say(match strategy {
        Strategy::DepthFirst => {
            "Depth first: go on from the latest vertex that has an unvisited neighbour, to the smallest."
        }
        Strategy::BreadthFirst => {
            "Breadth first: go on from the earliest vertex that has an unvisited neighbour, to the smallest."
        }
    });
    let names = story.names;
    // A stack holds the way from the start. A queue holds what came after the vertex last taken out.
    let waiting = |step: usize| {
        let so_far: Vec<usize> = visits[..=step].iter().map(|visit| visit.vertex).collect();
        let parent = |v: &usize| visits.iter().find(|visit| visit.vertex == *v)?.parent;
        let (noun, mut all): (_, Vec<usize>) = match (strategy, visits[step].parent) {
            (Strategy::DepthFirst, _) => {
                ("Stack", std::iter::successors(Some(so_far[step]), parent).collect())
            }
            (_, None) => ("Queue", vec![so_far[step]]),
            (_, Some(taken)) => {
                ("Queue", so_far.iter().rev().copied().take_while(|v| *v != taken).collect())
            }
        };
        all.reverse();
        let is_over = so_far.iter().all(|v| names.1.neighbours(*v).all(|w| so_far.contains(&w)));
        let end = if is_over { " No unvisited neighbour is left, so it runs empty." } else { "" };
        format!(" {noun}: {}.{end}", names.vertices(&all))
    };
    let caption = |step: usize| {
        let state = if names.1.is_drawable() { waiting(first + step) } else { String::new() };
        match visits[first + step] {
            Visit { vertex, parent: Some(parent) } => {
                format!("Visit {} from {}.{state}", names.vertex(vertex), names.vertex(parent))
            }
            Visit { vertex, parent: None } => format!("Start at {}.{state}", names.vertex(vertex)),
        }
    };
    story.film(visits.len() - first, caption, |step| {
        names.1.with_marked_visits(&visits[..=first + step])
    });
}

fn begin(
    machine: &mut Machine,
    graph: Arc<Graph>,
    start: &Object,
    strategy: Strategy,
) -> Result<Object> {
    let enumerator = Enumerator::new(graph.clone(), strategy, vertex(machine, &graph, start)?);
    tell(machine, &graph, |story, _| {
        let ahead = enumerator.skipping(if graph.is_drawable() { graph.order() } else { 10 })?;
        play(story, strategy, ahead.past(), 0);
        ahead
            .upcoming()
            .into_iter()
            .for_each(|_| story.say("The search goes on when more vertices are asked for."));
        Ok(())
    })?;
    Ok(enumerator.into())
}

fn skip(machine: &mut Machine, enumerator: &Enumerator, count: usize) -> Result<Object> {
    let rest = enumerator.skipping(count)?;
    tell(machine, &rest.graph, |story, _| {
        play(story, rest.strategy, rest.past(), enumerator.past().len());
        Ok(())
    })?;
    Ok(rest.into())
}

fn spanning_tree(machine: &mut Machine, graph: &Graph, enumerator: &Enumerator) -> Result<Graph> {
    let (network, start) =
        (graph.network()?, vertex(machine, graph, &enumerator.graph.label(enumerator.start))?);
    let (mut is_reached, mut visits) = (vec![false; graph.order()], Vec::new());
    for root in [start].into_iter().chain(0..graph.order()) {
        if !is_reached[root] {
            let unreached = |v| network.neighbours(v).iter().copied().filter(|&w| !is_reached[w]);
            let tree = search(unreached, root, enumerator.strategy, usize::MAX)?;
            tree.iter().for_each(|visit| is_reached[visit.vertex] = true);
            visits.extend(tree);
        }
    }
    tell(machine, graph, |story, _| {
        play(story, enumerator.strategy, &visits, 0);
        Ok(())
    })?;
    Ok(graph.spanned_by(
        visits
            .iter()
            .filter_map(|visit| network.edge_between(visit.parent?, visit.vertex))
            .collect(),
    )?)
}
