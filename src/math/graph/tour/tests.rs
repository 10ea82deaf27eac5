use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

type Table = Vec<Vec<Option<i128>>>;

/// The least weight of a tour, by dynamic programming over the sets of vertices.
fn optimum(table: &Table) -> Option<i128> {
    let n = table.len();
    let mut least = vec![vec![None; n]; 1 << n];
    least[0][0] = Some(0);
    for (seen, u, v) in
        (0..1usize << n).flat_map(|seen| (0..n * n).map(move |k| (seen, k / n, k % n)))
    {
        if let (Some(so_far), Some(weight), 0) = (least[seen][u], table[u][v], seen >> v & 1)
            && u != v
            && (v > 0 || seen == (1 << n) - 2)
        {
            let slot: &mut Option<i128> = &mut least[seen | 1 << v][v];
            *slot = Some(slot.unwrap_or(i128::MAX).min(so_far + weight));
        }
    }
    least[(1 << n) - 1][0]
}

/// The weight of a walk, which must be a tour.
fn weigh(table: &Table, walk: &[usize]) -> i128 {
    let mut stops = walk[1..].to_vec();
    stops.sort_unstable();
    assert_eq!((stops, walk[0], walk[table.len()]), (Vec::from_iter(0..table.len()), 0, 0));
    walk.windows(2).map(|step| table[step[0]][step[1]].unwrap()).sum()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn tours_agree_with_dynamic_programming(
        n in 3..10usize, is_directed: bool, gaps in 0..3usize, spread in 2..100usize, is_vast: bool, seed: u64
    ) {
        let (mut random, mut table): (_, Table) = (Random::new(seed), vec![vec![None; n]; n]);
        for (u, v) in (0..n * n).map(|k| (k / n, k % n)) {
            // Vast weights have to be rounded, and then differ only in what is rounded away.
            let weight = random.below(spread) as i128 - 9 + if is_vast { (random.below(9) as i128) << 80 } else { 0 };
            table[u][v] = if v < u && !is_directed { table[v][u] } else { (random.below(5) >= gaps).then_some(weight) };
        }
        let network = &Network::new(n, is_directed, (0..n * n).map(|k| (k / n, k % n)).filter(|&(u, v)| table[u][v].is_some()));
        let weight = &|edge: usize| table[network.edges()[edge].0][network.edges()[edge].1].unwrap();
        let best = optimum(&table);
        for wants_optimum in [true, false] {
            let mut trace = Trace::new(true);
            let solution = solve(&Problem { network, weight, is_exact: true, wants_optimum }, &mut trace)?;
            prop_assert_eq!(solution.is_some(), best.is_some());
            let (Some(solution), Some(best)) = (solution, best) else { continue };
            let found = solution.tours.iter().map(|walk| weigh(&table, walk)).min().unwrap();
            prop_assert!(solution.lower_bound <= best && (found == best || !wants_optimum));
            let stages = trace.into_steps();
            prop_assert!(stages.iter().all(|(_, walk)| weigh(&table, walk) >= best));
            // From the worst start, branch and bound has to do the work itself.
            let instance = Instance::new(network, weight, true)?;
            let brancher = Brancher::solve(&instance, &instance.cycle_of(&stages[0].1), &vec![0; instance.nodes])?;
            prop_assert_eq!(brancher.tours.keys().map(|walk| weigh(&table, walk)).min(), Some(best));
        }
    }
}
