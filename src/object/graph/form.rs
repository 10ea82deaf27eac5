//! A graph's plain form, and its parts in a saved session.

use super::{Graph, Labels};
use crate::math::graph::{Edge, Family};
use crate::object::{Angle, Composite, Object, Syntax, Type};
use crate::syntax::{Bracket, Tree};

/// A family with more edges than this prints as its description.
const MOST_PRINTED_EDGES: u128 = 10_000;
/// Positions are stored as whole multiples of this.
const POSITION_UNIT: f64 = 1e-6;

/// Within a graph's limits every list fits a tuple; only labels nested to the limit would not.
fn tuple(entries: impl IntoIterator<Item = impl Into<Object>>) -> Object {
    Object::tuple(entries.into_iter().map(Into::into)).unwrap_or_else(|_| false.into())
}

fn columns(edges: &[Edge]) -> Object {
    tuple([tuple(edges.iter().map(|edge| edge.0)), tuple(edges.iter().map(|edge| edge.1))])
}

fn whole_numbers<T: TryFrom<i128>>(list: &Object) -> Option<Vec<T>> {
    list.entries()?.iter().map(|entry| entry.as_integer()?.to()).collect()
}

fn vertices(list: &Object, order: usize) -> Option<Vec<usize>> {
    whole_numbers(list).filter(|all| all.iter().all(|&v| v < order))
}

fn edges(columns: &Object, order: usize) -> Option<Vec<Edge>> {
    let [tails, heads] = columns.entries()? else { return None };
    let (tails, heads) = (vertices(tails, order)?, vertices(heads, order)?);
    (tails.len() == heads.len()).then(|| tails.into_iter().zip(heads).collect())
}

impl Graph {
    fn from_shape(name: &str, shape: &[Object]) -> Option<Self> {
        let ("graph" | "digraph", [labels, ends, weights]) = (name, shape) else {
            let parameters =
                shape.iter().map(|number| number.as_integer()?.to()).collect::<Option<Vec<_>>>()?;
            return Family::named(name, &parameters).ok().map(Self::of_family);
        };
        let (stored, weights) = (labels.entries()?, weights.entries()?);
        let labels = Labels::new(stored.to_vec()).ok()?;
        let ends = edges(ends, stored.len())
            .filter(|ends| weights.is_empty() || weights.len() == ends.len())?;
        if !labels.iter().eq(stored.iter().cloned()) {
            return None;
        }
        let weights = weights.iter().cloned().chain(std::iter::repeat(1i64.into()));
        Self::from_edges(labels, name == "digraph", ends.into_iter().zip(weights).collect()).ok()
    }

    fn word(&self) -> &'static str {
        if self.is_directed() { "digraph" } else { "graph" }
    }
}

/// The parts: a family's name and parameters, or the word and labels, ends and weights; the colours; the drawing.
impl Composite for Graph {
    fn type_of(&self) -> Type {
        Type::new("Graph")
    }

    fn parts(&self) -> Vec<Object> {
        let (name, shape) = match self.family.map(Family::description) {
            Some((name, parameters)) => (name, tuple(parameters)),
            None => {
                let weighted = if self.weights.is_unit() { 0 } else { self.listed_edges().len() };
                let weights = tuple((0..weighted).map(|edge| self.weights.get(edge)));
                (
                    self.word(),
                    tuple([tuple(self.labels.iter()), columns(self.listed_edges()), weights]),
                )
            }
        };
        let points = self.drawing.positions.iter().flat_map(|points| points.iter());
        vec![
            name.into(),
            shape,
            tuple(self.colours().unwrap_or_default().iter().cloned()),
            tuple(points.flat_map(|&(x, y)| [x, y]).map(|x| (x / POSITION_UNIT).round() as i64)),
            tuple(self.drawing.marked_vertices.iter().copied()),
            columns(&self.drawing.marked_edges),
        ]
    }

    fn from_parts(parts: &[Object]) -> Option<Self> {
        let [name, shape, colours, positions, marked_vertices, marked_edges] = parts else {
            return None;
        };
        let graph = Self::from_shape(name.as_text()?, shape.entries()?)?;
        let colours = Some(colours.entries()?.to_vec()).filter(|colours| !colours.is_empty());
        let coordinates: Vec<i64> = whole_numbers(positions)?;
        let point = |&[x, y]: &[i64; 2]| (x as f64 * POSITION_UNIT, y as f64 * POSITION_UNIT);
        let points: Vec<_> = coordinates.as_chunks().0.iter().map(point).collect();
        let (vertices, edges) =
            (vertices(marked_vertices, graph.order())?, edges(marked_edges, graph.order())?);
        Some(graph.coloured(colours).ok()?.placed(points).marked(vertices, edges))
    }

    fn tree(&self, angle: Angle) -> Option<Syntax> {
        let bare = match self
            .family
            .filter(|family| family.size() > MOST_PRINTED_EDGES)
            .map(Family::description)
        {
            Some((name, parameters)) => {
                Tree::call(name, parameters.into_iter().map(Tree::leaf).collect())
            }
            None => {
                let labels: Vec<Syntax> =
                    self.labels.iter().map(|label| label.entry_tree(angle)).collect();
                let edge = |(number, (u, v)): (usize, Edge)| {
                    let weight = (!self.weights.is_unit())
                        .then(|| self.weights.get(number).entry_tree(angle));
                    Tree::list(
                        Bracket::Tuple,
                        [labels[u].clone(), labels[v].clone()].into_iter().chain(weight).collect(),
                    )
                };
                let edges =
                    Tree::list(Bracket::Curly, self.edges().enumerate().map(edge).collect());
                Tree::call(self.word(), vec![Tree::list(Bracket::Curly, labels), edges])
            }
        };
        let Some(colours) = self.colours() else { return Some(bare) };
        let colours = colours.iter().map(|colour| colour.entry_tree(angle)).collect();
        Some(Tree::call("color", vec![bare, Tree::list(Bracket::Tuple, colours)]))
    }
}
