//! Long work is first tried with fewer guard digits. If that costs a digit that is shown, or leaves
//! a question open, the line is taken back and run again with more, and at last with all of them.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::machine::call::Caller;
use crate::machine::{Entry, Error, Machine, Modes, Result, Variables, is_copy};
use crate::math::number::{Number, decimal};
use crate::math::{self, Name};
use crate::object::{Object, Syntax};
use crate::syntax::Node;

/// A line makes haste after so many steps on approximations. Shorter work keeps all its guard digits.
const PATIENT_STEPS: u64 = 200;
/// Twofold balls have too little to spare for more digits than this.
const MOST_DIGITS: u32 = 16;
/// What a line in haste leaves must have this many bits beyond those shown, for the lines to come.
const SPARE_BITS: u32 = 16;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Pace {
    Twofold,
    ShortBalls,
    #[default]
    Careful,
}

#[derive(Clone, Default)]
pub struct Haste {
    pace: Pace,
    patient_steps: u64,
    /// How many steps of this line had fewer digits than they would have had without haste.
    hasty_steps: u64,
    /// Whether the value in hand is about to be rounded by `num`, so that it need not be exact.
    pub(super) rounds: bool,
    /// Whether earlier lines made haste, and can still be run again.
    follows_haste: bool,
    /// The digits that were shown when the line began.
    digits: u32,
    sent: Tally,
    /// How many messages an earlier attempt at this line has sent.
    sent_before: usize,
}

/// Counts through a shared reference.
#[derive(Default)]
struct Tally(AtomicUsize);

impl Clone for Tally {
    fn clone(&self) -> Self {
        Self(self.0.load(Ordering::Relaxed).into())
    }
}

impl Haste {
    /// Counts a step on approximations, and tells whether it may be done in twofold balls.
    #[inline]
    pub(super) fn step(&mut self, modes: &Modes) -> bool {
        if self.patient_steps < PATIENT_STEPS {
            self.patient_steps += 1;
            return false;
        }
        let is_hasty = self.is_possible(modes);
        self.hasty_steps += u64::from(is_hasty);
        is_hasty
    }

    fn is_possible(&self, modes: &Modes) -> bool {
        self.pace == Pace::Twofold && modes.style.digits_needed() <= MOST_DIGITS
    }

    pub(super) fn is_under_way(&self) -> bool {
        self.pace != Pace::Careful && self.patient_steps == PATIENT_STEPS
    }

    pub(super) fn note_rounding(&mut self) {
        self.hasty_steps += 1;
    }

    fn was_made(&self) -> bool {
        self.hasty_steps > 0 || self.follows_haste
    }

    /// Whether a message is new, and not one that an earlier attempt has sent.
    pub fn admits_message(&self) -> Result<bool> {
        if self.was_made() && decimal::has_fallen_short() {
            return Err(Error::too_hasty());
        }
        Ok(self.sent.0.fetch_add(1, Ordering::Relaxed) >= self.sent_before)
    }

    /// An error that may be due to haste asks for another attempt.
    pub fn blame(&self, error: Error) -> Error {
        let is_open =
            matches!(error.math(), Some(math::Error::Imprecise | math::Error::Undecided(_)));
        if is_open && self.was_made() { Error::too_hasty() } else { error }
    }

    /// A line that reaches outside in a way that cannot be done twice is not run in haste.
    pub fn mind_effects_of(&mut self, entry: &Entry) -> Result<()> {
        if ["print", "load", "import", "exit"].contains(&entry.name.as_str()) {
            return Ok(());
        }
        (self.pace, self.follows_haste) = (Pace::Careful, false);
        if self.was_made() { Err(Error::too_hasty()) } else { Ok(()) }
    }
}

fn has_bits(object: &Object, bits: u32) -> bool {
    let is_rich = |number: &Number| match number {
        Number::Approximate(z) => z.has_bits(bits),
        _ => true,
    };
    let is_rich_tree =
        |tree: &Syntax| tree.walk().filter_map(Syntax::as_leaf).all(|leaf| has_bits(leaf, bits));
    match object {
        Object::Number(number) => is_rich(number),
        Object::Function(function) => is_rich_tree(function.tree()),
        Object::Formula(formula) => match formula.as_normal() {
            Some(expr) => !expr.any(&|part| part.as_number().is_some_and(|it| !is_rich(it))),
            None => is_rich_tree(&formula.tree(Default::default())),
        },
        _ if let Some(entries) = object.cells().or(object.list()) => {
            entries.iter().all(|entry| has_bits(entry, bits))
        }
        _ => object.as_composite().is_none_or(|it| it.parts().iter().all(|it| has_bits(it, bits))),
    }
}

impl Machine {
    /// Begins the first attempt at a line.
    pub fn allow_haste(&mut self, follows_haste: bool) {
        decimal::has_fallen_short();
        self.kernel.haste = Haste {
            pace: Pace::Twofold,
            follows_haste,
            digits: self.modes.style.digits_needed(),
            ..Haste::default()
        };
    }

    /// Begins a further attempt, which does not repeat the messages of the earlier ones.
    pub fn take_care(&mut self) {
        decimal::has_fallen_short();
        let haste = &self.kernel.haste;
        let sent_before = haste.sent.0.load(Ordering::Relaxed).max(haste.sent_before);
        let pace = if haste.pace == Pace::Twofold { Pace::ShortBalls } else { Pace::Careful };
        self.kernel.haste = Haste { pace, sent_before, ..Haste::default() };
    }

    /// Ends a line, and tells whether values from haste may be about.
    pub fn end_haste(&mut self) -> bool {
        self.kernel.original = None;
        std::mem::take(&mut self.kernel.haste).was_made()
    }

    /// Swaps the state of the running line for another, so that earlier lines can be run in between.
    pub fn exchange_haste(&mut self, other: Haste) -> Haste {
        std::mem::replace(&mut self.kernel.haste, other)
    }

    /// The outcome of a line, or an error that asks for another attempt if haste may have changed it.
    pub fn vetted<T>(&self, outcome: Result<T>, before: &Variables) -> Result<T> {
        let haste = &self.kernel.haste;
        let value = outcome.map_err(|error| haste.blame(error))?;
        if haste.was_made() && !self.has_left_enough_digits(before) {
            return Err(Error::too_hasty());
        }
        Ok(value)
    }

    fn has_left_enough_digits(&self, before: &Variables) -> bool {
        let bits = decimal::bits_for(self.modes.style.digits_needed()) + SPARE_BITS;
        let haste = &self.kernel.haste;
        let needs_more = haste.follows_haste && self.modes.style.digits_needed() > haste.digits;
        let is_old = |name: Name, value| {
            !needs_more && before.get(name).is_some_and(|old| is_copy(old, value))
        };
        let pushed =
            &self.stack.objects()[if needs_more { 0 } else { self.stack.open_change().0 }..];
        !decimal::has_fallen_short()
            && pushed.iter().all(|object| has_bits(object, bits))
            && (self.variables.all().into_iter())
                .all(|(name, value)| is_old(name, value) || has_bits(value, bits))
    }

    /// A value that is about to be rounded, in which nothing long is built exactly.
    ///
    /// `work` must have no effects: it runs again in earnest if the value may be a short decimal, or
    /// is not found.
    pub(in crate::machine) fn about_to_round(
        &mut self,
        work: &mut dyn FnMut(&mut Self) -> Result<Object>,
    ) -> Result<Object> {
        let haste = &mut self.kernel.haste;
        if haste.pace == Pace::Careful || haste.rounds {
            return work(self);
        }
        let before = haste.hasty_steps;
        haste.rounds = true;
        let outcome = work(self);
        self.kernel.haste.rounds = false;
        let is_final = match &outcome {
            _ if self.kernel.haste.hasty_steps == before => true,
            Ok(Object::Number(value)) => value.is_exact() || value.holds_no_whole_decimal()?,
            Ok(_) => false,
            Err(error) => !error.can_be_caught(),
        };
        if is_final { outcome } else { work(self) }
    }

    /// Whether `num` is the built-in word.
    pub(in crate::machine) fn is_num_plain(&self) -> bool {
        static NUM: LazyLock<Name> = LazyLock::new(|| "num".into());
        self.value_of(*NUM).is_none() && !self.variables.has_extensions()
    }

    /// Runs a word of the kernel on numbers whose result is about to be rounded, and tells whether it did.
    pub(in crate::machine) fn run_to_be_rounded(&mut self, entry: &'static Entry) -> Result<bool> {
        let are_numbers = |given: &[Object]| given.iter().all(|it| it.as_number().is_some());
        if self.quick(entry).is_none() || !self.stack.top(entry.arity).is_ok_and(are_numbers) {
            return Ok(false);
        }
        let arguments = self.stack.take(entry.arity)?;
        let value = self.about_to_round(&mut |machine| {
            machine.pending.extend_from_slice(&arguments);
            machine.call_pending(entry, Caller::Stack, None)
        })?;
        self.stack.push(value).map(|()| true)
    }

    /// Whether a value is about to be rounded. If so, work of this many steps makes haste from the start.
    pub(in crate::machine) fn will_round(&mut self, steps: u64) -> bool {
        let haste = &mut self.kernel.haste;
        let will = haste.rounds && haste.is_possible(&self.modes) && steps > PATIENT_STEPS;
        if will {
            haste.patient_steps = PATIENT_STEPS;
            haste.note_rounding();
        }
        will
    }

    /// Whether the tree is arithmetic on numbers, whose steps may be approximate if its value is.
    pub(in crate::machine) fn can_round_early(&self, tree: &Syntax) -> bool {
        let is_numeric = |name: Name| {
            let entry = self.registry.find(name).filter(|_| self.value_of(name).is_none());
            entry.is_some_and(|entry| {
                math::expr::Function::named(entry.name).is_some()
                    || ["sqrt", "exp", "sum", "product"].contains(&entry.name.as_str())
            })
        };
        !self.variables.has_extensions()
            && tree.walk().all(|part| match part.node() {
                Node::Call(callee, _) => callee.as_name().is_some_and(is_numeric),
                Node::List(..) | Node::Quote(_) => false,
                _ => part.op().is_none_or(|op| op.is_arithmetic() || op.word().spells("fact")),
            })
    }
}
