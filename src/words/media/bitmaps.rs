//! Making bitmaps, and taking them apart.

use std::ops::Range;

use super::{Array, Image, Real, naturals, packed, place, several, tell_exactness, unpacked};
use crate::machine::{
    Argument, Count, Entries, Error, Machine, Result, Subject, Word, is, overload,
};
use crate::math::bitmap::Bitmap;
use crate::math::number::{Number, Rational};
use crate::object::{Matrix, Object};
use crate::render::caption::shape;
use crate::words::workspace::objects::type_word;

pub static SUBJECT: Subject = Subject {
    title: "Bitmaps",
    words: &[
        Word::computes(
            "bitmap",
            "A bitmap from its shape and its values, with the last axis running fastest",
        )
        .noun()
        .does(&[overload!(|m, shape: Entries, values: Entries| {
            let shape = naturals(&Object::Tuple(shape.0), "the lengths of the axes", m)?;
            let bitmap = Bitmap::new(shape, packed(&values.0, m)?)?;
            made(m, bitmap)
        })])
        .examples(&[("(2, 2) [1 0 0.5 1] bitmap", "bitmap((2, 2), [1, 0, 0.5, 1])")])
        .topics("image, picture, array, tensor, pixels"),
        Word::computes(
            "tobitmap",
            "A matrix or a vector as a bitmap; a tuple of them lies along a new first axis",
        )
        .added()
        .suits(&[(is::matrix, 1)])
        .does(&[overload!(|m, array: Array| {
            let (mut lengths, mut entries) = (Vec::new(), Vec::new());
            gather(&array.0, 0, &mut lengths, &mut entries)?;
            let bitmap = Bitmap::new(lengths, packed(&entries, m)?)?;
            made(m, bitmap)
        })])
        .examples(&[
            ("[[0 1] [1 0]] tobitmap", "bitmap((2, 2), [0, 1, 1, 0])"),
            ("([[1 2]], [[3 4]]) tobitmap shape", "(2, 1, 2)"),
        ])
        .topics("matrix to image, stack slices"),
        Word::computes(
            "tomatrix",
            "A bitmap with two axes as a matrix, and one with a single axis as a vector",
        )
        .added()
        .does(&[overload!(|m, bitmap: Image| {
            m.say(|_| "The first axis runs down the rows, and the second along them.");
            match *bitmap.shape() {
                [_] => Ok(Object::vector(unpacked(bitmap.values())?)?),
                [_, columns] => Ok(Matrix::new(columns, unpacked(bitmap.values())?)?.into()),
                _ => {
                    Err(Error::new("a matrix has two axes; `slice` or `maxproject` takes one away"))
                }
            }
        })])
        .examples(&[("bitmap((1, 2), [3, 4]) tomatrix", "[[3, 4]]")])
        .topics("image to matrix"),
        Word::computes("shape", "The length of each axis of a bitmap, a matrix or a vector")
            .noun()
            .suits(&[(is::bitmap, 5)])
            .does(&[
                overload!(|m, bitmap: Image| lengths(m, bitmap.shape())),
                overload!(|m, matrix: std::sync::Arc<Matrix>| lengths(
                    m,
                    &[matrix.rows().len(), matrix.columns()]
                )),
                overload!(|m, vector: Entries| lengths(m, &[vector.0.len()])),
            ])
            .examples(&[("bitmap((2, 3), [0, 1, 0, 1, 1, 0]) shape", "(2, 3)")])
            .topics("dimensions, width and height, resolution"),
        Word::computes(
            "get",
            "The value of a bitmap at an index along each axis; fewer indices give a part",
        )
        .does(&[overload!(|m, bitmap: Image, index: Object| value_at(m, &bitmap, &index))])
        .examples(&[("[[1 2] [3 4]] tobitmap (2, 1) get", "3")]),
        Word::computes(
            "slice",
            "The part of a bitmap at one index along an axis, both counted from 1",
        )
        .noun()
        .does(&[overload!(|m, bitmap: Image, axis: Count, index: Count| {
            let axis = axis_of(&bitmap, axis)?;
            let index = place(index.0, bitmap.shape()[axis], "index")?;
            m.say(|_| {
                format!(
                    "These are the cells with index {} along axis {}, which is dropped.",
                    index + 1,
                    axis + 1
                )
            });
            Ok(Object::from(bitmap.slice(axis, index)?))
        })])
        .examples(&[("[[1 2] [3 4]] tobitmap 2 1 slice", "bitmap((2,), [1, 3])")])
        .topics("layer, cross-section, colour channel"),
        Word::computes("maxproject", "The greatest value along an axis of a bitmap")
            .added()
            .does(&[overload!(|m, bitmap: Image, axis: Count| {
                let axis = axis_of(&bitmap, axis)?;
                m.say(|_| {
                    format!(
                        "Each line of {} cells along axis {} gives its greatest value.",
                        bitmap.shape()[axis],
                        axis + 1
                    )
                });
                Ok(Object::from(bitmap.projected(axis)?))
            })])
            .examples(&[("[[1 5] [3 4]] tobitmap 1 maxproject", "bitmap((2,), [3, 5])")])
            .topics("maximum intensity projection, shadow"),
        Word::computes(
            "crop",
            "The part of a bitmap within an interval of indices for each of its first axes",
        )
        .noun()
        .does(&[overload!(|m, bitmap: Image, ranges: Object| {
            let ranges =
                for_first_axes(&bitmap, several(&ranges))?.iter().zip(bitmap.shape()).zip(1..);
            let ranges = ranges.map(|((range, &length), axis)| indices(m, range, length, axis));
            let cropped = bitmap.cropped(&ranges.collect::<Result<Vec<_>>>()?)?;
            m.say(|_| {
                format!(
                    "The cells whose indices lie in the intervals are kept: {} of {}.",
                    shape(&cropped, " by "),
                    shape(&bitmap, " by ")
                )
            });
            Ok(Object::from(cropped))
        })])
        .examples(&[("[[1 2 3] [4 5 6]] tobitmap (2..2, 2..3) crop", "bitmap((1, 2), [5, 6])")])
        .topics("cut out, trim, region of interest"),
        Word::computes(
            "resize",
            "A bitmap with other lengths along its first axes, or scaled by a factor",
        )
        .added()
        .does(&[
            overload!(|m, bitmap: Image, lengths: Entries| {
                let lengths = naturals(&Object::Tuple(lengths.0), "the lengths", m)?;
                resized(m, &bitmap, for_first_axes(&bitmap, &lengths)?)
            }),
            overload!(|m, bitmap: Image, factor: Real| {
                let factor = factor.0.as_rational().filter(|it| it.sign().is_gt());
                let factor =
                    factor.ok_or_else(|| Error::new("the factor must be a positive fraction"))?;
                let scaled = |&length: &usize| {
                    (&*factor * &Rational::from(length)).round().to().unwrap_or(usize::MAX).max(1)
                };
                resized(
                    m,
                    &bitmap,
                    &Vec::from_iter(bitmap.shape()[..bitmap.spatial_axes()].iter().map(scaled)),
                )
            }),
        ])
        .examples(&[("[[1 2]] tobitmap (1, 4) resize", "bitmap((1, 4), [1, 1, 2, 2])")])
        .topics("scale an image, thumbnail, enlarge, shrink"),
        Word::computes("transpose", "A bitmap with its axes in reverse order; colour stays last")
            .does(&[overload!(|m, bitmap: Image| {
                m.say(|_| {
                    format!("The first {} axes are put in reverse order.", bitmap.spatial_axes())
                });
                Ok(Object::from(bitmap.transposed(bitmap.spatial_axes())?))
            })])
            .examples(&[("[[1 2 3]] tobitmap transpose", "bitmap((3, 1), [1, 2, 3])")]),
        Word::computes("flip", "A bitmap mirrored along an axis")
            .noun()
            .does(&[overload!(|m, bitmap: Image, axis: Count| {
                m.say(|_| format!("The indices along axis {} run from last to first.", axis.0));
                Ok(Object::from(bitmap.flipped(axis_of(&bitmap, axis)?)?))
            })])
            .examples(&[("[[1 2 3]] tobitmap 2 flip", "bitmap((1, 3), [3, 2, 1])")])
            .topics("mirror an image, upside down"),
        Word::computes("total", "The sum of a bitmap's values")
            .suits(&[(is::bitmap, 3)])
            .does(&[overload!(|m, bitmap: Image| total(m, &bitmap))])
            .examples(&[("[[0.1 0.2]] tobitmap total", "0.3")]),
        Word::computes("mean", "The mean of a bitmap's values")
            .does(&[overload!(|m, bitmap: Image| {
                let total = total(m, &bitmap)?;
                m.say(|_| "The sum is divided by their number.");
                Ok(total.over(&bitmap.values().count().into())?)
            })])
            .examples(&[("[[1 2]] tobitmap mean", "3/2")]),
        type_word!("Bitmap", "The type of bitmaps").added().topics("kind, image"),
    ],
};

fn made(machine: &mut Machine, bitmap: Bitmap) -> Result<Object> {
    machine.say(|_| {
        format!(
            "The values fill {} cells, with the last axis running fastest.",
            shape(&bitmap, " by ")
        )
    });
    tell_exactness(machine, bitmap.values());
    Ok(bitmap.into())
}

/// Adds the entries of nested lists, all of which at one depth must be equally long.
fn gather(
    array: &Object,
    depth: usize,
    lengths: &mut Vec<usize>,
    entries: &mut Vec<Object>,
) -> Result<()> {
    let (own, inner): (Vec<usize>, &[Object]) = match array {
        Object::Matrix(matrix) => (vec![matrix.rows().len(), matrix.columns()], matrix.entries()),
        Object::Tuple(list) | Object::Vector(list) => (vec![list.len()], list),
        Object::Bitmap(bitmap) => (bitmap.shape().to_vec(), &unpacked(bitmap.values())?),
        _ => (Vec::new(), &[]),
    };
    if entries.is_empty() && depth == lengths.len() {
        lengths.extend(&own);
    }
    if !lengths[depth..].starts_with(&own) || own.is_empty() && depth < lengths.len() {
        return Err(Error::new("the parts differ in shape"));
    }
    entries.extend(own.is_empty().then(|| array.clone()));
    crate::budget::Limit::Entries.check(entries.len())?;
    inner.iter().try_for_each(|part| gather(part, depth + own.len(), lengths, entries))
}

fn lengths(machine: &mut Machine, shape: &[usize]) -> Result<Object> {
    machine.say(
        |_| "The cells are counted along each axis: rows come before columns, and colour is last.",
    );
    Ok(Object::tuple(shape.iter().map(|&length| length.into()))?)
}

fn axis_of(bitmap: &Bitmap, axis: Count) -> Result<usize> {
    place(axis.0, bitmap.shape().len(), "axis")
}

fn for_first_axes<'a, T>(bitmap: &Bitmap, given: &'a [T]) -> Result<&'a [T]> {
    place(given.len(), bitmap.shape().len(), "number of axes that are given").map(|_| given)
}

fn value_at(machine: &mut Machine, bitmap: &Bitmap, index: &Object) -> Result<Object> {
    let numbers = naturals(index, "the indices", machine)?;
    let places = for_first_axes(bitmap, &numbers)?.iter().zip(bitmap.shape()).zip(1..);
    let places = places.map(|((&number, &length), axis)| {
        place(number, length, &format!("index along axis {axis}"))
    });
    let index = places.collect::<Result<Vec<_>>>()?;
    machine.say(|_| "Each index counts from 1 along its axis.");
    if index.len() == bitmap.shape().len() {
        return Ok(bitmap.values().number(bitmap.place(&index))?.into());
    }
    let part = bitmap.cropped(&Vec::from_iter(index.iter().map(|&at| at..at + 1)))?;
    Ok(part.reshaped(bitmap.shape()[index.len()..].to_vec())?.into())
}

/// The places of the whole numbers in an interval. An infinite end is the end of the axis.
fn indices(machine: &Machine, range: &Object, length: usize, axis: usize) -> Result<Range<usize>> {
    let refusal = || {
        Error::new(format!(
            "axis {axis} needs an interval with whole ends within 1..{length}, but got {}",
            machine.describe(range)
        ))
    };
    let Object::Interval(interval) = range else {
        return Count::take(range, machine)
            .and_then(|it| place(it.0, length, ""))
            .map(|at| at..at + 1)
            .map_err(|_| refusal());
    };
    let [piece] = interval.reals().pieces() else { return Err(refusal()) };
    let end = |end: &crate::math::interval::End, inward: i64, own: usize| match end.is_infinite() {
        true => Some(own as i64),
        false => end
            .value
            .as_rational()?
            .as_integer()?
            .to::<i64>()?
            .checked_add(inward * i64::from(end.is_open)),
    };
    match (end(&piece.lo, 1, 1), end(&piece.hi, -1, length)) {
        (Some(first @ 1..), Some(last)) if first <= last && last <= length as i64 => {
            Ok(first as usize - 1..last as usize)
        }
        _ => Err(refusal()),
    }
}

fn resized(machine: &mut Machine, bitmap: &Bitmap, lengths: &[usize]) -> Result<Object> {
    machine.say(|_| "Each new cell takes the value of the old one under its centre, so no new values arise. `blur` first to shrink smoothly.");
    Ok(bitmap.resized(lengths)?.into())
}

fn total(machine: &mut Machine, bitmap: &Bitmap) -> Result<Number> {
    let total = bitmap.values().total()?;
    machine.say(|_| format!("All {} values are added.", bitmap.values().count()));
    machine.say_exactness(&total.clone().into());
    Ok(total)
}
