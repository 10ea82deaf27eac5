//! Making graphs.

use std::sync::Arc;

use super::edge_parts;
use crate::formats::{self, file};
use crate::machine::{Count, Entries, Error, Machine, Result, Subject, Word, overload};
use crate::math::Ordered;
use crate::math::graph::{Family, Network, random_network};
use crate::math::number::{Integer, Number, Rational};
use crate::math::random::Random;
use crate::object::graph::{Graph, Labels, Weights};
use crate::object::{Matrix, Object};
use crate::words::workspace::objects::type_word;

/// The word for a family of graphs, with an example and the sentence that defines its members.
macro_rules! family {
    ($name:literal $(, $parameter:ident)*; $help:literal, $definition:literal, $example:literal => $result:literal) => {
        Word::computes($name, $help)
            .does(&[overload!(|m $(, $parameter: Count)*| {
                m.say(|_| $definition);
                Ok(Graph::of_family(Family::named($name, &[$($parameter.0),*])?))
            })])
            .examples(&[($example, $result)])
    };
}

pub static SUBJECT: Subject = Subject {
    title: "Making graphs",
    words: &[
        type_word!("Graph", "The type of graphs")
            .topics("kind, network"),
        Word::computes(
            "graph",
            "The graph with these vertices and edges; a third entry in an edge is its weight",
        )
        .does(&[overload!(|m, vertices: Entries, edges: Entries| literal(
            m,
            &vertices.0,
            &edges.0,
            false
        ))])
        .examples(&[(
            "{a, b, c} {(b, a), (b, c, 5)} graph",
            "graph({a, b, c}, {(a, b, 1), (b, c, 5)})",
        )])
        .topics("network, nodes and edges"),
        Word::computes(
            "digraph",
            "The directed graph with these vertices and edges, each from its first entry",
        )
        .does(&[overload!(|m, vertices: Entries, edges: Entries| literal(
            m,
            &vertices.0,
            &edges.0,
            true
        ))])
        .examples(&[("{1, 2} {(2, 1)} digraph", "digraph({1, 2}, {(2, 1)})")])
        .topics("directed network, arcs, arrows"),
        family!("complete", n; "The graph on n vertices with every edge", "Every two vertices are joined.",
            "3 complete" => "graph({1, 2, 3}, {(1, 2), (1, 3), (2, 3)})")
            .topics("Kn, complete graph, clique"),
        family!("polygon", n; "The cycle on n vertices", "Each vertex is joined to the next, and the last to the first.",
            "1000000000 polygon" => "polygon(1000000000)")
            .topics("cycle graph, ring"),
        family!("path", n; "The path on n vertices", "Each vertex is joined to the next.",
            "3 path" => "graph({1, 2, 3}, {(1, 2), (2, 3)})")
            .topics("path graph, chain"),
        family!("star", n; "The star on n vertices, with 1 as its centre", "Vertex 1 is joined to all the others.",
            "3 star" => "graph({1, 2, 3}, {(1, 2), (1, 3)})")
            .topics("star graph, hub"),
        family!("wheel", n; "The wheel on n vertices, with 1 as its hub",
            "Vertex 1 is joined to all the others, which form a cycle.", "5 wheel" => "~(1, 5), (2, 3), (2, 5)")
            .topics("wheel graph, spokes"),
        family!("bipartite", a, b; "The complete bipartite graph on a and b vertices",
            "Each vertex of the first part is joined to each of the second.",
            "2 1 bipartite" => "graph({1, 2, 3}, {(1, 3), (2, 3)})")
            .topics("Kmn, utility graph"),
        family!("grid", rows, columns; "The rectangular grid, numbered row by row",
            "Each vertex is joined to those beside, above and below it.",
            "2 2 grid" => "graph({1, 2, 3, 4}, {(1, 2), (1, 3), (2, 4), (3, 4)})")
            .topics("lattice, mesh"),
        family!("hypercube", dimension; "The cube in any dimension",
            "Vertices u and v are joined when u - 1 and v - 1 differ in one binary digit.",
            "1 hypercube" => "graph({1, 2}, {(1, 2)})")
            .topics("Qn, tesseract"),
        family!("petersen"; "The Petersen graph",
            "The pentagon 1 to 5 is joined by spokes to the five-pointed star 6 to 10.", "petersen" => "~(6, 8), (6, 9)")
            .topics("famous graph, counterexample"),
        family!("tetrahedron"; "The corners and edges of the tetrahedron", "Four triangles, three at each corner.",
            "tetrahedron" => "~graph({1, 2, 3, 4}, ")
            .topics("Platonic solid, pyramid"),
        family!("cube"; "The corners and edges of the cube", "Six squares, three at each corner.", "cube" => "~7, 8}, ")
            .topics("Platonic solid, hexahedron"),
        family!("octahedron"; "The corners and edges of the octahedron", "Eight triangles, four at each corner.",
            "octahedron" => "~5, 6}, ")
            .topics("Platonic solid"),
        family!("dodecahedron"; "The corners and edges of the dodecahedron", "Twelve pentagons, three at each corner.",
            "dodecahedron" => "~19, 20}, ")
            .topics("Platonic solid"),
        family!("icosahedron"; "The corners and edges of the icosahedron", "Twenty triangles, five at each corner.",
            "icosahedron" => "~11, 12}, ")
            .topics("Platonic solid"),
        Word::computes(
            "randomgraph",
            "A graph on n vertices in which each edge is present by this chance",
        )
        .does(&[overload!(|m, n: Count, chance: Rational| random(m, n.0, &chance))])
        .examples(&[
            ("3 1 randomgraph", "graph({1, 2, 3}, {(1, 2), (1, 3), (2, 3)})"),
            ("9 0.5 randomgraph", "~8, 9}, "),
        ])
        .topics("Erdős-Rényi, random network"),
        Word::command(
            "seed",
            "Start the random choices anew from a number; the same number gives the same choices",
        )
        .does(&[overload!(|m, n: Integer| {
            m.modes.seed =
                n.to().ok_or_else(|| Error::new("needs a number from 0 up to 2^64 - 1"))?;
            m.modes.is_seeded = true;
            Ok(())
        })])
        .examples(&[("7 seed 9 0.5 randomgraph 7 seed 9 0.5 randomgraph same", "true")])
        .synonyms("rdz")
        .topics("random seed, reproducible"),
        Word::computes(
            "fromadjacency",
            "The graph with this matrix of weights, directed unless the matrix is symmetric",
        )
        .does(&[overload!(|m, matrix: Arc<Matrix>| from_adjacency(m, &matrix))])
        .examples(&[("[[0, 5], [0, 0]] fromadjacency", "digraph({1, 2}, {(1, 2, 5)})")])
        .topics("adjacency matrix to graph"),
        Word::command(
            "importgraph",
            "Read a graph from a list of edges, or from a file in any format for graphs",
        )
        .leaves("graph")
        .with_effects()
        .does(&[overload!(|m, path: Arc<str>| import(m, &path))])
        .examples(&[(
            "\"from,to\\n1,2\\n2,1\" \"roads.txt\" export \"roads.txt\" importgraph",
            "graph({1, 2}, {(1, 2)})",
        )])
        .topics("open edge list, read network"),
    ],
};

fn literal(
    machine: &mut Machine,
    vertices: &[Object],
    edges: &[Object],
    is_directed: bool,
) -> Result<Graph> {
    let labels = Labels::new(vertices.to_vec())?;
    let mut listed = Vec::with_capacity(edges.len());
    for edge in edges {
        crate::budget::poll()?;
        let refuse = |reason: String| {
            Error::new(format!("the edge {} {reason}", machine.show(edge.clone())))
        };
        let (ends, weight) = edge_parts(machine, edge)?;
        if is_directed && matches!(edge, Object::Set(_)) {
            return Err(refuse("is a set, which has no direction".into()));
        }
        let [u, v] = ends.map(|end| {
            labels.place(end).ok_or_else(|| {
                refuse(format!("ends in {}, which is not a vertex", machine.show(end.clone())))
            })
        });
        listed.push((
            Network::oriented(is_directed, (u?, v?)),
            weight.cloned().unwrap_or_else(|| 1i64.into()),
        ));
    }
    listed.order_by_key(|(edge, _)| *edge);
    if let Some([((u, v), a), (_, b)]) =
        listed.array_windows().find(|[a, b]| a.0 == b.0 && a.1 != b.1)
    {
        let [u, v, a, b] =
            [labels.get(*u), labels.get(*v), a.clone(), b.clone()].map(|part| machine.show(part));
        return Err(Error::new(format!("the edge ({u}, {v}) is given two weights, {a} and {b}")));
    }
    machine.say(|_| "Vertices and edges are put in ascending order, and one that is given twice counts once.");
    Ok(Graph::from_edges(labels, is_directed, listed)?)
}

/// The seed is a mode, so `why` and `undo` find it as it was.
fn random(machine: &mut Machine, order: usize, chance: &Rational) -> Result<Graph> {
    if chance.is_negative() || *chance > Rational::ONE {
        return Err(Error::new("the chance of an edge must lie between 0 and 1"));
    }
    let (seed, mut random) = (machine.modes.seed, Random::new(machine.modes.seed));
    let network = random_network(
        order,
        if chance.is_zero() { 0.0 } else { chance.log2().exp2().min(1.0) },
        &mut random,
    )?;
    machine.modes.seed = Random::new(!seed).bits();
    machine.say(|_| format!("Each pair of vertices got an edge by its own draw. `{seed} seed` brings the same draws."));
    Ok(Graph::numbered(network)?)
}

fn from_adjacency(machine: &mut Machine, matrix: &Matrix) -> Result<Graph> {
    let (n, rows, entries) = (matrix.columns(), matrix.rows().len(), matrix.entries());
    if rows != n {
        return Err(Error::new(format!("needs a square matrix, but this one is {rows} by {n}")));
    }
    if let Some(place) = entries.iter().position(|entry| !Weights::admits(entry)) {
        let (row, column, entry) =
            (place / n + 1, place % n + 1, machine.describe(&entries[place]));
        return Err(Error::new(format!(
            "row {row}, column {column} must hold a real number, but holds {entry}"
        )));
    }
    let is_directed = (0..n * n).any(|place| entries[place] != entries[place % n * n + place / n]);
    let present = entries
        .iter()
        .enumerate()
        .filter(|(_, entry)| !entry.as_number().is_some_and(Number::is_zero));
    let edges = present.map(|(place, weight)| ((place / n, place % n), weight.clone())).collect();
    machine.say(|_| {
        let kind = if is_directed { "is not symmetric, so the edges have" } else { "is symmetric, so no edge has" };
        format!(
            "An entry other than 0 is the weight of an edge from its row to its column. The matrix {kind} a direction."
        )
    });
    Ok(Graph::from_edges(Labels::Numbered(n), is_directed, edges)?)
}

fn import(machine: &mut Machine, path: &str) -> Result<Object> {
    let path = file::path(path);
    let text = file::read(&path)?;
    crate::words::remarks::heard(machine, Some(&path), formats::any_graph::read(&path, &text))
}
