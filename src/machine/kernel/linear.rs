//! The kernel on vectors and matrices of numbers.

use super::{Kernel, Quick, small, small_object};
use crate::budget;
use crate::machine::Modes;
use crate::math::number::Number;
use crate::object::{Matrix, Object};

/// Beyond this many entries the word's own method for a product pays.
const MOST_MULTIPLIED: usize = 64;
/// Beyond this many the word does it, which minds the memory.
const MOST_ENTRIES: usize = 100_000;

/// The entries, row by row, and how many there are in a row. A vector is a column.
fn numbers(array: &Object) -> Option<(&[Object], usize)> {
    let (list, width) = match array {
        Object::Vector(list) => (list, 1),
        Object::Matrix(matrix) => (matrix.list(), matrix.columns()),
        _ => return None,
    };
    let is_fit = list.column().is_none()
        && (1..=MOST_ENTRIES).contains(&list.len())
        && list.iter().all(|entry| entry.as_number().is_some());
    is_fit.then(|| (&list[..], width))
}

fn alike(model: &Object, entries: Vec<Object>) -> Option<Object> {
    match model {
        Object::Matrix(matrix) => Matrix::new(matrix.columns(), entries).ok().map(Object::from),
        _ => Object::vector(entries).ok(),
    }
}

fn has_decimal(entries: &[Object]) -> bool {
    entries.iter().filter_map(Object::as_number).any(Number::is_decimal)
}

/// One decimal among the operands makes every entry of a product one.
fn marked(value: Object, is_decimal: bool) -> Object {
    match value.as_number() {
        Some(number) if is_decimal && !number.is_decimal() => number.with_decimal(true).into(),
        _ => value,
    }
}

impl Kernel {
    #[inline(never)]
    pub(super) fn on_arrays(
        &mut self,
        quick: Quick,
        a: &Object,
        b: &Object,
        modes: &Modes,
    ) -> Option<Object> {
        if let (Quick::Multiply, Object::Number(_), _) = (quick, a, b) {
            return self.on_arrays(quick, b, a, modes);
        }
        let ((left, width), mut entries) = (numbers(a)?, Vec::new());
        if let (Quick::Multiply | Quick::Divide, Object::Number(_)) = (quick, b) {
            for entry in left {
                entries.push(self.on_entries(quick, entry, b, modes)?);
            }
            return alike(a, entries);
        }
        let (right, other_width) = numbers(b)?;
        let are_alike =
            (a.variant_name(), left.len(), width) == (b.variant_name(), right.len(), other_width);
        match (quick, a) {
            (Quick::Add | Quick::Subtract, _) if are_alike => {
                for (x, y) in left.iter().zip(right) {
                    entries.push(self.on_entries(quick, x, y, modes)?);
                }
            }
            (Quick::Multiply, Object::Matrix(_))
                if left.len().max(right.len()) <= MOST_MULTIPLIED
                    && width * other_width == right.len() =>
            {
                let is_decimal = has_decimal(left) || has_decimal(right);
                for row in left.chunks(width) {
                    for column in 0..other_width {
                        let sum = self.contracted(row, &right[column..], other_width, modes)?;
                        entries.push(marked(sum, is_decimal));
                    }
                }
            }
            (Quick::Dot, Object::Vector(_))
                if are_alike && right.iter().filter_map(Object::as_number).all(Number::is_real) =>
            {
                let sum = self.contracted(left, right, 1, modes)?;
                return Some(marked(sum, has_decimal(left) || has_decimal(right)));
            }
            _ => return None,
        }
        alike(b, entries)
    }

    #[inline(always)]
    fn on_entries(
        &mut self,
        quick: Quick,
        a: &Object,
        b: &Object,
        modes: &Modes,
    ) -> Option<Object> {
        match small(a).zip(small(b)).and_then(|(a, b)| quick.arithmetic(a, b)) {
            Some(value) => Some(small_object(value)),
            None => budget::poll().ok().and_then(|()| self.binary(quick, a, b, modes)),
        }
    }

    /// The sum of the products of a row with every `step`th of the others.
    fn contracted(
        &mut self,
        row: &[Object],
        others: &[Object],
        step: usize,
        modes: &Modes,
    ) -> Option<Object> {
        let mut sum = small_object(0);
        for (place, a) in row.iter().enumerate() {
            let b = &others[place * step];
            if small(a) != Some(0) && small(b) != Some(0) {
                let term = self.on_entries(Quick::Multiply, a, b, modes)?;
                sum = match small(&sum) {
                    Some(0) => term,
                    _ => self.on_entries(Quick::Add, &sum, &term, modes)?,
                };
            }
        }
        Some(sum)
    }

    /// Of two or three rows of exact numbers, by cofactors.
    pub(super) fn determinant(&mut self, matrix: &Matrix, modes: &Modes) -> Option<Object> {
        let is_exact = |entry: &Object| entry.as_number().is_some() && entry.is_exact_data();
        let mut minor = |[a, b, c, d]: [&Object; 4]| {
            let [first, second] =
                [(a, d), (b, c)].map(|(x, y)| self.on_entries(Quick::Multiply, x, y, modes));
            self.on_entries(Quick::Subtract, &first?, &second?, modes)
        };
        match (matrix.columns(), matrix.entries()) {
            (_, all) if all.len() > 9 || !all.iter().all(is_exact) => None,
            (2, [a, b, c, d]) => minor([a, b, c, d]),
            (3, all @ [_, _, _, d, e, f, g, h, i]) => {
                let cofactors = [minor([e, f, h, i])?, minor([f, d, i, g])?, minor([d, e, g, h])?];
                Some(marked(self.contracted(&all[..3], &cofactors, 1, modes)?, has_decimal(all)))
            }
            _ => None,
        }
    }
}
