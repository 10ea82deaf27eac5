//! Special functions of neighbouring orders, brought to the lowest by their recurrences.

use super::calc::calc;
use crate::math::Result;
use crate::math::expr::Function::{self, AiryAi, AiryBi, BesselI, BesselJ, BesselK, BesselY};
use crate::math::expr::{Expr, Node};
use crate::math::number::Rational;

pub fn is_special(function: Function) -> bool {
    matches!(function, AiryAi | AiryBi | BesselI | BesselJ | BesselK | BesselY)
}

/// With each Bessel function written by the recurrence in those of an order in (-1, 1], so that identities show.
pub fn in_lowest_orders(f: &Expr) -> Result<Expr> {
    const HIGHEST: i32 = 14;
    if !f.any(&|part| matches!(part.node(), Node::Call(function, _) if is_special(*function))) {
        return Ok(f.clone());
    }
    f.rewrite(&|part| {
        let Node::Call(function @ (BesselI | BesselJ | BesselK | BesselY), arguments) = part.node()
        else {
            return Ok(part);
        };
        let (order, z) = (&arguments[0], &arguments[1]);
        let shift = order.terms()[0].as_rational().filter(|it| it.abs() <= HIGHEST.into());
        let step = match shift {
            Some(shift) if shift > Rational::ONE => -1,
            Some(shift) if shift <= -Rational::ONE => 1,
            _ => return Ok(part),
        };
        let beside =
            |count: i32| function.call(vec![(calc(order) + step * count).done()?, z.clone()]);
        let near = calc(beside(1)) * (calc(order) + step) * 2 / z;
        let value = match function {
            BesselI => near * step + beside(2),
            BesselK => near * -step + beside(2),
            _ => near - beside(2),
        };
        in_lowest_orders(&value.done()?)
    })
}
