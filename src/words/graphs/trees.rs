//! Minimum spanning trees.

use std::sync::Arc;

use super::described::{self, ask};
use super::story::{Story, some_of, tell};
use super::undirected;
use crate::machine::{Machine, Result, Subject, Word, is, overload};
use crate::math::expr::Expr;
use crate::math::graph::Edge;
use crate::math::graph::spanning::{self, Choice};
use crate::object::Object;
use crate::object::graph::Graph;

/// Up to this many weights are added up in a sentence.
const MOST_ADDED: usize = 20;

pub static SUBJECT: Subject = Subject {
    title: "Minimum spanning trees",
    words: &[
        Word::computes(
            "mst",
            "A spanning tree of least weight; a forest if the graph is not connected",
        )
        .suits(&[(is::weighted_graph, 8)])
        .does(&[overload!(|m, graph: Arc<Graph>| match ask(m, &graph, described::spanning_tree) {
            Some(tree) => Ok(Graph::of_family(tree).coloured(graph.colours().map(<[_]>::to_vec))?),
            None => kruskal(m, &graph),
        })])
        .examples(&[("3 polygon (1, 2, 9) addedge mst", "graph({1, 2, 3}, {(1, 3), (2, 3)})")])
        .topics("minimum spanning tree, cheapest network"),
        Word::computes(
            "kruskal",
            "A minimum spanning tree, by taking the lightest edges that close no cycle",
        )
        .does(&[overload!(|m, graph: Arc<Graph>| kruskal(m, &graph))])
        .examples(&[("3 polygon kruskal", "graph({1, 2, 3}, {(1, 2), (1, 3)})")])
        .topics("minimum spanning tree, greedy"),
        Word::computes(
            "prim",
            "A minimum spanning tree, by growing one tree along its lightest way out",
        )
        .does(&[overload!(|m, graph: Arc<Graph>| prim(m, &graph))])
        .examples(&[("3 polygon prim", "graph({1, 2, 3}, {(1, 2), (1, 3)})")])
        .topics("minimum spanning tree, Jarník"),
    ],
};

fn kruskal(machine: &mut Machine, graph: &Graph) -> Result<Graph> {
    let mut trace = machine.trace();
    let taken = spanning::kruskal(undirected(graph)?, &graph.weights().costs()?, &mut trace)?;
    tell(machine, graph, |story, _| {
        story.say(
            "Kruskal's algorithm goes through the edges from light to heavy, and takes each that closes no cycle.",
        );
        play(story, &trace.into_steps(), false)
    })?;
    Ok(graph.spanned_by(taken)?)
}

fn prim(machine: &mut Machine, graph: &Graph) -> Result<Graph> {
    let taken = spanning::prim(undirected(graph)?, &graph.weights().costs()?)?;
    tell(machine, graph, |story, _| {
        story
            .say("Prim's algorithm grows a tree from the first vertex, each time by the lightest edge that leaves it.");
        play(
            story,
            &Vec::from_iter(taken.iter().map(|&edge| Choice { edge, is_taken: true })),
            true,
        )
    })?;
    Ok(graph.spanned_by(taken)?)
}

/// Each frame marks the edges taken so far. Kruskal's marks the ends of the edge that is looked at, and Prim's the tree.
fn play(story: &mut Story, choices: &[Choice], is_growing: bool) -> Result<()> {
    let (names, graph) = (story.names, story.names.1);
    let all = graph.network()?.edges();
    // What is taken, and what hangs together, after so many choices.
    let taken = |count: usize| -> Vec<Edge> {
        choices[..count].iter().filter(|it| it.is_taken).map(|it| all[it.edge]).collect()
    };
    let components = |count: usize| {
        let mut parts: Vec<Vec<usize>> = (0..graph.order()).map(|v| vec![v]).collect();
        for (u, v) in taken(count) {
            let place = |w| parts.iter().position(|part| part.contains(&w)).unwrap_or(0);
            let (first, second) = (place(u).min(place(v)), place(u).max(place(v)));
            let joined = parts.remove(second);
            parts[first].extend(joined);
            parts[first].sort_unstable();
        }
        parts
    };
    let state = |count: usize| match graph.is_drawable() && !is_growing {
        true => {
            let part = |part: &Vec<usize>| {
                let members: Vec<String> = part.iter().map(|&v| names.vertex(v)).collect();
                format!("{{{}}}", members.join(", "))
            };
            format!(" Components: {}.", some_of(&components(count), part))
        }
        false => String::new(),
    };
    // The film.
    let caption = |count: usize| match count.checked_sub(1).map(|step| &choices[step]) {
        None if is_growing => format!("Start at {}.", names.vertex(0)),
        None => format!("No edge is taken yet.{}", state(0)),
        Some(Choice { edge, is_taken: true }) => {
            format!("Take {}.{}", names.weighed_edge(all[*edge]), state(count))
        }
        Some(Choice { edge, is_taken: false }) => format!(
            "Skip {}: its ends are in one component, so it would close a cycle.",
            names.weighed_edge(all[*edge])
        ),
    };
    let picture = |count: usize| {
        let ends = match is_growing {
            true => taken(count),
            false => Vec::from_iter(count.checked_sub(1).map(|step| all[choices[step].edge])),
        };
        let root = is_growing.then_some(0);
        graph.marked(ends.into_iter().flat_map(<[usize; 2]>::from).chain(root), taken(count))
    };
    story.film(if graph.order() == 0 { 0 } else { choices.len() + 1 }, caption, picture);
    // The outcome, with its weight added up.
    let taken = taken(choices.len());
    match graph.order() - taken.len() {
        ..=1 => story.say("The tree now reaches every vertex."),
        parts => {
            story.say(format!("The graph has {parts} components, and each gets its own tree."))
        }
    }
    if !graph.weights().is_unit() && (2..=MOST_ADDED).contains(&taken.len()) {
        let weights: Vec<Object> =
            taken.iter().filter_map(|&(u, v)| graph.weight_between(u, v)).collect();
        let exprs = weights.iter().filter_map(|it| it.expr(names.0.angle()).transpose());
        let total = names.0.show(Expr::sum(exprs.collect::<Result<Vec<_>, _>>()?)?);
        let terms: Vec<String> = weights.into_iter().map(|it| names.0.show(it)).collect();
        story.say(format!("The total weight is {} = {total}.", terms.join(" + ")));
    }
    Ok(())
}
