//! Taking sequences apart and putting them together. A text counts as a sequence of characters.

use std::borrow::Cow;
use std::sync::Arc;

use super::Callable;
use crate::budget::{self, Limit};
use crate::machine::{
    Entries, Error, Form, Machine, Result, Subject, Word, argument, counted, is, overload,
};
use crate::math::expr::Expr;
use crate::math::number::{Integer, Number, Rational};
use crate::object::{Matrix, Object, Truth};

pub static SUBJECT: Subject = Subject {
    title: "Collections",
    words: &[
        Word::computes("get", "The entry at an index, counted from 1")
            .suits(&[(is::collection, 4)])
            .does(&[
                overload!(|m, list: Entries, index: Integer| Ok(list.0[place(m, &index, list.0.len())?].clone())),
                overload!(|m, text: Arc<str>, index: Integer| Ok(String::from_iter(text.chars().nth(place(m, &index, text.chars().count())?)))),
            ])
            .examples(&[("(a, b, c) 2 get", "'b'"), ("\"klad\" 1 get", "\"k\"")])
            .synonyms("nth")
            .topics("element, index, item, look up"),
        Word::computes("put", "A copy with another entry at an index")
            .seeing_tags()
            .does(&[overload!(|m, list: Sequence, index: Integer, entry: Object| {
                let mut entries = list.entries()?.into_owned();
                let place = place(m, &index, entries.len())?;
                entries[place] = entry;
                list.with(m, entries)
            })])
            .examples(&[("(1, 2, 3) 2 9 put", "(1, 9, 3)")])
            .topics("set element, replace entry, change item"),
        Word::computes("head", "The first entry")
            .does(&[overload!(|m, list: Sequence| {
                m.say(|_| "The head is the entry at index 1; a set is in ascending order.");
                list.entries()?.first().cloned().ok_or_else(empty)
            })])
            .examples(&[("(4, 5, 6) head", "4")])
            .synonyms("car")
            .topics("first element, front"),
        Word::computes("tail", "All but the first entry")
            .does(&[overload!(|m, list: Sequence| {
                m.say(|_| "The tail is what follows the entry at index 1.");
                list.with(m, list.entries()?.get(1..).ok_or_else(empty)?.to_vec())
            })])
            .examples(&[("(4, 5, 6) tail", "(5, 6)")])
            .synonyms("cdr")
            .topics("rest, remove first"),
        Word::computes("reverse", "The entries from last to first")
            .suits(&[(is::text, 5)])
            .does(&[overload!(|m, list: Sequence| {
                m.say(|_| "Of n entries, the one at index k moves to index n + 1 - k.");
                list.ordered().with(m, list.entries()?.iter().rev().cloned().collect())
            })])
            .examples(&[("\"stack\" reverse", "\"kcats\"")])
            .synonyms("reversed")
            .topics("backwards, flip"),
        Word::computes("sort", "The entries in ascending order")
            .suits(&[(is::data, 6)])
            .does(&[overload!(|m, list: Sequence| {
                m.say(|_| "Real numbers come first, by value. The rest follows kind by kind, and tuples go by their first difference.");
                let mut entries = list.entries()?.into_owned();
                budget::sort_by(&mut entries, Object::cmp)?;
                check_order(m, &entries)?;
                let entries = by_proved_order(m, &entries)?.unwrap_or(entries);
                list.ordered().with(m, entries)
            })])
            .forms(&[Form::Listed])
            .on_forms()
            .examples(&[("(pi, 3, 22/7) sort", "(3, pi, 22/7)")])
            .synonyms("sorted")
            .topics("order, arrange, rank"),
        Word::computes("concat", "One sequence after the other")
            .does(&[overload!(|m, first: Sequence, second: Sequence| concatenated(m, &first, &second))])
            .examples(&[("(1, 2) (3,) concat", "(1, 2, 3)")])
            .synonyms("concatenate, append")
            .topics("join lists"),
        Word::computes("seq", "The tuple of the numbers from first to last, in steps of 1")
            .does(&[overload!(|m, first: Number, last: Rational| {
                let start = first.as_rational().ok_or_else(|| Error::new(format!("counts from an exact real, but got {}", m.show(first.clone()))))?;
                let count = ((last - start.as_ref()).floor() + Integer::ONE).max(Integer::ZERO).to().unwrap_or(usize::MAX);
                Limit::Entries.check(count)?;
                m.say(|_| format!("Counting up by 1 gives {} before the last is passed.", counted(count, "number")));
                let mut entries = budget::room_for(count)?;
                for step in 0..count {
                    budget::poll()?;
                    entries.push(match first {
                        Number::Integer(Integer::Small(start)) => Integer::from(i128::from(start) + step as i128).into(),
                        _ => first.plus(&step.into())?.into(),
                    });
                }
                Ok(Object::tuple(entries)?)
            })])
            .examples(&[("1 5 seq", "(1, 2, 3, 4, 5)")])
            .synonyms("sequence")
            .topics("range of numbers, list, count up"),
        Word::computes("map", "Apply a function or program to each entry")
            .does(&[
                overload!(|m, list: Sequence, f: Callable| {
                    let images = mapped(m, &list.entries()?, &f)?;
                    if list.0.as_text().is_some() && images.iter().any(|image| image.as_text().is_none()) { Ok(Object::tuple(images)?) } else { list.with(m, images) }
                }),
                overload!(|m, matrix: Arc<Matrix>, f: Callable| Ok(Object::from(Matrix::new(matrix.columns(), mapped(m, matrix.entries(), &f)?)?))),
            ])
            .examples(&[("(1, 2, 3) 'x |-> x^2' map", "(1, 4, 9)"), ("{-1 1 2} << abs >> map", "{1, 2}")])
            .synonyms("apply")
            .topics("for each, transform, table of values"),
        Word::computes("filter", "The entries that pass a test")
            .does(&[overload!(|m, list: Sequence, test: Callable| {
                let (entries, mut kept) = (list.entries()?, Vec::new());
                for (entry, verdict) in entries.iter().zip(mapped(m, &entries, &test)?) {
                    let is_kept = match verdict {
                        Object::Truth(truth) if truth != Truth::Undefined => truth == Truth::True,
                        _ => m.unwatched(|m| m.decide(&verdict))?,
                    };
                    kept.extend(is_kept.then(|| entry.clone()));
                }
                m.say(|_| format!("The test holds for {} of the {}.", kept.len(), entries.len()));
                list.with(m, kept)
            })])
            .examples(&[("1 12 seq 'isprime' filter", "(2, 3, 5, 7, 11)")])
            .synonyms("select")
            .topics("keep, choose entries"),
        Word::computes("reduce", "Combine the entries from the left, two at a time")
            .does(&[overload!(|m, list: Sequence, f: Callable| {
                let (entries, callee) = (list.entries()?, m.callee(&f.0, 2));
                let (first, rest) = entries.split_first().ok_or_else(empty)?;
                m.say(|_| "The first entry is the start, and each further one is combined with the result so far.");
                let (shown, unshown) = rest.split_at(rest.len().min(STEPS_SHOWN));
                let step = |m: &mut Machine, left, right: &Object| m.call_on(&callee, &[left, right.clone()]);
                let mut value = first.clone();
                for right in shown {
                    let left = value.clone();
                    value = m.unwatched(|m| step(m, value, right))?;
                    m.say(|m| format!("{} and {} give {}.", m.show(left), m.show(right.clone()), m.show(value.clone())));
                }
                m.unwatched(|m| unshown.iter().try_fold(value, |left, right| step(m, left, right)))
            })])
            .examples(&[("1 5 seq << * >> reduce", "120")])
            .synonyms("fold")
            .topics("accumulate"),
        Word::computes("zip", "The tuple of pairs of entries at the same index")
            .does(&[overload!(|m, first: Sequence, second: Sequence| {
                let (left, right) = (first.entries()?, second.entries()?);
                if left.len() != right.len() {
                    return Err(Error::new(format!("needs equally many entries, but got {} and {}", left.len(), right.len())));
                }
                m.say(|_| "Entry k of the result pairs entry k of the first with entry k of the second.");
                Ok(Object::tuple(budget::gather(left.iter().zip(right.iter()).map(|(a, b)| Object::tuple([a.clone(), b.clone()])))?)?)
            })])
            .examples(&[("(1, 2) (a, b) zip", "((1, a), (2, b))")])
            .topics("pair up, combine lists"),
    ],
};

const STEPS_SHOWN: usize = 12;

pub(super) struct Sequence(pub Object);

argument!(Sequence, "a tuple, vector, set or text", 2, object if object.list().is_some() || object.as_text().is_some() => Sequence(object.clone()));

impl Sequence {
    fn entries(&self) -> Result<Cow<'_, [Object]>> {
        Ok(match self.0.as_text() {
            Some(text) => pieces(&mut text.split_inclusive(|_| true))?.into(),
            None => self.0.entries().unwrap_or_default().into(),
        })
    }

    /// A set has no order of its own, so what orders it makes a tuple.
    fn ordered(&self) -> Self {
        Self(if let Object::Set(_) = self.0 {
            self.0.list().cloned().map_or_else(|| self.0.clone(), Object::Tuple)
        } else {
            self.0.clone()
        })
    }

    /// A sequence of the same kind with other entries.
    fn with(&self, machine: &Machine, entries: Vec<Object>) -> Result<Object> {
        let piece = |entry: &Object| {
            entry.as_text().cloned().ok_or_else(|| {
                Error::new(format!(
                    "a text holds only characters, but got {}",
                    machine.describe(entry)
                ))
            })
        };
        Ok(match self.0 {
            Object::Text(_) => joined(&budget::gather(entries.iter().map(piece))?, "")?,
            Object::Vector(_) => Object::vector(entries)?,
            Object::Set(_) => Object::set(entries)?,
            _ => Object::tuple(entries)?,
        })
    }
}

fn empty() -> Error {
    Error::new("needs at least one entry, but there is none")
}

fn place(machine: &mut Machine, index: &Integer, count: usize) -> Result<usize> {
    machine.say(|_| format!("Indices count from 1, and run to {count} here."));
    let place =
        index.to::<usize>().filter(|index| (1..=count).contains(index)).map(|index| index - 1);
    place.ok_or_else(|| match count {
        0 => Error::new(format!(
            "there is no index {}, as there are no entries",
            machine.show(index.clone())
        )),
        _ => Error::new(format!("the index {} is outside 1..{count}", machine.show(index.clone()))),
    })
}

pub(super) fn concatenated(
    machine: &mut Machine,
    first: &Sequence,
    second: &Sequence,
) -> Result<Object> {
    machine.say(|_| "The entries of the second follow those of the first.");
    match (first.0.as_text(), second.0.as_text()) {
        (Some(a), Some(b)) => joined(&[a.clone(), b.clone()], ""),
        (None, None) => {
            let [front, back] = [first, second].map(|it| it.0.entries().unwrap_or_default());
            // The union of two sets may still be within the limit.
            if !matches!(first.0, Object::Set(_)) {
                Limit::Entries.check(front.len() + back.len())?;
            }
            let mut entries = budget::room_for(front.len() + back.len())?;
            entries.extend(front.iter().chain(back).cloned());
            first.with(machine, entries)
        }
        _ => Err(Error::new("a text joins only with a text; `totext` makes one of any object")),
    }
}

fn mapped(machine: &mut Machine, entries: &[Object], function: &Callable) -> Result<Vec<Object>> {
    machine.say(|_| format!("It is applied to each entry in turn, {} in all.", entries.len()));
    let (callee, mut images) = (machine.callee(&function.0, 1), budget::room_for(entries.len())?);
    machine.unwatched(|machine| -> Result<()> {
        for (place, entry) in entries.iter().enumerate() {
            budget::step(place, entries.len())?;
            images.push(machine.call_on(&callee, std::slice::from_ref(entry))?);
        }
        Ok(())
    })?;
    for (entry, image) in entries.iter().zip(&images).take(STEPS_SHOWN) {
        machine.say(|m| format!("{} gives {}.", m.show(entry.clone()), m.show(image.clone())));
    }
    Ok(images)
}

/// Formulas with symbols in the order of their values, if that is proved for all of them.
fn by_proved_order(machine: &Machine, entries: &[Object]) -> Result<Option<Vec<Object>>> {
    if !entries.iter().any(|entry| machine.is_open(entry)) {
        return Ok(None);
    }
    let mut sorted: Vec<(Expr, Object)> = Vec::new();
    for entry in entries {
        let Some(value) = entry.expr(machine.angle())? else { return Ok(None) };
        let (mut low, mut high) = (0, sorted.len());
        while low < high {
            let middle = low.midpoint(high);
            match value.compare(&sorted[middle].0)? {
                Some(order) if order.is_lt() => high = middle,
                Some(_) => low = middle + 1,
                None => return Ok(None),
            }
        }
        sorted.insert(low, (value, entry.clone()));
    }
    Ok(Some(sorted.into_iter().map(|(_, entry)| entry).collect()))
}

/// Fails if two real constants stand side by side whose order is not proved.
fn check_order(machine: &Machine, sorted: &[Object]) -> Result<()> {
    let real = |entry: &Object| {
        entry
            .expr(machine.angle())
            .ok()?
            .filter(|it| it.is_constant() && it.is_exact() && it.is_proved_real())
    };
    for pair in sorted.windows(2).filter(|pair| pair.iter().any(|it| it.as_formula().is_some())) {
        budget::poll()?;
        if let (Some(a), Some(b)) = (real(&pair[0]), real(&pair[1]))
            && a != b
            && a.compare(&b)?.is_none_or(|order| order.is_gt())
        {
            return Err(crate::math::Error::undecided(format!(
                "the order of {} and {}",
                machine.show(a),
                machine.show(b)
            ))
            .into());
        }
    }
    Ok(())
}

pub(super) fn pieces(parts: &mut dyn Iterator<Item = &str>) -> Result<Vec<Object>> {
    budget::gather(parts.map(|part| Ok(part.into())))
}

/// A text may be as long as a file.
pub(super) fn joined(pieces: &[Arc<str>], separator: &str) -> Result<Object> {
    let length = pieces.iter().map(|piece| piece.len() + separator.len()).sum();
    Limit::FileBytes.check(length)?;
    // Making the text shared copies it.
    budget::afford::<u8>(2 * length)?;
    Ok(pieces.join(separator).into())
}
