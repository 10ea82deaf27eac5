use proptest::prelude::*;

use super::*;
use crate::math::graph::{Edge, Family};
use crate::math::number::Integer;
use crate::math::random::Random;
use crate::testing::seeded;

/// For each pair of vertices, 0 or one more than the weight.
#[derive(Clone, Debug)]
struct Table {
    entries: Vec<Vec<usize>>,
    colours: Vec<usize>,
}

impl Table {
    fn random(
        n: usize,
        is_directed: bool,
        weights: usize,
        colours: usize,
        random: &mut Random,
    ) -> Self {
        let mut entries = vec![vec![0; n]; n];
        for _ in 0..random.below(n * n) {
            let (u, v, entry) = (random.below(n), random.below(n), 1 + random.below(weights));
            if u != v || random.below(8) == 0 {
                entries[u][v] = entry;
                entries[v][u] = if is_directed { entries[v][u] } else { entry };
            }
        }
        let colour = |v| if v < colours { v } else { random.below(colours) };
        Self { entries, colours: (0..n).map(colour).collect() }
    }

    fn network(&self, is_directed: bool) -> Network {
        let n = self.entries.len();
        Network::new(
            n,
            is_directed,
            (0..n * n).map(|k| (k / n, k % n)).filter(|&(u, v)| self.entries[u][v] > 0),
        )
    }

    fn decorate<'a>(&self, network: &'a Network, is_weighted: bool) -> Decorated<'a> {
        let weights = network
            .edges()
            .iter()
            .filter(|_| is_weighted)
            .map(|&(u, v)| self.entries[u][v])
            .collect();
        Decorated { network, weights, colours: self.colours.clone() }
    }

    fn maps_to(&self, other: &Self, images: &[usize]) -> bool {
        let fits = |u: usize, v: usize| {
            self.entries[u][v] == other.entries[images[u]][images[v]]
                && (self.colours[u] == self.colours[v])
                    == (other.colours[images[u]] == other.colours[images[v]])
        };
        Permutation::from_images(images).is_ok()
            && (0..images.len()).all(|u| (0..images.len()).all(|v| fits(u, v)))
    }

    fn count_maps_to(&self, other: &Self) -> usize {
        let all = Group::symmetric(self.entries.len()).unwrap().elements().unwrap();
        all.iter().filter(|p| self.maps_to(other, &Vec::from_iter(p.images()))).count()
    }
}

fn shuffled(n: usize, random: &mut Random) -> Vec<usize> {
    let mut images: Vec<usize> = (0..n).collect();
    (1..n).for_each(|place| images.swap(place, random.below(place + 1)));
    images
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_search_agrees_with_trying_every_bijection(
        n in 2..7usize, is_directed: bool, weights in 1..3usize, colours in 1..3usize, is_twisted: bool, seed: u64
    ) {
        let random = &mut Random::new(seed);
        let a = Table::random(n, is_directed, weights, colours, random);
        let (order, mut b) = (shuffled(n, random), a.clone());
        b.entries = order.iter().map(|&u| order.iter().map(|&v| a.entries[u][v]).collect()).collect();
        b.colours = order.iter().map(|&v| colours - 1 - a.colours[v]).collect();
        if is_twisted {
            b.colours.swap(0, 1);
            // Trading the heads of two edges keeps the degrees, so that the search has to decide.
            for row in (2..n).take(2) {
                b.entries[row].swap(0, 1);
                for column in (0..2).filter(|_| !is_directed) {
                    b.entries[column][row] = b.entries[row][column];
                }
            }
        }
        let networks = [a.network(is_directed), b.network(is_directed)];
        let (one, other) = (a.decorate(&networks[0], weights > 1), b.decorate(&networks[1], weights > 1));
        match isomorphism(&one, &other)? {
            Verdict::Isomorphic(images, _) => {
                prop_assert!(a.maps_to(&b, &images));
                prop_assert!(subtle_difference(&networks[0], &networks[1])?.is_none());
            }
            _ => prop_assert_eq!(a.count_maps_to(&b), 0),
        }
        let group = automorphisms(&one)?.group;
        prop_assert!(group.generators().iter().all(|p| a.maps_to(&a, &Vec::from_iter(p.images()))));
        prop_assert_eq!(group.order()?, a.count_maps_to(&a).into());
        prop_assert_eq!(Group::new(n, group.generators().to_vec()).order(), group.order());
    }
}

fn plain(network: &Network) -> Decorated<'_> {
    Decorated { network, weights: Vec::new(), colours: Vec::new() }
}

fn order(network: &Network) -> Integer {
    automorphisms(&plain(network)).unwrap().group.order().unwrap()
}

/// Whether the first is isomorphic to a shuffled copy of the second.
fn are_isomorphic(a: &Network, b: &Network) -> bool {
    let names = shuffled(b.order(), &mut Random::new(1));
    let b = Network::new(b.order(), false, b.edges().iter().map(|&(u, v)| (names[u], names[v])));
    let Verdict::Isomorphic(images, _) = isomorphism(&plain(a), &plain(&b)).unwrap() else {
        return false;
    };
    assert_eq!(
        Network::new(a.order(), false, a.edges().iter().map(|&(u, v)| (images[u], images[v])))
            .edges(),
        b.edges()
    );
    true
}

/// Cai, Fürer and Immerman's graph over a cubic one: a pair of vertices for each end of an edge, and a vertex for each
/// even subset of the edges at a vertex. The first `twists` edges join their pairs crosswise.
fn cfi(base: &Network, twists: usize) -> Network {
    let end = |v: usize, w: usize| 10 * v + 4 + 2 * base.neighbours(v).binary_search(&w).unwrap();
    let mut edges: Vec<Edge> = Vec::new();
    for (number, &(u, v)) in base.edges().iter().enumerate() {
        edges.extend(
            (0..2).map(|bit| (end(u, v) + bit, end(v, u) + (bit ^ usize::from(number < twists)))),
        );
    }
    for (v, (place, subset)) in
        (0..base.order()).flat_map(|v| [0, 3, 5, 6].into_iter().enumerate().map(move |s| (v, s)))
    {
        edges.extend((0..3).map(|k| (10 * v + place, 10 * v + 4 + 2 * k + (subset >> k & 1))));
    }
    Network::new(10 * base.order(), false, edges)
}

#[test]
fn twisted_graphs_differ_by_the_parity_of_their_twists() {
    let n = 60;
    let prism = Network::new(n, false, (0..n).flat_map(|v| [(v, (v + 2) % n), (v, v ^ 1)]));
    assert!(!are_isomorphic(&cfi(&prism, 0), &cfi(&prism, 1)));
    assert!(are_isomorphic(&cfi(&prism, 0), &cfi(&prism, 2)));
    // One symmetry for each element of the cycle space, times those of the prism.
    assert_eq!(order(&cfi(&prism, 1)), &Integer::from(2 * n) << (n as u64 / 2 + 1));
}

/// Copies of the rook's graph and of Shrikhande's, which are strongly regular with the same parameters.
fn boards(rooks: usize, others: usize) -> Network {
    let edges = (0..16 * (rooks + others)).flat_map(|v| {
        let steps: &[Edge] = if v / 16 < rooks {
            &[(0, 1), (0, 2), (1, 0), (2, 0)]
        } else {
            &[(0, 1), (1, 0), (1, 1)]
        };
        steps
            .iter()
            .map(move |(down, right)| (v, v / 16 * 16 + (v / 4 + down) % 4 * 4 + (v + right) % 4))
    });
    Network::new(16 * (rooks + others), false, edges)
}

#[test]
fn unions_of_strongly_regular_graphs_are_told_apart() {
    assert!(!are_isomorphic(&boards(4, 4), &boards(5, 3)));
    assert!(are_isomorphic(&boards(4, 4), &boards(4, 4)));
    assert_eq!(order(&boards(2, 1)), (2 * 1152 * 1152 * 192).into());
}

#[test]
#[ignore = "benchmark"]
fn benchmark_automorphisms() {
    for family in [
        Family::Hypercube(11),
        Family::Hypercube(16),
        Family::Grid(500, 500),
        Family::Bipartite(300, 300),
    ] {
        let (network, start) = (family.network().unwrap(), std::time::Instant::now());
        let digits = order(&network).digits(10).len();
        println!("{family:?}: an order of {digits} digits in {:?}", start.elapsed());
    }
}
