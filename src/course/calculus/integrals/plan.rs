//! Which method an integral gets: the first, in a textbook's order, whose own integrals can be done too.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::course::algebra::partial::partial_fractions;

/// The most integrals that are looked at, and the most inside one another.
const MOST_PLANNED: usize = 120;
const DEEPEST: usize = 16;
const MOST_SUBSTITUTIONS: usize = 3;

#[derive(Clone)]
pub struct Move {
    pub stages: Stages,
    /// The new variable, if it is a substitution.
    pub letter: Option<Abbreviation>,
    /// Whether it only splits a sum or takes out a constant.
    pub is_linear: bool,
}

impl From<Stages> for Move {
    fn from(stages: Stages) -> Self {
        Self { stages, letter: None, is_linear: false }
    }
}

type Method<'a> = &'a dyn Fn() -> Result<Vec<Move>>;

pub struct Planner {
    /// `None` for an integral that cannot be done, or that is being planned.
    moves: BTreeMap<(Expr, Name), Option<Move>>,
    /// The question without its constant factor. Its substitution is shown in full, even a linear one.
    main: Expr,
    /// The symbols of the question, and the variables of the substitutions on the way here.
    taken: BTreeSet<Name>,
    depth: usize,
}

impl Planner {
    pub fn new(f: &Expr, x: Name) -> Result<Self> {
        let taken = f.symbols().into_iter().chain([x]).collect();
        Ok(Self { moves: BTreeMap::new(), main: f.split_free(x)?.1, taken, depth: 0 })
    }

    pub fn plan(&mut self, f: &Expr, x: Name) -> Result<Option<Move>> {
        budget::descend()?;
        let key = (f.clone(), x);
        if let Some(known) = self.moves.get(&key) {
            return Ok(known.clone());
        }
        let substitutions =
            self.taken.len() - self.main.symbols().len().max(1).min(self.taken.len());
        if substitutions > MOST_SUBSTITUTIONS
            || self.moves.len() > MOST_PLANNED
            || self.depth > DEEPEST
            || f.size() > LARGEST
        {
            return Ok(None);
        }
        self.moves.insert(key.clone(), None);
        let is_new = self.taken.insert(x);
        self.depth += 1;
        let found = self.choose(f, x)?;
        self.depth -= 1;
        if is_new {
            self.taken.remove(&x);
        }
        self.moves.insert(key, found.clone());
        Ok(found)
    }

    fn choose(&mut self, f: &Expr, x: Name) -> Result<Option<Move>> {
        let is_taken = |name| self.taken.contains(&name);
        let (u, t) = (letter("u w z s r", &is_taken), letter("t s r", &is_taken));
        let names = if ["u", "v"].into_iter().any(|it| is_taken(it.into())) {
            ["f", "g"]
        } else {
            ["u", "v"]
        };
        let (is_main, is_first) = (*f == self.main, !self.main.is_free_of(x));
        let one = |stages: Result<Stages>| Ok(vec![stages?.into()]);
        let methods: [Method; 17] = [
            &|| substitution::without_constant(f, x, u),
            &|| linear(f, x),
            &|| one(standard::listed(f, x)),
            &|| one(need(!is_main).and_then(|()| standard::of_linear(f, x, u))),
            &|| substitution::direct(f, x, u),
            &|| one(multiplied_out(f, x)),
            &|| one(fractions(f, x)),
            &|| one(standard::quadratic(f, x, u)),
            &|| one(over_quartic(f, x)),
            &|| waves::moves(f, x, u),
            &|| one(parts::circular(f, x, names)),
            &|| one(parts::once(f, x, names)),
            &|| substitution::centred(f, x, u),
            &|| substitution::inverted(f, x, u, is_first),
            &|| substitution::by_triangle(f, x, t),
            &|| one(rewritten(f, x)),
            &|| waves::by_half_angle(f, x, u),
        ];
        for method in methods {
            for step in attempt(method())?.unwrap_or_default() {
                if self.leads_on(&step)? {
                    return Ok(Some(step));
                }
            }
        }
        Ok(None)
    }

    fn leads_on(&mut self, step: &Move) -> Result<bool> {
        let Some(end) = step.stages.end() else { return Ok(false) };
        for integral in calls(end, "integrate") {
            let (f, x) = opened(&integral)?;
            if self.plan(&f, x)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn linear(f: &Expr, x: Name) -> Result<Vec<Move>> {
    need(!f.is_free_of(x))?;
    let mut all = Vec::new();
    for term in addends(f)? {
        let (constant, rest) = term.split_free(x)?;
        all.push(match term.is_free_of(x) {
            true => signed(
                term.looks_negative(),
                held(&if term.looks_negative() { term.negated()? } else { term }, x),
            ),
            false => scaled(&constant, &held(&rest, x)),
        });
    }
    need(all.len() > 1 || !f.split_free(x)?.0.is_one())?;
    let rule = if all.len() > 1 {
        "integrate term by term, with constant factors in front"
    } else {
        "a constant factor goes in front"
    };
    Ok(vec![Move { is_linear: true, ..stage(rule, sum(&all)).into() }])
}

/// A product of sums, over one term at most.
fn multiplied_out(f: &Expr, x: Name) -> Result<Stages> {
    let is_awkward = |factor: &Expr| {
        let (base, n) = factor.split_power();
        base.terms().len() > 1 && !n.as_integer().is_some_and(|n| n.is_positive() && n.bits() <= 2)
    };
    let is_sum = |factor: &Expr| factor.split_power().0.terms().len() > 1;
    // A polynomial times a sine or an exponential goes by parts as it is.
    let others = Expr::product(f.factors().iter().filter(|it| !is_polynomial(it, x)).cloned())?;
    let is_for_parts =
        !others.factors().iter().any(is_sum) && others.any(&|it| parts::is_transcendental(it, x));
    need(!f.factors().iter().any(is_awkward) && !is_for_parts)?;
    let expanded = f.multiplied_out()?;
    need(expanded.terms().len() > 1)?;
    let has_bar = f.factors().iter().any(|factor| factor.split_power().1.looks_negative());
    if !has_bar {
        return Ok(stage("multiply out", held(&expanded, x)));
    }
    let all = Factors::of(&f.written());
    let above = value(&all.numerator())?.multiplied_out()?.written();
    Ok(stage("multiply out the numerator", held(&over(&above, &all.denominator()), x))
        .then("divide each term of the numerator", held(&expanded, x)))
}

fn fractions(f: &Expr, x: Name) -> Result<Stages> {
    let (above, below) = f.as_fraction()?;
    if f.any(&|it| it.split_power().1.looks_negative())
        && is_polynomial(&below, x)
        && is_polynomial(&above, x)
    {
        let lowest = over(&above.written(), &below.written());
        let cancelled = attempt(algebra::fractions::cancelled(&f.written()))?.unwrap_or_default();
        let stages =
            if cancelled.is_empty() { partial_fractions(&value(&lowest)?, x)? } else { cancelled };
        return Ok(stages.inside(&|line| held(line, x)));
    }
    unfit()
}

/// `(p*x^2 + q)/(x^4 + b*x^2 + c)`, whose denominator splits only over the reals.
fn over_quartic(f: &Expr, x: Name) -> Result<Stages> {
    let (above, below) = f.as_fraction()?;
    let (mut top, bottom) = (above.coefficients(x)?.fit()?, below.coefficients(x)?.fit()?);
    let [c, odd, b, other, leading] = &bottom[..] else { return unfit() };
    need(top.len() <= 3 && leading.is_one() && c.is_proved_positive())?;
    top.resize(3, Expr::zero());
    need([odd, other, &top[1]].into_iter().all(Expr::is_zero))?;
    let (p, q, r) = (&top[2], &top[0], c.sqrt()?);
    let excess = calc!("2*r - b", r, b)?;
    need(excess.is_proved_positive())?;
    let s = excess.sqrt()?;
    let (first, second) = (calc!("x^2 + s*x + r", x, s, r)?, calc!("x^2 - s*x + r", x, s, r)?);
    let (big, small) = (calc!("(q/r - p)/(2*s)", p, q, r, s)?, calc!("q/(2*r)", q, r)?);
    let fraction = |sign: i64, below: &Expr| {
        Ok::<_, Error>(over(
            &calc!("sign*big*x + small", sign, big, x, small)?.written(),
            &below.written(),
        ))
    };
    let squares = form!("(x^2 + r)^2 - a", x, r, a = calc!("excess*x^2", excess, x)?);
    let ansatz = form!("f = (A*x + B)/first + (-A*x + B)/second", f, x, first, second);
    let working = vec![
        sentence("The function is even, so its two fractions mirror each other:"),
        Part::Picture(object(&ansatz)),
        sentence(said!(
            "Multiplying by the denominator gives {above} = {all}, so B = {small} and A = {big}.",
            above,
            small,
            big,
            all = form!("(2*B - a*A)*x^2 + b*B", x, a = calc!("2*s", s)?, b = calc!("2*r", r)?)
        )),
    ];
    need(check::symbols(&f.written())? == [x] && !["A", "B"].contains(&x.as_str()))?;
    Ok(stage("complete the square in the denominator", over(&above.written(), &squares))
        .then(
            "difference of two squares",
            over(&above.written(), &form!("first*second", first, second)),
        )
        .then("partial fractions", sum(&[fraction(1, &first)?, fraction(-1, &second)?]))
        .with(working)
        .inside(&|line| held(line, x)))
}

/// As a last resort: an equal integrand that is shorter, or in exponentials, or multiplied out.
fn rewritten(f: &Expr, x: Name) -> Result<Stages> {
    let shorter = f.simplify()?;
    if shorter != *f && shorter.size() < f.size() {
        let working =
            attempt(algebra::simplify(&f.written(), &shorter.written()))?.unwrap_or_default();
        return Ok(stage("simplify the integrand", held(&shorter, x)).with(working));
    }
    let exponential = crate::math::simplify::trigonometry::in_exponentials(f)?;
    let rule = if exponential == *f { "multiply out" } else { "write it in exponentials" };
    let expanded = exponential.multiplied_out()?;
    need(expanded != *f).map(|()| stage(rule, held(&expanded, x)))
}
