//! The tests for the convergence of a series, each with its limit or its integral worked out.

use super::*;
use crate::math::decide::Claim;

/// The working, and whether the series converges.
type Test = Result<(Vec<Part>, bool)>;

struct Terms {
    /// A term without its factors that only change its sign or are bounded.
    size: Syntax,
    own: Expr,
    tending: Tending,
}

pub fn convergence(f: &Syntax, k: Name, converges: bool) -> Lesson {
    need(check::symbols(f)? == [k])?;
    let is_sign = |it: &Syntax| {
        it.operands(Op::Power).is_some_and(|it| whole(it.0) == Some(-1) && has(it.1, k))
    };
    let tending = Tending::of("limit", k, calc!("inf")?);
    let is_wave = |it: &Syntax| {
        let base = it.operands(Op::Power).map_or(it, |it| it.0);
        called(base, "sin").or(called(base, "cos")).is_some()
            && value(it).and_then(|it| tending.limit(&it)?.fit()).is_err()
    };
    let (rest, bounded) = Factors::of(f).split(&|it| is_sign(it) || is_wave(it));
    let size = rest.written();
    let terms = Terms { own: value(&size)?, size, tending: tending.clone() };
    let (mut parts, verdict) = match (&bounded.above[..], &bounded.below[..]) {
        ([], []) => terms.tested()?,
        ([sign], []) if is_sign(sign) => terms.alternating(sign)?,
        (_, []) => {
            let (parts, verdict) = terms.tested()?;
            let lead = said!(
                "{wave} lies between -1 and 1, so by the comparison test the series converges absolutely if that of {size} does.",
                wave = bounded,
                size = terms.size
            );
            need(verdict).map(|()| ([vec![sentence(lead)], parts].concat(), true))?
        }
        _ => return unfit(),
    };
    need(verdict == converges)?;
    parts.push(sentence(if verdict {
        "So the series converges."
    } else {
        "So the series diverges."
    }));
    Ok(parts)
}

impl Terms {
    fn k(&self) -> Name {
        self.tending.x
    }

    /// The working of a limit, and its value.
    fn limit(&self, f: &Syntax) -> Result<(Vec<Part>, Expr)> {
        let found = self.tending.limit(&value(f)?)?.fit()?;
        Ok((limit(f, &self.tending, &found.written())?, found))
    }

    /// Whether it is positive from some point on.
    fn ends_positive(&self, f: &Expr) -> Result<bool> {
        Ok(self.tending.limit(&calc!("sign(f)", f)?)?.fit()?.is_one())
    }

    fn tested(&self) -> Test {
        let tests: [fn(&Self) -> Test; 7] = [
            Self::geometric,
            Self::of_power,
            Self::by_root,
            Self::by_ratio,
            Self::by_terms,
            Self::by_comparison,
            Self::by_integral,
        ];
        for test in tests {
            if let Some(found) = attempt(test(self))? {
                return Ok(found);
            }
        }
        unfit()
    }

    fn geometric(&self) -> Test {
        let k = self.k();
        let r = self.own.substitute(k, &calc!("k + 1", k)?)?.over(&self.own)?.simplify()?;
        need(r.is_constant())?;
        let converges = calc!("1 - abs(r)", r)?.sign()?.fit()?.is_gt();
        let verdict = if converges { "abs(r) < 1" } else { "abs(r) >= 1" };
        let text = format!(
            "{}, and {verdict}.",
            said!("{f} gives a geometric series with ratio r = {r}", f = self.size, r)
        );
        Ok((vec![sentence(text)], converges))
    }

    fn of_power(&self) -> Test {
        let rest = self.own.split_free(self.k())?.1;
        let (base, n) = rest.split_power();
        need(base.as_symbol() == Some(self.k()) && n.is_constant() && n.looks_negative())?;
        let (text, converges) = p_series(&rest, &n.negated()?)?;
        Ok((vec![text], converges))
    }

    fn by_terms(&self) -> Test {
        let (parts, found) = self.limit(&self.size)?;
        need(!found.is_zero())?;
        Ok((
            [parts, vec![sentence("Divergence test: the terms do not tend to 0.")]].concat(),
            false,
        ))
    }

    fn against_one(lead: &str, (parts, found): (Vec<Part>, Expr)) -> Test {
        let size = calc!("abs(found)", found)?;
        let order = size.compare(&Expr::one())?.filter(|it| it.is_ne()).fit()?;
        let end =
            format!("The limit is {} 1 in size.", if order.is_lt() { "below" } else { "above" });
        Ok(([vec![sentence(lead)], parts, vec![sentence(end)]].concat(), order.is_lt()))
    }

    fn by_ratio(&self) -> Test {
        Self::against_one(
            "Ratio test: divide a term by the one before.",
            limits::of_ratio(&self.size, &self.tending)?,
        )
    }

    fn by_root(&self) -> Test {
        let k = self.k();
        let (base, n) =
            self.size.operands(Op::Power).filter(|it| has(it.0, k) && has(it.1, k)).fit()?;
        let root = raised(base, &calc!("n/k", n, k)?.expand()?.written());
        Self::against_one(
            &said!("Root test: the root of degree {k} of a term is {root}.", k, root),
            self.limit(&root)?,
        )
    }

    fn by_comparison(&self) -> Test {
        let (k, f) = (self.k(), &self.own);
        let p = self.tending.limit(&calc!("-ln(abs(f))/ln(k)", f, k)?)?.fit()?;
        need(p.as_rational().is_some())?;
        let (model, quotient) = (calc!("1/k^p", k, p)?, calc!("f*k^p", f, k, p)?);
        let found = self.tending.limit(&quotient)?.fit()?;
        need(!found.is_zero() && found.infinite_sign().is_none())?;
        let mut working =
            Working::answered(&self.tending.held(&form!("f/model", f = self.size, model)), &found)?;
        working.step(
            "dividing by a fraction is multiplying by its reciprocal",
            self.tending.held(&quotient.written()),
        )?;
        working.follow(limits::stages(&quotient.written(), &self.tending)?)?;
        let (verdict, converges) = p_series(&model, &p)?;
        let lead = sentence(said!("Limit comparison test, with {model}:", model));
        let end = sentence(
            "The limit is finite and not 0, so the two series converge or diverge together.",
        );
        Ok(([vec![lead], working.lesson()?, vec![end, verdict]].concat(), converges))
    }

    fn by_integral(&self) -> Test {
        let (k, f) = (self.k(), &self.own);
        need(self.ends_positive(f)? && self.ends_positive(&f.derivative(k)?.negated()?)?)?;
        let is_continuous = |from: &i64| {
            let onwards = calc!("k - from", k, from).map(|it| Condition(it, Relation::AtLeast));
            onwards.is_ok_and(|it| {
                Facts::in_force().given([it]).decide(Claim::Continuous(f, k)).is_yes()
            })
        };
        let bounds = [(1..=3).find(is_continuous).fit()?.written(), self.tending.at.written()];
        let total = attempt(calc!("int(a, b, f, k)", a = bounds[0], b = bounds[1], f, k))?
            .map(|it| it.written());
        let lead = said!(
            "Integral test: {f} is continuous, and in the end positive and decreasing, so the series converges if its integral does, and else not.",
            f = self.size
        );
        let parts = definite([&bounds[0], &bounds[1]], &self.size, k, total.as_ref())?;
        Ok(([vec![sentence(lead)], parts].concat(), total.is_some()))
    }

    fn alternating(&self, sign: &Syntax) -> Test {
        let (k, size) = (self.k(), &self.size);
        let (step, _) = as_linear(&value(operands(sign)[1])?, k)?;
        need(step.as_integer().is_some_and(|it| !it.is_even()))?;
        let absolute = attempt(self.tested())?;
        if let Some((parts, true)) = &absolute {
            let lead = said!(
                "It converges absolutely, since the series of the sizes, {size}, converges:",
                size
            );
            return Ok(([vec![sentence(lead)], parts.clone()].concat(), true));
        }
        let (parts, found) = self.limit(size)?;
        if !found.is_zero() {
            return Ok((
                [parts, vec![sentence("Divergence test: the terms do not tend to 0.")]].concat(),
                false,
            ));
        }
        let slope = self.own.derivative(k)?.simplify()?;
        need(self.ends_positive(&self.own)? && self.ends_positive(&slope.negated()?)?)?;
        let lead = said!(
            "Alternating series test: the signs alternate, and {size} is in the end positive and decreasing, since its derivative {slope} is negative there. And it tends to 0:",
            size,
            slope
        );
        let mut parts = [vec![sentence(lead)], parts].concat();
        if let Some((working, _)) = absolute {
            parts.push(sentence("It does not converge absolutely:"));
            parts.extend(working);
            parts.push(sentence("That leaves conditional convergence."));
        }
        Ok((parts, true))
    }
}

fn p_series(term: &Expr, p: &Expr) -> Result<(Part, bool)> {
    let converges = p.compare(&Expr::one())?.fit()?.is_gt();
    let verdict = if converges { "converges, as p > 1" } else { "diverges, as p <= 1" };
    let name = if p.is_one() { " (the harmonic series)" } else { "" };
    let text = format!(
        "{}{name}, which {verdict}.",
        said!("{term} gives the p-series with p = {p}", term, p)
    );
    Ok((sentence(text), converges))
}
