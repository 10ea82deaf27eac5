//! The search for a short form: rules are tried on every part, and a result is kept only if it is shorter.
//!
//! That the length falls is why the search ends, and why a second one changes nothing.

pub(super) mod logarithms;
mod powers;
pub(super) mod trigonometry;

use std::collections::HashMap;

use super::{Constant, Expr, Node, Steps};
use crate::budget::{self, Stop};
use crate::math::number::{Number, Rational};
use crate::math::{Error, Result};

/// A part is not multiplied out if that could give more terms than this.
const MOST_TERMS: f64 = 3_000.0;
/// Nor is it factored or put over one denominator with an exponent above this.
const HIGHEST_EXPONENT: f64 = 400.0;

/// Equal forms of an expression; none if the rule does not apply.
type Rule = fn(&Expr) -> Result<Vec<Expr>>;

const RULES: [(&str, Rule); 13] = [
    ("multiply out and collect", |e| Ok(vec![e.multiplied_out()?])),
    (
        "cancel common factors",
        |e| if has_denominator(e) { Ok(vec![e.cancel()?, e.together()?]) } else { Ok(Vec::new()) },
    ),
    ("factor", |e| Ok(vec![e.factor()?])),
    ("take powers out of the root", powers::out_of_root),
    ("make the denominator rational", powers::rationalised),
    ("cancel as a fraction in the root", powers::in_common_root),
    ("laws of exponents", powers::in_common_bases),
    ("(n + 1)! = (n + 1)*n!", powers::in_common_factorial),
    ("laws of logarithms", logarithms::forms),
    ("sin^2 + cos^2 = 1, with the other functions in sin and cos", trigonometry::by_pythagoras),
    ("formulas for sums and multiples of angles", trigonometry::by_angle_formulas),
    ("definitions of the functions", trigonometry::by_definitions),
    ("the constant is proved to be this fraction", powers::as_fraction),
];

fn has_denominator(expr: &Expr) -> bool {
    expr.any(&|part| matches!(part.node(), Node::Power(_, exponent) if exponent.looks_negative()))
}

fn digits(number: &Rational) -> usize {
    let length = |n: &crate::math::number::Integer| {
        if n.is_zero() { 1 } else { (n.log2() * std::f64::consts::LOG10_2 + 1e-9) as usize + 1 }
    };
    length(number.numerator()) + if number.is_integer() { 0 } else { 1 + length(number.denominator()) }
}

impl Expr {
    /// The shortest equal form that the rules reach. It is defined wherever this one is.
    pub fn simplify(&self) -> Result<Self> {
        self.simplify_in_steps(&mut Steps::off())
    }

    pub fn simplify_in_steps(&self, steps: &mut Steps) -> Result<Self> {
        let mut search = Search { known: HashMap::new(), applied: Vec::new() };
        let shortest = search.shortest(self)?;
        if steps.is_on() && shortest != *self {
            let mut line = self.clone();
            for (rule, before, after) in &search.applied {
                let next = line.replace(before, after)?;
                steps.rewrite(rule, &[], &line, &next);
                line = next;
            }
            steps.rewrite("collect", &[], &line, &shortest);
        }
        Ok(shortest)
    }

    /// A result as it is best shown: a constant multiplied out, and anything else simplified.
    pub(super) fn tidied(&self) -> Result<Self> {
        match self.as_number() {
            Some(_) => Ok(self.clone()),
            None if self.is_constant() && self.is_small() => self.simplify()?.multiplied_out(),
            None => self.simplify(),
        }
    }

    /// About the number of characters that it is written with. Roots of numbers count more in a denominator.
    pub(super) fn length(&self) -> usize {
        let bracketed = |part: &Self| part.length() + 2 * usize::from(matches!(part.node(), Node::Sum(_)));
        match self.node() {
            Node::Number(number) => match number.as_exact() {
                Some(z) if z.im.is_zero() => digits(&z.re),
                Some(z) => digits(&z.re) + digits(&z.im) + 1,
                None => 12,
            },
            Node::Constant(_) | Node::Symbol(_) => 1,
            Node::Sum(terms) => terms.iter().map(|term| term.length() + 1).sum::<usize>() - 1,
            Node::Product(_) => {
                let (coefficient, factors) = self.split_coefficient();
                let own = match coefficient.as_rational() {
                    Some(q) if q.numerator().abs().is_one() => digits(&q) - 1,
                    _ => Self::from(coefficient.clone()).length() + 1,
                };
                own + factors.iter().map(|factor| bracketed(factor) + 1).sum::<usize>() - 1
            }
            Node::Power(base, exponent) if base.is(Constant::E) => exponent.length() + 5,
            Node::Power(base, exponent) => match exponent.as_rational() {
                Some(q) if q.is_integer() => {
                    let is_surd = q.is_negative() && base.is_constant() && base.any(&powers::is_square_root);
                    bracketed(base)
                        + if q == (-1).into() { 1 } else { digits(&q) + 1 }
                        + if is_surd { base.length() + 8 } else { 0 }
                }
                Some(q) if q.abs() == Rational::HALF => base.length() + 6,
                _ => {
                    bracketed(base)
                        + exponent.length()
                        + if exponent.size() > 1 || exponent.as_number().is_some() { 3 } else { 1 }
                }
            },
            Node::Call(_, arguments) | Node::Apply(_, arguments) => {
                4 + arguments.iter().map(|a| a.length() + 1).sum::<usize>()
            }
        }
    }

    /// Bounds on the number of terms above and below the bar, once it is one fraction and multiplied out.
    fn term_counts(&self) -> (f64, f64) {
        let counts = self.children().map(Self::term_counts);
        match self.node() {
            Node::Sum(_) => counts.fold((0.0, 1.0), |(a, b), (c, d)| (a * d + b * c, b * d)),
            Node::Product(_) => counts.fold((1.0, 1.0), |(a, b), (c, d)| (a * c, b * d)),
            Node::Power(base, exponent) => {
                let ratio = exponent.split_coefficient().0.as_rational().map_or(Rational::ONE, |q| q.into_owned());
                let Some(n) = ratio.numerator().to::<i32>().map(f64::from).filter(|n| n.abs() <= HIGHEST_EXPONENT)
                else {
                    return (f64::INFINITY, 1.0);
                };
                let power =
                    |terms: f64| (1..=n.abs() as u32).map(|k| (terms - 1.0 + f64::from(k)) / f64::from(k)).product();
                let (above, below) = base.term_counts();
                if n < 0.0 { (power(below), power(above)) } else { (power(above), power(below)) }
            }
            _ => (1.0, 1.0),
        }
    }

    /// Whether multiplying out is cheap. With one kernel, its degree bounds the terms however they are grouped.
    pub(super) fn is_small(&self) -> bool {
        let (above, below) = self.term_counts();
        let is_rational = || !self.any(&|part| part.children().count() > 0 && part.degree_bound().is_none());
        above + below <= MOST_TERMS
            || is_rational()
                && self.degree_bound().is_some_and(|d| {
                    d <= HIGHEST_EXPONENT && (d + 1.0).powi(self.symbols().len() as i32) <= 20.0 * MOST_TERMS
                })
    }

    /// A bound on the degrees of the numerator and the denominator of a rational function.
    fn degree_bound(&self) -> Option<f64> {
        let mut degrees = self.children().map(Self::degree_bound);
        match self.node() {
            Node::Number(_) => Some(0.0),
            Node::Sum(_) if !has_denominator(self) => degrees.try_fold(0.0, |most, degree| Some(degree?.max(most))),
            Node::Sum(_) | Node::Product(_) => degrees.sum(),
            Node::Power(base, exponent) => {
                Some(base.degree_bound()? * f64::from(exponent.as_integer()?.to::<i32>()?).abs())
            }
            node => matches!(node, Node::Symbol(_)).then_some(1.0),
        }
    }
}

struct Search {
    known: HashMap<Expr, Expr>,
    applied: Vec<(&'static str, Expr, Expr)>,
}

impl Search {
    fn shortest(&mut self, expr: &Expr) -> Result<Expr> {
        budget::descend()?;
        if expr.children().next().is_none() || expr.is_isolated_root() || expr.infinite_sign().is_some() {
            return Ok(expr.clone());
        }
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        let start = self.applied.len();
        let inner = expr.map_children(|child| self.shortest(child))?;
        let mut best = if inner.length() < expr.length() { Some((None, inner.clone())) } else { None };
        // Shortening the parts can hide what the whole has in common, so the rules see it both ways.
        for source in [&inner].into_iter().chain((inner != *expr).then_some(expr)).filter(|source| source.is_small()) {
            for (name, rule) in RULES {
                for form in unless_hopeless(rule(source))? {
                    if form.length() < best.as_ref().map_or(expr, |best| &best.1).length() {
                        best = Some((Some((name, source)), form));
                    }
                }
            }
        }
        if best.as_ref().is_none_or(|best| best.0.is_some_and(|(_, source)| *source != inner)) {
            self.applied.truncate(start);
        }
        let shortest = match best {
            Some((rule, form)) => {
                self.applied.extend(rule.map(|(name, source)| (name, source.clone(), form.clone())));
                self.shortest(&form)?
            }
            None => expr.clone(),
        };
        self.known.insert(expr.clone(), shortest.clone());
        Ok(shortest)
    }
}

/// A rule that fails just gives no form.
fn unless_hopeless(forms: Result<Vec<Expr>>) -> Result<Vec<Expr>> {
    match forms {
        Err(Error::Stopped(Stop::Cancelled)) => forms,
        _ => Ok(forms.unwrap_or_default()),
    }
}

/// A rewritten expression, multiplied out and as one fraction, with and without factoring.
fn rational_forms(expr: &Expr) -> Result<Vec<Expr>> {
    if !expr.is_small() {
        return Ok(Vec::new());
    }
    let cancelled = expr.cancel()?;
    Ok(vec![expr.clone(), expr.multiplied_out()?, cancelled.factor()?, cancelled])
}

/// The distinct parts that pass a test, outside the arguments of functions and the exponents of powers.
pub(super) fn surface_parts(expr: &Expr, test: &impl Fn(&Expr) -> bool) -> Vec<Expr> {
    let mut found: Vec<Expr> = match expr.node() {
        _ if test(expr) => vec![expr.clone()],
        Node::Sum(parts) | Node::Product(parts) => parts.iter().flat_map(|part| surface_parts(part, test)).collect(),
        Node::Power(base, exponent) if exponent.as_integer().is_some() => surface_parts(base, test),
        _ => Vec::new(),
    };
    found.sort();
    found.dedup();
    found
}

/// Changes the parts that sums, products and whole powers are made of.
pub(super) fn map_surface(expr: &Expr, change: &impl Fn(&Expr) -> Result<Expr>) -> Result<Expr> {
    match expr.node() {
        Node::Sum(_) | Node::Product(_) => expr.map_children(|part| map_surface(part, change)),
        Node::Power(base, exponent) if exponent.as_integer().is_some() => map_surface(base, change)?.pow(exponent),
        _ => change(expr),
    }
}

/// The greatest rational of which all are whole multiples.
pub(super) fn common_measure<'a>(ratios: impl IntoIterator<Item = &'a Rational>) -> Result<Rational> {
    ratios.into_iter().try_fold(Rational::ZERO, |measure, q| {
        Rational::new(measure.numerator().gcd(q.numerator()), measure.denominator().lcm(q.denominator()))
    })
}

/// A term as its rational coefficient and the rest.
pub(super) fn split_rational(term: &Expr) -> Result<(Rational, Expr)> {
    let (coefficient, rest) = term.split_coefficient();
    match coefficient.as_rational() {
        Some(ratio) => Ok((ratio.into_owned(), Expr::from_parts(Number::ONE, rest)?)),
        None => Ok((Rational::ONE, term.clone())),
    }
}
