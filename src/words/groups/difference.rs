//! Saying and showing how two graphs differ.

use super::first_few;
use crate::machine::{Machine, Result, counted};
use crate::math::graph::Edge;
use crate::math::graph::symmetry::{Count, Difference};
use crate::object::Explanation;
use crate::object::graph::Graph;

const ORDINALS: [&str; 2] = ["first", "second"];

pub fn explain(
    machine: &Machine,
    why: &mut Explanation,
    graphs: [&Graph; 2],
    difference: &Difference,
) -> Result<()> {
    let steps = |walk: &[usize]| walk.windows(2).map(|step| (step[0], step[1])).collect();
    let (side, vertices, edges, claim): (usize, &[usize], Vec<Edge>, String) = match difference {
        Difference::Direction { side } => {
            why.say(format!(
                "The {} graph is directed, and the {} is not.",
                ORDINALS[*side],
                ORDINALS[1 - side]
            ));
            return Ok(());
        }
        Difference::Unequal { count, amounts, examples } => {
            return explain_count(machine, why, graphs, count, *amounts, examples);
        }
        Difference::OddCycle { side, cycle } => (
            *side,
            cycle,
            steps(cycle),
            "is a cycle of odd length, and the other graph has none".into(),
        ),
        Difference::ShortCycle { side, cycle } => (
            *side,
            cycle,
            steps(cycle),
            format!(
                "is a cycle of length {}, and the other graph has none so short",
                cycle.len() - 1
            ),
        ),
        Difference::Clique { side, vertices } => {
            let pairs = vertices
                .iter()
                .flat_map(|&u| vertices.iter().map(move |&v| (u, v)))
                .filter(|(u, v)| u < v);
            let claim = format!(
                "are {} vertices that are all joined, and the other graph has no such set",
                vertices.len()
            );
            (*side, vertices, pairs.collect(), claim)
        }
    };
    let (graph, walk) = (graphs[side], graphs[side].walk(vertices)?);
    why.say(format!("In the {} graph, {} {claim}.", ORDINALS[side], machine.show(walk.clone())));
    let either_way = edges
        .into_iter()
        .map(|(u, v)| if graph.weight_between(u, v).is_some() { (u, v) } else { (v, u) });
    why.draw(graph.marked(vertices.iter().copied(), either_way));
    why.certify(walk);
    Ok(())
}

fn explain_count(
    machine: &Machine,
    why: &mut Explanation,
    graphs: [&Graph; 2],
    count: &Count,
    amounts: [usize; 2],
    examples: &[Vec<usize>; 2],
) -> Result<()> {
    // Examples come from the graph that has more.
    let side = usize::from(amounts[1] > amounts[0]);
    let (graph, example) = (graphs[side], examples[side].first().copied().unwrap_or(0));
    let trait_of_vertex = match count {
        Count::Degree(degree, None) => Some(format!("degree {degree}")),
        Count::Degree(out, Some(into)) => Some(format!("outdegree {out} and indegree {into}")),
        Count::NeighbourDegrees(degrees) => Some(format!(
            "neighbours of degrees {}",
            first_few(degrees.iter().map(usize::to_string), ", ")
        )),
        Count::InTriangles(triangles) => {
            Some(format!("{} around it", counted(*triangles, "triangle")))
        }
        _ => None,
    };
    let things = match count {
        Count::Vertices => "vertices".into(),
        Count::Edges => "edges".into(),
        Count::Loops => "loops".into(),
        Count::Colours => "colours".into(),
        Count::Components => "components".into(),
        Count::Triangles => "triangles".into(),
        Count::Weight(_) => {
            format!("edges of weight {}", machine.show(graph.weights().get(example)))
        }
        Count::ColoursOfSize(size) => format!("colours that occur {}", counted(*size, "time")),
        Count::ComponentsOfSize(size) => format!("components of size {size}"),
        Count::InTriangles(triangles) => {
            format!("vertices that lie in {}", counted(*triangles, "triangle"))
        }
        Count::Degree(..) | Count::NeighbourDegrees(_) => {
            format!("vertices with {}", trait_of_vertex.as_deref().unwrap_or_default())
        }
    };
    // One vertex without a like in the other graph says more than two counts.
    if let (Some(quality), 0) = (&trait_of_vertex, amounts[1 - side]) {
        let (vertex, ours, theirs) =
            (machine.show(graph.label(example)), ORDINALS[side], ORDINALS[1 - side]);
        why.say(format!(
            "Vertex {vertex} of the {ours} graph has {quality}, and no vertex of the {theirs} has."
        ));
        why.draw(graph.marked([example], []));
        why.certify(graph.label(example));
        return Ok(());
    }
    why.say(format!("They have different numbers of {things}: {} and {}.", amounts[0], amounts[1]));
    for (graph, examples) in graphs.into_iter().zip(examples) {
        let edges = graph.network()?.edges();
        why.draw(match count {
            Count::Weight(_) => graph.marked([], examples.iter().map(|&number| edges[number])),
            _ => graph.marked(examples.iter().copied(), []),
        });
    }
    Ok(())
}
