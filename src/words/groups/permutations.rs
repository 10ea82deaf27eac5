//! Permutations.

use std::sync::Arc;

use super::{cycle_notation, first_few, numbered, point, points};
use crate::machine::{Entries, Error, Machine, Result, Subject, Word, counted, is, overload};
use crate::math::group::{self, Permutation};
use crate::math::number::Integer;
use crate::object::Object;
use crate::words::workspace::objects::type_word;

pub static SUBJECT: Subject = Subject {
    title: "Permutations",
    words: &[
        Word::computes(
            "perm",
            "The permutation with these images of 1, 2, 3 and so on, or the product of these cycles",
        )
        .does(&[overload!(|m, images: Entries| {
            let has_cycles = images.0.first().is_some_and(|first| first.entries().is_some());
            let permutation = if has_cycles { from_cycles(m, &images.0)? } else { from_images(m, &images.0)? };
            m.say(|_| format!("In cycles, where each point goes to the next, it is {}.", cycle_notation(&permutation)));
            Ok(Object::from(permutation))
        })])
        .examples(&[("[2, 3, 1] perm", "perm([2, 3, 1])"), ("{(1, 2), (3, 4, 5)} perm", "perm([2, 1, 4, 5, 3])")])
        .topics("shuffle, rearrangement"),
        Word::computes("cycles", "The set of a permutation's cycles, without the points that stay")
            .suits(&[(is::permutation, 9)])
            .does(&[overload!(|m, p: Arc<Permutation>| {
                m.say(|_| "From the least point not yet seen, the permutation is followed until it comes back.");
                let cycles = p.cycles().into_iter().map(|cycle| Object::tuple(numbered(&cycle)));
                Ok(Object::set(cycles.collect::<Result<Vec<_>, _>>()?)?)
            })])
            .examples(&[("perm([2, 1, 3, 5, 6, 4]) cycles", "{(1, 2), (4, 5, 6)}")])
            .topics("cycle notation, cycle decomposition"),
        Word::computes("*", "The composition of permutations, in which the right one acts first")
            .suits_pair(is::permutation, 8)
            .does(&[overload!(|m, p: Arc<Permutation>, q: Arc<Permutation>| {
                let journey = |x| format!("{} -> {} -> {}", x + 1, q.image(x) + 1, p.image(q.image(x)) + 1);
                let journeys = (0..p.degree().max(q.degree())).map(journey);
                m.say(|_| format!("The right one acts first, as with functions: {}.", first_few(journeys, ", ")));
                Ok(Object::from(p.after(&q)))
            })])
            .examples(&[("perm([2, 1, 3]) perm([1, 3, 2]) *", "perm([2, 3, 1])")]),
        Word::computes("^", "A permutation applied a number of times")
            .does(&[overload!(|m, p: Arc<Permutation>, n: Integer| {
                m.say(|_| format!("Each cycle of {} turns by the exponent modulo its length.", cycle_notation(&p)));
                Ok(Object::from(p.power(&n)?))
            })])
            .examples(&[("perm([2, 3, 1]) 101 ^", "perm([3, 1, 2])")]),
        Word::computes("inv", "The permutation that undoes it")
            .suits(&[(is::permutation, 7)])
            .does(&[overload!(|m, p: Arc<Permutation>| {
                let inverse = p.inverse();
                m.say(|_| {
                    format!("Each cycle runs backward: {} becomes {}.", cycle_notation(&p), cycle_notation(&inverse))
                });
                Ok(Object::from(inverse))
            })])
            .examples(&[("perm([2, 3, 1]) inv", "perm([3, 1, 2])")]),
        Word::computes("sign", "1 for an even permutation and -1 for an odd one")
            .suits(&[(is::permutation, 8)])
            .does(&[overload!(|m, p: Arc<Permutation>| {
                m.say(|_| {
                    let (cycles, swaps) = (cycle_notation(&p), counted(p.swaps(), "swap"));
                    format!(
                        "A cycle of k points takes k - 1 swaps, so {cycles} takes {swaps}, and each changes the sign."
                    )
                });
                Ok(Integer::from(if p.is_even() { 1 } else { -1 }))
            })])
            .examples(&[("perm([2, 1, 3]) sign", "-1")]),
        Word::computes("order", "How often a permutation is applied before every point is back")
            .suits(&[(is::permutation, 8)])
            .does(&[overload!(|m, p: Arc<Permutation>| {
                m.say(|_| {
                    format!("It is the least common multiple of the lengths of the cycles of {}.", cycle_notation(&p))
                });
                Ok(p.order())
            })])
            .examples(&[("perm([2, 1, 4, 5, 3]) order", "6")]),
        Word::computes("get", "Where a permutation sends a point")
            .does(&[overload!(|m, p: Arc<Permutation>, x: Integer| {
                m.say(|_| {
                    format!("In {} each point goes to the next in its cycle, and all others stay.", cycle_notation(&p))
                });
                Ok(p.image(point(m, &x.into())?) + 1)
            })])
            .examples(&[("perm([2, 3, 1]) 2 get", "3")]),
        Word::computes("=", "Whether two permutations move every point alike")
            .does(&[overload!(|m, p: Arc<Permutation>, q: Arc<Permutation>| Ok(are_equal(m, &p, &q)))])
            .examples(&[("perm([2, 1]) perm([2, 1, 3]) =", "true")]),
        Word::computes("!=", "Whether two permutations differ at some point")
            .does(&[overload!(|m, p: Arc<Permutation>, q: Arc<Permutation>| Ok(!are_equal(m, &p, &q)))])
            .examples(&[("perm([2, 1]) perm([1, 3, 2]) !=", "true")]),
        type_word!("Permutation", "The type of permutations")
            .topics("kind, shuffle"),
    ],
};

fn from_images(machine: &Machine, images: &[Object]) -> Result<Permutation> {
    Permutation::from_images(&points(machine, images)?).map_err(|image| {
        let fault = if image < images.len() { "occurs twice" } else { "is too large" };
        Error::new(format!(
            "the images must be 1 to {}, each once, but {} {fault}",
            images.len(),
            image + 1
        ))
    })
}

fn from_cycles(machine: &Machine, cycles: &[Object]) -> Result<Permutation> {
    let read = |cycle: &Object| {
        let (Object::Tuple(entries) | Object::Vector(entries)) = cycle else {
            return Err(Error::new(format!(
                "a cycle is a tuple of points, but got {}",
                machine.describe(cycle)
            )));
        };
        let cycle = points(machine, entries)?;
        let mut sorted = cycle.clone();
        sorted.sort_unstable();
        match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => {
                Err(Error::new(format!("the point {} occurs twice in one cycle", pair[0] + 1)))
            }
            None => Ok(cycle),
        }
    };
    let cycles: Vec<Vec<usize>> = cycles.iter().map(read).collect::<Result<_>>()?;
    let degree = cycles.iter().flatten().max().map_or(0, |last| last + 1);
    group::check_room(1, degree)?;
    // Multiplying by a cycle on the right turns the images of its points.
    let mut images: Vec<usize> = (0..degree).collect();
    cycles.iter().flat_map(|cycle| cycle.windows(2)).for_each(|pair| images.swap(pair[0], pair[1]));
    Ok(Permutation::from_fn(degree, |point| images[point]))
}

fn are_equal(machine: &mut Machine, p: &Permutation, q: &Permutation) -> bool {
    let difference = (0..p.degree().max(q.degree())).find(|&x| p.image(x) != q.image(x));
    machine.say(|_| match difference {
        Some(x) => format!(
            "One sends {} to {}, and the other to {}.",
            x + 1,
            p.image(x) + 1,
            q.image(x) + 1
        ),
        None => format!("Both are {}.", cycle_notation(p)),
    });
    difference.is_none()
}
