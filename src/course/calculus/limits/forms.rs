//! The indeterminate forms.

use super::*;
use crate::course::algebra::{self, expanding, fractions};

/// What is like `u` as that tends to 0.
const STANDARD: [&str; 6] = ["sin(u)", "tan(u)", "asin(u)", "atan(u)", "exp(u) - 1", "ln(1 + u)"];

impl Limit {
    /// The numerator and the denominator, and how the form is called, if both tend to 0 or both grow.
    fn quotient(&self, f: &Syntax) -> Result<(Syntax, Syntax, &'static str)> {
        let all = Factors::of(f);
        let (above, below) = match f.operands(Op::Divide) {
            Some((a, b)) => (a.clone(), b.clone()),
            None => (all.numerator(), all.denominator()),
        };
        let (a, b) = (self.of(&above)?, self.of(&below)?);
        need(a.is_zero() && b.is_zero() || a.infinite_sign().and(b.infinite_sign()).is_some())?;
        Ok((above, below, if a.is_zero() { "0/0" } else { "inf/inf" }))
    }

    pub(super) fn cancelled(&self, f: &Syntax) -> Result<Stages> {
        let (above, below, form) = self.quotient(f)?;
        need(!algebra::has_denominator(&above) && !algebra::has_denominator(&below))?;
        let mut inner = Working::new(&over(&above, &below))?;
        let mut stages = Stages::NONE;
        // Brackets are multiplied out only inside a sum, where something may drop out.
        for _ in 0..2 * MOST_ROUNDS {
            let is_open = |part: &Syntax| {
                is_sum(part) && (expanding::has_brackets(part) || is_settled(part) == Ok(false))
            };
            let own = innermost(&inner.line(), &|part| {
                if is_open(part) { expanding::next(part) } else { Ok(Stages::NONE) }
            })?;
            if own.is_empty() {
                break;
            }
            inner.follow(own.clone())?;
            stages = stages.and(own);
        }
        let mut last = fractions::cancelled(&inner.line())?;
        let is_shared = || {
            value(&above)
                .ok()?
                .over(&value(&below).ok()?)
                .ok()
                .filter(|it| it.size() < f.size() - 2)
        };
        if last.is_empty() && !is_settled(&inner.line())? && is_shared().is_some() {
            last = stage("cancel", tidy(&inner.line())?);
        }
        need(!last.is_empty())?;
        let mut stages = stages.and(last).inside(&|line| self.held(line));
        stages.0[0].rule = format!("the form is {form}; {}", stages.0[0].rule);
        Ok(stages)
    }

    pub(super) fn as_one_fraction(&self, f: &Syntax) -> Result<Stages> {
        let is_nested = |part: &Syntax| is_sum(part) && algebra::has_denominator(part);
        need(
            is_nested(f) || Factors::of(f).above.iter().chain(&Factors::of(f).below).any(is_nested),
        )?;
        let mut inner = Working::new(f)?;
        inner.exhaust(&algebra::next)?;
        need(
            !inner.is_empty() && !algebra::has_denominator(&Factors::of(&inner.line()).numerator()),
        )?;
        let mut stages =
            stage("write it as one fraction in lowest terms", self.held(&inner.line()));
        stages = stages.with(inner.parts());
        Ok(stages)
    }

    pub(super) fn by_conjugate(&self, f: &Syntax) -> Result<Stages> {
        let all = Factors::of(f);
        let is_open = |part: &&Syntax| {
            let grows = |term: &Syntax| self.of(term).is_ok_and(|it| it.infinite_sign().is_some());
            let signs: Vec<bool> = terms(part)
                .iter()
                .filter(|it| grows(it))
                .map(|it| self.of(it).is_ok_and(|it| it.looks_negative()))
                .collect();
            let is_undetermined = self.of(part).is_ok_and(|it| it.is_zero())
                || signs.contains(&true) && signs.contains(&false);
            is_undetermined && fractions::conjugate(part).is_ok()
        };
        let part = all.above.iter().chain(&all.below).find(is_open).fit()?;
        let (conjugate, squares) = fractions::conjugate(part)?;
        let with = |new: &[Syntax]| {
            let (mut own, mut other) = (all.above.clone(), all.below.clone());
            let is_below = !all.above.contains(part);
            if is_below {
                std::mem::swap(&mut own, &mut other);
            }
            own.retain(|it| it != part);
            own.extend_from_slice(new);
            other.push(conjugate.clone());
            let (above, below) = if is_below { (other, own) } else { (own, other) };
            Factors { is_negative: all.is_negative, above, below }.written()
        };
        let collected = with(&[value(&squares)?.expand()?.written()]);
        let mut stages = stage(
            said!("the form is indeterminate, so multiply above and below by the conjugate, {conjugate}", conjugate),
            with(&[part.clone(), conjugate.clone()]),
        )
        .then("(a + b)*(a - b) = a^2 - b^2", with(&[squares]))
        .then("collect like terms", collected.clone());
        // The conjugate itself is not to be factored.
        let mark = Tree::name(format!("({})", shown(&conjugate)).as_str());
        let marked = replaced(&collected, &conjugate, &mark);
        let mut cancelled = attempt(fractions::cancelled(&marked))?.unwrap_or_default();
        if cancelled.is_empty() {
            cancelled = stage("cancel", marked).tidied("cancel")?;
        }
        stages = stages.and(cancelled.inside(&|line| replaced(line, &mark, &conjugate)));
        Ok(stages.inside(&|line| self.held(line)))
    }

    /// The degree of a sum of powers of the variable and of roots of such sums.
    fn degree(&self, f: &Expr) -> Result<Rational> {
        let (base, n) = f.split_power();
        match (f.terms(), f.factors()) {
            _ if f.is_free_of(self.tending.x) => Ok(Rational::ZERO),
            _ if f.argument_of(Function::Sin).or(f.argument_of(Function::Cos)).is_some() => {
                Ok(Rational::ZERO)
            }
            _ if f.as_symbol().is_some() => Ok(Rational::ONE),
            (all @ [_, _, ..], _) => all
                .iter()
                .map(|it| self.degree(it))
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .max()
                .fit(),
            (_, all @ [_, _, ..]) => {
                all.iter().try_fold(Rational::ZERO, |sum, it| Ok(sum + self.degree(it)?))
            }
            _ => need(base != f).and_then(|()| Ok(self.degree(base)? * n.as_rational().fit()?)),
        }
    }

    /// Each term over a power of the variable, which goes under a root as its square.
    fn lowered(&self, f: &Syntax, degree: &Rational) -> Result<Syntax> {
        let x = self.tending.x;
        let own = value(f)?;
        let own = if calls(f, "sqrt").is_empty() { own.multiplied_out()? } else { own };
        let mut all = Vec::new();
        for term in addends(&own)? {
            let (constant, rest) = term.split_free(x)?;
            all.push(match rest.split_power() {
                (under, n) if n == Expr::ratio(1, 2) && under.terms().len() > 1 => {
                    let is_turned = self.tending.at.looks_negative()
                        && degree.as_integer().is_some_and(|it| !it.is_even());
                    let under = self.lowered(&under.written(), &(degree + degree))?;
                    scaled(
                        &if is_turned { constant.negated()? } else { constant },
                        &form!("sqrt(under)", under),
                    )
                }
                _ => tidy(&form!("term/x^degree", term, x, degree))?,
            });
        }
        Ok(sum(&all))
    }

    pub(super) fn by_highest_power(&self, f: &Syntax) -> Result<Stages> {
        need(self.tending.is_infinite())?;
        let x = self.tending.x;
        if is_sum(f)
            && let Some(all) = value(f)?.coefficients(x)?
            && all.len() > 2
        {
            let degree = Rational::from(all.len() as i64 - 1);
            let line = form!("x^degree*rest", x, degree, rest = self.lowered(f, &degree)?);
            return Ok(stage("take out the highest power", self.held(&line)));
        }
        let all = Factors::of(f);
        let (above, below) = (all.numerator(), all.denominator());
        let degree = self.degree(&value(&below)?)?;
        need(degree.sign().is_gt() && self.degree(&value(&above)?)?.sign().is_gt())?;
        // A difference of roots may stay bounded, and needs its conjugate first.
        let is_bounded = |part: &Syntax| self.of(part).is_ok_and(|it| it.infinite_sign().is_none());
        need(!is_bounded(&above) && !is_bounded(&below))?;

        let line = over(&self.lowered(&above, &degree)?, &self.lowered(&below, &degree)?);
        let power = calc!("x^degree", x, degree)?;
        let mut rule = said!(
            "the form is inf/inf, so divide above and below by {power}, the highest power below",
            power
        );
        if self.tending.at.looks_negative() && !calls(f, "sqrt").is_empty() {
            rule += &said!("; {x} is negative, so {x} = -sqrt({x}^2)", x);
        }
        Ok(stage(rule, self.held(&line)))
    }

    /// A quotient of sums of exponentials.
    pub(super) fn by_dominant_term(&self, f: &Syntax) -> Result<Stages> {
        let (above, below, form) = self.quotient(f)?;
        let x = self.tending.x;
        let all = [addends(&value(&above)?)?, addends(&value(&below)?)?];
        let is_exponential = |term: &Expr| {
            let is_it = |it: &Expr| {
                it.split_power().0.is_free_of(x)
                    && it
                        .split_power()
                        .1
                        .coefficients(x)
                        .is_ok_and(|it| it.is_some_and(|it| it.len() <= 2))
            };
            term.factors().iter().all(is_it)
        };
        need(form != "0/0" && all.iter().flatten().all(is_exponential))?;
        let is_largest = |term: &&Expr| {
            all[1].iter().all(|it| {
                self.of(&form!("it/term", it, term)).is_ok_and(|it| it.infinite_sign().is_none())
            })
        };
        let divisor = all[1].iter().find(is_largest).fit()?.split_free(x)?.1;
        let lowered = |terms: &[Expr]| {
            let each = |term: &Expr| {
                let (constant, rest) = term.over(&divisor)?.split_free(x)?;
                if rest.factors().len() == 1 {
                    return Ok(constant.times(&rest)?.written());
                }
                let ratio =
                    rest.substitute(x, &Expr::one())?.over(&rest.substitute(x, &Expr::zero())?)?;
                let constant = constant.times(&rest.substitute(x, &Expr::zero())?)?;
                Ok(if ratio.is_one() {
                    constant.written()
                } else {
                    scaled(&constant, &tidy(&form!("ratio^x", ratio, x))?)
                })
            };
            Ok::<_, Error>(sum(&terms.iter().map(each).collect::<Result<Vec<_>>>()?))
        };
        let rule = format!(
            "the form is {form}, so {}",
            said!("divide above and below by {divisor}, which grows fastest below", divisor)
        );
        Ok(stage(rule, self.held(&over(&lowered(&all[0])?, &lowered(&all[1])?))))
    }

    /// The standard limit that a factor is an instance of, with its `u`.
    fn standard(&self, factor: &Syntax) -> Option<(usize, Syntax)> {
        let own = value(factor).ok()?;
        let argument = factor.walk().find_map(|it| it.as_call()?.1.first())?;
        for u in [argument.clone(), tidy(&form!("argument - 1", argument)).ok()?] {
            let place =
                STANDARD.iter().position(|template| calc!(template, u).is_ok_and(|it| it == own));
            if let Some(place) = place.filter(|_| self.of(&u).is_ok_and(|it| it.is_zero())) {
                return Some((place, u));
            }
        }
        None
    }

    pub(super) fn by_standard_limits(&self, f: &Syntax) -> Result<Stages> {
        let all = Factors::of(f);
        let (mut rest, mut ratios, mut values, mut used) =
            (value(f)?, Vec::new(), Vec::new(), Vec::new());
        for (factors, is_below) in [(&all.above, false), (&all.below, true)] {
            for factor in factors {
                let (base, n) = factor
                    .operands(Op::Power)
                    .map_or((factor, 1.written()), |(base, n)| (base, n.clone()));
                let Some((place, u)) = self.standard(base).filter(|_| whole(&n).is_some()) else {
                    continue;
                };
                let ratio =
                    if is_below { form!("u/base", u, base) } else { form!("base/u", u, base) };
                rest = rest.over(&value(&raised(&ratio, &n))?)?;
                ratios.push(raised(&ratio, &n));
                values.push(1.written());
                let fact = said!("{ratio} -> 1", ratio = form!("a/u", a = form!(STANDARD[place])));
                used.extend((!used.contains(&fact)).then_some(fact));
            }
        }
        need(!ratios.is_empty() && self.of(&rest.written())?.infinite_sign().is_none())?;
        // What is left must be plainer than the question was.
        let is_rational = rest
            .as_fraction()
            .is_ok_and(|(a, b)| [a, b].iter().all(|it| is_polynomial(it, self.tending.x)));
        need(is_rational || self.quotient(&rest.written()).is_err())?;
        let is_constant = rest.is_free_of(self.tending.x);
        let with = |factors: &[Syntax], rest: Syntax| {
            let last = (!is_one(&rest)).then_some(rest);
            Tree::chain(Op::Times, factors.iter().cloned().chain(last)).fit()
        };
        let last = if is_constant { rest.written() } else { self.held(&rest) };
        Ok(stage(
            "bring out the quotients whose limits are known",
            self.held(&with(&ratios, rest.written())?),
        )
        .then(
            format!(
                "standard limit{}: {} as u -> 0",
                if used.len() > 1 { "s" } else { "" },
                listed(used)
            ),
            with(&values, last)?,
        ))
    }

    pub(super) fn of_power(&self, f: &Syntax) -> Result<Stages> {
        let (base, n) = f.operands(Op::Power).filter(|it| has(it.1, self.tending.x)).fit()?;
        let b = self.of(base)?;
        let form = format!("{}^{}", shown(&b.written()), if b.is_one() { "inf" } else { "0" });
        if b.is_one() {
            let u = calc!("base - 1", base)?;
            let u = shortest(u.clone(), u.cancel()?);
            let exponent = calc!("u*n", u, n)?;
            let one_plus = sum(&[1.written(), u.written()]);
            let rule = format!(
                "the form is {form}, so {}",
                said!("write it with (1 + u)^(1/u), for u = {u}", u)
            );
            return Ok(stage(
                rule,
                self.held(&raised(
                    &form!("p^r", p = one_plus, r = u.recip()?),
                    &exponent.written(),
                )),
            )
            .then(
                "standard limit: (1 + u)^(1/u) -> e as u -> 0",
                form!(
                    "exp(a)",
                    a = if exponent.is_free_of(self.tending.x) {
                        exponent.written()
                    } else {
                        self.held(&exponent)
                    }
                ),
            ));
        }
        let exponent = calc!("n*ln(base)", n, base)?;
        Ok(stage(
            format!("the form is {form}, so write the power with exp and ln"),
            self.held(&form!("exp(exponent)", exponent)),
        )
        .then("exp is continuous", form!("exp(a)", a = self.held(&exponent))))
    }

    /// A product of the form 0*inf as a quotient. A logarithm stays above, and an exponential goes below.
    fn as_quotient(&self, f: &Syntax) -> Result<Syntax> {
        let all = Factors::of(f);
        let x = self.tending.x;
        let has_call = |words: &[&str]| {
            let is_it = |it: &Syntax| words.iter().any(|word| !calls(it, word).is_empty());
            all.above.iter().find(|it| is_it(it)).cloned()
        };
        let moved = match (has_call(&["exp"]), has_call(&["ln", "log"])) {
            (Some(exponential), _) if self.of(&exponential)?.is_zero() => exponential,
            (_, kept) => {
                let is_moved = |it: &&Syntax| has(it, x) && Some(*it) != kept.as_ref();
                all.above.iter().filter(is_moved).min_by_key(|it| it.size()).fit()?.clone()
            }
        };
        Ok(form!("a/b", a = calc!("f/moved", f, moved)?, b = calc!("1/moved", moved)?))
    }

    pub(super) fn by_hopital(&self, f: &Syntax) -> Result<Stages> {
        let (mut stages, x) = (Stages::NONE, self.tending.x);
        let (above, below, form) = match attempt(self.quotient(f))? {
            Some(found) => found,
            None => {
                let limits: Vec<Expr> =
                    Factors::of(f).above.iter().filter_map(|it| self.of(it).ok()).collect();
                need(limits.iter().any(|it| it.is_zero() || it.infinite_sign().is_some()))?;
                let line = self.as_quotient(f)?;
                stages = stage("the form is 0*inf, so write it as a quotient", self.held(&line));
                self.quotient(&line)?
            }
        };
        let (p, q) = (value(&above)?.derivative(x)?, value(&below)?.derivative(x)?);
        let line = if q.is_one() { p.written() } else { form!("p/q", p, q) };
        need(
            !value(&line)?.any(&Expr::is_held)
                && calls(f, "fact").is_empty()
                && f.walk().all(|it| it.op() != Some(Op::Factorial)),
        )?;
        self.of(&line)?;
        let condition = if form == "0/0" { "both tend to 0" } else { "both grow without bound" };
        let rule = format!(
            "l'Hôpital's rule: the form is {form}, as numerator and denominator {condition}, so differentiate each"
        );
        stages = stages.then(rule, self.held(&line));
        // Tidying must not move a factor to the other side of the bar, as it would an exponential.
        let is_nested =
            algebra::has_denominator(&p.written()) || algebra::has_denominator(&q.written());
        if is_nested {
            let tidied = value(&line)?;
            stages = stages.then("tidy", self.held(&shortest(tidied.clone(), tidied.cancel()?)));
        }
        Ok(stages)
    }
}
