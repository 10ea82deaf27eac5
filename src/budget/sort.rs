//! A stable sort that can be cancelled. The library's cannot, and may panic when a cancelled comparison changes its mind.

use std::cmp::Ordering;

use super::{Stop, poll, room_for};

/// After an error the slice holds its items in no order, some twice and some not at all.
pub fn sort_by<T: Clone>(
    items: &mut [T],
    mut compare: impl FnMut(&T, &T) -> Ordering,
) -> Result<(), Stop> {
    let mut is_less = |a: &T, b: &T| compare(a, b).is_lt();
    if items.len() > SHORT && falls_throughout(items, &mut is_less) {
        items.reverse();
        return Ok(());
    }
    // Items are only ever exchanged, so the spare room needs something to stand in it.
    let half = if items.len() > SHORT { items.len() / 2 } else { 0 };
    let mut spare = room_for(half)?;
    spare.extend_from_slice(&items[..half]);
    merge_sort(items, &mut spare, &mut is_less)
}

const SHORT: usize = 8;

fn falls_throughout<T>(items: &[T], is_less: &mut dyn FnMut(&T, &T) -> bool) -> bool {
    items.windows(2).all(|pair| poll().is_ok() && is_less(&pair[1], &pair[0]))
}

fn merge_sort<T>(
    items: &mut [T],
    spare: &mut [T],
    is_less: &mut dyn FnMut(&T, &T) -> bool,
) -> Result<(), Stop> {
    if items.len() <= SHORT {
        for mut place in 1..items.len() {
            while place > 0 && is_less(&items[place], &items[place - 1]) {
                items.swap(place, place - 1);
                place -= 1;
            }
        }
        return Ok(());
    }
    let middle = items.len() / 2;
    merge_sort(&mut items[..middle], spare, is_less)?;
    merge_sort(&mut items[middle..], spare, is_less)?;
    poll()?;
    if !is_less(&items[middle], &items[middle - 1]) {
        return Ok(());
    }
    // The left half moves out, and both halves are merged into the room that this leaves.
    spare[..middle].swap_with_slice(&mut items[..middle]);
    let (mut left, mut right) = (0, middle);
    while left < middle {
        poll()?;
        let place = left + right - middle;
        if right < items.len() && is_less(&items[right], &spare[left]) {
            items.swap(place, right);
            right += 1;
        } else {
            std::mem::swap(&mut items[place], &mut spare[left]);
            left += 1;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(100))]

        #[test]
        fn it_agrees_with_the_library(mut ours in prop::collection::vec((0..20u8, any::<u8>()), 0..200)) {
            let mut theirs = ours.clone();
            theirs.sort_by_key(|pair| pair.0);
            sort_by(&mut ours, |a, b| a.0.cmp(&b.0)).unwrap();
            prop_assert_eq!(&ours, &theirs);
            theirs.dedup_by_key(|pair| pair.0);
            ours = theirs.iter().rev().copied().collect();
            sort_by(&mut ours, |a, b| a.0.cmp(&b.0)).unwrap();
            prop_assert_eq!(ours, theirs);
        }
    }
}
