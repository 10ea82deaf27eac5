//! The search for a short form: rules are tried on every part, and a result is kept only if it is shorter.
//!
//! That the length falls is why the search ends, and why a second one changes nothing.

pub mod conversions;
pub mod denest;
mod division;
pub mod exponents;
pub mod factorials;
pub mod logarithms;
mod powers;
pub mod rationalise;
mod size;
pub mod special;
pub mod trigonometry;

use std::collections::HashMap;

use crate::budget::{self, Stop};
use crate::math::Ordered;
use crate::math::decide::Facts;
use crate::math::expr::{Expr, Node, Steps};
use crate::math::number::{Number, Rational};
use crate::math::{Error, Result};

/// What a rule has rewritten is factored only up to this length.
const LONGEST_FACTORED: usize = 400;

/// Equal forms of an expression; none if the rule does not apply.
type Rule = fn(&Expr) -> Result<Vec<Expr>>;

const RULES: [(&str, Rule); 15] = [
    ("multiply out and collect", |e| Ok(vec![e.multiplied_out()?])),
    ("cancel common factors", |e| {
        if has_denominator(e) { Ok(vec![e.cancel()?, e.together()?]) } else { Ok(Vec::new()) }
    }),
    ("factor", |e| Ok(vec![e.factor()?])),
    ("take powers out of the root", powers::out_of_root),
    ("make the denominator rational", powers::rationalised),
    ("cancel as a fraction in the root", powers::in_common_root),
    ("laws of exponents", powers::in_common_bases),
    ("(n + 1)! = (n + 1)*n!", powers::in_common_factorial),
    ("abs(a*b) = abs(a)*abs(b)", powers::split_sizes),
    ("laws of logarithms", logarithms::forms),
    ("sin^2 + cos^2 = 1, with the other functions in sin and cos", trigonometry::by_pythagoras),
    ("formulas for sums and multiples of angles", trigonometry::by_angle_formulas),
    ("definitions of the functions", trigonometry::by_definitions),
    ("the constant is proved to be this fraction", powers::as_fraction),
    ("it is proved to be 0 in each case", |e| {
        Ok(if e.first_piecewise(&|_| true).is_some() && e.is_proved_zero()? {
            vec![Expr::zero()]
        } else {
            Vec::new()
        })
    }),
];

/// Words that tidy their results do without these, since scripts rely on the forms that they give.
const FURTHER_RULES: [(&str, Rule); 7] = [
    ("take what is not negative out of the root", out_of_roots),
    ("find a power under the root, or join roots", denest::forms),
    ("laws of exponents", exponents::forms),
    ("the whole number is even or odd", exponents::by_parity),
    ("the reflection or the duplication formula of gamma", factorials::forms),
    ("identities of special functions", special::forms),
    ("the inverse undoes the function, up to whole half turns", conversions::unwound),
];

fn has_denominator(expr: &Expr) -> bool {
    expr.any(&|part| matches!(part.node(), Node::Power(_, exponent) if exponent.looks_negative()))
}

impl Expr {
    /// The shortest equal form that the rules reach. It is defined wherever this one is.
    pub fn simplify(&self) -> Result<Self> {
        self.shortest(&[], &mut Steps::off())
    }

    /// The same with the further rules.
    pub fn simplify_fully(&self) -> Result<Self> {
        self.simplify_in_steps(&mut Steps::off())
    }

    pub fn simplify_in_steps(&self, steps: &mut Steps) -> Result<Self> {
        self.shortest(&FURTHER_RULES, steps)
    }

    fn shortest(&self, further: &'static [(&str, Rule)], steps: &mut Steps) -> Result<Self> {
        let mut search = Search { further, known: HashMap::new(), applied: Vec::new() };
        let start = Facts::in_force().evaluate(self)?;
        steps.rewrite("use what is known of the symbols", &[], self, &start);
        let shortest = search.shortest(&start)?;
        if steps.is_on() && shortest != start {
            let mut line = start;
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
    pub fn tidied(&self) -> Result<Self> {
        match self.as_number() {
            Some(_) => Ok(self.clone()),
            None if self.is_constant() && self.is_small() => self.simplify()?.multiplied_out(),
            None => self.simplify(),
        }
    }
}

/// `sqrt(x^2*y)` is `abs(x)*sqrt(y)`. The normal form keeps the first, which is also real at x = 0 for y < 0.
fn out_of_roots(expr: &Expr) -> Result<Vec<Expr>> {
    let split = |part: Expr| {
        let (base, exponent) = part.split_power();
        if base.factors().len() < 2 || exponent.as_rational().is_none_or(|it| it.is_integer()) {
            return Ok(part);
        }
        let (outside, inside): (Vec<Expr>, Vec<Expr>) =
            base.factors().iter().cloned().partition(Expr::is_proved_nonnegative);
        let roots = outside.into_iter().chain([Expr::product(inside)?]).map(|it| it.pow(&exponent));
        Expr::product(roots.collect::<Result<Vec<_>>>()?)
    };
    Ok(vec![expr.rewrite(&split)?])
}

struct Search {
    further: &'static [(&'static str, Rule)],
    known: HashMap<Expr, Expr>,
    applied: Vec<(&'static str, Expr, Expr)>,
}

impl Search {
    fn shortest(&mut self, expr: &Expr) -> Result<Expr> {
        budget::descend()?;
        if expr.children().next().is_none()
            || expr.is_isolated_root()
            || expr.infinite_sign().is_some()
        {
            return Ok(expr.clone());
        }
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        let start = self.applied.len();
        let inner = expr.map_children(|child| self.shortest(child))?;
        let mut best =
            if inner.length() < expr.length() { Some((None, inner.clone())) } else { None };
        // Shortening the parts can hide what the whole has in common, so the rules see it both ways.
        for source in [&inner]
            .into_iter()
            .chain((inner != *expr).then_some(expr))
            .filter(|source| source.is_small())
        {
            for &(name, rule) in RULES.iter().chain(self.further) {
                for form in unless_hopeless(rule(source))? {
                    let form =
                        unless_hopeless(Facts::in_force().evaluate(&form).map(|form| vec![form]))?
                            .pop()
                            .unwrap_or(form);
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
                self.applied
                    .extend(rule.map(|(name, source)| (name, source.clone(), form.clone())));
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
    let factored = if cancelled.length() <= LONGEST_FACTORED {
        cancelled.factor()?
    } else {
        cancelled.clone()
    };
    Ok(vec![expr.clone(), expr.multiplied_out()?, factored, cancelled])
}

/// The distinct parts that pass a test, outside the arguments of functions and the exponents of powers.
pub fn surface_parts(expr: &Expr, test: &impl Fn(&Expr) -> bool) -> Vec<Expr> {
    let mut found: Vec<Expr> = match expr.node() {
        _ if test(expr) => vec![expr.clone()],
        Node::Sum(parts) | Node::Product(parts) => {
            parts.iter().flat_map(|part| surface_parts(part, test)).collect()
        }
        Node::Power(base, exponent) if exponent.as_integer().is_some() => surface_parts(base, test),
        _ => Vec::new(),
    };
    found.order();
    found.dedup();
    found
}

/// Changes the parts that sums, products and whole powers are made of.
pub fn map_surface(expr: &Expr, change: &dyn Fn(&Expr) -> Result<Expr>) -> Result<Expr> {
    match expr.node() {
        Node::Sum(_) | Node::Product(_) => expr.map_children(|part| map_surface(part, change)),
        Node::Power(base, exponent) if exponent.as_integer().is_some() => {
            map_surface(base, change)?.pow(exponent)
        }
        _ => change(expr),
    }
}

/// The greatest rational of which all are whole multiples.
pub fn common_measure<'a>(ratios: impl IntoIterator<Item = &'a Rational>) -> Result<Rational> {
    ratios.into_iter().try_fold(Rational::ZERO, |measure, q| {
        Rational::new(
            measure.numerator().gcd(q.numerator()),
            measure.denominator().lcm(q.denominator()),
        )
    })
}

/// A term as its rational coefficient and the rest.
pub fn split_rational(term: &Expr) -> Result<(Rational, Expr)> {
    let (coefficient, rest) = term.split_coefficient();
    match coefficient.as_rational() {
        Some(ratio) => Ok((ratio.into_owned(), Expr::from_parts(Number::ONE, rest)?)),
        None => Ok((Rational::ONE, term.clone())),
    }
}
