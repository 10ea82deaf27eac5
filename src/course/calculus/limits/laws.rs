//! The limits that follow from those of their parts.

use super::*;

const JUMPING: [&str; 5] = ["abs", "sign", "floor", "ceil", "round"];

fn is_infinite(limit: &Expr) -> bool {
    limit.infinite_sign().is_some()
}

impl Limit {
    fn is_varying(&self, tree: &Syntax) -> bool {
        has(tree, self.tending.x)
    }

    pub(super) fn substituted(&self, f: &Syntax) -> Result<Stages> {
        let Tending { x, at, .. } = &self.tending;
        if !self.is_varying(f) {
            return Ok(stage("a constant is its own limit", f.clone()));
        }
        let line = put(f, *x, at);
        let is_zero_power = |part: &Syntax| {
            part.operands(Op::Power).is_some_and(|(base, n)| {
                self.is_varying(n) && value(&put(base, *x, at)).is_ok_and(|it| it.is_zero())
            })
        };
        let may_jump = JUMPING[1..].iter().any(|word| !calls(f, word).is_empty());
        need(!self.tending.is_infinite() && !may_jump && !f.walk().any(is_zero_power))?;
        need(
            f.walk().all(|it| !matches!(it.op(), Some(Op::Then | Op::Mod)))
                && same(&value(&line)?, &self.of(f)?)?,
        )?;
        let line = if line == form!("-0") { 0.written() } else { line };
        Ok(stage(said!("it is continuous at {at}, so substitute {x} = {at}", at, x), line))
    }

    /// Absolute values and steps, from one side at a time.
    pub(super) fn by_sides(&self, f: &Syntax) -> Result<Stages> {
        let part =
            JUMPING.iter().flat_map(|word| calls(f, word)).find(|it| self.is_varying(it)).fit()?;
        let inner = operands(&part)[0];
        let near =
            if called(&part, "abs").is_some() { form!("sign(inner)", inner) } else { part.clone() };
        let Some(constant) = self.tending.limit(&value(&near)?)? else {
            need(self.tending.side.is_none() && !self.tending.is_infinite())?;
            return Ok(stage("the limits from both sides agree", self.of(f)?.written())
                .with(self.on_both_sides(f)?));
        };
        need(constant.as_integer().is_some())?;
        let new = if near == part {
            constant.written()
        } else {
            signed(constant.looks_negative(), inner.clone())
        };
        Ok(stage(
            said!("on the way there, {part} = {new}", part, new),
            self.held(&replaced(f, &part, &new)),
        ))
    }

    /// The limits of the operands, if they settle that of the whole.
    fn determined(&self, f: &Syntax) -> Result<Vec<Expr>> {
        let limits =
            operands(f).into_iter().map(|part| self.of(part)).collect::<Result<Vec<_>>>()?;
        let (has_zero, has_infinity) =
            (limits.iter().any(Expr::is_zero), limits.iter().any(is_infinite));
        let is_settled = match (f.op(), &limits[..]) {
            (Some(Op::Plus | Op::Minus), _) => {
                let each = terms(f).iter().map(|term| self.of(term)).collect::<Result<Vec<_>>>()?;
                let signs: Vec<_> = each.iter().filter_map(Expr::infinite_sign).collect();
                signs.iter().all(|sign| *sign == signs[0])
            }
            (Some(Op::Times), _) => !(has_zero && has_infinity),
            (Some(Op::Divide), [a, b]) => !(b.is_zero() || is_infinite(a) && is_infinite(b)),
            (Some(Op::Power), [base, n]) if self.is_varying(operands(f)[1]) => {
                !(base.is_one() && is_infinite(n)
                    || n.is_zero() && (base.is_zero() || is_infinite(base)))
            }
            (Some(Op::Power), [base, n]) => !(base.is_zero() && n.looks_negative()),
            // A function that has a pole there is written as a quotient first.
            (None, [inner]) if has_angles(f) && !is_infinite(inner) => !is_infinite(&self.of(f)?),
            _ => f.size() > 1,
        };
        need(is_settled).map(|()| limits)
    }

    /// Whether a student sees the limit at once: it follows from the laws all the way down.
    fn is_evident(&self, f: &Syntax) -> bool {
        let is_pole = || {
            f.operands(Op::Divide).is_some_and(|(a, b)| !self.is_varying(a) && self.is_evident(b))
        };
        let is_polynomial =
            || value(f).is_ok_and(|it| it.terms().len() == 1 && is_polynomial(&it, self.tending.x));
        !self.is_varying(f)
            || is_polynomial()
            || is_pole()
            || self.determined(f).is_ok()
                && operands(f).into_iter().all(|part| self.is_evident(part))
    }

    pub(super) fn by_laws(&self, f: &Syntax) -> Result<Stages> {
        if f.size() == 1 {
            return Ok(stage("the variable itself", self.tending.at.written()));
        }
        if let (true, size) = unsigned(f)
            && (!self.is_evident(size)
                || size.operands(Op::Divide).is_some_and(|it| self.is_varying(it.0)))
        {
            return Ok(stage("a constant factor goes in front", opposite(&self.held(size))));
        }
        let limits = self.determined(f)?;
        let (mut facts, mut working, mut line) = (Vec::new(), Vec::new(), f.clone());
        for (place, (part, limit)) in operands(f).into_iter().zip(&limits).enumerate() {
            let parts = if is_sum(part) && !is_infinite(limit) && self.is_evident(part) {
                terms(part)
            } else {
                vec![part.clone()]
            };
            let mut values = Vec::new();
            for part in parts {
                let (is_negative, size) =
                    if part != *operands(f)[place] { unsigned(&part) } else { (false, &part) };
                let own = self.of(size)?;
                values.push(signed(is_negative, own.written()));
                let fact = said!("{size} -> {own}", size, own);
                facts.extend((self.is_varying(size) && !facts.contains(&fact)).then_some(fact));
            }
            if !self.is_evident(part) {
                working.extend(self.working(part, self.tending.clone())?);
            }
            line = with_operand(&line, place, &sum(&values));
        }
        let result = self.of(f)?;
        let is_plain = !limits.iter().any(is_infinite) && value(&line).is_ok();
        let outcome =
            if is_plain { String::new() } else { said!(", so {f} -> {result}", f, result) };
        let rule = format!("limit laws: {}{outcome}", listed(facts));
        Ok(stage(rule, if is_plain { line } else { result.written() }).with(working))
    }

    /// A bounded factor times one that tends to 0.
    pub(super) fn squeezed(&self, f: &Syntax) -> Result<Stages> {
        let is_bounded = |factor: &Syntax| {
            let base = factor.operands(Op::Power).map_or(factor, |it| it.0);
            let is_wave =
                called(base, "sin").or(called(base, "cos")).is_some() || whole(base) == Some(-1);
            is_wave && self.of(factor).is_err()
        };
        let (rest, bounded) = Factors::of(f).split(&is_bounded);
        need(!bounded.above.is_empty() && bounded.below.is_empty())?;
        let (wave, rest) = (bounded.written(), rest.written());
        need(self.of(&rest)?.is_zero())?;
        let size = calc!("abs(rest)", rest)?.written();
        let working = vec![sentence(said!(
            "{wave} lies between -1 and 1, so -{size} <= {f} <= {size}, and both bounds tend to 0.",
            wave,
            size,
            f
        ))];
        Ok(stage("the squeeze theorem", 0.written()).with(working))
    }

    /// A numerator that stays away from 0, over a denominator that tends to it.
    pub(super) fn unbounded(&self, f: &Syntax) -> Result<Stages> {
        let all = Factors::of(f);
        let (above, below) = (all.numerator(), all.denominator());
        let (top, result) = (self.of(&above)?, self.of(f)?);
        need(!top.is_zero() && self.of(&below)?.is_zero())?;
        let is_positive = result.infinite_sign().fit()? == top.compare(&Expr::zero())?.fit()?;
        let facts =
            said!("the numerator tends to {top}, and the denominator {below} to 0", top, below);
        Ok(stage(
            format!("{facts} through {} values", if is_positive { "positive" } else { "negative" }),
            result.written(),
        ))
    }

    /// A quotient whose numerator is a sum, term by term.
    pub(super) fn split(&self, f: &Syntax) -> Result<Stages> {
        let (above, below) = f.operands(Op::Divide).filter(|it| is_sum(it.0)).fit()?;
        let each =
            |term: &Syntax| Ok(signed(unsigned(term).0, tidy(&over(unsigned(term).1, below))?));
        let line = sum(&terms(above).iter().map(each).collect::<Result<Vec<_>>>()?);
        self.determined(&line)?;
        Ok(stage("divide each term of the numerator", self.held(&line)))
    }

    /// Where a tangent or a secant has a pole.
    pub(super) fn in_sines(&self, f: &Syntax) -> Result<Stages> {
        let defined = |part: &Syntax| {
            let all =
                algebra::identities::instances(part).ok().filter(|_| part.as_call().is_some())?;
            all.into_iter().find(|it| it.0 == "by definition").map(|it| it.1)
        };
        let has_pole = |part: &Syntax| {
            defined(part).is_some() && !self.of(part).is_ok_and(|it| !is_infinite(&it))
        };
        need(f.walk().any(has_pole))?;
        let line = mapped(f, &defined);
        let whole = if is_sum(&line) { line.clone() } else { Factors::of(&line).written() };
        Ok(stage("write it in sine and cosine", self.held(&line))
            .then("write it as one fraction", self.held(&whole)))
    }

    pub(super) fn tidied(&self, f: &Syntax) -> Result<Stages> {
        let shorter = value(f)?.simplify()?.written();
        need(!are_reordered(f, &shorter))?;
        let working = attempt(algebra::simplify(f, &shorter))?.unwrap_or_default();
        Ok(stage("simplify", self.held(&shorter)).with(working))
    }
}
