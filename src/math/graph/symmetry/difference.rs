//! Reasons that anyone can check for why two graphs are not isomorphic, the simplest first.

use super::Decorated;
use crate::budget;
use crate::math::Result;
use crate::math::graph::{Forest, Network, largest_clique, shortest_cycle};

/// Something of which isomorphic graphs have equally many.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    Vertices,
    Edges,
    Loops,
    Colours,
    Components,
    Triangles,
    /// Vertices with this many edges; in a directed graph, with so many going out and coming in.
    Degree(usize, Option<usize>),
    /// Edges with the weight of this number.
    Weight(usize),
    ColoursOfSize(usize),
    ComponentsOfSize(usize),
    /// Vertices whose neighbours have these degrees.
    NeighbourDegrees(Vec<usize>),
    /// Vertices that lie in this many triangles.
    InTriangles(usize),
}

/// A `side` is 0 for the first graph and 1 for the second.
#[derive(Debug)]
pub enum Difference {
    Direction {
        side: usize,
    },
    /// `examples` are vertices, or the numbers of edges, of the things counted in each graph.
    Unequal {
        count: Count,
        amounts: [usize; 2],
        examples: [Vec<usize>; 2],
    },
    /// The other graph is bipartite.
    OddCycle {
        side: usize,
        cycle: Vec<usize>,
    },
    /// The other graph has no cycle as short as this closed walk.
    ShortCycle {
        side: usize,
        cycle: Vec<usize>,
    },
    /// The other graph has no clique as large.
    Clique {
        side: usize,
        vertices: Vec<usize>,
    },
}

fn unequal(count: Count, amounts: [usize; 2]) -> Option<Difference> {
    (amounts[0] != amounts[1]).then(|| Difference::Unequal {
        count,
        amounts,
        examples: Default::default(),
    })
}

/// A key that occurs more often on one side, by preference one that the other lacks. The examples are its places.
fn unequal_keys<Key: Ord + Clone>(
    keys: &[Vec<Key>; 2],
    count: impl Fn(Key) -> Count,
) -> Option<Difference> {
    let mut sorted = keys.clone();
    sorted.iter_mut().for_each(|keys| keys.sort_unstable());
    if sorted[0] == sorted[1] {
        return None;
    }
    let amounts = |key: &Key| {
        sorted
            .each_ref()
            .map(|all| all.partition_point(|k| k <= key) - all.partition_point(|k| k < key))
    };
    let distinct =
        sorted.iter().flat_map(|all| all.chunk_by(Key::eq).map(|run| (&run[0], amounts(&run[0]))));
    let (key, amounts) =
        distinct.filter(|(_, [a, b])| a != b).min_by_key(|&(_, [a, b])| (a.min(b), a.max(b)))?;
    let examples =
        keys.each_ref().map(|all| (0..all.len()).filter(|&place| all[place] == *key).collect());
    Some(Difference::Unequal { count: count(key.clone()), amounts, examples })
}

/// Compares the sizes of the classes that the vertices are in.
fn unequal_classes(
    classes: [&[usize]; 2],
    all: Count,
    of_size: fn(usize) -> Count,
) -> Option<Difference> {
    let sizes = classes.map(|classes| {
        let mut sizes = vec![0; classes.iter().max().map_or(0, |last| last + 1)];
        classes.iter().for_each(|&class| sizes[class] += 1);
        sizes
    });
    unequal(all, sizes.each_ref().map(|sizes| sizes.len().max(1))).or_else(|| {
        match unequal_keys(&sizes, of_size)? {
            Difference::Unequal { count, amounts, examples } => {
                let members = |side: usize| {
                    (0..classes[side].len())
                        .filter(|&v| examples[side].binary_search(&classes[side][v]).is_ok())
                        .collect()
                };
                Some(Difference::Unequal { count, amounts, examples: [0, 1].map(members) })
            }
            other => Some(other),
        }
    })
}

/// What shows in about linear time, and is therefore looked at before any search.
pub fn plain_difference(a: &Decorated, b: &Decorated) -> Result<Option<Difference>> {
    let networks = [a.network, b.network];
    if a.network.is_directed() != b.network.is_directed() {
        return Ok(Some(Difference::Direction { side: b.network.is_directed().into() }));
    }
    let degrees = |network: &Network| {
        let degree = |v| match network.is_directed() {
            true => (network.neighbours(v).len(), Some(network.predecessors(v).len())),
            false => (network.degree(v), None),
        };
        (0..network.order()).map(degree).collect()
    };
    let loops = |network: &Network| network.edges().iter().filter(|(u, v)| u == v).count();
    let difference = unequal(Count::Vertices, networks.map(Network::order))
        .or_else(|| unequal(Count::Edges, networks.map(|network| network.edges().len())))
        .or_else(|| unequal(Count::Loops, networks.map(loops)))
        .or_else(|| unequal_keys(&networks.map(degrees), |(out, into)| Count::Degree(out, into)))
        .or_else(|| unequal_keys(&[a.weights.clone(), b.weights.clone()], Count::Weight))
        .or_else(|| {
            unequal_classes([&a.colours, &b.colours], Count::Colours, Count::ColoursOfSize)
        });
    if difference.is_some() {
        return Ok(difference);
    }
    let components = [Forest::of(a.network)?.component, Forest::of(b.network)?.component];
    Ok(unequal_classes(
        [&components[0], &components[1]],
        Count::Components,
        Count::ComponentsOfSize,
    ))
}

/// How many triangles each vertex lies in.
fn triangles(network: &Network) -> Result<Vec<usize>> {
    let mut counts = vec![0; network.order()];
    for &(u, v) in network.edges() {
        budget::poll()?;
        let (few, many) =
            if network.neighbours(u).len() < network.neighbours(v).len() { (u, v) } else { (v, u) };
        network
            .neighbours(few)
            .iter()
            .filter(|&&w| network.has_edge(many, w))
            .for_each(|&w| counts[w] += 1);
    }
    Ok(counts)
}

/// What costs more, and is only looked for to explain a search that has failed. Directions and loops are left out.
pub fn subtle_difference(a: &Network, b: &Network) -> Result<Option<Difference>> {
    const MOST_EDGES: usize = 20_000;
    if a.edges().len() > MOST_EDGES {
        return Ok(None);
    }
    let networks = [a.simple(), b.simple()];
    let [a, b] = &networks;
    let triangles = [triangles(a)?, triangles(b)?];
    if let Some(difference) =
        unequal(Count::Triangles, triangles.each_ref().map(|all| all.iter().sum::<usize>() / 3))
    {
        return Ok(Some(difference));
    }
    match [Forest::of(a)?.odd_cycle(a), Forest::of(b)?.odd_cycle(b)] {
        [Some(cycle), None] => return Ok(Some(Difference::OddCycle { side: 0, cycle })),
        [None, Some(cycle)] => return Ok(Some(Difference::OddCycle { side: 1, cycle })),
        _ => {}
    }
    let surroundings = networks.each_ref().map(|network| {
        let around = |v| {
            let mut degrees: Vec<usize> =
                network.neighbours(v).iter().map(|&w| network.degree(w)).collect();
            degrees.sort_unstable();
            degrees
        };
        (0..network.order()).map(around).collect()
    });
    let local = unequal_keys(&surroundings, Count::NeighbourDegrees)
        .or_else(|| unequal_keys(&triangles, Count::InTriangles));
    if local.is_some() {
        return Ok(local);
    }
    if let (Some(one), Some(other)) = (shortest_cycle(a)?, shortest_cycle(b)?)
        && one.len() != other.len()
    {
        let (side, cycle) = if one.len() < other.len() { (0, one) } else { (1, other) };
        return Ok(Some(Difference::ShortCycle { side, cycle }));
    }
    // Cliques take exponential time.
    if a.order() > 64 {
        return Ok(None);
    }
    let mut cliques = [largest_clique(a, u64::MAX)?, largest_clique(b, u64::MAX)?];
    let side = usize::from(cliques[1].len() > cliques[0].len());
    Ok((cliques[0].len() != cliques[1].len())
        .then(|| Difference::Clique { side, vertices: std::mem::take(&mut cliques[side]) }))
}
