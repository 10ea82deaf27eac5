//! The words that loops spend their time in, done without a search for an overload.
//!
//! Each gives just what the word itself would, or declines, and the word then runs. So the kernel
//! raises no errors, and `why` can explain what it did by running the word.

mod approximate;
mod collections;
mod complex;
mod exact;
mod haste;
mod linear;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use num_bigint::BigInt;

pub(super) use collections::can_edit;
pub use haste::Haste;

use super::quick::{Move, Quick, small, small_object};
use super::{Entry, Machine, Modes};
use crate::math::Name;
use crate::math::expr::Expr;
use crate::math::number::{Integer, Number, Twofold};
use crate::object::{Object, Original, Truth};
use crate::render::Notation;

#[derive(Clone, Default)]
pub(super) struct Kernel {
    pub haste: Haste,
    /// What the list that `put` changed last was copied from.
    original: Option<Original>,

    /// A big integer that is no longer needed, in whose memory the next one is computed.
    spare: Option<Arc<BigInt>>,
    /// The constants that were combined with decimals last.
    constants: Vec<(Expr, Option<Twofold>)>,
}

fn truth(object: &Object) -> Option<bool> {
    match object {
        Object::Truth(Truth::True) => Some(true),
        Object::Truth(Truth::False) => Some(false),
        _ => None,
    }
}

impl Kernel {
    fn binary(&mut self, quick: Quick, a: &Object, b: &Object, modes: &Modes) -> Option<Object> {
        match (quick, a, b) {
            (Quick::In, ..) => collections::binary(quick, a, b),
            (_, Object::Number(Number::Integer(m)), Object::Number(Number::Integer(n)))
                if let Some(value) = self.on_integers(quick, m, n, modes) =>
            {
                Some(value)
            }
            (_, Object::Number(x), Object::Number(y)) => {
                self.approximately(quick, x, y, modes).or_else(|| exact::binary(quick, x, y, modes))
            }
            (_, Object::Number(_), Object::Formula(_))
            | (_, Object::Formula(_), Object::Number(_)) => self.with_constant(quick, a, b, modes),
            (_, Object::Vector(_) | Object::Matrix(_), _)
            | (_, _, Object::Vector(_) | Object::Matrix(_))
                if quick != Quick::Get =>
            {
                self.on_arrays(quick, a, b, modes)
            }
            (Quick::And, ..) => Some((truth(a)? & truth(b)?).into()),
            (Quick::Or, ..) => Some((truth(a)? | truth(b)?).into()),
            (Quick::Xor, ..) => Some((truth(a)? ^ truth(b)?).into()),
            _ => collections::binary(quick, a, b),
        }
    }

    fn unary(&mut self, quick: Quick, a: &Object, modes: &Modes) -> Option<Object> {
        match (quick, a) {
            (Quick::Square, Object::Number(_)) => {
                self.binary(Quick::Power, a, &small_object(2), modes)
            }
            (Quick::ToText, _) => {
                let is_usual =
                    modes.style.radix == 10 && modes.style.notation == Notation::Standard;
                small(a).filter(|_| is_usual).map(|n| n.to_string().into())
            }
            (Quick::Reverse, Object::Text(text)) if text.is_ascii() => {
                Some(String::from_iter(text.chars().rev()).into())
            }
            (Quick::Norm, Object::Vector(_)) => {
                let square = self.on_arrays(Quick::Dot, a, a, modes)?;
                self.unary(Quick::Sqrt, &square, modes)
            }
            (Quick::Determinant, Object::Matrix(matrix)) => self.determinant(matrix, modes),
            (_, Object::Number(x)) => {
                self.function(quick, x, modes).or_else(|| exact::unary(quick, x, modes))
            }
            (Quick::Not, _) => Some((!truth(a)?).into()),
            // The words read a packed column as it is.
            _ if a.list().is_some_and(|list| list.column().is_some()) => None,
            (Quick::Total, _) => self.total(a.entries()?, modes),
            (Quick::Size, _) if a.is_plain() || !matches!(a, Object::Set(_)) => {
                Some(a.entries()?.len().into())
            }
            _ => None,
        }
    }

    #[inline]
    fn recycle(&mut self, object: Object) {
        match object {
            Object::Number(Number::Integer(Integer::Small(_))) => std::mem::forget(object),
            Object::Number(Number::Integer(Integer::Big(digits)))
                if Arc::strong_count(&digits) == 1 =>
            {
                self.spare = Some(digits)
            }
            _ => {}
        }
    }
}

impl Machine {
    /// What the kernel knows the word as, unless the user has given it another meaning.
    #[inline(always)]
    pub(super) fn quick(&self, entry: &Entry) -> Option<Quick> {
        entry.quick.filter(|_| self.may_cut_short(entry))
    }

    #[inline(always)]
    pub(super) fn may_cut_short(&self, entry: &Entry) -> bool {
        !self.variables.is_extended(entry.name) && !self.is_plodding()
    }

    /// Tests compare the short cuts and compiled formulas with a machine that has neither.
    #[inline(always)]
    pub(super) fn is_plodding(&self) -> bool {
        #[cfg(test)]
        return tests::IS_PLODDING.get();
        #[cfg(not(test))]
        false
    }

    /// The value of a word of one argument, which `why` is not told of.
    #[inline]
    pub(super) fn compute_unseen(&mut self, entry: &Entry, argument: &Object) -> Option<Object> {
        let value = self.kernel.unary(self.quick(entry)?, argument, &self.modes)?;
        crate::budget::poll().ok().map(|()| value)
    }

    /// The word's value on the last of the `operands`, which it takes. They stay if it declines.
    ///
    /// `target` is the name under which the value is about to be stored.
    #[inline(always)]
    pub(super) fn compute_quickly(
        &mut self,
        quick: Quick,
        entry: &'static Entry,
        operands: Operands,
        target: Option<Name>,
    ) -> Option<Object> {
        let given: &[Object] = match operands {
            Operands::OnStack => self.stack.fresh(),
            Operands::Pending => &self.pending,
        };
        let value = match &given[given.len().checked_sub(entry.arity)?..] {
            given if can_edit(quick, given) => return self.edit(entry, operands, target),
            [a] => self.kernel.unary(quick, a, &self.modes),
            [a, b] => self.kernel.binary(quick, a, b, &self.modes),
            _ => None,
        }?;
        // Work that was cancelled may have left a result that is not in lowest terms.
        crate::budget::poll().ok()?;
        let last = self.take_operand(operands)?;
        let arguments = match entry.arity {
            1 => [last, small_object(0)],
            _ => [self.take_operand(operands)?, last],
        };
        let [first, second] = self.memory.note_objects(entry, arguments);
        self.kernel.recycle(first);
        self.kernel.recycle(second);
        Some(value)
    }

    #[inline(always)]
    fn take_operand(&mut self, operands: Operands) -> Option<Object> {
        match operands {
            Operands::OnStack => self.stack.pop(),
            Operands::Pending => self.pending.pop(),
        }
    }

    /// Does a word on the stack, and tells whether it did.
    #[inline(always)]
    pub(super) fn run_quickly(
        &mut self,
        quick: Quick,
        entry: &'static Entry,
        target: Option<Name>,
    ) -> bool {
        if let [.., left, right] = self.stack.fresh()
            && let (Object::Number(Number::Integer(Integer::Small(place))), Some(b)) =
                (&mut *left, small(right))
        {
            let a = *place;
            if let Some(n) = quick.arithmetic(a, b) {
                *place = n;
            } else if let Some(holds) = quick.comparison(a, b) {
                std::mem::forget(std::mem::replace(left, holds.into()));
            } else {
                return self.run_on_objects(quick, entry, target);
            }
            self.stack.forget_top();
            self.memory.note_small(entry, a, b);
            return true;
        }
        self.run_on_objects(quick, entry, target)
    }

    #[inline(never)]
    fn run_on_objects(
        &mut self,
        quick: Quick,
        entry: &'static Entry,
        target: Option<Name>,
    ) -> bool {
        let value = self.compute_quickly(quick, entry, Operands::OnStack, target);
        value.is_some_and(|value| self.stack.push(value).is_ok())
    }

    /// Does a stack word in a program, and tells whether it did.
    #[inline(always)]
    pub(super) fn move_quickly(&mut self, step: Move, entry: &'static Entry) -> bool {
        match (step, self.stack.fresh()) {
            (Move::Dup, [.., source]) | (Move::Over, [.., source, _]) => {
                return match small(source).ok_or_else(|| source.clone()) {
                    Ok(n) => self.stack.push_small(n).is_ok(),
                    Err(object) => self.stack.push(object).is_ok(),
                };
            }
            (Move::Swap, [.., a, b]) => std::mem::swap(a, b),
            (Move::Rot, [.., a, b, c]) => {
                std::mem::swap(a, b);
                std::mem::swap(b, c);
            }
            (Move::Drop, [.., _]) => drop(self.stack.pop()),
            _ => return self.move_several(step, entry).is_some(),
        }
        true
    }

    /// The stack words whose arguments `lastarg` sees in a program too.
    #[inline(never)]
    fn move_several(&mut self, step: Move, entry: &'static Entry) -> Option<()> {
        let arguments = match (step, self.stack.fresh()) {
            (Move::DupTwo, [.., a, b]) => {
                let pair = [a.clone(), b.clone()];
                self.stack.extend(pair.clone()).ok()?;
                pair
            }
            (Move::DropTwo, [.., _, _]) => {
                let last = self.stack.pop()?;
                [self.stack.pop()?, last]
            }
            (Move::Pick | Move::Roll | Move::RollDown, [below @ .., top]) => {
                let count = small(top).filter(|&count| count > 0)?;
                let start = below.len().checked_sub(count as usize)?;
                match step {
                    Move::Pick => *top = below[start].clone(),
                    Move::Roll => below[start..].rotate_left(1),
                    _ => below[start..].rotate_right(1),
                }
                if step != Move::Pick {
                    self.stack.forget_top();
                }
                [small_object(count), small_object(0)]
            }
            _ => return None,
        };
        self.memory.note_command(entry, arguments);
        Some(())
    }
}

/// Where the arguments of a word lie.
#[derive(Clone, Copy)]
pub(super) enum Operands {
    OnStack,
    /// Among the values that a formula has worked out and not yet used.
    Pending,
}
