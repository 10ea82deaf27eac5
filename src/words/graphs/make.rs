//! Making graphs.

use std::sync::Arc;

use crate::machine::{Count, Entries, Error, Machine, Result, Subject, Word, overload};
use crate::math::graph::{Family, Network};
use crate::object::Object;
use crate::object::graph::{Graph, Labels, Weights};
use crate::words::objects::type_word;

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
        type_word!("Graph", "The type of graphs"),
        Word::computes("graph", "The graph with these vertices and edges; a third entry in an edge is its weight")
            .does(&[overload!(|m, vertices: Entries, edges: Entries| literal(m, &vertices.0, &edges.0, false))])
            .examples(&[("{a, b, c} {(b, a), (b, c, 5)} graph", "graph({a, b, c}, {(a, b, 1), (b, c, 5)})")]),
        Word::computes("digraph", "The directed graph with these vertices and edges, each from its first entry")
            .does(&[overload!(|m, vertices: Entries, edges: Entries| literal(m, &vertices.0, &edges.0, true))])
            .examples(&[("{1, 2} {(2, 1)} digraph", "digraph({1, 2}, {(2, 1)})")]),
        family!("complete", n; "The graph on n vertices with every edge", "Every two vertices are joined.",
            "3 complete" => "graph({1, 2, 3}, {(1, 2), (1, 3), (2, 3)})"),
        family!("polygon", n; "The cycle on n vertices", "Each vertex is joined to the next, and the last to the first.",
            "1000000000 polygon" => "polygon(1000000000)"),
        family!("path", n; "The path on n vertices", "Each vertex is joined to the next.",
            "3 path" => "graph({1, 2, 3}, {(1, 2), (2, 3)})"),
        family!("star", n; "The star on n vertices, with 1 as its centre", "Vertex 1 is joined to all the others.",
            "3 star" => "graph({1, 2, 3}, {(1, 2), (1, 3)})"),
        family!("wheel", n; "The wheel on n vertices, with 1 as its hub",
            "Vertex 1 is joined to all the others, which form a cycle.", "5 wheel" => "~(1, 5), (2, 3), (2, 5)"),
        family!("bipartite", a, b; "The complete bipartite graph on a and b vertices",
            "Each vertex of the first part is joined to each of the second.",
            "2 1 bipartite" => "graph({1, 2, 3}, {(1, 3), (2, 3)})"),
        family!("grid", rows, columns; "The rectangular grid, numbered row by row",
            "Each vertex is joined to those beside, above and below it.",
            "2 2 grid" => "graph({1, 2, 3, 4}, {(1, 2), (1, 3), (2, 4), (3, 4)})"),
        family!("hypercube", dimension; "The cube in any dimension",
            "Vertices u and v are joined when u - 1 and v - 1 differ in one binary digit.",
            "1 hypercube" => "graph({1, 2}, {(1, 2)})"),
        family!("petersen"; "The Petersen graph",
            "The pentagon 1 to 5 is joined by spokes to the five-pointed star 6 to 10.", "petersen" => "~(6, 8), (6, 9)"),
        family!("tetrahedron"; "The corners and edges of the tetrahedron", "Four triangles, three at each corner.",
            "tetrahedron" => "~graph({1, 2, 3, 4}, "),
        family!("cube"; "The corners and edges of the cube", "Six squares, three at each corner.", "cube" => "~7, 8}, "),
        family!("octahedron"; "The corners and edges of the octahedron", "Eight triangles, four at each corner.",
            "octahedron" => "~5, 6}, "),
        family!("dodecahedron"; "The corners and edges of the dodecahedron", "Twelve pentagons, three at each corner.",
            "dodecahedron" => "~19, 20}, "),
        family!("icosahedron"; "The corners and edges of the icosahedron", "Twenty triangles, five at each corner.",
            "icosahedron" => "~11, 12}, "),
        Word::computes("complement", "The graph with just the edges that this one lacks")
            .does(&[overload!(|m, graph: Arc<Graph>| {
                m.say(|_| "Two different vertices are joined exactly when they were not.");
                Ok(graph.complement()?)
            })])
            .examples(&[("3 path complement", "graph({1, 2, 3}, {(1, 3)})")]),
        Word::computes("color", "Give the vertices colours, which may be any objects, in the order of `vertices`")
            .does(&[overload!(|m, graph: Arc<Graph>, colours: Entries| {
                m.say(|_| "The vertices, in ascending order, get the colours in the order given.");
                Ok(graph.coloured(Some(colours.0.to_vec()))?)
            })])
            .examples(&[("2 path (7, 5) color", "color(graph({1, 2}, {(1, 2)}), (7, 5))")]),
        Word::computes("unweighted", "The graph with every weight set to 1")
            .does(&[overload!(|m, graph: Arc<Graph>| {
                m.say(|_| "The edges stay, and each now weighs 1.");
                Ok(graph.unweighted())
            })])
            .examples(&[("graph({1, 2}, {(1, 2, 9)}) unweighted", "graph({1, 2}, {(1, 2)})")]),
    ],
};

/// The ends of an edge as users write it, and its weight if it has one.
pub fn edge_parts<'a>(machine: &Machine, edge: &'a Object) -> Result<([&'a Object; 2], Option<&'a Object>)> {
    match (edge, edge.entries()) {
        (_, Some([u, v])) => Ok(([u, v], None)),
        (Object::Tuple(_) | Object::Vector(_), Some([u, v, weight])) if Weights::admits(weight) => {
            Ok(([u, v], Some(weight)))
        }
        (Object::Tuple(_) | Object::Vector(_), Some([_, _, weight])) => Err(Error::new(format!(
            "the weight of the edge {} must be a real number, but is {}",
            machine.show(edge.clone()),
            machine.describe(weight)
        ))),
        _ => Err(Error::new(format!("an edge is (u, v) or (u, v, weight), but got {}", machine.describe(edge)))),
    }
}

fn literal(machine: &mut Machine, vertices: &[Object], edges: &[Object], is_directed: bool) -> Result<Graph> {
    let labels = Labels::new(vertices.to_vec());
    let mut listed = Vec::with_capacity(edges.len());
    for edge in edges {
        crate::budget::poll()?;
        let refuse = |reason: String| Error::new(format!("the edge {} {reason}", machine.show(edge.clone())));
        let (ends, weight) = edge_parts(machine, edge)?;
        if is_directed && matches!(edge, Object::Set(_)) {
            return Err(refuse("is a set, which has no direction".into()));
        }
        let [u, v] = ends.map(|end| {
            labels
                .place(end)
                .ok_or_else(|| refuse(format!("ends in {}, which is not a vertex", machine.show(end.clone()))))
        });
        listed.push((Network::oriented(is_directed, (u?, v?)), weight.cloned().unwrap_or_else(|| 1i64.into())));
    }
    listed.sort_by_key(|(edge, _)| *edge);
    if let Some([((u, v), a), (_, b)]) = listed.array_windows().find(|[a, b]| a.0 == b.0 && a.1 != b.1) {
        let [u, v, a, b] = [labels.get(*u), labels.get(*v), a.clone(), b.clone()].map(|part| machine.show(part));
        return Err(Error::new(format!("the edge ({u}, {v}) is given two weights, {a} and {b}")));
    }
    machine.say(|_| "Vertices and edges are put in ascending order, and one that is given twice counts once.");
    Ok(Graph::from_edges(labels, is_directed, listed)?)
}
