//! The search for a proof of a sign. Each method can only strike signs out, so they may come in any order.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use super::{Facts, breaks, cells, generic, linear, ranges, samples};
use crate::math::expr::Relation::{AtLeast, AtMost};
use crate::math::expr::functions::Course;
use crate::math::expr::{ByForm, Condition, Expr, Function, Node, Oracle, Signs};
use crate::math::number::Rational;
use crate::math::{Name, Result};

/// The work for one question, in nodes looked at. It counts steps and not time, so that a verdict
/// is the same on every machine.
const EFFORT: usize = 2_500;
/// A method may ask questions that lead to further methods, this many times over.
const DEEPEST: usize = 4;
/// Only structure is tried on a formula with more nodes.
const LARGEST: usize = 160;

thread_local! {
    static SPENT: Cell<usize> = const { Cell::new(0) };
}

/// The answer to some questions, and the steps that the judge took for it.
pub fn metered<T>(questions: impl FnOnce() -> T) -> (T, usize) {
    let before = SPENT.get();
    (questions(), SPENT.get().wrapping_sub(before))
}

pub struct Judge {
    pub facts: Facts,
    effort: Rc<Cell<usize>>,
    depth: Cell<usize>,
    known: RefCell<HashMap<Expr, Signs>>,
}

type Method = fn(&Judge, &Expr) -> Result<Signs>;

/// The cheap ones first.
const METHODS: [Method; 9] = [
    linear::signs,
    cells::signs,
    ranges::signs,
    Judge::by_factors,
    Judge::by_branches,
    Judge::by_root,
    Judge::by_discriminant,
    Judge::by_rising_function,
    Judge::by_slope,
];

impl Oracle for Judge {
    fn signs(&self, value: &Expr) -> Signs {
        let mut signs = ByForm.signs(value);
        if signs.is_settled() || value.is_constant() {
            return signs;
        }
        if let Some(&known) = self.known.borrow().get(value) {
            return known;
        }
        // A question that leads back to itself gets no further.
        self.known.borrow_mut().insert(value.clone(), signs);
        signs = signs & value.signs_by_parts(self) & self.stated(value);
        let is_worthwhile = !self.facts.is_empty() || matches!(value.node(), Node::Sum(_));
        if signs.is_within(Signs::REAL)
            && is_worthwhile
            && value.size() <= LARGEST
            && self.depth.get() < DEEPEST
        {
            self.known.borrow_mut().insert(value.clone(), signs);
            self.depth.set(self.depth.get() + 1);
            for (place, method) in METHODS.into_iter().enumerate() {
                // Of a value with both signs only 0 can be struck out, which few methods ever do.
                let is_in_vain = || {
                    place == if self.depth.get() == 1 { 5 } else { 1 }
                        && samples::show_both_signs(&self.facts, value)
                };
                if signs.is_settled() || is_in_vain() || !self.spend(value.size()) {
                    break;
                }
                signs = signs & method(self, value).unwrap_or(Signs::ANY);
            }
            self.depth.set(self.depth.get() - 1);
        }
        self.known.borrow_mut().insert(value.clone(), signs);
        signs
    }

    fn is_whole(&self, value: &Expr) -> bool {
        self.facts.states_whole(value) || value.is_whole_by_parts(self)
    }
}

impl Judge {
    pub fn new(facts: &Facts) -> Self {
        Self {
            facts: facts.clone(),
            effort: Rc::new(EFFORT.into()),
            depth: 0.into(),
            known: RefCell::default(),
        }
    }

    /// A judge with one more fact, which draws on the same effort.
    fn supposing(&self, condition: Condition) -> Self {
        Self {
            facts: self.facts.given([condition]),
            effort: self.effort.clone(),
            depth: self.depth.clone(),
            known: RefCell::default(),
        }
    }

    pub fn spend(&self, steps: usize) -> bool {
        SPENT.set(SPENT.get().wrapping_add(steps));
        self.effort.set(self.effort.get().saturating_sub(steps));
        self.effort.get() > 0 && crate::budget::descend().is_ok()
    }

    /// Asks for signs only where realness depends on them.
    pub fn is_real(&self, value: &Expr) -> bool {
        ByForm.is(value, Signs::REAL)
            || match value.node() {
                Node::Sum(parts) | Node::Product(parts) if !value.is_constant() => {
                    parts.iter().all(|part| self.is_real(part))
                }
                Node::Power(base, exponent)
                    if exponent.as_integer().is_some() && !value.is_constant() =>
                {
                    self.is_real(base)
                }
                _ => (value.signs_by_parts(self) & self.stated(value)).is_within(Signs::REAL),
            }
    }

    fn stated(&self, value: &Expr) -> Signs {
        let own = self.facts.conditions().iter().filter(|condition| condition.0 == *value);
        own.fold(Signs::ANY, |all, condition| all & condition.1.signs())
    }

    /// Whether it is zero wherever it is defined: by exact algebra, in each of its cases.
    pub fn vanishes(&self, value: &Expr) -> bool {
        let attempt = || -> Result<bool> {
            if value.is_constant() {
                return Ok(self.signs(value) == Signs::ZERO);
            }
            if generic::is_nonzero_at_a_point(&self.facts, value) {
                return Ok(false);
            }
            let value = self.evaluate(value)?;
            if let Node::Product(factors) = value.node() {
                return Ok(factors.iter().any(|factor| self.vanishes(factor)));
            }
            if value.vanishes_identically(self)? {
                return Ok(true);
            }
            let Some(cases) = self.cases(&value)? else { return Ok(false) };
            Ok(cases.iter().all(|(judge, case)| {
                self.spend(case.size()) && (case.is_zero() || judge.vanishes(case))
            }))
        };
        attempt().unwrap_or(false)
    }

    /// The formula in each case of its first piecewise part that the facts leave possible.
    pub fn cases(&self, value: &Expr) -> Result<Option<Vec<(Self, Expr)>>> {
        let Some(part) = value.first_piecewise(&|part| !part.is_constant()) else {
            return Ok(None);
        };
        let mut cases = Vec::new();
        for (condition, branch) in part.branches()?.unwrap_or_default() {
            if !self.is_real(&condition.0) {
                return Ok(None);
            }
            if self.signs(&condition.0).meets(condition.1.signs()) {
                let mut case = value.replace(part, &branch)?;
                if let Some((x, root)) = only_point(&condition)? {
                    case = case.substitute(x, &root)?;
                }
                cases.push((self.supposing(condition), case));
            }
        }
        Ok(Some(cases))
    }

    fn by_branches(&self, value: &Expr) -> Result<Signs> {
        let Some(cases) = self.cases(value)? else { return Ok(Signs::ANY) };
        Ok(cases.iter().fold(Signs::NONE, |all, (judge, case)| all | judge.signs(case)))
    }

    /// By the signs of its factors, and of the facts that have the same factors an odd number of times.
    fn by_factors(&self, value: &Expr) -> Result<Signs> {
        if !is_worth_factoring(value) {
            return Ok(Signs::ANY);
        }
        let factored = factors_of(value)?;
        let mut signs = if factored == *value { Signs::ANY } else { factored.signs_by_parts(self) };
        for Condition(fact, relation) in self.facts.conditions() {
            if signs.is_settled()
                || !relation.is_order() && *relation != crate::math::expr::Relation::Unequal
            {
                continue;
            }
            if !is_worth_factoring(fact)
                || !fact.symbols().is_subset(&value.symbols())
                || fact.as_symbol().is_some()
                || !self.spend(fact.size())
            {
                continue;
            }
            // `value = fact*rest` where the fact is not 0, and where it is, one of its factors is.
            let own = factors_of(fact)?;
            let shares = own.factors().iter().any(|part| {
                !part.is_constant()
                    && factored
                        .factors()
                        .iter()
                        .any(|other| other.split_power().0 == part.split_power().0)
            });
            if shares {
                let rest = factored.over(&own)?.signs_by_parts(self);
                let divides = |part: &Expr| {
                    part.is_constant()
                        || part.split_power().1.looks_negative()
                        || factored
                            .factors()
                            .iter()
                            .any(|other| other.split_power().0 == part.split_power().0)
                };
                if !relation.signs().meets(Signs::ZERO) || own.factors().iter().all(divides) {
                    signs = signs
                        & (relation.signs().times(rest)
                            | Signs::ZERO.when(relation.signs().meets(Signs::ZERO)));
                }
            }
        }
        Ok(signs)
    }

    /// `a + b√c` has the sign of the term whose square is the greater.
    fn by_root(&self, value: &Expr) -> Result<Signs> {
        let is_root = |factor: &&Expr| {
            !factor.is_constant() && factor.split_power().1.as_rational() == Some(Rational::HALF)
        };
        let roots = value.terms().iter().flat_map(Expr::factors).filter(is_root);
        let Some(root) = roots.max_by_key(|root| root.size()).filter(|_| value.terms().len() > 1)
        else {
            return Ok(Signs::ANY);
        };
        let (rooted, plain): (Vec<Expr>, Vec<Expr>) =
            value.terms().iter().cloned().partition(|term| term.factors().contains(root));
        let (plain, rooted) = (Expr::sum(plain)?, Expr::sum(rooted)?);
        let gap = plain.square()?.minus(&rooted.square()?)?;
        if !gap.is_modest() || !self.is_real(&plain) || !self.is_real(&rooted) {
            return Ok(Signs::ANY);
        }
        let (a, b) = (self.signs(&plain), self.signs(&rooted));
        Ok(self.signs(&gap.multiplied_out()?).map(|gap| match gap {
            Signs::POSITIVE => a.without(Signs::ZERO),
            Signs::NEGATIVE => b.without(Signs::ZERO),
            _ => Signs::ZERO | a & b,
        }))
    }

    /// A quadratic without real roots has the sign of its leading coefficient.
    fn by_discriminant(&self, value: &Expr) -> Result<Signs> {
        for x in
            value.symbols().into_iter().filter(|_| value.terms().len() > 1 && value.is_modest())
        {
            if let Some([c, b, a]) = value.coefficients(x)?.as_deref()
                && [a, b, c].iter().all(|part| self.is_real(part))
            {
                let discriminant =
                    b.square()?.minus(&a.times(c)?.scaled(&4.into())?)?.multiplied_out()?;
                match (self.signs(&discriminant), self.signs(a)) {
                    (Signs::NEGATIVE, leading) => return Ok(leading.without(Signs::ZERO)),
                    (Signs::ZERO | Signs::NONPOSITIVE, leading) if !leading.meets(Signs::ZERO) => {
                        return Ok(leading | Signs::ZERO);
                    }
                    _ => {}
                }
            }
        }
        Ok(Signs::ANY)
    }

    /// `g(u) - g(v)` has the sign of `u - v` if `g` rises, and `g(u) - c` that of `u - g⁻¹(c)`.
    fn by_rising_function(&self, value: &Expr) -> Result<Signs> {
        let [first, second] = value.terms() else { return Ok(Signs::ANY) };
        let (other, term) = if second.is_constant() { (second, first) } else { (first, second) };
        let (scale, [part]) = term.split_coefficient() else { return Ok(Signs::ANY) };
        let (Some(sign), level) = (scale.sign(), other.scaled(&scale.recip()?.negated())?) else {
            return Ok(Signs::ANY);
        };
        let gap = match (part.node(), level.node()) {
            (Node::Call(f, u), Node::Call(g, v))
                if f == g && self.is_real(&u[0]) && self.is_real(&v[0]) =>
            {
                match f.record().course {
                    Course::Rising => self.gap(&u[0], &v[0]),
                    Course::Falling => self.gap(&v[0], &u[0]),
                    Course::Other => Signs::ANY,
                }
            }
            (Node::Call(Function::Ln, u), _) => self.gap(&u[0], &level.exp()?),
            (Node::Power(base, u), _)
                if self.gap(base, &Expr::one()) == Signs::POSITIVE
                    && self.is(&level, Signs::POSITIVE)
                    && self.is_real(u)
                    && !u.is_constant() =>
            {
                self.gap(&u.times(&Function::Ln.of(base)?)?, &Function::Ln.of(&level)?)
            }
            (Node::Power(u, power), _)
                if self.is(power, Signs::POSITIVE)
                    && power.is_constant()
                    && self.is(u, Signs::NONNEGATIVE)
                    && self.is(&level, Signs::NONNEGATIVE) =>
            {
                self.gap(u, &level.pow(&power.recip()?)?)
            }
            _ => Signs::ANY,
        };
        Ok(gap.times(Signs::of(sign)))
    }

    /// A formula that only rises or only falls from a bound of its variable on is judged by its value there.
    fn by_slope(&self, value: &Expr) -> Result<Signs> {
        let mut signs = Signs::ANY;
        for x in value.symbols().into_iter().filter(|_| value.as_symbol().is_none()) {
            let bounds = linear::bounds(&self.facts, x)?;
            for (end, relation) in &bounds {
                let Some(start) =
                    crate::math::attempt(value.substitute(x, end))?.map(|start| self.signs(&start))
                else {
                    continue;
                };
                if start.meets(Signs::NONREAL)
                    || Signs::SIGNED.is_within(start)
                    || !self.spend(4 * value.size())
                {
                    continue;
                }
                // The way from the bound to a point of the range must meet no break, whatever else is known of the point.
                let side = |(end, relation): &(Expr, _)| {
                    Ok(Condition(Expr::symbol(x).minus(end)?, *relation))
                };
                let is_lower = relation.allows(std::cmp::Ordering::Greater);
                let far = bounds
                    .iter()
                    .filter(|bound| bound.1.allows(std::cmp::Ordering::Greater) != is_lower)
                    .map(side)
                    .collect::<Result<Vec<_>>>()?;
                let way = self.facts.without(x).given(far);
                let gap = Expr::symbol(x).minus(end)?;
                let on = |relation| Self {
                    facts: way.given([Condition(gap.clone(), relation)]),
                    effort: self.effort.clone(),
                    depth: self.depth.clone(),
                    known: RefCell::default(),
                };
                let closed = on(if is_lower { AtLeast } else { AtMost });
                if !closed.is_real(value) || !breaks::are_mild_for(&closed, value, x) {
                    continue;
                }
                let open = on(if is_lower { AtMost.opposite() } else { AtLeast.opposite() });
                let slope = open.signs(&value.derivative(x)?);
                if slope.is_within(Signs::NONNEGATIVE) || slope.is_within(Signs::NONPOSITIVE) {
                    signs = signs
                        & (start.plus(slope.times(relation.signs()))
                            | start.when(relation.signs().meets(Signs::ZERO)));
                }
            }
        }
        Ok(signs)
    }
}

fn is_worth_factoring(value: &Expr) -> bool {
    const HIGHEST_DEGREE: u64 = 24;
    value.size() <= LARGEST
        && value.is_modest()
        && crate::math::expr::size::degree(value) <= HIGHEST_DEGREE
}

/// The variable and its value, if the condition is a linear equation that fixes it.
fn only_point(Condition(value, relation): &Condition) -> Result<Option<(Name, Expr)>> {
    for x in
        value.symbols().into_iter().filter(|_| relation.signs() == Signs::ZERO && value.is_modest())
    {
        if let Some([b, a]) = value.coefficients(x)?.as_deref()
            && a.as_rational().is_some()
        {
            return Ok(Some((x, b.over(a)?.negated()?)));
        }
    }
    Ok(None)
}

/// The same few formulas come up in the questions of one problem, under one set of facts after another.
fn factors_of(value: &Expr) -> Result<Expr> {
    const MOST_REMEMBERED: usize = 512;
    thread_local! {
        static KNOWN: RefCell<HashMap<Expr, Expr>> = RefCell::default();
    }
    if let Some(known) = KNOWN.with_borrow(|known| known.get(value).cloned()) {
        return Ok(known);
    }
    let factored = value.factor()?;
    crate::budget::poll()?;
    KNOWN.with_borrow_mut(|known| {
        if known.len() == MOST_REMEMBERED {
            known.clear();
        }
        known.insert(value.clone(), factored.clone());
    });
    Ok(factored)
}
