//! The values of a function of one argument, and perhaps an order, from its ball. They are slow, and so are kept.

use std::cell::RefCell;
use std::collections::HashMap;

use super::Function;
use crate::budget;
use crate::math::number::{Ball, ComplexBall, Magnitude, Span};

const BITS: u32 = 60;
/// Bisection comes back to the same ends, so values are kept.
const MOST_KEPT: usize = 1 << 15;

/// The function, whether floating point may do, and the ends of the order and of the argument.
type Key = (Function, bool, [u64; 4]);

thread_local! {
    static KEPT: RefCell<HashMap<Key, Span>> = RefCell::default();
}

fn ball(x: Span) -> ComplexBall {
    let exactly = |x: f64| Ball::from_rational(&Span::rational(x), BITS);
    let middle = x.middle();
    let reach = match x.lo == x.hi {
        true => Magnitude::ZERO,
        false => exactly((x - Span::point(middle)).magnitude()).upper_magnitude(),
    };
    exactly(middle).widened(reach).into()
}

pub fn value(function: Function, order: Span, x: Span) -> Span {
    remembered(function, order, x, false, &|| enclose(function, order, x))
}

/// Where the method fails, nothing is known.
pub fn remembered(
    function: Function,
    order: Span,
    x: Span,
    is_quick: bool,
    method: &dyn Fn() -> Option<Span>,
) -> Span {
    if !x.is_bounded() || !order.is_bounded() {
        return Span::ALL;
    }
    let key = (function, is_quick, [order.lo, order.hi, x.lo, x.hi].map(f64::to_bits));
    if let Some(known) = KEPT.with_borrow(|kept| kept.get(&key).copied()) {
        return known;
    }
    let values = method().unwrap_or(Span::ALL);
    // What was cut short by a cancellation is not kept.
    if budget::poll().is_ok() {
        KEPT.with_borrow_mut(|kept| {
            if kept.len() == MOST_KEPT {
                kept.clear();
            }
            kept.insert(key, values);
        });
    }
    values
}

pub fn enclose(function: Function, order: Span, x: Span) -> Option<Span> {
    let arguments = [ball(order), ball(x)];
    let value = function.enclose(&arguments[2 - function.arity()..]).ok()?;
    let (y, far) = (value.as_real()?, Span::new(f64::MAX, f64::INFINITY));
    Some(match y.lower_magnitude().exponent() > 1_024 {
        true if y.is_negative() => -far,
        true => far,
        false => Span::of_ball(y),
    })
}
