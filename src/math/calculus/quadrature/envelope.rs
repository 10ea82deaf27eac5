//! Elementary bounds on the special functions, where their argument runs off or meets a singular point.

use crate::math::Result;
use crate::math::expr::Expr;
use crate::math::expr::Function::{self, *};
use crate::math::number::{Enclosure, Forks, Span};

const SHARE: Span = Span::new(0.0, 1.0);

/// A formula and a span, such that the call is the formula times a member of the span while its last argument lies
/// in `range`. `order` holds the first argument of two.
pub fn envelope(
    function: Function,
    arguments: &[Expr],
    order: Span,
    range: Span,
) -> Result<Option<(Expr, Span)>> {
    let u = &arguments[arguments.len() - 1];
    let on = |function: Function, range: Span| {
        let first = if function.arity() == 1 { range } else { order };
        let [first, last] = [first, range].map(Enclosure::constant);
        let found = function.record().span.map(|span| span(first, last, &mut Forks::default()));
        found.filter(|found| !found.is_undefined()).map_or(Span::ALL, |found| found.values)
    };
    let is_far = range.lo >= 3.0 && !range.is_bounded();
    let is_small = range.lo == 0.0 && range.hi <= 0.5;
    let few = Span::new(-3.0, 3.0);
    let (shape, factor) = match function {
        // exp(u) K(u) falls, and u (J² + Y²) is monotone with the limit 2/π.
        BesselK if is_far => (u.negated()?.exp()?, on(BesselK, Span::ONE) * Span::new(0.0, 3.0)),
        BesselJ | BesselY if is_far => {
            let start = Span::point(range.lo.min(1e3));
            let square = start * (on(BesselJ, start).pow(2) + on(BesselY, start).pow(2));
            (u.sqrt()?.recip()?, square.hull(Span::ONE).sqrt() * Span::UNIT)
        }
        BesselI if is_far && order.lo >= 0.0 => (u.exp()?, SHARE),
        AiryAi if is_far => (u.negated()?.exp()?, SHARE),
        Erfc if is_far => (u.square()?.negated()?.exp()?, SHARE),
        Erfi if is_far => (u.square()?.exp()?, SHARE),
        Ei if is_far => (u.exp()?, SHARE),
        Ei if range.hi <= -1.0 && !range.is_bounded() => (u.exp()?, -SHARE),
        Ci if is_far => (u.recip()?, few),
        // Half of the decay is kept, and the other half makes it 2^a times the function at u/2.
        UpperGamma | GammaQ if is_far => {
            let doubling = (order * Span::point(2.0).ln()).exp();
            (u.over(&(-2).into())?.exp()?, doubling * on(function, Span::ONE) * SHARE)
        }
        BetaReg => (Expr::one(), SHARE),
        LambertW if is_far => (Ln.of(u)?, SHARE),
        BesselJ | BesselI if is_small && order.lo > 0.0 => {
            (u.pow(&arguments[0])?, Span::new(0.0, 2.0))
        }
        Si if range.contains(0.0) => (u.clone(), SHARE),
        Ci | Ei if is_small => (Ln.of(u)?, few),
        Ei if range.hi == 0.0 && range.lo >= -0.5 => (Ln.of(&u.negated()?)?, few),
        BesselK | BesselY if is_small && order == Span::ZERO => (Ln.of(u)?, few),
        // u^n K(u) falls from 2^(n-1) Γ(n).
        BesselK if is_small && order.lo > 0.0 => {
            (u.pow(&arguments[0].negated()?)?, order.exp() * order.gamma() * SHARE)
        }
        EllipticK if range.lo >= 0.5 && range.contains(1.0) => {
            (Ln.of(&Expr::one().minus(u)?)?, few)
        }
        Erfinv if range.abs().lo >= 0.5 && range.abs().contains(1.0) => {
            (Ln.of(&Expr::one().minus(&u.square()?)?)?, few)
        }
        _ => (Expr::one(), on(function, range)),
    };
    Ok(factor.is_bounded().then_some((shape, factor)))
}
