//! The kernel on lists, matrices and texts. A list that nothing else holds is changed in place.

use super::{Kernel, Operands, Quick, small, small_object};
use crate::budget;
use crate::machine::recent::Edit;
use crate::machine::{Entry, Machine, Modes, is_copy};
use crate::math::Name;
use crate::math::number::Number;
use crate::object::Object;

/// Texts that are longer together are joined by the word, which minds the memory.
const SHORT_TEXT: usize = 1 << 20;

/// Counted from 0.
fn ordinal(index: &Object, count: usize) -> Option<usize> {
    usize::try_from(small(index)?).ok()?.checked_sub(1).filter(|&place| place < count)
}

/// Where an index points among the entries.
fn place(collection: &Object, index: &Object) -> Option<usize> {
    match (collection, index.entries()) {
        (Object::Matrix(matrix), Some([row, column])) => {
            let width = matrix.columns();
            Some(ordinal(row, matrix.entries().len() / width)? * width + ordinal(column, width)?)
        }
        _ => ordinal(index, collection.entries()?.len()),
    }
}

pub(super) fn binary(quick: Quick, a: &Object, b: &Object) -> Option<Object> {
    match (quick, a, b) {
        (Quick::In, _, Object::Set(members)) if a.is_exact_data() && b.is_exact_data() => {
            Some(members.binary_search(a).is_ok().into())
        }
        (Quick::In, ..) => None,
        (Quick::Get, Object::Text(text), _) => {
            let character = text.chars().nth(ordinal(b, text.len())?)?;
            Some(Object::Text((&*character.encode_utf8(&mut [0; 4])).into()))
        }
        (Quick::Get, ..) => a.cells().or(a.list())?.get(place(a, b)?).cloned(),
        (Quick::Add | Quick::Concat, Object::Text(a), Object::Text(b)) => {
            (a.len() + b.len() < SHORT_TEXT).then(|| [&**a, &**b].concat().into())
        }
        (_, Object::Text(a), Object::Text(b)) => quick.holds_for(a.cmp(b)).map(Object::from),
        _ => None,
    }
}

/// A list that is shared gets copied. A shorter one fits in the margin that the guard on memory keeps.
#[inline]
fn may_copy(list: &[Object]) -> bool {
    list.len() < 1 << 21 || budget::afford::<Object>(list.len()).is_ok()
}

/// Whether `Machine::edit` can do the word on these arguments.
#[inline]
pub fn can_edit(quick: Quick, arguments: &[Object]) -> bool {
    match (quick, arguments) {
        (Quick::Put, [collection, index, entry]) => {
            let cell = collection.cells().zip(place(collection, index));
            cell.is_some_and(|(cells, place)| cells.admits(place, entry) && may_copy(cells))
        }
        (Quick::Concat, [Object::Tuple(first) | Object::Vector(first), second]) => {
            second.list().is_some_and(|more| first.has_room_for(more) && may_copy(first))
        }
        (Quick::Union, [Object::Set(first), Object::Set(second)]) => {
            matches!(&second[..], [only] if first.admits(only))
        }
        _ => false,
    }
}

impl Kernel {
    /// The sum of integers, or of decimals.
    pub(super) fn total(&mut self, entries: &[Object], modes: &Modes) -> Option<Object> {
        if let Some(sum) = entries.iter().map(|it| small(it).map(i128::from)).sum::<Option<i128>>()
        {
            return Some(Number::from(sum).into()).filter(|_| !entries.is_empty());
        }
        // With one approximation among them the sum is one, in whatever order it is taken.
        let is_twofold = |it: &Object| match it {
            Object::Number(Number::Approximate(z)) => z.as_twofold().is_some(),
            _ => false,
        };
        let start = entries.iter().position(is_twofold)?;
        let mut others = entries[..start].iter().chain(&entries[start + 1..]);
        others.try_fold(entries[start].clone(), |sum, entry| {
            budget::poll().ok()?;
            self.approximately(Quick::Add, sum.as_number()?, entry.as_number()?, modes)
        })
    }
}

impl Machine {
    /// `put`, `concat` or `union`. The collection is first taken from whatever is about to let go of it: the
    /// record of the last word, and the variable that the result will replace.
    pub(super) fn edit(
        &mut self,
        entry: &'static Entry,
        operands: Operands,
        target: Option<Name>,
    ) -> Option<Object> {
        let last = self.take_operand(operands)?;
        let index = if entry.arity == 3 { Some(self.take_operand(operands)?) } else { None };
        let mut collection = self.take_operand(operands)?;
        self.memory.let_go();
        if let Some(name) = target
            && self.value_of(name).is_some_and(|held| is_copy(held, &collection))
        {
            self.assign(name, small_object(0));
        }
        let (edit, second) = match index {
            Some(index) => {
                let place = place(&collection, &index)?;
                let old =
                    collection.cells_mut()?.replace_reusing(place, last, &mut self.kernel.original);
                (Edit::Replaced(place, old), index)
            }
            None if let Object::Set(members) = &mut collection => {
                (Edit::Inserted(members.insert(last.entries()?.first()?)), last)
            }
            None => {
                let cells = collection.cells_mut()?;
                let length = cells.len();
                cells.append(last.list()?);
                (Edit::Appended(length), last)
            }
        };
        self.memory.note_edit(entry, [collection.clone(), second], edit);
        Some(collection)
    }
}
