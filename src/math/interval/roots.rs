//! Every root of a formula in an interval, each with a proof, and the parts where none could be given.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::newton::Bracket;
use super::probe::{localised, sign_at, slope_of};
use super::{
    Arithmetic, End, Interval, Probe, Side, Span, Tape, bound, merged, simple_constants,
    unconditional,
};
use crate::math::Ordered;
use crate::math::attempt;
use crate::math::expr::{Constant, Expr, Function, Node};
use crate::math::number::{Number, decimal};
use crate::math::polynomial::Polynomial;
use crate::math::{Name, Result};

/// Roots are told apart by those of at most this many derivatives.
const MOST_DERIVATIVES: usize = 64;
/// Among more roots than this, none is narrowed beyond floating point once a part is known to be undecided.
const CROWD: usize = 200;
/// Polynomials up to this degree are freed of repeated factors first.
const HIGHEST_DEGREE: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// The value there is exactly 0.
    Substitution,
    /// The formula is continuous and monotone around it, and changes sign.
    ChangeOfSign,
}

#[derive(Clone, Debug)]
pub struct Root {
    /// Exact where it was recognised, and else an approximation with its error bound.
    pub value: Expr,
    pub span: Span,
    pub proof: Proof,
}

#[derive(Debug, Default)]
pub struct Roots {
    /// Ascending.
    pub found: Vec<Root>,
    /// Outside these parts there are no other roots.
    pub undecided: Vec<Span>,
    /// The number of parts that their enclosure proved to be free of roots.
    pub excluded: usize,
}

/// The real roots of `f` in `domain`, to so many digits.
pub fn roots(f: &Expr, x: Name, domain: &Interval, digits: u32) -> Result<Roots> {
    roots_up_to(f, x, domain, digits, usize::MAX)
}

/// Leaves all undecided, and spares the work, if there may be more than `most`.
pub(super) fn roots_up_to(
    f: &Expr,
    x: Name,
    domain: &Interval,
    digits: u32,
    most: usize,
) -> Result<Roots> {
    let spans = merged(domain.pieces().iter().map(Span::of_piece).collect::<Result<_>>()?);
    let ends = domain
        .pieces()
        .iter()
        .flat_map(|piece| [&piece.lo, &piece.hi])
        .filter(|end| !end.is_infinite());
    let solver = Solver { x, digits, ends: ends.map(|end| end.value.clone()).collect() };
    let (mut roots, mut whole) = (Roots::default(), Tape::new(f, &[x])?);
    // Isolate the roots of each factor that may vanish.
    let mut candidates = Vec::new();
    for factor in vanishing_factors(unconditional(f), x)? {
        for &span in &spans {
            let mut probe = Probe::new(&factor, x, span)?;
            let mut suspects = suspects(&mut probe, &mut whole, span, &mut roots.excluded)?;
            if suspects.len() > most {
                return Ok(Roots { undecided: spans, ..roots });
            }
            let is_crowded = suspects.len() > CROWD;
            suspects.order_by_key(|suspect| suspect.direction.is_some());
            for suspect in suspects {
                match solver.roots_in(
                    &factor,
                    &mut probe,
                    suspect,
                    is_crowded && !roots.undecided.is_empty(),
                )? {
                    Some(found) => candidates.extend(found),
                    None => roots.undecided.push(suspect.span),
                }
            }
        }
    }
    // Keep those that lie in the domain, where all of `f` is defined, and each only once.
    candidates.order_by(|a, b| a.span.lo.total_cmp(&b.span.lo));
    for root in candidates {
        let is_defined = match whole.enclose(&[root.span]) {
            value if value.is_defined() || value.is_undefined() => Some(value.is_defined()),
            _ if root.value.is_exact() => {
                solver.image(f, &Interval::point(root.value.clone())?)?.map(|y| !y.is_empty())
            }
            _ => None,
        };
        let is_new = match roots.found.last() {
            Some(last) if last.span.hi >= root.span.lo => {
                last.value.compare(&root.value)?.map(Ordering::is_ne)
            }
            _ => Some(true),
        };
        match [is_defined, attempt(domain.contains(&root.value))?, is_new] {
            verdicts if verdicts.contains(&Some(false)) => {}
            verdicts if verdicts.contains(&None) => roots.undecided.push(root.span),
            _ => roots.found.push(root),
        }
    }
    Ok(Roots { undecided: merged(roots.undecided), ..roots })
}

/// Formulas of which one is zero exactly where `f` is, as far as `f` is defined. Their roots are more often simple.
fn vanishing_factors(f: &Expr, x: Name) -> Result<Vec<Expr>> {
    Ok(match f.node() {
        _ if f.is_constant() && f.sign()?.is_some_and(Ordering::is_ne) => Vec::new(),
        Node::Product(factors) => {
            factors.iter().map(|f| vanishing_factors(f, x)).collect::<Result<Vec<_>>>()?.concat()
        }
        Node::Power(base, _) if base.is(Constant::E) => Vec::new(),
        Node::Power(base, exponent) => match exponent.sign()? {
            Some(Greater) => vanishing_factors(base, x)?,
            _ if exponent.is_constant() || base.is_proved_positive() => Vec::new(),
            _ => vec![f.clone()],
        },
        Node::Call(Function::Abs | Function::Sign, inner) => vanishing_factors(&inner[0], x)?,
        Node::Sum(terms) if let Some(common) = common_factor(terms) => {
            let rest =
                Expr::sum(terms.iter().map(|term| term.over(common)).collect::<Result<Vec<_>>>()?)?;
            [vanishing_factors(common, x)?, vanishing_factors(&rest, x)?].concat()
        }
        Node::Sum(_) if is_modest(f) => match attempt(Polynomial::from_expr(f, x))?.flatten() {
            Some(polynomial) if polynomial.degree() > 1 => {
                match polynomial.square_free()?.as_slice() {
                    [(_, 1)] => vec![f.clone()],
                    parts => parts
                        .iter()
                        .map(|(part, _)| part.to_expr(&Expr::symbol(x)))
                        .collect::<Result<_>>()?,
                }
            }
            _ => vec![f.clone()],
        },
        _ => vec![f.clone()],
    })
}

fn common_factor(terms: &[Expr]) -> Option<&Expr> {
    let is_shared = |factor: &&Expr| {
        !factor.is_constant() && terms.iter().all(|term| term.factors().contains(factor))
    };
    terms[0].factors().iter().find(is_shared)
}

/// Whether multiplying out is quick.
fn is_modest(f: &Expr) -> bool {
    fn degree(f: &Expr) -> f64 {
        match f.node() {
            _ if f.is_constant() => 0.0,
            Node::Product(factors) => factors.iter().map(degree).sum(),
            Node::Power(base, exponent) => {
                degree(base) * exponent.as_rational().map_or(1.0, |n| n.log2().exp2())
            }
            _ => f.children().map(degree).fold(1.0, f64::max),
        }
    }
    degree(f) <= HIGHEST_DEGREE as f64
}

/// A part that may hold roots.
#[derive(Clone, Copy)]
struct Suspect {
    span: Span,
    /// The sign of the slope, if the function is continuous and strictly monotone there.
    direction: Option<Ordering>,
}

fn suspects(
    probe: &mut Probe,
    whole: &mut Tape,
    domain: Span,
    excluded: &mut usize,
) -> Result<Vec<Suspect>> {
    let mut suspects = Vec::new();
    let left = probe.search(domain, |probe, span, f| {
        if !probe.branches(span, f).iter().any(|branch| branch.contains(0.0))
            || whole.enclose(&[span]).is_undefined()
        {
            *excluded += 1;
            return true;
        }
        let is_narrow = span.is_bounded() && span.width() <= 1e3 * (1.0 + span.abs().lo);
        let direction =
            f.slope.sign().filter(|sign| sign.is_ne() && f.is_continuous() && is_narrow);
        // Bisecting is no use once the rounding error at one point is as large as the enclosure.
        let is_final = direction.is_some()
            || f.values == Span::ZERO
            || span.is_bounded()
                && f.is_continuous()
                && f.values.width() <= 3.0 * probe.at(span.middle()).values.width();
        suspects.extend(is_final.then_some(Suspect { span, direction }));
        is_final
    })?;
    // Where the effort ran out, the many crumbs are better judged as one.
    let crumbs = left.iter().copied().filter(|span| span.split().is_some()).reduce(Span::hull);
    suspects.extend(left.into_iter().chain(crumbs).map(|span| Suspect { span, direction: None }));
    suspects.order_by(|a, b| a.span.lo.total_cmp(&b.span.lo));
    suspects.dedup_by(|next, kept| {
        // At a corner that is no root, two monotone parts are better left apart.
        let is_corner = kept.direction.zip(next.direction).is_some_and(|(a, b)| a != b)
            && next.span.lo == kept.span.hi
            && !probe.at(next.span.lo).values.contains(0.0);
        let is_touching = next.span.lo <= kept.span.hi && !is_corner;
        if is_touching {
            *kept = Suspect {
                span: kept.span.hull(next.span),
                direction: kept.direction.filter(|&d| next.direction == Some(d)),
            };
        }
        is_touching
    });
    Ok(suspects)
}

/// Its methods give `None` where they cannot decide.
struct Solver {
    x: Name,
    digits: u32,
    /// The ends of the domain, which are worth trying as roots.
    ends: Vec<Expr>,
}

impl Solver {
    fn image(&self, f: &Expr, reals: &Interval) -> Result<Option<Interval>> {
        attempt(Arithmetic::new(self.digits).image(f, self.x, reals))
    }

    fn guesses(&self, span: Span) -> Result<Vec<Expr>> {
        let is_near = |end: &&Expr| Span::of(end).is_ok_and(|end| end.intersection(span).is_some());
        Ok(simple_constants(span)?
            .into_iter()
            .chain(self.ends.iter().filter(is_near).cloned())
            .collect())
    }

    fn roots_in(
        &self,
        f: &Expr,
        probe: &mut Probe,
        Suspect { mut span, direction }: Suspect,
        is_hurried: bool,
    ) -> Result<Option<Vec<Root>>> {
        if !span.is_bounded() {
            return Ok(None);
        }
        let local = localised(f, self.x, span)?;
        if let Some(direction) = direction {
            while let Some(cut) = span.split()
                && let Some(sign) = probe.at(cut).values.sign().filter(|sign| sign.is_ne())
            {
                span = span.cut(cut)[usize::from(sign != direction)];
            }
            if is_hurried
                && [span.lo, span.hi].map(|end| probe.at(end).values.sign())
                    == [direction.reverse(), direction].map(Some)
            {
                let bracket = Bracket {
                    lo: Span::rational(span.lo),
                    hi: Span::rational(span.hi),
                    rises: direction.is_gt(),
                };
                return Ok(Some(vec![bracketed_root(&bracket, 64)?]));
            }
            return self.between_turns(&local, span, Vec::new());
        }
        match probe
            .enclose(span)
            .is_continuous()
            .then(|| self.by_derivatives(&local, span, 0))
            .transpose()?
        {
            Some(Some(found)) => Ok(Some(found)),
            _ => self.beside_a_point(f, probe, span),
        }
    }

    /// Rolle: between two roots of its derivative a function is monotone.
    fn by_derivatives(&self, f: &Expr, span: Span, depth: usize) -> Result<Option<Vec<Root>>> {
        let Some(slope) = slope_of(f, self.x)?.filter(|_| depth < MOST_DERIVATIVES) else {
            return Ok(None);
        };
        if slope.is_zero() {
            return Ok(sign_at(f, self.x, &Span::exact(span.lo))?
                .filter(|sign| sign.is_ne())
                .map(|_| Vec::new()));
        }
        let turns = match Tape::new(&slope, &[self.x])?.enclose(&[span]) {
            enclosure if !enclosure.is_continuous() => None,
            enclosure if enclosure.values.contains(0.0) => {
                self.by_derivatives(&slope, span, depth + 1)?
            }
            _ => Some(Vec::new()),
        };
        turns.map_or(Ok(None), |turns| self.between_turns(f, span, turns))
    }

    /// The roots of a function that is strictly monotone between the given points.
    fn between_turns(&self, f: &Expr, span: Span, turns: Vec<Root>) -> Result<Option<Vec<Root>>> {
        let mut knots = vec![Span::exact(span.lo)];
        knots.extend(turns.into_iter().map(|turn| turn.value).chain([Span::exact(span.hi)]));
        knots.dedup();
        let (mut found, mut previous) = (Vec::new(), None::<(Expr, Ordering)>);
        for knot in knots {
            let Some(sign) = sign_at(f, self.x, &knot)? else { return Ok(None) };
            match previous.replace((knot.clone(), sign)) {
                _ if sign.is_eq() => found.push(exact_root(knot)?),
                Some((start, before)) if before == sign.reverse() => {
                    match self.crossing(f, &start, &knot, sign)? {
                        Some(root) => found.push(root),
                        None => return Ok(None),
                    }
                }
                _ => {}
            }
        }
        Ok(Some(found))
    }

    /// The one root between two points, at the second of which `f` has the given sign.
    fn crossing(
        &self,
        f: &Expr,
        start: &Expr,
        stop: &Expr,
        sign: Ordering,
    ) -> Result<Option<Root>> {
        let inner = |end: &Expr, side: Side, sign: Ordering| -> Result<_> {
            let Some(exact) = end.as_rational() else {
                let near = bound(end, side, 2 * self.digits + 60)?;
                return Ok(near
                    .as_rational()
                    .filter(|_| sign_at(f, self.x, &near) == Ok(Some(sign))));
            };
            Ok(Some(exact))
        };
        let (Some(lo), Some(hi)) =
            (inner(start, Side::Upper, sign.reverse())?, inner(stop, Side::Lower, sign)?)
        else {
            return Ok(None);
        };
        let (mut bracket, bits) =
            (Bracket { lo, hi, rises: sign.is_gt() }, decimal::working_precision(self.digits));
        // Zero is tried first, because no bracket around it ever has a certain digit.
        if !bracket.span().contains(0.0) || sign_at(f, self.x, &Expr::zero())? != Some(Equal) {
            bracket.narrow(f, self.x, bits)?;
        }
        let within = Interval::closed(bracket.lo.clone(), bracket.hi.clone())?;
        for guess in self.guesses(bracket.span())? {
            if attempt(within.contains(&guess))? == Some(true)
                && sign_at(f, self.x, &guess)? == Some(Equal)
            {
                return exact_root(guess).map(Some);
            }
        }
        bracketed_root(&bracket, bits).map(Some)
    }

    /// Around a corner, a jump or an edge of the domain at a simple constant, each open side is judged exactly.
    fn beside_a_point(&self, f: &Expr, probe: &mut Probe, span: Span) -> Result<Option<Vec<Root>>> {
        let whole = Interval::closed(Span::exact(span.lo), Span::exact(span.hi))?;
        'guesses: for point in self.guesses(span)? {
            let Some(value) = self.image(f, &Interval::point(point.clone())?)? else { continue };
            let is_root = value.as_point().is_some_and(Expr::is_zero);
            if !is_root && value.has_sign(Equal)? {
                continue;
            }
            for side in [Side::Lower, Side::Upper] {
                let (far, near) = (End::infinite(side), End::open(point.clone()));
                let ray = if side == Side::Lower {
                    Interval::between(far, near)?
                } else {
                    Interval::between(near, far)?
                };
                let Some(piece) = whole.intersection(&ray)?.hull() else { continue };
                let (closure, part) = (Span::of_piece(&piece)?, Interval::of([piece])?);
                let is_free =
                    self.image(f, &part)?.is_some_and(|values| values.has_sign(Equal) == Ok(false));
                let slope = slope_of(&localised(f, self.x, closure)?, self.x)?
                    .filter(|_| is_root && !is_free);
                let slopes = slope.map(|slope| self.image(&slope, &part)).transpose()?.flatten();
                let is_one_way =
                    slopes.is_some_and(|slopes| matches!(slopes.sign(), Ok(Some(Less | Greater))));
                if !(is_free || is_one_way && probe.enclose(closure).is_continuous()) {
                    continue 'guesses;
                }
            }
            return is_root.then(|| exact_root(point)).into_iter().collect::<Result<_>>().map(Some);
        }
        Ok(None)
    }
}

fn bracketed_root(bracket: &Bracket, bits: u32) -> Result<Root> {
    let value = Number::approximate(bracket.ball(bits).into())?.into();
    Ok(Root { value, span: bracket.span(), proof: Proof::ChangeOfSign })
}

fn exact_root(value: Expr) -> Result<Root> {
    Ok(Root { span: Span::of(&value)?, value, proof: Proof::Substitution })
}
