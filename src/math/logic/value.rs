//! Terms and formulas at a point with rational coordinates. This guides searches, and settles what has no variables.

use rustc_hash::FxHashMap;

use super::{Comparison, Connective, Formula, Operation, Quantifier, Shape, Symbol, Term};
use crate::math::Name;
use crate::math::number::{Rational, combinatorics, counting};

/// A letter is true where its value is positive.
pub type Point = FxHashMap<Name, Rational>;

/// Longer numbers count as unknown.
const MOST_BITS: u64 = 4_000;
const MOST_SUMMANDS: i64 = 300;
const MOST_OUTER_CASES: i64 = 12;

impl Term {
    /// `None` if it has no rational value that is quick to find.
    pub fn at(&self, point: &Point) -> Option<Rational> {
        self.value(point, &mut Vec::new())
    }

    pub fn as_number(&self) -> Option<Rational> {
        self.at(&Point::default())
    }

    fn value(&self, point: &Point, indices: &mut Vec<Rational>) -> Option<Rational> {
        let (symbol, arguments) = match self {
            Self::Free(name) => return point.get(name).cloned(),
            Self::Bound(_) => return None,
            Self::Apply(symbol, arguments) => (symbol, &arguments[..]),
        };
        let value = match (symbol, arguments) {
            (Symbol::Numeral(number), _) => number.as_rational()?.into_owned(),
            (Symbol::Index(index), _) => indices.iter().nth_back(*index)?.clone(),
            (Symbol::Series { is_sum, .. }, [from, to, body]) => {
                let mut end = |end: &Self| end.value(point, indices)?.as_integer()?.to::<i32>();
                let (from, to) = (i64::from(end(from)?), i64::from(end(to)?));
                if !(-1..MOST_SUMMANDS).contains(&(to - from)) || indices.len() > 1 {
                    return None;
                }
                let mut total = Rational::from(i64::from(!is_sum));
                for index in from..=to {
                    indices.push(index.into());
                    let part = body.value(point, indices);
                    indices.pop();
                    total = if *is_sum { total + part? } else { total * part? };
                }
                total
            }
            (_, [first, rest @ ..]) => {
                let (operation, mut value) = (self.operation()?, first.value(point, indices)?);
                if rest.is_empty() {
                    value = operation.on_one(&value)?;
                }
                for next in rest {
                    value = operation.on_two(&value, &next.value(point, indices)?)?;
                }
                value
            }
            _ => return None,
        };
        (value.height() <= MOST_BITS).then_some(value)
    }
}

impl Operation {
    pub(super) fn on_one(self, x: &Rational) -> Option<Rational> {
        Some(match self {
            Self::Same => x.clone(),
            Self::Negate => -x,
            Self::Inverse => x.recip().ok()?,
            Self::Abs => x.abs(),
            Self::Sign => (x.sign() as i32).into(),
            Self::Floor => x.floor().into(),
            Self::Ceil => x.ceil().into(),
            Self::Sqrt if !x.is_negative() => {
                let root = Rational::new(x.numerator().sqrt(), x.denominator().sqrt()).ok()?;
                (&root * &root == *x).then_some(root)?
            }
            Self::Factorial if x.as_integer()?.to::<u8>().is_some() => {
                combinatorics::factorial(x.as_integer()?).ok()?.into()
            }
            Self::Fibonacci if x.as_integer()?.abs().to::<u8>().is_some() => {
                counting::fibonacci(x.as_integer()?).ok()?.into()
            }
            _ => return None,
        })
    }

    pub(super) fn on_two(self, x: &Rational, y: &Rational) -> Option<Rational> {
        let quotient = || x.over(y).ok().map(|ratio| Rational::from(ratio.floor()));
        Some(match self {
            Self::Plus => x + y,
            Self::Minus => x - y,
            Self::Times => x * y,
            Self::Divide => x.over(y).ok()?,
            Self::Mod => x - y * quotient()?,
            Self::Quotient => quotient()?,
            Self::Min => x.min(y).clone(),
            Self::Max => x.max(y).clone(),
            Self::Gcd => x.as_integer()?.gcd(y.as_integer()?).abs().into(),
            Self::Power => {
                let size = y.as_integer()?.abs().to::<u32>()?;
                (x.height().saturating_mul(size.into()) <= MOST_BITS).then_some(())?;
                x.pow(y.as_integer()?).ok()?
            }
            _ => return None,
        })
    }
}

impl Formula {
    /// In Kleene's logic, with `None` for what is undefined or not known.
    pub fn at(&self, point: &Point) -> Option<bool> {
        match self.shape() {
            Shape::Constant(value) => Some(*value),
            Shape::Not(inner) => inner.at(point).map(|value| !value),
            Shape::Binary(connective, a, b) => {
                let (a, deciding) = (a.at(point), connective.deciding());
                if let Some((left, _, whole)) = deciding
                    && a == Some(left)
                {
                    return Some(whole);
                }
                match (b.at(point)?, deciding) {
                    (b, Some((_, right, whole))) if b == right => Some(whole),
                    (b, _) => Some(connective.of(a?, b)),
                }
            }
            Shape::Quantified(quantifier, _, body) => body.throughout(*quantifier, point),
            _ if let Some((left, comparison, right)) = self.as_comparison() => {
                Some(comparison.holds(&left.at(point)?, &right.at(point)?))
            }
            _ if let Some((member, set)) = self.as_membership() => {
                let value = member.at(point)?;
                match set {
                    _ if set.spells("Integer") => Some(value.is_integer()),
                    _ if set.spells("Natural") => Some(value.is_integer() && !value.is_negative()),
                    _ if set.spells("Real") || set.spells("Rational") => Some(true),
                    _ => member.membership(set)?.at(point),
                }
            }
            Shape::Atom(..) => Some(point.get(&self.as_variable()?)?.sign().is_gt()),
        }
    }

    /// The body of a quantifier, if its guards leave a few integers to try.
    fn throughout(&self, quantifier: Quantifier, point: &Point) -> Option<bool> {
        // An inner body is smaller, and so has another name.
        let name = Name::new(&format!("(bound {})", self.size()));
        let (variable, is_for_all) = (Term::Free(name), quantifier == Quantifier::ForAll);
        let body = self.instance(&variable);
        let (mut guards, mut rest) =
            (if is_for_all { Vec::new() } else { body.conjuncts() }, &body);
        while let Some((guard, claim)) = rest.sides(Connective::Implies).filter(|_| is_for_all) {
            guards.extend(guard.conjuncts());
            rest = claim;
        }
        guards.iter().find(|it| it.as_wholeness() == Some(&variable))?;
        let (mut lows, mut highs) = (Vec::new(), Vec::new());
        lows.extend(guards.contains(&variable.is_in("Natural")).then_some(0));
        for (left, comparison, right) in guards.iter().filter_map(Self::as_comparison) {
            let is_rising = matches!(comparison, Comparison::Less | Comparison::AtMost);
            let (small, large) = if is_rising { (left, right) } else { (right, left) };
            let end = |other: &Term| other.at(point)?.floor().to::<i32>().map(i64::from);
            lows.extend((*large == variable).then(|| end(small)).flatten());
            highs.extend((*small == variable).then(|| end(large)).flatten());
        }
        let (low, high) = (*lows.iter().max()?, *highs.iter().min()?);
        if high - low > if body.is_quantified() { MOST_OUTER_CASES } else { MOST_SUMMANDS } {
            return None;
        }
        let (mut point, mut value) = (point.clone(), Some(is_for_all));
        for case in low..=high {
            point.insert(name, case.into());
            match body.at(&point) {
                Some(holds) if holds != is_for_all => return Some(holds),
                own => value = value.and(own),
            }
        }
        value
    }
}
