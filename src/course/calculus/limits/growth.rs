//! Limits that are settled by which part grows fastest.

use super::*;
use crate::course::algebra::logarithms;

/// The working and the limit of a term of a sequence over the one before.
pub fn of_ratio(f: &Syntax, tending: &Tending) -> Result<(Vec<Part>, Expr)> {
    let n = tending.x;
    let quotient = form!("a/f", a = mapped(f, &|part| next(part, n)), f);
    let large = Facts::in_force().given([Condition(calc!("n - 1", n)?, Relation::Greater)]);
    // Factor by factor, so that nothing is multiplied out.
    let mut each = Vec::new();
    for factor in value(f)?.factors() {
        let ratio = factor.substitute(n, &calc!("n + 1", n)?)?.over(factor)?;
        let is_plain = factor.split_power().1.is_free_of(n) && !has_factorial(&factor.written());
        let is_tower =
            !factor.split_power().0.is_free_of(n) && !factor.split_power().1.is_free_of(n);
        each.push(if is_plain || is_tower {
            ratio
        } else {
            large.enforce(|| ratio.simplify()?.factor())?
        });
    }
    let (mut rest, mut powers) = (Expr::product(each)?, Vec::new());
    let all = rest.factors().to_vec();
    for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        let ((p, m), (q, k)) = (a.split_power(), b.split_power());
        if !m.is_free_of(n) && !m.looks_negative() && m.plus(&k)?.is_zero() {
            powers.push(form!("(p/q)^m", p, q, m));
            rest = rest.over(&a.times(b)?)?;
        }
    }
    let line = product(&[&[rest.written()][..], &powers[..]].concat());
    let found = tending.limit(&value(&line)?)?.fit()?;
    let mut working = Working::answered(&tending.held(&quotient), &found)?;
    let mut cancelled = Vec::new();
    for part in f.walk().filter(|it| it.op() == Some(Op::Factorial) && has(it, n)) {
        let later = mapped(part, &|part| next(part, n));
        let factor = large.enforce(|| calc!("later/part", later, part)?.simplify()?.factor())?;
        cancelled.push(sentence(said!(
            "{later} = {whole}.",
            later,
            whole = form!("factor*part", factor, part)
        )));
    }
    working
        .follow(stage("cancel what the two terms share", tending.held(&line)).with(cancelled))?;
    working.follow(stages(&line, tending)?)?;
    Ok((working.lesson()?, found))
}

/// A part with the next value of `n`, if it is linear in that.
fn next(part: &Syntax, n: Name) -> Option<Syntax> {
    let own = value(part).ok().filter(|it| as_linear(it, n).is_ok())?;
    Some(own.substitute(n, &calc!("n + 1", n).ok()?).and_then(|it| it.expand()).ok()?.written())
}

fn has_factorial(f: &Syntax) -> bool {
    f.walk().any(|it| it.op() == Some(Op::Factorial))
}

impl Limit {
    /// A sequence with factorials, whose terms in the end shrink or grow by a factor.
    pub(super) fn by_ratio(&self, f: &Syntax) -> Result<Stages> {
        need(has_factorial(f) && self.tending.is_infinite() && !is_sum(f))?;
        let (working, ratio) = of_ratio(f, &self.tending)?;
        let order = ratio.compare(&Expr::one())?.filter(|it| it.is_ne()).fit()?;
        let outcome = if order.is_lt() {
            "below 1, so the terms shrink to 0"
        } else {
            "above 1, so the terms grow without bound"
        };
        let rule = format!(
            "{}, which is {outcome}",
            said!("a term over the one before tends to {ratio}", ratio)
        );
        Ok(stage(rule, self.of(f)?.written()).with(working))
    }

    pub(super) fn as_one_logarithm(&self, f: &Syntax) -> Result<Stages> {
        need(is_sum(f))?;
        Ok(logarithms::joined(f)?.inside(&|line| self.held(line)))
    }

    /// A sum of the form inf - inf, in which one term outgrows the others.
    pub(super) fn by_leading_term(&self, f: &Syntax) -> Result<Stages> {
        need(is_sum(f) && self.of(f)?.infinite_sign().is_some())?;
        let all = terms(f);
        for leading in all.iter().map(|term| unsigned(term).1) {
            let each = all.iter().map(|term| tidy(&form!("term/leading", term, leading)));
            let rest = sum(&each.collect::<Result<Vec<_>>>()?);
            if self.of(&rest).is_ok_and(|it| !it.is_zero() && it.infinite_sign().is_none()) {
                let rule = said!(
                    "the form is inf - inf, so take out {leading}, which grows fastest",
                    leading
                );
                return Ok(stage(rule, self.held(&form!("leading*rest", leading, rest))));
            }
        }
        unfit()
    }

    /// The difference quotient of a sine or a cosine, for which l'Hôpital's rule would assume the answer.
    pub(super) fn by_addition_formula(&self, f: &Syntax) -> Result<Stages> {
        let h = self.tending.x;
        let (above, below) = f.operands(Op::Divide).filter(|it| it.1.as_name() == Some(h)).fit()?;
        let [moved, fixed] = &terms(above)[..] else { return unfit() };
        let Some((name, [angle])) = moved.as_call() else { return unfit() };
        let a = calc!("angle - h", angle, h)?;
        need(self.tending.at.is_zero() && a.is_free_of(h) && !a.is_zero())?;
        let (formula, grouped) = match Function::named(name) {
            Some(Function::Sin) => {
                ("sin(a)*cos(h) + cos(a)*sin(h)", "sin(a)*((cos(h) - 1)/h) + cos(a)*(sin(h)/h)")
            }
            Some(Function::Cos) => {
                ("cos(a)*cos(h) - sin(a)*sin(h)", "cos(a)*((cos(h) - 1)/h) - sin(a)*(sin(h)/h)")
            }
            _ => return unfit(),
        };
        let (expanded, grouped) =
            (over(&sum(&[form!(formula, a, h), fixed.clone()]), below), form!(grouped, a, h));
        need(same(&value(&expanded)?, &value(&grouped)?)?)?;
        let limits = mapped(&grouped, &|part| {
            part.operands(Op::Divide).and_then(|_| self.of(part).ok()).map(|it| it.written())
        });
        Ok(stage("the form is 0/0; use the addition formula", self.held(&expanded))
            .then("group the terms", self.held(&grouped))
            .then(
                said!("standard limits: (cos({h}) - 1)/{h} -> 0 and sin({h})/{h} -> 1", h),
                limits,
            ))
    }
}
