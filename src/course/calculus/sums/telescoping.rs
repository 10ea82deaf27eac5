//! Sums and products in which all but the ends cancel.

use super::*;
use crate::course::algebra::partial::partial_fractions;

impl Range<'_> {
    pub(super) fn telescoping(self, f: &Expr) -> Result<Stages> {
        let k = self.k;
        let mut stages = Stages::NONE;
        let mut f = f.clone();
        if f.terms().len() == 1 {
            let split = match f.argument_of(Function::Ln).map(Expr::as_fraction).transpose()? {
                Some((a, b)) => {
                    need(self.from.is_proved_positive())?;
                    stage("laws of logarithms", form!("ln(a) - ln(b)", a, b))
                }
                None => match algebra::fractions::rationalised(&f.written(), true)? {
                    stages if stages.is_empty() => partial_fractions(&f, k)?,
                    stages => stages.tidied("tidy")?,
                },
            };
            f = value(split.end().fit()?)?;
            f = if f.terms().len() == 1 { f.multiplied_out()? } else { f };
            stages = split.inside(&|term| self.held(term));
        }
        self.cancelling(stages, &f)
    }

    /// Any sum that has a closed form telescopes, once its term is written as a difference.
    pub(super) fn as_differences(self, f: &Expr) -> Result<Stages> {
        let (k, n) = (self.k, letter("n m j", &|name| name == self.k || !f.is_free_of(name)));
        let total =
            calc!("sum(a, n, f, k)", a = self.from, n, f, k)?.substitute(n, &Expr::symbol(k))?;
        let later = Expr::sum(total.terms().iter().filter(|it| !it.is_free_of(k)).cloned())?;
        let earlier = later.substitute(k, &calc!("k - 1", k)?)?;
        let line = form!("a - b", a = later, b = earlier);
        need(later.terms().len() == 1 && same(&value(&line)?, f)?)?;
        let working = attempt(algebra::simplify(&line, &f.written()))?.unwrap_or_default();
        let stages =
            stage("write the term as a difference of neighbours", self.held(&line)).with(working);
        self.cancelling(stages, &later.minus(&earlier)?)
    }

    /// A product in which each factor above cancels one below in a term nearby.
    pub(super) fn cancelled_factors(self, f: &Syntax) -> Result<Stages> {
        let (k, factored) = (self.k, algebra::factoring::Factored::of(&value(f)?.together()?)?);
        need(factored.number.is_one() && !self.is_endless())?;
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for (base, n) in &factored.powers {
            let (n, (slope, shift)) =
                (n.as_integer().and_then(|it| it.to::<i64>()).fit()?, as_linear(base, k)?);
            let shift = shift
                .as_integer()
                .and_then(|it| it.to::<i64>())
                .filter(|it| it.abs() < 4 && slope.is_one())
                .fit()?;
            need(n.abs() < 4)?;
            (0..n.abs()).for_each(|_| if n > 0 { above.push(shift) } else { below.push(shift) });
        }
        need(above.len() == below.len())?;
        let mut kept = Factors::default();
        for (&a, &b) in above.iter().zip(&below) {
            let (early, late) = if a < b {
                (&mut kept.above, &mut kept.below)
            } else {
                (&mut kept.below, &mut kept.above)
            };
            for step in a.min(b)..a.max(b) {
                early.push(self.from.plus(&step.into())?.written());
                late.push(self.to.plus(&(step + 1).into())?.written());
            }
        }
        let term = value(&factored.tree()?)?.written();
        let at = |place: Expr| {
            format!(
                "({})",
                shown(&mapped(&term, &|it| value(it)
                    .ok()
                    .filter(|it| as_linear(it, k).is_ok())
                    .and_then(|it| it.substitute(k, &place).ok())
                    .map(|it| it.written())))
            )
        };
        let row =
            [self.from.clone(), self.from.plus(&Expr::one())?, self.from.plus(&2.into())?].map(at);
        let working = vec![sentence(format!("{}*...*{}", row.join("*"), at(self.to.clone())))];
        Ok(stage(
            "write each factor as one fraction, in factors",
            form!("product(a, b, term, k)", a = self.from, b = self.to, term, k),
        )
        .then("a telescoping product: all factors cancel but those at the ends", kept.written())
        .with(working))
    }

    /// The rest of the stages of a telescoping sum of these terms.
    fn cancelling(self, stages: Stages, f: &Expr) -> Result<Stages> {
        let k = self.k;
        let (g, shifts) = self.shifted(f)?;
        let reach = shifts.iter().map(|it| it.0).max().fit()?;
        let is_taken = |name| name == k || !f.is_free_of(name);
        let n = if self.is_endless() {
            Expr::symbol(letter("n m", &is_taken))
        } else {
            self.to.clone()
        };
        let at = |factor: &Expr, place: &Expr, shift: i64| {
            Ok::<_, Error>(g.substitute(k, &place.plus(&shift.into())?)?.times(factor)?.written())
        };
        let term = |place: &Expr, step: i64| {
            let parts = shifts.iter().map(|(shift, factor)| at(factor, place, step + shift));
            Ok::<_, Error>(format!("({})", shown(&sum(&parts.collect::<Result<Vec<_>>>()?))))
        };
        let first = (0..=reach).map(|step| term(self.from, step)).collect::<Result<Vec<_>>>()?;
        let working = vec![sentence(format!("{} + ... + {}", first.join(" + "), term(&n, 0)?))];
        let mut kept = Vec::new();
        for (shift, factor) in &shifts {
            (*shift..reach)
                .try_for_each(|step| at(factor, self.from, step).map(|it| kept.push(it)))?;
        }
        for (shift, factor) in &shifts {
            (1..=*shift).try_for_each(|step| at(factor, &n, step).map(|it| kept.push(it)))?;
        }
        let (rule, kept) =
            ("a telescoping sum: all terms cancel but those at the ends", sum(&kept));
        if !self.is_endless() {
            return Ok(stages.then(rule, kept).with(working));
        }
        let tending = Tending::of("limit", n.as_symbol().fit()?, self.to.clone());
        Ok(stages
            .then(format!("the limit of the partial sums, each {rule}"), tending.held(&kept))
            .with(working)
            .and(limits::stages(&kept, &tending)?))
    }

    /// A term `g` of `f` such that each is a factor times `g` at a later `k`, where the factors add up to 0.
    fn shifted(self, f: &Expr) -> Result<(Expr, Vec<(i64, Expr)>)> {
        const FURTHEST: i64 = 3;
        let k = self.k;
        let shift = |g: &Expr, term: &Expr| {
            (0..=FURTHEST).find_map(|shift| {
                let later = g.substitute(k, &calc!("k + shift", k, shift).ok()?).ok()?;
                let factor = term.over(&later).and_then(|it| it.expand()?.cancel()).ok()?;
                factor.is_free_of(k).then_some((shift, factor))
            })
        };
        for g in f.terms() {
            let Some(mut all) =
                f.terms().iter().map(|term| shift(g, term)).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            if Expr::sum(all.iter().map(|it| it.1.clone()))?.is_zero() {
                all.order_by_key(|it| it.0);
                return Ok((g.clone(), all));
            }
        }
        unfit()
    }
}
