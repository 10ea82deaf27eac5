//! What a written line stands for. Its integrals, limits and sums get their values from the fast algorithms,
//! which know nothing of the methods that they check.

use std::cell::Cell;

use super::*;
use crate::math::calculus::{
    Approach, Closed, Definite, Terms, antiderivative, definite, one_sided,
};
use crate::math::decide::{Claim, decide};
use crate::math::interval::Side;
use crate::math::simplify::trigonometry::CIRCULAR;
use crate::object::normal_form;

/// Up to this many terms of a sum are added one by one.
const MOST_ADDED: i64 = 60;

thread_local! {
    static UNIT: Cell<Angle> = const { Cell::new(Angle::Radians) };
}

/// The unit of the angles in the lines that are being written or read.
pub fn unit() -> Angle {
    UNIT.get()
}

pub fn in_unit<T>(angle: Angle, work: impl FnOnce() -> T) -> T {
    let outer = UNIT.replace(angle);
    let result = work();
    UNIT.set(outer);
    result
}

pub fn half_turn() -> Expr {
    if unit() == Angle::Degrees { 180.into() } else { Expr::pi() }
}

pub fn value(tree: &Syntax) -> Result<Expr> {
    normal_form(&resolved(tree)?, unit(), &|_| None)?.fit()
}

pub fn rational(tree: &Syntax) -> Option<Rational> {
    value(tree).ok()?.as_rational()
}

pub fn whole(tree: &Syntax) -> Option<i64> {
    value(tree).ok()?.as_integer()?.to()
}

/// With values in the place of the calls that the normal form would hold.
pub fn resolved(tree: &Syntax) -> Result<Syntax> {
    budget::descend()?;
    if let Some((name, arguments)) = tree.as_call()
        && let Some(found) = worked_out(name.as_str(), arguments)?
    {
        return Ok(Tree::leaf(found));
    }
    tree.map_children(resolved)
}

fn worked_out(word: &str, arguments: &[Syntax]) -> Result<Option<Expr>> {
    let variable = |tree: &Syntax| tree.as_name().fit();
    Ok(Some(match (word, arguments) {
        ("diff", [f, x]) => value(f)?.derivative(variable(x)?)?,
        ("limit" | "limitleft" | "limitright", [f, x, at]) => {
            Tending::of(word, variable(x)?, value(at)?).limit(&value(f)?)?.fit()?
        }
        ("int", [a, b, f, x]) => integral(&value(a)?, &value(b)?, &value(f)?, variable(x)?)?,
        ("sum", [a, b, f, k]) => series(&value(a)?, &value(b)?, &value(f)?, variable(k)?)?,
        ("log" | "logbase", [x, base]) if rational(x).and(rational(base)).is_some() => {
            let ratio = calc!("ln(x)/ln(base)", x, base)?;
            Some(ratio.simplify()?).filter(|it| it.as_number().is_some()).unwrap_or(ratio)
        }
        ("product", [a, b, f, k]) => {
            let (from, to, f, k) = (&value(a)?, &value(b)?, &value(f)?, variable(k)?);
            match (Terms { from, to, f, k, domain: &[] }).product(&mut Steps::off())? {
                Closed::Value(value) => value,
                _ => return unfit(),
            }
        }
        ("det", [matrix]) => linear::determinant(&linear::rows(matrix)?)?,
        ("comb" | "perms", [n, k]) if whole(n).is_some() => {
            let orders = if word == "comb" { form!("k!", k) } else { 1.written() };
            calc!("n!/((n - k)!*orders)", n, k, orders)?
        }
        _ => return Ok(None),
    }))
}

fn integral(a: &Expr, b: &Expr, f: &Expr, x: Name) -> Result<Expr> {
    // A bound that is a symbol is on its way to a limit, within the range where the integrand is continuous.
    if !a.is_constant() || !b.is_constant() {
        let primitive = antiderivative(f, x, &mut Steps::off())?.fit()?;
        return primitive.substitute(x, b)?.minus(&primitive.substitute(x, a)?);
    }
    match definite(a, b, f, x, &mut Steps::off())? {
        Definite::Value(value) => Ok(value),
        _ => unfit(),
    }
}

fn series(from: &Expr, to: &Expr, f: &Expr, k: Name) -> Result<Expr> {
    match to.minus(from)?.as_integer().and_then(|gap| gap.to::<i64>()) {
        Some(gap) if gap < MOST_ADDED => {
            let term = |step: i64| f.substitute(k, &from.plus(&step.into())?);
            Expr::sum((0..=gap).map(term).collect::<Result<Vec<_>>>()?)
        }
        _ => match (Terms { from, to, f, k, domain: &[] }).sum(&mut Steps::off())? {
            Closed::Value(value) => Ok(value),
            _ => unfit(),
        },
    }
}

/// The values in a number, a vector or a matrix, which may have a factor in front.
pub fn entries(tree: &Syntax) -> Result<Vec<Expr>> {
    match tree.node() {
        Node::List(_, all) => Ok(all.iter().map(entries).collect::<Result<Vec<_>>>()?.concat()),
        Node::Infix(Op::Times, factor, list) if matches!(list.node(), Node::List(..)) => {
            let factor = value(factor)?;
            entries(list)?.iter().map(|entry| entry.times(&factor)).collect()
        }
        _ => Ok(vec![value(tree)?]),
    }
}

/// Whether the two are proved to be equal wherever both are defined, or one is an approximation that encloses the other.
pub fn same(a: &Expr, b: &Expr) -> Result<bool> {
    if a == b || a.infinite_sign().or(b.infinite_sign()).is_some() {
        return Ok(a == b);
    }
    // Roots of one polynomial in two forms are found to be equal far more quickly in one form.
    let opened = |part: Expr| match part.split_power() {
        (base, n) if base.terms().len() > 1 && n.as_rational().is_some_and(|n| !n.is_integer()) => {
            base.expand()?.pow(&n)
        }
        _ => Ok(part),
    };
    let gap = a.minus(b)?;
    let gap = attempt(gap.rewrite(&opened))?.unwrap_or(gap);
    if let Some(is_zero) = decide(Claim::Zero(&gap)).known() {
        return Ok(is_zero);
    }
    if [a, b].iter().any(|it| it.as_number().is_some_and(|it| !it.is_exact())) {
        return Ok(gap.is_constant());
    }
    let simpler = attempt(Facts::in_force().evaluate(&gap).and_then(|gap| gap.simplify()))?;
    Ok(simpler.is_some_and(|gap| gap.is_zero()))
}

/// A point between two ends, which may be infinite.
pub fn between(a: &Expr, b: &Expr) -> Result<Expr> {
    match (a.infinite_sign(), b.infinite_sign()) {
        (Some(_), Some(_)) => Ok(Expr::zero()),
        (Some(_), _) => calc!("b - 1", b),
        (_, Some(_)) => calc!("a + 1", a),
        _ => calc!("(a + b)/2", a, b),
    }
}

/// A variable on its way to a point.
#[derive(Clone)]
pub struct Tending {
    pub x: Name,
    pub at: Expr,
    pub side: Option<Side>,
}

impl Tending {
    pub fn of(word: &str, x: Name, at: Expr) -> Self {
        let side = match word {
            "limitleft" => Some(Side::Lower),
            "limitright" => Some(Side::Upper),
            _ => None,
        };
        Self { x, side: side.filter(|_| at.infinite_sign().is_none()), at }
    }

    pub fn is_infinite(&self) -> bool {
        self.at.infinite_sign().is_some()
    }

    pub fn towards(&self, side: Side) -> Self {
        Self { side: Some(side), ..self.clone() }
    }

    /// The limit, not worked out.
    pub fn held(&self, f: &Syntax) -> Syntax {
        let word = match self.side {
            None => "limit",
            Some(Side::Lower) => "limitleft",
            Some(Side::Upper) => "limitright",
        };
        Tree::call(word, vec![f.clone(), self.x.written(), self.at.written()])
    }

    pub fn limit(&self, f: &Expr) -> Result<Option<Expr>> {
        if f.is_free_of(self.x) {
            return Ok(Some(f.clone()));
        }
        let from = |side| one_sided(f, self.x, &self.at, side, &mut Steps::off());
        let sides = match self.side.or(self.is_infinite().then_some(Side::Lower)) {
            Some(side) => (from(side)?, Approach::Nowhere),
            None => (from(Side::Lower)?, from(Side::Upper)?),
        };
        Ok(match sides {
            (Approach::To(left), Approach::To(right)) => same(&left, &right)?.then_some(right),
            (Approach::To(only), Approach::Nowhere) | (Approach::Nowhere, Approach::To(only)) => {
                Some(only)
            }
            _ => None,
        })
    }
}

/// The new variable of a substitution.
#[derive(Clone)]
pub struct Abbreviation {
    pub name: Name,
    /// The old variable.
    pub of: Name,
    pub value: Expr,
    /// If it is an angle, its sine and its cosine in the old variable.
    pub triangle: Option<(Expr, Expr)>,
}

impl Abbreviation {
    pub fn put_back(&self, f: &Expr) -> Result<Expr> {
        let Some((sine, cosine)) = &self.triangle else {
            return f.substitute(self.name, &self.value);
        };
        let (own_sine, own_cosine) = CIRCULAR.pair(&Expr::symbol(self.name))?;
        let f = f.rewrite(&|part| match CIRCULAR.member(&part) {
            Some((angle, ..)) if !angle.is_free_of(self.name) => CIRCULAR.expanded(&part, true),
            _ => Ok(part),
        })?;
        f.replace(&own_sine, sine)?.replace(&own_cosine, cosine)?.substitute(self.name, &self.value)
    }
}

/// The derivative in `x` of a line that holds integrals, in `x` or in the variables of substitutions.
pub fn slope(line: &Syntax, x: Name, letters: &[Abbreviation]) -> Result<Expr> {
    let mut rates = vec![(x, Expr::one())];
    let rate = |rates: &[(Name, Expr)], of: Name| {
        rates.iter().find(|(name, _)| *name == of).map(|(_, rate)| rate.clone()).fit()
    };
    for letter in letters {
        let own = letter.value.derivative(letter.of)?.times(&rate(&rates, letter.of)?)?;
        rates.push((letter.name, own));
    }
    let mut line = line.clone();
    for (place, held) in calls(&line, "integrate").iter().enumerate() {
        let [f, variable] = operands(held)[..] else { return unfit() };
        let name = Name::new(&format!("integral {place}"));
        let own = value(f)?.times(&rate(&rates, variable.as_name().fit()?)?)?;
        rates.push((name, own));
        line = replaced(&line, held, &name.written());
    }
    let (line, mut total) = (value(&line)?, Expr::zero());
    for (name, rate) in &rates {
        total = total.plus(&line.derivative(*name)?.times(rate)?)?;
    }
    letters.iter().rev().try_fold(total, |total, letter| letter.put_back(&total))
}

/// The formula as the normal form writes it.
pub fn tidy(tree: &Syntax) -> Result<Syntax> {
    Ok(value(tree)?.written())
}

/// Whether nothing in it is left to work out or to collect.
pub fn is_settled(tree: &Syntax) -> Result<bool> {
    Ok(tree.size() == 1 || are_reordered(tree, &tidy(tree)?))
}
