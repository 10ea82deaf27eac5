//! The image of a set of reals under each function, and under a whole formula.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::arithmetic::within_reach;
use super::as_given;
use super::set::decimal_piece;
use super::set::order;
use super::{Arithmetic, End, Interval, Piece, Side, Span};
use crate::budget;
use crate::math::expr::Function::{self, *};
use crate::math::expr::functions::Course;
use crate::math::expr::{Constant, Expr, Node};
use crate::math::number::{Ball, Enclosure, Forks, Integer, Magnitude, Number, gamma_turn};
use crate::math::{Error, Name, Result};

/// Gamma is followed between this many poles; over more, every real is taken to be a value.
const MOST_GAMMA_BRANCHES: f64 = 40.0;

fn half_turns(count: impl Into<Integer>) -> Result<Expr> {
    Expr::product([count.into().into(), Expr::ratio(1, 2), Expr::pi()])
}

fn floor(x: &Expr) -> Result<Integer> {
    Floor
        .of(x)?
        .as_integer()
        .cloned()
        .ok_or_else(|| Error::undecided("on which side of a jump an end lies"))
}

impl Arithmetic {
    /// Encloses the values of a formula by doing each of its steps on intervals.
    pub fn image(self, f: &Expr, variable: Name, x: &Interval) -> Result<Interval> {
        budget::descend()?;
        let image = |part: &Expr| self.image(part, variable, x);
        match (f.node(), as_given(f)) {
            _ if x.is_empty() || f.is_complex_constant() => Ok(Interval::EMPTY),
            _ if f.is_constant() => Interval::point(f.clone()),
            (Node::Symbol(name), _) if *name == variable => Ok(x.clone()),
            (Node::Sum(terms), _) => terms
                .iter()
                .try_fold(Interval::point(0)?, |sum, term| self.plus(&sum, &image(term)?)),
            (Node::Product(factors), _) => {
                factors.iter().try_fold(Interval::point(1)?, |product, factor| {
                    self.times(&product, &image(factor)?)
                })
            }
            (Node::Power(base, exponent), _) if base.is(Constant::E) => self.exp(&image(exponent)?),
            (Node::Power(base, exponent), _) => self.power(&image(base)?, &image(exponent)?),
            (Node::Call(function, arguments), _) => {
                self.call(*function, &arguments.iter().map(image).collect::<Result<Vec<_>>>()?)
            }
            (_, Some((value, conditions))) => {
                let images = conditions.iter().map(image).collect::<Result<Vec<_>>>()?;
                if images.iter().any(Interval::is_empty) {
                    Ok(Interval::EMPTY)
                } else {
                    image(value)
                }
            }
            (Node::Cases(cases), _) => {
                let test = image(&cases.test()?)?;
                let branch = |sign| {
                    if test.has_sign(sign)? {
                        image(cases.branch(sign))
                    } else {
                        Ok(Interval::EMPTY)
                    }
                };
                self.unite(
                    [Less, Equal, Greater].into_iter().map(branch).collect::<Result<Vec<_>>>()?,
                )
            }
            _ => Err(super::tape::unknown(f)),
        }
    }

    /// The function on intervals, with angles in radians. There must be as many as it takes.
    pub fn call(self, function: Function, arguments: &[Interval]) -> Result<Interval> {
        let (x, last) = (&arguments[0], &arguments[arguments.len() - 1]);
        let of = |function, x: Interval| self.call(function, &[x]);
        let rising = |x: Interval| self.monotone(&x, true, |end| function.of(end));
        let (unit, infinity) = (Interval::closed(-1, 1)?, Expr::infinity(Greater));
        let open_unit = || Interval::between(End::open(-1), End::open(1));
        match function {
            Re | Conj => Ok(x.clone()),
            Im => self.times(x, &Interval::point(0)?),
            Abs => x.abs(),
            Sign | Floor | Ceil | Round => self.piecewise(x, |piece| steps(function, piece)),
            Min => self.pairwise(x, last, |a, b| {
                let lo = a.lo.clone().outer_and_inner(b.lo.clone(), Side::Lower)?.0;
                Ok(Piece { lo, hi: a.hi.clone().outer_and_inner(b.hi.clone(), Side::Upper)?.1 })
            }),
            Max => self.call(Min, &[x.negated()?, last.negated()?])?.negated(),
            Mod => {
                let mirrored = self.remainder(&x.negated()?, &last.with_sign(Less)?.negated()?)?;
                self.unite([mirrored.negated()?, self.remainder(x, &last.with_sign(Greater)?)?])
            }
            Atan2 => self.angle(x, last),
            Arg => self.angle(&Interval::point(0)?, x),
            Factorial => of(Gamma, self.plus(x, &Interval::point(1)?)?),
            Gamma => self.piecewise(&within_reach(x, 26_000)?, |piece| self.gamma(piece)),
            Ln | Log | Log2 => rising(x.with_sign(Greater)?),
            Sin | Cos => {
                self.piecewise(x, |piece| self.circular(function, piece))?.intersection(&unit)
            }
            Tan | Cot => self.piecewise(x, |piece| self.circular(function, piece)),
            Asin => rising(x.intersection(&unit)?),
            Acos => self.monotone(&x.intersection(&unit)?, false, |end| Acos.of(end)),
            Atan | Asinh => rising(x.clone()),
            Sinh => rising(within_reach(x, 240_000)?),
            Cosh => rising(within_reach(&x.abs()?, 240_000)?)?
                .intersection(&Interval::closed(1, infinity)?),
            Tanh => rising(within_reach(x, 10_000)?)?.intersection(&open_unit()?),
            Acosh => rising(x.intersection(&Interval::closed(1, infinity)?)?),
            Atanh => rising(x.intersection(&open_unit()?)?),
            Sec => self.recip(&of(Cos, x.clone())?),
            Csc => self.recip(&of(Sin, x.clone())?),
            Coth => self.recip(&of(Tanh, x.clone())?),
            Sech => self.recip(&of(Cosh, x.clone())?),
            Csch => self.recip(&of(Sinh, x.clone())?),
            Acot if x.has_sign(Equal)? => {
                self.unite([of(Atan, self.recip(x)?)?, Interval::point(half_turns(1)?)?])
            }
            Acot => of(Atan, self.recip(x)?),
            Asec => of(Acos, self.recip(x)?),
            Acsc => of(Asin, self.recip(x)?),
            Acoth => of(Atanh, self.recip(x)?),
            Asech => of(Acosh, self.recip(x)?),
            Acsch => of(Asinh, self.recip(x)?),
            _ => self.by_record(function, x, last),
        }
    }

    /// With exact ends if the function is monotone on all reals, and else in floating point.
    fn by_record(self, function: Function, x: &Interval, last: &Interval) -> Result<Interval> {
        let (record, symbols) =
            (function.record(), vec![Expr::symbol("x".into()); function.arity()]);
        if record.course != Course::Other && function.conditions(&symbols)?.is_empty() {
            return self.monotone(x, record.course == Course::Rising, |end| function.of(end));
        }
        let enclose = record.span.ok_or_else(|| {
            Error::invalid(format!("the values of `{}` on an interval are not known", record.name))
        })?;
        let mut parts = Vec::new();
        for (a, b) in x.pieces().iter().flat_map(|a| last.pieces().iter().map(move |b| (a, b))) {
            let [a, b] = [Span::of_piece(a)?, Span::of_piece(b)?].map(Enclosure::constant);
            let found = enclose(a, b, &mut Forks::default());
            if !found.is_undefined() {
                parts.push(Interval::of([decimal_piece(found.values)])?);
            }
        }
        self.unite(parts)
    }

    fn piecewise(
        self,
        x: &Interval,
        image: impl Fn(&Piece) -> Result<Interval>,
    ) -> Result<Interval> {
        self.unite(x.pieces().iter().map(image).collect::<Result<Vec<_>>>()?)
    }

    /// Sine and cosine turn, and tangent and cotangent have their poles, at every other multiple of π/2.
    fn circular(self, function: Function, piece: &Piece) -> Result<Interval> {
        let (Piece { lo, hi }, has_poles) = (piece, matches!(function, Tan | Cot));
        if lo.is_infinite()
            || hi.is_infinite()
            || order(&hi.value, &lo.value.plus(&7.into())?)?.is_gt()
        {
            return if has_poles { Ok(Interval::reals()) } else { Interval::closed(-1, 1) };
        }
        let (x, first) = (Interval::of([piece.clone()])?, floor(&lo.value.over(&half_turns(1)?)?)?);
        let mut special = Vec::new();
        for count in (0..6).map(|step| &first + Integer::from(step)) {
            if count.is_even() == matches!(function, Cos | Cot)
                && x.contains(&half_turns(count.clone())?)?
            {
                special.push(End::closed(half_turns(count)?));
            }
        }
        if has_poles {
            let poles =
                Interval::of(special.into_iter().map(|pole| Piece { lo: pole.clone(), hi: pole }))?;
            return self.monotone(&x.without(&poles)?, function == Tan, |end| function.of(end));
        }
        let value = |end: &End| Ok(End { value: function.of(&end.value)?, is_open: end.is_open });
        let others = special.iter().chain([hi]).map(value).collect::<Result<Vec<_>>>()?;
        Interval::of([self.spanning(value(lo)?, others)?])
    }

    /// `x mod y` for positive `y`: `x - k*y` for each quotient `k`, within `[0..y)`.
    fn remainder(self, x: &Interval, y: &Interval) -> Result<Interval> {
        let Some(Piece { hi: largest, .. }) = y.hull() else { return Ok(Interval::EMPTY) };
        let band = Interval::between(End::closed(0), End::open(largest.value))?;
        self.piecewise(x, |piece| {
            let x = Interval::of([piece.clone()])?;
            let Some(Piece { lo, hi }) = self.call(Floor, &[self.over(&x, y)?])?.hull() else {
                return Ok(band.clone());
            };
            if lo.is_infinite()
                || hi.is_infinite()
                || order(&hi.value, &lo.value.plus(&Expr::one())?)?.is_gt()
            {
                return Ok(band.clone());
            }
            let left = |k: End| self.minus(&x, &self.times(&Interval::point(k.value)?, y)?);
            self.unite([left(lo)?, left(hi)?])?.intersection(&band)
        })
    }

    fn angle(self, y: &Interval, x: &Interval) -> Result<Interval> {
        let mut parts = Vec::new();
        for (up, right) in [Less, Equal, Greater]
            .into_iter()
            .flat_map(|up| [(up, Less), (up, Equal), (up, Greater)])
        {
            let (y, x) = (y.with_sign(up)?, x.with_sign(right)?);
            let turned = |count: i64| {
                self.plus(
                    &self.call(Atan, &[self.over(&y, &x)?])?,
                    &Interval::point(half_turns(count)?)?,
                )
            };
            parts.push(match right {
                _ if y.is_empty() || x.is_empty() || up.is_eq() && right.is_eq() => continue,
                Equal => Interval::point(half_turns(up as i64)?)?,
                Greater => turned(0)?,
                Less => turned(if up.is_lt() { -2 } else { 2 })?,
            });
        }
        self.unite(parts)
    }

    /// Between two poles, and right of the last, gamma keeps its sign and its size is convex.
    fn gamma(self, piece: &Piece) -> Result<Interval> {
        let (x, span) = (Interval::of([piece.clone()])?, Span::of_piece(piece)?);
        let (first, last) = (span.lo.floor().min(0.0), span.hi.floor().min(0.0));
        if last - first > MOST_GAMMA_BRANCHES {
            return Ok(Interval::reals());
        }
        let mut parts = Vec::new();
        for left in first as i64..=last as i64 {
            let right = if left == 0 { End::infinite(Side::Upper) } else { End::open(left + 1) };
            let branch = x.intersection(&Interval::between(End::open(left), right.clone())?)?;
            let (turn, is_positive) = (gamma_turn(left as f64), left % 2 == 0);
            let (before, after) = (Span::exact(turn.lo), Span::exact(turn.hi));
            for (lo, hi, rises) in [
                (End::open(left), End::closed(before.clone()), !is_positive),
                (End::closed(after.clone()), right, is_positive),
            ] {
                parts.push(self.monotone(
                    &branch.intersection(&Interval::between(lo, hi)?)?,
                    rises,
                    |end| Gamma.of(end),
                )?);
            }
            if let Some(middle) = branch.intersection(&Interval::closed(before, after)?)?.hull() {
                let radius = Magnitude::power_of_two((turn.hi - turn.lo).log2().ceil() as i64);
                let around: Ball = middle.lo.value.enclose(128)?.re.widened(radius);
                let least = Expr::from(Number::approximate(Gamma.enclose(&[around.into()])?)?);
                parts.push(Interval::point(least)?);
            }
        }
        self.unite(parts)
    }
}

/// The step functions never fall, so the ends tell all. As in IEEE 1788, the gaps between the steps are filled.
fn steps(function: Function, piece: &Piece) -> Result<Interval> {
    let value = |end: &End, side: Side| {
        // Jumps lie at multiples of a half, so from an open end there the value a quarter further in is the first.
        let is_on_jump =
            end.is_open && end.value.as_rational().is_some_and(|q| (&q + &q).is_integer());
        let inward = Expr::ratio(if is_on_jump { -(side.outward() as i64) } else { 0 }, 4);
        match function.of(&end.value.plus(&inward)?)? {
            value if value.infinite_sign().is_some() => Ok(value),
            value => floor(&value).map(Expr::from),
        }
    };
    Interval::closed(value(&piece.lo, Side::Lower)?, value(&piece.hi, Side::Upper)?)
}

impl Interval {
    /// The sign that all its members have.
    pub(super) fn sign(&self) -> Result<Option<Ordering>> {
        for sign in [Less, Equal, Greater] {
            if self.with_sign(sign)? == *self {
                return Ok(Some(sign));
            }
        }
        Ok(None)
    }
}
