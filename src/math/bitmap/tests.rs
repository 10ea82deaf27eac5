//! The packed algorithms against their definitions, cell by cell.

use proptest::prelude::*;

use super::{Bitmap, Operation, Slack, Values};
use crate::math::number::{Number, Rational};

fn bitmaps(axes: usize, values: std::ops::Range<i64>) -> impl Strategy<Value = Bitmap> {
    prop::collection::vec(1..5usize, axes).prop_flat_map(move |shape| {
        prop::collection::vec(values.clone(), shape.iter().product::<usize>()).prop_map(
            move |all| Bitmap::new(shape.clone(), Values::fractions(all, 1, false)).unwrap(),
        )
    })
}

fn wholes(bitmap: &Bitmap) -> Vec<i64> {
    (0..bitmap.values().count()).map(|place| bitmap.values().store().numerator(place)).collect()
}

fn squared_distance(bitmap: &Bitmap, a: usize, b: usize) -> usize {
    bitmap.index(a).iter().zip(bitmap.index(b)).map(|(a, b)| a.abs_diff(b).pow(2)).sum()
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn convolution_is_its_sum(image in bitmaps(3, -300..300), kernel in bitmaps(3, -3..4)) {
        let (values, taps) = (wholes(&image), wholes(&kernel));
        for (place, found) in wholes(&image.convolved(&kernel).unwrap()).into_iter().enumerate() {
            let term = |tap: usize| {
                let from = |k: usize| {
                    (image.index(place)[k] + kernel.shape()[k] / 2)
                        .checked_sub(kernel.index(tap)[k])
                        .filter(|&at| at < image.shape()[k])
                };
                Some(taps[tap] * values[image.place(&[from(0)?, from(1)?, from(2)?])])
            };
            prop_assert_eq!(found, (0..taps.len()).filter_map(term).sum::<i64>());
        }
    }

    #[test]
    fn morphology_follows_the_neighbours(mask in bitmaps(3, 0..2)) {
        let (cells, regions) = (wholes(&mask), mask.regions().unwrap());
        let [grown, shrunk] = [true, false].map(|grows| wholes(&mask.spread(grows).unwrap()));
        let (labels, mut seen) = (wholes(&mask.labelled(&regions).unwrap()), 0);
        for place in 0..cells.len() {
            let near = (0..cells.len())
                .filter(|&it| cells[it] == 1 && squared_distance(&mask, place, it) <= 1);
            prop_assert_eq!(grown[place] == 1, near.clone().count() > 0);
            prop_assert_eq!(shrunk[place] == 1, near.clone().count() == 7);
            prop_assert!(cells[place] == 0 || near.clone().all(|it| labels[it] == labels[place]));
            prop_assert!(labels[place] <= seen + 1 && labels[place].min(1) == cells[place]);
            seen = seen.max(labels[place]);
            let zeros = (0..cells.len()).filter(|&it| cells[it] == 0);
            if let Some(square) = zeros.map(|it| squared_distance(&mask, place, it)).min() {
                prop_assert_eq!(mask.distances().unwrap().values().rough(place), (square as f64).sqrt());
            }
        }
        prop_assert_eq!(regions.count as i64, seen);
    }

    #[test]
    fn packing_keeps_every_value(all in prop::collection::vec(any::<i64>(), 1..9), below in 1..99i64) {
        let floats = Values::floats(all.iter().map(|&it| it as f64 / 7.0).collect(), Slack::new(1e-9, 0.0));
        let bytes = Values::bytes(all.iter().map(|&it| it as u8).collect());
        for values in [floats.unwrap(), bytes, Values::fractions(all, below, true)] {
            prop_assert!(Values::unpacked(values.packed().to_vec()).unwrap().compare(&values).is_eq());
        }
    }

    #[test]
    fn the_slack_of_floats_holds_the_exact_result(a in -1e3..1e3f64, b in 1e-3..1e3f64) {
        let many = |value| Values::floats(vec![value; 5_000], Slack::default()).unwrap();
        let [x, y] = [a, b].map(|it| many(it).number(0).unwrap());
        for (operation, exact) in [
            (Operation::Add, x.plus(&y)),
            (Operation::Subtract, x.minus(&y)),
            (Operation::Multiply, x.times(&y)),
            (Operation::Divide, x.over(&y)),
        ] {
            let found = many(a).combined(operation, &many(b)).unwrap().number(0).unwrap();
            prop_assert_eq!(found.minus(&exact.unwrap()).unwrap().sign(), None);
        }
    }
}

#[test]
fn a_float_from_a_file_is_its_shortest_decimal() {
    let values = Values::measured(vec![0.3, 0.1 + 0.2, 0.299_999_999_999_999_93]).unwrap();
    let level = Number::real(Rational::of(3, 10), true);
    assert_eq!(values.at_least(&level).unwrap(), (vec![1, 1, 0], 0));
}

#[test]
fn long_rows_are_convolved_in_parts() {
    let values = Values::fractions((0..30_000).map(|it| it * it % 1_001).collect(), 1, false);
    let image = Bitmap::new(vec![100, 100, 3], values).unwrap();
    let kernel = Bitmap::new(vec![2], Values::bytes(vec![1, 7])).unwrap();
    let (before, after) = (wholes(&image), wholes(&image.convolved(&kernel).unwrap()));
    assert!((0..30_000).all(|at| after[at] == before.get(at + 300).unwrap_or(&0) + 7 * before[at]));
}

#[test]
fn many_values_are_packed_in_several_texts() {
    let values = Values::bytes((0..2_100_000).map(|it| (it % 251) as u8).collect());
    assert_eq!(values.packed().len(), 2);
    assert!(Values::unpacked(values.packed().to_vec()).unwrap().compare(&values).is_eq());
}
